//! Propagation by a queue of (relation, variable) pairs.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::{Contract, Evaluator, Stop, store};
use crate::arithmetic::Interval;
use crate::context::Interrupted;
use crate::system::Signature;

/// Propagation pauses for a Taylor step when a box reaches this relative width.
const NEAR: f64 = 0.1;

/// A relation and one of its variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pair {
    /// The relation.
    pub relation: usize,
    /// The variable.
    pub variable: usize,
    /// Their place in the signature's pattern.
    pub entry: usize,
}

impl Pair {
    /// The pair at one place of the pattern.
    pub fn at(signature: &Signature<'_>, entry: usize) -> Self {
        let (relation, variable) = signature.pattern[entry];
        Self { relation: relation as usize, variable: variable as usize, entry }
    }
}

/// Narrows one variable by one relation.
pub trait Narrow {
    /// Whether it has anything to say about a pair.
    fn applies(&self, _pair: Pair) -> bool {
        true
    }

    /// The part of the variable's interval outside which the relation cannot hold. The box is left as it was.
    fn narrow(
        &mut self,
        pair: Pair,
        cell: &mut [Interval],
        evaluator: &mut Evaluator<'_>,
    ) -> Result<Interval, Interrupted>;

    /// If it narrows all variables of a relation at once: the others that the last call narrowed.
    fn others(&self) -> Option<&[(usize, Interval)]> {
        None
    }
}

/// An operator, on the places of the pattern that are marked.
pub struct Only<N>(pub N, pub Vec<bool>);

impl<N: Narrow> Narrow for Only<N> {
    fn applies(&self, pair: Pair) -> bool {
        self.1[pair.entry] && self.0.applies(pair)
    }

    fn narrow(
        &mut self,
        pair: Pair,
        cell: &mut [Interval],
        evaluator: &mut Evaluator<'_>,
    ) -> Result<Interval, Interrupted> {
        self.0.narrow(pair, cell, evaluator)
    }
}

/// For each variable, the relations in which it occurs.
fn users(signature: &Signature<'_>) -> Vec<Vec<usize>> {
    let mut users = alloc::vec![Vec::new(); signature.variables];
    for &(relation, variable) in signature.pattern {
        users[variable as usize].push(relation as usize);
    }
    users
}

/// The pairs that wait for one operator, each at most once.
#[derive(Default)]
struct Line {
    waiting: VecDeque<usize>,
    is_waiting: Vec<bool>,
    /// The places of the pattern to which the operator applies, and where each relation's begin among them.
    entries: Vec<usize>,
    starts: Vec<usize>,
}

/// The queue, with a line for each operator. It keeps its memory from box to box, and nothing else.
pub(super) struct Agenda {
    users: Vec<Vec<usize>>,
    lines: Vec<Line>,
    gained: Vec<usize>,
}

impl Agenda {
    pub fn new(signature: &Signature<'_>) -> Self {
        Self { users: users(signature), lines: Vec::new(), gained: Vec::new() }
    }

    /// Narrows until no pair waits, or the box has become small. An operator runs only when none before it
    /// has a pair waiting.
    pub fn run<N: Narrow + ?Sized>(
        &mut self,
        operators: &mut [Box<N>],
        cell: &mut [Interval],
        evaluator: &mut Evaluator<'_>,
    ) -> Result<(), Stop> {
        let signature = evaluator.signature;
        let (was_small, was_near) = (evaluator.is_small(cell), evaluator.are_near(NEAR, cell));
        self.lines.resize_with(operators.len(), Line::default);
        for (line, operator) in self.lines.iter_mut().zip(&*operators) {
            line.reset(&**operator, signature);
        }
        evaluator.meter.spend((operators.len() * signature.pattern.len()) as u64 / 2)?;
        while let Some((rank, entry)) = self.next() {
            let (pair, operator) = (Pair::at(signature, entry), &mut operators[rank]);
            let own = (pair.variable, operator.narrow(pair, cell, evaluator)?);
            let others = operator.others();
            self.gained.clear();
            for &(variable, narrowed) in [own].iter().chain(others.unwrap_or_default()) {
                let before = cell[variable];
                store(&mut cell[variable], narrowed)?;
                if evaluator.is_gain(variable, before, narrowed) {
                    self.gained.push(variable);
                }
            }
            for &variable in &self.gained {
                let x = cell[variable];
                if !was_small && evaluator.is_narrow(variable, x) && evaluator.is_small(cell) {
                    return Ok(());
                } else if !was_near && evaluator.are_near(NEAR, &[x]) {
                    if evaluator.are_near(NEAR, cell) {
                        evaluator.has_paused = true;
                        return Ok(());
                    } else if evaluator.are_near(NEAR / 2.0, &[x]) {
                        // Its digits can wait until the other variables have come near.
                        evaluator.has_paused = true;
                        continue;
                    }
                }
                for (place, line) in self.lines.iter_mut().enumerate() {
                    // An operator that narrows a whole relation has just done so.
                    let is_done =
                        |relation: usize| place == rank && relation == pair.relation && others.is_some();
                    let woken = self.users[variable].iter().filter(|&&relation| !is_done(relation));
                    evaluator.meter.spend(woken.map(|&relation| line.wake(relation)).sum::<u64>() / 2)?;
                }
            }
        }
        Ok(())
    }

    fn next(&mut self) -> Option<(usize, usize)> {
        self.lines.iter_mut().enumerate().find_map(|(rank, line)| {
            let entry = line.waiting.pop_front()?;
            line.is_waiting[entry] = false;
            Some((rank, entry))
        })
    }
}

impl Line {
    /// Makes all pairs wait to which the operator applies.
    fn reset<N: Narrow + ?Sized>(&mut self, operator: &N, signature: &Signature<'_>) {
        self.entries.clear();
        self.starts.clear();
        for relation in 0..signature.senses.len() {
            self.starts.push(self.entries.len());
            self.entries.extend(
                signature.row(relation).filter(|&entry| operator.applies(Pair::at(signature, entry))),
            );
        }
        self.starts.push(self.entries.len());
        self.waiting.clear();
        self.waiting.extend(&self.entries);
        self.is_waiting.clear();
        self.is_waiting.resize(signature.pattern.len(), true);
    }

    /// Makes the pairs of a relation wait. Returns how many it looked at, plus one.
    fn wake(&mut self, relation: usize) -> u64 {
        let entries = &self.entries[self.starts[relation]..self.starts[relation + 1]];
        for &entry in entries {
            if !core::mem::replace(&mut self.is_waiting[entry], true) {
                self.waiting.push_back(entry);
            }
        }
        1 + entries.len() as u64
    }
}

/// Narrows by all pairs until nothing gains the improvement factor.
pub struct Propagate {
    agenda: Agenda,
    operators: Vec<Box<dyn Narrow>>,
}

impl Propagate {
    /// With no operator yet.
    pub fn new(signature: &Signature<'_>) -> Self {
        Self { agenda: Agenda::new(signature), operators: Vec::new() }
    }

    /// Adds an operator, which yields to those added before.
    #[must_use]
    pub fn by(mut self, operator: impl Narrow + 'static) -> Self {
        self.operators.push(Box::new(operator));
        self
    }
}

impl Contract for Propagate {
    fn contract(&mut self, cell: &mut [Interval], evaluator: &mut Evaluator<'_>) -> Result<(), Stop> {
        self.agenda.run(&mut self.operators, cell, evaluator)
    }
}
