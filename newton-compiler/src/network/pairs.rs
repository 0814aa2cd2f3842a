//! The pairs of variables for the relaxation of second order, and whether a network is worth one.

use newton_core::system::network::{Operation, Pairs};

use super::plan::{Lists, PairTables, Plan};

/// The pairs of a plan whose reach is known, if they are worth their cost.
pub(super) fn find_pairs(plan: &Plan) -> Option<PairTables> {
    let variables = plan.variables;
    if variables > Pairs::MOST_VARIABLES {
        return None;
    }
    let supports = supports(plan);
    // For each slot, the places of its pairs in the lower triangle.
    let mut held = vec![Vec::new(); supports.len()];
    for step in plan.fixed_steps..plan.primary_steps {
        let slot = plan.first_step() + step;
        let Some([a, b]) = Pairs::factors(slot, plan.steps[step]) else { continue };
        let has = |slot: usize, variable: usize| supports[slot] >> variable & 1 == 1;
        let triangle = (0..variables).flat_map(|i| (0..=i).map(move |j| (i, j)));
        let own = triangle.filter(|&(i, j)| (has(a, i) && has(b, j)) || (has(a, j) && has(b, i)));
        held[slot] = own.map(|(i, j)| i * variables + j).collect();
    }
    let (mut holders, mut products) = (vec![Vec::<u32>::new(); variables * variables], 0);
    for row in 0..plan.rows {
        for &place in plan.reach.list(row).iter().flat_map(|&slot| &held[slot as usize]) {
            products += 1;
            if holders[place].last() != Some(&(row as u32)) {
                holders[place].push(row as u32);
            }
        }
    }
    let count = holders.iter().filter(|rows| !rows.is_empty()).count();
    // Nothing cancels unless some steps hold the same pair.
    if held.iter().map(Vec::len).sum::<usize>() <= count {
        return None;
    }
    let (mut numbers, mut rows, mut gram) = (vec![count as u8; holders.len()], Lists::default(), 0);
    for ((place, own), number) in holders.into_iter().enumerate().filter(|(_, own)| !own.is_empty()).zip(0..)
    {
        (numbers[place], numbers[place % variables * variables + place / variables]) = (number, number);
        gram += 2 + own.len() * (own.len() + 3) * 3 / 8;
        rows.push(own);
    }
    let curved = held.iter().filter(|own| !own.is_empty()).count();
    let work = gram + products / 2 + curved * (12 + variables / 2) + plan.rows * (count + variables) / 4;
    let read = (plan.fixed_steps..plan.primary_steps).filter(|step| supports[plan.first_step() + step] != 0);
    let work = work as u64 + if plan.is_deep { 0 } else { plan.ranges_work(read) };
    Some(PairTables { supports, numbers, rows, work })
}

/// The table [`Pairs::supports`]. The test of an `if` does not count.
fn supports(plan: &Plan) -> Vec<u16> {
    let mut supports: Vec<u16> =
        (0..plan.first_step()).map(|slot| if slot < plan.variables { 1 << slot } else { 0 }).collect();
    for step in 0..plan.primary_steps {
        let mut operands = plan.operands(step);
        if plan.steps[step].operation.arity() == 3 {
            operands.pop();
        }
        supports.push(operands.iter().fold(0, |all, &slot| all | supports[slot as usize]));
    }
    let mut is_read = vec![false; supports.len()];
    for step in (0..plan.primary_steps).rev() {
        let (slot, operation) = (plan.first_step() + step, plan.steps[step].operation);
        is_read[slot] |= operation == Operation::Quotient;
        if is_read[slot] || operation != Operation::Sum {
            plan.operands(step).into_iter().for_each(|operand| is_read[operand as usize] = true);
        }
    }
    supports.into_iter().zip(is_read).map(|(support, is_read)| if is_read { support } else { 0 }).collect()
}
