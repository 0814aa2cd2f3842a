//! Counts a system's solutions while compiling, for `assert solutions`.
//!
//! A build that passes must go on passing, so this search shares nothing with the engine but interval
//! arithmetic. It works on the relations as written, and counts its own work. Its constants are not for tuning.

mod krawczyk;
mod prune;
mod refine;
mod roots;

use newton_core::arithmetic::Interval;
use newton_core::system::Status;
use newton_core::system::{Bounds, Relations, Sense};

use crate::graph::Tape;
use crate::interpret::Interpreter;
use crate::limits::{ASSERTION_BOXES, ASSERTION_WORK};
use crate::model::FlatModel;
use roots::Root;

/// A side this wide, or this share of its magnitude, is not split.
const TOLERANCE: f64 = 1e-9;
/// A side whose ends differ in magnitude by this factor is split by magnitude.
const WIDE: f64 = 1e3;

/// A box: one side for each variable.
type Cell = Vec<Interval>;

/// What a search has proved about the number of solutions.
#[derive(Debug)]
pub struct Census {
    /// The boxes that may hold a solution, in the order of their lower corners.
    pub boxes: Vec<(Status, Cell)>,
    /// Whether the whole domain was searched.
    pub is_complete: bool,
    /// There are at least so many. `usize::MAX` stands for infinitely many.
    pub least: usize,
    /// There are at most so many.
    pub most: Option<usize>,
}

struct Counter {
    system: Interpreter,
    relations: Vec<(Tape, Sense)>,
    /// The numbers of the equations among the relations.
    equations: Vec<usize>,
    bounds: Vec<Bounds>,
    /// The operations in one evaluation of all relations.
    size: u64,
    work: u64,
    roots: Vec<Root>,
    /// Boxes that are too small to split, and were neither excluded nor proved.
    unknown: Vec<Cell>,
}

impl Census {
    /// Searches a model that has no parameter. Gives nothing if a bound may be undefined.
    pub fn of(model: &FlatModel) -> Option<Self> {
        Some(Counter::new(model)?.run())
    }
}

impl Counter {
    fn new(model: &FlatModel) -> Option<Self> {
        let system = Interpreter::new(model, &[]);
        let bounds: Vec<Bounds> =
            (0..model.variables.len()).map(|variable| system.bounds(variable)).collect();
        if bounds.iter().any(|bounds| bounds.lower.is_empty() || bounds.upper.is_empty()) {
            return None;
        }
        let tape =
            |relation: &crate::model::Relation| (Tape::new(&model.graph, &[relation.value]), relation.sense);
        let relations: Vec<_> = model.relations.iter().map(tape).collect();
        let equations = (0..relations.len()).filter(|&at| relations[at].1 == Sense::Equal).collect();
        let size = (bounds.len() + relations.iter().map(|(tape, _)| tape.size()).sum::<usize>()) as u64;
        let (roots, unknown) = (Vec::new(), Vec::new());
        Some(Self { system, relations, equations, bounds, size, work: 0, roots, unknown })
    }

    fn run(mut self) -> Census {
        let outer = |bounds: &Bounds| Interval::try_new(bounds.lower.inf(), bounds.upper.sup()).ok();
        let mut stack =
            Vec::from_iter(self.bounds.iter().map(outer).collect::<Option<Cell>>().map(|cell| (cell, 0)));
        while self.work <= ASSERTION_WORK
            && self.roots.len() + self.unknown.len() <= ASSERTION_BOXES
            && let Some((mut cell, turn)) = stack.pop()
        {
            if self.prune(&mut cell).is_none() {
                continue;
            }
            if self.holds_on(&cell) && cell.iter().any(|side| side.inf() < side.sup()) {
                let boxes = vec![(Status::Inner, cell)];
                return Census { boxes, is_complete: stack.is_empty(), least: usize::MAX, most: None };
            }
            let mut variables = (turn..cell.len()).chain(0..turn);
            match variables.find_map(|variable| Some((variable, cut_point(cell[variable])?))) {
                Some((variable, cut)) => {
                    let side = cell[variable];
                    for half in [Interval::new(cut, side.sup()), Interval::new(side.inf(), cut)] {
                        cell[variable] = half;
                        stack.push((cell.clone(), variable + 1));
                    }
                }
                None => self.settle(cell),
            }
        }
        self.census(stack.is_empty())
    }

    /// Counts so many evaluations of all relations.
    fn spend(&mut self, evaluations: u64) {
        self.work = self.work.saturating_add(evaluations * self.size);
    }
}

/// Where to split a side, unless it is narrow enough. A wide one is split by magnitude, and a narrow
/// one still at 0, where roots of any small scale meet.
fn cut_point(side: Interval) -> Option<f64> {
    let (near, far) = (side.mignitude().max(1.0), side.magnitude());
    let (is_narrow, is_wide) = (side.width() <= TOLERANCE * near, far > WIDE * near);
    if (is_narrow || is_wide) && side.inf() < 0.0 && 0.0 < side.sup() {
        return Some(0.0);
    }
    let cut = if !is_wide {
        side.mid()
    } else {
        (near.sqrt() * far.sqrt()).min(16.0 * near * near).min(f64::MAX).copysign(side.mid())
    };
    (!is_narrow && side.inf() < cut && cut < side.sup()).then_some(cut)
}

fn is_within(inner: &[Interval], outer: &[Interval]) -> bool {
    inner.iter().zip(outer).all(|(inner, outer)| inner.is_subset(*outer))
}

/// The common part of two boxes, unless there is none.
fn intersection(first: &[Interval], second: &[Interval]) -> Option<Cell> {
    first.iter().zip(second).map(|(a, b)| Some(a.intersect(*b)).filter(|side| !side.is_empty())).collect()
}

fn points(cell: &[Interval], point: impl Fn(Interval) -> f64) -> Cell {
    cell.iter().map(|&side| Interval::point(point(side))).collect()
}
