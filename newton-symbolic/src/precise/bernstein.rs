//! Isolates the real roots of a polynomial in one variable, by Descartes' rule of signs in the Bernstein basis.
//!
//! On an interval, a polynomial lies between its least and its greatest Bernstein coefficient, and has at most as many
//! roots as those have changes of sign, and as many but for an even number. The coefficients are integers in fixed
//! point, with one bound on their error.

use std::cmp::Ordering;

use newton_core::arithmetic::Interval;
use newton_core::system::{Interrupted, Meter};
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::Findings;
use crate::ball::{Magnitude, float_below};

/// The points at which a polynomial with integer coefficients, the lowest first, is at most `slack` in size.
pub struct Band {
    pub coefficients: Vec<BigInt>,
    pub slack: BigInt,
    /// An interval is not split below 2 to the minus this power of its size, or of 1.
    pub finest: i64,
}

/// The interval from `low` to `low + width`, over `2^shift`.
struct Stretch {
    low: BigInt,
    width: BigInt,
    shift: i64,
    /// The Bernstein coefficients times `2^fraction`, each within `error`.
    coefficients: Vec<BigInt>,
    fraction: u64,
    error: u64,
}

/// The work of so many additions of integers of so many bits.
fn work(count: usize, bits: u64) -> u64 {
    count as u64 * (6 + bits / 200)
}

/// The floats in their order, as integers.
fn ordinal(x: f64) -> i64 {
    (x.abs().to_bits() as i64) * if x < 0.0 { -1 } else { 1 }
}

fn of_ordinal(place: i64) -> f64 {
    f64::from_bits(place.unsigned_abs()).copysign(place as f64)
}

/// A finite float as `integer / 2^shift`, with few bits.
fn dyadic(x: f64) -> (BigInt, i64) {
    let (mantissa, exponent) = Magnitude::new(x, 0).parts();
    let zeros = if mantissa == 0 { 0 } else { i64::from(mantissa.trailing_zeros()) };
    let (integer, shift) =
        (BigInt::from((mantissa >> zeros) * if x < 0.0 { -1 } else { 1 }), -exponent - zeros);
    if shift < 0 { (integer << -shift, 0) } else { (integer, shift) }
}

impl Stretch {
    /// The floats around its ends, or inside them.
    fn floats(&self, are_outside: bool) -> [f64; 2] {
        let (below, above) =
            (|x: &BigInt| float_below(x, -self.shift), |x: &BigInt| -float_below(&-x, -self.shift));
        let high = &self.low + &self.width;
        if are_outside { [below(&self.low), above(&high)] } else { [above(&self.low), below(&high)] }
    }

    /// Its two halves, by de Casteljau's rule. The sums are exact, and each half rounds once.
    fn halves(self) -> [Self; 2] {
        let (mut row, mut left) = (self.coefficients, Vec::new());
        let degree = row.len() - 1;
        for level in 0..=degree {
            left.push(&row[0] >> level);
            for place in 0..degree - level {
                let (lower, upper) = row.split_at_mut(place + 1);
                lower[place] += &upper[0];
            }
        }
        row.iter_mut().enumerate().for_each(|(place, sum)| *sum >>= degree - place);
        let (low, shift, error) = (&self.low << 1_u8, self.shift + 1, self.error + 1);
        let half = |low, coefficients| Self {
            low,
            width: self.width.clone(),
            shift,
            coefficients,
            fraction: self.fraction,
            error,
        };
        [half(&low + &self.width, row), half(low, left)]
    }
}

impl Band {
    fn degree(&self) -> usize {
        self.coefficients.len() - 1
    }

    /// Works out the coefficients of a stretch from the exact ones.
    fn convert(&self, stretch: &mut Stretch, meter: &mut Meter<'_>) -> Result<(), Interrupted> {
        let (degree, shift) = (self.degree(), stretch.shift as usize);
        let mut row: Vec<BigInt> =
            self.coefficients.iter().enumerate().map(|(k, c)| c << (shift * (degree - k))).collect();
        // Those of `p(low + width y)`, reversed and shifted by 1, are the Bernstein coefficients times the binomials.
        for by in [Some(&stretch.low), None] {
            for first in 0..degree {
                meter
                    .spend(work(degree - first, row[first].bits()) * by.map_or(1, |by| 4 + by.bits() / 64))?;
                for place in (first..degree).rev() {
                    let (lower, upper) = row.split_at_mut(place + 1);
                    match by {
                        Some(by) => lower[place] += &upper[0] * by,
                        None => lower[place] += &upper[0],
                    }
                }
            }
            let mut power = BigInt::from(1);
            for coefficient in row.iter_mut().filter(|_| by.is_some()) {
                *coefficient *= &power;
                power *= &stretch.width;
            }
            row.reverse();
        }
        let mut binomial = BigInt::from(1);
        for (k, coefficient) in row.iter_mut().enumerate() {
            *coefficient = ((&*coefficient << stretch.fraction) >> (shift * degree)) / &binomial;
            binomial = binomial * (degree - k) / (k + 1);
        }
        (stretch.coefficients, stretch.error) = (row, 2);
        Ok(())
    }

    /// Whether the polynomial is above the band at a finite float, below it, or in it. This is exact.
    fn side(&self, x: f64, meter: &mut Meter<'_>) -> Result<Ordering, Interrupted> {
        let ((integer, shift), mut value) = (dyadic(x), BigInt::ZERO);
        for (place, coefficient) in self.coefficients.iter().rev().enumerate() {
            value *= &integer;
            value += coefficient << (shift as usize * place);
        }
        meter.spend(4 * work(self.degree(), value.bits()))?;
        let is_inside = value.abs() <= &self.slack << (shift as usize * self.degree());
        Ok(if is_inside { Ordering::Equal } else { value.cmp(&BigInt::ZERO) })
    }

    /// The floats around the band on a stretch that it crosses once, coming from this side.
    fn crossing(
        &self,
        stretch: &Stretch,
        from: Ordering,
        meter: &mut Meter<'_>,
    ) -> Result<Interval, Interrupted> {
        let [mut low, mut high] = stretch.floats(true).map(ordinal);
        // These floats lie in the band, once one is known to.
        let mut within: Option<[i64; 2]> = None;
        loop {
            let gaps = within.map_or([[low, high], [0, 0]], |[first, last]| [[low, first], [last, high]]);
            let Some([a, b]) = gaps.into_iter().find(|[a, b]| a.abs_diff(*b) > 1) else { break };
            let middle = if a < 0 && 0 < b { 0 } else { a.midpoint(b) };
            match self.side(of_ordinal(middle), meter)? {
                Ordering::Equal if self.slack.is_zero() => return Ok(Interval::point(of_ordinal(middle))),
                Ordering::Equal => {
                    within = Some(
                        within.map_or([middle; 2], |[first, last]| [first.min(middle), last.max(middle)]),
                    )
                }
                side if side == from => low = middle,
                _ => high = middle,
            }
        }
        Ok(Interval::raw(of_ordinal(low), of_ordinal(high)))
    }

    /// A stretch around the part of an interval in which the band can lie. Its ends are odd numbers, so that halving
    /// seldom meets a root.
    fn around(&self, x: Interval) -> Option<Stretch> {
        // Beyond twice the greatest `|c[k] / c[d]|^(1 / (d - k))`, the leading term outweighs the others (Fujiwara).
        let (degree, leading) = (self.degree(), self.coefficients.last()?.bits() as i64 - 1);
        let bits =
            |k: usize| (self.coefficients[k].abs() + if k == 0 { &self.slack } else { &BigInt::ZERO }).bits();
        let top =
            (0..degree).map(|k| (bits(k) as i64 - leading).div_euclid((degree - k) as i64) + 2).max()?;
        let x = x.intersect(Interval::UNIT * Magnitude::power_of_two(top).enclosure().sup());
        (x.is_bounded() && !x.is_empty()).then_some(())?;
        let size = (0.5 * x.sup() - 0.5 * x.inf()).max(1e-15 * x.magnitude()).max(1e-300);
        let shift = (10 - Magnitude::new(size, 0).exponent()).max(0);
        let [low, high] = [x.inf(), x.sup()].map(dyadic).map(|(integer, own)| (integer << shift) >> own);
        let (low, width) = ((&low - 4) | BigInt::from(1), (high - low + 16) | BigInt::from(5));
        Some(Stretch { low, width, shift, coefficients: Vec::new(), fraction: 64, error: 0 })
    }

    /// Covers the part of the band in an interval. With no slack, each root of the findings is a simple one.
    ///
    /// # Errors
    ///
    /// If the meter interrupts it.
    pub fn isolate(&self, x: Interval, meter: &mut Meter<'_>) -> Result<Findings, Interrupted> {
        let mut findings = Findings::default();
        let Some(mut whole) = self.around(x) else {
            findings.cells.push(vec![x]);
            return Ok(findings);
        };
        self.convert(&mut whole, meter)?;
        let mut open = vec![whole];
        while let Some(mut stretch) = open.pop() {
            let (slack, degree) = (&self.slack << stretch.fraction, self.degree());
            let margin = &slack + stretch.error;
            let side = |c: &BigInt| {
                if c.magnitude() > margin.magnitude() { c.cmp(&BigInt::ZERO) } else { Ordering::Equal }
            };
            let mut sides: Vec<Ordering> = stretch.coefficients.iter().map(side).collect();
            sides.dedup();
            let ([low, high], bits) =
                (stretch.floats(true), stretch.coefficients.iter().map(BigInt::bits).max().unwrap_or(0));
            let size = (stretch.low.bits() as i64).max(stretch.shift);
            match sides[..] {
                _ if high < x.inf() || x.sup() < low => {}
                [side] if side.is_ne() => {}
                // The polynomial less the slack has one root here, and so has that plus the slack.
                [from, to] if from.is_ne() && to.is_ne() && low.is_finite() && high.is_finite() => {
                    let [first, last] = stretch.floats(false);
                    let region = Interval::try_new(first, last).unwrap_or(Interval::EMPTY);
                    findings.roots.push([vec![self.crossing(&stretch, from, meter)?], vec![region]]);
                }
                _ if size - stretch.width.bits() as i64 > self.finest
                    || bits <= slack.bits() + 1 && !slack.is_zero() =>
                {
                    findings.cells.push(vec![Interval::raw(low, high)]);
                }
                _ if bits < 24 && slack.is_zero() => {
                    stretch.fraction *= 4;
                    self.convert(&mut stretch, meter)?;
                    open.push(stretch);
                }
                _ => {
                    meter.spend(work(degree * (degree + 9) / 2 + 60, bits + degree as u64 / 2))?;
                    open.extend(stretch.halves());
                }
            }
        }
        Ok(findings)
    }
}
