//! `diff`, `gradient` and `jacobian`.

use fastrand::Rng;

use crate::{assert_close, assert_roots, mistake, rounds, value};

fn expression(random: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return random.choice(["x", "y", "x", "0.75"]).unwrap().into();
    }
    let (a, b) = (expression(random, depth - 1), expression(random, depth - 1));
    match random.u8(..8) {
        0..3 => format!("({a} {} {b})", random.choice(["+", "-", "*", "/", "^"]).unwrap()),
        3 => format!("{}({a}, {b})", random.choice(["atan2", "hypot", "min", "max"]).unwrap()),
        4 => format!("(if {a} < 0.4 {{ {b}^3 }} else {{ {a} }})"),
        _ => format!("{}(x * {a})", random.choice(newton_compiler::graph::Function::ALL).unwrap().name()),
    }
}

#[test]
fn derivatives_agree_with_differences() {
    let (mut random, mut compared) = (Rng::with_seed(170), 0);
    for _ in 0..rounds(150) {
        let (inner, [x, y]) = (
            format!("(x / 8 + {})", expression(&mut random, 2).replace("0.75", "(y / 2)")),
            [random.f64(), random.f64()],
        );
        let function = if random.bool() { inner } else { format!("diff({inner}, y)") };
        let at = |step: f64| value(&function, [x + step, y])[0];
        let [near, far] = [1e-5, 2e-5].map(|step| (at(step) - at(-step)) / (2.0 * step));
        let found = value(&format!("diff({function}, x)"), [x, y])[0];
        assert!(found.is_nan() || !at(0.0).is_nan(), "{function}");
        // A derivative may be undefined where differences are not: `min(x, x)` is all kink.
        if (near - far).abs() < 1e-6 && !found.is_nan() {
            assert!(
                (found - near).abs() < 1e-4 * near.abs().max(1.0),
                "{function} at {x}, {y}: {found}, not {near}"
            );
            compared += 1;
        }
    }
    assert!(compared > rounds(150) / 2);
}

#[test]
fn a_derivative_is_undefined_at_a_kink_a_jump_or_a_gap() {
    for (function, x) in [
        ("abs(x)", 0.0),
        ("sign(x)", 0.0),
        ("max(x, y)", 1.0),
        ("sqrt(x)", 0.0),
        ("cbrt(x)", 0.0),
        ("ln(x)", -1.0),
        ("x + sqrt(y - 2)", 1.0),
        ("if x < 1 { x } else { 2 * x }", 1.0),
        ("atan2(x, -y)", 0.0),
        ("norm([x, x])", 0.0),
        ("diff(x * abs(x), x)", 0.0),
    ] {
        assert!(value(&format!("diff({function}, x)"), [x, 1.0])[0].is_nan(), "{function}");
    }
    for (function, x, slope) in [
        ("x + abs(y - 1)", 0.0, 1.0),
        ("norm([x, 2 * x])^2", 0.0, 0.0),
        ("diff(hypot(x, y - 1), x)", 2.0, 0.0),
        ("if x < 1 { x } else { ln(x - 1) }", 0.0, 1.0),
        ("diff(atan2(x, y), x)", 1.0, -0.5),
    ] {
        assert_close(&value(&format!("diff({function}, x)"), [x, 1.0]), &[slope], function);
    }
    assert_roots("var x in [-9, 9]; diff(ln(x) - x^2 / 8, x) == 0;", &[[2.0]]);
    assert_roots::<1>("var x in [-9, 9]; diff(abs(x), x) + x == 0;", &[]);
}

#[test]
fn gradients_and_jacobians_nest() {
    assert_close(
        &value("jacobian([x * y, x, y^2], p)", [2.0, 3.0]),
        &[3.0, 2.0, 1.0, 0.0, 0.0, 6.0],
        "jacobian",
    );
    assert_close(
        &value("jacobian(gradient(x^3 * y, p), p)", [2.0, 3.0]),
        &[36.0, 12.0, 12.0, 0.0],
        "hessian",
    );
    assert_roots(
        "var p[2] in [-9, 9]; gradient(p[0]^3 - 3 * p[0] + (p[1] - 2)^2, p) == 0;",
        &[[-1.0, 2.0], [1.0, 2.0]],
    );
    assert!(mistake("var x; diff(x^2, 2 * x) == 1;").contains("`2 * x` is no variable"));
}

#[test]
fn a_power_has_its_derivatives_at_a_base_of_zero() {
    let nan = f64::NAN;
    // By the exponent `y`: the value at 0 of each derivative of `x^y`, for `y` = 0.5, 1, 1.5, 2 and 2.5.
    for (derivative, values) in [
        ("diff(x^y, y)", [0.0; 5]),
        ("diff(diff(x^y, y), y)", [0.0; 5]),
        ("diff(0^y, y)", [0.0; 5]),
        ("diff(x^y, x)", [nan, 1.0, 0.0, 0.0, 0.0]),
        ("diff(diff(x^y, x), y)", [nan, nan, 0.0, 0.0, 0.0]),
        ("diff(diff(x^y, y), x)", [nan, nan, 0.0, 0.0, 0.0]),
        ("diff(diff(x^y, x), x)", [nan, 0.0, nan, 2.0, 0.0]),
        ("diff(diff(diff(x^y, x), x), x)", [nan, 0.0, nan, 0.0, nan]),
        ("re(diff((x + x * 1i)^y, x))", [nan, 1.0, 0.0, 0.0, 0.0]),
        ("im(diff(diff((x + x * 1i)^y, x), x))", [nan, 0.0, nan, 4.0, 0.0]),
    ] {
        let found = [0.5, 1.0, 1.5, 2.0, 2.5].map(|y| value(derivative, [0.0, y])[0]);
        assert_close(&found, &values, derivative);
    }
    // The data lie on `2 t^2`.
    let fit = "const t = [0, 1, 2, 3]; var a in [1.5, 3], b in [1.5, 3];
               gradient(sum(i in 0..4, (a * t[i]^b - 2 * t[i]^2)^2), [a, b]) == 0;";
    assert_roots(fit, &[[2.0, 2.0]]);
    assert_roots(&fit.replace("const t = [0, 1, 2, 3]", "param t[4] = [0.0, 1.0, 2.0, 3.0]"), &[[2.0, 2.0]]);
    assert_roots("var b in [0.5, 3], x in [1, 3]; diff(x^b, x) == 1; x == 2;", &[[1.0, 2.0]]);
}

#[test]
fn the_mixed_derivative_of_a_complex_power_is_the_same_in_either_order() {
    // It is z^(y - 1) (1 + y ln z), which tends to 0 with z for y > 1.
    for mixed in ["diff(diff((x + 0i)^y, y), x)", "diff(diff((x + 0i)^y, x), y)"] {
        assert_close(&value(&format!("re({mixed})"), [0.0, 1.5]), &[0.0], mixed);
        assert_close(&value(&format!("re({mixed})"), [1.0, 1.5]), &[1.0], mixed);
    }
}

#[test]
fn a_derivative_runs_along_a_cut_and_not_across_it() {
    let root = "var w in [0.5, 1.9]; im(diff(sqrt(w^2 - 4 + 0i), w)) == -1;";
    assert_roots(root, &[[2_f64.sqrt()]]);
    assert_roots("var w in [1, 9]; re(diff(ln((1 + 0i) / w - 2), w)) == 1 / 6;", &[[2.0]]);
    assert_close(&value("diff(atan2(y, x), x)", [-1.0, 0.0]), &[0.0], "along");
    assert_close(&value("diff(atan2(y, x), y)", [-1.0, 0.0]), &[f64::NAN], "across");
    // Where the operand only touches the cut, a root is neither lost nor proved.
    for operand in ["t^3", "t^2", "t - t"] {
        let model = crate::model(&format!("var t in [0, 0]; diff(atan2({operand}, t - 1), t) == 0;"));
        let report = model.solve();
        assert!(report.solutions().len() == 1 && report.proved().count() == 0, "{operand}: {report}");
    }
    let by_z = crate::model("complex z in [-1 + 0i, -1 + 0i]; allow infeasible; diff(ln(z), z) == -1;");
    assert_eq!(by_z.solve().count(), Some(0));
}

#[test]
fn a_norm_elsewhere_takes_no_kink_from_its_formula() {
    assert_close(&value("[diff(norm([x])^2, x), diff(abs(x)^2, x)]", [0.0, 0.0]), &[0.0, f64::NAN], "kink");
}
