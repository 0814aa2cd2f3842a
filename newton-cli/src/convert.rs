//! `newton convert`.

use newton::Language;

use crate::arguments::{Convert, Target};
use crate::input;
use crate::output::{self, Failure};

pub fn run(Convert { source, to, output }: &Convert) -> Result<(), Failure> {
    source.keep_apart(output.as_deref(), "--output")?;
    let (model, language) = match to {
        Target::Minibex => (input::load_whole(source)?, Language::Minibex),
        Target::Newton if source.set.is_empty() => (input::load(source)?, Language::Newton),
        Target::Newton => {
            return Err(Failure::in_flags("Newton's language keeps the parameters", "drop `--set`"));
        }
    };
    let text = model.to_text(language).map_err(Failure::Model)?;
    if let Some(warning) =
        text.lines().find(|line| language == Language::Minibex && line.starts_with("// Minibex only"))
    {
        output::note(&warning[3..].replace("this minimum", "the file's minimum"));
    }
    output
        .as_ref()
        .map_or_else(|| output::print(&text), |path| model.save(path, language).map_err(Failure::Model))
}
