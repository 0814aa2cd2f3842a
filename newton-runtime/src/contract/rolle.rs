//! Drops boxes near a family of roots that an inequality shuts out, by Rolle's theorem.
//!
//! Let a row `f` be zero wherever `a = b`, and let `a` and `b` differ at every solution. At a solution `f` is zero
//! too. So if `f` is continuous between the solution and the point at which `b` is moved to `a`, then its slope in
//! `b` is zero somewhere on the way; and likewise in `a`. Both ways lie in the box in which `a` and `b` are each
//! widened to their hull. If a slope on that box excludes zero, there is no solution.

use super::{Contractor, Resources};
use crate::arithmetic::{Interval, Lanes, Mask, Slice, SliceMut};
use crate::context::{Batch, Context, Interrupted, lanes_in};
use crate::system::Sense;
use crate::system::network::{Jacobian, Network};

/// A box is tested if the hull of the two variables is at most this many times as wide as both together. Farther
/// from the family, the other contractors do better.
const NEAR: f64 = 8.0;

/// The contractor. It holds nothing for a network without such rows.
pub struct Rolle<'a, L>(Option<(Jacobian<'a, L>, SliceMut<'a, Interval>)>);

/// How many vectors of memory [`Rolle`] takes.
pub const fn vectors(network: &Network<'_>) -> usize {
    if network.diagonals.is_empty() { 0 } else { network.jacobian_vectors() + 2 * network.program.variables }
}

impl<'a, L: Lanes> Rolle<'a, L> {
    pub fn new(resources: &mut Resources<'a>) -> Option<Self> {
        let (arena, network) = (&mut resources.arena, resources.network);
        if network.diagonals.is_empty() {
            return Some(Self(None));
        }
        Some(Self(Some((Jacobian::new(arena, network)?, SliceMut(arena.take(network.variables)?)))))
    }
}

impl<L: Lanes> Contractor<L> for Rolle<'_, L> {
    fn contract(
        &mut self,
        batch: &mut Batch<'_, L>,
        context: &mut Context<'_, L>,
    ) -> Result<(), Interrupted> {
        let Some((jacobian, cell)) = &mut self.0 else { return Ok(()) };
        let (network, relations) = (context.problem.network, context.problem.relations);
        L::enter(
            #[inline(always)]
            || {
                for rows in network.diagonals.chunk_by(|first, second| first[1..] == second[1..]) {
                    let [_, a, b] = Slice(rows)[0].map(|number| number as usize);
                    let (x, y) = (batch.slots.get(a), batch.slots.get(b));
                    let near = batch.alive
                        & x.hull(y).width().less_equal((x.width() + y.width()) * L::splat(NEAR)).bits();
                    if near == 0 {
                        continue;
                    }
                    context
                        .meter
                        .spend(3 * network.evaluation_work + 3 * network.reach.items.len() as u64)?;
                    for slot in 0..network.first_varying() {
                        jacobian.slots.set(
                            slot,
                            if slot == a || slot == b { x.hull(y) } else { batch.slots.get(slot) },
                        );
                    }
                    jacobian.differentiate(network, context.problem.kernels, network.rows);
                    let mut monotone = 0;
                    for variable in [a, b] {
                        let entries = network
                            .columns
                            .list(variable)
                            .iter()
                            .zip(&jacobian.entries[network.columns.span(variable)]);
                        for (_, slope) in entries.filter(|entry| rows.iter().any(|row| row[0] == *entry.0)) {
                            monotone |=
                                (slope.neg_inf.less(L::splat(0.0)) | slope.sup.less(L::splat(0.0))).bits();
                        }
                    }
                    for lane in lanes_in(near & monotone) {
                        jacobian.slots.copy_lane(lane, cell);
                        let (signature, mut senses) =
                            (relations.signature(), relations.signature().senses.iter().enumerate());
                        if signature.total
                            || senses.all(|(relation, &sense)| {
                                sense != Sense::Equal || relations.value(relation, cell).continuous
                            })
                        {
                            batch.alive &= !(1 << lane);
                        }
                    }
                }
                Ok(())
            },
        )
    }
}
