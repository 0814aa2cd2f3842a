//! A system with its loops unrolled and its names resolved: what every later stage reads.

mod fingerprint;
mod integers;

use newton_core::arithmetic::{Decorated, Interval, Number};
pub use newton_core::system::Sense;

use crate::diagnostic::Location;
use crate::graph::{Graph, Id};

/// A declared name, and the elements that it stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    /// The name, without `r#`.
    pub name: String,
    /// The length along each index; empty for a scalar.
    pub shape: Vec<u32>,
    /// The number of the first element. The others follow row by row.
    pub first: u32,
}

impl Declaration {
    /// The last entry of a complex name's shape.
    pub const PARTS: u32 = newton_core::system::Declaration::PARTS;

    /// The lengths of the array, and whether its elements are complex.
    pub fn lengths(&self) -> (&[u32], bool) {
        self.shape.strip_suffix(&[Self::PARTS]).map_or((&self.shape, false), |lengths| (lengths, true))
    }

    /// The same, as the runtime holds it.
    pub fn borrowed(&self) -> newton_core::system::Declaration<'_> {
        newton_core::system::Declaration { name: &self.name, shape: &self.shape, first: self.first }
    }

    /// The declaration among `all` that holds an element, and the element's name, such as `x[2][0]`.
    pub fn of_element(all: &[Self], element: u32) -> (usize, String) {
        let place = all.partition_point(|declaration| declaration.first <= element) - 1;
        let (mut offset, mut indices) = (element - all[place].first, String::new());
        for length in all[place].shape.iter().rev() {
            indices = match *length {
                Self::PARTS => if offset % 2 == 0 { ".re" } else { ".im" }.into(),
                _ => format!("[{}]{indices}", offset % length),
            };
            offset /= newton_core::system::Declaration::length(*length) as u32;
        }
        (place, format!("{}{indices}", all[place].name))
    }
}

/// One element of the unknowns. Its bounds depend on no variable; an infinite one is `None`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variable {
    /// The least value.
    pub lower: Option<Id>,
    /// The greatest value.
    pub upper: Option<Id>,
}

/// An equation or an inequality.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Relation {
    /// `lhs - rhs`
    pub value: Id,
    /// How `value` compares with zero.
    pub sense: Sense,
}

/// What a relation of a model stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A comparison that was written.
    Comparison,
    /// That an expression is an integer. It takes no slack.
    Integer,
    /// In a model with slack, that a variable has one of a list of values. It takes no slack.
    Listed,
    /// A part of some alternatives. All of their parts together say where they are defined, too.
    Alternatives,
    /// It follows from the others, and only helps to refute boxes.
    Implied,
}

/// How the files that were stored before a revision of the compiler know a model.
#[derive(Clone, Copy, Debug)]
pub struct Former {
    /// The fingerprint in them.
    pub fingerprint: u64,
    /// Whether the revision has left the solutions and the domain as they were.
    pub is_equivalent: bool,
}

/// What is to be made least or greatest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Objective {
    /// What is minimised: the expression, or its negation if that is maximised.
    pub cost: Id,
    /// Whether it was written with `maximize`.
    pub maximises: bool,
}

/// A solution that is known while compiling.
#[derive(Clone, Debug)]
pub struct Constant {
    /// Holds it, and no other.
    pub enclosure: Vec<Interval>,
    /// A point of the enclosure, as near to it as is known.
    pub point: Vec<f64>,
}

/// A system with nothing left to unroll: scalar relations over one graph.
#[derive(Clone, Debug, Default)]
pub struct FlatModel {
    /// Holds every expression.
    pub graph: Graph,
    /// The unknowns, element by element.
    pub variables: Vec<Variable>,
    /// The unknowns' declarations.
    pub names: Vec<Declaration>,
    /// All solutions, if `assert solutions == n` has found them.
    pub solutions: Option<Vec<Constant>>,
    /// The variables that are integers, in ascending order. For each, one of the last relations says so.
    pub integers: Vec<u32>,
    /// The variables that are angles, in ascending order.
    pub angles: Vec<u32>,
    /// Whether the angles' domain is a turn that ends a little past `pi`, not at it.
    pub are_angles_shifted: bool,
    /// The relations, in the order written.
    pub relations: Vec<Relation>,
    /// One for each relation that was written.
    pub roles: Vec<Role>,
    /// The model for an optimisation with slack, unless that is this one. Slack on its equations is slack on those
    /// that were written, and its last parameter is the slack.
    pub with_slack: Option<Box<FlatModel>>,
    /// The model in older files, if that is another.
    pub former: Option<Former>,
    /// Where each relation is written, and on which line, if the reader has said.
    pub locations: Vec<Location>,
    /// See `locations`.
    pub lines: Vec<u32>,
    /// The objective, if there is one.
    pub objective: Option<Objective>,
    /// The number of parameters, element by element.
    pub parameters: usize,
    /// The parameters' declarations.
    pub parameter_names: Vec<Declaration>,
    /// The values of the `let`s outside any block, element by element.
    pub lets: Vec<Id>,
    /// The declarations of those `let`s.
    pub let_names: Vec<Declaration>,
}

impl FlatModel {
    /// The first of each run of relations that stand on one line, and that line.
    pub fn line_runs(&self) -> Vec<[u32; 2]> {
        let mut runs: Vec<[u32; 2]> =
            (0..).zip(&self.lines).map(|(relation, &line)| [relation, line]).collect();
        runs.dedup_by_key(|run| run[1]);
        runs
    }

    /// The relations that were written: all but those that the integers add.
    pub fn written(&self) -> &[Relation] {
        &self.relations[..self.relations.len() - self.integers.len()]
    }

    /// The model in which the integers are reals.
    pub fn without_integers(&self) -> Self {
        Self { relations: self.written().to_vec(), integers: Vec::new(), ..self.clone() }
    }

    /// The integers, and the angles that a report turns back.
    pub fn kinds(&self) -> [&[u32]; 2] {
        [&self.integers, if self.are_angles_shifted { &self.angles } else { &[] }]
    }

    /// Each relation's `lhs - rhs`.
    pub fn values(&self) -> Vec<Id> {
        self.relations.iter().map(|relation| relation.value).collect()
    }

    /// What is minimised, if there is an objective.
    pub fn cost(&self) -> Option<Id> {
        self.objective.map(|objective| objective.cost)
    }

    /// For each relation, the variables that occur in it, in ascending order.
    pub fn rows(&self) -> Vec<Vec<u32>> {
        self.relations.iter().map(|relation| self.graph.variables(relation.value)).collect()
    }

    /// Each `(relation, variable)` of [`rows`](Self::rows), and where each row starts and the last one ends.
    pub fn pattern(&self) -> (Vec<(u32, u32)>, Vec<u32>) {
        let (mut pattern, mut row_starts) = (Vec::new(), vec![0]);
        for (relation, row) in (0..).zip(self.rows()) {
            pattern.extend(row.into_iter().map(|variable| (relation, variable)));
            row_starts.push(pattern.len() as u32);
        }
        (pattern, row_starts)
    }

    /// A box that holds the domain, whatever the parameters are.
    pub fn domain(&self) -> Vec<Interval> {
        let parameters = vec![Interval::ENTIRE; self.parameters];
        let mut ranges = self.graph.evaluate(&self.bounds(), &[], &parameters).into_iter();
        let mut next = |bound: Option<_>| bound.and_then(|_| ranges.next()).unwrap_or(Interval::ENTIRE);
        let hull = |variable: &Variable| {
            let (lower, upper) = (next(variable.lower), next(variable.upper));
            Interval::try_new(lower.inf(), upper.sup()).unwrap_or(Interval::ENTIRE)
        };
        self.variables.iter().map(hull).collect()
    }

    /// The finite bounds, variable by variable, the lower first.
    pub fn bounds(&self) -> Vec<Id> {
        self.variables.iter().flat_map(|variable| [variable.lower, variable.upper]).flatten().collect()
    }

    /// The nodes that the bounds, the relations and the objective use, in ascending order.
    pub fn nodes(&self) -> Vec<Id> {
        self.graph.reachable(&[self.bounds(), self.values(), Vec::from_iter(self.cost())].concat())
    }

    /// The finite bounds, each relation's `lhs - rhs` and the cost, to be replaced.
    pub fn roots_mut(&mut self) -> impl Iterator<Item = &mut Id> {
        let bounds =
            self.variables.iter_mut().flat_map(|variable| [&mut variable.lower, &mut variable.upper]);
        let cost = self.objective.iter_mut().map(|objective| &mut objective.cost);
        bounds.flatten().chain(self.relations.iter_mut().map(|relation| &mut relation.value)).chain(cost)
    }

    /// Whether every relation is known to be defined and continuous for all variables and parameters.
    pub fn is_total(&self) -> bool {
        let anything = vec![Decorated::enclosed(Interval::ENTIRE); self.variables.len().max(self.parameters)];
        self.graph.evaluate(&self.values(), &anything, &anything).iter().all(|value| value.continuous)
    }
}
