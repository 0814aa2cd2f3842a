//! The instruction sets, and the choice among them. Their intrinsics are the arithmetic's only unsafe calls.
//!
//! A vector type's methods are safe to call, yet fault on a processor that lacks its instructions.
//! So the public API names no such type, and our crates name one only through [`for_each_back_end`], to implement
//! a trait. They use it only as the type parameter that [`dispatch`] hands to a [`Job`] after asking the processor.
#![allow(unsafe_code)]

/// Implements binary operators on a wrapper of a vector register by one intrinsic each.
#[cfg(all(feature = "simd", any(target_arch = "x86_64", target_arch = "aarch64")))]
macro_rules! operators {
    ($Type:ident: $($Operator:ident $operator:ident $intrinsic:ident),*) => {$(
        impl core::ops::$Operator for $Type {
            type Output = Self;
            #[inline(always)]
            fn $operator(self, other: Self) -> Self {
                // SAFETY: the type is in use, so the processor has its instructions.
                Self(unsafe { $intrinsic(self.0, other.0) })
            }
        }
    )*};
}

/// Defines methods whose bodies are intrinsics on registers alone.
#[cfg(all(feature = "simd", any(target_arch = "x86_64", target_arch = "aarch64")))]
macro_rules! intrinsics {
    ($(fn $name:ident $parameters:tt -> $Output:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name $parameters -> $Output {
            // SAFETY: the type is in use, so the processor has its instructions.
            unsafe { $body }
        }
    )*};
}

#[cfg(all(feature = "simd", target_arch = "x86_64"))]
pub mod avx2;
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
pub mod avx512;
#[cfg(all(feature = "simd", target_arch = "x86_64", newton_model_avx512))]
mod avx512_model;
#[cfg(all(feature = "simd", target_arch = "aarch64", target_feature = "neon"))]
pub mod neon;
mod portable;
pub(super) mod stepping;

use core::fmt::{self, Display, Formatter};

use bytemuck::{Pod, Zeroable};

use super::{Intervals, Lanes};
use crate::arithmetic::Interval;

/// Calls the macro `$apply` with the type of each back end that is compiled in.
#[cfg(feature = "simd")]
#[macro_export]
macro_rules! for_each_back_end {
    ($apply:ident) => {
        $apply!($crate::arithmetic::Portable);
        #[cfg(target_arch = "x86_64")]
        $apply!($crate::arithmetic::lanes::backend::avx2::Avx2);
        #[cfg(target_arch = "x86_64")]
        $apply!($crate::arithmetic::lanes::backend::avx512::Avx512);
        #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
        $apply!($crate::arithmetic::lanes::backend::neon::Neon);
    };
}

/// Calls the macro `$apply` with the type of the portable back end.
#[cfg(not(feature = "simd"))]
#[macro_export]
macro_rules! for_each_back_end {
    ($apply:ident) => {
        $apply!($crate::arithmetic::Portable);
    };
}
pub use for_each_back_end;

/// Lets `bytemuck` lay a type over any memory.
macro_rules! plain_data {
    ($Type:ty $(, $L:ident)?) => {
        // SAFETY: the type is floats alone, in a fixed layout with no padding. No unsafe code relies on their values.
        #[doc(hidden)]
        unsafe impl $(<$L: Pod>)? Pod for $Type {}
        // SAFETY: as above.
        #[doc(hidden)]
        unsafe impl $(<$L: Pod>)? Zeroable for $Type {}
    };
}
plain_data!(Interval);
plain_data!(Intervals<L>, L);
for_each_back_end!(plain_data);

/// The lanes of the widest back end that is compiled in.
pub const MOST_LANES: usize = {
    let mut most = 0;
    macro_rules! consider {
        ($Lanes:ty) => {
            if <$Lanes>::WIDTH > most {
                most = <$Lanes>::WIDTH;
            }
        };
    }
    for_each_back_end!(consider);
    most
};

/// An instruction set on which the solver can run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// One box at a time, on any processor.
    Portable,
    /// Four boxes at a time, on x86-64 with AVX2 and FMA.
    Avx2,
    /// Eight boxes at a time, on x86-64 with AVX-512 F, DQ and VL.
    Avx512,
    /// Two boxes at a time, on 64-bit Arm.
    Neon,
}

/// Whether the processor has all these features. Without `std`, only the compiler's flags can say.
#[cfg(all(feature = "simd", target_arch = "x86_64"))]
macro_rules! has {
    ($($feature:tt),*) => {{
        #[cfg(feature = "std")]
        let found = $(std::arch::is_x86_feature_detected!($feature))&&*;
        #[cfg(not(feature = "std"))]
        let found = cfg!(all($(target_feature = $feature),*));
        found
    }};
}

impl Backend {
    /// The fastest that is available.
    #[inline]
    #[must_use]
    pub fn best() -> Self {
        Self::available().last().unwrap_or(Self::Portable)
    }

    /// Whether this build, on this processor, can run it.
    #[inline]
    #[must_use]
    pub fn is_available(self) -> bool {
        match self {
            Self::Portable => true,
            #[cfg(all(feature = "simd", target_arch = "x86_64"))]
            Self::Avx2 => has!("avx2", "fma"),
            #[cfg(all(feature = "simd", target_arch = "x86_64"))]
            Self::Avx512 => {
                cfg!(newton_model_avx512) || has!("avx2", "fma", "avx512f", "avx512dq", "avx512vl")
            }
            #[cfg(all(feature = "simd", target_arch = "aarch64", target_feature = "neon"))]
            Self::Neon => true,
            _ => false,
        }
    }

    /// Those that are available, slowest first.
    #[inline]
    pub fn available() -> impl Iterator<Item = Self> {
        [Self::Portable, Self::Neon, Self::Avx2, Self::Avx512].into_iter().filter(|each| each.is_available())
    }
}

impl Display for Backend {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Portable => "portable",
            Self::Avx2 => "AVX2",
            Self::Avx512 => "AVX-512",
            Self::Neon => "NEON",
        })
    }
}

/// Defines `Job` and `dispatch` for work that needs each back end to implement `$Bound`.
#[macro_export]
macro_rules! define_dispatch {
    ($Bound:ident) => {
        /// Work that can run on any back end.
        pub trait Job {
            /// What it returns.
            type Output;

            /// Does the work. This is not yet inside `Lanes::enter`.
            fn run<L: $Bound>(self) -> Self::Output;
        }

        /// Runs `job` on `backend`, or returns `None` if that is not available.
        #[inline]
        pub fn dispatch<J: Job>(backend: Backend, job: J) -> Option<J::Output> {
            macro_rules! offer {
                ($Lanes:ty) => {
                    if <$Lanes>::BACKEND == backend && <$Lanes>::BACKEND.is_available() {
                        return Some(job.run::<$Lanes>());
                    }
                };
            }
            for_each_back_end!(offer);
            None
        }
    };
}
pub use define_dispatch;

define_dispatch!(Lanes);
