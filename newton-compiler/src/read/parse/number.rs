//! Literals, and the mistakes that people make in them.

use super::{Lexeme, Parser};
use crate::diagnostic::Reported;
use crate::read::literal::{read, too_long};
use crate::syntax::Kind;

/// Rust's suffixes, which change nothing here.
const SUFFIXES: [&str; 15] = [
    "", "f64", "f32", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize",
];

impl Parser<'_> {
    pub(super) fn number(&mut self, text: &str) -> Kind {
        let start = self.here();
        self.position += 1;
        let (value, suffix) = read(text);
        let (message, help) = if let Some(exponent) = self.detached_exponent() {
            ("a point needs a digit before the exponent".into(), format!("write `{text}.0{exponent}`"))
        } else if suffix == "i"
            && let Some(value) = value.clone().filter(|_| !self.opens('(') && !self.opens('['))
        {
            return Kind::Imaginary(value, text.into());
        } else if matches!(suffix, "j" | "J" | "I" | "im") && !self.opens('(') && !self.opens('[') {
            let factor = text[..text.len() - suffix.len()].trim_end_matches('_');
            let help = format!("write `{factor}i`; or, for a product, `{factor} * {suffix}`");
            ("an imaginary number ends in `i`".into(), help)
        } else if !SUFFIXES.contains(&suffix) {
            let factor = text[..text.len() - suffix.len()].trim_end_matches('_');
            let (is_call, is_element) = (self.opens('('), self.opens('['));
            if is_call {
                self.position = self.after(self.position);
            }
            let rest = if is_call {
                "(…)"
            } else if is_element {
                "[…]"
            } else {
                ""
            };
            ("a product needs its `*`".into(), format!("write `{factor} * {suffix}{rest}`"))
        } else if let Some(value) = value {
            return Kind::Number(value, text.into());
        } else {
            too_long()
        };
        self.diagnostics.report(self.since(start), message, help);
        Kind::Broken(Vec::new())
    }

    /// Reports a comma between two runs of digits, if the next token is that comma or the second run.
    pub(super) fn decimal_comma(&mut self) -> Option<Reported> {
        let comma = if self.text() == "," { self.position } else { self.position.checked_sub(1)? };
        let numbers = (self.lexeme_at(comma.checked_sub(1)?)?, self.lexeme_at(comma + 1)?);
        let (Lexeme::Number(whole), Lexeme::Number(fraction)) = numbers else { return None };
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let is_pair =
            self.lexeme_at(comma.saturating_sub(2)) == Some(&Lexeme::Open('(')) && comma + 2 == self.end;
        let or_array =
            if is_pair { format!(", or `[{whole}, {fraction}]` for an array") } else { String::new() };
        (self.text_at(comma) == "," && is_digits(whole) && !fraction.contains('.')).then(|| {
            let location = self.tokens[comma - 1].location.to(self.tokens[comma + 1].location);
            self.diagnostics.report(
                location,
                "a decimal mark is a point",
                format!("write `{whole}.{fraction}`{or_array}"),
            )
        })
    }

    /// Rust reads `1.e-3` as the field `e` of `1`, less 3. Takes those tokens, and gives `e-3`.
    fn detached_exponent(&mut self) -> Option<String> {
        let word = self.text_at(self.position + 1);
        let digits = word.strip_prefix(['e', 'E']).filter(|_| self.text() == ".")?;
        match (digits, self.text_at(self.position + 2), self.lexeme_at(self.position + 3)) {
            ("", sign @ ("+" | "-"), Some(Lexeme::Number(digits))) => {
                self.position += 4;
                Some(format!("{word}{sign}{digits}"))
            }
            _ if digits.starts_with(|first: char| first.is_ascii_digit()) => {
                self.position += 2;
                Some(word.into())
            }
            _ => None,
        }
    }
}
