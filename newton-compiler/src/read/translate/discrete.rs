//! Integers, tables of values, pieces, and constraints with a guard.

use super::{Form, Item, Term, Translated, Translator, spelled};
use crate::diagnostic::{Reported, count};
use crate::graph::Function;
use crate::syntax::{Builtin, Comparison, Expression, Kind, Meaning, Name, Set, Statement};

fn compared(left: Expression, comparison: Comparison, right: Expression) -> Expression {
    let location = left.location;
    Expression { kind: Kind::Compare(Box::new(left), vec![(comparison, right)]), location }
}

fn listed(relations: Expression) -> Expression {
    Expression { location: relations.location, kind: Kind::Listed(Box::new(relations)) }
}

impl Translator<'_> {
    /// A whole variable becomes an `int`. Anything else gets the equation that an `int` has, which makes an element
    /// of an array an `int` too.
    pub(super) fn integer(&mut self, term: &Term, was_real: bool) -> Translated<Option<Statement>> {
        let (value, at) = (self.term(term)?, term.location);
        if let (Form::Name(name), 1) = (&term.form, self.scopes.len()) {
            let (name, mut looked_at) = (spelled(name).text, 0);
            let declared =
                self.statements.iter_mut().rev().inspect(|_| looked_at += 1).find_map(|statement| {
                    match statement {
                        Statement::Variable(declared, _) if declared.name.text == name => Some(declared),
                        _ => None,
                    }
                });
            if declared.map(|declared| (declared.set, declared.was_real) = (Set::Integer, was_real)).is_some()
            {
                return self.spend(looked_at / 64, at).map(|()| None);
            }
        }
        let function = Function::OffInteger;
        let name =
            Name { meaning: Meaning::Builtin(Builtin::Unary(function)), ..Name::new(function.name(), at) };
        let call = Expression { kind: Kind::Call(name, vec![value.expression]), location: at };
        Ok(Some(Statement::Relation(compared(call, Comparison::Equal, super::integer(0, at)))))
    }

    /// The terms equal one row of `entries`. An entry may be an interval.
    pub(super) fn table(&mut self, terms: &[Term], entries: &[Term]) -> Translated<Statement> {
        let location = terms[0].location;
        if !entries.len().is_multiple_of(terms.len()) {
            let message = format!(
                "a table of {} cannot have {}",
                count(terms.len(), "column"),
                count(entries.len(), "value")
            );
            return Err(self.diagnostics.report(location, message, "give each row a value for each column"));
        } else if let Some(term) = terms.iter().find(|term| !matches!(term.form, Form::Name(_))) {
            return Err(self.diagnostics.report(
                term.location,
                "a column of a table is a variable",
                "write its name",
            ));
        }
        let mut rows = Vec::new();
        for row in entries.chunks(terms.len()) {
            let cells =
                terms.iter().zip(row).map(|(term, entry)| self.membership(term, entry).and_then(relation));
            rows.push(Expression { kind: Kind::All(cells.collect::<Translated<_>>()?), location });
        }
        Ok(Statement::Relation(listed(Expression { kind: Kind::Any(rows), location })))
    }

    /// One piece holds: its range has the term, and its constraint is kept.
    pub(super) fn pieces(&mut self, term: &Term, pieces: &[(Term, Item)]) -> Translated<Statement> {
        let (location, mut alternatives) = (term.location, Vec::new());
        for (range, constraint) in pieces {
            let range = self.membership(term, range).and_then(relation).map(listed);
            let constraint = self.item(constraint).and_then(|it| it.ok_or(Reported)).and_then(relation);
            let both = vec![range?, constraint?];
            alternatives.push(Expression { kind: Kind::All(both), location });
        }
        Ok(Statement::Relation(Expression { kind: Kind::Any(alternatives), location }))
    }

    /// `guard -> body`: the guard fails, as it does where it is undefined, or the body holds.
    pub(super) fn implication(&mut self, guard: &Item, body: &Item) -> Translated<Statement> {
        let (guard, body) = (self.item(guard), self.item(body));
        let [guard, body] = [guard?, body?].map(|statement| statement.ok_or(Reported).and_then(relation));
        let (guard, body) = (guard?, body?);
        let location = guard.location;
        let parts = vec![Expression { kind: Kind::Not(Box::new(guard)), location }, body];
        Ok(Statement::Relation(Expression { kind: Kind::Any(parts), location }))
    }
}

/// RealPaver has only scalars, so each of its constraints is one relation.
fn relation(statement: Statement) -> Translated<Expression> {
    if let Statement::Relation(relation) = statement {
        Ok(relation)
    } else {
        unreachable!("only arrays make blocks")
    }
}
