//! Shares the boxes of a round among threads.

use alloc::vec::Vec;

use super::subproblem::{Outcome, Subproblem, Worker};

/// Works on the box at a place of the round.
type Visit<'a> = dyn Fn(&mut Worker, usize, Subproblem) -> Outcome + Sync + 'a;

/// The outcome on each box, in order. `threads` is 0 for all cores, and there is at least one worker.
pub fn map(
    workers: &mut Vec<Worker>,
    threads: usize,
    nodes: Vec<Subproblem>,
    visit: &Visit<'_>,
) -> Vec<Outcome> {
    #[cfg(feature = "std")]
    if threads != 1 {
        let count = crate::drive::pool::size(threads, 1);
        workers.resize_with(count, Worker::default);
        return in_parallel(workers, nodes, visit);
    }
    #[cfg(not(feature = "std"))]
    let _ = (threads, workers.truncate(1));
    nodes.into_iter().enumerate().map(|(place, node)| visit(&mut workers[0], place, node)).collect()
}

#[cfg(feature = "std")]
fn in_parallel(workers: &mut [Worker], nodes: Vec<Subproblem>, visit: &Visit<'_>) -> Vec<Outcome> {
    use std::sync::{Mutex, PoisonError};

    let mut outcomes: Vec<Outcome> = nodes.iter().map(|_| Outcome::default()).collect();
    let queue = Mutex::new(nodes.into_iter().zip(&mut outcomes).enumerate());
    let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
    let work = &|worker: &mut Worker| {
        while let Some((place, (node, outcome))) = next() {
            *outcome = visit(worker, place, node);
        }
    };
    let (own, others) = workers.split_at_mut(1);
    crate::drive::pool::with_helpers(others.len(), |scope| {
        if let Some(scope) = scope {
            others.iter_mut().for_each(|worker| scope.spawn(move |_| work(worker)));
        }
        work(&mut own[0]);
    });
    outcomes
}
