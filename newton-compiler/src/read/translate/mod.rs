//! Restates a foreign model in our syntax tree.
//!
//! Loops, sums and functions stay what they are. Only shapes are worked out here, since Minibex tells rows from
//! columns and our language does not.

mod call;
mod discrete;
mod index;
mod interval;
mod matrix;
mod term;
mod value;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Format;
use super::foreign::{Definition, Form, Item, Range, Shaped, Term};
use crate::diagnostic::{Diagnostics, Location, Reported};
use crate::limits::VARIABLES;
use crate::syntax::{
    Comparison, Declared, Dimension, Expression, Helper, Kind, Loop, Name, Statement, System,
};
pub use interval::IntervalConstant;
use interval::IntervalMatrix;
use value::{Shape, Value, integer, named};

pub(super) fn translate(
    items: &[Item],
    format: Format,
    diagnostics: &mut Diagnostics,
) -> (System, Vec<IntervalConstant>) {
    let mut translator = Translator {
        format,
        scopes: vec![FxHashMap::default()],
        statements: Vec::new(),
        intervals: Vec::new(),
        declared_intervals: FxHashSet::default(),
        invented: 0,
        work: 0,
        diagnostics,
    };
    for item in items {
        let statement = translator.item(item);
        translator.statements.extend(statement.ok().flatten());
    }
    (System { statements: translator.statements, ..System::default() }, translator.intervals)
}

type Translated<T> = Result<T, Reported>;

/// What a name stands for.
#[derive(Clone)]
enum Symbol {
    /// The value of the name itself.
    Value(Value),
    /// A constant that holds intervals. It becomes a parameter when it is first used as a number.
    Intervals(Name, std::rc::Rc<IntervalMatrix>),
    /// The shapes of the arguments, and what is known of the result.
    Function(Vec<Shape>, Value),
}

struct Translator<'a> {
    format: Format,
    /// The names of each open scope, outermost first.
    scopes: Vec<FxHashMap<String, Translated<Symbol>>>,
    /// The outermost statements so far. What an item needs declared goes here, and so before that item.
    statements: Vec<Statement>,
    intervals: Vec<IntervalConstant>,
    /// Where the intervals stand that have been used as numbers.
    declared_intervals: FxHashSet<Location>,
    /// How many names have been made up.
    invented: usize,
    /// The elements that have been written out.
    work: u64,
    diagnostics: &'a mut Diagnostics,
}

impl Translator<'_> {
    fn item(&mut self, item: &Item) -> Translated<Option<Statement>> {
        let statement = match item {
            Item::Constant(shaped, value) => return self.constant(shaped, value),
            Item::Variable(shaped, domain) => self.variable(shaped, domain.as_ref()),
            Item::Integer(term) => return self.integer(term, false),
            Item::ListedInteger(term, values) => return self.integer(term, true).and(self.item(values)),
            Item::Both(items) => {
                let first = self.item(&items[0])?;
                self.statements.extend(first);
                return self.item(&items[1]);
            }
            Item::Implication(items) => self.implication(&items[0], &items[1]),
            Item::Table(terms, entries) => self.table(terms, entries),
            Item::Pieces(term, pieces) => self.pieces(term, pieces),
            Item::Alias(name, value) => self.alias(name, value),
            Item::Function(function) => self.function(function),
            Item::Relation(Term { form: Form::Name(name), .. }, Comparison::Equal, value)
                if self.format == Format::Minibex && name.text != "pi" && self.symbol(name).is_none() =>
            {
                self.alias(name, value)
            }
            Item::Relation(term, Comparison::Equal, set @ Term { form: Form::Interval(_), .. })
            | Item::Relation(set @ Term { form: Form::Interval(_), .. }, Comparison::Equal, term)
            | Item::Membership(term, set) => self.membership(term, set),
            Item::Relation(left, comparison, right) => {
                let (left, right) = (self.term(left), self.term(right));
                self.relation(left?, *comparison, right?)
            }
            Item::Objective(term, maximises) => {
                self.scalar(term).map(|value| Statement::Objective(value.expression, *maximises))
            }
            Item::Loop(range, body) => self.looped(range, |this, over| {
                let body: Vec<_> = body.iter().map(|item| this.item(item)).collect();
                let body = body.into_iter().filter_map(Result::transpose).collect::<Translated<_>>()?;
                Ok(Statement::For(Box::new(over), body))
            }),
        };
        statement.map(Some)
    }

    fn symbol(&self, name: &Name) -> Option<Translated<Symbol>> {
        self.scopes.iter().rev().find_map(|scope| scope.get(&name.text)).cloned()
    }

    /// Gives a name its meaning, even a mistaken one, so that its uses fail in silence.
    fn declare(&mut self, name: &Name, symbol: Translated<Symbol>) -> Translated<()> {
        let (result, scope) = (symbol.as_ref().map(drop).map_err(|_| Reported), self.scopes.len() - 1);
        if self.scopes[scope].insert(name.text.clone(), symbol).is_none() {
            return result;
        }
        self.scopes[scope].insert(name.text.clone(), Err(Reported));
        Err(self.diagnostics.report(name.location, format!("`{name}` is declared twice"), "rename this one"))
    }

    fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.push(FxHashMap::default());
        let result = inside(self);
        self.scopes.pop();
        result
    }

    /// A name that no foreign model can have, since theirs are ASCII.
    fn invent(&mut self, location: Location) -> Name {
        self.invented += 1;
        Name::new(format!("λ{}", self.invented), location)
    }

    /// Runs `inside` where the index of a range is declared.
    fn looped<T>(
        &mut self,
        range: &Range,
        inside: impl FnOnce(&mut Self, Loop) -> Translated<T>,
    ) -> Translated<T> {
        let (start, end) = (self.scalar(&range.first), self.scalar(&range.last));
        let (start, end) = (start?.expression, end?.expression);
        self.scoped(|this| {
            this.declare(&range.index, Ok(Symbol::Value(Value::of_name(&range.index, Shape::SCALAR))))?;
            inside(this, Loop { index: spelled(&range.index), start, end, inclusive: true, filter: None })
        })
    }

    fn shape(&mut self, shaped: &Shaped) -> Translated<Shape> {
        let mut lengths = [1, 1];
        for (length, term) in lengths.iter_mut().zip(&shaped.lengths) {
            let known = self.scalar(term)?.known.and_then(|known| usize::try_from(known.integer()?).ok());
            *length = known.filter(|length| *length > 0).ok_or_else(|| {
                let help = "work it out from numbers and constants, with `+ - * / ^`";
                self.diagnostics.report(term.location, "a length is an integer from 1 up", help)
            })?;
        }
        if lengths[0].saturating_mul(lengths[1]) > VARIABLES {
            let message = format!("`{}` passes the limit of {VARIABLES} elements", shaped.name);
            return Err(self.diagnostics.report(shaped.name.location, message, "make the model smaller"));
        }
        Ok(Shape { rows: lengths[0], columns: lengths[1] })
    }

    fn variable(&mut self, shaped: &Shaped, domain: Option<&Term>) -> Translated<Statement> {
        let shape = self.shape(shaped);
        let domain = shape.and_then(|shape| domain.map(|domain| self.domain(domain, shape)).transpose());
        self.declare(&shaped.name, shape.map(|shape| Symbol::Value(Value::of_name(&shaped.name, shape))))?;
        Ok(Statement::Variable(declared(&shaped.name, shape?), domain?))
    }

    fn constant(&mut self, shaped: &Shaped, term: &Term) -> Translated<Option<Statement>> {
        let (name, mut statement) = (&shaped.name, None);
        let symbol = self.shape(shaped).and_then(|shape| {
            if self.holds_intervals(term) {
                let intervals = self.intervals_for(term, shape)?;
                return Ok(Symbol::Intervals(name.clone(), intervals.into()));
            }
            let value = self.term(term)?;
            self.fit(value.shape, shape, term.location)?;
            let make = if value.is_thick { Statement::Let } else { Statement::Constant };
            let known = value.known.filter(|_| shape == Shape::SCALAR);
            statement = Some(make(declared(name, shape), value.expression));
            Ok(Symbol::Value(Value { known, is_thick: value.is_thick, ..Value::of_name(name, shape) }))
        });
        self.declare(name, symbol).map(|()| statement)
    }

    fn alias(&mut self, name: &Name, term: &Term) -> Translated<Statement> {
        let value = self.term(term);
        self.declare(
            name,
            value.as_ref().map(|value| Symbol::Value(value.under(name))).map_err(|_| Reported),
        )?;
        Ok(Statement::Let(Declared::scalar(spelled(name)), value?.expression))
    }

    fn function(&mut self, function: &Definition) -> Translated<Statement> {
        let translated = self.scoped(|this| this.function_body(function));
        let (symbol, helper) = match translated {
            Ok((symbol, helper)) => (Ok(symbol), Ok(helper)),
            Err(reported) => (Err(reported), Err(reported)),
        };
        self.declare(&function.name, symbol)?;
        helper.map(Statement::Helper)
    }

    /// Each local becomes one more argument of a helper for the rest, so that it is worked out once.
    fn function_body(&mut self, function: &Definition) -> Translated<(Symbol, Helper)> {
        let (mut shapes, mut arguments, mut locals) = (Vec::new(), Vec::new(), Vec::new());
        for argument in &function.arguments {
            let shape = self.shape(argument)?;
            self.declare(&argument.name, Ok(Symbol::Value(Value::of_name(&argument.name, shape))))?;
            shapes.push(shape);
            arguments.push(spelled(&argument.name));
        }
        for (name, term) in &function.locals {
            let value = self.term(term)?;
            self.declare(name, Ok(Symbol::Value(value.under(name))))?;
            self.spend(arguments.len(), name.location)?;
            arguments.push(spelled(name));
            locals.push(value.expression);
        }
        let result = self.term(&function.result)?;
        let symbol = Symbol::Function(shapes, result.under(&function.name));
        let mut body = result.expression;
        for local in locals.into_iter().rev() {
            let (name, location) = (self.invent(local.location), local.location);
            self.statements.push(Statement::Helper(Helper {
                name: name.clone(),
                arguments: arguments.clone(),
                body,
            }));
            arguments.pop();
            let values = arguments.iter().map(named).chain([local]).collect();
            body = Expression { kind: Kind::Call(name, values), location };
        }
        Ok((symbol, Helper { name: spelled(&function.name), arguments, body }))
    }
}

/// A foreign name as ours. No field of Rust can have one of these five.
fn spelled(name: &Name) -> Name {
    let is_barred = matches!(name.text.as_str(), "self" | "Self" | "super" | "crate" | "_");
    Name::new(if is_barred { format!("{name}_") } else { name.text.clone() }, name.location)
}

fn declared(name: &Name, shape: Shape) -> Declared {
    let length = |length| Dimension::Length(integer(length, name.location));
    Declared {
        dimensions: shape.lengths().into_iter().map(length).collect(),
        ..Declared::scalar(spelled(name))
    }
}
