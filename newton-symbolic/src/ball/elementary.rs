//! The functions from which the elementary ones are made. Each sums a series at a small argument, and adds a bound on
//! the tail to the radius. On a wide ball, the enclosure in doubles is the sharper one.

use std::cmp::Ordering;

use newton_core::arithmetic::Interval;

use super::{Ball, Magnitude};

/// The argument of `exp`, `sin` or `cos` is below 2 to this power.
const LARGEST: i64 = 36;

impl Ball {
    /// Its image in doubles, if it is so wide that their rounding is no loss.
    fn by_doubles(&self, function: fn(Interval) -> Interval) -> Option<Self> {
        let is_wide = self.radius > self.size().shifted(-24);
        let image = is_wide.then(|| function(self.enclosure()))?;
        let is_sharp = image.magnitude() > 1e-290 && image.width() > 1e-9 * image.magnitude();
        Some(Self::of_interval(image).filter(|_| is_sharp)?.with_precision(self.precision))
    }

    /// The sum of terms from this one on, where `next` gives term `k` from the one before. Each term is at most half of
    /// the one before, so the last bounds the tail. The sum takes the terms as `weighted` gives them, which is no larger.
    fn series(self, next: &dyn Fn(&Self, u32) -> Self, weighted: &dyn Fn(&Self, u32) -> Self) -> Self {
        let least = self.magnitude().shifted(-i64::from(self.precision));
        let (mut sum, mut term) = (weighted(&self, 0), self);
        for k in 1.. {
            if term.magnitude() <= least.max(sum.radius.shifted(-4)) {
                break;
            }
            term = next(&term, k);
            sum = &sum + &weighted(&term, k);
        }
        sum.widened(term.magnitude())
    }

    /// Its midpoint, halved so often that it is far below 1, with guard bits for the way back; and how often that is.
    fn halved(&self) -> Option<(Self, i64)> {
        let top = Some(self.size().exponent()).filter(|&top| top <= LARGEST)?;
        let halvings = (top + i64::from(self.precision.isqrt())).max(0);
        Some((
            self.mid().with_precision(self.precision + 2 * halvings as u32 + 16).shifted(-halvings),
            halvings,
        ))
    }

    /// The exponential.
    pub fn exp(&self) -> Option<Self> {
        if let Some(image) = self.by_doubles(Interval::exp) {
            return Some(image);
        }
        let (small, halvings) = self.halved()?;
        let one = Self::integer(1).with_precision(small.precision);
        let mut power = one.series(&|term, k| (term * &small).divided(k), &|term, _| term.clone());
        for _ in 0..halvings {
            power = &power * &power;
        }
        // Within `r` of the midpoint the value changes by a share of at most `r exp(r)`.
        let growth = Some(self.radius.enclosure().exp().sup()).filter(|growth| growth.is_finite())?;
        let spread = power.magnitude() * self.radius * Magnitude::new(growth, 0);
        Some(power.widened(spread).with_precision(self.precision))
    }

    /// The sine and the cosine.
    pub fn sin_cos(&self) -> Option<[Self; 2]> {
        if let (Some(sin), Some(cos)) = (self.by_doubles(Interval::sin), self.by_doubles(Interval::cos)) {
            return Some([sin, cos]);
        }
        let (small, halvings) = self.halved()?;
        let (square, one) = (-&(&small * &small), Self::integer(1).with_precision(small.precision));
        let sum = |first: Self, odd: u32| {
            first.series(
                &|term, k| (term * &square).divided(2 * k).divided(2 * k + 2 * odd - 1),
                &|term, _| term.clone(),
            )
        };
        let (mut sin, mut cos) = (sum(small, 1), sum(one, 0));
        for _ in 0..halvings {
            (sin, cos) = ((&sin * &cos).shifted(1), &(&cos * &cos) - &(&sin * &sin));
        }
        // Neither has a slope above 1.
        Some([sin, cos].map(|value| value.widened(self.radius).with_precision(self.precision)))
    }

    /// The natural logarithm, as `y + ln(x exp(-y))` for a float `y` near it.
    pub fn ln(&self) -> Option<Self> {
        (self.sign()? == Ordering::Greater).then_some(())?;
        if let Some(image) = self.by_doubles(Interval::ln) {
            return Some(image);
        }
        let (mantissa, exponent) = self.size().parts();
        let guess = libm::log(mantissa as f64) + exponent as f64 * std::f64::consts::LN_2;
        let guess =
            Self::of_float(if guess.abs() < 1e-9 { 0.0 } else { guess }).with_precision(self.precision + 48);
        let rest = &(&self.mid() * &(-&guess).exp()?) - &Self::integer(1);
        (rest.magnitude() < Magnitude::power_of_two(-2)).then_some(())?;
        let sum = rest.clone().series(&|term, _| -&(term * &rest), &|term, k| term.divided(k + 1));
        Some((&guess + &sum).widened(self.radius / self.mignitude()).with_precision(self.precision))
    }

    /// The inverse tangent, as `y + atan((x cos y - sin y) / (cos y + x sin y))` for a float `y` near it.
    pub fn atan(&self) -> Option<Self> {
        if let Some(image) = self.by_doubles(Interval::atan) {
            return Some(image);
        }
        let guess = Self::of_float(libm::atan(self.enclosure().mid())).with_precision(self.precision + 16);
        let ([sin, cos], x) = (guess.sin_cos()?, self.mid());
        // The divisor has the sign of the cosine of the rest, so the rest is the principal value.
        let divisor =
            Some(&cos + &(&x * &sin)).filter(|divisor| divisor.sign() == Some(Ordering::Greater))?;
        let rest = &(&(&x * &cos) - &sin) * &divisor.recip()?;
        (rest.magnitude() < Magnitude::power_of_two(-2)).then_some(())?;
        let square = -&(&rest * &rest);
        let sum = rest.series(&|term, _| term * &square, &|term, k| term.divided(2 * k + 1));
        Some((&guess + &sum).widened(self.radius).with_precision(self.precision))
    }

    /// π.
    pub fn pi(precision: u32) -> Option<Self> {
        Some(Self::integer(1).with_precision(precision).atan()?.shifted(2))
    }

    /// The square root, of a ball above zero. It differs from that of the midpoint `m` by at most `r / sqrt(m)`.
    pub fn sqrt(&self) -> Option<Self> {
        (self.sign()? == Ordering::Greater).then_some(())?;
        if let Some(image) = self.by_doubles(Interval::sqrt) {
            return Some(image);
        }
        let shift = (2 * i64::from(self.precision) + 4 - self.mantissa.bits() as i64).max(0);
        let shift = shift + (self.exponent - shift).rem_euclid(2);
        let (root, exponent) = ((&self.mantissa << shift).sqrt(), (self.exponent - shift) / 2);
        let spread = self.radius / Magnitude::around(&root, exponent)[0];
        Some(Self::new(root, exponent, Magnitude::power_of_two(exponent) + spread, self.precision))
    }

    /// The error function, as `2 exp(-x^2) / sqrt(pi)` times the sum of `x (2 x^2)^k / (2 k + 1)!!`.
    pub fn erf(&self) -> Option<Self> {
        if let Some(image) = self.by_doubles(Interval::erf) {
            return Some(image);
        }
        let size = Some(self.enclosure().magnitude()).filter(|&size| size < 64.0)?;
        let x = self.mid().with_precision(self.precision + 32);
        let square = &x * &x;
        let next = |term: &Self, k: u32| (term * &square).shifted(1).divided(2 * k + 1);
        // From this term on, each is at most half of the one before.
        let (first, mut sum, mut term) = ((2.0 * size * size) as u32 + 2, Self::ZERO, x.clone());
        for k in 1..=first {
            (sum, term) = (&sum + &term, next(&term, k));
        }
        sum = &sum + &term.series(&|term, k| next(term, first + k), &|term, _| term.clone());
        let factor = &(-&square).exp()? * &Self::pi(x.precision)?.sqrt()?.recip()?.shifted(1);
        // Its slope is below 2.
        Some((&sum * &factor).widened(self.radius.shifted(1)).with_precision(self.precision))
    }
}
