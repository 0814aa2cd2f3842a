//! Proves roots, tells them apart, and counts those that are solutions.

use newton_core::arithmetic::Interval;
use newton_core::system::Sense;
use newton_core::system::Status;

use super::krawczyk::inflated;
use super::{Cell, Census, Counter, TOLERANCE, intersection, is_within, points};

/// The most Krawczyk steps that narrow a proved root.
const REFINEMENTS: usize = 60;
/// The most rounds of epsilon-inflation around a box that is too small to split.
const INFLATIONS: usize = 8;
/// Undecided boxes this close count as one.
const NEAR: f64 = 1e3 * TOLERANCE;

/// A root of the equations, which may break a bound or an inequality.
pub struct Root {
    enclosure: Cell,
    /// A box around the enclosure that holds no other root.
    region: Cell,
}

impl Counter {
    /// Notes the root in `region`, if its Krawczyk image proves that there is exactly one.
    pub(super) fn note_root(&mut self, region: &[Interval], image: Cell) -> bool {
        if !image
            .iter()
            .zip(region)
            .all(|(inner, outer)| outer.inf() < inner.inf() && inner.sup() < outer.sup())
        {
            return false;
        }
        let mut enclosure = image;
        for _ in 0..REFINEMENTS {
            match self.krawczyk(&enclosure).and_then(|image| intersection(&enclosure, &image)) {
                Some(narrower) if narrower != enclosure => enclosure = narrower,
                _ => break,
            }
        }
        // Exact arithmetic decides a root that lies on a bound: `x * y == 0` leaves `x` no other value.
        let mut narrower = enclosure.clone();
        if self.propagate(&mut narrower, |sense| sense == Sense::Equal).is_some() {
            enclosure = narrower;
        }
        let point = points(&enclosure, simplest);
        if self.equations.iter().all(|&relation| self.is_certain(relation, &point)) {
            enclosure = point;
        }
        self.keep(Root { enclosure, region: region.to_vec() });
        true
    }

    fn keep(&mut self, root: Root) {
        self.work += self.roots.len() as u64;
        let is_same =
            |old: &Root| is_within(&root.enclosure, &old.region) || is_within(&old.enclosure, &root.region);
        if !self.roots.iter().any(is_same) {
            self.roots.push(root);
        }
    }

    /// The last try on a box that is too small to split. Its proof may need more room than rounding leaves it.
    pub(super) fn settle(&mut self, cell: Cell) {
        if self.holds_on(&cell) {
            return self.keep(Root { enclosure: cell.clone(), region: cell });
        }
        let mut region = inflated(&cell);
        for _ in 0..INFLATIONS {
            let Some(image) = self.krawczyk(&region) else { break };
            let hull: Cell = cell.iter().zip(&image).map(|(side, other)| side.hull(*other)).collect();
            if self.note_root(&region, image) {
                return;
            }
            region = inflated(&hull);
        }
        self.unknown.push(cell);
    }

    pub(super) fn census(mut self, is_complete: bool) -> Census {
        let (roots, mut boxes) = (std::mem::take(&mut self.roots), Vec::new());
        for root in &roots {
            let may_keep_bounds = (root.enclosure.iter().zip(&self.bounds))
                .all(|(side, bounds)| bounds.lower.inf() <= side.sup() && side.inf() <= bounds.upper.sup());
            if may_keep_bounds && self.test_mean_values(&root.enclosure).is_some() {
                let status =
                    if self.is_feasible(&root.enclosure) { Status::Unique } else { Status::Borderline };
                boxes.push((status, root.enclosure.clone()));
            }
        }
        let is_open = |cell: &&Cell| !roots.iter().any(|root| is_within(cell, &root.region));
        let groups = groups(self.unknown.iter().filter(is_open));
        let most = (is_complete && groups.is_empty()).then_some(boxes.len());
        for cell in groups {
            let status =
                if self.holds_on(&points(&cell, simplest)) { Status::Exists } else { Status::Unknown };
            boxes.push((status, cell));
        }
        // Solutions differ for certain only if their boxes do not meet.
        let mut counted: Vec<&Cell> = Vec::new();
        for (status, cell) in &boxes {
            let is_apart = counted.iter().all(|other| intersection(cell, other).is_none());
            counted.extend((is_apart && matches!(status, Status::Unique | Status::Exists)).then_some(cell));
        }
        let least = counted.len();
        let corner = |cell: &Cell| cell.iter().map(|side| side.inf()).collect::<Vec<_>>();
        boxes.sort_by(|a, b| corner(&a.1).partial_cmp(&corner(&b.1)).unwrap_or(std::cmp::Ordering::Equal));
        Census { boxes, is_complete, least, most }
    }
}

/// The hull of each run of boxes that lie close together. The search finds neighbours one after another.
fn groups<'a>(cells: impl Iterator<Item = &'a Cell>) -> Vec<Cell> {
    let is_near = |(a, b): (&Interval, &Interval)| (*a - *b).mignitude() <= NEAR * a.mignitude().max(1.0);
    let mut groups: Vec<Cell> = Vec::new();
    for cell in cells {
        match groups.last_mut().filter(|last| last.iter().zip(cell).all(is_near)) {
            Some(last) => last.iter_mut().zip(cell).for_each(|(side, other)| *side = side.hull(*other)),
            None => groups.push(cell.clone()),
        }
    }
    groups
}

/// The float with the fewest bits in an interval: the likeliest to be an exact root.
fn simplest(side: Interval) -> f64 {
    let far = if side.inf() < 0.0 { side.inf().max(f64::MIN) } else { side.sup().min(f64::MAX) };
    let truncations = (0..53).rev().map(|bits| f64::from_bits(far.to_bits() >> bits << bits));
    std::iter::once(0.0).chain(truncations).find(|&value| side.contains(value)).unwrap_or(far)
}
