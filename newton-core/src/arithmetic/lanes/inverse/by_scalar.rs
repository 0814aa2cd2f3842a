//! The inverses of the special functions, by the scalar code in each lane.

use super::Pair;
use crate::arithmetic::lanes::elementary::proper;
use crate::arithmetic::special::inverse;
use crate::arithmetic::{Interval, Intervals, Lanes};

/// Narrows each lane of `x` whose operands are proper. `narrow` gets the lane, its result and its `x`.
#[inline(never)]
fn each_lane<L: Lanes>(
    result: Intervals<L>,
    mut x: Intervals<L>,
    narrow: &dyn Fn(usize, Interval, Interval) -> Interval,
) -> Intervals<L> {
    for lane in 0..L::WIDTH {
        if let (Some(y), Some(side)) = (proper(&result, lane), proper(&x, lane)) {
            x.set_lane(lane, narrow(lane, y, side));
        }
    }
    x
}

macro_rules! inverses {
    ($($unary:ident)*; $($binary:ident = $body:ident)*) => {
        $(#[inline(always)]
        pub(in crate::arithmetic::lanes) fn $unary<L: Lanes>(result: Intervals<L>, x: Intervals<L>) -> Intervals<L> {
            each_lane(result, x, &|_, y, x| inverse::$unary(y, x))
        })*
        $(#[inline(always)]
        pub(in crate::arithmetic::lanes) fn $binary<L: Lanes>(
            result: Intervals<L>,
            order: Intervals<L>,
            x: Intervals<L>,
        ) -> Pair<L> {
            let narrow = |lane, y, x| proper(&order, lane).map_or(x, |order| inverse::$body(order, y, x));
            (order, each_lane(result, x, &narrow))
        })*
    };
}

inverses! {
    floor ceil round exp_m1 ln_1p sinc erfc normcdf gamma ln_gamma;
    bessel_j = whole bessel_y = bessel_y bessel_i = bessel_i bessel_k = bessel_k
    polygamma = whole sinc_derivative = whole
}
