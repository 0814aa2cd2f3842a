//! What a search can say of a box.

/// What is proved about a box, in exact real arithmetic, and whatever values the interval parameters take.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Status {
    /// The box holds one solution and no more, and the report has that solution only here.
    Unique,
    /// The box holds a solution, and perhaps several.
    Exists,
    /// The box consists of solutions.
    Inner,
    /// The box holds one root of the equations and no more, too near a bound or an inequality to tell
    /// whether it is a solution.
    Borderline,
    /// The box may hold any number of solutions, or none. Multiple roots and the edges of regions give these.
    Unknown,
}

impl Status {
    /// Whether the box is proved to hold a solution: `Unique`, `Exists` or `Inner`.
    #[must_use]
    pub const fn is_proved(self) -> bool {
        matches!(self, Self::Unique | Self::Exists | Self::Inner)
    }
}

/// The name of the variant, as a printed report has it.
impl core::fmt::Display for Status {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.pad(match self {
            Self::Unique => "Unique",
            Self::Exists => "Exists",
            Self::Inner => "Inner",
            Self::Borderline => "Borderline",
            Self::Unknown => "Unknown",
        })
    }
}
