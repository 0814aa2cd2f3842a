//! A model as Minibex means the same. The reader that checks this refuses all that Ibex might read otherwise.

use newton_compiler::export::{Refusal, minibex};
use newton_compiler::graph::{Function, Function2, Node};
use newton_compiler::model::FlatModel;
use newton_compiler::read::Format;
use newton_core::arithmetic::Interval;

use crate::import::{assert_same, imported};
use crate::model;

#[test]
fn what_is_written_reads_back_as_the_same_system() {
    let functions: String =
        Function::ALL.map(|function| format!("{}(x - y) == 1;", function.name())).concat();
    for text in [
        &format!("var x, y; {functions} acosh(2 + x) == hypot(x, -y) * atan2(x, y) - min(x, y) / max(x, y);"),
        "var x, y; x - (y - 1) == -(x + y) * -x / (y * x) / -3; (-x)^2 * x^-2 * y < -(x^2)^3; 2^x^y > (2^x)^-y;",
        "var x in [-1 / 3, 1e20], y in [-inf, -1e-20]; x / (2 / 3) == 123.456 * y; x >= 0.00025; 0 <= x * 7e10;",
        "var x; x * ((10^400 + 1) / (3 * 10^400)) == (1 + 1 / 7^400) * x^(1 / 3);",
        "var x, y; (if x < y { x } else { 2 }) == if x <= 0 || y > 0.5 { y } else { pi };",
        "var θ, end, end_, u3b8; var m[2][2] in [[0, 1], [2, 3]], one[1], none[0]; θ + 2 * end == end_ / u3b8 + m[1][0] * one[0];",
        "param p, a[2][1]; var x in [-p, a[1][0]], shared1; let s = prod(i in 0..20, x - i / 20); s * p == sin(s) + shared1;",
    ] {
        let (model, mut file) = (model(text), String::from("Constants\n"));
        let written = minibex(&model).unwrap();
        file.extend(written.constants.iter().map(|name| format!("{name} = 0.75;\n")));
        println!("{}", written.body);
        assert_same(&imported(&(file + &written.body), Format::Minibex), &model);
    }
}

#[test]
fn a_strict_test_stays_strict() {
    let written = minibex(&model("var x; 0 == if x < 0 { 1 } else { 2 };")).unwrap().body;
    let read = imported(&written, Format::Minibex);
    assert_eq!(read.graph.evaluate(&read.values(), &[0.0], &[]), [-2.0]);
}

#[test]
fn shared_expressions_are_written_once() {
    let lets: String = (0..100).map(|k| format!("let a{} = sin(a{k}) + cbrt(a{k});", k + 1)).collect();
    assert!(minibex(&model(&format!("var a0; {lets} a100 == 1;"))).unwrap().body.len() < 100 * 400);
}

/// The first relation's value at a point by Ibex's rules: empty if any operation is undefined, even in a
/// branch that is not taken.
fn as_in_ibex(model: &FlatModel, point: &[Interval]) -> Interval {
    let mut values = vec![Interval::EMPTY; model.graph.len()];
    for id in model.graph.reachable(&model.values()) {
        values[id.index()] = match *model.graph.node(id) {
            Node::Binary(Function2::Powf, x, y) => (values[y.index()] * values[x.index()].ln()).exp(),
            Node::Unary(Function::Sign, x) if values[x.index()].contains(0.0) => Interval::new(-1.0, 1.0),
            ref node => node.apply(|operand| values[operand.index()], point, &[]),
        };
        if values[id.index()].is_empty() {
            return Interval::EMPTY;
        }
    }
    values[model.relations[0].value.index()]
}

#[test]
fn an_export_has_the_same_domain_and_values_by_either_reading() {
    let expressions = [
        "x^p",
        "x^y",
        "(2 + x^2)^p",
        "2^x",
        "x^1.5",
        "x^0.3",
        "x^-0.3",
        "x^(2 + 1e-30)",
        "x^(-2 + 1e-30)",
        "x^-abs(p)",
        "cbrt(x)",
        "sign(x)",
        "sign(x - y) * cbrt(y)^p",
        "(if x > 0 { ln(x) } else { sqrt(-x) / y })",
        "(if x <= y { atanh(x) } else if y < 0 { acosh(x) + y^-1 } else { atan2(y, x - 1) * (x - 1)^p })",
        "(if x > 0 { if ln(x) < 0 { asin(x) } else { ln(x) } } else { cbrt(sqrt(-x) - 1)^1.5 })",
        "(if x < 0 { (1 + sqrt(-x))^y } else { 1 / 0 })",
    ];
    let grid = [-2.0, -1.0, -0.5, 0.0, 0.5, 1.0, 2.0];
    for expression in expressions {
        let model = model(&format!("param p; var x, y; {expression} == 0;"));
        let (written, mut defined) = (minibex(&model).unwrap().body, 0);
        for p in [-2.0, 0.0, 0.5, 2.0] {
            let read = imported(&format!("Constants p = {p:?};\n{written}"), Format::Minibex);
            for point in grid.iter().flat_map(|&x| grid.map(|y| [x, y].map(Interval::point))) {
                let expected = model.graph.evaluate(&model.values(), &point, &[Interval::point(p)])[0];
                defined += usize::from(!expected.is_empty());
                for found in [read.graph.evaluate(&read.values(), &point, &[])[0], as_in_ibex(&read, &point)]
                {
                    let is_near = !found.intersect(expected).is_empty() && found.width() < 1e-9;
                    let agrees = if expected.is_empty() { found.is_empty() } else { is_near };
                    assert!(agrees, "{found:?} is not {expected:?} at {point:?}, p = {p}:\n{written}");
                }
            }
        }
        assert!(defined > 0, "{expression}");
    }
}

#[test]
fn an_exponent_that_a_float_takes_for_an_integer_is_not_written_as_a_power() {
    for exponent in ["2 + 1e-30", "-2 + 1e-30", "p"] {
        let written = minibex(&model(&format!("param p; var x; x^({exponent}) == 4;"))).unwrap().body;
        assert!(!written.contains('^'), "{written}");
    }
}

#[test]
fn what_ibex_cannot_mean_is_refused_with_the_reason() {
    for constant in ["1e400", "1e-400"] {
        let refusal = minibex(&model(&format!("var x; x == {constant};"))).unwrap_err();
        assert_eq!(refusal, Refusal::ConstantOutOfRange);
    }
    let lets: String =
        (0..40).map(|k| format!("let a{} = if x < {k} {{ ln(a{k}) }} else {{ 1 / a{k} }};", k + 1)).collect();
    let refusal = minibex(&model(&format!("var x; let a0 = x; {lets} a40 == 1;"))).unwrap_err();
    assert_eq!(refusal, Refusal::TooManyBranches);
    let written = minibex(&model("var x; erf(x) == 0.5;")).unwrap().body;
    assert!(written.starts_with("// Ibex refuses this file: it has no function `erf`."));
}
