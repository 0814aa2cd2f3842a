//! The search behind `assert solutions`, against counts that follow from mathematics.

use fastrand::Rng;
use newton_compiler::census::Census;
use newton_compiler::graph::{Function, Function2, Tape};
use newton_core::arithmetic::{Decorated, Interval};

use crate::{model, rounds};

/// The least and the greatest number of solutions that the search allows.
#[track_caller]
fn counted(text: &str) -> (usize, Option<usize>) {
    let census = Census::of(&model(text)).unwrap();
    (census.least, census.most)
}

/// Users' builds rest on these verdicts, so none may ever turn into "undecided".
#[test]
fn what_is_decided_stays_decided() {
    for (text, count) in [
        ("var x, y; x^2 + y^2 == 1; y == x^2;", 2),
        ("var x; x^3 - 2 * x == 0.5;", 3),
        ("var x; x^3 == x;", 3),
        ("var x; exp(x) == 1e300;", 1),
        ("var x; x^2 == 1e-24;", 2),
        ("var x in [0, 1]; x^2 == x;", 2),
        ("var x in [0, 1], y in [0, 2]; x * y == 0; y^2 == 2;", 1),
        ("var x in [0, 1]; x^2 == x; x > 0;", 1),
        ("var x in [0, 100]; sin(x) == 0.5;", 32),
        ("var x in [0.5, 10]; tan(x) == x;", 2),
        ("var x in [-2, 2]; 1 / x == x;", 2),
        ("var x in [-2, 2]; abs(x) == 1;", 2),
        ("var x in [-1, 1]; x + sign(x) == 0.5;", 0),
        ("var x in [-9, 9]; 1 == if x < 0 { ln(-x) } else { sqrt(x) / 2 };", 2),
        ("var x in [-1, 1]; sqrt(x) == -x - 0.25;", 0),
        ("var x in [0, 3]; (x - 1) * (x - 1.000001) == 0;", 2),
        ("var x in [0, 3]; x >= 1; x <= 1;", 1),
        ("var x, y; x == 1; y == 2; x + y == 3;", 1),
        ("var x, y in [-2, 2]; x^2 + y^2 <= 1; x + y >= 1.5;", 0),
        ("var a, b in [-pi, pi]; cos(a) + 0.8 * cos(a + b) == 1.2; sin(a) + 0.8 * sin(a + b) == 0.4;", 2),
        ("var x[6] in [-2, 2]; for i in 0..6 { x[i]^2 == 1 + x[(i + 1) % 6] / 9; }", 64),
    ] {
        assert_eq!(counted(text), (count, Some(count)), "{text}");
    }
}

#[test]
fn what_cannot_be_proved_is_not_claimed() {
    assert_eq!(counted("var x in [0, 2]; (x^2 - 2)^2 == 0;"), (0, None));
    assert_eq!(counted("var x in [-1, 1]; x^2 == 0;"), (1, Some(1)));
    assert_eq!(counted("var x in [0, sqrt(2)]; x^2 == 2;"), (0, Some(1)));
    assert_eq!(counted("var x in [0, 1]; x^2 == 0.01; x > 0.1;"), (0, Some(1)));
    assert_eq!(counted("var x; 1 / x == 1e-320;"), (0, None));
    assert_eq!(counted("var x, y in [-2, 2]; x^2 + y^2 < 1;"), (usize::MAX, None));
}

/// In `u = x + a y` and `v = y`, each equation is a product of linear factors, so the roots form a grid.
#[test]
fn planted_roots_are_each_counted_once() {
    let mut random = Rng::with_seed(21);
    for _ in 0..rounds(12) {
        let mut eighths = || {
            let count = random.usize(1..4);
            random.choose_multiple(-24..=24, count)
        };
        let (us, vs): (Vec<i32>, Vec<i32>) = (eighths(), eighths());
        let shear = random.i32(-2..=2);
        let product = |of: &str, roots: &[i32]| {
            roots.iter().map(|root| format!("({of} - ({root}) / 8)")).collect::<Vec<_>>().join(" * ")
        };
        let (first, second) = (product(&format!("x + ({shear}) * y"), &us), product("y", &vs));
        let text = format!("var x, y in [-2, 2]; {first} + {second} == 0; {second} == 0;");
        let roots = us.iter().flat_map(|u| vs.iter().map(move |v| (u - shear * v, *v)));
        let count = roots.filter(|(x, y)| x.abs() <= 16 && y.abs() <= 16).count();
        assert_eq!(counted(&text), (count, Some(count)), "{text}");
    }
}

fn expression(random: &mut Rng, depth: u32) -> String {
    let choice = if depth == 0 { 0 } else { random.u8(..8) };
    if choice == 0 {
        return random.choice(["x", "y", "x", "y", "0.3", "2"]).unwrap().into();
    }
    let [a, b, c] = [(); 3].map(|()| expression(random, depth - 1));
    match choice {
        1 | 2 => format!("({a} {} {b})", random.choice(['+', '-', '*', '/']).unwrap()),
        3 => format!("(-{a})^{}", random.i32(-3..=4)),
        4 | 5 => format!("{}({a})", random.choice(Function::ALL).unwrap().name()),
        6 => format!(
            "({a}).{}({b})",
            random.choice(&Function2::ALL[..Function2::BesselJ as usize]).unwrap().name()
        ),
        _ => format!("(if {a} {} 0 {{ {b} }} else {{ {c} }})", random.choice(["<", "<="]).unwrap()),
    }
}

#[test]
fn narrowing_keeps_every_point_that_meets_the_target() {
    let (mut random, mut narrowed) = (Rng::with_seed(22), 0);
    for _ in 0..rounds(1500) {
        let text = format!("{} var x, y; {} == 0;", crate::ALLOW_ALL, expression(&mut random, 3));
        let Ok(model) = newton_compiler::import::model_of(&text) else { continue };
        let tape = Tape::new(&model.graph, &model.values());
        let point = [(); 2].map(|()| f64::from(random.i32(-12..=12)) / 4.0);
        let value = tape.run(&point.map(|at| Decorated::new(Interval::point(at))), &[])[0];
        let before = point.map(|at| Interval::new(at - 3.0 * random.f64(), at + 3.0 * random.f64()));
        let mut cell = before;
        if value.defined {
            assert!(tape.narrow(&mut cell, value.range).is_some(), "{text} at {point:?}");
            assert!(cell[0].contains(point[0]) && cell[1].contains(point[1]), "{text} at {point:?}");
            narrowed += usize::from(cell != before);
        }
    }
    assert!(narrowed > rounds(300));
}
