//! Some rows as slots for the scalar walker, and the narrowing of a box by their projections.

use newton_core::arithmetic::{Function, Function2, Interval, Stepped};
use newton_core::system::tape::{Addend, Definition, Univariate};
use rustc_hash::FxHashMap;

use crate::graph::{Dependence, Graph, Id, Node};
use crate::system::System;

/// The most rounds of projections on one box.
const MOST_ROUNDS: usize = 4;

/// A slot that is defined at each solution, and the range in which it lies there.
#[derive(Clone, Copy)]
pub struct Row {
    pub slot: usize,
    pub allowed: Interval,
}

/// Slots, of which the first are the variables.
pub struct Program {
    pub variables: usize,
    pub definitions: Vec<Definition>,
    pub addends: Vec<Addend>,
    pub rows: Vec<Row>,
    /// Whether each slot is defined at each solution. That of a branch may not be.
    is_required: Vec<bool>,
    work: u64,
}

impl Program {
    /// That of some rows in so many variables. Any further variable lies between 0 and 1.
    pub fn new(system: &System, variables: usize, rows: &[(Id, Interval)]) -> Self {
        let (graph, definitions) = (&system.graph, vec![Definition::Variable; variables]);
        let mut program = Self {
            variables,
            definitions,
            addends: Vec::new(),
            rows: Vec::new(),
            is_required: Vec::new(),
            work: 0,
        };
        let (mut slots, mut fixed) = (FxHashMap::<Id, u32>::default(), system.values_on(&[]));
        let is_fixed = |id| graph.dependence(id) != Dependence::Variables;
        for id in graph.reachable_until(&Vec::from_iter(rows.iter().map(|row| row.0)), is_fixed) {
            let definition = match *graph.node(id) {
                Node::Variable(index) if (index as usize) < variables => {
                    slots.insert(id, index);
                    continue;
                }
                Node::Variable(_) => Definition::Constant(Interval::raw(0.0, 1.0)),
                _ if is_fixed(id) => Definition::Constant(fixed.range(graph, id)),
                _ => program.lower(graph, id, &slots),
            };
            slots.insert(id, program.definitions.len() as u32);
            program.definitions.push(definition);
        }
        program.rows = rows.iter().map(|&(id, allowed)| Row { slot: slots[&id] as usize, allowed }).collect();
        let mut is_required = vec![false; program.definitions.len()];
        program.rows.iter().for_each(|row| is_required[row.slot] = true);
        for (slot, definition) in program.definitions.iter().enumerate().rev() {
            let count = if matches!(definition, Definition::Choose(..)) { 1 } else { usize::MAX };
            for operand in definition.operands(&program.addends).take(count) {
                is_required[operand] |= is_required[slot];
            }
        }
        let work = program.definitions.iter().map(|definition| match *definition {
            Definition::Unary(Univariate::Function(function), _) if function >= Function::Sinc => 1500,
            Definition::Binary(function, ..) if function.has_order() => 3000,
            Definition::Unary(Univariate::Function(_) | Univariate::RealPower(_), _)
            | Definition::Binary(..) => 50,
            _ => 14,
        });
        Self { is_required, work: work.sum(), ..program }
    }

    fn lower(&mut self, graph: &Graph, id: Id, slots: &FxHashMap<Id, u32>) -> Definition {
        let constant = |operand: Id| match self.definitions[slots[&operand] as usize] {
            Definition::Constant(value) if graph.dependence(operand) != Dependence::Variables => Some(value),
            _ => None,
        };
        let (one, slot) = (Interval::ONE, |operand: Id| slots[&operand]);
        let terms = match *graph.node(id) {
            Node::Add(a, b) => vec![(a, one), (b, one)],
            Node::Sub(a, b) => vec![(a, one), (b, -one)],
            Node::Neg(a) => vec![(a, -one)],
            // A derivative is taken only where it is continuous.
            Node::Total(a) | Node::OrEntire(a) => vec![(a, one)],
            Node::AbsSlope(a) => return Definition::Unary(Univariate::Function(Function::Sign), slot(a)),
            Node::Mul(a, b) => {
                match [(a, constant(b)), (b, constant(a))].into_iter().find(|term| term.1.is_some()) {
                    Some((operand, Some(by))) if by.is_bounded() && !by.is_empty() => vec![(operand, by)],
                    _ => return Definition::Product(slot(a), slot(b)),
                }
            }
            Node::Div(a, b) => match constant(b).filter(|by| !by.is_empty() && !by.contains(0.0)) {
                Some(by) => vec![(a, by.recip())],
                None => return Definition::Quotient(slot(a), slot(b)),
            },
            Node::Powi(_, 0) => return Definition::Constant(one),
            Node::Powi(a, exponent) => return Definition::Unary(Univariate::Power(exponent), slot(a)),
            Node::Unary(function, a) => return Definition::Unary(Univariate::Function(function), slot(a)),
            Node::Binary(function, a, b) => {
                return match constant(b).filter(|_| function == Function2::Powf) {
                    Some(exponent) => Definition::Unary(Univariate::RealPower(exponent), slot(a)),
                    None => Definition::Binary(function, slot(a), slot(b)),
                };
            }
            Node::Choose { test, strict, then, otherwise } => {
                return Definition::Choose([test, then, otherwise].map(slot), strict);
            }
            _ => return Definition::Constant(Interval::ENTIRE),
        };
        let first = self.addends.len() as u32;
        self.addends.extend(terms.into_iter().map(|(operand, by)| Addend(slot(operand), by)));
        Definition::Sum(first, self.addends.len() as u32, Interval::ZERO)
    }

    /// What one pass over its slots costs.
    pub fn work(&self) -> u64 {
        self.work
    }

    /// The values of all slots at the solutions in a box, or `None` if there is none. It counts its passes.
    pub fn narrow(&self, cell: &[Interval], passes: &mut u64) -> Option<Vec<Interval>> {
        let (mut ranges, mut terms) = (cell.to_vec(), Vec::<[Stepped; 2]>::new());
        ranges.resize(self.definitions.len(), Interval::ENTIRE);
        let narrow = |ranges: &mut [Interval], slot: usize, range: Interval| {
            ranges[slot] = ranges[slot].intersect(range);
            if ranges[slot].is_empty() && self.is_required[slot] { Err(()) } else { Ok(()) }
        };
        let mut natural = ranges.clone();
        for _ in 0..MOST_ROUNDS {
            let before = ranges[..self.variables].to_vec();
            *passes += 2;
            for (slot, definition) in self.definitions.iter().enumerate().skip(self.variables) {
                natural[slot] = definition.value(&self.addends, |at| Stepped(ranges[at as usize])).0.0;
                narrow(&mut ranges, slot, natural[slot]).ok()?;
            }
            self.rows.iter().try_for_each(|row| narrow(&mut ranges, row.slot, row.allowed)).ok()?;
            for (slot, definition) in self.definitions.iter().enumerate().rev() {
                if self.is_required[slot]
                    && (ranges[slot] != natural[slot] || matches!(definition, Definition::Unary(..)))
                {
                    definition
                        .project(&self.addends, ranges[slot], (&mut ranges, &mut terms), narrow)
                        .ok()?;
                }
            }
            if before.iter().zip(&ranges).all(|(before, now)| now.width() >= 0.8 * before.width()) {
                break;
            }
        }
        Some(ranges)
    }
}
