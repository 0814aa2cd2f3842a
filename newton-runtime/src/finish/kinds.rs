//! Reports integers as points, and angles between `-pi` and `pi`.

use alloc::vec::Vec;

use crate::arithmetic::Interval;
use crate::arithmetic::interval::PI;
use crate::context::{Boxes, Status};
use crate::prove::subsystem::Subsystem;
use crate::system::Relations;

/// The same solutions. The boxes come in no order if the second result is true.
pub(super) fn tidy(relations: &dyn Relations, finished: Boxes<Status>) -> (Boxes<Status>, bool) {
    let kinds = relations.signature().kinds;
    if kinds.integers().is_empty() && kinds.angles().is_empty() {
        return (finished, false);
    }
    let (mut tidied, mut has_moved) = (Boxes::new(finished.dimension), false);
    for (status, found) in finished.iter() {
        let cell = tidy_box(relations, status, found);
        has_moved |= kinds.angles().iter().any(|&angle| cell[angle as usize] != found[angle as usize]);
        if !cell.iter().any(|x| x.is_empty()) {
            tidied.push(status, &cell);
        }
    }
    (tidied, has_moved)
}

/// A box of which the status says the same. It is empty if some integer has no value in it.
pub(super) fn tidy_box(relations: &dyn Relations, status: Status, found: &[Interval]) -> Vec<Interval> {
    let (kinds, mut cell) = (relations.signature().kinds, found.to_vec());
    kinds
        .integers()
        .iter()
        .for_each(|&variable| cell[variable as usize] = cell[variable as usize].integers());
    let mut turned = cell.clone();
    // The relations repeat, so a turn back takes the solutions of a box to those of another.
    for &variable in kinds.angles().iter().filter(|&&variable| cell[variable as usize].inf() >= PI.sup()) {
        turned[variable as usize] = cell[variable as usize] - (PI + PI);
    }
    // Rounding widens that box, which only a status that claims nothing of the rest of it can bear.
    let is_kept = turned == cell
        || matches!(status, Status::Exists | Status::Unknown)
        || (status != Status::Inner && Subsystem::whole(&relations).is_injective(&turned));
    if is_kept { turned } else { cell }
}
