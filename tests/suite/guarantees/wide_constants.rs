//! A constant whose enclosure is wide ends a search as quickly as an interval parameter does.

use newton::{Backend, Interval};
use newton_runtime::context::Settings;

use super::search::{Compiled, Engine, point};

/// Just below a half, with an enclosure that is a few percent wide. `e` is 1e-14.
const HALF: &str = "((sqrt(1 + e) - 1) / e)";

/// Systems in the constant `c`, each with a solution for `c` = 1/2.
const SYSTEMS: [(&str, &[f64]); 7] = [
    ("var a in [0, 9]; a^2 == c * 8;", &[2.0]),
    ("var a in [0, 9]; c * a^2 == 2;", &[2.0]),
    ("var a in [0, 9]; exp(c * a - 1) == 1;", &[2.0]),
    ("var a in [0, 9]; 1e-20 * a^2 == c * 8e-20;", &[2.0]),
    ("var a, b in [-9, 9]; a^2 + b^2 == 10 * c; a * b * c == 1;", &[2.0, 1.0]),
    ("var a in [0, 9]; a^2 == c * 8; a^3 == c * 16;", &[2.0]),
    ("var a in [0, 9]; a^2 <= c * 8;", &[2.0]),
];

#[test]
fn a_wide_constant_costs_what_an_interval_parameter_does() {
    let engines = [Engine::Default(Backend::best()), Engine::Compact(Backend::Portable)];
    for ((system, solution), engine) in
        SYSTEMS.into_iter().flat_map(|system| engines.map(|engine| (system, engine)))
    {
        let search = |declaration: &str, parameters: &[Interval]| {
            let compiled = Compiled::new(&format!("{declaration} {system}"), parameters).unwrap();
            let answer = compiled.search(engine, &Settings::DEFAULT, 10_000_000);
            // The constant is 1.25e-15 below a half, which more precision can tell.
            let near = Vec::from_iter(point(solution).iter().map(|&x| x + Interval::new(-1e-14, 1e-14)));
            assert!(answer.pending.is_empty() && answer.covers(&near), "{declaration} {system}");
            answer
        };
        let wanted = search("param c: Interval;", &[Interval::new(0.48, 0.52)]);
        let constant = search(&format!("const e = 1e-14; const c = {HALF};"), &[]);
        let of_float = search(&format!("param e; let c = {HALF};"), &[Interval::point(1e-14)]);
        for answer in [constant, of_float] {
            let boxes = [answer.stats.boxes, wanted.stats.boxes];
            assert!(boxes[0] <= 4 * boxes[1] + 500, "{system} {engine:?}: {boxes:?}");
            assert!(answer.boxes.len() <= 2 * wanted.boxes.len() + 4, "{system} {engine:?}: {answer:?}");
        }
    }
}
