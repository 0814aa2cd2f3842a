//! Shrinks a box without losing a solution, and judges the relations on it.

use newton_core::arithmetic::Interval;
use newton_core::system::{Gradients, Relations, Sense};

use super::krawczyk::inflated;
use super::{Counter, intersection, points};
use crate::limits::ASSERTION_WORK;

/// A box gets another round if a side has lost this share of its width, up to so many rounds.
const GAIN: f64 = 0.2;
const ROUNDS: usize = 30;

impl Counter {
    /// Returns `None` if nothing is left to search: the box has no solution, or only a root that is noted.
    pub(super) fn prune(&mut self, cell: &mut Vec<Interval>) -> Option<()> {
        self.test_mean_values(cell)?;
        for _ in 0..ROUNDS {
            let before = cell.clone();
            self.propagate(cell, |_| true)?;
            if !has_gained(&before, cell) {
                let region = inflated(cell);
                if let Some(image) = self.krawczyk(&region) {
                    // Every root in the region lies in its image.
                    *cell = intersection(cell, &image)?;
                    if self.note_root(&region, image) {
                        return None;
                    }
                }
            }
            if !has_gained(&before, cell) || self.work > ASSERTION_WORK {
                break;
            }
        }
        Some(())
    }

    /// Narrows by each relation whose sense `counts`.
    pub(super) fn propagate(&mut self, cell: &mut [Interval], counts: fn(Sense) -> bool) -> Option<()> {
        self.spend(3);
        let mut relations = self.relations.iter().filter(|(_, sense)| counts(*sense));
        relations.try_for_each(|(tape, sense)| tape.narrow(cell, closure(*sense)))
    }

    /// Returns `None` if a relation fails on the whole box, by its range or by the mean value theorem.
    pub(super) fn test_mean_values(&mut self, cell: &[Interval]) -> Option<()> {
        self.spend(5);
        // On a half-line, only slopes from its finite end say anything.
        let nearest_zero = |side: Interval| 0f64.clamp(side.inf(), side.sup());
        let centre = points(cell, |side| if side.is_bounded() { side.mid() } else { nearest_zero(side) });
        for (relation, (_, sense)) in self.relations.iter().enumerate() {
            let value = self.system.value(relation, cell);
            let mut range = value.range;
            if value.continuous {
                let terms = self.slopes(relation, cell).map(|(at, slope)| slope * (cell[at] - centre[at]));
                range =
                    range.intersect(terms.fold(self.system.range(relation, &centre), |sum, term| sum + term));
            }
            let met = range.intersect(closure(*sense));
            let is_strict = matches!(sense, Sense::Below | Sense::Above);
            if met.is_empty() || (is_strict && met.magnitude() == 0.0) {
                return None;
            }
        }
        Some(())
    }

    /// Each variable of a relation, with bounds on its slopes if the relation is continuous on the box.
    pub(super) fn slopes(
        &self,
        relation: usize,
        cell: &[Interval],
    ) -> impl Iterator<Item = (usize, Interval)> {
        let signature = self.system.signature();
        let row = &signature.pattern[signature.row(relation)];
        let mut slopes = vec![Interval::ENTIRE; row.len()];
        self.system.gradient(relation, cell, &mut slopes);
        row.iter().map(|&(_, variable)| variable as usize).zip(slopes)
    }

    /// Whether a relation is defined and true at every point of the box.
    pub(super) fn is_certain(&self, relation: usize, cell: &[Interval]) -> bool {
        let (value, sense) = (self.system.value(relation, cell), self.relations[relation].1);
        let is_strict = matches!(sense, Sense::Below | Sense::Above);
        value.defined && value.range.is_subset(closure(sense)) && !(is_strict && value.range.contains(0.0))
    }

    /// Whether the box keeps every bound and every inequality.
    pub(super) fn is_feasible(&self, cell: &[Interval]) -> bool {
        let mut inequalities = (0..self.relations.len()).filter(|&at| self.relations[at].1 != Sense::Equal);
        (cell.iter().zip(&self.bounds))
            .all(|(side, bounds)| bounds.lower.sup() <= side.inf() && side.sup() <= bounds.upper.inf())
            && inequalities.all(|relation| self.is_certain(relation, cell))
    }

    /// Whether the box consists of solutions.
    pub(super) fn holds_on(&mut self, cell: &[Interval]) -> bool {
        self.spend(1);
        self.equations.iter().all(|&relation| self.is_certain(relation, cell)) && self.is_feasible(cell)
    }
}

/// The values of `lhs - rhs` that satisfy a relation, and 0.
fn closure(sense: Sense) -> Interval {
    match sense {
        Sense::Equal => Interval::point(0.0),
        Sense::AtMost | Sense::Below => Interval::new(f64::NEG_INFINITY, 0.0),
        Sense::AtLeast | Sense::Above => Interval::new(0.0, f64::INFINITY),
    }
}

fn has_gained(before: &[Interval], after: &[Interval]) -> bool {
    before.iter().zip(after).any(|(before, after)| after.width() < (1.0 - GAIN) * before.width())
}
