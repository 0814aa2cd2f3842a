//! From tokens to the syntax tree. The parser reports a mistake and reads on.

mod declaration;
mod expression;
mod header;
mod number;
mod operand;
mod statement;

pub use header::Header;

use super::{Lexeme, Token};
use crate::diagnostic::{Diagnostics, Location, Reported};
use crate::limits::{NESTING, TOKENS};
use crate::syntax::{Name, System, arity, builtins};

/// Reads the inside of `system! { … }`. There is a header unless it has the expression form.
pub fn parse(tokens: &[Token], diagnostics: &mut Diagnostics) -> (Option<Header>, System) {
    let mut closers = vec![0; tokens.len()];
    let mut open = Vec::new();
    for (position, token) in tokens.iter().enumerate() {
        match token.lexeme {
            Lexeme::Open(_) => open.push(position),
            Lexeme::Close(_) => closers[open.pop().expect("brackets are balanced")] = position,
            _ => {}
        }
    }
    let end = tokens.len();
    Parser {
        tokens,
        closers,
        position: 0,
        end,
        depth: 0,
        deepest: 0,
        copied: 0,
        may_end: false,
        is_too_deep: false,
        diagnostics,
    }
    .system()
}

type Parsed<T> = Result<T, Reported>;

struct Parser<'a> {
    tokens: &'a [Token],
    /// For each opening bracket, the position of its partner.
    closers: Vec<usize>,
    position: usize,
    /// The position of the bracket that closes the group being read.
    end: usize,
    depth: u32,
    /// The greatest depth within the current operand.
    deepest: u32,
    /// The tokens that declarations of several names have repeated.
    copied: usize,
    /// Whether the statement would be whole if it ended after the current operand.
    may_end: bool,
    /// Whether the statement passed the limit on nesting. None of it is kept, or later stages would say so again.
    is_too_deep: bool,
    diagnostics: &'a mut Diagnostics,
}

/// Words that the grammar needs, and those that Rust allows no field to have.
const RESERVED: [&str; 12] =
    ["if", "else", "for", "in", "let", "fn", "const", "self", "Self", "super", "crate", "_"];

impl<'a> Parser<'a> {
    fn lexeme_at(&self, position: usize) -> Option<&'a Lexeme> {
        if position < self.end { Some(&self.tokens[position].lexeme) } else { None }
    }

    fn peek(&self) -> Option<&'a Lexeme> {
        self.lexeme_at(self.position)
    }

    /// The word or symbol at a position, or else nothing.
    fn text_at(&self, position: usize) -> &'a str {
        match self.lexeme_at(position) {
            Some(Lexeme::Word(text) | Lexeme::Symbol(text)) => text,
            _ => "",
        }
    }

    fn text(&self) -> &'a str {
        self.text_at(self.position)
    }

    fn opens_at(&self, position: usize, bracket: char) -> bool {
        matches!(self.lexeme_at(position), Some(Lexeme::Open(found)) if *found == bracket)
    }

    fn opens(&self, bracket: char) -> bool {
        self.opens_at(self.position, bracket)
    }

    fn is_at_end(&self) -> bool {
        self.position >= self.end
    }

    /// The position after the token or the group at `position`.
    fn after(&self, position: usize) -> usize {
        self.closers[position].max(position) + 1
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.text() == text;
        self.position += usize::from(found);
        found
    }

    /// The next token, a closing bracket too, or at the very end the last.
    fn here(&self) -> Location {
        self.tokens.get(self.position).or(self.tokens.last()).map(|token| token.location).unwrap_or_default()
    }

    fn previous(&self) -> Location {
        self.tokens[self.position - 1].location
    }

    /// From `start` to the last token that was read.
    fn since(&self, start: Location) -> Location {
        start.to(self.previous())
    }

    fn expected(&mut self, what: &str, help: &str) -> Reported {
        // The ends of a range are integers.
        if let Some(reported) = (what != "`..`").then(|| self.decimal_comma()).flatten() {
            return reported;
        }
        let found = self.tokens.get(self.position).map_or("the end".into(), |token| token.lexeme.to_string());
        self.diagnostics.report(self.here(), format!("expected {what}, found {found}"), help)
    }

    fn expect(&mut self, text: &str, help: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"), help)) }
    }

    fn name(&mut self, help: &str) -> Parsed<Name> {
        match self.peek() {
            Some(Lexeme::Word(word)) if !RESERVED.contains(&word.as_str()) => {
                self.position += 1;
                Ok(Name::new(word.strip_prefix("r#").unwrap_or(word), self.previous()))
            }
            _ => Err(self.expected("a name", help)),
        }
    }

    /// Counts tokens that are about to be copied.
    fn copy(&mut self, tokens: usize) -> Parsed<()> {
        let was_within = self.copied <= TOKENS;
        self.copied = self.copied.saturating_add(tokens);
        if was_within && self.copied > TOKENS {
            let help = "each name of a declaration repeats its domain and its docs; declare an array";
            self.diagnostics.report(self.here(), super::lexer::too_many_tokens(), help);
        }
        if self.copied <= TOKENS { Ok(()) } else { Err(Reported) }
    }

    /// Reads one level further in.
    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let depth = self.depth;
        let result = self.deepen().and_then(|()| read(self));
        self.depth = depth;
        result
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        self.deepest = self.deepest.max(self.depth);
        if self.depth <= NESTING {
            return Ok(());
        }
        if std::mem::replace(&mut self.is_too_deep, true) {
            return Err(Reported);
        }
        let message = format!("this is nested deeper than the limit of {NESTING} levels");
        Err(self.diagnostics.report(self.here(), message, "name the inner parts with `let`"))
    }

    /// Reads all of the group that opens here. Even if that fails, the parser ends up after the group.
    fn group<T>(
        &mut self,
        bracket: char,
        help: &str,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        if !self.opens(bracket) {
            return Err(self.expected(&format!("`{bracket}`"), help));
        }
        let (close, outer) = (self.closers[self.position], (self.end, self.may_end));
        (self.position, self.end, self.may_end) = (self.position + 1, close, false);
        let mut result = self.nested(read);
        if result.is_ok() && !self.is_at_end() {
            result = Err(self.expected(&self.tokens[close].lexeme.to_string(), help));
        }
        (self.position, (self.end, self.may_end)) = (close + 1, outer);
        result
    }

    /// Reads items that are separated by commas, up to the end of the group.
    fn commas<T>(&mut self, mut read: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.is_at_end() {
            items.push(read(self)?);
            if !self.eat(",") {
                break;
            }
        }
        Ok(items)
    }

    /// Whether a word is the name of a function, and the text seems to declare nothing of that name.
    fn is_function(&self, word: &str) -> bool {
        let is_built_in =
            builtins(false).any(|(name, it)| name == word && arity(it).is_some()) || word == "log";
        let declares = |pair: &[Token]| match (&pair[0].lexeme, &pair[1].lexeme, &pair[2].lexeme) {
            (Lexeme::Word(before) | Lexeme::Symbol(before), Lexeme::Word(name), after) => {
                name == word
                    && matches!(
                        before.as_str(),
                        "var" | "int" | "complex" | "angle" | "param" | "const" | "let" | ","
                    )
                    && *after != Lexeme::Open('(')
            }
            _ => false,
        };
        is_built_in && !self.tokens.windows(3).any(declares)
    }

    /// The positions of the tokens and groups from here to the next `;`.
    fn rest_of_statement(&self) -> impl Iterator<Item = usize> {
        let within =
            |position: usize| (position < self.end && self.text_at(position) != ";").then_some(position);
        std::iter::successors(within(self.position), move |&position| within(self.after(position)))
    }
}
