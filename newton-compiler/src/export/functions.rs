//! Writes the functions that another solver lacks in those that it has.

use std::borrow::Cow;

use newton_core::arithmetic::Peer;

use crate::graph::{Id, Node};
use crate::model::FlatModel;

/// The name of a node's function, if `peer` lacks it.
fn lacked(node: &Node, peer: Peer) -> Option<&'static str> {
    match node {
        Node::Unary(function, _) => function.spelling(peer).is_none().then(|| function.name()),
        Node::Binary(function, ..) => function.spelling(peer).is_none().then(|| function.name()),
        _ => None,
    }
}

/// The name of each use of a function that `peer` lacks.
pub fn lacked_functions(model: &FlatModel, peer: Peer) -> impl Iterator<Item = &'static str> {
    model.nodes().into_iter().filter_map(move |id| lacked(model.graph.node(id), peer))
}

/// The name of some function in the bounds or the relations that `peer` lacks.
pub fn lacked_function(model: &FlatModel, peer: Peer) -> Option<&'static str> {
    lacked_functions(model, peer).next()
}

/// The model with each function that `peer` lacks replaced by its formula, if it has one.
pub fn in_functions_of(model: &FlatModel, peer: Peer) -> Cow<'_, FlatModel> {
    let mut model = Cow::Borrowed(model);
    // A formula may hold other such functions.
    while lacked_function(&model, peer).is_some() && replace_once(model.to_mut(), peer) {}
    model
}

/// Whether there was anything to replace.
fn replace_once(model: &mut FlatModel, peer: Peer) -> bool {
    let (mut replaced, mut has_changed): (Vec<Id>, _) = (model.graph.ids().collect(), false);
    for id in model.nodes() {
        let node = model.graph.node(id).map(|operand| replaced[operand.index()]);
        let formula = lacked(&node, peer).and_then(|_| model.graph.formula(&node));
        has_changed |= formula.is_some();
        replaced[id.index()] = formula.unwrap_or_else(|| model.graph.add(node));
    }
    model.roots_mut().for_each(|root| *root = replaced[root.index()]);
    has_changed
}
