//! The derivatives of powers, where the chain rule on their formulas would leave gaps.
//!
//! The usual derivatives of `a^b` are `b a^(b - 1)` and `a^b ln(a)`. At `a = 0` the second formula is undefined, and
//! so is the first for `b = 1`, though the power has both derivatives there. So each derivative is a sum of *terms*
//! `a^c ln(a)^k`, and a term is differentiated as a whole:
//!
//! - by `c`, to `a^c ln(a)^(k + 1)`;
//! - by `a`, to `c a^(c - 1) ln(a)^k + k a^(c - 1) ln(a)^(k - 1)`.
//!
//! At `a = 0` a term is 0 if `c > 0`, which is its limit. Else it is undefined, but for one case: the `m`-th derivative
//! of `a^b` by `a` is `b (b - 1) … (b - m + 1)` times the term with `c = b - m`, and is a constant if `b` is an integer
//! from 1 to `m`. There the term is 1, and the product is that constant.

use rustc_hash::FxHashMap;

use super::complex::Pair;
use super::derivative::Differentiation;
use super::term::{Term, Terms};
use super::{Expanded, Expander, Revision};
use crate::diagnostic::Location;
use crate::graph::{Function, Function2, Id, Node};

/// `base^exponent * ln(base)^logarithms`, in reals or in pairs of them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PowerTerm<T> {
    base: T,
    exponent: T,
    logarithms: i32,
    /// The `m` of the module's text. It counts only in a term with no logarithm.
    order: i32,
}

impl<T> PowerTerm<T> {
    fn power(base: T, exponent: T) -> Self {
        Self { base, exponent, logarithms: 0, order: 0 }
    }

    /// Whether it is a power as it was written.
    fn is_power(&self) -> bool {
        (self.logarithms, self.order) == (0, 0)
    }
}

/// The nodes that are terms.
#[derive(Default)]
pub struct PowerTerms {
    real: FxHashMap<Id, PowerTerm<Id>>,
    nodes: FxHashMap<PowerTerm<Id>, Id>,
    /// With the part of the term that the node is.
    complex: FxHashMap<Id, (PowerTerm<[Id; 2]>, usize)>,
}

/// Not positive exactly where `size` is 0 and `exponent` is one of the `corners`.
fn at_corner<'t>(size: Term<'t>, exponent: Term<'t>, corners: &[i32]) -> Option<Term<'t>> {
    let distances = corners.iter().map(|&corner| (exponent - exponent.number(corner.into())).abs());
    distances.reduce(Term::min).map(|distance| size.max(distance))
}

impl Expander<'_, '_> {
    /// The derivative of a node that is a power or a term, unless the chain rule gives that.
    pub(super) fn power_derivative(&mut self, id: Id, by: &Differentiation) -> Option<Expanded<Id>> {
        if let Some(&parts) = self.whole_powers.get(&id) {
            return Some(self.whole_power_rule(parts, by));
        } else if let Some(&(term, part)) = self.power_terms.complex.get(&id) {
            let varies = term.base.iter().chain(&term.exponent).any(|part| by.slope(*part).is_some());
            return (!term.is_power() || (varies && self.is_revised(Revision::Solutions)))
                .then(|| self.complex_power_rule(term, by).map(|parts| parts[part]));
        } else if let Some(&term) = self.power_terms.real.get(&id) {
            return Some(self.real_power_rule(term, by));
        }
        let Node::Binary(Function2::Powf, base, exponent) = *self.output.model.graph.node(id) else {
            return None;
        };
        let has_gap = self.values_on_domain(base).contains(0.0)
            && (by.slope(exponent).is_some() || self.values_on_domain(exponent).contains(1.0));
        (has_gap && self.is_revised(Revision::Solutions))
            .then(|| self.real_power_rule(PowerTerm::power(base, exponent), by))
    }

    /// The exponents at which a term is 1 at a base of 0, as far as its exponent can take them.
    fn corners(&mut self, exponent: Id, logarithms: i32, order: i32) -> Vec<i32> {
        let range = self.values_on_domain(exponent);
        (1 - order..=0).filter(|&corner| logarithms == 0 && range.contains(corner.into())).collect()
    }

    fn real_term(&mut self, term: PowerTerm<Id>, at: Location) -> Expanded<Id> {
        if let Some(&id) = self.power_terms.nodes.get(&term) {
            return Ok(id);
        }
        let corners = self.corners(term.exponent, term.logarithms, term.order);
        let formula = self.build(at, |terms| {
            let (base, exponent, one) = (terms.of(term.base), terms.of(term.exponent), terms.number(1));
            let raised =
                at_corner(base, exponent, &corners).map_or(base, |test| test.choose(false, one, base));
            let power = raised.binary(Function2::Powf, exponent);
            match term.logarithms {
                0 => power.id,
                // At a base of 0 the power alone decides whether the term is defined.
                count => (base.choose(false, one, base).unary(Function::Ln).powi(count) * power).id,
            }
        })?;
        let id = self.output.model.graph.distinct_copy(formula);
        self.power_terms.nodes.insert(term, id);
        self.power_terms.real.insert(id, term);
        Ok(id)
    }

    fn real_power_rule(&mut self, term: PowerTerm<Id>, by: &Differentiation) -> Expanded<Id> {
        let (PowerTerm { exponent, logarithms, order, .. }, at) = (term, by.location);
        // Each a factor, a term and the slope of an operand.
        let mut products = Vec::new();
        if let Some(slope) = by.slope(term.base) {
            let lower = self.build(at, |terms| (terms.of(exponent) - terms.number(1)).id)?;
            products.push((exponent, PowerTerm { exponent: lower, order: order + 1, ..term }, slope));
            if logarithms > 0 {
                let fewer = PowerTerm { exponent: lower, logarithms: logarithms - 1, order: 0, ..term };
                products.push((self.output.model.graph.number(i64::from(logarithms)), fewer, slope));
            }
        }
        if let Some(slope) = by.slope(exponent) {
            let more = PowerTerm { logarithms: logarithms + 1, order: 0, ..term };
            products.push((self.output.model.graph.number(1), more, slope));
        }
        products.into_iter().try_fold(self.output.model.graph.number(0), |sum, (factor, term, slope)| {
            let term = self.real_term(term, at)?;
            self.build(at, |terms| (terms.of(sum) + terms.of(factor) * terms.of(term) * terms.of(slope)).id)
        })
    }

    /// Notes the parts of a complex power, if its base may be 0. Elsewhere the chain rule serves.
    pub(super) fn note_complex_power(&mut self, parts: [Id; 2], base: [Id; 2], exponent: [Id; 2]) {
        if base.iter().all(|&part| self.values_on_domain(part).contains(0.0)) {
            self.note_complex_term(parts, PowerTerm::power(base, exponent));
        }
    }

    /// A part is a choice by the size of its base, unless that is a constant.
    fn note_complex_term(&mut self, parts: [Id; 2], term: PowerTerm<[Id; 2]>) {
        let graph = &self.output.model.graph;
        if term.base.iter().any(|&part| graph.enclosure(part).is_none()) {
            for (part, id) in parts.into_iter().enumerate() {
                self.power_terms.complex.entry(id).or_insert((term, part));
            }
        }
    }

    fn complex_term(&mut self, term: PowerTerm<[Id; 2]>, at: Location) -> Expanded<[Id; 2]> {
        let corners = self.corners(term.exponent[0], term.logarithms, term.order);
        let parts = self.build(at, |terms| complex_formula(terms, term, &corners).ids())?;
        self.note_complex_term(parts, term);
        Ok(parts)
    }

    fn complex_power_rule(&mut self, term: PowerTerm<[Id; 2]>, by: &Differentiation) -> Expanded<[Id; 2]> {
        let (PowerTerm { base, exponent, logarithms, order }, at) = (term, by.location);
        let [zero, one, count] = [0, 1, logarithms.into()].map(|it| self.output.model.graph.number(it));
        let slopes = |parts: [Id; 2]| {
            let slopes = parts.map(|part| by.slope(part));
            slopes.iter().any(Option::is_some).then(|| slopes.map(|slope| slope.unwrap_or(zero)))
        };
        let (mut products, mut sum) = (Vec::new(), [zero; 2]);
        if let Some(slope) = slopes(base) {
            let lower = [self.build(at, |terms| (terms.of(exponent[0]) - terms.number(1)).id)?, exponent[1]];
            products.push((exponent, PowerTerm { exponent: lower, order: order + 1, ..term }, slope));
            if logarithms > 0 {
                let fewer = PowerTerm { exponent: lower, logarithms: logarithms - 1, order: 0, base };
                products.push(([count, zero], fewer, slope));
            }
            if let Some(witness) = self.off_cut([base[1], base[0]], by)? {
                // The cut ends at the origin, where the terms say what is defined.
                let guard = self.build(at, |terms| {
                    let (size, zero) = (Pair::of(terms, base).size(), terms.of(zero));
                    zero.only_with(size.choose(false, zero, terms.of(witness))).id
                })?;
                sum = [guard; 2];
            }
        }
        if let Some(slope) = slopes(exponent) {
            products.push(([one, zero], PowerTerm { logarithms: logarithms + 1, order: 0, ..term }, slope));
        }
        products.into_iter().try_fold(sum, |sum, (factor, term, slope)| {
            let term = self.complex_term(term, at)?;
            self.build(at, |terms| {
                let [sum, factor, term, slope] = [sum, factor, term, slope].map(|it| Pair::of(terms, it));
                (sum + factor * term * slope).ids()
            })
        })
    }

    /// The derivative of a power whose exponent is an integer that varies. The chain rule would see its branches as
    /// jumps.
    fn whole_power_rule(&mut self, parts: Option<[Id; 2]>, by: &Differentiation) -> Expanded<Id> {
        let (at, is_fixed) = (by.location, |[_, exponent]: &[Id; 2]| by.slope(*exponent).is_none());
        let Some([base, exponent]) = parts.filter(is_fixed) else {
            let (what, help) = match parts {
                Some(_) => {
                    ("a power cannot be differentiated by its `int` exponent", "keep the base above 0")
                }
                None => (
                    "a complex power whose exponent is an `int` cannot be differentiated",
                    "write its derivative out, as `n * z^(n - 1)`",
                ),
            };
            return Err(self.fail(at, what, help));
        };
        let lower = self.build(at, |terms| (terms.of(exponent) - terms.number(1)).id)?;
        let power = self.whole_power(base, lower, at)?;
        self.build(at, |terms| {
            let (exponent, zero) = (terms.of(exponent), terms.number(0));
            let inner = by.slope(base).map_or(zero, |slope| terms.of(slope));
            // `x^0` is 1 even at 0, where `x^-1` is undefined.
            let near_zero = exponent.abs() - terms.number(1).half();
            (near_zero.choose(true, zero, exponent * terms.of(power)) * inner).id
        })
    }
}

fn complex_formula<'t>(terms: Terms<'t>, term: PowerTerm<[Id; 2]>, corners: &[i32]) -> Pair<'t> {
    let (base, exponent) = (Pair::of(terms, term.base), Pair::of(terms, term.exponent));
    let (size, one) = (base.size(), base.one());
    let or_one = |test: Term<'t>| Pair(test.choose(false, one.0, base.0), test.choose(false, one.1, base.1));
    let power =
        at_corner(size.max(exponent.1.abs()), exponent.0, corners).map_or(base, or_one).power(exponent);
    if term.logarithms == 0 { power } else { or_one(size).ln().powi(term.logarithms) * power }
}
