//! From the syntax tree to a model: unrolls loops, expands helpers, and works out constants and indices.

mod alternative;
mod arithmetic;
mod complex;
mod condition;
mod cuts;
mod declaration;
mod derivative;
mod disjunction;
mod elementwise;
mod expression;
mod matrix;
mod power_rule;
mod range;
mod reading;
mod relation;
mod sets;
mod term;
mod value;

use newton_core::arithmetic::Interval;
use rustc_hash::FxHashMap;

use power_rule::PowerTerms;
pub use reading::{Reading, Revision};
use value::{Array, Complex, Value};

use crate::analyse::resolve::Bindings;
use crate::diagnostic::{Diagnostic, Diagnostics, Location, Reported};
use crate::graph::Id;
use crate::limits::{NESTING, UNROLLED_SIZE};
use crate::model::{FlatModel, Objective};
use crate::syntax::{Assertion, Expression, Helper, Loop, Meaning, Name, Statement, System};

/// A model, and where its parts came from. After a mistake, the parts that depend on it are missing.
pub struct Expansion<'a> {
    /// The model.
    pub model: FlatModel,
    /// One for each relation that was written.
    pub origins: Vec<Origin<'a>>,
    /// Each `assert solutions`, with its number.
    pub assertions: Vec<(&'a Assertion, usize)>,
    /// Expressions that were written, and then multiplied by 0 or raised to the power 0.
    pub vanished: Vec<Id>,
    /// The family's size, if there is one.
    pub context: Context<'a>,
    /// Whether nothing is missing.
    pub is_whole: bool,
    /// The elements that a relation has made integers, though they are declared real.
    pub found_integers: Vec<u32>,
    /// Whether slack on the equations of the model would be other than slack on those that were written.
    pub restates_equations: bool,
    /// The greatest revision that the system has met.
    pub revision: Option<Revision>,
}

/// How a relation was written.
pub struct Origin<'a> {
    /// The statement, which may be a chain of several relations.
    pub statement: &'a Expression,
    /// This relation's part of it.
    pub location: Location,
    /// Its left and right side.
    pub sides: [Id; 2],
    /// The indices of the loops around it.
    pub context: Context<'a>,
}

/// The values of a family's size, of indices and of arguments, outermost first.
#[derive(Clone, Debug, Default)]
pub struct Context<'a>(Vec<(&'a str, i64)>);

/// As ", where N = 3, i = 0", or nothing.
impl std::fmt::Display for Context<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.iter().filter(|(name, _)| !name.is_empty()).enumerate().try_for_each(
            |(place, (name, value))| {
                write!(formatter, "{} {name} = {value}", if place == 0 { ", where" } else { "," })
            },
        )
    }
}

/// Expands a resolved system, at one of its sizes if it is a family.
pub fn expand<'a>(
    system: &'a System,
    bindings: &Bindings,
    size: Option<u32>,
    reading: Reading,
    diagnostics: &mut Diagnostics,
) -> Expansion<'a> {
    let mut expander = Expander {
        output: Expansion {
            model: FlatModel::default(),
            origins: Vec::new(),
            assertions: Vec::new(),
            vanished: Vec::new(),
            context: Context::default(),
            is_whole: true,
            found_integers: Vec::new(),
            restates_equations: false,
            revision: None,
        },
        reading,
        values: vec![Err(Reported); bindings.roles.len()],
        helpers: FxHashMap::default(),
        undefined: FxHashMap::default(),
        squares: FxHashMap::default(),
        norms: FxHashMap::default(),
        whole_powers: FxHashMap::default(),
        power_terms: PowerTerms::default(),
        ranges: FxHashMap::default(),
        has_complex_parts: Vec::new(),
        work: 0,
        depth: 0,
        outermost: Location::default(),
        diagnostics,
    };
    if let (Some((name, _)), Some(size)) = (&system.family, size) {
        expander.enter(name, size.into());
    }
    for statement in &system.statements {
        expander.output.is_whole &= expander.statement(statement, true).is_ok();
    }
    expander.complete_sets();
    expander.output
}

type Expanded<T> = Result<T, Reported>;

/// A helper, and its values so far. Without them, nested helpers would take exponential time.
struct Closure<'a> {
    helper: &'a Helper,
    known: FxHashMap<Vec<Id>, Expanded<Value>>,
}

struct Expander<'a, 'b> {
    output: Expansion<'a>,
    reading: Reading,
    /// The current value of each binding. Nothing is recursive, so one is enough.
    values: Vec<Expanded<Value>>,
    helpers: FxHashMap<usize, Closure<'a>>,
    /// Constants that are undefined, and what to say if one turns out to count.
    undefined: FxHashMap<Id, Diagnostic>,
    /// For each norm, its square, which has no kink at zero.
    squares: FxHashMap<Id, Id>,
    /// For the formula of each norm, the norm's own node.
    norms: FxHashMap<Id, Id>,
    /// The powers whose exponent is an integer that varies. They are made of branches that the power itself lacks.
    /// A real one has its base and its exponent.
    whole_powers: FxHashMap<Id, Option<[Id; 2]>>,
    power_terms: PowerTerms,
    /// What [`Self::values_on_domain`] has worked out.
    ranges: FxHashMap<Id, Interval>,
    /// For the first nodes, whether they depend on a part of a complex variable.
    has_complex_parts: Vec<bool>,
    work: u64,
    depth: u32,
    /// The outermost loop or expression that is being expanded.
    outermost: Location,
    diagnostics: &'b mut Diagnostics,
}

impl<'a> Expander<'a, '_> {
    fn fail(&mut self, location: Location, message: impl AsRef<str>, help: impl Into<String>) -> Reported {
        self.diagnostics.report(location, format!("{}{}", message.as_ref(), self.output.context), help)
    }

    /// Counts work towards the limit on the unrolled size.
    fn spend(&mut self, work: u64) -> Expanded<()> {
        let was_within = self.work <= UNROLLED_SIZE;
        self.work = self.work.saturating_add(work);
        if self.work <= UNROLLED_SIZE {
            return Ok(());
        }
        if was_within {
            let message = format!("unrolled, this passes the limit of {UNROLLED_SIZE} operations");
            let help = "shorten the ranges, or name what is repeated with `let`, outside the loop";
            self.diagnostics.report(self.outermost, message, help);
        }
        Err(Reported)
    }

    /// Goes one level further in; the caller takes it off `depth` again.
    fn descend(&mut self, location: Location) -> Expanded<()> {
        if self.depth == 0 {
            self.outermost = location;
        }
        self.spend(1)?;
        if self.depth == NESTING {
            let message =
                format!("with its helpers, this is nested deeper than the limit of {NESTING} levels");
            return Err(self.diagnostics.report(self.outermost, message, "name the inner parts with `let`"));
        }
        self.depth += 1;
        Ok(())
    }

    fn bind(&mut self, name: &Name, value: Expanded<Value>) {
        if let Meaning::Binding(binding) = name.meaning {
            self.values[binding] = value;
        }
    }

    /// Gives an index its value, and adds it to the context; the caller takes it off again.
    fn enter(&mut self, name: &'a Name, value: i64) {
        let number = self.output.model.graph.number(value);
        self.bind(name, Ok(Value::Real(number)));
        self.add_to_context(name, value);
    }

    /// The names of other languages are ASCII, and a message leaves out those that their translation has made up.
    fn add_to_context(&mut self, name: &'a Name, value: i64) {
        let is_made_up = self.diagnostics.foreign_text.is_some() && !name.text.is_ascii();
        self.output.context.0.push((if is_made_up { "" } else { &name.text }, value));
    }

    /// The values that a loop's index takes, before its filter.
    fn range(&mut self, over: &'a Loop) -> Expanded<std::ops::Range<i64>> {
        let (start, end) = (self.integer(&over.start, "a range"), self.integer(&over.end, "a range"));
        Ok(start?..end?.saturating_add(over.inclusive.into()))
    }

    /// Runs `body` for each round of a loop. A round that fails does not hide the mistakes of later ones.
    fn repeat(&mut self, over: &'a Loop, mut body: impl FnMut(&mut Self) -> Expanded<()>) -> Expanded<()> {
        /// After this many rounds with mistakes, the rest would only repeat them.
        const PATIENCE: u32 = 16;
        let range = self.range(over)?;
        self.descend(over.index.location.to(over.end.location))?;
        let mut result = self.spend(range.end.saturating_sub(range.start).max(0).unsigned_abs());
        let mut failures = 0;
        for index in range {
            if failures == PATIENCE || self.work > UNROLLED_SIZE {
                result = Err(Reported);
                break;
            }
            self.enter(&over.index, index);
            let counts = over.filter.as_ref().map_or(Ok(true), |filter| self.decide(filter, "a filter"));
            if counts.and_then(|counts| if counts { body(self) } else { Ok(()) }).is_err() {
                (result, failures) = (Err(Reported), failures + 1);
            }
            self.output.context.0.pop();
        }
        self.depth -= 1;
        result
    }

    fn block(&mut self, statements: &'a [Statement]) -> Expanded<()> {
        let mut result = self.spend(statements.len() as u64);
        for statement in statements {
            result = self.statement(statement, false).and(result);
        }
        result
    }

    fn statement(&mut self, statement: &'a Statement, is_outermost: bool) -> Expanded<()> {
        match statement {
            Statement::Variable(declared, domain) if is_outermost => self.variable(declared, domain.as_ref()),
            Statement::Parameter(parameter) if is_outermost => self.parameter(&parameter.declared),
            Statement::Assert(assertion) if is_outermost => self.assertion(assertion),
            Statement::Constant(declared, value) => self.constant(declared, value),
            Statement::Let(declared, value) => self.named_value(declared, value, is_outermost),
            Statement::Helper(helper) => {
                if let Meaning::Binding(binding) = helper.name.meaning {
                    self.helpers.insert(binding, Closure { helper, known: FxHashMap::default() });
                }
                Ok(())
            }
            Statement::For(over, body) => self.repeat(over, |this| this.block(body)),
            Statement::If(arms, otherwise) => {
                for (test, body) in arms {
                    if self.decide(test, "an `if` around statements")? {
                        return self.block(body);
                    }
                }
                self.block(otherwise)
            }
            Statement::Relation(relation) => self.relation(relation),
            Statement::Objective(value, maximises) => self.objective(value, *maximises),
            Statement::Allow(_) => Ok(()),
            Statement::Variable(..)
            | Statement::Parameter(_)
            | Statement::Assert(_)
            | Statement::Broken(_) => Err(Reported),
        }
    }

    fn objective(&mut self, written: &'a Expression, maximises: bool) -> Expanded<()> {
        let value = self.defined(written)?;
        let model = &mut self.output.model;
        let cost = if maximises { model.graph.add(crate::graph::Node::Neg(value)) } else { value };
        if model.objective.replace(Objective { cost, maximises }).is_none() {
            return Ok(());
        }
        let help = "minimise a weighted sum of them, or bound all but one with inequalities";
        Err(self.fail(written.location, "a system has only one objective, and this is a second", help))
    }

    fn assertion(&mut self, assertion: &'a Assertion) -> Expanded<()> {
        let count = self.integer(&assertion.count, "a number of solutions")?;
        let Ok(count) = usize::try_from(count) else {
            let message = format!("a system cannot have {count} solutions");
            return Err(self.fail(assertion.count.location, message, "write a number from 0 up"));
        };
        self.output.assertions.push((assertion, count));
        Ok(())
    }
}
