//! Every operation as a value, and how to run it on a back end.

use newton_core::arithmetic::lanes::inverse;
use newton_core::arithmetic::{
    Backend, Function, Function2, Interval, Intervals, Job, Lanes, Number, dispatch,
};

/// An operation of two operands. One that needs only the first ignores the second.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Add,
    Sub,
    Mul,
    Div,
    Recip,
    Powi(i32),
    Unary(Function),
    Binary(Function2),
}

impl Operation {
    /// All but the special functions, which have stored values for their oracle.
    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Add, Self::Sub, Self::Mul, Self::Div, Self::Recip]
            .into_iter()
            .chain([0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 21, -1, -2, -3, -6].map(Self::Powi))
            .chain(Function::ALL.into_iter().filter(|function| !function.is_special()).map(Self::Unary))
            .chain(Function2::ALL.into_iter().filter(|function| !function.has_order()).map(Self::Binary))
    }

    pub fn is_binary(self) -> bool {
        !matches!(self, Self::Recip | Self::Powi(_) | Self::Unary(_))
    }

    #[inline(always)]
    pub fn apply<T: Number>(self, a: T, b: T) -> T {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Recip => a.recip(),
            Self::Powi(n) => a.powi(n),
            Self::Unary(function) => function.apply(a),
            Self::Binary(function) => function.apply(a, b),
        }
    }

    #[inline(always)]
    fn narrow<L: Lanes>(self, [a, b, result]: [Intervals<L>; 3]) -> (Intervals<L>, Intervals<L>) {
        match self {
            Self::Add => (a.intersect(result - b), b.intersect(result - a)),
            Self::Sub => (a.intersect(result + b), b.intersect(a - result)),
            Self::Mul => (inverse::mul(result, a, b), inverse::mul(result, b, a)),
            Self::Div => inverse::div(result, a, b),
            Self::Recip => (inverse::recip(result, a), b),
            Self::Powi(n) => (inverse::powi(result, a, n), b),
            Self::Unary(function) => (inverse::unary(function, result, a), b),
            Self::Binary(function) => inverse::binary(function, result, a, b),
        }
    }
}

/// What to compute from three intervals `[a, b, c]`.
#[derive(Clone, Copy, Debug)]
pub enum Task {
    Forward(Operation),
    /// Narrows `a` and `b`, given the result `c`.
    Inverse(Operation),
    /// `a` times the lower end of `b`.
    Scale,
    /// The function at the lower end of `a`.
    At(Function),
    SinCos,
    Choose {
        strict: bool,
    },
    AbsSlope,
}

impl Task {
    /// Packs the cases into lanes, and gives one or two intervals for each.
    pub fn run(self, backend: Backend, cases: &[[Interval; 3]]) -> Vec<[Interval; 2]> {
        dispatch(backend, Batch(self, cases)).unwrap()
    }

    #[inline(always)]
    fn on_lanes<L: Lanes>(self, [a, b, c]: [Intervals<L>; 3]) -> (Intervals<L>, Intervals<L>) {
        match self {
            Self::Forward(operation) => (operation.apply(a, b), b),
            Self::Inverse(operation) => operation.narrow([a, b, c]),
            Self::Scale => (a.scale(b.inf()), b),
            Self::At(Function::Exp) => (Intervals::exp_at(a.inf()), b),
            Self::At(Function::Ln) => (Intervals::ln_at(a.inf()), b),
            Self::At(Function::Sin) => (Intervals::sin_cos_at(a.inf()).0, b),
            Self::At(Function::Cos) => (Intervals::sin_cos_at(a.inf()).1, b),
            Self::At(other) => panic!("{other:?} has no form for a point"),
            Self::SinCos => a.sin_cos(),
            Self::Choose { strict } => (a.choose(strict, b, c), b),
            Self::AbsSlope => (a.abs_slope(), b),
        }
    }
}

struct Batch<'a>(Task, &'a [[Interval; 3]]);

impl Job for Batch<'_> {
    type Output = Vec<[Interval; 2]>;

    fn run<L: Lanes>(self) -> Self::Output {
        let mut results = Vec::new();
        for cases in self.1.chunks(L::WIDTH) {
            let mut operands = [Intervals::<L>::splat(Interval::EMPTY); 3];
            for (lane, case) in cases.iter().enumerate() {
                for (operand, value) in operands.iter_mut().zip(case) {
                    operand.set_lane(lane, *value);
                }
            }
            let (first, second) = L::enter(
                #[inline(always)]
                || self.0.on_lanes(operands),
            );
            results.extend((0..cases.len()).map(|lane| [first.lane(lane), second.lane(lane)]));
        }
        results
    }
}
