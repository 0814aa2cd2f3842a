//! Gathers undecided boxes into groups: a small one becomes one box, and a long one stays a covering.

use alloc::vec::Vec;

use super::tree::Tree;
use super::{Leave, Unproved};
use crate::arithmetic::Interval;
use crate::context::{Boxes, Status, join, widen};
use crate::search::far_direction;
use crate::strategy::Engine;

/// A small group is at most this wide, relative to its size or to 1, and at most this share of the domain.
const WIDEST: (f64, f64) = (0.01, 0.25);
/// What it costs to find the neighbours of a box, for each variable.
const WORK_PER_SIDE: u64 = 200;
/// How often groups take in their neighbours.
const MOST_ROUNDS: usize = 8;

/// Boxes that lie together.
pub struct Group {
    pub members: Vec<usize>,
    pub hull: Vec<Interval>,
    /// Whether interval parameters, overflow or the horizon set its size.
    pub is_blurred: bool,
}

impl Group {
    pub fn of(cells: &Unproved, members: Vec<usize>) -> Self {
        let mut hull = alloc::vec![Interval::EMPTY; cells.dimension];
        members.iter().for_each(|&member| join(&mut hull, cells.get(member)));
        Self { is_blurred: members.iter().any(|&member| cells.labels[member].1), members, hull }
    }

    /// Whether it is no wider than a few times the tolerance, or than `also` allows for a variable.
    pub fn fits(&self, engine: Engine<'_>, also: impl Fn(usize, Interval) -> f64) -> bool {
        self.hull.iter().enumerate().all(|(variable, &x)| {
            let width = x.intersect(Interval::raw(f64::MIN, f64::MAX)).width();
            width <= also(variable, x).max(4.0 * engine.settings.enough_for(variable, x))
        })
    }

    /// Takes out the half of its members that lie higher in the variable in which it is widest beside its size.
    #[cfg(feature = "std")]
    pub fn split_off(&mut self, cells: &Unproved) -> Vec<usize> {
        let width = |variable: usize| {
            (self.hull[variable].width() / self.hull[variable].magnitude().max(1.0)).min(2.0)
        };
        let widest = (0..cells.dimension).max_by(|&a, &b| width(a).total_cmp(&width(b))).unwrap_or(0);
        let by_ends = |a: usize, b: usize| super::order::by_ends(cells.get(a), cells.get(b));
        let by_widest =
            |a: usize, b: usize| cells.get(a)[widest].mid().total_cmp(&cells.get(b)[widest].mid());
        crate::context::sort::sort(&mut self.members, &|a, b| by_widest(a, b).then_with(|| by_ends(a, b)));
        self.members.split_off(self.members.len() / 2)
    }

    pub fn is_small(&self, engine: Engine<'_>) -> bool {
        self.fits(engine, |variable, x| {
            let domain = engine.settings.domain(engine.relations, variable);
            (WIDEST.0 * x.mignitude().max(1.0)).min(WIDEST.1 * domain.width())
        })
    }
}

/// The groups to report as one box each, and the boxes of all others.
pub fn gather(engine: Engine<'_>, cells: &Unproved, leave: Leave<'_>) -> (Vec<Group>, Vec<usize>) {
    let mut may_compare = |boxes: usize| leave(WORK_PER_SIDE * boxes as u64 * cells.dimension as u64);
    if !may_compare(cells.count()) {
        return (Vec::new(), (0..cells.count()).collect());
    }
    let (mut small, mut blurred, mut long) = (Vec::new(), Vec::new(), Vec::new());
    // Where the search has given up far out along an axis, all that it left there is one group.
    let mut far = alloc::vec![Vec::new(); 2 * cells.dimension];
    let mut near = Vec::new();
    for (member, ((status, _), cell)) in cells.iter().enumerate() {
        let direction = far_direction(engine.relations, engine.settings, cell.iter().copied())
            .filter(|_| status == Status::Unknown);
        direction
            .map_or(&mut near, |(variable, _)| {
                &mut far[2 * variable + usize::from(cell[variable].inf() > 0.0)]
            })
            .push(member);
    }
    for group in
        far.into_iter().filter(|members| !members.is_empty()).map(|members| Group::of(cells, members))
    {
        if group.is_blurred { blurred.push(group) } else { near.extend(group.members) }
    }
    for mut members in neighbours(engine, near.iter().map(|&member| cells.get(member)), 0.0) {
        members.iter_mut().for_each(|member| *member = near[*member]);
        let group = Group::of(cells, members);
        let has_inner = group.members.iter().any(|&member| cells.labels[member].0 == Status::Inner);
        match group.is_blurred {
            true if !has_inner => blurred.push(group),
            false if !has_inner && group.is_small(engine) => small.push(group),
            _ => long.extend(group.members),
        }
    }
    // Rounding lets some boxes around a multiple root be excluded by luck, which breaks its group up.
    for _ in 0..MOST_ROUNDS {
        if !may_compare(small.len()) {
            break;
        }
        let (count, groups) = (small.len(), neighbours(engine, small.iter().map(|each| &each.hull[..]), 1.0));
        let mut parts: Vec<Option<Group>> = small.drain(..).map(Some).collect();
        for group in groups {
            let group: Vec<Group> = group.into_iter().filter_map(|part| parts[part].take()).collect();
            let whole = Group::of(cells, group.iter().flat_map(|part| &part.members).copied().collect());
            small.extend(if whole.is_small(engine) { alloc::vec![whole] } else { group });
        }
        if small.len() == count {
            break;
        }
    }
    small.extend(blurred);
    (small, long)
}

/// The sets of boxes that are joined across gaps of the tolerance, plus a share of their own widths.
fn neighbours<'a>(
    engine: Engine<'_>,
    boxes: impl Iterator<Item = &'a [Interval]>,
    share: f64,
) -> Vec<Vec<usize>> {
    let mut wider = Boxes::new(engine.relations.signature().variables);
    for cell in boxes {
        wider.labels.push(());
        wider.intervals.extend(cell.iter().enumerate().map(|(variable, &x)| {
            let gap = 0.5 * engine.settings.enough_for(variable, x);
            (if x.is_bounded() { widen(x, share) } else { x }) + Interval::raw(-gap, gap)
        }));
    }
    Tree::new(&wider).components()
}
