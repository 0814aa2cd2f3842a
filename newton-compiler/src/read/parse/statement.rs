//! Statements, and how the parser finds its feet after a mistake in one.

use super::{Lexeme, Parsed, Parser};
use crate::diagnostic::{Reported, list, nearest};
use crate::syntax::{Assertion, Check, Comparison, Expression, Kind, Name, Set, Statement};

impl Parser<'_> {
    /// Reads statements up to the end of the group.
    pub(super) fn statements(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        loop {
            let docs = self.docs();
            if self.is_at_end() {
                return statements;
            }
            let (start, count) = (self.position, statements.len());
            self.may_end = false;
            if self.statement(&docs, &mut statements).is_err() || self.is_too_deep {
                self.is_too_deep &= self.depth > 1;
                statements.truncate(count);
                statements.push(self.skip_broken(start));
            }
        }
    }

    fn docs(&mut self) -> Vec<String> {
        let mut lines = Vec::new();
        loop {
            match self.peek() {
                Some(Lexeme::Doc(line)) => lines.push(line.clone()),
                _ if self.text() == ";" => {}
                _ if self.text() == "#" && self.opens_at(self.position + 1, '[') => {
                    let start = self.here();
                    self.position = self.closers[self.position + 1];
                    let help = "lift a check with `allow name;`, and put other attributes on the `struct`";
                    self.diagnostics.report(start.to(self.here()), "a statement takes no attribute", help);
                }
                _ => return lines,
            }
            self.position += 1;
        }
    }

    /// The keyword that starts a statement here. Those that Rust lacks are names unless a word follows.
    pub(super) fn keyword(&self) -> Option<&'static str> {
        let next = self.position + 1;
        let word_follows = matches!(self.lexeme_at(next), Some(Lexeme::Word(_)));
        let text = self.text();
        let own = ["var", "param", "allow", "assert"].into_iter().filter(|_| word_follows);
        let name_follows = word_follows && !matches!(self.text_at(next), "as" | "if" | "in" | "else");
        let sets = ["int", "complex", "angle"].into_iter().filter(|_| name_follows);
        ["const", "let", "fn", "for"].into_iter().chain(own).chain(sets).find(|keyword| *keyword == text)
    }

    fn statement(&mut self, docs: &[String], statements: &mut Vec<Statement>) -> Parsed<()> {
        let keyword = self.keyword();
        self.position += usize::from(keyword.is_some());
        match keyword {
            Some("var") => self.variables(Set::Real, docs, statements)?,
            Some("int") => self.variables(Set::Integer, docs, statements)?,
            Some("complex") => self.variables(Set::Complex, docs, statements)?,
            Some("angle") => self.variables(Set::Angle, docs, statements)?,
            Some("param") => self.parameters(docs, statements)?,
            Some("const") => self.definitions(docs, Statement::Constant, statements)?,
            Some("let") => self.definitions(docs, Statement::Let, statements)?,
            Some("fn") => {
                statements.push(self.helper()?);
                if matches!(statements.last(), Some(Statement::Helper(it)) if matches!(it.body.kind, Kind::Block(..)))
                {
                    return Ok(());
                }
            }
            Some("allow") => self.allow(statements)?,
            Some("assert") => statements.push(self.assertion()?),
            Some(_) => {
                self.may_end = true;
                let over = self.loop_header()?;
                statements.push(Statement::For(Box::new(over), self.block()?));
                return Ok(());
            }
            None if self.is_at_conditional_statements() => {
                statements.push(self.conditional_statements()?);
                return Ok(());
            }
            None if matches!(self.text(), "#" | "%") => {
                let message = format!("`{}` starts no comment", self.text());
                return Err(self.diagnostics.report(self.here(), message, "start a comment with `//`"));
            }
            None if self.is_at_objective() => {
                let maximises = self.text()[..3].eq_ignore_ascii_case("max");
                let keyword = if maximises { "maximize" } else { "minimize" };
                if self.text() != keyword {
                    let message = format!("`{}` is no keyword", self.text());
                    self.diagnostics.report(self.here(), message, format!("write `{keyword}`"));
                }
                self.position += 1;
                statements.push(Statement::Objective(self.expression()?, maximises));
            }
            None => statements.push(self.relation()?),
        }
        self.semicolon()
    }

    /// Whether `minimize` or `maximize` is a keyword here. In a relation it is a name, and a relation compares
    /// outside the tests of its `if`s.
    fn is_at_objective(&self) -> bool {
        let mut is_in_test = false;
        let compares = |position| {
            is_in_test = (is_in_test || self.text_at(position) == "if") && !self.opens_at(position, '{');
            !is_in_test && super::expression::comparison(self.text_at(position)).is_some()
        };
        let is_operand_next =
            matches!(self.lexeme_at(self.position + 1), Some(Lexeme::Word(_) | Lexeme::Number(_)));
        let is = |word: &&str| self.text().eq_ignore_ascii_case(word);
        match self.text() {
            "minimize" | "maximize" => is_operand_next || !self.rest_of_statement().any(compares),
            // The rest are mistakes. A statement that compares nothing can be nothing but an objective.
            _ if ["minimize", "maximize", "minimise", "maximise"].iter().any(is) => {
                self.lexeme_at(self.position + 1).is_some() && !self.rest_of_statement().any(compares)
            }
            _ => is_operand_next && ["min", "max"].iter().any(is) && !self.rest_of_statement().any(compares),
        }
    }

    fn semicolon(&mut self) -> Parsed<()> {
        if self.eat(";") {
            return Ok(());
        }
        if self.text() == "," && self.text_at(self.position + 1) == ";" {
            self.position += 2;
            return Ok(());
        }
        if let Some(reported) = self.decimal_comma() {
            return Err(reported);
        }
        if self.text() == "," {
            self.expected("`;`", "end each statement with `;`");
            self.position += 1;
        } else if self.is_at_end() || self.is_at_statement() {
            self.diagnostics.report(
                self.previous(),
                "a `;` is missing after this",
                "end each statement with `;`",
            );
        } else {
            return Err(self.expected("`;`", "end each statement with `;`"));
        }
        Ok(())
    }

    /// Whether what follows reads as a statement of its own.
    pub(super) fn is_at_statement(&self) -> bool {
        /// This only chooses the words for a mistake, and may be asked at every token.
        const FARTHEST: usize = 200;
        let starts = !matches!(self.peek(), Some(Lexeme::Symbol(symbol)) if symbol != "-");
        let compares = |position| super::expression::comparison(self.text_at(position)).is_some();
        self.keyword().is_some()
            || self.is_at_objective()
            || (starts && self.rest_of_statement().take(FARTHEST).any(compares))
    }

    /// Skips the statement at `start`, and keeps the names that it may declare from being reported again.
    fn skip_broken(&mut self, start: usize) -> Statement {
        self.position = start;
        let has_block = matches!(self.text(), "for" | "fn") || self.is_at_conditional_statements();
        let declares = self.keyword().is_some_and(|keyword| keyword != "for") || self.is_at_foreign_keyword();
        let (mut names, mut end) = (Vec::new(), start + 1);
        for position in self.rest_of_statement() {
            end = self.after(position);
            if let (true, Some(Lexeme::Word(word))) = (declares, self.lexeme_at(position))
                && position > start
                && (position == start + 1
                    || matches!(self.text_at(position - 1), "," | "mut" | "var" | "param"))
            {
                names.push(Name::new(word.trim_start_matches("r#"), self.tokens[position].location));
            }
            if has_block && self.opens_at(position, '{') && self.text_at(end) != "else" {
                break;
            }
        }
        self.position = end;
        Statement::Broken(names)
    }

    /// Whether two words start the statement, of which the first is no keyword: `variable x`.
    fn is_at_foreign_keyword(&self) -> bool {
        let is_word = |position| matches!(self.lexeme_at(position), Some(Lexeme::Word(_)));
        is_word(self.position)
            && is_word(self.position + 1)
            && !matches!(self.text(), "if" | "minimize" | "maximize")
            && (self.text().len() > 2 || self.text_at(self.position + 1) == "in")
            && (self.text_at(self.position + 1) == "in" || !self.is_function(self.text()))
    }

    fn block(&mut self) -> Parsed<Vec<Statement>> {
        self.group('{', "put the statements in braces: `{ x[i] == 0; }`", |parser| Ok(parser.statements()))
    }

    /// Whether an `if` here holds statements, where it might start a relation.
    fn is_at_conditional_statements(&self) -> bool {
        let holds_statements = |open: usize| {
            open + 1 == self.closers[open]
                || (open..self.closers[open]).any(|inner| self.text_at(inner) == ";")
        };
        self.text() == "if"
            && self.rest_of_statement().find(|&at| self.opens_at(at, '{')).is_some_and(holds_statements)
    }

    fn conditional_statements(&mut self) -> Parsed<Statement> {
        let mut arms = Vec::new();
        while self.eat("if") {
            arms.push((self.expression()?, self.block()?));
            if !self.eat("else") {
                return Ok(Statement::If(arms, Vec::new()));
            }
        }
        Ok(Statement::If(arms, self.block()?))
    }

    fn relation(&mut self) -> Parsed<Statement> {
        if self.is_at_foreign_keyword() {
            let (word, next) = (self.text(), self.text_at(self.position + 1));
            let (message, help) = match next {
                "in" => {
                    ("a variable is declared with `var`".into(), format!("write `var {word} in [a, b];`"))
                }
                _ => (
                    format!("`{word} {next}` starts no statement"),
                    format!(
                        "the keywords are `var`, `param`, `const`, `let`, `fn`, `for`, `allow` and `assert`; \
                         to multiply, write `{word} * {next}`"
                    ),
                ),
            };
            let reported = self.diagnostics.report(self.here(), message, help);
            if next == "in" {
                let name = self.name("write `var x in [a, b];`")?;
                self.position =
                    self.rest_of_statement().last().map_or(self.position, |last| self.after(last));
                return Ok(Statement::Broken(vec![name]));
            }
            return Err(reported);
        }
        let relation = self.expression()?;
        Ok(Statement::Relation(match self.check_relation(&relation) {
            Ok(()) => relation,
            // A wrong chain is often two relations with no `;`, whose parts may have been misread.
            Err(Reported) if matches!(&relation.kind, Kind::Compare(_, rest) if rest.len() > 1) => {
                Expression { location: relation.location, kind: Kind::Broken(Vec::new()) }
            }
            Err(Reported) => Expression { location: relation.location, kind: Kind::Broken(vec![relation]) },
        }))
    }

    fn check_relation(&mut self, relation: &Expression) -> Parsed<()> {
        use Comparison::*;
        let (message, help) = match &relation.kind {
            Kind::Compare(_, rest) => {
                let all =
                    |kinds: [Comparison; 2]| rest.iter().all(|(comparison, _)| kinds.contains(comparison));
                match rest[..] {
                    [_] => return Ok(()),
                    _ if all([Below, AtMost]) || all([Above, AtLeast]) => return Ok(()),
                    _ => (
                        "only inequalities that point the same way can be chained",
                        "write a relation for each comparison, and end each with `;`".into(),
                    ),
                }
            }
            Kind::All(_) => {
                ("`&&` does not join relations", "end each relation with `;`: all must hold".into())
            }
            Kind::Any(parts) => return parts.iter().try_for_each(|part| self.check_alternative(part)),
            Kind::Not(_) => {
                ("a relation takes no `!`", "write the opposite comparison: `!=`, `<` or `>=`".into())
            }
            Kind::Broken(_) => return Err(Reported),
            // What follows is the mistake, and the end of the statement reports it.
            _ if !self.is_at_end() && !matches!(self.text(), ";" | ",") => return Err(Reported),
            _ if self.decimal_comma().is_some() => return Err(Reported),
            _ => ("this expression is no relation", format!("write `{} == 0;`", relation.brief())),
        };
        Err(self.diagnostics.report(relation.location, message, help))
    }

    /// Within `||`, relations may be joined by `&&`, and denied by `!`.
    fn check_alternative(&mut self, alternative: &Expression) -> Parsed<()> {
        match &alternative.kind {
            Kind::All(parts) => parts.iter().try_for_each(|part| self.check_alternative(part)),
            Kind::Not(denied) => self.check_alternative(denied),
            _ => self.check_relation(alternative),
        }
    }

    fn allow(&mut self, statements: &mut Vec<Statement>) -> Parsed<()> {
        let names = Check::ALL.map(|(name, _)| name);
        let all = format!("the checks are {}", list(names.iter()));
        loop {
            let name = self.name(&all)?;
            let meant = nearest(&name.text, names);
            if meant != Some(&name.text) {
                let help = meant.map_or(all.clone(), |meant| format!("did you mean `{meant}`?"));
                self.diagnostics.report(name.location, format!("there is no check `{name}`"), help);
            }
            let checks = Check::ALL.into_iter().filter(|(name, _)| Some(*name) == meant);
            statements.extend(checks.map(|(_, check)| Statement::Allow(check)));
            if !self.eat(",") || self.text() == ";" {
                return Ok(());
            }
        }
    }

    fn assertion(&mut self) -> Parsed<Statement> {
        const HELP: &str = "write `assert solutions == 2;`, or with `<=` or `>=`";
        let start = self.previous();
        self.expect("solutions", HELP)?;
        let comparison = match super::expression::comparison(self.text()) {
            Some(comparison @ (Comparison::Equal | Comparison::AtMost | Comparison::AtLeast)) => comparison,
            _ => return Err(self.expected("`==`, `<=` or `>=`", HELP)),
        };
        (self.position, self.may_end) = (self.position + 1, true);
        let count = self.arithmetic()?;
        Ok(Statement::Assert(Assertion { comparison, count, location: self.since(start) }))
    }
}
