//! Which variable of a cell to split, and where.

use newton_core::arithmetic::Interval;
use newton_core::system::tape::Definition;

use crate::charts::program::Program;
use crate::charts::region::Cell;

/// A variable that is narrower than this share of its unit is not split, and a scale that is below this one.
const FINEST: [f64; 2] = [1e-7, 1e-40];

/// Passes the share of each slot down to the variables, by the widths that its operands cause.
fn pass_down(program: &Program, shares: &mut [f64], ranges: &[Interval]) {
    shares[..program.variables].iter_mut().for_each(|share| *share *= 0.1);
    for (slot, &definition) in program.definitions.iter().enumerate().rev() {
        let (share, operands) = (shares[slot], || definition.operands(&program.addends).enumerate());
        let weight = |(place, operand): (usize, usize)| {
            let width = ranges[operand].width().min(1e100);
            let weight = match definition {
                Definition::Sum(first, ..) => {
                    width * program.addends[first as usize + place].1.magnitude().min(1e100)
                }
                _ => width / ranges[operand].magnitude().min(1e100),
            };
            if weight > 0.0 && !matches!(program.definitions[operand], Definition::Constant(_)) {
                weight
            } else {
                0.0
            }
        };
        let total: f64 = if share > 0.0 { operands().map(weight).sum() } else { 0.0 };
        operands()
            .filter(|_| total > 0.0)
            .for_each(|operand| shares[operand.1] += share * weight(operand) / total);
    }
}

/// The variable that has the largest share in the widths of the rows, and a point inside its range.
pub fn choose(
    cell: &Cell,
    program: &Program,
    mut shares: Vec<f64>,
    ranges: &[Interval],
) -> Option<(usize, f64)> {
    let relative = |variable: usize| (cell.ranges[variable].width() / cell.chart.units[variable]).min(1.0);
    pass_down(program, &mut shares, ranges);
    let widest = (0..program.variables).map(relative).fold(0.0, f64::max);
    let is_small = |variable| cell.small_scales().any(|scale| scale == variable);
    let candidates = (0..program.variables).filter_map(|variable| {
        let (x, finest) = (cell.ranges[variable], FINEST[usize::from(is_small(variable))]);
        let point = if is_small(variable) { x.sup() / 8.0 } else { cut_point(x) };
        let may_split =
            relative(variable) > finest && widest > FINEST[0] && x.inf() < point && point < x.sup();
        // A scale near zero keeps its share however narrow it is.
        let weight =
            if is_small(variable) { relative(variable) / widest } else { 64.0 * relative(variable) / widest };
        may_split.then_some((
            variable,
            point,
            shares[variable] * weight.min(1.0).sqrt() + 0.01 * relative(variable) / widest,
        ))
    });
    candidates.max_by(|a, b| a.2.total_cmp(&b.2)).map(|(variable, point, _)| (variable, point))
}

fn cut_point(x: Interval) -> f64 {
    match (x.mignitude(), x.magnitude().min(1e300)) {
        (near, far) if near > 0.0 && far > 16.0 * near => (near.sqrt() * far.sqrt()).copysign(x.sup()),
        _ => 0.51 * x.inf().max(-1e300) + 0.49 * x.sup().min(1e300),
    }
}
