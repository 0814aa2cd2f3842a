//! Polynomials with rational coefficients, in numbered atoms.

use std::collections::BTreeMap;

use num_bigint::BigInt;

use super::gcd::gcd;
use crate::graph::Rational;

/// Atoms with their exponents, which are not 0, in ascending order.
pub type Monomial = Vec<(u32, u32)>;

/// Terms whose coefficients are not zero, so that equal polynomials are equal values.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(pub BTreeMap<Monomial, Rational>);

fn times(a: &Monomial, b: &Monomial) -> Option<Monomial> {
    let mut product = a.clone();
    for &(atom, exponent) in b {
        match product.binary_search_by_key(&atom, |factor| factor.0) {
            Ok(place) => product[place].1 = product[place].1.checked_add(exponent)?,
            Err(place) => product.insert(place, (atom, exponent)),
        }
    }
    Some(product)
}

impl Polynomial {
    pub fn constant(value: impl Into<Rational>) -> Self {
        let mut constant = Self::default();
        constant.add_term(Vec::new(), value.into());
        constant
    }

    pub fn power_of(atom: u32, exponent: u32) -> Self {
        Self([(Vec::from_iter((exponent > 0).then_some((atom, exponent))), 1.into())].into())
    }

    pub fn as_constant(&self) -> Option<Rational> {
        match self.0.last_key_value() {
            None => Some(0.into()),
            Some((monomial, value)) => monomial.is_empty().then(|| value.clone()),
        }
    }

    pub fn atoms(&self) -> impl Iterator<Item = u32> {
        self.0.keys().flatten().map(|factor| factor.0)
    }

    pub fn add_term(&mut self, monomial: Monomial, value: Rational) {
        let sum = self.0.remove(&monomial).map_or(value.clone(), |old| &old + &value);
        if !sum.is_zero() {
            self.0.insert(monomial, sum);
        }
    }

    /// Adds a product, unless its work would overdraw the budget.
    pub fn add_product(&mut self, a: &Self, b: &Self, budget: &mut u64) -> Option<()> {
        for (first, of_first) in &a.0 {
            for (second, of_second) in &b.0 {
                let reduction = if of_first.is_one() || of_second.is_one() { 0 } else { 40 };
                *budget = budget
                    .checked_sub(120 + reduction * Rational::cost(of_first.bits() + of_second.bits()))?;
                let value = if of_second.is_one() { of_first.clone() } else { of_first * of_second };
                self.add_term(times(first, second)?, value);
            }
        }
        Some(())
    }

    pub fn times(&self, other: &Self, budget: &mut u64) -> Option<Self> {
        let mut product = Self::default();
        product.add_product(self, other, budget).map(|()| product)
    }

    pub fn power(&self, exponent: u32, budget: &mut u64) -> Option<Self> {
        if exponent <= 1 {
            return Some(if exponent == 0 { Self::constant(1) } else { self.clone() });
        }
        let half = self.power(exponent / 2, budget)?;
        half.times(&half, budget)?.times(&self.power(exponent % 2, budget)?, budget)
    }

    /// The coefficients, times the least number that makes them all integers.
    pub fn integer_coefficients(&self) -> Vec<BigInt> {
        let parts: Vec<(BigInt, BigInt)> = self.0.values().map(Rational::parts).collect();
        let common = parts.iter().fold(BigInt::from(1), |common, (_, denominator)| {
            denominator / gcd(&common, denominator) * common
        });
        parts.into_iter().map(|(numerator, denominator)| numerator * (&common / denominator)).collect()
    }

    /// Its coefficients as a polynomial in one atom, by exponent.
    pub fn by_powers_of(&self, atom: u32) -> BTreeMap<u32, Self> {
        let mut parts = BTreeMap::<u32, Self>::new();
        for (monomial, value) in &self.0 {
            let exponent = monomial.iter().find(|factor| factor.0 == atom).map_or(0, |factor| factor.1);
            let rest = monomial.iter().copied().filter(|factor| factor.0 != atom).collect();
            parts.entry(exponent).or_default().0.insert(rest, value.clone());
        }
        parts
    }
}
