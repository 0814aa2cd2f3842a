//! Whole searches: their boxes, volumes and events, `SOLUTIONS`, and what must not change them.

use std::f64::consts::PI;

use newton::{Event, Interval, Model, Report, Status};

use super::draw::Draw;
use super::{NEARLY, assert_true_at, compiled, is_near_solution};
use crate::reference::{Leeway, Reference};
use crate::{model, rounds};

const ALLOWED: &str = "allow unused, duplicate, infeasible, underdetermined, overdetermined, singular;";

/// The names of a drawn text, of which only `x` is free.
pub fn in_one_variable(draw: &mut Draw) -> String {
    let ([_, y, n, re, im], p) = (draw.point(), draw.parameter());
    format!(
        "{ALLOWED} var x in [-2, 2]; const y = {y}; const n = {n}; const p = {p}; let z = {re} + x + {im} * 1i;
         fn f(a, b) = (a - b) * a;"
    )
}

/// A comparison in which all derivatives are by `x`.
pub fn comparison_in_x(draw: &mut Draw, forms: &[&str]) -> String {
    loop {
        let (form, depth) = (*draw.random.choice(forms).unwrap(), draw.random.usize(1..3));
        let text = draw.fill(form, depth);
        if ![", y)", ", p)", "z))", ", z)", "y])"].iter().any(|by| text.contains(by)) {
            return text;
        }
    }
}

pub fn grid() -> impl Iterator<Item = f64> {
    (-4..=4).map(|half| f64::from(half) / 2.0).chain([-1.3, 0.2, 1.7])
}

fn search(model: &Model) -> Report<Model> {
    model.solver().threads(1).tolerance(1e-9).work_limit(150_000).solve()
}

#[test]
fn a_search_keeps_each_solution_and_proves_no_other() {
    let mut proved = 0;
    for seed in 0..rounds(150) {
        let mut draw = Draw::new(seed);
        let forms = ["R == R", "R == x", "R == 0.5", "R * R == 0", "x == R", "R < 1"];
        let text = in_one_variable(&mut draw) + &draw.relation(&mut |draw| comparison_in_x(draw, &forms));
        let (Some(model), reference) = (compiled(&text), Reference::new(&text)) else { continue };
        let report = search(&model);
        grid().for_each(|x| {
            assert_true_at(&report, &[x], reference.at(&[x], &[], Leeway::default()).is_solution, &text)
        });
        for found in report
            .proved()
            .filter(|it| it.intervals()[0].width() < 1e-8 && it.status() != Status::Inner)
            .take(3)
        {
            // Just beside a special point, a slope may be so steep that no point of the box is near enough.
            let is_beside = |x: f64| !found["x"].contains(x) && (found["x"].mid() - x).abs() < 1e-3;
            assert!(
                grid().any(is_beside) || is_near_solution(&reference, found.intervals(), &[], NEARLY),
                "{text}\n{found}"
            );
            proved += 1;
        }
    }
    assert!(proved > 30, "{proved}");
}

#[test]
fn what_a_relation_does_not_mention_changes_no_solution() {
    let mut compared = 0;
    for seed in 0..rounds(120) {
        let mut draw = Draw::new(seed);
        let forms = ["B^E == 4", "x^E == 1", "R == R", "R == 0.5", "D == 0"];
        let (names, relation) = (in_one_variable(&mut draw), comparison_in_x(&mut draw, &forms) + ";");
        let Some(plain) = compiled(&format!("{names} {relation}")) else { continue };
        let (report, reference) = (search(&plain), Reference::new(&format!("{names} {relation}")));
        let truths: Vec<_> =
            grid().map(|x| (x, reference.at(&[x], &[], Leeway::default()).is_solution)).collect();
        for (extra, value) in [
            ("int k in [2, 2];", Some(2.0)),
            ("var k in [0, 3]; k == 2;", Some(2.0)),
            ("minimize norm([x]);", None),
        ] {
            let text = format!("{names} {extra} {relation}");
            let other = search(&model(&text));
            for &(x, is_solution) in &truths {
                assert_true_at(&other, &Vec::from_iter([x].into_iter().chain(value)), is_solution, &text);
            }
            if let Some((count, other_count)) = report.count().zip(other.count()) {
                assert_eq!(count, other_count, "{text}");
                compared += 1;
            }
        }
    }
    assert!(compared > 100, "{compared}");
}

#[test]
fn the_volume_of_steps_is_that_of_the_quarters_on_which_they_hold() {
    const FACTORS: [&str; 9] = [
        "round(x)",
        "floor(x)",
        "ceil(x)",
        "floor(2 * x) - 1",
        "max(x, 0)",
        "min(x - 1, 0)",
        "x - 0.25",
        "round(x) + 1",
        "if x < 0.75 { 0 } else { x }",
    ];
    let mut regions = 0;
    for seed in 0..rounds(60) {
        let random = &mut Draw::new(seed).random;
        let factors: Vec<String> =
            (0..random.usize(2..4)).map(|_| format!("({})", random.choice(FACTORS).unwrap())).collect();
        let relation = random.choice([factors.join(" * "), factors.join(" == 0 || ")]).unwrap();
        let text = format!("{ALLOWED} var x in [-2, 2]; {relation} == 0;");
        let reference = Reference::new(&text);
        let holds = |quarter: &i32| {
            reference.at(&[f64::from(*quarter) / 4.0 + 0.1], &[], Leeway::default()).is_solution.unwrap()
        };
        let (volume, mut told) = ((-8..8).filter(holds).count() as f64 / 4.0, 0.0);
        let model = model(&text);
        let report = model.solver().threads(1).solve_with(|event| match event {
            Event::Solution(found) if found.status() == Status::Inner => told += found.intervals()[0].width(),
            _ => {}
        });
        let inner = report.volume(Status::Inner);
        assert!(
            inner.inf() <= volume
                && volume <= (inner + report.volume(Status::Unknown) + report.volume(Status::Exists)).sup(),
            "{text}\n{report}"
        );
        assert!((told - inner.mid()).abs() < 1e-6, "{text}: {told} was told\n{report}");
        regions += usize::from(inner.inf() > 0.2);
    }
    assert!(regions > 30, "{regions}");
}

#[test]
fn an_angle_is_reported_alike_with_an_objective_and_as_a_constant() {
    for seed in 0..rounds(24) {
        let random = &mut Draw::new(seed).random;
        let (offset, multiple) =
            (random.choice(["0", "1e-5", "-1e-5", "1e-4", "0.5"]).unwrap(), random.usize(1..3));
        let text = format!("angle t; sin({multiple} * (t - {offset})) == 0;");
        let reference = Reference::new(&text);
        let asserted =
            newton_compiler::import::model_of(&format!("{text} assert solutions == {};", 2 * multiple))
                .unwrap();
        let constants: Vec<Interval> = asserted.solutions.unwrap().iter().map(|it| it.enclosure[0]).collect();
        for side in &constants {
            assert!(-PI < side.sup() && side.inf() <= PI && side.width() < 1e-14, "{text}: {constants:?}");
            assert!(
                is_near_solution(&reference, &[*side], &[], Leeway { slack: 0.0, rounding: 1e-13 }),
                "{text}"
            );
        }
        for objective in ["", "minimize cos(t);"] {
            let report = model(&format!("{text} {objective}")).solve();
            let agree =
                report.iter().zip(&constants).all(|(found, side)| !found["t"].intersect(*side).is_empty());
            assert!(
                report.count() == Some(constants.len()) && agree,
                "{text} {objective}\n{report}\n{constants:?}"
            );
        }
    }
}
