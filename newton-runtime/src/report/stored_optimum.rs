//! The result of an optimisation through `serde`. Every later release reads version 1.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Optimum;
use super::stored::{Version, check_box};
use crate::arithmetic::Interval;
use crate::arithmetic::interval::stored::End;
use crate::context::Stats;
use crate::optimise::{Conclusion, Shortfall};
use crate::system::{Equations, Label, Naming};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Optimum")]
struct Stored {
    version: Version,
    /// The system's fingerprint, in hexadecimal.
    system: String,
    /// For other programs.
    variables: Vec<String>,
    maximizes: bool,
    value: Interval,
    best: Option<Vec<Interval>>,
    shortfall: Option<Shortfall>,
    equation_slack: End,
    stats: Stats,
}

fn hexadecimal(fingerprint: u64) -> String {
    format!("{fingerprint:016x}")
}

impl<S: Naming> Serialize for Optimum<S> {
    fn serialize<W: Serializer>(&self, to: W) -> Result<W::Ok, W::Error> {
        let (signature, result) = (S::signature_of(&self.handle), &self.conclusion);
        let stored = Stored {
            version: Version(1),
            system: hexadecimal(signature.fingerprint),
            variables: (0..signature.variables)
                .map(|at| Label::of(signature.names, at).to_string())
                .collect(),
            maximizes: result.maximises,
            value: result.value,
            best: result.best.clone(),
            shortfall: result.shortfall,
            equation_slack: End(result.equation_slack),
            stats: result.stats,
        };
        stored.serialize(to)
    }
}

impl<'de, S: Equations> Deserialize<'de> for Optimum<S> {
    fn deserialize<R: Deserializer<'de>>(from: R) -> Result<Self, R::Error> {
        Self::read(&(), from)
    }
}

impl<S: Naming> Optimum<S> {
    /// Reads a stored optimum of `system`. That of a model needs this, since a type does not tell which model is
    /// meant.
    ///
    /// # Errors
    ///
    /// If the data is no optimum, or that of a system with other relations, bounds or objective.
    pub fn deserialize_for<'de, R: Deserializer<'de>>(system: &S, from: R) -> Result<Self, R::Error> {
        Self::read(system.handle(), from)
    }

    fn read<'de, R: Deserializer<'de>>(handle: &S::Handle, from: R) -> Result<Self, R::Error> {
        let (stored, signature) = (Stored::deserialize(from)?, S::signature_of(handle));
        if ![signature.fingerprint, signature.former_fingerprint].map(hexadecimal).contains(&stored.system) {
            return Err(R::Error::custom(
                "the optimum belongs to a system with other relations, bounds or objective",
            ));
        }
        stored
            .best
            .iter()
            .try_for_each(|cell| check_box(cell, signature.variables))
            .map_err(R::Error::custom)?;
        let Stored {
            maximizes: maximises,
            value,
            best,
            shortfall,
            equation_slack: End(equation_slack),
            stats,
            ..
        } = stored;
        Ok(Self::new(
            handle,
            Conclusion { value, best, shortfall, maximises, equation_slack, stats, unsaved: None },
        ))
    }
}
