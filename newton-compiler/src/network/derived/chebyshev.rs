//! Equations in many powers of the same variables, such as those for moments, in a better basis.
//!
//! High powers are so alike that only large multiples of the rows cancel anything, and the relaxation's error in each
//! power grows with them. Chebyshev's polynomials on a variable's range are far from alike, and each has a closed
//! form, `T(k, u) = cos(k acos(u))`. The rows hold where each variable is in or just beyond its bounds.

use newton_core::arithmetic::Interval;
use newton_core::system::network::{Network, Operation};
use rustc_hash::FxHashMap;

use crate::graph::Rational;
use crate::network::algebra::{Algebra, Atom, AtomId, Coefficient, ONE, Polynomial};
use crate::network::combine::reduce;

/// The highest power of a variable must lie in this range.
const DEGREES: std::ops::RangeInclusive<i32> = 5..=24;
/// The range is cut into about so many parts, and grows by at least one of them at each end.
const PARTS: f64 = 64.0;
/// A system of more terms keeps its basis: the elimination is exact, and takes cubic time.
const MOST_TERMS: usize = 1000;

/// Each power of a variable up to `degree`, as a sum of Chebyshev's polynomials on a range around `range`.
fn powers(
    algebra: &mut Algebra,
    variable: AtomId,
    range: Interval,
    degree: usize,
) -> Option<Vec<Polynomial>> {
    // The ends are short multiples of a power of two.
    let exponent =
        Some((range.width() / PARTS).log2().floor()).filter(|exponent| exponent.abs() < 40.0)? as i32;
    let unit = 2.0_f64.powi(exponent);
    let [low, high] = [(range.inf() / unit).floor() - 1.0, (range.sup() / unit).ceil() + 1.0];
    let margin = Network::margin(range.inf(), range.sup());
    let covers = low * unit <= range.inf() - margin && range.sup() + margin <= high * unit;
    (covers && low.abs().max(high.abs()) < 1e6).then_some(())?;
    let half_unit = Rational::from(2).pow(exponent - 1);
    let [middle, radius] = [high + low, high - low].map(|count| &Rational::from(count as i64) * &half_unit);

    let shifted =
        vec![(ONE, Coefficient::from(-&middle)), (algebra.add_monomial(vec![(variable, 1)]), 1.into())];
    let scaled = algebra.add_multiple(&Vec::new(), &(&Rational::from(1) / &radius).into(), &shifted);
    let scaled = algebra.wrap(&scaled);
    let angle = algebra.add_atom(Atom::Apply(Operation::Acos, vec![scaled], 0));
    let mut basis = vec![ONE, algebra.add_monomial(vec![(scaled, 1)])];
    for order in 2..=degree as i64 {
        let multiple = vec![(algebra.add_monomial(vec![(angle, 1)]), order.into())];
        let multiple = algebra.wrap(&multiple);
        let wave = algebra.add_atom(Atom::Apply(Operation::Cos, vec![multiple], 0));
        basis.push(algebra.add_monomial(vec![(wave, 1)]));
    }
    // `x T(k) = middle T(k) + radius (T(k + 1) + T(|k - 1|)) / 2`
    let (mut weights, mut powers, half) = (vec![Rational::from(1)], Vec::new(), &radius / &Rational::from(2));
    for _ in 0..=degree {
        powers.push(
            algebra
                .collect(basis.iter().zip(&weights).map(|(&term, by)| (term, by.clone().into())).collect()),
        );
        let mut next = vec![Rational::from(0); weights.len() + 1];
        for (order, weight) in weights.iter().enumerate() {
            for (place, by) in [(order, &middle), (order + 1, &half), (order.abs_diff(1), &half)] {
                next[place] = &next[place] + &(weight * by);
            }
        }
        weights = next;
    }
    Some(powers)
}

/// The rows in Chebyshev's basis, each less multiples of those of lower degree, if that leaves them as short as
/// they were.
pub fn rows(algebra: &mut Algebra, rows: &[Polynomial], domain: &[Interval]) -> Vec<Polynomial> {
    let mut room: usize = rows.iter().map(|row| row.len() + 1).sum();
    if room > MOST_TERMS {
        return Vec::new();
    }
    let factors =
        |row: &Polynomial| row.iter().flat_map(|term| algebra.monomial(term.0)).copied().collect::<Vec<_>>();
    let mut exponents = FxHashMap::<AtomId, Vec<i32>>::default();
    for (atom, exponent) in rows.iter().flat_map(factors).filter(|factor| algebra.is_variable(factor.0)) {
        exponents.entry(atom).or_default().push(exponent);
    }
    let mut bases = FxHashMap::default();
    for variable in 0..domain.len() as u32 {
        let Some(own) = exponents.get(&variable) else { continue };
        let degree = own.iter().copied().max().unwrap_or(0);
        if DEGREES.contains(&degree)
            && own.iter().all(|&exponent| exponent > 0)
            && 2 * own.len() as i32 > degree
            && domain[variable as usize].is_bounded()
        {
            bases.extend(
                powers(algebra, variable, domain[variable as usize], degree as usize)
                    .map(|powers| (variable, powers)),
            );
        }
    }
    let mut rewritten = Vec::new();
    for row in rows.iter().filter(|_| !bases.is_empty()) {
        let mut terms = Vec::new();
        for (monomial, by) in row {
            let (own, rest): (Vec<_>, Vec<_>) =
                algebra.monomial(*monomial).iter().partition(|factor| bases.contains_key(&factor.0));
            match own[..] {
                [] => terms.push((*monomial, by.clone())),
                [(variable, exponent)] => {
                    let rest = vec![(algebra.add_monomial(rest), by.clone())];
                    terms.extend(algebra.distribute(&rest, &bases[&variable][exponent as usize]));
                }
                _ => return Vec::new(),
            }
        }
        rewritten.push(algebra.collect(terms));
    }
    rewritten.sort_by_key(Vec::len);
    let mut reduced: Vec<Polynomial> = Vec::new();
    for row in rewritten {
        let row = reduce(algebra, &row, &reduced);
        let Some(left) = room.checked_sub(row.len()) else { return Vec::new() };
        room = left;
        reduced.push(row);
    }
    reduced.retain(|row| !row.is_empty() && !rows.contains(row));
    reduced
}
