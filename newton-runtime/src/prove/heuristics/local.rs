//! A local solver in floating point, with one start in each lane: the Levenberg–Marquardt method.
//!
//! It solves with the Gram matrix of the rows, which needs no pivoting, so all lanes take the same steps. It only
//! suggests points; a Newton step in intervals then decides.

use alloc::vec::Vec;

use crate::arithmetic::{Arena, Intervals, Lanes, Mask, SliceMut};
use crate::context::{Context, Interrupted};
use crate::linear::heuristics::gram::Gram;
use crate::system::network::{Jacobian, Network, Slots};

const MOST_STEPS: usize = 40;
/// A start is given up after so many steps that do not halve the least residual so far.
const PATIENCE: f64 = 7.0;
/// No step moves a variable by more than this share of its scale.
const LONGEST_STEP: f64 = 0.5;
/// A step below this share of each variable's size has converged.
const CONVERGED: f64 = 1e-9;
/// The damping, beside rows of length 1, is this share of the residual. So it fades near a root.
const DAMPING: f64 = 0.01;

/// What one step costs.
pub fn step_work(network: &Network<'_>) -> u64 {
    2 * network.evaluation_work + 2 * network.reach.items.len() as u64 + network.relaxation_work / 2
}

/// Moves the variables of `points`, which are points, towards roots within `domain`. Returns the lanes that have
/// converged.
pub fn converge<L: Lanes>(
    points: &mut Slots<'_, L>,
    domain: &Slots<'_, L>,
    jacobian: &mut Jacobian<'_, L>,
    context: &mut Context<'_, L>,
) -> Result<u32, Interrupted> {
    let (network, zero, one) = (context.problem.network, L::splat(0.0), L::splat(1.0));
    let (variables, rows) = (network.variables, network.rows);
    let mut words: Vec<u64> = alloc::vec![0; (network.gram_size() + network.columns.items.len() + 3 * rows + 2 * variables + 8) * L::WIDTH];
    let arena = &mut Arena::new(&mut words);
    let (
        Some(mut gram),
        Some(entries),
        Some(residuals),
        Some(weights),
        Some(dampings),
        Some(scales),
        Some(steps),
    ) = (
        Gram::<L>::new(arena, network),
        arena.take::<L>(network.columns.items.len()),
        arena.take::<[L; 1]>(rows),
        arena.take::<L>(rows),
        arena.take::<L>(rows),
        arena.take::<L>(variables),
        arena.take::<L>(variables),
    )
    else {
        return Ok(0);
    };
    let column = |variable: usize| {
        network.columns.list(variable).iter().map(|&row| row as usize).zip(network.columns.span(variable))
    };
    L::enter(
        #[inline(always)]
        || {
            let (mut busy, mut converged, mut least, mut waited) =
                ((1 << L::WIDTH) - 1, 0, L::splat(f64::INFINITY), zero);
            for _ in 0..MOST_STEPS {
                context.meter.spend(step_work(network))?;
                (0..variables).for_each(
                    #[inline(always)]
                    |variable| jacobian.slots.set(variable, points.get(variable)),
                );
                jacobian.differentiate(network, context.problem.kernels, network.equations);
                weights.fill(zero);
                for (variable, scale) in scales.iter_mut().enumerate() {
                    let size = points.get(variable).magnitude().max(one);
                    *scale = domain.get(variable).width().min(size * L::splat(8.0));
                    for (row, place) in column(variable).filter(|entry| entry.0 < network.equations) {
                        entries[place] = jacobian.entries[place].mid() * *scale;
                        weights[row] = entries[place].mul_add(entries[place], weights[row]);
                    }
                }
                let mut squares = zero;
                for (row, (residual, weight)) in residuals.iter_mut().zip(weights.iter_mut()).enumerate() {
                    *weight = one / weight.sqrt().max(L::splat(1e-150));
                    residual[0] = if row < network.equations {
                        jacobian.row(network, row).mid() * *weight
                    } else {
                        zero
                    };
                    squares = residual[0].mul_add(residual[0], squares);
                }
                for variable in 0..variables {
                    column(variable).for_each(
                        #[inline(always)]
                        |(row, place)| entries[place] = entries[place] * weights[row],
                    );
                }
                let length = squares.sqrt();
                dampings.fill(length.min(one) * L::splat(DAMPING));
                dampings[network.equations..].fill(one);
                gram.form(network, entries, one);
                gram.factor(dampings, one);
                gram.solve(&mut SliceMut(residuals), 0);

                let mut longest = zero;
                for (variable, step) in steps.iter_mut().enumerate() {
                    *step = zero;
                    column(variable).for_each(
                        #[inline(always)]
                        |(row, place)| *step = entries[place].mul_add(residuals[row][0], *step),
                    );
                    longest = step.abs().max(longest);
                }
                let (share, mut is_settled) =
                    ((L::splat(LONGEST_STEP) / longest).min(one), length.less(L::splat(1e-6)));
                for variable in 0..variables {
                    let (x, range, step) = (
                        points.get(variable).sup,
                        domain.get(variable),
                        steps[variable] * scales[variable] * share,
                    );
                    is_settled = is_settled
                        & step.abs().less_equal(
                            scales[variable].mul_add(L::splat(1e-3), x.abs()) * L::splat(CONVERGED),
                        );
                    // A step that would leave the domain goes most of the way to its edge.
                    let (low, high) = ((range.inf() - x) * L::splat(0.95), (range.sup - x) * L::splat(0.95));
                    let moved = x + (-step).max(low).min(high);
                    points.set(
                        variable,
                        Intervals::point(L::select(
                            L::Mask::from_bits(busy) & moved.abs().less(L::splat(f64::MAX)),
                            moved,
                            x,
                        )),
                    );
                }
                let has_gained = (length + length).less(least);
                (least, waited) =
                    (L::select(has_gained, length, least), L::select(has_gained, zero, waited + one));
                converged |= busy & is_settled.bits();
                busy &= !converged & waited.less(L::splat(PATIENCE)).bits();
                if busy == 0 {
                    break;
                }
            }
            Ok(converged)
        },
    )
}
