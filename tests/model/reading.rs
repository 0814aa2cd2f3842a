//! Languages, encodings, parameters and mistakes.

use newton::{Error, Interval, Model};

use crate::{mistake, model};

#[test]
fn the_first_words_tell_the_language() {
    for text in [
        "// Variables\nvar x in [0, 9]; x^2 == 4;",
        "/* a */ VARIABLES x in [0, 9]; Constraints x^2 = #4010000000000000; end; // done",
        "# the end\nConstants c = 4; Variables x in [0, 9]; Constraints x^2 == c; # end",
        "// old Mac\rvar x in [0, 9];\r\nx^2 == 4;",
        "struct S<N in [4]> { var x in [0, 9]; x^2 == N; }",
    ] {
        assert!(model(text).solve().solutions()[0]["x"].contains(2.0), "{text}");
    }
}

#[test]
fn what_is_pasted_from_a_paper_is_read() {
    let pasted = model("var x in [−9,\u{a0}9]; 2 × x² – x⁻¹ ÷ 4 ≤ 7; x¹⁰ ≥ 3 ⋅ x;");
    let typed = model("var x in [-9, 9]; 2 * x^2 - x^-1 / 4 <= 7; x^10 >= 3 * x;");
    assert_eq!(pasted.to_minibex(), typed.to_minibex());
    assert!(mistake("var x; √x == 2;").contains("write `sqrt(x)`"));
    assert!(mistake("var x; x == 1; x·x <= 2;").contains("write `*`"));
    let latin: Vec<u8> = "var débit in [0, 9]; débit² == 2 × 2;".chars().map(|letter| letter as u8).collect();
    assert!(Model::reader().read(&latin[..]).unwrap().solve().solutions()[0]["débit"].contains(2.0));
}

#[test]
fn a_reader_lifts_checks_and_picks_a_size() {
    let family = "struct S<N in [2, 3]> { var x[N] in [0, 9]; for i in 0..N { x[i] == i; } }";
    assert!(mistake(family).contains("choose one with `Model::reader().size(…)`"));
    assert!(Model::reader().size(5).parse(family).unwrap().solve().solutions()[0]["x[4]"].contains(4.0));
    let curve = "Variables x, y; Constraints x = y; end";
    assert!(mistake(curve).contains("`Model::reader().allow(\"underdetermined\")`"));
    assert!(Model::reader().allow("underdetermined").parse(curve).is_ok());
    assert!(Model::reader().allow("unsed").parse(curve).unwrap_err().to_string().contains("`unused`"));
}

#[test]
fn values_in_the_text_are_those_of_rust() {
    let given = model(
        "allow unused; var x; x == 0;
         param a = 0.1 + 0.2, b = -2.0_f64.sqrt() * std::f64::consts::PI, c[2][2] = [[1.0; 2], [3.0, 4.0]];
         param d: Interval = newton::Interval::new(0.5, 1.0 / 0.5), e = width * 2.0, f[2] = [0.0; 999999999999];",
    )
    .parameters();
    assert_eq!(given["a"], Interval::point(0.1 + 0.2));
    assert_eq!(given["b"], Interval::point(-2_f64.sqrt() * std::f64::consts::PI));
    assert_eq!(given.elements("c").unwrap(), [1.0, 1.0, 3.0, 4.0].map(Interval::point));
    assert_eq!(given["d"], Interval::new(0.5, 2.0));
    assert!(given["e"].is_empty() && given["f[1]"].is_empty());
}

#[test]
fn parameters_go_by_name() {
    let mut model = model("param r, a[2][2]; var x in [0, r]; x == a[0][0] + a[0][1] * a[1][0] + a[1][1];");
    assert!(matches!(model.try_solve(), Err(Error::Unset { name, .. }) if name.to_string() == "r"));
    model.set("r", 100).unwrap();
    model.set("a", [[1.0, 2.0], [3.0, 4.0]]).unwrap();
    let before = model.clone();
    model.set("a[1]", "1/2, [.1, 0.1]").unwrap();
    // The float nearest to a tenth lies above it.
    assert_eq!(model.parameters()["a[1][1]"], Interval::new(0.1_f64.next_down(), 0.1));
    assert!(before.solve().solutions()[0]["x"].contains(11.0));
    assert!((model.solve().solutions()[0].mid()["x"] - 2.1).abs() < 1e-12);
    model.set("r", 1).unwrap();
    assert_eq!(model.solve().count(), Some(0));
    for (name, value, words) in [
        ("R", "1", "did you mean `r`?"),
        ("x", "1", "is a variable"),
        ("a[2]", "1", "`a[2][2]`"),
        ("r[0]", "1", "takes no index"),
        ("r", "1,5", "the decimal mark"),
        ("a", "1", "takes 4 values, not 1"),
        ("r", "[2, 1]", "is no value"),
        ("r", "1e999", "is no value"),
        ("r", "1/0", "is no value"),
        ("r", "", "is no value"),
    ] {
        assert!(model.set(name, value).unwrap_err().to_string().contains(words), "{name} = {value}");
    }
    assert!(model.set("r", f64::NAN).is_err() && model.set("r", f64::INFINITY).is_err());
    assert_eq!(model.parameters()["r"], Interval::point(1.0));
}

#[test]
fn an_error_has_the_place_of_each_mistake() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/ui/mistaken.bch");
    assert_eq!(Model::open(path).unwrap_err().mistakes()[0].file(), Some(path));
    let error = Model::parse("var θ;\nθ == y;\n\n  sine(θ) <= \"\u{1b}[2J\";").unwrap_err();
    let places: Vec<_> =
        error.mistakes().iter().map(|it| (it.line().unwrap(), it.column().unwrap())).collect();
    assert_eq!(places, [(2, 6), (4, 14)]);
    assert!(!error.to_string().contains('\u{1b}'));
    assert!(Model::open("no/such.system").unwrap_err().to_string().contains("cannot read `no/such.system`"));
    assert!(Model::open(".").unwrap_err().to_string().contains("not a folder"));
}

#[test]
fn our_own_minibex_reads_back() {
    for (relation, root) in [
        ("(if x < 3 { bessel_j(0, x) } else { bessel_y(1, x) }) == bessel_j(0, 1.5)", 1.5),
        ("bessel_k(1, x) == bessel_k(1, 1.25) || bessel_i(2, x) == -1", 1.25),
        ("diff(gamma(x), x) == 0", 1.461_632_144_968_362),
        ("diff(sinc(x), x) == cos(2) / 2 - sin(2) / 4 + 1e9 * max(x - 2.05, 0)", 2.0),
    ] {
        let text = format!("var x in [0.5, 2.04]; {relation};");
        crate::assert_roots(&model(&text).to_minibex(), &[[root]]);
    }
    let clash = model("var gamma in [2.5, 4]; gamma.gamma() == 2;");
    crate::assert_roots(&clash.to_minibex(), &[[3.0]]);
    assert!(model("var x in [0, 1]; maximize x;").to_minibex().contains("the negative of this minimum"));
}

#[test]
fn a_value_may_be_a_constant_of_our_language() {
    let mut circle = model("param r = 2 * pi, s = -sqrt(4)^3; var x in [-9, 9]; x == r + s;");
    assert!(
        circle.parameters()["r"].contains(std::f64::consts::TAU) && circle.parameters()["s"].contains(-8.0)
    );
    circle.set("r", "2 * pi").unwrap();
    circle.set("s", "[-sqrt(2), max(1, 2)]").unwrap();
    let [r, s] = ["r", "s"].map(|name| circle.parameters()[name]);
    // The float `TAU` is just below two pi.
    assert!(r.inf() <= std::f64::consts::TAU && r.sup() > std::f64::consts::TAU && r.width() < 1e-14);
    assert!(s.inf() <= -std::f64::consts::SQRT_2 && s.sup() == 2.0);
    assert!(
        ["x", "1i", "sqrt(-1)", "1); var y; (2", "[2, pi - 2]"]
            .iter()
            .all(|text| circle.set("r", *text).is_err())
    );
}

#[test]
fn a_model_is_written_in_each_language_that_can_hold_it() {
    use newton::Language;
    let foreign = model("Variables x in [0, 9]; Constraints sqr(x) = 4; end");
    for language in [Language::Newton, Language::Minibex] {
        let text = foreign.to_text(language).unwrap();
        let copy = newton::Model::reader().language(language).parse(&text).unwrap();
        assert!(copy.solve().count() == Some(1) && copy.solve().solutions()[0]["x"].contains(2.0), "{text}");
    }
    assert!(foreign.to_text(Language::RealPaver).is_err());
    assert!(model("var x; x == 1e400;").to_text(Language::Minibex).is_err());
}
