//! Proofs by change of sign (the Poincaré–Miranda theorem) that a square system has a solution where Newton's
//! method fails: at a root of odd multiplicity, a kink or an infinite slope.
//!
//! Each returns a box that holds a solution. On all of it the equations are continuous, and the bounds and
//! inequalities hold.

use alloc::vec::Vec;

use super::feasibility::{self, Holds};
use super::subsystem::{MOST_VARIABLES, Subsystem};
use crate::arithmetic::Interval;
use crate::context::{Settings, centre, widen};
use crate::system::Relations;

/// How often a box grows, so that its faces leave the zone in which rounding hides the signs.
const MOST_GROWTHS: usize = 24;

/// A box around or near `cell` that holds a solution.
pub(crate) fn find_solution(
    relations: &dyn Relations,
    settings: &Settings<'_>,
    cell: &[Interval],
    is_wanted: &dyn Fn(&[Interval]) -> bool,
) -> Option<Vec<Interval>> {
    let prover = SignTest { relations, settings, whole: Subsystem::whole(&relations) };
    let is_square = prover.whole.rows.len() == cell.len() && (1..=MOST_VARIABLES).contains(&cell.len());
    if !is_square || !prover.is_fit(cell) {
        return None;
    }
    let wanted = |found: &Vec<Interval>| is_wanted(found);
    prover.by_faces(cell).filter(wanted).or_else(|| prover.along_curve(cell).filter(wanted))
}

fn changes_sign(first: Interval, second: Interval) -> bool {
    (first.sup() <= 0.0 && second.inf() >= 0.0) || (first.inf() >= 0.0 && second.sup() <= 0.0)
}

struct SignTest<'a> {
    relations: &'a dyn Relations,
    settings: &'a Settings<'a>,
    whole: Subsystem<'a>,
}

impl SignTest<'_> {
    /// Whether signs prove anything on a box: a pole or a jump changes them too.
    fn is_fit(&self, x: &[Interval]) -> bool {
        x.iter().all(|x| x.is_bounded()) && feasibility::equations_are_continuous(self.relations, &[], x)
    }

    fn if_feasible(&self, x: Vec<Interval>) -> Option<Vec<Interval>> {
        (feasibility::is_feasible(self.relations, self.settings, &x) == Holds::Everywhere).then_some(x)
    }

    /// A wider interval within a variable's bounds: a little wider at first, then about four times.
    fn grow(&self, variable: usize, x: Interval, round: usize) -> Interval {
        let bounds = self.settings.bounds(self.relations, variable);
        let wider = widen(x, if round < 2 { 1.0 / 32.0 } else { 1.5 });
        wider.intersect(Interval::raw(bounds.lower.sup(), bounds.upper.inf())).hull(x)
    }

    /// The Poincaré–Miranda theorem: there is a root if each variable has an equation of its own whose sign
    /// differs between that variable's two faces.
    fn by_faces(&self, cell: &[Interval]) -> Option<Vec<Interval>> {
        let (signature, mut x) = (self.relations.signature(), cell.to_vec());
        for round in 0..MOST_GROWTHS {
            let mut crossings = alloc::vec![Vec::new(); x.len()];
            for (place, &row) in self.whole.rows.iter().enumerate() {
                for variable in signature.pattern[signature.row(row)].iter().map(|entry| entry.1 as usize) {
                    let side = x[variable];
                    let [low, high] = [side.inf(), side.sup()].map(|end| {
                        x[variable] = Interval::point(end);
                        self.relations.value(row, &x).range
                    });
                    x[variable] = side;
                    crossings[variable].extend(changes_sign(low, high).then_some(place));
                }
            }
            let unmatched = unmatched(&crossings);
            if unmatched.is_empty() {
                return self.if_feasible(x);
            }
            unmatched.into_iter().for_each(|variable| x[variable] = self.grow(variable, x[variable], round));
            if !self.is_fit(&x) {
                break;
            }
        }
        None
    }

    /// Where all equations but one are regular, their roots form a curve, continuous in the one variable
    /// that is left. There is a root if the last equation's sign differs between the ends of that curve.
    fn along_curve(&self, cell: &[Interval]) -> Option<Vec<Interval>> {
        let regular = self.whole.regular_part(cell, cell, cell.len() - 1)?;
        let &last = self.whole.rows.iter().find(|row| !regular.rows.contains(row))?;
        let free = (0..cell.len()).find(|variable| !regular.columns.contains(variable))?;
        let solve_at = |value: Interval| {
            let mut x = centre(cell);
            x[free] = Interval::point(value.mid());
            regular.converge(&mut x)?;
            x[free] = value;
            regular.enclose(&x)
        };
        let mut range = cell[free];
        for round in 0..MOST_GROWTHS {
            let ends = [solve_at(Interval::point(range.inf()))?, solve_at(Interval::point(range.sup()))?];
            let [low, high] = ends.each_ref().map(|[end, _]| self.relations.value(last, end).range);
            if changes_sign(low, high) {
                let [curve, region] = solve_at(range)?;
                let is_on_curve =
                    ends.iter().all(|[end, _]| end.iter().zip(&region).all(|(a, &b)| a.is_subset(b)));
                return (is_on_curve && self.is_fit(&curve)).then(|| self.if_feasible(curve))?;
            }
            range = self.grow(free, range, round);
        }
        None
    }
}

/// The variables that get no equation of their own, given the equations that each could take.
fn unmatched(choices: &[Vec<usize>]) -> Vec<usize> {
    fn assign(
        variable: usize,
        choices: &[Vec<usize>],
        owners: &mut [Option<usize>],
        seen: &mut [bool],
    ) -> bool {
        choices[variable].iter().any(|&row| {
            let is_free = !core::mem::replace(&mut seen[row], true)
                && owners[row].is_none_or(|owner| assign(owner, choices, owners, seen));
            if is_free {
                owners[row] = Some(variable);
            }
            is_free
        })
    }
    let (order, mut owners) = (choices.len(), alloc::vec![None; choices.len()]);
    (0..order)
        .filter(|&variable| !assign(variable, choices, &mut owners, &mut alloc::vec![false; order]))
        .collect()
}
