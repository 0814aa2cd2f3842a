//! Arrays as values.

use fastrand::Rng;

use crate::{assert_close, assert_roots, mistake, model, rounds, value};

#[test]
fn each_operation_has_its_value() {
    for (expression, expected) in [
        ("2 * p - [1, 1] + p / 2", &[4.0, 6.5][..]),
        ("6 / p + p / [1, 3] + p^2 + [7, 8] % 3", &[10.0, 14.0]),
        ("[[1, 2], [3, 4], [5, 6]] * p", &[8.0, 18.0, 28.0]),
        ("p * [[1, 2, 3], [4, 5, 6]]", &[14.0, 19.0, 24.0]),
        ("[[x, 1], [0, y]] * [[1, 2], [3, 4]]", &[5.0, 8.0, 9.0, 12.0]),
        ("[[1, 1], [1, 0]]^10", &[89.0, 55.0, 55.0, 34.0]),
        ("prod(k in 1..3, [[k, 1], [0, 1]])", &[2.0, 2.0, 0.0, 1.0]),
        ("sum(k in 1..3, k * p)", &[6.0, 9.0]),
        (
            "[dot(p, [4, 5]), cross(p, [4, 5]), norm([x, y, 6]), sum(p), prod(p), len(p)]",
            &[23.0, -2.0, 7.0, 5.0, 6.0, 2.0],
        ),
        ("cross([x, y, 4], [5, 6, 7])", &[-3.0, 6.0, -3.0]),
        ("transpose([[1, 2, 3], [4, 5, x]])", &[1.0, 4.0, 2.0, 5.0, 3.0, 2.0]),
        (
            "[trace([[x, 9], [9, y]]), det([[x, 9], [1, y]]), det([[0, 0], [1, sqrt(-x)]])]",
            &[5.0, -3.0, f64::NAN],
        ),
        ("concat(0, p, [4, 5])[1..4]", &[2.0, 3.0, 4.0]),
        ("concat(p[..1], p[1..], p[0..=0], p[1..1])", &[2.0, 3.0, 2.0]),
        ("max(abs(-p), 2.5) + if x < y { p } else { 0 }", &[4.5, 6.0]),
    ] {
        assert_close(&value(expression, [2.0, 3.0]), expected, expression);
    }
}

#[test]
fn determinants_agree_with_elimination() {
    let mut random = Rng::with_seed(17);
    for round in 0..rounds(14) {
        // From order 11 on, a dense matrix takes the other method.
        let (order, is_sparse) = (1 + round % 14, round % 3 == 1);
        let mut entry = || if is_sparse && random.bool() { 0.0 } else { f64::from(random.i8(-3..4)) };
        let rows: Vec<Vec<f64>> = (0..order).map(|_| (0..order).map(|_| entry()).collect()).collect();
        let shifted = |i: usize, j: usize| {
            if i < order && j < order { rows[i][j] + 2.0 * f64::from(i == j) } else { f64::from(i == j) }
        };
        let expected = nalgebra::SMatrix::<f64, 14, 14>::from_fn(shifted).determinant().round();
        assert_close(
            &value(&format!("det({rows:?} + x * {rows:?}^0)"), [2.0, 0.0]),
            &[expected],
            &format!("{rows:?}"),
        );
    }
}

#[test]
fn a_band_matrix_has_a_short_determinant() {
    let text = "var s in [0, 0.01]; let m[i in 0..60][j in 0..60] = if i == j { 2 - s } else if abs(i - j) == 1 { -1 } else { 0 };
                let d = det(m); d <= 0;";
    let (model, zero) = (model(text), newton::Interval::point(0.0));
    let mut point = model.domain();
    point["s"] = zero;
    assert_eq!(model.lets(&point)["d"], newton::Interval::point(61.0));
}

#[test]
fn relations_hold_element_by_element() {
    assert_roots("var v[2] in [-9, 9]; [[2, 1], [1, 3]] * v == [4, 7]; 0 <= v <= [1, 2];", &[[1.0, 2.0]]);
    // Of the four equations one is a repeat, and of the last two one is always true.
    let half = 0.75_f64.sqrt();
    assert_roots(
        "var r[2][2] in [-1, 1]; transpose(r) * r == [[1, 0], [0, 1]]; [r[0][0], 1] == [0.5, 1]; det(r) > 0;",
        &[[0.5, -half, half, 0.5], [0.5, half, -half, 0.5]],
    );
    assert_roots(
        "var x in [0, 9]; fn f(a) { let t = a + 1; const k = 2; [t^k, t] } f(f(x)[1])[0] == 25;",
        &[[3.0]],
    );
}

#[test]
fn the_new_words_are_still_names() {
    assert_roots(
        "var int, angle, complex, det in [0, 9]; fn norm(a) = 2 * a; fn sum(a, b) = a - b; let re = 1;
         int == 1; angle == norm(int); complex == sum(5, angle); det == re + complex;",
        &[[1.0, 2.0, 3.0, 4.0]],
    );
}

#[test]
fn a_mistake_shows_both_shapes() {
    for (relation, words) in [
        ("v + m == 0", "`+` cannot join an array of 3 and a 2 × 3 array"),
        ("v == [1, 2]", "`==` cannot join an array of 3 and an array of 2"),
        ("m * m == 0", "`*` cannot join a 2 × 3 array and a 2 × 3 array"),
        ("v * v == 0", "write `dot(a, b)`"),
        ("dot(v, m[0][1..]) == 0", "an array of 3 and an array of 2"),
        ("det(m) == 0", "`det` takes a square matrix, not a 2 × 3 array"),
        ("[[1, 2], [3]] * [1, 2] == 0", "cannot join"),
        ("len(v[0]) == 0", "takes an array, not a number"),
        ("v[1..5] == 0", "the range 1..5 does not fit `v`"),
        ("concat(v, m) == 0", "`concat` cannot join"),
        ("[[1]]^-1 == 0", "a power of a matrix"),
        ("v + [1, 2, inf] == 0", "`inf` is no real number"),
    ] {
        assert!(mistake(&format!("var v[3], m[2][3]; {relation};")).contains(words), "{relation}");
    }
}

#[test]
fn every_entry_of_a_matrix_must_be_defined() {
    for scalar in ["trace(A)", "(A^0)[0][0] + x^2 - 1", "(A^0)[1][0] + x^2", "det(A + [[0, 0], [0, 1]])"] {
        assert_roots(&format!("var x in [-3, 3]; let A = [[x^2, ln(x)], [0, 0]]; {scalar} == 4;"), &[[2.0]]);
    }
}
