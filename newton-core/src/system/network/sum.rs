//! The value of a linear sum, and its projection onto its terms.

use super::{CoefficientSize, Network, Slots, Sum, Term};
use crate::arithmetic::{Intervals, Lanes, Slice};

/// The range of a sum, with every operation rounded outward.
#[cfg_attr(not(target_os = "none"), inline(always))]
pub fn value<L: Lanes>(network: &Network<'_>, slots: &Slots<'_, L>, sum: usize) -> Intervals<L> {
    let (terms, constant) = network.sum(sum);
    let mut total = Intervals::splat(constant);
    for &term in terms {
        total = total + slots.term(term, network.coefficients);
    }
    total
}

/// The sums of a network, in upper bounds that stay upper bounds when they are added up, rounding to
/// nearest. That is several times cheaper than rounding each operation outward, where the processor cannot.
#[derive(Clone, Copy)]
pub struct Padded<'a, L> {
    sums: Slice<'a, Sum>,
    terms: Slice<'a, Term>,
    coefficients: Slice<'a, CoefficientSize>,
    relative: L,
    floor: L,
}

impl Network<'_> {
    /// The values of [`Network::padding`] for sums of so many terms, and coefficients of this relative width.
    ///
    /// Adding `n` floats errs by at most `n ε / 2` times their sizes. The first value is over twice that,
    /// which also covers the roundings of a product. No sum of bounds above the second overflows downward.
    pub fn padding_for(longest_sum: usize, coefficient_error: f64) -> [f64; 2] {
        let count = (longest_sum + 4) as f64;
        [count * f64::EPSILON + coefficient_error, f64::MIN / count]
    }
}

#[inline(always)]
fn add<L: Lanes>(a: [L; 2], b: [L; 2]) -> [L; 2] {
    [a[0] + b[0], a[1] + b[1]]
}

impl<'a, L: Lanes> Padded<'a, L> {
    /// Short sums have code of their own, where flash is not scarce.
    const UNROLLS: bool = L::WIDTH > 1;

    #[inline(always)]
    pub fn new(network: &Network<'a>) -> Self {
        Self {
            sums: Slice(network.sums),
            terms: Slice(network.terms),
            coefficients: Slice(network.coefficients),
            relative: L::splat(network.padding[0]),
            floor: L::splat(network.padding[1]),
        }
    }

    /// An overflow to minus infinity makes a NaN here, in whose place `max` takes the floor.
    #[inline(always)]
    fn raise(&self, x: L) -> L {
        x.abs().mul_add(self.relative, x).max(self.floor)
    }

    #[inline(always)]
    fn scale(&self, x: L, factor: f64, underflow: f64) -> L {
        self.raise(x.mul_add(L::splat(factor), L::splat(underflow)))
    }

    #[inline(always)]
    fn term(&self, slots: &Slots<'_, L>, term: Term) -> [L; 2] {
        let (ends, side) = (&slots.0[term.slot()], term.side());
        let &CoefficientSize { lower: factor, underflow, .. } =
            self.coefficients.at(term.coefficient as usize);
        [self.scale(ends[side], factor, underflow), self.scale(ends[1 - side], factor, underflow)]
    }

    /// The terms of a sum, and its constant.
    #[inline(always)]
    fn parts(&self, sum: usize) -> (&'a [Term], [L; 2]) {
        let &Sum { first, end, constant } = self.sums.at(sum);
        let ends = [self.raise(-L::splat(constant.inf())), self.raise(L::splat(constant.sup()))];
        (self.terms.at(first as usize..end as usize), ends)
    }

    /// The range of a sum, a few ulps wider than [`value`] makes it.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn value(&self, slots: &Slots<'_, L>, sum: usize) -> Intervals<L> {
        let (terms, mut total) = self.parts(sum);
        for &term in terms {
            total = add(total, self.term(slots, term));
        }
        Intervals { neg_inf: total[0], sup: total[1] }
    }

    /// Narrows each term's slot to where the sum can lie in `target`, or be zero, and tells where it cannot.
    #[inline(always)]
    pub fn project(
        &self,
        slots: &mut Slots<'_, L>,
        partial_sums: &mut [[[L; 2]; 2]],
        sum: usize,
        target: Option<Intervals<L>>,
    ) -> L::Mask {
        let (terms, mut constant) = self.parts(sum);
        if let Some(target) = target {
            constant = add(constant, [self.raise(target.sup), self.raise(target.neg_inf)]);
        }
        let blank = [constant; 2];
        match *terms {
            [a] if Self::UNROLLS => self.cancel(slots, &[a], constant, &mut [blank]),
            [a, b] if Self::UNROLLS => self.cancel(slots, &[a, b], constant, &mut [blank; 2]),
            [a, b, c] if Self::UNROLLS => self.cancel(slots, &[a, b, c], constant, &mut [blank; 3]),
            _ => self.cancel(slots, terms, constant, partial_sums),
        }
    }

    /// Narrows terms to where they can cancel a constant.
    ///
    /// No solution is lost: there each term is minus the constant and the other terms. Those are added up
    /// from both sides, not subtracted from the total, so that an infinite or huge term is narrowed too.
    #[inline(always)]
    fn cancel(
        &self,
        slots: &mut Slots<'_, L>,
        terms: &[Term],
        mut total: [L; 2],
        kept: &mut [[[L; 2]; 2]],
    ) -> L::Mask {
        let mut kept = crate::arithmetic::SliceMut(kept);
        let kept = &mut kept[..terms.len()];
        for (&term, kept) in terms.iter().zip(kept.iter_mut()) {
            let value = self.term(slots, term);
            *kept = [total, value];
            total = add(total, value);
        }
        let mut later = [L::splat(-0.0); 2];
        for (&term, &[earlier, value]) in terms.iter().zip(kept.iter()).rev() {
            let (ends, side) = (&mut slots.0[term.slot()], term.side());
            let &CoefficientSize { reciprocal, underflow, .. } =
                self.coefficients.at(term.coefficient as usize);
            let others = add(earlier, later);
            ends[side] = self.scale(others[1], reciprocal, underflow).min(ends[side]);
            ends[1 - side] = self.scale(others[0], reciprocal, underflow).min(ends[1 - side]);
            later = add(later, value);
        }
        total[0].min(total[1]).less(L::splat(0.0))
    }
}
