//! Each test does what a message advises, and gets the right answer.

use newton::{Model, Status};

use crate::{assert_close, assert_roots, mistake, model, value};

/// The first code in a text after `words`.
#[track_caller]
fn quoted<'a>(text: &'a str, words: &str) -> &'a str {
    let rest = text.split_once(words).unwrap_or_else(|| panic!("no `{words}` in: {text}")).1;
    rest.split('`').nth(1).unwrap()
}

#[test]
fn a_slip_of_syntax_is_mended_by_its_fix() {
    for (statement, slip, words, root) in [
        ("sin x == 0.5;", "sin x", "write", std::f64::consts::FRAC_PI_6),
        ("1 == 2 * cos x;", "cos x", "write", std::f64::consts::FRAC_PI_3),
        ("-ln x^2 == 0;", "ln x^2", "write", 1.0),
        ("let gamma = 2; gamma x == 1;", "gamma x", "to multiply, write", 0.5),
        ("2 * x == 2,5;", "2,5", "write", 1.25),
        ("2,5 == 2 * x;", "2,5", "write", 1.25),
        ("x == (1,25);", "1,25", "write", 1.25),
        ("const c = 1,25; x == c;", "1,25", "write", 1.25),
        ("x == abs(3 + 4j) / 5;", "4j", "write", 1.0),
        ("# the root (\nx == 1;", "#", "a comment with", 1.0),
        ("x == 1; % the root", "%", "a comment with", 1.0),
    ] {
        let text = format!("var x in [0, 1.5]; {statement}");
        let advice = Model::parse(&text).unwrap_err().mistakes()[0].help().to_owned();
        assert_roots(&text.replace(slip, quoted(&advice, words)), &[[root]]);
    }
    assert_roots("var x in [0, 9]; 2·x == 3;", &[[1.5]]);
    assert_roots("var a·b in [0, 9]; a·b == 3;", &[[3.0]]);
    for (word, objective, optimum) in [
        ("minimise", "x", 1.0),
        ("maximise", "(x - 1)^2", 4.0),
        ("Minimize", "-x", -3.0),
        ("max", "2 * x", 6.0),
    ] {
        let text = format!("var x in [1, 3]; {word} {objective};");
        assert!(
            model(&text.replace(word, quoted(&mistake(&text), "write"))).optimize().value().contains(optimum)
        );
    }
}

#[test]
fn another_language_s_function_is_mended_by_its_fix() {
    let (x, y) = (0.5_f64, 3.0_f64);
    for (call, expected) in [
        ("log(x + y, 2)", (x + y).log2()),
        ("sqr(x + y)", 12.25),
        ("pow(x + 1, y - 1)", 2.25),
        ("recip(x * y)", 1.0 / 1.5),
        ("inv(x * y)", 1.0 / 1.5),
        ("cot(x)", 1.0 / x.tan()),
        ("sec(x)", 1.0 / x.cos()),
        ("expm1(x)", x.exp_m1()),
        ("log1p(x)", x.ln_1p()),
        ("tgamma(y)", 2.0),
        ("arctan(y)", y.atan()),
        ("to_radians(x + y)", 3.5_f64.to_radians()),
        ("imag(x + y * 1i)", y),
    ] {
        let advice = mistake(&format!("var x, y; x == y; x == {call};"));
        assert_close(&value(quoted(&advice, "write"), [x, y]), &[expected], call);
    }
    let names = "const A = [[2, 1], [1, 3]]; const b = [4, 7];";
    let advice = mistake(&format!("{names} var y[2]; y == inv(A) * b;"));
    let (declaration, equation) = (quoted(&advice, "for a matrix"), quoted(&advice, "and write"));
    assert_roots(&format!("{names} {} {equation}", declaration.replace('N', "2")), &[[1.0, 2.0]]);
}

#[test]
fn a_message_on_a_foreign_model_quotes_its_own_text() {
    for (text, quote) in [
        ("Variables x[2]; Constraints (1; 2)'*x = 1; (1; 2)'*x = 1; end", "`(1; 2)'*x = 1`"),
        ("Variables x[2]; Constraints x + x = (1; 2); x + x = (1; 2); end", "`x + x = (1; 2)`"),
        ("Variables x; Constraints integer(2*x); integer(2*x); end", "`2*x`"),
        ("function f(a) b = 1/(a - 1); return b; end Variables x; Constraints x = f(1); end", "where a = 1"),
        ("Variables x; Constraints off_integer(x) = 0; end", "define the function"),
    ] {
        let error = Model::parse(text).unwrap_err().to_string();
        assert!(error.contains(quote) && !error.contains('λ') && !error.contains("__"), "{error}");
    }
}

#[test]
fn the_remedy_for_a_likely_cause_gives_the_count() {
    // The limit at the gap is the value that is asked for, so no chart refutes it.
    let gate = "var v in [-60, 0]; (v + 30) * ((v + 40) / (1 - exp(-(v + 40) / 10)) - 10) == 0;";
    let cause = model(gate).solve().likely_cause().unwrap().to_owned();
    assert_roots(
        &format!("{gate} {}", quoted(&cause, "such as").replace("divisor", "1 - exp(-(v + 40) / 10)")),
        &[[-30.0]],
    );

    let phases = "var a, b in [-2, 2]; a^2 == b^2; a^3 - a == b^3 - b;";
    let cause = model(phases).solver().tolerance(0.01).solve().likely_cause().unwrap().to_owned();
    let parted = model(&format!("{phases} {}", quoted(&cause, "add"))).solve();
    assert!(parted.proved().any(|it| it["a"].contains(-1.0)) && parted.solutions().len() <= 2, "{parted}");

    for (text, words, mended, root) in [
        (
            "var x in [0, 3]; x^4 - 4 * x^2 + 4 == 0;",
            "repeated factor as a power",
            "var x in [0, 3]; (x^2 - 2)^2 == 0;",
            2_f64.sqrt(),
        ),
        (
            "var x in [0, 3]; x + floor(x / 0.7) == 1.2;",
            "each side of the jump",
            "var x in [0, 0.69]; x + floor(x / 0.7) == 0.5;",
            0.5,
        ),
        (
            "allow overdetermined; var x in [0, 3]; x^2 == 2; x^3 == 2 * sqrt(2);",
            "into inequalities",
            "var x in [0, 3]; x^2 == 2; abs(x^3 - 2 * sqrt(2)) <= 1e-6;",
            2_f64.sqrt(),
        ),
        (
            "var x in [1, 900]; exp(2 * x) - x * exp(x) == exp(4) - 2 * exp(2);",
            "Tighten the bounds",
            "var x in [1, 99]; exp(2 * x) - x * exp(x) == exp(4) - 2 * exp(2);",
            2.0,
        ),
    ] {
        let report = model(text).solve();
        assert!(report.likely_cause().is_none_or(|cause| cause.contains(words)), "{text}\n{report}");
        assert_roots(mended, &[[root]]);
    }
}

#[test]
fn slack_is_advised_where_it_helps_and_only_there() {
    let advice =
        |text: &str, slack: f64| model(text).solver().equation_slack(slack).work_limit(300_000).optimize();
    // The equation has a double root, at which no theorem proves it.
    let touching = "var x, y in [0, 3]; minimize y; x^4 - 4 * x^2 + 4 + (y - 1)^2 * 0.1 == 0;";
    let exact = advice(touching, 0.0).to_string();
    assert!(
        exact.contains("set `equation_slack`") && exact.find("not closed") < exact.find("Proved"),
        "{exact}"
    );
    let loose = advice(touching, 1e-3);
    assert!(loose.is_complete() && loose.value().contains(0.9), "{loose}");
    for text in [
        "var x in [0, 3]; minimize x; exp(x) <= 2; x >= ln(2);",
        "int n in [0, 3]; var x in [0, 3]; minimize x + n; exp(x) <= 2; x >= ln(2);",
    ] {
        let open = advice(text, 0.0);
        assert!(!open.is_complete() && !open.to_string().contains("slack"), "{open}");
    }
}

#[test]
fn a_table_shows_the_solutions_before_the_boxes_that_may_be_none() {
    for padding in [0, 9] {
        let text = format!(
            "var x in [0.2, 15.5], pad[{padding}] in [0, 1]; pad == 1 / 3; sin(pi * x) * (x + 99) == 1e-3 * tan(3.3 * pi * x) * sin(pi * x)^2 || 3 * x - floor(3 * x + 0.45) + sin(x) - sin(x) == 0.7;"
        );
        let report = model(&text).solve();
        let (table, count) =
            (report.to_string(), |status| report.iter().filter(|it| it.status() == status).count());
        let (unique, shown) = (count(Status::Unique), table.matches("Unique").count());
        assert!(count(Status::Unknown) > 20 && unique > 0, "{table}");
        assert!(shown == unique || !table.split("Proved").next().unwrap().contains("Unknown"), "{table}");
    }
    let tiny = model("var x in [0, 3]; x^4 - 4 * x^2 + 4 == 0;").solve().to_string();
    assert!(tiny.contains("Unknown  [1.4142, 1.4143]"), "{tiny}");
}
