//! Numbers the slots in the order that the runtime expects, and writes the tables of a program.

use std::ops::Range;

use newton_core::arithmetic::Interval;
use newton_core::system::network::{CoefficientSize, Operation, Program, Step, Sum, Term};
use rustc_hash::FxHashMap;

use super::algebra::Coefficient;
use super::lower::{Linear, Lowering, Slot};
use crate::graph::Graph;

/// The tables of a [`Program`], which explains them.
#[derive(Clone, Debug, Default)]
pub struct ProgramTables {
    pub(super) variables: usize,
    pub(super) parameters: usize,
    pub(super) constants: Vec<Interval>,
    pub(super) steps: Vec<Step>,
    pub(super) fixed_steps: usize,
    pub(super) primary_steps: usize,
    pub(super) sums: Vec<Sum>,
    pub(super) terms: Vec<Term>,
    pub(super) coefficients: Vec<CoefficientSize>,
    /// The runs of primary steps that have one operation.
    pub runs: Vec<(Operation, Range<usize>)>,
    /// For each step, the length of its longest chain of operands.
    pub(super) levels: Vec<u32>,
    /// The final number of each slot of the lowering.
    pub(super) numbers: Vec<u32>,
}

impl ProgramTables {
    /// The program of a lowering whose first `primary_slots` are primary. Its sums begin with the `rows`, each of which
    /// says whether it is an inequality.
    pub(super) fn new<R>(
        lowering: &Lowering<R>,
        variables: usize,
        primary_slots: usize,
        rows: &[(Linear, bool)],
    ) -> Self {
        // Inputs, constants, then the steps that are fixed, primary and neither; by level, then by operation.
        let slots = &lowering.slots.values;
        let (mut keys, mut varies) = (Vec::<(u8, u32, Operation)>::new(), Vec::new());
        for (number, slot) in slots.iter().enumerate() {
            let operands = slot.operands();
            varies.push(number < variables || operands.iter().any(|&operand| varies[operand as usize]));
            let level = operands.iter().map(|&operand| keys[operand as usize].1 + 1).max().unwrap_or(0);
            let group = if varies[number] { 3 + u8::from(number >= primary_slots) } else { 2 };
            keys.push(match slot {
                Slot::Input(_) => (0, 0, Operation::Sum),
                Slot::Constant(_) => (1, 0, Operation::Sum),
                Slot::Sum(_) => (group, level, Operation::Sum),
                Slot::Step(operation, ..) => (group, level, *operation),
            });
        }
        let mut order: Vec<usize> = (0..slots.len()).collect();
        order.sort_by_key(|&slot| keys[slot]);
        let mut numbers = vec![0; slots.len()];
        order.iter().zip(0..).for_each(|(&slot, number)| numbers[slot] = number);

        let one = CoefficientSize { lower: 1.0, upper: 1.0, reciprocal: 1.0, underflow: 0.0 };
        let parameters = keys.iter().filter(|key| key.0 == 0).count() - variables;
        let tables = Self { variables, parameters, numbers, coefficients: vec![one], ..Self::default() };
        let mut writer =
            Writer { tables, graph: &lowering.algebra.graph, coefficients: FxHashMap::default() };
        for (row, is_inequality) in rows {
            writer.sum(row, *is_inequality);
        }
        let mut last_key = None;
        for slot in order {
            let Some(step) = writer.step(&slots[slot]) else { continue };
            let (tables, (group, level, operation)) = (&mut writer.tables, keys[slot]);
            tables.steps.push(step);
            tables.levels.push(level);
            tables.fixed_steps += usize::from(group == 2);
            tables.primary_steps += usize::from(group <= 3);
            match tables.runs.last_mut() {
                _ if group > 3 => {}
                Some(run) if last_key == Some((group, operation)) => run.1.end += 1,
                _ => tables.runs.push((operation, tables.steps.len() - 1..tables.steps.len())),
            }
            last_key = Some((group, operation));
        }
        writer.tables
    }

    pub(super) fn borrowed(&self) -> Program<'_> {
        let Self { variables, parameters, fixed_steps, primary_steps, .. } = *self;
        let Self { constants, steps, sums, terms, coefficients, .. } = self;
        Program {
            variables,
            parameters,
            constants,
            steps,
            fixed_steps,
            primary_steps,
            sums,
            terms,
            coefficients,
        }
    }
}

struct Writer<'a> {
    tables: ProgramTables,
    graph: &'a Graph,
    coefficients: FxHashMap<Coefficient, (u32, bool)>,
}

impl Writer<'_> {
    /// Writes a slot's sum or constant. Returns its step, if it is one.
    fn step(&mut self, slot: &Slot) -> Option<Step> {
        match slot {
            Slot::Input(_) => None,
            Slot::Constant(id) => {
                let value = Coefficient { ratio: 1.into(), real: Some(*id) };
                self.tables.constants.push(value.enclosure(self.graph));
                None
            }
            Slot::Sum(linear) => {
                Some(Step { operation: Operation::Sum, operands: [self.sum(linear, false), 0, 0] })
            }
            Slot::Step(operation, operands, exponent) => {
                let mut numbers = [0, self.tables.numbers[operands[0] as usize], exponent.cast_unsigned()];
                numbers
                    .iter_mut()
                    .zip(operands)
                    .for_each(|(to, &slot)| *to = self.tables.numbers[slot as usize]);
                Some(Step { operation: *operation, operands: numbers })
            }
        }
    }

    fn sum(&mut self, linear: &Linear, is_inequality: bool) -> u32 {
        let first = self.tables.terms.len() as u32;
        for (slot, coefficient) in &linear.terms {
            let (size, is_negative) = self.coefficient(coefficient);
            let signed_slot = 2 * self.tables.numbers[*slot as usize] + u32::from(is_negative);
            self.tables.terms.push(Term { signed_slot, coefficient: size });
        }
        let constant = linear.constant.enclosure(self.graph);
        // The terms and the constant are at most zero just if some greater constant makes them zero.
        let constant = if is_inequality { Interval::new(constant.inf(), f64::INFINITY) } else { constant };
        self.tables.sums.push(Sum { first, end: self.tables.terms.len() as u32, constant });
        self.tables.sums.len() as u32 - 1
    }

    /// The number of a coefficient's size, and whether it is negative.
    fn coefficient(&mut self, coefficient: &Coefficient) -> (u32, bool) {
        let size = Coefficient { ratio: coefficient.ratio.abs(), real: coefficient.real };
        let (number, is_negative) = *self.coefficients.entry(size).or_insert_with_key(|size| {
            let value = size.enclosure(self.graph);
            if value == Interval::point(1.0) {
                return (0, false);
            }
            let (size, tables) = (value.abs(), &mut self.tables);
            let (lower, upper, underflow) = (size.inf(), size.sup(), f64::MIN_POSITIVE);
            tables.coefficients.push(CoefficientSize { lower, upper, reciprocal: 1.0 / lower, underflow });
            (tables.coefficients.len() as u32 - 1, value.sup() < 0.0)
        });
        (number, is_negative != coefficient.ratio.is_negative())
    }
}
