//! An interval in each lane: the representation, and the operations on sets.

use super::Lanes;
use crate::arithmetic::{Interval, Slice, SliceMut};

/// An interval in each lane, kept as `(-inf, sup)` so that both ends round upward.
///
/// A lane is *proper* if it is a non-empty [`Interval`]. Operations on proper lanes give proper
/// lanes, which enclose the values where the operation is defined. Only [`intersect`](Self::intersect)
/// and the [`inverse`](super::inverse) operations empty a lane, by reversing its ends. From then on
/// that lane holds garbage, so the caller must note it at once; the other lanes are not affected.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Intervals<L> {
    /// The negated lower ends.
    pub neg_inf: L,
    /// The upper ends.
    pub sup: L,
}

impl<L: Lanes> Intervals<L> {
    /// From the ends.
    #[inline(always)]
    pub fn new(inf: L, sup: L) -> Self {
        Self { neg_inf: -inf, sup }
    }

    /// `value` in every lane.
    #[inline(always)]
    pub fn splat(value: Interval) -> Self {
        Self { neg_inf: L::splat(-value.inf()), sup: L::splat(value.sup()) }
    }

    /// [`Interval::point`] in each lane: proper even for an infinity or NaN.
    #[inline(always)]
    pub fn point(value: L) -> Self {
        let (least, any) = (L::splat(f64::MIN), L::splat(f64::INFINITY));
        Self { neg_inf: least.max(-value).min(any), sup: least.max(value).min(any) }
    }

    /// The whole line in every lane.
    #[inline(always)]
    pub fn entire() -> Self {
        Self::splat(Interval::ENTIRE)
    }

    /// The lower ends.
    #[inline(always)]
    pub fn inf(self) -> L {
        -self.neg_inf
    }

    /// The ends of one lane, unchecked.
    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Interval {
        Interval::raw(-Slice(self.neg_inf.lanes())[lane], Slice(self.sup.lanes())[lane])
    }

    /// Overwrites one lane.
    #[inline(always)]
    pub fn set_lane(&mut self, lane: usize, value: Interval) {
        SliceMut(self.neg_inf.lanes_mut())[lane] = -value.inf();
        SliceMut(self.sup.lanes_mut())[lane] = value.sup();
    }

    /// The common part, reversed if there is none. A NaN in `other` leaves that end of `self`.
    #[inline(always)]
    pub fn intersect(self, other: Self) -> Self {
        Self { neg_inf: other.neg_inf.min(self.neg_inf), sup: other.sup.min(self.sup) }
    }

    /// The narrowest interval that holds both.
    #[inline(always)]
    pub fn hull(self, other: Self) -> Self {
        Self { neg_inf: other.neg_inf.max(self.neg_inf), sup: other.sup.max(self.sup) }
    }

    /// `then` where `mask` is true, and `otherwise` elsewhere.
    #[inline(always)]
    pub fn select(mask: L::Mask, then: Self, otherwise: Self) -> Self {
        Self {
            neg_inf: L::select(mask, then.neg_inf, otherwise.neg_inf),
            sup: L::select(mask, then.sup, otherwise.sup),
        }
    }

    /// Where the ends are reversed. False on NaN.
    #[inline(always)]
    pub fn is_empty(self) -> L::Mask {
        self.sup.less(self.inf())
    }

    /// Where it lies strictly inside `other`, as a proof of uniqueness needs. False on NaN.
    #[inline(always)]
    pub fn is_interior(self, other: Self) -> L::Mask {
        self.neg_inf.less(other.neg_inf) & self.sup.less(other.sup)
    }

    /// A finite member near the middle, an infinite end counting as the last float.
    #[inline(always)]
    pub fn mid(self) -> L {
        let last = L::splat(f64::MAX);
        let middle = self.sup.min(last).mul_add(L::splat(0.5), self.neg_inf.min(last) * L::splat(-0.5));
        // Halving a subnormal may round it out of the interval.
        self.sup.min(self.inf().max(middle))
    }

    /// At least `sup - inf`.
    #[inline(always)]
    pub fn width(self) -> L {
        self.sup.add_up(self.neg_inf)
    }

    /// The greatest absolute value.
    #[inline(always)]
    pub fn magnitude(self) -> L {
        self.neg_inf.max(self.sup)
    }

    /// The least absolute value.
    #[inline(always)]
    pub fn mignitude(self) -> L {
        self.negated_mignitude().abs()
    }

    #[inline(always)]
    pub(super) fn negated_mignitude(self) -> L {
        self.neg_inf.min(self.sup).min(L::splat(0.0))
    }

    /// The part within `range`, or the end of `range` that is nearest. It is never empty.
    #[inline(always)]
    pub(super) fn clamp(self, range: Interval) -> Self {
        let Self { neg_inf, sup } = Self::splat(range);
        Self { neg_inf: self.neg_inf.min(neg_inf).max(-sup), sup: self.sup.min(sup).max(-neg_inf) }
    }

    /// Empties the lanes of `mask`.
    #[inline(always)]
    pub(super) fn empty_where(self, mask: L::Mask) -> Self {
        Self::select(mask, Self::splat(Interval::EMPTY), self)
    }

    /// Negates the lanes of `mask`.
    #[inline(always)]
    pub(super) fn negate_where(self, mask: L::Mask) -> Self {
        Self::select(mask, -self, self)
    }
}
