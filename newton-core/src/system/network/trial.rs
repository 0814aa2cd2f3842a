//! A system's kernels without a search around them, for benchmarks.

use alloc::vec;
use alloc::vec::Vec;

use super::{Compiled, Evaluation, KernelLanes, Projection, Slots};
use crate::arithmetic::{Interval, Intervals, SliceMut};
use crate::system::Relations;

/// One box in each lane, and the memory that the kernels work in.
pub struct Trial<'a, S, L> {
    system: &'a S,
    /// The slots before a sweep.
    start: Vec<[L; 2]>,
    slots: Vec<[L; 2]>,
    partials: Vec<[Intervals<L>; 2]>,
    partial_sums: Vec<[[L; 2]; 2]>,
}

impl<'a, S: Compiled + Relations, L: KernelLanes> Trial<'a, S, L> {
    /// Takes a box for each lane.
    pub fn new(system: &'a S, boxes: &[Vec<Interval>]) -> Self {
        let (network, entire) = (system.network(), Intervals::<L>::entire());
        let mut start = vec![[entire.neg_inf, entire.sup]; network.slots()];
        let mut slots = Slots(SliceMut(&mut start));
        for (lane, cell) in boxes.iter().enumerate() {
            let parameters = (0..network.parameters).map(|index| system.parameter(index));
            let values = cell.iter().copied().chain(parameters).chain(network.constants.iter().copied());
            values.enumerate().for_each(|(slot, value)| slots.set_lane(slot, lane, value));
        }
        let wanted = 0..network.fixed_steps;
        system.evaluate(&mut Evaluation { network, slots, wanted, partials: SliceMut(&mut []) });
        let (partials, partial_sums) =
            (vec![[entire; 2]; network.primary_steps], vec![[[entire.sup; 2]; 2]; network.longest_sum]);
        Self { system, slots: start.clone(), start, partials, partial_sums }
    }

    /// Evaluates the steps that depend on a variable, with their partial derivatives.
    pub fn evaluate(&mut self) {
        let network = self.system.network();
        let (slots, partials) = (Slots(SliceMut(&mut self.slots)), SliceMut(&mut self.partials));
        let wanted = network.fixed_steps..network.primary_steps;
        self.system.evaluate(&mut Evaluation { network, slots, wanted, partials });
    }

    /// Sweeps once over the boxes as they were given. Returns whether each may still hold a solution.
    pub fn project(&mut self) -> bool {
        let network = self.system.network();
        self.slots.copy_from_slice(&self.start);
        let mut pass = Projection {
            network,
            slots: Slots(SliceMut(&mut self.slots)),
            partial_sums: &mut self.partial_sums,
            program: network.sweep,
            inequalities: true,
            dead: 0,
        };
        self.system.project(&mut pass);
        pass.dead == 0
    }
}
