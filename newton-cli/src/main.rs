//! The command `newton`.

mod arguments;
mod convert;
mod input;
mod limits;
mod optimize;
mod output;
mod solve;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use arguments::{Arguments, Command};
use output::Failure;

/// The exit code of a search that a limit or Ctrl-C stopped, or whose gap is open.
const STOPPED: u8 = 3;

fn run(command: Command) -> Result<ExitCode, Failure> {
    match command {
        Command::Solve(arguments) => return solve::run(&arguments),
        Command::Optimize(arguments) => return optimize::run(&arguments),
        Command::Check(source) => {
            output::print(&(input::load(&source)?.summary() + "The model passes every check.\n"))?
        }
        Command::Convert(arguments) => convert::run(&arguments)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "newton", &mut script);
            output::print(&String::from_utf8_lossy(&script))?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    run(Arguments::parse().command).unwrap_or_else(|failure| failure.show())
}
