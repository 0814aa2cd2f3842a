//! A relation as written, as a list of operations. It is recorded by evaluating the relation in a number that takes
//! notes, so a system needs no table for it.
#![cfg_attr(not(feature = "alloc"), allow(dead_code))]

use core::ops::{Add, Div, Mul, Neg, Sub};

use super::kernel::Scalar;
use crate::arithmetic::{Function, Function2, Interval, Number, Stepped};
use crate::with_functions;

/// One operation. Its operands are the places of earlier ones.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Node {
    Variable(u32),
    Constant(Interval),
    Neg(u32),
    Add(u32, u32),
    Sub(u32, u32),
    Mul(u32, u32),
    Div(u32, u32),
    Power(u32, i32),
    Unary(Function, u32),
    Binary(Function2, u32, u32),
}

/// Takes down an operation, and returns its place.
type Recorder<'a> = &'a dyn Fn(Node) -> u32;

/// A number that records what is done to it.
#[derive(Clone, Copy)]
pub struct Recorded<'a>(pub(crate) Kind<'a>);

#[derive(Clone, Copy)]
pub(crate) enum Kind<'a> {
    /// It depends on no variable.
    Constant(Interval),
    /// The result of the operation at a place.
    At(Recorder<'a>, u32),
    /// It depends on an `if`. A branch may be undefined at a solution, which no [`Node`] may be.
    Piecewise,
}

impl<'a> Recorded<'a> {
    /// Records an operation.
    pub(crate) fn new(recorder: Recorder<'a>, node: Node) -> Self {
        Self(Kind::At(recorder, recorder(node)))
    }

    #[inline(never)]
    fn with(self, other: Self, node: &dyn Fn(u32, u32) -> Node) -> Self {
        match (self.0, other.0) {
            (Kind::At(recorder, a), Kind::At(_, b)) => Self::new(recorder, node(a, b)),
            (Kind::At(recorder, _), Kind::Constant(b)) => {
                self.with(Self::new(recorder, Node::Constant(b)), node)
            }
            (Kind::Constant(a), Kind::At(recorder, _)) => {
                Self::new(recorder, Node::Constant(a)).with(other, node)
            }
            (Kind::Constant(a), Kind::Constant(b)) => Self::enclosed(node(0, 1).value(&[a, b], &[])),
            _ => Self(Kind::Piecewise),
        }
    }
}

impl Node {
    /// Encloses its values where it is defined, given those of the earlier operations and of the variables.
    #[inline(always)]
    pub(crate) fn value(self, earlier: &[Interval], cell: &[Interval]) -> Interval {
        let at = |place: u32| Stepped(earlier[place as usize]);
        match self {
            Self::Variable(variable) => cell[variable as usize],
            Self::Constant(value) => value,
            Self::Neg(a) => -at(a).0,
            Self::Add(a, b) => (at(a) + at(b)).0,
            Self::Sub(a, b) => (at(a) - at(b)).0,
            Self::Mul(a, b) => (at(a) * at(b)).0,
            Self::Div(a, b) => (at(a) / at(b)).0,
            Self::Power(a, 2) => at(a).square().0,
            Self::Power(a, exponent) => at(a).0.powi(exponent),
            Self::Unary(function, a) => function.apply(at(a).0),
            Self::Binary(function, a, b) => function.apply(at(a).0, at(b).0),
        }
    }
}

macro_rules! operators {
    ($($Operator:ident $method:ident),*) => {$(
        impl $Operator for Recorded<'_> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.with(other, &Node::$Operator)
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Recorded<'_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.with(self, &|a, _| Node::Neg(a))
    }
}

macro_rules! functions {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal $unary_entry:tt)* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal $binary_entry:tt)* }
    ) => {
        $(#[inline]
        fn $unary(self) -> Self {
            self.with(self, &|a, _| Node::Unary(Function::$Unary, a))
        })*
        $(#[inline]
        fn $binary(self, other: Self) -> Self {
            self.with(other, &|a, b| Node::Binary(Function2::$Binary, a, b))
        })*
    };
}

impl Number for Recorded<'_> {
    with_functions!(functions);

    fn exact(value: f64) -> Self {
        Self::enclosed(Interval::point(value))
    }

    fn literal(_nearest: f64, inf: f64, sup: f64) -> Self {
        Self::enclosed(Interval::raw(inf, sup))
    }

    fn enclosed(value: Interval) -> Self {
        Self(Kind::Constant(value))
    }

    fn square(self) -> Self {
        self.powi(2)
    }

    fn powi(self, n: i32) -> Self {
        self.with(self, &|a, _| Node::Power(a, n))
    }

    fn recip(self) -> Self {
        Self::exact(1.0) / self
    }

    fn choose(self, _: bool, _: Self, _: Self) -> Self {
        Self(Kind::Piecewise)
    }

    fn abs_slope(self) -> Self {
        Self(Kind::Piecewise)
    }

    fn or_entire(self) -> Self {
        Self(Kind::Piecewise)
    }
}

impl Scalar for Recorded<'_> {
    type Input = Self;

    fn input(value: Self) -> Self {
        value
    }

    fn output(self) -> Self {
        self
    }

    fn is_zero(self) -> bool {
        matches!(self.0, Kind::Constant(Interval::ZERO))
    }

    fn integer_power(self, exponent: Self) -> Self {
        match exponent.0 {
            Kind::Constant(exponent) => self.powi(exponent.inf() as i32),
            _ => Self(Kind::Piecewise),
        }
    }
}
