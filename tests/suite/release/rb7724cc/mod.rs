//! Programs that use what the release added to the public surface. They assert mathematics, and no counts of work.
//!
//! Frozen at release b7724cc: never edit this file.

#[cfg(feature = "model")]
mod models;
mod notation;
mod optimising;
#[cfg(all(feature = "model", feature = "serde"))]
mod stored;

use newton::Interval;

/// Whether a box holds a point that is known to a few roundings.
fn holds(cell: &[Interval], point: &[f64]) -> bool {
    let near = |(x, &value): (&Interval, &f64)| x.inf() - 1e-14 <= value && value <= x.sup() + 1e-14;
    cell.len() == point.len() && cell.iter().zip(point).all(near)
}
