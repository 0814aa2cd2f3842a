//! The orders of magnitude of functions.

use super::{MODERATE, Scaled, Scaling, Trouble};
use crate::charts::monomial::Monomial;
use crate::graph::{Dependence, Function, Function2, Graph, Id, Node, Rational};

impl Scaling<'_> {
    pub(super) fn unary(&mut self, function: Function, operand: Id, a: &Scaled) -> (Scaled, Option<Trouble>) {
        use Function::*;
        let (value, sign) = (self.value(a), self.range(a.factor));
        let (is_large, has_order) =
            (self.range(value).magnitude() > MODERATE, !a.monomial.is_one() || a.exponent != self.zero);
        let trouble = match function {
            Ln | Log2 | Log10 | Sign => self.vanishing(operand, None),
            Sqrt | Cbrt | Exp | Exp2 => None,
            _ => self.incomparable(&a.monomial),
        };
        let other = match function {
            Sqrt | Cbrt => {
                let (factor, order) =
                    (self.graph().call(function, a.factor), if function == Sqrt { 2 } else { 3 });
                return (self.power(a, &(&Rational::from(1) / &order.into()), factor), None);
            }
            Sign => {
                let factor = self.graph().call(Sign, a.factor);
                return (self.plain(factor), trouble);
            }
            Exp if is_large => {
                let (exponent, one) = (self.graph().collect(&[(operand, 1.into())]), self.graph().number(1));
                return (Scaled { exponent, ..self.plain(one) }, self.incomparable(&a.monomial));
            }
            Ln if has_order => return (self.logarithm(a), trouble),
            Log2 | Log10 if has_order => self.graph().formula(&Node::Unary(function, operand)),
            Exp2 | ExpM1 | Ln1p if is_large => self.graph().formula(&Node::Unary(function, operand)),
            Sinh | Cosh | Tanh | Asinh | Acosh if is_large && !sign.contains(0.0) => {
                Some(by_exp_and_ln(self.graph(), function, operand, sign.sup() < 0.0))
            }
            _ => None,
        };
        let scaled = other.map(|other| self.of(other)).unwrap_or_else(|| {
            let factor = self.graph().call(function, value);
            self.cancel(self.plain(factor))
        });
        (scaled, trouble)
    }

    /// The sum of the logarithms of its three parts, where `ln(s)` is `1 - (1 - ln s)`.
    fn logarithm(&mut self, a: &Scaled) -> Scaled {
        let (mut bounded, mut terms) = (self.graph().call(Function::Ln, a.factor), vec![self.of(a.exponent)]);
        for (&scale, [own, logarithmic]) in &a.monomial.0 {
            let (monomial, multiple) = (Monomial::of(scale, [0.into(), 1.into()]), self.graph().number(-own));
            let (base, by) = (monomial.expression(self.graph()), self.graph().number(logarithmic.clone()));
            let twice = self.graph().call(Function::Ln, base);
            let twice = if logarithmic.is_zero() { by } else { self.graph().product(by, twice) };
            let rest = self.graph().difference(twice, multiple);
            bounded = self.graph().sum(bounded, rest);
            terms.push(Scaled { monomial, ..self.plain(multiple) });
        }
        let first = self.cancel(self.plain(bounded));
        terms.iter().fold(first, |sum, term| self.homogeneous(&Node::Add(Id::BLANK, Id::BLANK), &sum, term))
    }

    pub(super) fn binary(
        &mut self,
        function: Function2,
        operands: [Id; 2],
        a: &Scaled,
        b: &Scaled,
    ) -> (Scaled, Option<Trouble>) {
        let ([first, second], mut trouble) =
            ([a, b].map(|side| self.value(side)), self.incomparable(&a.monomial));
        let mut node = Node::Binary(function, first, second);
        if function == Function2::Powf {
            let has_order = !a.monomial.is_one() || a.exponent != self.zero;
            if self.range(second).inf() <= 0.0 {
                trouble = self.vanishing(operands[0], None).or(trouble);
            }
            let power = self.graph().rational(operands[1]).cloned();
            if let Some(power) = power.filter(|_| has_order) {
                let factor = self.graph().add(Node::Binary(function, a.factor, operands[1]));
                return (
                    self.power(a, &power, factor),
                    trouble.filter(|trouble| matches!(trouble, Trouble::Vanishing(..))),
                );
            } else if self.range(a.factor).inf() > 0.0
                && (has_order || self.range(second).magnitude() > MODERATE)
            {
                let logarithm = self.graph().call(Function::Ln, operands[0]);
                let exponent = self.graph().product(operands[1], logarithm);
                let power = self.graph().call(Function::Exp, exponent);
                if self.graph().dependence(operands[1]) == Dependence::Variables || has_order {
                    return (self.of(power), trouble);
                }
            }
        } else if function == Function2::Atan2 {
            let (order, [y, x]) = self.align(a, b);
            (node, trouble) = (Node::Binary(function, y, x), order.troubles[1]);
        }
        let factor = self.graph().add(node);
        (self.cancel(self.plain(factor)), trouble)
    }
}

/// A hyperbolic function or its inverse, in a form in which nothing cancels for a large operand of this sign.
fn by_exp_and_ln(graph: &mut Graph, function: Function, operand: Id, is_negative: bool) -> Id {
    let (one, two) = (graph.number(1), graph.number(2));
    let x = if is_negative { graph.add(Node::Neg(operand)) } else { operand };
    let (opposite, square) = (graph.add(Node::Neg(x)), graph.add(Node::Powi(x, 2)));
    let [up, down] = [x, opposite].map(|exponent| graph.call(Function::Exp, exponent));
    let (sum, difference) = (graph.sum(up, down), graph.difference(up, down));
    let value = match function {
        Function::Cosh => return graph.quotient(sum, two),
        Function::Sinh => graph.quotient(difference, two),
        Function::Tanh => graph.quotient(difference, sum),
        // Where the operand of `acosh` is negative it has no value, and any will do.
        _ => {
            let radicand = if function == Function::Asinh {
                graph.sum(square, one)
            } else {
                graph.difference(square, one)
            };
            let root = graph.call(Function::Sqrt, radicand);
            let argument = graph.sum(x, root);
            graph.call(Function::Ln, argument)
        }
    };
    if is_negative { graph.add(Node::Neg(value)) } else { value }
}
