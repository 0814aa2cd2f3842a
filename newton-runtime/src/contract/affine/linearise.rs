//! Turns the primary rows, on a batch of boxes, into linear equations in unknowns between -1 and 1.
//!
//! One unknown stands for each variable, scaled to its interval. One more stands for where in its affine form
//! each nonlinear step lies; rows that share the step share that unknown, so combining rows can cancel it.
//! A relaxation of second order also has the unknowns of `products`.
//!
//! All arithmetic rounds to nearest. Each sum has fewer terms than `rounding` allows for, and its error is
//! bounded by `rounding` times the sizes of those terms, which go into the row's slack.

use super::enclose::enclose;
use super::form::{AffineForm, Ball, QuadraticForm, Record};
use super::products::{self, Products};
use super::quadratic;
use super::ranges::{self, Ranges};
use crate::arithmetic::{Arena, Intervals, Lanes, Mask, Slice, SliceMut};
use crate::system::network::{self, NOWHERE, Network, Operation, Pairs, Slots, Step};

/// A radius above this counts as infinite, so that what underflows stays far below [`TINY`] even after it
/// is multiplied by two radii.
const HUGE: f64 = 1e60;
/// Covers all underflows.
pub const TINY: f64 = 1e-150;
/// A step takes its quadratic form if that has at most this share of the noise of its affine one.
const MOST_NOISE: f64 = 0.7;
/// A row whose noise is below this share of its linear part is nearly linear.
const NEARLY_LINEAR: f64 = 1e-4;

/// At every solution in a box there are unknowns `t`, between -1 and 1, for which each row has
/// `|Σ entry t + constant| <= slack`.
pub struct LinearRows<'a, L> {
    /// In the order of the network's columns.
    pub entries: SliceMut<'a, L>,
    pub constants: SliceMut<'a, L>,
    /// It includes the rounding errors of any combination of rows, per unit of multiplier.
    pub slacks: SliceMut<'a, L>,
    /// The lanes in which every row's noise is a tiny part of it.
    pub nearly_linear: u32,
    /// The lanes in which every row is bounded.
    pub usable: u32,
    /// Whether a nonlinear step may have slopes. If not, its range is all that is known of it.
    pub has_slopes: bool,
    /// The further entries of a relaxation of second order.
    pub products: Products<'a, L>,
    /// The sizes of the steps' entries in one row.
    noises: SliceMut<'a, L>,
    records: SliceMut<'a, Record<L>>,
    ranges: Ranges<'a, L>,
    rounding: f64,
}

impl<'a, L: Lanes> LinearRows<'a, L> {
    pub fn new(arena: &mut Arena<'a>, network: &Network<'_>) -> Option<Self> {
        let terms = network.longest_reach + network.longest_sum + network.rows + network.columns.count();
        let terms = terms + network.pairs.map_or(0, |pairs| pairs.rows.count() + network.longest_reach);
        Some(Self {
            entries: SliceMut(arena.take(network.columns.items.len())?),
            constants: SliceMut(arena.take(network.rows)?),
            slacks: SliceMut(arena.take(network.rows)?),
            records: SliceMut(arena.take(network.first_step() + network.primary_steps)?),
            noises: SliceMut(arena.take(network.primary_steps)?),
            ranges: Ranges::new(arena, network)?,
            products: Products::new(arena, network)?,
            nearly_linear: 0,
            usable: 0,
            has_slopes: true,
            rounding: (terms + 32) as f64 * f64::EPSILON + network.coefficient_error,
        })
    }

    /// The ball to which a variable's unknown is scaled.
    #[inline(always)]
    pub fn ball(&self, slot: usize) -> Ball<L> {
        let record = &self.records[slot];
        Ball { centre: record.centre, radius: record.radius }
    }

    /// A bound on the relative error of any sum over rows or columns.
    #[inline(always)]
    pub fn rounding(&self) -> f64 {
        self.rounding
    }

    #[inline(always)]
    fn place(&mut self, slot: usize, x: Intervals<L>) -> Ball<L> {
        let Ball { centre, radius } = Ball::around(x);
        let is_moderate = (radius + centre.abs()).less(L::splat(HUGE));
        let ball = Ball {
            centre: L::select(is_moderate, centre, L::splat(0.0)),
            radius: L::select(is_moderate, radius, L::splat(f64::INFINITY)),
        };
        let record = &mut self.records[slot];
        (record.centre, record.radius, record.adjoint) = (ball.centre, ball.radius, L::splat(0.0));
        ball
    }

    #[inline(always)]
    fn enclose(&mut self, slots: &Slots<'_, L>, slot: usize, Step { operation, operands: indices }: Step) {
        let own = self.place(slot, slots.get(slot));
        let first = self.ball(indices[0] as usize);
        let second = self.ball(indices[1] as usize);
        let AffineForm { slopes, centre, noise } = if self.has_slopes {
            enclose(operation, slots, indices, [first, second, own])
        } else {
            AffineForm { slopes: [L::splat(0.0); 2], centre: own.centre, noise: own.radius }
        };
        let tilt = slopes[0].abs().mul_add(first.radius, slopes[1].abs() * second.radius);
        let size = tilt + centre.abs() + noise;
        // Where the affine form says nothing, or is nearly flat and no thinner than the slot's range, that serves.
        let is_tilted = noise.less_equal(tilt);
        let is_better = (noise.less(own.radius) | is_tilted) & size.less(L::splat(HUGE));
        let zero = L::splat(0.0);
        let offset = L::select(is_better, centre - own.centre, zero);
        let record = &mut self.records[slot];
        record.offset = offset;
        record.noise = L::select(is_better, noise, own.radius);
        record.rounding_error = (L::select(is_better, size, own.radius) + offset.abs())
            .mul_add(L::splat(self.rounding), L::splat(TINY));
        record.slopes[0] = L::select(is_better, slopes[0], zero);
        record.slopes[1] = L::select(is_better, slopes[1], zero);
    }

    /// A sum's terms at their centres; the sum of their radii; and the sum of their sizes. For a row, it
    /// also gives the terms their adjoints.
    #[inline(always)]
    fn centre_of(&mut self, network: &Network<'_>, sum: usize, is_row: bool) -> [L; 3] {
        let [mut centre, mut radius, mut size] = [L::splat(0.0); 3];
        for &term in network.sum(sum).0 {
            let (slot, coefficient, weight) = weigh::<L>(network, term);
            let record = &mut self.records[slot];
            centre = coefficient.mul_add(record.centre, centre);
            radius = weight.mul_add(record.radius, radius);
            size = weight.mul_add(record.centre.abs(), size);
            if is_row {
                record.adjoint = record.adjoint + coefficient;
            }
        }
        [centre, radius, size + radius]
    }

    #[inline(always)]
    fn enclose_sum(&mut self, network: &Network<'_>, slots: &Slots<'_, L>, slot: usize, sum: usize) {
        let own = self.place(slot, slots.get(slot));
        let constant = Ball::around(Intervals::<L>::splat(network.sum(sum).1));
        let [centre, _, size] = self.centre_of(network, sum, false);
        let size = size + constant.centre.abs() + constant.radius + own.centre.abs();
        let record = &mut self.records[slot];
        (record.offset, record.noise) = (centre + constant.centre - own.centre, constant.radius);
        record.rounding_error = size.mul_add(L::splat(self.rounding), L::splat(TINY));
    }

    /// Narrows a step that has just been enclosed to the range of its form in the variables, and moves its ball.
    /// Its affine form stays the same, and is only measured from the new centre.
    #[inline(always)]
    fn narrow(&mut self, network: &Network<'_>, slots: &mut Slots<'_, L>, step: usize) {
        let (slot, Step { operation, operands }) = (network.first_step() + step, Slice(network.steps)[step]);
        let (old, rounding) = (self.records[slot], L::splat(self.rounding));
        let distance = if operation == Operation::Sum {
            let terms = network.sum(operands[0] as usize).0.iter().map(
                #[inline(always)]
                |&term| (term.slot(), weigh::<L>(network, term).1),
            );
            self.ranges.extend(slot, &old, terms, rounding)
        } else {
            let operands = operands.into_iter().map(|operand| operand as usize).zip(old.slopes);
            self.ranges.extend(slot, &old, operands.take(operation.arity()), rounding)
        };
        let range =
            Intervals { neg_inf: distance.neg_inf.add_up(-old.centre), sup: distance.sup.add_up(old.centre) };
        // A step in a branch may be undefined at a solution, so an empty range proves nothing.
        let narrowed = slots.get(slot).intersect(range);
        let narrowed = Intervals::select(narrowed.is_empty(), slots.get(slot), narrowed);
        slots.set(slot, narrowed);
        let new = self.place(slot, narrowed);
        let shift = old.centre - new.centre;
        let error = (shift.abs() + old.offset.abs()) * rounding;
        let record = &mut self.records[slot];
        (record.offset, record.rounding_error) = (old.offset + shift, old.rounding_error.add_up(error));
        self.ranges.settle(slot, [shift, error], new.radius);
    }

    /// Gives a step that has just been narrowed a quadratic form, in the lanes where that leaves much less noise.
    ///
    /// Each factor's distance from its centre is `shift + linear + e`, with `|e| <= error`. Multiplied out, the terms with
    /// a shift go into the affine part, those with an `e` into the noise, and the product of the linear parts is kept.
    #[inline(always)]
    fn enclose_quadratic(&mut self, pairs: &Pairs<'_>, slots: &Slots<'_, L>, slot: usize, step: Step) {
        let (zero, old) = (L::splat(0.0), self.records[slot]);
        self.products.steps[slot] = [zero, old.noise];
        let varies = |factors: &[usize; 2]| factors.iter().all(|&slot| Slice(pairs.supports)[slot] != 0);
        let Some([a, b]) = Pairs::factors(slot, step).filter(varies) else { return };
        let balls =
            [self.ball(step.operands[0] as usize), self.ball(step.operands[1] as usize), self.ball(slot)];
        let QuadraticForm { affine: AffineForm { slopes, centre, noise }, curvature } =
            quadratic::enclose(step.operation, slots, step.operands, balls);
        let [mut shift_a, mut error_a, length_a] = self.ranges.summary(a);
        let [mut shift_b, mut error_b, length_b] =
            if a == b { [shift_a, error_a, length_a] } else { self.ranges.summary(b) };
        if a == slot {
            // A quotient has no slope in itself.
            (error_a, error_b) = (error_a + shift_a.abs(), error_b + shift_b.abs());
            (shift_a, shift_b) = (zero, zero);
        }
        let noise = curvature.abs().mul_add(length_a.mul_add(error_b, error_a * (length_b + error_b)), noise);
        let reach_a = shift_a.abs() + length_a + self.records[a].radius;
        let reach_b = shift_b.abs() + length_b + self.records[b].radius;
        let tilt = slopes[0].abs().mul_add(balls[0].radius, slopes[1].abs() * balls[1].radius);
        let size = (curvature.abs() * reach_a).mul_add(reach_b, tilt + centre.abs() + noise);
        let is_better =
            noise.less(old.noise * L::splat(MOST_NOISE)) & (size + reach_a + reach_b).less(L::splat(HUGE));
        let offset = (-curvature * shift_a).mul_add(shift_b, centre) - old.centre;
        let error = (size + offset.abs()).mul_add(L::splat(self.rounding), L::splat(TINY));
        let record = &mut self.records[slot];
        record.offset = L::select(is_better, offset, old.offset);
        record.noise = L::select(is_better, noise, old.noise);
        record.rounding_error = L::select(is_better, error, old.rounding_error);
        record.slopes[0] = L::select(is_better, curvature.mul_add(shift_b, slopes[0]), old.slopes[0]);
        record.slopes[1] = L::select(is_better, curvature.mul_add(shift_a, slopes[1]), old.slopes[1]);
        self.products.steps[slot][0] = L::select(is_better, curvature, zero);
    }

    /// Passes the adjoint of a sum on to its terms.
    #[inline(always)]
    fn spread(&mut self, network: &Network<'_>, sum: usize, adjoint: L) {
        for &term in network.sum(sum).0 {
            let (slot, coefficient, _) = weigh::<L>(network, term);
            let held = &mut self.records[slot].adjoint;
            *held = coefficient.mul_add(adjoint, *held);
        }
    }

    /// Substitutes the affine forms into a row, from its terms down to the variables.
    #[inline(always)]
    fn substitute(
        &mut self,
        network: &Network<'_>,
        pairs: Option<&Pairs<'_>>,
        row: usize,
        nonlinearity: &mut SliceMut<'_, L>,
    ) {
        let (zero, rounding) = (L::splat(0.0), L::splat(self.rounding));
        let [mut constant, spread, size] = self.centre_of(network, row, true);
        let mut room = Intervals::<L>::splat(network.sum(row).1);
        if network.sum(row).1.sup() == f64::INFINITY && row >= network.equations {
            // An inequality's constant is unbounded, but only what the terms can cancel matters.
            room.sup = size.mul_add(rounding, spread - constant + L::splat(TINY)).max(-room.neg_inf);
        }
        let room = Ball::around(room);
        constant = constant + room.centre;
        let mut slack = (size + room.centre.abs()).mul_add(rounding, room.radius + L::splat(TINY));
        let (mut linear, mut shared) = (zero, zero);
        if pairs.is_some() {
            self.products.row(row).fill(zero);
        }

        let (reach, places) = (network.reach.list(row), Slice(network.places).at(network.reach.span(row)));
        let (first_step, first_varying, mut steps) = (network.first_step(), network.first_varying(), 0);
        for (&slot, &place) in reach.iter().zip(places).take_while(|entry| *entry.0 as usize >= first_varying)
        {
            let record = &mut self.records[slot as usize];
            let adjoint = core::mem::replace(&mut record.adjoint, zero);
            let entry = adjoint * record.noise;
            constant = adjoint.mul_add(record.offset, constant);
            slack = adjoint.abs().mul_add(record.rounding_error, slack);
            let slopes = record.slopes;
            self.noises[steps] = entry.abs();
            steps += 1;
            if let Some(held) = self.entries.get_mut(place as usize) {
                (*held, shared) = (entry, shared + entry.abs());
            } else {
                slack = slack + entry.abs();
            }
            let step @ Step { operation, operands } = Slice(network.steps)[slot as usize - first_step];
            if operation == Operation::Sum {
                self.spread(network, operands[0] as usize, adjoint);
                continue;
            }
            if let Some(pairs) = pairs {
                let [curvature, noise] = self.products.steps[slot as usize];
                // The whole nonlinearity is a better guide to splitting than its third order alone.
                self.noises[steps - 1] = (adjoint * noise).abs();
                if let Some(factors) = Pairs::factors(slot as usize, step) {
                    self.products.add(row, adjoint * curvature, factors, pairs, &self.ranges);
                }
            }
            for (slope, operand) in slopes.into_iter().zip(operands) {
                let held = &mut self.records[operand as usize].adjoint;
                *held = slope.mul_add(adjoint, *held);
            }
        }
        for (&slot, &place) in Slice(reach).at(steps..).iter().zip(Slice(places).at(steps..)) {
            let record = &mut self.records[slot as usize];
            let entry = core::mem::replace(&mut record.adjoint, zero) * record.radius;
            if let Some(held) = self.entries.get_mut(place as usize) {
                (*held, linear) = (entry, linear + entry.abs());
            } else {
                slack = slack + entry.abs();
            }
        }
        if let Some(pairs) = pairs {
            let [squares, size] = self.products.finish(row, pairs, network.variables);
            (constant, shared) = (constant + squares, shared + size);
        }
        let total = linear + shared + slack + constant.abs();
        let is_usable = total.less(L::splat(HUGE * HUGE));
        self.usable &= is_usable.bits();
        // Each step is given its share of the row's width.
        let scale = L::splat(1.0) / (linear + shared + slack);
        for (&slot, &noise) in reach.iter().zip(self.noises.iter()).take(steps) {
            nonlinearity[slot as usize] =
                nonlinearity[slot as usize] + L::select(is_usable, noise * scale, zero);
        }
        self.nearly_linear &= (shared + slack).less(linear * L::splat(NEARLY_LINEAR)).bits();
        // A row that says nothing in some lane becomes `|0| <= 1` there.
        self.constants[row] = L::select(is_usable, constant, zero);
        self.slacks[row] = L::select(is_usable, total.mul_add(rounding + rounding, slack), L::splat(1.0));
        if !is_usable.all() {
            for entry in self.products.row(row).iter_mut() {
                *entry = L::select(is_usable, *entry, zero);
            }
            for &place in places {
                if place != NOWHERE {
                    self.entries[place as usize] = L::select(is_usable, self.entries[place as usize], zero);
                }
            }
        }
    }

    /// Relaxes the primary rows on the boxes in `slots`, and notes how much each step adds to
    /// their widths. With `pairs`, the relaxation is of second order.
    pub fn relax(
        &mut self,
        network: &Network<'_>,
        pairs: Option<&Pairs<'_>>,
        slots: &mut Slots<'_, L>,
        nonlinearity: &mut SliceMut<'_, L>,
    ) {
        let has_ranges = network.is_deep || pairs.is_some();
        L::enter(
            #[inline(always)]
            || {
                for slot in 0..network.first_varying() {
                    let ball = self.place(slot, slots.get(slot));
                    if has_ranges {
                        self.ranges.start(slot, ball.radius);
                    }
                }
                for step in network.fixed_steps..network.primary_steps {
                    match (network.first_step() + step, Slice(network.steps)[step]) {
                        (slot, Step { operation: Operation::Sum, operands: [sum, ..] }) => {
                            self.enclose_sum(network, slots, slot, sum as usize)
                        }
                        (slot, step) => self.enclose(slots, slot, step),
                    }
                    let slot = network.first_step() + step;
                    match pairs {
                        // An `if` between constants has no support and may be read, so each slot gets a form.
                        Some(pairs) if Slice(pairs.supports)[slot] == 0 => {
                            self.ranges.start(slot, self.ball(slot).radius)
                        }
                        _ if has_ranges => self.narrow(network, slots, step),
                        _ => {}
                    }
                    if let Some(pairs) = pairs {
                        self.enclose_quadratic(pairs, slots, slot, Slice(network.steps)[step]);
                    }
                }
                (self.nearly_linear, self.usable) = (u32::MAX, u32::MAX);
                nonlinearity[network.first_varying()..].fill(L::splat(0.0));
                for row in 0..network.rows {
                    self.substitute(network, pairs, row, nonlinearity);
                }
            },
        );
    }
}

/// A term's slot, its coefficient to within the network's `coefficient_error`, and the size of that.
#[inline(always)]
fn weigh<L: Lanes>(network: &Network<'_>, term: network::Term) -> (usize, L, L) {
    let size = L::splat(Slice(network.coefficients)[term.coefficient as usize].lower);
    (term.slot(), size * L::splat([1.0, -1.0][term.side()]), size)
}

/// How many vectors of memory [`LinearRows`] takes.
pub const fn vectors(network: &Network<'_>) -> usize {
    network.columns.items.len()
        + network.program.primary_steps
        + ranges::vectors(network)
        + products::vectors(network)
        + 2 * network.rows
        + 8 * (network.program.first_step() + network.program.primary_steps)
}
