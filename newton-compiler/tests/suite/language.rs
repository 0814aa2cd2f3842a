//! What the language means, and what the checks let through.

use newton_compiler::interpret::Interpreter;
use newton_compiler::model::Sense;
use newton_core::arithmetic::Interval;
use newton_core::system::Relations;

use crate::{mistakes, model};

/// The value of an expression at `x`; `None` where it is undefined.
#[track_caller]
fn at(x: f64, statements: &str, expression: &str) -> Option<f64> {
    let model = model(&format!("var x; {statements} ({expression}) == 0;"));
    let value = Interpreter::new(&model, &[]).value(0, &[Interval::point(x)]);
    assert_eq!(value.defined, !value.range.is_empty(), "{expression}");
    value.defined.then(|| value.range.mid())
}

#[test]
fn operators_bind_as_in_mathematics() {
    for (expression, value) in [
        ("-x^2", -16.0),
        ("2^3^2", 512.0),
        ("x^-2", 0.0625),
        ("2^-x^0.5", 0.25),
        ("1 - x - 2", -5.0),
        ("16 / x / 2", 2.0),
        ("-x * 2 + +1", -7.0),
        ("-x.sqrt()", -2.0),
        ("2^x.sqrt()", 4.0),
        ("x.powi(2).recip() + x.max(5) + x.powf(2.0)", 21.0625),
        ("-7 % 3 + 7 % -3 + floor(-1 / 2) + floor(sqrt(10))", 5.0),
        ("1. + 1_000 + 2.5f64 + 3usize + 0x10 + 0b11 + 5E-1 + 1e+1", 1036.0),
        ("sum(j in 1..=4 if j != 2 && !(j > 3 || j < 0), j * x,)", 16.0),
        ("sum(j in 3..3, x) + prod(j in 3..1, x) + prod(_ in 0..2, x)", 17.0),
    ] {
        let found = at(4.0, "", expression).unwrap();
        assert!((found - value).abs() < 1e-14, "{expression} is {found}");
    }
}

#[test]
fn constants_are_exact() {
    assert_eq!(at(0.0, "", "(0.1 + 0.2 - 0.3) * 1e300"), Some(0.0));
    assert_eq!(at(0.0, "const k = 1 / 3;", "(3 * k - 1) * 1e300 + 2^1100 / 2^1099"), Some(2.0));
    // Too long to be exact, and still enclosed closely: the value is within 1e-3 of 1/e.
    assert!((at(0.0, "", "0.999^1000").unwrap() - 0.3679).abs() < 1e-3);
}

#[test]
fn folding_never_widens_a_domain() {
    for expression in
        ["x / x", "0 * ln(x)", "0 / x", "(1 / x)^0", "1 / (1 / x)", "ln(x) - ln(x)", "atan2(x, x)"]
    {
        assert_eq!(at(0.0, "", expression), None, "{expression}");
    }
    assert_eq!(at(0.0, "", "x^0 + sign(x) + x^0.5"), Some(1.0));
    assert_eq!(at(-2.0, "", "x^(6 / 2)"), Some(-8.0));
    assert_eq!(at(-8.0, "", "x^(1 / 3)"), None);
    assert_eq!(at(0.0, "let unused = 1 / 0 + ln(x);", "x"), Some(0.0));
}

#[test]
fn only_the_branch_that_is_taken_counts() {
    let steps =
        "if x < 0 { 1 } else if x == 0 { 2 } else if 1 <= x < 2 || x > 5 { ln(x) * 0 + 3 } else { 1 / 0 }";
    let values = [-1.0, 0.0, 0.5, 1.0, 2.0, 5.0, 6.0].map(|x| at(x, "", steps));
    assert_eq!(values, [Some(1.0), Some(2.0), None, Some(3.0), None, None, Some(3.0)]);
    assert_eq!(at(-1.0, "", "if x > 0 && ln(x) > 1 { 1 } else { 2 }"), Some(2.0));
    assert_eq!(at(-1.0, "", "if ln(x) > 1 && 1 > 2 { 1 } else { 2 }"), None);
    assert_eq!(at(1.0, "const g = [5];", "if x > 0 && 1 > 2 { g[1] } else { g[0] }"), Some(5.0));
    assert_eq!(
        at(0.0, "const g = [5];", "sum(i in 0..2, if i > 0 && g[i - 1] > 0 { g[i - 1] } else { 0 })"),
        Some(5.0)
    );
}

#[test]
fn names_are_lexical_and_shadow_the_built_in_ones() {
    assert_eq!(at(2.0, "const pi = 3; fn sin(x) = x + pi;", "sin(sin(x)) + 0.sin()"), Some(8.0));
    assert_eq!(at(2.0, "const i = 10; fn f(a) = a + i;", "sum(i in 0..2, f(i))"), Some(21.0));
    assert_eq!(at(2.0, "const var = 1, sum = 2, r#in = 3, θ = 4;", "var + sum + r#in + θ"), Some(10.0));
    let dot = "const t[i in 0..3] = i + 1; let v = [x, x, 1]; fn dot(a, b) = sum(i in 0..3, a[i] * b[i]);";
    assert_eq!(at(2.0, dot, "dot(t, v)"), Some(9.0));

    let model =
        model("var x; for i in 0..3 { fn f(a) = a * i; if i == 1 { f(x) <= 0; } else { 0 < f(x) < 9; } }");
    assert_eq!(model.graph.evaluate(&model.values(), &[2.0], &[]), [0.0, -9.0, 2.0, -4.0, -5.0]);
    assert_eq!(model.relations[2].sense, Sense::AtMost);
}

#[test]
fn each_element_has_its_bounds() {
    let model = model(
        "param p[2]; const top = [1, inf];
         var a, b, in [0, 1,], c;
         var d[i in 0..2][j in 0..2] in [-i, 10 * i + j];
         var e[2] in [-top, top], f[2] in [[1, 2], [3, 4]], g[2][1] in [p, 9];
         a == 0;",
    );
    let system = Interpreter::new(&model, &[5.0, 6.0].map(Interval::point));
    let bounds = (0..model.variables.len())
        .map(|at| system.bounds(at))
        .map(|ends| [ends.lower.inf(), ends.upper.sup()]);
    let all = [f64::NEG_INFINITY, f64::INFINITY];
    let expected = [
        &[[0.0, 1.0], [0.0, 1.0], all][..],
        &[[0.0, 0.0], [0.0, 1.0], [-1.0, 10.0], [-1.0, 11.0]],
        &[[-1.0, 1.0], all, [1.0, 2.0], [3.0, 4.0], [5.0, 9.0], [6.0, 9.0]],
    ];
    assert_eq!(bounds.collect::<Vec<_>>(), expected.concat());
}

#[test]
fn each_check_is_lifted_by_its_own_name_alone() {
    let cases = [
        ("underdetermined", "var x, y; x == y;"),
        ("overdetermined", "var x; x == 1; x^2 == 1;"),
        ("singular", "var x, y; x == 1; x^2 == 1; y > 0;"),
        ("infeasible", "var x in [0, 1]; x < 0;"),
        ("duplicate", "var x; x < 1; 1 > x;"),
        ("unused", "var x, y; x < 1;"),
    ];
    for (check, text) in cases {
        for (lifted, _) in cases {
            assert_eq!(
                mistakes(&format!("allow {lifted}; {text}")).len(),
                usize::from(lifted != check),
                "{text}"
            );
        }
    }
}

#[test]
fn the_checks_pass_what_may_be_meant() {
    for text in [
        "var x, y; x^2 + y^2 <= 1;",
        "var x in [1, 1]; x <= 1;",
        "var x in [0, 1]; x - x == 0.5;",
        "var x, y; x == y; 2 * x == 2 * y;",
        "var x, y; x + 0 * y <= 1;",
        "param p; var x in [0, 1]; x == p + 5;",
        "param p, q, a[2]; var x in [p, 1]; let scaled = q * x; x == a[0];",
        "var x in [pi, 4 * atan(1)]; x >= 0;",
        "var x in [-2, 2]; x^2 == 2; assert solutions == 2; assert solutions >= 1; assert solutions <= 3;",
        "var x in [-2, 2]; x^2 == 2; x > 0; assert solutions == 1;",
        "var x in [0, sqrt(2)]; x^2 == 2; assert solutions <= 1;",
        "var x in [0, 1]; x <= 2; assert solutions >= 1000;",
    ] {
        assert_eq!(mistakes(text), [""; 0], "{text}");
    }
}

#[test]
fn a_system_is_total_only_without_gaps_and_jumps() {
    let is_total = |expression: &str| model(&format!("param p; var x; {expression} == 0;")).is_total();
    assert!(["x^3 * p", "1 / (1 + x^2)", "abs(sin(x))"].into_iter().all(is_total));
    assert!(
        !["x / p", "sqrt(x)", "sign(x)", "tan(x)", "if x < 0 { 1 } else { 2 }"].into_iter().any(is_total)
    );
}

#[test]
fn the_fingerprint_follows_the_mathematics_alone() {
    let of = |text: &str| model(text).fingerprint();
    let plain = of("var x in [0, 1]; x^2 == 0.5;");
    assert_eq!(plain, of("const k = 7; var y[1] in [0, k / 7]; fn f(a) = a^2; f(y[0]) = 1 / 2;"));
    for other in ["[0, 2]; x^2 == 0.5", "[0, inf]; x^2 == 0.5", "[0, 1]; x^2 <= 0.5", "[0, 1]; x^3 == 0.5"] {
        assert_ne!(plain, of(&format!("var x in {other};")));
    }
    // Checkpoints hold this number, so it must never change. It was worked out apart from this crate.
    assert_eq!(plain, 0x388c_1f4c_eb18_fac8);
}

#[test]
fn the_manual_lists_every_function() {
    let manual = include_str!("../../../docs/reference/language.md");
    let list = manual.split("**Built in:**").nth(1).and_then(|rest| rest.split("\n\n").next()).unwrap();
    for (name, _) in [false, true].into_iter().flat_map(newton_compiler::syntax::builtins) {
        let is_listed =
            list.split(|next: char| !next.is_alphanumeric() && next != '_').any(|word| word == name);
        assert!(
            is_listed || name == "inf" || name.starts_with("__"),
            "`{name}` is not in docs/reference/language.md"
        );
    }
}
