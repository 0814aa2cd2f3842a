//! The narrowest enclosure of each operation at a point, from `dashu-float`'s directed rounding.

use dashu_float::FBig;
use dashu_float::round::mode::{Down, HalfEven, Up};
use dashu_float::round::{ErrorBounds, Round};
use newton_core::arithmetic::{Function, Function2, Interval};

use super::operation::Operation;

/// Rounding twice in one direction is rounding once, so any precision from 53 bits on would do.
const BITS: usize = 64;
/// For the two functions that are rounded to nearest first.
const WIDE_BITS: usize = 192;

/// `None` where the operation is undefined.
pub fn narrowest(operation: Operation, a: f64, b: f64) -> Option<Interval> {
    is_defined(operation, a, b).then(|| {
        let (inf, sup) = (value::<Down>(operation, a, b), value::<Up>(operation, a, b));
        Interval::new(float_below(&inf), -float_below(&-sup))
    })
}

/// The distance of `computed` from the value, in ulps of the value, which must be a normal float's size.
pub fn error(operation: Operation, a: f64, b: f64, computed: f64) -> f64 {
    let exact = value::<HalfEven>(operation, a, b);
    let size = float_below(&exact).abs().min(float_below(&-exact.clone()).abs());
    ((big(computed) - exact) / big(size.next_up() - size)).to_f64().value().abs()
}

fn is_defined(operation: Operation, a: f64, b: f64) -> bool {
    use Function::*;
    match operation {
        Operation::Div => b != 0.0,
        Operation::Recip | Operation::Powi(..0) => a != 0.0,
        Operation::Unary(Sqrt) => a >= 0.0,
        Operation::Unary(Ln | Log2 | Log10) => a > 0.0,
        Operation::Unary(Asin | Acos) => a.abs() <= 1.0,
        Operation::Unary(Acosh) => a >= 1.0,
        Operation::Unary(Atanh) => a.abs() < 1.0,
        Operation::Binary(Function2::Powf) => a > 0.0 || (a == 0.0 && b > 0.0),
        Operation::Binary(Function2::Atan2) => a != 0.0 || b != 0.0,
        _ => true,
    }
}

fn big<R: Round>(x: f64) -> FBig<R> {
    FBig::<R>::try_from(x + 0.0).unwrap().with_precision(BITS).value()
}

fn float_below<R: Round>(x: &FBig<R>) -> f64 {
    let mut float = x.to_f64().value().clamp(f64::MIN, f64::MAX);
    while float > f64::NEG_INFINITY && big::<R>(float) > *x {
        float = float.next_down();
    }
    while float < f64::MAX && big::<R>(float.next_up()) <= *x {
        float = float.next_up();
    }
    float
}

fn value<R: ErrorBounds>(operation: Operation, a: f64, b: f64) -> FBig<R> {
    use Function::*;
    let (x, y) = (big::<R>(a), big::<R>(b));
    // Beyond such a limit the value stays between the same two floats.
    let within = |limit: f64| big::<R>(a.clamp(-limit, limit));
    match operation {
        Operation::Add => x + y,
        Operation::Sub => x - y,
        Operation::Mul => x * y,
        Operation::Div => x / y,
        Operation::Recip => big(1.0) / x,
        Operation::Powi(0) => big(1.0),
        Operation::Powi(n) => x.powi(n.into()),
        Operation::Unary(Sqrt) => x.sqrt(),
        Operation::Unary(Cbrt) => x.nth_root(3),
        Operation::Unary(Exp) => within(800.0).exp(),
        Operation::Unary(Exp2) => power(2.0, a),
        Operation::Unary(Ln) => x.ln(),
        Operation::Unary(Log2) => x.log2(),
        Operation::Unary(Log10) => x.log10(),
        Operation::Unary(Sin) => x.sin(),
        Operation::Unary(Cos) => x.cos(),
        Operation::Unary(Tan) => x.tan(),
        Operation::Unary(Asin) => x.asin(),
        Operation::Unary(Acos) => x.acos(),
        Operation::Unary(Atan) => x.atan(),
        Operation::Unary(Sinh) => within(800.0).sinh(),
        Operation::Unary(Cosh) => within(800.0).cosh(),
        Operation::Unary(Tanh) => within(30.0).tanh(),
        Operation::Unary(Asinh) => x.asinh(),
        Operation::Unary(Acosh) => x.acosh(),
        Operation::Unary(Atanh) => x.atanh(),
        Operation::Unary(Abs) => big(a.abs()),
        Operation::Unary(Sign) => big(if a == 0.0 { 0.0 } else { a.signum() }),
        Operation::Unary(OffInteger) => {
            let below = a - a.trunc();
            big(if below >= 0.5 {
                below - 1.0
            } else if below < -0.5 {
                below + 1.0
            } else {
                below
            })
        }
        Operation::Unary(Erf) => erf(a.clamp(-6.5, 6.5)),
        Operation::Binary(Function2::Powf) => power(a, b),
        Operation::Binary(Function2::Atan2) => x.atan2(&y),
        Operation::Binary(Function2::Hypot) => x.hypot(&y),
        Operation::Binary(Function2::Min) => big(a.min(b)),
        Operation::Binary(Function2::Max) => big(a.max(b)),
        Operation::Unary(_) | Operation::Binary(_) => {
            unreachable!("the oracle of {operation:?} is in `special`")
        }
    }
}

fn wide(x: f64) -> FBig<HalfEven> {
    big::<HalfEven>(x).with_precision(WIDE_BITS).value()
}

fn narrowed<R: Round>(x: FBig<HalfEven>) -> FBig<R> {
    x.with_rounding::<R>().with_precision(BITS).value()
}

/// A directed `powf` never ends when the result is exact, so this rounds to nearest with bits to spare.
fn power<R: Round>(x: f64, y: f64) -> FBig<R> {
    if x == 0.0 || x == 1.0 || y == 0.0 {
        return big(if x == 0.0 { 0.0 } else { 1.0 });
    }
    let (exponent, side) = ((y * x.log2()).abs(), y.signum() * x.log2().signum());
    if exponent > 1200.0 {
        big::<R>(1.0) << (1200 * side as isize)
    } else if exponent < 1e-30 {
        narrowed(wide(1.0) + wide(side * 1e-30))
    } else {
        narrowed(wide(x).powf(&wide(y)))
    }
}

/// The Taylor series. It cancels 60 bits at most, and the value is at least 2^-65 from one.
fn erf<R: Round>(x: f64) -> FBig<R> {
    let (mut sum, mut term, ratio) = (wide(x), wide(x), -wide(x) * wide(x));
    for n in 1..40 + (6.0 * x * x) as u32 {
        term = term * &ratio / wide(f64::from(n));
        sum += &term / wide(f64::from(2 * n + 1));
    }
    narrowed(sum * wide(2.0) / FBig::<HalfEven>::pi(WIDE_BITS).sqrt())
}
