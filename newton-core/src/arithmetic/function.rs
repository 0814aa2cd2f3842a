//! Names for the functions of the language, and where each is defined and continuous.

use super::{Interval, special};
use crate::with_functions;

/// Defines the enum for the entries with one number of operands.
macro_rules! enumeration {
    ($Function:ident $summary:literal $($Name:ident $name:ident $doc:literal {
        definition {
            domain: $(all)? $(|$a:pat_param, $b:pat_param| $inside:expr => $help:literal)?,
            jumps: $(never)? $(|$c:pat_param, $d:pat_param| $jumps:expr)?
        }
        $($rest:tt)*
    })*) => {
        #[doc = $summary]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $Function {
            $(#[doc = $doc] $Name,)*
        }

        impl $Function {
            /// Every function.
            pub const ALL: [Self; [$(Self::$Name),*].len()] = [$(Self::$Name),*];

            /// Its name in the language, and that of its method on [`Number`](super::Number).
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$Name => stringify!($name),)*
                }
            }

            /// What to say of a constant outside its domain. `None` if it is defined for all reals.
            pub const fn domain(self) -> Option<&'static str> {
                match self {
                    $($(Self::$Name => Some($help),)?)*
                    _ => None,
                }
            }

            /// Whether it is surely defined on all of its two operands, or on its one operand with these values.
            #[inline(always)]
            pub fn is_defined_on(self, first: Interval, second: Interval) -> bool {
                match (self, first, second) {
                    $($((Self::$Name, $a, $b) => $inside,)?)*
                    _ => true,
                }
            }

            /// Whether it may jump there.
            #[inline(always)]
            pub(crate) fn jumps_on(self, first: Interval, second: Interval) -> bool {
                match (self, first, second) {
                    $($((Self::$Name, $c, $d) => $jumps,)?)*
                    _ => false,
                }
            }

            /// Whether it jumps anywhere.
            #[inline(always)]
            pub(crate) fn has_jumps(self) -> bool {
                self.jumps_on(Interval::ENTIRE, Interval::ENTIRE)
            }
        }
    };
}

macro_rules! enumerations {
    (unary { $($unary:tt)* } binary { $($binary:tt)* }) => {
        enumeration!(Function "A function of one argument." $($unary)*);
        enumeration!(Function2 "A function of two arguments." $($binary)*);
    };
}
with_functions!(enumerations);

impl Function {
    /// Whether it is one of the special functions, which end the table.
    pub fn is_special(self) -> bool {
        self >= Self::Floor
    }
}

impl Function2 {
    /// Whether its first operand is an order: a constant integer.
    pub fn has_order(self) -> bool {
        self >= Self::BesselJ
    }

    /// Whether it arises only as a derivative, and so is no word of the language.
    pub fn is_derivative(self) -> bool {
        self >= Self::Polygamma
    }
}
