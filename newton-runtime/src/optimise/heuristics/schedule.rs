//! Which steps a box gets, how much of the work the costly ones may have, and where they start.

use alloc::vec::Vec;

use super::branch::is_wide;
use super::incumbent::Incumbent;
use crate::arithmetic::{Interval, float};
use crate::context::Account;
use crate::context::random::{fraction, mix};
use crate::optimise::problem::Problem;

/// The most passes over the first box, and how many halvings of its variables earn another; and the same for others.
pub const FIRST_PASSES: (usize, f64) = (30, 1.0);
pub const LATER_PASSES: (usize, f64) = (8, 2.5);
/// With more slots than this, the search for a point comes before the first linear program.
pub const MANY_SLOTS: usize = 150;
/// How often tangents are added to one linear program.
pub const TANGENT_ROUNDS: usize = 4;
/// How many boxes a costly step is taken to save, by each kind of success.
pub const SAVED_BY_EXCLUDING: f64 = 3.0;
pub const SAVED_BY_A_POINT: f64 = 2.0;
pub const SAVED_BY_HALVING: f64 = 0.5;

/// Which steps bound a box, besides evaluating it. Tests take them one at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Steps {
    /// Projecting each slot onto its operands.
    pub propagation: bool,
    /// The linear program, and what its multipliers tighten.
    pub relaxation: bool,
    /// A linear program for each end of each variable. It needs `relaxation`.
    pub tightening: bool,
    /// Moving to a face along which the cost falls.
    pub monotonicity: bool,
    /// The second-order expansion of the Lagrangian.
    pub taylor: bool,
}

impl Steps {
    /// All of them.
    pub const ALL: Self =
        Self { propagation: true, relaxation: true, tightening: true, monotonicity: true, taylor: true };
}

/// A step that runs only while it pays.
#[derive(Clone, Copy, Debug)]
pub enum Costly {
    LocalSearch,
    Tightening,
    Monotonicity,
    Taylor,
}

/// The account of each costly step, in counted work.
pub type Accounts = [Account; 4];

/// What each costly step is granted for the `usual` and the `whole` work on a box, so that it finds out when it pays
/// again. Points are sought most while there is none, and early on.
pub fn grants([usual, whole]: [f64; 2], has_point: bool, boxes: u64) -> [f64; 4] {
    let for_points = if has_point { 0.02 + 30.0 / (300 + boxes) as f64 } else { 0.5 };
    [for_points * whole, 0.1 * usual, 0.02 * usual, 0.04 * usual]
}

/// How many times the variables that matter have been halved since `before`, all together.
pub fn halvings(problem: &Problem<'_>, before: &[Interval], after: &[Interval]) -> f64 {
    let counts = |&variable: &usize| problem.is_nonlinear[variable];
    let halvings = |variable: usize| {
        let (old, new) = (before[variable], after[variable]);
        let ratio = old.width() / new.width();
        if ratio > 1.0 && old.width() > 1e-9 * old.mignitude() { float::log2(ratio.min(8.0)) } else { 0.0 }
    };
    (0..problem.variables).filter(counts).map(halvings).sum()
}

/// A point in some ranges: their middle, or with a seed a random one. Of a wide range, only the part near zero counts.
pub fn guess(ranges: &[Interval], mut seed: Option<&mut u64>) -> Vec<f64> {
    let choose = |&range: &Interval| {
        let near = 0.0_f64.clamp(range.inf(), range.sup());
        let around = Interval::raw(-1.0, 2.0) * near.abs().max(1.0) + near;
        let range = if is_wide(range) { range.intersect(around) } else { range };
        range.mid() + seed.as_deref_mut().map_or(0.0, |seed| (fraction(mix(seed)) - 0.5) * range.width())
    };
    ranges.iter().map(choose).collect()
}

/// The centre of an expansion on `x`, and a multiplier for each row: those of the best point if that is near, and else
/// those that the relaxation has for each slot, if it has any.
pub fn expansion_point(
    problem: &Problem<'_>,
    x: &[Interval],
    best: Option<&Incumbent>,
    of_slots: &[f64],
) -> [Vec<f64>; 2] {
    let is_near = |best: &&Incumbent| {
        x.iter().zip(&best.values).all(|(x, at)| (at - x.mid()).abs() <= x.width() + 1e-9)
    };
    match best.filter(is_near) {
        Some(best) => [
            x.iter().zip(&best.values).map(|(x, at)| at.max(x.inf()).min(x.sup())).collect(),
            best.multipliers.clone(),
        ],
        None => [
            x.iter().map(|&x| if is_wide(x) { 0.0_f64.clamp(x.inf(), x.sup()) } else { x.mid() }).collect(),
            problem.rows.iter().map(|row| of_slots.get(row.slot).copied().unwrap_or(0.0)).collect(),
        ],
    }
}
