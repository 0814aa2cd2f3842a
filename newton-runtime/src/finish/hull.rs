//! What can be proved about the hull of a group.
//!
//! A proof may need a box that reaches beyond the hull. If that box meets nothing else that the search
//! left, its solutions can only lie in the hull.

use alloc::vec::Vec;

use super::roots;
use crate::arithmetic::Interval;
use crate::context::{Boxes, Status, is_inside, meets, widen};
use crate::prove::feasibility::{self, Holds};
use crate::prove::subsystem::Subsystem;
use crate::prove::{existence, miranda};
use crate::search::Goal;
use crate::strategy::{Engine, Probe};

/// The status of a hull, and the box to report. `is_clear` tells whether a box meets nothing but the hull.
pub fn decide(
    engine: Engine<'_>,
    hull: &[Interval],
    is_clear: &dyn Fn(&[Interval]) -> bool,
) -> (Status, Vec<Interval>) {
    let Engine { relations, settings, .. } = engine;
    let is_wanted = |found: &[Interval]| meets(found, hull) && (is_inside(found, hull) || is_clear(found));
    let Some(found) = existence::find_solution(relations, settings, hull, &is_wanted)
        .or_else(|| miranda::find_solution(relations, settings, hull, &is_wanted))
        .or_else(|| by_degree(engine, hull, is_clear))
    else {
        return (Status::Unknown, hull.to_vec());
    };
    // The solution in `found` lies in the hull, where injective equations have no second one.
    if is_clear(hull) && Subsystem::whole(&relations).is_injective(hull) {
        (Status::Unique, hull.iter().zip(found).map(|(hull, found)| hull.intersect(found)).collect())
    } else {
        (Status::Exists, hull.to_vec())
    }
}

/// A box around the hull that holds a solution for every value of the interval parameters.
///
/// No root lies on its boundary for any of those values, so Brouwer's degree on it is the same for all.
/// It is odd, and so not zero, if at their midpoints there is an odd number of roots, all regular.
fn by_degree(
    engine: Engine<'_>,
    hull: &[Interval],
    is_clear: &dyn Fn(&[Interval]) -> bool,
) -> Option<Vec<Interval>> {
    let Engine { relations, settings, network, .. } = engine;
    let around: Vec<Interval> = hull.iter().map(|&x| widen(x, 1e-6)).collect();
    let applies = network.is_square()
        && (0..relations.signature().parameters).any(|index| !relations.parameter(index).is_point())
        && around.iter().all(|x| x.is_bounded())
        && feasibility::equations_are_continuous(relations, &[], &around)
        && feasibility::is_feasible(relations, settings, &around) == Holds::Everywhere
        && is_clear(&around);
    let found = applies.then(|| Probe::new(engine).roots_in(&around, Goal::Nominal))??;
    let mut nominal = Boxes::new(hull.len());
    roots::report(Some(relations), &found, &mut nominal);
    let are_regular =
        nominal.iter().all(|(status, root)| status == Status::Unique && is_inside(root, &around));
    (are_regular && nominal.count() % 2 == 1).then_some(around)
}
