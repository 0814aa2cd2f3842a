//! The integers in an interval, and the distance from them.

use super::Interval;
use crate::arithmetic::float::off_integer;

impl Interval {
    /// Encloses `x` less the nearest integer. It is not stable.
    #[doc(hidden)]
    pub fn __off_integer(self) -> Self {
        let (low, high) = (off_integer(self.inf()), off_integer(self.sup()));
        if self.is_empty() {
            Self::EMPTY
        } else if self.inf() - low == self.sup() - high {
            // Both ends have one nearest integer. An infinite end has NaN.
            Self::raw(low, high)
        } else {
            Self::raw(-0.5, 0.5)
        }
    }

    /// The hull of the integers in this interval.
    #[doc(hidden)]
    pub fn integers(self) -> Self {
        Self::try_new(libm::ceil(self.inf()), libm::floor(self.sup())).unwrap_or(Self::EMPTY)
    }
}
