//! Rounding to integers. Each of these rises, and is exact on floats.

use crate::arithmetic::Interval;

impl Interval {
    /// The hull of the members' floors.
    pub fn floor(self) -> Self {
        Self::raw(libm::floor(self.inf()), libm::floor(self.sup()))
    }

    /// The hull of the members' ceilings.
    pub fn ceil(self) -> Self {
        Self::raw(libm::ceil(self.inf()), libm::ceil(self.sup()))
    }

    /// The hull of the integers nearest to the members. A half goes away from zero.
    pub fn round(self) -> Self {
        Self::raw(libm::round(self.inf()), libm::round(self.sup()))
    }
}
