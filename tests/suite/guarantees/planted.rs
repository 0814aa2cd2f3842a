//! Random systems with two known solutions.
//!
//! An expression is written once in the variables and once at each solution, so `e(x) == e(a)` holds at
//! `a` exactly, whatever functions `e` has. That it is defined there is checked while it is built.

use std::fmt::Write;

use fastrand::Rng;
use newton::Interval;
use newton_core::arithmetic::{Decorated, Function, Function2, Number};

use super::search::Compiled;

/// What a system may be made of.
#[derive(Clone, Copy)]
pub struct Style {
    pub variables: usize,
    pub equations: usize,
    pub inequalities: usize,
    pub depth: usize,
    /// Only sums, products and powers, whose constants the compiler works out exactly.
    pub is_polynomial: bool,
    /// How far the parameter ranges on either side of its planted value.
    pub travel: f64,
}

/// A system, and solutions of it for some value of its parameter.
pub struct Planted {
    pub text: String,
    pub compiled: Compiled,
    pub solutions: Vec<Vec<f64>>,
}

/// Its text in the variables, and its text and value at each solution.
#[derive(Clone)]
struct Expression {
    text: String,
    at: [(String, Decorated); 2],
}

/// A float as an exact expression.
fn exactly(value: f64) -> String {
    let (mut mantissa, mut exponent) = (value, 0);
    while mantissa.fract() != 0.0 {
        (mantissa, exponent) = (2.0 * mantissa, exponent + 1);
    }
    format!("({mantissa:.0} / 2^{exponent})")
}

impl Expression {
    fn leaf(text: String, values: [f64; 2]) -> Self {
        Self { text, at: values.map(|value| (exactly(value), Decorated::exact(value))) }
    }

    /// Puts the operands in the places `#0`, `#1`… of a form.
    fn of(form: &str, operands: &[Self], value: impl Fn(&[Decorated]) -> Decorated) -> Self {
        let fill = |text: &dyn Fn(&Self) -> &str| {
            (0..)
                .zip(operands)
                .fold(form.to_owned(), |form, (k, operand)| form.replace(&format!("#{k}"), text(operand)))
        };
        let at = |k: usize| {
            (fill(&|x| &x.at[k].0), value(&operands.iter().map(|x| x.at[k].1).collect::<Vec<_>>()))
        };
        Self { text: fill(&|x| &x.text), at: [at(0), at(1)] }
    }

    fn is_defined(&self) -> bool {
        self.at.iter().all(|(_, value)| value.defined && value.range.magnitude() < 1e200)
    }
}

struct Planter<'a> {
    random: &'a mut Rng,
    style: Style,
    solutions: [Vec<f64>; 2],
    parameter: f64,
    /// What was built before: shared subexpressions are what the compiler's algebra feeds on.
    known: Vec<Expression>,
}

impl Planter<'_> {
    fn variable(&self, index: usize) -> Expression {
        Expression::leaf(format!("x{index}"), [self.solutions[0][index], self.solutions[1][index]])
    }

    fn leaf(&mut self) -> Expression {
        match self.random.u32(..10) {
            0 => Expression::leaf("p".to_owned(), [self.parameter; 2]),
            1 => Expression::of("0.3", &[], |_| Decorated::exact(3.0) / Decorated::exact(10.0)),
            2 => {
                let value = f64::from(self.random.i32(-12..=12)) / 4.0;
                Expression::leaf(exactly(value), [value; 2])
            }
            3 | 4 if !self.known.is_empty() => self.known[self.random.usize(..self.known.len())].clone(),
            _ => {
                let index = self.random.usize(..self.style.variables);
                self.variable(index)
            }
        }
    }

    /// The special functions are costly, so they come less often.
    fn function(&mut self) -> Function {
        let count = if self.random.u32(..3) == 0 { Function::ALL.len() } else { Function::Floor as usize };
        Function::ALL[self.random.usize(..count)]
    }

    /// An expression that may be undefined at a solution, though its operands are not.
    fn operation(&mut self, depth: usize) -> Expression {
        let x = [self.expression(depth - 1), self.expression(depth - 1)];
        match self.random.u32(..if self.style.is_polynomial { 7 } else { 16 }) {
            0 | 1 => Expression::of("(#0 + #1)", &x, |x| x[0] + x[1]),
            2 => Expression::of("(#0 - #1)", &x, |x| x[0] - x[1]),
            3 => {
                let (n, slope) = (self.random.i32(2..=5), f64::from(self.random.i32(-8..=8)) / 2.0);
                Expression::of(&format!("(#0^{n} + ({slope}) * #0)"), &x, |x| {
                    x[0].powi(n) + Decorated::exact(slope) * x[0]
                })
            }
            4 | 5 => Expression::of("(#0 * #1)", &x, |x| x[0] * x[1]),
            6 | 7 => {
                let n = self.random.i32(if self.style.is_polynomial { 2 } else { -3 }..=5);
                Expression::of(&format!("(#0^{n})"), &x, |x| x[0].powi(n))
            }
            // A curve plus a multiple of its operand is one operator of the network.
            13 => {
                let function = self.function();
                let (form, slope) =
                    (format!("({}(2 * #0 + 1) - 3 * #0)", function.name()), Decorated::exact(3.0));
                Expression::of(&form, &x, |x| {
                    function.apply(x[0] + x[0] + Decorated::exact(1.0)) - slope * x[0]
                })
            }
            8 => Expression::of("(#0 / #1)", &x, |x| x[0] / x[1]),
            9 => {
                let function = Function2::ALL[self.random.usize(..=Function2::BesselJ as usize)];
                if function.has_order() {
                    let function = Function2::ALL[function as usize + self.random.usize(..4)];
                    let order = self.random.i32(-2..=3);
                    let form = format!("{}({order}, #0)", function.name());
                    return Expression::of(&form, &x, |x| {
                        function.apply(Decorated::exact(f64::from(order)), x[0])
                    });
                }
                let form = format!("{}(#0, #1)", function.name()).replace("powf(#0, #1)", "(#0^#1)");
                Expression::of(&form, &x, |x| function.apply(x[0], x[1]))
            }
            10 => {
                // A branch need not be defined where it is not taken.
                let (strict, [test, otherwise]) = (self.random.bool(), x);
                let form = format!("(if #0 {} 0 {{ #1 }} else {{ #2 }})", if strict { "<" } else { "<=" });
                let operands = [test, self.operation(depth.max(2) - 1), otherwise];
                Expression::of(&form, &operands, |x| x[0].choose(strict, x[1], x[2]))
            }
            _ => {
                let function = self.function();
                Expression::of(&format!("{}(#0)", function.name()), &x, |x| function.apply(x[0]))
            }
        }
    }

    fn expression(&mut self, depth: usize) -> Expression {
        if depth == 0 || self.random.u32(..6) == 0 {
            return self.leaf();
        }
        let found = (0..20).map(|_| self.operation(depth)).find(Expression::is_defined);
        self.known.extend(found.clone().filter(|found| found.text.len() < 60));
        found.unwrap_or_else(|| self.leaf())
    }

    /// An expression in which one variable surely occurs, so that few systems are singular.
    fn side(&mut self, variable: usize) -> Expression {
        let operands = [self.expression(self.style.depth), self.variable(variable % self.style.variables)];
        Expression::of("(#0 + #1)", &operands, |x| x[0] + x[1])
    }

    fn declaration(&mut self, variable: usize) -> String {
        let [a, b] = self.solutions.each_ref().map(|solution| solution[variable]);
        let mut bound = |end: f64, sign: &str| match self.random.u32(..12) {
            0 => format!("{sign}inf"),
            1 => format!("{} {} 1e9", exactly(end), if sign.is_empty() { "+" } else { "-" }),
            2 | 3 => exactly(end),
            _ => format!(
                "{} {} {:.2}",
                exactly(end),
                if sign.is_empty() { "+" } else { "-" },
                3.0 * self.random.f64()
            ),
        };
        format!("var x{variable} in [{}, {}];\n", bound(a.min(b), "-"), bound(a.max(b), ""))
    }
}

/// A plain number, on which kinks and edges fall, or one with all its bits.
fn coordinate(random: &mut Rng) -> f64 {
    match random.u32(..8) {
        0..=2 => f64::from(random.i32(-8..=8)) / 4.0,
        3 => (random.f64() - 0.5) * 2.0_f64.powi(random.i32(-30..30)),
        _ => 4.0 * random.f64() - 2.0,
    }
}

/// A system in this style, unless the compiler refuses it, as it does a constant that it cannot decide.
pub fn plant(random: &mut Rng, style: Style) -> Option<Planted> {
    let first: Vec<f64> = (0..style.variables).map(|_| coordinate(random)).collect();
    let is_pair = random.bool();
    let second = first.iter().map(|&same| if is_pair { coordinate(random) } else { same }).collect();
    let parameter = coordinate(random);
    let mut planter = Planter { random, style, solutions: [first, second], parameter, known: Vec::new() };
    let mut text = "param p: Interval;\n".to_owned();
    (0..style.variables).for_each(|variable| text += &planter.declaration(variable));
    for row in 0..style.equations {
        let (a, b) = (planter.side(row), planter.side(row));
        match is_pair {
            true => writeln!(text, "({} - {}) * ({} - {}) == 0;", a.text, a.at[0].0, b.text, b.at[1].0),
            false => writeln!(text, "{} == {};", a.text, a.at[0].0),
        }
        .unwrap();
    }
    for row in 0..style.inequalities {
        let Expression { text: side, at: [(first, _), (second, _)] } = planter.side(row);
        match planter.random.u32(..3) {
            0 => writeln!(text, "{side} <= max({first}, {second});"),
            1 => writeln!(text, "{side} >= min({first}, {second}) - 0.5;"),
            _ => writeln!(text, "{side} < max({first}, {second}) + 1e-9;"),
        }
        .unwrap();
    }
    let range = Interval::new(parameter - style.travel, parameter + style.travel);
    let compiled = Compiled::new(&text, &[range]).ok()?;
    writeln!(text, "// p in {range:?}").unwrap();
    let mut solutions = planter.solutions.to_vec();
    solutions.dedup();
    Some(Planted { text, compiled, solutions })
}
