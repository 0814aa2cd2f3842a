//! Symbolic derivatives: against dual numbers at points, and against the mean value theorem on boxes.

use fastrand::Rng;
use newton_compiler::graph::{Function, Id};
use newton_compiler::interpret::Interpreter;
use newton_core::arithmetic::Interval;
use newton_core::system::{Gradients, Relations};

use crate::dual::Dual;
use crate::{model, rounds};

fn expression(random: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return random.choice(["x", "y", "x", "y", "0.7", "2", "pi", "(x - y)"]).unwrap().into();
    }
    let mut part = || {
        let depth = random.u32(..depth);
        expression(random, depth)
    };
    let (a, b, c) = (part(), part(), part());
    match random.u8(..12) {
        0..4 => format!("({a} {} {b})", random.choice(['+', '-', '*', '/']).unwrap()),
        4 => format!("bessel_{}({}, {a})", random.choice(['j', 'y', 'i', 'k']).unwrap(), random.i32(-2..4)),
        5..8 => format!("{}({a})", random.choice(Function::ALL).unwrap().name()),
        8 => format!("(-{a})^{}", random.i32(-3..6)),
        9 => format!("({a})^({})", random.choice([b.as_str(), "0.5", "1.5", "-1 / 3"]).unwrap()),
        10 => format!("{}({a}, {b})", random.choice(["atan2", "hypot", "min", "max"]).unwrap()),
        _ => format!("(if {a} < 0.3 {{ {b} }} else {{ {c} }})"),
    }
}

/// A random relation in `x` and `y`, unless it has an undefined constant.
fn relation(random: &mut Rng) -> Option<(String, newton_compiler::model::FlatModel)> {
    let text = format!("{} var x, y; {} == 0;", crate::ALLOW_ALL, expression(random, 4));
    newton_compiler::import::model_of(&text).ok().map(|model| (text, model))
}

#[test]
fn both_sweeps_agree_with_dual_numbers() {
    let (mut random, mut compared) = (Rng::with_seed(4), 0);
    for _ in 0..rounds(1000) {
        let Some((text, mut model)) = relation(&mut random) else { continue };
        let (graph, value) = (&mut model.graph, model.relations[0].value);
        let point = [random.f64() * 4.0 - 1.5, random.f64() * 4.0 - 1.5];
        for (variable, backward) in graph.gradient(value) {
            let roots: [Id; 3] = [backward, graph.derivative(value, variable), value];
            let seeded = [0, 1].map(|at| Dual(point[at], f64::from(at == variable as usize)));
            let slope = graph.evaluate(&[value], &seeded, &[])[0].1;
            let enclosures = graph.evaluate(&roots, &point.map(Interval::point), &[]);
            // At a kink, an edge or a pole, floats say nothing.
            if !slope.is_finite() || enclosures.iter().any(|range| range.is_empty() || range.width() > 1e-9) {
                continue;
            }
            compared += 1;
            for found in &enclosures[..2] {
                assert!((found.mid() - slope).abs() < 1e-7 * (1.0 + slope.abs()), "{text} at {point:?}");
            }
        }
    }
    assert!(compared > rounds(500), "only {compared} were compared");
}

#[test]
fn gradients_enclose_every_slope_where_a_relation_is_continuous() {
    let (mut random, mut compared) = (Rng::with_seed(5), 0);
    for _ in 0..rounds(600) {
        let Some((text, model)) = relation(&mut random) else { continue };
        let system = Interpreter::new(&model, &[]);
        for _ in 0..6 {
            // Ends at multiples of a quarter meet kinks and the edges of domains.
            let mut point = || [0; 2].map(|_| Interval::point(f64::from(random.i8(-4..8)) / 4.0));
            let (from, to) = (point(), point());
            let cell = [0, 1].map(|at| from[at].hull(to[at]));
            if !system.value(0, &cell).continuous {
                continue;
            }
            let mut slopes = [Interval::EMPTY; 2];
            system.gradient(0, &cell, &mut slopes);
            let steps = system.signature().pattern.iter().map(|&(_, at)| to[at as usize] - from[at as usize]);
            let reached =
                steps.zip(slopes).fold(system.range(0, &from), |sum, (step, slope)| sum + step * slope);
            assert!(!reached.intersect(system.range(0, &to)).is_empty(), "{text} on {cell:?}");
            compared += 1;
        }
    }
    assert!(compared > rounds(1000), "only {compared} were compared");
}

#[test]
fn a_derivative_that_is_undefined_at_an_edge_is_the_whole_line() {
    for function in ["sqrt(x)", "cbrt(x)", "x^0.5", "asin(x + 1)", "acos(x - 1)", "acosh(x + 1)"] {
        let mut model = model(&format!("var x; {function} == 0;"));
        let slope = model.graph.derivative(model.relations[0].value, 0);
        assert_eq!(
            model.graph.evaluate(&[slope], &[Interval::point(0.0)], &[]),
            [Interval::ENTIRE],
            "{function}"
        );
    }
}

/// The difference quotient over a tiny step stands for the one-sided slope, if halving the step leaves it alone.
#[test]
fn derivatives_enclose_each_one_sided_slope() {
    const KINKS: [&str; 9] = [
        "sqrt(#)^2",
        "sqrt(#^2)",
        "cbrt(#^3)",
        "cos(sqrt(#))",
        "# * sign(#)",
        "hypot(#, 0)",
        "(#^2)^0.5",
        "acos(1 - #^2)",
        "(if # > 0 { sin(#)^2 / # } else { -2 * # })",
    ];
    let (mut random, mut compared, mut beyond_gradient) = (Rng::with_seed(6), 0, 0);
    for _ in 0..rounds(600) {
        let inner = random.choice(["x", "y", "(x - y)", "(x * y)", "sin(x)", "(x^2 + y)"]).unwrap();
        let kink = format!("({})", random.choice(KINKS).unwrap().replace('#', inner));
        let outer = expression(&mut random, 2).replace("0.7", &kink).replace("(x - y)", &kink);
        let text = format!("{} var x, y; {outer} + {kink} + x + y == 0;", crate::ALLOW_ALL);
        let Ok(model) = newton_compiler::import::model_of(&text) else { continue };
        let system = Interpreter::new(&model, &[]);
        let point = [0; 2].map(|_| Interval::point(random.choice([0.0, 0.0, 0.0, 1.0, -0.5]).unwrap()));
        let cell = point.map(|x| x.hull(x + random.choice([0.0, 0.0, 0.25, -0.25]).unwrap()));
        let (mut derivatives, mut slopes) = ([Interval::EMPTY; 2], [Interval::EMPTY; 2]);
        system.derivatives(0, &cell, &mut derivatives);
        system.gradient(0, &cell, &mut slopes);
        for (variable, step) in [(0, 1e-5), (0, -1e-5), (1, 1e-5), (1, -1e-5)] {
            let quotient = |step: f64| {
                let mut moved = point;
                moved[variable] += step;
                (system.range(0, &moved) - system.range(0, &point)) / step
            };
            let estimate = quotient(step).hull(quotient(step / 2.0));
            if quotient(step).is_empty() || estimate.width() > 1e-4 {
                continue;
            }
            let misses = |entry: Interval| (entry - estimate).mignitude() > 0.01;
            assert!(!misses(derivatives[variable]), "{text} on {cell:?}: {derivatives:?} lacks {estimate:?}");
            compared += 1;
            beyond_gradient += usize::from(misses(slopes[variable]));
        }
    }
    assert!(compared > rounds(1000) && beyond_gradient > rounds(50), "{compared}, {beyond_gradient}");
}
