//! The proved roots: each is reported once, and no other box reaches into its region.

use alloc::vec::Vec;

use super::order;
use super::overlap::around;
use super::tree::Tree;
use crate::arithmetic::Interval;
use crate::context::{Boxes, Status, intersect, join};
use crate::prove::identity::{Match, Proof, compare};
use crate::prove::subsystem::Subsystem;
use crate::search::Found;
use crate::system::Relations;

/// Adds each root that may be a solution to `finished`, once, in order.
pub fn report(relations: Option<&dyn Relations>, found: &Found, finished: &mut Boxes<Status>) {
    order::for_each_group(&found.roots, |group| match *group {
        [only] => found.roots.labels[only]
            .into_iter()
            .for_each(|status| finished.push(status, found.roots.get(only))),
        _ => report_group(relations, found, group, finished),
    });
}

/// Merges the proofs of a group. Where it is not known whether two are of the same root, and the equations are
/// not injective on their hull either, the hull stands for both.
fn report_group(
    relations: Option<&dyn Relations>,
    found: &Found,
    group: &[usize],
    finished: &mut Boxes<Status>,
) {
    let proof = |root: usize| Proof { root: found.roots.get(root), region: found.regions.get(root) };
    let mut left = group.to_vec();
    while !left.is_empty() {
        let first = left.remove(0);
        let all = gather(first, &mut left, |a, b| compare(proof(a), proof(b)) != Match::Different);
        let (mut hull, mut common) = (proof(first).root.to_vec(), proof(first).root.to_vec());
        for &root in &all {
            join(&mut hull, proof(root).root);
            intersect(&mut common, proof(root).root);
        }
        let is_same = |a: usize, b: usize| compare(proof(a), proof(b)) == Match::Same;
        let is_one = gather(first, &mut all[1..].to_vec(), is_same).len() == all.len()
            || relations.is_some_and(|relations| Subsystem::whole(&relations).is_injective(&hull));
        let statuses = all.iter().map(|&root| found.roots.labels[root]);
        if is_one {
            statuses.reduce(merged).flatten().into_iter().for_each(|status| finished.push(status, &common));
        } else if let Some(is_proved) = statuses.flatten().map(Status::is_proved).max() {
            finished.push(if is_proved { Status::Exists } else { Status::Unknown }, &hull);
        }
    }
}

/// The status of a root that was proved twice. `None` says that it is no solution.
fn merged(first: Option<Status>, second: Option<Status>) -> Option<Status> {
    Some(if first? == Status::Borderline { second? } else { second.and(first)? })
}

/// `first`, and all that a chain of links joins to it, which are taken out of `left`.
fn gather(first: usize, left: &mut Vec<usize>, is_linked: impl Fn(usize, usize) -> bool) -> Vec<usize> {
    let (mut members, mut next) = (alloc::vec![first], 0);
    while let Some(&member) = members.get(next).filter(|_| !left.is_empty()) {
        members.extend(left.extract_if(.., |&mut other| is_linked(member, other)));
        next += 1;
    }
    members
}

/// The regions of the roots. Each holds no solution but its root, which is reported anyway.
pub struct Regions<'a> {
    found: &'a Found,
    tree: Tree<'a, ()>,
}

impl<'a> Regions<'a> {
    pub fn new(found: &'a Found) -> Self {
        Self { found, tree: Tree::new(&found.regions) }
    }

    /// Boxes that cover what is left of `x` without the regions, or `None` if no region meets it.
    pub fn subtract_from(&self, x: &[Interval]) -> Option<Vec<Vec<Interval>>> {
        let (mut roots, region) = (self.tree.meeting(x), |root: usize| self.found.regions.get(root));
        crate::context::sort::sort(&mut roots, &|a, b| order::by_ends(region(a), region(b)));
        let cut = |pieces: Vec<Vec<Interval>>, region| {
            pieces.into_iter().flat_map(|x| subtract(x, region)).collect()
        };
        (!roots.is_empty()).then(|| roots.into_iter().map(region).fold(alloc::vec![x.to_vec()], cut))
    }

    /// Whether `x` is proved to hold no root but that of a region next to it.
    pub fn absorb(&self, relations: &dyn Relations, x: &[Interval]) -> bool {
        self.tree.meeting(x).into_iter().any(|root| {
            let mut both = x.to_vec();
            join(&mut both, self.found.roots.get(root));
            Subsystem::whole(&relations).is_injective(&both)
        })
    }
}

/// Closed boxes that cover the points of `x` outside `region`.
fn subtract(x: Vec<Interval>, region: &[Interval]) -> Vec<Vec<Interval>> {
    if x.iter().zip(region).any(|(x, region)| x.sup() <= region.inf() || region.sup() <= x.inf()) {
        return alloc::vec![x];
    }
    around(x, region)
}
