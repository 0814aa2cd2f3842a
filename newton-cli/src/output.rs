//! Prints results and mistakes.

use std::io::{BufWriter, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use newton::{Mistake, ModelError, ModelReader};

use crate::STOPPED;
use crate::arguments::Output;

/// Why the command did not do its work.
pub enum Failure {
    /// The model or its file has mistakes.
    Model(ModelError),
    /// `--set` has one.
    Setting(ModelError),
    /// Anything else, with its exit code.
    Other { message: String, help: String, code: u8 },
}

/// The exit codes for mistakes.
const IN_MODEL: u8 = 1;
const IN_FLAGS: u8 = 2;

impl Failure {
    pub fn in_model(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self::Other { message: message.into(), help: help.into(), code: IN_MODEL }
    }

    pub fn in_flags(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self::Other { message: message.into(), help: help.into(), code: IN_FLAGS }
    }

    /// A limit or Ctrl-C came before there was anything to report.
    pub fn stopped(message: impl Into<String>, help: impl Into<String>) -> Self {
        Self::Other { message: message.into(), help: help.into(), code: STOPPED }
    }

    pub fn unwritable(path: &Path, error: &std::io::Error) -> Self {
        let help = "name a file that may be written, in a folder that exists";
        Self::in_model(format!("cannot write `{}`: {error}", path.display()), help)
    }

    /// Prints it on standard error, in colour if that is a terminal that wants it.
    pub fn show(&self) -> ExitCode {
        let (texts, code) = match self {
            Self::Model(error) => (error.mistakes().iter().map(with_snippet).collect(), IN_MODEL),
            Self::Setting(error) => (error.mistakes().iter().map(with_snippet).collect(), IN_FLAGS),
            Self::Other { message, help, code } => (vec![render(None, message, help)], *code),
        };
        // There is nowhere left to say that this failed.
        let _ = writeln!(anstream::stderr(), "{}", texts.join("\n\n"));
        code.into()
    }
}

fn render(
    snippet: Option<Snippet<'_, annotate_snippets::Annotation<'_>>>,
    message: &str,
    help: &str,
) -> String {
    // The crate escapes control characters in a primary title and in a source, and nowhere else.
    let help = help.replace(|next: char| next.is_control() && next != '\n', "\u{fffd}");
    let group = Group::with_title(Level::ERROR.primary_title(message)).elements(snippet);
    Renderer::styled().render(&[group.elements((!help.is_empty()).then(|| Level::HELP.message(help)))])
}

/// Advice that names a flag in place of an option of the library's reader.
fn in_flags(help: &str) -> String {
    let lifted = |help: String, check| {
        help.replace(
            &format!("read it with `Model::reader().allow(\"{check}\")`"),
            &format!("pass `--allow {check}`"),
        )
    };
    ModelReader::checks().fold(help.replace("`Model::reader().size(…)`", "`--size`"), lifted)
}

/// The first few of some names.
pub fn list(names: &[String]) -> String {
    const SHOWN: usize = 6;
    let shown: Vec<String> = names.iter().take(SHOWN).map(|name| format!("`{name}`")).collect();
    match shown.split_last() {
        _ if names.len() > SHOWN => format!("{} and {} more", shown.join(", "), names.len() - SHOWN),
        Some((last, rest @ [_, ..])) => format!("{} and {last}", rest.join(", ")),
        _ => shown.concat(),
    }
}

fn with_snippet(mistake: &Mistake) -> String {
    /// The crate takes long over longer lines, and a generated model may be one line.
    const LONGEST: usize = 10_000;
    let help = &in_flags(mistake.help());
    let Some((text, bytes)) = mistake.place() else { return render(None, mistake.message(), help) };
    let start = text[..bytes.start].rfind('\n').map_or(0, |end| end + 1);
    let end = text[bytes.end..].find('\n').map_or(text.len(), |end| bytes.end + end);
    if end - start > LONGEST {
        return format!("error: {mistake}").replace(mistake.help(), help);
    }
    let lines = text[start..end].replace(|next| matches!(next, '\u{80}'..='\u{9f}'), "\u{a0}");
    let snippet = Snippet::source(&lines)
        .path(mistake.file().unwrap_or("<stdin>"))
        .line_start(mistake.line().unwrap_or(1))
        .annotation(AnnotationKind::Primary.span(bytes.start - start..bytes.end - start));
    render(Some(snippet), mistake.message(), help)
}

/// Writes a text to standard output.
pub fn print(text: &str) -> Result<(), Failure> {
    stream(|out| out.write_all(text.as_bytes()))
}

/// Lets `write` write to standard output. A reader that has seen enough, and closed the pipe, is no mistake.
pub fn stream(write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(anstream::AutoStream::always(std::io::stdout().lock()));
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::in_model(format!("cannot write the output: {error}"), ""))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error.
pub fn note(text: &str) {
    let _ = writeln!(std::io::stderr(), "{text}");
}

impl Output {
    /// A table, with as much in it as the flags ask for.
    pub fn table(&self, table: &dyn std::fmt::Display) -> String {
        match (self.all, self.digits.map(|digits| usize::from(digits.min(255)))) {
            (false, None) => format!("{table}"),
            (true, None) => format!("{table:#}"),
            (false, Some(digits)) => format!("{table:.digits$}"),
            (true, Some(digits)) => format!("{table:#.digits$}"),
        }
    }
}
