//! What a search holds during a step.

use super::heuristics::bisect::Bisector;
use super::stack::Header;
use crate::arithmetic::{Interval, Intervals, Lanes, MOST_LANES, SliceMut};
use crate::context::{Batch, Problem, batch_vectors};
use crate::contract::Resources;
use crate::prove::newton::{self, Newton};
use crate::prove::storage::Storage;
use crate::system::network::{Evaluation, Network};

/// A constant may blur the solutions if its enclosure is wider than this share of it, as after a cancellation.
const WIDE: f64 = 1e-12;
/// One that is wider than this share of its least member is sure to.
const VERY_WIDE: f64 = 1e-9;

/// The parts of a search, in scratch memory.
pub(crate) struct Search<'a, L> {
    pub(super) batch: Batch<'a, L>,
    pub(super) newton: Newton<'a, L>,
    pub(super) storage: &'a mut dyn Storage<L>,

    pub(super) bisector: Bisector<'a, L>,
    pub(super) headers: [Header; MOST_LANES],
    /// Room for two boxes.
    pub(super) cell: SliceMut<'a, Interval>,
    pub(super) point: SliceMut<'a, Interval>,
    /// Whether some parameter is a proper interval, or a wide constant was seen to act as one.
    pub(super) has_wide_parameters: bool,
}

/// The fate of the lanes that a step leaves alive.
#[derive(Clone, Copy, Default)]
pub(super) struct Fates {
    pub(super) proved: u32,
    /// Those of the proved lanes whose further slots hold at the root.
    pub(super) sharpened: u32,
    /// As narrow as the tolerance asks.
    pub(super) small: u32,
    pub(super) blurred: u32,
}

impl<'a, L: Lanes> Search<'a, L> {
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn new(
        resources: &mut Resources<'a>,
        problem: Problem<'_, L>,
        storage: &'a mut dyn Storage<L>,
    ) -> Option<Self> {
        let (network, relations) = (problem.network, problem.relations);
        let arena = &mut resources.arena;
        let mut search = Self {
            batch: Batch::new(arena, network)?,
            newton: Newton::new(arena, network)?,
            storage,
            bisector: Bisector::new(arena, network)?,
            headers: [Header::default(); MOST_LANES],
            cell: SliceMut(arena.take(network.variables)?),
            point: SliceMut(arena.take(network.variables)?),
            has_wide_parameters: false,
        };
        // The Jacobian's slots keep what is the same for every box.
        let fixed = &mut search.newton.jacobian.slots;
        L::enter(
            #[inline(always)]
            || {
                let parameters = (0..network.parameters).map(|index| relations.parameter(index));
                for (index, value) in parameters.chain(network.constants.iter().copied()).enumerate() {
                    search.has_wide_parameters |= index < network.parameters && value.inf() < value.sup();
                    fixed.set(network.variables + index, Intervals::splat(value));
                }
            },
        );
        if network.fixed_steps > 0 {
            let (slots, partials) = (fixed.reborrow(), SliceMut(&mut []));
            problem.kernels.evaluate(&mut Evaluation {
                network,
                slots,
                wanted: 0..network.fixed_steps,
                partials,
            });
        }
        search.has_wide_parameters |= search
            .any_constant(network, &|x| x.mignitude() > 0.0 && x.sup() - x.inf() > VERY_WIDE * x.mignitude());
        Some(search)
    }

    /// Whether some bounded number that is the same for every box passes a test.
    fn any_constant(&self, network: &Network<'_>, test: &dyn Fn(Interval) -> bool) -> bool {
        let mut fixed =
            (network.variables..network.first_varying()).map(|slot| self.newton.jacobian.slots.lane(slot, 0));
        fixed.any(|x| x.is_bounded() && test(x))
    }

    /// Whether some constant has an enclosure that is wider than rounding makes it.
    pub(super) fn has_wide_constants(&self, network: &Network<'_>) -> bool {
        self.any_constant(network, &|x| x.sup() - x.inf() > WIDE * x.magnitude())
    }

    /// Resets all slots but the variables.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(super) fn forget(&mut self, network: &Network<'_>) {
        for slot in network.variables..network.first_varying() {
            self.batch.slots.set(slot, self.newton.jacobian.slots.get(slot));
        }
        self.batch.slots.0[network.first_varying()..].fill([L::splat(f64::INFINITY); 2]);
    }
}

/// How many vectors of memory [`Search`] takes.
pub const fn vectors(network: &Network<'_>) -> usize {
    batch_vectors(network)
        + network.program.slots()
        + newton::vectors(network)
        + 4 * network.program.variables
}
