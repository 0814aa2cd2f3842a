//! Reports and their parts through `serde`. Every later release reads version 1.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Formatter};

use serde::de::Error;
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Cell, Record, Report, Solution, Stop};
use crate::arithmetic::Interval;
use crate::context::{Boxes, Stats, Status};
use crate::drive::checkpoint::format;
use crate::drive::tasks::{Limit, State, View};
use crate::system::{Equations, Label, Naming, Signature};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Solution")]
struct StoredSolution<Intervals = Vec<Interval>> {
    status: Status,
    intervals: Intervals,
}

/// So many items, which are made as they are written: a report may fill most of the memory that it is allowed.
struct Streamed<F>(usize, F);

impl<I: Iterator<Item: Serialize>, F: Fn() -> I> Serialize for Streamed<F> {
    fn serialize<W: Serializer>(&self, to: W) -> Result<W::Ok, W::Error> {
        let mut sequence = to.serialize_seq(Some(self.0))?;
        self.1().try_for_each(|item| sequence.serialize_element(&item))?;
        sequence.end()
    }
}

/// Bytes, as a string of two digits each.
struct Hexadecimal(Vec<u8>);

impl Serialize for Hexadecimal {
    fn serialize<W: Serializer>(&self, to: W) -> Result<W::Ok, W::Error> {
        to.collect_str(self)
    }
}

impl fmt::Display for Hexadecimal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chunks(4096).try_for_each(|bytes| {
            let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
            f.write_str(&digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect::<String>())
        })
    }
}

/// It comes first, so that a newer report is refused for that, and not for what has changed in it.
#[derive(Serialize, Deserialize)]
#[serde(try_from = "u32")]
pub(super) struct Version(pub u32);

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(version: u32) -> Result<Self, String> {
        let error = || {
            format!("the report is in format version {version}; this release of Newton reads up to {VERSION}")
        };
        (1..=VERSION).contains(&version).then_some(Self(version)).ok_or_else(error)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Report")]
struct StoredReport<Solutions = Vec<StoredSolution>, Pending = Vec<Vec<Interval>>, Search = String> {
    version: Version,
    /// For other programs. Renaming a variable does not make another system.
    variables: Vec<String>,
    solutions: Solutions,
    pending: Pending,
    stats: Stats,
    stopped_by: Option<Limit>,
    /// A checkpoint in hexadecimal: which search this is, and all that it needs to go on if it was stopped.
    search: Search,
}

pub(super) fn check_box(cell: &[Interval], variables: usize) -> Result<(), String> {
    if cell.len() != variables {
        return Err(format!("a box has {} intervals, but the system has {variables} variables", cell.len()));
    }
    if cell.iter().any(|x| x.is_empty()) { Err("a box has an empty interval".into()) } else { Ok(()) }
}

impl StoredReport {
    fn into_record(self, signature: &Signature<'_>) -> Result<Record, String> {
        let byte = |pair: &[u8]| u8::from_str_radix(core::str::from_utf8(pair).ok()?, 16).ok();
        let bytes: Option<Vec<u8>> = self.search.as_bytes().chunks(2).map(byte).collect();
        let (identity, _, state) = format::decode(&bytes.ok_or("the report's `search` is not hexadecimal")?)
            .map_err(|cause| format!("the report's `search` cannot be read: {cause}"))?;
        let fingerprints = [signature.fingerprint, signature.former_fingerprint];
        if identity.variables != signature.variables || !fingerprints.contains(&identity.equations) {
            return Err("the report belongs to a system with other equations or bounds".into());
        }
        let mut finished = Boxes::new(signature.variables);
        for StoredSolution { status, intervals } in self.solutions {
            check_box(&intervals, signature.variables)?;
            finished.push(status, &intervals);
        }
        let is_consistent = self.stopped_by.is_some() != state.tasks.is_empty();
        let stop = self.stopped_by.map(|limit| Stop::new(limit, state));
        let record = Record {
            identity,
            stats: self.stats,
            finished: Some(finished),
            stop,
            cause: None,
            unsaved: None,
            #[cfg(feature = "plot")]
            scene: None,
        };
        let pending = record.pending().flat_map(|entry| entry.intervals());
        if !is_consistent || !pending.eq(self.pending.into_iter().flatten()) {
            return Err("the report's `pending` and `stopped_by` disagree with its `search`".into());
        }
        Ok(record)
    }
}

impl<S: Naming> Serialize for Report<S> {
    fn serialize<W: Serializer>(&self, to: W) -> Result<W::Ok, W::Error> {
        write(&self.record, S::signature_of(&self.handle), to)
    }
}

fn write<W: Serializer>(record: &Record, signature: &Signature<'_>, to: W) -> Result<W::Ok, W::Error> {
    let nothing = State::of_tasks(signature.variables, []);
    let state = record.stop.as_ref().map_or(&nothing, |stop| &stop.state);
    let solutions = || record.boxes().iter().map(|(status, intervals)| StoredSolution { status, intervals });
    let pending = || record.pending().map(|entry| Streamed(signature.variables, move || entry.intervals()));
    let stored = StoredReport {
        version: Version(VERSION),
        variables: (0..signature.variables).map(|at| Label::of(signature.names, at).to_string()).collect(),
        solutions: Streamed(record.boxes().count(), solutions),
        pending: Streamed(record.pending_count(), pending),
        stats: record.stats,
        stopped_by: record.limit(),
        search: Hexadecimal(format::encode(&record.identity, state.tasks.goal(), &View::of(state))),
    };
    stored.serialize(to)
}

impl<'de, S: Equations> Deserialize<'de> for Report<S> {
    fn deserialize<R: Deserializer<'de>>(from: R) -> Result<Self, R::Error> {
        Self::read(&(), from)
    }
}

impl<S: Naming> Report<S> {
    /// Reads a stored report of `system`. That of a model needs this, since a type does not tell which
    /// model is meant.
    ///
    /// # Errors
    ///
    /// If the data is no report, or that of a system with other equations or bounds.
    pub fn deserialize_for<'de, R: Deserializer<'de>>(system: &S, from: R) -> Result<Self, R::Error> {
        Self::read(system.handle(), from)
    }

    fn read<'de, R: Deserializer<'de>>(handle: &S::Handle, from: R) -> Result<Self, R::Error> {
        let record = <StoredReport>::deserialize(from)?.into_record(S::signature_of(handle));
        Ok(Self::new(handle, record.map_err(R::Error::custom)?))
    }
}

impl<S: Naming> Serialize for Solution<S> {
    fn serialize<W: Serializer>(&self, to: W) -> Result<W::Ok, W::Error> {
        StoredSolution { status: self.status(), intervals: self.intervals() }.serialize(to)
    }
}

impl<'de, S: Equations> Deserialize<'de> for Solution<S> {
    fn deserialize<R: Deserializer<'de>>(from: R) -> Result<Self, R::Error> {
        let StoredSolution::<Vec<Interval>> { status, intervals } = Deserialize::deserialize(from)?;
        check_box(&intervals, S::SIGNATURE.variables).map_err(R::Error::custom)?;
        Ok(Self::new(status, &intervals))
    }
}

impl<S: Naming> Serialize for Cell<S> {
    fn serialize<W: Serializer>(&self, to: W) -> Result<W::Ok, W::Error> {
        self.intervals().serialize(to)
    }
}

impl<'de, S: Equations> Deserialize<'de> for Cell<S> {
    fn deserialize<R: Deserializer<'de>>(from: R) -> Result<Self, R::Error> {
        let intervals = Vec::deserialize(from)?;
        check_box(&intervals, S::SIGNATURE.variables).map_err(R::Error::custom)?;
        Ok(Self::new(intervals))
    }
}
