//! Homotopy continuation: encloses all complex roots of a square polynomial system, and proves by counting them that
//! there is no other.
//!
//! Nothing that is done in floating point is trusted. `track` follows paths from the roots of a simple system;
//! `krawczyk` proves that a box around an end point holds one root, which is regular; and `census` looks for as many
//! disjoint boxes as `bound` allows. Every real solution then lies in one of the boxes that meet the real space, and
//! branch and prune decides what those hold. `docs/internals/proofs.md` has the argument.

mod bound;
mod census;
mod complex;
mod heuristics;
mod krawczyk;
mod polynomial;
mod table;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

pub use census::Census;
pub(crate) use census::RootCount;
use heuristics::{path, track};
use polynomial::IntervalPolynomial;
pub(crate) use polynomial::fixed_slots;
use table::Table;

use crate::arithmetic::{Backend, Interval, Job, Lanes, dispatch};
use crate::context::{Interrupted, Meter};
use crate::system::network::Network;

/// A system whose degrees have a greater product is left to branch and prune.
const MOST_PATHS: usize = 1 << 17;
/// About so many Newton steps take a path to its end, and prove that.
const STEPS_PER_PATH: u64 = 120;
/// A chunk has so many paths for each lane. With more, fewer lanes are idle at its end, but so are more threads.
const PATHS_PER_LANE: usize = 8;

/// What a homotopy needs of an engine, besides the network.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub(crate) backend: Backend,
    /// Gives [`fixed_slots`].
    pub(crate) fixed_slots: &'a (dyn Fn() -> Vec<Interval> + Sync),
}

/// The homotopy from `x[i]^d[i] == 1` to a system whose equations have the degrees `d`.
pub(crate) struct Homotopy {
    polynomials: Vec<IntervalPolynomial>,
    table: Table,
    backend: Backend,
    lanes: usize,
    /// The product of the degrees.
    pub paths: usize,
}

impl Homotopy {
    /// The homotopy to a network's equations, if those are polynomials, as many as the variables, and small enough.
    pub fn to(network: &Network<'_>, source: Source<'_>, lanes: usize) -> Option<Self> {
        Self::of(polynomial::expand(network, source.fixed_slots, MOST_PATHS)?, source.backend, lanes)
    }

    fn of(polynomials: Vec<IntervalPolynomial>, backend: Backend, lanes: usize) -> Option<Self> {
        let table = Table::new(&polynomials)?;
        Some(Self { paths: table.degrees.iter().product(), polynomials, table, backend, lanes })
    }

    /// About what it costs to follow all paths.
    pub fn expected_work(&self) -> u64 {
        self.paths.div_ceil(self.lanes) as u64 * STEPS_PER_PATH * self.table.step_work()
    }

    /// The floats of one chunk: the paths that one thread takes at a time.
    fn chunk_length(&self) -> usize {
        PATHS_PER_LANE * self.lanes * path::length(self.table.variables)
    }

    /// Takes the paths of a chunk to their ends, and tries to prove those. After an interruption, going on gives what
    /// an unbroken call gives, for the same work.
    pub fn advance(&self, chunk: &mut [f64], meter: &mut Meter<'_>) -> Result<(), Interrupted> {
        struct Advance<'a, 'b>(&'a Table, &'a mut [f64], &'a mut Meter<'b>);

        impl Job for Advance<'_, '_> {
            type Output = Result<(), Interrupted>;

            fn run<L: Lanes>(self) -> Self::Output {
                track::track::<L>(self.0, self.1, self.2)?;
                krawczyk::prove::<L>(self.0, self.1, self.2)
            }
        }
        dispatch(self.backend, Advance(&self.table, chunk, meter)).expect("an engine runs on this back end")
    }
}
