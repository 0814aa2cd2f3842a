//! The statements of a RealPaver file.

use super::{Definition, Form, Item, Parsed, Parser, Shaped, Term};
use crate::syntax::Name;

impl Parser<'_> {
    pub(super) fn realpaver(&mut self) -> Parsed<Vec<Item>> {
        let mut items = Vec::new();
        while self.peek().is_some() {
            let read: fn(&mut Self) -> Parsed<Item> = if self.eat("constants") {
                |parser| parser.definition().map(|(name, value)| Item::Constant(scalar(name), value))
            } else if self.eat("variables") {
                Self::realpaver_variable
            } else if self.eat("aliases") {
                |parser| parser.definition().map(|(name, value)| Item::Alias(name, value))
            } else if self.eat("functions") {
                Self::realpaver_function
            } else if self.eat("constraints") {
                Self::realpaver_constraint
            } else if self.eat("objectives") {
                Self::realpaver_objective
            } else {
                let what = "`Constants`, `Variables`, `Aliases`, `Functions`, `Objectives` or `Constraints`";
                return Err(
                    self.expected(what, "put `,` between the entries of a list, and `;` only after the last")
                );
            };
            items.extend(self.separated(",", read)?);
            self.expect(";", "put `,` between the entries of a list and `;` after it, and `*` in a product")?;
        }
        Ok(items)
    }

    fn definition(&mut self) -> Parsed<(Name, Term)> {
        const HELP: &str = "write `name = 1.5`";
        let name = self.name(HELP)?;
        self.expect("=", HELP)?;
        Ok((name, self.term()?))
    }

    fn realpaver_variable(&mut self) -> Parsed<Item> {
        const HELP: &str = "write `x in [0, 1]`";
        let name = self.name(HELP)?;
        let own = || Term { form: Form::Name(name.clone()), location: name.location };
        let is_binary = self.eat("binary");
        let is_integer = is_binary || self.eat("integer");
        self.eat("real");
        let (domain, constraint) = if is_binary {
            let end =
                |end: i64| Term { form: Form::Number(end.into(), end.to_string()), location: name.location };
            (Some(Term { form: Form::Interval(Box::new([end(0), end(1)])), location: name.location }), None)
        } else {
            self.expect("in", HELP)?;
            match self.is_at("{") {
                true => (None, Some(Item::Table(vec![own()], self.braced()?))),
                false => (Some(self.term()?), None),
            }
        };
        let constraint = match (constraint, is_integer) {
            (Some(values), true) => Some(Item::ListedInteger(own(), Box::new(values))),
            (values, _) => values.or(is_integer.then(|| Item::Integer(own()))),
        };
        // A tolerance is an option of the solver, and no part of the system: `tol(0, 1e-3)` or `tol 1e-3A`.
        if self.eat("tol") {
            if self.eat("(") {
                self.closed(")", |parser| parser.separated(",", Self::term))?;
            } else {
                self.term()?;
                _ = self.eat("a") || self.eat("r");
            }
        }
        let variable = Item::Variable(scalar(name), domain);
        Ok(match constraint {
            Some(constraint) => Item::Both(Box::new([variable, constraint])),
            None => variable,
        })
    }

    /// `{a, b, c}`
    fn braced(&mut self) -> Parsed<Vec<Term>> {
        self.expect("{", "write a list as `{1, 2, 3}`")?;
        self.closed("}", |parser| parser.separated(",", Self::term))
    }

    fn realpaver_function(&mut self) -> Parsed<Item> {
        const HELP: &str = "write `f(x, y) = x * y`";
        let name = self.name(HELP)?;
        self.expect("(", HELP)?;
        let arguments = self.separated(",", |parser| parser.name(HELP).map(scalar))?;
        self.expect(")", HELP)?;
        self.expect("=", HELP)?;
        Ok(Item::Function(Definition { name, arguments, locals: Vec::new(), result: self.term()? }))
    }

    fn realpaver_objective(&mut self) -> Parsed<Item> {
        let maximises = self.eat("max");
        if !maximises {
            self.expect("min", "write `MIN x^2` or `MAX x^2`")?;
        }
        Ok(Item::Objective(self.term()?, maximises))
    }

    /// `x, {[0, 1]: y == x, [1, 2]: y == 1}`
    fn pieces(&mut self) -> Parsed<Item> {
        const HELP: &str = "write `piecewise(x, {[0, 1]: y == x, [1, 2]: y == 1})`";
        let variable = self.term()?;
        self.expect(",", HELP)?;
        self.expect("{", HELP)?;
        let piece = |parser: &mut Self| {
            let range = parser.term()?;
            parser.expect(":", HELP)?;
            Ok((range, parser.realpaver_atom()?))
        };
        Ok(Item::Pieces(variable, self.closed("}", |parser| parser.separated(",", piece))?))
    }

    fn realpaver_constraint(&mut self) -> Parsed<Item> {
        let constraint = self.realpaver_atom()?;
        if !self.eat("->") {
            return Ok(constraint);
        }
        Ok(Item::Implication(Box::new([constraint, self.realpaver_atom()?])))
    }

    /// A constraint with no guard.
    fn realpaver_atom(&mut self) -> Parsed<Item> {
        if self.is_ahead(1, "(") && self.eat("piecewise") {
            self.position += 1;
            return self.closed(")", Self::pieces);
        } else if self.is_ahead(1, "(") && self.eat("table") {
            self.position += 1;
            return self.closed(")", |parser| {
                let terms = parser.braced()?;
                parser.expect(",", "write `table({x, y}, {1, 2, 3, 4})`")?;
                Ok(Item::Table(terms, parser.braced()?))
            });
        }
        let left = self.term()?;
        self.constraint_after(left)
    }
}

fn scalar(name: Name) -> Shaped {
    Shaped { name, lengths: Vec::new() }
}
