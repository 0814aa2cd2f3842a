//! The budget for splits below the tolerance.
//!
//! Close or badly scaled roots need a few dozen such splits, and ordinary steps then restore the budget. Around a
//! multiple root they are of no use, and use it up. So what is spent also tells how likely it is that splitting
//! has stalled, and how much to look for that.

use crate::context::{HAS_HEAP, Place, SearchHints};

/// The whole budget. More parts closer roots, and costs more boxes around each multiple root.
const WHOLE: u32 = 512;
/// A box that rounding has made hopeless keeps this much spent, which is enough to come upon the next.
const AFTER_STALL: u32 = 64;
/// A box that only the relations as written refute keeps this much spent, as near the top of the floats, where
/// pruning gives up first.
const AFTER_REFUTATION: u32 = 4;

/// How much of a task's budget is spent.
pub struct Budget<'a>(&'a mut u32);

impl<'a> Budget<'a> {
    #[inline(always)]
    pub fn of(hints: &'a mut SearchHints) -> Self {
        Self(hints.at(Place::REFINEMENT))
    }

    /// Whether boxes above the tolerance are to be put to the relations as written too.
    pub fn is_alert(&self) -> bool {
        *self.0 > 0
    }

    /// Whether they are to be tested for overflow as well.
    pub fn suspects_overflow(&self) -> bool {
        *self.0 > AFTER_REFUTATION
    }

    /// Within how many times its own width of zero a value counts as hidden by rounding: up to 256.
    ///
    /// Pruning rounds far more loosely than a point is evaluated, so it fails in a ring around the points whose
    /// sign is hidden. The more is spent, the more of that ring is given up.
    pub fn rounding_margin(&self) -> f64 {
        f64::from((*self.0).min(AFTER_STALL).pow(4) >> 16)
    }

    /// Pays for a split below the tolerance, if anything is left. With spare equations no Newton proof can come
    /// of it, only an exclusion, which needs few splits.
    pub fn pay_for_split(&mut self, is_square: bool) -> bool {
        let is_left = *self.0 < WHOLE;
        *self.0 += u32::from(is_left) * if is_square { 1 } else { WHOLE / 32 };
        is_left
    }

    /// Hears of a step that had no box below the tolerance.
    pub fn restore(&mut self) {
        *self.0 = self.0.saturating_sub(1);
    }

    pub fn note_refutation(&mut self) {
        *self.0 = (*self.0).max(AFTER_REFUTATION);
    }

    pub fn note_stall(&mut self) {
        *self.0 = (*self.0).max(AFTER_STALL);
    }

    /// Hears of a box that only a Newton step at the tolerance excluded. Many of them mean that pruning fails over
    /// a whole area, as in the ring around a multiple root.
    pub fn note_late_exclusion(&mut self) {
        if HAS_HEAP && *self.0 < AFTER_STALL {
            *self.0 = (*self.0 + AFTER_STALL / 4).min(AFTER_STALL);
        }
    }
}
