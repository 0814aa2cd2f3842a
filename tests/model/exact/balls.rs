use fastrand::Rng;
use newton_symbolic::ball::{Ball, Magnitude};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::rounds;

fn two_to(power: i64) -> BigRational {
    BigRational::from_integer(2.into()).pow(power as i32)
}

fn radius(ball: &Ball) -> BigRational {
    let (mantissa, exponent) = ball.radius().parts();
    two_to(exponent) * BigInt::from(mantissa)
}

fn mid(ball: &Ball) -> BigRational {
    two_to(-3000) * ball.floor_of_mid(3000)
}

fn holds(ball: &Ball, value: &BigRational) -> bool {
    (mid(ball) - value).abs() <= radius(ball)
}

/// A ball, and one of its ends.
fn draw(random: &mut Rng) -> (Ball, BigRational) {
    let mantissa = (BigInt::from(random.i128(..)) * random.u64(..)) >> random.u32(..200);
    let exponent = random.i64(-200..100);
    let spread = Magnitude::new(random.f64() * f64::from(random.bool()), exponent + random.i64(-60..160));
    let ball = Ball::new(mantissa.clone(), exponent, spread, random.u32(64..200));
    let end = two_to(exponent) * mantissa
        + two_to(spread.parts().1) * BigInt::from(spread.parts().0 * if random.bool() { 1 } else { -1 });
    (ball, end)
}

#[test]
fn each_operation_holds_the_exact_rational() {
    let (mut random, mut roots) = (Rng::with_seed(1), 0);
    for _ in 0..rounds(250) {
        let [(a, x), (b, y), (c, z)] = [(); 3].map(|()| draw(&mut random));
        assert!(holds(&a, &x) && holds(&(&a + &b), &(&x + &y)) && holds(&(&a - &b), &(&x - &y)));
        assert!(holds(&(&a * &b), &(&x * &y)) && holds(&a.divided(7), &(&x / BigInt::from(7))));
        assert!(holds(&Ball::dot(&[(&a, &b), (&c, &c), (&b, &c)]), &(&x * &y + &z * &z + &y * &z)));
        assert!(a.recip().is_none_or(|inverse| holds(&inverse, &x.recip())));
        assert!(a.sign().is_none_or(|sign| sign == x.cmp(&BigRational::zero())));
        let float = |end: f64| BigRational::from_float(end).unwrap();
        assert!(float(a.enclosure().inf()) <= x && x <= float(a.enclosure().sup()));
        assert!(
            a.interior().is_empty()
                || [a.interior().inf(), a.interior().sup()].iter().all(|&end| holds(&a, &float(end)))
        );
        if let Some(root) = a.sqrt() {
            assert!(
                (mid(&root) - radius(&root)).max(BigRational::zero()).pow(2) <= x
                    && x <= (mid(&root) + radius(&root)).pow(2)
            );
            roots += 1;
        }
    }
    assert!(roots > 40);
}

#[test]
fn a_function_of_a_ball_holds_that_of_its_ends_in_more_precision() {
    let functions: [fn(&Ball) -> Option<Ball>; 6] = [
        Ball::exp,
        Ball::ln,
        Ball::atan,
        Ball::erf,
        |x| Some(x.sin_cos()?[0].clone()),
        |x| Some(x.sin_cos()?[1].clone()),
    ];
    let (mut random, mut checked) = (Rng::with_seed(2), 0);
    for _ in 0..rounds(150) {
        let centre = Ball::of_float((2.0 * random.f64() - 0.7) * 2_f64.powi(random.i32(-20..6)));
        let spread = Magnitude::new(random.f64() * f64::from(random.bool()), random.i64(-150..-2));
        let ball = centre.with_precision(128).widened(spread);
        let end = &centre.with_precision(500)
            + &(&Ball::of_magnitude(spread) * &Ball::integer(if random.bool() { 1 } else { -1 }));
        for function in functions {
            if let (Some(image), Some(sharp)) = (function(&ball), function(&end)) {
                assert!(
                    (mid(&image) - mid(&sharp)).abs() <= radius(&image) + radius(&sharp)
                        && radius(&sharp) <= two_to(-380)
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 700);
}
