//! Narrows the solutions of a census to the last floats, for the constants of a generated type.

use newton_core::arithmetic::Interval;
use newton_core::arithmetic::interval::PI;
use newton_core::system::Gradients;
use rustc_hash::FxHashMap;

use super::{Cell, Census, Counter, intersection};
use crate::graph::{Graph, Id, Node, Rational};
use crate::model::{Constant, FlatModel};

/// The most Krawczyk steps on one solution. Each doubles its digits.
const MOST_STEPS: usize = 8;

impl Census {
    /// The boxes, each of which must hold one solution, as narrow as they can be made and in the order of a report.
    pub fn constants(&self, model: &FlatModel) -> Vec<Constant> {
        let Some(mut search) = Counter::new(model) else { return Vec::new() };
        let mut solutions: Vec<_> =
            self.boxes.iter().map(|(_, cell)| search.refine(model, cell.clone())).collect();
        for place in 0..solutions.len() {
            if let Some(turned) = turned_back(model, place, &solutions) {
                solutions[place] = search.refine(model, turned);
            }
        }
        sort(&mut solutions, 0);
        solutions
    }
}

impl Counter {
    fn refine(&mut self, model: &FlatModel, mut cell: Cell) -> Constant {
        let mut point: Vec<f64> =
            cell.iter().map(|side| if side.contains(0.0) { 0.0 } else { side.mid() }).collect();
        for _ in 0..MOST_STEPS {
            // The verdict is in, so its budget no longer applies.
            self.work = 0;
            let centre: Cell = point.iter().map(|&value| Interval::point(value)).collect();
            let exact = exact_values(model, &point);
            let value = |&at: &usize| exact[at].intersect(self.system.range(at, &centre));
            let values: Vec<Interval> = self.equations.iter().map(value).collect();
            let Some(steps) = self.krawczyk_steps(&cell, &centre, &values) else { break };
            // Every root in the box lies in its image.
            let image: Cell = centre.iter().zip(&steps).map(|(&centre, &step)| centre + step).collect();
            let Some(narrower) = intersection(&cell, &image) else { break };
            for ((value, step), side) in point.iter_mut().zip(&steps).zip(&narrower) {
                let moved = if side.contains(0.0) { 0.0 } else { *value + step.mid() };
                *value = moved.clamp(side.inf(), side.sup());
            }
            if std::mem::replace(&mut cell, narrower) == cell {
                break;
            }
        }
        Constant { enclosure: cell, point }
    }
}

/// The box of a solution with each angle that lies past `pi` a turn back, if it has one.
///
/// The relations repeat, so that box holds a solution. Rounding widens it, and it holds no second one if it meets no
/// other solution's box in either turn.
fn turned_back(model: &FlatModel, place: usize, all: &[Constant]) -> Option<Cell> {
    let ([_, angles], mut cell) = (model.kinds(), all[place].enclosure.clone());
    for &angle in angles.iter().filter(|&&angle| all[place].enclosure[angle as usize].inf() >= PI.sup()) {
        cell[angle as usize] -= PI + PI;
    }
    let may_meet = |(variable, (own, other)): (u32, (&Interval, &Interval))| {
        let turns = if angles.contains(&variable) { &[-2.0, 0.0, 2.0][..] } else { &[0.0] };
        turns.iter().any(|&turn| !own.intersect(*other + PI * turn).is_empty())
    };
    let meets = |other: &Constant| (0..).zip(cell.iter().zip(&other.enclosure)).all(may_meet);
    let others = all.iter().enumerate().filter(|(other, _)| *other != place);
    (cell != all[place].enclosure && !others.map(|(_, other)| other).any(meets)).then_some(cell)
}

/// Encloses each relation at a point. Folding works out all that is rational exactly, so terms that cancel cost no digit.
fn exact_values(model: &FlatModel, point: &[f64]) -> Vec<Interval> {
    let (mut graph, mut copies, values) = (Graph::default(), FxHashMap::<Id, Id>::default(), model.values());
    for id in model.graph.reachable(&values) {
        let node = match model.graph.node(id) {
            Node::Variable(variable) => Rational::from_float(point[*variable as usize]).map(Node::Number),
            node => Some(node.map(|operand| copies[&operand])),
        };
        let Some(node) = node else { return vec![Interval::ENTIRE; values.len()] };
        copies.insert(id, graph.add(node));
    }
    values.iter().map(|value| graph.enclosure(copies[value]).unwrap_or(Interval::ENTIRE)).collect()
}

/// Sorts by one variable, and then by the next where intervals overlap, so that rounding decides nothing.
fn sort(mut solutions: &mut [Constant], variable: usize) {
    if solutions.len() < 2 || variable == solutions[0].point.len() {
        return;
    }
    solutions.sort_by(|a, b| a.enclosure[variable].inf().total_cmp(&b.enclosure[variable].inf()));
    while let Some(first) = solutions.first() {
        let mut reach = first.enclosure[variable].sup();
        let overlaps = |solution: &&Constant| {
            let side = solution.enclosure[variable];
            let before = reach;
            reach = reach.max(side.sup());
            side.inf() <= before
        };
        let count = solutions.iter().take_while(overlaps).count();
        let (run, rest) = solutions.split_at_mut(count);
        sort(run, variable + 1);
        solutions = rest;
    }
}
