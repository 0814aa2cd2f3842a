//! The functions of one and of two operands, on one interval: values, inverses and derivatives.

use crate::arithmetic::lanes::inverse;
use crate::arithmetic::{Decorated, Function, Function2, Interval, Intervals, Mask, Number, Portable, float};
use crate::system::network::{self, Curve, Operands, Operator};
use crate::with_functions;

const NOT_POSITIVE: Interval = Interval::raw(f64::NEG_INFINITY, 0.0);
/// Encloses `1 / e`, where `x * ln(x)` is least. The value there is its negation.
const RECIPROCAL_OF_E: Interval = Interval::raw(0.367_879_441_171_442_2, 0.367_879_441_171_442_4);

#[inline]
pub(super) fn lane(x: Interval) -> Intervals<Portable> {
    Intervals::splat(x)
}

/// A lane as an interval, with nothing taken on trust from a derivative that is undefined.
fn proper(x: Intervals<Portable>) -> Interval {
    Interval::try_new(x.lane(0).inf(), x.lane(0).sup()).unwrap_or(Interval::ENTIRE)
}

macro_rules! functions {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal $unary_entry:tt)* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal $binary_entry:tt)* }
    ) => {
        /// The first two derivatives of a function whose value is `y`.
        fn derivatives_of<T: Number>(function: Function, x: T, y: T) -> [T; 2] {
            match function {
                $(Function::$Unary => [network::$Unary::slope(x, y), network::$Unary::curvature(x, y)],)*
            }
        }

        /// Whether a function whose values lie in `y` is continuous on all of `x`, and has two derivatives inside it.
        fn is_smooth(function: Function, x: Interval, y: Interval) -> bool {
            match function {
                $(Function::$Unary => network::$Unary::is_smooth(lane(x), lane(y), 0).all(),)*
            }
        }

        /// Encloses the slopes of a function of two operands, whose values are `y`, if it is continuous.
        pub fn partials(function: Function2, a: Interval, b: Interval, y: Interval) -> [Interval; 2] {
            let x = Operands { first: lane(a), second: lane(b), test: lane(a), exponent: 0 };
            match function {
                $(Function2::$Binary => network::$Binary::partials(lane(y), &x).map(proper),)*
            }
        }
    };
}
with_functions!(functions);

/// A function of two operands, and whether it is defined and continuous on all of them.
#[inline(never)]
pub fn binary(function: Function2, a: Interval, b: Interval) -> Decorated {
    function.apply(Decorated::new(a), Decorated::new(b))
}

/// Keeps the points of two operands at which a function may have a value in `y`.
pub(super) fn binary_inverse(function: Function2, y: Interval, a: Interval, b: Interval) -> [Interval; 2] {
    let (first, second) = inverse::binary(function, lane(y), lane(a), lane(b));
    [a.intersect(first.lane(0)), b.intersect(second.lane(0))]
}

/// The range of `x * ln(x)`, which falls from 0 until `1 / e` and then rises.
fn entropy(x: Interval) -> Interval {
    let at = |x: f64| if x == 0.0 { Interval::ZERO } else { Interval::point(x) * Interval::point(x).ln() };
    if x.sup() <= 0.0 {
        return Interval::EMPTY;
    }
    let ends = if x.is_point() { at(x.inf()) } else { at(x.inf().max(0.0)).hull(at(x.sup())) };
    if x.intersect(RECIPROCAL_OF_E).is_empty() { ends } else { ends.hull(-RECIPROCAL_OF_E) }
}

/// A function of one operand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Univariate {
    /// One of the language.
    Function(Function),
    /// `x^n`. Only a recording, which is not differentiated, may have an `n` of 0 or 1.
    Power(i32),
    /// `powf(x, p)`, for a constant in this interval.
    RealPower(Interval),
    /// `x * ln(x)`
    Entropy,
}

impl Univariate {
    /// Encloses the values where it is defined, and tells whether it is defined and continuous on all of `x`.
    #[inline(never)]
    pub fn decorated(self, x: Interval) -> Decorated {
        let operand = Decorated::new(x);
        match self {
            Self::Function(function) => function.apply(operand),
            Self::Power(n) => operand.powi(n),
            Self::RealPower(exponent) => binary(Function2::Powf, x, exponent),
            Self::Entropy => {
                let is_inside = operand.defined && x.inf() > 0.0;
                Decorated { range: entropy(x), defined: is_inside, continuous: is_inside }
            }
        }
    }

    /// Encloses the values where it is defined.
    #[inline]
    pub fn range(self, x: Interval) -> Interval {
        if self == Self::Power(2) { x.squared() } else { self.decorated(x).range }
    }

    /// Keeps the points of `x` at which it is defined and may have a value in `y`.
    pub fn inverse(self, y: Interval, x: Interval) -> Interval {
        x.intersect(match self {
            Self::Function(function) => inverse::unary(function, lane(y), lane(x)).lane(0),
            Self::Power(n) => inverse::powi(lane(y), lane(x), n).lane(0),
            Self::RealPower(exponent) => binary_inverse(Function2::Powf, y, x, exponent)[0],
            // From 3 on, the logarithm is above 1.
            Self::Entropy => Interval::raw(0.0, if y.sup() <= 0.0 { 1.0 } else { y.sup().max(3.0) }),
        })
    }

    /// Encloses the first two derivatives on `x`, where the values are `y`, if the function is continuous on all of
    /// `x` and has them inside it. A point has no inside, so it is widened.
    pub fn derivatives(self, mut x: Interval, mut y: Interval) -> Option<[Interval; 2]> {
        match self {
            _ if x.is_empty() || y.is_empty() => None,
            Self::Function(function) => {
                let around = Interval::raw(x.inf().next_down(), x.sup().next_up());
                if !is_smooth(function, around, Interval::ENTIRE) {
                    if x.is_point() {
                        (x, y) = (around, self.range(around));
                    }
                    is_smooth(function, x, y).then_some(())?;
                }
                Some(derivatives_of(function, x, y).map(Interval::or_entire))
            }
            Self::Power(2) => Some([x + x, Interval::point(2.0)]),
            Self::Power(n) => {
                let (size, lowest) = (f64::from(n), n.checked_sub(2).filter(|_| n > 0 || !x.contains(0.0))?);
                Some([x.powi(n - 1) * size, x.powi(lowest) * size * (size - 1.0)])
            }
            Self::RealPower(p) => {
                (x.inf() > 0.0 || (x.inf() == 0.0 && x.sup() > 0.0 && p.inf() > 0.0)).then(|| {
                    match x.is_point() {
                        true => [p * y / x, p * (p - 1.0) * y / x.squared()],
                        false => [p * x.powf(p - 1.0), p * (p - 1.0) * x.powf(p - 2.0)],
                    }
                })
            }
            Self::Entropy => (x.inf() > 0.0).then(|| [x.ln() + 1.0, x.recip()]),
        }
    }

    /// Bounds its curvature on the part of `x` where it is defined, which is then an interval. At an upward kink
    /// the curvature counts as infinite.
    pub fn curvature(self, x: Interval) -> Option<Interval> {
        let signed = |is_convex| Some(if is_convex { Interval::NON_NEGATIVE } else { NOT_POSITIVE });
        match self {
            Self::Function(Function::Abs | Function::Exp) | Self::Entropy => signed(true),
            Self::Function(Function::Ln | Function::Log2 | Function::Log10 | Function::Sqrt) => signed(false),
            Self::Power(n) if x.inf() >= 0.0 || (n > 0 && n % 2 == 0) => signed(true),
            Self::Power(n) if x.sup() <= 0.0 => signed(n % 2 == 0),
            Self::RealPower(p) if p.inf() >= 1.0 || p.sup() <= 0.0 => signed(true),
            Self::RealPower(p) if p.inf() >= 0.0 && p.sup() <= 1.0 => signed(false),
            _ => self.derivatives(x, self.range(x)).map(|[_, curvature]| curvature),
        }
    }

    /// Its value in floats.
    #[inline(never)]
    pub fn estimate(self, x: f64) -> f64 {
        match self {
            Self::Function(function) => function.apply(x),
            Self::Power(n) => float::powi(x, n),
            Self::RealPower(_) if x < 0.0 => f64::NAN,
            Self::RealPower(p) => float::powf(x, p.mid()),
            Self::Entropy => x * float::ln(x),
        }
    }

    /// Its first two derivatives in floats, where its value is `y`. They are finite, even at a kink or an edge.
    pub fn estimate_derivatives(self, x: f64, y: f64) -> [f64; 2] {
        /// Stands for zero where a derivative is infinite there.
        const NEAR_ZERO: f64 = 1e-12;
        let real_power = |p: f64| {
            let (x, y) = if x > 1e-100 { (x, y) } else { (NEAR_ZERO, float::powf(NEAR_ZERO, p)) };
            [p * y / x, p * (p - 1.0) * y / (x * x)]
        };
        let derivatives = match self {
            Self::Power(n) => {
                let size = f64::from(n);
                [
                    size * float::powi(x, n.saturating_sub(1)),
                    size * (size - 1.0) * float::powi(x, n.saturating_sub(2)),
                ]
            }
            Self::RealPower(p) => real_power(p.mid()),
            Self::Entropy => [y / x + 1.0, 1.0 / x],
            Self::Function(Function::Sqrt) => real_power(0.5),
            Self::Function(function) => derivatives_of(function, x, y),
        };
        derivatives.map(|value| if value.abs() < 1e300 { value } else { 0.0 })
    }
}
