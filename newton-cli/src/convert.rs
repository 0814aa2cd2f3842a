//! `newton convert`.

use newton::__private::write_whole;
use newton::Interval;
use newton_compiler::import::{self, Caller, Options};
use newton_compiler::read::{Format, IntervalConstant};
use newton_compiler::syntax::{Check, Statement};

use crate::arguments::{Convert, Language, Source, Target};
use crate::input;
use crate::output::{self, Failure};

pub fn run(arguments: &Convert) -> Result<(), Failure> {
    arguments.source.keep_apart(arguments.output.as_deref(), "--output")?;
    let text = match arguments.to {
        Target::Newton => own(&arguments.source)?,
        Target::Minibex => {
            let model = input::load_whole(&arguments.source)?;
            if model.__flat().objective.is_some_and(|objective| objective.maximises) {
                output::note(
                    "Minibex only minimises: the model's maximum is the negative of the file's minimum.",
                );
            }
            model.to_minibex()
        }
    };
    if let (Target::Minibex, Some(reason)) = (arguments.to, text.strip_prefix("// Not exported: ")) {
        return Err(Failure::in_model("no Minibex file has the same solutions", reason.trim_end()));
    }
    match &arguments.output {
        Some(path) => write_whole(path, text.as_bytes()).map_err(|error| Failure::unwritable(path, &error)),
        None => output::print(&text),
    }
}

/// The model in our language, with its loops and functions as they are.
fn own(source: &Source) -> Result<String, Failure> {
    if !source.set.is_empty() {
        return Err(Failure::in_flags("Newton's language keeps the parameters", "drop `--set`"));
    }
    // A pipe can be read only once, so the text comes first.
    let text = source.path().map_or_else(|| import::read_text(std::io::stdin().lock()), import::read_file);
    let text = text.map_err(|reason| {
        Failure::in_model(
            format!("cannot read `{}`: {reason}", source.file.display()),
            "name the file of one model",
        )
    })?;
    let (format, language) = match (source.language, Format::detect(source.path(), &text)) {
        (Some(Language::Newton), _) | (None, Format::Newton) => (Format::Newton, newton::Language::Newton),
        (Some(Language::Minibex), _) | (None, Format::Minibex) => {
            (Format::Minibex, newton::Language::Minibex)
        }
        _ => (Format::RealPaver, newton::Language::RealPaver),
    };
    let model = source.reader().language(language).parse(&text).map_err(|unnamed| {
        let named =
            source.path().filter(|path| path.is_file()).and_then(|path| source.reader().open(path).err());
        Failure::Model(named.unwrap_or(unnamed))
    })?;
    if format == Format::Newton {
        return Ok(text);
    }
    let allowed = Check::ALL.into_iter().filter(|(name, _)| source.allow.iter().any(|lifted| lifted == name));
    let options =
        Options { allowed: allowed.map(|(_, check)| check).collect(), size: None, caller: Caller::Command };
    let written = import::with_deep_stack(|| {
        let imported = import::import_with(&text, format, &options);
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
    match newton::Model::reader().language(newton::Language::Newton).parse(&written) {
        Ok(copy) if copy.__flat().fingerprint() == model.__flat().fingerprint() => Ok(written),
        result => {
            let cause = result.err().map(|error| format!(" ({})", error.mistakes()[0].message()));
            let message = format!(
                "a name of this model means something else in Newton's language{}",
                cause.unwrap_or_default()
            );
            Err(Failure::in_model(
                message,
                "rename what is called like a keyword or a function, such as `let` or `abs`",
            ))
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
