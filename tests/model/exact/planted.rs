use fastrand::Rng;
use newton::Interval;
use newton_core::system::{Meter, Relations};
use newton_symbolic::{charts, ideal, precise, seams};

use super::{holds, model, system};
use crate::rounds;

const SINGULAR: &[&str] = &[
    "A + B",
    "A - B",
    "A * B",
    "A / B",
    "A^2",
    "A^3",
    "A^-2",
    "exp(A)",
    "exp(-A)",
    "ln(abs(A))",
    "sqrt(abs(A))",
    "cbrt(A)",
    "abs(A)^0.3",
    "hypot(A, B)",
    "max(A, B)",
    "min(A, B)",
    "sin(A)",
    "tan(A)",
    "atan(A)",
    "atan2(A, B)",
    "sinh(A)",
    "cosh(A)",
    "tanh(A)",
    "asinh(A)",
    "sign(A)",
    "abs(A)^B",
    "exp_m1(A)",
    "log10(abs(A))",
    "if A < 0 { B } else { A - B }",
    "A / (1 - exp(-A))",
    "(A - B) / ln(abs(A / B))",
    "(1 - cos(A)) / A^2",
    "hypot(A + 1, B) - hypot(A, B)",
    "A * ln(abs(A))",
    "A * exp(-A)",
    "sin(B * A) / sin(A)",
    "exp(A) / (exp(A) + exp(B))",
    "if A > 0 { sqrt(A) } else { B }",
];
const SMOOTH: &[&str] = &[
    "A + B",
    "A - B",
    "A * B",
    "A / (2 + B^2)",
    "A^3",
    "exp(A / 4)",
    "ln(1 + A^2)",
    "sqrt(3 + A^2)",
    "sin(A)",
    "cos(A)",
    "atan(A)",
    "tanh(A)",
    "erf(A / 4)",
    "asinh(A)",
    "hypot(A, 1)",
    "atan2(1, A)",
    "(2 + A^2)^0.3",
];
const ALGEBRAIC: &[&str] = &[
    "A + B",
    "A - B",
    "A * B",
    "A * B + A",
    "A^2",
    "A / B",
    "hypot(A, B)",
    "abs(A)",
    "max(A, B)",
    "cbrt(A)",
];

fn expression(random: &mut Rng, forms: &[&str], depth: u32) -> String {
    if depth == 0 {
        return random
            .choice(["x", "y", "x", "y", "x - 1", "x - y", "2 * y + 1", "3", "0.5"])
            .unwrap()
            .into();
    }
    let [a, b] =
        [depth - 1, random.u32(..depth)].map(|depth| format!("({})", expression(random, forms, depth)));
    random.choice(forms).unwrap().replace('A', &a).replace('B', &b)
}

/// Two equations of which a point is a root, if they are seen to be defined there.
fn planted(random: &mut Rng, forms: &[&str], [x, y]: [f64; 2]) -> Option<(String, newton::Model)> {
    let mut text = format!("var x, y; const at = [{x:.200e}, {y:.200e}];");
    for name in ["f", "g"] {
        let depth = random.u32(1..=3);
        text += &format!(
            "fn {name}(x, y) = {}; {name}(x, y) == {name}(at[0], at[1]);",
            expression(random, forms, depth)
        );
    }
    let model = model(&text)?;
    (0..2).all(|relation| model.value(relation, &[x.into(), y.into()]).defined).then_some((text, model))
}

#[test]
fn charts_keep_a_root_far_out_or_beside_a_singularity() {
    let (mut random, mut refuted, mut tried) = (Rng::with_seed(1), [0; 2], 0);
    for _ in 0..rounds(700) {
        let mut coordinate = || {
            let size = f64::from(random.i32(-9..9) | 1)
                * 2_f64.powi(random.choice([-40, -20, -8, -2, 0, 3, 5, 8, 20, 60]).unwrap());
            size + random.choice([0.0, 0.0, 0.0, 1.0, -0.5]).unwrap()
        };
        let (x, y) = (coordinate(), coordinate());
        let root = [x, if random.u8(..4) == 0 && x.abs() < 1e6 { x + y.clamp(-1.0, 1.0) } else { y }];
        let Some((text, model)) = planted(&mut random, SINGULAR, root) else { continue };
        let (system, meter) = (&mut system(&model), &mut Meter::unlimited());
        // Narrow boxes and thin strips lead the search to the root itself.
        let around = |x: f64, random: &mut Rng| match random.u8(..5) {
            0 => Interval::ENTIRE,
            1 => Interval::new(x.abs(), f64::INFINITY) * x.signum(),
            2 => Interval::point(x).hull(Interval::point(random.choice([0.0, 1.0, -0.5]).unwrap())),
            3 => Interval::UNIT * (1e-3 + 1e-9 * x.abs()) + x,
            _ => Interval::point(x),
        };
        for _ in 0..3 {
            let cell = root.map(|x| around(x, &mut random));
            assert_eq!(
                charts::refutes(system, (&cell, &[1.0; 2]), 2_000_000, meter),
                Ok(false),
                "{text} {cell:?}"
            );
            assert!(
                holds(&charts::bound(system, (&cell, &[1.0; 2]), 1_000_000, meter).unwrap(), &root),
                "{text} {cell:?}"
            );
        }
        // These are the boxes of which only charts can tell.
        for (count, cell) in refuted
            .iter_mut()
            .zip([[Interval::new(1e30, f64::INFINITY), Interval::ENTIRE], [Interval::UNIT * 1e-14; 2]])
        {
            let is_open = (0..2).all(|relation| model.value(relation, &cell).range.contains(0.0));
            *count += usize::from(
                is_open && charts::refutes(system, (&cell, &[1.0; 2]), 1_000_000, meter).unwrap(),
            );
        }
        tried += 1;
    }
    assert!(tried > 300 && refuted[0] > 50 && refuted[1] > 5, "{tried} {refuted:?}");
}

#[test]
fn taylor_forms_keep_a_root_and_prove_it_once() {
    let (mut random, mut proved) = (Rng::with_seed(2), 0);
    for _ in 0..rounds(250) {
        let root = [(); 2].map(|()| f64::from(random.i32(-200..200)) / 64.0);
        let Some((text, model)) = planted(&mut random, SMOOTH, root) else { continue };
        let width = 2_f64.powi(random.i32(-40..1));
        let cell =
            root.map(|x| Interval::new(x - width * f64::from(random.u8(..3)), x + width * random.f64()));
        let found = precise::roots_in(&mut system(&model), &cell, 3_000_000, &mut Meter::unlimited())
            .unwrap()
            .unwrap();
        let count = found.roots.iter().filter(|[own, _]| holds(own, &root)).count();
        assert!(
            count == 1 || (count == 0 && found.cells.iter().any(|cell| holds(cell, &root))),
            "{text} {cell:?}"
        );
        assert!(
            found.roots.iter().all(|[own, region]| holds(own, &root) || !holds(region, &root)),
            "{text} {cell:?}"
        );
        proved += count;
    }
    assert!(proved > 100, "{proved}");
}

#[test]
fn close_roots_in_one_variable_are_counted_as_planted() {
    let mut random = Rng::with_seed(3);
    for case in 0..rounds(60) {
        let mut roots = Vec::from_iter((0..random.usize(1..8)).map(|_| {
            f64::from(random.i32(-3..3))
                + f64::from(random.i32(-9..9)) / 2_f64.powi(random.i32(..).rem_euclid(40))
        }));
        roots.sort_by(f64::total_cmp);
        roots.dedup();
        // Half of them are no polynomials, and so take Taylor forms.
        let factors = String::from_iter(roots.iter().map(|root| format!("(x - ({root:.60})) * ")));
        let model =
            model(&format!("var x; {factors}{} == 0;", ["(x^2 + 1e-30)", "exp(x)"][case % 2])).unwrap();
        let found = precise::roots_in(
            &mut system(&model),
            &[Interval::new(-13.0, 13.0)],
            u64::MAX / 2,
            &mut Meter::unlimited(),
        )
        .unwrap()
        .unwrap();
        assert!(found.cells.is_empty() && found.roots.len() == roots.len(), "{factors}");
        for [own, region] in &found.roots {
            assert!(
                [own, region]
                    .iter()
                    .all(|cell| roots.iter().filter(|&&root| cell[0].contains(root)).count() == 1),
                "{factors}"
            );
        }
    }
}

#[test]
fn elimination_keeps_a_root_of_any_size() {
    let (mut random, mut covered) = (Rng::with_seed(4), 0);
    for _ in 0..rounds(300) {
        let root = [(); 2]
            .map(|()| f64::from(random.i32(-9..9)) * 2_f64.powi(random.choice([-20, -1, 0, 0, 30]).unwrap()));
        let Some((text, model)) = planted(&mut random, ALGEBRAIC, root) else { continue };
        if let Ok(Some(cover)) =
            ideal::cover(&mut system(&model), &[Interval::ENTIRE; 2], &mut Meter::new(5_000_000, None))
        {
            assert!(cover.iter().any(|cell| holds(cell, &root)), "{text}");
            covered += usize::from(cover.iter().flatten().all(|x| x.is_bounded()));
        }
    }
    assert!(covered > 80, "{covered}");
}

#[test]
fn branches_are_joined_only_where_they_meet_and_their_slopes_hold() {
    let (mut random, mut joined) = (Rng::with_seed(5), 0);
    for _ in 0..rounds(300) {
        let [base, a, b] = [(); 3].map(|()| expression(&mut random, SMOOTH, 1));
        let (test, gap) = (
            random.choice(["x - 0.25", "x - y", "x * y - 0.0625", "x^2 + y^2 - 0.125"]).unwrap(),
            random.choice(["0", "0", "1e-30"]).unwrap(),
        );
        let (below, above) =
            (format!("{base} + ({test}) * ({a})"), format!("{base} + sin({test}) * ({b}) + {gap}"));
        let text = match random.u8(..3) {
            0 => format!("if {test} < 0 {{ {below} }} else {{ {above} }}"),
            1 => format!(
                "(if 2 * ({test}) <= 0 {{ {below} }} else {{ 0 }}) + (if {test} > 0 {{ {above} }} else {{ 0 }})"
            ),
            _ => format!("if {test} < 0 {{ {below} }} else if {test} > 0 {{ {base} }} else {{ {above} }}"),
        };
        let (model, cell) =
            (model(&format!("var x, y; ({text}) == 0;")).unwrap(), [Interval::new(0.2, 0.3); 2]);
        let Some(found) = seams::join(&mut system(&model), 0, &cell) else { continue };
        assert_eq!(gap, "0", "{text}");
        for _ in 0..8 {
            let [p, q] = [(); 2].map(|()| [(); 2].map(|()| Interval::point(0.2 + 0.099 * random.f64())));
            let [at_p, at_q] = [p, q].map(|point| model.value(0, &point).range);
            let change = found.slopes[0] * (p[0] - q[0]) + found.slopes[1] * (p[1] - q[1]);
            assert!(
                !change.intersect(at_p - at_q).is_empty() && !found.range.intersect(at_p).is_empty(),
                "{text}"
            );
        }
        joined += 1;
    }
    assert!(joined > 130, "{joined}");
}
