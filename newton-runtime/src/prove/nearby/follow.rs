//! Follows a root while the parameters move along a straight line. docs/internals/proofs.md has the argument.

use super::{Obstacle, Prover, ShapeOf};
use crate::arithmetic::float::lesser;
use crate::arithmetic::{Interval, copy};
use crate::context::{Settings, intersect};
use crate::prove::feasibility::{Holds, equations_are_continuous, is_feasible};
use crate::system::{Equations, Evaluators, Segment};

/// The most pieces of one step that are tried.
const MOST_PIECES: usize = 128;
/// The most points at which Newton's method evaluates the equations for one piece. A piece that needs more is too long.
const MOST_EVALUATIONS: u32 = 6;
/// The piece after one that is proved is this many times as long. That after a failure is half as long.
const GROWTH: f64 = 1.25;
/// The second half of the tries has stalled if it gains at most this share of what the first did.
const STALLED: f64 = 0.75;

/// Where and why a root could be followed no further.
pub struct Stop {
    /// The share of the step that is proved.
    pub reached: f64,
    /// What the last piece to fail has met.
    pub obstacle: Obstacle,
    /// Whether the second half of the tries gained far less than the first, as on the way to a singular point.
    pub has_stalled: bool,
}

/// The piece to try after one that `is_proved`, or has failed. Each starts where the proved ones end.
#[inline(never)]
fn next_piece(start: f64, end: f64, is_proved: bool) -> (f64, f64) {
    if is_proved {
        (end, lesser(end + GROWTH * (end - start), 1.0))
    } else {
        (start, start + 0.5 * (end - start))
    }
}

impl<S: Equations + Evaluators> Prover<'_, ShapeOf<S>> {
    /// Moves `root`, which holds one root of `from` and no more, along its branch to `to`. `next` is room for a box.
    #[inline(always)]
    pub fn follow(
        &mut self,
        from: &S,
        to: &S,
        root: &mut [Interval],
        next: &mut [Interval],
    ) -> Result<(), Stop> {
        let mut piece = Segment { from, to, start: 0.0, end: 1.0 };
        let (mut halfway, mut obstacle) = (0.0, Obstacle::Unproved);
        for tried in 0..MOST_PIECES {
            if tried == MOST_PIECES / 2 {
                halfway = piece.start;
            }
            let crossed = self.cross(&mut piece, root, next);
            match crossed {
                Ok(()) if piece.end == 1.0 => {
                    if !S::ANGLES.is_empty() {
                        self.turn_root_back(to, root, next);
                    }
                    return Ok(());
                }
                Ok(()) => {}
                // Where an equation is undefined, Newton's method fails before any region is looked at.
                Err(_) if !S::SIGNATURE.total && !equations_are_continuous(&piece, &[], root) => {
                    obstacle = Obstacle::Discontinuity;
                }
                Err(met) => obstacle = met,
            }
            (piece.start, piece.end) = next_piece(piece.start, piece.end, crossed.is_ok());
        }
        Err(Stop { reached: piece.start, obstacle, has_stalled: piece.start - halfway <= STALLED * halfway })
    }

    /// Moves the centre this share of the way to the middle of a box.
    #[inline(never)]
    pub(super) fn move_centre(&mut self, share: f64, towards: &[Interval]) {
        for (centre, x) in self.parts().centre.iter_mut().zip(towards) {
            *centre = if share == 1.0 { x.mid() } else { *centre + share * (x.mid() - *centre) };
        }
    }

    /// Moves `root` from the start of a piece to its end, or leaves it as it is.
    #[inline(always)]
    fn cross(
        &mut self,
        piece: &mut Segment<'_, S>,
        root: &mut [Interval],
        next: &mut [Interval],
    ) -> Result<(), Obstacle> {
        self.move_centre(1.0, root);
        // This is some root at the end of the piece, perhaps of another branch.
        let start = core::mem::replace(&mut piece.start, piece.end);
        let found = self.prove(piece, MOST_EVALUATIONS, next);
        piece.start = start;
        found?;

        // One region holds both boxes, and exactly one root at each point of the piece. So both roots are that one.
        self.move_centre(0.5, root);
        self.enclose(piece, root, next)?;
        self.accept(piece, root, next)
    }

    /// Moves `root` to `next`, if the enclosure of the path between them keeps the bounds and the inequalities.
    #[cfg_attr(target_os = "none", inline(never))]
    fn accept(
        &mut self,
        piece: &Segment<'_, S>,
        root: &mut [Interval],
        next: &[Interval],
    ) -> Result<(), Obstacle> {
        let path = self.parts().cell;
        if is_feasible(piece, &Settings::DEFAULT, &path) != Holds::Everywhere {
            return Err(Obstacle::Bound);
        }
        copy(root, next);
        intersect(root, &path);
        Ok(())
    }
}
