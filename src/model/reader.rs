//! Reads a model from a file, a stream or a text.

use std::format;
use std::io::{ErrorKind, Read};
use std::path::Path;
use std::string::{String, ToString};
use std::vec::Vec;

use newton_compiler::diagnostic::{list, nearest};
use newton_compiler::import::{self, Caller, Options, Unreadable};
use newton_compiler::read::Format;
use newton_compiler::syntax::Check;

use super::{Model, ModelError};

/// A language in which a model may be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// That of [`system!`](crate::system).
    Newton,
    /// That of Ibex.
    Minibex,
    /// That of RealPaver.
    RealPaver,
}

/// What a model was read from.
pub struct Origin {
    pub text: String,
    pub format: Format,
    pub options: Options,
}

/// The options with which to read a [`Model`]. [`Model::reader`] makes one.
#[derive(Clone, Debug, Default)]
#[must_use = "a reader does nothing until it is asked to read"]
pub struct ModelReader {
    allowed: Vec<String>,
    size: Option<u32>,
    language: Option<Language>,
}

impl ModelReader {
    /// The names that [`allow`](Self::allow) takes.
    pub fn checks() -> impl Iterator<Item = &'static str> {
        Check::ALL.into_iter().map(|(name, _)| name)
    }

    /// Lifts a check, as `allow` in a system does: `"underdetermined"`, `"unused"` and so on.
    pub fn allow(mut self, check: &str) -> Self {
        self.allowed.push(check.into());
        self
    }

    /// The size of a family, which need not be one that it lists. It is needed if there are several.
    pub fn size(mut self, size: u32) -> Self {
        self.size = Some(size);
        self
    }

    /// The language. By default the file's extension tells it, or else the first words of the text.
    pub fn language(mut self, language: Language) -> Self {
        self.language = Some(language);
        self
    }

    /// Reads a file.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, or has mistakes.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Model, ModelError> {
        let path = path.as_ref();
        let text = import::read_file(path)
            .map_err(|reason| unreadable(&format!("`{}`", path.display()), &reason))?;
        self.compile(&text, Some(path))
    }

    /// Reads a stream or a slice of bytes to its end, in any encoding that a file may have.
    ///
    /// # Errors
    ///
    /// If the stream fails, or its text has mistakes.
    pub fn read(&self, from: impl Read) -> Result<Model, ModelError> {
        self.compile(&import::read_text(from).map_err(|reason| unreadable("the input", &reason))?, None)
    }

    /// Reads a text. It opens no file.
    ///
    /// # Errors
    ///
    /// If the text has mistakes.
    pub fn parse(&self, text: &str) -> Result<Model, ModelError> {
        // A comment ends with its line, whatever ends that.
        if text.contains('\r') {
            return self.compile(&text.replace("\r\n", "\n").replace('\r', "\n"), None);
        }
        self.compile(text, None)
    }

    fn compile(&self, text: &str, path: Option<&Path>) -> Result<Model, ModelError> {
        let options = Options {
            allowed: self.allowed.iter().map(|name| check(name)).collect::<Result<_, _>>()?,
            size: self.size,
            caller: Caller::Library,
        };
        let format = match self.language {
            Some(Language::Newton) => Format::Newton,
            Some(Language::Minibex) => Format::Minibex,
            Some(Language::RealPaver) => Format::RealPaver,
            None => Format::detect(path, text),
        };
        // The syntax tree is dropped in there too, and a model is flat.
        import::with_deep_stack(|| {
            let mut imported = import::import_with(text, format, &options);
            if !imported.diagnostics.is_empty() {
                let file = path.map(|path| path.display().to_string());
                return Err(ModelError::in_text(&imported.diagnostics, file.as_deref(), text));
            }
            let parameters = import::parameter_values(text, &imported);
            let model = imported.analysis.models.swap_remove(0);
            drop(imported);
            Ok(Model::new(model, &parameters, Origin { text: text.into(), format, options: options.clone() }))
        })
    }
}

fn check(name: &str) -> Result<Check, ModelError> {
    Check::ALL.into_iter().find_map(|(known, check)| (known == name).then_some(check)).ok_or_else(|| {
        let names = Check::ALL.map(|(name, _)| name);
        let help = match nearest(name, names) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("the checks are {}", list(names.iter())),
        };
        ModelError::new(format!("there is no check `{name}`"), help)
    })
}

fn unreadable(what: &str, reason: &Unreadable) -> ModelError {
    let help = match reason {
        Unreadable::NoFile => "name the file of one model, not a folder or a device",
        Unreadable::TooLong => "write what repeats as a loop",
        Unreadable::Io(error) if error.kind() == ErrorKind::NotFound => {
            "check the spelling; a relative path starts at the current folder"
        }
        Unreadable::Io(_) => "see that it exists and may be read",
    };
    ModelError::new(format!("cannot read {what}: {reason}"), help)
}
