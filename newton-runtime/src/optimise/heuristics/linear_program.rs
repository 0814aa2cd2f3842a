//! The linear program over a box's envelopes, in floats. It decides nothing: it only chooses multipliers.

use alloc::vec::Vec;
use core::ops::Range;

use crate::arithmetic::Interval;
use crate::context::Meter;
use crate::linear::heuristics::simplex::{Ending, Simplex, greatest};
use crate::optimise::envelope::Cut;
use crate::optimise::problem::Problem;
use crate::system::tape::{Addend, Definition};

/// With more columns than this there is no program, since the inverse of its basis is dense.
const MOST_COLUMNS: usize = 1500;
/// A column's unit is its width, but at most this many times the size of its least value.
pub const WIDEST_UNIT: f64 = 1e3;
/// The program takes a column to end after this many units.
const FARTHEST: f64 = 1e9;
/// A column with one infinite end has its cost moved by this much, so that rounding cannot turn it towards that end.
const NUDGE: f64 = 1e-10;
/// Limits are looked at after this many pivots.
const PIVOTS_AT_ONCE: usize = 200;

/// What a row of the program says.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// A sum lies in its range.
    Range(usize),
    /// The cut of this number holds.
    Cut(usize),
}

/// The program of one box.
#[derive(Debug, Default)]
pub struct LinearProgram {
    simplex: Simplex,
    /// Each slot as a constant plus some of `entries`, which are multiples of the columns.
    forms: Vec<(f64, Range<usize>)>,
    entries: Vec<(u32, f64)>,
    /// The bounds of each column, in its own units.
    columns: Vec<[f64; 2]>,
    /// Each row, with the factor by which it was scaled.
    sources: Vec<(Source, f64)>,
    /// The row that is being built, and its columns.
    row: Vec<f64>,
    touched: Vec<u32>,
    /// The factor by which the costs were scaled.
    cost_scale: f64,
    /// Each slot's value at the last vertex.
    pub values: Vec<f64>,
}

impl LinearProgram {
    /// Begins a program with no rows over the slots that are needed. Tells whether there is one.
    pub fn begin(&mut self, problem: &Problem<'_>, ranges: &[Interval], is_needed: &[bool]) -> bool {
        self.sources.clear();
        self.forms.clear();
        self.entries.clear();
        self.columns.clear();
        self.row.resize(ranges.len(), 0.0);
        for (slot, &range) in ranges.iter().enumerate() {
            let (start, width) = (self.entries.len(), range.sup() - range.inf());
            let offset = match problem.definitions[slot] {
                _ if !is_needed[slot] => 0.0,
                Definition::Sum(first, end, constant) => {
                    let terms = problem.addends(first, end).iter();
                    let offset: f64 =
                        terms.map(|&Addend(operand, by)| self.gather(operand as usize, by.inf())).sum();
                    let entries =
                        self.touched.drain(..).map(|at| (at, core::mem::take(&mut self.row[at as usize])));
                    self.entries.extend(entries.filter(|entry| entry.1 != 0.0));
                    offset + constant.mid()
                }
                _ if width <= 1e-14 * range.mignitude() => range.mid(),
                _ => {
                    let origin = 0.0_f64.clamp(range.inf(), range.sup());
                    let unit = width.min(WIDEST_UNIT * origin.abs().max(1.0));
                    self.entries.push((self.columns.len() as u32, unit));
                    self.columns.push([range.inf(), range.sup()].map(|end| (end - origin) / unit));
                    origin
                }
            };
            self.forms.push((offset, start..self.entries.len()));
        }
        self.row.truncate(self.columns.len());
        let is_usable = (1..=MOST_COLUMNS).contains(&self.columns.len());
        if is_usable {
            self.simplex
                .reset(self.columns.iter().map(|ends| ends.map(|end| end.clamp(-FARTHEST, FARTHEST))));
        }
        is_usable
    }

    /// Adds a multiple of a slot to the row that is being built, and returns that multiple of its constant.
    #[inline]
    fn gather(&mut self, slot: usize, by: f64) -> f64 {
        let (offset, span) = self.forms[slot].clone();
        for &(column, entry) in &self.entries[span] {
            if self.row[column as usize] == 0.0 {
                self.touched.push(column);
            }
            self.row[column as usize] += by * entry;
        }
        by * offset
    }

    /// Adds that a sum lies in its range.
    pub fn add_range(&mut self, slot: usize, range: Interval) {
        let offset = self.gather(slot, 1.0);
        self.add_row(Source::Range(slot), offset, range);
    }

    /// Adds the cut of some number. Tells whether it binds.
    pub fn add_cut(&mut self, number: usize, cut: &Cut) -> bool {
        let count = self.sources.len();
        if cut.least.is_finite() {
            let terms = cut.terms.iter().filter(|term| term.1 != 0.0);
            let offset = terms.map(|&(slot, by)| self.gather(slot as usize, by)).sum();
            self.add_row(Source::Cut(number), offset, Interval::raw(cut.least, f64::INFINITY));
        }
        self.sources.len() > count
    }

    /// Adds the row that was gathered, but for its ends that the bounds of the columns already keep.
    fn add_row(&mut self, source: Source, offset: f64, range: Interval) {
        let (mut size, mut least, mut most) = (0.0_f64, 0.0, 0.0);
        for &column in &self.touched {
            let (entry, ends) = (self.row[column as usize], self.columns[column as usize]);
            if entry != 0.0 {
                size = size.max(entry.abs());
                least += entry * ends[usize::from(entry < 0.0)];
                most += entry * ends[usize::from(entry > 0.0)];
            }
        }
        // The rounding of the offset must not make a feasible program look infeasible.
        let (scale, noise) =
            (1.0 / size, if range.is_point() { 0.0 } else { 4.0 * f64::EPSILON * offset.abs() });
        let (lower, upper) = (range.inf() - offset - noise, range.sup() - offset + noise);
        let binds = [lower > least + 1e-10 * size, upper < most - 1e-10 * size];
        let entries =
            self.touched.drain(..).map(|at| (at, scale * core::mem::take(&mut self.row[at as usize])));
        if binds != [false; 2] && scale.is_normal() && offset.is_finite() {
            let ends = [
                if binds[0] { lower * scale } else { f64::NEG_INFINITY },
                if binds[1] { upper * scale } else { f64::INFINITY },
            ];
            self.simplex.add_row(entries, ends);
            self.sources.push((source, scale));
        } else {
            entries.for_each(drop);
        }
    }

    /// Leaves the costs for a multiple of a slot in `row`.
    fn aim(&mut self, slot: usize, sign: f64) {
        self.gather(slot, sign);
        self.touched.clear();
        self.cost_scale = Some(1.0 / greatest(&self.row)).filter(|scale| scale.is_normal()).unwrap_or(1.0);
        for (cost, ends) in self.row.iter_mut().zip(&self.columns) {
            let far = ends.map(|end| f64::from(u8::from(end.abs() > FARTHEST)));
            *cost = *cost * self.cost_scale + NUDGE * (far[0] - far[1]);
        }
    }

    /// Sets out to minimise a slot.
    pub fn start(&mut self, slot: usize) {
        self.aim(slot, 1.0);
        self.simplex.start(&self.row);
        self.row.fill(0.0);
    }

    /// Each row's multiplier. In an infeasible program they are those of the conflict, until that is forgotten.
    pub fn multipliers(&self) -> impl Iterator<Item = (Source, f64)> {
        let unscaled = |(row, multiplier): (usize, f64)| {
            (self.sources[row].0, multiplier * self.sources[row].1 / self.cost_scale)
        };
        self.simplex.row_multipliers().map(unscaled)
    }

    pub fn forget_conflict(&mut self) {
        self.simplex.forget_conflict();
    }

    pub fn read_vertex(&mut self) {
        let value = |(offset, span): &(f64, Range<usize>)| {
            self.entries[span.clone()]
                .iter()
                .fold(*offset, |sum, &(at, by)| sum + by * self.simplex.point[at as usize])
        };
        self.values.clear();
        self.values.extend(self.forms.iter().map(value));
    }

    pub fn pivot(&mut self, meter: &mut Meter<'_>) -> Ending {
        let mut ending = Ending::Unfinished;
        for _ in 0..=10 * self.columns.len() / PIVOTS_AT_ONCE {
            ending = self.simplex.dual(PIVOTS_AT_ONCE);
            meter.charge_floats(&mut self.simplex.operations);
            if ending != Ending::Unfinished || meter.is_spent() {
                break;
            }
        }
        ending
    }

    /// From a feasible vertex, goes towards the one where `sign` times a slot is least.
    pub fn reoptimise(&mut self, slot: usize, sign: f64, meter: &mut Meter<'_>) {
        self.aim(slot, sign);
        self.simplex.set_costs(&self.row);
        self.row.fill(0.0);
        self.simplex.primal(PIVOTS_AT_ONCE.min(2 * self.columns.len() + 8));
        self.simplex.operations += 2 * self.entries.len() + 8 * self.columns.len();
        meter.charge_floats(&mut self.simplex.operations);
    }
}
