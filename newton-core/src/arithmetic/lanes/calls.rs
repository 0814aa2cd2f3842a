//! The heavy operations, as functions without type parameters: they are compiled once for each back
//! end, in this crate, and the linker keeps only those that a program uses.

use super::inverse::{by_scalar, monotone, periodic, power};
use super::{Intervals, Lanes, Pair, elementary, for_each_back_end};
use crate::with_functions;

/// Declares the trait `Calls` and implements it for every back end.
macro_rules! calls {
    ($(fn $name:ident($($argument:ident: $Argument:ty),*) -> $Output:ty = $body:path;)*) => {
        /// The heavy operations on one back end.
        pub trait Calls: Sized {
            $(fn $name($($argument: $Argument),*) -> $Output;)*
        }

        macro_rules! implement {
            ($Lanes:ty) => {
                impl Calls for $Lanes {$(
                    #[inline(never)]
                    fn $name($($argument: $Argument),*) -> $Output {
                        Self::enter(#[inline(always)] || $body($($argument),*))
                    }
                )*}
            };
        }
        for_each_back_end!(implement);
    };
}

/// The calls of the functions in the table, and then the others.
macro_rules! signatures {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal {
            definition $definition:tt symbolic $symbolic:tt spelled $spelled:tt
            arithmetic {
                float: $float:path, lanes: $(inline)? $(call $forward:ident)?,
                inverse: $(inline)? $(call $inverse:ident = $body:path)?
            }
            network $network:tt
        })* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal {
            definition $definition2:tt symbolic $symbolic2:tt spelled $spelled2:tt
            arithmetic {
                float: $float2:path, lanes: $(inline)? $(call $forward2:ident)?,
                inverse: $(inline)? $(call $inverse2:ident = $body2:path)?
            }
            network $network2:tt
        })* }
    ) => {
        calls! {
            $($(fn $forward(x: Intervals<Self>) -> Intervals<Self> = elementary::$unary;)?)*
            $($(fn $forward2(a: Intervals<Self>, b: Intervals<Self>) -> Intervals<Self> = elementary::$binary;)?)*
            $($(fn $inverse(result: Intervals<Self>, x: Intervals<Self>) -> Intervals<Self> = $body;)?)*
            $($(fn $inverse2(result: Intervals<Self>, a: Intervals<Self>, b: Intervals<Self>) -> Pair<Self>
                = $body2;)?)*

            fn forward_powi(x: Intervals<Self>, n: i32) -> Intervals<Self> = elementary::powi;
            fn forward_sin_cos(x: Intervals<Self>) -> Pair<Self> = elementary::sin_cos;
            fn inverse_cube(result: Intervals<Self>, x: Intervals<Self>) -> Intervals<Self> = power::cube;
            fn inverse_powi(result: Intervals<Self>, x: Intervals<Self>, n: i32) -> Intervals<Self> = power::powi;
            fn exp_at(point: Self) -> Intervals<Self> = elementary::exp_at;
            fn ln_at(point: Self) -> Intervals<Self> = elementary::ln_at;
            fn sin_cos_at(point: Self) -> Pair<Self> = elementary::sin_cos_at;
        }
    };
}
with_functions!(signatures);
