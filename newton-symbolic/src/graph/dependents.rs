//! The graph upside down: which nodes depend on a leaf.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Dependence, Graph, Id};

/// For each node of some expressions, those that have it as an operand.
pub struct Dependents {
    users: FxHashMap<Id, Vec<Id>>,
}

impl Dependents {
    /// Those within `roots`.
    pub fn new(graph: &Graph, roots: &[Id]) -> Self {
        let mut users = FxHashMap::<Id, Vec<Id>>::default();
        for id in graph.reachable_until(roots, |id| graph.dependence(id) == Dependence::Constant) {
            graph.node(id).operands().for_each(|operand| users.entry(operand).or_default().push(id));
        }
        Self { users }
    }

    /// How many nodes are operands.
    pub fn size(&self) -> usize {
        self.users.len()
    }

    /// The nodes that depend on `leaf`, without it, operands first.
    pub fn of(&self, leaf: Id) -> Vec<Id> {
        let (mut seen, mut stack) = (FxHashSet::default(), vec![leaf]);
        while let Some(id) = stack.pop() {
            stack.extend(self.users.get(&id).into_iter().flatten().filter(|&&user| seen.insert(user)));
        }
        let mut found = Vec::from_iter(seen);
        found.sort_unstable();
        found
    }
}
