//! Proves a solution near an approximate one, where the cheap proof of `prove::nearby` has failed.

use alloc::vec::Vec;
use core::f64::consts::TAU;

use super::kinds;
use crate::arithmetic::Interval;
use crate::context::{Status, widen};
use crate::prove::feasibility::{self, Holds};
use crate::prove::nearby::Failure;
use crate::prove::subsystem::Subsystem;
use crate::prove::{existence, miranda};
use crate::search::Goal;
use crate::strategy::{Engine, Probe};

/// The radii of the boxes to try, relative to each coordinate's size, and then also absolute.
const RADII: [f64; 5] = [0.0, 1e-12, 1e-9, 1e-6, 1e-3];
/// How often Newton's method goes on. At a multiple root each step gains only a fraction of a digit.
const MOST_RESTARTS: usize = 16;

/// A proved box near a finite point, as a report would have it.
pub(crate) fn certify(engine: Engine<'_>, point: &[f64]) -> Result<(Status, Vec<Interval>), Failure> {
    #[cfg(feature = "std")]
    let seamless = engine.seamless();
    #[cfg(feature = "std")]
    let engine = seamless.as_ref().map_or(engine, |relations| Engine { relations, ..engine });
    let (status, cell) = prove_near(engine, point)?;
    Ok((status, kinds::tidy_box(engine.relations, status, &cell)))
}

fn prove_near(engine: Engine<'_>, point: &[f64]) -> Result<(Status, Vec<Interval>), Failure> {
    let Engine { relations, settings, network, .. } = engine;
    let (whole, mut probe) = (Subsystem::whole(&relations), Probe::new(engine));
    let mut x: Vec<Interval> = point.iter().map(|&value| Interval::point(value)).collect();
    let is_defined = whole.values(&x).is_some();
    // Where there is no step, the point itself may be a singular root.
    for _ in 0..MOST_RESTARTS {
        let before = x.clone();
        if whole.converge(&mut x).is_none() || x == before {
            break;
        }
    }
    for &angle in relations.signature().kinds.angles() {
        // This only chooses where to look: in the turn that is searched.
        let (at, middle) = (x[angle as usize].mid(), settings.domain(relations, angle as usize).mid());
        let turned = at - TAU * libm::round((at - middle) / TAU);
        if turned.is_finite() {
            x[angle as usize] = Interval::point(turned);
        }
    }
    let around = |relative: f64, absolute: f64| -> Vec<Interval> {
        let radius = |x: Interval| relative * x.magnitude() + absolute;
        x.iter().map(|&x| x + Interval::raw(-radius(x), radius(x))).collect()
    };
    let boxes = || RADII.into_iter().flat_map(|radius| [around(radius, 0.0), around(radius, radius)]).skip(1);

    for cell in boxes().filter(|_| network.is_square() && !x.is_empty()) {
        let found = probe.roots_in(&cell.iter().map(|&x| widen(x, 0.0)).collect::<Vec<_>>(), Goal::Prove);
        match found.as_ref().and_then(|found| found.roots.iter().next()) {
            Some((Some(Status::Unique), root)) => return Ok((Status::Unique, root.to_vec())),
            Some((Some(_), _)) => return Err(Failure::Borderline),
            Some((None, _)) => return Err(Failure::Infeasible),
            None => {}
        }
    }
    // A root on the edge of the domain may have been approached from outside.
    let clip = |cell: Vec<Interval>| -> Vec<Interval> {
        cell.iter()
            .enumerate()
            .map(|(variable, x)| x.intersect(settings.domain(relations, variable)))
            .collect()
    };
    let found = boxes().map(clip).filter(|cell| !cell.iter().any(|x| x.is_empty())).find_map(|cell| {
        existence::find_solution(relations, settings, &cell, &|_| true)
            .or_else(|| miranda::find_solution(relations, settings, &cell, &|_| true))
    });
    match found {
        Some(cell) => {
            // The box holds a solution, and injective equations have no second one.
            let neighbourhood: Vec<Interval> = cell.iter().map(|&x| widen(x, 0.0)).collect();
            Ok((if whole.is_injective(&neighbourhood) { Status::Unique } else { Status::Exists }, cell))
        }
        None if !is_defined => Err(Failure::Undefined),
        None if whole.rows.is_empty()
            && feasibility::is_feasible(relations, settings, &x) == Holds::Nowhere =>
        {
            Err(Failure::Infeasible)
        }
        None => Err(Failure::Unproved),
    }
}
