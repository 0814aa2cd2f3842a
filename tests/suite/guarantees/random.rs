//! Whole searches of random systems: no planted solution is lost, and no proof can be contradicted.

use fastrand::Rng;
use newton::{Interval, Status};
use newton_core::system::Relations;
use newton_runtime::context::{Boxes, Settings};
use newton_runtime::drive::tasks::State;

use super::planted::{Planted, Style, plant};
use super::rounds;
use super::search::{Answer, Compiled, Engine, engines, is_refuted, meets, point, strategies};

const WORK: u64 = 60_000;
const SQUARE: Style =
    Style { variables: 1, equations: 1, inequalities: 0, depth: 2, is_polynomial: false, travel: 0.0 };

fn check_alone(planted: &Planted, answer: &Answer, travels: bool) -> Result<(), String> {
    let system = planted.compiled.system();
    for solution in &planted.solutions {
        let around = answer.around(&point(solution));
        if !answer.covers(&point(solution)) {
            return Err(format!("{solution:?} is lost"));
        } else if around.contains(&Status::Unique) && around.len() > 1 {
            return Err(format!("{solution:?} is in {around:?}"));
        }
    }
    for (status, cell) in &answer.boxes {
        let inside = planted.solutions.iter().filter(|solution| meets(cell, &point(solution))).count();
        let corners = [Interval::inf, Interval::mid, Interval::sup].map(|place| {
            point(&cell.iter().map(|&x| place(x).clamp(f64::MIN, f64::MAX)).collect::<Vec<_>>())
        });
        let is_false = match status {
            Status::Inner => corners.iter().any(|corner| is_refuted(&system, corner, 0)),
            Status::Unique => inside > 1 || is_refuted(&system, cell, 4),
            Status::Borderline => inside > 1,
            Status::Exists => is_refuted(&system, cell, 4),
            _ => false,
        };
        if is_false {
            return Err(format!("{cell:?} is not {status:?}"));
        }
    }
    if system.signature().variables == 1 && system.signature().senses.len() == 1 && !travels {
        check_sign_changes(&system, answer)?;
    }
    Ok(())
}

/// Where a continuous equation changes sign there is a root, planted or not.
fn check_sign_changes(system: &dyn Relations, answer: &Answer) -> Result<(), String> {
    let (inf, sup) = (system.bounds(0).lower.sup().max(-8.0), system.bounds(0).upper.inf().min(8.0));
    let grid: Vec<f64> = (0..=64).map(|k| inf + (sup - inf) * f64::from(k) / 64.001).collect();
    for pair in grid.windows(2).filter(|pair| pair[0] < pair[1]) {
        let (stretch, at) =
            ([Interval::new(pair[0], pair[1])], |k: usize| system.value(0, &point(&pair[k..=k])).range);
        if system.value(0, &stretch).continuous && (at(0) * at(1)).sup() < 0.0 && !answer.covers(&stretch) {
            return Err(format!("a root in {stretch:?} is lost"));
        }
    }
    Ok(())
}

/// Checks systems whose style `vary` draws. Returns the share of the planted solutions that were proved.
fn check(first_seed: u64, count: u64, tolerance: f64, vary: impl Fn(&mut Rng) -> Style) -> f64 {
    let (settings, mut proved, mut all) = (Settings { tolerance, ..Settings::DEFAULT }, 0, 0);
    for seed in first_seed..first_seed + rounds(count) {
        let random = &mut Rng::with_seed(seed);
        let style = vary(random);
        let Some(planted) = plant(random, style) else { continue };
        let mut engines = engines();
        random.shuffle(&mut engines);
        let engines = [engines[0], engines[1], Engine::Published(random.choice(strategies()).unwrap())];
        let answers = engines.map(|engine| planted.compiled.search(engine, &settings, WORK));
        for (k, answer) in answers.iter().enumerate() {
            // What one engine has proved, another cannot have excluded.
            let dispute = engines.iter().zip(&answers).find_map(|(rival, other)| {
                let disputed =
                    answer.boxes.iter().find(|(status, cell)| status.is_proved() && !other.covers(cell));
                disputed.map(|disputed| format!("{rival:?} excludes {disputed:?}"))
            });
            if let Some(fault) = check_alone(&planted, answer, style.travel > 0.0).err().or(dispute) {
                panic!("seed {seed}, {:?}: {fault}\n{}", engines[k], planted.text);
            }
            let is_proved = |x: &&Vec<f64>| answer.around(&point(x)).iter().any(|status| status.is_proved());
            (proved, all) =
                (proved + planted.solutions.iter().filter(is_proved).count(), all + planted.solutions.len());
        }
    }
    assert!(all as u64 > rounds(count), "most systems were refused");
    proved as f64 / all as f64
}

#[test]
fn one_equation() {
    assert!(check(1_000_000, 150, 1e-8, |random| Style { depth: random.usize(1..=3), ..SQUARE }) > 0.5);
}

/// At zero the chain rule has a zero times an infinite factor, or takes one branch only. The operators may use
/// such a slope within its box alone, also when that box has no width or ends at zero.
#[test]
fn no_operator_leans_on_a_slope_that_only_holds_within_a_box() {
    let curves = ["x^p", "cbrt(x^3)", "sqrt(x)^2", "2 - 2 * cos(sqrt(x))", "sqrt(x^2)", "x * sign(x)"];
    let kinks = ["(if x < 0 { -x } else { 2 * x })", "(if x > 0 { sin(x)^2 / x } else { x })"];
    let all = engines().into_iter().chain(strategies().into_iter().map(Engine::Published));
    for (engine, curve) in all.flat_map(|engine| curves.iter().chain(&kinks).map(move |f| (engine, f))) {
        for (domain, has_second) in
            [("[0, 0]", false), ("[0, 1]", true), ("[-1, 0]", false), ("[-1, 1]", true)]
        {
            // The curve meets its own chord at 0 and at 1/2.
            let text = format!(
                "param p; var x in {domain}, y in [-9, 9]; fn f(x) = {curve}; y == f(x); y == 2 * f(0.5) * x;"
            );
            let compiled = Compiled::new(&text, &[Interval::point(1.5)]).unwrap();
            let answer = compiled.search(engine, &Settings { tolerance: 1e-3, ..Settings::DEFAULT }, 5_000);
            for root in [0.0, 0.5].into_iter().take(1 + usize::from(has_second)) {
                let height = -compiled.system().value(0, &point(&[root, 0.0])).range;
                assert!(answer.covers(&[Interval::point(root), height]), "{engine:?} loses {root}: {text}");
            }
            let holds_both = |x: Interval| x.contains(0.0) && x.contains(0.5);
            assert!(
                answer.boxes.iter().all(|(status, cell)| *status != Status::Unique || !holds_both(cell[0]))
            );
        }
    }
}

#[test]
fn square_systems() {
    let share = check(2_000_000, 80, 1e-8, |random| {
        let (variables, is_polynomial) = (random.usize(2..=3), random.u32(..3) == 0);
        Style { variables, equations: variables, inequalities: random.usize(..2), is_polynomial, ..SQUARE }
    });
    assert!(share > 0.25, "{share}");
}

#[test]
fn interval_parameters() {
    let share = check(3_000_000, 40, 1e-8, |random| {
        let (variables, travel) = (random.usize(1..=2), 10.0_f64.powi(random.i32(-6..0)));
        Style { variables, equations: variables, inequalities: random.usize(..2), travel, ..SQUARE }
    });
    assert!(share > 0.25, "{share}");
}

#[test]
fn curves_regions_and_surplus_equations() {
    let share = check(4_000_000, 30, 0.5, |random| {
        let equations = [0, 1, 1, 3][random.usize(..4)];
        Style {
            variables: 2,
            equations,
            inequalities: random.usize(..2) + usize::from(equations == 0),
            ..SQUARE
        }
    });
    assert!(share > 0.1, "{share}");
}

fn shuffled<T: Copy>(boxes: &Boxes<T>, seed: u64) -> Boxes<T> {
    let (mut order, mut shuffled) = ((0..boxes.count()).collect::<Vec<_>>(), Boxes::new(boxes.dimension));
    Rng::with_seed(seed).shuffle(&mut order);
    order.into_iter().for_each(|index| shuffled.push(boxes.labels[index], boxes.get(index)));
    shuffled
}

#[test]
fn the_order_of_findings_does_not_matter() {
    let texts = [
        "var x, y in [-2, 2]; (x^3 - 3 * x^2 + 3 * x - 1) * (x^2 - 2) == 0; y^3 == y * x^2;",
        "var x, y in [-1, 1]; x * (x^2 + y^2 - 0.5) == 0; y * (x^2 + y^2 - 0.5) == 0;",
        "var x, y in [-1, 1]; x * y * (x - y) == 0;",
    ];
    for (text, tolerance) in texts.into_iter().zip([1e-7, 0.05, 0.1]) {
        let (compiled, settings) =
            (Compiled::new(text, &[]).unwrap(), Settings { tolerance, ..Settings::DEFAULT });
        let search = |seed: u64| {
            compiled.search_and(engines()[0], &settings, u64::MAX, &|State { found, .. }| {
                (found.roots, found.regions) = (shuffled(&found.roots, seed), shuffled(&found.regions, seed));
                found.cells = shuffled(&found.cells, seed);
            })
        };
        assert_eq!(search(1), search(2), "{text}");
    }
}
