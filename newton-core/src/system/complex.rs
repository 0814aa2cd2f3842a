//! The field of a complex variable.

use core::fmt::{self, Display, Formatter};

/// The two parts of a `complex` variable or `let`: intervals in a solution, and floats in its midpoint.
///
/// With the feature `num-complex`, it converts to and from that crate's type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Complex<T> {
    /// The real part.
    pub re: T,
    /// The imaginary part.
    pub im: T,
}

/// As `(re, im)`. A precision holds for both.
impl<T: Display> Display for Complex<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("(")?;
        self.re.fmt(f)?;
        f.write_str(", ")?;
        self.im.fmt(f)?;
        f.write_str(")")
    }
}

#[cfg(feature = "num-complex")]
impl<T> From<Complex<T>> for num_complex::Complex<T> {
    fn from(Complex { re, im }: Complex<T>) -> Self {
        Self { re, im }
    }
}

#[cfg(feature = "num-complex")]
impl<T> From<num_complex::Complex<T>> for Complex<T> {
    fn from(num_complex::Complex { re, im }: num_complex::Complex<T>) -> Self {
        Self { re, im }
    }
}
