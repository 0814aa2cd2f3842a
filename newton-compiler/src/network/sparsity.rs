//! Which slots each primary row depends on: the pattern of the Jacobian and of the relaxation.

use newton_core::system::network::{NOWHERE, Operation};

use super::plan::{Lists, Plan};
use crate::structure::blocks;

/// A larger system is not relaxed: that costs at least the square of the number of variables.
const MOST_RELAXED: usize = 400;

/// The ranges of steps are narrowed by affine arithmetic if sums and nonlinear steps alternate so often, and there
/// are at most so many variables: its cost grows with their number.
const LEAST_NESTING: u32 = 3;
const MOST_DEEP: usize = 16;

/// Fills the plan's reach, places, columns and blocks.
pub fn find_pattern(plan: &mut Plan) {
    let (mut seen, mut reach) = (vec![u32::MAX; plan.slots()], Lists::default());
    for row in 0..plan.rows as u32 {
        let mut slots = plan.reach_of(row, &mut seen, row, false);
        slots.sort_unstable_by(|a, b| b.cmp(a));
        reach.push(slots);
    }

    // A slot's uncertainty gets a column if rows share it, so that combining them can cancel it.
    let holders = reach.transposed(plan.slots());
    let mut next_place = vec![NOWHERE; plan.slots()];
    for (slot, next_place) in next_place.iter_mut().enumerate() {
        let is_uncertain = match slot.checked_sub(plan.first_step()) {
            Some(step) => plan.steps[step].operation != Operation::Sum || step < plan.fixed_steps,
            None => slot < plan.variables + plan.parameters,
        };
        if slot < plan.variables || (is_uncertain && holders.list(slot).len() > 1) {
            *next_place = plan.columns.items.len() as u32;
            plan.columns.push(holders.list(slot).iter().copied());
        }
    }
    for &slot in &reach.items {
        let place = &mut next_place[slot as usize];
        plan.places.push(*place);
        *place = place.saturating_add(1);
    }

    let variables_of = |row: usize| {
        reach.list(row).iter().rev().copied().filter(|&slot| (slot as usize) < plan.variables).collect()
    };
    let equations: Vec<Vec<u32>> = (0..plan.equations).map(variables_of).collect();
    if plan.equations == plan.variables
        && let Some(blocks) = blocks(&equations, plan.variables).filter(|blocks| blocks.len() > 1)
    {
        plan.blocks = vec![0; plan.variables];
        for (block, rank) in blocks.iter().zip(0..) {
            block.columns.iter().for_each(|&variable| plan.blocks[variable as usize] = rank);
        }
    }
    plan.longest_reach = (0..plan.rows).map(|row| reach.list(row).len()).max().unwrap_or(0);
    plan.reach = reach;
    if plan.variables.max(plan.rows) <= MOST_RELAXED {
        outline(plan);
        plan.pairs = super::pairs::find_pairs(plan);
    }
}

/// Finds the shape of the relaxation's Gram matrix, and what forming and factoring it costs.
fn outline(plan: &mut Plan) {
    let (mut firsts, mut work): (Vec<u32>, usize) = ((0..plan.rows as u32).collect(), 0);
    for column in 0..plan.columns.starts.len().saturating_sub(1) {
        let rows = plan.columns.list(column);
        rows.iter().for_each(|&row| firsts[row as usize] = firsts[row as usize].min(rows[0]));
        work += 2 + rows.len() * (rows.len() + 3) * 3 / 8;
    }
    let mut stored = 0_u32;
    for (first, row) in firsts.into_iter().zip(0..) {
        let length = row + 1 - first;
        plan.outline.push([first, stored.wrapping_sub(first)]);
        stored += length;
        work += 14 + (length * (length + 20) / 8) as usize + plan.terms_of(row).len();
    }
    let steps: u64 = (plan.fixed_steps..plan.primary_steps).map(|step| 5 + plan.cost(step).0).sum();
    plan.is_deep = plan.variables <= MOST_DEEP && nesting(plan) >= LEAST_NESTING;
    let forward = if plan.is_deep { plan.ranges_work(plan.fixed_steps..plan.primary_steps) } else { 0 };
    plan.relaxation_work = steps + forward + (work + 2 * (plan.reach.items.len() + plan.variables)) as u64;
}

/// The most sums of nonlinear steps that a primary step lies behind, if it is nonlinear itself.
fn nesting(plan: &Plan) -> u32 {
    // For each slot: how many such sums it has passed, and whether it is nonlinear.
    let (mut slots, mut most) = (vec![(0, false); plan.slots()], 0);
    for step in plan.fixed_steps..plan.primary_steps {
        let operands: Vec<(u32, bool)> =
            plan.operands(step).iter().map(|&slot| slots[slot as usize]).collect();
        let deepest = operands.iter().map(|operand| operand.0).max().unwrap_or(0);
        let is_mixed = operands.iter().any(|operand| operand.1);
        slots[plan.first_step() + step] = if plan.steps[step].operation == Operation::Sum {
            (deepest + u32::from(is_mixed && operands.len() > 1), is_mixed)
        } else {
            most = most.max(deepest);
            (deepest, true)
        };
    }
    most
}
