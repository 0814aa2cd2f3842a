//! Counted work, and how much of it the costly steps may have.

use crate::drive::tasks::Limits;

/// Counts the work on one box.
pub struct Meter<'a> {
    pub work: u64,
    /// The work after which the box is split as it stands.
    pub allowed: u64,
    pub limits: &'a Limits<'a>,
}

impl Meter<'_> {
    /// Counts interval operations.
    pub fn charge(&mut self, operations: usize) {
        self.work += operations as u64;
    }

    /// Counts and clears a number of float operations, which are several times cheaper.
    pub fn charge_floats(&mut self, operations: &mut usize) {
        self.charge(core::mem::take(operations) / 4);
    }

    /// Whether a limit is met. Every step may be cut short, so that what is done stays valid.
    pub fn is_spent(&self) -> bool {
        self.work >= self.allowed || self.is_interrupted()
    }

    /// Whether the time is up, or the search is cancelled.
    pub fn is_interrupted(&self) -> bool {
        self.limits.interruption().is_some()
    }
}

/// Which steps bound a box, besides evaluating it. Tests take them one at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Steps {
    /// Projecting each slot onto its operands.
    pub propagation: bool,
    /// The linear program, and what its multipliers tighten.
    pub relaxation: bool,
    /// A linear program for each end of each variable. It needs `relaxation`.
    pub tightening: bool,
    /// Moving to a face along which the cost falls.
    pub monotonicity: bool,
    /// The second-order expansion of the Lagrangian.
    pub taylor: bool,
}

impl Steps {
    /// All of them.
    pub const ALL: Self =
        Self { propagation: true, relaxation: true, tightening: true, monotonicity: true, taylor: true };
}

/// A step that runs only while it pays.
#[derive(Clone, Copy, Debug)]
pub enum Costly {
    LocalSearch,
    Tightening,
    Monotonicity,
    Taylor,
}

/// For each costly step, the work that it has saved or been granted, less the work that it has taken.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Accounts(pub [f64; 4]);

impl Accounts {
    pub fn balance(&self, step: Costly) -> f64 {
        self.0[step as usize]
    }

    pub fn credit(&mut self, step: Costly, work: f64) {
        self.0[step as usize] += work;
    }

    /// Adds the changes that one box made. No balance passes `most`, so that a step which stops paying stops soon.
    pub fn settle(&mut self, changes: &Self, most: f64) {
        self.0.iter_mut().zip(changes.0).for_each(|(balance, change)| *balance = most.min(*balance + change));
    }
}
