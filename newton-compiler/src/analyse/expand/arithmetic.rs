//! Operations on reals, and the places where a real must be a constant, exact or defined.

use super::{Expanded, Expander, Revision};
use crate::diagnostic::{Diagnostic, Location};
use crate::graph::{Dependence, Function, Function2, Id, Node, Rational};
use crate::limits::{BESSEL_ORDER, EXACT_BITS, EXPONENT};
use crate::model::Declaration;
use crate::syntax::{Expression, Operator};

const MAY_BE_INTEGER: &str =
    "it cannot be told whether this exponent is an integer, which would allow a negative base";

impl<'a> Expander<'a, '_> {
    pub(super) fn operate(
        &mut self,
        operator: Operator,
        [a, b]: [Id; 2],
        location: Location,
    ) -> Expanded<Id> {
        let node = match operator {
            Operator::Add => Node::Add(a, b),
            Operator::Subtract => Node::Sub(a, b),
            Operator::Multiply => Node::Mul(a, b),
            Operator::Divide => Node::Div(a, b),
            Operator::Remainder => {
                let (a, b) = (self.exact(a, location, "`%`")?, self.exact(b, location, "`%`")?.abs());
                if b.is_zero() {
                    return Err(self.fail(location, "this remainder is undefined", "the divisor is 0"));
                }
                self.spend(Rational::cost(a.bits().max(b.bits())))?;
                Node::Number(&a - &(&b * &(&a / &b).floor()))
            }
        };
        self.add(node, location)
    }

    /// Adds an operation that the user wrote.
    pub(super) fn add(&mut self, node: Node, location: Location) -> Expanded<Id> {
        let graph = &mut self.output.model.graph;
        let id = graph.add(node.clone());
        if graph.dependence(id) != Dependence::Constant {
            return Ok(id);
        }
        // The length of the longest operand, if all are exact.
        let mut bits = Some(0);
        for operand in node.operands() {
            bits = bits.and_then(|bits| Some(graph.rational(operand)?.bits().max(bits)));
            if graph.dependence(operand) != Dependence::Constant {
                self.output.vanished.push(operand);
            }
        }
        let exact_bits = graph.rational(id).map(Rational::bits);
        if exact_bits.is_none() {
            self.check_inexact(&node, id, bits.is_some(), location)?;
        }
        self.spend(Rational::cost(bits.max(exact_bits).unwrap_or(0)))?;
        Ok(id)
    }

    /// Looks at a constant that is no rational.
    fn check_inexact(
        &mut self,
        node: &Node,
        id: Id,
        has_exact_operands: bool,
        location: Location,
    ) -> Expanded<()> {
        let graph = &self.output.model.graph;
        let is_undefined = |id| graph.enclosure(id).is_some_and(|enclosure| enclosure.is_empty());
        if is_undefined(id) {
            if !node.operands().any(is_undefined) {
                let message = format!("this constant is undefined{}", self.output.context);
                self.undefined.insert(id, Diagnostic { location, message, help: domain_of(node).into() });
            }
            return Ok(());
        }
        // A rational that is too long to keep is enclosed instead, which is useless outside the floats.
        let is_rational = has_exact_operands && !matches!(node, Node::Unary(..) | Node::Binary(..));
        if is_rational && graph.enclosure(id).is_some_and(|range| !range.is_bounded() || range.contains(0.0))
        {
            let message =
                format!("this number is longer than the limit of {EXACT_BITS} bits for an exact constant");
            return Err(self.fail(location, message, "rescale: an `f64` reaches from 1e-324 to 1e308"));
        }
        Ok(())
    }

    /// Fails if an undefined constant counts towards `id` whichever branches are taken.
    pub(super) fn require_defined(&mut self, id: Id) -> Expanded<()> {
        let graph = &self.output.model.graph;
        if self.undefined.is_empty() || graph.is_total(id) {
            return Ok(());
        }
        let (mut seen, mut stack, mut result) = (rustc_hash::FxHashSet::default(), vec![id], Ok(()));
        while let Some(id) = stack.pop() {
            if let Some(Diagnostic { location, message, help }) = self.undefined.get(&id) {
                result = Err(self.diagnostics.report(*location, message, help));
            } else if !graph.is_total(id) && seen.insert(id) {
                match graph.node(id) {
                    Node::Choose { test, .. } => stack.push(*test),
                    node => stack.extend(node.operands()),
                }
            }
        }
        self.spend(seen.len() as u64).and(result)
    }

    pub(super) fn defined(&mut self, expression: &'a Expression) -> Expanded<Id> {
        let id = self.real(expression)?;
        self.require_defined(id).map(|()| id)
    }

    /// Fails if `id` depends on more than `most`, naming a variable or a parameter at fault.
    pub(super) fn require(
        &mut self,
        id: Id,
        most: Dependence,
        location: Location,
        place: &str,
    ) -> Expanded<()> {
        let model = &self.output.model;
        let dependence = model.graph.dependence(id);
        if dependence <= most {
            return self.require_defined(id);
        }
        let mut culprit = id;
        while let Some(operand) =
            model.graph.node(culprit).operands().find(|&id| model.graph.dependence(id) == dependence)
        {
            culprit = operand;
        }
        let (noun, (_, name)) = match *model.graph.node(culprit) {
            Node::Variable(element) => ("a variable", Declaration::of_element(&model.names, element)),
            Node::Parameter(element) => {
                ("a parameter", Declaration::of_element(&model.parameter_names, element))
            }
            _ => unreachable!("only these leaves are no constants"),
        };
        let (needs, help) = match (most, place) {
            (Dependence::Parameters, _) => {
                ("a constant or a parameter", "write a relation instead: `y <= x;`")
            }
            (_, "a `const`") => ("a constant", "write `let` for a value that is not known while compiling"),
            _ => ("a constant", "it is worked out while compiling: use numbers, `const`s and indices"),
        };
        Err(self.fail(location, format!("{place} needs {needs}, but `{name}` is {noun}"), help))
    }

    /// The value of a constant, if it is known exactly.
    fn known(&self, id: Id) -> Option<Rational> {
        let graph = &self.output.model.graph;
        let float = || Rational::from_float(graph.literal(id).filter(|literal| literal.is_exact())?.nearest);
        graph.rational(id).cloned().or_else(float)
    }

    fn exact(&mut self, id: Id, location: Location, place: &str) -> Expanded<Rational> {
        if let Some(number) = self.known(id) {
            return Ok(number);
        }
        self.require(id, Dependence::Constant, location, place)?;
        let help =
            format!("only rational arithmetic of up to {EXACT_BITS} bits is exact; round with `floor`");
        Err(self.fail(location, format!("{place} needs a number that is known exactly"), help))
    }

    pub(super) fn integer(&mut self, expression: &'a Expression, place: &str) -> Expanded<i64> {
        let id = self.real(expression)?;
        let number = self.exact(id, expression.location, place)?;
        number.integer().ok_or_else(|| {
            let text = expression.as_written(self.diagnostics);
            if number.is_integer() {
                return self.fail(
                    expression.location,
                    format!("`{text}` is too large for {place}"),
                    "use 64 bits",
                );
            }
            let value =
                if number.bits() < 64 { number.to_string() } else { format!("about {}", number.nearest()) };
            let help = format!("`/` divides exactly; to round down, write `floor({text})`");
            self.fail(expression.location, format!("{place} needs an integer, but this is {value}"), help)
        })
    }

    /// The exponent, if it is a constant integer.
    pub(super) fn integer_exponent(&mut self, power: Id, exponent: &Expression) -> Expanded<Option<i32>> {
        self.known(power)
            .filter(Rational::is_integer)
            .map(|number| self.small_exponent(&number, exponent))
            .transpose()
    }

    pub(super) fn real_power(
        &mut self,
        base: Id,
        power: Id,
        exponent: &Expression,
        at: Location,
    ) -> Expanded<Id> {
        let node = match self.integer_exponent(power, exponent)? {
            Some(integer) => match (integer % 2 == 0).then(|| self.square_of(base)).flatten() {
                Some(square) => Node::Powi(square, integer / 2),
                None => Node::Powi(base, integer),
            },
            None if self.is_whole(power) && self.values_on_domain(base).inf() <= 0.0 => {
                return self.whole_power(base, power, exponent.location);
            }
            None if self.output.model.is_in_integers(power) && self.values_on_domain(base).inf() < 0.0 => {
                let help = "give it an `int` of its own, or keep the base from 0 up";
                return Err(self.fail(exponent.location, MAY_BE_INTEGER, help));
            }
            None => {
                if self.known(power).is_none() {
                    self.rule_out_integer(base, power, exponent)?;
                }
                Node::Binary(Function2::Powf, base, power)
            }
        };
        self.add(node, at)
    }

    /// Makes a formula a norm, whose even powers have no kink. The same formula, written out, still has one.
    pub(super) fn as_norm(&mut self, formula: Id, square: Id) -> Id {
        let graph = &mut self.output.model.graph;
        let norm = *self.norms.entry(formula).or_insert_with(|| graph.distinct_copy(formula));
        self.squares.insert(norm, square);
        norm
    }

    /// The square of a norm.
    fn square_of(&mut self, id: Id) -> Option<Id> {
        let norm = match self.norms.get(&id).copied() {
            Some(norm) if norm != id && !self.is_revised(Revision::Solutions) => norm,
            _ => id,
        };
        self.squares.get(&norm).copied()
    }

    /// Whether an expression holds an `int`, and has integer values.
    pub(super) fn is_whole(&mut self, id: Id) -> bool {
        let model = &self.output.model;
        !model.integers.is_empty()
            && model.graph.rational(id).is_none()
            && model.has_integer_values(id)
            && (model.holds_integer(id) || !self.is_revised(Revision::Solutions))
    }

    fn small_exponent(&mut self, number: &Rational, exponent: &Expression) -> Expanded<i32> {
        match number.integer() {
            Some(integer) if integer.abs() <= EXPONENT => Ok(integer as i32),
            _ => {
                let message = format!("this exponent is beyond the limit of {EXPONENT}");
                Err(self.fail(exponent.location, message, "for a positive base, write `exp(n * ln(x))`"))
            }
        }
    }

    /// A constant integer exponent allows a negative base, so taking one for a real would lose solutions.
    fn rule_out_integer(&mut self, base: Id, power: Id, exponent: &Expression) -> Expanded<()> {
        let graph = &self.output.model.graph;
        let may_be_integer = graph.enclosure(power).is_some_and(|range| range.inf().ceil() <= range.sup());
        if !may_be_integer || graph.enclosure(base).is_some_and(|range| range.inf() > 0.0) {
            return Ok(());
        }
        Err(self.fail(exponent.location, MAY_BE_INTEGER, "write the integer, or `exp(y * ln(x))`"))
    }

    /// `floor`, `ceil` or `round`. That of a constant is an exact integer.
    pub(super) fn rounded(&mut self, function: Function, id: Id, at: Location) -> Expanded<Node> {
        if self.output.model.graph.dependence(id) != Dependence::Constant {
            return Ok(Node::Unary(function, id));
        }
        self.require_defined(id)?;
        let enclosed = || {
            let range = function.apply(self.output.model.graph.literal(id)?.enclosure);
            Rational::from_float(range.inf()).filter(|_| range.inf() == range.sup())
        };
        let exact = self.known(id).map(|number| number.rounded(function));
        exact.or_else(enclosed).map(Node::Number).ok_or_else(|| {
            let (message, help) = match function {
                Function::Floor => {
                    ("an integer to tell its floor", "write the integer, or add 1/2 before rounding")
                }
                Function::Ceil => ("an integer to tell its ceiling", "write the integer, or use `round`"),
                _ => ("a half to tell how it rounds", "write the integer, or use `floor`"),
            };
            self.fail(at, format!("this is too close to {message}"), help)
        })
    }

    /// The order of a Bessel function.
    pub(super) fn order(&mut self, order: &'a Expression) -> Expanded<Id> {
        let number = self.integer(order, "the order of a Bessel function")?;
        if number.unsigned_abs() > BESSEL_ORDER {
            let message = format!("this order is beyond the limit of {BESSEL_ORDER}");
            return Err(self.fail(order.location, message, "the order comes first, and the argument second"));
        }
        Ok(self.output.model.graph.number(number))
    }
}

/// Why an operation can be undefined.
fn domain_of(node: &Node) -> &'static str {
    let domain = match node {
        Node::Unary(function, _) => function.domain(),
        Node::Binary(function, ..) => function.domain(),
        _ => None,
    };
    domain.unwrap_or("it divides by zero")
}
