//! Combinations of equations, with variables as multipliers, in which most terms cancel. A multiple of an equation
//! is zero wherever the equation is.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::network::algebra::{Algebra, AtomId, MonomialId, Polynomial};
use crate::network::combine::reduce;

/// Rows with more terms are not paired.
const LONGEST: usize = 12;

fn times(algebra: &mut Algebra, row: &Polynomial, variable: AtomId) -> Polynomial {
    let variable = algebra.lone(variable);
    algebra.distribute(row, &variable)
}

fn variables_of(algebra: &Algebra, row: &Polynomial) -> Vec<AtomId> {
    let factors = row.iter().flat_map(|term| algebra.monomial(term.0));
    let mut variables: Vec<AtomId> = factors
        .filter(|factor| factor.1 > 0 && algebra.is_variable(factor.0))
        .map(|factor| factor.0)
        .collect();
    variables.sort_unstable();
    variables.dedup();
    variables
}

/// `y f - c x g`, where that cancels every term of `x g`, and leaves less than either row. It turns the two
/// components of a balance of central forces into the balance of their moments.
pub fn by_multiples(algebra: &mut Algebra, rows: &[Polynomial]) -> Vec<Polynomial> {
    let short: Vec<&Polynomial> = rows.iter().filter(|row| (3..=LONGEST).contains(&row.len())).collect();
    let mut found = Vec::new();
    for (&first, &second) in short.iter().flat_map(|first| short.iter().map(move |second| (first, second))) {
        let is_in_all = |&y: &AtomId| second.iter().all(|term| algebra.exponent(term.0, y) > 0);
        let Some(y) = variables_of(algebra, second).into_iter().find(is_in_all).filter(|_| first != second)
        else {
            continue;
        };
        for x in variables_of(algebra, first).into_iter().filter(|&x| x != y) {
            let (row, pivot) = (times(algebra, first, y), times(algebra, second, x));
            let reduced = reduce(algebra, &row, std::slice::from_ref(&pivot));
            if !reduced.is_empty() && reduced.len() + pivot.len() == row.len() {
                found.push(reduced);
            }
        }
    }
    found.truncate(rows.len());
    found
}

/// A linear equation times a variable, less multiples of other equations, where that is linear again. It finds
/// balances that are hidden, such as that the fractions of each phase add up to 1.
pub fn by_linear_equations(algebra: &mut Algebra, rows: &[Polynomial]) -> Vec<Polynomial> {
    let is_linear = |algebra: &Algebra, row: &Polynomial| row.iter().all(|term| algebra.is_linear(term.0));
    let (linear, others): (Vec<Polynomial>, Vec<Polynomial>) =
        rows.iter().cloned().partition(|row| is_linear(algebra, row));
    let others: Vec<Polynomial> = others.into_iter().filter(|row| row.len() <= LONGEST).collect();
    let known: FxHashSet<MonomialId> = others.iter().flatten().map(|term| term.0).collect();
    // For each variable, those that it is multiplied by somewhere.
    let mut partners = FxHashMap::<AtomId, Vec<AtomId>>::default();
    for term in others.iter().flatten() {
        if let [(a, 1), (b, 1)] = algebra.monomial(term.0)[..]
            && algebra.is_variable(a)
            && algebra.is_variable(b)
        {
            partners.entry(a).or_default().push(b);
            partners.entry(b).or_default().push(a);
        }
    }
    let mut found: Vec<Polynomial> = Vec::new();
    for row in &linear {
        let first = variables_of(algebra, row).first().copied();
        for &variable in first.and_then(|first| partners.get(&first)).into_iter().flatten() {
            let product = times(algebra, row, variable);
            if product.iter().all(|term| algebra.is_linear(term.0) || known.contains(&term.0)) {
                let reduced = reduce(algebra, &product, &others);
                let is_new = !reduce(algebra, &reduced, &linear).is_empty();
                if is_linear(algebra, &reduced) && is_new && !found.contains(&reduced) {
                    found.push(reduced);
                }
            }
        }
    }
    found
}
