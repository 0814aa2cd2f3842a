//! The code that the compiler generates for a network, as the search sees it.

use core::marker::PhantomData;

use super::{Evaluation, KernelLanes, Network, Projection};
use crate::arithmetic::Lanes;

/// A system's network and its generated code.
pub trait Compiled: Sync {
    /// The tables.
    fn network(&self) -> &Network<'_>;

    /// The relations as written with their exact constants, as the graph writes them. Firmware never asks, and so does
    /// not link it.
    fn exact_text(&self) -> &str;

    /// Evaluates the primary steps, those that depend on no variable first.
    fn evaluate<L: KernelLanes>(&self, pass: &mut Evaluation<'_, L>);

    /// Runs the kernel of each segment that `pass` offers.
    fn project<L: KernelLanes>(&self, pass: &mut Projection<'_, L>);
}

/// A generated system, whose network is known at compile time.
pub trait Tabled: Compiled {
    /// The tables.
    const NETWORK: &'static Network<'static>;
}

/// [`Compiled`] for one back end: all that the engine knows of a system's code.
pub trait Kernels<L: Lanes>: Sync {
    /// As [`Compiled::evaluate`].
    fn evaluate(&self, pass: &mut Evaluation<'_, L>);
    /// As [`Compiled::project`].
    fn project(&self, pass: &mut Projection<'_, L>);
}

/// The kernels of a system on the lanes `L`.
pub struct KernelsOf<'a, S, L>(pub &'a S, pub PhantomData<L>);

impl<S: Compiled, L: KernelLanes> Kernels<L> for KernelsOf<'_, S, L> {
    fn evaluate(&self, pass: &mut Evaluation<'_, L>) {
        self.0.evaluate(pass);
    }

    fn project(&self, pass: &mut Projection<'_, L>) {
        self.0.project(pass);
    }
}
