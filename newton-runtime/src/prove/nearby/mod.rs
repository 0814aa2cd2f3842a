//! The cheap proof of a regular root near a point: Newton's method in floats, then Krawczyk's test.
//!
//! It works in a few borrowed words. Unlike the search it is generic over the system. For a generated type every size is
//! a constant, and a program that never calls it compiles none of it.

mod angles;
mod converge;
mod enclose;
pub mod follow;
mod memory;
pub(super) mod square;

use core::marker::PhantomData;

pub use memory::{stack_words, words};
pub use square::ShapeOf;

use super::feasibility::{equations_are_continuous, root_status};
use crate::arithmetic::{Interval, copy};
use crate::context::{Settings, Status};
use crate::system::{Equations, Evaluators, Segment};

/// The most points at which Newton's method evaluates the equations, from a start that may be anywhere.
const MOST_EVALUATIONS: u32 = 64;
/// The most enclosures of one root. Each is taken around a better centre than the one before.
const MOST_ENCLOSURES: usize = 3;
/// An enclosure of this relative width is not worth a better centre.
const SHARP: f64 = 256.0 * f64::EPSILON;

/// Why no solution was proved near a point.
#[derive(Clone, Copy, Debug)]
pub enum Failure {
    Undefined,
    Infeasible,
    Borderline,
    Unproved,
}

/// What kept a proof from succeeding.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Obstacle {
    /// Newton's method or Krawczyk's test has failed.
    Unproved,
    /// An equation may be undefined, or jump.
    Discontinuity,
    /// A bound or an inequality may not hold.
    Bound,
}

/// The proofs for square systems of one shape, in at least [`words`] words.
pub struct Prover<'a, P> {
    words: &'a mut [u64],
    shape: P,
}

#[cfg(feature = "alloc")]
impl<'a, P: square::Shape> Prover<'a, P> {
    /// One that starts from `centre`, with its memory in `words`.
    pub(super) fn at(centre: &[f64], shape: P, words: &'a mut alloc::vec::Vec<u64>) -> Self {
        words.resize(memory::words_for(shape.sizes()), 0);
        let mut prover = Self { words, shape };
        copy(&mut prover.parts().centre, centre);
        prover
    }
}

impl<'a, S: Equations + Evaluators> Prover<'a, ShapeOf<S>> {
    #[inline(always)]
    pub fn new(words: &'a mut [u64]) -> Self {
        Self { words, shape: ShapeOf(PhantomData) }
    }

    /// Writes to `root` a `Unique` box near a finite point.
    #[inline(always)]
    pub fn certify(
        &mut self,
        system: &S,
        settings: &Settings<'_>,
        point: &[f64],
        root: &mut [Interval],
    ) -> Result<(), Failure> {
        let system = &Segment::only(system);
        copy(&mut self.parts().centre, point);
        let mut proved = self.prove(system, MOST_EVALUATIONS, root);
        if proved.is_ok() && angles::turn_back(S::ANGLES, root) {
            self.move_centre(1.0, root);
            proved = self.prove(system, MOST_EVALUATIONS, root);
        }
        match proved {
            Ok(()) => self.judge(system, settings, root),
            Err(_) if S::SIGNATURE.total => Err(Failure::Unproved),
            Err(_) => {
                root.iter_mut().zip(point).for_each(|(x, &value)| *x = Interval::raw(value, value));
                Err(if equations_are_continuous(system, &[], root) {
                    Failure::Unproved
                } else {
                    Failure::Undefined
                })
            }
        }
    }

    /// Whether the one root of the equations in a box is a solution.
    #[cfg_attr(target_os = "none", inline(never))]
    fn judge(
        &mut self,
        system: &Segment<'_, S>,
        settings: &Settings<'_>,
        root: &mut [Interval],
    ) -> Result<(), Failure> {
        match root_status(system, settings, root, &mut self.parts().cell) {
            Some(Status::Unique) => Ok(()),
            Some(_) => Err(Failure::Borderline),
            None => Err(Failure::Infeasible),
        }
    }

    /// Writes to `root` a narrow box that holds exactly one root of the equations, for each value of the parameters.
    #[inline(always)]
    fn prove(
        &mut self,
        system: &Segment<'_, S>,
        evaluations: u32,
        root: &mut [Interval],
    ) -> Result<(), Obstacle> {
        if !self.converge(system, evaluations) {
            return Err(Obstacle::Unproved);
        }
        for earlier in 0..MOST_ENCLOSURES {
            match self.enclose(system, &[], &[]) {
                Err(obstacle) if earlier == 0 => return Err(obstacle),
                Err(_) => break,
                Ok(()) => {}
            }
            if self.recentre(root) {
                break;
            }
        }
        Ok(())
    }

    /// Copies the enclosure to `root`, and moves the centre into it. Tells whether that is unlikely to gain anything.
    #[cfg_attr(target_os = "none", inline(never))]
    fn recentre(&mut self, root: &mut [Interval]) -> bool {
        let (mut parts, mut is_sharp) = (self.parts(), true);
        for ((root, &x), centre) in root.iter_mut().zip(parts.cell.iter()).zip(parts.centre.iter_mut()) {
            *root = x;
            let holds = |value: f64| x.inf() <= value && value <= x.sup();
            // Expanding at zero finds a root that is zero, or the leading digits of one that is very near it.
            if holds(0.0) {
                is_sharp &= core::mem::replace(centre, 0.0) == 0.0;
            } else {
                is_sharp &= x.sup() - x.inf() <= SHARP * centre.abs() || holds(*centre);
                *centre = 0.5 * x.inf() + 0.5 * x.sup();
            }
        }
        is_sharp
    }
}
