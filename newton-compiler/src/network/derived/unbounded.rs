//! Rows that prune far from the origin, where the terms of an equation cancel or overflow.

use newton_core::arithmetic::Interval;
use newton_core::system::network::Operation;
use rustc_hash::FxHashSet;

use super::cancel::as_constant;
use crate::graph::Rational;
use crate::network::algebra::{Algebra, Atom, AtomId, Monomial, ONE, Polynomial};
use crate::network::combine::sparsify;
use crate::network::products::opened;

/// A derived row has at most this many terms.
const LONGEST: usize = 24;
/// Fractions are cleared where a variable reaches this far.
const FAR: f64 = 1e5;
/// An exponential of more than this is near the end of the floats, once it is squared.
const OVERFLOWING: f64 = 300.0;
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

/// The variable and the rate of an atom that is `exp(rate * variable)`.
fn as_exponential(algebra: &mut Algebra, atom: AtomId) -> Option<(AtomId, Rational)> {
    let Atom::Apply(Operation::Exp, operands, _) = algebra.atom(atom).clone() else { return None };
    let [(monomial, rate)] = &opened(algebra, operands[0])[..] else { return None };
    let [(variable, 1)] = algebra.monomial(*monomial)[..] else { return None };
    (algebra.is_variable(variable) && rate.real.is_none()).then(|| (variable, rate.ratio.clone()))
}

/// A sum of exponentials of one variable that overflow or underflow in its domain, as a polynomial in one of them.
/// That is divided by its lowest power, which is not zero, and put in Horner's form.
pub fn in_one_exponential(
    algebra: &mut Algebra,
    row: &Polynomial,
    domain: &[Interval],
) -> Option<Polynomial> {
    let (mut rates, mut only) = (Vec::new(), None);
    for term in row {
        let mut total = Rational::from(0);
        for (atom, exponent) in algebra.monomial(term.0).clone() {
            let (_, rate) =
                as_exponential(algebra, atom).filter(|found| *only.get_or_insert(found.0) == found.0)?;
            total = &total + &(&rate * &i64::from(exponent).into());
        }
        rates.push(total);
    }
    let (variable, least, most) = (only?, rates.iter().min()?.clone(), rates.iter().max()?.clone());
    let reach = domain[variable as usize].magnitude() * least.nearest().abs().max(most.nearest().abs());
    (reach > OVERFLOWING && row.len() > 2 && least != most).then_some(())?;
    let exponents = |degree: i64| -> Option<Vec<i32>> {
        let scale = &Rational::from(degree) / &(&most - &least);
        rates
            .iter()
            .map(|rate| &(rate - &least) * &scale)
            .map(|power| power.is_integer().then(|| power.nearest() as i32))
            .collect()
    };
    let (degree, exponents) = (1..=LONGEST as i64).find_map(|degree| Some((degree, exponents(degree)?)))?;
    let operand =
        vec![(algebra.add_monomial(vec![(variable, 1)]), (&(&most - &least) / &degree.into()).into())];
    let operand = algebra.wrap(&operand);
    let base = algebra.add_atom(Atom::Apply(Operation::Exp, vec![operand], 0));
    let power = |exponent: i32| if exponent == 0 { Vec::new() } else { vec![(base, exponent)] };
    let terms = row
        .iter()
        .zip(exponents)
        .map(|(term, exponent)| (algebra.add_monomial(power(exponent)), term.1.clone()))
        .collect();
    let terms = algebra.collect(terms);
    Some(algebra.factor_exactly(&terms))
}

/// A row as `a v + c`, if the variable `v` occurs in it in no other way.
fn linear_in(algebra: &mut Algebra, row: &Polynomial, variable: AtomId) -> Option<[Polynomial; 2]> {
    let mut parts = [Vec::new(), Vec::new()];
    for (monomial, by) in row {
        let mut others = algebra.monomial(*monomial).clone();
        others.retain(|factor| factor.0 != variable);
        let part = parts.get_mut(usize::try_from(1 - algebra.exponent(*monomial, variable)).ok()?)?;
        others.iter().all(|factor| !algebra.has_part(factor.0, |part| part == variable)).then_some(())?;
        part.push((algebra.add_monomial(others), by.clone()));
    }
    Some(parts.map(|part| algebra.collect(part)))
}

/// Eliminates the unbounded variables that occur linearly: from `a v + c = 0` and `b v + d = 0` follows
/// `a d - b c = 0`. What is left bounds the other variables, and then the equations bound these.
pub fn without_linear_variables(
    algebra: &mut Algebra,
    rows: &[Polynomial],
    domain: &[Interval],
) -> Vec<Polynomial> {
    // Rows are multiplied by each other, and hardly enough of a long one would cancel.
    if rows.iter().any(|row| row.len() > 2 * LONGEST) {
        return Vec::new();
    }
    let (mut rows, mut is_nonlinear) = (rows.to_vec(), false);
    let original = rows.clone();
    'variables: for variable in
        (0..domain.len() as u32).filter(|&variable| !domain[variable as usize].is_bounded())
    {
        let parts: Option<Vec<_>> = rows.iter().map(|row| linear_in(algebra, row, variable)).collect();
        let Some(parts) = parts.filter(|parts| parts.iter().filter(|part| !part[0].is_empty()).count() > 1)
        else {
            continue;
        };
        let holders = parts.iter().enumerate().filter(|part| !part.1[0].is_empty());
        let Some((pivot, [a, c])) =
            holders.min_by_key(|part| (as_constant(&part.1[0]).is_none(), part.1[0].len()))
        else {
            continue;
        };
        let mut next = Vec::new();
        for (place, [b, d]) in parts.iter().enumerate().filter(|part| part.0 != pivot) {
            let (left, right) = (algebra.distribute(a, d), algebra.distribute(b, c));
            next.push(if b.is_empty() {
                rows[place].clone()
            } else {
                algebra.add_multiple(&left, &(-1).into(), &right)
            });
            if next.last().is_some_and(|row| row.len() > LONGEST) {
                continue 'variables;
            }
        }
        (rows, is_nonlinear) = (next, is_nonlinear || as_constant(a).is_none());
    }
    // Only rows in one variable are sure to be worth their cost.
    let is_wanted = |row: &Polynomial| {
        let variables = (0..domain.len() as u32).filter(|&variable| {
            row.iter()
                .flat_map(|term| algebra.monomial(term.0))
                .any(|factor| algebra.has_part(factor.0, |part| part == variable))
        });
        is_nonlinear && !original.contains(row) && variables.count() == 1
    };
    rows.retain(is_wanted);
    rows.iter()
        .map(|row| in_one_exponential(algebra, row, domain).unwrap_or_else(|| algebra.factor_exactly(row)))
        .collect()
}
