//! What a search has learnt about its problem. It steers the search, and never decides what is true: any
//! values give a right answer.

use super::{Account, HAS_HEAP};
use crate::arithmetic::broken;

/// What a task has learnt, and hands on to its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SearchHints(pub [u32; Self::LENGTH]);

/// The place of one number in the [`SearchHints`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place(pub usize);

impl Place {
    /// How much of the budget for splits below the tolerance is spent.
    pub const REFINEMENT: Self = Self(0);
    /// Whether the width of a constant was seen to blur the solutions.
    pub const WIDE_CONSTANTS: Self = Self(1);
    /// How many boxes far out in an unbounded domain were split, and how many of them since the task last
    /// divided.
    pub const FAR_SPLITS: Self = Self(2);
    pub const OWN_FAR_SPLITS: Self = Self(3);
    /// The hash of the alternatives that the boxes' headers refer to.
    pub const CASES_HASH: Self = Self(4);
    /// How often the task and its ancestors have done their quota.
    pub const GENERATION: Self = Self(5);
    /// The work that the local solver may still do, and how often it has run.
    pub const LOCAL_BALANCE: Self = Self(6);
    pub const LOCAL_CALLS: Self = Self(7);
    /// How many boxes the task has left undecided, and the [`Continuum`](crate::search::Continuum)
    /// that it suspects.
    pub const UNDECIDED: Self = Self(8);
    pub const CONTINUUM: Self = Self(9);
    /// The work on boxes at the end of the last step that is not yet counted. That part cannot be undone, so it is
    /// paid for before the next step.
    pub const OWED: Self = Self(19);

    /// The places that are free for a recipe's contractors.
    pub const FREE: core::ops::Range<usize> =
        if HAS_HEAP { 10..Self::OWED.0 } else { SearchHints::LENGTH..SearchHints::LENGTH };
}

impl SearchHints {
    /// How many numbers it holds. The compact recipe uses only the first two.
    pub const LENGTH: usize = if HAS_HEAP { 20 } else { 2 };
    /// That of a search that has not begun.
    pub const NONE: Self = Self([0; Self::LENGTH]);

    pub(crate) fn get(mut self, place: Place) -> u32 {
        *self.at(place)
    }

    pub(crate) fn account(self, place: Place) -> Account {
        Account(f32::from_bits(self.get(place)))
    }

    /// [`Account::book`] on the account in a place.
    pub(crate) fn book(&mut self, place: Place, change: f64, limits: [f64; 2]) {
        let mut account = self.account(place);
        account.book(change, limits);
        *self.at(place) = account.0.to_bits();
    }

    #[inline(always)]
    pub(crate) fn at(&mut self, place: Place) -> &mut u32 {
        self.0.get_mut(place.0).unwrap_or_else(|| broken())
    }
}
