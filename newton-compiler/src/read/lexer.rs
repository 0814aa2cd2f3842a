//! Splits the text of a file into tokens whose brackets are balanced.

use unicode_ident::{is_xid_continue, is_xid_start};

use super::{Format, LONG_SYMBOLS, Lexeme, Token};
use crate::diagnostic::{Diagnostics, Location, Reported};
use crate::limits::{FILE_LENGTH, TOKENS};

/// What is wrong with the start of some text, and what to write instead.
type Mistake = (String, &'static str);

/// The tokens of a text. Their locations count its bytes.
pub fn tokens(text: &str, format: Format, diagnostics: &mut Diagnostics) -> Result<Vec<Token>, Reported> {
    const SHORTER: &str = "write what repeats as a loop";
    if text.len() as u64 > FILE_LENGTH {
        let message = format!("this text is longer than the limit of {} MiB", FILE_LENGTH >> 20);
        return Err(diagnostics.report(Location::default(), message, SHORTER));
    }
    let (mut tokens, mut start, mut size, mut result) = (Vec::new(), 0, 0, Ok(()));
    while let Some(first) = text[start..].chars().next() {
        let at = |length: usize| Location { start: start as u32, end: (start + length) as u32 };
        if let Some((length, exponent)) = superscript(&text[start..]) {
            tokens.extend(exponent.into_iter().map(|lexeme| Token { lexeme, location: at(length) }));
            (start, size) = (start + length, size + 5);
        } else {
            match next(&text[start..], first, format) {
                Ok((length, lexeme)) => {
                    size += lexeme.as_ref().map_or(0, weight);
                    tokens.extend(lexeme.map(|lexeme| Token { lexeme, location: at(length) }));
                    start += length;
                }
                Err((message, help)) => {
                    result = Err(diagnostics.report(at(first.len_utf8()), message, help));
                    // A string or a comment that never ends takes the rest, and a binary file is all mistakes.
                    if first.is_ascii() || diagnostics.all().len() == 20 {
                        break;
                    }
                    start += first.len_utf8() + span(&text[start + first.len_utf8()..], char::is_alphabetic);
                }
            }
        }
        if size > TOKENS {
            let (location, message) = (tokens[tokens.len() - 1].location, too_many_tokens());
            return Err(diagnostics.report(location, message, SHORTER));
        }
    }
    result.and_then(|()| balance(&tokens, diagnostics)).map(|()| tokens)
}

pub(super) fn too_many_tokens() -> String {
    format!("this text is longer than the limit of {TOKENS} tokens")
}

/// What a token counts towards [`TOKENS`]. `1e1000` is short to write, and long to hold.
fn weight(lexeme: &Lexeme) -> usize {
    let Lexeme::Number(text) = lexeme else { return 1 };
    let digits = text.split_once(['e', 'E']).map_or("", |(_, rest)| rest.trim_start_matches(['+', '-']));
    let exponent = digits[..span(digits, |next| next.is_ascii_digit() || next == '_')].replace('_', "");
    1 + exponent.parse::<usize>().map_or(0, |exponent| exponent.min(4096) / 32)
}

/// The length of a raised exponent, such as `²` or `⁻¹`, and its tokens.
fn superscript(text: &str) -> Option<(usize, Vec<Lexeme>)> {
    if text.as_bytes()[0].is_ascii() {
        return None;
    }
    let digit = |raised| {
        "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..).find_map(|(known, digit)| (known == raised).then_some(digit))
    };
    let unsigned = text.strip_prefix('⁻').unwrap_or(text);
    let raised = &unsigned[..span(unsigned, |next| digit(next).is_some())];
    let mut lexemes = vec![Lexeme::Symbol("^".into()), Lexeme::Open('(')];
    lexemes.extend((unsigned.len() < text.len()).then(|| Lexeme::Symbol("-".into())));
    lexemes.extend([Lexeme::Number(raised.chars().filter_map(digit).collect()), Lexeme::Close(')')]);
    (!raised.is_empty()).then_some((text.len() - unsigned.len() + raised.len(), lexemes))
}

/// The operator for a character that people paste from a paper.
fn typeset(character: char) -> Option<&'static str> {
    Some(match character {
        '−' | '–' | '‐' | '‑' => "-",
        '×' | '·' | '⋅' | '∗' => "*",
        '÷' | '∕' => "/",
        '≤' | '⩽' | '≦' => "<=",
        '≥' | '⩾' | '≧' => ">=",
        '≠' => "!=",
        _ => return None,
    })
}

/// The length of what starts `text`, and its lexeme unless it is blank or a comment.
fn next(text: &str, first: char, format: Format) -> Result<(usize, Option<Lexeme>), Mistake> {
    let is_own = format == Format::Newton;
    let taken = |length: usize, make: fn(String) -> Lexeme| (length, Some(make(text[..length].into())));
    let line = || text.find('\n').unwrap_or(text.len());
    let is_digit_next = text[first.len_utf8()..].starts_with(|next: char| next.is_ascii_digit());
    Ok(match first {
        _ if first.is_whitespace() || matches!(first, '\u{feff}' | '\u{200b}') => (first.len_utf8(), None),
        '/' if is_own && text.starts_with("///") && !text.starts_with("////") => {
            (line(), Some(Lexeme::Doc(text[3..line()].into())))
        }
        '/' if text.starts_with("//") && format != Format::RealPaver => (line(), None),
        '/' if text.starts_with("/*") => (block_comment(text, is_own)?, None),
        '#' if format == Format::RealPaver => (line(), None),
        '#' if format == Format::Minibex => {
            taken(1 + span(&text[1..], |next| next.is_ascii_hexdigit()), Lexeme::Number)
        }
        '#' if !text[1..].trim_start_matches('!').starts_with('[') => {
            return Err(("`#` starts no comment".into(), "start a comment with `//`"));
        }
        '"' if is_own => taken(string(text)?, Lexeme::Other),
        '0'..='9' if is_own => taken(rust_number(text), Lexeme::Number),
        _ if !is_own && (first.is_ascii_digit() || (first == '.' && is_digit_next)) => {
            taken(decimal(text), Lexeme::Number)
        }
        _ if first == '_' || first.is_ascii_alphabetic() || (is_own && is_xid_start(first)) => {
            taken(word(text, is_own), Lexeme::Word)
        }
        '(' | '[' | '{' => (1, Some(Lexeme::Open(first))),
        ')' | ']' | '}' => (1, Some(Lexeme::Close(first))),
        _ if first.is_ascii_punctuation() => {
            let long: &[&str] = if is_own { &LONG_SYMBOLS } else { &["==", "<=", ">=", "->", "!=", "**"] };
            let symbol = long.iter().find(|symbol| text.starts_with(**symbol));
            taken(symbol.map_or(1, |symbol| symbol.len()), Lexeme::Symbol)
        }
        _ => (first.len_utf8(), Some(Lexeme::Symbol(typeset(first).ok_or_else(|| stray(first))?.into()))),
    })
}

/// The length of the start of `text` whose characters all `belong`.
fn span(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|next| !belongs(next)).unwrap_or(text.len())
}

fn word(text: &str, is_own: bool) -> usize {
    if !is_own {
        return span(text, |next| next == '_' || next.is_ascii_alphanumeric());
    }
    let raw = text.strip_prefix("r#").filter(|rest| rest.starts_with(is_xid_start));
    match raw.map(|rest| &rest[..span(rest, is_xid_continue)]) {
        None | Some("self" | "Self" | "super" | "crate") => span(text, is_xid_continue),
        Some(name) => 2 + name.len(),
    }
}

/// `12`, `1.`, `.5`, `1.e-3` or `1E5`.
fn decimal(text: &str) -> usize {
    let digits = |from: usize| from + span(&text[from..], |next| next.is_ascii_digit());
    let mut end = digits(0);
    if text[end..].starts_with('.') {
        end = digits(end + 1);
    }
    match text.as_bytes()[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits(end + 2),
        _ => end,
    }
}

/// A literal with its suffix, as rustc cuts it: the point of `0..3` and of `2.sqrt()` is no part of it.
fn rust_number(text: &str) -> usize {
    let digits = |from: usize| from + span(&text[from..], |next| next.is_ascii_digit() || next == '_');
    let mut end = digits(0);
    if let Some(rest) = text[end..].strip_prefix('.')
        && !rest.starts_with(|next| next == '.' || next == '_' || is_xid_start(next))
    {
        end = digits(end + 1);
    }
    if let [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = text.as_bytes()[end..] {
        end += 2;
    }
    // A raised dot may stand within a name, but after a number it multiplies.
    end + span(&text[end..], |next| is_xid_continue(next) && next != '·')
}

fn string(text: &str) -> Result<usize, Mistake> {
    let mut is_escaped = false;
    let end = text.bytes().skip(1).position(|byte| {
        let closes = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    });
    end.map(|end| end + 2).ok_or(("this string never ends".into(), "close it with `\"`"))
}

fn block_comment(text: &str, nests: bool) -> Result<usize, Mistake> {
    let (mut depth, mut end) = (1, 2);
    while depth > 0 {
        (depth, end) = match text.as_bytes()[end..] {
            [b'*', b'/', ..] => (depth - 1, end + 2),
            [b'/', b'*', ..] if nests => (depth + 1, end + 2),
            [_, ..] => (depth, end + 1),
            [] => return Err(("this comment never ends".into(), "close it with `*/`")),
        };
    }
    Ok(end)
}

fn stray(character: char) -> Mistake {
    let help = match character {
        char::REPLACEMENT_CHARACTER => {
            return ("this character is in no Unicode encoding".into(), "save the file as UTF-8");
        }
        '—' => "write `-`",
        '√' => "write `sqrt(x)`",
        '∞' => "write `inf`",
        '∈' => "write `in`",
        'π' => "write `pi`",
        '°' => "angles are in radians: write `* pi / 180`",
        '₀'..='₉' => "write an index as `x[1]`, or a name as `x1`",
        '\0' => "this may be no text file; save the model as plain text",
        _ if character.is_alphabetic() => "a name in this language is made of ASCII letters, digits and `_`",
        _ => "remove it, or put it in a comment",
    };
    (format!("`{}` (U+{:04X}) means nothing here", character.escape_debug(), u32::from(character)), help)
}

fn balance(tokens: &[Token], diagnostics: &mut Diagnostics) -> Result<(), Reported> {
    const HELP: &str = "give each bracket a partner of its kind";
    let mut open = Vec::new();
    for token in tokens {
        match (&token.lexeme, open.last()) {
            (Lexeme::Open(bracket), _) => open.push((*bracket, token.location)),
            (Lexeme::Close(')'), Some(('(', _)))
            | (Lexeme::Close(']'), Some(('[', _)))
            | (Lexeme::Close('}'), Some(('{', _))) => _ = open.pop(),
            (Lexeme::Close(bracket), last) => {
                let partner = last.map_or("nothing".into(), |(opener, _)| format!("a `{opener}`"));
                return Err(diagnostics.report(
                    token.location,
                    format!("this `{bracket}` closes {partner}"),
                    HELP,
                ));
            }
            _ => {}
        }
    }
    match open.pop() {
        Some((bracket, at)) => Err(diagnostics.report(at, format!("this `{bracket}` is never closed"), HELP)),
        None => Ok(()),
    }
}
