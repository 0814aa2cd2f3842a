//! What a search has counted.

use core::ops::AddAssign;

use super::SearchHints;

/// What a search did. The counts depend on the back end, but not on the clock or the number of threads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Stats {
    /// How often a box was cut in two.
    pub branches: u64,
    /// How many boxes were pruned. One that is pruned again counts again.
    pub boxes: u64,
    /// Counted work, in which limits on work are given. A unit is about one interval operation.
    pub work: u64,
    /// How often a box was given a preconditioner.
    pub preconditionings: u64,
    /// How often a root was proved unique. One on a split plane may be proved twice.
    pub proofs: u64,
    /// How often the papers' strategies narrowed one variable by one relation.
    #[cfg(feature = "alloc")]
    pub narrowings: Extensions,
    /// How often the papers' strategies evaluated one relation.
    #[cfg(feature = "alloc")]
    pub evaluations: Extensions,
}

/// A count for each interval extension.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(default))]
#[non_exhaustive]
pub struct Extensions {
    /// The expression as written.
    pub natural: u64,
    /// A polynomial expanded into monomials.
    pub distributed: u64,
    /// The mean value form.
    pub taylor: u64,
}

impl AddAssign for Extensions {
    fn add_assign(&mut self, other: Self) {
        self.natural += other.natural;
        self.distributed += other.distributed;
        self.taylor += other.taylor;
    }
}

impl AddAssign for Stats {
    fn add_assign(&mut self, other: Self) {
        self.branches += other.branches;
        self.boxes += other.boxes;
        self.work += other.work;
        self.preconditionings += other.preconditionings;
        self.proofs += other.proofs;
        #[cfg(feature = "alloc")]
        {
            self.narrowings += other.narrowings;
            self.evaluations += other.evaluations;
        }
    }
}

/// Everything besides the boxes that a step changes. An interrupted step puts it back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Counters {
    /// What it has counted.
    pub stats: Stats,
    /// What it has learnt.
    pub hints: SearchHints,
}

impl Counters {
    /// Nothing counted yet.
    pub fn new(hints: SearchHints) -> Self {
        Self { stats: Stats::default(), hints }
    }
}
