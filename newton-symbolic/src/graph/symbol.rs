//! Nodes with operators, so that the formulas in the table of functions can be added to a graph.

use std::cell::RefCell;
use std::ops::{Add, Div, Mul, Neg, Sub};

use newton_core::arithmetic::Symbol;

use super::{Function, Function2, Graph, Id, Node};

/// A node of a graph to which its operations add.
#[derive(Clone, Copy)]
struct Handle<'a, 'g> {
    graph: &'a RefCell<&'g mut Graph>,
    id: Id,
}

impl Graph {
    /// The derivative of a function's node with respect to its operand at `position`.
    pub fn partial_derivative(&mut self, id: Id, position: usize) -> Id {
        let (node, graph) = (self.node(id).clone(), &RefCell::new(self));
        let handle = |id| Handle { graph, id };
        match node {
            Node::Unary(function, x) => function.derivative(handle(x), handle(id)).id,
            Node::Binary(function, a, b) => {
                function.derivatives(handle(a), handle(b), handle(id))[position].id
            }
            _ => unreachable!("only a function has an entry in the table"),
        }
    }

    /// A function's value in other functions, if the table has such a formula.
    pub fn formula(&mut self, node: &Node) -> Option<Id> {
        let graph = &RefCell::new(self);
        let handle = |id| Handle { graph, id };
        let formula = match *node {
            Node::Unary(function, x) => function.formula(handle(x)),
            Node::Binary(function, a, b) => function.formula(handle(a), handle(b)),
            _ => None,
        };
        formula.map(|formula| formula.id)
    }
}

impl Handle<'_, '_> {
    fn with(self, node: Node) -> Self {
        Self { id: self.graph.borrow_mut().add(node), ..self }
    }
}

macro_rules! operators {
    ($($Operator:ident $method:ident),*) => {$(
        impl $Operator for Handle<'_, '_> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.with(Node::$Operator(self.id, other.id))
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Handle<'_, '_> {
    type Output = Self;

    fn neg(self) -> Self {
        self.with(Node::Neg(self.id))
    }
}

impl Symbol for Handle<'_, '_> {
    fn integer(self, value: i64) -> Self {
        self.with(Node::Number(value.into()))
    }

    fn pi(self) -> Self {
        self.with(Node::Pi)
    }

    fn powi(self, n: i32) -> Self {
        self.with(Node::Powi(self.id, n))
    }

    fn unary(self, function: Function) -> Self {
        self.with(Node::Unary(function, self.id))
    }

    fn binary(self, function: Function2, other: Self) -> Self {
        self.with(Node::Binary(function, self.id, other.id))
    }

    fn chi(self, then: Self, otherwise: Self) -> Self {
        self.with(Node::Choose { test: self.id, strict: false, then: then.id, otherwise: otherwise.id })
    }

    fn abs_slope(self) -> Self {
        self.with(Node::AbsSlope(self.id))
    }

    fn or_entire(self) -> Self {
        self.with(Node::OrEntire(self.id))
    }
}
