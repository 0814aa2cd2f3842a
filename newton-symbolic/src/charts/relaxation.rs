//! A linear relaxation of some rows, combined by least squares.
//!
//! At each solution, each slot is a multiple of its operands plus an *offset* that lies in a known interval. So any
//! combination of the rows is a combination of the offsets, among which are the variables. Floating point only chooses
//! the multipliers.

use newton_core::arithmetic::{Interval, Stepped};
use newton_core::system::tape::{Addend, Definition, partials};

use super::heuristics::least_squares::LeastSquares;
use super::program::{Program, Row};

/// How often the weights of the least squares are changed in search of a contradiction.
const REWEIGHTINGS: usize = 3;

/// The relaxation on one box.
pub struct Relaxation<'a> {
    program: &'a Program,
    /// For each slot that is no sum, the multiples of its two operands.
    slopes: Vec<[f64; 2]>,
    offsets: Vec<Interval>,
    /// The rows whose offsets are all bounded.
    rows: Vec<Row>,
    /// For each slot, its share in the widths of the rows. It is large where it is unbounded.
    pub shares: Vec<f64>,
    least_squares: LeastSquares,
}

/// Slopes and an offset for a slot of this range, by the mean value theorem around the middle of its operands.
fn linearise(definition: Definition, y: Interval, ranges: &[Interval]) -> Option<([f64; 2], Interval)> {
    let operands = match definition {
        Definition::Product(a, b) | Definition::Quotient(a, b) | Definition::Binary(_, a, b) => [a, b],
        Definition::Unary(_, a) => [a, a],
        _ => return None,
    };
    let [a, b] = operands.map(|slot| ranges[slot as usize]);
    ([a, b, y].iter().all(|x| x.is_bounded() && !x.is_empty())).then_some(())?;
    let (whole, is_continuous) = definition.value(&[], |slot| ranges[slot as usize]);
    let centres = [a, b].map(|x| Interval::point(x.mid()));
    let at_centre = definition.value(&[], |slot| Interval::point(ranges[slot as usize].mid())).0;
    let derivatives = match definition {
        _ if !is_continuous => return None,
        // Less its tangent plane, a product is that of the two distances from the centre.
        Definition::Product(..) => [centres[1], a],
        Definition::Quotient(..) => [b.recip(), -at_centre / b],
        Definition::Unary(function, _) => {
            let [slope, curvature] = function.derivatives(a, whole)?;
            let tangent = function.derivatives(centres[0], at_centre).map_or(slope, |both| both[0]);
            let (chosen, distance) = (Some(tangent).filter(|x| x.is_bounded())?.mid(), a - centres[0]);
            let second_order = (tangent - chosen) * distance + curvature * distance.squared() * 0.5;
            let rest = ((slope - chosen) * distance).intersect(second_order);
            return Some(([chosen, 0.0], at_centre - centres[0] * chosen + rest));
        }
        Definition::Binary(function, ..) => partials(function, a, b, whole),
        _ => return None,
    };
    derivatives.iter().all(|x| x.is_bounded()).then_some(())?;
    let slopes = derivatives.map(Interval::mid);
    let rest = |side: usize| {
        (derivatives[side] - slopes[side]) * ([a, b][side] - centres[side]) - centres[side] * slopes[side]
    };
    Some((slopes, at_centre + rest(0) + rest(1)))
}

impl<'a> Relaxation<'a> {
    /// That of some rows, given the values of all slots at the solutions.
    pub fn new(program: &'a Program, rows: &[Row], ranges: &[Interval]) -> Self {
        let slot = |(&definition, &y): (&Definition, &Interval)| match definition {
            Definition::Sum(_, _, constant) => ([0.0; 2], constant),
            _ => linearise(definition, y, ranges)
                .filter(|(_, offset)| offset.width() < y.width())
                .unwrap_or(([0.0; 2], y)),
        };
        let (slopes, offsets) = program.definitions.iter().zip(ranges).map(slot).unzip();
        let (shares, least_squares) = (vec![0.0; ranges.len()], LeastSquares::default());
        let mut relaxation = Self { program, slopes, offsets, rows: Vec::new(), shares, least_squares };
        for row in rows {
            let row = Row { allowed: row.allowed.intersect(ranges[row.slot]), ..*row };
            let weights = relaxation.weights(&[row], &[1.0]);
            let terms = || {
                weights
                    .iter()
                    .zip(&relaxation.offsets)
                    .enumerate()
                    .filter(|(_, term)| *term.0 != Interval::ZERO)
            };
            let widths: Vec<(usize, f64)> =
                terms().map(|(slot, (by, offset))| (slot, by.mid() * 0.5 * offset.width())).collect();
            let centre: f64 = terms().map(|(_, (by, offset))| by.mid() * offset.mid()).sum();
            let total: f64 =
                widths.iter().map(|width| width.1.abs()).sum::<f64>() + 0.5 * row.allowed.width();
            for &(slot, width) in &widths {
                relaxation.shares[slot] += if total.is_finite() {
                    width.abs() / total.max(1e-300)
                } else {
                    f64::from(!width.is_finite())
                };
            }
            if total.is_finite() && total > 0.0 && centre.is_finite() {
                relaxation.least_squares.push(
                    widths,
                    0.5 * row.allowed.width(),
                    centre - row.allowed.mid(),
                    total,
                );
                relaxation.rows.push(row);
            }
        }
        relaxation
    }

    /// The multiple of each offset in a combination of rows.
    fn weights(&self, rows: &[Row], multipliers: &[f64]) -> Vec<Interval> {
        let mut weights = vec![Interval::ZERO; self.offsets.len()];
        rows.iter().zip(multipliers).for_each(|(row, &by)| weights[row.slot] += Interval::point(by));
        for (slot, definition) in self.program.definitions.iter().enumerate().rev() {
            let weight = Stepped(weights[slot]);
            let mut pass = |operand: usize, by: Interval| {
                weights[operand] = (Stepped(weights[operand]) + weight * Stepped(by)).0
            };
            match *definition {
                _ if weight.0 == Interval::ZERO => {}
                Definition::Sum(first, end, _) => {
                    self.program.addends[first as usize..end as usize]
                        .iter()
                        .for_each(|&Addend(slot, by)| pass(slot as usize, by));
                }
                _ => {
                    let terms = definition.operands(&[]).zip(self.slopes[slot]).filter(|term| term.1 != 0.0);
                    terms.for_each(|(operand, by)| pass(operand, by.into()));
                }
            }
        }
        weights
    }

    /// A combination of the rows as multiples of the variables, and an interval that holds their sum at each solution.
    fn combine(&self, multipliers: &[f64]) -> (Vec<Interval>, Interval) {
        let mut weights = self.weights(&self.rows, multipliers);
        let mut sum =
            self.rows.iter().zip(multipliers).fold(Interval::ZERO, |sum, (row, &by)| sum + row.allowed * by);
        for (&by, &offset) in weights.iter().zip(&self.offsets).skip(self.program.variables) {
            if by != Interval::ZERO {
                sum = (Stepped(sum) - Stepped(by) * Stepped(offset)).0;
            }
        }
        weights.truncate(self.program.variables);
        (weights, sum)
    }

    /// Narrows a box. Returns `None` if it holds no solution. It counts its passes.
    pub fn narrow(&mut self, cell: &mut [Interval], passes: &mut u64) -> Option<()> {
        *passes += 4 + self.rows.len() as u64;
        let mut choices = self.least_squares.contradictions(self.offsets.len(), REWEIGHTINGS);
        choices.extend(self.least_squares.isolations(cell.len(), self.offsets.len()));
        for multipliers in choices.iter().filter(|multipliers| multipliers.iter().all(|by| by.is_finite())) {
            *passes += 1;
            let (weights, sum) = self.combine(multipliers);
            let terms: Vec<Interval> = weights.iter().zip(&*cell).map(|(&by, &x)| by * x).collect();
            let all = terms.iter().fold(sum, |rest, &term| rest - term);
            all.contains(0.0).then_some(())?;
            for (variable, x) in cell.iter_mut().enumerate() {
                if !weights[variable].contains(0.0) && terms[variable].width() > all.sup().min(-all.inf()) {
                    let others = terms.iter().enumerate().filter(|term| term.0 != variable);
                    *x = x.intersect(others.fold(sum, |rest, (_, &term)| rest - term) / weights[variable]);
                    (!x.is_empty()).then_some(())?;
                }
            }
        }
        Some(())
    }
}
