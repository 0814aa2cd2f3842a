//! The storage of a search that has a heap: sparse factors, and the proofs of existence.

use alloc::vec::Vec;

use super::existence;
use super::heuristics::local;
use super::newton::{Attempt, Newton, Outcome, SparseNewton};
use super::storage::{Fixed, Storage, fixed_words};
use crate::arithmetic::{Arena, Interval, Lanes};
use crate::context::{Batch, Context, Interrupted, Problem, Status};
use crate::system::network::Network;

/// Dense matrices in scratch memory, or for a sparse system factors on the heap.
pub struct Heap<'a, L> {
    fixed: Option<Fixed<'a, L>>,
    sparse: SparseNewton,
    /// The memory of a sparse system's dense matrices, once they were needed after all.
    last_resort: Vec<u64>,
}

impl<'a, L: Lanes> Heap<'a, L> {
    pub fn new(arena: &mut Arena<'a>, network: &Network<'_>) -> Option<Self> {
        let fixed = if network.is_sparse() { None } else { Some(Fixed::new(arena, network)?) };
        Some(Self { fixed, sparse: SparseNewton::default(), last_resort: Vec::new() })
    }
}

impl<L: Lanes> Storage<L> for Heap<'_, L> {
    fn attempt(
        &mut self,
        newton: &mut Newton<'_, L>,
        batch: &mut Batch<'_, L>,
        context: &mut Context<'_, L>,
        attempt: Attempt,
    ) -> Result<Outcome, Interrupted> {
        if let Some(fixed) = &mut self.fixed {
            return fixed.attempt(newton, batch, context, attempt);
        }
        let (first, network) =
            (newton.attempt(&mut self.sparse, batch, context, attempt)?, context.problem.network);
        // Elimination overestimates on some matrices, which a preconditioner then has to mend.
        let lanes = attempt.lanes & batch.alive & attempt.last_chance;
        if lanes & !first.proved == 0 || !network.fits_dense() {
            return Ok(first);
        }
        self.last_resort.resize(fixed_words(network, L::WIDTH), 0);
        let Some(mut fixed) = Fixed::new(&mut Arena::new(&mut self.last_resort), network) else {
            return Ok(first);
        };
        fixed.attempt(newton, batch, context, Attempt { lanes: lanes | first.proved, ..attempt })
    }

    fn converge(
        &self,
        newton: &mut Newton<'_, L>,
        batch: &mut Batch<'_, L>,
        context: &mut Context<'_, L>,
    ) -> Result<u32, Interrupted> {
        local::converge(&mut batch.slots, &newton.region, &mut newton.jacobian, context)
    }

    fn root_status(
        &self,
        problem: Problem<'_, L>,
        root: &mut [Interval],
        region: &[Interval],
    ) -> Option<Status> {
        existence::root_status(problem.relations, problem.settings, root, region)
    }

    fn cell_status(&self, problem: Problem<'_, L>, cell: &mut [Interval]) -> Status {
        existence::cell_status(problem.relations, problem.settings, cell)
    }
}
