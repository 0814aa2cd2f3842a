//! The words that close a printed report: what is proved, and what is not.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Formatter};

use super::Record;
use super::paint::Paint;
use crate::arithmetic::Interval;
use crate::context::Status;

/// The phrase for so many boxes, with their number in place of `#`; none for no box.
fn phrase(count: usize, one: &str, several: &str) -> Option<String> {
    (count > 0).then(|| if count == 1 { one } else { several }.replace('#', &format!("{count}")))
}

/// The volume to four digits, rounded outward.
fn ends(volume: Interval) -> (String, String) {
    let text = match volume.mignitude() {
        1.0..1e6 => format!("{volume:.3}"),
        0.01..1.0 => format!("{volume:.5}"),
        _ => format!("{volume:.3e}"),
    };
    let (low, high) = text.trim_matches(['[', ']']).split_once(", ").unwrap_or_default();
    (low.into(), high.into())
}

/// If all that is open lies far beyond every `Unique` box: how many solutions there are nearer than that.
fn within_radius(record: &Record, count: usize) -> Option<String> {
    let (boxes, distance) = (record.boxes(), |far: f64, x: Interval| far.max(x.mignitude()));
    let open = boxes
        .iter()
        .filter(|found| found.0 != Status::Unique)
        .map(|(_, cell)| cell.iter().copied().fold(0.0, distance));
    let nearest = open
        .chain(record.pending().map(|entry| entry.intervals().fold(0.0, distance)))
        .fold(f64::MAX, f64::min);
    let roots = boxes.iter().filter(|found| found.0 == Status::Unique).flat_map(|(_, root)| root);
    let farthest = roots.fold(0.0, |far: f64, x| far.max(x.magnitude()));
    let power = (6..=308).rev().find(|&power| Interval::point(10.0).powi(power).sup() <= nearest)?;
    let solutions = match count {
        0 => "is no solution".into(),
        1 => "is exactly 1 solution".into(),
        _ => format!("are exactly {count} solutions"),
    };
    (farthest < Interval::point(10.0).powi(power).inf())
        .then(|| format!("there {solutions} with every variable below 1e{power} in size"))
}

fn proved(record: &Record, count: impl Fn(Status) -> usize) -> Vec<String> {
    match record.count() {
        Some(0) => return ["there is no solution in the domain".into()].into(),
        Some(1) => return ["there is exactly 1 solution in the domain".into()].into(),
        Some(count) => return [format!("there are exactly {count} solutions in the domain")].into(),
        None => {}
    }
    let volume = || {
        let inner = record.volume(Status::Inner);
        let (least, most) = (ends(inner).0, ends(inner + record.volume(Status::Unknown)).1);
        if record.stop.is_none() && count(Status::Exists) == 0 {
            format!("the solutions have a volume from {least} to {most}")
        } else {
            format!("the solutions have a volume of at least {least}")
        }
    };
    let parts = [
        phrase(
            count(Status::Unique),
            "# box holds exactly one solution",
            "# boxes hold exactly one solution each",
        ),
        phrase(
            count(Status::Exists),
            "# box holds at least one solution",
            "# boxes hold at least one solution each",
        ),
        phrase(count(Status::Inner), "# box holds only solutions", "# boxes hold only solutions"),
        (count(Status::Inner) > 0 && record.volume(Status::Inner).inf() > 0.0).then(volume),
        record.stop.is_none().then(|| "no solution lies outside the boxes".into()),
        within_radius(record, count(Status::Unique)),
    ];
    parts.into_iter().flatten().collect()
}

fn open(record: &Record, count: impl Fn(Status) -> usize) -> Vec<String> {
    let parts = [
        phrase(count(Status::Exists), "how many the Exists box holds", "how many the Exists boxes hold"),
        phrase(
            count(Status::Borderline),
            "whether the root in # Borderline box keeps the bounds and inequalities",
            "whether the roots in # Borderline boxes keep the bounds and inequalities",
        ),
        phrase(
            count(Status::Unknown),
            "whether # Unknown box holds a solution",
            "whether # Unknown boxes hold solutions",
        ),
        phrase(record.pending_count(), "what # pending box holds", "what # pending boxes hold"),
    ];
    parts.into_iter().flatten().collect()
}

/// Writes the closing lines, with no line break after the last.
pub(super) fn write(f: &mut Formatter<'_>, record: &Record, paint: Paint) -> fmt::Result {
    let count = |status| record.boxes().labels.iter().filter(|&&other| other == status).count();
    let (proved, open) = (proved(record, count), open(record, count));
    let lines = [
        (!proved.is_empty())
            .then(|| format!("{} {}.", paint.status(Status::Unique, "Proved:"), proved.join("; "))),
        (!open.is_empty())
            .then(|| format!("{} {}.", paint.status(Status::Unknown, "Not proved:"), open.join("; "))),
        record.limit().map(|limit| format!("{limit}")),
        record.cause.as_ref().map(|cause| format!("Likely cause: {cause}")),
        record.unsaved.as_ref().map(|error| format!("The search is not saved: {error}.")),
    ];
    f.write_str(&lines.into_iter().flatten().collect::<Vec<_>>().join("\n"))
}
