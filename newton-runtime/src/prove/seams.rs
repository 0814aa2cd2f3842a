//! The relations as written, but continuous wherever the branches of their `if`s are proved to meet.

use std::sync::{Mutex, PoisonError};

use newton_symbolic::graph::Graph;
use newton_symbolic::seams::{Joined, join};
use newton_symbolic::system::System;

use crate::arithmetic::{Decorated, Interval};
use crate::system::{Bounds, Relations, Sense, Signature};

/// Some relations, and their exact form.
pub(crate) struct Seamless<'a> {
    relations: &'a dyn Relations,
    system: Mutex<System>,
}

impl<'a> Seamless<'a> {
    /// Those of this text, if it has a branch. Else it allocates nothing.
    pub fn new(relations: &'a dyn Relations, text: &str) -> Option<Self> {
        Graph::has_branches(text)
            .then(|| Some(Self { relations, system: System::read(text, relations)?.into() }))?
    }

    /// A relation that the plain evaluator does not see to be continuous, if it is.
    fn joined(&self, relation: usize, x: &[Interval], plain: Decorated) -> Option<Joined> {
        let is_asked = !plain.continuous && !plain.range.is_empty();
        is_asked
            .then(|| join(&mut self.system.lock().unwrap_or_else(PoisonError::into_inner), relation, x))?
    }

    /// Writes the equations' entries of the pattern, and tells whether all are continuous on `x`. The plain evaluator has
    /// written those of the equations that it sees to be.
    pub fn mend_slopes(&self, x: &[Interval], entries: &mut [Interval]) -> bool {
        let signature = self.signature();
        (0..signature.senses.len()).filter(|&relation| signature.senses[relation] == Sense::Equal).all(
            |relation| {
                let plain = self.relations.value(relation, x);
                let write = |joined| self.write(relation, &joined, &mut entries[signature.row(relation)]);
                plain.continuous || self.joined(relation, x, plain).map(write).is_some()
            },
        )
    }

    fn write(&self, relation: usize, joined: &Joined, entries: &mut [Interval]) {
        let pattern = &self.signature().pattern[self.signature().row(relation)];
        entries.iter_mut().zip(pattern).for_each(|(entry, place)| *entry = joined.slopes[place.1 as usize]);
    }
}

impl Relations for Seamless<'_> {
    fn signature(&self) -> &Signature<'_> {
        self.relations.signature()
    }

    fn parameter(&self, index: usize) -> Interval {
        self.relations.parameter(index)
    }

    fn bounds(&self, variable: usize) -> Bounds {
        self.relations.bounds(variable)
    }

    fn value(&self, relation: usize, x: &[Interval]) -> Decorated {
        let plain = self.relations.value(relation, x);
        self.joined(relation, x, plain)
            .map_or(plain, |joined| Decorated::new(joined.range.intersect(plain.range)))
    }

    fn slopes(&self, relation: usize, x: &[Interval], entries: &mut [Interval]) {
        match self.joined(relation, x, self.relations.value(relation, x)) {
            Some(joined) => self.write(relation, &joined, entries),
            None => self.relations.slopes(relation, x, entries),
        }
    }
}
