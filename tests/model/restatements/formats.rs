//! The other languages: a text keeps its solutions through Minibex, and RealPaver's mean what their like do here.

use newton::{Language, Model};

use super::draw::{DECLARATIONS, Draw};
use super::{assert_point, checked, compiled};
use crate::reference::Reference;
use crate::rounds;

#[track_caller]
fn foreign(text: &str, language: Language) -> Option<Model> {
    let checks = ["unused", "duplicate", "infeasible", "underdetermined", "overdetermined", "singular"];
    let reader =
        checks.into_iter().fold(Model::reader().language(language), |reader, check| reader.allow(check));
    checked(reader.parse(text))
}

#[test]
fn minibex_has_the_solutions_of_its_text() {
    let mut counts = [0; 2];
    for seed in 0..rounds(250) {
        let mut draw = Draw::new(seed + 1_000_000);
        let statement =
            if seed % 16 == 0 { "minimize x + n;".into() } else { draw.relation(&mut Draw::comparison) };
        let (text, p) = (format!("{DECLARATIONS}\n{statement}"), draw.parameter());
        let Some(mut model) = compiled(&text) else { continue };
        model.set("p", p).unwrap();
        let (file, reference) = (model.to_minibex(), Reference::new(&text));
        // A parameter is a constant there, and may make another constant undefined.
        let Some(copy) = foreign(&file, Language::Minibex) else { continue };
        assert_eq!(copy.__flat().integers, [2], "{file}");
        for _ in 0..4 {
            if let Some(is_solution) =
                assert_point(&copy, &reference, &draw.point(), &[p], &format!("{text}\n{file}"))
            {
                counts[usize::from(is_solution)] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 150), "{counts:?}");
}

/// Constraints of RealPaver, each with its like in our language.
const CONSTRAINTS: [[&str; 2]; 10] = [
    ["log(x) >= 0", "ln(x) >= 0"],
    ["sqrt(x - 1) <= 1", "sqrt(x - 1) <= 1"],
    ["1 / n == 1", "1 / n == 1"],
    ["x / (n - 2) in [0, 1]", "0 <= x / (n - 2) <= 1"],
    ["x^0.5 in [-inf, +inf]", "x^0.5 <= x^0.5"],
    ["|x| <= 1", "abs(x) <= 1"],
    ["x == n", "x == n"],
    ["table({x, n}, {1, 2, [-1, 0], 1})", "(x == 1 && n == 2) || (-1 <= x <= 0 && n == 1)"],
    [
        "piecewise(x, {[-2, 0]: n <= 1, [0, 2]: log(n) >= 0})",
        "(-2 <= x <= 0 && n <= 1) || (0 <= x <= 2 && ln(n) >= 0)",
    ],
    ["piecewise(n, {[0, 1]: table({x}, {0, 2})})", "0 <= n <= 1 && (x == 0 || x == 2)"],
];

#[test]
fn realpaver_has_the_solutions_of_its_like() {
    const DOMAINS: [[&str; 2]; 4] = [
        ["integer in [0, 3]", "int n in [0, 3];"],
        ["integer in {[0, 1], [3, 9]}", "int n; 0 <= n <= 1 || 3 <= n <= 9;"],
        ["integer in {0, [0.5, 2.5]}", "int n; n == 0 || 0.5 <= n <= 2.5;"],
        ["in {[0, 1], 2}", "var n; 0 <= n <= 1 || n == 2;"],
    ];
    let mut counts = [0; 2];
    for seed in 0..rounds(100) {
        let random = &mut Draw::new(seed).random;
        let (domain, [guard, body]) =
            (random.choice(DOMAINS).unwrap(), [(); 2].map(|()| random.choice(CONSTRAINTS).unwrap()));
        let file =
            format!("Variables x in [-2, 2], n {}; Constraints {} -> {};", domain[0], guard[0], body[0]);
        let reference =
            Reference::new(&format!("var x in [-2, 2]; {} !({}) || ({});", domain[1], guard[1], body[1]));
        let model = foreign(&file, Language::RealPaver).unwrap();
        for _ in 0..8 {
            let point =
                [f64::from(random.i8(-2..=2)), random.choice([0.0, 0.5, 1.0, 1.0, 2.0, 3.0]).unwrap()];
            if let Some(is_solution) = assert_point(&model, &reference, &point, &[], &file) {
                counts[usize::from(is_solution)] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 150), "{counts:?}");
}
