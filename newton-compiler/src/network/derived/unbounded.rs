//! Rows that prune far from the origin, where the terms of an equation cancel or overflow.

use newton_core::arithmetic::Interval;
use newton_core::system::network::Operation;
use rustc_hash::FxHashSet;

use crate::network::algebra::{Algebra, Atom, AtomId, Monomial, ONE, Polynomial};
use crate::network::combine::sparsify;

/// A derived row has at most this many terms.
const LONGEST: usize = 24;
/// Fractions are cleared where a variable reaches this far.
const FAR: f64 = 1e5;
/// Fractions within fractions are cleared to this depth.
const DEEPEST: usize = 3;

/// The square of an atom that is a square root, multiplied out.
fn radicand(algebra: &mut Algebra, atom: AtomId) -> Option<Polynomial> {
    let (operands, exponent) = match algebra.atom(atom).clone() {
        Atom::Apply(Operation::Sqrt, operands, _) => (operands, 1),
        Atom::Apply(Operation::Hypot, operands, _) => (operands, 2),
        _ => return None,
    };
    let terms = operands
        .into_iter()
        .map(|operand| (algebra.add_monomial(vec![(operand, exponent)]), 1.into()))
        .collect();
    let sum = algebra.collect(terms);
    algebra.varies(atom).then(|| algebra.expand(&sum))?
}

/// From `c r + rest = 0`, where `r` is the square root of `u`, follows `c² u = rest²`. That is kept where the
/// highest terms cancel, as they do in a difference of two distances.
pub fn squared(algebra: &mut Algebra, rows: &[Polynomial]) -> Vec<Polynomial> {
    let mut found = Vec::new();
    for row in rows.iter().filter(|row| row.len() <= 6) {
        // The root that stays should be the one that other rows have too.
        let mut places: Vec<usize> = (0..row.len()).collect();
        places.sort_by_key(|&place| rows.iter().flatten().filter(|term| term.0 == row[place].0).count());
        found.extend(places.into_iter().find_map(|place| square_at(algebra, row, place)));
    }
    let unreduced = found.clone();
    sparsify(algebra, &mut found, |before, after| after < before);
    found.retain(|row| !row.is_empty() && !unreduced.contains(row));
    [unreduced, found].concat()
}

fn square_at(algebra: &mut Algebra, row: &Polynomial, place: usize) -> Option<Polynomial> {
    let [(root, 1)] = algebra.monomial(row[place].0)[..] else { return None };
    let (inner, mut rest) = (radicand(algebra, root)?, row.clone());
    let scale = rest.remove(place).1;
    let mut terms = Vec::new();
    for (monomial, by) in algebra.distribute(&rest, &rest) {
        let square =
            if let [(other, 2)] = algebra.monomial(monomial)[..] { radicand(algebra, other) } else { None };
        terms = algebra.add_multiple(&terms, &by, &square.unwrap_or_else(|| vec![(monomial, 1.into())]));
    }
    let (terms, scale) = (algebra.expand(&terms)?, scale.times(&scale, &mut algebra.graph).negated());
    let derived = algebra.add_multiple(&terms, &scale, &inner);
    let is_linear = inner.iter().all(|term| algebra.is_linear(term.0));
    let has_cancelled = inner.iter().any(|term| {
        term.0 != ONE
            && (is_linear || !algebra.is_linear(term.0))
            && derived.iter().all(|left| left.0 != term.0)
    });
    (has_cancelled && derived.len() <= LONGEST).then_some(derived)
}

/// How far the variables of a polynomial reach, if it is a rational function of them. A sum that was `seen`
/// at this depth has counted already.
fn reach(
    algebra: &Algebra,
    row: &Polynomial,
    domain: &[Interval],
    depth: usize,
    seen: &mut FxHashSet<(AtomId, usize)>,
) -> Option<f64> {
    row.iter().flat_map(|term| algebra.monomial(term.0)).try_fold(0.0, |so_far: f64, &(atom, _)| {
        Some(so_far.max(match algebra.atom(atom) {
            _ if !algebra.varies(atom) => 0.0,
            Atom::Input(variable) => domain[*variable as usize].magnitude(),
            Atom::Sum(_) if !seen.insert((atom, depth)) => 0.0,
            Atom::Sum(terms) => reach(algebra, terms, domain, depth.checked_sub(1)?, seen)?,
            _ => return None,
        }))
    })
}

/// A row times its divisors, multiplied out. They are not zero where the row is defined.
fn numerator(algebra: &mut Algebra, row: &Polynomial) -> Option<Polynomial> {
    let mut row = row.clone();
    for _ in 0..=DEEPEST {
        let mut divisors: Monomial = row
            .iter()
            .flat_map(|term| algebra.monomial(term.0))
            .filter(|factor| factor.1 < 0)
            .copied()
            .collect();
        divisors.sort_unstable();
        divisors.dedup_by_key(|factor| factor.0);
        divisors.iter_mut().for_each(|factor| factor.1 = -factor.1);
        let multiplier = vec![(algebra.add_monomial(divisors), 1.into())];
        let product = algebra.distribute(&row, &multiplier);
        row = algebra.expand(&product).filter(|row| row.len() <= LONGEST)?;
        if row.iter().flat_map(|term| algebra.monomial(term.0)).all(|factor| factor.1 > 0) {
            return Some(row);
        }
    }
    None
}

/// Rational equations over one denominator, in Horner's form. Far out its leading term then decides the sign,
/// where the terms as written cancel, or overflow against each other.
pub fn cleared(algebra: &mut Algebra, rows: &[Polynomial], domain: &[Interval]) -> Vec<Polynomial> {
    let mut found = Vec::new();
    for row in rows.iter().filter(|row| (2..=LONGEST).contains(&row.len())) {
        let divides = row.iter().flat_map(|term| algebra.monomial(term.0)).any(|factor| factor.1 < 0);
        if reach(algebra, row, domain, 2 * DEEPEST, &mut FxHashSet::default())
            .is_some_and(|reach| reach > if divides { FAR } else { f64::MAX })
            && let Some(numerator) = numerator(algebra, row).filter(|numerator| numerator != row)
        {
            found.push(algebra.factor_exactly(&numerator));
        }
    }
    found
}
