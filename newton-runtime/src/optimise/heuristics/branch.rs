//! Chooses where to split a box. Any choice is valid, since its user makes two parts that cover the box.

use alloc::vec::Vec;

use crate::arithmetic::{Interval, float};
use crate::optimise::problem::Problem;
use crate::system::tape::{Addend, Definition};

/// A range is not split once its width is this share of its size, or of its first width near zero.
const NARROWEST: (f64, f64) = (1e-13, 1e-40);
/// Nor one that lies beyond this.
const FARTHEST: f64 = 1e100;
/// A range is split by magnitude if its width is this many times the size of its least value.
const WIDE: f64 = 1e4;
/// An operation on which the bound does not rest still counts for this share of the gap, if it is wholly wrong.
const UNWEIGHTED: f64 = 0.05;
/// A sum is split in place of a variable if its score times this is greater.
const SUMS: f64 = 0.9;
/// A range is split this share of the way from its middle to the vertex.
const TOWARDS_VERTEX: f64 = 0.3;

/// A slot, and where to part its range.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    pub slot: usize,
    pub at: f64,
    /// For an integer that was fractional, how far each part lies from the value that it had. Else zeros.
    pub distances: [f64; 2],
    /// Whether the relaxation showed nothing to be gained.
    pub is_blind: bool,
}

/// For each variable and each direction, the sum of the gains in the bound for each unit of distance, and their
/// number: the pseudocosts.
pub type Gains = Vec<[[f64; 2]; 2]>;

/// What a solved relaxation says of each slot.
#[derive(Clone, Copy)]
pub struct Vertex<'a> {
    pub values: &'a [f64],
    /// How much the bound would gain from raising or lowering it against its operands.
    pub weights: &'a [f64],
    pub is_needed: &'a [bool],
}

/// What the choice goes by.
pub struct Evidence<'a> {
    pub ranges: &'a [Interval],
    /// The width of each slot in the first box.
    pub widths: &'a [f64],
    /// The solved relaxation, if there is one.
    pub relaxation: Option<Vertex<'a>>,
    pub gains: &'a Gains,
    /// How far the bound must rise.
    pub gap: f64,
}

/// Whether a range spans many orders of magnitude.
pub fn is_wide(range: Interval) -> bool {
    range.sup() - range.inf() > WIDE * range.mignitude().max(1.0)
}

impl Evidence<'_> {
    /// The split, unless no variable can be split any more.
    pub fn choose(&self, problem: &Problem<'_>, scores: &mut Vec<f64>) -> Option<Split> {
        if let Some(split) =
            self.relaxation.and_then(|relaxation| self.fractional(problem, relaxation.values))
        {
            return Some(split);
        }
        let slot = self.relaxation.and_then(|relaxation| self.most_violated(problem, relaxation, scores));
        let (is_blind, slot) = (slot.is_none(), slot.or_else(|| self.widest(problem))?);
        Some(Split { slot, at: self.point(slot), distances: [0.0; 2], is_blind })
    }

    /// The share of its first width that a slot has left, or zero if it cannot be split.
    fn share(&self, slot: usize) -> f64 {
        let (range, first) = (self.ranges[slot], self.widths[slot]);
        let width = range.sup() - range.inf();
        if width.is_infinite() {
            return if range.mignitude() < FARTHEST && !range.is_empty() { 2.0 } else { 0.0 };
        }
        let least = (NARROWEST.0 * range.magnitude()).max(NARROWEST.1 * first.min(1.0)).max(1e-300);
        if width > least { width / first.min(WIDE * range.magnitude().max(1.0)).max(width) } else { 0.0 }
    }

    /// The integer that is fractional at the vertex and promises to raise the bound most on both sides.
    fn fractional(&self, problem: &Problem<'_>, values: &[f64]) -> Option<Split> {
        let mut best: Option<(f64, Split)> = None;
        let usual = || {
            let [sum, count] =
                self.gains.iter().flatten().fold([0.0; 2], |all, one| [all[0] + one[0], all[1] + one[1]]);
            (sum + 1e-9) / (count + 1e-9)
        };
        let mut known = None;
        for slot in (0..problem.variables).filter(|&slot| problem.is_integer[slot]) {
            let (range, whole) = (self.ranges[slot], libm::floor(values[slot]));
            let distances = [values[slot] - whole, whole + 1.0 - values[slot]];
            if distances[0].min(distances[1]) > 1e-6 && whole >= range.inf() && whole < range.sup() {
                let usual = *known.get_or_insert_with(usual);
                let gain = |side: usize| {
                    let [sum, count] = self.gains[slot][side];
                    distances[side] * (sum + usual) / (count + 1.0) + 1e-12
                };
                if best.is_none_or(|(score, _)| gain(0) * gain(1) > score) {
                    best = Some((gain(0) * gain(1), Split { slot, at: whole, distances, is_blind: false }));
                }
            }
        }
        best.map(|(_, split)| split)
    }

    /// The slot that is most responsible for the distance between the vertex and the operations' true values.
    fn most_violated(
        &self,
        problem: &Problem<'_>,
        relaxation: Vertex<'_>,
        scores: &mut Vec<f64>,
    ) -> Option<usize> {
        let (value, mut best) = (|slot: u32| relaxation.values[slot as usize], (0.0, None));
        scores.clear();
        scores.resize(self.ranges.len(), 0.0);
        for slot in (0..self.ranges.len()).rev() {
            let (width, definition) = (self.ranges[slot].width(), problem.definitions[slot]);
            let exact = match definition {
                Definition::Product(a, b) => value(a) * value(b),
                Definition::Quotient(a, b) => value(a) / value(b),
                Definition::Unary(function, a) => function.estimate(value(a)),
                Definition::Binary(function, a, b) => function.apply(value(a), value(b)),
                Definition::Choose([test, then, otherwise], _)
                    if self.ranges[test as usize].contains(0.0) =>
                {
                    value(slot as u32)
                        + self.ranges[then as usize].hull(self.ranges[otherwise as usize]).width()
                }
                _ => value(slot as u32),
            };
            let error = (exact - value(slot as u32)).abs();
            let error = if error.is_nan() { width.min(1e30) } else { error.min(1e30) };
            if error > 1e-12 * exact.abs().min(1e30) && relaxation.is_needed[slot] {
                let unweighted =
                    UNWEIGHTED * self.gap / self.widths[slot].min(WIDE * exact.abs().max(1.0)).max(error);
                scores[slot] += error * (relaxation.weights[slot] + unweighted);
            }
            let score = scores[slot];
            if score <= 0.0 {
                continue;
            }
            let preference = match definition {
                Definition::Variable => 1.0,
                Definition::Sum(first, end, _) if end > first + 1 && problem.is_needed[slot] => SUMS,
                _ => 0.0,
            };
            let merit = score * preference * float::sqrt(float::sqrt(self.share(slot)));
            if merit > best.0 {
                best = (merit, Some(slot));
            }
            self.pass_down(problem, slot, scores);
        }
        best.1
    }

    /// Hands a slot's score to its operands, by how much each can still move.
    fn pass_down(&self, problem: &Problem<'_>, slot: usize, scores: &mut [f64]) {
        let score = scores[slot];
        if let Definition::Sum(first, end, _) = problem.definitions[slot] {
            let reach =
                |&Addend(slot, by): &Addend| (by.magnitude() * self.ranges[slot as usize].width()).min(1e100);
            let total: f64 = problem.addends(first, end).iter().map(reach).sum::<f64>().max(1e-300);
            problem
                .addends(first, end)
                .iter()
                .for_each(|addend| scores[addend.0 as usize] += score * (reach(addend) / total));
        } else {
            let most = problem.operands(slot).map(|operand| self.share(operand)).fold(1e-300, f64::max);
            problem
                .operands(slot)
                .for_each(|operand| scores[operand] += score * (self.share(operand) / most));
        }
    }

    /// The variable with the most of its first width left. One that occurs only linearly comes late.
    fn widest(&self, problem: &Problem<'_>) -> Option<usize> {
        let score = |variable: usize| {
            let is_open = problem.is_nonlinear[variable]
                || problem.is_integer[variable]
                || !self.ranges[variable].is_bounded();
            let is_used = !problem.users[variable].is_empty() || variable == problem.cost;
            // Of several infinite ranges, the one that begins nearest is split.
            let range = self.ranges[variable];
            let start = if range == Interval::ENTIRE { 0.0 } else { float::ln(2.0 + range.mignitude()) };
            let lateness = if range.is_bounded() { 1.0 } else { 1.0 + 1.0 / (2.0 + start) };
            self.share(variable) * lateness * if is_open { 1.0 } else { 1e-6 } * f64::from(u8::from(is_used))
        };
        let scored =
            (0..problem.variables).map(|variable| (score(variable), variable)).filter(|pair| pair.0 > 0.0);
        scored.max_by(|a, b| a.0.total_cmp(&b.0)).map(|pair| pair.1)
    }

    /// A point strictly inside a slot's range.
    fn point(&self, slot: usize) -> f64 {
        let range = self.ranges[slot];
        if is_wide(range) {
            let (near, sign) =
                (range.mignitude().max(1.0), if range.sup() > -range.inf() { 1.0 } else { -1.0 });
            return match range.inf() < -1.0 && range.sup() > 1.0 {
                true => 0.0,
                false => {
                    sign * (float::sqrt(near) * float::sqrt(range.magnitude())).min(near * near.max(16.0))
                }
            };
        }
        let (middle, reach) = (range.mid(), 0.8 * (0.5 * range.sup() - 0.5 * range.inf()));
        let vertex = self.relaxation.map_or(middle, |relaxation| relaxation.values[slot]);
        let at = middle + TOWARDS_VERTEX * (vertex - middle);
        if (at - middle).abs() <= reach { at } else { middle }
    }
}
