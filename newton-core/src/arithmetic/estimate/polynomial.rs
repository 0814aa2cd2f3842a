//! The polynomials behind the estimates.
//!
//! Each interpolates the tail of a Taylor series at Chebyshev nodes, lowest degree first. The test
//! below proves its stated distance from that tail, in exact arithmetic.

use crate::arithmetic::vector::Floats;

/// `(e^r - 1 - r) / r^2` for `|r| <= 0.347`, to within 2 u.
pub const EXP: [f64; 10] = [
    0.5000000000000001,
    0.16666666666666669,
    0.04166666666662374,
    0.008333333333330032,
    0.0013888888917406447,
    0.00019841269863201828,
    2.4801520996825697e-05,
    2.7557268229963227e-06,
    2.76202305675069e-07,
    2.5100494788905042e-08,
];

/// `(2 atanh(s) - 2 s) / s^3` in `z = s^2 <= 0.0295`, to within 4 u.
pub const LN: [f64; 7] = [
    0.666666666666667,
    0.3999999999989819,
    0.28571428626570206,
    0.2222221103781659,
    0.18182896183483085,
    0.15331487235865734,
    0.14619343453512615,
];

/// `(sin(r) - r) / r^3` in `z = r^2 <= 2.468`, to within 0.2 u.
pub const SIN: [f64; 8] = [
    -0.16666666666666666,
    0.008333333333333316,
    -0.00019841269841254952,
    2.7557319219157402e-06,
    -2.5052107616253936e-08,
    1.6058977264345972e-10,
    -7.643968760703259e-13,
    2.7314256159111054e-15,
];

/// `(asin(s) - s) / s^3` in `z = s^2 <= 0.25`, to within 3 u.
pub const ASIN: [f64; 12] = [
    0.1666666666666665,
    0.07500000000020764,
    0.044642857103423646,
    0.03038194736709848,
    0.02237204763174451,
    0.017355259955786323,
    0.013929652902326633,
    0.011875494382636922,
    0.0078029494773533175,
    0.01603551434914882,
    -0.010749050339697808,
    0.028169218060881414,
];

/// `(atan(t) - t) / t^3` in `z = t^2 <= 0.172`, to within 1 u.
pub const ATAN: [f64; 11] = [
    -0.3333333333333333,
    0.19999999999995416,
    -0.14285714284644896,
    0.11111111013517383,
    -0.0909090450755384,
    0.07692181553432291,
    -0.06664488411798739,
    0.05857949051651406,
    -0.050844051701967326,
    0.03920151873355892,
    -0.019140021905694565,
];

/// Horner's rule on the even and the odd terms side by side, which halves the latency.
///
/// In each polynomial above the even terms sum to at most 1.15 times the value, and the odd ones to at most 0.15
/// times; those after the first two are under 0.02 of it. The last step of the even chain costs 1.15 u, the joining
/// step 1.15 u, the last step of the odd chain 0.15 u, and all others 0.1 u together: the error is below 3 u.
#[inline(always)]
pub fn evaluate<L: Floats, const N: usize>(coefficients: &[f64; N], z: L) -> L {
    let square = z * z;
    let coefficients = crate::arithmetic::Slice(coefficients);
    let (mut last, mut other) = (L::splat(coefficients[N - 1]), L::splat(coefficients[N - 2]));
    for degree in (0..N - 2).rev() {
        (last, other) = (other, last.mul_add(square, L::splat(coefficients[degree])));
    }
    last.mul_add(z, other)
}

#[cfg(test)]
mod tests {
    use std::vec;
    use std::vec::Vec;

    use dashu_ratio::RBig;

    use super::*;

    fn exact(x: f64) -> RBig {
        RBig::try_from(x).unwrap()
    }

    /// Bounds the distance on `range`, in units of u, from the series whose first term is `first`
    /// and whose coefficient `k + 1` is `ratio(k)` times coefficient `k`.
    fn distance(polynomial: &[f64], range: [f64; 2], first: RBig, ratio: fn(f64) -> [f64; 2]) -> f64 {
        // Every series here falls by 3/4 or more a term, so the rest is below 4^-40.
        const TERMS: usize = 40;
        let mut difference = Vec::new();
        let mut term = first;
        for k in 0..TERMS {
            difference.push(&term - exact(polynomial.get(k).copied().unwrap_or(0.0)));
            let [above, below] = ratio(k as f64);
            term = term * exact(above) / exact(below);
        }
        // Horner's rule in the Chebyshev basis of the range, where 2 t T(j) = T(j + 1) + T(|j - 1|).
        let centre = (exact(range[0]) + exact(range[1])) / exact(2.0);
        let half_radius = (exact(range[1]) - &centre) / exact(2.0);
        let mut chebyshev = vec![RBig::ZERO; TERMS + 1];
        for coefficient in difference.into_iter().rev() {
            let mut next = vec![RBig::ZERO; TERMS + 1];
            next[0] = coefficient;
            for (j, weight) in chebyshev.iter().enumerate().take(TERMS) {
                next[j] += weight * &centre;
                next[j + 1] += weight * &half_radius;
                next[j.abs_diff(1)] += weight * &half_radius;
            }
            chebyshev = next;
        }
        // No Chebyshev polynomial exceeds 1 there.
        let sum: f64 = chebyshev.iter().map(|weight| weight.to_f64().value().abs()).sum();
        sum / (0.5 * f64::EPSILON) + 1e-6
    }

    #[test]
    fn each_polynomial_is_as_close_as_stated() {
        let over = |above: f64, below: f64| exact(above) / exact(below);
        let odd = |k: f64| [2.0 * k + 3.0, 2.0 * k + 5.0];
        let alternating = |k: f64| [-2.0 * k - 3.0, 2.0 * k + 5.0];
        let sine = |k: f64| [-1.0, (2.0 * k + 4.0) * (2.0 * k + 5.0)];
        let arcsine = |k: f64| [(2.0 * k + 3.0) * (2.0 * k + 3.0), (2.0 * k + 4.0) * (2.0 * k + 5.0)];
        assert!(distance(&EXP, [-0.347, 0.347], over(1.0, 2.0), |k| [1.0, k + 3.0]) < 2.0);
        assert!(distance(&LN, [0.0, 0.0295], over(2.0, 3.0), odd) < 4.0);
        assert!(distance(&SIN, [0.0, 2.468], over(-1.0, 6.0), sine) < 0.2);
        assert!(distance(&ASIN, [0.0, 0.25], over(1.0, 6.0), arcsine) < 3.0);
        assert!(distance(&ATAN, [0.0, 0.172], over(-1.0, 3.0), alternating) < 1.0);
    }
}
