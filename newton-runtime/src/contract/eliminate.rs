//! Early Newton steps on a sparse system.

use super::{Contractor, Resources};
use crate::arithmetic::Lanes;
use crate::context::{Account, Batch, Context, Interrupted, Place};
use crate::system::network::Network;

/// The most steps for which elimination rests.
const LONGEST_REST: u32 = 32;

/// On a sparse system, asks for Newton steps on boxes of any size. Elimination costs little there, and
/// on the matrices of a discretised differential equation it overestimates nothing. After a failure it
/// rests, each time for twice as many steps.
pub struct Eliminate {
    /// The lanes that it called promising in this step.
    asked: u32,
    /// Its account, in steps, and how many it rested last time.
    account: Place,
    last_rest: Place,
}

/// It takes no memory.
pub const fn vectors(_: &Network<'_>) -> usize {
    0
}

impl Eliminate {
    pub fn new(resources: &mut Resources<'_>) -> Option<Self> {
        Some(Self { asked: 0, account: resources.place()?, last_rest: resources.place()? })
    }
}

impl<L: Lanes> Contractor<L> for Eliminate {
    fn contract(
        &mut self,
        batch: &mut Batch<'_, L>,
        context: &mut Context<'_, L>,
    ) -> Result<(), Interrupted> {
        self.asked = 0;
        if !context.problem.network.is_sparse() || batch.stalled() == 0 {
            return Ok(());
        }
        let hints = &mut context.counters.hints;
        if !hints.account(self.account).is_due(0.0) {
            hints.book(self.account, 1.0, Account::UNLIMITED);
        } else {
            let rest = hints.at(self.last_rest).saturating_mul(2).clamp(1, LONGEST_REST);
            hints.book(self.account, -f64::from(rest), [-f64::from(rest); 2]);
            *hints.at(self.last_rest) = rest;
            self.asked = batch.stalled();
            batch.promising |= self.asked;
        }
        Ok(())
    }

    fn learn(&mut self, batch: &mut Batch<'_, L>, context: &mut Context<'_, L>, tried: u32, proved: u32) {
        if tried & self.asked & (proved | batch.shrinking | !batch.alive) != 0 {
            let hints = &mut context.counters.hints;
            (*hints.at(self.account), *hints.at(self.last_rest)) = (0, 0);
        }
        // The other contractors have not had their turn on these boxes.
        batch.shrinking |= self.asked;
    }
}
