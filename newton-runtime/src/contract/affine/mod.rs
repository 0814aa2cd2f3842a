//! A contractor by affine arithmetic: a linear relaxation of all rows at once.
//!
//! For each variable, the rows are combined so that everything else cancels as far as it can, in the sense
//! of least squares. Near a root that is a preconditioned Newton step. Unlike one, it also serves where the
//! Jacobian is singular or not square, and it cancels nonlinear terms that rows share.

mod enclose;
mod form;
mod general;
mod linearise;
mod products;
mod quadratic;
mod ranges;
#[cfg(test)]
mod tests;

use crate::contract::heuristics::order::{Order, Trials};
use form::Ball;
use linearise::{LinearRows, TINY};

use super::{Contractor, Resources};
use crate::arithmetic::{Intervals, Lanes, Mask, Slice, SliceMut};
use crate::context::{Batch, Context, Interrupted, lanes_in};
use crate::contract::adaptive::Costly;
use crate::contract::heuristics::payoff::Payoff;
use crate::linear::heuristics::gram::Gram;
use crate::system::network::{Lists, Network, Pairs};

/// How many combinations are formed at once, to hide the latency of their sums.
const GROUP: usize = 4;
/// A box is worth a proof once each variable shrinks to this share of its width.
const PROMISING: f64 = 0.25;
/// The weight of the nonlinear terms in a box of at most this radius, and in a wider one.
const WIDE: f64 = 3.0;
const NOISE_WEIGHTS: [f64; 2] = [0.8, 0.1];

/// Without slopes the weight only keeps a singular matrix from dividing by zero.
const LEAST_WEIGHT: f64 = 1e-7;

/// The contractor.
pub struct AffineRelaxation<'a, L> {
    rows: LinearRows<'a, L>,
    gram: Gram<'a, L>,
    multipliers: SliceMut<'a, [L; GROUP]>,
    /// The combined rows' entries, by column.
    combined: SliceMut<'a, [L; GROUP]>,
    /// What is known of each variable's unknown: a centre and a radius.
    unknowns: SliceMut<'a, [L; 2]>,
    /// The multipliers of the combination that is furthest from holding.
    direction: SliceMut<'a, [L; 1]>,
    /// Without these it takes the second order wherever a network has one.
    trials: Option<Trials>,
}

impl<'a, L: Lanes> AffineRelaxation<'a, L> {
    pub fn new(resources: &mut Resources<'a>) -> Option<Self> {
        Some(Self { trials: Some(Trials::new(resources)?), ..Self::of_second_order(resources)? })
    }

    /// One that takes each nonlinear step as its range.
    pub fn without_slopes(resources: &mut Resources<'a>) -> Option<Self> {
        let mut relaxation = Self::of_second_order(resources)?;
        relaxation.rows.has_slopes = false;
        Some(relaxation)
    }

    /// One that makes no trial of the second order.
    pub fn of_second_order(resources: &mut Resources<'a>) -> Option<Self> {
        let (arena, network) = (&mut resources.arena, resources.network);
        Some(Self {
            trials: None,
            rows: LinearRows::new(arena, network)?,
            gram: Gram::new(arena, network)?,
            multipliers: SliceMut(arena.take(network.rows)?),
            combined: SliceMut(arena.take(network.columns.count())?),
            direction: SliceMut(arena.take(network.rows)?),
            unknowns: SliceMut(arena.take(network.variables)?),
        })
    }

    /// What a group of combinations costs.
    fn group_work(network: &Network<'_>, pairs: Option<&Pairs<'_>>) -> u64 {
        let products = pairs.map_or(0, |pairs| 2 * pairs.rows.count() + pairs.rows.items.len() * 2 / 3);
        let columns = 3 * network.columns.count() + network.columns.items.len() * 2 / 3;
        (8 * network.rows + network.gram_size() + columns + products) as u64 + 28
    }

    /// What all else costs.
    fn setup_work(network: &Network<'_>, pairs: Option<&Pairs<'_>>) -> u64 {
        network.relaxation_work
            + pairs.map_or(0, |pairs| pairs.work)
            + Self::group_work(network, pairs) * 2 / 3
    }

    /// How much the nonlinear terms count in the least squares, beside the variables. On a wide box their
    /// affine forms are so thick that they would hide what the linear parts say.
    #[inline(always)]
    fn noise_weight(&self, network: &Network<'_>) -> L {
        let mut widest = L::splat(0.0);
        for variable in 0..network.variables {
            widest = widest.max(self.rows.ball(variable).radius);
        }
        L::select(widest.less(L::splat(WIDE)), L::splat(NOISE_WEIGHTS[0]), L::splat(NOISE_WEIGHTS[1]))
    }

    /// Forms and factors the Gram matrix of the rows.
    fn factor(&mut self, network: &Network<'_>, pairs: Lists<'_>) {
        L::enter(
            #[inline(always)]
            || {
                let weight =
                    if self.rows.has_slopes { self.noise_weight(network) } else { L::splat(LEAST_WEIGHT) };
                self.gram.form(network, &self.rows.entries, weight);
                for pair in 0..pairs.count() {
                    let own = pairs.list(pair).iter().map(
                        #[inline(always)]
                        |&row| (row, self.rows.products.entry(row, pair)),
                    );
                    self.gram.add(own, weight * weight);
                }
                self.gram.factor(&self.rows.slacks, weight);
            },
        );
    }

    /// Combines the rows for the variables from `first` on. Returns each combination's constant and slack.
    #[inline(always)]
    fn combine(&mut self, network: &Network<'_>, pairs: Lists<'_>, first: usize) -> [[L; GROUP]; 2] {
        let zero = L::splat(0.0);
        self.multipliers.fill([zero; GROUP]);
        let mut from = network.rows;
        for (k, column) in (first..network.variables).take(GROUP).enumerate() {
            let entries = Slice(&self.rows.entries).at(network.columns.span(column));
            for (&row, &entry) in network.columns.list(column).iter().zip(entries) {
                self.multipliers[row as usize][k] = entry;
                from = from.min(row as usize);
            }
        }
        self.gram.solve(&mut self.multipliers, from);

        let (mut constants, mut slacks) = ([zero; GROUP], [L::splat(TINY); GROUP]);
        for ((multipliers, &constant), &slack) in
            self.multipliers.iter().zip(self.rows.constants.iter()).zip(self.rows.slacks.iter())
        {
            for k in 0..GROUP {
                constants[k] = multipliers[k].mul_add(constant, constants[k]);
                slacks[k] = multipliers[k].abs().mul_add(slack, slacks[k]);
            }
        }
        for (column, combined) in self.combined.iter_mut().enumerate() {
            let mut sums = [zero; GROUP];
            let entries = Slice(&self.rows.entries).at(network.columns.span(column));
            for (&row, &entry) in network.columns.list(column).iter().zip(entries) {
                let multipliers = &self.multipliers[row as usize];
                for k in 0..GROUP {
                    sums[k] = multipliers[k].mul_add(entry, sums[k]);
                }
            }
            *combined = sums;
            if column >= network.variables {
                for k in 0..GROUP {
                    slacks[k] = slacks[k] + sums[k].abs();
                }
            }
        }
        for pair in 0..pairs.count() {
            let mut sums = [zero; GROUP];
            for &row in pairs.list(pair) {
                let (multipliers, entry) =
                    (&self.multipliers[row as usize], self.rows.products.entry(row, pair));
                for k in 0..GROUP {
                    sums[k] = multipliers[k].mul_add(entry, sums[k]);
                }
            }
            for k in 0..GROUP {
                slacks[k] = slacks[k] + sums[k].abs();
            }
        }
        [constants, slacks]
    }

    /// Combines the rows so that their constants stand out most, which excludes many a box at once. What it
    /// does not exclude, it narrows from one side, as least-squares combinations cannot.
    #[inline(always)]
    fn separate(&mut self, batch: &mut Batch<'_, L>, network: &Network<'_>, pairs: Lists<'_>) {
        let (zero, one) = (L::splat(0.0), L::splat(1.0));
        for (direction, &constant) in self.direction.iter_mut().zip(self.rows.constants.iter()) {
            *direction = [constant];
        }
        self.gram.solve(&mut self.direction, 0);
        let (mut constant, mut reach) = (zero, L::splat(TINY));
        for ((&[multiplier], &own), &slack) in
            self.direction.iter().zip(self.rows.constants.iter()).zip(self.rows.slacks.iter())
        {
            constant = multiplier.mul_add(own, constant);
            reach = multiplier.abs().mul_add(slack, reach);
        }
        for (column, combined) in self.combined.iter_mut().enumerate() {
            let mut sum = zero;
            let entries = Slice(&self.rows.entries).at(network.columns.span(column));
            for (&row, &entry) in network.columns.list(column).iter().zip(entries) {
                sum = self.direction[row as usize][0].mul_add(entry, sum);
            }
            (combined[0], reach) = (sum, reach + sum.abs());
        }
        for pair in 0..pairs.count() {
            let mut sum = zero;
            for &row in pairs.list(pair) {
                sum = self.direction[row as usize][0].mul_add(self.rows.products.entry(row, pair), sum);
            }
            reach = reach + sum.abs();
        }
        // The terms must make up for the constant; `room` is by how much they can overdo that.
        let is_finite = (reach + constant.abs()).less(L::splat(f64::INFINITY));
        let room = L::select(
            is_finite,
            reach.mul_add(L::splat(self.rows.rounding()), reach - constant.abs()),
            L::splat(f64::INFINITY),
        );
        batch.alive &= !room.less(zero).bits();
        for (unknown, combined) in self.unknowns.iter_mut().zip(self.combined.iter()) {
            // An unknown stays within `room / |entry|` of the end at which its term helps most.
            let half =
                (room / combined[0].abs()).mul_add(L::splat(0.5), L::splat(4.0 * f64::EPSILON)).min(one);
            let is_low = !(combined[0].less(zero) & zero.less(constant)
                | zero.less(combined[0]) & constant.less_equal(zero));
            *unknown = [L::select(is_low, half - one, one - half), half];
        }
    }

    /// Solves each combination for its variable. Returns the lanes in which all those shrank well.
    ///
    /// No solution is lost: its unknowns satisfy every combination of the rows, within the slack.
    #[inline(always)]
    fn isolate(
        &mut self,
        batch: &mut Batch<'_, L>,
        network: &Network<'_>,
        pairs: Lists<'_>,
        first: usize,
        floor: f64,
    ) -> u32 {
        let [mut constants, mut slacks] = self.combine(network, pairs, first);
        let (zero, one) = (L::splat(0.0), L::splat(1.0));
        let mut pivots = [zero; GROUP];
        for (k, variable) in (first..network.variables).take(GROUP).enumerate() {
            pivots[k] = core::mem::replace(&mut self.combined[variable][k], zero);
        }
        for (combined, &[centre, radius]) in self.combined.iter().zip(self.unknowns.iter()) {
            for k in 0..GROUP {
                constants[k] = combined[k].mul_add(centre, constants[k]);
                slacks[k] = combined[k].abs().mul_add(radius, slacks[k]);
            }
        }
        let (mut shrank, pad) = (u32::MAX, L::splat(self.rows.rounding()));
        for (k, variable) in (first..network.variables).take(GROUP).enumerate() {
            let scale = one / pivots[k];
            let centre = -constants[k] * scale;
            let radius = slacks[k] * scale.abs();
            let radius = (radius + centre.abs() + one).mul_add(pad, radius);
            // A NaN, from a pivot of zero or an overflow, leaves the whole interval.
            let is_finite = (radius + centre.abs() + pivots[k].abs()).less(L::splat(f64::INFINITY));
            let [known, spread] = self.unknowns[variable];
            let spread = spread + L::splat(2.0 * f64::EPSILON);
            let sup = L::select(is_finite, centre + radius, one).min(known + spread);
            let neg_inf = L::select(is_finite, radius - centre, one).min(spread - known);
            let Ball { centre: middle, radius: half } = Ball::around(Intervals { neg_inf, sup });
            self.unknowns[variable] = [middle, half];
            batch.alive &= !(sup + neg_inf).less(zero).bits();

            let ball = self.rows.ball(variable);
            let image = Intervals {
                neg_inf: neg_inf.mul_up(ball.radius).add_up(-ball.centre),
                sup: sup.mul_up(ball.radius).add_up(ball.centre),
            };
            let is_bounded = ball.radius.less(L::splat(f64::INFINITY));
            batch.narrow(variable, Intervals::select(is_bounded, image, Intervals::entire()));
            let is_thin = ball.radius.less(ball.centre.abs().mul_add(L::splat(1e-13), L::splat(floor)));
            shrank &= (radius.less(L::splat(PROMISING)) | is_thin).bits();
        }
        shrank
    }

    /// Contracts by one relaxation, which with `pairs` is of second order.
    fn contract_by(
        &mut self,
        pairs: Option<&Pairs<'_>>,
        batch: &mut Batch<'_, L>,
        context: &mut Context<'_, L>,
    ) -> Result<(), Interrupted> {
        let (network, floor) = (context.problem.network, context.problem.settings.fine_width());

        let holders = pairs.map_or(Lists { starts: &[], items: &[] }, |pairs| pairs.rows);
        context.meter.spend(Self::setup_work(network, pairs))?;
        context.counters.stats.preconditionings += u64::from(batch.alive.count_ones());
        self.rows.relax(network, pairs, &mut batch.slots, &mut batch.nonlinearity);
        batch.relaxed = self.rows.usable;
        self.factor(network, holders);
        L::enter(
            #[inline(always)]
            || {
                self.separate(batch, network, holders);
                let mut shrank = u32::MAX;
                for first in (0..network.variables).step_by(GROUP) {
                    if batch.alive == 0 {
                        break;
                    }
                    context.meter.spend(Self::group_work(network, pairs))?;
                    shrank &= self.isolate(batch, network, holders, first, floor);
                }
                batch.promising |= shrank | self.rows.nearly_linear;
                Ok(())
            },
        )
    }
}

impl<L: Lanes> Contractor<L> for AffineRelaxation<'_, L> {
    fn contract(
        &mut self,
        batch: &mut Batch<'_, L>,
        context: &mut Context<'_, L>,
    ) -> Result<(), Interrupted> {
        let (network, floor) = (context.problem.network, context.problem.settings.fine_width());
        let order = match (network.pairs, &self.trials) {
            (None, _) => Order::First,
            _ if !self.rows.has_slopes => Order::First,
            (Some(_), None) => Order::Second,
            (Some(_), Some(trials)) => trials.next(&mut context.counters.hints),
        };
        self.contract_by(network.pairs.as_ref().filter(|_| order == Order::Second), batch, context)?;
        let left = batch.alive & !batch.promising;
        if order != Order::Both || left == 0 {
            return Ok(());
        }
        let size = |batch: &Batch<'_, L>| {
            L::enter(
                #[inline(always)]
                || batch.size(network.variables, floor),
            )
        };
        let before = size(batch);
        self.contract_by(network.pairs.as_ref(), batch, context)?;
        let after = size(batch);
        for (lane, trials) in lanes_in(left).zip(self.trials.iter().cycle()) {
            // To halve every variable is as good as to settle the box.
            let gain = (Slice(before.lanes())[lane] - Slice(after.lanes())[lane]) / network.variables as f64;
            let is_left = (batch.alive & !batch.promising) >> lane & 1 == 1;
            trials.note(&mut context.counters.hints, if is_left { gain.min(1.0) } else { 1.0 });
        }
        Ok(())
    }
}

/// How many vectors of memory [`AffineRelaxation`] takes.
pub const fn vectors(network: &Network<'_>) -> usize {
    let (rows, columns) = (network.rows, network.columns.count());
    let own = GROUP * (rows + columns) + 2 * network.program.variables + rows;
    if network.outline.is_empty() { 0 } else { linearise::vectors(network) + network.gram_size() + own }
}

impl<L: Lanes> Costly<L> for AffineRelaxation<'_, L> {
    const PAYOFF: Payoff = Payoff { splits_per_variable: 0.1, boxes_per_split: 8.0, gain_per_variable: 0.15 };

    fn work(network: &Network<'_>, _: u32) -> u64 {
        Self::setup_work(network, None)
            + network.variables.div_ceil(GROUP) as u64 * Self::group_work(network, None)
    }

    fn initial_balance(_: &Network<'_>) -> f64 {
        2.0
    }

    fn applies(network: &Network<'_>) -> bool {
        !network.outline.is_empty()
    }
}
