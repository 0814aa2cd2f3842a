//! The image of a box under one Newton step.

use super::Newton;
use crate::arithmetic::{Intervals, Lanes, Mask, Number};
use crate::context::{Context, Interrupted};
use crate::prove::krawczyk::Dense;

/// An interval Newton operator, with the matrices that it keeps from one step to the next.
pub trait NewtonOperator<L> {
    /// Takes the Jacobian of some lanes.
    fn factor(
        &mut self,
        newton: &Newton<'_, L>,
        context: &mut Context<'_, L>,
        lanes: u32,
    ) -> Result<(), Interrupted>;

    /// Writes the image of those lanes, as seen from the centre, and its blur.
    fn solve(
        &mut self,
        newton: &mut Newton<'_, L>,
        context: &mut Context<'_, L>,
        lanes: u32,
    ) -> Result<(), Interrupted>;
}

#[inline(always)]
pub(super) fn radius<L: Lanes>(x: Intervals<L>) -> L {
    L::splat(0.5) * x.sup + L::splat(0.5) * x.neg_inf
}

impl<L: Lanes> Newton<'_, L> {
    /// Writes the image of `root`, by a new Jacobian or by the last one, which was taken on a larger box.
    pub(super) fn step(
        &mut self,
        operator: &mut dyn NewtonOperator<L>,
        context: &mut Context<'_, L>,
        refactor: bool,
        lanes: u32,
    ) -> Result<(), Interrupted> {
        let (network, kernels, order) = (context.problem.network, context.problem.kernels, self.image.len());
        L::enter(
            #[inline(always)]
            || {
                for variable in 0..order {
                    let mut x = self.root.get(variable);
                    if L::WIDTH > 1 {
                        // An idle lane may hold a huge angle, which takes long to reduce.
                        x = Intervals::select(L::Mask::from_bits(lanes), x, Intervals::exact(1.0));
                    }
                    // Expanding at zero finds a root that is zero, or very near it, at once.
                    let is_near_zero =
                        x.mid().abs().less(radius(x) * L::splat(0.5)) & radius(x).less(L::splat(1e-6));
                    let centre = L::select(is_near_zero, L::splat(0.0), x.mid());
                    self.centres[variable] = centre;
                    self.reach[variable] = x.sup.add_up(-centre).max(x.neg_inf.add_up(centre));
                    self.jacobian.slots.set(variable, x);
                }
                if refactor {
                    context
                        .meter
                        .spend(2 * network.evaluation_work + 3 * network.reach.items.len() as u64)?;
                    context.counters.stats.preconditionings += u64::from(lanes.count_ones());
                    self.jacobian.differentiate(network, kernels, order);
                    operator.factor(self, context, lanes)?;
                }
                context.meter.spend(network.evaluation_work + 12 * order as u64)?;
                for variable in 0..order {
                    self.jacobian.slots.set(variable, Intervals::point(self.centres[variable]));
                }
                self.jacobian.evaluate(network, kernels, false);
                for row in 0..order {
                    self.values[row] = self.jacobian.row(network, row);
                }
                operator.solve(self, context, lanes)?;
                for (image, &centre) in self.image.iter_mut().zip(self.centres.iter()) {
                    *image = *image + Intervals::point(centre);
                }
                Ok(())
            },
        )
    }
}

impl<L: Lanes> NewtonOperator<L> for Dense<'_, L> {
    fn factor(
        &mut self,
        newton: &Newton<'_, L>,
        context: &mut Context<'_, L>,
        lanes: u32,
    ) -> Result<(), Interrupted> {
        let (columns, entries) = (context.problem.network.columns, &newton.jacobian.entries);
        self.factor(columns, entries, &newton.reach, lanes, &mut context.meter)
    }

    fn solve(
        &mut self,
        newton: &mut Newton<'_, L>,
        context: &mut Context<'_, L>,
        lanes: u32,
    ) -> Result<(), Interrupted> {
        let (Newton { values, reach, image, blur, .. }, boxes) = (newton, lanes.count_ones() as usize);
        context.meter.spend((image.len() * (boxes * (image.len().div_ceil(L::WIDTH) + 1) / 2 + 4)) as u64)?;
        self.step(values, reach, lanes, image, blur);
        Ok(())
    }
}
