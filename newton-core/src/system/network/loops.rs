//! The loops over linear sums that generated kernels call. They are the same for every system, so this crate
//! compiles them once for each back end.

use super::{Evaluation, Operation, Projection};
use crate::arithmetic::{Lanes, broken, for_each_back_end};
use crate::with_operators;

/// A back end on which a network's kernels run.
pub trait KernelLanes: Lanes {
    /// Evaluates a run of sums.
    fn evaluate_sums(pass: &mut Evaluation<'_, Self>, first: usize, end: usize);
    /// Narrows sums to the values that their terms allow.
    fn narrow_sums(pass: &mut Projection<'_, Self>, is_guarded: bool);
    /// Narrows the terms of sums to where the sums can take their values.
    fn project_sums(pass: &mut Projection<'_, Self>);
    /// Narrows the terms of rows to where the rows can hold.
    fn project_rows(pass: &mut Projection<'_, Self>);

    /// Evaluates a run of steps whose operation a table names, for a system with no generated code.
    fn evaluate_named(pass: &mut Evaluation<'_, Self>, operation: Operation, first: usize, end: usize) {
        evaluate_named(pass, operation, first, end);
    }

    /// Runs the next steps of a projection, whose operation a table names.
    fn project_named(pass: &mut Projection<'_, Self>, operation: Operation, stage: SumStage) {
        project_named(pass, operation, stage);
    }
}

macro_rules! implement {
    ($Lanes:ty) => {
        impl KernelLanes for $Lanes {
            // With these two, the crate of a model's user does not compile every operator again.
            #[cfg(feature = "model")]
            #[inline(never)]
            fn evaluate_named(
                pass: &mut Evaluation<'_, Self>,
                operation: Operation,
                first: usize,
                end: usize,
            ) {
                evaluate_named(pass, operation, first, end);
            }

            #[cfg(feature = "model")]
            #[inline(never)]
            fn project_named(pass: &mut Projection<'_, Self>, operation: Operation, stage: SumStage) {
                project_named(pass, operation, stage);
            }

            #[inline(never)]
            fn evaluate_sums(pass: &mut Evaluation<'_, Self>, first: usize, end: usize) {
                pass.sums_here(first, end);
            }

            #[inline(never)]
            fn narrow_sums(pass: &mut Projection<'_, Self>, is_guarded: bool) {
                Self::enter(
                    #[inline(always)]
                    move || pass.narrow_sums_here(is_guarded),
                );
            }

            #[inline(never)]
            fn project_sums(pass: &mut Projection<'_, Self>) {
                Self::enter(
                    #[inline(always)]
                    move || pass.project_sums_here(),
                );
            }

            #[inline(never)]
            fn project_rows(pass: &mut Projection<'_, Self>) {
                Self::enter(
                    #[inline(always)]
                    move || pass.project_rows_here(),
                );
            }
        }
    };
}
for_each_back_end!(implement);

fn evaluate_named<L: KernelLanes>(
    pass: &mut Evaluation<'_, L>,
    operation: Operation,
    first: usize,
    end: usize,
) {
    macro_rules! run {
        ($($name:ident)*) => {
            match operation {
                Operation::Sum => pass.sums(first, end),
                Operation::Entropy => broken(),
                $(Operation::$name => pass.run::<super::$name>(first, end),)*
            }
        };
    }
    with_operators!(run);
}

fn project_named<L: KernelLanes>(pass: &mut Projection<'_, L>, operation: Operation, stage: SumStage) {
    macro_rules! run {
        ($($name:ident)*) => {
            match (operation, stage) {
                (Operation::Sum, _) => pass.sums(stage),
                (Operation::Entropy, _) => broken(),
                $(
                    (Operation::$name, SumStage::Forward) => pass.forward::<super::$name>(),
                    (Operation::$name, SumStage::Guarded) => pass.guarded::<super::$name>(),
                    (Operation::$name, SumStage::Backward) => pass.backward::<super::$name>(),
                )*
            }
        };
    }
    with_operators!(run);
}

/// What a run of steps does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SumStage {
    /// As [`Projection::forward`].
    Forward,
    /// As [`Projection::guarded`].
    Guarded,
    /// As [`Projection::backward`].
    Backward,
}

impl<L: KernelLanes> Evaluation<'_, L> {
    /// Evaluates a run of sums.
    #[inline]
    pub fn sums(&mut self, first: usize, end: usize) {
        L::evaluate_sums(self, first, end);
    }
}

impl<L: KernelLanes> Projection<'_, L> {
    /// Runs steps that are sums.
    #[inline(always)]
    pub fn sums(&mut self, stage: SumStage) {
        if stage == SumStage::Backward {
            L::project_sums(self)
        } else {
            L::narrow_sums(self, stage == SumStage::Guarded)
        }
    }

    /// Narrows the terms of rows to where the rows can hold.
    #[inline(always)]
    pub fn rows(&mut self) {
        L::project_rows(self);
    }
}
