//! The interval Jacobian of a network's primary rows, and their values.

use super::{Evaluation, Kernels, Network, Operation, Slots, Step, Term, sum};
use crate::arithmetic::{Arena, Intervals, Lanes, Number, Slice, SliceMut};

/// Evaluates the primary rows on boxes of its own, which no row has narrowed.
pub struct Jacobian<'a, L> {
    /// The caller sets the variables, and the slots that are the same for every box.
    pub slots: Slots<'a, L>,
    /// The derivatives in the variables, in the order of the network's columns.
    pub entries: SliceMut<'a, Intervals<L>>,
    partials: SliceMut<'a, [Intervals<L>; 2]>,
    adjoints: Slots<'a, L>,
}

impl<'a, L: Lanes> Jacobian<'a, L> {
    /// Takes its memory from an arena, if that has enough.
    pub fn new(arena: &mut Arena<'a>, network: &Network<'_>) -> Option<Self> {
        let slots = network.first_step() + network.primary_steps;
        Some(Self {
            slots: Slots::new(arena, slots)?,
            entries: SliceMut(arena.take(network.entries())?),
            partials: SliceMut(arena.take(network.primary_steps)?),
            adjoints: Slots::new(arena, slots)?,
        })
    }

    /// Evaluates the steps, after which [`Self::row`] gives the rows.
    pub fn evaluate(&mut self, network: &Network<'_>, kernels: &dyn Kernels<L>, with_partials: bool) {
        kernels.evaluate(&mut Evaluation {
            network,
            slots: self.slots.reborrow(),
            wanted: network.fixed_steps..network.primary_steps,
            partials: SliceMut(if with_partials { &mut self.partials } else { &mut [] }),
        });
    }

    /// The range of a row.
    #[inline(always)]
    pub fn row(&self, network: &Network<'_>, row: usize) -> Intervals<L> {
        sum::value(network, &self.slots, row)
    }

    /// Evaluates the steps and the entries of the first `rows` rows, by the chain rule from each row down.
    ///
    /// Where the relations are continuous on the box, the difference of a row between two points of it
    /// is a choice of these entries times the difference of the points: that is the mean value theorem,
    /// applied to one step at a time. A step whose operand is the same at both points adds nothing, so zero
    /// times an unbounded factor is rightly zero here. The entries say nothing of a way out of the box.
    pub fn differentiate(&mut self, network: &Network<'_>, kernels: &dyn Kernels<L>, rows: usize) {
        self.evaluate(network, kernels, true);
        L::enter(
            #[inline(always)]
            || {
                for row in 0..rows {
                    self.differentiate_row(network, row);
                }
            },
        );
    }

    #[inline(always)]
    fn differentiate_row(&mut self, network: &Network<'_>, row: usize) {
        let reach = network.reach.list(row);
        for &slot in reach {
            self.adjoints.set(slot as usize, Intervals::exact(0.0));
        }
        self.spread(network, row, Intervals::exact(1.0));
        for (&slot, &place) in reach.iter().zip(Slice(network.places).at(network.reach.span(row))) {
            let (slot, adjoint) = (slot as usize, self.adjoints.get(slot as usize));
            if slot < network.variables {
                self.entries[place as usize] = adjoint;
            } else if slot >= network.first_varying() {
                let step = slot - network.first_step();
                let Step { operation, operands } = Slice(network.steps)[step];
                if operation == Operation::Sum {
                    self.spread(network, operands[0] as usize, adjoint);
                }
                for (&operand, &partial) in operands.iter().zip(&self.partials[step]).take(operation.arity())
                {
                    let sum = self.adjoints.get(operand as usize) + adjoint * partial;
                    self.adjoints.set(operand as usize, sum);
                }
            }
        }
    }

    /// Passes the derivative in a sum on to its terms.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn spread(&mut self, network: &Network<'_>, sum: usize, adjoint: Intervals<L>) {
        let mut source = [[adjoint.neg_inf, adjoint.sup]];
        let source = Slots(SliceMut(&mut source));
        for &term in network.sum(sum).0 {
            let slot = term.slot();
            let share = source.term(Term { signed_slot: term.side() as u32, ..term }, network.coefficients);
            self.adjoints.set(slot, self.adjoints.get(slot) + share);
        }
    }
}

impl Network<'_> {
    /// How many entries the Jacobian of the primary rows has.
    pub const fn entries(&self) -> usize {
        match self.columns.starts.split_at_checked(self.program.variables) {
            Some((_, [end, ..])) => *end as usize,
            _ => 0,
        }
    }

    /// How many sets of lanes a [`Jacobian`] takes.
    pub const fn jacobian_vectors(&self) -> usize {
        4 * (self.program.first_step() + 2 * self.program.primary_steps) + 2 * self.entries()
    }
}
