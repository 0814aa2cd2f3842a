//! Which question a search answers. Files hold this, so how it is computed never changes.

use super::CheckpointError;
use crate::context::Settings;
use crate::system::Relations;

/// All that a search's findings depend on for their truth, and the widths that were asked of them. It holds
/// nothing of the generated code, the back end or the strategy.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Identity {
    pub variables: usize,
    /// The signature's fingerprint, which covers the declared bounds.
    pub equations: u64,
    /// What stands for `equations` in the files of releases that gave this text other solutions, or else the same.
    /// No file holds it.
    pub former_equations: u64,
    /// Hashes.
    pub parameters: u64,
    pub domain: u64,
    pub tolerances: u64,
    /// The least and the greatest tolerance of any variable.
    pub finest: f64,
    pub coarsest: f64,
    pub relative_tolerance: f64,
}

/// A hash of some floats, in which the two zeros are one number. Each round is a bijection (the finaliser of
/// SplitMix64), so lists that differ in one place never collide.
fn hash(values: impl Iterator<Item = f64>) -> u64 {
    values.fold(0, |hash, value| {
        let mut mixed = (hash ^ (value + 0.0).to_bits()).wrapping_add(0x9e37_79b9_7f4a_7c15);
        mixed = (mixed ^ mixed >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    })
}

impl Identity {
    pub fn of(relations: &dyn Relations, settings: &Settings<'_>) -> Self {
        let signature = relations.signature();
        let parameters = (0..signature.parameters).map(|index| relations.parameter(index));
        let tolerances = (0..signature.variables).map(|variable| settings.tolerance_of(variable));
        Self {
            variables: signature.variables,
            equations: signature.fingerprint,
            former_equations: signature.former_fingerprint,
            parameters: hash(parameters.flat_map(|x| [x.inf(), x.sup()])),
            domain: hash(settings.within.iter().flat_map(|x| [x.inf(), x.sup()])),
            tolerances: hash(tolerances.clone()),
            finest: tolerances.clone().fold(f64::INFINITY, f64::min),
            coarsest: tolerances.fold(0.0, f64::max),
            relative_tolerance: settings.relative_tolerance,
        }
    }

    /// Checks that this search asks what one that was `saved` did. Tells whether it may go on from there: a release
    /// that gave the text other solutions may have discarded some, so its search begins again.
    pub fn admits(&self, saved: &Self) -> Result<bool, CheckpointError> {
        let is_as_loose = self.tolerances == saved.tolerances || self.finest >= saved.coarsest;
        if self.variables != saved.variables
            || ![self.equations, self.former_equations].contains(&saved.equations)
        {
            Err(CheckpointError::OtherEquations)
        } else if self.parameters != saved.parameters {
            Err(CheckpointError::OtherParameters)
        } else if self.domain != saved.domain {
            Err(CheckpointError::OtherDomain)
        } else if !is_as_loose || self.relative_tolerance < saved.relative_tolerance {
            Err(CheckpointError::LooserTolerance)
        } else {
            Ok(self.equations == saved.equations)
        }
    }
}
