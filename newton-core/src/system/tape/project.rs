//! Narrows the operands of a slot by its range.

use alloc::vec::Vec;

use super::definition::{Addend, Definition};
use super::real::Real;
use super::univariate::{binary_inverse, lane};
use crate::arithmetic::Interval;
use crate::arithmetic::lanes::inverse;

/// Keeps the members of `x` whose product with some member of `other` lies in `product`.
fn factor(product: Interval, x: Interval, other: Interval) -> Interval {
    match (other.inf(), other.sup()) {
        (1.0, 1.0) => product,
        (-1.0, -1.0) => -product,
        _ => x.intersect(inverse::mul(lane(product), lane(x), lane(other)).lane(0)),
    }
}

impl Definition {
    /// Calls `narrow` with each operand, and a range that holds its value at every point of `ranges` where this slot is
    /// defined and lies in `y`. A branch of an `if` may be undefined there, so it is left alone. Sums are rounded as
    /// `T` is, and `terms` is scratch memory for them.
    #[inline]
    pub fn project<T: Real, E>(
        &self,
        addends: &[Addend],
        y: Interval,
        (ranges, terms): (&mut [Interval], &mut Vec<[T; 2]>),
        mut narrow: impl FnMut(&mut [Interval], usize, Interval) -> Result<(), E>,
    ) -> Result<(), E> {
        let range = |slot: u32| ranges[slot as usize];
        let narrowed = match *self {
            Self::Variable | Self::Constant(_) => return Ok(()),
            // Each term is the total less the others. Those are added from both sides, so that an infinite term is
            // narrowed too.
            Self::Sum(first, end, constant) => {
                let (addends, mut earlier) = (&addends[first as usize..end as usize], T::exact(0.0));
                terms.clear();
                for &Addend(slot, by) in addends {
                    let term = T::enclosed(range(slot)).scaled(by);
                    terms.push([term, earlier]);
                    earlier = earlier + term;
                }
                let mut rest = T::enclosed(y) - T::enclosed(constant);
                for (&Addend(slot, by), &[term, earlier]) in addends.iter().zip(&*terms).rev() {
                    let (slot, allowed) = (slot as usize, (rest - earlier).enclosure());
                    if !term.enclosure().is_subset(allowed) {
                        narrow(ranges, slot, factor(allowed, ranges[slot], by))?;
                    }
                    rest = rest - term;
                }
                return Ok(());
            }
            Self::Unary(function, a) => [Some((a, function.inverse(y, range(a)))), None],
            Self::Product(a, b) => {
                let first = factor(y, range(a), range(b)).intersect(range(a));
                [Some((a, first)), (!first.is_empty()).then(|| (b, factor(y, range(b), first)))]
            }
            Self::Quotient(a, b) => {
                let dividend = (T::enclosed(y) * T::enclosed(range(b))).enclosure();
                [Some((a, dividend)), Some((b, factor(range(a), range(b), y)))]
            }
            Self::Binary(function, a, b) => {
                let [first, second] = binary_inverse(function, y, range(a), range(b));
                [Some((a, first)), Some((b, second))]
            }
            // A branch that cannot give the result is not the one taken, which bounds the test.
            Self::Choose([test, then, otherwise], _) => {
                let end = |branch| if range(branch).intersect(y).is_empty() { 0.0 } else { f64::INFINITY };
                [Some((test, Interval::raw(-end(then), end(otherwise)))), None]
            }
        };
        narrowed
            .into_iter()
            .flatten()
            .try_for_each(|(operand, range)| narrow(ranges, operand as usize, range))
    }
}
