//! Homotopy continuation: encloses all complex roots of a square polynomial system, and proves by counting them that
//! there is no other.
//!
//! Nothing that is done in floating point is trusted. `track` follows paths from the roots of a simple system;
//! `krawczyk` proves that a box around an end point holds one root, which is regular; and `census` looks for as many
//! disjoint boxes as `mixed` allows. Every real solution then lies in one of the boxes that meet the real space, and
//! branch and prune decides what those hold. `docs/internals/proofs.md` has the argument.

mod census;
mod complex;
mod heuristics;
mod krawczyk;
mod mixed;
mod polynomial;
mod table;
#[cfg(test)]
mod tests;

use alloc::vec::Vec;

pub use census::Census;
pub(crate) use census::RootCount;
use heuristics::polyhedral::{Polyhedral, PolyhedralLanes};
use heuristics::total_degree::{self, TotalDegree};
use heuristics::{path, track};
use polynomial::IntervalPolynomial;
pub(crate) use polynomial::fixed_slots;
use table::Table;

use crate::arithmetic::{Backend, Interval, Job, Lanes, dispatch};
use crate::context::{Interrupted, Meter};
use crate::system::network::Network;

/// A system with more paths, or whose degrees have a greater product, is left to branch and prune.
const MOST_PATHS: usize = 1 << 17;
const GREATEST_PRODUCT: usize = 1 << 24;
/// A step of the polyhedral homotopy costs so many of the other.
const POLYHEDRAL_COST: usize = 3;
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

/// A homotopy to a system, from one whose roots are known.
pub(crate) struct Homotopy {
    table: Table,
    /// The start systems, if they are not the one of the total degree.
    polyhedral: Option<Polyhedral>,
    backend: Backend,
    lanes: usize,
    /// The mixed volume.
    bound: usize,
    pub paths: usize,
}

impl Homotopy {
    /// The homotopy to a network's equations, if those are polynomials, as many as the variables, and small enough. `meter`
    /// is told what the paths of the total degree would cost, and gives the limits for the mixed volume.
    pub fn to<'m>(
        network: &Network<'_>,
        source: Source<'_>,
        lanes: usize,
        meter: &dyn Fn(u64) -> Meter<'m>,
    ) -> Result<Option<Self>, Interrupted> {
        let Some(polynomials) = polynomial::expand(network, source.fixed_slots, GREATEST_PRODUCT) else {
            return Ok(None);
        };
        Self::of(&polynomials, source.backend, lanes, meter)
    }

    fn of<'m>(
        polynomials: &[IntervalPolynomial],
        backend: Backend,
        lanes: usize,
        meter: &dyn Fn(u64) -> Meter<'m>,
    ) -> Result<Option<Self>, Interrupted> {
        let Some(table) = Table::new(polynomials) else { return Ok(None) };
        let paths = table.degrees.iter().product();
        let mut homotopy = Self { table, polyhedral: None, backend, lanes, bound: paths, paths };
        let Some(cells) = mixed::mixed_cells(polynomials, &mut meter(homotopy.expected_work()))? else {
            return Ok(None);
        };
        homotopy.bound = cells.iter().map(|cell| cell.volume).sum();
        if POLYHEDRAL_COST * homotopy.bound < paths {
            (homotopy.polyhedral, homotopy.paths) =
                (Some(Polyhedral::new(polynomials, &homotopy.table, cells)), homotopy.bound);
        }
        Ok(Some(homotopy).filter(|homotopy| (1..=MOST_PATHS).contains(&homotopy.paths)))
    }

    fn step_work(&self) -> u64 {
        self.table.step_work() * if self.polyhedral.is_some() { POLYHEDRAL_COST as u64 } else { 1 }
    }

    /// About what it costs to follow all paths.
    pub fn expected_work(&self) -> u64 {
        self.paths.div_ceil(self.lanes) as u64 * STEPS_PER_PATH * self.step_work()
    }

    /// Puts a path that is all zeros at its start.
    fn start(&self, path: &mut [f64], number: usize, round: usize) {
        path::start(path, number, round);
        match &self.polyhedral {
            Some(polyhedral) => polyhedral.start(path, number),
            None => total_degree::start(path, number, &self.table.degrees),
        }
    }

    /// Follows all paths on this thread. Returns boxes that hold every real root, if the count is reached.
    #[cfg(feature = "std")]
    pub fn cover(&self, meter: &mut Meter<'_>) -> Result<Option<Vec<Vec<Interval>>>, Interrupted> {
        let mut census = Census::new(self);
        loop {
            census.chunks(self).try_for_each(|chunk| self.advance(chunk, meter))?;
            if let Some(RootCount { candidates, is_complete }) = census.turn(self) {
                return Ok(is_complete.then(|| candidates.iter().map(|((), root)| root.to_vec()).collect()));
            }
        }
    }

    /// The floats of one chunk: the paths that one thread takes at a time.
    fn chunk_length(&self) -> usize {
        PATHS_PER_LANE * self.lanes * path::length(self.table.variables)
    }

    /// Takes the paths of a chunk to their ends, and tries to prove those. After an interruption, going on gives what
    /// an unbroken call gives, for the same work.
    pub fn advance(&self, chunk: &mut [f64], meter: &mut Meter<'_>) -> Result<(), Interrupted> {
        struct Advance<'a, 'b>(&'a Homotopy, &'a mut [f64], &'a mut Meter<'b>);

        impl Job for Advance<'_, '_> {
            type Output = Result<(), Interrupted>;

            fn run<L: Lanes>(self) -> Self::Output {
                let (table, sizes) = (&self.0.table, (self.0.table.variables, self.0.step_work()));
                match &self.0.polyhedral {
                    Some(starts) => {
                        track::track::<L>(&mut PolyhedralLanes::new(starts, table), sizes, self.1, self.2)?
                    }
                    None => track::track::<L>(&mut TotalDegree::new(table), sizes, self.1, self.2)?,
                }
                krawczyk::prove::<L>(table, self.1, self.2)
            }
        }
        dispatch(self.backend, Advance(self, chunk, meter)).expect("an engine runs on this back end")
    }
}
