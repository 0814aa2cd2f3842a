//! Every operator's affine and quadratic forms hold its graph, and its partial derivatives hold its slopes.

use alloc::vec::Vec;

use fastrand::Rng;

use super::enclose::enclose;
use super::form::{Ball, QuadraticForm};
use super::quadratic;
use crate::arithmetic::{
    Backend, Decorated, Function, Function2, Interval, Intervals, Job, Lanes, Number, SliceMut, dispatch,
};
use crate::system::network::{self, Operands, Operation, Operator, Pairs, Slots, Step};

fn interval(random: &mut Rng) -> Interval {
    let centre = match random.u32(..4) {
        0 => f64::from(random.i32(-4..=4)) / 2.0,
        1 => (random.f64() - 0.5) * 2.0_f64.powi(random.i32(-20..12)),
        _ => 4.0 * random.f64() - 2.0,
    };
    let scale = 2.0_f64.powi(if random.bool() { random.i32(-4..4) } else { random.i32(-40..0) });
    let mut reach = || if random.u32(..5) == 0 { 0.0 } else { scale * random.f64() };
    Interval::new(centre - reach(), centre + reach())
}

/// The ends of an interval, and points in it.
fn samples(random: &mut Rng, x: Interval) -> Vec<Interval> {
    let inside = (0..9).map(|_| (x.inf() + x.width() * random.f64()).min(x.sup()));
    let mut samples: Vec<_> = inside.chain([x.inf(), x.sup(), 0.0_f64.clamp(x.inf(), x.sup())]).collect();
    random.shuffle(&mut samples);
    samples.into_iter().map(Interval::point).collect()
}

/// Whether a quadratic form holds at one point, if it says anything. `values` are the operands and the result there.
fn holds<L: Lanes>(
    form: QuadraticForm<L>,
    [a, b]: [usize; 2],
    balls: [Ball<L>; 3],
    values: [Interval; 3],
) -> Option<bool> {
    let lane = |value: L| value.lanes()[0];
    let ([first, second], curvature) = (form.affine.slopes.map(lane), lane(form.curvature));
    let (centre, noise, radii) =
        (lane(form.affine.centre), lane(form.affine.noise), balls.map(|ball| lane(ball.radius)));
    let size = first.abs() * radii[0]
        + second.abs() * radii[1]
        + curvature.abs() * radii[a] * radii[b]
        + centre.abs()
        + noise;
    (size < 1e60).then(|| {
        let distance = |place: usize| values[place] - lane(balls[place].centre);
        let surface =
            distance(0) * first + distance(1) * second + distance(a) * distance(b) * curvature + centre;
        (values[2] - surface).mignitude() <= noise + 32.0 * f64::EPSILON * size + 1e-150
    })
}

/// `function` is what the operator computes, given its two operands, its test and its exponent.
fn check<O: Operator, L: Lanes>(operation: Operation, function: impl Fn([Decorated; 3], i32) -> Decorated) {
    let (random, mut useful, mut curved) = (&mut Rng::with_seed(7), 0, 0);
    let factors = Pairs::factors(2, Step { operation, operands: [0, 1, 0] });
    let rounds = if std::env::var_os("NEWTON_LONG_TESTS").is_some() { 20_000 } else { 300 };
    for _ in 0..rounds {
        let ([a, b, test], exponent) =
            ([(); 3].map(|()| interval(random)), [-3, -2, 3, 3, 4, 5, 6, 8, 16, 17][random.usize(..10)]);
        let at = |a, b| function([a, b, test].map(Decorated::new), exponent);
        let [first, second, splat_test] = [a, b, test].map(Intervals::<L>::splat);
        let x = Operands { first, second, test: splat_test, exponent };
        let (balls, lane) = ([first, second, O::value(&x)].map(Ball::around), |value: L| value.lanes()[0]);
        let mut slots = [first, second, splat_test].map(|x| [x.neg_inf, x.sup]);
        let indices = [0, u32::from(O::ARITY > 1), if O::ARITY > 2 { 2 } else { exponent.cast_unsigned() }];
        let form = enclose(operation, &Slots(SliceMut(&mut slots)), indices, balls);
        let partials = O::partials(O::value(&x), &x).map(|partial| partial.lane(0));
        let slopes = [lane(form.slopes[0]), if O::ARITY > 1 { lane(form.slopes[1]) } else { 0.0 }];
        let tilt: f64 = slopes.iter().zip(balls).map(|(slope, ball)| slope.abs() * lane(ball.radius)).sum();
        let room = lane(form.noise)
            + 32.0 * f64::EPSILON * (lane(form.centre).abs() + lane(form.noise) + tilt)
            + 1e-150;
        useful += usize::from(room < 1e60);

        if let Some(factors) = factors {
            let balls = [balls[0], balls[indices[1] as usize], balls[2]];
            let form = quadratic::enclose(operation, &Slots(SliceMut(&mut slots)), indices, balls);
            for (u, v) in
                samples(random, a).into_iter().zip(samples(random, b)).filter(|&(u, v)| at(u, v).defined)
            {
                let values = [u, if O::ARITY > 1 { v } else { u }, at(u, v).range];
                let is_held = holds(form, factors, balls, values);
                assert!(
                    is_held != Some(false),
                    "quadratic form of {operation:?} {exponent} at {u:?} {v:?} in {a:?} {b:?}"
                );
                curved += usize::from(is_held.is_some());
            }
        }

        let points: Vec<_> = samples(random, a).into_iter().zip(samples(random, b)).collect();
        for (&(u, v), &(other_u, other_v)) in points.iter().zip(points.iter().cycle().skip(1)) {
            let context =
                || std::format!("{operation:?} {exponent} at {u:?} {v:?} in {a:?} {b:?} on {}", L::BACKEND);
            if at(u, v).defined && room < 1e60 {
                let plane = (u - lane(balls[0].centre)) * slopes[0] + (v - lane(balls[1].centre)) * slopes[1];
                assert!(
                    (at(u, v).range - plane - lane(form.centre)).mignitude() <= room,
                    "form of {}",
                    context()
                );
            }
            if at(a, b).continuous {
                let across = if O::ARITY > 1 { partials[1] * (v - other_v) } else { Interval::ZERO };
                let rest = at(u, v).range - at(other_u, other_v).range - partials[0] * (u - other_u) - across;
                assert!(rest.contains(0.0), "slopes of {}", context());
            }
        }
    }
    assert!(10 * useful > rounds, "{operation:?} hardly has an affine form");
    assert!(factors.is_none() || curved > rounds, "{operation:?} hardly has a quadratic form");
}

struct Everything;

impl Job for Everything {
    type Output = ();

    fn run<L: Lanes>(self) {
        macro_rules! named {
            ($($unary:ident)*; $($binary:ident)*) => {
                $(check::<network::$unary, L>(Operation::$unary, |[a, ..], _| Function::$unary.apply(a));)*
                $(check::<network::$binary, L>(Operation::$binary, |[a, b, _], _| Function2::$binary.apply(a, b));)*
            };
        }
        named!(
            Sqrt Cbrt Exp Exp2 Ln Log2 Log10 Sin Cos Tan Asin Acos Atan Sinh Cosh Tanh Asinh Acosh Atanh Abs Sign OffInteger Erf
            Floor Ceil Round ExpM1 Ln1p Sinc Erfc Normcdf Gamma LnGamma;
            Powf Atan2 Hypot Min Max
        );
        check::<network::Product, L>(Operation::Product, |[a, b, _], _| a * b);
        check::<network::Quotient, L>(Operation::Quotient, |[a, b, _], _| a / b);
        check::<network::Square, L>(Operation::Square, |[a, ..], _| a.square());
        check::<network::Power, L>(Operation::Power, |[a, ..], n| a.powi(n));
        check::<network::IfBelow, L>(Operation::IfBelow, |[a, b, test], _| test.choose(true, a, b));
        check::<network::IfAtMost, L>(Operation::IfAtMost, |[a, b, test], _| test.choose(false, a, b));
    }
}

#[test]
fn forms_and_partials_enclose_every_operator() {
    Backend::available().for_each(|backend| dispatch(backend, Everything).unwrap());
}
