//! Collects the terms of a polynomial by their logarithms.
//!
//! The energy of a mixture is a sum of terms like `x * ln(x / s)`, most of which cancel. Collected, it is a few
//! terms `x * ln(x)`, each of which is convex, and one product for each other logarithm.

use std::collections::BTreeMap;

use newton_core::system::network::Operation;

use super::signs::{Sign, Signs};
use crate::graph::{Function, Node};
use crate::network::algebra::{Algebra, Atom, AtomId, Coefficient, Monomial, ONE, Polynomial};

/// The argument of an atom that is a natural logarithm.
pub fn argument(algebra: &Algebra, atom: AtomId) -> Option<AtomId> {
    match algebra.atom(atom) {
        Atom::Apply(Operation::Ln, operands, _) => Some(operands[0]),
        _ => None,
    }
}

/// The same polynomial, wherever it is defined in the domain.
pub fn collect(algebra: &mut Algebra, signs: &mut Signs, polynomial: &Polynomial) -> Polynomial {
    let (mut others, mut cofactors) = (Polynomial::new(), BTreeMap::<AtomId, Polynomial>::new());
    for (monomial, by) in distribute(algebra, polynomial) {
        let mut factors = algebra.monomial(monomial).clone();
        let Some(inner) = take_logarithm(algebra, &mut factors) else {
            others.push((monomial, by));
            continue;
        };
        let cofactor = opened(algebra, factors);
        let (constant, parts) = split(algebra, signs, inner);
        for (part, exponent) in parts {
            let (sum, by) = (
                cofactors.entry(part).or_default(),
                by.times(&i64::from(exponent).into(), &mut algebra.graph),
            );
            *sum = algebra.add_multiple(sum, &by, &cofactor);
        }
        let by = by.times(&constant, &mut algebra.graph);
        others.extend(algebra.add_multiple(&Vec::new(), &by, &cofactor));
    }
    for (inner, mut cofactor) in cofactors {
        let logarithm = algebra.add_atom(Atom::Apply(Operation::Ln, vec![inner], 0));
        let (logarithm, own) = (algebra.lone(logarithm), algebra.lone(inner)[0].0);
        for apart in [own, ONE] {
            let term: Polynomial = cofactor.extract_if(.., |term| term.0 == apart).collect();
            others.extend(algebra.multiply(&term, &logarithm));
        }
        others.extend(algebra.multiply(&cofactor, &logarithm));
    }
    algebra.collect(others)
}

/// Multiplies out each product of which one factor is a sum with a logarithm among its terms.
fn distribute(algebra: &mut Algebra, polynomial: &Polynomial) -> Polynomial {
    let mut terms = Polynomial::new();
    for (monomial, by) in polynomial {
        let mut factors = algebra.monomial(*monomial).clone();
        let is_logarithm = |term: &(u32, Coefficient)| matches!(algebra.monomial(term.0)[..], [(atom, 1)] if argument(algebra, atom).is_some());
        let found =
            factors.iter().enumerate().find_map(|(place, &(atom, exponent))| match algebra.atom(atom) {
                Atom::Sum(sum) if exponent == 1 && sum.iter().any(is_logarithm) => Some((place, sum.clone())),
                _ => None,
            });
        let Some((place, sum)) = found else {
            terms.push((*monomial, by.clone()));
            continue;
        };
        factors.remove(place);
        for (inner, coefficient) in sum {
            let product = algebra.multiply_monomials(&factors, &algebra.monomial(inner).clone());
            terms.push((product, by.times(&coefficient, &mut algebra.graph)));
        }
    }
    terms
}

/// If just one factor is a logarithm, and to the first power, removes it and returns its argument.
fn take_logarithm(algebra: &Algebra, factors: &mut Monomial) -> Option<AtomId> {
    let mut places = (0..factors.len()).filter(|&place| argument(algebra, factors[place].0).is_some());
    let place = places.next().filter(|&place| factors[place].1 == 1 && places.next().is_none())?;
    argument(algebra, factors.remove(place).0)
}

/// A monomial as a polynomial, with a lone sum opened.
fn opened(algebra: &mut Algebra, factors: Monomial) -> Polynomial {
    if let [(atom, 1)] = factors[..]
        && let Atom::Sum(terms) = algebra.atom(atom)
    {
        return terms.clone();
    }
    vec![(algebra.add_monomial(factors), 1.into())]
}

/// The logarithm of an atom, as a constant plus multiples of the logarithms of other atoms.
///
/// Where a product of factors that are not negative has a logarithm, none of them is zero, so each has one.
fn split(algebra: &mut Algebra, signs: &mut Signs, inner: AtomId) -> (Coefficient, Monomial) {
    let whole = (Coefficient::from(0), vec![(inner, 1)]);
    let Atom::Sum(terms) = algebra.atom(inner).clone() else { return whole };
    let (scale, factors) = algebra.as_term(&terms);
    let has_logarithms = factors.len() == 1 && factors[0].1 == 1
        || factors.iter().all(|factor| signs.of(algebra, factor.0) != Sign::Unknown);
    if scale.enclosure(&algebra.graph).inf() <= 0.0 || !has_logarithms {
        return whole;
    }
    let scale = scale.node(&mut algebra.graph);
    let logarithm = algebra.graph.add(Node::Unary(Function::Ln, scale));
    (Coefficient::of(&algebra.graph, logarithm), factors)
}
