//! `newton solve`.

use std::path::Path;
use std::process::ExitCode;

use newton::{Error, Model, NoDigits, Report, Solver, Status};

use crate::arguments::{Format, Solve};
use crate::output::{self, Failure};
use crate::{STOPPED, input};

/// The table never shows more digits than this.
const MOST_IN_TABLE: u16 = 12;

pub fn run(arguments: &Solve) -> Result<ExitCode, Failure> {
    let (plot, checkpoint) = (arguments.plot.as_deref(), arguments.limits.checkpoint.as_deref());
    arguments.source.keep_apart(plot, "--plot")?;
    if plot.zip(checkpoint).is_some_and(|(plot, checkpoint)| input::is_same(plot, checkpoint)) {
        return Err(Failure::in_flags("`--plot` names the checkpoint's file", "name another file"));
    }
    let prepared = arguments.limits.read(&arguments.source, |_| {})?;
    // What is wrong with the picture is found before any work is at stake.
    let picture =
        plot.map(|path| axes(&prepared.model, arguments).and_then(|axes| probe(path).map(|()| (path, axes))));
    let picture = picture.transpose()?;

    let (search, solver) = (&arguments.search, arguments.limits.solver(&prepared));
    let solver = solver.tolerance(search.tolerance).relative_tolerance(search.relative_tolerance);
    let solver = search.solution_limit.into_iter().fold(solver, Solver::solution_limit);
    let solver = solver.strategy(search.strategy.into());
    let report = solver.try_solve().map_err(refusal)?;
    print(&report, arguments)?;
    let places = arguments
        .output
        .digits
        .filter(|&places| places > MOST_IN_TABLE && arguments.output.format == Format::Table);
    let has_all_digits =
        places.map_or(Ok(true), |places| print_digits(&prepared.model, &solver, &report, places))?;
    if let Some(limit) = report.stopped_by().filter(|_| arguments.output.format != Format::Table) {
        output::note(&arguments.limits.advice(limit));
    }
    if let Some((path, [horizontal, vertical])) = picture {
        let plot = report.plot(&horizontal, &vertical).map_err(refusal)?;
        plot.save(path).map_err(|error| Failure::unwritable(path, &error))?;
    }
    match report.checkpoint_error() {
        Some(error) => Err(refusal(error.clone())),
        None => Ok(if report.is_complete() && has_all_digits { ExitCode::SUCCESS } else { STOPPED.into() }),
    }
}

pub fn refusal(error: Error) -> Failure {
    let help = match error {
        Error::Checkpoint { .. } => {
            "name another file with `--checkpoint`, or remove this one to start again"
        }
        Error::ReversedBounds { .. } | Error::UndefinedBound { .. } => "check the values of the parameters",
        _ => "",
    };
    Failure::in_model(error.to_string(), help)
}

fn axes(model: &Model, arguments: &Solve) -> Result<[String; 2], Failure> {
    let names: Vec<String> = model.domain().iter().map(|(name, _)| name).collect();
    let Some((horizontal, vertical)) = arguments.axes.clone() else {
        return Ok([0, 1.min(names.len() - 1)].map(|place| names[place].clone()));
    };
    if let Some(wrong) = [&horizontal, &vertical].into_iter().find(|name| !names.contains(name)) {
        let help = format!("`--axes` takes two of {}", output::list(&names));
        return Err(Failure::in_flags(format!("the model has no variable `{wrong}`"), help));
    }
    Ok([horizontal, vertical])
}

/// Sees that a file can be written, and leaves it as it is.
fn probe(path: &Path) -> Result<(), Failure> {
    let is_new = path.symlink_metadata().is_err();
    let opened = std::fs::File::options().append(true).create(true).open(path).map(drop);
    opened
        .and_then(|()| if is_new { std::fs::remove_file(path) } else { Ok(()) })
        .map_err(|error| Failure::unwritable(path, &error))
}

/// A report may fill most of the memory that it is allowed, so all of its boxes are never held as text.
fn print(report: &Report<Model>, arguments: &Solve) -> Result<(), Failure> {
    match arguments.output.format {
        Format::Csv => output::stream(|out| write!(out, "{}", report.csv())),
        Format::Json => output::stream(|out| {
            serde_json::to_writer(&mut *out, report)?;
            writeln!(out)
        }),
        Format::Table => {
            let mut text = arguments.output.table(&report.styled());
            if let Some(limit) = report.stopped_by() {
                text = text.replace(&limit.to_string(), &arguments.limits.advice(limit));
            }
            output::print(&(text + "\n"))
        }
    }
}

/// Prints each `Unique` solution to so many places, or why it has not that many. Tells whether no limit has stopped it.
fn print_digits(
    model: &Model,
    solver: &Solver<'_, Model>,
    report: &Report<Model>,
    places: u16,
) -> Result<bool, Failure> {
    let names: Vec<String> = model.domain().iter().map(|(name, _)| name).collect();
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    for (number, solution) in (1..).zip(report).filter(|(_, solution)| solution.status() == Status::Unique) {
        match solver.digits(solution, places) {
            Ok(digits) => {
                let lines =
                    names.iter().zip(digits).map(|(name, digits)| format!("  {name:width$} = {digits}\n"));
                output::print(&format!(
                    "\nSolution {number}, to {places} places:\n{}",
                    String::from_iter(lines)
                ))?;
            }
            Err(cause) => {
                output::print(&format!("\nSolution {number} is not known to {places} places: {cause}.\n"))?;
                if matches!(cause, NoDigits::Stopped(_)) {
                    return Ok(false);
                }
            }
        }
    }
    Ok(true)
}
