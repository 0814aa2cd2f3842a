//! A report as comma-separated values.

use alloc::string::String;
use core::fmt::{self, Write};

use super::Record;
use crate::arithmetic::Interval;
use crate::optimise::Conclusion;
use crate::system::{Declaration, Label, Signature};

/// The boxes of a report.
pub(super) struct Boxes<'a>(pub &'a Record, pub &'a [Declaration<'a>]);

impl fmt::Display for Boxes<'_> {
    /// No field needs quotes, and no two columns share a name, since a declared name has no comma and no dot.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(record, names) = *self;
        out.write_str("status")?;
        write_names(out, names, record.identity.variables)?;
        for (status, cell) in record.boxes().iter() {
            write!(out, "\n{status:?}")?;
            cell.iter().try_for_each(|&x| write_interval(out, x))?;
        }
        for entry in record.pending() {
            out.write_str("\nPending")?;
            entry.intervals().try_for_each(|x| write_interval(out, x))?;
        }
        out.write_char('\n')
    }
}

/// The result of an optimisation, on one line.
pub(super) fn write_optimum(out: &mut String, result: &Conclusion, signature: &Signature<'_>) -> fmt::Result {
    out.push_str("complete,inf,sup,equation_slack");
    write_names(out, signature.names, signature.variables)?;
    let (is_complete, value) = (result.shortfall.is_none(), result.value);
    write!(out, "\n{is_complete},{:?},{:?},{:?}", value.inf(), value.sup(), result.equation_slack)?;
    match &result.best {
        Some(cell) => cell.iter().try_for_each(|&x| write_interval(out, x))?,
        None => out.push_str(&",,,".repeat(signature.variables)),
    }
    out.write_char('\n')
}

fn write_names(out: &mut dyn Write, names: &[Declaration<'_>], variables: usize) -> fmt::Result {
    let mut labels = (0..variables).map(|variable| Label::of(names, variable));
    labels.try_for_each(|name| write!(out, ",{name}.mid,{name}.inf,{name}.sup"))
}

/// The shortest decimals that read back as the same floats. Adding zero drops the sign of a zero.
fn write_interval(out: &mut dyn Write, x: Interval) -> fmt::Result {
    write!(out, ",{:?},{:?},{:?}", x.mid() + 0.0, x.inf() + 0.0, x.sup() + 0.0)
}
