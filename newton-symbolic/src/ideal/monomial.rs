//! Monomials in up to 32 unknowns, in the graded reverse lexicographic order.

use std::cmp::Ordering;

pub const MOST_UNKNOWNS: usize = 32;
/// Twice this still leaves the top bit of a byte free.
pub const HIGHEST_DEGREE: u32 = 60;
const TOP_BITS: u64 = 0x8080_8080_8080_8080;

/// A byte for each exponent. That of the last unknown is the most significant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomial {
    pub degree: u32,
    words: [u64; 4],
}

impl Monomial {
    pub fn power(unknown: usize, exponent: u32) -> Self {
        let mut words = [0; 4];
        words[3 - unknown / 8] = u64::from(exponent) << (8 * (unknown % 8));
        Self { degree: exponent, words }
    }

    pub fn exponent(self, unknown: usize) -> u32 {
        (self.words[3 - unknown / 8] >> (8 * (unknown % 8)) & 0xff) as u32
    }

    pub fn times(self, other: Self) -> Self {
        Self {
            degree: self.degree + other.degree,
            words: std::array::from_fn(|at| self.words[at] + other.words[at]),
        }
    }

    /// The quotient, if it is a monomial.
    pub fn over(self, other: Self) -> Option<Self> {
        let divides = (0..4).all(|at| ((self.words[at] | TOP_BITS) - other.words[at]) & TOP_BITS == TOP_BITS);
        divides.then(|| Self {
            degree: self.degree - other.degree,
            words: std::array::from_fn(|at| self.words[at] - other.words[at]),
        })
    }

    pub fn least_multiple(self, other: Self) -> Self {
        let power = |unknown| Self::power(unknown, self.exponent(unknown).max(other.exponent(unknown)));
        (0..MOST_UNKNOWNS).map(power).fold(Self::default(), Self::times)
    }
}

impl Ord for Monomial {
    fn cmp(&self, other: &Self) -> Ordering {
        self.degree.cmp(&other.degree).then_with(|| other.words.cmp(&self.words))
    }
}

impl PartialOrd for Monomial {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
