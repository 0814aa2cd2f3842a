//! Which order of relaxation a search takes. No choice here can lose a solution.
//!
//! The second order costs half as much again. On some systems it saves most of the boxes, and on others none. So now and
//! then it runs after the first, and what it adds to that decides.

use crate::context::{Account, Place, SearchHints};
use crate::contract::Resources;

/// A search that ends within so many relaxations never tries the second order.
const FIRST_TRIAL: u32 = 8;
/// How many relaxations there are for each trial: at first, and after so many.
const PERIODS: [u32; 2] = [4, 16];
const EARLY: u32 = 64;
/// The second order pays if it settles this share of the boxes that the first has left.
const LEAST_SHARE: f64 = 0.37;
/// The weight of one box in the running mean of that share.
const WEIGHT: f64 = 0.02;

/// What one call of the contractor does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    First,
    Second,
    /// The first, and then the second on trial.
    Both,
}

/// Where a search keeps what it has learnt about the orders.
pub struct Trials {
    calls: Place,
    /// By how much the running mean is above [`LEAST_SHARE`].
    lead: Place,
}

impl Trials {
    pub fn new(resources: &mut Resources<'_>) -> Option<Self> {
        Some(Self { calls: resources.place()?, lead: resources.place()? })
    }

    /// The order of the next call.
    pub fn next(&self, hints: &mut SearchHints) -> Order {
        let calls = hints.get(self.calls);
        *hints.at(self.calls) = calls.wrapping_add(1);
        if calls >= FIRST_TRIAL && calls.is_multiple_of(PERIODS[usize::from(calls >= EARLY)]) {
            Order::Both
        } else if hints.account(self.lead).balance() > 0.0 {
            Order::Second
        } else {
            Order::First
        }
    }

    /// Hears what share of a box a trial has settled.
    pub fn note(&self, hints: &mut SearchHints, share: f64) {
        let lead = hints.account(self.lead).balance();
        hints.book(self.lead, WEIGHT * (share - LEAST_SHARE - lead), Account::UNLIMITED);
    }
}
