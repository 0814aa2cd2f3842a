//! The checkpoint of an optimisation. Every later release reads version 1.
//!
//! The file has the frame of a [search's](crate::drive::checkpoint::format), with a magic word of its own. Inside
//! are the identity, the counters, the least cost of all, the cutoff, the undecided bound, the best point, a mark
//! of the factorable form, the first widths, and each waiting box with its bound. A box has a range for every slot.
//! A release whose slots mean something else takes only the variables, which give a box that is no smaller.

use alloc::vec::Vec;
use core::hash::Hash;

use super::feasible::Feasible;
use super::heuristics::incumbent::Incumbent;
use super::problem::Problem;
use super::propagate::Propagation;
use super::search::{BranchAndBound, Settings};
use super::subproblem::{Origin, Subproblem, cutoff_for};
use crate::arithmetic::Interval;
use crate::context::Meter;
use crate::drive::checkpoint::words::{Reader, Writer};
use crate::drive::checkpoint::{CheckpointError, Identity, format as frame};
use crate::system::network::Program;

/// The identity of an optimisation, from that of a search for its system's solutions. The gap takes the place of
/// the tolerance, and another slack makes other equations. So does a form for slack alone, which older files lack.
pub fn identity(of_system: Identity, search: &BranchAndBound<'_>) -> Identity {
    let Settings { gap, equation_slack, .. } = search.settings;
    let (slack, is_restated) = ((equation_slack + 0.0).to_bits(), search.problem.form.restated.is_some());
    Identity {
        // No slack has the sign bit.
        equations: of_system.equations ^ slack ^ u64::from(is_restated) << 63,
        former_equations: of_system.former_equations ^ slack,
        tolerances: gap.to_bits(),
        finest: gap,
        coarsest: gap,
        relative_tolerance: 0.0,
        ..of_system
    }
}

/// A hash of what the slots mean.
fn mark(problem: &Problem<'_>) -> u64 {
    let (Program { constants, steps, sums, terms, coefficients, .. }, mut hasher) =
        (problem.form.program, crc32fast::Hasher::new());
    (env!("CARGO_PKG_VERSION"), steps).hash(&mut hasher);
    terms.iter().for_each(|term| (term.signed_slot, term.coefficient).hash(&mut hasher));
    sums.iter().for_each(|sum| (sum.first, sum.end).hash(&mut hasher));
    let sizes = coefficients.iter().map(|size| Interval::raw(size.lower, size.upper));
    for value in sums.iter().map(|sum| sum.constant).chain(sizes).chain(constants.iter().copied()) {
        [value.inf(), value.sup()].map(f64::to_bits).hash(&mut hasher);
    }
    u64::from(hasher.finalize()) << 32 | problem.definitions.len() as u64
}

fn write_floats(writer: &mut Writer, values: &[f64]) {
    writer.count(values.len());
    values.iter().for_each(|&value| writer.float(value));
}

fn read_floats(reader: &mut Reader<'_>) -> Option<Vec<f64>> {
    (0..reader.count()?).map(|_| reader.float()).collect()
}

fn write_ranges(writer: &mut Writer, ranges: &[Interval]) {
    write_floats(writer, bytemuck::must_cast_slice(ranges));
}

/// A box whose first ranges are those of the variables. A later one may be empty, in a branch of an `if`.
fn read_ranges(reader: &mut Reader<'_>, variables: usize) -> Option<Vec<Interval>> {
    let range = |ends: &[f64]| Interval::try_new(ends[0], ends[1]).unwrap_or(Interval::EMPTY);
    let ranges: Vec<Interval> = read_floats(reader)?.chunks_exact(2).map(range).collect();
    ranges.get(..variables)?.iter().all(|range| !range.is_empty()).then_some(ranges)
}

fn read_bound(reader: &mut Reader<'_>) -> Option<f64> {
    reader.float().filter(|bound| !bound.is_nan())
}

impl BranchAndBound<'_> {
    /// The bytes of a checkpoint.
    pub(crate) fn encode(&self, identity: &Identity) -> Vec<u8> {
        frame::enclose(frame::OPTIMISATION, |writer| {
            writer.identity(identity);
            writer.stats(self.stats);
            let (undecided, since) = self.undecided.unwrap_or((f64::INFINITY, 0));
            [self.least, self.known.cutoff, undecided].into_iter().for_each(|bound| writer.float(bound));
            writer.word(since);
            writer.word(self.known.best.is_some().into());
            if let Some(best) = &self.known.best {
                write_ranges(writer, best.proof.cell());
                writer.float(best.proof.cost());
                [&best.values, &best.multipliers].into_iter().for_each(|values| write_floats(writer, values));
            }
            writer.word(mark(self.problem));
            write_floats(writer, &self.known.widths);
            writer.count(self.waiting().count());
            for node in self.waiting() {
                writer.float(node.bound);
                write_ranges(writer, &node.ranges);
            }
        })
    }

    /// Goes on from a checkpoint. This search must not have begun, and is of no use after an error.
    pub(crate) fn restore(&mut self, identity: &Identity, bytes: &[u8]) -> Result<(), CheckpointError> {
        let mut reader = frame::contents(frame::OPTIMISATION, bytes)?;
        if !identity.admits(&reader.identity().ok_or(CheckpointError::Damaged)?)? {
            return Ok(());
        }
        self.stats = reader.stats().ok_or(CheckpointError::Damaged)?;
        if self.stats.boxes == 0 {
            return Ok(());
        }
        self.read(&mut reader).filter(|()| reader.0.is_empty()).ok_or(CheckpointError::Damaged)
    }

    fn read(&mut self, reader: &mut Reader<'_>) -> Option<()> {
        let (problem, known) = (self.problem, &mut self.known);
        (self.least, known.cutoff) = (read_bound(reader)?, read_bound(reader)?);
        self.undecided = Some((read_bound(reader)?, reader.word()?)).filter(|pair| pair.0 < f64::INFINITY);
        if reader.flag()? {
            let cell =
                read_ranges(reader, problem.variables).filter(|cell| cell.len() == problem.variables)?;
            let cost = reader.float().filter(|cost| cost.is_finite())?;
            known.cutoff = known.cutoff.min(cutoff_for(cost, self.settings.gap));
            known.best = Some(Incumbent {
                proof: Feasible::stored(cell, cost),
                values: read_floats(reader)?,
                multipliers: read_floats(reader)?,
            });
        }
        let is_same_form = reader.word()? == mark(problem);
        known.widths = read_floats(reader)?;
        if !is_same_form {
            known.widths.truncate(problem.variables);
            known.best.iter_mut().for_each(|best| best.values.truncate(problem.variables));
        }
        known.widths.resize(problem.definitions.len(), f64::INFINITY);
        known.best.iter().all(|best| best.values.len() >= problem.variables).then_some(())?;
        self.stack.clear();
        for _ in 0..reader.count()? {
            let (bound, mut ranges) = (read_bound(reader)?, read_ranges(reader, problem.variables)?);
            ranges.truncate(if is_same_form { problem.definitions.len() } else { problem.variables });
            ranges.extend(&problem.outer[ranges.len()..]);
            let mut propagation = Propagation::default();
            propagation.begin(problem, true);
            let meter = &mut Meter::unlimited();
            if bound <= self.known.cutoff && propagation.run(problem, &mut ranges, true, meter).is_ok() {
                self.wait(Subproblem {
                    bound,
                    ranges,
                    origin: Some(Origin { slot: problem.cost, side: 0, distance: 0.0 }),
                });
            }
        }
        Some(())
    }
}
