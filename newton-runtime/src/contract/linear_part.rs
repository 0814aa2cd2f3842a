//! A contractor that solves the linear part of the rows for each variable, with every nonlinear step as its range.
//!
//! On a wide box, the plane that encloses a curve such as `exp` hides that the curve is bounded on one side. Its range
//! does not. Inverting the linear part carries that bound along a whole chain of equations at once.
//! This is the affine relaxation with all slopes zero, and loses no solution for the same reason.

use super::affine::{self, AffineRelaxation};
use super::{Contractor, Resources};
use crate::arithmetic::Lanes;
use crate::context::{Batch, Context, Interrupted};
use crate::contract::adaptive::Costly;
use crate::contract::heuristics::payoff::Payoff;
use crate::system::network::Network;

/// In a smaller system, propagation and a few splits carry a bound as far.
const FEWEST_VARIABLES: usize = 17;

/// The contractor.
pub struct LinearPart<'a, L>(AffineRelaxation<'a, L>);

impl<'a, L: Lanes> LinearPart<'a, L> {
    pub fn new(resources: &mut Resources<'a>) -> Option<Self> {
        AffineRelaxation::without_slopes(resources).map(Self)
    }
}

/// How many vectors of memory [`LinearPart`] takes.
pub const fn vectors(network: &Network<'_>) -> usize {
    if network.program.variables >= FEWEST_VARIABLES { affine::vectors(network) } else { 0 }
}

impl<L: Lanes> Contractor<L> for LinearPart<'_, L> {
    fn contract(
        &mut self,
        batch: &mut Batch<'_, L>,
        context: &mut Context<'_, L>,
    ) -> Result<(), Interrupted> {
        // Its errors are no guide to splitting, nor its gains to proofs.
        let (promising, relaxed) = (batch.promising, batch.relaxed);
        self.0.contract(batch, context)?;
        (batch.promising, batch.relaxed) = (promising, relaxed);
        Ok(())
    }
}

impl<L: Lanes> Costly<L> for LinearPart<'_, L> {
    const PAYOFF: Payoff = Payoff { splits_per_variable: 0.1, boxes_per_split: 4.0, gain_per_variable: 0.15 };

    fn work(network: &Network<'_>, boxes: u32) -> u64 {
        AffineRelaxation::<L>::work(network, boxes)
    }

    /// A search that ends in a few steps does without it.
    fn initial_balance(_: &Network<'_>) -> f64 {
        -0.3
    }

    fn applies(network: &Network<'_>) -> bool {
        vectors(network) > 0
    }
}
