//! Guesses why a search stopped or left boxes undecided, from a sample of those boxes. It proves nothing.

use alloc::vec::Vec;

use crate::arithmetic::Interval;

use crate::strategy::Engine;
use crate::system::Sense;

/// At most so many boxes of each kind are looked at.
const SAMPLES: usize = 16;
/// So many undecided boxes at the tolerance are a curve.
const FEWEST_ON_CURVE: usize = 32;
/// A box counts as far out from here on.
const FAR: f64 = 1e9;

/// What happens to a relation in a box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Singularity {
    /// Its values are unbounded, and it may be undefined.
    Pole,
    /// It is defined, and may jump.
    Jump,
    /// The domain of one of its functions ends.
    Edge,
    /// Its terms overflow.
    Overflow,
}

/// The likely cause. Variables and relations go by their numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// A curve of solutions, along which two variables may be equal.
    Curve(Option<[usize; 2]>),
    /// A variable has no bound on one side, and the boxes lie at least so far out on it.
    Unbounded(usize, f64),
    /// A relation is singular in the boxes.
    Singular(usize, Singularity),
    /// Interval parameters blur the roots.
    WideParameters,
    /// There are more equations than variables.
    SpareEquations,
    /// The Jacobian is singular, or nearly so.
    MultipleRoot,
    /// A limit was met after the search, while its undecided boxes were examined.
    Unexamined,
}

/// What a search has left open.
pub struct Remains<'a> {
    /// The boxes that are `Unknown` or `Exists`.
    pub undecided: Vec<&'a [Interval]>,
    /// Whether any of them is `Unknown`.
    pub has_unknown: bool,
    /// A few of the boxes that wait.
    pub waiting: Vec<Vec<Interval>>,
    /// Whether the search has met a curve; `None` if the undecided boxes are finished, so that their number tells.
    pub met_curve: Option<bool>,
}

/// A few of so many items, evenly spread.
pub fn sample<T>(count: usize, items: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
    items.step_by(count.div_ceil(SAMPLES).max(1))
}

/// The cause that fits the remains best.
pub fn likely_cause(engine: Engine<'_>, remains: &Remains<'_>) -> Option<Cause> {
    let (network, relations, count) = (engine.network, engine.relations, remains.undecided.len());
    let samples: Vec<&[Interval]> = sample(count, remains.undecided.iter().copied()).collect();
    let all = || samples.iter().copied().chain(remains.waiting.iter().map(Vec::as_slice));
    if let Some(far) = far_out(engine, &all().collect::<Vec<_>>()) {
        return Some(far);
    } else if network.equations < network.variables || count == 0 {
        return None;
    } else if let Some(singular) = singular(engine, &samples) {
        return Some(singular);
    }
    let is_wide = |index: usize| !relations.parameter(index).is_point();
    if (0..network.parameters).any(is_wide) {
        Some(Cause::WideParameters)
    } else if remains.met_curve.unwrap_or(count >= FEWEST_ON_CURVE) {
        Some(Cause::Curve(equal_variables(&samples)))
    } else if !remains.has_unknown || remains.met_curve.is_some() {
        None
    } else {
        Some(if network.is_square() { Cause::MultipleRoot } else { Cause::SpareEquations })
    }
}

/// The side of an unbounded variable on which most boxes lie far out.
fn far_out(engine: Engine<'_>, boxes: &[&[Interval]]) -> Option<Cause> {
    let side = |cell: &&[Interval]| {
        let is_open = |&(variable, x): &(usize, &Interval)| {
            let domain = engine.settings.domain(engine.relations, variable);
            (x.inf() > FAR && domain.sup().is_infinite()) || (x.sup() < -FAR && domain.inf().is_infinite())
        };
        cell.iter()
            .enumerate()
            .filter(|(_, x)| x.mignitude() > FAR)
            .find(is_open)
            .map(|(variable, x)| (variable, x.mignitude().copysign(x.sup())))
    };
    let sides: Vec<(usize, f64)> = boxes.iter().filter_map(side).collect();
    let &(variable, end) = sides.first().filter(|_| 2 * sides.len() >= boxes.len())?;
    let alike = sides.iter().filter(|side| side.0 == variable && (side.1 > 0.0) == (end > 0.0));
    Some(Cause::Unbounded(
        variable,
        alike.map(|side| side.1.abs()).fold(f64::INFINITY, f64::min).copysign(end),
    ))
}

/// An equation that is singular in most boxes.
fn singular(engine: Engine<'_>, boxes: &[&[Interval]]) -> Option<Cause> {
    let singularity = |relation: usize, cell: &[Interval]| {
        let value = engine.relations.value(relation, cell);
        match (value.range.is_bounded(), value.defined, value.continuous) {
            (true, _, true) => None,
            (false, true, _) => Some(Singularity::Overflow),
            (false, false, _) => Some(Singularity::Pole),
            (true, true, false) => Some(Singularity::Jump),
            (true, false, false) => Some(Singularity::Edge),
        }
    };
    let senses = engine.relations.signature().senses.iter().enumerate();
    senses.filter(|(_, sense)| **sense == Sense::Equal).find_map(|(relation, _)| {
        let found: Vec<Singularity> = boxes.iter().filter_map(|cell| singularity(relation, cell)).collect();
        found.first().filter(|_| 2 * found.len() >= boxes.len()).map(|&kind| Cause::Singular(relation, kind))
    })
}

/// Two variables that move from box to box, and are equal in each.
fn equal_variables(boxes: &[&[Interval]]) -> Option<[usize; 2]> {
    let (first, are_near) =
        (boxes.first()?, |a: Interval, b: Interval| a.hull(b).width() <= 4.0 * (a.width() + b.width()));
    let moving: Vec<usize> = (0..first.len())
        .filter(|&k| boxes.iter().any(|cell| !are_near(cell[k], first[k])))
        .take(256)
        .collect();
    let mut pairs = moving.iter().flat_map(|&a| moving.iter().filter(move |&&b| a < b).map(move |&b| [a, b]));
    pairs.find(|&[a, b]| boxes.iter().all(|cell| are_near(cell[a], cell[b])))
}
