//! The operations of a network's steps, each with its value, its projection and its derivatives.
//!
//! Each is a type, so that a program links those that its equations use and no others. The functions of
//! one operand are in `curve`.

use crate::arithmetic::Mask;
use crate::arithmetic::lanes::inverse;
use crate::arithmetic::{Intervals, Lanes, Number, special};
use crate::with_functions;

/// The operands of a step. Those past the operation's arity mean nothing.
#[derive(Clone, Copy)]
pub struct Operands<L> {
    /// The first, or the only one.
    pub first: Intervals<L>,
    /// The second.
    pub second: Intervals<L>,
    /// The test of an `if`.
    pub test: Intervals<L>,
    /// The exponent of a power.
    pub exponent: i32,
}

/// An operation on up to three slots.
pub trait Operator {
    /// How many slots it reads.
    const ARITY: usize;

    /// Encloses its values where it is defined.
    fn value<L: Lanes>(x: &Operands<L>) -> Intervals<L>;

    /// Narrows the operands, keeping every point at which it is defined and its value lies in `result`.
    fn project<L: Lanes>(result: Intervals<L>, x: &mut Operands<L>);

    /// Encloses its generalised derivatives in the first two operands. `result` is its [`Self::value`].
    fn partials<L: Lanes>(result: Intervals<L>, x: &Operands<L>) -> [Intervals<L>; 2];
}

macro_rules! binary {
    ($(#[$doc:meta] $name:ident: |$a:ident, $b:ident, $result:ident| $value:expr, $project:expr, $partials:expr;)*) => {$(
        #[$doc]
        #[derive(Debug)]
        pub struct $name;

        impl Operator for $name {
            const ARITY: usize = 2;

            #[inline(always)]
            fn value<L: Lanes>(x: &Operands<L>) -> Intervals<L> {
                let ($a, $b) = (x.first, x.second);
                $value
            }

            #[inline(always)]
            fn project<L: Lanes>($result: Intervals<L>, x: &mut Operands<L>) {
                let ($a, $b) = (x.first, x.second);
                (x.first, x.second) = $project;
            }

            #[inline(always)]
            #[allow(unused_variables, reason = "not every derivative needs the value")]
            fn partials<L: Lanes>($result: Intervals<L>, x: &Operands<L>) -> [Intervals<L>; 2] {
                let ($a, $b) = (x.first, x.second);
                $partials
            }
        }
    )*};
}

binary! {
    /// `a * b`
    Product: |a, b, result| a * b, (inverse::mul(result, a, b), inverse::mul(result, b, a)), [b, a];
    /// `a / b`
    Quotient: |a, b, result| a / b, inverse::div(result, a, b), [b.recip(), -result / b];
}

macro_rules! functions {
    (
        unary $unary:tt
        binary { $($Name:ident $name:ident $doc:literal {
            definition $definition:tt symbolic $symbolic:tt spelled $spelled:tt arithmetic $arithmetic:tt
            network {
                |$a:ident, $b:ident, $y:ident| partials: $partials:expr, continuous: $continuous:expr, work: $work:expr
            }
        })* }
    ) => {
        binary! { $(#[doc = $doc] $Name: |$a, $b, $y| Number::$name($a, $b), inverse::$name($y, $a, $b), $partials;)* }

        $(impl $Name {
            /// Where it is defined and continuous on the whole of its operands.
            #[inline(always)]
            #[allow(unused_variables, reason = "some are so everywhere")]
            pub fn is_continuous<L: Lanes>($a: Intervals<L>, $b: Intervals<L>) -> L::Mask {
                $continuous
            }
        })*
    };
}
with_functions!(functions);

#[inline(always)]
fn everywhere<L: Lanes>() -> L::Mask {
    !L::Mask::from_bits(0)
}

/// Where an order is one integer.
#[inline(always)]
fn of_order<L: Lanes>(order: Intervals<L>) -> L::Mask {
    L::Mask::from_bits((0..L::WIDTH).map(|lane| u32::from(special::is_order(order.lane(lane))) << lane).sum())
}

/// A leg over the hypotenuse, and anything from -1 to 1 at the cone's tip.
#[inline(always)]
fn cosine<L: Lanes>(leg: Intervals<L>, hypotenuse: Intervals<L>) -> Intervals<L> {
    let unit = Intervals { neg_inf: L::splat(1.0), sup: L::splat(1.0) };
    Intervals::select(hypotenuse.neg_inf.less(L::splat(0.0)), unit.intersect(leg / hypotenuse), unit)
}

/// The derivatives of a choice between two operands: 1 in the one that `test` takes, 0 in the other.
#[inline(always)]
fn shares<L: Lanes>(test: Intervals<L>, strict: bool) -> [Intervals<L>; 2] {
    let (one, zero) = (Intervals::exact(1.0), Intervals::exact(0.0));
    [test.choose(strict, one, zero), test.choose(strict, zero, one)]
}

/// The first operand where the test is negative, or also zero unless `STRICT`, and else the second.
#[derive(Debug)]
pub struct If<const STRICT: bool>;
/// `if test < 0 { a } else { b }`
pub type IfBelow = If<true>;
/// `if test <= 0 { a } else { b }`
pub type IfAtMost = If<false>;

impl<const STRICT: bool> If<STRICT> {
    /// Where the test takes the first branch on the whole box, and where the second.
    #[inline(always)]
    pub fn decided<L: Lanes>(test: Intervals<L>) -> (L::Mask, L::Mask) {
        let zero = L::splat(0.0);
        if STRICT {
            (test.sup.less(zero), test.neg_inf.less_equal(zero))
        } else {
            (test.sup.less_equal(zero), test.neg_inf.less(zero))
        }
    }
}

impl<const STRICT: bool> Operator for If<STRICT> {
    const ARITY: usize = 3;

    #[inline(always)]
    fn value<L: Lanes>(x: &Operands<L>) -> Intervals<L> {
        x.test.choose(STRICT, x.first, x.second)
    }

    #[inline(always)]
    fn project<L: Lanes>(result: Intervals<L>, x: &mut Operands<L>) {
        // A branch that cannot give the result is not the one taken, which bounds the test.
        let (zero, free) = (L::splat(0.0), L::splat(f64::INFINITY));
        let (first, second) = (x.first.intersect(result), x.second.intersect(result));
        let allowed = Intervals {
            neg_inf: L::select(first.is_empty(), zero, free),
            sup: L::select(second.is_empty(), zero, free),
        };
        x.test = x.test.intersect(allowed);
        // A branch must give the result only where it is taken on the whole box.
        let (takes_first, takes_second) = Self::decided(x.test);
        x.first = Intervals::select(takes_first, first, x.first);
        x.second = Intervals::select(takes_second, second, x.second);
    }

    #[inline(always)]
    fn partials<L: Lanes>(_: Intervals<L>, x: &Operands<L>) -> [Intervals<L>; 2] {
        shares(x.test, STRICT)
    }
}
