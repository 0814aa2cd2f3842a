//! Krawczyk's test around a centre, with epsilon-inflation.

use bytemuck::{must_cast_slice, must_cast_slice_mut};

use super::memory::Parts;
use super::square::{Shape, Square};
use super::{Obstacle, Prover};
use crate::arithmetic::float::greater;
use crate::arithmetic::{Interval, Intervals, Portable, Slice};
use crate::prove::krawczyk::{ball, defect, image};

/// Puts the [`ball`] of each interval in its place. That of an empty or an unbounded one makes every image fail.
#[cfg_attr(not(target_os = "none"), inline(always))]
fn to_balls(intervals: &mut [Interval], terms: usize) {
    for place in must_cast_slice_mut::<Interval, [Portable; 2]>(intervals) {
        *place = ball(Intervals::new(place[0], place[1]), terms);
    }
}

impl<P: Shape> Prover<'_, P> {
    /// Looks for a region around the centre that holds exactly one root for each value of the parameters, and leaves
    /// an enclosure of that root in `cell`. The region holds that enclosure, and the boxes `first` and `second`, each
    /// of which may be missing. The equations are continuous on it, in the parameters too.
    ///
    /// The inverse that it finds in place only sets the size of the first region.
    #[inline(never)]
    pub(in crate::prove) fn enclose(
        &mut self,
        system: &impl Square,
        first: &[Interval],
        second: &[Interval],
    ) -> Result<(), Obstacle> {
        let ([order, ..], Parts { centre, mut cell, mut values, .. }) = (self.shape.sizes(), self.parts());
        cell.iter_mut().zip(centre.iter()).for_each(|(x, &centre)| *x = Interval::point(centre));
        system.values(&cell, &mut values);
        to_balls(&mut values, order);
        self.guess_image();

        for _ in 0..P::MOST_INFLATIONS {
            if !self.inflate(first, second) {
                break;
            }
            let Parts { cell, mut entries, .. } = self.parts();
            if !system.slopes(&cell, &mut entries) {
                return Err(Obstacle::Discontinuity);
            }
            to_balls(&mut entries, order);
            if !self.invert(2) {
                break;
            }
            self.take_defects();
            if self.take_image() {
                return Ok(());
            }
        }
        Err(Obstacle::Unproved)
    }

    /// Puts in `cell` a box that reaches about as far as the image will. It proves nothing.
    #[cfg_attr(target_os = "none", inline(never))]
    fn guess_image(&mut self) {
        let Parts { centre, mut cell, values, inverse, pivots, .. } = self.parts();
        let (balls, order) = (Slice::<[f64; 2]>(must_cast_slice(&values)), pivots.len());
        for (row, &variable) in pivots.iter().enumerate() {
            // Every image allows for underflows by the least normal float.
            let (mut step, mut blur) = (0.0, 2.0 * f64::MIN_POSITIVE);
            for (equation, &pivot) in pivots.iter().enumerate() {
                let Portable(multiplier) = inverse[pivot as usize * order + row];
                step += multiplier * balls[equation][0];
                blur += multiplier.abs() * balls[equation][1];
            }
            let (centre, radius) = (centre[variable as usize], step.abs() + blur);
            cell[variable as usize] = Interval::raw(centre - radius, centre + radius);
        }
    }

    /// Turns `cell` from an image into the next region, and sets its reach. Tells whether it is bounded.
    #[cfg_attr(target_os = "none", inline(never))]
    fn inflate(&mut self, first: &[Interval], second: &[Interval]) -> bool {
        let Parts { centre, mut reach, mut cell, .. } = self.parts();
        for (variable, (x, &centre)) in cell.iter_mut().zip(centre.iter()).enumerate() {
            let distance = |x: Interval| greater(x.sup() - centre, centre - x.inf());
            // A radius r must exceed a + b r^2, where a is the step. If any does, 2 a does.
            let radius = 2.0 * distance(*x) + 4.0 * f64::EPSILON * centre.abs();
            if !(radius + centre.abs()).is_finite() {
                return false;
            }
            let wanted = |boxed: &[Interval]| boxed.get(variable).copied().unwrap_or(Interval::EMPTY);
            *x = Interval::raw(centre - radius, centre + radius).hull(wanted(first)).hull(wanted(second));
            // A difference is rounded by less than this adds, and is exact where that adds nothing.
            reach[variable] = distance(*x) * (1.0 + 2.0 * f64::EPSILON);
        }
        true
    }

    /// Bounds `|I - C J|`, where `C` is the inverse and `J` the balls in `entries`.
    #[cfg_attr(target_os = "none", inline(never))]
    fn take_defects(&mut self) {
        let (shape, Parts { entries, inverse, pivots, mut defects, mut column, .. }) =
            (self.shape, self.parts());
        let (balls, order) = (Slice::<[Portable; 2]>(must_cast_slice(&entries)), pivots.len());
        for variable in 0..order {
            let mut count = 0;
            shape.for_entries(|equation, other, place| {
                if other == variable {
                    column[count] = [equation as u32, place as u32];
                    count += 1;
                }
            });
            for (row, &solved) in pivots.iter().enumerate() {
                let entries = column[..count].iter().map(|&[equation, place]| {
                    (inverse[pivots[equation as usize] as usize * order + row], balls[place as usize])
                });
                let identity = if solved as usize == variable { 1.0 } else { 0.0 };
                defects[variable * order + row] = defect(Portable(identity), entries, 0);
            }
        }
    }

    /// Puts the image of `cell` in its place, and tells whether it lies strictly inside.
    #[cfg_attr(target_os = "none", inline(never))]
    fn take_image(&mut self) -> bool {
        let Parts { centre, reach, mut cell, values, inverse, pivots, defects, .. } = self.parts();
        let (balls, order) = (Slice::<[Portable; 2]>(must_cast_slice(&values)), pivots.len());
        let mut is_inside = true;
        for (row, &variable) in pivots.iter().enumerate() {
            let parts = (0..order).map(
                #[inline(always)]
                |k| {
                    let multiplier = inverse[pivots[k] as usize * order + row];
                    (multiplier, balls[k], defects[k * order + row], Portable(reach[k]))
                },
            );
            let (centre, x) = (centre[variable as usize], &mut cell[variable as usize]);
            let image = (image(parts, 0).0 + Intervals::new(Portable(centre), Portable(centre))).lane(0);
            is_inside &= x.inf() < image.inf() && image.sup() < x.sup();
            *x = image;
        }
        is_inside
    }
}
