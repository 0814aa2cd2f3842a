//! The elementary functions in every binade, and on both sides of every threshold in their code.

use std::f64::consts::{FRAC_PI_4, LN_2, SQRT_2};

use dashu_float::FBig;
use dashu_float::round::mode::Down;
use dashu_ratio::RBig;
use fastrand::Rng;
use newton_core::arithmetic::Function::*;
use newton_core::arithmetic::Function2::*;
use newton_core::arithmetic::{Backend, Function};

use super::operation::Operation::{self, *};
use super::operation::Task;
use super::samples::Sample;
use super::scalar::slack;
use super::{oracle, rounds, steps};

/// A random float of each binade, with a random sign; more in the long mode.
fn binades(rng: &mut Rng) -> Vec<f64> {
    let count = rounds(2098).max(2098);
    let in_binade = |index: usize| {
        let least = match (index * 2098 / count) as u64 {
            binade @ ..52 => 1 << binade,
            binade => (binade - 51) << 52,
        };
        f64::from_bits(least + rng.u64(..least.min(1 << 52)) + (u64::from(rng.bool()) << 63))
    };
    (0..count).map(in_binade).collect()
}

/// Each of these sizes with the two floats on either side of it, and their negatives.
fn both_sides(sizes: impl IntoIterator<Item = f64>) -> impl Iterator<Item = f64> {
    let near =
        |size: f64| (-2..=2).map(move |step| f64::from_bits(size.to_bits().saturating_add_signed(step)));
    sizes.into_iter().flat_map(near).filter(|x| x.is_finite()).flat_map(|x| [x, -x])
}

/// The sizes at which a function changes its method, on any back end, or leaves the normal floats.
fn thresholds(function: Function) -> Vec<f64> {
    // Where the exponent of a reduction changes.
    let halves = [0, 1, 2, 53, 54, 999, 1000, 1019, 1021, 1022, 1023, 1073, 1074].map(|k| f64::from(k) + 0.5);
    let logarithms = halves.map(|k| k * LN_2);
    let own = match function {
        Exp | Sinh | Cosh => {
            [&logarithms[..], &[700.0, 707.0, 709.0, 709.782712893384, 710.4758600739439, 750.0]].concat()
        }
        Tanh => [&logarithms.map(|x| x / 2.0)[..5], &[20.0]].concat(),
        Exp2 => [&halves[..], &[1020.0, 1022.0, 1023.0, 1024.0, 1074.0, 1100.0]].concat(),
        Ln | Log2 | Log10 => {
            vec![SQRT_2 / 2.0, SQRT_2, SQRT_2 * 1e300_f64.log2().floor().exp2(), 2.0, 10.0, 1e22, 1e23]
        }
        Asinh => vec![logarithms[0].sinh(), logarithms[1].sinh(), 53_f64.exp2(), 1e150],
        Acosh => vec![logarithms[0].cosh(), logarithms[1].cosh(), 53_f64.exp2(), 1e150],
        Atanh => logarithms[..5].iter().map(|x| (x / 2.0).tanh()).collect(),
        Sin | Cos | Tan => (1..=16).map(|k| f64::from(k) * FRAC_PI_4).chain([0.785, 24_f64.exp2()]).collect(),
        Asin | Acos => vec![0.5],
        Atan => vec![SQRT_2 - 1.0, SQRT_2 + 1.0, 1e30],
        Cbrt => vec![2.0, 4.0, 262_143.0 * 262_143.0 / 4.0, 27.0 * 5e-324],
        // `libm` compares the upper half of the bits.
        Erf => [0x3e30_0000, 0x3feb_0000, 0x3ff4_0000, 0x4006_db6d, 0x4018_0000]
            .map(|high: u64| f64::from_bits(high << 32))
            .into(),
        OffInteger => vec![0.5, 1.5, 2.5, 4_503_599_627_370_495.5, 9_007_199_254_740_992.0],
        Sqrt | Abs | Sign => vec![],
        _ => unreachable!("{function:?} is tested in `special`"),
    };
    [&own[..], &[0.0, f64::MIN_POSITIVE, 1e-100, 1.0, f64::MAX]].concat()
}

/// Checks that every enclosure at these points holds the value, and that the scalar one is narrow.
fn check(operation: Operation, points: impl IntoIterator<Item = (f64, f64)>) {
    let sample = |(a, b)| Sample { a, b, value: oracle::narrowest(operation, a, b) };
    // An emulator takes only a part.
    let points = points.into_iter().step_by(if rounds(2) < 2 { 39 } else { 1 });
    let samples: Vec<_> = points.map(sample).filter(|each| each.value.is_some()).collect();
    let boxes: Vec<_> = samples.iter().map(Sample::point).collect();
    let mut widest = 0;
    for &[a, b, value] in &boxes {
        let range = operation.apply(a, b);
        widest = widest.max(steps(range.inf(), value.inf())).max(steps(range.sup(), value.sup()));
        assert!(
            value.is_subset(range) && widest <= slack(operation),
            "{operation:?} {a:?} {b:?}: {range:?} for {value:?}"
        );
    }
    println!("{operation:?}: {} points, at most {widest} floats too wide", boxes.len());
    for backend in Backend::available() {
        for ([a, b, value], [range, _]) in boxes.iter().zip(Task::Forward(operation).run(backend, &boxes)) {
            assert!(
                value.is_subset(range),
                "{backend} {operation:?} {a:?} {b:?}: {range:?} misses {value:?}"
            );
        }
    }
}

#[test]
fn functions_of_one_argument() {
    let mut rng = Rng::with_seed(5);
    for function in Function::ALL.into_iter().filter(|function| !function.is_special()) {
        let mut points = binades(&mut rng);
        if matches!(function, Sqrt | Ln | Log2 | Log10 | Acosh) {
            points.iter_mut().for_each(|x| *x = x.abs());
        }
        // A random binade is seldom a moderate one, where the polynomials are used in full.
        points.extend((0..rounds(100)).map(|_| (rng.f64() - 0.25) * 4.0));
        check(Unary(function), points.into_iter().chain(both_sides(thresholds(function))).map(|x| (x, 0.0)));
    }
}

/// Bases of every size and at every distance from 1, with exponents that take the power all over the floats.
#[test]
fn powers_with_any_base_and_exponent() {
    let mut rng = Rng::with_seed(6);
    let mut bases = binades(&mut rng);
    bases.extend((0..rounds(636) as i32).map(|k| 1.0 + (rng.f64() - 0.5) * 0.5_f64.powi(k % 53)));
    bases.extend(both_sides([f64::MIN_POSITIVE, SQRT_2 / 2.0, 1.0, SQRT_2, f64::MAX]));
    let mut points: Vec<_> =
        bases.iter().map(|x| (x.abs(), (rng.f64() * 1500.0 - 750.0) / x.abs().ln())).collect();
    points.extend(binades(&mut rng).into_iter().step_by(4).map(|y| (rng.f64() * 2.0, y)));
    let edges = [693.5, 708.3964185322641, 709.782712893384, 744.4400719213812, 750.0];
    points.extend(both_sides(edges).map(|logarithm| (1.41, logarithm / 1.41_f64.ln())));
    points.extend(both_sides([16.0, 32.0, 64.0, 1e21]).flat_map(|y| [(1.3, y), (1_f64.next_down(), y)]));
    check(Binary(Powf), points.into_iter().filter(|(_, y)| y.is_finite()));
}

#[test]
fn angles_and_distances_of_points() {
    let mut rng = Rng::with_seed(7);
    let sizes: Vec<_> = binades(&mut rng).into_iter().chain(both_sides([1e-130, 1e150])).collect();
    let mut other = |x: f64| match rng.u8(..3) {
        0 => sizes[rng.usize(..sizes.len())],
        _ => (x * (rng.f64() - 0.5) * 8.0).clamp(f64::MIN, f64::MAX),
    };
    let points: Vec<_> = sizes.iter().map(|&x| (x, other(x))).collect();
    check(Binary(Atan2), points.iter().copied());
    check(Binary(Hypot), points);
}

/// The reduction of an angle relies on this. Of all `m` below 2^53, the last denominator of the continued fraction
/// of `2^e / (pi / 2)` brings `m 2^e` nearest to a multiple of a right angle. These are the hardest arguments too.
#[test]
fn no_float_is_within_2_to_the_minus_62_right_angles_of_a_multiple_of_one() {
    let pi = FBig::<Down>::pi(1300).into_repr().into_parts();
    let mut ratio = RBig::from_parts(1.into(), pi.0.try_into().unwrap()) * RBig::from(2).pow(-pi.1 - 53);
    let mut hardest = Vec::new();
    for exponent in -53..=971 {
        ratio *= RBig::from(2);
        let (share, whole) = ratio.fract().into_parts();
        // Euclid's algorithm. Each remainder is the distance from an integer of its multiple of the ratio.
        let (mut before, mut last) = ((0_u128, whole.clone()), (1_u128, share.into_parts().1));
        while let Some(next) = u64::try_from(&before.1 / &last.1)
            .ok()
            .map(|times| before.0 + u128::from(times) * last.0)
            .filter(|&next| next < 1 << 53)
        {
            let remainder = &before.1 % &last.1;
            before = std::mem::replace(&mut last, (next, remainder));
        }
        assert!(last.1 << 62 > whole, "{} * 2^{exponent}", last.0);
        hardest.push((last.0 as f64 * f64::from(exponent).exp2(), 0.0));
    }
    assert!(hardest.contains(&(5.319372648326541e255, 0.0)));
    for function in [Sin, Cos] {
        check(Unary(function), hardest.iter().copied());
    }
}

/// The scalar `erf` allows `libm` 4 ulps.
#[test]
fn the_library_keeps_erf_well_within_4_ulps_on_each_branch() {
    let (mut rng, ends) = (Rng::with_seed(8), [&[1e-300][..], &thresholds(Erf)[..5], &[6.5]].concat());
    for branch in ends.windows(2) {
        let inside: Vec<_> =
            (0..rounds(40)).map(|_| branch[0] + rng.f64() * (branch[1] - branch[0])).collect();
        let points = inside.into_iter().chain(both_sides([branch[0]]));
        let worst = points.map(|x| oracle::error(Unary(Erf), x, 0.0, libm::erf(x))).fold(0.0, f64::max);
        println!("erf from {:e}: {worst:.2} ulps", branch[0]);
        assert!(worst < 1.25, "from {}: {worst} ulps", branch[0]);
    }
}
