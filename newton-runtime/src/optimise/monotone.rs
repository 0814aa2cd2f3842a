//! Moves a box to its face, along a variable in which the cost is monotone and no constraint is in the way.
//!
//! This step drops feasible points, but each has a point on the face that is feasible and no worse. Along the way
//! there the system stays defined, the variable keeps its bounds, and each row either holds on the whole box or
//! moves away from its bound.

use super::problem::Problem;
use crate::arithmetic::Interval;
use crate::context::Meter;
use crate::system::tape::Derivatives;

/// Narrows the variables `x`, given the derivatives on them. Returns how many it narrowed.
pub fn move_to_faces(
    problem: &Problem<'_>,
    on: &Derivatives<Interval>,
    x: &mut [Interval],
    meter: &mut Meter<'_>,
) -> usize {
    let slots = || problem.rows.iter().map(|row| row.slot).chain([problem.cost]);
    if !slots().all(|slot| on.is_continuous[slot]) {
        return 0;
    }
    // For each variable, whether it may fall and whether it may rise.
    let mut may_move = alloc::vec![[true; 2]; x.len()];
    let mut restrict = |slot: usize, [may_fall, may_rise]: [bool; 2]| {
        for (variable, slope) in on.gradient(problem, slot) {
            let (may_follow, may_oppose) = (slope.sup() > 0.0, slope.inf() < 0.0);
            may_move[variable][0] &= (may_fall || !may_follow) && (may_rise || !may_oppose);
            may_move[variable][1] &= (may_rise || !may_follow) && (may_fall || !may_oppose);
        }
    };
    restrict(problem.cost, [true, false]);
    for row in &problem.rows {
        let value = on.values[row.slot];
        let is_clear = [value.inf() >= row.range.inf(), value.sup() <= row.range.sup()];
        restrict(row.slot, if row.is_equation { [false; 2] } else { is_clear });
    }
    let face = |variable: usize| {
        let (range, inner) = (x[variable], x[variable].intersect(problem.inner[variable]));
        let inner = if problem.is_integer[variable] { inner.integers() } else { inner };
        let face = match may_move[variable] {
            [true, _] if inner.inf().is_finite() => Interval::raw(range.inf(), inner.inf()),
            [_, true] if inner.sup().is_finite() => Interval::raw(inner.sup(), range.sup()),
            _ => return None,
        };
        (face.width() < 0.5 * range.width()).then_some((variable, face))
    };
    let faces: alloc::vec::Vec<_> = (0..x.len()).filter_map(face).collect();
    meter.charge(problem.size() * if faces.is_empty() { 1 } else { 3 } / 2);
    if faces.is_empty() || !problem.is_defined_on(x) {
        return 0;
    }
    faces.iter().for_each(|&(variable, face)| x[variable] = face);
    faces.len()
}
