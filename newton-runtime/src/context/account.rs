//! Whether a costly step pays: by counted work and by what it gained, never by the clock.

/// What a step has saved or been granted, less what it has taken, in a unit that its user chooses. It only decides when
/// the step runs, so any balance gives a right answer.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Account(pub(super) f32);

impl Account {
    /// The limits of a balance that has none.
    pub const UNLIMITED: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

    #[inline]
    pub fn balance(self) -> f64 {
        self.0.into()
    }

    /// Whether the step is due, given a balance with which it began. Every account opens at zero, so that a search
    /// begins with zeros.
    #[inline]
    pub fn is_due(self, opening: f64) -> bool {
        self.balance() + opening >= 0.0
    }

    /// Adds a gain or a cost. With a least balance a step is soon tried again, and with a greatest one it soon stops
    /// once it no longer pays.
    #[inline]
    pub fn book(&mut self, change: f64, [least, most]: [f64; 2]) {
        self.0 = (self.balance() + change).max(least).min(most) as f32;
    }
}
