//! Takes the text of a model, in any of the three languages, through reading and the checks.
//!
//! Locations count bytes of the text.

mod excerpt;
mod file;
mod value;

pub use excerpt::{line_and_column, with_excerpt};
pub use file::{Unreadable, read_file, read_text};
pub use value::{exact_values, parameter_values};

use crate::analyse::{Analysis, analyse};
use crate::diagnostic::{Diagnostics, list};
use crate::model::FlatModel;
use crate::read::{self, Format, Header, IntervalConstant, Lexeme, Token, parse, parse_foreign};
use crate::syntax::{Check, Statement, System};

/// A file that has been read and checked.
#[derive(Debug, Default)]
pub struct Imported {
    /// What stands before the body, if the file holds an item.
    pub header: Option<Header>,
    /// The statements.
    pub system: System,
    /// The values of a foreign model's parameters, in their order.
    pub intervals: Vec<IntervalConstant>,
    /// What the checks made of it. It means nothing after a mistake.
    pub analysis: Analysis,
    /// The mistakes.
    pub diagnostics: Diagnostics,
}

/// Who reads a text. The advice for a mistake names what they can write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Caller {
    /// `include_system!`, which compiles every size of a family.
    #[default]
    Macro,
    /// `Model`.
    Library,
}

/// How to read a text.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The checks that are lifted.
    pub allowed: Vec<Check>,
    /// The one size at which a family is wanted.
    pub size: Option<u32>,
    /// Who asks.
    pub caller: Caller,
}

/// Runs `work` with room for the deepest nesting, which takes up to 4 MiB unoptimised. Where no thread can
/// be started, it runs on this one.
pub fn with_deep_stack<R: Send>(work: impl Fn() -> R + Sync) -> R {
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(16 << 20).spawn_scoped(scope, &work) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}

/// Reads a text, and checks it as `system!` would, but for what is `allowed`.
pub fn import(text: &str, format: Format, allowed: &[Check]) -> Imported {
    import_with(text, format, &Options { allowed: allowed.to_vec(), ..Options::default() })
}

/// The same, with all options.
pub fn import_with(text: &str, format: Format, options: &Options) -> Imported {
    let mut imported = read_and_check(text, format, options);
    let is_break = |&(place, byte): &(usize, u8)| {
        byte == b'\n' || (byte == b'\r' && text.as_bytes().get(place + 1) != Some(&b'\n'))
    };
    let breaks: Vec<usize> = text.bytes().enumerate().filter(is_break).map(|(place, _)| place).collect();
    imported
        .analysis
        .number_lines(|location| 1 + breaks.partition_point(|&place| place < location.start as usize) as u32);
    imported
}

fn read_and_check(text: &str, format: Format, options: &Options) -> Imported {
    let mut imported = Imported::default();
    let Ok(tokens) = read::tokens(text, format, &mut imported.diagnostics) else { return imported };
    if format == Format::Newton {
        if let [Token { lexeme: Lexeme::Word(word), location }, Token { lexeme: Lexeme::Word(_), .. }, ..] =
            &tokens[..]
            && ["variables", "constants"].iter().any(|heading| word.eq_ignore_ascii_case(heading))
        {
            let help = "the extension tells the language: `.bch` or `.mbx` for Minibex, `.rp` for RealPaver";
            imported.diagnostics.report(*location, "this is not the language of `system!`", help);
            return imported;
        }
        let mut imported = own(tokens, options);
        if options.caller != Caller::Macro {
            imported.diagnostics.reword_helps(|_, help| without_rust(help));
        }
        return imported;
    }
    if let Ok(parsed) = parse_foreign(&tokens, format, &mut imported.diagnostics) {
        (imported.system, imported.intervals) = parsed;
    }
    if imported.diagnostics.is_empty() {
        drop(tokens);
        imported.diagnostics.foreign_text = Some(text.into());
        imported.check(options);
        imported
            .diagnostics
            .reword_helps(|message, help| foreign_help(message, help, format, options.caller));
    }
    imported
}

/// The model of a text in our language, for a family that of its first size.
///
/// It does not ask for the values of parameters, nor mind them.
pub fn model_of(text: &str) -> Result<FlatModel, Diagnostics> {
    let Imported { analysis, diagnostics, .. } = import(text, Format::Newton, &[]);
    analysis.models.into_iter().next().filter(|_| diagnostics.is_empty()).ok_or(diagnostics)
}

impl Imported {
    fn check(&mut self, options: &Options) {
        if options.caller != Caller::Macro {
            self.choose_size(options);
        }
        self.system.statements.extend(options.allowed.iter().copied().map(Statement::Allow));
        self.analysis = analyse(&mut self.system, &mut self.diagnostics);
    }

    /// Leaves a family one size.
    fn choose_size(&mut self, options: &Options) {
        let call = "`Model::reader().size(…)`";
        match (&mut self.system.family, options.size) {
            (Some((_, sizes)), Some(size)) => *sizes = vec![size],
            (Some((name, sizes)), None) if sizes.len() > 1 => {
                let message = format!("this family has the sizes {}", list(sizes.iter()));
                self.diagnostics.report(name.location, message, format!("choose one with {call}"));
                sizes.truncate(1);
            }
            (None, Some(_)) => {
                let help = format!("drop {call}, or write `struct Name<N in [10]> {{ … }}`");
                self.diagnostics.report(
                    self.system.location,
                    "this system is no family, and has no size",
                    help,
                );
            }
            _ => {}
        }
    }
}

/// `In` and `LET` are names in our language, so they count as keywords only in a text that needs them to.
fn own(mut tokens: Vec<Token>, options: &Options) -> Imported {
    const KEYWORDS: [&str; 12] =
        ["var", "param", "const", "let", "fn", "for", "in", "if", "else", "allow", "assert", "solutions"];
    let read = |tokens: &[Token]| {
        let mut imported = Imported::default();
        (imported.header, imported.system) = parse(tokens, &mut imported.diagnostics);
        imported.check(options);
        imported
    };
    let as_written = read(&tokens);
    if as_written.diagnostics.is_empty() {
        return as_written;
    }
    let mut differs = false;
    for token in &mut tokens {
        if let Lexeme::Word(word) = &mut token.lexeme
            && KEYWORDS.iter().any(|keyword| word != keyword && word.eq_ignore_ascii_case(keyword))
        {
            word.make_ascii_lowercase();
            differs = true;
        }
    }
    let count = |imported: &Imported| imported.diagnostics.all().len();
    differs.then(|| read(&tokens)).filter(|folded| count(folded) <= count(&as_written)).unwrap_or(as_written)
}

/// The checks speak our language. Puts their advice in terms of a file that does not.
fn foreign_help(message: &str, help: &str, format: Format, caller: Caller) -> String {
    if let Some((before, rest)) = help.split_once("write `allow ")
        && let Some((check, after)) = rest.split_once(";`")
    {
        return match caller {
            Caller::Macro => format!("{before}write `include_system!(\"…\", allow {check})`{after}"),
            Caller::Library => format!("{before}read it with `Model::reader().allow(\"{check}\")`{after}"),
        };
    }
    match format {
        _ if message.starts_with("this system has no") => "the file must hold a whole model".into(),
        Format::Minibex if message.contains("out of range") => format!("{help}; `x(1)` has the index 0"),
        _ => help.into(),
    }
}

/// The advice for a text that stands in no Rust program.
fn without_rust(help: &str) -> String {
    const REWORDED: [(&str, &str); 4] = [
        ("a value of Rust is a `param", "a value that is given later is a `param"),
        ("for a value of Rust,", "for a value that is given later,"),
        ("a system cannot call Rust; ", ""),
        ("a macro cannot see the value of a Rust `const`; ", ""),
    ];
    REWORDED.iter().fold(help.into(), |help: String, (macro_words, words)| help.replace(macro_words, words))
}
