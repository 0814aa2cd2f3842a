//! The expression graph: one interned arena, in which equal subexpressions are one node.
//!
//! A node's operands have smaller ids than the node, so no walk needs to recurse on depth.

mod dependents;
mod derivative;
mod fold;
mod narrow;
mod node;
mod rational;
mod symbol;
mod tape;
mod text;

use newton_core::arithmetic::{Decorated, Interval, Number};
pub use newton_core::arithmetic::{Function, Function2};
use rustc_hash::{FxHashMap, FxHashSet};

pub use dependents::Dependents;
pub use fold::EXACT_BITS;
pub use node::{Id, Node, Operands};
pub use rational::Rational;
pub use tape::Tape;

/// The most that a node's value depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dependence {
    /// Nothing.
    Constant,
    /// Parameters, but no variable.
    Parameters,
    /// A variable.
    Variables,
}

/// A real constant that is known to be defined.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Literal {
    /// What stands for it in `f64`.
    pub nearest: f64,
    /// Encloses it.
    pub enclosure: Interval,
}

impl Literal {
    /// Whether the constant is a float.
    pub fn is_exact(self) -> bool {
        self.enclosure.inf() == self.enclosure.sup()
    }

    /// The constant as a `T`.
    pub fn value<T: Number>(self) -> T {
        if self.is_exact() {
            T::exact(self.nearest)
        } else {
            T::literal(self.nearest, self.enclosure.inf(), self.enclosure.sup())
        }
    }
}

#[derive(Clone, Debug)]
struct Entry {
    node: Node,
    dependence: Dependence,
    total: bool,
    /// For a constant that is no rational: its value in `f64`, and its enclosure.
    constant: Option<(f64, Decorated)>,
}

/// An arena of interned nodes.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    entries: Vec<Entry>,
    ids: FxHashMap<Node, Id>,
    /// How many nodes were rewritten, since that was last paid for.
    #[cfg(feature = "solve")]
    pub(crate) rewritten: u64,
}

impl Graph {
    /// Interns a node, after folding it. The result is defined exactly where `node` is.
    pub fn add(&mut self, node: Node) -> Id {
        match self.fold(&node) {
            Some(folded) => folded,
            None => self.intern(node),
        }
    }

    /// Interns a number.
    pub fn number(&mut self, value: impl Into<Rational>) -> Id {
        self.intern(Node::Number(value.into()))
    }

    /// A node of the same operation and operands that is no other expression's, so that a fact about how it was
    /// written can be tied to it. A constant or a leaf stays itself.
    pub fn distinct_copy(&mut self, id: Id) -> Id {
        if self.dependence(id) == Dependence::Constant || self.node(id).operands().next().is_none() {
            return id;
        }
        self.entries.push(self.entries[id.index()].clone());
        Id(self.entries.len() as u32 - 1)
    }

    fn intern(&mut self, node: Node) -> Id {
        if let Some(&id) = self.ids.get(&node) {
            return id;
        }
        let mut dependence = match node {
            Node::Variable(_) | Node::Opaque(_) => Dependence::Variables,
            Node::Parameter(_) => Dependence::Parameters,
            _ => Dependence::Constant,
        };
        let mut total = self.is_total_operation(&node);
        for operand in node.operands() {
            dependence = dependence.max(self.dependence(operand));
            total &= self.is_total(operand) || matches!(node, Node::Total(_));
        }
        let mut constant = None;
        if dependence == Dependence::Constant && !matches!(node, Node::Number(_)) {
            let value: Decorated = node.apply(|operand| self.constant(operand).1, &[], &[]);
            constant = Some((node.apply(|operand| self.constant(operand).0, &[], &[]), value));
            total = value.defined;
        }
        let id = Id(self.entries.len() as u32);
        self.ids.insert(node.clone(), id);
        self.entries.push(Entry { node, dependence, total, constant });
        id
    }

    fn constant(&self, id: Id) -> (f64, Decorated) {
        let Entry { node, constant, .. } = &self.entries[id.index()];
        constant.unwrap_or_else(|| {
            (node.apply(|_| unreachable!(), &[], &[]), node.apply(|_| unreachable!(), &[], &[]))
        })
    }

    /// The operation of a node.
    pub fn node(&self, id: Id) -> &Node {
        &self.entries[id.index()].node
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there is no node.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Every node, operands first.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = Id> + use<> {
        (0..self.entries.len() as u32).map(Id)
    }

    /// The most that a node's value depends on.
    pub fn dependence(&self, id: Id) -> Dependence {
        self.entries[id.index()].dependence
    }

    /// Whether a node is made only of operations that are defined for all reals, and of defined constants.
    pub fn is_total(&self, id: Id) -> bool {
        self.entries[id.index()].total
    }

    /// The value of a node that is an exact number.
    pub fn rational(&self, id: Id) -> Option<&Rational> {
        match self.node(id) {
            Node::Number(number) => Some(number),
            _ => None,
        }
    }

    /// Encloses a constant node: empty if it is undefined.
    pub fn enclosure(&self, id: Id) -> Option<Interval> {
        (self.dependence(id) == Dependence::Constant).then(|| self.constant(id).1.range)
    }

    /// Whether [`literal`](Self::literal) has a value.
    pub fn is_literal(&self, id: Id) -> bool {
        let entry = &self.entries[id.index()];
        entry.total && matches!(entry.dependence, Dependence::Constant)
    }

    /// The value of a constant node that is known to be defined.
    pub fn literal(&self, id: Id) -> Option<Literal> {
        self.is_literal(id).then(|| {
            let (nearest, Decorated { range, .. }) = self.constant(id);
            let nearest =
                if nearest.is_nan() { range.mid() } else { nearest.clamp(range.inf(), range.sup()) };
            Literal { nearest, enclosure: range }
        })
    }

    /// The nodes that `roots` use, with the roots themselves, in ascending order.
    pub fn reachable(&self, roots: &[Id]) -> Vec<Id> {
        self.reachable_until(roots, |_| false)
    }

    /// Like [`reachable`](Self::reachable), but does not look at the operands of a node that `is_leaf`.
    pub fn reachable_until(&self, roots: &[Id], mut is_leaf: impl FnMut(Id) -> bool) -> Vec<Id> {
        let mut seen = FxHashSet::default();
        let (mut found, mut stack) = (Vec::new(), roots.to_vec());
        while let Some(id) = stack.pop() {
            if seen.insert(id) {
                found.push(id);
                if !is_leaf(id) {
                    stack.extend(self.node(id).operands());
                }
            }
        }
        found.sort_unstable();
        found
    }

    /// The variables that occur in a node, in ascending order.
    pub fn variables(&self, of: Id) -> Vec<u32> {
        let nodes = self.reachable_until(&[of], |id| self.dependence(id) != Dependence::Variables);
        let variable = |&id| if let Node::Variable(index) = *self.node(id) { Some(index) } else { None };
        let mut variables: Vec<u32> = nodes.iter().filter_map(variable).collect();
        variables.sort_unstable();
        variables
    }

    /// The value of each root. To evaluate the same roots often, keep a [`Tape`].
    pub fn evaluate<T: Number>(&self, roots: &[Id], variables: &[T], parameters: &[T]) -> Vec<T> {
        Tape::new(self, roots).run(variables, parameters)
    }
}
