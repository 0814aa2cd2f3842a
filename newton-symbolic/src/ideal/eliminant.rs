//! From polynomials that leave finitely many *standard* monomials, to one inequality for each unknown.
//!
//! A monomial is standard if it is no multiple of a leading one. At each root, any other is a fixed combination of the
//! standard ones. So if `v` holds their values there, the unknown `x` has a matrix `M` with `M v = x v`. As `v` holds 1, `x`
//! is an eigenvalue, which bounds it and so bounds `v`. And any polynomial in `x` is some `r . v`, which is tiny if `r` is.

use std::collections::BTreeMap;

use newton_core::system::{Interrupted, Meter};
use num_bigint::BigInt;

use super::buchberger::Terms;
use super::monomial::{HIGHEST_DEGREE, Monomial};
use crate::ball::{Ball, Magnitude};
use crate::precise::bernstein::Band;

/// The most standard monomials.
const MOST_STANDARD: usize = 400;
/// An interval of values is not split below 2 to the minus this power of its size, or of 1.
const FINEST: i64 = 48;

/// The standard monomials in ascending order, if they are few.
pub fn standard_monomials(leading: &[Monomial], unknowns: usize) -> Option<Vec<Monomial>> {
    let is_standard = |monomial: &Monomial| leading.iter().all(|&other| monomial.over(other).is_none());
    let mut all = Vec::from_iter(Some(Monomial::default()).filter(is_standard));
    for unknown in 0..unknowns {
        let mut next = 0;
        while let Some(monomial) = all.get(next) {
            (all.len() <= MOST_STANDARD && monomial.degree < HIGHEST_DEGREE).then_some(())?;
            all.extend(Some(monomial.times(Monomial::power(unknown, 1))).filter(is_standard));
            next += 1;
        }
    }
    all.sort_unstable();
    Some(all)
}

/// The matrices of all unknowns. A vector has the multiples of the first standard monomials; the others are exactly zero.
pub struct Matrices<'a> {
    standard: &'a [Monomial],
    /// The vector of each unknown times a standard monomial, where that is not standard.
    border: BTreeMap<Monomial, Vec<Ball>>,
    /// For each standard monomial, a bound on its size at every root.
    sizes: Vec<Magnitude>,
    precision: u32,
}

impl<'a> Matrices<'a> {
    /// Those of a basis whose further terms are all standard.
    pub fn new(
        basis: &[Terms<BigInt>],
        (standard, unknowns): (&'a [Monomial], usize),
        precision: u32,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, Interrupted> {
        let mut matrices = Self { standard, border: BTreeMap::new(), sizes: Vec::new(), precision };
        let units = || (0..unknowns).map(|unknown| Monomial::power(unknown, 1));
        let mut border: Vec<Monomial> =
            standard.iter().flat_map(|monomial| units().map(|unit| monomial.times(unit))).collect();
        border.retain(|monomial| standard.binary_search(monomial).is_err());
        border.sort_unstable();
        border.dedup();
        for monomial in border {
            let vector = match basis.iter().find(|terms| terms[0].0 == monomial) {
                Some(terms) => {
                    meter.spend(
                        terms.len() as u64 * 3 * Ball::work(precision.max(terms[0].1.bits() as u32 / 4)),
                    )?;
                    matrices.solve(terms)
                }
                None => {
                    match units().find_map(|unit| Some((unit, matrices.border.get(&monomial.over(unit)?)?))) {
                        Some((unit, lower)) => matrices.times(lower, unit, meter)?,
                        None => None,
                    }
                }
            };
            let Some(vector) = vector else { return Ok(None) };
            matrices.border.insert(monomial, vector);
        }
        meter.spend((standard.len().pow(2) * unknowns * 100) as u64)?;
        let radii: Vec<Magnitude> = units().map(|unit| matrices.radius(unit)).collect();
        let size = |monomial: &Monomial| {
            let factors =
                (0..unknowns).flat_map(|unknown| (0..monomial.exponent(unknown)).map(move |_| unknown));
            factors.fold(Magnitude::ONE, |size, unknown| size * radii[unknown])
        };
        matrices.sizes = standard.iter().map(size).collect();
        Ok(Some(matrices))
    }

    /// The vector of the leading monomial of a polynomial.
    fn solve(&self, terms: &Terms<BigInt>) -> Option<Vec<Ball>> {
        let mut vector = Vec::new();
        for (monomial, coefficient) in &terms[1..] {
            let place = self.standard.binary_search(monomial).ok()?;
            vector.resize(vector.len().max(place + 1), Ball::ZERO);
            vector[place] = -&Ball::of_quotient(coefficient, &terms[0].1, self.precision);
        }
        Some(vector)
    }

    /// The vector of an unknown times that of another, if the rows that it takes are known.
    fn times(
        &self,
        vector: &[Ball],
        unit: Monomial,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<Ball>>, Interrupted> {
        let (mut sums, one) = (Vec::<Vec<(&Ball, &Ball)>>::new(), Ball::integer(1));
        for (multiple, monomial) in vector.iter().zip(self.standard).filter(|term| !term.0.is_zero()) {
            let product = monomial.times(unit);
            let (first, row) = match (self.standard.binary_search(&product), self.border.get(&product)) {
                (Ok(place), _) => (place, std::slice::from_ref(&one)),
                (_, Some(row)) => (0, &row[..]),
                _ => return Ok(None),
            };
            sums.resize(sums.len().max(first + row.len()), Vec::new());
            sums[first..]
                .iter_mut()
                .zip(row)
                .filter(|term| !term.1.is_zero())
                .for_each(|(sum, entry)| sum.push((multiple, entry)));
        }
        meter.spend(sums.iter().map(|sum| 1 + sum.len() as u64).sum::<u64>() * Ball::work(self.precision))?;
        Ok(Some(sums.iter().map(|sum| Ball::dot(sum)).collect()))
    }

    /// A bound on the size of an unknown. For any positive `d`, no eigenvalue exceeds the greatest entry of `|M| d / d`.
    fn radius(&self, unit: Monomial) -> Magnitude {
        let row = |monomial: &Monomial| match self.standard.binary_search(&monomial.times(unit)) {
            Ok(place) => vec![(place, Magnitude::ONE)],
            Err(_) => self.border[&monomial.times(unit)].iter().map(Ball::magnitude).enumerate().collect(),
        };
        let (rows, mut weights) =
            (Vec::from_iter(self.standard.iter().map(row)), vec![Magnitude::ONE; self.standard.len()]);
        let mut radius = Magnitude::ZERO;
        for _ in 0..16 {
            let images: Vec<Magnitude> =
                rows.iter().map(|row| row.iter().map(|&(at, entry)| entry * weights[at]).sum()).collect();
            radius = images
                .iter()
                .zip(&weights)
                .map(|(&image, &weight)| image / weight)
                .fold(Magnitude::ZERO, Magnitude::max);
            weights.iter_mut().zip(images).for_each(|(weight, image)| *weight = *weight + image);
        }
        radius
    }

    /// An inequality that an unknown keeps at every root. Its polynomial is the first combination of the powers that
    /// elimination cannot tell from zero, and any other would be as true.
    pub fn eliminant(&self, unknown: usize, meter: &mut Meter<'_>) -> Result<Option<Band>, Interrupted> {
        let (count, one) = (self.standard.len(), Ball::integer(1).with_precision(self.precision));
        // Each row has a pivot, its vector over that, and then the coefficients of its polynomial.
        let (mut powers, mut rows) = (vec![vec![one.clone()]], Vec::<(usize, Vec<Ball>)>::new());
        let polynomial = loop {
            let mut row = powers[rows.len()].clone();
            row.resize(count + rows.len(), Ball::ZERO);
            row.push(one.clone());
            let mut multiples: Vec<Ball> = Vec::new();
            let reduced = |column: usize, row: &[Ball], multiples: &[Ball]| {
                let earlier = rows
                    .iter()
                    .zip(multiples)
                    .filter_map(|(other, by)| Some((other.1.get(column).filter(|x| !x.is_zero())?, by)));
                &row[column] - &Ball::dot(&Vec::from_iter(earlier))
            };
            meter.spend(((count + rows.len() / 2) * (rows.len() + 4)) as u64 * Ball::work(self.precision))?;
            rows.iter().for_each(|other| multiples.push(reduced(other.0, &row, &multiples)));
            let is_free = |column: usize| rows.iter().all(|other| other.0 != column);
            row = (0..row.len())
                .map(|column| if is_free(column) { reduced(column, &row, &multiples) } else { Ball::ZERO })
                .collect();
            let score = |column: usize| {
                row[column].mignitude() * self.sizes[column].max(Magnitude::power_of_two(-1000))
            };
            let pivot = (0..count).reduce(|a, b| if score(b) > score(a) { b } else { a }).unwrap_or(0);
            let Some(by) = row[pivot].recip() else { break row.split_off(count) };
            let Some(next) = self.times(&powers[rows.len()], Monomial::power(unknown, 1), meter)? else {
                return Ok(None);
            };
            rows.push((pivot, row.iter().map(|x| x * &by).collect()));
            powers.push(next);
        };
        let least = polynomial
            .iter()
            .map(Ball::mignitude)
            .filter(|size| !size.is_zero())
            .map(Magnitude::exponent)
            .min();
        let shift = i64::from(self.precision) - least.unwrap_or(0).max(-i64::from(self.precision));
        let coefficients: Vec<BigInt> = polynomial.iter().map(|x| x.floor_of_mid(shift)).collect();
        let exact: Vec<Ball> = coefficients
            .iter()
            .map(|c| Ball::new(c.clone(), 0, Magnitude::ZERO, c.bits() as u32 + self.precision))
            .collect();
        let rest = |column: usize| {
            Ball::dot(&Vec::from_iter(
                powers.iter().zip(&exact).filter_map(|(power, c)| Some((power.get(column)?, c))),
            ))
        };
        let slack: Magnitude = (0..count).map(|column| rest(column).magnitude() * self.sizes[column]).sum();
        let is_sharp = slack.exponent() < shift + i64::from(self.precision) && coefficients.len() > 1;
        Ok(is_sharp.then(|| Band {
            coefficients,
            slack: Ball::of_magnitude(slack).floor_of_mid(0) + 1,
            finest: FINEST,
        }))
    }
}
