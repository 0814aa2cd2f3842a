//! Exact constants of a polynomial: a rational times, perhaps, a real that the graph holds.

use newton_core::arithmetic::Interval;

use crate::graph::{Graph, Id, Node, Rational};

/// A rational longer than this is kept as a node, which stops it from growing.
const MOST_BITS: u64 = 600;
/// A shorter rational than this is far within the floats, and cheap to compute with.
const SHORT_BITS: u64 = 200;
/// A coefficient between these sizes may be moved out of a product: a few of them multiply without overflow.
const MODERATE: (f64, f64) = (1e-40, 1e40);
/// A shorter rational than this is 0 or moderate.
const MODERATE_BITS: u64 = 100;

/// Two coefficients that are equal are the same real number. The converse need not hold.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Coefficient {
    pub ratio: Rational,
    /// A constant node that is defined.
    pub real: Option<Id>,
}

impl From<Rational> for Coefficient {
    fn from(ratio: Rational) -> Self {
        Self { ratio, real: None }
    }
}

impl From<i64> for Coefficient {
    fn from(integer: i64) -> Self {
        Rational::from(integer).into()
    }
}

impl Coefficient {
    /// The value of a constant node that is defined.
    pub fn of(graph: &Graph, id: Id) -> Self {
        match graph.rational(id) {
            Some(ratio) if ratio.bits() <= MOST_BITS => ratio.clone().into(),
            _ => Self { ratio: 1.into(), real: Some(id) },
        }
    }

    /// Whether it is known to be zero.
    pub fn is_zero(&self) -> bool {
        self.ratio.is_zero()
    }

    pub fn is_one(&self) -> bool {
        self.real.is_none() && self.ratio.is_one()
    }

    /// Whether it is a rational of few bits.
    pub fn is_short(&self) -> bool {
        self.real.is_none() && self.ratio.bits() < SHORT_BITS
    }

    /// The same constant as a node.
    pub fn node(&self, graph: &mut Graph) -> Id {
        match self.real {
            Some(real) if self.ratio.is_one() => real,
            Some(real) => {
                let ratio = graph.number(self.ratio.clone());
                graph.add(Node::Mul(ratio, real))
            }
            None => graph.number(self.ratio.clone()),
        }
    }

    fn new(ratio: Rational, real: Option<Id>, graph: &mut Graph) -> Self {
        let coefficient = Self { real: real.filter(|_| !ratio.is_zero()), ratio };
        if coefficient.ratio.bits() <= MOST_BITS {
            return coefficient;
        }
        Self { ratio: 1.into(), real: Some(coefficient.node(graph)) }
    }

    pub fn negated(&self) -> Self {
        Self { ratio: -&self.ratio, real: self.real }
    }

    pub fn plus(&self, other: &Self, graph: &mut Graph) -> Self {
        if self.real == other.real {
            Self::new(&self.ratio + &other.ratio, self.real, graph)
        } else if self.is_zero() || other.is_zero() {
            if self.is_zero() { other } else { self }.clone()
        } else {
            let sum = Node::Add(self.node(graph), other.node(graph));
            let sum = graph.add(sum);
            Self::of(graph, sum)
        }
    }

    pub fn times(&self, other: &Self, graph: &mut Graph) -> Self {
        if self.is_one() || other.is_one() {
            return if self.is_one() { other } else { self }.clone();
        }
        let real = match (self.real, other.real) {
            (Some(a), Some(b)) => Some(graph.add(Node::Mul(a.min(b), a.max(b)))),
            (a, b) => a.or(b),
        };
        Self::new(&self.ratio * &other.ratio, real, graph)
    }

    /// The quotient by a coefficient that [`is_moderate`](Self::is_moderate), and so is not zero.
    pub fn over(&self, other: &Self, graph: &mut Graph) -> Self {
        let real = match (self.real, other.real) {
            (a, b) if a == b => None,
            (a, None) => a,
            (a, Some(b)) => {
                let a = a.unwrap_or_else(|| graph.number(1));
                Some(graph.add(Node::Div(a, b)))
            }
        };
        Self::new(&self.ratio / &other.ratio, real, graph)
    }

    /// Encloses it, and is never empty.
    pub fn enclosure(&self, graph: &Graph) -> Interval {
        let real = self.real.and_then(|real| graph.enclosure(real));
        let enclosure = real.map_or(self.ratio.enclosure(), |real| self.ratio.enclosure() * real);
        if enclosure.is_empty() { Interval::ENTIRE } else { enclosure }
    }

    /// Whether it is so far from zero and from overflow that it can be moved out of a product.
    pub fn is_moderate(&self, graph: &Graph) -> bool {
        if self.real.is_none() && self.ratio.bits() < MODERATE_BITS {
            return !self.is_zero();
        }
        let enclosure = self.enclosure(graph);
        enclosure.mignitude() > MODERATE.0 && enclosure.magnitude() < MODERATE.1
    }
}
