//! The boxes that an operator works on, one in each lane.

use crate::arithmetic::{Arena, Intervals, Lanes, MOST_LANES, Mask, SliceMut};
use crate::system::network::{Network, Slots};

/// The two ends of the terms before one term, and of that term.
type PartialSum<L> = [[L; 2]; 2];

/// One box in each lane. Sets of lanes are bit masks.
pub(crate) struct Batch<'a, L> {
    /// The variables, and bounds that the network's other slots keep at every solution in the box.
    pub slots: Slots<'a, L>,
    /// The lanes whose box may hold a solution. The others hold garbage.
    pub alive: u32,
    /// The lanes on which a proof is worth trying.
    pub promising: u32,
    /// The lanes that still shrank so much that pruning again is better than splitting.
    pub shrinking: u32,
    /// For each primary slot, how much its nonlinearity held pruning back. It guides splitting.
    pub nonlinearity: SliceMut<'a, L>,
    /// The lanes for which a contractor has filled `nonlinearity`.
    pub relaxed: u32,
    /// Room for projecting the longest sum.
    pub partial_sums: &'a mut [PartialSum<L>],
}

impl<'a, L: Lanes> Batch<'a, L> {
    pub fn new(arena: &mut Arena<'a>, network: &Network<'_>) -> Option<Self> {
        let slots = Slots::new(arena, network.slots())?;
        let nonlinearity = SliceMut(arena.take(network.first_step() + network.primary_steps)?);
        let partial_sums = arena.take(network.longest_sum)?;
        Some(Self { slots, partial_sums, alive: 0, promising: 0, shrinking: 0, nonlinearity, relaxed: 0 })
    }

    /// The lanes that are neither about to be proved nor to be pruned again, and so would be split.
    #[inline(always)]
    pub fn stalled(&self) -> u32 {
        self.alive & !self.promising & !self.shrinking
    }

    /// Narrows a slot, and drops the lanes where nothing is left.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn narrow(&mut self, slot: usize, value: Intervals<L>) -> Intervals<L> {
        let narrowed = self.slots.get(slot).intersect(value);
        self.slots.set(slot, narrowed);
        self.alive &= !narrowed.is_empty().bits();
        narrowed
    }

    /// Drops the empty lanes, and returns [`Self::size`] and the lanes whose box is `near`: no wider in any
    /// variable than that share of its magnitude, or of 1.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn survey(&mut self, variables: usize, floor: f64, near: f64) -> (L, u32) {
        let [mut size, mut narrowest, mut excess] = [L::splat(0.0); 3];
        for &[neg_inf, sup] in self.slots.0.iter().take(variables) {
            let width = neg_inf + sup;
            narrowest = width.min(narrowest);
            let width = width.max(L::splat(floor)).min(L::splat(f64::MAX));
            size = size + width.rough_log2();
            excess = neg_inf.min(sup).min(L::splat(-1.0)).mul_add(L::splat(near), width).max(excess);
        }
        self.alive &= !narrowest.less(L::splat(0.0)).bits();
        (size, excess.less_equal(L::splat(0.0)).bits())
    }

    /// The binary logarithm of each box's volume, roughly. Widths below `floor` count as that.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn size(&self, variables: usize, floor: f64) -> L {
        let mut size = L::splat(0.0);
        for variable in 0..variables {
            size = size + log_width(self.slots.get(variable), floor);
        }
        size
    }
}

/// How many vectors of memory a [`Batch`] takes.
pub(crate) const fn batch_vectors(network: &Network<'_>) -> usize {
    3 * network.program.slots() + 4 * network.longest_sum
}

/// The binary logarithm of a width, roughly; finite even for an unbounded or empty interval.
#[inline(always)]
pub(crate) fn log_width<L: Lanes>(x: Intervals<L>, floor: f64) -> L {
    (x.sup + x.neg_inf).max(L::splat(floor)).min(L::splat(f64::MAX)).rough_log2()
}

/// The lanes in a set, ascending.
#[inline(always)]
pub(crate) fn lanes_in(mut set: u32) -> impl Iterator<Item = usize> {
    // Where only one lane is compiled in, this lets the optimiser drop the loops.
    if MOST_LANES == 1 {
        set &= 1;
    }
    core::iter::from_fn(move || {
        let lane = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lane
    })
}
