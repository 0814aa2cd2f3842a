//! Affine arithmetic forward through the steps, which narrows their ranges before they are linearised.
//!
//! In a deep expression, such as a product of rotations, interval arithmetic makes each step wider than the last. The
//! error of a linearisation grows with the product of those widths. An affine form in the variables does not forget
//! that terms move together, so its range is far narrower. All nonlinear parts share one error term, which keeps
//! the cost of a step proportional to the number of variables.

use super::form::Record;
use crate::arithmetic::{Arena, Intervals, Lanes, Mask, Slice, SliceMut};
use crate::system::network::Network;

/// How many numbers of a form come before its slopes.
const HEAD: usize = 3;

/// At every solution, a slot's distance from its centre is `shift + Σ slope t`, give or take `error`. The `t` are
/// the variables, scaled to their balls.
pub struct Ranges<'a, L> {
    /// For each slot: its shift, its error, the sum of its slopes' sizes rounded to nearest, and its slopes.
    forms: SliceMut<'a, L>,
    stride: usize,
}

/// How many vectors of memory [`Ranges`] takes.
pub const fn vectors(network: &Network<'_>) -> usize {
    if network.is_deep || network.pairs.is_some() {
        (network.program.variables + HEAD) * (network.program.first_step() + network.program.primary_steps)
    } else {
        0
    }
}

impl<'a, L: Lanes> Ranges<'a, L> {
    pub fn new(arena: &mut Arena<'a>, network: &Network<'_>) -> Option<Self> {
        Some(Self { forms: SliceMut(arena.take(vectors(network))?), stride: network.variables + HEAD })
    }

    /// A slot's slopes. They are zero in the variables that it does not depend on.
    #[inline(always)]
    pub fn slopes(&self, slot: usize) -> Slice<'_, L> {
        Slice(&self.forms[slot * self.stride + HEAD..(slot + 1) * self.stride])
    }

    /// A slot's shift, its error, and the sum of its slopes' sizes, rounded to nearest.
    #[inline(always)]
    pub fn summary(&self, slot: usize) -> [L; 3] {
        let form = Slice(Slice(&self.forms).at(slot * self.stride..));
        [form[0], form[1], form[2]]
    }

    /// Starts the form of a variable, or of a slot of which only its ball is known.
    #[inline(always)]
    pub fn start(&mut self, slot: usize, radius: L) {
        let mut form = SliceMut(&mut self.forms[slot * self.stride..(slot + 1) * self.stride]);
        form.fill(L::splat(0.0));
        if slot + HEAD < self.stride {
            (form[2], form[slot + HEAD]) = (radius, radius);
        } else {
            form[1] = radius;
        }
    }

    /// Makes the form of a step from its `record`, and from its operands with their slopes. Returns a range that
    /// holds the step's distance from its centre; it is NaN or unbounded where the form says nothing.
    ///
    /// Each sum here has fewer terms than `rounding` allows for, and errs by at most that share of their sizes.
    #[inline(always)]
    pub fn extend(
        &mut self,
        slot: usize,
        record: &Record<L>,
        operands: impl Iterator<Item = (usize, L)>,
        rounding: L,
    ) -> Intervals<L> {
        let (earlier, mut rest) = self.forms.halves(slot * self.stride);
        let mut form = SliceMut(&mut rest[..self.stride]);
        form.fill(L::splat(0.0));
        let (mut shift, mut error) = (record.offset, record.noise + record.rounding_error);
        let mut size = shift.abs();
        for (operand, slope) in operands {
            let other = Slice(Slice(&earlier).at(operand * self.stride..(operand + 1) * self.stride));
            for (sum, &part) in form[HEAD..].iter_mut().zip(&other[HEAD..]) {
                *sum = slope.mul_add(part, *sum);
            }
            (shift, error) = (slope.mul_add(other[0], shift), slope.abs().mul_add(other[1], error));
            size = slope.abs().mul_add(other[0].abs() + other[2], size);
        }
        let (error, mut length) = ((size + error + error).mul_add(rounding, error), L::splat(0.0));
        for &part in &form[HEAD..] {
            length = length + part.abs();
        }
        (form[0], form[1], form[2]) = (shift, error, length);
        let reach = (length + error).mul_add(rounding, length + error);
        Intervals { neg_inf: reach.add_up(-form[0]), sup: reach.add_up(form[0]) }
    }

    /// Hears that a step's centre has moved down by `shift`, to within `error`, and that it now has this radius.
    /// Where that alone is less than the form's error, it takes the form's place.
    #[inline(always)]
    pub fn settle(&mut self, slot: usize, [shift, error]: [L; 2], radius: L) {
        let mut form = SliceMut(&mut self.forms[slot * self.stride..(slot + 1) * self.stride]);
        (form[0], form[1]) =
            (form[0] + shift, form[0].abs().mul_add(L::splat(f64::EPSILON), form[1]).add_up(error));
        let is_kept = form[1].less(radius);
        if is_kept.all() {
            return;
        }
        for part in form.iter_mut() {
            *part = L::select(is_kept, *part, L::splat(0.0));
        }
        form[1] = L::select(is_kept, form[1], radius);
    }
}
