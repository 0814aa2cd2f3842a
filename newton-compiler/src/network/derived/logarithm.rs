//! Rows that keep zero from meeting an infinity in a product.

use newton_core::system::network::Operation;
use rustc_hash::FxHashMap;

use crate::graph::{Function, Node, Rational};
use crate::network::algebra::{Algebra, Atom, AtomId, Coefficient, MonomialId, ONE, Polynomial};
use crate::network::products::opened;

/// Sums are looked into this deep.
const DEEPEST: usize = 3;

fn apply(algebra: &mut Algebra, operation: Operation, operand: AtomId) -> AtomId {
    algebra.add_atom(Atom::Apply(operation, vec![operand], 0))
}

fn is_exponential(algebra: &Algebra, atom: AtomId) -> bool {
    algebra.varies(atom) && matches!(algebra.atom(atom), Atom::Apply(Operation::Exp | Operation::Powf, ..))
}

/// The logarithm of the size of an atom that is not zero, with no exponential that could overflow.
fn logarithm(algebra: &mut Algebra, atom: AtomId) -> Polynomial {
    let plain = |algebra: &mut Algebra, atom: AtomId| {
        let size = apply(algebra, Operation::Abs, atom);
        let logarithm = apply(algebra, Operation::Ln, size);
        algebra.lone(logarithm)
    };
    match algebra.atom(atom).clone() {
        Atom::Apply(Operation::Exp, operands, _) => opened(algebra, operands[0]),
        // A power that is not zero has a positive base.
        Atom::Apply(Operation::Powf, operands, _) => {
            let (base, exponent) = (plain(algebra, operands[0]), opened(algebra, operands[1]));
            algebra.distribute(&base, &exponent)
        }
        // `a + b exp(u)` is `exp(u) (b + a exp(-u))`.
        Atom::Sum(terms) => {
            if let [(ONE, a), (monomial, b)] = &terms[..]
                && let [(growth, 1)] = algebra.monomial(*monomial)[..]
                && let Atom::Apply(Operation::Exp, operands, _) = algebra.atom(growth).clone()
            {
                let exponent = opened(algebra, operands[0]);
                let negated = algebra.add_multiple(&Vec::new(), &(-1).into(), &exponent);
                let negated = algebra.wrap(&negated);
                let decay = apply(algebra, Operation::Exp, negated);
                let rest = vec![(ONE, b.clone()), (algebra.add_monomial(vec![(decay, 1)]), a.clone())];
                let rest = algebra.wrap(&rest);
                let rest = plain(algebra, rest);
                return algebra.add_multiple(&exponent, &1.into(), &rest);
            }
            plain(algebra, atom)
        }
        _ => plain(algebra, atom),
    }
}

/// Where two products with exponentials are constants that are not zero, none of their factors is zero. So
/// their logarithms exist, and a combination of those is free of a variable that is a factor of both.
pub fn of_products(algebra: &mut Algebra, rows: &[Polynomial]) -> Vec<Polynomial> {
    let (mut earlier, mut found) = (Vec::<(u32, Polynomial)>::new(), Vec::new());
    for row in rows {
        let [(ONE, constant), (monomial, scale)] = &row[..] else { continue };
        let factors = algebra.monomial(*monomial).clone();
        let grows = |atom: AtomId| match algebra.atom(atom) {
            Atom::Sum(terms) => terms
                .iter()
                .flat_map(|term| algebra.monomial(term.0))
                .any(|inner| is_exponential(algebra, inner.0)),
            _ => is_exponential(algebra, atom),
        };
        if !(constant.is_moderate(&algebra.graph)
            && scale.is_moderate(&algebra.graph)
            && factors.iter().any(|factor| grows(factor.0)))
        {
            continue;
        }
        let ratio = scale.over(constant, &mut algebra.graph).node(&mut algebra.graph);
        let size = algebra.graph.add(Node::Unary(Function::Abs, ratio));
        let size = algebra.graph.add(Node::Unary(Function::Ln, size));
        let mut sum = algebra.collect(vec![(ONE, Coefficient::of(&algebra.graph, size))]);
        for &(atom, exponent) in &factors {
            let term = logarithm(algebra, atom);
            sum = algebra.add_multiple(&sum, &i64::from(exponent).into(), &term);
        }
        let shared = earlier.iter().rev().find_map(|(other, other_sum)| {
            let is_shared = |factor: &&(AtomId, i32)| {
                algebra.is_variable(factor.0) && algebra.exponent(*other, factor.0) != 0
            };
            let &(atom, exponent) = factors.iter().find(is_shared)?;
            Some((
                &Rational::from(-i64::from(exponent))
                    / &Rational::from(i64::from(algebra.exponent(*other, atom))),
                other_sum,
            ))
        });
        found.extend(shared.map(|(multiple, other)| algebra.add_multiple(&sum, &multiple.into(), other)));
        earlier.push((*monomial, sum));
    }
    found
}

/// The row with each `u ln(u)` as one factor, and for each the inequality `u ln(u) >= -1.1 sqrt(u)`, which keeps
/// it bounded as `u` nears zero. `sqrt(u) ln(u)` is least at `u = exp(-2)`, where it is `-2 / e`; for the
/// logarithm to base 2 that is -1.062.
pub fn entropies(algebra: &mut Algebra, row: &Polynomial) -> Vec<(Polynomial, bool)> {
    let mut rows = Vec::new();
    let grouped = group_entropies(algebra, row, DEEPEST, &mut rows, &mut FxHashMap::default());
    rows.extend(grouped.map(|grouped| (grouped, false)));
    rows
}

/// A logarithm as `(u ln(u)) / u`, if the monomial in which it stands cancels a factor of that divisor. Its argument
/// is `u` or `1 / u`, and is positive where it is defined.
fn entropy(
    algebra: &mut Algebra,
    operation: Operation,
    operand: AtomId,
    monomial: MonomialId,
    bounds: &mut Vec<(Polynomial, bool)>,
) -> Option<Polynomial> {
    let argument = opened(algebra, operand);
    let parts = algebra.as_term(&argument).1;
    let sign = parts
        .iter()
        .find(|part| algebra.varies(part.0) && algebra.exponent(monomial, part.0) > 0)?
        .1
        .signum();
    let base = if sign > 0 { argument } else { algebra.power(&argument, -1) };
    let operand = algebra.wrap(&base);
    let (logarithm, root) = (apply(algebra, operation, operand), apply(algebra, Operation::Sqrt, operand));
    let product = algebra.multiply_monomials(&vec![(operand, 1)], &vec![(logarithm, 1)]);
    let least = Coefficient::from(&Rational::from(-11) / &Rational::from(10));
    let bound = vec![(product, (-1).into()), (algebra.add_monomial(vec![(root, 1)]), least)];
    bounds.push((algebra.collect(bound), true));
    let whole = algebra.add_atom(Atom::Sum(vec![(product, 1.into())]));
    let (whole, reciprocal) =
        (vec![(algebra.add_monomial(vec![(whole, 1)]), i64::from(sign).into())], algebra.power(&base, -1));
    Some(algebra.distribute(&whole, &reciprocal))
}

/// The row with its entropies grouped, if it has any. `seen` has that for each sum and depth so far, since sums are
/// shared.
fn group_entropies(
    algebra: &mut Algebra,
    row: &Polynomial,
    depth: usize,
    bounds: &mut Vec<(Polynomial, bool)>,
    seen: &mut FxHashMap<(AtomId, usize), Option<AtomId>>,
) -> Option<Polynomial> {
    let (mut terms, mut has_any) = (Vec::new(), false);
    for (monomial, by) in row {
        let mut term = vec![(*monomial, by.clone())];
        for (atom, exponent) in algebra.monomial(*monomial).clone().into_iter().filter(|factor| factor.1 == 1)
        {
            let own = algebra.add_monomial(vec![(atom, -exponent)]);
            let replacement = match algebra.atom(atom).clone() {
                Atom::Sum(inner) if depth > 0 => {
                    let grouped = seen.get(&(atom, depth)).copied().unwrap_or_else(|| {
                        group_entropies(algebra, &inner, depth - 1, bounds, seen)
                            .map(|inner| algebra.wrap(&inner))
                    });
                    seen.insert((atom, depth), grouped);
                    let Some(inner) = grouped else { continue };
                    algebra.lone(inner)
                }
                Atom::Apply(
                    operation @ (Operation::Ln | Operation::Log2 | Operation::Log10),
                    operands,
                    _,
                ) => {
                    let Some(entropy) = entropy(algebra, operation, operands[0], term[0].0, bounds) else {
                        continue;
                    };
                    entropy
                }
                _ => continue,
            };
            let without = algebra.distribute(&term, &vec![(own, 1.into())]);
            (term, has_any) = (algebra.distribute(&without, &replacement), true);
            break;
        }
        terms.extend(term);
    }
    has_any.then(|| algebra.collect(terms))
}
