//! Mistakes in a system, gathered so that one run reports them all.

use std::fmt;

/// A stretch of the source, in whatever unit its reader counts: tokens of a macro, or bytes of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    /// The first position.
    pub start: u32,
    /// The position after the last.
    pub end: u32,
}

impl Location {
    /// From the start of this to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

/// One mistake.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Where it is.
    pub location: Location,
    /// What is wrong.
    pub message: String,
    /// What to write instead.
    pub help: String,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}\nhelp: {}", self.message, self.help)
    }
}

/// Shows that a mistake has been reported, so that what depends on it can fail in silence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reported;

/// The mistakes found so far, in the order of the source.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Diagnostics {
    found: Vec<Diagnostic>,
    /// The text, if it is in another language. The syntax tree is then a translation, which its author never saw.
    pub foreign_text: Option<std::sync::Arc<str>>,
}

impl Diagnostics {
    /// Past this many, more messages help nobody.
    const MOST: usize = 100;

    /// Notes a mistake, unless its location has one: a loop or a family meets the same one many times.
    pub fn report(
        &mut self,
        location: Location,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Reported {
        if let Err(place) = self.place_of(location)
            && self.found.len() < Self::MOST
        {
            self.found.insert(place, Diagnostic { location, message: message.into(), help: help.into() });
        }
        Reported
    }

    /// Whether a report at `location` would be kept, and so is worth wording.
    pub fn wants(&self, location: Location) -> bool {
        self.found.len() < Self::MOST && self.place_of(location).is_err()
    }

    fn place_of(&self, location: Location) -> Result<usize, usize> {
        self.found.binary_search_by_key(&location, |diagnostic| diagnostic.location)
    }

    /// Replaces each help by what `reword` makes of the message and that help.
    pub fn reword_helps(&mut self, reword: impl Fn(&str, &str) -> String) {
        self.found.iter_mut().for_each(|mistake| mistake.help = reword(&mistake.message, &mistake.help));
    }

    /// Whether all is well.
    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    /// The mistakes.
    pub fn all(&self) -> &[Diagnostic] {
        &self.found
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.found.iter().try_for_each(|diagnostic| writeln!(formatter, "error: {diagnostic}"))
    }
}

impl std::error::Error for Diagnostics {}

/// "`a`", "`a` and `b`", or the first few of a long list and a count of the rest.
pub fn list<T: fmt::Display>(items: impl ExactSizeIterator<Item = T>) -> String {
    const SHOWN: usize = 6;
    let count = items.len();
    let mut words: Vec<String> = items.take(SHOWN).map(|item| format!("`{item}`")).collect();
    if count > SHOWN {
        words.push(format!("{} more", count - SHOWN));
    }
    match words.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => words.concat(),
    }
}

/// "1 equation", "2 equations".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The candidate that `name` is most likely a slip for: one in three letters may be wrong, and any case.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    /// Comparing two names takes the product of their lengths.
    const LONGEST: usize = 64;
    if name.len() > LONGEST {
        return None;
    }
    let (lower, slips) = (name.to_lowercase(), name.chars().count() / 3);
    let close = candidates.into_iter().filter(|candidate| candidate.len().abs_diff(name.len()) <= 4 * slips);
    let distances =
        close.map(|candidate| (strsim::osa_distance(&lower, &candidate.to_lowercase()), candidate));
    distances.filter(|(distance, _)| *distance <= slips).min().map(|(_, candidate)| candidate)
}
