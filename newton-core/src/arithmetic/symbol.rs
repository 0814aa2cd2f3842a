//! The functions of the language as formulas: what the compiler differentiates, folds and exports.

use core::ops::{Add, Div, Mul, Neg, Sub};

use super::{Function, Function2};
use crate::with_functions;

/// Another solver, whose format the compiler reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Peer {
    /// Ibex, whose format is Minibex.
    Ibex,
    /// RealPaver.
    RealPaver,
}

macro_rules! formulas {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal {
            definition $unary_definition:tt
            symbolic {
                |$x:ident, $y:ident, $n:ident|
                derivative: $derivative:expr, exact: $exact:expr, formula: $(none)? $(is $formula:expr)?
            }
            spelled { ibex: $ibex:expr, realpaver: $realpaver:expr }
            $($unary_rest:tt)*
        })* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal {
            definition $binary_definition:tt
            symbolic {
                |$a:ident, $b:ident, $y2:ident, $n2:ident|
                derivatives: $derivatives:expr, formula: $(none)? $(is $formula2:expr)?
            }
            spelled { ibex: $ibex2:expr, realpaver: $realpaver2:expr }
            $($binary_rest:tt)*
        })* }
    ) => {
        /// An exact expression that is being built.
        pub trait Symbol:
            Copy
            + Add<Output = Self>
            + Sub<Output = Self>
            + Mul<Output = Self>
            + Div<Output = Self>
            + Neg<Output = Self>
        {
            /// An integer that can be combined with `self`.
            fn integer(self, value: i64) -> Self;
            /// Likewise π.
            fn pi(self) -> Self;
            /// `self^n`.
            fn powi(self, n: i32) -> Self;
            /// `function(self)`.
            fn unary(self, function: Function) -> Self;
            /// `function(self, other)`.
            fn binary(self, function: Function2, other: Self) -> Self;
            /// `then` where `self <= 0`, and else `otherwise`.
            fn chi(self, then: Self, otherwise: Self) -> Self;
            /// See [`Number::abs_slope`](super::Number::abs_slope).
            fn abs_slope(self) -> Self;
            /// See [`Number::or_entire`](super::Number::or_entire).
            fn or_entire(self) -> Self;

            $(#[doc = $unary_doc]
            fn $unary(self) -> Self {
                self.unary(Function::$Unary)
            })*
            $(#[doc = $binary_doc]
            fn $binary(self, other: Self) -> Self {
                self.binary(Function2::$Binary, other)
            })*
        }

        #[allow(unused_variables, reason = "a formula takes what it needs")]
        impl Function {
            /// Its derivative at `operand`, where it has this `value`.
            pub fn derivative<T: Symbol>(self, operand: T, value: T) -> T {
                match (self, operand, value, |integer| operand.integer(integer)) {
                    $((Self::$Unary, $x, $y, $n) => $derivative,)*
                }
            }

            /// Its value in other functions, for a format that lacks it.
            pub fn formula<T: Symbol>(self, operand: T) -> Option<T> {
                match (self, operand, |integer| operand.integer(integer)) {
                    $($((Self::$Unary, $x, $n) => Some($formula),)?)*
                    _ => None,
                }
            }

            /// The arguments at which the compiler folds it, each with the value there.
            pub const fn exact_values(self) -> &'static [(i64, i64)] {
                match self {
                    $(Self::$Unary => &$exact,)*
                }
            }

            /// Its name in another solver's format.
            pub const fn spelling(self, peer: Peer) -> Option<&'static str> {
                match (self, peer) {
                    $((Self::$Unary, Peer::Ibex) => $ibex, (Self::$Unary, Peer::RealPaver) => $realpaver,)*
                }
            }
        }

        #[allow(unused_variables, reason = "a formula takes what it needs")]
        impl Function2 {
            /// Its derivatives in the `first` and the `second` operand, where it has this `value`.
            pub fn derivatives<T: Symbol>(self, first: T, second: T, value: T) -> [T; 2] {
                match (self, first, second, value, |integer| first.integer(integer)) {
                    $((Self::$Binary, $a, $b, $y2, $n2) => $derivatives,)*
                }
            }

            /// Its value in other functions, for a format that lacks it.
            pub fn formula<T: Symbol>(self, first: T, second: T) -> Option<T> {
                match (self, first, second, |integer| first.integer(integer)) {
                    $($((Self::$Binary, $a, $b, $n2) => Some($formula2),)?)*
                    _ => None,
                }
            }

            /// Its name in another solver's format.
            pub const fn spelling(self, peer: Peer) -> Option<&'static str> {
                match (self, peer) {
                    $((Self::$Binary, Peer::Ibex) => $ibex2, (Self::$Binary, Peer::RealPaver) => $realpaver2,)*
                }
            }
        }
    };
}
with_functions!(formulas);
