//! The subcommands and their flags.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand, ValueEnum, ValueHint};

const EXAMPLES: &str = "\
Examples:
  echo 'var x in [0, 9]; x^2 == 2;' | newton solve -
  newton solve arm.system --set reach=1.2 --time-limit 10s --format csv
  newton solve hard.bch --checkpoint hard.checkpoint
  newton solve circle.system --plot circle.svg
  newton optimize beam.system --gap 1e-4
  newton check arm.system
  newton convert arm.system --to minibex

Exit codes:
  0  the search is complete
  1  a mistake in the model or a file
  2  a mistake in the flags
  3  a limit or Ctrl-C stopped the search, or the gap of an optimum is open";

/// Finds every solution of a system of equations, and proves it
#[derive(Parser)]
#[command(name = "newton", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find every solution of a model
    #[command(after_help = EXAMPLES)]
    Solve(Box<Solve>),
    /// Enclose the global optimum of a model's objective
    #[command(after_help = EXAMPLES)]
    Optimize(Box<Optimize>),
    /// Check a model, and summarise its structure
    Check(Source),
    /// Write a model in Newton's language or in Minibex
    Convert(Convert),
    /// Write the script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(newton completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Which model is meant.
#[derive(Args, Clone)]
pub struct Source {
    /// The model, or `-` for standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,

    /// Give a parameter an exact value or an interval: r=0.1, r=[0.9,1.1], a[2]=pi/3, a=1,2,3
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,

    /// Lift a check
    #[arg(long, value_name = "CHECK", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(newton::ModelReader::checks()))]
    pub allow: Vec<String>,

    /// The size of a family
    #[arg(long, value_name = "N")]
    pub size: Option<u32>,

    /// The language, where the extension or the first words mislead
    #[arg(long)]
    pub language: Option<Language>,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    pub source: Source,

    #[command(flatten)]
    pub search: Search,

    #[command(flatten)]
    pub limits: Limits,

    #[command(flatten)]
    pub output: Output,

    /// Draw the boxes, and the curves of up to two variables, as SVG
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub plot: Option<PathBuf>,

    /// The two variables to draw [default: the first two]
    #[arg(long, value_name = "X,Y", requires = "plot", value_parser = pair, help_heading = "Output")]
    pub axes: Option<(String, String)>,
}

#[derive(Args)]
pub struct Optimize {
    #[command(flatten)]
    pub source: Source,

    /// End when the value's width is at most this times max(1, |value|)
    #[arg(long, default_value = "1e-6", value_parser = not_negative, allow_hyphen_values = true)]
    pub gap: f64,

    /// Count a point as feasible if it misses no equation by more than this
    #[arg(long, value_name = "SLACK", default_value = "0", value_parser = not_negative, allow_hyphen_values = true)]
    pub equation_slack: f64,

    #[command(flatten)]
    pub limits: Limits,

    #[command(flatten)]
    pub output: Output,
}

#[derive(Args)]
pub struct Output {
    /// How to print the result
    #[arg(long, default_value = "table", help_heading = "Output")]
    pub format: Format,

    /// Leave no box and no variable out of the table
    #[arg(long, help_heading = "Output")]
    pub all: bool,

    /// The most places after the point in the table. With over 12, `solve` adds each solution to that many
    #[arg(long, value_name = "N", help_heading = "Output")]
    pub digits: Option<u16>,
}

/// Who searches, and for how long.
#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Stop after this long: 500ms, 10s, 2h; a plain number is seconds
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub time_limit: Option<Duration>,

    /// Stop after this much counted work, which is the same on any machine of a kind
    #[arg(long, value_name = "WORK", value_parser = count::<u64>)]
    pub work_limit: Option<u64>,

    /// Stop once this many boxes are kept [default: up to a million]
    #[arg(long, value_name = "N", value_parser = count::<usize>)]
    pub box_limit: Option<usize>,

    /// Stop before the boxes take this much memory: 500M, 2G
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    pub memory_limit: Option<usize>,

    /// How many threads to use; 0 is all cores
    #[arg(long, value_name = "N", default_value = "0", value_parser = clap::value_parser!(u16).range(..=4096))]
    pub threads: u16,

    /// Keep the search in this file, and go on from it if it exists
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,

    /// How often to write the checkpoint [default: 60s]
    #[arg(long, value_name = "TIME", value_parser = duration, requires = "checkpoint")]
    pub checkpoint_interval: Option<Duration>,
}

/// The options of a search for solutions.
#[derive(Args)]
#[command(next_help_heading = "Search")]
pub struct Search {
    /// How narrow a box must be
    #[arg(long, value_name = "WIDTH", default_value = "1e-8", value_parser = positive, allow_hyphen_values = true)]
    pub tolerance: f64,

    /// A box is also narrow enough at this share of its size
    #[arg(long, value_name = "SHARE", default_value = "0", value_parser = share, allow_hyphen_values = true)]
    pub relative_tolerance: f64,

    /// Stop once this many solutions are proved
    #[arg(long, value_name = "N", value_parser = count::<usize>)]
    pub solution_limit: Option<usize>,

    /// How boxes are pruned; all but `auto` are published methods, and far slower
    #[arg(long, default_value = "auto")]
    pub strategy: Strategy,
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    pub source: Source,

    /// The language to write
    #[arg(long, default_value = "newton")]
    pub to: Target,

    /// Write to this file, not to standard output
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Language {
    Newton,
    Minibex,
    Realpaver,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Target {
    Newton,
    Minibex,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Strategy {
    Auto,
    Newton,
    HansenSengupta,
    Cuts,
    Box0,
    Box1,
    Box2,
    Box3,
    GaussSeidel,
}

impl From<Strategy> for newton::Strategy {
    fn from(strategy: Strategy) -> Self {
        match strategy {
            Strategy::Auto => Self::Auto,
            Strategy::Newton => Self::Newton,
            Strategy::HansenSengupta => Self::HansenSengupta,
            Strategy::Cuts => Self::Cuts,
            Strategy::Box0 => Self::BoxConsistency(0),
            Strategy::Box1 => Self::BoxConsistency(1),
            Strategy::Box2 => Self::BoxConsistency(2),
            Strategy::Box3 => Self::BoxConsistency(3),
            Strategy::GaussSeidel => Self::GaussSeidel {
                select: newton::Select::Transversal,
                tighten: newton::Tighten::BoxConsistency,
            },
        }
    }
}

type Parsed<T> = Result<T, &'static str>;

fn split(text: &str, mark: char) -> Option<(String, String)> {
    let (first, second) = text.split_once(mark)?;
    Some((first.trim().into(), second.trim().into()))
}

fn assignment(text: &str) -> Parsed<(String, String)> {
    split(text, '=').ok_or("write a name, `=` and a value: `reach=1.2`")
}

fn pair(text: &str) -> Parsed<(String, String)> {
    split(text, ',').ok_or("write two variables with a comma between them: `x,y`")
}

pub fn positive(text: &str) -> Parsed<f64> {
    text.parse().ok().filter(|&value| value > 0.0).ok_or("write a positive number, such as `1e-6`")
}

fn not_negative(text: &str) -> Parsed<f64> {
    let value = text.parse().ok().filter(|value| (0.0..f64::INFINITY).contains(value));
    value.ok_or("write a number that is at least 0, such as `1e-6`")
}

fn share(text: &str) -> Parsed<f64> {
    text.parse().ok().filter(|value| (0.0..1.0).contains(value)).ok_or("write a number from 0 up to below 1")
}

fn count<T: TryFrom<u64>>(text: &str) -> Parsed<T> {
    let text = text.replace('_', "");
    let is_whole = |value: &f64| (0.0..u64::MAX as f64).contains(value) && value.fract() == 0.0;
    let count = text.parse().ok().or_else(|| text.parse().ok().filter(is_whole).map(|value| value as u64));
    count.and_then(|count| T::try_from(count).ok()).ok_or("write a whole number, such as `1000` or `1e6`")
}

fn duration(text: &str) -> Parsed<Duration> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds
        .or_else(|| humantime::parse_duration(text).ok())
        .ok_or("write a time such as `500ms`, `10s` or `2h`")
}

fn bytes(text: &str) -> Parsed<usize> {
    let upper = text.to_ascii_uppercase();
    let scaled = upper.trim_end_matches('B').trim_end_matches('I');
    let power =
        ['K', 'M', 'G', 'T'].iter().position(|&unit| scaled.ends_with(unit)).map_or(0, |place| place + 1);
    let number = positive(scaled[..scaled.len() - power.min(1)].trim());
    number
        .map(|number| (number * 1024_f64.powi(power as i32)) as usize)
        .or(Err("write a size such as `500M` or `2G`"))
}
