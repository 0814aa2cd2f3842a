//! The Newton step of a sparse system: interval elimination, and Krawczyk's operator where that overestimates.
//!
//! On an indefinite matrix, such as that of a standing wave, substitution widens its intervals by a factor
//! in every row. An approximate inverse `C` does not. Its rows come from sparse factors, one in each lane,
//! and are dropped after use. So the time on a banded matrix is quadratic, and the memory linear.

use alloc::vec::Vec;

use super::Newton;
use super::image::NewtonOperator;
use crate::arithmetic::{Interval, Intervals, Lanes};
use crate::context::{Context, Interrupted, lanes_in};
use crate::linear::sparse::Sparse;
use crate::prove::krawczyk::{ball, defect, image};
use crate::system::network::Network;

/// The attempt is given up at a variable whose image is this many times as wide as its side of the box.
const HOPELESS: f64 = 2.0;

/// Sparse factors for each lane.
#[derive(Default)]
pub struct SparseNewton {
    /// The lanes whose factoring succeeded.
    regular: u32,
    factors: Vec<Sparse>,
    values: Vec<Interval>,
}

impl<L: Lanes> NewtonOperator<L> for SparseNewton {
    fn factor(
        &mut self,
        newton: &Newton<'_, L>,
        context: &mut Context<'_, L>,
        lanes: u32,
    ) -> Result<(), Interrupted> {
        self.factors.resize_with(L::WIDTH, Default::default);
        self.regular = 0;
        for lane in lanes_in(lanes) {
            let entry = |place: usize| newton.jacobian.entries[place].lane(lane);
            let is_regular =
                self.factors[lane].factor(context.problem.network, &entry, &mut context.meter)?;
            self.regular |= u32::from(is_regular) << lane;
        }
        Ok(())
    }

    fn solve(
        &mut self,
        newton: &mut Newton<'_, L>,
        context: &mut Context<'_, L>,
        lanes: u32,
    ) -> Result<(), Interrupted> {
        L::enter(
            #[inline(always)]
            || {
                newton.image.fill(Intervals::entire());
                newton.blur.fill(L::splat(0.0));
                for lane in lanes_in(lanes & self.regular) {
                    context.meter.spend(self.factors[lane].solve_work())?;
                    self.values.clear();
                    self.values.extend(newton.values.iter().map(|value| -value.lane(lane)));
                    self.factors[lane].solve(&mut self.values, &mut newton.scalar);
                    for (image, &step) in newton.image.iter_mut().zip(newton.scalar.iter()) {
                        image.set_lane(lane, step);
                    }
                }
                lanes_in(lanes).try_for_each(|lane| newton.precondition(context, lane))
            },
        )
    }
}

impl<L: Lanes> Newton<'_, L> {
    /// Replaces the image that elimination gave a lane, if that is wide and this one is far narrower. It is
    /// replaced whole or not at all: a mixture of two operators' images would prove no root.
    fn precondition(&mut self, context: &mut Context<'_, L>, lane: usize) -> Result<(), Interrupted> {
        let (network, settings, order) =
            (context.problem.network, context.problem.settings, self.image.len());
        let side = |variable: usize| {
            let x = self.root.lane(variable, lane);
            x.width().max(settings.enough_for(variable, x))
        };
        let excess = |variable: usize| self.image[variable].lane(lane).width() / side(variable);
        let Some(worst) = (0..order).max_by(|&a, &b| excess(a).total_cmp(&excess(b))) else { return Ok(()) };
        let is_finite = |x: &Intervals<L>| !x.lane(lane).is_empty() && x.lane(lane).is_bounded();
        if excess(worst) <= 0.5 || !self.values.iter().chain(self.jacobian.entries.iter()).all(is_finite) {
            return Ok(());
        }
        let mut factors = Sparse::default();
        if !factors.approximate(
            network,
            &|place| self.jacobian.entries[place].lane(lane),
            &mut context.meter,
        )? {
            return Ok(());
        }

        // The variables of a part lie far apart, so that the first part tells of the whole box.
        let (parts, mut image) = (order.div_ceil(L::WIDTH), alloc::vec![Interval::ENTIRE; order]);
        for part in (0..parts).map(|part| (part + worst) % parts) {
            context.meter.spend(factors.solve_work() / 4 + 4 * (network.entries() + 2 * order) as u64)?;
            let variables: Vec<usize> = (part..order).step_by(parts).collect();
            let steps = self.steps(network, &factors, &variables, lane);
            for (place, &variable) in variables.iter().enumerate() {
                image[variable] = steps.lane(place);
                let most = if variable == worst { (0.5 * excess(worst)).min(1.0) } else { HOPELESS };
                if image[variable].width() >= most * side(variable) {
                    return Ok(());
                }
            }
        }
        self.image.iter_mut().zip(image).for_each(|(old, new)| old.set_lane(lane, new));
        Ok(())
    }

    /// The image of some variables of the box in `lane`, one variable in each lane.
    fn steps(
        &self,
        network: &Network<'_>,
        factors: &Sparse,
        variables: &[usize],
        lane: usize,
    ) -> Intervals<L> {
        L::enter(
            #[inline(always)]
            || {
                let (zero, order) = (L::splat(0.0), self.image.len());
                let mut units = alloc::vec![zero; order];
                for (place, &variable) in variables.iter().enumerate() {
                    units[variable].lanes_mut()[place] = 1.0;
                }
                let (inverse, mut parts) =
                    (factors.solve_transposed(units.clone()), Vec::with_capacity(order));
                for (k, &unit) in units.iter().enumerate() {
                    // The rows past the equations are inequalities.
                    let (rows, entries) =
                        (network.columns.list(k), &self.jacobian.entries[network.columns.span(k)]);
                    let entries = rows.iter().zip(entries).filter(|entry| (*entry.0 as usize) < order);
                    let entries = entries.map(
                        #[inline(always)]
                        |(&row, &x)| (inverse[row as usize], ball(x, rows.len())),
                    );
                    parts.push((
                        inverse[k],
                        ball(self.values[k], order),
                        defect(unit, entries, lane),
                        self.reach[k],
                    ));
                }
                image(parts.into_iter(), lane).0
            },
        )
    }
}
