//! Expressions as polynomials in *atoms*: the variables, and the results of all operations but sums and products.
//!
//! Wherever an expression is defined, so is each atom of its polynomial, and the two have the same value. Reciprocals,
//! roots and cosines keep an equation with earlier atoms, by which many identities can be decided.

use std::sync::Arc;

use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::polynomial::Polynomial;
use crate::graph::{Function, Function2, Graph, Id, Node, Rational};

/// The most work that may be owed. Until it is paid for, further questions get no answer.
const MOST_WORK: u64 = 20_000_000;
/// Deeper expressions have no normal form, so that the stack is safe.
const DEEPEST: u32 = 200;
/// A power with a greater denominator is no root, but a function like any other.
const HIGHEST_ROOT: i64 = 20;

/// A number that a polynomial does not look into. Its own polynomials hold only earlier atoms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// A variable, a parameter or π.
    Leaf(Node),
    /// `1 / p`
    Reciprocal(Arc<Polynomial>),
    /// The real root of this order, which is not negative if the order is even.
    Root(Arc<Polynomial>, u32),
    /// A cosine, by the atom of its sine.
    Cosine(u32),
    /// Any other operation, with its operands blanked, and their polynomials.
    Other(Node, Vec<Arc<Polynomial>>),
}

/// The atoms and the polynomials of one graph.
#[derive(Default)]
pub struct NormalForms {
    pub atoms: Vec<Atom>,
    numbers: FxHashMap<Atom, u32>,
    known: FxHashMap<Id, Option<Arc<Polynomial>>>,
    budget: u64,
    /// The work that nobody has paid for yet.
    pub owed: u64,
}

impl NormalForms {
    fn metered<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.budget = MOST_WORK.saturating_sub(self.owed);
        let result = work(self);
        self.owed = MOST_WORK - self.budget;
        result
    }

    /// The polynomial of an expression, unless that is too long, or the expression is seen to be undefined.
    pub fn polynomial(&mut self, graph: &Graph, id: Id) -> Option<Arc<Polynomial>> {
        self.metered(|this| this.of(graph, id, 0))
    }

    /// Whether an expression is proved to be zero wherever it is defined.
    pub fn is_zero(&mut self, graph: &Graph, id: Id) -> bool {
        self.metered(|this| this.of(graph, id, 0).is_some_and(|polynomial| this.vanishes(&polynomial, 0)))
    }

    /// A polynomial that is zero wherever an atom is defined, and has that atom as its latest.
    pub fn equation_of(&mut self, atom: u32) -> Option<Polynomial> {
        self.metered(|this| {
            let (mut equation, by, other) = match &this.atoms[atom as usize] {
                Atom::Reciprocal(of) => {
                    (Polynomial::constant(-1), Polynomial::power_of(atom, 1), Polynomial::clone(of))
                }
                _ => this.power_of(atom).map(|(order, value)| {
                    (Polynomial::power_of(atom, order), Polynomial::constant(-1), value)
                })?,
            };
            equation.add_product(&other, &by, &mut this.budget).map(|()| equation)
        })
    }

    /// A power of an atom that is a polynomial in earlier ones, and that polynomial.
    fn power_of(&self, atom: u32) -> Option<(u32, Polynomial)> {
        match self.atoms[atom as usize] {
            Atom::Root(ref of, order) => Some((order, Polynomial::clone(of))),
            Atom::Cosine(sine) => {
                let mut rest = Polynomial::constant(1);
                rest.add_term(vec![(sine, 2)], (-1).into());
                Some((2, rest))
            }
            _ => None,
        }
    }

    /// Whether a polynomial equals an integer, by the equations of its atoms.
    fn vanishes(&mut self, polynomial: &Polynomial, less: i64) -> bool {
        let mut rest = polynomial.clone();
        rest.add_term(Vec::new(), (-less).into());
        let mut below = u32::MAX;
        while let Some(atom) = rest.atoms().filter(|&atom| atom < below).max() {
            below = atom;
            match self.without(&rest, atom) {
                Some(Some(reduced)) => rest = reduced,
                Some(None) => {}
                None => return false,
            }
        }
        rest.0.is_empty()
    }

    /// Takes out a reciprocal, by a factor that is not zero, or lowers the powers of a root or a cosine.
    fn without(&mut self, polynomial: &Polynomial, atom: u32) -> Option<Option<Polynomial>> {
        let (divisor, power) = match &self.atoms[atom as usize] {
            Atom::Reciprocal(of) => (Some(Arc::clone(of)), None),
            Atom::Leaf(_) | Atom::Other(..) => return Some(None),
            _ => (None, self.power_of(atom)),
        };
        let (parts, budget, mut result) =
            (polynomial.by_powers_of(atom), &mut self.budget, Polynomial::default());
        let highest = *parts.last_key_value()?.0;
        for (exponent, part) in parts {
            let factor = match (&divisor, &power) {
                (Some(divisor), _) => divisor.power(highest - exponent, budget)?,
                (_, Some((order, value))) => value
                    .power(exponent / order, budget)?
                    .times(&Polynomial::power_of(atom, exponent % order), budget)?,
                _ => return None,
            };
            result.add_product(&part, &factor, budget)?;
        }
        Some(Some(result))
    }

    fn number_of(&mut self, atom: Atom) -> u32 {
        *self.numbers.entry(atom).or_insert_with_key(|atom| {
            self.atoms.push(atom.clone());
            self.atoms.len() as u32 - 1
        })
    }

    fn atom(&mut self, atom: Atom) -> Polynomial {
        Polynomial::power_of(self.number_of(atom), 1)
    }

    fn of(&mut self, graph: &Graph, id: Id, depth: u32) -> Option<Arc<Polynomial>> {
        if let Some(known) = self.known.get(&id) {
            return known.clone();
        }
        let polynomial = if depth < DEEPEST { self.expand(graph, id, depth + 1).map(Arc::new) } else { None };
        self.known.insert(id, polynomial.clone());
        polynomial
    }

    fn expand(&mut self, graph: &Graph, id: Id, depth: u32) -> Option<Polynomial> {
        let (constant, terms) = graph.linear_form(&[(id, 1.into())]);
        if terms.first().is_none_or(|term| term.0 != id) {
            let mut sum = Polynomial::constant(constant);
            for (term, by) in terms {
                let term = self.of(graph, term, depth)?;
                sum.add_product(&Polynomial::constant(by), &term, &mut self.budget)?;
            }
            return Some(sum);
        }
        let node = graph.node(id);
        if let Node::Choose { test, strict, then, otherwise } = *node
            && let Some(test) = self.of(graph, test, depth)?.as_constant()
        {
            let holds = test.is_negative() || (test.is_zero() && !strict);
            return self.of(graph, if holds { then } else { otherwise }, depth).map(Arc::unwrap_or_clone);
        }
        let operands: Vec<_> =
            node.operands().map(|operand| self.of(graph, operand, depth)).collect::<Option<_>>()?;
        match (node, &operands[..]) {
            (_, []) => Some(self.atom(Atom::Leaf(node.clone()))),
            (Node::Total(_), [a]) => Some(Polynomial::clone(a)),
            (Node::Mul(..), [a, b]) => a.times(b, &mut self.budget),
            (Node::Div(..), [a, b]) => a.times(&self.reciprocal(b)?, &mut self.budget),
            (&Node::Powi(_, exponent), [a]) => self.power(a, exponent.into()),
            (&Node::Unary(function, _), [a]) => self.unary(function, a),
            (&Node::Binary(function, ..), [a, b]) => self.binary(function, a, b),
            _ => Some(self.atom(Atom::Other(node.map(|_| Id::BLANK), operands))),
        }
    }

    /// That of a single term is the product of those of its factors, so that divisors share their atoms.
    fn reciprocal(&mut self, of: &Polynomial) -> Option<Polynomial> {
        let (monomial, leading) = of.0.last_key_value()?;
        let mut result = Polynomial::constant(&Rational::from(1) / leading);
        let factors = match of.0.len() {
            1 => monomial.iter().map(|&(atom, exponent)| (Polynomial::power_of(atom, 1), exponent)).collect(),
            _ => vec![(of.times(&result, &mut self.budget)?, 1)],
        };
        for (factor, exponent) in factors {
            let atom = self.number_of(Atom::Reciprocal(factor.into()));
            result = result.times(&Polynomial::power_of(atom, exponent), &mut self.budget)?;
        }
        Some(result)
    }

    fn power(&mut self, base: &Polynomial, exponent: i64) -> Option<Polynomial> {
        let size = u32::try_from(exponent.unsigned_abs()).ok()?;
        if exponent < 0 {
            self.reciprocal(base)?.power(size, &mut self.budget)
        } else {
            base.power(size, &mut self.budget)
        }
    }

    fn root(&mut self, of: Polynomial, order: u32) -> Polynomial {
        if let Some((numerator, denominator)) = of.as_constant().map(|value| value.parts())
            && !numerator.is_negative()
            && let [top, bottom] = [&numerator, &denominator].map(|part| part.nth_root(order))
            && top.pow(order) == numerator
            && bottom.pow(order) == denominator
        {
            return Polynomial::constant(Rational::of_parts(top, bottom));
        }
        if order == 1 { of } else { self.atom(Atom::Root(of.into(), order)) }
    }

    /// The root of a sum of squares.
    fn length(&mut self, legs: &[&Polynomial]) -> Option<Polynomial> {
        let mut square = Polynomial::default();
        legs.iter().try_for_each(|leg| square.add_product(leg, leg, &mut self.budget))?;
        Some(self.root(square, 2))
    }

    /// How many quarters of a turn an angle is, if that is a whole number.
    fn quarters(&self, angle: &Polynomial) -> Option<i64> {
        let (monomial, multiple) = angle.0.first_key_value().filter(|_| angle.0.len() == 1)?;
        let is_pi = matches!(monomial[..], [(atom, 1)] if self.atoms[atom as usize] == Atom::Leaf(Node::Pi));
        (multiple * &2.into()).integer().filter(|_| is_pi)
    }

    fn unary(&mut self, function: Function, a: &Arc<Polynomial>) -> Option<Polynomial> {
        if let Some(&(_, value)) = function.exact_values().iter().find(|&&(at, _)| self.vanishes(a, at)) {
            return Some(Polynomial::constant(value));
        }
        let other = |function| Atom::Other(Node::Unary(function, Id::BLANK), vec![Arc::clone(a)]);
        Some(match (function, self.quarters(a)) {
            (Function::Sqrt, _) => self.root(Polynomial::clone(a), 2),
            (Function::Cbrt, _) => self.root(Polynomial::clone(a), 3),
            (Function::Abs, _) => self.length(&[a])?,
            (Function::Sin, Some(quarters)) => {
                Polynomial::constant([0, 1, 0, -1][quarters.rem_euclid(4) as usize])
            }
            (Function::Cos, Some(quarters)) => {
                Polynomial::constant([1, 0, -1, 0][quarters.rem_euclid(4) as usize])
            }
            (Function::Cos, _) => {
                let sine = self.number_of(other(Function::Sin));
                self.atom(Atom::Cosine(sine))
            }
            (Function::Tan, _) => {
                let cosine = self.unary(Function::Cos, a)?;
                self.unary(Function::Sin, a)?.times(&self.reciprocal(&cosine)?, &mut self.budget)?
            }
            _ => self.atom(other(function)),
        })
    }

    fn binary(
        &mut self,
        function: Function2,
        a: &Arc<Polynomial>,
        b: &Arc<Polynomial>,
    ) -> Option<Polynomial> {
        let fraction = |value: Rational| {
            let order = (1..=HIGHEST_ROOT).find(|&order| (&value * &order.into()).is_integer())?;
            Some(((&value * &order.into()).integer()?, order as u32))
        };
        match (function, b.as_constant().and_then(fraction)) {
            (Function2::Powf, _) if self.vanishes(a, 1) => Some(Polynomial::constant(1)),
            (Function2::Powf, Some((exponent, order))) => {
                let root = self.root(Polynomial::clone(a), order);
                self.power(&root, exponent)
            }
            (Function2::Hypot, _) => self.length(&[a, b]),
            (Function2::Min | Function2::Max, _) => {
                let (mut sum, mut difference) = (Polynomial::clone(a), Polynomial::clone(a));
                sum.add_product(b, &Polynomial::constant(1), &mut self.budget)?;
                difference.add_product(b, &Polynomial::constant(-1), &mut self.budget)?;
                let sign = Polynomial::constant(if function == Function2::Max { 1 } else { -1 });
                sum.add_product(&self.length(&[&difference])?, &sign, &mut self.budget)?;
                sum.times(&Polynomial::constant(&Rational::from(1) / &2.into()), &mut self.budget)
            }
            _ => {
                let node = Node::Binary(function, Id::BLANK, Id::BLANK);
                Some(self.atom(Atom::Other(node, vec![Arc::clone(a), Arc::clone(b)])))
            }
        }
    }
}
