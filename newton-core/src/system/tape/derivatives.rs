//! The values, gradients and Hessians of the primary slots, in floats or in intervals.
//!
//! On a box where a slot is continuous, its difference between two points is a choice of its gradient's entries
//! times the difference of the points: the mean value theorem, one operation at a time. Where a derivative is not
//! known its enclosure is the whole line, which is multiplied by an exact zero for a variable that cannot move it.

use alloc::vec::Vec;

use super::definition::{Addend, Definition, taken};
use super::real::Real;
use super::univariate::partials;
use super::unpack::Tape;
use crate::arithmetic::Interval;
use crate::system::Meter;

/// The results for the last point or box.
#[derive(Debug, Default)]
pub struct Derivatives<T> {
    /// The value of each slot, which is the whole line where it has none.
    pub values: Vec<T>,
    /// Whether each slot is defined and continuous on the whole box.
    pub is_continuous: Vec<bool>,
    /// The derivatives in the first two operands. For one operand, the first and the second derivative.
    partials: Vec<[T; 2]>,
    /// The entries of each slot's gradient, in the order of its support.
    gradients: Vec<T>,
    scratch: Vec<T>,
}

impl<T: Real + PartialEq + Default> Derivatives<T> {
    /// Evaluates the slots.
    pub fn evaluate(&mut self, tape: &Tape, x: &[T], meter: &mut Meter<'_>) {
        self.values.clear();
        self.is_continuous.clear();
        for (slot, definition) in tape.definitions[..tape.primary].iter().enumerate() {
            let (value, is_continuous) = match *definition {
                Definition::Variable => (x[slot], true),
                _ => definition.value(&tape.addends, |slot| self.values[slot as usize]),
            };
            let is_continuous = is_continuous
                && match *definition {
                    Definition::Choose(operands, strict) => {
                        let test = self.values[operands[0] as usize].enclosure();
                        taken(operands, strict, test).is_some_and(|branch| self.is_continuous[branch])
                    }
                    _ => tape.operands(slot).all(|operand| self.is_continuous[operand]),
                };
            self.values.push(value.or_entire());
            self.is_continuous.push(is_continuous);
        }
        meter.charge(tape.size() * T::WORK / 16);
    }

    /// Calls `each` with the operands of a slot, and the derivative in each.
    #[inline]
    fn for_operands(tape: &Tape, slot: usize, [first, second]: [T; 2], mut each: impl FnMut(usize, T)) {
        let (a, b) = match tape.definitions[slot] {
            Definition::Variable | Definition::Constant(_) => return,
            Definition::Sum(start, end, _) => {
                let addends = tape.addends(start, end).iter();
                return addends.for_each(|&Addend(slot, by)| each(slot as usize, T::exact(1.0).scaled(by)));
            }
            Definition::Unary(_, a) => return each(a as usize, first),
            Definition::Product(a, b)
            | Definition::Quotient(a, b)
            | Definition::Binary(_, a, b)
            | Definition::Choose([_, a, b], _) => (a, b),
        };
        for (operand, partial) in [(a, first), (b, second)].into_iter().filter(|pair| pair.1 != T::default())
        {
            each(operand as usize, partial);
        }
    }

    fn partials_of(&self, definition: &Definition, y: T) -> [T; 2] {
        let at = |slot: u32| self.values[slot as usize];
        match *definition {
            Definition::Product(a, b) => [at(b), at(a)],
            Definition::Quotient(_, b) => [at(b).recip().or_entire(), (-y / at(b)).or_entire()],
            Definition::Unary(function, a) => T::derivatives(function, at(a), y),
            Definition::Binary(function, a, b) => {
                partials(function, at(a).enclosure(), at(b).enclosure(), y.enclosure()).map(T::enclosed)
            }
            Definition::Choose(operands, strict) => {
                let (test, one, zero) = (at(operands[0]), T::exact(1.0), T::exact(0.0));
                [test.choose(strict, one, zero), test.choose(strict, zero, one)]
            }
            _ => [T::default(); 2],
        }
    }

    /// Works out the gradients of the slots that were last evaluated.
    pub fn differentiate(&mut self, tape: &Tape, meter: &mut Meter<'_>) {
        let mut operations = 0;
        self.partials.clear();
        self.gradients.clear();
        self.scratch.clear();
        self.scratch.resize(tape.variables, T::default());
        for slot in 0..tape.primary {
            let partials = self.partials_of(&tape.definitions[slot], self.values[slot]);
            self.partials.push(partials);
            if slot < tape.variables {
                self.scratch[slot] = T::exact(1.0);
            }
            Self::for_operands(tape, slot, partials, |operand, partial| {
                if operand < tape.variables {
                    return self.scratch[operand] = self.scratch[operand] + partial;
                }
                for (&variable, &entry) in
                    tape.support(operand).iter().zip(&self.gradients[tape.support_span(operand)])
                {
                    self.scratch[variable as usize] = self.scratch[variable as usize] + partial * entry;
                    operations += 2;
                }
            });
            let entries = tape
                .support(slot)
                .iter()
                .map(|&variable| core::mem::take(&mut self.scratch[variable as usize]));
            self.gradients.extend(entries);
        }
        meter.charge((operations + tape.size()) * T::WORK / 16);
    }

    /// The variables of a slot, each with the derivative in it.
    pub fn gradient<'a>(&'a self, tape: &'a Tape, slot: usize) -> impl Iterator<Item = (usize, T)> + 'a {
        let entries = self.gradients[tape.support_span(slot)].iter().copied();
        tape.support(slot).iter().map(|&variable| variable as usize).zip(entries)
    }

    /// The Hessian of a sum of multiples of slots, in the variables that have a place below `n`. `weights` has one
    /// for each primary slot, and is used up. The lower triangle is written.
    pub fn hessian(
        &self,
        tape: &Tape,
        weights: &mut [T],
        (places, n): (&[usize], usize),
        hessian: &mut Vec<T>,
        meter: &mut Meter<'_>,
    ) {
        hessian.clear();
        hessian.resize(n * n, T::default());
        let mut operations = 0;
        // Adds `by` times the outer product of two gradients; for two slots, that and its transpose.
        let mut add = |by: T, a: usize, b: Option<usize>| {
            for (i, first) in self.gradient(tape, a).filter(|entry| places[entry.0] < n) {
                let first = by * first;
                for (j, second) in self.gradient(tape, b.unwrap_or(a)).filter(|entry| places[entry.0] < n) {
                    let term = match b {
                        None if j > i => break,
                        None if j == i => by * second.square(),
                        Some(_) if j == i => first * (second + second),
                        _ => first * second,
                    };
                    let entry = &mut hessian[places[i.max(j)] * n + places[i.min(j)]];
                    *entry = *entry + term;
                    operations += 3;
                }
            }
        };
        for slot in (tape.variables..tape.primary).rev() {
            let (weight, partials) = (weights[slot], self.partials[slot]);
            if weight == T::default() {
                continue;
            }
            Self::for_operands(tape, slot, partials, |operand, partial| {
                weights[operand] = weights[operand] + weight * partial;
            });
            match tape.definitions[slot] {
                Definition::Product(a, b) => add(weight, a as usize, Some(b as usize)),
                Definition::Quotient(_, b) => add(-weight * partials[0], slot, Some(b as usize)),
                Definition::Unary(_, a) => add(weight * partials[1], a as usize, None),
                // With slopes that are the same on the whole box it is linear. Else its curvature is unknown, and
                // the middle of the whole line is zero.
                Definition::Binary(_, a, b)
                    if partials.iter().any(|partial| !partial.enclosure().is_point()) =>
                {
                    [a, b]
                        .into_iter()
                        .for_each(|operand| add(T::enclosed(Interval::ENTIRE), operand as usize, None));
                }
                _ => {}
            }
        }
        meter.charge((operations + tape.size()) * T::WORK / 16);
    }
}
