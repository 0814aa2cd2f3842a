//! Writes a model as text.

use std::format;
use std::path::Path;
use std::string::String;
use std::vec::Vec;

use newton_compiler::import;
use newton_compiler::read::{Format, IntervalConstant};
use newton_compiler::syntax::Statement;
use newton_runtime::drive::replace::write_whole;

use super::reader::Origin;
use super::{Language, Model, ModelError};
use crate::Interval;

impl Model {
    /// This model in a language. In Newton's, its loops, helpers and parameters are as they were read. In Minibex it is
    /// [`to_minibex`](Self::to_minibex).
    ///
    /// # Errors
    ///
    /// If no text in that language has the same solutions, and for RealPaver's, which is only read.
    pub fn to_text(&self, language: Language) -> Result<String, ModelError> {
        match language {
            Language::Newton => self.translated(),
            Language::Minibex => {
                let text = self.to_minibex();
                match text.strip_prefix("// Not exported: ") {
                    Some(reason) => {
                        Err(ModelError::new("no Minibex file has the same solutions", reason.trim_end()))
                    }
                    None => Ok(text),
                }
            }
            Language::RealPaver => Err(ModelError::new("RealPaver's language is only read", "write Minibex")),
        }
    }

    /// Writes [`to_text`](Self::to_text) to a file. If that fails, an earlier file there is left as it was.
    ///
    /// # Errors
    ///
    /// Those of `to_text`, and if the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>, language: Language) -> Result<(), ModelError> {
        let (path, help) = (path.as_ref(), "name a file that may be written, in a folder that exists");
        write_whole(path, self.to_text(language)?.as_bytes())
            .map_err(|error| ModelError::new(format!("cannot write `{}`: {error}", path.display()), help))
    }

    fn translated(&self) -> Result<String, ModelError> {
        let Origin { text, format, options } = &self.shared.origin;
        if *format == Format::Newton {
            return Ok(text.clone());
        }
        let written = import::with_deep_stack(|| {
            let imported = import::import_with(text, *format, options);
            let mut values = imported.intervals.iter();
            let line = |statement: &Statement| match statement {
                Statement::Parameter(parameter) => {
                    format!(
                        "param {}: Interval = {};\n",
                        parameter.declared,
                        values.next().map(rust).unwrap_or_default()
                    )
                }
                _ => format!("{statement}\n"),
            };
            imported.system.statements.iter().map(line).collect::<String>()
        });
        // A name of the file may be a word of ours, or hide a function that the translation calls.
        match Self::reader().language(Language::Newton).parse(&written) {
            Ok(copy) if copy.__flat().fingerprint() == self.__flat().fingerprint() => Ok(written),
            result => {
                let cause = result.err().map(|error| format!(" ({})", error.mistakes()[0].message()));
                let message = format!(
                    "a name of this model means something else in Newton's language{}",
                    cause.unwrap_or_default()
                );
                Err(ModelError::new(
                    message,
                    "rename what is called like a keyword or a function, such as `let` or `abs`",
                ))
            }
        }
    }
}

/// An interval constant, as Rust.
fn rust(constant: &IntervalConstant) -> String {
    let element = |x: &Interval| format!("newton::Interval::new({:?}, {:?})", x.inf(), x.sup());
    let nest = |parts: Vec<String>, &length: &usize| {
        parts.chunks(length).map(|row| format!("[{}]", row.join(", "))).collect()
    };
    constant.shape.iter().rev().fold(constant.elements.iter().map(element).collect(), nest).concat()
}
