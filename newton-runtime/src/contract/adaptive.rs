//! Calls a costly contractor while it pays, and else now and then, to see whether it does again.

use super::heuristics::payoff::{Payoff, Schedule};
use super::{Contractor, Resources};
use crate::arithmetic::{Lanes, Mask};
use crate::context::{Batch, Context, Interrupted};
use crate::system::network::Network;

/// A contractor that is not always worth its cost.
pub trait Costly<L: Lanes>: Contractor<L> {
    const PAYOFF: Payoff;
    /// About what one call on so many boxes costs.
    fn work(network: &Network<'_>, boxes: u32) -> u64;
    /// The balance that it starts with, in calls.
    fn initial_balance(network: &Network<'_>) -> f64;

    /// Whether it can run on a network at all.
    fn applies(_network: &Network<'_>) -> bool {
        true
    }
}

/// A contractor, if it applies, and its account.
pub struct Adaptive<P> {
    contractor: Option<P>,
    schedule: Schedule,
}

impl<P> Adaptive<P> {
    pub fn new<'a, L: Lanes>(
        resources: &mut Resources<'a>,
        new: fn(&mut Resources<'a>) -> Option<P>,
    ) -> Option<Self>
    where
        P: Costly<L>,
    {
        let contractor = if P::applies(resources.network) { Some(new(resources)?) } else { None };
        Some(Self {
            contractor,
            schedule: Schedule { place: resources.place()?, opening: P::initial_balance(resources.network) },
        })
    }
}

/// Calls a contractor on the stalled boxes. Returns how many boxes that saved.
fn call<L: Lanes, P: Costly<L>>(
    operator: &mut P,
    batch: &mut Batch<'_, L>,
    context: &mut Context<'_, L>,
) -> Result<f64, Interrupted> {
    L::enter(
        #[inline(always)]
        || {
            let (variables, floor) =
                (context.problem.network.variables, context.problem.settings.fine_width());
            let (stalled, before) = (L::Mask::from_bits(batch.stalled()), batch.size(variables, floor));
            operator.contract(batch, context)?;
            let gains = before - batch.size(variables, floor);
            batch.shrinking |= P::PAYOFF.still_shrinking(variables, gains).bits();
            let saved =
                P::PAYOFF.boxes_saved(variables, gains, L::Mask::from_bits(batch.alive & !batch.promising));
            Ok(L::select(stalled, saved, L::splat(0.0)).total())
        },
    )
}

impl<L: Lanes, P: Costly<L>> Contractor<L> for Adaptive<P> {
    fn contract(
        &mut self,
        batch: &mut Batch<'_, L>,
        context: &mut Context<'_, L>,
    ) -> Result<(), Interrupted> {
        let (stalled, network) = (batch.stalled(), context.problem.network);
        let Some(operator) = self.contractor.as_mut().filter(|_| stalled != 0) else { return Ok(()) };
        let (begun, cost) = (context.meter.spent(), P::work(network, stalled.count_ones()) as f64);
        let usual = (begun - context.step_began) as f64;
        if self.schedule.is_due(&mut context.counters.hints, usual / cost) {
            let saved = call(operator, batch, context)? * usual / L::WIDTH as f64;
            let spent = (context.meter.spent() - begun) as f64;
            self.schedule.note(&mut context.counters.hints, (saved - spent) / cost);
        }
        Ok(())
    }
}
