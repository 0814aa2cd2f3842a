//! When the default strategy calls a costly contractor.
//!
//! Its account is in calls. A call costs its work, and gains the work that the splits which it saved would have cost;
//! all other work adds a small share.

use crate::arithmetic::Lanes;
use crate::context::{Account, Place, SearchHints};

/// The share of all other work that is added to a negative balance.
const RETRY_SHARE: f64 = 0.1;
/// The least and the greatest balance, in calls.
const BALANCE: (f64, f64) = (-2.0, 8.0);
/// How many splits a bit of volume stands for.
const SPLITS_PER_BIT: f64 = 0.25;

/// What a contractor's gains are worth. The numbers were fitted on the benchmark systems.
pub struct Payoff {
    /// How many splits a box that it excludes has saved for each variable, beyond one.
    pub splits_per_variable: f64,
    /// How many boxes a saved split would have cost.
    pub boxes_per_split: f64,
    /// A box that gained this many bits for each variable, beyond one, is pruned again before it is split.
    pub gain_per_variable: f64,
}

impl Payoff {
    /// The lanes that have gained so many bits that they are pruned again.
    #[inline(always)]
    pub fn still_shrinking<L: Lanes>(&self, variables: usize, gains: L) -> L::Mask {
        L::splat(1.0 + self.gain_per_variable * variables as f64).less(gains)
    }

    /// How many boxes a call has saved in each lane, by its gain in bits if the box `is_left` to be split.
    #[inline(always)]
    pub fn boxes_saved<L: Lanes>(&self, variables: usize, gains: L, is_left: L::Mask) -> L {
        let most = L::splat(1.0 + self.splits_per_variable * variables as f64);
        L::select(is_left, (gains * L::splat(SPLITS_PER_BIT)).min(most), most)
            * L::splat(self.boxes_per_split)
    }
}

/// The account of one contractor.
#[derive(Clone, Copy)]
pub struct Schedule {
    pub place: Place,
    pub opening: f64,
}

impl Schedule {
    /// Whether to call it in a step whose other work so far is worth so many calls.
    pub fn is_due(self, hints: &mut SearchHints, other_work: f64) -> bool {
        let is_due = hints.account(self.place).is_due(self.opening);
        if !is_due {
            hints.book(self.place, RETRY_SHARE * other_work, Account::UNLIMITED);
        }
        is_due
    }

    /// Hears what a call has saved, less what it has cost.
    pub fn note(self, hints: &mut SearchHints, profit: f64) {
        hints.book(self.place, profit, [BALANCE.0 - self.opening, BALANCE.1 - self.opening]);
    }
}
