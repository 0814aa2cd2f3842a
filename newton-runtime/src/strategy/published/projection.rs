//! Box consistency without a search, for the variables that occur once in a relation.
//!
//! One pass forward through the relation and one back leave such a variable just the values at which the natural
//! extension may hold (Benhamou et al., "Revising hull and box consistency"). That serves all of them at once.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::ops::Range;

use super::queue::{Narrow, Pair};
use super::{Evaluator, Stop, store};
use crate::arithmetic::{Interval, Stepped};
use crate::context::Interrupted;
use crate::system::Expanded;
use crate::system::tape::{Addend, Definition, Recorded};

/// Projects a relation onto all its variables.
#[derive(Default)]
pub struct Projection {
    /// The operations of all relations. Each begins with its variables, in the order of the pattern.
    definitions: Vec<Definition>,
    addends: Vec<Addend>,
    /// For each relation, its part of `definitions` up to its value. That of a piecewise one is empty.
    relations: Vec<Range<usize>>,
    /// For each place of the pattern, whether the variable is known to occur once.
    is_single: Vec<bool>,
    /// For each place of the pattern, whether it is the first of a relation that has operations.
    is_first: Vec<bool>,
    values: Vec<Interval>,
    /// Whether a value has been narrowed, which its operands have yet to hear.
    is_narrowed: Vec<bool>,
    terms: Vec<[Stepped; 2]>,
    others: Vec<(usize, Interval)>,
}

impl Projection {
    /// Records the relations of a system.
    pub fn new(system: &dyn Expanded) -> Self {
        let (signature, tape) = (system.signature(), RefCell::new((Vec::new(), Vec::new())));
        let recorder = |mut definition: Definition, own: &[Addend]| {
            let (definitions, addends) = &mut *tape.borrow_mut();
            if let Definition::Sum(first, end, _) = &mut definition {
                (*first, *end) = (addends.len() as u32, (addends.len() + own.len()) as u32);
                addends.extend_from_slice(own);
            }
            definitions.push(definition);
            definitions.len() as u32 - 1
        };
        let (mut this, mut x, mut paths) =
            (Self::default(), alloc::vec![Recorded::Piecewise; signature.variables], Vec::<u8>::new());
        for relation in 0..signature.senses.len() {
            let row = &signature.pattern[signature.row(relation)];
            row.iter()
                .for_each(|&(_, at)| x[at as usize] = Recorded::new(&recorder, Definition::Variable, &[]));
            let length = match system.record(relation, &x) {
                Recorded::Slot(_, root) if root as usize + 1 >= row.len() => root as usize + 1,
                _ => 0,
            };
            row.iter().for_each(|&(_, at)| x[at as usize] = Recorded::Piecewise);
            let (first, (definitions, addends)) = (this.definitions.len(), &mut *tape.borrow_mut());
            this.definitions.extend(definitions.drain(..).take(length));
            this.relations.push(first..first + length);
            // A variable occurs as often as there are paths to it from the value.
            paths.clear();
            paths.resize(length, 0);
            paths.last_mut().into_iter().for_each(|root| *root = 1);
            for (place, definition) in this.definitions[first..].iter().enumerate().rev() {
                definition
                    .operands(addends)
                    .for_each(|at| paths[at] = paths[at].saturating_add(paths[place]));
            }
            this.is_single.extend((0..row.len()).map(|place| paths.get(place) == Some(&1)));
            this.is_first.extend((0..row.len()).map(|place| place == 0 && length > 0));
        }
        Self { addends: tape.take().1, ..this }
    }

    /// For each place of the pattern, whether a search on the natural extension could add to this.
    pub fn leaves_open(&self) -> Vec<bool> {
        self.is_single.iter().map(|is_single| !is_single).collect()
    }

    /// Whether a relation is written as a sum of monomials, so that its distributed extension is no wider than its
    /// natural one.
    pub fn is_distributed(&self, relation: usize) -> bool {
        let definitions = &self.definitions[self.relations[relation].clone()];
        let mut is_sum: Vec<bool> = Vec::new();
        for &definition in definitions {
            let operands = || definition.operands(&self.addends);
            let holds_sum = operands().any(|place| is_sum[place]);
            let scales = operands().any(|place| matches!(definitions[place], Definition::Constant(_)));
            is_sum.push(match definition {
                Definition::Sum(first, end, constant) => {
                    holds_sum || end > first + 1 || constant != Interval::ZERO
                }
                Definition::Quotient(..) if scales => holds_sum,
                _ if holds_sum => return false,
                _ => false,
            });
        }
        !definitions.is_empty()
    }

    /// Narrows the values of a relation's slots to what they have at every solution, where its last slot lies in
    /// `allowed`. There each operation is defined, and each projection keeps all operands that give one of its values.
    fn project(&mut self, own: Range<usize>, allowed: Interval, is_total: bool) -> Result<(), Stop> {
        let keep = |values: &mut [Interval], is_narrowed: &mut [bool], place: usize, allowed: Interval| {
            is_narrowed[place] |= !values[place].is_subset(allowed);
            let narrowed = values[place].intersect(allowed);
            store(&mut values[place], narrowed)
        };
        self.is_narrowed.clear();
        self.is_narrowed.resize(own.len(), false);
        keep(&mut self.values, &mut self.is_narrowed, own.len() - 1, allowed)?;
        for (place, definition) in self.definitions[own].iter().enumerate().rev() {
            // A value that is not narrowed says nothing of the operands but their domain.
            let has_domain =
                matches!(definition, Definition::Unary(..) | Definition::Binary(..)) && !is_total;
            if self.is_narrowed[place] || has_domain {
                let narrow =
                    |values: &mut [Interval], at, allowed| keep(values, &mut self.is_narrowed, at, allowed);
                definition.project(
                    &self.addends,
                    self.values[place],
                    (&mut self.values, &mut self.terms),
                    narrow,
                )?;
            }
        }
        Ok(())
    }
}

impl Narrow for Projection {
    fn applies(&self, pair: Pair) -> bool {
        self.is_first[pair.entry]
    }

    fn narrow(
        &mut self,
        pair: Pair,
        cell: &mut [Interval],
        evaluator: &mut Evaluator<'_>,
    ) -> Result<Interval, Interrupted> {
        let (own, count) =
            (self.relations[pair.relation].clone(), evaluator.signature.row(pair.relation).len());
        evaluator.stats.narrowings.natural += count as u64;
        evaluator.stats.evaluations.natural += 2;
        evaluator.meter.spend(2 * evaluator.work_of(pair.relation))?;
        self.others.clear();
        self.values.clear();
        self.values.extend(evaluator.variables_of(pair.relation).map(|variable| cell[variable]));
        for definition in &self.definitions[own.start + count..own.end] {
            let (Stepped(value), _) =
                definition.value(&self.addends, |slot| Stepped(self.values[slot as usize]));
            self.values.push(value);
        }
        if self
            .project(own, -evaluator.with_slack(pair.relation, Interval::ZERO), evaluator.signature.total)
            .is_err()
        {
            return Ok(Interval::EMPTY);
        }
        let variables =
            evaluator.variables_of(pair.relation).zip(&self.values).zip(&self.is_narrowed).skip(1);
        self.others.extend(
            variables.filter(|(_, is_narrowed)| **is_narrowed).map(|((variable, &x), _)| (variable, x)),
        );
        Ok(self.values[0])
    }

    fn others(&self) -> Option<&[(usize, Interval)]> {
        Some(&self.others)
    }
}
