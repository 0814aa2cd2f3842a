//! One box of a result, with its variables by name.

use core::fmt::{self, Debug, Display, Formatter};
use core::ops::Deref;

use super::digits::write_named;
use crate::arithmetic::Interval;
use crate::context::Status;
use crate::system::{Equations, Naming};

/// A box: an interval for each variable. Each variable is also a field, as in `cell.x`.
pub struct Cell<S: Naming> {
    named: S::Fields<Interval>,
    intervals: S::Values<Interval>,
    handle: S::Handle,
}

impl<S: Equations> Cell<S> {
    pub(crate) fn new(from: impl IntoIterator<Item = Interval>) -> Self {
        Self::of(&(), from)
    }
}

impl<S: Naming> Cell<S> {
    pub(crate) fn of(handle: &S::Handle, from: impl IntoIterator<Item = Interval>) -> Self {
        let mut intervals = S::filled(handle, Interval::EMPTY);
        intervals.as_mut().iter_mut().zip(from).for_each(|(to, from)| *to = from);
        Self { named: S::fields(handle, intervals.as_ref()), intervals, handle: handle.clone() }
    }

    /// The intervals, in the order of declaration.
    pub fn intervals(&self) -> &[Interval] {
        self.intervals.as_ref()
    }

    /// The midpoint, with each variable as a field of type `f64`.
    #[must_use]
    pub fn mid(&self) -> S::Fields<f64> {
        S::fields(&self.handle, self.point().as_ref())
    }

    /// The midpoint as an array, `[f64; N]`, in the order of declaration.
    #[must_use]
    pub fn point(&self) -> S::Values<f64> {
        let mut point = S::filled(&self.handle, 0.0);
        point.as_mut().iter_mut().zip(self.intervals()).for_each(|(to, from)| *to = from.mid());
        point
    }
}

impl<S: Naming> Deref for Cell<S> {
    type Target = S::Fields<Interval>;

    fn deref(&self) -> &Self::Target {
        &self.named
    }
}

/// A box that was not excluded, and what is proved about it. Each variable is a field, as in `solution.x`.
///
/// ```
/// let report = newton::system! { var x in [0, 9]; x^2 == 4; }.solve();
/// let root = &report.solutions()[0];
/// assert!(root.status() == newton::Status::Unique && root.x.contains(2.0));
/// ```
pub struct Solution<S: Naming> {
    status: Status,
    cell: Cell<S>,
}

impl<S: Equations> Solution<S> {
    pub(crate) fn new(status: Status, intervals: &[Interval]) -> Self {
        Self::of(&(), status, intervals)
    }
}

impl<S: Naming> Solution<S> {
    pub(crate) fn of(handle: &S::Handle, status: Status, intervals: &[Interval]) -> Self {
        Self { status, cell: Cell::of(handle, intervals.iter().copied()) }
    }

    /// What is proved about the box.
    #[must_use]
    pub fn status(&self) -> Status {
        self.status
    }

    /// The intervals, in the order of declaration.
    pub fn intervals(&self) -> &[Interval] {
        self.cell.intervals()
    }

    /// The midpoint, with each variable as a field of type `f64`.
    #[must_use]
    pub fn mid(&self) -> S::Fields<f64> {
        self.cell.mid()
    }

    /// The midpoint as an array, `[f64; N]`, in the order of declaration. `nalgebra::SVector::from(point)`
    /// and `ndarray::arr1(&point)` convert it.
    #[must_use]
    pub fn point(&self) -> S::Values<f64> {
        self.cell.point()
    }
}

impl<S: Naming> Deref for Solution<S> {
    type Target = S::Fields<Interval>;

    fn deref(&self) -> &Self::Target {
        &self.cell
    }
}

impl<S: Naming> AsRef<[Interval]> for Cell<S> {
    fn as_ref(&self) -> &[Interval] {
        self.intervals()
    }
}

impl<S: Naming> AsRef<[Interval]> for Solution<S> {
    fn as_ref(&self) -> &[Interval] {
        self.intervals()
    }
}

// Deriving would ask the same of `S`, which a box does not hold.
impl<S: Naming> Clone for Cell<S> {
    fn clone(&self) -> Self {
        Self { named: self.named.clone(), intervals: self.intervals.clone(), handle: self.handle.clone() }
    }
}

impl<S: Naming> Clone for Solution<S> {
    fn clone(&self) -> Self {
        Self { status: self.status, cell: self.cell.clone() }
    }
}

impl<S: Naming> PartialEq for Cell<S> {
    fn eq(&self, other: &Self) -> bool {
        self.intervals == other.intervals
    }
}

impl<S: Naming> PartialEq for Solution<S> {
    fn eq(&self, other: &Self) -> bool {
        self.status == other.status && self.cell == other.cell
    }
}

impl<S: Naming> Debug for Cell<S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.named.fmt(f)
    }
}

impl<S: Naming> Debug for Solution<S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solution").field("status", &self.status).field("variables", &self.cell).finish()
    }
}

/// One line, with the digits of a printed report: `x = 0.786, y = 0.618`.
impl<S: Naming> Display for Cell<S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_named(f, S::signature_of(&self.handle).names, self.intervals())
    }
}

/// One line, with the digits of a printed report: `Unique: x = 0.786, y = 0.618`.
impl<S: Naming> Display for Solution<S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: ", self.status)?;
        Display::fmt(&self.cell, f)
    }
}
