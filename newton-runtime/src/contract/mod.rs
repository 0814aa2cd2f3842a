//! Contractors: operators that shrink boxes without losing a solution.
//!
//! A contractor is one file with a type that has `new(&mut Resources)` and implements [`Contractor`], and a
//! function `vectors` that says how much memory it takes. One line of a recipe then puts it to use.
#![cfg_attr(not(feature = "alloc"), allow(dead_code))]

#[cfg(feature = "alloc")]
pub mod adaptive;
#[cfg(feature = "alloc")]
pub mod affine;
#[cfg(feature = "alloc")]
pub mod cid;
#[cfg(feature = "alloc")]
pub mod eliminate;
pub mod hc4;
#[cfg(feature = "alloc")]
pub mod hc4_until_near;
#[cfg(feature = "alloc")]
mod heuristics;
#[cfg(feature = "alloc")]
pub mod linear_part;
#[cfg(feature = "alloc")]
pub mod rolle;
#[cfg(feature = "alloc")]
mod worklist;

use crate::arithmetic::{Arena, Lanes};
use crate::context::{Batch, Context, Interrupted, Place};
use crate::system::network::Network;

/// What a contractor is made from.
pub(crate) struct Resources<'a> {
    pub arena: Arena<'a>,
    pub network: &'a Network<'a>,
    places: core::ops::Range<usize>,
}

impl<'a> Resources<'a> {
    pub fn new(scratch: &'a mut [u64], network: &'a Network<'a>) -> Self {
        Self { arena: Arena::new(scratch), network, places: Place::FREE }
    }

    /// A place for one number that a contractor learns. It starts as zero.
    pub fn place(&mut self) -> Option<Place> {
        self.places.next().map(Place)
    }
}

/// Shrinks a batch of boxes without losing a solution.
pub(crate) trait Contractor<L: Lanes> {
    /// After an interruption the batch is thrown away, so it may be left in any state.
    fn contract(&mut self, batch: &mut Batch<'_, L>, context: &mut Context<'_, L>)
    -> Result<(), Interrupted>;

    /// Hears that a proof was `tried` on some lanes of the batch, and which of them were `proved`.
    fn learn(&mut self, _batch: &mut Batch<'_, L>, _context: &mut Context<'_, L>, _tried: u32, _proved: u32) {
    }
}

/// The start of a recipe.
impl<L: Lanes> Contractor<L> for () {
    fn contract(&mut self, _: &mut Batch<'_, L>, _: &mut Context<'_, L>) -> Result<(), Interrupted> {
        Ok(())
    }
}

/// One contractor and then, on what is left, another.
impl<L: Lanes, A: Contractor<L>, B: Contractor<L>> Contractor<L> for (A, B) {
    fn contract(
        &mut self,
        batch: &mut Batch<'_, L>,
        context: &mut Context<'_, L>,
    ) -> Result<(), Interrupted> {
        self.0.contract(batch, context)?;
        if batch.alive == 0 { Ok(()) } else { self.1.contract(batch, context) }
    }

    fn learn(&mut self, batch: &mut Batch<'_, L>, context: &mut Context<'_, L>, tried: u32, proved: u32) {
        self.0.learn(batch, context, tried, proved);
        self.1.learn(batch, context, tried, proved);
    }
}
