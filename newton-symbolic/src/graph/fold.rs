//! The simplifications that every node gets. None changes where an expression is defined.
//!
//! They decide a system's Jacobian pattern, its fingerprint and what the checks see, so they are part of the
//! language: `docs/reference/language.md` lists them, and a new one would break users' builds and checkpoints.

use newton_core::arithmetic::Interval;

use super::{Function, Function2, Graph, Id, Node, Rational};

/// The longest numerator or denominator that is kept exact, in bits. A longer constant stays an operation
/// on shorter ones, and is enclosed by interval arithmetic.
pub const EXACT_BITS: u64 = 4096;

impl Graph {
    /// A simpler node of the same value, if there is one.
    pub(super) fn fold(&mut self, node: &Node) -> Option<Id> {
        if let Some(number) = self.exact_value(node)
            && number.bits() <= EXACT_BITS
        {
            return Some(self.number(number));
        }
        let is_zero = |id| self.rational(id).is_some_and(Rational::is_zero);
        let is_one = |id| self.rational(id).is_some_and(Rational::is_one);
        match *node {
            Node::Add(a, b) | Node::Sub(a, b) if is_zero(b) => Some(a),
            Node::Add(a, b) if is_zero(a) => Some(b),
            Node::Sub(a, b) if is_zero(a) => Some(self.add(Node::Neg(b))),
            Node::Mul(a, b) | Node::Div(a, b) if is_one(b) => Some(a),
            Node::Mul(a, b) if is_one(a) => Some(b),
            Node::Mul(a, b) if is_zero(a) && self.is_total(b) => Some(a),
            Node::Mul(a, b) if is_zero(b) && self.is_total(a) => Some(b),
            Node::Powi(a, 1) => Some(a),
            Node::Total(a) if self.is_total(a) => Some(a),
            Node::Powi(a, 0) if self.is_total(a) => Some(self.number(1)),
            Node::Neg(a) => match *self.node(a) {
                Node::Neg(inner) => Some(inner),
                _ => None,
            },
            Node::Choose { test, strict, then, otherwise } => {
                self.is_below_zero(test, strict).map(|holds| if holds { then } else { otherwise })
            }
            _ => None,
        }
    }

    /// Whether a node is below zero (or zero, unless `strict`), if it is a constant for which that is known.
    pub fn is_below_zero(&self, id: Id, strict: bool) -> Option<bool> {
        if let Some(number) = self.rational(id) {
            return Some(number.is_negative() || (!strict && number.is_zero()));
        }
        let enclosure = self.literal(id)?.enclosure;
        let below = |end: f64| end < 0.0 || (!strict && end == 0.0);
        (below(enclosure.inf()) == below(enclosure.sup())).then(|| below(enclosure.inf()))
    }

    fn exact_value(&self, node: &Node) -> Option<Rational> {
        let number = |id| self.rational(id);
        Some(match *node {
            Node::Neg(a) => std::ops::Neg::neg(number(a)?),
            Node::Add(a, b) => number(a)? + number(b)?,
            Node::Sub(a, b) => number(a)? - number(b)?,
            Node::Mul(a, b) => number(a)? * number(b)?,
            Node::Div(a, b) => number(a)? / number(b).filter(|divisor| !divisor.is_zero())?,
            Node::Powi(a, exponent) => {
                let base = number(a).filter(|base| exponent >= 0 || !base.is_zero())?;
                let least_bits = base.bits().saturating_sub(1) * u64::from(exponent.unsigned_abs());
                (least_bits <= EXACT_BITS).then(|| base.pow(exponent))?
            }
            Node::Unary(function, a) => exact_function(function, number(a)?)?,
            Node::Binary(Function2::Min, a, b) => number(a)?.min(number(b)?).clone(),
            Node::Binary(Function2::Max, a, b) => number(a)?.max(number(b)?).clone(),
            Node::OrEntire(a) => number(a)?.clone(),
            _ => return None,
        })
    }

    /// Whether an operation is defined wherever its operands are.
    pub fn is_total_operation(&self, node: &Node) -> bool {
        match *node {
            Node::Div(_, divisor) => match self.rational(divisor) {
                Some(number) => !number.is_zero(),
                None => self.literal(divisor).is_some_and(|literal| !literal.enclosure.contains(0.0)),
            },
            Node::Powi(_, exponent) => exponent >= 0,
            Node::Unary(function, _) => function.domain().is_none(),
            Node::Binary(function, ..) => function.domain().is_none(),
            Node::Opaque(_) => false,
            Node::Number(_) | Node::Pi | Node::Variable(_) | Node::Parameter(_) => true,
            Node::Neg(_) | Node::Add(..) | Node::Sub(..) | Node::Mul(..) | Node::Choose { .. } => true,
            Node::Total(_) | Node::AbsSlope(_) | Node::OrEntire(_) => true,
        }
    }
}

impl Rational {
    /// Its `floor` or its `ceil`, or else its `round`.
    pub fn rounded(&self, function: Function) -> Self {
        match function {
            Function::Floor => self.floor(),
            Function::Ceil => -&(-self).floor(),
            _ => &(&self.abs() + &(&Self::from(1) / &Self::from(2))).floor() * &self.sign().into(),
        }
    }
}

fn exact_function(function: Function, argument: &Rational) -> Option<Rational> {
    use Function::*;
    match function {
        Abs => Some(argument.abs()),
        Sign => Some(argument.sign().into()),
        Floor | Ceil | Round => Some(argument.rounded(function)),
        Sqrt if !argument.is_negative() && argument.is_integer() && argument.bits() <= 53 => {
            let root = Rational::from(Interval::point(argument.nearest()).sqrt().inf() as i64);
            (&root * &root == *argument).then_some(root)
        }
        _ => {
            let argument = argument.integer()?;
            function.exact_values().iter().find(|(at, _)| *at == argument).map(|&(_, value)| value.into())
        }
    }
}
