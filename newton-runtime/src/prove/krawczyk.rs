//! Krawczyk's operator. Let `J` hold the slopes of `f` on a box, and let `C` be any real matrix. Then each root
//! in the box lies at `-C f + (I - C J) d` from the box's centre, where `f` is taken at the centre and `d` is
//! within the box's reach.
//!
//! [`defect`] and [`image`] are the operator. They take some rows of `C`, one in each lane, wherever those are
//! stored. [`Dense`] stores them all, for a system that is not large.
//!
//! Products round to nearest. A sum of `n` of them is off by less than `(n + 8) ε` times the sum of their
//! sizes, and by `n` underflows, which together stay below the least normal float. Both are added.

use crate::arithmetic::{Arena, Intervals, Lanes, MOST_LANES, Mask, Slice, SliceMut};
use crate::context::{Interrupted, Meter, lanes_in};
use crate::linear::heuristics::inverse::Inverse;
use crate::system::network::Lists;

#[inline(always)]
fn at<L: Lanes>(value: &L, lane: usize) -> L {
    L::splat(Slice(value.lanes())[lane % L::WIDTH])
}

#[inline(always)]
fn padding<L: Lanes>(terms: usize) -> L {
    L::splat(f64::from(terms as u32 + 8) * f64::EPSILON)
}

/// A centre, and a radius that covers the interval and the rounding of a sum of so many terms with that centre.
#[inline(always)]
pub fn ball<L: Lanes>(x: Intervals<L>, terms: usize) -> [L; 2] {
    let centre = L::splat(0.5) * x.sup - L::splat(0.5) * x.neg_inf;
    // The last term covers an underflow in the one before, and the factor covers the five roundings.
    let (radius, size) = ((x.sup - centre).max(x.neg_inf + centre), centre.abs());
    let radius = size.mul_add(padding(terms), radius) + size.min(L::splat(f64::MIN_POSITIVE));
    [centre, radius * L::splat(1.0 + 4.0 * f64::EPSILON)]
}

/// Bounds a column of `|I - C J|`. `identity` is that column of `I`. Each of `entries` is an entry of `J`, as a
/// [`ball`] of which only `lane` counts, after its multipliers in `C`.
#[inline(always)]
pub fn defect<L: Lanes>(identity: L, entries: impl Iterator<Item = (L, [L; 2])>, lane: usize) -> L {
    let (mut centre, mut radius) = (L::splat(0.0), L::splat(0.0));
    for (multiplier, ball) in entries {
        centre = multiplier.mul_add(at(&ball[0], lane), centre);
        radius = multiplier.abs().mul_add(at(&ball[1], lane), radius);
    }
    (centre - identity).abs() + radius
}

/// Encloses `-C f + (I - C J) d`, and gives the part of its radius that is due to the width of `f`. For each
/// index, `parts` has a column of `C` and the [`ball`] of `f`, then the [`defect`] and the reach of a variable.
#[inline(always)]
pub fn image<L: Lanes>(parts: impl Iterator<Item = (L, [L; 2], L, L)>, lane: usize) -> (Intervals<L>, L) {
    let ([mut centre, mut blur, mut spread], mut underflows, mut terms) =
        ([L::splat(0.0); 3], L::splat(1.0), 0);
    for (multiplier, ball, defect, reach) in parts {
        centre = multiplier.mul_add(at(&ball[0], lane), centre);
        blur = multiplier.abs().mul_add(at(&ball[1], lane), blur);
        spread = defect.mul_add(at(&reach, lane), spread);
        (underflows, terms) = (underflows + at(&reach, lane), terms + 1);
    }
    let growth = padding::<L>(terms).mul_add(L::splat(2.0), L::splat(1.0));
    let radius = (spread + blur + underflows * L::splat(f64::MIN_POSITIVE)) * growth;
    let is_finite = (radius + centre.abs()).less(L::splat(f64::INFINITY));
    let image = Intervals { neg_inf: radius.add_up(centre), sup: radius.add_up(-centre) };
    (Intervals::select(is_finite, image, Intervals::entire()), blur)
}

/// Firmware has no room for copies of a loop, and the portable back end is seldom used where there are others.
const fn has_copies<L: Lanes>() -> bool {
    cfg!(not(target_os = "none")) && (L::WIDTH > 1 || MOST_LANES == 1)
}

/// Calls a method that takes the order first, as a constant if it is small. The loops over so few entries cost far more
/// to set up than to run.
macro_rules! with_order {
    ($dense:ident.$method:ident($($argument:expr),*)) => {
        match $dense.order {
            1 if const { has_copies::<L>() } => $dense.$method(1, $($argument),*),
            2 if const { has_copies::<L>() } => $dense.$method(2, $($argument),*),
            3 if const { has_copies::<L>() } => $dense.$method(3, $($argument),*),
            4 if const { has_copies::<L>() } => $dense.$method(4, $($argument),*),
            order => $dense.$method(order, $($argument),*),
        }
    };
}

/// For the box in each lane, an approximate inverse `C` of its Jacobian, and the defects. Few lanes need a
/// proof at once, so it takes one box at a time, and the lanes run along its matrices.
pub struct Dense<'a, L> {
    order: usize,
    /// For each lane, the columns of an [`Inverse`], and then the defects, whose rows are in the same order.
    matrices: SliceMut<'a, L>,
    /// For each lane and each equation, the variable that was its pivot.
    pivots: SliceMut<'a, u32>,
    /// For each entry of the Jacobian, or each value, its [`ball`].
    balls: SliceMut<'a, [L; 2]>,
}

/// The words of memory that [`Dense`] takes on `lanes` lanes.
pub const fn words(order: usize, entries: usize, lanes: usize) -> usize {
    let balls = if entries > order { entries } else { order };
    // The first slice may be padded to the alignment of a vector.
    (2 * (order * order.next_multiple_of(lanes) + balls) + order.div_ceil(2) + 1) * lanes - 1
}

impl<'a, L: Lanes> Dense<'a, L> {
    /// For a square Jacobian with so many entries.
    pub fn new(arena: &mut Arena<'a>, order: usize, entries: usize) -> Option<Self> {
        let stride = order.div_ceil(L::WIDTH);
        Some(Self {
            order,
            matrices: SliceMut(arena.take(2 * L::WIDTH * order * stride)?),
            balls: SliceMut(arena.take(entries.max(order))?),
            pivots: SliceMut(arena.take(L::WIDTH * order)?),
        })
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn load(&mut self, intervals: &[Intervals<L>]) {
        for (to, &x) in self.balls.iter_mut().zip(intervals) {
            *to = ball(x, self.order);
        }
    }

    /// Takes a new Jacobian in some lanes. `columns` lists the rows of its `entries`; rows past the square are
    /// passed over. `reach` bounds how far each variable is from the centre.
    #[inline(always)]
    pub fn factor(
        &mut self,
        columns: Lists<'_>,
        entries: &[Intervals<L>],
        reach: &[L],
        lanes: u32,
        meter: &mut Meter<'_>,
    ) -> Result<(), Interrupted> {
        L::enter(
            #[inline(always)]
            || {
                self.load(entries);
                with_order!(self.factor_of(columns, reach, lanes, meter))
            },
        )
    }

    #[inline(always)]
    fn factor_of(
        &mut self,
        order: usize,
        columns: Lists<'_>,
        reach: &[L],
        lanes: u32,
        meter: &mut Meter<'_>,
    ) -> Result<(), Interrupted> {
        let stride = order.div_ceil(L::WIDTH);
        let (size, reach) = (order * stride, Slice(reach).at(..order));
        let column = |variable: usize| {
            let entries = columns.list(variable).iter().zip(&self.balls[columns.span(variable)]);
            entries.map(|(&row, ball)| (row as usize, ball)).filter(|entry| entry.0 < order)
        };
        for lane in lanes_in(lanes) {
            let matrices = SliceMut(&mut self.matrices[2 * lane * size..]).split(2 * size).0;
            let (mut matrix, mut defects) = matrices.split(size);
            let mut pivots = SliceMut(&mut self.pivots[lane * order..]).split(order).0;
            matrix.fill(L::splat(0.0));
            for variable in 0..order {
                pivots[variable] = variable as u32;
                for (row, ball) in column(variable) {
                    SliceMut(L::flatten_mut(&mut matrix))[variable * stride * L::WIDTH + row] =
                        Slice(ball[0].lanes())[lane];
                }
            }
            let spare = SliceMut(&mut defects[..stride]);
            let mut inverse =
                Inverse { stride, columns: SliceMut(&mut matrix), pivots: SliceMut(&mut pivots), spare };
            if !inverse.invert(|variable| Slice(Slice(reach)[variable].lanes())[lane].max(1e-100), meter)? {
                matrix.fill(L::splat(f64::NAN));
            }

            for (k, &variable) in pivots.iter().enumerate() {
                let variable = variable as usize;
                meter.spend(((columns.list(variable).len() + 2) * stride) as u64 * 3 / 4)?;
                for part in 0..stride {
                    let diagonal = L::Mask::from_bits(u32::from(part == k / L::WIDTH) << (k % L::WIDTH));
                    let entries = column(variable)
                        .map(|(row, ball)| (matrix[pivots[row] as usize * stride + part], *ball));
                    defects[variable * stride + part] =
                        defect(L::select(diagonal, L::splat(1.0), L::splat(0.0)), entries, lane);
                }
            }
        }
        Ok(())
    }

    /// Writes the [`image`] of some lanes to `steps` and `blurs`. The other lanes get the whole line.
    #[inline(always)]
    pub fn step(
        &mut self,
        values: &[Intervals<L>],
        reach: &[L],
        lanes: u32,
        steps: &mut [Intervals<L>],
        blurs: &mut [L],
    ) {
        L::enter(
            #[inline(always)]
            || {
                self.load(values);
                with_order!(self.step_of(reach, lanes, steps, blurs));
            },
        );
    }

    #[inline(always)]
    fn step_of(&self, order: usize, reach: &[L], lanes: u32, steps: &mut [Intervals<L>], blurs: &mut [L]) {
        let (stride, reach, balls) =
            (order.div_ceil(L::WIDTH), Slice(reach).at(..order), &self.balls[..order]);
        let (steps, blurs) = (SliceMut(steps).split(order).0.0, SliceMut(blurs).split(order).0.0);
        steps.fill(Intervals::entire());
        for lane in lanes_in(lanes) {
            let (matrices, pivots) = (
                Slice(Slice(&self.matrices[2 * lane * order * stride..]).at(..2 * order * stride)),
                Slice(&self.pivots[lane * order..]).at(..order),
            );
            for (part, variables) in pivots.chunks(L::WIDTH).enumerate() {
                let parts = pivots.iter().zip(balls).zip(reach).enumerate();
                let parts = parts.map(|(k, ((&pivot, &ball), &reach))| {
                    (
                        matrices[pivot as usize * stride + part],
                        ball,
                        matrices[(order + k) * stride + part],
                        reach,
                    )
                });
                let (step, blur) = image(parts, lane);
                for (place, &variable) in variables.iter().enumerate() {
                    SliceMut(steps)[variable as usize].set_lane(lane, step.lane(place));
                    SliceMut(SliceMut(blurs)[variable as usize].lanes_mut())[lane] =
                        Slice(blur.lanes())[place];
                }
            }
        }
    }
}
