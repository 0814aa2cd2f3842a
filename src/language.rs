//! The macros by which systems are written and read.

/// Checks a system of equations and compiles it to a type that can solve it.
///
/// It is an expression, an item (`struct Name { … }`) or a family of sizes
/// (`struct Name<N in [2, 3]> { … }`).
///
#[doc = include_str!("../docs/reference/language.md")]
#[macro_export]
macro_rules! system {
    // Only a declarative macro knows this crate's path, which the user may have renamed.
    ($($system:tt)*) => {
        $crate::__private::compile! { $crate $($system)* }
    };
}

/// Reads a system from a file while compiling: in the language of [`system!`], in Minibex or in RealPaver's.
///
#[doc = include_str!("../docs/reference/importing.md")]
#[macro_export]
macro_rules! include_system {
    ($($arguments:tt)*) => {
        $crate::__private::compile_file! { $crate $($arguments)* }
    };
}
