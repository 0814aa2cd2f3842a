//! What a slot is, and its value.

use super::real::Real;
use super::univariate::Univariate;
use crate::arithmetic::number::branches;
use crate::arithmetic::{Function2, Interval};

/// What a slot is. Its operands are the numbers of slots.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Definition {
    /// The variable of the same number.
    Variable,
    /// A real number in this interval.
    Constant(Interval),
    /// The addends from the first number up to the second, plus a constant.
    Sum(u32, u32, Interval),
    /// `a * b`
    Product(u32, u32),
    /// `a / b`
    Quotient(u32, u32),
    /// A function of one operand.
    Unary(Univariate, u32),
    /// A function of two operands.
    Binary(Function2, u32, u32),
    /// A test, and the values where it is negative (or zero, unless the flag is set) and elsewhere.
    Choose([u32; 3], bool),
}

/// A slot, and an enclosure of its coefficient in a sum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Addend(pub u32, pub Interval);

impl Definition {
    /// The slots that it reads. `addends` are those of all sums.
    pub fn operands(self, addends: &[Addend]) -> impl Iterator<Item = usize> {
        let (addends, slots, count) = match self {
            Self::Variable | Self::Constant(_) => (&[][..], [0; 3], 0),
            Self::Sum(first, end, _) => (&addends[first as usize..end as usize], [0; 3], 0),
            Self::Unary(_, a) => (&[][..], [a; 3], 1),
            Self::Product(a, b) | Self::Quotient(a, b) | Self::Binary(_, a, b) => (&[][..], [a, b, b], 2),
            Self::Choose(operands, _) => (&[][..], operands, 3),
        };
        addends.iter().map(|addend| addend.0).chain(slots.into_iter().take(count)).map(|slot| slot as usize)
    }

    /// Its values where it is defined, from those of its operands; and whether the operation itself is defined and
    /// continuous on all of those. A variable may be anything.
    #[inline]
    pub fn value<T: Real>(&self, addends: &[Addend], at: impl Fn(u32) -> T) -> (T, bool) {
        match *self {
            Self::Variable => (T::enclosed(Interval::ENTIRE), true),
            Self::Constant(value) => (T::enclosed(value), !value.is_empty()),
            Self::Sum(first, end, constant) => {
                let add = |sum: T, &Addend(slot, by): &Addend| sum + at(slot).scaled(by);
                (addends[first as usize..end as usize].iter().fold(T::enclosed(constant), add), true)
            }
            Self::Product(a, b) => (at(a) * at(b), true),
            Self::Quotient(a, b) => (at(a) / at(b), !at(b).enclosure().contains(0.0)),
            Self::Unary(function, a) => T::unary(function, at(a)),
            Self::Binary(function, a, b) => T::binary(function, at(a), at(b)),
            Self::Choose(operands @ [test, then, otherwise], strict) => (
                at(test).choose(strict, at(then), at(otherwise)),
                taken(operands, strict, at(test).enclosure()).is_some(),
            ),
        }
    }
}

/// The branch of an `if` that is taken for every value of its test.
#[inline]
pub fn taken([_, then, otherwise]: [u32; 3], strict: bool, test: Interval) -> Option<usize> {
    match branches(test, strict) {
        (true, false) => Some(then as usize),
        (false, true) => Some(otherwise as usize),
        _ => None,
    }
}
