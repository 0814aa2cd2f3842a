//! Case splits: where a product is zero, one box is searched for each of its factors.
//!
//! A box's header holds its decisions, each "this factor is zero" or "a later factor of this product is". The box
//! answers only for the solutions of its case. Each solution belongs to one of the two sides of every decision, so
//! none is lost; one that belongs to both is found twice, and merged like a root on a split plane. Proofs never
//! look at the decisions, and forgetting them only makes a box answer for more.

use super::stack::{Header, Stack};
use crate::arithmetic::{Interval, Lanes};
use crate::context::{Batch, HAS_HEAP, Place, Problem, SearchHints, Splitting};
use crate::system::network::Network;

/// A header has room for this many decisions: a bit for each, the first lowest, and a 1 above them.
const MOST_DECISIONS: u32 = 31;

/// Whether a search takes cases. Round robin keeps its turn in the same part of a header.
#[inline(always)]
pub fn are_taken<L: Copy>(problem: Problem<'_, L>) -> bool {
    HAS_HEAP
        && problem.network.cases_hash != 0
        && !problem.settings.halves
        && problem.settings.splitting != Some(Splitting::RoundRobin)
}

/// Forgets the decisions of boxes that come from a search with other alternatives, or with none.
pub fn adopt<L: Copy>(problem: Problem<'_, L>, stack: &mut Stack<'_>, hints: &mut SearchHints) {
    let hash = if are_taken(problem) { problem.network.cases_hash } else { 0 };
    if core::mem::replace(hints.at(Place::CASES_HASH), hash) != hash {
        (0..stack.length())
            .for_each(|entry| stack.set_header(entry, Header { turn: 0, ..stack.entry(entry).header() }));
    }
}

/// Calls `zero` with each slot that a header's decisions make zero. Tells whether a decision is still to be made.
fn follow(network: &Network<'_>, header: Header, mut zero: impl FnMut(usize)) -> bool {
    let (mut bits, mut is_open) = (header.turn, false);
    for product in 0..network.alternatives.count() {
        let mut factors = network.alternatives.list(product);
        while let [first, later @ ..] = factors
            && !later.is_empty()
            && bits > 1
        {
            (factors, bits) = (if bits & 1 == 0 { core::slice::from_ref(first) } else { later }, bits >> 1);
        }
        match factors {
            [only] => zero(*only as usize),
            _ => is_open = true,
        }
    }
    is_open
}

/// Narrows the slots of one lane to its case.
pub fn impose<L: Lanes>(network: &Network<'_>, header: Header, batch: &mut Batch<'_, L>, lane: usize) {
    follow(network, header, |slot| match batch.slots.lane(slot, lane).contains(0.0) {
        true => batch.slots.set_lane(slot, lane, Interval::ZERO),
        false => batch.alive &= !(1 << lane),
    });
}

/// The headers of the two sides of the next decision, if there is one.
pub fn split(network: &Network<'_>, header: Header) -> Option<[Header; 2]> {
    let (made, depth) = (header.turn.max(1).ilog2(), header.depth.saturating_add(1));
    let side =
        |bit: u32| Header { turn: header.turn & ((1 << made) - 1) | (2 | bit) << made, depth, ..header };
    (made < MOST_DECISIONS && follow(network, header, |_| {})).then(|| [side(0), side(1)])
}
