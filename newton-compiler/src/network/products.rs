//! Equations that say that a product is zero, also in disguise: `x * f == x * p`, or `min(a, b) == 0`.
//!
//! Such an equation holds, where it is defined, exactly where one of its factors is zero. So its row can be the
//! plain product of the factors, which has a simple root where a power or a square root has none; and the search
//! can take each factor in turn.

use newton_core::arithmetic::{Decorated, Interval, Number};
use newton_core::system::network::Operation;

use super::algebra::{Algebra, Atom, AtomId, Monomial, ONE, Polynomial};
use super::normalise::{Substitutes, normalise};
use crate::graph::{Function, Id, Node};
use crate::model::FlatModel;

/// An equation with more factors is left as it is.
const MOST_FACTORS: usize = 8;
/// Factors are looked for this deep.
const DEEPEST: usize = 6;
/// Only a model with at most so many nodes, times its factors, is read again for each factor.
const MOST_REREAD: usize = 20_000;

/// An equation as a product.
pub struct Product {
    /// One of these is zero wherever the equation holds. Each is in the form that [`zero_form`] gives.
    pub factors: Vec<AtomId>,
    /// Whether the equation also holds wherever it is defined and a factor is zero.
    pub is_equivalent: bool,
    /// Whether the factors have simple zeros where the equation has none.
    is_simpler: bool,
    /// The factors that stand for their square roots.
    radicands: Vec<AtomId>,
}

/// A monomial that is zero exactly where a polynomial is, and is the same for all multiples of that.
pub fn zero_form(algebra: &mut Algebra, polynomial: &Polynomial) -> Monomial {
    let flat = algebra.flatten(polynomial);
    algebra.as_term(&flat).1
}

/// An atom as a polynomial in others, or in itself.
pub fn opened(algebra: &mut Algebra, atom: AtomId) -> Polynomial {
    match algebra.atom(atom).clone() {
        Atom::Sum(terms) => terms,
        _ => algebra.lone(atom),
    }
}

/// A factor that all terms have, and the polynomial without it.
fn common_factor(algebra: &mut Algebra, polynomial: &Polynomial) -> Option<(AtomId, Polynomial)> {
    let mut candidates: Vec<AtomId> = Vec::new();
    for &(atom, exponent) in polynomial.iter().flat_map(|term| algebra.monomial(term.0)) {
        let is_in_all = || polynomial.iter().all(|term| algebra.exponent(term.0, atom) > 0);
        let is_sum = matches!(algebra.atom(atom), Atom::Sum(_));
        if exponent > 0 && algebra.varies(atom) && candidates.len() < MOST_FACTORS && (is_sum || is_in_all())
        {
            candidates.push(atom);
        }
    }
    candidates.into_iter().find_map(|atom| {
        let (mut with, without): (Polynomial, Polynomial) =
            polynomial.iter().cloned().partition(|term| algebra.exponent(term.0, atom) > 0);
        if !without.is_empty() {
            // A constant multiple of a sum is multiplied out when it is read.
            let Atom::Sum(terms) = algebra.atom(atom) else { return None };
            let is_like = terms.iter().map(|term| term.0).eq(without.iter().map(|term| term.0));
            let (scale, _) =
                is_like.then(|| algebra.as_term(&without)).filter(|term| term.1 == [(atom, 1)])?;
            with.push((algebra.add_monomial(vec![(atom, 1)]), scale));
        }
        for term in &mut with {
            term.0 = algebra.multiply_monomials(&algebra.monomial(term.0).clone(), &vec![(atom, -1)]);
        }
        Some((atom, algebra.collect(with)))
    })
}

impl Product {
    /// The factors of an equation, if they tell more than the equation does.
    pub fn of(algebra: &mut Algebra, equation: &Polynomial) -> Option<Self> {
        let mut product =
            Self { factors: Vec::new(), is_equivalent: true, is_simpler: false, radicands: Vec::new() };
        // No atom is made for an equation that is plainly no product.
        if equation.len() > 1 && common_factor(algebra, equation).is_none() {
            return None;
        }
        product.add_polynomial(algebra, equation, DEEPEST);
        let varying = product.factors.iter().filter(|&&factor| algebra.varies(factor)).count();
        (product.factors.len() <= MOST_FACTORS && varying + usize::from(product.is_simpler) > 1)
            .then_some(product)
    }

    fn add_polynomial(&mut self, algebra: &mut Algebra, polynomial: &Polynomial, depth: usize) {
        if polynomial.len() > 1
            && depth > 0
            && let Some((atom, rest)) = common_factor(algebra, polynomial)
        {
            self.add_atom(algebra, atom, depth - 1);
            return self.add_polynomial(algebra, &rest, depth - 1);
        }
        let is_whole = polynomial.len() != 1 || !polynomial[0].1.is_moderate(&algebra.graph);
        let monomial = if is_whole { zero_form(algebra, polynomial) } else { algebra.as_term(polynomial).1 };
        // A divisor is not zero where the equation is defined.
        for (atom, exponent) in monomial.into_iter().filter(|factor| factor.1 > 0) {
            self.is_simpler |= exponent > 1;
            self.add_atom(algebra, atom, if is_whole { 0 } else { depth });
        }
    }

    fn add_atom(&mut self, algebra: &mut Algebra, atom: AtomId, depth: usize) {
        use Operation::{Abs, Cbrt, Cosh, Exp, Exp2, Max, Min, Powf, Sqrt};
        let parts = match algebra.atom(atom).clone() {
            Atom::Apply(Exp | Exp2 | Cosh, ..) => return,
            Atom::Sum(_) if depth > 0 => vec![atom],
            // Each of these is zero, where it is defined, exactly where its first operand is.
            Atom::Apply(Sqrt | Cbrt | Abs | Powf, operands, _) if depth > 0 => {
                self.is_simpler = true;
                vec![operands[0]]
            }
            Atom::Apply(Min | Max, operands, _) if depth > 0 => {
                self.is_equivalent = false;
                operands
            }
            _ if self.factors.contains(&atom) => return self.is_simpler = true,
            _ => return self.factors.push(atom),
        };
        let known = self.factors.len();
        for part in parts {
            let part = opened(algebra, part);
            self.add_polynomial(algebra, &part, depth - 1);
        }
        if matches!(algebra.atom(atom), Atom::Apply(Sqrt, ..)) {
            self.radicands.extend(&self.factors[known..]);
        }
    }

    /// The row of the product.
    pub fn row(&self, algebra: &mut Algebra) -> Polynomial {
        let mut monomial: Monomial = self.factors.iter().map(|&factor| (factor, 1)).collect();
        monomial.sort_unstable();
        vec![(algebra.add_monomial(monomial), 1.into())]
    }

    /// If the equation `value == 0` has one operation that is not continuous everywhere, and that is a square root
    /// among its factors and inside none: the factors of the radicand. Where one of those is zero the equation is
    /// defined, and holds.
    pub fn edges(&self, model: &FlatModel, algebra: &Algebra, value: Id) -> &[AtomId] {
        let is_square_root = |atom: AtomId| matches!(algebra.atom(atom), Atom::Apply(Operation::Sqrt, ..));
        if self.radicands.is_empty()
            || self.factors.iter().any(|&factor| algebra.has_part(factor, is_square_root))
        {
            return &[];
        }
        let (graph, anything) = (&model.graph, Decorated::enclosed(Interval::ENTIRE));
        let operand = |id: Id| graph.literal(id).map_or(anything, |literal| literal.value());
        let is_partial = |&id: &Id| {
            let node = graph.node(id);
            !graph.is_literal(id)
                && node.operands().next().is_some()
                && !node.apply(operand, &[], &[]).continuous
        };
        let partial: Vec<Id> = graph
            .reachable_until(&[value], |id| graph.is_literal(id))
            .into_iter()
            .filter(is_partial)
            .collect();
        let is_root =
            matches!(partial[..], [only] if matches!(graph.node(only), Node::Unary(Function::Sqrt, _)));
        if is_root && self.is_equivalent { &self.radicands } else { &[] }
    }

    /// The factors that may be zero at a solution. One in a single variable is not, if that puts the variable
    /// outside its bounds, or makes another equation a constant that is not zero.
    pub fn alternatives(&self, model: &FlatModel, algebra: &mut Algebra, domain: &[Interval]) -> Vec<AtomId> {
        let is_possible = |algebra: &mut Algebra, factor: AtomId| {
            let (shift, (monomial, scale)) = match &opened(algebra, factor)[..] {
                [term] => (0.into(), term.clone()),
                [(ONE, shift), term] => (shift.clone(), term.clone()),
                _ => return true,
            };
            let [(variable, 1)] = algebra.monomial(monomial)[..] else { return true };
            let Some(&range) = domain.get(variable as usize).filter(|_| scale.is_moderate(&algebra.graph))
            else {
                return true;
            };
            let zero = shift.over(&scale, &mut algebra.graph).negated();
            if zero.enclosure(&algebra.graph).intersect(range).is_empty() {
                return false;
            } else if model.graph.len() * model.relations.len() > MOST_REREAD || model.is_total() {
                return true;
            }
            let substitutes = Substitutes::from_iter([(variable, algebra.collect(vec![(ONE, zero)]))]);
            let rows = normalise(model, algebra, &substitutes);
            !rows.iter().zip(&model.relations).any(|(row, relation)| {
                relation.sense == crate::model::Sense::Equal
                    && matches!(&row[..], [(ONE, by)] if by.is_moderate(&algebra.graph))
            })
        };
        self.factors.iter().copied().filter(|&factor| is_possible(algebra, factor)).collect()
    }
}
