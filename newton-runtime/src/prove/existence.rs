//! Finds one root of the equations in a box, where the system need not be square or regular.
//!
//! Some variables are *pinned* to floats. The equations that are then exactly zero need no more thought,
//! and the others are solved for as many of the free variables. That decides a root on a bound or an active
//! inequality even if its other coordinates are irrational, and finds a point on a curve or a surface.

use alloc::vec::Vec;

use super::feasibility::{self, Holds};
use super::subsystem::Subsystem;
use crate::arithmetic::Interval;
use crate::context::{Settings, Status, centre, widen};
use crate::system::{Relations, Sense};

/// A float is *plain* in an interval if it is also the simplest in one this many widths wider.
const PLAINNESS: f64 = 256.0;
/// How often a variable that leaves the box is pinned to its face, and another solved for in its place.
const MOST_EXCHANGES: usize = 3;

/// Which variables to pin.
#[derive(Clone, Copy, PartialEq)]
enum Pins {
    None,
    /// Those at a bound, and the plain ones of inequalities that are undecided.
    Active,
    /// All plain ones, even beside a bound, and the others that are at a bound.
    Plain,
}

fn pin(relations: &dyn Relations, settings: &Settings<'_>, cell: &[Interval], pins: Pins) -> Vec<Interval> {
    let (signature, mut slice) = (relations.signature(), cell.to_vec());
    if pins == Pins::None {
        return slice;
    }
    let mut is_wanted = alloc::vec![pins == Pins::Plain; cell.len()];
    for (relation, &sense) in signature.senses.iter().enumerate() {
        if sense != Sense::Equal
            && feasibility::holds(sense, relations.value(relation, cell)) == Holds::Undecided
        {
            signature.pattern[signature.row(relation)]
                .iter()
                .for_each(|entry| is_wanted[entry.1 as usize] = true);
        }
    }
    for (variable, x) in slice.iter_mut().enumerate() {
        let simplest = crate::context::simplest(*x);
        let is_plain = simplest == crate::context::simplest(widen(*x, PLAINNESS));
        let plain = (is_wanted[variable] && is_plain).then_some(simplest);
        let bound = feasibility::bound_in(relations, settings, variable, *x);
        *x = if pins == Pins::Plain { plain.or(bound) } else { bound.or(plain) }.map_or(*x, Interval::point);
    }
    slice
}

/// A tight box that holds a root of all equations, and lies in `slice` or very near it.
fn solve_on(relations: &dyn Relations, slice: &[Interval]) -> Option<Vec<Interval>> {
    let mut open = Subsystem::whole(&relations);
    open.rows
        .retain(|&row| feasibility::holds(Sense::Equal, relations.value(row, slice)) != Holds::Everywhere);
    open.columns.retain(|&column| !slice[column].is_point());
    let mut x = centre(slice);
    for _ in 0..=MOST_EXCHANGES {
        if open.rows.len() > open.columns.len() {
            break;
        }
        let square = open.regular_part(&x, slice, open.rows.len())?;
        square.converge(&mut x)?;
        let is_outside = |&column: &usize| !x[column].is_subset(widen(slice[column], 0.0));
        let Some(stray) = square.columns.iter().copied().find(is_outside) else {
            let [root, _] = square.enclose(&x)?;
            // The root may stick out of the slice, on which alone the other equations are known to be zero.
            let is_zero =
                |row| feasibility::holds(Sense::Equal, relations.value(row, &root)) == Holds::Everywhere;
            let mut rows = Subsystem::whole(&relations).rows.into_iter();
            return rows.all(|row| square.rows.contains(&row) || is_zero(row)).then_some(root);
        };
        for (x, side) in x.iter_mut().zip(slice) {
            *x = Interval::point(x.mid().clamp(side.inf(), side.sup()));
        }
        open.columns.retain(|&column| column != stray);
    }
    None
}

/// A tight box that holds a root of the equations, lies in or very near `cell`, and `is_wanted`.
fn find_root(
    relations: &dyn Relations,
    settings: &Settings<'_>,
    cell: &[Interval],
    is_wanted: &dyn Fn(&[Interval]) -> bool,
) -> Option<Vec<Interval>> {
    if !cell.iter().all(|x| x.is_bounded()) {
        return None;
    }
    let mut tried = cell.to_vec();
    if feasibility::find_exact_zero(relations, settings, cell, &mut tried) && is_wanted(&tried) {
        return Some(tried);
    }
    [Pins::None, Pins::Active, Pins::Plain].into_iter().find_map(|pins| {
        let slice = pin(relations, settings, cell, pins);
        if pins != Pins::None && slice == tried {
            return None;
        }
        tried = slice;
        solve_on(relations, &tried).filter(|root| is_wanted(root))
    })
}

/// A tight box that holds a solution, lies in or very near `cell`, and `is_wanted`.
pub(crate) fn find_solution(
    relations: &dyn Relations,
    settings: &Settings<'_>,
    cell: &[Interval],
    is_wanted: &dyn Fn(&[Interval]) -> bool,
) -> Option<Vec<Interval>> {
    let is_solution =
        |root: &[Interval]| feasibility::is_feasible(relations, settings, root) == Holds::Everywhere;
    find_root(relations, settings, cell, &|root| is_solution(root) && is_wanted(root))
}

/// The status of a box of a covering: `Exists` or `Unknown`. The box grows by a rounding error if the
/// solution's enclosure sticks out.
pub(crate) fn cell_status(
    relations: &dyn Relations,
    settings: &Settings<'_>,
    cell: &mut [Interval],
) -> Status {
    let is_near = |root: &[Interval]| {
        root.iter().zip(&*cell).all(|(root, &side)| root.is_subset(widen(widen(side, 1e-3), 1e-3)))
    };
    let Some(root) = find_solution(relations, settings, cell, &is_near) else { return Status::Unknown };
    cell.iter_mut().zip(root).for_each(|(side, root)| *side = side.hull(root));
    Status::Exists
}

/// Tries again to decide a `Borderline` root, which is the only one in `region`. It may narrow `root`.
pub(crate) fn root_status(
    relations: &dyn Relations,
    settings: &Settings<'_>,
    root: &mut [Interval],
    region: &[Interval],
) -> Option<Status> {
    let is_decided = |found: &[Interval]| {
        found.iter().zip(region).all(|(found, &region)| found.is_subset(region))
            && feasibility::is_feasible(relations, settings, found) != Holds::Undecided
    };
    let Some(found) = find_root(relations, settings, root, &is_decided) else {
        return Some(Status::Borderline);
    };
    root.iter_mut().zip(&found).for_each(|(root, &found)| *root = root.intersect(found));
    (feasibility::is_feasible(relations, settings, &found) == Holds::Everywhere).then_some(Status::Unique)
}
