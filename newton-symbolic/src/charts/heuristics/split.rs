//! Which variable of a cell to split, and where.

use newton_core::arithmetic::Interval;

use crate::charts::program::Program;
use crate::charts::region::Cell;

/// A variable that is narrower than this share of its unit is not split, and a scale that is below this one.
const FINEST: [f64; 2] = [1e-7, 1e-40];

/// The variable whose nonlinear slots have the largest shares in the rows, and a point inside its range.
pub fn choose(cell: &Cell, program: &Program, shares: &[f64]) -> Option<(usize, f64)> {
    let relative = |variable: usize| (cell.ranges[variable].width() / cell.chart.units[variable]).min(1.0);
    let (mut supports, mut scores) = (Vec::<u64>::new(), vec![0.02; program.variables]);
    for (slot, definition) in program.definitions.iter().enumerate() {
        let own = if slot < program.variables { 1 << (slot % 64) } else { 0 };
        supports
            .push(definition.operands(&program.addends).fold(own, |all, operand| all | supports[operand]));
        let share = if slot < program.variables { 0.1 * shares[slot] } else { shares[slot] };
        for (variable, score) in scores.iter_mut().enumerate().filter(|_| share > 0.0) {
            *score += if supports[slot] >> (variable % 64) & 1 == 1 { share } else { 0.0 };
        }
    }
    let widest = (0..program.variables).map(relative).fold(0.0, f64::max);
    let is_small = |variable| cell.small_scales().any(|scale| scale == variable);
    let candidates = (0..program.variables).filter_map(|variable| {
        let (x, finest) = (cell.ranges[variable], FINEST[usize::from(is_small(variable))]);
        let point = if is_small(variable) { x.sup() / 8.0 } else { cut_point(x) };
        let may_split =
            relative(variable) > finest && widest > FINEST[0] && x.inf() < point && point < x.sup();
        // A scale near zero spans orders of magnitude however narrow it is.
        let width = if is_small(variable) { relative(variable).cbrt() } else { relative(variable) };
        may_split.then_some((variable, point, scores[variable] * width))
    });
    candidates.max_by(|a, b| a.2.total_cmp(&b.2)).map(|(variable, point, _)| (variable, point))
}

fn cut_point(x: Interval) -> f64 {
    match (x.mignitude(), x.magnitude().min(1e300)) {
        (near, far) if near > 0.0 && far > 16.0 * near => (near.sqrt() * far.sqrt()).copysign(x.sup()),
        _ => 0.51 * x.inf().max(-1e300) + 0.49 * x.sup().min(1e300),
    }
}
