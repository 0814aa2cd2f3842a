//! Builds expressions from others. Each result has the value of its source wherever that is defined.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::graph::{Function, Function2, Graph, Id, Node, Rational};

impl Graph {
    pub(crate) fn variable(&mut self, index: usize) -> Id {
        self.add(Node::Variable(index as u32))
    }

    /// A finite float.
    pub(crate) fn float(&mut self, value: f64) -> Id {
        self.number(Rational::from_float(value).expect("a finite float is a rational"))
    }

    pub(crate) fn sum(&mut self, a: Id, b: Id) -> Id {
        self.add(Node::Add(a, b))
    }

    pub(crate) fn difference(&mut self, a: Id, b: Id) -> Id {
        self.add(Node::Sub(a, b))
    }

    pub(crate) fn product(&mut self, a: Id, b: Id) -> Id {
        self.add(Node::Mul(a, b))
    }

    pub(crate) fn quotient(&mut self, a: Id, b: Id) -> Id {
        self.add(Node::Div(a, b))
    }

    pub(crate) fn call(&mut self, function: Function, a: Id) -> Id {
        self.add(Node::Unary(function, a))
    }

    /// A power of an expression that is positive.
    pub(crate) fn power(&mut self, base: Id, exponent: &Rational) -> Id {
        match exponent.integer().and_then(|exponent| i32::try_from(exponent).ok()) {
            Some(exponent) => self.add(Node::Powi(base, exponent)),
            None => {
                let exponent = self.number(exponent.clone());
                self.add(Node::Binary(Function2::Powf, base, exponent))
            }
        }
    }

    pub(crate) fn is_zero(&self, id: Id) -> bool {
        self.rational(id).is_some_and(Rational::is_zero)
    }

    /// Rebuilds expressions from their leaves. `rule` gets each old node, and its operation on the new operands, and may
    /// give what stands for it.
    pub(crate) fn rewrite(
        &mut self,
        roots: &[Id],
        rule: &mut dyn FnMut(&mut Self, Id, &Node) -> Option<Id>,
    ) -> Vec<Id> {
        let mut new = FxHashMap::<Id, Id>::default();
        for id in self.reachable(roots) {
            let node = self.node(id).map(|operand| new[&operand]);
            let result = rule(self, id, &node)
                .unwrap_or_else(|| if node == *self.node(id) { id } else { self.add(node) });
            new.insert(id, result);
        }
        self.rewritten += new.len() as u64;
        roots.iter().map(|root| new[root]).collect()
    }

    /// Puts the second of each pair in the place of the first.
    pub(crate) fn substitute(&mut self, roots: &[Id], pairs: &[(Id, Id)]) -> Vec<Id> {
        self.rewrite(roots, &mut |_, id, _| pairs.iter().find(|pair| pair.0 == id).map(|pair| pair.1))
    }

    /// A sum of multiples as a constant, and multiples of different nodes that are themselves no such sums.
    pub(crate) fn linear_form(&self, terms: &[(Id, Rational)]) -> (Rational, Vec<(Id, Rational)>) {
        let (mut open, mut constant, mut leaves) =
            (BTreeMap::<Id, Rational>::new(), Rational::from(0), Vec::new());
        let include = |open: &mut BTreeMap<Id, Rational>, id: Id, by: Rational| {
            open.entry(id).and_modify(|sum| *sum = &*sum + &by).or_insert(by);
        };
        terms.iter().for_each(|(id, by)| include(&mut open, *id, by.clone()));
        // All users of a node come before it, so each is opened once.
        while let Some((id, by)) = open.pop_last() {
            let number = |id| self.rational(id).filter(|number| !number.is_zero() && by.bits() < 8192);
            match *self.node(id) {
                _ if by.is_zero() => {}
                Node::Number(ref number) => constant = &constant + &(number * &by),
                Node::Neg(a) => include(&mut open, a, -&by),
                Node::Add(a, b) | Node::Sub(a, b) => {
                    include(
                        &mut open,
                        b,
                        if matches!(self.node(id), Node::Add(..)) { by.clone() } else { -&by },
                    );
                    include(&mut open, a, by);
                }
                Node::Mul(a, b) => match (number(a), number(b)) {
                    (Some(factor), _) => include(&mut open, b, &by * factor),
                    (_, Some(factor)) => include(&mut open, a, &by * factor),
                    _ => leaves.push((id, by)),
                },
                Node::Div(a, b) => match number(b) {
                    Some(divisor) => include(&mut open, a, &by / divisor),
                    None => leaves.push((id, by)),
                },
                _ => leaves.push((id, by)),
            }
        }
        (constant, leaves)
    }

    /// A sum of multiples, with like terms collected.
    pub(crate) fn collect(&mut self, terms: &[(Id, Rational)]) -> Id {
        let (constant, leaves) = self.linear_form(terms);
        let constant = self.number(constant);
        leaves.into_iter().fold(constant, |sum, (leaf, by)| {
            let by = self.number(by);
            let term = self.product(by, leaf);
            self.sum(sum, term)
        })
    }

    /// The `x` for which `a * x + b` is `value`.
    pub(crate) fn solved(&mut self, value: Id, [a, b]: [Id; 2]) -> Id {
        let rest = self.difference(value, b);
        self.quotient(rest, a)
    }

    /// `a` and `b` such that an expression is `a * part + b`, and neither holds that part.
    pub(crate) fn affine_in(&mut self, of: Id, part: Id) -> Option<[Id; 2]> {
        let (zero, one) = (self.number(0), self.number(1));
        let mut forms = FxHashMap::from_iter([(part, [one, zero])]);
        for id in self.reachable_until(&[of], |id| id <= part).into_iter().filter(|&id| id > part) {
            let node = self.node(id).clone();
            let holds = |operand| forms.contains_key(&operand);
            let is_linear = match node {
                _ if !node.operands().any(holds) => continue,
                Node::Neg(_) | Node::Add(..) | Node::Sub(..) => true,
                Node::Mul(a, b) if !(holds(a) && holds(b)) => false,
                Node::Div(_, b) if !holds(b) => false,
                _ => return None,
            };
            let form = [0, 1].map(|side| {
                let other = |operand| if is_linear && side == 0 { zero } else { operand };
                self.add(node.map(|operand| forms.get(&operand).map_or(other(operand), |form| form[side])))
            });
            forms.insert(id, form);
        }
        forms.get(&of).copied()
    }
}
