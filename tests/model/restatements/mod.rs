//! Each consumer of a text, against what the [reference](super::reference) says that the text means.

mod draw;
mod formats;
mod optima;
mod searches;
mod values;

use newton::{Interval, Model, Report, Status};

use super::reference::{Leeway, Reference};

/// A point that is only near a solution misses a relation by less than this.
const NEARLY: Leeway = Leeway { slack: 0.0, rounding: 1e-5 };

/// The model of a drawn text, unless it has one of the mistakes that drawing makes.
#[track_caller]
fn compiled(text: &str) -> Option<Model> {
    checked(Model::parse(text))
}

#[track_caller]
fn checked(model: Result<Model, newton::ModelError>) -> Option<Model> {
    const EXPECTED: [&str; 6] = [
        "constant is undefined",
        "whether this exponent is an integer",
        "cannot be differentiated",
        "no complex derivative",
        "too close to",
        "has no relation",
    ];
    let is_expected =
        |mistake: &newton::Mistake| EXPECTED.iter().any(|words| mistake.message().contains(words));
    model.inspect_err(|error| assert!(error.mistakes().iter().all(is_expected), "{error}")).ok()
}

fn holds(cell: &[Interval], point: &[f64]) -> bool {
    cell.iter().zip(point).all(|(side, &value)| side.contains(value))
}

/// Checks that a report covers a point which is a solution, and does not claim one which is none.
#[track_caller]
fn assert_true_at(report: &Report<Model>, point: &[f64], is_solution: Option<bool>, text: &str) {
    let around = || report.iter().filter(|it| holds(it.intervals(), point));
    let is_covered =
        around().next().is_some() || report.pending().iter().any(|it| holds(it.intervals(), point));
    let is_claimed = around().any(|it| {
        it.status() == Status::Inner
            || (it.status().is_proved() && it.intervals().iter().all(|x| x.inf() == x.sup()))
    });
    assert!(is_covered || is_solution != Some(true), "the solution {point:?} is lost:\n{text}\n{report}");
    assert!(!is_claimed || is_solution != Some(false), "{point:?} is no solution:\n{text}\n{report}");
}

/// Checks a search of one point alone. Returns whether that is a solution.
#[track_caller]
fn assert_point(
    model: &Model,
    reference: &Reference,
    point: &[f64],
    parameters: &[f64],
    text: &str,
) -> Option<bool> {
    let is_solution = reference.at(point, parameters, Leeway::default()).is_solution;
    let cell: Vec<Interval> = point.iter().map(|&value| Interval::point(value)).collect();
    let report = model.solver().threads(1).within(cell).work_limit(1_000_000).solve();
    assert_true_at(&report, point, is_solution, &format!("{text}\nwith {parameters:?}"));
    is_solution
}

/// Whether some point of a narrow box is a solution, but for `leeway`. It tries the middle, the corners and the
/// shortest numbers, since a solution may lie at the end of a domain.
fn is_near_solution(reference: &Reference, cell: &[Interval], parameters: &[f64], leeway: Leeway) -> bool {
    let short =
        |x: &Interval| Some((x.mid() * 64.0).round() / 64.0).filter(|&it| x.contains(it)).unwrap_or(x.mid());
    let corner = |bits: usize| {
        (0..).zip(cell).map(|(place, x)| if bits >> place & 1 == 0 { x.inf() } else { x.sup() }).collect()
    };
    let middles: [Vec<f64>; 2] = [cell.iter().map(short).collect(), cell.iter().map(|x| x.mid()).collect()];
    let mut points = middles.into_iter().chain((0..1 << cell.len()).map(corner));
    points.any(|point| reference.at(&point, parameters, leeway).is_solution != Some(false))
}
