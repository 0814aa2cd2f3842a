//! The ranges of expressions on the domain, which choose between restatements.

use newton_core::arithmetic::Interval;

use super::Expander;
use crate::graph::{Id, Node};
use crate::model::FlatModel;

/// Encloses the domain of a variable, whatever the parameters are, but without looking at them.
pub fn side(model: &FlatModel, variable: usize) -> Interval {
    let end = |bound: Option<Id>| bound.and_then(|id| model.graph.enclosure(id)).unwrap_or(Interval::ENTIRE);
    let bounds = model.variables[variable];
    Interval::try_new(end(bounds.lower).inf(), end(bounds.upper).sup()).unwrap_or(Interval::ENTIRE)
}

impl Expander<'_, '_> {
    /// Encloses the values of an expression on the domain. Each node is worked out once, so this costs no more in
    /// all than making the nodes did.
    pub(super) fn values_on_domain(&mut self, root: Id) -> Interval {
        let (model, known) = (&self.output.model, &mut self.ranges);
        let graph = &model.graph;
        for id in graph.reachable_until(&[root], |id| known.contains_key(&id) || graph.is_literal(id)) {
            let range = match (graph.literal(id), graph.node(id)) {
                _ if known.contains_key(&id) => continue,
                (Some(literal), _) => literal.enclosure,
                (_, &Node::Variable(variable)) => side(model, variable as usize),
                (_, Node::Parameter(_)) => Interval::ENTIRE,
                (_, node) => node.apply(|operand| known[&operand], &[], &[]),
            };
            known.insert(id, range);
        }
        known[&root]
    }
}
