//! HC4 until a box is so small that a Newton step is likely to prove it.

use super::worklist::Worklist;
pub use super::worklist::vectors;
use super::{Contractor, Resources, hc4};
use crate::arithmetic::Lanes;
use crate::context::{Batch, Context, Interrupted, Place};

/// Another sweep is worth it after one that gained this many bits of volume, and so many for each variable.
const LEAST_GAIN: (f64, f64) = (1.2, 0.1);
/// The relative width at which a proof is first tried.  Failures halve it, at most so often.
const NEAR: f64 = 0.125;
/// With up to so many variables a sweep costs less than a Newton step, and so that width is smaller.
const SMALL: (usize, f64) = (4, 1.0 / 128.0);
const MOST_HALVINGS: u32 = 64;
/// With fewer segments, sweeps carry news along a chain fast enough.
const FEWEST_FOLLOWED: usize = 48;

/// Propagates until little is gained, or until a box is so small that a Newton step is likely to prove it.
/// How small that is, it learns from the proofs that fail and succeed.
pub struct Hc4UntilNear<'a, L> {
    worklist: Worklist<'a, L>,
    /// The lanes that it called promising in this step.
    near: u32,
    /// How often the width at which a proof is first tried has been halved.
    halvings: Place,
}

impl<'a, L: Lanes> Hc4UntilNear<'a, L> {
    pub fn new(resources: &mut Resources<'a>) -> Option<Self> {
        Some(Self { worklist: Worklist::new(resources)?, near: 0, halvings: resources.place()? })
    }
}

impl<L: Lanes> Contractor<L> for Hc4UntilNear<'_, L> {
    fn contract(
        &mut self,
        batch: &mut Batch<'_, L>,
        context: &mut Context<'_, L>,
    ) -> Result<(), Interrupted> {
        let (network, halvings) = (context.problem.network, *context.counters.hints.at(self.halvings));
        let scale = f64::from_bits(u64::from(1023 - halvings.min(MOST_HALVINGS)) << 52);
        let first_near = if network.variables <= SMALL.0 { SMALL.1 } else { NEAR };
        let near = if network.is_square() && context.seeks_proofs { first_near * scale } else { 0.0 };
        let least_gain = LEAST_GAIN.0 + LEAST_GAIN.1 * network.variables as f64;
        self.near = hc4::sweep_on(batch, context, least_gain, near)?;
        if batch.alive & !self.near != 0 && network.segments.count() >= FEWEST_FOLLOWED {
            self.near = self.worklist.follow_up(batch, context, near)?;
        }
        batch.promising = self.near & batch.alive;
        if batch.stalled() != 0 {
            hc4::refresh(batch, context);
        }
        Ok(())
    }

    fn learn(&mut self, batch: &mut Batch<'_, L>, context: &mut Context<'_, L>, tried: u32, proved: u32) {
        let failed = tried & self.near & batch.alive & !proved;
        let halvings = context.counters.hints.at(self.halvings);
        if failed != 0 && *halvings < MOST_HALVINGS {
            *halvings += 2;
            // The other contractors have not had their turn on these boxes.
            batch.shrinking |= failed;
        } else if proved != 0 {
            *halvings = halvings.saturating_sub(1);
        }
    }
}
