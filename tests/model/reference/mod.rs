//! What a text means, straight from docs/reference/language.md. It shares only the parser with the compiler.
//!
//! It evaluates the syntax tree at one point, in exact rationals while it can and else in high precision. Where that
//! cannot tell, it says so. **A new construct of the language is added here first.**

mod arithmetic;
mod complex;
mod derivative;
mod expression;
mod functions;
mod real;
mod value;

use std::cell::{Cell, RefCell};

use newton_compiler::diagnostic::Diagnostics;
use newton_compiler::read::{self, Format};
use newton_compiler::syntax::{
    Comparison, Declared, Dimension, Domain, Expression, Kind, Operator, Set, Statement, System,
};

use expression::{compares, part};
pub use real::{Gap, Known, Real};
use value::{Binding, Number, Scope, Value};

/// The leaf of the first parameter. The variables come before.
const PARAMETERS: usize = 32;

/// A system as it was written.
pub struct Reference(System);

/// By how much a relation may be missed.
#[derive(Clone, Copy, Default)]
pub struct Leeway {
    /// For equations alone, as `equation_slack` means it.
    pub slack: f64,
    /// For every comparison, at a point that is only near a solution.
    pub rounding: f64,
}

/// What a system says of a point.
#[derive(Debug)]
pub struct Meaning {
    /// Whether it is a solution, if that can be told.
    pub is_solution: Option<bool>,
    pub objective: Option<Known<Real>>,
    /// The reals of each `let` outside a block.
    pub lets: Vec<(String, Vec<Known<Real>>)>,
    /// Whether every number on the way was a float.
    pub is_exact: bool,
}

/// The values of the leaves, and what has been seen while working at them.
struct Point {
    leaves: RefCell<Vec<Real>>,
    /// A bit for each leaf that is an `int`.
    integers: Cell<u64>,
    /// The leaves of each derivative that is being taken.
    moving: RefCell<Vec<u64>>,
    /// Whether an operation whose operand moves was at a kink, a jump or an infinite slope.
    is_special: Cell<bool>,
    /// For each angle that was taken, whether its point lay below the cut.
    cuts: RefCell<Vec<bool>>,
    is_exact: Cell<bool>,
}

/// Whether all hold, in a logic where `None` is not known.
fn all(truths: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let mut result = Some(true);
    for truth in truths {
        if truth == Some(false) {
            return truth;
        }
        result = result.and(truth);
    }
    result
}

fn any(truths: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    all(truths.into_iter().map(|truth| truth.map(|it| !it))).map(|it| !it)
}

/// What is undefined does not hold.
fn truth(holds: Known<bool>) -> Option<bool> {
    holds.map_or_else(|gap| (gap == Gap::Undefined).then_some(false), Some)
}

impl Reference {
    pub fn new(text: &str) -> Self {
        let mut mistakes = Diagnostics::default();
        let tokens = read::tokens(text, Format::Newton, &mut mistakes).unwrap();
        let (_, system) = read::parse(&tokens, &mut mistakes);
        assert!(mistakes.is_empty(), "{mistakes}");
        Self(system)
    }

    /// The meaning at these values of the variables and the parameters, element by element.
    pub fn at(&self, variables: &[f64], parameters: &[f64], leeway: Leeway) -> Meaning {
        let leaves = variables.iter().chain(&[0.0; PARAMETERS][variables.len()..]).chain(parameters);
        let point = Point {
            leaves: RefCell::new(leaves.map(|&value| Real::float(value)).collect()),
            integers: Cell::new(0),
            moving: RefCell::default(),
            is_special: Cell::new(false),
            cuts: RefCell::default(),
            is_exact: Cell::new(true),
        };
        let mut walk =
            Walk { point: &point, leeway, next: [0, PARAMETERS], truths: Vec::new(), objective: None };
        let scope = walk.block(&self.0.statements, Scope::default());
        let reals = |name: &str| {
            let value = point.bound(scope.find(name).unwrap());
            let is_complex = value.numbers().iter().any(|number| number.is_complex);
            let parts = |it: &Number| {
                [it.real(), it.value.clone().map(|z| z.1)].into_iter().take(1 + usize::from(is_complex))
            };
            value.numbers().into_iter().flat_map(parts).collect()
        };
        let lets = self.0.statements.iter().filter_map(|statement| match statement {
            Statement::Let(Declared { name, .. }, _) => Some((name.text.clone(), reals(&name.text))),
            _ => None,
        });
        Meaning {
            lets: lets.collect(),
            is_solution: all(walk.truths),
            objective: walk.objective,
            is_exact: point.is_exact.get(),
        }
    }
}

/// One pass over the statements.
struct Walk<'p> {
    point: &'p Point,
    leeway: Leeway,
    /// The leaves of the next variable and the next parameter.
    next: [usize; 2],
    truths: Vec<Option<bool>>,
    objective: Option<Known<Real>>,
}

impl Walk<'_> {
    fn block<'a>(&mut self, statements: &'a [Statement], mut scope: Scope<'a>) -> Scope<'a> {
        let point = self.point;
        for statement in statements {
            match statement {
                Statement::Variable(declared, domain) => {
                    let variable = &mut |inner: &Scope<'a>, indices: &[usize]| {
                        self.variable(declared.set, domain.as_ref(), inner, indices)
                    };
                    scope = scope.with(
                        &declared.name.text,
                        point.tabulate(&declared.dimensions, &scope, &[], variable),
                    );
                }
                Statement::Parameter(parameter) => {
                    let Declared { name, dimensions, .. } = &parameter.declared;
                    let leaf = &mut |_: &Scope<'a>, _: &[usize]| Binding::Leaf(self.take(1, 1), false);
                    scope = scope.with(&name.text, point.tabulate(dimensions, &scope, &[], leaf));
                }
                Statement::For(over, body) => {
                    point.rounds(over, &scope).into_iter().for_each(|inner| _ = self.block(body, inner))
                }
                Statement::If(arms, otherwise) => {
                    let taken = arms.iter().find(|(test, _)| point.test(test, &scope).0.unwrap());
                    self.block(taken.map_or(otherwise, |(_, body)| body), scope.clone());
                }
                Statement::Relation(relation) => {
                    self.truths.push(point.holds(relation, &scope, self.leeway, false))
                }
                Statement::Objective(value, _) => {
                    self.objective = Some(point.value(value, &scope).number().real())
                }
                _ => scope = point.define(statement, &scope).unwrap_or(scope),
            }
        }
        scope
    }

    fn take(&mut self, kind: usize, count: usize) -> usize {
        self.next[kind] += count;
        self.next[kind] - count
    }

    /// The next element of the variables. It notes whether the point keeps its domain.
    fn variable<'a>(
        &mut self,
        set: Set,
        mut domain: Option<&'a Domain>,
        scope: &Scope<'a>,
        mut indices: &[usize],
    ) -> Binding<'a> {
        let (point, is_complex) = (self.point, set == Set::Complex);
        let leaf = self.take(0, 1 + usize::from(is_complex));
        let parts = point.leaves.borrow()[leaf..=leaf + usize::from(is_complex)].to_vec();
        if set == Set::Integer {
            point.integers.set(point.integers.get() | 1 << leaf);
            self.truths.push(Some(parts[0].integer().is_some()));
        }
        while let Some(Domain::Each(domains, _)) = domain {
            (domain, indices) = (Some(&domains[indices[0]]), &indices[1..]);
        }
        if let Some(Domain::Between(lower, upper)) = domain {
            let [lower, upper] = [lower, upper]
                .map(|end| part(point.value(end, scope), indices).number().value.clone().unwrap());
            for (x, ends) in parts.into_iter().zip([[lower.0, upper.0], [lower.1, upper.1]]) {
                let [a, b] = ends.map(|end| x.clone() - end);
                let is_near = a.nearest().abs().min(b.nearest().abs()) < self.leeway.rounding;
                self.truths.push(any([Some(is_near), truth(a.sign().and_then(|a| Ok(a * b.sign()? <= 0)))]));
            }
        }
        Binding::Leaf(leaf, is_complex)
    }
}

impl Point {
    /// Gives up on a number that is too large for the precision, and notes one that is no float.
    fn checked(&self, number: Number) -> Number {
        let Ok(value) = &number.value else { return number };
        self.is_exact.set(self.is_exact.get() && value.0.is_float() && value.1.is_float());
        let is_large = value.0.nearest().abs() + value.1.nearest().abs() > 1e9;
        if is_large { Number { value: Err(Gap::Unsure), ..number } } else { number }
    }

    fn tabulate<'a>(
        &self,
        dimensions: &'a [Dimension],
        scope: &Scope<'a>,
        indices: &[usize],
        element: &mut dyn FnMut(&Scope<'a>, &[usize]) -> Binding<'a>,
    ) -> Binding<'a> {
        let scopes = match dimensions.first() {
            None => return element(scope, indices),
            Some(Dimension::Length(length)) => {
                vec![scope.clone(); self.value(length, scope).integer() as usize]
            }
            Some(Dimension::Indexed(over)) => self.rounds(over, scope),
        };
        let inner = |(index, scope): (usize, &Scope<'a>)| {
            self.tabulate(&dimensions[1..], scope, &[indices, &[index]].concat(), element)
        };
        Binding::Array(scopes.iter().enumerate().map(inner).collect())
    }

    /// The scope after a statement that gives a name to an expression or a helper.
    fn define<'a>(&self, statement: &'a Statement, scope: &Scope<'a>) -> Option<Scope<'a>> {
        match statement {
            Statement::Constant(declared, value) | Statement::Let(declared, value) => {
                let is_indexed = declared.dimensions.iter().any(|it| matches!(it, Dimension::Indexed(_)));
                let element = &mut |inner: &Scope<'a>, indices: &[usize]| {
                    Binding::Expression(
                        value,
                        inner.clone(),
                        if is_indexed { Vec::new() } else { indices.to_vec() },
                    )
                };
                Some(
                    scope.with(&declared.name.text, self.tabulate(&declared.dimensions, scope, &[], element)),
                )
            }
            Statement::Helper(helper) => {
                Some(scope.with(&helper.name.text, Binding::Helper(helper, scope.clone())))
            }
            _ => None,
        }
    }

    fn holds<'a>(
        &self,
        relation: &'a Expression,
        scope: &Scope<'a>,
        leeway: Leeway,
        is_alternative: bool,
    ) -> Option<bool> {
        match &relation.kind {
            Kind::All(parts) => all(parts.iter().map(|part| self.holds(part, scope, leeway, is_alternative))),
            Kind::Any(parts) => any(parts.iter().map(|part| self.holds(part, scope, leeway, true))),
            Kind::Listed(relations) => self.holds(relations, scope, Leeway { slack: 0.0, ..leeway }, true),
            Kind::Not(denied) => self
                .holds(denied, scope, Leeway { slack: 0.0, rounding: -leeway.rounding }, true)
                .map(|holds| !holds),
            Kind::Compare(first, rest) => {
                let sides = std::iter::once(&**first).chain(rest.iter().map(|(_, side)| side));
                let sides: Vec<Value> = sides.map(|side| self.value(side, scope)).collect();
                all(sides.windows(2).zip(rest).map(|(sides, (comparison, _))| {
                    compare(
                        &self.operate(Operator::Subtract, &sides[0], &sides[1]),
                        *comparison,
                        leeway,
                        is_alternative,
                    )
                }))
            }
            _ => panic!("`{relation}` is no relation"),
        }
    }
}

/// Whether a comparison holds, given its left side less its right.
fn compare(difference: &Value, comparison: Comparison, leeway: Leeway, is_alternative: bool) -> Option<bool> {
    let (numbers, rounding) = (difference.numbers(), Real::float(leeway.rounding));
    let is_defined = all(numbers.iter().map(|number| truth(number.value.clone().map(|_| true))));
    let mut truths = Vec::new();
    for (number, value) in numbers.into_iter().filter_map(|number| Some((number, number.value.clone().ok()?)))
    {
        // Among alternatives, an equation on constants is decided while compiling.
        let slack = Real::float(if is_alternative && number.leaves == 0 { 0.0 } else { leeway.slack });
        for part in [value.0, value.1].into_iter().take(1 + usize::from(number.is_complex)) {
            let (excess, comparison) = match comparison {
                Comparison::Equal => (part.abs() - slack.clone() - rounding.clone(), Comparison::AtMost),
                Comparison::Unequal => (part.abs() + rounding.clone(), Comparison::Above),
                Comparison::AtMost | Comparison::Below => (part - rounding.clone(), comparison),
                Comparison::AtLeast | Comparison::Above => (part + rounding.clone(), comparison),
            };
            truths.push(truth(excess.sign().map(|sign| compares(sign, comparison))));
        }
    }
    let holds = if comparison == Comparison::Unequal { any(truths) } else { all(truths) };
    all([is_defined, if comparison == Comparison::Unequal { is_defined.and(holds) } else { holds }])
}

#[test]
fn it_knows_values_from_tables_and_closed_forms() {
    let value = |text: &str, x: f64| {
        let meaning = Reference::new(&format!("var x; let v = {text};")).at(&[x], &[], Leeway::default());
        meaning.lets[0].1[0].clone().map(|it| it.nearest())
    };
    for (text, x, expected) in [
        ("gamma(x)^2 / pi", -0.5, 4.0),
        ("erf(x)", 1.0, 0.842_700_792_949_715),
        ("bessel_j(-1, x)", 2.0, -0.576_724_807_756_873),
        ("bessel_y(1, x)", 1.0, -0.781_212_821_300_289),
        ("bessel_i(0, x)", 1.0, 1.266_065_877_752_008),
        ("bessel_k(0, x)", 1.0, 0.421_024_438_240_708),
        ("diff(gamma(x), x)", 1.0, -0.577_215_664_901_533),
        ("diff(diff(x^2.5, x), x)", 4.0, 7.5),
        ("diff(0^x, x)", 1.0, 0.0),
        ("im(diff(sqrt(x^2 - 4 + 0i), x))", 1.0, -1.0 / 3_f64.sqrt()),
        ("im(acosh(x + 0i))", -2.0, std::f64::consts::PI),
    ] {
        assert!(value(text, x).is_ok_and(|it| (it - expected).abs() < 1e-10), "{text}: {:?}", value(text, x));
    }
    for text in
        ["diff(abs(x), x)", "diff(sqrt(x), x)", "diff(arg(-1 + x * 1i), x)", "0 * ln(x)", "x^x", "gamma(x)"]
    {
        assert_eq!(value(text, 0.0), Err(Gap::Undefined), "{text}");
    }
}
