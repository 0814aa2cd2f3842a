//! How reports print an interval: a narrow one as its certain digits, a wide one as its ends.

use core::fmt::{self, Display, Formatter};

use crate::arithmetic::Interval;
use crate::arithmetic::interval::certain_digits;
use crate::system::{Declaration, Label};

/// Without a precision, at most so many digits are shown.
const USUAL_DIGITS: usize = 12;
/// An interval is wide if its width is more than this share of its size.
const WIDE: f64 = 1e-3;

/// An interval and a precision, which is the most places after the point. A number below 1 keeps that many
/// significant digits instead, so that a small one does not turn into zero.
#[derive(Clone, Copy)]
pub(super) struct Digits(pub Interval, pub Option<usize>);

/// How many digits a positive number has before the point; for one below 0.1, minus the zeros after it.
fn whole_digits(size: f64) -> isize {
    libm::floor(libm::log10(size)).clamp(-400.0, 400.0) as isize + 1
}

impl Display for Digits {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (x, precision) = (self.0, self.1.map(|places| places.min(400)));
        let has_zero = x.contains(0.0);
        if x.width() > WIDE * if has_zero { 1.0 } else { x.mignitude() } {
            return Ends(x, precision).fmt(f);
        }
        let (places, whole) = (precision.unwrap_or(USUAL_DIGITS), whole_digits(x.magnitude()));
        // Next to zero, digits are of no interest beyond the places that are asked for.
        if has_zero && !x.is_point() && whole < -(places as isize) {
            return write!(f, "{:.places$}", 0.0);
        }
        let digits = precision.map_or(USUAL_DIGITS, |places| places + whole.max(0) as usize);
        write!(f, "{:.digits$}", certain_digits(x))
    }
}

/// The same, as its ends however near they are.
pub(super) struct Ends(pub Interval, pub Option<usize>);

impl Display for Ends {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (x, precision) = (self.0, self.1.map(|places| places.min(400)));
        let finite = |end: f64| if end.is_finite() { end.abs() } else { 0.0 };
        let size = finite(x.inf()).max(finite(x.sup()));
        let whole = if size == 0.0 { 1 } else { whole_digits(size) };
        let places = precision.map_or(5 - whole, |places| places as isize - whole.min(0)).max(0) as usize;
        match whole {
            -2..=9 => write!(f, "{x:.places$}"),
            _ => write!(f, "{x:.*e}", precision.unwrap_or(4)),
        }
    }
}

/// Writes a box on one line: `x = 0.786, y = 0.618`.
pub(super) fn write_named(
    f: &mut Formatter<'_>,
    names: &[Declaration<'_>],
    cell: &[Interval],
) -> fmt::Result {
    for (variable, &x) in cell.iter().enumerate() {
        let separator = if variable == 0 { "" } else { ", " };
        write!(f, "{separator}{} = {}", Label::of(names, variable), Digits(x, f.precision()))?;
    }
    Ok(())
}
