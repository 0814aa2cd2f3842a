//! The published methods of docs/internals/methods.md: their worked values, their operators and their findings.

mod findings;
mod matching;
mod operators;
mod options;
mod worked;

use newton::Interval;
use newton_runtime::context::{Meter, Settings};
use newton_runtime::strategy::published::Evaluator;

use crate::guarantees::search::Compiled;

/// Gives `user` what an operator needs to work on a system, with so much work allowed, and the domain.
fn with_evaluator<R>(
    compiled: &Compiled,
    work: u64,
    user: impl FnOnce(&mut Evaluator<'_>, &mut [Interval]) -> R,
) -> R {
    let (system, settings) = (compiled.system(), Settings::DEFAULT);
    let mut evaluator = Evaluator::new(&system, &settings, Meter::new(work, None), 20);
    let bounds = (0..evaluator.signature.variables).map(|variable| evaluator.system.bounds(variable));
    let mut domain: Vec<_> = bounds.map(|bounds| bounds.lower.hull(bounds.upper)).collect();
    user(&mut evaluator, &mut domain)
}
