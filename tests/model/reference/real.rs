//! Real numbers: exact while they are rational, and else to many places.

use std::ops::{Add, Mul, Neg, Sub};

use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;
use dashu_ratio::RBig;

pub type Big = FBig<HalfEven>;

/// Enough for a difference quotient of difference quotients.
const BITS: usize = 448;

/// Why there is no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// The precision does not tell, or the manual leaves it open.
    Unsure,
    Undefined,
}

pub type Known<T> = Result<T, Gap>;

#[derive(Clone, Debug)]
pub enum Real {
    Exact(RBig),
    /// Good to about `BITS`.
    Sharp(Big),
    /// Good to about six places, and smooth in its arguments.
    Blurred(Big),
}

use Real::{Blurred, Exact, Sharp};

impl From<i64> for Real {
    fn from(value: i64) -> Self {
        Exact(value.into())
    }
}

impl Real {
    pub fn float(value: f64) -> Self {
        Exact(RBig::try_from(value).unwrap())
    }

    pub fn parse(fraction: &str) -> Self {
        Exact(fraction.parse().unwrap())
    }

    pub fn pi() -> Self {
        static PI: std::sync::OnceLock<Big> = std::sync::OnceLock::new();
        Sharp(PI.get_or_init(|| Self::from(1).big().atan() * Self::from(4).big()).clone())
    }

    pub fn big(&self) -> Big {
        let wide = |integer: Big| integer.with_precision(BITS).value();
        match self {
            Exact(it) => wide(it.numerator().clone().into()) / wide(it.denominator().clone().into()),
            Sharp(it) | Blurred(it) => it.clone().with_precision(BITS).value(),
        }
    }

    pub fn nearest(&self) -> f64 {
        match self {
            Exact(it) => it.to_f64().value(),
            Sharp(it) | Blurred(it) => it.to_f64().value(),
        }
    }

    pub fn is_float(&self) -> bool {
        matches!(self, Exact(it) if RBig::try_from(self.nearest()).is_ok_and(|float| float == *it))
    }

    pub fn is_zero(&self) -> bool {
        self.integer() == Some(0)
    }

    /// The value, if it is exactly an integer.
    pub fn integer(&self) -> Option<i64> {
        let Exact(it) = self else { return None };
        it.is_int().then(|| it.numerator().try_into().ok())?
    }

    /// How far from the truth it may be.
    pub fn error(&self) -> f64 {
        match self {
            Exact(_) => 0.0,
            Sharp(_) => 1e-95,
            Blurred(_) => 1e-5 * self.nearest().abs().max(1.0),
        }
    }

    pub fn sign(&self) -> Known<i64> {
        match self.nearest() {
            _ if self.is_zero() => Ok(0),
            value if value.abs() > self.error() => Ok(value.signum() as i64),
            _ => Err(Gap::Unsure),
        }
    }

    pub fn blurred(&self) -> Self {
        Blurred(self.big())
    }

    /// A function of it, no sharper than it is.
    pub fn map(&self, function: impl FnOnce(Big) -> Big) -> Self {
        (if matches!(self, Blurred(_)) { Blurred } else { Sharp })(function(self.big()))
    }

    fn join(&self, other: &Self, exact: fn(&RBig, &RBig) -> RBig, near: fn(Big, Big) -> Big) -> Self {
        match (self, other) {
            (Exact(a), Exact(b)) => Exact(exact(a, b)),
            (_, Blurred(b)) => Blurred(near(self.big(), b.clone())),
            _ => self.map(|a| near(a, other.big())),
        }
    }

    pub fn over(&self, divisor: &Self) -> Known<Self> {
        require(divisor.sign()? != 0)?;
        Ok(if self.is_zero() { 0.into() } else { self.join(divisor, |a, b| a / b, |a, b| a / b) })
    }

    /// The quotient by an integer other than 0.
    pub fn by(&self, divisor: i64) -> Self {
        self.over(&divisor.into()).unwrap()
    }

    pub fn abs(&self) -> Self {
        if self.nearest() < 0.0 { -self.clone() } else { self.clone() }
    }

    pub fn floor(&self) -> Known<Self> {
        if let Exact(it) = self {
            return Ok(Exact(it.floor().into()));
        }
        let nearest = Self::float(self.nearest().round());
        Ok(if (self.clone() - nearest.clone()).sign()? > 0 { nearest } else { nearest - 1.into() })
    }

    /// The square root of a number that is not negative.
    pub fn sqrt(&self) -> Self {
        let guess = Self::float(self.nearest().sqrt());
        if (guess.clone() * guess.clone() - self.clone()).is_zero() { guess } else { self.map(|x| x.sqrt()) }
    }
}

pub fn require(is_defined: bool) -> Known<()> {
    if is_defined { Ok(()) } else { Err(Gap::Undefined) }
}

impl Add for Real {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.join(&other, |a, b| a + b, |a, b| a + b)
    }
}

impl Sub for Real {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.join(&other, |a, b| a - b, |a, b| a - b)
    }
}

impl Mul for Real {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            0.into()
        } else {
            self.join(&other, |a, b| a * b, |a, b| a * b)
        }
    }
}

impl Neg for Real {
    type Output = Self;

    fn neg(self) -> Self {
        Self::from(0) - self
    }
}
