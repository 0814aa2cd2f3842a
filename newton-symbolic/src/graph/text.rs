//! Expressions as one string, which is how a generated type carries its exact constants to run time.
//!
//! Each word is a node: a letter for its operation, and then numbers, of which the operands count back from the word.
//! A word with the letter `R` names a root. Only the same build reads it.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::{Function, Function2, Graph, Id, Node, Rational};

/// Longer expressions are not written. No method on them would end soon.
const MOST_NODES: usize = 20_000;

impl Graph {
    /// The text of some expressions, or an empty one if they are too long.
    pub fn write(&self, roots: &[Id]) -> String {
        let (nodes, mut text) = (self.reachable(roots), String::new());
        if nodes.len() > MOST_NODES {
            return text;
        }
        let places: FxHashMap<Id, usize> = nodes.iter().copied().zip(0..).collect();
        for (place, &id) in nodes.iter().enumerate() {
            let _ = match *self.node(id) {
                Node::Number(ref number) => write!(text, "n{number}"),
                Node::Pi => write!(text, "P0"),
                Node::Variable(index) => write!(text, "v{index}"),
                Node::Parameter(index) => write!(text, "p{index}"),
                Node::Neg(_) => write!(text, "~0"),
                Node::Add(..) => write!(text, "+0"),
                Node::Sub(..) => write!(text, "-0"),
                Node::Mul(..) => write!(text, "*0"),
                Node::Div(..) => write!(text, ":0"),
                Node::Powi(_, exponent) => write!(text, "^{exponent}"),
                Node::Unary(function, _) => write!(text, "f{}", function as u8),
                Node::Binary(function, ..) => write!(text, "g{}", function as u8),
                Node::Choose { strict, .. } => write!(text, "?{}", u8::from(strict)),
                Node::Total(_) => write!(text, "t0"),
                Node::AbsSlope(_) => write!(text, "a0"),
                Node::OrEntire(_) => write!(text, "e0"),
                Node::Opaque(_) => return String::new(),
            };
            for operand in self.node(id).operands() {
                let _ = write!(text, ",{}", place - places[&operand]);
            }
            text.push(' ');
        }
        for root in roots {
            let _ = write!(text, "R0,{} ", nodes.len() - places[root]);
        }
        text
    }

    /// Adds the expressions of a text, and returns their roots. A parameter that has a `value` is replaced by it.
    pub fn read(&mut self, text: &str, value: &dyn Fn(u32) -> Option<Rational>) -> Option<Vec<Id>> {
        let (mut nodes, mut roots) = (Vec::new(), Vec::new());
        for word in text.split_ascii_whitespace() {
            let (letter, mut numbers) = word.split_at_checked(1).map(|(a, b)| (a, b.split(',')))?;
            let first = numbers.next()?;
            let mut next = || nodes.get(nodes.len().checked_sub(numbers.next()?.parse().ok()?)?).copied();
            let index = || first.parse::<u32>().ok();
            let node = match letter {
                "n" => {
                    let (numerator, denominator) = first.split_once('/').unwrap_or((first, "1"));
                    Node::Number(&Rational::decimal(numerator, 0)? / &Rational::decimal(denominator, 0)?)
                }
                "P" => Node::Pi,
                "v" => Node::Variable(index()?),
                "p" => value(index()?).map_or(Node::Parameter(index()?), Node::Number),
                "~" => Node::Neg(next()?),
                "+" => Node::Add(next()?, next()?),
                "-" => Node::Sub(next()?, next()?),
                "*" => Node::Mul(next()?, next()?),
                ":" => Node::Div(next()?, next()?),
                "^" => Node::Powi(next()?, first.parse().ok()?),
                "f" => Node::Unary(*Function::ALL.get(index()? as usize)?, next()?),
                "g" => Node::Binary(*Function2::ALL.get(index()? as usize)?, next()?, next()?),
                "?" => {
                    Node::Choose { test: next()?, strict: first == "1", then: next()?, otherwise: next()? }
                }
                "t" => Node::Total(next()?),
                "a" => Node::AbsSlope(next()?),
                "e" => Node::OrEntire(next()?),
                _ => {
                    roots.push(next()?);
                    continue;
                }
            };
            nodes.push(self.add(node));
        }
        Some(roots)
    }

    /// Whether the expressions of a text have an `if` or a `sign`. It allocates nothing.
    pub fn has_branches(text: &str) -> bool {
        let is_sign =
            |rest: &str| rest.split(',').next().and_then(|n| n.parse().ok()) == Some(Function::Sign as u8);
        text.split_ascii_whitespace()
            .any(|word| word.starts_with('?') || word.strip_prefix('f').is_some_and(is_sign))
    }
}
