//! Proves that a relation is continuous across the tests of its `if`s, and encloses its slopes there.
//!
//! Let a test `t` be continuous on a box, and let `f-`, `f0` and `f+` be the relation with the branches that `t < 0`,
//! `t == 0` and `t > 0` choose. If all three are continuous on the box and agree wherever `t` is zero, the relation is
//! glued from two continuous functions on closed sets, and so is continuous. Along any line it then follows one piece or
//! another, so its slopes lie in the hull of theirs.

use newton_core::arithmetic::Interval;
use newton_core::arithmetic::number::branches;

use crate::expression::Values;
use crate::graph::{Dependence, Function, Function2, Graph, Id, Node, Rational};
use crate::system::System;

/// The most different seams of one relation in one box.
const MOST_SEAMS: u32 = 3;
/// A test is solved for at most so many of its parts.
const MOST_PARTS: usize = 24;

/// A relation on a box on which it is continuous, in the variables and in the parameters.
pub struct Joined {
    /// Encloses its values.
    pub range: Interval,
    /// For each variable, encloses its slopes between any two points of the box.
    pub slopes: Vec<Interval>,
}

/// The relation on a box, if its branches are proved to meet there.
pub fn join(system: &mut System, relation: usize, cell: &[Interval]) -> Option<Joined> {
    let (mut values, mut pieces, root) = (system.values_on(cell), Vec::new(), system.relations[relation].0);
    // Each box gets the same work, which nobody pays for.
    system.forms.owed = 0;
    let with_tests = system.graph.rewrite(&[root], &mut |graph, _, node| {
        matches!(node, Node::Unary(Function::Sign, _)).then(|| graph.formula(node))?
    });
    add_pieces(system, with_tests[0], &mut values, MOST_SEAMS, &mut pieces)?;
    let mut joined = Joined { range: Interval::EMPTY, slopes: vec![Interval::EMPTY; cell.len()] };
    for piece in pieces {
        let mut slopes = vec![Interval::ZERO; cell.len()];
        for (variable, slope) in system.graph.gradient(piece) {
            let slope = values.range(&system.graph, slope);
            slopes[variable as usize] = if slope.is_empty() { Interval::ENTIRE } else { slope };
        }
        joined.range = joined.range.hull(values.range(&system.graph, piece));
        joined.slopes.iter_mut().zip(slopes).for_each(|(hull, slope)| *hull = hull.hull(slope));
    }
    Some(joined)
}

/// The same function on the box, without the tests and the kinks that go one way on all of it.
fn resolved(graph: &mut Graph, root: Id, values: &mut Values) -> Id {
    let mut rule = |graph: &mut Graph, _, node: &Node| {
        let (test, strict, then, otherwise) = match *node {
            Node::Choose { test, strict, then, otherwise } => (test, strict, then, otherwise),
            Node::Unary(Function::Abs, a) => (a, true, graph.add(Node::Neg(a)), a),
            Node::Binary(Function2::Min, a, b) => (graph.difference(a, b), true, a, b),
            Node::Binary(Function2::Max, a, b) => (graph.difference(a, b), true, b, a),
            _ => return None,
        };
        let test = Some(values.of(graph, test)).filter(|test| test.defined)?;
        let (first, second) = branches(test.range, strict);
        (first != second).then_some(if first { then } else { otherwise })
    };
    graph.rewrite(&[root], &mut rule)[0]
}

/// Adds continuous functions, of which the expression is a continuous selection on the box.
fn add_pieces(
    system: &mut System,
    root: Id,
    values: &mut Values,
    seams: u32,
    pieces: &mut Vec<Id>,
) -> Option<()> {
    let root = resolved(&mut system.graph, root, values);
    if values.of(&system.graph, root).continuous {
        pieces.push(root);
        return Some(());
    }
    let test_of = |id| if let Node::Choose { test, .. } = *system.graph.node(id) { Some(test) } else { None };
    let tests: Vec<Id> = system.graph.reachable(&[root]).into_iter().filter_map(test_of).collect();
    let tests: Vec<Id> =
        tests.into_iter().filter(|&test| values.of(&system.graph, test).continuous).collect();
    let (&test, seams) = (tests.first()?, seams.checked_sub(1)?);
    let alike: Vec<(Id, i64)> =
        tests.iter().filter_map(|&other| Some((other, sign_beside(system, other, test)?))).collect();
    let [below, on, above] = [-1, 0, 1].map(|side| {
        let mut rule = |graph: &mut Graph, old, node: &Node| {
            let (&Node::Choose { test, .. }, &Node::Choose { strict, then, otherwise, .. }) =
                (graph.node(old), node)
            else {
                return None;
            };
            let sign = side * alike.iter().find(|other| other.0 == test)?.1;
            Some(if sign < 0 || (sign == 0 && !strict) { then } else { otherwise })
        };
        system.graph.rewrite(&[root], &mut rule)[0]
    });

    // The test is `a * part + b` with `a` away from zero, so `part` is `-b / a` wherever the test is zero.
    let parts =
        system.graph.reachable_until(&[test], |id| system.graph.dependence(id) == Dependence::Constant);
    let (part, [a, b]) = parts.into_iter().take(MOST_PARTS).find_map(|part| {
        (system.graph.dependence(part) != Dependence::Constant).then_some(())?;
        let [a, b] = system.graph.affine_in(test, part)?;
        (!values.range(&system.graph, a).contains(0.0)).then_some(())?;
        let zero = system.graph.number(0);
        let seam = system.graph.solved(zero, [a, b]);
        let gaps = [below, above].map(|side| system.graph.difference(side, on));
        let gaps = system.graph.substitute(&gaps, &[(part, seam)]);
        gaps.into_iter().all(|gap| system.is_zero(gap)).then_some((part, [a, b]))
    })?;

    for (side, limit) in [(below, Function2::Min), (above, Function2::Max)] {
        if add_pieces(system, side, values, seams, pieces).is_none() {
            // A branch need be defined only on its own side, where this is the same function.
            let zero = system.graph.number(0);
            let own = system.graph.add(Node::Binary(limit, test, zero));
            let clamped = system.graph.solved(own, [a, b]);
            let side = system.graph.substitute(&[side], &[(part, clamped)])[0];
            let side = with_collected_operands(&mut system.graph, side, values)?;
            add_pieces(system, side, values, seams, pieces)?;
        }
    }
    // Its values on the seam are theirs, but it must be defined there.
    if on == below || on == above { Some(()) } else { add_pieces(system, on, values, seams, &mut Vec::new()) }
}

/// Collects the terms under each function, so that `sqrt(x - c)` at `x = c + m` is seen to be defined. It gives up if
/// that would hide an operand which may be undefined.
fn with_collected_operands(graph: &mut Graph, root: Id, values: &mut Values) -> Option<Id> {
    let mut is_faithful = true;
    let mut rule = |graph: &mut Graph, _, node: &Node| {
        matches!(node, Node::Unary(..) | Node::Binary(..)).then(|| {
            is_faithful &= node.operands().all(|operand| values.of(graph, operand).defined);
            let node = node.map(|operand| graph.collect(&[(operand, 1.into())]));
            graph.add(node)
        })
    };
    let collected = graph.rewrite(&[root], &mut rule)[0];
    is_faithful.then_some(collected)
}

/// The sign of a constant `k` for which `other` is `k * test`, if there is one.
fn sign_beside(system: &mut System, other: Id, test: Id) -> Option<i64> {
    if other == test {
        return Some(1);
    }
    let [a, b] = [other, test].map(|id| system.forms.polynomial(&system.graph, id));
    let (a, b) = (a?, b?);
    let ratio: Rational = a.0.last_key_value()?.1 / b.0.last_key_value()?.1;
    let is_multiple =
        a.0.len() == b.0.len() && a.0.iter().zip(&b.0).all(|(a, b)| a.0 == b.0 && *a.1 == b.1 * &ratio);
    is_multiple.then(|| ratio.sign())
}
