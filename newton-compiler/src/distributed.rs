//! Expands the relations that are small polynomials into monomials, for the papers' strategies.
//!
//! Every system pays for this, so the work on each node is capped, and coefficients are intervals, not
//! rationals. The expansion encloses a relation wherever that is defined.

use newton_core::arithmetic::Interval;
use newton_core::system::distributed::{Power, encode_relation};
use rustc_hash::FxHashMap;

use crate::graph::{Dependence, Graph, Id, Node};
use crate::model::FlatModel;

/// A relation is not expanded if it, or a part of it, has more monomials than this.
const MOST_MONOMIALS: usize = 64;
/// Nor if a monomial has a higher degree.
const HIGHEST_DEGREE: u32 = 64;
/// Nor if one sum has more operations, counting a shared one each time that it is used.
const MOST_STEPS: usize = 16 * MOST_MONOMIALS;

const ONE: Interval = Interval::point(1.0);
/// The number of the monomial with no powers.
const CONSTANT: usize = 0;

/// The distributed form of a system.
#[derive(Clone, Debug, Default)]
pub struct Distributed {
    /// As [`newton_core::system::distributed`] describes.
    pub monomials: Vec<u8>,
    /// What its symbols after the variables stand for.
    factors: Vec<Factor>,
}

/// A part of a coefficient that is known only at run time.
#[derive(Clone, Copy, Debug)]
enum Factor {
    Value(Id),
    Reciprocal(Id),
}

impl Distributed {
    /// Expands a model, given the variables of each relation.
    pub fn of(model: &FlatModel, rows: &[Vec<u32>]) -> Self {
        let graph = &model.graph;
        let is_polynomial = polynomial_nodes(graph);
        let roots = model.relations.iter().zip(rows).map(|(relation, row)| {
            (is_polynomial[relation.value.index()] && row.len() <= MOST_MONOMIALS).then_some(relation.value)
        });
        let roots: Vec<Option<Id>> = roots.collect();

        let mut is_needed = vec![false; graph.len()];
        roots.iter().flatten().for_each(|root| is_needed[root.index()] = true);
        for id in graph.ids().rev() {
            if is_needed[id.index()] && varies(graph, id) {
                graph.node(id).operands().for_each(|operand| is_needed[operand.index()] = true);
            }
        }
        let mut expander = Expander::new(graph, model.variables.len() as u32);
        for id in graph.ids().filter(|id| is_needed[id.index()]) {
            expander.leaves[id.index()] = expander.leaf(id);
        }

        let mut monomials = Vec::new();
        for root in roots {
            let terms = root.and_then(|root| expander.sum(root)).unwrap_or_default();
            let terms =
                terms.iter().map(|&(monomial, coefficient)| (coefficient, &*expander.monomials[monomial]));
            encode_relation(terms, &mut monomials);
        }
        Self { monomials, factors: expander.factors }
    }

    /// The factors, as nodes of a graph that extends the model's. `None` if there is no factor.
    pub fn factors(&self, model: &FlatModel) -> Option<(Graph, Vec<Id>)> {
        let mut graph = (!self.factors.is_empty()).then(|| model.graph.clone())?;
        let one = graph.number(1);
        let node = |factor: &Factor| match *factor {
            Factor::Value(id) => id,
            Factor::Reciprocal(id) => graph.add(Node::Div(one, id)),
        };
        let roots = self.factors.iter().map(node).collect();
        Some((graph, roots))
    }
}

fn varies(graph: &Graph, id: Id) -> bool {
    matches!(graph.dependence(id), Dependence::Variables)
}

/// Which nodes are polynomials in the variables.
fn polynomial_nodes(graph: &Graph) -> Vec<bool> {
    let mut is: Vec<bool> = Vec::with_capacity(graph.len());
    for id in graph.ids() {
        is.push(match *graph.node(id) {
            _ if !varies(graph, id) => true,
            Node::Variable(_) => true,
            Node::Neg(a) | Node::Powi(a, 0..) => is[a.index()],
            Node::Add(a, b) | Node::Sub(a, b) | Node::Mul(a, b) => is[a.index()] && is[b.index()],
            Node::Div(a, b) => is[a.index()] && !varies(graph, b),
            _ => false,
        });
    }
    is
}

/// The number of each monomial, with its coefficient.
type Monomials = Vec<(usize, Interval)>;

/// What a sum finds at a node.
#[derive(Clone)]
enum Leaf {
    /// The node is a part of the sum.
    Linear,
    Expanded(Monomials),
    TooLarge,
}

struct Expander<'a> {
    graph: &'a Graph,
    variables: u32,
    factors: Vec<Factor>,
    /// The powers of each monomial, by ascending symbol.
    monomials: Vec<Vec<Power>>,
    numbers: FxHashMap<Vec<Power>, usize>,
    leaves: Vec<Leaf>,
    /// For each monomial, where it stood in the last polynomial that had it.
    places: Vec<usize>,
}

impl<'a> Expander<'a> {
    fn new(graph: &'a Graph, variables: u32) -> Self {
        Self {
            graph,
            variables,
            factors: Vec::new(),
            monomials: vec![Vec::new()],
            numbers: FxHashMap::default(),
            leaves: vec![Leaf::TooLarge; graph.len()],
            places: vec![0],
        }
    }

    fn number(&mut self, powers: Vec<Power>) -> usize {
        *self.numbers.entry(powers).or_insert_with_key(|powers| {
            self.monomials.push(powers.clone());
            self.places.push(0);
            self.monomials.len() - 1
        })
    }

    fn symbol(&mut self, symbol: u32) -> Monomials {
        vec![(self.number(vec![(symbol, 1)]), ONE)]
    }

    fn factor(&mut self, factor: Factor) -> Monomials {
        self.factors.push(factor);
        self.symbol(self.variables + self.factors.len() as u32 - 1)
    }

    /// The value of a node that is a defined constant.
    fn constant(&self, id: Id) -> Option<Interval> {
        match &self.leaves[id.index()] {
            Leaf::Expanded(terms) if self.graph.is_literal(id) => Some(terms[0].1),
            _ => None,
        }
    }

    /// Expands a node that is no sum and no constant multiple. Its operands have had their turn.
    fn leaf(&mut self, id: Id) -> Leaf {
        let expanded = match *self.graph.node(id) {
            _ if self.graph.is_literal(id) => self.graph.enclosure(id).map(|value| vec![(CONSTANT, value)]),
            _ if !varies(self.graph, id) => Some(self.factor(Factor::Value(id))),
            Node::Variable(variable) => Some(self.symbol(variable)),
            Node::Mul(a, b) if !self.graph.is_literal(a) && !self.graph.is_literal(b) => {
                self.sum(a).zip(self.sum(b)).and_then(|(a, b)| self.product(&a, &b))
            }
            Node::Div(a, b) if !self.graph.is_literal(b) => {
                let reciprocal = self.factor(Factor::Reciprocal(b));
                self.sum(a).and_then(|a| self.product(&a, &reciprocal))
            }
            Node::Powi(a, exponent) => self.sum(a).and_then(|a| self.power(&a, exponent.unsigned_abs())),
            _ => return Leaf::Linear,
        };
        expanded.map_or(Leaf::TooLarge, Leaf::Expanded)
    }

    /// Adds a term. `None` if that makes too many.
    fn add(&mut self, terms: &mut Monomials, monomial: usize, coefficient: Interval) -> Option<()> {
        let place = self.places[monomial];
        if place < terms.len() && terms[place].0 == monomial {
            terms[place].1 += coefficient;
        } else {
            self.places[monomial] = terms.len();
            terms.push((monomial, coefficient));
        }
        (terms.len() <= MOST_MONOMIALS).then_some(())
    }

    /// Expands a node by collecting the leaves below it, so that a long sum is not copied at each step.
    fn sum(&mut self, root: Id) -> Option<Monomials> {
        let times = |scale: Option<Interval>, by: Interval| Some(scale.map_or(by, |scale| scale * by));
        let (mut terms, mut steps) = (Monomials::new(), 0);
        // Signs are kept apart from scales, since most terms need no multiplication.
        let mut stack = vec![(root, false, None)];
        while let Some((id, is_negated, scale)) = stack.pop() {
            steps += 1;
            match &self.leaves[id.index()] {
                _ if steps > MOST_STEPS => return None,
                Leaf::TooLarge => return None,
                Leaf::Expanded(leaf) => {
                    for (monomial, coefficient) in leaf.clone() {
                        let coefficient = times(scale, coefficient).filter(|value| !value.is_empty())?;
                        self.add(&mut terms, monomial, if is_negated { -coefficient } else { coefficient })?;
                    }
                }
                Leaf::Linear => match *self.graph.node(id) {
                    Node::Neg(a) => stack.push((a, !is_negated, scale)),
                    Node::Add(a, b) => stack.extend([(a, is_negated, scale), (b, is_negated, scale)]),
                    Node::Sub(a, b) => stack.extend([(a, is_negated, scale), (b, !is_negated, scale)]),
                    Node::Div(a, b) => stack.push((a, is_negated, times(scale, self.constant(b)?.recip()))),
                    Node::Mul(a, b) => {
                        let (by, rest) = if self.graph.is_literal(a) { (a, b) } else { (b, a) };
                        stack.push((rest, is_negated, times(scale, self.constant(by)?)));
                    }
                    _ => unreachable!("every other node is a leaf"),
                },
            }
        }
        terms.retain(|(_, coefficient)| coefficient.inf() != 0.0 || coefficient.sup() != 0.0);
        Some(terms)
    }

    fn product(&mut self, first: &Monomials, second: &Monomials) -> Option<Monomials> {
        let mut terms = Monomials::new();
        for &(a, x) in first {
            for &(b, y) in second {
                let monomial = self.monomial_product(a, b)?;
                self.add(&mut terms, monomial, if x == ONE { y } else { x * y })?;
            }
        }
        Some(terms)
    }

    fn monomial_product(&mut self, first: usize, second: usize) -> Option<usize> {
        if first == CONSTANT || second == CONSTANT {
            return Some(first.max(second));
        }
        let mut powers = self.monomials[first].clone();
        for &(symbol, exponent) in &self.monomials[second] {
            match powers.binary_search_by_key(&symbol, |power| power.0) {
                Ok(place) => powers[place].1 += exponent,
                Err(place) => powers.insert(place, (symbol, exponent)),
            }
        }
        let degree: u32 = powers.iter().map(|power| u32::from(power.1)).sum();
        (degree <= HIGHEST_DEGREE).then(|| self.number(powers))
    }

    fn power(&mut self, base: &Monomials, exponent: u32) -> Option<Monomials> {
        match exponent {
            0 => Some(vec![(CONSTANT, ONE)]),
            1..=HIGHEST_DEGREE => (1..exponent).try_fold(base.clone(), |power, _| self.product(&power, base)),
            _ => None,
        }
    }
}
