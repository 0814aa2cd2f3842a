//! `newton optimize`.

use std::process::ExitCode;

use newton::{Error, Model, Optimum};

use crate::STOPPED;
use crate::arguments::{Format, Optimize};
use crate::output::{self, Failure};
use crate::solve::refusal;

pub fn run(arguments: &Optimize) -> Result<ExitCode, Failure> {
    let slack = arguments.equation_slack;
    // A model works out what the optimiser needs of it when it is first optimised.
    let prepare =
        move |model: &Model| drop(model.solver().equation_slack(slack).work_limit(0).try_optimize());
    let prepared = arguments.limits.read(&arguments.source, prepare)?;
    let solver = arguments.limits.solver(&prepared).gap(arguments.gap).equation_slack(slack);
    let optimum = solver.try_optimize().map_err(|error| match error {
        Error::NoObjective => {
            Failure::in_model(error.to_string(), "to find every solution, run `newton solve`")
        }
        Error::WideParameter { .. } => {
            Failure::in_flags(error.to_string(), "or give it one value with `--set`")
        }
        _ => refusal(error),
    })?;
    output::print(&text(&optimum, arguments)?)?;
    if arguments.output.format != Format::Table {
        let table = optimum.to_string();
        let advice = table.lines().find_map(|line| line.strip_prefix("The gap is not closed. "));
        advice.into_iter().for_each(|advice| output::note(&in_flags(advice)));
    }
    match optimum.checkpoint_error() {
        Some(error) => Err(refusal(error.clone())),
        None => Ok(if optimum.is_complete() { ExitCode::SUCCESS } else { STOPPED.into() }),
    }
}

/// A text whose advice names flags, not the library's options.
fn in_flags(text: &str) -> String {
    let options = ["gap", "equation_slack", "time_limit", "work_limit", "box_limit", "memory_limit"];
    let as_flag = |text: String, option: &str| {
        text.replace(&format!("`{option}`"), &format!("`--{}`", option.replace('_', "-")))
    };
    options.into_iter().fold(text.replace("`{:#}`", "`--all`"), as_flag)
}

fn text(optimum: &Optimum<Model>, arguments: &Optimize) -> Result<String, Failure> {
    if arguments.output.format == Format::Csv {
        return Ok(optimum.to_csv());
    } else if arguments.output.format == Format::Json {
        return Ok(serde_json::to_string(optimum)
            .map_err(|error| Failure::in_model(error.to_string(), ""))?
            + "\n");
    }
    Ok(in_flags(&arguments.output.table(optimum)) + "\n")
}
