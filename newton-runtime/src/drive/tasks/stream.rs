//! Picks from the findings, as they come, the proved solutions that were not seen before.

use alloc::collections::{BTreeMap, BTreeSet};

use crate::arithmetic::Interval;
use crate::arithmetic::interval::round;
use crate::context::{Boxes, Status, meets};
use crate::finish::without;
use crate::search::Found;

/// The solutions seen so far.
///
/// A root on a split plane is found from both sides, perhaps by different tasks. Boxes that do not meet hold
/// different roots, so a root is new if its box meets none that was passed on.
pub(crate) struct Stream {
    /// How many of the findings' roots and cells were looked at.
    read: (usize, usize),
    /// The roots that were passed on.
    roots: Index,
    /// The `Inner` boxes so far, if the search takes cases, whose boxes may overlap.
    inner: Option<Index>,
    /// How many solutions were passed on.
    pub count: usize,
}

/// Boxes, among which to find those that meet another.
struct Index {
    boxes: Boxes<()>,
    /// For each binary exponent of the widths of their shadows: the greatest width, and their numbers by the lower
    /// end. So a few wide boxes do not slow the search among many narrow ones.
    classes: BTreeMap<u64, (f64, BTreeSet<(i64, usize)>)>,
}

impl Index {
    fn new(dimension: usize) -> Self {
        Self { boxes: Boxes::new(dimension), classes: BTreeMap::new() }
    }

    fn insert(&mut self, cell: &[Interval]) {
        let (low, high) = shadow(cell);
        let width = round::sub_up(high, low);
        let (widest, members) = self.classes.entry(width.to_bits() >> 52).or_default();
        *widest = widest.max(width);
        members.insert((ordinal(low), self.boxes.count()));
        self.boxes.push((), cell);
    }

    fn meeting(&self, cell: &[Interval]) -> impl Iterator<Item = &[Interval]> {
        let (low, high) = shadow(cell);
        let near = self.classes.values().flat_map(move |(widest, members)| {
            members.range((ordinal(round::sub_down(low, *widest)), 0)..=(ordinal(high), usize::MAX))
        });
        near.map(|&(_, member)| self.boxes.get(member)).filter(move |other| meets(other, cell))
    }
}

/// The projection of a box on a skew line, on which roots that share coordinates still lie apart. Rounding
/// is monotone, so boxes that share a point have shadows that share its shadow.
fn shadow(cell: &[Interval]) -> (f64, f64) {
    let (mut weight, mut low, mut high) = (1.0_f64, 0.0, 0.0);
    for x in cell {
        weight = 1.0 + (weight * 1_618.033_988_749_895) % 1.0;
        // Scaled so that no sum overflows.
        let part = |end: f64| end.clamp(f64::MIN, f64::MAX) * (weight / (4 * cell.len()) as f64);
        (low, high) = (low + part(x.inf()), high + part(x.sup()));
    }
    (low, high)
}

/// An integer that is ordered as the float is, and the same for both zeros.
fn ordinal(value: f64) -> i64 {
    let size = value.abs().to_bits() as i64;
    if value < 0.0 { -size } else { size }
}

impl Stream {
    /// A stream that goes on after `found`, whose solutions count as seen.
    pub fn after(found: &Found, has_cases: bool) -> Self {
        let index = || Index::new(found.roots.dimension);
        let mut stream = Self { read: (0, 0), roots: index(), inner: has_cases.then(index), count: 0 };
        stream.read(found, &mut |_, _| {});
        stream
    }

    /// Passes on what is new in `found`, which has only grown since the last call.
    pub fn read(&mut self, found: &Found, pass_on: &mut dyn FnMut(Status, &[Interval])) {
        for root in self.read.0..found.roots.count() {
            if let Some(status) = found.roots.labels[root].filter(|status| status.is_proved()) {
                self.offer(status, found.roots.get(root), pass_on);
            }
        }
        for cell in self.read.1..found.cells.count() {
            let ((status, _), cell) = (found.cells.labels[cell], found.cells.get(cell));
            if let (Status::Inner, Some(inner)) = (status, &mut self.inner) {
                let pieces = without(cell, inner.meeting(cell));
                inner.insert(cell);
                self.count += pieces.len();
                pieces.iter().for_each(|piece| pass_on(status, piece));
            } else if status.is_proved() {
                // Within one case, the cells of a covering never share more than a face.
                self.count += 1;
                pass_on(status, cell);
            }
        }
        self.read = (found.roots.count(), found.cells.count());
    }

    /// Passes on what was proved only when the boxes of a complete search were merged.
    pub fn read_finished(&mut self, finished: &Boxes<Status>, pass_on: &mut dyn FnMut(Status, &[Interval])) {
        for (status, cell) in finished.iter() {
            if status.is_proved() && status != Status::Inner && !self.has_seen(cell) {
                self.count += 1;
                pass_on(status, cell);
            }
        }
    }

    fn offer(&mut self, status: Status, root: &[Interval], pass_on: &mut dyn FnMut(Status, &[Interval])) {
        if !self.has_seen(root) {
            self.roots.insert(root);
            self.count += 1;
            pass_on(status, root);
        }
    }

    fn has_seen(&self, cell: &[Interval]) -> bool {
        self.roots.meeting(cell).next().is_some()
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn a_root_is_new_exactly_if_it_meets_none_that_was_passed_on() {
        let mut random = fastrand::Rng::with_seed(8);
        for scale in [1.0, 0.1, 1e-320, 1e306] {
            let (mut found, mut expected, mut passed) =
                (Found::new(3), Vec::<[Interval; 3]>::new(), Vec::new());
            let mut stream = Stream::after(&found, false);
            for _ in 0..2000 {
                let root = [(); 3].map(|()| {
                    let inf = random.i32(-12..12);
                    Interval::new(f64::from(inf) * scale, f64::from(inf + random.i32(0..3)) * scale)
                });
                let meets = |other: &[Interval; 3]| (0..3).all(|k| !other[k].intersect(root[k]).is_empty());
                if !expected.iter().any(meets) {
                    expected.push(root);
                }
                found.roots.push(Some(Status::Unique), &root);
                stream.read(&found, &mut |_, root| passed.push([root[0], root[1], root[2]]));
            }
            assert_eq!(passed, expected);
            assert!((100..1900).contains(&stream.count));
        }
    }
}
