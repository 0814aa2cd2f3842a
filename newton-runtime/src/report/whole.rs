//! The result of a whole search.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display, Formatter};

use super::paint::Paint;
use super::record::{Lazy, Record};
use super::table::Table;
use super::{Cell, Solution, csv};
use crate::arithmetic::Interval;
use crate::context::{Stats, Status};
use crate::drive::Error;
use crate::drive::tasks::Limit;
use crate::system::Naming;

/// The result of a search. No solution within the bounds is outside the boxes of
/// [`solutions`](Self::solutions) and [`pending`](Self::pending).
///
/// ```
/// let report = newton::system! { var x in [-9, 9]; x^3 == x; }.solve();
/// assert!(report.is_complete() && report.count() == Some(3));
/// println!("{report}");
/// ```
#[must_use]
pub struct Report<S: Naming> {
    pub(crate) record: Record,
    pub(crate) handle: S::Handle,
    // These wait until they are asked for, so that a search with a million boxes still stops in time.
    solutions: Lazy<Vec<Solution<S>>>,
    pending: Lazy<Vec<Cell<S>>>,
}

impl<S: Naming> Report<S> {
    pub(crate) fn new(handle: &S::Handle, record: Record) -> Self {
        Self { record, handle: handle.clone(), solutions: Lazy::new(), pending: Lazy::new() }
    }

    fn unpack(&self) -> Vec<Solution<S>> {
        self.record.boxes().iter().map(|(status, x)| Solution::of(&self.handle, status, x)).collect()
    }

    /// Whether the whole domain was searched, so that nothing is pending.
    #[must_use]
    pub fn is_complete(&self) -> bool {
        self.record.stop.is_none()
    }

    /// Every box that was not excluded, sorted by the variables.
    #[must_use]
    pub fn solutions(&self) -> &[Solution<S>] {
        self.solutions.get_or_init(|| self.unpack())
    }

    /// Iterates over [`solutions`](Self::solutions), as `for solution in &report` does.
    pub fn iter(&self) -> core::slice::Iter<'_, Solution<S>> {
        self.solutions().iter()
    }

    /// The boxes that are proved to hold a solution: those that are `Unique`, `Exists` or `Inner`.
    pub fn proved(&self) -> impl Iterator<Item = &Solution<S>> {
        self.iter().filter(|solution| solution.status().is_proved())
    }

    /// The exact number of solutions, if that is proved.
    #[must_use]
    pub fn count(&self) -> Option<usize> {
        self.record.count()
    }

    /// Encloses the total volume of the boxes that have this status. In a complete search of a region, the
    /// volume of the solutions is at least that of `Inner`, and at most that of all boxes.
    pub fn volume(&self, status: Status) -> Interval {
        self.record.volume(status)
    }

    /// The boxes that were not yet searched when a limit stopped the search.
    #[must_use]
    pub fn pending(&self) -> &[Cell<S>] {
        self.pending.get_or_init(|| {
            self.record.pending().map(|entry| Cell::of(&self.handle, entry.intervals())).collect()
        })
    }

    /// The limit that stopped the search, if one did.
    #[must_use]
    pub fn stopped_by(&self) -> Option<Limit> {
        self.record.limit()
    }

    /// Why the [checkpoint](crate::solver::Solver::checkpoint) could not be brought up to date at the end, if
    /// it could not. The report is true all the same, and the file is still the last that was written whole.
    #[must_use]
    pub fn checkpoint_error(&self) -> Option<&Error> {
        self.record.unsaved.as_deref()
    }

    /// Why the search was slow enough to be stopped, or left boxes undecided, and what to change: the last line of
    /// the printed report. It is a guess, made from a sample of the boxes, and its words may change.
    #[must_use]
    pub fn likely_cause(&self) -> Option<&str> {
        self.record.cause.as_deref()
    }

    /// What the search did.
    #[must_use]
    pub fn stats(&self) -> &Stats {
        &self.record.stats
    }

    /// The table that the report prints as, for `println!`: in colour, if standard output is a terminal and
    /// `NO_COLOR` is not set.
    #[cfg(feature = "std")]
    #[must_use]
    pub fn styled(&self) -> impl Display + '_ {
        Table { record: &self.record, names: S::signature_of(&self.handle).names, paint: Paint::for_stdout() }
    }

    /// All boxes as comma-separated values, the pending ones last. The columns are `status`, and `x.mid`,
    /// `x.inf` and `x.sup` for each variable `x`. Each number reads back as the same float.
    #[must_use]
    pub fn to_csv(&self) -> String {
        alloc::string::ToString::to_string(&self.csv())
    }

    /// [`to_csv`](Self::to_csv) as something to print, so that a large report is never held as text.
    pub fn csv(&self) -> impl Display + '_ {
        csv::Boxes(&self.record, S::signature_of(&self.handle).names)
    }
}

/// A table of the boxes, with only the digits that are certain, and then in words what is proved.
///
/// `{:.3}` shows three places, `{:#}` leaves out no box and no variable, and `{:80}` sets the length of a
/// line. The text may go anywhere, so it has no colour; [`Report::styled`] has.
impl<S: Naming> Display for Report<S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Table { record: &self.record, names: S::signature_of(&self.handle).names, paint: Paint::Plain }.fmt(f)
    }
}

impl<'a, S: Naming> IntoIterator for &'a Report<S> {
    type Item = &'a Solution<S>;
    type IntoIter = core::slice::Iter<'a, Solution<S>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<S: Naming> IntoIterator for Report<S> {
    type Item = Solution<S>;
    type IntoIter = alloc::vec::IntoIter<Solution<S>>;

    fn into_iter(mut self) -> Self::IntoIter {
        self.solutions.take().unwrap_or_else(|| self.unpack()).into_iter()
    }
}

impl<S: Naming> Clone for Report<S> {
    fn clone(&self) -> Self {
        Self::new(&self.handle, self.record.clone())
    }
}

impl<S: Naming> PartialEq for Report<S> {
    fn eq(&self, other: &Self) -> bool {
        self.record == other.record
    }
}

impl<S: Naming> Debug for Report<S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Report")
            .field("solutions", &self.solutions())
            .field("pending", &self.pending())
            .field("stats", self.stats())
            .field("stopped_by", &self.stopped_by())
            .finish()
    }
}
