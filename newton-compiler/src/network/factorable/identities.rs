//! Other forms of what a model already holds. The difference of two forms is zero, which a relaxation of either
//! alone does not know.

use super::rewrites::{Primitive, Relaxable};
use crate::model::{FlatModel, Sense};
use crate::network::algebra::{Algebra, Coefficient, Polynomial};
use crate::network::lower::Lowering;

/// Products of a linear equation and a variable are tried only for so many pairs.
const MOST_PAIRS: usize = 20_000;

/// Slots that are zero wherever the model is defined.
pub fn find(
    lowering: &mut Lowering<Relaxable>,
    model: &FlatModel,
    relations: &[Primitive],
    cost: &Polynomial,
) -> Vec<u32> {
    let mut pairs = Vec::new();
    let mut left = MOST_PAIRS;
    for (row, _) in relations.iter().zip(&model.relations).filter(|(_, it)| it.sense == Sense::Equal) {
        let tried = left.min(model.variables.len());
        left -= tried;
        if row.terms.len() > 1 && row.terms.iter().all(|term| lowering.algebra.is_linear(term.0)) {
            pairs.extend((0..tried as u32).filter_map(|variable| multiplied(lowering, &row.terms, variable)));
        }
    }
    if model.domain().iter().any(|range| !range.is_bounded()) {
        // Far out, the terms of a polynomial give infinity less infinity, while its nested form has a sign.
        let nested = nested(&mut lowering.algebra, cost);
        if nested != *cost {
            pairs.push([lowering.cost(cost), lowering.polynomial(&nested)]);
        }
    }
    let difference = |[a, b]: [u32; 2]| lowering.combination(&[(a, 1.into()), (b, (-1).into())], &0.into());
    pairs.into_iter().map(difference).collect()
}

/// A polynomial in nested form. Each product of two atoms, which has no sign, is first traded for squares:
/// `2 c x y` is `|c| ((x + y)^2 - x^2 - y^2)`, with `x - y` if `c` is negative.
fn nested(algebra: &mut Algebra, polynomial: &Polynomial) -> Polynomial {
    let (mut rest, mut squares) = (Polynomial::new(), Polynomial::new());
    for (monomial, by) in polynomial {
        let (&[(x, 1), (y, 1)], None) = (&algebra.monomial(*monomial)[..], by.real) else {
            rest.push((*monomial, by.clone()));
            continue;
        };
        let (half, [x, y]) =
            (Coefficient::from(&by.ratio.abs() / &2.into()), [x, y].map(|atom| algebra.lone(atom)));
        let both = algebra.add_multiple(&x, &by.ratio.sign().into(), &y);
        for (base, is_sum) in [(both, true), (x, false), (y, false)] {
            let (square, by) = (algebra.power(&base, 2), if is_sum { half.clone() } else { half.negated() });
            if is_sum { &mut squares } else { &mut rest }.extend(algebra.add_multiple(
                &Vec::new(),
                &by,
                &square,
            ));
        }
    }
    let rest = algebra.collect(rest);
    squares.extend(algebra.factor_exactly(&rest));
    algebra.collect(squares)
}

/// A linear form times a variable, as one product and multiplied out, if the model has nearly all of those terms.
/// This is the reformulation-linearisation technique.
fn multiplied(lowering: &mut Lowering<Relaxable>, terms: &Polynomial, variable: u32) -> Option<[u32; 2]> {
    let algebra = &mut lowering.algebra;
    // Most pairs fail, so their monomials are only looked up.
    let is_missing = |term: &&(u32, Coefficient)| {
        let product = match algebra.monomial(term.0)[..] {
            [(other, _)] if other != variable => vec![(other.min(variable), 1), (other.max(variable), 1)],
            [_] => vec![(variable, 2)],
            _ => vec![(variable, 1)],
        };
        !algebra.find_monomial(&product).is_some_and(|product| lowering.of_monomial.contains_key(&product))
    };
    if terms.iter().filter(is_missing).nth(usize::from(terms.len() > 2)).is_some() {
        return None;
    }
    let times = |(monomial, by): &(u32, Coefficient)| {
        (algebra.multiply_monomials(&algebra.monomial(*monomial).clone(), &vec![(variable, 1)]), by.clone())
    };
    let expanded: Polynomial = terms.iter().map(times).collect();
    let (form, expanded) = (lowering.polynomial(terms), lowering.algebra.collect(expanded));
    Some([lowering.product(vec![form, variable]), lowering.polynomial(&expanded)])
}
