//! Multiplies a network's equations out.

use alloc::vec::Vec;

use crate::arithmetic::{Interval, Intervals, Lanes, SliceMut};
use crate::context::Problem;
use crate::system::network::{Evaluation, Network, Operation, Slots, Step};

/// A set of variables is the bits of one word.
const MOST_VARIABLES: usize = 64;
/// A monomial has a byte for each factor.
const HIGHEST_DEGREE: usize = size_of::<Monomial>();
/// An expansion is given up after so many products of two terms.
const MOST_PRODUCTS: usize = 100_000;

/// A product of variables: a byte for each factor, which is its number plus one, the greatest in the lowest byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Monomial(u128);

impl Monomial {
    pub const ONE: Self = Self(0);

    /// The product of at most [`HIGHEST_DEGREE`] variables.
    pub fn of(factors: impl IntoIterator<Item = usize>) -> Self {
        factors.into_iter().fold(Self::ONE, Self::times)
    }

    fn times(self, variable: usize) -> Self {
        let greater = 8 * self.factors().take_while(|&other| other > variable).count();
        let (high, low) = (self.0 >> greater, self.0 & ((1 << greater) - 1));
        Self((high << 8 | (variable as u128 + 1)) << greater | low)
    }

    /// The variables, each as often as its exponent says, descending.
    pub fn factors(self) -> impl Iterator<Item = usize> {
        self.0.to_le_bytes().into_iter().map_while(|byte| usize::from(byte).checked_sub(1))
    }

    pub fn degree(self) -> usize {
        self.factors().count()
    }

    /// What is left without the factor at this place of [`Self::factors`].
    pub fn without(self, place: usize) -> Self {
        Self(self.0 >> (8 * place) >> 8 << (8 * place) | self.0 & ((1 << (8 * place)) - 1))
    }
}

/// Terms, ascending by monomial and so by degree. Each true coefficient lies in its interval, and that of a monomial
/// that is not there is exactly zero.
#[derive(Clone, Debug, Default)]
pub(super) struct IntervalPolynomial(pub Vec<(Monomial, Interval)>);

impl IntervalPolynomial {
    fn constant(value: Interval) -> Self {
        let mut constant = Self::default();
        constant.add(Monomial::ONE, value);
        constant
    }

    /// At least the true degree.
    pub fn degree(&self) -> usize {
        self.0.last().map_or(0, |term| term.0.degree())
    }

    pub fn add(&mut self, monomial: Monomial, coefficient: Interval) {
        let place = self.0.partition_point(|term| term.0 < monomial);
        match self.0.get_mut(place).filter(|term| term.0 == monomial) {
            Some(term) => term.1 += coefficient,
            None => self.0.insert(place, (monomial, coefficient)),
        }
        if self.0[place].1 == Interval::ZERO {
            let _ = self.0.remove(place);
        }
    }

    /// Adds a product, unless that would overdraw the budget.
    pub fn add_product(&mut self, first: &Self, second: &Self, budget: &mut usize) -> Option<()> {
        *budget = budget.checked_sub(first.0.len().checked_mul(second.0.len())?)?;
        for &(a, of_a) in &first.0 {
            for &(b, of_b) in &second.0 {
                self.add(b.factors().fold(a, Monomial::times), of_a * of_b);
            }
        }
        Some(())
    }
}

/// Encloses the slots between the variables and the first that depends on one.
pub(crate) fn fixed_slots<L: Lanes>(problem: Problem<'_, L>) -> Vec<Interval> {
    let Problem { relations, network, kernels, .. } = problem;
    let entire = Intervals::<L>::entire();
    let mut room = alloc::vec![[entire.neg_inf, entire.sup]; network.slots()];
    let mut slots = Slots(SliceMut(&mut room));
    let parameters = (0..network.parameters).map(|index| relations.parameter(index));
    for (index, value) in parameters.chain(network.constants.iter().copied()).enumerate() {
        slots.set_lane(network.variables + index, 0, value);
    }
    let (wanted, partials) = (0..network.fixed_steps, SliceMut(&mut []));
    kernels.evaluate(&mut Evaluation { network, slots: slots.reborrow(), wanted, partials });
    (network.variables..network.first_varying()).map(|slot| slots.lane(slot, 0)).collect()
}

/// The primary steps that depend on a variable, in the order of their slots.
fn varying_steps<'a>(network: &Network<'a>) -> &'a [Step] {
    &network.steps[network.fixed_steps..network.primary_steps]
}

/// The product of the equations' degrees, if nothing cancels. It costs far less than expanding them.
fn product_of_degrees(network: &Network<'_>) -> Option<usize> {
    let of_sum = |degrees: &[Option<usize>], sum: usize| {
        network.sum(sum).0.iter().try_fold(0, |most, term| Some(degrees[term.slot()]?.max(most)))
    };
    let mut degrees = alloc::vec![Some(1_usize); network.variables];
    degrees.resize(network.first_varying(), Some(0));
    for &Step { operation, operands: [a, b, exponent] } in varying_steps(network) {
        let of = |slot: u32| degrees[slot as usize];
        let power = || of(a)?.checked_mul(usize::try_from(exponent.cast_signed()).ok()?);
        let degree = || match operation {
            Operation::Sum => of_sum(&degrees, a as usize),
            Operation::Product => Some(of(a)? + of(b)?),
            Operation::Square => Some(2 * of(a)?),
            Operation::Power => power(),
            Operation::PowerPlusLinear => Some(power()?.max(of(a)? + of(b)?)),
            _ => None,
        };
        degrees.push(degree().filter(|&degree| degree <= HIGHEST_DEGREE));
    }
    (0..network.equations).try_fold(1_usize, |product, row| product.checked_mul(of_sum(&degrees, row)?))
}

/// The polynomials of the slots that the equations need.
struct Expansion<'a> {
    network: &'a Network<'a>,
    slots: Vec<IntervalPolynomial>,
    budget: usize,
}

impl Expansion<'_> {
    fn sum(&mut self, sum: usize) -> Option<IntervalPolynomial> {
        let (terms, constant) = self.network.sum(sum);
        let mut total = IntervalPolynomial::constant(constant);
        for term in terms {
            let size = self.network.coefficients[term.coefficient as usize];
            let size = Interval::raw(size.lower, size.upper);
            let coefficient = IntervalPolynomial::constant(if term.side() == 1 { -size } else { size });
            total.add_product(&self.slots[term.slot()], &coefficient, &mut self.budget)?;
        }
        Some(total)
    }

    fn step(&mut self, Step { operation, operands: [a, b, exponent] }: Step) -> Option<IntervalPolynomial> {
        if operation == Operation::Sum {
            return self.sum(a as usize);
        }
        let (first, mut value) = (&self.slots[a as usize], IntervalPolynomial::default());
        if matches!(operation, Operation::Power | Operation::PowerPlusLinear) {
            value = IntervalPolynomial::constant(Interval::point(1.0));
            for _ in 0..exponent {
                let lower = core::mem::take(&mut value);
                value.add_product(&lower, first, &mut self.budget)?;
                self.budget = self.budget.checked_sub(1)?;
            }
        }
        match operation {
            Operation::Power => {}
            Operation::Square => value.add_product(first, first, &mut self.budget)?,
            Operation::Product | Operation::PowerPlusLinear => {
                value.add_product(first, &self.slots[b as usize], &mut self.budget)?;
            }
            _ => return None,
        }
        Some(value)
    }
}

/// The primary equations, which hold at every solution, if they are a square system of polynomials.
pub(super) fn expand(
    network: &Network<'_>,
    fixed_slots: &dyn Fn() -> Vec<Interval>,
    most_paths: usize,
) -> Option<Vec<IntervalPolynomial>> {
    let is_small = network.is_square() && (1..=MOST_VARIABLES).contains(&network.variables);
    if !is_small || product_of_degrees(network)? > most_paths {
        return None;
    }
    let variable =
        |variable| IntervalPolynomial(alloc::vec![(Monomial::of([variable]), Interval::point(1.0))]);
    let slots = (0..network.variables)
        .map(variable)
        .chain(fixed_slots().into_iter().map(IntervalPolynomial::constant));
    let mut expansion = Expansion { network, slots: slots.collect(), budget: MOST_PRODUCTS };
    // An inequality may have steps of any kind.
    let mut is_needed = alloc::vec![false; network.slots()];
    for &slot in (0..network.equations).flat_map(|row| network.reach.list(row)) {
        is_needed[slot as usize] = true;
    }
    for (&step, &is_needed) in varying_steps(network).iter().zip(&is_needed[network.first_varying()..]) {
        let value = if is_needed { expansion.step(step)? } else { IntervalPolynomial::default() };
        expansion.slots.push(value);
    }
    (0..network.equations).map(|row| expansion.sum(row)).collect()
}
