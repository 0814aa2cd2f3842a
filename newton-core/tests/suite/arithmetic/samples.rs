//! Seeded points with their true values, and intervals around them.

use std::f64::consts::{FRAC_PI_2, LN_2, SQRT_2};
use std::sync::LazyLock;

use fastrand::Rng;
use newton_core::arithmetic::Interval;

use super::operation::Operation;
use super::{INF, oracle, rounds};

/// Magnitudes at which signs, formats and products change.
const EXTREMES: [f64; 11] =
    [0.0, 5e-324, 1e-310, f64::MIN_POSITIVE, 1.5e-154, 0.5, 1.0, 3.0, 1.4e154, 0.5 * f64::MAX, f64::MAX];

/// Magnitudes at which some function changes its method or leaves its range.
#[rustfmt::skip]
const THRESHOLDS: [f64; 24] = [
    1e-17, 0.5 * LN_2, SQRT_2 - 1.0, 0.5 * SQRT_2, SQRT_2, SQRT_2 + 1.0, 2.0, 8.0, 20.0, 100.0, 707.0, 709.0,
    709.782712893384, 710.4758600739439, 745.1332191019411, 1020.0, 1024.0, 1074.0, 16777216.0, 1073741824.0,
    9007199254740992.0, 1e22, 1e150,
    // The float that is closest to a multiple of a right angle.
    5.319372648326541e255,
];

fn pick<T: Copy>(rng: &mut Rng, all: &[T]) -> T {
    all[rng.usize(..all.len())]
}

fn nudged(rng: &mut Rng, x: f64) -> f64 {
    f64::from_bits(x.to_bits().saturating_add_signed(rng.i64(-2..=2))).min(f64::MAX)
}

/// A finite float, from a mixture of ordinary and awkward ones.
pub fn float(rng: &mut Rng) -> f64 {
    let size = match rng.u8(..12) {
        0 => pick(rng, &EXTREMES),
        1 => {
            let threshold = pick(rng, &THRESHOLDS);
            nudged(rng, threshold)
        }
        2 => f64::from_bits(rng.u64(..INF.to_bits())),
        3 => f64::from(rng.u8(..40)) / 4.0,
        4 => {
            let bits = rng.u32(2..34);
            let angle = rng.u64(1..1 << bits) as f64 * FRAC_PI_2;
            nudged(rng, angle)
        }
        5 => 1.0 + (rng.f64() - 0.5) * 0.5f64.powi(rng.i32(0..53)),
        6 | 7 => 2f64.powf(rng.f64() * 40.0 - 28.0),
        8 | 9 => rng.f64(),
        _ => rng.f64() * 8.0,
    };
    if rng.bool() { size } else { -size }
}

/// An interval that holds `inner`, and often ends with it, at zero, or at infinity.
pub fn around(rng: &mut Rng, inner: Interval) -> Interval {
    let mut above = |end: f64| match rng.u8(..10) {
        0..4 => end,
        4 => INF,
        5 => end.max(if rng.bool() { 0.0 } else { -0.0 }),
        6 => end.max(float(rng)),
        7 => end + end.abs() * 0.5f64.powi(rng.i32(0..53)),
        _ => end + rng.f64() * 4.0,
    };
    Interval::new(-above(-inner.inf()), above(inner.sup()))
}

/// Any interval but the empty one.
pub fn any_interval(rng: &mut Rng) -> Interval {
    let point = Interval::point(float(rng));
    around(rng, point)
}

/// Every interval whose ends are zero, infinite, or a few sizes between.
pub fn corner_intervals() -> Vec<Interval> {
    let ends = [-INF, f64::MIN, -3.0, -5e-324, -0.0, 0.0, 1e-200, 0.1, f64::MAX, INF];
    ends.iter().flat_map(|&inf| ends.map(|sup| Interval::try_new(inf, sup))).flatten().collect()
}

/// A point, and the narrowest enclosure of an operation there if it is defined.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub a: f64,
    pub b: f64,
    pub value: Option<Interval>,
}

impl Sample {
    pub fn point(&self) -> [Interval; 3] {
        [Interval::point(self.a), Interval::point(self.b), self.value.unwrap_or(Interval::ENTIRE)]
    }

    /// The operands and the result, each widened at random.
    pub fn widened(&self, rng: &mut Rng) -> [Interval; 3] {
        self.point().map(|inner| around(rng, inner))
    }
}

/// The oracle is the slow part, so all tests share its answers.
pub static SAMPLES: LazyLock<Vec<(Operation, Vec<Sample>)>> =
    LazyLock::new(|| Operation::all().map(|operation| (operation, samples(operation))).collect());

fn samples(operation: Operation) -> Vec<Sample> {
    let mut rng = Rng::with_seed(1788);
    let signed = |sizes: &[f64]| sizes.iter().flat_map(|&size| [size, -size]).collect::<Vec<_>>();
    let extremes = signed(&EXTREMES);
    let mut points: Vec<(f64, f64)> = if operation.is_binary() {
        extremes.iter().flat_map(|&a| extremes.iter().map(move |&b| (a, b))).collect()
    } else {
        extremes.into_iter().chain(signed(&THRESHOLDS)).map(|a| (a, 0.0)).collect()
    };
    points.extend((0..rounds(400)).map(|_| (float(&mut rng), float(&mut rng))));
    points.into_iter().map(|(a, b)| Sample { a, b, value: oracle::narrowest(operation, a, b) }).collect()
}

/// Each sample as a point and in several wider boxes.
pub fn cases(samples: &[Sample]) -> (Vec<Sample>, Vec<[Interval; 3]>) {
    let mut rng = Rng::with_seed(754);
    let mut all: Vec<_> = samples.iter().map(|sample| (*sample, sample.point())).collect();
    for _ in 0..8 {
        all.extend(samples.iter().map(|sample| (*sample, sample.widened(&mut rng))));
    }
    all.into_iter().unzip()
}
