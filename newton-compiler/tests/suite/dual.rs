//! Dual numbers: a value and one directional derivative, with the rules of a table of derivatives.

use std::f64::consts::{FRAC_2_SQRT_PI, LN_2, LN_10, PI, TAU};
use std::ops::{Add, Div, Mul, Neg, Sub};

use newton_core::arithmetic::{Interval, Number};

#[derive(Clone, Copy, Debug)]
pub struct Dual(pub f64, pub f64);

macro_rules! operators {
    ($($Trait:ident $method:ident |$a:tt, $da:tt, $b:tt, $db:tt| $slope:expr;)*) => {$(
        impl $Trait for Dual {
            type Output = Self;
            fn $method(self, Self($b, $db): Self) -> Self {
                let Self($a, $da) = self;
                Self($a.$method($b), $slope)
            }
        }
    )*};
}

operators! {
    Add add |a, da, b, db| da + db;
    Sub sub |a, da, b, db| da - db;
    Mul mul |a, da, b, db| da * b + a * db;
    Div div |a, da, b, db| (da * b - a * db) / (b * b);
}

impl Neg for Dual {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

macro_rules! functions {
    ($($name:ident |$x:tt| $slope:expr;)*) => {$(
        fn $name(self) -> Self {
            let $x = self.0;
            Self(Number::$name(self.0), self.1 * $slope)
        }
    )*};
}

/// By the reflection formula, the recurrence and the first terms of the asymptotic series.
fn digamma(x: f64) -> f64 {
    if x < 0.0 {
        return digamma(1.0 - x) - PI / (PI * x).tan();
    }
    let (far, near) = (x + 200.0, (0..200).map(|k| 1.0 / (x + f64::from(k))));
    far.ln() - 0.5 / far - 1.0 / (12.0 * far * far) + far.powi(-4) / 120.0 - near.sum::<f64>()
}

/// The slope of a function of an order is taken by a difference on five points.
macro_rules! of_order {
    ($($name:ident)*) => {$(
        fn $name(self, Self(x, change): Self) -> Self {
            let step = 1e-4 * x.abs().clamp(1e-2, 1.0);
            let across = |k: f64| self.0.$name(x + k * step) - self.0.$name(x - k * step);
            Self(self.0.$name(x), change * (8.0 * across(1.0) - across(2.0)) / (12.0 * step))
        }
    )*};
}

impl Number for Dual {
    of_order!(bessel_j bessel_y bessel_i bessel_k polygamma sinc_derivative);

    functions! {
        square |x| 2.0 * x;
        recip |x| -1.0 / (x * x);
        sqrt |x| 0.5 * x.powf(-0.5);
        cbrt |x| x.abs().powf(-2.0 / 3.0) / 3.0;
        exp |x| x.exp();
        exp2 |x| LN_2 * x.exp2();
        ln |x| 1.0 / x;
        log2 |x| 1.0 / (x * LN_2);
        log10 |x| 1.0 / (x * LN_10);
        sin |x| x.cos();
        cos |x| -x.sin();
        tan |x| x.cos().powi(-2);
        asin |x| (1.0 - x * x).powf(-0.5);
        acos |x| -(1.0 - x * x).powf(-0.5);
        atan |x| 1.0 / (1.0 + x * x);
        sinh |x| x.cosh();
        cosh |x| x.sinh();
        tanh |x| 1.0 - x.tanh().powi(2);
        asinh |x| (x * x + 1.0).powf(-0.5);
        acosh |x| (x * x - 1.0).powf(-0.5);
        atanh |x| 1.0 / (1.0 - x * x);
        abs |x| x.signum();
        sign |_| 0.0;
        __off_integer |_| 1.0;
        erf |x| FRAC_2_SQRT_PI * (-x * x).exp();
        floor |_| 0.0;
        ceil |_| 0.0;
        round |_| 0.0;
        exp_m1 |x| x.exp();
        ln_1p |x| 1.0 / (1.0 + x);
        sinc |x| if x == 0.0 { 0.0 } else { (x * x.cos() - x.sin()) / (x * x) };
        erfc |x| -FRAC_2_SQRT_PI * (-x * x).exp();
        normcdf |x| (-0.5 * x * x).exp() / TAU.sqrt();
        gamma |x| Number::gamma(x) * digamma(x);
        ln_gamma |x| digamma(x);
        abs_slope |_| 0.0;
        or_entire |_| 1.0;
    }

    fn exact(value: f64) -> Self {
        Self(value, 0.0)
    }

    fn literal(nearest: f64, _: f64, _: f64) -> Self {
        Self(nearest, 0.0)
    }

    fn enclosed(value: Interval) -> Self {
        Self(value.mid(), 0.0)
    }

    fn powi(self, n: i32) -> Self {
        Self(self.0.powi(n), self.1 * f64::from(n) * self.0.powi(n - 1))
    }

    fn powf(self, exponent: Self) -> Self {
        (exponent * self.ln()).exp()
    }

    fn atan2(self, x: Self) -> Self {
        Self(self.0.atan2(x.0), (self / x).atan().1)
    }

    fn hypot(self, other: Self) -> Self {
        (self * self + other * other).sqrt()
    }

    fn min(self, other: Self) -> Self {
        if self.0 < other.0 { self } else { other }
    }

    fn max(self, other: Self) -> Self {
        if self.0 > other.0 { self } else { other }
    }

    fn choose(self, strict: bool, then: Self, otherwise: Self) -> Self {
        if self.0 < 0.0 || (!strict && self.0 == 0.0) { then } else { otherwise }
    }
}
