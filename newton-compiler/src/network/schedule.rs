//! Orders the projections of a sweep into segments, and gives segments of one shape one kernel.

use super::algebra::Interned;
use super::plan::{Lists, Plan, Stage};

/// A sparse network with at least this many rows runs only the segments whose variables have changed.
const FEWEST_LOCAL_ROWS: usize = 16;
/// It is sparse if the average row has at most one in this many variables,
const SPARSE_VARIABLES: usize = 4;
/// and if segments that stand on their own repeat each step at most this often.
const MOST_REPEATS: usize = 8;
/// The kernels together have at most about this many stages, which bounds the generated code. Segments
/// of further shapes are strung together from kernels of one stage.
const MOST_STAGES: usize = 300;

struct Scheduler<'a> {
    plan: &'a Plan,
    levels: &'a [u32],
    /// For each step, whether it may be undefined at a solution.
    is_guarded: Vec<bool>,
    kernels: Interned<Vec<Stage>>,
    stages: usize,
}

/// Fills the plan's segments, kernels and costs.
pub fn schedule(plan: &mut Plan, projected: &[u32]) {
    let mut scheduler = Scheduler {
        plan,
        levels: &plan.levels,
        is_guarded: guarded(plan, projected),
        kernels: Interned::default(),
        stages: 0,
    };
    let (mut segments, mut used) = (Lists::default(), Lists::default());
    let mut seen = vec![u32::MAX; plan.slots()];
    // The steps that each row is the first to need, and those that it is the last to need.
    let firsts: Vec<_> =
        projected.iter().map(|&row| plan.steps_in(&plan.reach_of(row, &mut seen, 0, true))).collect();
    let mut lasts: Vec<_> =
        projected.iter().rev().map(|&row| plan.steps_in(&plan.reach_of(row, &mut seen, 1, true))).collect();
    lasts.reverse();
    let unscheduled: Vec<u32> = (plan.fixed_steps..plan.primary_steps)
        .filter(|&step| seen[plan.first_step() + step] != 1)
        .map(|step| step as u32)
        .collect();

    let (mut sweep, mut sweep_work, mut segments_work) = (Vec::new(), 0, 0);
    for ((&row, firsts), lasts) in projected.iter().zip(&firsts).zip(&lasts) {
        sweep.extend(scheduler.segment(firsts, &[row], lasts, &mut sweep_work));
    }
    let reaches = local_reaches(plan, projected, firsts.iter().map(Vec::len).sum()).unwrap_or_default();
    for (&row, mut reach) in projected.iter().zip(reaches) {
        reach.sort_unstable();
        let steps = plan.steps_in(&reach);
        segments.push(scheduler.segment(&steps, &[row], &steps, &mut segments_work));
        used.push(reach);
    }
    let refresh = scheduler.segment(&unscheduled, &[], &[], &mut 0);

    plan.kernels = scheduler.kernels.values;
    plan.users = used.transposed(if used.starts.is_empty() { 0 } else { plan.variables });
    (plan.segments, plan.used, plan.refresh, plan.sweep_work) = (segments, used, refresh, sweep_work);
    plan.sweep = sweep;
    plan.segment_work = segments_work / projected.len().max(1) as u64 + 8;
    plan.evaluation_work = (plan.fixed_steps..plan.primary_steps).map(|step| plan.cost(step).0).sum::<u64>()
        + (0..plan.rows).map(|row| 2 * plan.terms_of(row as u32).len() as u64).sum::<u64>();
}

/// For each step, whether no row needs it outside the branches of an `if`.
fn guarded(plan: &Plan, projected: &[u32]) -> Vec<bool> {
    let mut is_guarded = vec![true; plan.slots()];
    for row in projected.iter().copied().chain(0..plan.rows as u32) {
        plan.terms_of(row).for_each(|slot| is_guarded[slot as usize] = false);
    }
    for step in (0..plan.steps.len()).rev() {
        if !is_guarded[plan.first_step() + step] {
            let branches = if plan.steps[step].operation.arity() == 3 { 2 } else { 0 };
            plan.operands(step).into_iter().skip(branches).for_each(|slot| is_guarded[slot as usize] = false);
        }
    }
    is_guarded.split_off(plan.first_step())
}

/// All that each row depends on, if the network is sparse enough for each segment to stand on its own.
fn local_reaches(plan: &Plan, projected: &[u32], steps: usize) -> Option<Vec<Vec<u32>>> {
    let rows = projected.len();
    if rows < FEWEST_LOCAL_ROWS {
        return None;
    }
    let (mut seen, mut reaches, mut variables, mut repeated) =
        (vec![u32::MAX; plan.slots()], Vec::new(), 0, 0);
    for (&row, mark) in projected.iter().zip(0..) {
        let reach = plan.reach_of(row, &mut seen, mark, true);
        variables += reach.iter().filter(|&&slot| (slot as usize) < plan.variables).count();
        repeated += plan.steps_in(&reach).len();
        if SPARSE_VARIABLES * variables > rows * plan.variables || repeated > MOST_REPEATS * (steps + rows) {
            return None;
        }
        reaches.push(reach);
    }
    Some(reaches)
}

impl Scheduler<'_> {
    /// The program that runs `forward`, then `rows`, then `backward`. It adds its cost to `work`.
    fn segment(&mut self, forward: &[u32], rows: &[u32], backward: &[u32], work: &mut u64) -> Vec<u32> {
        let plan = self.plan;
        let key = |&step: &u32| (self.levels[step as usize], plan.steps[step as usize].operation, step);
        let (mut forward, mut backward) = (forward.to_vec(), backward.to_vec());
        forward.sort_by_key(key);
        backward.sort_by_key(|step| std::cmp::Reverse(key(step)));
        backward.retain(|&step| !self.is_guarded[step as usize]);

        let mut items = Vec::new();
        for step in forward {
            let stage = if self.is_guarded[step as usize] { Stage::Guarded } else { Stage::Forward };
            items.push((stage(plan.steps[step as usize].operation), step));
            *work += plan.cost(step as usize).0;
        }
        for &row in rows {
            items.push((Stage::Rows, row));
            *work += 2 + 2 * plan.terms_of(row).len() as u64;
        }
        for step in backward {
            items.push((Stage::Backward(plan.steps[step as usize].operation), step));
            *work += plan.cost(step as usize).1;
        }

        let runs: Vec<_> = items.chunk_by(|a, b| a.0 == b.0).collect();
        *work += 3 * runs.len() as u64 / 2;
        let shape: Vec<Stage> = runs.iter().map(|run| run[0].0).collect();
        let is_known = self.kernels.find(&shape).is_some();
        let is_whole = is_known || self.stages + shape.len() <= MOST_STAGES;
        self.stages += if is_whole && !is_known { shape.len() } else { 0 };
        let mut program = Vec::new();
        for run in runs {
            if !is_whole || program.is_empty() {
                program.push(self.kernels.add(if is_whole { shape.clone() } else { vec![run[0].0] }));
            }
            program.push(run.len() as u32);
            program.extend(run.iter().map(|item| item.1));
        }
        program
    }
}
