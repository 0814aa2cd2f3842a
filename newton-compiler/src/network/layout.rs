//! Lowers the rows of a network, and says where in its program each stands.

use newton_core::arithmetic::Interval;
use newton_core::system::network::CoefficientSize;
use rustc_hash::FxHashMap;

use super::Plan;
use super::algebra::{AtomId, Interned};
use super::combine::Rows;
use super::lower::{Linear, Lowering};
use super::program::ProgramTables;

/// Fills the plan's program. Returns the rows that propagation uses, in order.
pub fn lay_out(plan: &mut Plan, mut lowering: Lowering, rows: &Rows, variables: usize) -> Vec<u32> {
    rows.flat.iter().for_each(|&atom| lowering.keep_flat(atom));
    let mut sums: Vec<(Linear, bool)> = rows.equations.iter().map(|row| (lowering.row(row), false)).collect();
    sums.extend(rows.inequalities.iter().map(|row| (lowering.row(row), true)));
    sums.extend(rows.implied.iter().map(|row| (lowering.row(row), false)));
    (plan.equations, plan.rows) = (rows.equations.len(), sums.len());
    let row_of = |place: usize| {
        (place + if place < rows.equations.len() { 0 } else { rows.inequalities.len() }) as u32
    };
    plan.diagonals = rows.diagonals.iter().map(|&(place, [a, b])| [row_of(place), a, b]).collect();
    let is_multiple = |&row: &usize| {
        sums[row].1
            && sums[row].0.terms.len() == 1
            && sums[row].0.constant.is_zero()
            && !rows.alternatives.is_empty()
    };
    plan.exact_inequalities = (0..sums.len()).filter(is_multiple).map(|row| row as u32).collect();
    let primary_slots = lowering.slots.values.len();

    // A factor keeps its slot even if its equation was dropped as a spare one.
    for &atom in rows.alternatives.iter().flatten().chain(rows.edges.iter().map(|edge| &edge.1)) {
        let factor = lowering.algebra.lone(atom);
        lowering.row(&factor);
    }
    let mut known: FxHashMap<(Linear, bool), u32> = sums.iter().cloned().zip(0..).collect();
    let mut projected = Interned::default();
    for (row, is_inequality) in &rows.projected {
        let row = (lowering.row(row), *is_inequality);
        projected.add(*known.entry(row.clone()).or_insert_with(|| {
            sums.push(row);
            sums.len() as u32 - 1
        }));
    }

    plan.program = ProgramTables::new(&lowering, variables, primary_slots, &sums);
    let slot_of = |&atom: &AtomId| plan.program.numbers[lowering.slot_of(atom) as usize];
    rows.alternatives.iter().for_each(|list| plan.alternatives.push(list.iter().map(slot_of)));
    plan.edges = rows.edges.iter().map(|(relation, atom)| [*relation, slot_of(atom)]).collect();
    plan.longest_sum = plan.sums.iter().map(|sum| (sum.end - sum.first) as usize).max().unwrap_or(0);
    let error =
        |size: &CoefficientSize| (Interval::new(size.lower, size.upper).width() / size.lower).next_up();
    plan.coefficient_error = plan.coefficients[1..].iter().map(error).fold(0.0, f64::max);
    projected.values
}
