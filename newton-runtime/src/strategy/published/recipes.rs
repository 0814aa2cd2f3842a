//! The recipes: which operators each published strategy runs, and how it splits.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::combination::CombinationCuts;
use super::compose::{Alternate, RangeTest};
use super::consistency::{DistributedConsistency, NaturalConsistency};
use super::cuts::{NewtonCuts, SnakeCuts};
use super::gauss_seidel::GaussSeidel;
use super::projection::Projection;
use super::queue::{Narrow, Only, Pair, Propagate};
use super::shave::Shave;
use super::taylor::Taylor;
use super::{Contract, Evaluator, Strategy};
use crate::context::{Interrupted, Splitting};
use crate::system::Expanded;

/// Box(k) nests `k` searches on the call stack. Any that goes this deep would never end.
const DEEPEST_CONSISTENCY: usize = 64;

/// A strategy's operators, and its own rule for splitting.
pub(super) fn of(
    strategy: Strategy,
    evaluator: &mut Evaluator<'_>,
) -> Result<(Box<dyn Contract>, Splitting), Interrupted> {
    let (system, signature) = (evaluator.system, evaluator.signature);
    Ok(match strategy {
        Strategy::Auto => unreachable!("the default strategy makes no `Method`"),
        Strategy::Newton => {
            let consistency = on_both_extensions(system);
            (Box::new((RangeTest, Alternate::new(consistency, Taylor::default()))), Splitting::RoundRobin)
        }
        Strategy::HansenSengupta => {
            (Box::new(Alternate::new(RangeTest, Taylor::default())), Splitting::RoundRobin)
        }
        Strategy::Cuts => {
            let single = Propagate::new(signature).by(SnakeCuts::new(system)).by(NewtonCuts::default());
            (Box::new((RangeTest, CombinationCuts::after(single))), Splitting::RoundRobin)
        }
        Strategy::BoxConsistency(k) => {
            // Box(k) keeps k variables thin at once, and there are no more to keep.
            let k = (k as usize).min(signature.variables.clamp(1, DEEPEST_CONSISTENCY));
            (box_consistency(k, system), Splitting::Widest)
        }
        Strategy::GaussSeidel { select, tighten } => {
            (Box::new((RangeTest, GaussSeidel::new(select, tighten, evaluator)?)), Splitting::RoundRobin)
        }
    })
}

/// Box consistency on the distributed and the natural extension, each where it can add to the other.
fn on_both_extensions(system: &dyn Expanded) -> Propagate {
    let (signature, projection, distributed) =
        (system.signature(), Projection::new(system), DistributedConsistency::new(system));
    let (mut natural, mut repeats) = (projection.leaves_open(), Vec::new());
    for relation in 0..signature.senses.len() {
        let (row, own) = (signature.row(relation), &mut natural[signature.row(relation)]);
        if row.is_empty() {
            continue;
        }
        if distributed.applies(Pair::at(signature, row.start)) && projection.is_distributed(relation) {
            repeats.extend_from_slice(own);
            own.fill(false);
        } else {
            // With each variable once, the natural extension is exact.
            repeats.resize(row.end, own.contains(&true));
        }
    }
    Propagate::new(signature)
        .by(projection)
        .by(Only(distributed, repeats))
        .by(Only(NaturalConsistency::default(), natural))
}

fn box_consistency(k: usize, system: &dyn Expanded) -> Box<dyn Contract> {
    match k {
        0 => Box::new(RangeTest),
        1 => {
            let projection = Projection::new(system);
            let natural = Only(NaturalConsistency::default(), projection.leaves_open());
            let consistency = Propagate::new(system.signature()).by(projection).by(natural);
            Box::new((RangeTest, Alternate::new(consistency, Taylor::default())))
        }
        _ => Box::new(Shave::new(box_consistency(k - 1, system))),
    }
}
