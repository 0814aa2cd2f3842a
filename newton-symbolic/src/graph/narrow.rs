//! Narrows a box by one expression, in a forward and a backward sweep over its tape.

use newton_core::arithmetic::lanes::inverse;
use newton_core::arithmetic::{Interval, Intervals, Mask, Portable};

use super::tape::Instruction;
use super::{Id, Node, Tape};

impl Tape {
    /// Narrows `cell`, and keeps each point at which the first root is defined and lies in `target`. Returns
    /// `None` if there is no such point. The expression has no parameter.
    pub fn narrow(&self, cell: &mut [Interval], target: Interval) -> Option<()> {
        let mut values = self.values_with(|variable| cell[variable], |_| Interval::ENTIRE);
        // An instruction counts once it is known to be defined at every such point. That of a branch may not be.
        let mut counts = vec![false; values.len()];
        let root = self.roots[0].index();
        (values[root], counts[root]) = (values[root].intersect(target), true);
        for (place, instruction) in self.instructions.iter().enumerate().rev() {
            let result = values[place];
            match instruction {
                _ if !counts[place] => {}
                _ if result.is_empty() => return None,
                Instruction::Literal(_) => {}
                Instruction::Operation(Node::Variable(variable)) => cell[*variable as usize] = result,
                Instruction::Operation(node) => {
                    for (operand, narrowed) in operands(node, result, &values)? {
                        let operand = operand.index();
                        (values[operand], counts[operand]) = (values[operand].intersect(narrowed), true);
                    }
                }
            }
        }
        Some(())
    }
}

/// What a result says of the operands that count towards it, unless one of those has no value.
fn operands(node: &Node, result: Interval, values: &[Interval]) -> Option<Vec<(Id, Interval)>> {
    let of = |id: Id| values[id.index()];
    if let Node::Choose { test, strict, then, otherwise } = *node {
        let holds = |value: f64| value < 0.0 || (value == 0.0 && !strict);
        return Some(match (holds(of(test).inf()), holds(of(test).sup())) {
            (true, true) => vec![(then, result)],
            (false, false) => vec![(otherwise, result)],
            _ => Vec::new(),
        });
    }
    if node.operands().any(|operand| of(operand).is_empty()) {
        return None;
    }
    let (whole, lane) = (Intervals::<Portable>::splat(result), |id| Intervals::splat(of(id)));
    let back = |x: Intervals<Portable>| if x.is_empty().any() { Interval::EMPTY } else { x.lane(0) };
    let both = |a, b, (first, second)| vec![(a, back(first)), (b, back(second))];
    Some(match *node {
        Node::Neg(a) => vec![(a, -result)],
        Node::Total(a) => vec![(a, result)],
        Node::Add(a, b) => vec![(a, result - of(b)), (b, result - of(a))],
        Node::Sub(a, b) => vec![(a, result + of(b)), (b, of(a) - result)],
        Node::Mul(a, b) => {
            both(a, b, (inverse::mul(whole, lane(a), lane(b)), inverse::mul(whole, lane(b), lane(a))))
        }
        Node::Div(a, b) => vec![(a, result * of(b)), (b, back(inverse::mul(lane(a), lane(b), whole)))],
        Node::Powi(a, exponent) => vec![(a, back(inverse::powi(whole, lane(a), exponent)))],
        Node::Unary(function, a) => vec![(a, back(inverse::unary(function, whole, lane(a))))],
        Node::Binary(function, a, b) => both(a, b, inverse::binary(function, whole, lane(a), lane(b))),
        _ => Vec::new(),
    })
}
