//! Random systems of each kind whose structure the compiler finds. Each test checks that it was found.

use fastrand::Rng;
use newton::{Backend, Interval, Splitting, Status};
use newton_core::system::network::Compiled as _;
use newton_runtime::context::Settings;
use newton_runtime::drive::tasks::{Limits, State};
use newton_runtime::search::Goal;
use newton_runtime::strategy::alone::Operator;
use newton_runtime::strategy::{self, Recipe, with_engine};

use super::operators::check;
use super::rounds;
use super::search::{Compiled, Engine, meets, point};

/// A multiple of an eighth between two integers.
fn eighths(random: &mut Rng, low: i32, high: i32) -> f64 {
    f64::from(random.i32(8 * low..=8 * high)) / 8.0
}

/// The line `a x + b y = c`.
type Line = [f64; 3];

/// An equation that holds on some lines, in one of its disguises, and whether it holds at a point.
fn union_of_lines(random: &mut Rng, lines: [Line; 2]) -> (String, impl Fn([f64; 2]) -> bool + use<>) {
    let [f, g] = lines.map(|[a, b, c]| format!("({a} * x + {b} * y - {c})"));
    let disguise = random.usize(..8);
    let text = [
        format!("{f} * {g} == 0"),
        format!("{f} * ({g} + 2) == 2 * {f}"),
        format!("{f}^2 * abs({g}) * exp(x) == 0"),
        format!("{f} * {g} / (x - 0.5) == 0"),
        format!("min({f}, {g}) == 0"),
        format!("max({f}, {g}) == 0"),
        format!("sqrt({f}) * {g} == 0"),
        format!("{f} * {g} == 0; {g} >= 0"),
    ];
    let holds = move |[x, y]: [f64; 2]| {
        let [f, g] = lines.map(|[a, b, c]| a * x + b * y - c);
        f * g == 0.0
            && [true, true, true, x != 0.5, f.min(g) == 0.0, f.max(g) == 0.0, f >= 0.0, g >= 0.0][disguise]
    };
    (text[disguise].clone(), holds)
}

/// Two unions of lines, and their solutions. The lines cross at floats, so those are exact.
fn crossing_lines(random: &mut Rng) -> (String, Compiled, Vec<[f64; 2]>) {
    let mut line = |[a, b]: [f64; 2]| [a, b, eighths(random, -1, 1)];
    let (first, second) = ([line([1.0, 0.0]), line([1.0, 1.0])], [line([0.0, 1.0]), line([1.0, -1.0])]);
    let ((one, holds), (other, also_holds)) = (union_of_lines(random, first), union_of_lines(random, second));
    let crossing =
        |[a, b, c]: Line, [d, e, f]: Line| [c * e - b * f, a * f - c * d].map(|x| x / (a * e - b * d) + 0.0);
    let mut solutions: Vec<_> = first.iter().flat_map(|&p| second.map(|q| crossing(p, q))).collect();
    solutions.retain(|&x| holds(x) && also_holds(x));
    solutions.sort_by(|a, b| a.partial_cmp(b).unwrap());
    solutions.dedup();
    let text = format!("var x, y in [-5, 5]; {one}; {other};");
    (text.clone(), Compiled::new(&text, &[]).unwrap(), solutions)
}

#[test]
fn products_that_are_zero_have_exactly_their_solutions() {
    let (mut counted, mut edges, mut active) = (0, 0, 0);
    for seed in 0..rounds(150) {
        let (text, compiled, solutions) = crossing_lines(&mut Rng::with_seed(seed));
        let system = compiled.system();
        assert!(system.network().cases_hash != 0, "{text}");
        edges += usize::from(!system.network().edges.is_empty());
        active += usize::from(!system.network().exact_inequalities.is_empty());
        for engine in [Engine::Default(Backend::best()), Engine::Compact(Backend::Portable)] {
            let answer = compiled.search(engine, &Settings::DEFAULT, 300_000);
            assert!(solutions.iter().all(|x| answer.covers(&point(x))), "{text} {answer:?}");
            for (status, cell) in answer.boxes.iter().filter(|(status, _)| status.is_proved()) {
                let inside = solutions.iter().filter(|x| meets(cell, &point(*x))).count();
                assert!(inside == 1, "{text} {status:?} {cell:?}");
            }
            if answer.pending.is_empty() && answer.boxes.iter().all(|(status, _)| *status == Status::Unique) {
                assert_eq!(answer.boxes.len(), solutions.len(), "{text}");
                counted += 1;
            }
        }
    }
    assert!(counted > rounds(200) && edges > 10 && active > 10, "{counted} {edges} {active}");
}

/// Round robin keeps its turn where the decisions of a case are kept.
#[test]
fn decisions_are_not_taken_over_from_a_search_without_them() {
    let by_turns = Settings { splitting: Some(Splitting::RoundRobin), ..Settings::DEFAULT };
    for seed in 0..rounds(40) {
        let (text, compiled, solutions) = crossing_lines(&mut Rng::with_seed(seed));
        let mut state: Option<State> = None;
        for (round, settings) in (1..40).zip([by_turns, Settings::DEFAULT].iter().cycle()) {
            with_engine(
                &compiled.system(),
                Backend::Portable,
                Recipe::Compact,
                settings,
                &mut |engine: strategy::Engine<'_>| {
                    state.get_or_insert_with(|| State::new(engine)).run(
                        engine,
                        Goal::Depth,
                        &Limits::counted(round * 1500, 1000),
                    );
                },
            );
        }
        let state = state.unwrap();
        let pending =
            state.tasks.iter().flat_map(|task| task.entries()).map(|entry| entry.intervals().collect());
        let found =
            state.found.roots.iter().map(|root| root.1).chain(state.found.cells.iter().map(|cell| cell.1));
        let boxes: Vec<Vec<_>> = found.map(<[_]>::to_vec).chain(pending).collect();
        assert!(solutions.iter().all(|x| boxes.iter().any(|cell| meets(cell, &point(x)))), "{text}");
    }
}

/// Forms in `x`, `y` and `z`, with random constants for `#`, and the bounds under which rows are derived from them.
const DERIVED: [(&str, &[&str]); 8] = [
    ("in [-9, 9]", &["hypot(x - #, y) - hypot(x, y)", "sqrt(x^2 + (y + #)^2) - hypot(x, y)", "z + x"]),
    ("", &["# / (x + 7) - x / (x + 8)^2 + # / (x + 9)^3", "y / (x + 7) + 1 / (1 + 1 / (z + 9))", "z - #"]),
    ("", &["(x - #) * (x - 2)^3 - x^2", "(y + x)^2 * z - y^3", "z - x"]),
    ("in [-9, 9]", &["x * exp(# / y)", "x^2 * exp(# * y) * z", "x * (exp(z) + #)"]),
    ("in [-9, 9]", &["x * #^y", "z / x * exp(y)", "z + y^2"]),
    ("in [0, 9]", &["x * ln(x) + (5 - y) * log2(5 - y)", "z * (x^2 * log10(x / y) + #)", "z * ln(# / z)"]),
    // `u ln(u)` comes nearest to its bound at `u = exp(-2)`.
    ("in [0, 9]", &["x * ln(x / 12) + y * ln(y / 12) + z", "z * ln(z / 12) - # * y", "x + y - z"]),
    ("in [-9, 9]", &["x + z * y - z * x + z^2", "y^3 + # * z", "y - x + z"]),
];

#[test]
fn derived_rows_keep_a_planted_root() {
    for (bounds, forms) in DERIVED {
        let mut gains = 0;
        for seed in 0..rounds(6) {
            let random = &mut Rng::with_seed(seed);
            let solution = [(); 3].map(|()| eighths(random, 0, 3) + 0.25);
            let mut text = format!("var x, y, z {bounds};");
            for form in forms {
                let form = form.replace('#', &(eighths(random, 1, 3) + 0.1).to_string()).replace("exp", "@");
                let at = ["x", "y", "z"].iter().zip(solution).fold(form.clone(), |form, (name, value)| {
                    form.replace("hypot", "&").replace(name, &format!("({value})"))
                });
                text += &format!("{form} == {at};").replace('@', "exp").replace('&', "hypot");
            }
            let compiled = Compiled::new(&text, &[]).unwrap();
            assert!(compiled.derived_rows() > 0, "nothing is derived from {text}");
            for operator in [Operator::Propagation, Operator::Relaxation] {
                gains += check(&compiled, &solution, operator, random, &text, 0);
            }
        }
        assert!(gains > 0);
    }
}

#[test]
fn moments_in_chebyshevs_basis_keep_a_planted_root() {
    for seed in 0..rounds(8) {
        let random = &mut Rng::with_seed(seed);
        // The bounds are often at the root.
        let (low, nodes) = (eighths(random, -3, 1), [eighths(random, 0, 1), eighths(random, 0, 1) + 1.0]);
        let solution = [low + nodes[0], low + nodes[1], eighths(random, 1, 2), eighths(random, 1, 2)];
        let [a, b, u, v] = solution;
        let text = format!(
            "var a, b in [{low}, {low} + 2]; var u, v in [-9, 9];
            for k in 0..7 {{ u * a^k + v * b^k == {u} * ({a})^k + {v} * ({b})^k; }}"
        );
        let compiled = Compiled::new(&text, &[]).unwrap();
        assert!(compiled.derived_rows() >= 5, "{text}");
        for operator in [Operator::Propagation, Operator::Relaxation] {
            check(&compiled, &solution, operator, random, &text, -3);
        }
    }
}

#[test]
fn a_borderline_box_holds_its_root_far_beyond_the_bounds() {
    // The left side rises, so the root is 63 / 64 and 9 / 8 at the two ends of the parameter.
    let f = |x: f64| 9.0 * x + x.powi(2) + x.powi(3) / 4.0 + x.powi(4) / 8.0 + x.powi(5) / 64.0;
    let (low, high) = (63.0 / 64.0, 9.0 / 8.0);
    let text = "param p: Interval; var x in [0, 1]; 9 * x + x^2 + x^3 / 4 + x^4 / 8 + x^5 / 64 == p;";
    let compiled = Compiled::new(text, &[Interval::new(f(low), f(high))]).unwrap();
    assert!(compiled.derived_rows() > 0);
    let answer = compiled.search(Engine::Default(Backend::best()), &Settings::DEFAULT, 1_000_000);
    let [(Status::Borderline, root)] = &answer.boxes[..] else { panic!("{answer:?}") };
    assert!(root[0].contains(low) && root[0].contains(high), "{root:?}");
}

#[test]
fn ranges_by_affine_arithmetic_keep_a_planted_root() {
    let mut gains = 0;
    for seed in 0..rounds(20) {
        let random = &mut Rng::with_seed(seed);
        let solution = [(); 3].map(|()| eighths(random, -2, 2));
        let (scale, shift) = (10.0_f64.powi(random.i32(-3..4)), random.choice(["0", "0.1", "1e6"]).unwrap());
        let text = format!(
            "var q[3] in [-9, 9]; const root = {solution:?};
            fn turn(p, t) = [p[0] * cos(t) - p[1] * sin(t) + {shift}, p[0] * sin(t) + p[1] * cos(t) - t * {scale}];
            fn arm(q) = turn(turn(turn(turn([q[0], 1], q[1]), q[2]), q[0]), q[1] - q[2]);
            let p = arm(q); const goal = arm(root);
            fn kink(q, p) = q[2] + if p[0] < {shift} {{ abs(p[1]) }} else {{ p[0] * p[1] }} / (1 + q[0]^2);
            p[0] == goal[0]; p[1] == goal[1]; kink(q, p) == kink(root, goal);"
        );
        let compiled = Compiled::new(&text, &[]).unwrap();
        assert!(compiled.system().network().is_deep, "{text}");
        gains += check(&compiled, &solution, Operator::Relaxation, random, &text, 0);
    }
    assert!(gains as u64 > rounds(20));
}

/// Moments of three kinds, whose rows are nearly dependent and whose steps hold the same pairs.
#[test]
fn products_of_variables_cancel_and_keep_a_planted_root() {
    let (mut gains, mut excluded) = (0, [0; 2]);
    for seed in 0..rounds(18) {
        let random = &mut Rng::with_seed(seed);
        let solution = [(); 4].map(|()| eighths(random, 1, 3));
        let term = ["w * x^(k + 2)", "w * exp(k * x / 4)", "w * sin(k * x / 4) / (k + x) + ln(k * x + w)"]
            [seed as usize % 3];
        let scale = 10.0_f64.powi(random.i32(-9..9));
        let text = format!(
            "var p[4] in [0.01, 9]; const root = {solution:?}; fn term(w, x, k) = {term};
            fn moment(p, k) = {scale:e} * (term(p[0], p[1], k) - term(p[2], p[3], k));
            for k in 1..5 {{ moment(p, k) == moment(root, k); }}"
        );
        let compiled = Compiled::new(&text, &[]).unwrap();
        assert!(compiled.system().network().pairs.is_some(), "{text}");
        gains += check(&compiled, &solution, Operator::SecondOrder, random, &text, 0);
        for _ in 0..12 {
            let centre = solution.map(|x| x + 0.1 * random.f64() - 0.05);
            let beside = [centre[0], centre[1], centre[0] + solution[2] - solution[0], centre[3]];
            for (count, operator) in excluded.iter_mut().zip([Operator::Relaxation, Operator::SecondOrder]) {
                *count += usize::from(compiled.excludes(operator, &beside, 0.02));
            }
        }
    }
    assert!(gains as u64 > rounds(18) && excluded[1] > excluded[0], "{gains} {excluded:?}");
}

/// The `if` varies although neither branch does, and most boxes leave it undecided.
#[test]
fn a_choice_between_constants_keeps_its_width_in_a_product() {
    for seed in 0..rounds(12) {
        let random = &mut Rng::with_seed(seed);
        let solution = [(); 3].map(|()| eighths(random, -2, 2));
        let edge = solution[2] + random.choice([-1.0, 1.0]).unwrap() / 128.0;
        let text = format!(
            "var p[3] in [-8, 8]; const root = {solution:?};
            fn f(x, y, z) = [(x + if z < {edge} {{ 1 }} else {{ 3 }})^2 - y * z + z * x, x^2 + z^2 - (z - x) * y, (z + y) * y + (y + z) * x];
            f(p[0], p[1], p[2]) == f(root[0], root[1], root[2]);"
        );
        let compiled = Compiled::new(&text, &[]).unwrap();
        assert!(compiled.system().network().pairs.is_some(), "{text}");
        check(&compiled, &solution, Operator::SecondOrder, random, &text, 0);
    }
}

/// A chain whose second differences are negative, and whose ends are zero, is nowhere negative.
#[test]
fn the_linear_part_carries_a_one_sided_bound_along_a_chain() {
    let text = "var x[24] in [-99, 20]; fn at(i) = if 0 <= i < 24 { x[i] } else { 0 };
        for i in 0..24 { at(i - 1) - 2 * x[i] + at(i + 1) + exp(x[i]) / 625 == 0; }";
    let (compiled, mut centre) = (Compiled::new(text, &[]).unwrap(), [0.0; 24]);
    centre[11] = -10.1;
    assert!(compiled.excludes(Operator::LinearPart, &centre, 10.0));
    assert!(!compiled.excludes(Operator::LinearPart, &[0.0; 24], 10.0));
}

#[test]
fn the_balance_of_moments_keeps_a_planted_root() {
    for seed in 0..rounds(10) {
        let random = &mut Rng::with_seed(seed);
        // Two centres at equal distances from the root, whose pulls balance a spring.
        let (half, height) = (eighths(random, 1, 2), eighths(random, 1, 3));
        let text = format!(
            "var x, y in [-9, 9]; let a = hypot(x - {half}, y); let b = hypot(x + {half}, y);
            const k = 2 / hypot({half}, {height})^3;
            k * x == (x - {half}) / a^3 + (x + {half}) / b^3; k * y == y / a^3 + y / b^3;"
        );
        let compiled = Compiled::new(&text, &[]).unwrap();
        assert!(compiled.derived_rows() > 0);
        check(&compiled, &[0.0, height], Operator::Relaxation, random, &text, 0);
    }
}

#[test]
fn rolles_theorem_drops_no_solution() {
    let mut dropped = 0;
    for seed in 0..rounds(40) {
        let random = &mut Rng::with_seed(seed);
        let (a, gap) = (eighths(random, -2, 2), 0.5_f64.powi(random.i32(0..12)));
        let (b, middle) = (a + gap, a + 0.5 * gap);
        // Each has equal values at `a` and `b`, with a smooth extremum, a kink, a pole or a jump between them.
        let f = [
            format!("(t - {a}) * (t - {b}) * exp(t)"),
            format!("abs(t - {middle})"),
            format!("(t - {middle}) - {gap}^2 / 4 / (t - {middle})"),
            format!("t - {gap} / 2 * sign(t - {middle})"),
        ];
        let text = format!(
            "var a, b in [-9, 9]; fn f(t) = {}; f(a) == f(b); a^3 + b == ({a})^3 + {b}; a < b;",
            f[seed as usize % 4]
        );
        let compiled = Compiled::new(&text, &[]).unwrap();
        assert_eq!(compiled.system().network().diagonals.len(), 1, "{text}");
        check(&compiled, &[a, b], Operator::Rolle, random, &text, 0);
        dropped += usize::from(compiled.excludes(Operator::Rolle, &[a + 3.0, a + 3.0], 0.01));
    }
    assert!(dropped as u64 >= rounds(30));
}
