//! Records a search by pausing it after each step. Pauses change nothing, so it is the search of `solve`.

use alloc::vec::Vec;

use super::{Kind, Plot};
use crate::arithmetic::Interval;
use crate::drive::tasks::{Ending, State, Task, Worker, goal_of};
use crate::search::Goal;
use crate::solver::Options;
use crate::strategy::Engine;

/// More boxes than this would be a blur, and a large file.
const MOST_RECORDED: u64 = 5000;

fn boxes(task: &Task, skip: usize, take: usize) -> Vec<Vec<Interval>> {
    task.entries().skip(skip).take(take).map(|entry| entry.intervals().collect()).collect()
}

/// Adds the steps of a search and its boxes to a plot.
pub(super) fn search(engine: Engine<'_>, options: &Options<'_>, plot: &mut Plot) {
    let (goal, mut state) = (goal_of(engine), State::new(engine));
    let (limits, mut worker) = (options.limits(&state, options.clock()), Worker::stepwise(engine, goal));
    let mut is_stopped = false;
    while state.stats.boxes < MOST_RECORDED && !is_stopped {
        let allowance = limits.allowance(state.stats.work, state.kept(), usize::MAX);
        let Some((allowance, mut task)) = allowance.ok().and_then(|it| Some((it, state.tasks.pop()?))) else {
            break;
        };
        // A step takes the oldest boxes or the newest, and puts what is left of them after the others.
        let untouched = task.boxes.saturating_sub(engine.lanes);
        let taken = boxes(&task, if goal == Goal::Breadth { 0 } else { untouched }, engine.lanes);
        let before = (state.found.roots.count(), state.found.cells.count());
        let (ending, stats) = worker.work(&mut task, &mut state.found, allowance, &|| limits.interruption());
        if stats.boxes > 0 {
            let roots =
                state.found.roots.iter().skip(before.0).filter_map(|(status, root)| status.and(Some(root)));
            let finished = roots.chain(state.found.cells.iter().skip(before.1).map(|(_, cell)| cell));
            record(plot, &taken, &boxes(&task, untouched, usize::MAX), &finished.collect::<Vec<_>>());
        }
        state.stats += stats;
        is_stopped = matches!(ending, Ending::Stopped(_)) || limits.interruption().is_some();
        state.tasks.extend(worker.successors(task, ending));
    }
    if state.stats.boxes >= MOST_RECORDED && !is_stopped {
        plot.add_entries(Kind::Unrecorded, state.tasks.iter().flat_map(Task::entries));
        state.run(engine, goal, &limits);
    }
    plot.add_entries(Kind::Pending, state.tasks.iter().flat_map(Task::entries));
    plot.add_boxes(state.finish(engine, &limits).0.iter());
}

/// Adds one step: each box that it took, and the cuts between the parts that it put back.
fn record(plot: &mut Plot, taken: &[Vec<Interval>], put_back: &[Vec<Interval>], finished: &[&[Interval]]) {
    let variables = plot.variables;
    for cell in taken {
        let is_part = |part: &[Interval]| part.iter().zip(cell).all(|(part, x)| x.contains(part.mid()));
        let parts: Vec<_> =
            put_back.iter().filter(|part| is_part(part)).map(|part| variables.map(|k| part[k])).collect();
        let is_excluded = parts.is_empty() && !finished.iter().any(|part| is_part(part));
        plot.shapes
            .push((if is_excluded { Kind::Excluded } else { Kind::Narrowed }, variables.map(|k| cell[k])));
        for (part, axis) in parts.iter().flat_map(|part| [(part, 0), (part, 1)]) {
            if parts.iter().any(|other| other[axis].inf() < part[axis].inf()) {
                let mut face = *part;
                face[axis] = Interval::raw(part[axis].inf(), part[axis].inf());
                plot.shapes.push((Kind::Cut, face));
            }
        }
    }
}
