//! A homotopy discards the domain only if it has counted all roots.

use fastrand::Rng;
use newton::{Backend, Interval, Status};
use newton_runtime::context::Settings;
use newton_runtime::drive::tasks::{Continuation, Limits, goal_of};

use super::rounds;
use super::search::{Answer, Compiled, Engine, point};

/// Equations whose real roots are known. Each is a product of polynomials in one of the forms `x[i] + c * x[i + 1]`.
struct Planted {
    forms: Vec<String>,
    products: Vec<String>,
    /// All coordinates are small multiples of a quarter.
    roots: Vec<Vec<f64>>,
}

impl Planted {
    /// All roots are regular, and there are as many as the product of the degrees.
    fn new(random: &mut Rng) -> Self {
        let order = random.usize(2..=3);
        let mut planted = Self { forms: Vec::new(), products: Vec::new(), roots: vec![Vec::new()] };
        for i in (0..order).rev() {
            let shear = if i + 1 < order { random.i32(-1..=1) } else { 0 };
            let form = format!("(x[{i}] + ({shear}) * x[{}])", (i + 1) % order);
            let values = random.choose_multiple((-6..=6).map(|k| f64::from(k) / 4.0), 4 - order + i % 2);
            let mut factors: Vec<_> = values.iter().map(|value| format!("({form} - ({value}))")).collect();
            factors.extend((i == 0).then(|| format!("({form}^2 + 1e-{})", random.u32(..5))));
            let extend = |root: &Vec<f64>, value: f64| {
                [&[value - f64::from(shear) * root.first().unwrap_or(&0.0)], &root[..]].concat()
            };
            planted.roots = planted
                .roots
                .iter()
                .flat_map(|root| values.iter().map(|&value| extend(root, value)))
                .collect();
            planted.forms.insert(0, form);
            planted.products.insert(0, factors.join(" * "));
        }
        planted
    }

    /// The system. Adding one equation to another of no lower degree hides its factors.
    fn text(&self, more: &str) -> String {
        let (order, products) = (self.products.len(), &self.products);
        let others: String = products[1..].iter().map(|product| format!("{product} == 0;")).collect();
        format!("var x[{order}] in [-8, 8]; {} == 0.7 * {}; {others} {more}", products[0], products[1])
    }
}

/// Turns to the homotopy at once, and pauses often. Without `finishes` it stops soon after the homotopy's end.
fn search(text: &str, parameters: &[Interval], random: &mut Rng, finishes: bool) -> Answer {
    let backend = random.choice(Backend::available().collect::<Vec<_>>()).unwrap();
    Compiled::new(text, parameters).unwrap().answer(
        Engine::Default(backend),
        &Settings::DEFAULT,
        &|engine, state| {
            (state.continuation, state.stats.work) = (Continuation::Before(0), 1 << 40);
            let mut limit = state.stats.work;
            let has_tracked = |continuation: &Continuation| {
                matches!(continuation, Continuation::After(_) | Continuation::Over)
            };
            while !state.tasks.is_empty() && (finishes || !has_tracked(&state.continuation)) {
                limit += 3000;
                state.run(engine, goal_of(engine), &Limits::counted(limit, 100_000));
            }
        },
    )
}

/// Whether the homotopy has left only tiny boxes: branch and prune cannot have come that far.
fn has_counted(answer: &Answer) -> bool {
    answer.stats.branches == 0 && answer.pending.iter().flatten().all(|x| x.width() < 1e-6)
}

#[test]
fn regular_roots_are_counted_and_held_against_the_relations_as_written() {
    let (mut random, mut counted) = (Rng::with_seed(1), 0);
    for _ in 0..rounds(24) {
        let mut planted = Planted::new(&mut random);
        let (some, kind) = (planted.roots[0][0], random.usize(..4));
        let mut more = String::new();
        match kind {
            1 => more = format!("exp(x[0]) > exp({some} + 0.1);"),
            2 => planted.products[1] += &format!(" * (x[0] - ({some})) / (x[0] - ({some}))"),
            _ => {}
        }
        let mut text = planted.text(&more);
        if kind == 3 {
            text = text.replace("[-8, 8]", "[-0.6, 8]");
        }
        let answer = search(&text, &[], &mut random, true);
        counted += u64::from(has_counted(&answer));
        let mut solutions = 0;
        for root in &planted.roots {
            let is_solution = [true, root[0] > some, root[0] != some, root.iter().all(|&x| x > -0.6)][kind];
            assert_eq!(answer.around(&point(root)) == [Status::Unique], is_solution, "{root:?} of {text}");
            solutions += usize::from(is_solution);
        }
        assert_eq!(answer.boxes.iter().filter(|each| each.0.is_proved()).count(), solutions, "{text}");
    }
    assert!(counted >= rounds(16), "{counted}");
}

#[test]
fn multiple_roots_and_curves_are_never_counted_away() {
    let mut random = Rng::with_seed(2);
    for round in 0..rounds(24) {
        let mut planted = Planted::new(&mut random);
        let (mut further, first) = (planted.roots[0].clone(), planted.forms[0].clone());
        // There the first form is far from its other values, and the other forms are as at a root.
        further[0] += 3.5;
        let factor = format!("({first} - {})", first.replace("x[", "r["));
        let constants = format!("const r = {further:?};");
        match round % 3 {
            0 => planted.products[0] += &format!(" * {factor}^2"),
            1 => planted.products[0] += &format!(" * ({factor}^3 + {factor}^2)"),
            _ => planted.products[..2].iter_mut().for_each(|product| *product += &format!(" * {factor}")),
        }
        let text = constants + &planted.text("");
        let answer = search(&text, &[], &mut random, false);
        assert!(!has_counted(&answer), "{text}");
        assert!(planted.roots.iter().chain([&further]).all(|root| answer.covers(&point(root))), "{text}");
    }
}

#[test]
fn roots_at_infinity_and_close_pairs_lose_no_root() {
    let mut random = Rng::with_seed(3);
    for round in 0..rounds(24) {
        let mut planted = Planted::new(&mut random);
        let (mut roots, first) = (planted.roots.clone(), planted.forms[0].clone());
        let constants = format!("const r = {:?};", roots[0]);
        if round % 2 == 0 {
            // This raises the degree, and adds no root.
            let second = planted.products[1].clone();
            planted.products[0] += &format!(" + (x[0]^3 + x[1]) * {second}");
        } else {
            let gap = 0.5_f64.powi(random.i32(8..45));
            planted.products[0] += &format!(" * ({first} - {} - {gap:.50})", first.replace("x[", "r["));
            roots.push(roots[0].clone());
            roots[0][0] += gap;
        }
        let text = constants + &planted.text("");
        let answer = search(&text, &[], &mut random, false);
        assert!(roots.iter().all(|root| answer.covers(&point(root))), "{text}");
    }
}

#[test]
fn the_count_holds_for_every_value_of_an_interval_parameter() {
    let mut random = Rng::with_seed(4);
    // For a positive `p` there are two more real roots than for a negative one. With `q` of zero the degree drops.
    let text = "param p: Interval; param q: Interval; var x, y in [-1e4, 1e4];
        x^2 + y^2 == p + 1; q * y^3 + y^2 == q + 1;";
    let [tiny, one] = [0.5_f64.powi(30), 1.0];
    let narrow = [Interval::new(4.0, 4.0 + tiny), Interval::point(0.0)];
    let answer = search(text, &narrow, &mut random, false);
    assert!(
        answer.stats.branches == 0
            && answer.covers(&point(&[2.0, one]))
            && answer.covers(&point(&[-2.0, -one]))
    );
    assert!(answer.covers(&point(&[2.0 + tiny / 8.0, one])));

    let meeting = [Interval::new(-tiny, tiny), Interval::point(0.0)];
    let answer = search(text, &meeting, &mut random, false);
    assert!([-1.0, 0.0, 1.0].iter().all(|sign| answer.covers(&point(&[sign * tiny.sqrt(), one]))));

    // At the lower end of `q` a root has come in from infinity.
    let text =
        "param q: Interval; var x, y in [-1e4, 1e4]; (q * x + 1) * (x^2 - 4) == y; y * (y^2 + 1) == 0;";
    let answer = search(text, &[Interval::new(-1.0 / 1024.0, 1.0 / 1024.0)], &mut random, false);
    assert!([-2.0, 2.0, 1024.0, -4096.0].iter().all(|&x| answer.covers(&point(&[x, 0.0]))));
}

#[test]
fn a_system_with_fewer_roots_than_the_product_of_its_degrees_is_counted_too() {
    // The eigenvalues of a triangular matrix are on its diagonal.
    let text = "var v[3], l in [-50, 50];
        v[0] + 2 * v[1] + 3 * v[2] == l * v[0]; 3 * v[1] + v[2] == l * v[1]; -2 * v[2] == l * v[2];
        v[0] + 2 * v[1] + 3 * v[2] == 1;";
    let answer = search(text, &[], &mut Rng::with_seed(5), true);
    let values: Vec<bool> = [1.0, 3.0, -2.0]
        .iter()
        .map(|&value| answer.boxes.iter().any(|(_, x)| x[3].contains(value)))
        .collect();
    assert!(has_counted(&answer) && answer.boxes.len() == 3 && values == [true; 3], "{answer:?}");
}
