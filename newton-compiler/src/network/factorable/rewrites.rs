//! What the lowering does otherwise for a relaxation: a part that is convex stays whole.

use newton_core::system::network::Operation;
use num_traits::ToPrimitive;
use rustc_hash::FxHashSet;

use super::logarithms::argument;
use super::signs::{Sign, Signs};
use crate::graph::Rational;
use crate::network::algebra::{Algebra, Atom, AtomId, Coefficient, Monomial, ONE, Polynomial};
use crate::network::lower::{Lowering, Rewrites, Slot};

/// Coefficients are scaled to integers only if those have at most this many bits.
const INTEGER_BITS: u64 = 24;

/// A polynomial, scaled so that its multiples have the same terms: `scale * polynomial = terms + constant`.
///
/// The coefficients are small integers if they can be. Then a relation can hold exactly in floats, and a sum of
/// integer variables is seen to be an integer.
pub struct Primitive {
    pub terms: Polynomial,
    pub constant: Coefficient,
    pub scale: Rational,
}

impl Primitive {
    pub fn of(algebra: &mut Algebra, polynomial: &Polynomial) -> Self {
        let varying = || polynomial.iter().filter(|term| term.0 != ONE).map(|term| &term.1);
        let leading = varying().next().filter(|leading| leading.is_short());
        let unit = leading.map_or(1.into(), |leading| &Rational::from(1) / &leading.ratio);
        let integral = varying().try_fold(unit.clone(), |scale, by| {
            let denominator = (&scale * &by.ratio).parts().1.to_i64()?;
            Some(&scale * &Rational::from(denominator)).filter(|scale| (scale / &unit).bits() <= INTEGER_BITS)
        });
        let is_small = |scale: &Rational| varying().all(|by| (scale * &by.ratio).bits() <= INTEGER_BITS);
        let scale = integral.filter(is_small).unwrap_or(unit);
        let mut terms = algebra.add_multiple(&Vec::new(), &scale.clone().into(), polynomial);
        let constant = terms.extract_if(.., |term| term.0 == ONE).next().map_or(0.into(), |term| term.1);
        Self { terms, constant, scale }
    }
}

/// What the rewrites go by.
pub struct Relaxable {
    pub signs: Signs,
    /// The terms of the relations. A sum that is a multiple of one inherits its bounds.
    pub constrained: FxHashSet<Polynomial>,
}

impl Rewrites for Relaxable {
    const FACTORS_SUMS: bool = false;

    fn atom(lowering: &mut Lowering<Self>, atom: AtomId) -> Option<u32> {
        match lowering.algebra.atom(atom).clone() {
            Atom::Sum(terms) => {
                let primitive = Primitive::of(&mut lowering.algebra, &terms);
                let is_constrained =
                    primitive.terms.len() > 1 && lowering.rewrites.constrained.contains(&primitive.terms);
                is_constrained.then(|| lowering.multiple_of(&primitive))
            }
            Atom::Apply(Operation::Hypot, legs, _) => {
                let squares = [0, 1].map(|leg| (lowering.power(lowering.slot_of(legs[leg]), 2), 1.into()));
                let sum = lowering.combination(&squares, &0.into());
                Some(lowering.step(Operation::Sqrt, &[sum], 0))
            }
            Atom::Apply(Operation::Powf, operands, _)
                if lowering.algebra.varies(operands[1]) && lowering.is_positive(operands[0]) =>
            {
                let factors = vec![lowering.logarithm(operands[0]), lowering.slot_of(operands[1])];
                let product = lowering.product(factors);
                Some(lowering.step(Operation::Exp, &[product], 0))
            }
            _ => None,
        }
    }

    fn monomial(lowering: &mut Lowering<Self>, factors: &Monomial) -> Option<u32> {
        lowering.signomial(factors).or_else(|| lowering.convex_fraction(factors.clone()))
    }
}

impl Lowering<Relaxable> {
    /// The slot of the cost: a multiple of its primitive, whose values may be integers.
    pub fn cost(&mut self, cost: &Polynomial) -> u32 {
        let primitive = Primitive::of(&mut self.algebra, cost);
        if primitive.terms.iter().all(|term| term.1.real.is_none() && term.1.ratio.is_integer()) {
            self.multiple_of(&primitive)
        } else {
            self.polynomial(cost)
        }
    }

    /// The slot of the polynomial that a primitive was made of, by way of the slot of its terms.
    fn multiple_of(&mut self, primitive: &Primitive) -> u32 {
        let (slot, by) =
            (self.polynomial(&primitive.terms), Coefficient::from(&Rational::from(1) / &primitive.scale));
        let constant = primitive.constant.times(&by, &mut self.algebra.graph);
        self.combination(&[(slot, by)], &constant)
    }

    fn is_positive(&mut self, atom: AtomId) -> bool {
        self.rewrites.signs.of(&self.algebra, atom) == Sign::Positive
    }

    fn logarithm(&mut self, atom: AtomId) -> u32 {
        self.step(Operation::Ln, &[self.slot_of(atom)], 0)
    }

    /// A product of several real powers of positive bases, as the exponential of a sum of logarithms.
    fn signomial(&mut self, factors: &Monomial) -> Option<u32> {
        let mut powers = Vec::new();
        for &(atom, exponent) in factors {
            let (mut base, mut real) = (atom, None);
            if let Atom::Apply(Operation::Powf, operands, _) = self.algebra.atom(atom)
                && let Slot::Constant(id) = self.slots.values[self.slot_of(operands[1]) as usize]
            {
                (base, real) = (operands[0], Some(id));
            }
            powers.push(
                self.is_positive(base)
                    .then(|| (base, Coefficient { ratio: i64::from(exponent).into(), real }))?,
            );
        }
        (powers.iter().filter(|power| power.1.real.is_some()).count() > 1).then(|| {
            let terms: Vec<_> =
                powers.into_iter().map(|(base, power)| (self.logarithm(base), power)).collect();
            let sum = self.combination(&terms, &0.into());
            self.step(Operation::Exp, &[sum], 0)
        })
    }

    /// A monomial as a chain of products of powers, and at most one quotient. Constant factors come last. A reciprocal
    /// and `x * ln(x)` stay whole, since each has an envelope of its own.
    fn convex_fraction(&mut self, mut factors: Monomial) -> Option<u32> {
        let (mut above, mut below, mut constant) = (Vec::new(), Vec::new(), Vec::new());
        let has_own_logarithm = |&(atom, exponent): &(AtomId, i32)| {
            argument(&self.algebra, atom).filter(|&inner| exponent == 1 && factors.contains(&(inner, 1)))
        };
        if let Some(inner) = factors.iter().find_map(has_own_logarithm) {
            factors.retain(|&(atom, _)| atom != inner && argument(&self.algebra, atom) != Some(inner));
            above.push(self.step(Operation::Entropy, &[self.slot_of(inner)], 0));
        }
        for (atom, exponent) in factors {
            let base = self.slot_of(atom);
            match exponent {
                _ if !self.algebra.varies(atom) => constant.push(self.power(base, exponent)),
                1.. => above.push(self.power(base, exponent)),
                _ => below.push((base, exponent)),
            }
        }
        let above = above.into_iter().reduce(|a, b| self.product(vec![a, b]));
        let varying = match (above, &below[..]) {
            (_, []) => above,
            (None, &[(base, exponent)]) => Some(self.power(base, exponent)),
            _ => {
                let powers: Vec<u32> =
                    below.iter().map(|&(base, exponent)| self.power(base, -exponent)).collect();
                powers.into_iter().reduce(|a, b| self.product(vec![a, b])).map(|divisor| match above {
                    Some(above) => self.step(Operation::Quotient, &[above, divisor], 0),
                    None => self.power(divisor, -1),
                })
            }
        };
        constant.into_iter().chain(varying).reduce(|a, b| self.product(vec![a, b]))
    }
}
