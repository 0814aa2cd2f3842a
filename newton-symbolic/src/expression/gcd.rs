//! The greatest common divisor, by Lehmer's method. That of `num-bigint` takes a pass over both numbers for each bit.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

/// The greatest common divisor, which is not negative.
pub fn gcd(first: &BigInt, second: &BigInt) -> BigInt {
    let (mut a, mut b) = (first.abs(), second.abs());
    while !b.is_zero() {
        // Euclid's steps on the leading bits. Their matrix has the determinant 1 or -1, so it keeps the divisors.
        let shift = a.bits().max(b.bits()).saturating_sub(62);
        let [mut x, mut y] = [&a, &b].map(|number| (number >> shift).to_i64().unwrap_or(0));
        let mut rows = [[1_i64, 0], [0, 1]];
        while y >> 32 > 0 {
            let quotient = x / y;
            (x, y) = (y, x - quotient * y);
            rows = [rows[1], [0, 1].map(|side| rows[0][side] - quotient * rows[1][side])];
        }
        let bits = a.bits() + b.bits();
        if rows[0] != [1, 0] {
            [a, b] = rows.map(|[of_a, of_b]| (&a * of_a + &b * of_b).abs());
        }
        if a.bits() + b.bits() + 8 > bits && !b.is_zero() {
            a %= &b;
            std::mem::swap(&mut a, &mut b);
        }
    }
    a
}
