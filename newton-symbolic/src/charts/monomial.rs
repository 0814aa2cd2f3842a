//! Products of powers of the scales and of their logarithms.

use std::collections::BTreeMap;

use crate::graph::{Function, Graph, Id, Rational};

/// For each scale `s`, which lies above 0 and not above 1, its exponent and that of `1 - ln(s)`. So it is positive.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Monomial(pub BTreeMap<usize, [Rational; 2]>);

impl Monomial {
    pub fn of(scale: usize, exponents: [Rational; 2]) -> Self {
        Self::default().times(&Self([(scale, exponents)].into()), &1.into())
    }

    pub fn is_one(&self) -> bool {
        self.0.is_empty()
    }

    pub fn exponents(&self, scale: usize) -> [Rational; 2] {
        self.0.get(&scale).cloned().unwrap_or([0.into(), 0.into()])
    }

    /// `self * other^power`
    pub fn times(&self, other: &Self, power: &Rational) -> Self {
        let mut product = self.clone();
        for (&scale, [a, b]) in &other.0 {
            let [own, logarithmic] = product.exponents(scale);
            product.0.insert(scale, [&own + &(a * power), &logarithmic + &(b * power)]);
        }
        product.0.retain(|_, [a, b]| !(a.is_zero() && b.is_zero()));
        product
    }

    pub fn over(&self, other: &Self) -> Self {
        self.times(other, &(-1).into())
    }

    /// In each scale, the one of the two that is larger near zero. Either, divided by it, is bounded.
    pub fn common(&self, other: &Self) -> Self {
        let mut larger = other.over(self);
        larger.0.retain(|_, [a, b]| a.is_negative() || (a.is_zero() && !b.is_negative()));
        self.times(&larger, &1.into())
    }

    pub fn expression(&self, graph: &mut Graph) -> Id {
        let one = graph.number(1);
        self.0.iter().fold(one, |mut product, (&scale, exponents)| {
            let scale = graph.variable(scale);
            for (place, exponent) in exponents.iter().enumerate().filter(|(_, exponent)| !exponent.is_zero())
            {
                let logarithm = (place == 1).then(|| graph.call(Function::Ln, scale));
                let base = logarithm.map_or(scale, |logarithm| graph.difference(one, logarithm));
                let power = graph.power(base, exponent);
                product = graph.product(product, power);
            }
            product
        })
    }
}
