//! Buchberger's algorithm, modulo a prime and in integers.
//!
//! Each polynomial that it makes in integers is a combination of the given ones, and so is zero at each root. Nothing else
//! is relied on: not that the result is a Gröbner basis. So the run modulo a prime, and the criteria of Gebauer and
//! Möller, only say which pairs are not worth their work.

use newton_core::system::{Interrupted, Meter};
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::monomial::{HIGHEST_DEGREE, MOST_UNKNOWNS, Monomial};
use crate::expression::gcd;

const PRIME: u64 = 2_147_483_629;

/// Terms, the leading one first.
pub type Terms<C> = Vec<(Monomial, C)>;

trait Coefficient: Clone {
    /// `a` and `b` for which `a * self - b * leading` is zero. The first is `None` if it is 1.
    fn multipliers(&self, leading: &Self) -> (Option<Self>, Self);
    fn times(&self, other: &Self) -> Self;
    /// `from - self * other`, unless that is zero.
    fn taken_from(&self, other: &Self, from: Option<Self>) -> Option<Self>;
    /// Divides by a common factor.
    fn simplify(terms: &mut Terms<Self>);
    /// Its length in words.
    fn words(&self) -> u64;
}

/// A residue. The polynomials of a basis are monic.
#[derive(Clone, Copy)]
struct Residue(u64);

impl Residue {
    fn of(integer: &BigInt) -> Option<Self> {
        Some(Self((integer % PRIME).to_i64()?.rem_euclid(PRIME as i64) as u64))
            .filter(|residue| residue.0 != 0)
    }
}

impl Coefficient for Residue {
    fn multipliers(&self, _: &Self) -> (Option<Self>, Self) {
        (None, *self)
    }

    fn times(&self, other: &Self) -> Self {
        Self(self.0 * other.0 % PRIME)
    }

    fn taken_from(&self, other: &Self, from: Option<Self>) -> Option<Self> {
        Some(Self((from.map_or(0, |from| from.0) + (PRIME - self.0) * other.0) % PRIME))
            .filter(|rest| rest.0 != 0)
    }

    fn simplify(terms: &mut Terms<Self>) {
        let Some(&(_, leading)) = terms.first() else { return };
        let step = |power: Self, bit: u32| {
            power.times(&power).times(if (PRIME - 2) >> bit & 1 == 1 { &leading } else { &Self(1) })
        };
        let inverse = (0..31).rev().fold(Self(1), step);
        terms.iter_mut().for_each(|term| term.1 = term.1.times(&inverse));
    }

    fn words(&self) -> u64 {
        0
    }
}

impl Coefficient for BigInt {
    fn multipliers(&self, leading: &Self) -> (Option<Self>, Self) {
        let common = gcd(self, leading);
        (Some(leading / &common).filter(|by| !by.is_one()), self / common)
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn taken_from(&self, other: &Self, from: Option<Self>) -> Option<Self> {
        Some(from.unwrap_or_default() - self * other).filter(|rest| !rest.is_zero())
    }

    fn simplify(terms: &mut Terms<Self>) {
        let mut common = Self::ZERO;
        for term in terms.iter() {
            common = if common.is_one() { common } else { gcd(&term.1, &common) };
        }
        common = if terms.first().is_some_and(|term| term.1.is_negative()) { -common } else { common };
        terms.iter_mut().filter(|_| !common.is_one()).for_each(|term| term.1 /= &common);
    }

    fn words(&self) -> u64 {
        1 + self.bits() / 64
    }
}

/// The work of a product of two coefficients, and of putting it in its place.
fn work(a: u64, b: u64) -> u64 {
    if a == 0 { 6 } else { 45 + a + b + a.max(b) * a.min(b).min(24 + a.min(b) / 5) / 3 }
}

/// Two polynomials whose leading terms are to cancel, or one that was given.
struct Pair {
    first: usize,
    second: Option<usize>,
    multiple: Monomial,
}

/// The polynomials so far.
struct Basis<C> {
    all: Vec<Terms<C>>,
    /// Those whose leading monomial is no multiple of another's.
    active: Vec<usize>,
    pairs: Vec<Pair>,
}

impl<C: Coefficient> Basis<C> {
    /// Takes from `terms` the multiple of `other` that cancels the one at a place.
    fn eliminate(
        mut terms: Terms<C>,
        place: usize,
        other: &Terms<C>,
        by: Monomial,
        meter: &mut Meter<'_>,
    ) -> Result<Terms<C>, Interrupted> {
        let (own, multiple) = terms[place].1.multipliers(&other[0].1);
        let (size, other_size) = (terms[place].1.words(), other[0].1.words());
        let scaling = own.as_ref().map_or(2, |own| work(own.words(), size));
        meter.spend(
            terms.len() as u64 * scaling + (other.len() as u64 + 8) * work(multiple.words(), other_size),
        )?;
        if let Some(own) = own {
            terms.iter_mut().for_each(|term| term.1 = term.1.times(&own));
        }
        let mut rest = terms.split_off(place).into_iter().skip(1).peekable();
        for (monomial, coefficient) in &other[1..] {
            let monomial = monomial.times(by);
            terms.extend(std::iter::from_fn(|| rest.next_if(|term| term.0 > monomial)));
            let from = rest.next_if(|term| term.0 == monomial).map(|term| term.1);
            terms.extend(multiple.taken_from(coefficient, from).map(|rest| (monomial, rest)));
        }
        terms.extend(rest);
        Ok(terms)
    }

    /// Eliminates each term from this place on that is a multiple of a leading one.
    fn reduce(
        &self,
        mut terms: Terms<C>,
        mut place: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Terms<C>, Interrupted> {
        let mut simple = terms.first().map_or(0, |term| term.1.words());
        while let Some(&(monomial, ref coefficient)) = terms.get(place) {
            let (size, divisors) = (coefficient.words(), self.active.iter().map(|&other| &self.all[other]));
            let divisors = divisors.filter_map(|other| Some((other, monomial.over(other[0].0)?)));
            match divisors.min_by_key(|(other, _)| other[0].0) {
                None => place += 1,
                Some((other, by)) => terms = Self::eliminate(terms, place, other, by, meter)?,
            }
            if size > 2 * simple + 8 {
                meter.spend((2 * terms.len() as u64 + 16) * work(size, size / 2))?;
                C::simplify(&mut terms);
                simple = terms.first().map_or(0, |term| term.1.words()).max(size / 2);
            }
        }
        let size = terms.first().map_or(0, |term| term.1.words());
        meter.spend((2 * terms.len() as u64 + 16) * work(size, size / 2))?;
        C::simplify(&mut terms);
        Ok(terms)
    }

    /// Adds a reduced polynomial, with the pairs that may lead to others.
    fn insert(&mut self, terms: Terms<C>, meter: &mut Meter<'_>) -> Result<(), Interrupted> {
        meter.spend((40 * (self.pairs.len() + self.active.len()) + self.active.len().pow(2)) as u64)?;
        let (new, leading) = (self.all.len(), terms[0].0);
        let with = |other: usize| self.all[other][0].0.least_multiple(leading);
        self.pairs.retain(|pair| {
            let is_chained = |second| [pair.first, second].iter().all(|&side| with(side) != pair.multiple);
            pair.multiple.over(leading).is_none() || !pair.second.is_some_and(is_chained)
        });
        let mut candidates: Vec<_> = self
            .active
            .iter()
            .map(|&other| (with(other), with(other) != self.all[other][0].0.times(leading), other))
            .collect();
        candidates.sort_unstable();
        for (place, &(multiple, shares_unknown, other)) in candidates.iter().enumerate() {
            if shares_unknown && candidates[..place].iter().all(|earlier| multiple.over(earlier.0).is_none())
            {
                self.pairs.push(Pair { first: other, second: Some(new), multiple });
            }
        }
        self.active.retain(|&other| self.all[other][0].0.over(leading).is_none());
        self.active.push(new);
        self.all.push(terms);
        // Reduced tails keep the coefficients short.
        for other in self.active.clone() {
            if self.all[other][1..].iter().any(|term| term.0.over(leading).is_some()) {
                self.all[other] = self.reduce(self.all[other].clone(), 1, meter)?;
            }
        }
        Ok(())
    }

    /// Polynomials that are zero wherever the given ones are, unless their degrees grow too high or the meter reads `until`.
    /// For each pair in turn,
    /// `is_useful` says whether to reduce it; past its end, it is told whether that has given anything.
    fn of(
        mut given: Vec<Terms<C>>,
        is_useful: &mut Vec<bool>,
        until: u64,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Vec<Terms<C>>>, Interrupted> {
        let pair = |(first, terms): (usize, &Terms<C>)| {
            Some(Pair { first, second: None, multiple: terms.first()?.0 })
        };
        let mut basis = Self {
            all: Vec::new(),
            active: Vec::new(),
            pairs: given.iter().enumerate().filter_map(pair).collect(),
        };
        for turn in 0.. {
            let Some(next) = (0..basis.pairs.len()).min_by_key(|&place| basis.pairs[place].multiple) else {
                break;
            };
            meter.spend(2 * basis.pairs.len() as u64)?;
            let Pair { first, second, multiple } = basis.pairs.swap_remove(next);
            let terms = match second {
                _ if is_useful.get(turn) == Some(&false) => continue,
                _ if multiple.degree > HIGHEST_DEGREE || meter.spent() > until => return Ok(None),
                None => std::mem::take(&mut given[first]),
                Some(second) => {
                    let [Some(own), Some(by)] =
                        [first, second].map(|side| multiple.over(basis.all[side][0].0))
                    else {
                        continue;
                    };
                    let terms =
                        basis.all[first].iter().map(|(monomial, value)| (monomial.times(own), value.clone()));
                    Self::eliminate(terms.collect(), 0, &basis.all[second], by, meter)?
                }
            };
            let terms = basis.reduce(terms, 0, meter)?;
            if turn == is_useful.len() {
                is_useful.push(!terms.is_empty());
            }
            if !terms.is_empty() {
                basis.insert(terms, meter)?;
            }
        }
        Ok(Some(basis.active.iter().map(|&place| std::mem::take(&mut basis.all[place])).collect()))
    }
}

/// The pairs that are worth their work, and the leading monomials that are to be expected.
type Trace = (Vec<bool>, Vec<Monomial>);

fn trace(given: &[Terms<BigInt>], until: u64, meter: &mut Meter<'_>) -> Result<Option<Trace>, Interrupted> {
    let residues = |terms: &Terms<BigInt>| {
        terms.iter().filter_map(|(monomial, value)| Some((*monomial, Residue::of(value)?))).collect()
    };
    let mut is_useful = Vec::new();
    let basis = Basis::of(given.iter().map(residues).collect(), &mut is_useful, until, meter)?;
    Ok(basis.map(|basis| (is_useful, basis.iter().map(|terms| terms[0].0).collect())))
}

/// Polynomials that are zero wherever the given ones are, if their leading monomials promise to be enough.
///
/// With one more unknown that makes them homogeneous, no degree falls, which keeps the coefficients on the way far shorter.
/// So that is done first, unless it takes many more steps. Setting that unknown to 1 gives combinations of the given ones.
pub fn basis(
    mut given: Vec<Terms<BigInt>>,
    unknowns: usize,
    are_enough: &dyn Fn(&[Monomial]) -> bool,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<Terms<BigInt>>>, Interrupted> {
    let start = meter.spent();
    let Some((mut is_useful, _)) = trace(&given, u64::MAX, meter)?.filter(|trace| are_enough(&trace.1))
    else {
        return Ok(None);
    };
    let raise = |terms: &Terms<BigInt>| {
        let further = |monomial: Monomial| Monomial::power(unknowns, terms[0].0.degree - monomial.degree);
        Vec::from_iter(
            terms.iter().map(|(monomial, value)| (monomial.times(further(*monomial)), value.clone())),
        )
    };
    if unknowns < MOST_UNKNOWNS
        && let homogeneous = Vec::from_iter(given.iter().map(raise))
        && let Some((mut own, _)) = trace(&homogeneous, 3 * meter.spent() - 2 * start, meter)?
        && let Some(basis) = Basis::of(homogeneous, &mut own, u64::MAX, meter)?
    {
        let lower = |(monomial, value): (Monomial, BigInt)| {
            Some((monomial.over(Monomial::power(unknowns, monomial.exponent(unknowns)))?, value))
        };
        given = basis.into_iter().filter_map(|terms| terms.into_iter().map(lower).collect()).collect();
        is_useful = trace(&given, u64::MAX, meter)?.map(|trace| trace.0).unwrap_or_default();
    }
    Basis::of(given, &mut is_useful, u64::MAX, meter)
}
