//! Guesses that splitting a box would only multiply it. A wrong guess loses nothing: the box is reported.

use crate::arithmetic::{Interval, Slice, SliceMut, copy};
use crate::context::{HAS_HEAP, Settings};
use crate::prove::feasibility::{Holds, holds, relations_hold};
use crate::system::{Relations, Sense};

/// Whether every relation that is undecided on a box is nearly as wide at a single point, because of interval
/// parameters or of rounding, so that no part of the box could be decided either.
pub(crate) fn is_dominated(relations: &dyn Relations, x: &[Interval], point: &mut [Interval]) -> bool {
    for (point, x) in point.iter_mut().zip(x) {
        *point = Interval::point(x.mid());
    }
    relations.signature().senses.iter().enumerate().all(|(relation, &sense)| {
        let whole = relations.value(relation, x);
        holds(sense, whole) == Holds::Everywhere
            || (whole.range.is_bounded()
                && whole.range.width() <= 1.25 * relations.value(relation, point).range.width())
    })
}

/// A variable whose zero parts the solutions in a box, as it does the two signs of a square root.
pub(crate) fn parted_at_zero(
    relations: &dyn Relations,
    x: &[Interval],
    slice: &mut [Interval],
) -> Option<usize> {
    x.iter().enumerate().position(|(variable, side)| {
        side.inf() < 0.0 && 0.0 < side.sup() && {
            copy(slice, x);
            SliceMut(slice)[variable] = Interval::ZERO;
            relations_hold(relations, slice, |_| true) == Holds::Nowhere
        }
    })
}

fn equations(relations: &dyn Relations) -> impl Iterator<Item = usize> {
    let senses = relations.signature().senses.iter().enumerate();
    senses.filter(|(_, sense)| **sense == Sense::Equal).map(|(relation, _)| relation)
}

/// Whether an equation's value `is_hidden` at each of a few points of a box.
fn is_hidden_all_over(
    relations: &dyn Relations,
    settings: &Settings<'_>,
    relation: usize,
    x: &[Interval],
    point: &mut [Interval],
    is_hidden: &dyn Fn(Interval) -> bool,
) -> bool {
    /// Where the samples lie along each variable, from -1 to 1. No three are in line.
    const PLACES: [f64; 7] = [-1.0, 0.93, 0.07, -0.61, 1.0, 0.38, -0.87];
    (0..4).all(|sample| {
        for (variable, (point, &x)) in point.iter_mut().zip(x).enumerate() {
            // Across the tolerance, an equation that has merely converged shows its slope.
            let reach = (0.5 * x.width()).max(settings.enough_for(variable, x)).max(1e-13 * x.magnitude());
            let place = Slice(&PLACES)[(sample + 3 * variable + variable / 7 * sample) % 7];
            *point = Interval::point(x.mid() + place * reach.min(0.25 * f64::MAX));
        }
        is_hidden(relations.value(relation, point).range)
    })
}

/// What rounding leaves to be learnt by splitting a box.
pub(crate) enum Rounding {
    /// It hides no equation's sign.
    Clear,
    /// It hides one, which says nothing of this variable.
    Spares(usize),
    Hopeless,
}

/// Whether rounding hides an equation's sign all over a box, as around a multiple root. A value counts as
/// hidden within `margin` times its own width of zero.
pub(crate) fn rounding(
    relations: &dyn Relations,
    settings: &Settings<'_>,
    x: &[Interval],
    point: &mut [Interval],
    margin: f64,
) -> Rounding {
    /// The widest that a hidden equation's variables may be, unless it underflows everywhere; and the width
    /// to which the others are split. Both are relative to their sizes or to 1.
    const WIDEST: (f64, f64) = (1.0 / 256.0, 1.0 / 65_536.0);
    let (signature, width) =
        (relations.signature(), |x: Interval| (x.sup() - x.inf()) / x.mignitude().max(1.0));
    let is_hidden = |value: Interval| {
        value.is_bounded() && !value.is_point() && value.mignitude() <= margin * value.width()
    };
    let (mut hidden_width, mut all_underflow) = (None, true);
    for relation in equations(relations) {
        let entries = Slice(signature.pattern).at(signature.row(relation));
        let own = match HAS_HEAP {
            true => entries.iter().map(|entry| width(Slice(x)[entry.1 as usize])).fold(0.0, f64::max),
            false => x.iter().map(|&x| width(x)).fold(0.0, f64::max),
        };
        all_underflow = all_underflow && relations.value(relation, x).range.magnitude() < f64::MIN_POSITIVE;
        let is_lost = (own <= WIDEST.0 || all_underflow)
            && is_hidden_all_over(relations, settings, relation, x, point, &is_hidden);
        all_underflow &= is_lost;
        if is_lost && own <= WIDEST.0 {
            hidden_width = Some(own.max(hidden_width.unwrap_or(0.0)));
        }
    }
    let (mut verdict, mut widest) = match hidden_width {
        _ if all_underflow => return Rounding::Hopeless,
        Some(_) if !HAS_HEAP => return Rounding::Hopeless,
        Some(hidden) => (Rounding::Hopeless, WIDEST.0.min(4.0 * hidden).max(WIDEST.1)),
        None => return Rounding::Clear,
    };
    for (variable, &x) in x.iter().enumerate() {
        let reachable = x.intersect(Interval::raw(f64::MIN, f64::MAX));
        if width(reachable) > widest && reachable.width() > settings.enough_for(variable, x) {
            (verdict, widest) = (Rounding::Spares(variable), width(reachable));
        }
    }
    verdict
}

/// Whether overflow hides an equation's sign all over a box, even at its point nearest to the origin. Very
/// far out, a part of the box is enough: else the search would trace the edge of the overflow, which is a
/// surface.
pub(crate) fn is_lost_in_overflow(
    relations: &dyn Relations,
    settings: &Settings<'_>,
    x: &[Interval],
    point: &mut [Interval],
) -> bool {
    let is_hidden = |value: Interval| value.contains(0.0) && !value.is_bounded();
    if x.iter().any(|x| x.mignitude() > 1e50) {
        return equations(relations).any(|relation| is_hidden(relations.value(relation, x).range));
    }
    equations(relations).any(|relation| {
        for (point, x) in point.iter_mut().zip(x) {
            *point = Interval::point(x.inf().max(0.0).min(x.sup()));
        }
        is_hidden(relations.value(relation, point).range)
            && is_hidden_all_over(relations, settings, relation, x, point, &is_hidden)
    })
}
