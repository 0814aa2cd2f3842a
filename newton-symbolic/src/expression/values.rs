//! The natural extensions of expressions on one box, each worked out when it is first asked for.

use newton_core::arithmetic::{Decorated, Interval, Number};
use rustc_hash::FxHashMap;

use crate::graph::{Graph, Id, Node};

/// A box, and what is known on it.
pub struct Values {
    variables: Vec<Interval>,
    parameters: Vec<Interval>,
    /// The range of each variable past those of the box.
    others: Interval,
    known: FxHashMap<Id, Decorated>,
}

impl Values {
    pub fn new(variables: &[Interval], parameters: &[Interval], others: Interval) -> Self {
        Self {
            variables: variables.to_vec(),
            parameters: parameters.to_vec(),
            others,
            known: FxHashMap::default(),
        }
    }

    /// How many nodes it has evaluated.
    pub fn count(&self) -> usize {
        self.known.len()
    }

    pub fn range(&mut self, graph: &Graph, id: Id) -> Interval {
        self.of(graph, id).range
    }

    pub fn of(&mut self, graph: &Graph, root: Id) -> Decorated {
        if let Some(&value) = self.known.get(&root) {
            return value;
        }
        let mut open = vec![root];
        while let Some(&id) = open.last() {
            let node = graph.node(id);
            let literal = graph.literal(id);
            if let Some(operand) =
                node.operands().find(|at| literal.is_none() && !self.known.contains_key(at))
            {
                open.push(operand);
                continue;
            }
            let value = match (literal, node) {
                (Some(literal), _) => literal.value(),
                (_, &Node::Variable(index)) => {
                    Decorated::enclosed(self.variables.get(index as usize).copied().unwrap_or(self.others))
                }
                (_, &Node::Parameter(index)) => Decorated::enclosed(self.parameters[index as usize]),
                _ => node.apply(|operand| self.known[&operand], &[], &[]),
            };
            self.known.insert(id, value);
            open.pop();
        }
        self.known[&root]
    }
}
