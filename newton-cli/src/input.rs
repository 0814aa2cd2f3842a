//! Reads the model that the flags name.

use std::path::Path;

use newton::{Model, ModelReader};

use crate::arguments::{Language, Source};
use crate::output::{Failure, list};

impl Source {
    /// The file, unless the model comes from standard input.
    pub fn path(&self) -> Option<&Path> {
        Some(self.file.as_path()).filter(|path| path.as_os_str() != "-")
    }

    pub fn reader(&self) -> ModelReader {
        let mut reader = self.allow.iter().fold(Model::reader(), |reader, check| reader.allow(check));
        if let Some(size) = self.size {
            reader = reader.size(size);
        }
        match self.language {
            None => reader,
            Some(Language::Newton) => reader.language(newton::Language::Newton),
            Some(Language::Minibex) => reader.language(newton::Language::Minibex),
            Some(Language::Realpaver) => reader.language(newton::Language::RealPaver),
        }
    }

    /// Refuses to write where the model is read from.
    pub fn keep_apart(&self, output: Option<&Path>, flag: &str) -> Result<(), Failure> {
        match self.path().zip(output) {
            Some((model, output)) if is_same(model, output) => {
                Err(Failure::in_flags(format!("`{flag}` names the model's own file"), "name another file"))
            }
            _ => Ok(()),
        }
    }
}

pub fn is_same(a: &Path, b: &Path) -> bool {
    a == b || same_file::is_same_file(a, b).unwrap_or(false)
}

/// The model, with the parameters that the flags set.
pub fn load(source: &Source) -> Result<Model, Failure> {
    let reader = source.reader();
    let read = source.path().map_or_else(|| reader.read(std::io::stdin().lock()), |path| reader.open(path));
    let mut model = read.map_err(Failure::Model)?;
    for (name, value) in &source.set {
        model.set(name, value).map_err(Failure::Setting)?;
    }
    Ok(model)
}

/// The elements of the parameters that have no value.
fn unset(model: &Model) -> Vec<String> {
    model.parameters().iter().filter(|(_, value)| value.is_empty()).map(|(name, _)| name).collect()
}

/// The model, if all its parameters have values.
pub fn load_whole(source: &Source) -> Result<Model, Failure> {
    let model = load(source)?;
    let message = match &unset(&model)[..] {
        [] => return Ok(model),
        [name] => format!("the parameter `{name}` has no value"),
        names => format!("the parameters {} have no value", list(names)),
    };
    Err(Failure::in_flags(message, format!("pass `--set {}=VALUE`", unset(&model)[0])))
}
