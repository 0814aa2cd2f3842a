//! Complex numbers, each function on its principal branch by its usual formula.

use std::ops::{Add, Mul, Neg, Sub};

use super::Point;
use super::functions::{atan2, exp, function, ln};
use super::real::{Known, Real, require};

#[derive(Clone, Debug)]
pub struct Complex(pub Real, pub Real);

impl From<Real> for Complex {
    fn from(real: Real) -> Self {
        Self(real, 0.into())
    }
}

fn n(value: i64) -> Complex {
    Real::from(value).into()
}

impl Add for Complex {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Complex {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Complex {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

impl Mul for Complex {
    type Output = Self;

    fn mul(self, Self(c, d): Self) -> Self {
        let Self(a, b) = self;
        Self(a.clone() * c.clone() - b.clone() * d.clone(), a * d + b * c)
    }
}

impl Complex {
    pub fn conjugate(&self) -> Self {
        Self(self.0.clone(), -self.1.clone())
    }

    pub fn is_zero(&self) -> Known<bool> {
        match (self.0.sign(), self.1.sign()) {
            (Ok(-1 | 1), _) | (_, Ok(-1 | 1)) => Ok(false),
            (first, second) => first.and(second).map(|_| true),
        }
    }

    pub fn size(&self) -> Real {
        if self.1.is_zero() { self.0.abs() } else { (self.clone() * self.conjugate()).0.sqrt() }
    }

    pub fn over(&self, divisor: &Self) -> Known<Self> {
        if divisor.1.is_zero() {
            return Ok(Self(self.0.over(&divisor.0)?, self.1.over(&divisor.0)?));
        }
        require(!divisor.is_zero()?)?;
        (self.clone() * divisor.conjugate()).over(&(divisor.clone() * divisor.conjugate()).0.into())
    }

    pub fn whole_power(&self, exponent: i64) -> Known<Self> {
        let power = (0..exponent.abs()).fold(n(1), |power, _| power * self.clone());
        if exponent < 0 { n(1).over(&power) } else { Ok(power) }
    }

    fn times_i(self) -> Self {
        Self(-self.1, self.0)
    }
}

impl Point {
    /// The angle of a point. It notes on which side of the cut that lies.
    pub(super) fn angle(&self, z: &Complex) -> Known<Real> {
        self.cuts.borrow_mut().push(z.0.nearest() < 0.0 && z.1.nearest() < 0.0);
        atan2(&z.1, &z.0)
    }

    pub(super) fn complex_power(&self, base: &Complex, exponent: &Complex) -> Known<Complex> {
        if base.is_zero()? {
            return require(exponent.0.sign()? > 0).map(|()| n(0));
        }
        let Complex(size, angle) = exponent.clone() * self.complex_function("ln", base, false)?;
        // A difference quotient at the origin needs powers of very small numbers.
        let size = if size.nearest() < 0.0 { size.map(|it| it.exp()) } else { exp(&size)? };
        Ok(Complex(size.clone() * function("cos", &angle)?, size * function("sin", &angle)?))
    }

    /// `moves` says whether the argument depends on a variable by which a derivative is being taken.
    pub(super) fn complex_function(&self, name: &str, z: &Complex, moves: bool) -> Known<Complex> {
        let (of, z) = (|name: &str, z: Complex| self.complex_function(name, &z, moves), z.clone());
        let (half, turned) =
            (|z: Complex| z.over(&n(2)), |name, z: Complex| Ok(-of(name, z.times_i())?.times_i()));
        self.is_exact.set(false);
        let ln_of = |base: i64| ln(&base.into()).map(Complex::from);
        match name {
            "exp" => Ok(Complex::from(exp(&z.0)?) * Complex(function("cos", &z.1)?, function("sin", &z.1)?)),
            "ln" => Ok(Complex(ln(&z.size())?, self.angle(&z)?)),
            "sqrt" if z.is_zero()? => {
                self.note_special(moves);
                Ok(z)
            }
            "sqrt" => {
                let (root, angle) = (z.size().sqrt(), self.angle(&z)?.by(2));
                if z.1.is_zero() && z.0.sign()? < 0 {
                    return Ok(Complex(0.into(), root));
                }
                Ok(Complex(root.clone() * function("cos", &angle)?, root * function("sin", &angle)?))
            }
            "exp2" => of("exp", z * ln_of(2)?),
            "log2" => of("ln", z)?.over(&ln_of(2)?),
            "log10" => of("ln", z)?.over(&ln_of(10)?),
            "sinh" => half(of("exp", z.clone())? - of("exp", -z)?),
            "cosh" => half(of("exp", z.clone())? + of("exp", -z)?),
            "tanh" => of("sinh", z.clone())?.over(&of("cosh", z)?),
            "sin" => turned("sinh", z),
            "cos" => of("cosh", z.times_i()),
            "tan" => turned("tanh", z),
            "asinh" => of("ln", z.clone() + of("sqrt", z.clone() * z + n(1))?),
            "acosh" => of("ln", z.clone() + of("sqrt", z.clone() + n(1))? * of("sqrt", z - n(1))?),
            "atanh" => half(of("ln", n(1) + z.clone())? - of("ln", n(1) - z)?),
            "asin" => turned("asinh", z),
            "acos" => Ok(Complex::from(Real::pi().by(2)) - turned("asinh", z)?),
            "atan" => turned("atanh", z),
            _ => panic!("the reference has no complex function `{name}`"),
        }
    }
}
