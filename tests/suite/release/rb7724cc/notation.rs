//! Arrays, derivatives, complex numbers, integers, angles, alternatives and special functions.
//!
//! Frozen at release b7724cc: never edit this file.

use std::f64::consts::PI;

use newton::{Complex, Interval};

use super::holds;

newton::system! {
    pub struct Everything {
        const A = [[2, 1], [0, 3]];
        fn pair(a) { let t = a + 1; [t, t^2] }
        var v[2] in [-9, 9], w in [0.5, 2.5];
        int n in [1, 5];
        angle t;
        complex z in [-2 + 0.5i, 2 + 2i];
        let square = z^2;
        transpose(A^2) * v == pair(det(A) - trace(A)) * 2 + [0, 6];
        dot(v, v) + norm(concat(v[..1], 0))^2 + cross(v, v) + sum(v) * prod(v) + len(v) == 7 + n - 2;
        diff(w^3, w) + gradient(v[0] * w, v)[0] + jacobian([w], [w])[0][0] == 5;
        (cos(t) == -0.5 && sin(t) > 0) || sin(t) == 2;
        square + conj(1i) * im(1i) == -1 - 1i + re(0i) + arg(1 + 0i) + abs(0i);
        n != 3;
    }
}

#[test]
fn the_notation_has_its_meaning() {
    let report = Everything.solve();
    let found = report.solutions().iter().find(|it| holds(it.intervals(), &[1.0, 1.0, 1.0, 2.0, 2.0 * PI / 3.0, 0.0, 1.0]));
    let (z, square): (Complex<Interval>, Complex<Interval>) = (found.unwrap().z, Everything.lets(found.unwrap()).square);
    assert!(report.solutions().len() == 1 && z.im.contains(1.0) && square.re.contains(-1.0));
}

#[test]
fn special_functions_and_constant_solutions() {
    newton::system! { struct Nodes { var x in [-1, 1]; 5 * x^3 == 3 * x; assert solutions == 3; } }
    const BOXES: [[Interval; 1]; 3] = Nodes::SOLUTIONS;
    const POINTS: [[f64; 1]; 3] = Nodes::POINTS;
    assert!(holds(&BOXES[2], &[0.6_f64.sqrt()]) && POINTS[1] == [0.0]);

    let system = newton::system! {
        var x in [0.5, 0.9];
        erfc(x) + erf(x) + normcdf(x) + normcdf(-x) + gamma(x + 1) / gamma(x) + ln_gamma(x) - ln(gamma(x))
            + sinc(x) * x - sin(x) + ln_1p(exp_m1(x)) + floor(x) + ceil(x) + round(x + 1)
            + x * (bessel_i(0, x) * bessel_k(1, x) + bessel_i(1, x) * bessel_k(0, x))
            + pi * x / 2 * (bessel_j(1, x) * bessel_y(0, x) - bessel_j(0, x) * bessel_y(1, x)) == 8.5;
    };
    let values: [f64; 1] = system.residual(&[0.75]);
    let rows: [[f64; 1]; 1] = system.jacobian_rows(&[0.75]);
    assert!(values[0].abs() < 1e-12 && (rows[0][0] - 2.0).abs() < 1e-9);
}

#[test]
fn alternatives_keep_their_number_of_relations() {
    let many = newton::system! {
        var r in [0, 20];
        r == 1 || r == 2 || r == 3 || r == 4 || r == 5 || r == 6 || r == 7 || r == 8 || r == 9 || r == 10;
    };
    let values: [f64; 1] = many.residual(&[4.0]);
    assert!(values == [0.0] && many.solve().count() == Some(10));
}
