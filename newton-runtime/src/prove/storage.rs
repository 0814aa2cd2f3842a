//! Where a search keeps its matrices, which decides the proofs that it has. This is the one place where a
//! search with a heap differs from one without.

use super::krawczyk::Dense;
use super::newton::{Attempt, Newton, Outcome};
use crate::arithmetic::{Arena, Interval, Lanes};
use crate::context::{Batch, Context, Interrupted, Problem, Status};
use crate::system::network::Network;

/// The proofs that some kind of memory allows.
pub trait Storage<L: Lanes> {
    /// Narrows the boxes of an attempt by Newton steps, and proves a root for those that it can.
    fn attempt(
        &mut self,
        newton: &mut Newton<'_, L>,
        batch: &mut Batch<'_, L>,
        context: &mut Context<'_, L>,
        attempt: Attempt,
    ) -> Result<Outcome, Interrupted>;

    /// Runs the local solver, if there is one, from the points in `batch` within the domain in `newton.region`.
    /// Returns the lanes that have converged.
    fn converge(
        &self,
        _: &mut Newton<'_, L>,
        _: &mut Batch<'_, L>,
        _: &mut Context<'_, L>,
    ) -> Result<u32, Interrupted> {
        Ok(0)
    }

    /// Tries again to decide a `Borderline` root, which is the only one in `region`. It may narrow `root`.
    fn root_status(&self, _: Problem<'_, L>, _root: &mut [Interval], _region: &[Interval]) -> Option<Status> {
        Some(Status::Borderline)
    }

    /// The status of a box of a covering: `Exists` or `Unknown`. The box may grow by a rounding error.
    fn cell_status(&self, _: Problem<'_, L>, _cell: &mut [Interval]) -> Status {
        Status::Unknown
    }
}

/// Scratch memory alone: dense matrices, if the system is square and not too large.
pub struct Fixed<'a, L>(Option<Dense<'a, L>>);

impl<'a, L: Lanes> Fixed<'a, L> {
    pub fn new(arena: &mut Arena<'a>, network: &Network<'_>) -> Option<Self> {
        let (order, entries) = (network.variables, network.entries());
        Some(Self(if network.fits_dense() { Some(Dense::new(arena, order, entries)?) } else { None }))
    }
}

impl<L: Lanes> Storage<L> for Fixed<'_, L> {
    fn attempt(
        &mut self,
        newton: &mut Newton<'_, L>,
        batch: &mut Batch<'_, L>,
        context: &mut Context<'_, L>,
        attempt: Attempt,
    ) -> Result<Outcome, Interrupted> {
        self.0.as_mut().map_or(Ok(Outcome::default()), |dense| newton.attempt(dense, batch, context, attempt))
    }
}

/// The words of memory that [`Fixed`] takes on `lanes` lanes.
pub const fn fixed_words(network: &Network<'_>, lanes: usize) -> usize {
    if network.fits_dense() {
        super::krawczyk::words(network.program.variables, network.entries(), lanes)
    } else {
        0
    }
}
