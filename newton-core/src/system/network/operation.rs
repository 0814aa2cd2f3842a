//! The names by which a network's tables refer to its operators.

use super::Operator;
use crate::arithmetic::{Function, Function2};
use crate::with_functions;

/// Calls a macro with the name of every operator.
#[doc(hidden)]
#[macro_export]
macro_rules! with_operators {
    ($then:ident) => {
        $crate::with_functions! { $crate::with_operators, $then }
    };
    (
        $then:ident
        unary { $($Unary:ident $unary:ident $unary_doc:literal $unary_entry:tt)* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal $binary_entry:tt)* }
    ) => {
        $then! {
            Product Quotient $($Binary)* IfBelow IfAtMost Square Power $($Unary)*
            PowerPlusLinear SqrtPlusLinear ExpPlusLinear LnPlusLinear SinPlusLinear CosPlusLinear AtanPlusLinear SinhPlusLinear TanhPlusLinear
        }
    };
}

macro_rules! operation {
    ($($name:ident)*) => {
        /// Names an [`Operator`] in a table.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Operation {
            /// A linear sum of any number of slots.
            Sum,
            $(#[doc = concat!("[`", stringify!($name), "`](super::", stringify!($name), ").")] $name,)*
            /// `x * ln(x)`. Only the optimiser's programs have it, so it has no code for the lanes.
            Entropy,
        }

        impl Operation {
            /// How many of a step's three numbers are slots.
            pub const fn arity(self) -> usize {
                match self {
                    Self::Sum => 0,
                    Self::Entropy => 1,
                    $(Self::$name => <super::$name as Operator>::ARITY,)*
                }
            }
        }
    };
}
with_operators!(operation);

impl Operation {
    /// The operation that adds a multiple of the operand to this one, if there is any.
    pub const fn plus_linear(self) -> Option<Self> {
        Some(match self {
            Self::Power => Self::PowerPlusLinear,
            Self::Sqrt => Self::SqrtPlusLinear,
            Self::Exp => Self::ExpPlusLinear,
            Self::Ln => Self::LnPlusLinear,
            Self::Sin => Self::SinPlusLinear,
            Self::Cos => Self::CosPlusLinear,
            Self::Atan => Self::AtanPlusLinear,
            Self::Sinh => Self::SinhPlusLinear,
            Self::Tanh => Self::TanhPlusLinear,
            _ => return None,
        })
    }
}

macro_rules! functions {
    (
        unary { $($Unary:ident $unary:ident $unary_doc:literal {
            definition $definition:tt symbolic $symbolic:tt spelled $spelled:tt arithmetic $arithmetic:tt
            network { |$($x:ident),*| slope: $slope:expr, curvature: $curvature:expr, smooth: $smooth:expr, work: $work:expr }
        })* }
        binary { $($Binary:ident $binary:ident $binary_doc:literal {
            definition $definition2:tt symbolic $symbolic2:tt spelled $spelled2:tt arithmetic $arithmetic2:tt
            network { |$($a:ident),*| partials: $partials:expr, continuous: $continuous:expr, work: $work2:expr }
        })* }
    ) => {
        impl From<Function> for Operation {
            fn from(function: Function) -> Self {
                match function {
                    $(Function::$Unary => Self::$Unary,)*
                }
            }
        }

        impl From<Function2> for Operation {
            fn from(function: Function2) -> Self {
                match function {
                    $(Function2::$Binary => Self::$Binary,)*
                }
            }
        }

        impl Operation {
            /// The function of one operand or of two that it is, if it is one of the language.
            pub const fn function(self) -> (Option<Function>, Option<Function2>) {
                match self {
                    $(Self::$Unary => (Some(Function::$Unary), None),)*
                    $(Self::$Binary => (None, Some(Function2::$Binary)),)*
                    _ => (None, None),
                }
            }

            /// What evaluating a step of so many operands costs, and what projecting it does, in units of
            /// counted work.
            pub const fn work(self, operands: u64) -> [u64; 2] {
                match self {
                    Self::Sum => [1 + operands, 2 + 2 * operands],
                    Self::Square | Self::IfBelow | Self::IfAtMost => [1, 2],
                    Self::Product => [2, 5],
                    Self::Quotient => [3, 6],
                    Self::Power => [4, 16],
                    Self::Entropy => [14, 24],
                    Self::PowerPlusLinear => [22, 40],
                    Self::SqrtPlusLinear => [20, 36],
                    Self::ExpPlusLinear | Self::LnPlusLinear | Self::SinPlusLinear | Self::CosPlusLinear => [50, 70],
                    Self::AtanPlusLinear | Self::SinhPlusLinear | Self::TanhPlusLinear => [50, 70],
                    $(Self::$Unary => $work,)*
                    $(Self::$Binary => $work2,)*
                }
            }
        }
    };
}
with_functions!(functions);
