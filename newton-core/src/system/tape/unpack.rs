//! A program with the values of its parameters worked in.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::definition::{Addend, Definition};
use super::univariate::Univariate;
use crate::arithmetic::{Function2, Interval, broken};
use crate::system::network::{CoefficientSize, Operation, Program, Step};

/// With more variables than this there are no derivatives, since their matrices are dense.
const MOST_DIFFERENTIATED: usize = 300;

/// The slots of a program, by the same numbers. What is linear in the variables is a sum, and what depends on none
/// is a constant.
pub struct Tape {
    /// How many slots are variables.
    pub variables: usize,
    /// The definition of each slot.
    pub definitions: Vec<Definition>,
    /// The slots before this one are those of the primary steps, and have derivatives.
    pub primary: usize,
    /// The terms of all sums.
    pub addends: Vec<Addend>,
    /// The variables on which each primary slot depends, end to end, and where each slot's begin.
    supports: Vec<u32>,
    support_starts: Vec<usize>,
}

impl Tape {
    /// Unpacks a program that has none of the operations which add a multiple of their operand.
    pub fn new(program: &Program<'_>, parameter: &dyn Fn(usize) -> Interval) -> Self {
        let fixed = (0..program.parameters).map(parameter).chain(program.constants.iter().copied());
        let mut tape = Self {
            variables: program.variables,
            definitions: vec![Definition::Variable; program.variables],
            primary: program.first_step() + program.primary_steps,
            addends: Vec::with_capacity(program.terms.len()),
            supports: Vec::new(),
            support_starts: vec![0],
        };
        tape.definitions.extend(fixed.map(Definition::Constant));
        for &step in program.steps {
            let mut definition = tape.unpack(program, step);
            if definition.operands(&tape.addends).all(|slot| tape.constant(slot as u32).is_some()) {
                let value = |slot| tape.constant(slot).unwrap_or(Interval::ENTIRE);
                definition = Definition::Constant(definition.value(&tape.addends, value).0);
            }
            tape.definitions.push(definition);
        }
        let mut support = Vec::new();
        for slot in 0..if tape.has_derivatives() { tape.primary } else { 0 } {
            support.extend((slot < tape.variables).then_some(slot as u32));
            tape.operands(slot).for_each(|operand| support.extend(tape.support(operand)));
            support.sort_unstable();
            support.dedup();
            tape.supports.append(&mut support);
            tape.support_starts.push(tape.supports.len());
        }
        tape
    }

    fn constant(&self, slot: u32) -> Option<Interval> {
        match self.definitions[slot as usize] {
            Definition::Constant(value) if !value.is_empty() => Some(value),
            _ => None,
        }
    }

    fn unpack(&mut self, program: &Program<'_>, Step { operation, operands: [a, b, c] }: Step) -> Definition {
        let first = self.addends.len() as u32;
        match operation {
            Operation::Sum => {
                let (terms, mut constant) = program.sum(a as usize);
                for term in terms {
                    let CoefficientSize { lower, upper, .. } =
                        program.coefficients[term.coefficient as usize];
                    let (slot, size) = (term.slot() as u32, Interval::raw(lower, upper));
                    let by = if term.side() == 0 { size } else { -size };
                    match self.constant(slot) {
                        Some(value) => constant += by * value,
                        None => self.addends.push(Addend(slot, by)),
                    }
                }
                Definition::Sum(first, self.addends.len() as u32, constant)
            }
            Operation::Product => {
                let multiple = |[by, slot]: [u32; 2]| Some(Addend(slot, self.constant(by)?));
                let Some(addend) = multiple([a, b]).or(multiple([b, a])) else {
                    return Definition::Product(a, b);
                };
                self.addends.push(addend);
                Definition::Sum(first, first + 1, Interval::ZERO)
            }
            Operation::Quotient => Definition::Quotient(a, b),
            Operation::Square => Definition::Unary(Univariate::Power(2), a),
            Operation::Power => Definition::Unary(Univariate::Power(c.cast_signed()), a),
            Operation::Entropy => Definition::Unary(Univariate::Entropy, a),
            Operation::IfBelow | Operation::IfAtMost => {
                Definition::Choose([c, a, b], operation == Operation::IfBelow)
            }
            _ => match (operation.function(), self.constant(b)) {
                ((Some(function), _), _) => Definition::Unary(Univariate::Function(function), a),
                ((_, Some(Function2::Powf)), Some(exponent)) => {
                    Definition::Unary(Univariate::RealPower(exponent), a)
                }
                ((_, Some(function)), _) => Definition::Binary(function, a, b),
                _ => broken(),
            },
        }
    }

    /// Whether it is small enough to be differentiated.
    #[inline]
    pub fn has_derivatives(&self) -> bool {
        self.variables <= MOST_DIFFERENTIATED
    }

    /// The terms of one sum.
    #[inline]
    pub fn addends(&self, first: u32, end: u32) -> &[Addend] {
        &self.addends[first as usize..end as usize]
    }

    /// What one pass over all slots costs, in counted work.
    #[inline]
    pub fn size(&self) -> usize {
        2 * (self.definitions.len() + self.addends.len())
    }

    /// Where a primary slot's variables stand among those of all slots.
    #[inline]
    pub(super) fn support_span(&self, slot: usize) -> Range<usize> {
        self.support_starts[slot]..self.support_starts[slot + 1]
    }

    /// The variables on which a primary slot depends.
    #[inline]
    pub fn support(&self, slot: usize) -> &[u32] {
        &self.supports[self.support_span(slot)]
    }

    /// The slots that one reads.
    #[inline]
    pub fn operands(&self, slot: usize) -> impl Iterator<Item = usize> {
        self.definitions[slot].operands(&self.addends)
    }
}
