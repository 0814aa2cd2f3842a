//! The distributed form: the relations that are small polynomials, expanded into monomials.
//!
//! Every system carries it and few programs read it, so it is one string of bytes, which costs rustc
//! nothing. For each relation there is the number of its monomials, or 0 if it is not expanded. For each
//! monomial there are the two ends of its coefficient, the number of its powers, and for each power a symbol
//! of four bytes and an exponent of one. The symbols are the variables and then the *factors*: the
//! subexpressions that depend on parameters alone.

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

use super::Gradients;
use super::tape::Recorded;
use crate::arithmetic::Interval;

/// A system with its distributed form. Only the papers' strategies link it.
pub trait Expanded: Gradients {
    /// The monomials of all relations, encoded.
    fn monomials(&self) -> &[u8];

    /// Encloses a factor's values, where it is defined.
    fn factor(&self, index: usize) -> Interval;

    /// Evaluates one relation's `lhs - rhs` as written, in numbers that record it.
    fn record<'a>(&self, relation: usize, x: &[Recorded<'a>]) -> Recorded<'a>;
}

/// A symbol and its exponent.
pub type Power = (u32, u8);

/// Appends one relation to an encoded form. It has at most 255 monomials, each of at most 255 powers.
#[cfg(feature = "alloc")]
pub fn encode_relation<'a>(
    monomials: impl ExactSizeIterator<Item = (Interval, &'a [Power])>,
    bytes: &mut Vec<u8>,
) {
    let count = |length: usize| u8::try_from(length).expect("the compiler caps the size of an expansion");
    bytes.push(count(monomials.len()));
    for (coefficient, powers) in monomials {
        bytes.extend_from_slice(&coefficient.inf().to_le_bytes());
        bytes.extend_from_slice(&coefficient.sup().to_le_bytes());
        bytes.push(count(powers.len()));
        for &(symbol, exponent) in powers {
            let [a, b, c, d] = symbol.to_le_bytes();
            bytes.extend_from_slice(&[a, b, c, d, exponent]);
        }
    }
}

/// Takes one relation off an encoded form, and hands each of its monomials to `each`.
#[cfg(feature = "alloc")]
pub fn decode_relation(bytes: &mut &[u8], mut each: impl FnMut(Interval, &[Power])) {
    fn take<const N: usize>(bytes: &mut &[u8]) -> [u8; N] {
        let (first, rest) = bytes.split_first_chunk().unwrap_or_else(|| crate::arithmetic::broken());
        *bytes = rest;
        *first
    }

    let mut powers = Vec::new();
    for _ in 0..u8::from_le_bytes(take(bytes)) {
        let coefficient = Interval::raw(f64::from_le_bytes(take(bytes)), f64::from_le_bytes(take(bytes)));
        powers.clear();
        for _ in 0..u8::from_le_bytes(take(bytes)) {
            powers.push((u32::from_le_bytes(take(bytes)), u8::from_le_bytes(take(bytes))));
        }
        each(coefficient, &powers);
    }
}
