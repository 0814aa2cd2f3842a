//! Whether a box that is neither excluded nor proved is split, or reported as it is. Either way nothing is lost.

use super::budget::Budget;
pub(crate) use super::stall::is_dominated;
use super::stall::{self, Rounding};
use crate::arithmetic::{Interval, Slice};
use crate::context::{HAS_HEAP, Settings};
use crate::search::call::Goal;
use crate::search::stack::Header;
use crate::system::Relations;

/// No box is split below the tolerance more often than this.
const MOST_FINE_DEPTH: u16 = 96;

/// What becomes of a box that is not proved to hold one root.
pub enum Decision {
    /// It is reported as it is.
    Report,
    Split,
    SplitBelowTolerance,
    /// It is cut in this variable, at this point.
    Cut(usize, f64),
}

/// How a box stands after pruning.
#[derive(Clone, Copy)]
pub struct Standing {
    pub header: Header,
    /// It is as narrow as the tolerance asks.
    pub is_small: bool,
    /// Parameters, overflow or the horizon, not the tolerance, set its size.
    pub is_blurred: bool,
    /// The goal allows splits.
    pub may_split: bool,
    /// The solutions are a curve, a surface or a region.
    pub is_region: bool,
    /// Some parameter is a proper interval, or a wide constant acts as one.
    pub has_wide_parameters: bool,
}

impl Standing {
    /// Whether an ordinary split is out of the question.
    pub fn is_last(self) -> bool {
        self.is_small || self.is_blurred || !self.may_split
    }
}

/// Whether a part of a curve or a surface that lies along the axes is covered at the tolerance, like the rest
/// of it. Where that would take thousands of boxes, it stays whole.
pub fn keeps_to_tolerance(relations: &dyn Relations, settings: &Settings<'_>, part: &[Interval]) -> bool {
    let pieces = part.iter().enumerate().filter(|(_, x)| !x.is_point()).map(|(variable, _)| {
        (settings.domain(relations, variable).width() / settings.tolerance_of(variable)).max(1.0)
    });
    pieces.product::<f64>() <= 4096.0
}

/// How a box is split when nothing speaks against it.
#[inline(always)]
pub fn choose_split(standing: Standing, goal: Goal, is_square: bool, mut budget: Budget<'_>) -> Decision {
    let may_go_on = matches!(goal, Goal::Depth | Goal::Breadth)
        && !standing.is_region
        && standing.header.fine_depth < MOST_FINE_DEPTH;
    if !standing.is_last() {
        Decision::Split
    } else if may_go_on && budget.pay_for_split(is_square) {
        Decision::SplitBelowTolerance
    } else {
        Decision::Report
    }
}

/// The decision on `cell`, if plain splitting would only multiply it.
#[cfg_attr(target_os = "none", inline(always))]
pub fn detect_stall(
    relations: &dyn Relations,
    settings: &Settings<'_>,
    (cell, point): (&[Interval], &mut [Interval]),
    standing: &mut Standing,
    budget: &mut Budget<'_>,
) -> Option<Decision> {
    let may_cut = HAS_HEAP && standing.may_split;
    if standing.is_blurred {
        let parted = may_cut.then(|| stall::parted_at_zero(relations, cell, point)).flatten();
        return Some(parted.map_or(Decision::Report, |variable| Decision::Cut(variable, 0.0)));
    } else if standing.is_region || !(standing.is_small || budget.is_alert()) {
        return None;
    }
    let margin = if standing.has_wide_parameters { 0.0 } else { budget.rounding_margin() };
    let decision = match stall::rounding(relations, settings, cell, point, margin) {
        Rounding::Spares(variable) if may_cut => {
            Decision::Cut(variable, settings.cut_point(Slice(cell)[variable], false))
        }
        Rounding::Clear => {
            standing.is_blurred = HAS_HEAP
                && (standing.is_small || budget.suspects_overflow())
                && stall::is_lost_in_overflow(relations, settings, cell, point);
            standing.is_blurred.then_some(Decision::Report)?
        }
        _ => Decision::Report,
    };
    budget.note_stall();
    Some(decision)
}
