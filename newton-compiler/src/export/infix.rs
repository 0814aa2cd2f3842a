//! The graph as formulas, with the brackets that make every solver read them alike.

use newton_core::arithmetic::Peer;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::graph::{Function2, Graph, Id, Node, Rational};

/// An expression that is used again gets a name if it is longer than this many bytes.
const LONGEST_REPEATED: usize = 60;

/// How a language spells what differs between languages.
#[derive(Clone, Copy, Debug)]
pub struct Dialect<'a> {
    /// Whose language it is.
    pub peer: Peer,
    /// Each element of the variables.
    pub variables: &'a [String],
    /// Each element of the parameters.
    pub parameters: &'a [String],
    /// With a number after it, a name for a shared expression. Without one, all is written out.
    pub shared: Option<&'a str>,
}

/// Formulas for some nodes of a graph.
#[derive(Debug, Default)]
pub struct Infix {
    /// The name and formula of each shared expression, in the order in which they are needed.
    pub shared: Vec<(String, String)>,
    /// The formula of each root.
    pub roots: Vec<String>,
}

/// How tightly a formula holds together. Languages differ on how far a sign reaches, so it counts as a sum.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
enum Level {
    Sum,
    Product,
    Power,
    #[default]
    Atom,
}

#[derive(Clone, Default)]
struct Formula(String, Level);

impl Formula {
    fn at_least(self, level: Level) -> String {
        if self.1 >= level { self.0 } else { format!("({})", self.0) }
    }

    /// The left operand grows in place, so a long sum takes linear time.
    fn then(self, symbol: &str, right: Self, level: Level) -> Self {
        let tighter = if level == Level::Sum { Level::Product } else { Level::Power };
        Self(self.at_least(level) + symbol + &right.at_least(tighter), level)
    }

    fn power(self, exponent: Self) -> Self {
        Self(self.at_least(Level::Atom) + "^" + &exponent.at_least(Level::Atom), Level::Power)
    }
}

fn atom(text: impl Into<String>) -> Formula {
    Formula(text.into(), Level::Atom)
}

impl Infix {
    /// Writes `roots`. A function that the language lacks keeps our name.
    pub fn of(graph: &Graph, roots: &[Id], dialect: &Dialect<'_>) -> Self {
        let (nodes, mut uses) = (graph.reachable(roots), vec![0_u32; graph.len()]);
        for id in nodes.iter().flat_map(|&id| graph.node(id).operands()).chain(roots.iter().copied()) {
            uses[id.index()] += 1;
        }
        let (mut infix, mut formulas) = (Self::default(), vec![Formula::default(); graph.len()]);
        for id in nodes {
            let mut formula = formula(graph.node(id), dialect, |operand| {
                let place = operand.index();
                uses[place] -= 1;
                if uses[place] == 0 { std::mem::take(&mut formulas[place]) } else { formulas[place].clone() }
            });
            if let Some(prefix) =
                dialect.shared.filter(|_| uses[id.index()] > 1 && formula.0.len() > LONGEST_REPEATED)
            {
                let name = format!("{prefix}{}", infix.shared.len() + 1);
                infix.shared.push((name.clone(), std::mem::replace(&mut formula, atom(name)).0));
            }
            formulas[id.index()] = formula;
        }
        infix.roots = roots.iter().map(|root| formulas[root.index()].0.clone()).collect();
        infix
    }
}

fn formula(node: &Node, dialect: &Dialect<'_>, mut of: impl FnMut(Id) -> Formula) -> Formula {
    match *node {
        Node::Number(ref value) => number(value),
        Node::Pi => atom(if dialect.peer == Peer::Ibex { "pi" } else { "PI" }),
        Node::Variable(index) => atom(&dialect.variables[index as usize]),
        Node::Parameter(index) => atom(&dialect.parameters[index as usize]),
        Node::Neg(a) => Formula(format!("-{}", of(a).at_least(Level::Power)), Level::Sum),
        Node::Total(a) => of(a),
        Node::Add(a, b) => of(a).then(" + ", of(b), Level::Sum),
        Node::Sub(a, b) => of(a).then(" - ", of(b), Level::Sum),
        Node::Mul(a, b) => of(a).then("*", of(b), Level::Product),
        Node::Div(a, b) => of(a).then("/", of(b), Level::Product),
        // RealPaver takes a negative power by way of the logarithm, and so loses the negative bases.
        Node::Powi(a, exponent @ ..0) if dialect.peer == Peer::RealPaver => {
            atom("1").then("/", of(a).power(number(&(-i64::from(exponent)).into())), Level::Product)
        }
        Node::Powi(a, exponent) => of(a).power(number(&i64::from(exponent).into())),
        Node::Unary(function, a) => {
            atom(format!("{}({})", function.spelling(dialect.peer).unwrap_or(function.name()), of(a).0))
        }
        Node::Binary(Function2::Powf, a, b) => of(a).power(of(b)),
        Node::Binary(function, a, b) => {
            let name = function.spelling(dialect.peer).unwrap_or(function.name());
            atom(format!("{name}({}, {})", of(a).0, of(b).0))
        }
        // `chi` takes its second argument where the first is at most 0.
        Node::Choose { test, strict: false, then, otherwise } => {
            atom(format!("chi({}, {}, {})", of(test).0, of(then).0, of(otherwise).0))
        }
        Node::Choose { test, strict: true, then, otherwise } => {
            atom(format!("chi(-{}, {}, {})", of(test).at_least(Level::Power), of(otherwise).0, of(then).0))
        }
        Node::AbsSlope(_) | Node::OrEntire(_) | Node::Opaque(_) => unreachable!("only kernels have these"),
    }
}

/// A decimal where that is exact, and else a fraction.
fn number(value: &Rational) -> Formula {
    /// The parts of a longer fraction would overflow in a reader that works in floats.
    const LONGEST_PART: u64 = 1000;
    let (numerator, denominator) = value.parts();
    // A power of 10 is a multiple of the denominator only if this one is.
    let places = denominator.bits() as u32;
    let scaled = numerator.abs() * BigInt::from(10).pow(places);
    let (text, level) = if denominator.bits() == 1 && numerator.bits() < 32 {
        (numerator.abs().to_string(), Level::Atom)
    } else if (&scaled % &denominator).is_zero() {
        (decimal(&(scaled / &denominator).to_string(), -i64::from(places)), Level::Atom)
    } else if value.bits() <= LONGEST_PART {
        (format!("{}/{denominator}", numerator.abs()), Level::Product)
    } else {
        // Forty digits, twice what a float has.
        let places = 40 + (denominator.bits().saturating_sub(numerator.bits()) / 3) as u32;
        let digits = numerator.abs() * BigInt::from(10).pow(places) / denominator;
        (decimal(&digits.to_string(), -i64::from(places)), Level::Atom)
    };
    if value.is_negative() { Formula(format!("-{text}"), Level::Sum) } else { Formula(text, level) }
}

/// `digits` times ten to the `exponent`.
fn decimal(digits: &str, exponent: i64) -> String {
    let kept = digits.trim_end_matches('0');
    let point = digits.len() as i64 + exponent;
    match usize::try_from(point) {
        Ok(whole @ 1..) if whole < kept.len() => format!("{}.{}", &kept[..whole], &kept[whole..]),
        _ if (-4..=0).contains(&point) => format!("0.{}{kept}", "0".repeat(-point as usize)),
        _ => format!("{}.{:0<1}e{}", &kept[..1], &kept[1..], point - 1),
    }
}
