//! The circular functions of one angle of any size, by Cody and Waite's reduction or Payne and Hanek's.

use core::f64::consts::FRAC_2_PI;

use super::circular::reduced_sine;
use super::{Estimate, ROUNDER};
use crate::arithmetic::slice::Slice;
use crate::arithmetic::vector::Portable;

/// The bits of `1 / (2 pi)`, after 64 before the point.
#[rustfmt::skip]
const TURNS_PER_RADIAN: [u64; 20] = [
    0x0000000000000000, 0x28be60db9391054a, 0x7f09d5f47d4d3770, 0x36d8a5664f10e410, 0x7f9458eaf7aef158,
    0x6dc91b8e909374b8, 0x01924bba82746487, 0x3f877ac72c4a69cf, 0xba208d7d4baed121, 0x3a671c09ad17df90,
    0x4e64758e60d4ce7d, 0x272117e2ef7e4a0e, 0xc7fe25fff7816603, 0xfbcbc462d6829b47, 0xdb4d9fb3c9f2c26d,
    0xd3d18fd9a797fa8b, 0x5d49eeb1faf97c5e, 0xcf41ce7de294a4ba, 0x9afed7ec47e35742, 0x1580cc11bf1edaea,
];
/// The first 64 bits of pi.
const PI_BITS: u64 = 0xc90fdaa22168c234;
/// The first 43 bits of `pi / 2`, and the rest of it, which is below 2^-43, to within 2^-96.
const RIGHT_ANGLE: [f64; 2] = [1.5707963267948344, 6.223372171896613e-14];

/// The angle `right_angles * pi / 2 + rest`, modulo a turn.
#[derive(Clone, Copy)]
pub struct Angle {
    right_angles: u32,
    /// At most 0.7854 in size, and within 1.01 u.
    rest: f64,
}

impl Angle {
    /// Reduces a finite `x`.
    ///
    /// Below 1024, `k` has 10 bits, so its first product is exact, and so is the difference: a multiple of 2^-53 below 1,
    /// unless `k` is zero. The second product errs by 2^-85 in all, which is 0.004 u of a `rest` above 2^-24.
    #[inline]
    pub fn new(x: f64) -> Self {
        let rounded = x * FRAC_2_PI + ROUNDER;
        let k = rounded - ROUNDER;
        let rest = (x - k * RIGHT_ANGLE[0]) - k * RIGHT_ANGLE[1];
        if x.abs() < 1024.0 && (rest.abs() > 1.0 / f64::from(1 << 24) || k == 0.0) {
            return Self { right_angles: rounded.to_bits() as u32 & 3, rest };
        }
        Self::by_integers(x)
    }

    /// Reduces a finite `x` above pi / 4.
    ///
    /// For `|x| = m 2^e`, only the bits of `2^e / (2 pi)` after the point matter. 192 of them give the share of a
    /// turn to within 1.01 * 2^-128. No float here is within 2^-64 turns of a multiple of a right angle (a test
    /// proves that), so this costs `rest` 0.001 u. Cutting to 64 bits costs 0.005 u, and rounding u.
    #[inline(never)]
    fn by_integers(x: f64) -> Self {
        let bits = x.abs().to_bits();
        let (m, start) = (u128::from(bits & ((1 << 52) - 1) | 1 << 52), (bits >> 52) as usize - (1075 - 64));
        let window = |word: usize| {
            let at = |word: usize| Slice(&TURNS_PER_RADIAN)[start / 64 + word];
            u128::from(at(word) << (start % 64) | at(word + 1) >> 1 >> (63 - start % 64))
        };
        let turns = ((m * window(0)) << 64).wrapping_add(m * window(1)).wrapping_add((m * window(2)) >> 64);
        let turns = if x < 0.0 { turns.wrapping_neg() } else { turns };
        // In units of 2^-128 right angles.
        let rest = (turns << 2).cast_signed();
        let zeros = (rest.unsigned_abs() | 1).leading_zeros();
        let radians = (((rest.unsigned_abs() << zeros) >> 64) * u128::from(PI_BITS)) >> 65;
        let scale = f64::from_bits(u64::from(rest < 0) << 63 | u64::from(1023 - 62 - zeros) << 52);
        Self {
            right_angles: (turns.wrapping_add(1 << 125) >> 126) as u32,
            rest: radians as i64 as f64 * scale,
        }
    }

    /// `floor(angle / (pi / 2))`, modulo 4.
    #[inline]
    pub fn quadrant(self) -> u32 {
        self.right_angles.wrapping_sub(u32::from(self.rest < 0.0)) & 3
    }

    /// The sine of the angle that is `shift` right angles larger.
    ///
    /// That of `rest` is within 3 u. Its cosine is `1 - 2 sin^2(rest / 2)`, where the square is within 5.7 u and at
    /// most 0.42 of the result: 3.5 u.
    #[inline]
    pub fn sine(self, shift: u32) -> Estimate<Portable> {
        let right_angles = self.right_angles + shift;
        let is_cosine = right_angles & 1 == 1;
        let sine = reduced_sine(Portable(if is_cosine { 0.5 * self.rest } else { self.rest })).0;
        let size = if is_cosine { 1.0 - 2.0 * sine * sine } else { sine };
        Estimate::within(3.5, Portable(if right_angles & 2 == 0 { size } else { -size }))
    }

    /// The quotient of a value within 3 u and one within 3.5 u.
    #[inline]
    pub fn tangent(self) -> Estimate<Portable> {
        Estimate::within(7.5, self.sine(0).value / self.sine(1).value)
    }
}
