//! Refutes an equation along a branch cut.
//!
//! On a box that meets a cut, the enclosure of an angle is the whole turn, however small the box is. So it holds
//! values that the equation takes on neither side, and all of the cut could stay undecided. A further inequality,
//! which every solution keeps, looks at each side by itself.

use rustc_hash::FxHashMap;

use super::disjunction::LEAD;
use super::relation::Compared;
use super::{Expanded, Expander};
use crate::diagnostic::Location;
use crate::graph::{Function2, Id, Node};
use crate::model::{Relation, Role, Sense};

/// An equation gets an inequality for at most this many of its cuts.
const MOST_CUTS: usize = 4;
/// The inequality says nothing farther from the cut than the reciprocal of this, in radians.
const NARROWNESS: i64 = 16;
/// It leaves room for the box of a proved root: at its edge, the reciprocal of this and a share of the other side.
const ROOM: i64 = 1 << 20;

impl Expander<'_, '_> {
    /// Inequalities that follow from one equation, whose `sides` are those of its one or two reals.
    pub(super) fn along_cuts(&mut self, sides: &[[Id; 2]], location: Location) -> Expanded<Vec<Compared>> {
        if self.has_complex_parts.is_empty() {
            return Ok(Vec::new());
        }
        let graph = &mut self.output.model.graph;
        let roots: Vec<Id> = sides.iter().map(|&[left, right]| graph.add(Node::Sub(left, right))).collect();
        let nodes: Vec<(Id, Node)> =
            graph.reachable(&roots).into_iter().map(|id| (id, graph.node(id).clone())).collect();
        self.spend(nodes.len() as u64)?;
        let mut all = Vec::new();
        for (angle, node) in &nodes {
            if let Node::Binary(Function2::Atan2, y, x) = *node
                && self.has_complex_part(*angle)
                && all.len() < MOST_CUTS
            {
                all.push(self.along_cut(*angle, [y, x], &nodes, &roots, location)?);
            }
        }
        Ok(all)
    }

    /// `angle` is plus or minus that of the point's mirror image above the axis, which has no jump. So at a
    /// solution the equation holds with one of those two in its place, or is missed by no more than any slack.
    fn along_cut(
        &mut self,
        angle: Id,
        [y, x]: [Id; 2],
        nodes: &[(Id, Node)],
        roots: &[Id],
        at: Location,
    ) -> Expanded<Compared> {
        let [above, below] = self.build(at, |terms| {
            let upper = terms.of(y).abs().binary(Function2::Atan2, terms.of(x));
            [upper, -upper].map(|side| {
                let mut replaced = FxHashMap::from_iter([(angle, side.id)]);
                for (id, node) in nodes.iter().filter(|(id, _)| *id > angle) {
                    if node.operands().any(|operand| replaced.contains_key(&operand)) {
                        let new = terms
                            .node(node.map(|operand| replaced.get(&operand).copied().unwrap_or(operand)));
                        replaced.insert(*id, new.id);
                    }
                }
                roots
                    .iter()
                    .map(|root| Relation { value: *replaced.get(root).unwrap_or(root), sense: Sense::Equal })
                    .collect()
            })
        })?;
        let sides = [self.alternative(above, at)?, self.alternative(below, at)?];
        let is_near =
            self.build(at, |terms| (terms.number(NARROWNESS) * terms.of(y).abs() + terms.of(x)).id)?;
        // The angle may stand in a branch that is not taken, where even its operands are undefined.
        let test = self.alternative(vec![Relation { value: is_near, sense: Sense::Below }], at)?;
        self.output.restates_equations = true;
        let allowed = self.reading.slack;
        let [value, zero] = self.build(at, |terms| {
            let [above, below] = sides.map(|side| side.distance(terms));
            let least =
                allowed.map_or(above.min(below), |it| above.min(below) - terms.node(Node::Parameter(it)));
            let room = above.max(below) / terms.number(LEAD) + terms.number(1) / terms.number(ROOM);
            // The room falls to zero at the cut itself, so a root beside it leaves no stretch of it undecided.
            let excess = least + room * (terms.number(NARROWNESS) * terms.of(y).abs() / terms.of(x));
            [
                test.completed(terms, terms.of(is_near)).choose(true, excess, terms.number(-1)).id,
                terms.number(0).id,
            ]
        })?;
        Ok(Compared {
            relation: Relation { value, sense: Sense::AtMost },
            role: Role::Implied,
            sides: [value, zero],
            location: at,
        })
    }
}
