//! The method `to_minibex`. The macro writes all of the text but the values of the parameters.

#[cfg(feature = "alloc")]
use alloc::{format, string::String};

/// Adds the method to one generated type. It is `#[inline]`, so only a program that calls it holds the text.
#[cfg(feature = "alloc")]
#[doc(hidden)]
#[macro_export]
macro_rules! __minibex_method {
    ($system:ty, $names:literal, $body:literal) => {
        #[allow(dead_code)]
        impl $system {
            /// This system as a Minibex file for `ibexsolve`, with its parameters as constants.
            ///
            /// If no such file has the same solutions, the text is one comment that says why.
            #[inline]
            #[must_use]
            pub fn to_minibex(&self) -> $crate::__private::String {
                $crate::__private::minibex(self, $names, $body)
            }
        }
    };
}

/// There is no `String` without an allocator.
#[cfg(not(feature = "alloc"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __minibex_method {
    ($($unused:tt)*) => {};
}

/// Puts a constant for each element of the parameters before `body`. Spaces separate their `names`.
#[cfg(feature = "alloc")]
pub fn minibex(system: &impl newton_core::system::Relations, names: &str, body: &str) -> String {
    let mut constants = String::new();
    for (index, name) in names.split_whitespace().enumerate() {
        let (inf, sup) = (system.parameter(index).inf(), system.parameter(index).sup());
        // Each float is written with the digits that read back as that float.
        constants += &if inf < sup {
            format!("  {name} in {};\n", format!("[{inf:?}, {sup:?}]").replace("inf", "oo"))
        } else if inf.is_finite() {
            format!("  {name} = {inf:?};\n")
        } else {
            return format!("// Not exported: the parameter `{name}` is no real number.\n");
        };
    }
    let heading = if names.is_empty() { "" } else { "Constants\n" };
    format!("{heading}{constants}{body}")
}
