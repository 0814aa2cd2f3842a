//! Intervals as text.

use dashu_ratio::RBig;
use fastrand::Rng;
use newton_core::arithmetic::Interval;
use newton_core::arithmetic::interval::{PI, certain_digits};

use super::samples::{any_interval, float};
use super::{INF, interval, rounds};

/// The exact value of a decimal, and that of its last place.
fn read(text: &str) -> (RBig, RBig) {
    let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    let place = exponent.parse::<i32>().unwrap() - places;
    let power: RBig = format!("1{}", "0".repeat(place.unsigned_abs() as usize)).parse().unwrap();
    let unit = if place < 0 { RBig::ONE / power } else { power };
    (digits.replace('.', "").parse::<RBig>().unwrap() * &unit, unit)
}

fn exact(x: f64) -> RBig {
    RBig::try_from(x).unwrap()
}

#[test]
fn ends_are_rounded_outward_by_less_than_their_last_place() {
    let mut rng = Rng::with_seed(8);
    for x in (0..rounds(1000)).map(|_| any_interval(&mut rng)).filter(|x| x.is_bounded()) {
        for text in
            [format!("{x}"), format!("{x:.0}"), format!("{x:.3}"), format!("{x:e}"), format!("{x:.2e}")]
        {
            let (inf, sup) = text[1..text.len() - 1].split_once(", ").unwrap();
            let ((inf, inf_unit), (sup, sup_unit)) = (read(inf), read(sup));
            assert!(inf <= exact(x.inf()) && exact(x.inf()) < inf + inf_unit, "{x:?} as {text}");
            assert!(sup >= exact(x.sup()) && exact(x.sup()) > sup - sup_unit, "{x:?} as {text}");
        }
    }
}

#[test]
fn every_member_is_within_half_a_unit_of_the_certain_digits() {
    let mut rng = Rng::with_seed(9);
    for _ in 0..rounds(1000) {
        let (centre, spread) = (float(&mut rng), 0.1f64.powi(rng.i32(3..20)));
        let x = interval(1.0 - spread, 1.0 + spread) * centre;
        if x.is_bounded() && x.mignitude() > 1e-300 {
            let text = certain_digits(x).to_string();
            let (number, unit) = read(&text);
            let half = unit / exact(2.0);
            assert!(&number - &half <= exact(x.inf()) && exact(x.sup()) <= number + half, "{x:?} as {text}");
        }
    }
}

#[test]
fn examples() {
    assert_eq!(PI.to_string(), "[3.1415926535897931, 3.1415926535897936]");
    assert_eq!(format!("{PI:.3} {:.1e}", -PI * 1000.0), "[3.141, 3.142] [-3.2e3, -3.1e3]");
    assert_eq!(interval(-0.0, 1200.0).to_string(), "[0, 1200]");
    assert_eq!(interval(0.1, INF).to_string(), "[0.1, inf]");
    assert_eq!(interval(5e-324, 1e22).to_string(), "[4.9406564584124654e-324, 1e22]");
    assert_eq!(format!("{:.2}", interval(-1e-9, 9.999)), "[-0.01, 10.00]");
    assert_eq!(format!("{:*<9}|{:8}", Interval::EMPTY, interval(1.0, 2.0)), "[empty]**|  [1, 2]");
    assert_eq!(format!("{:?}", interval(0.1, 2.0)), "[0.1, 2.0]");
    for (x, text) in [
        (interval(1.23456742, 1.23456748), "1.234567"),
        (interval(0.99999999, 1.00000001), "1.0000000"),
        (interval(-3e-9, 1e-9), "0.00000000"),
        (interval(-1e-300, 0.0), "0e-299"),
        (interval(-2.5, -2.5), "-2.5"),
        (interval(0.0, 0.0), "0"),
        (interval(1.2341e-12, 1.2343e-12), "1.234e-12"),
        (interval(12310.0, 12340.0), "1.23e4"),
        (interval(1.0, 3.21098), "[1, 3.211]"),
        (Interval::ENTIRE, "[-inf, inf]"),
    ] {
        assert_eq!(certain_digits(x).to_string(), text);
    }
    assert_eq!(format!("{:>8.4}", certain_digits(PI)), "   3.142");
}
