//! The boxes of a search that was stopped in haste: each root once and all in order, but no further proof.

use super::roots::{self, Regions};
use super::{add_covering, order, overlap};
use crate::context::{Boxes, Status};
use crate::search::{Found, Goal};

/// The boxes to report. It needs no system, so it can wait until somebody asks for them.
pub(crate) fn finish_quickly(found: &Found, goal: Goal) -> Boxes<Status> {
    let (regions, mut cells) = (Regions::new(found), Boxes::new(found.cells.dimension));
    // A region is searched in one case.
    let apart = (goal != Goal::Breadth).then(|| overlap::apart_from_inner(&found.cells)).flatten();
    for (label, cell) in apart.as_ref().unwrap_or(&found.cells).iter() {
        match regions.subtract_from(cell) {
            None => cells.push(label, cell),
            // The point that made a cell `Exists` need not be in a piece.
            Some(pieces) => {
                let status = if label.0 == Status::Inner { Status::Inner } else { Status::Unknown };
                pieces.iter().for_each(|piece| cells.push((status, label.1), piece));
            }
        }
    }
    let mut finished = Boxes::new(cells.dimension);
    roots::report(None, found, &mut finished);
    order::for_each_group(&cells, |group| add_covering(&cells, group, &mut finished));
    if found.roots.count() == 0 || cells.count() == 0 { finished } else { super::sorted(&finished) }
}
