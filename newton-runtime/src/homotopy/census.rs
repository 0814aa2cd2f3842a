//! Gathers the proved end points, and counts the different ones.
//!
//! Paths are taken in *waves*, whose sizes depend on nothing but the system and the back end. All is decided between
//! two waves, so it does not matter who follows which path, or when.

use alloc::vec::Vec;

use super::heuristics::path::{self, HEAD, NUMBER, PER_VARIABLE, Stage};
use super::{Homotopy, PATHS_PER_LANE};
use crate::arithmetic::Interval;
use crate::context::sort::sort;
use crate::context::{Boxes, meets};

/// The most paths in one wave.
const LONGEST_WAVE: usize = 1 << 13;
/// Paths that were lost, or that met, are followed again, up to so many times in all.
const ROUNDS: usize = 3;

/// With a few multiple roots the count cannot be reached, but the other roots are still worth having. So paths are
/// followed while they lead to this share of the roots that the bound asks for.
const LEAST_YIELD: f64 = 0.85;

/// How far a homotopy has come.
#[derive(Clone, Debug)]
pub struct Census {
    /// A hash of the polynomials, of which the rest speaks.
    pub(crate) hash: u64,
    /// The most regular roots that they can have.
    pub(crate) bound: usize,
    pub(crate) round: usize,
    /// The paths before this one have been started in this round.
    pub(crate) started: usize,
    /// The paths of this wave.
    pub(crate) wave: Vec<f64>,
    /// Boxes that each hold one root, which is regular, with the number of its path. Each variable has its real part
    /// and then its imaginary part.
    pub(crate) ends: Boxes<usize>,
}

/// What a homotopy has found.
pub(crate) struct RootCount {
    /// The real parts of the roots that may be real.
    pub candidates: Boxes<()>,
    /// Whether they hold every real root.
    pub is_complete: bool,
}

fn hash(homotopy: &Homotopy) -> u64 {
    let mix = |hash: u64, word: u64| (hash ^ hash >> 29 ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    homotopy.table.words().chain(homotopy.polyhedral.is_some().then_some(1)).fold(0, mix)
}

/// Encloses the projection of a box on a skew line. Boxes that meet have projections that meet.
fn projection(parts: &[Interval]) -> Interval {
    let weight = |place: usize| Interval::point(libm::sqrt(2.3 + place as f64));
    parts.iter().enumerate().fold(Interval::ZERO, |sum, (place, &x)| sum + x * weight(place))
}

impl Census {
    pub(crate) fn new(homotopy: &Homotopy) -> Self {
        let (bound, ends) = (homotopy.bound, 2 * homotopy.table.variables);
        Self { hash: hash(homotopy), bound, round: 0, started: 0, wave: Vec::new(), ends: Boxes::new(ends) }
    }

    /// Whether it is of this homotopy. One that another build has saved may not be.
    pub(crate) fn is_of(&self, homotopy: &Homotopy) -> bool {
        self.hash == hash(homotopy)
            && self.round < ROUNDS
            && self.bound.max(self.started) <= homotopy.paths
            && self.wave.len().is_multiple_of(path::length(homotopy.table.variables))
    }

    /// The chunks of this wave that are not finished.
    pub(crate) fn chunks(&mut self, homotopy: &Homotopy) -> impl Iterator<Item = &mut [f64]> + use<'_> {
        let length = path::length(homotopy.table.variables);
        let is_open = |path: &[f64]| Stage::Moving.is_of(path) || Stage::Arrived.is_of(path);
        self.wave.chunks_mut(homotopy.chunk_length()).filter(move |chunk| chunk.chunks(length).any(is_open))
    }

    /// Takes in a finished wave. Then it starts the next, or gives the verdict.
    pub(crate) fn turn(&mut self, homotopy: &Homotopy) -> Option<RootCount> {
        self.take_ends(homotopy.table.variables);
        let is_hopeless = self.is_hopeless(homotopy);
        if self.started == homotopy.paths || is_hopeless {
            let (different, has_met) = self.different();
            let missing = self.bound.saturating_sub(different.len());
            if missing == 0 || missing > 2 + self.bound / 16 || is_hopeless || self.round + 1 == ROUNDS {
                return Some(self.verdict(&different));
            }
            // It is not known which of two paths that met has jumped.
            let all = core::mem::replace(&mut self.ends, Boxes::new(2 * homotopy.table.variables));
            for ((number, end), _) in all.iter().zip(has_met).filter(|(_, has_met)| !has_met) {
                self.ends.push(number, end);
            }
            (self.round, self.started) = (self.round + 1, 0);
        }
        self.start_wave(homotopy);
        None
    }

    /// Whether the paths so far have led to far fewer roots than the bound asks for, even allowing for chance.
    fn is_hopeless(&self, homotopy: &Homotopy) -> bool {
        let share = self.bound as f64 / homotopy.paths as f64;
        let expected = self.started as f64 * share;
        let chance = 1.0 + libm::sqrt(expected * (1.0 - share));
        self.bound == 0 || self.ends.count() as f64 + chance < LEAST_YIELD * expected
    }

    fn take_ends(&mut self, variables: usize) {
        for path in self.wave.chunks_exact(path::length(variables)).filter(|path| Stage::Proved.is_of(path)) {
            self.ends.labels.push(path[NUMBER] as usize);
            for square in path[HEAD..].chunks_exact(PER_VARIABLE) {
                let offsets = Interval::raw(-square[2], square[2]);
                self.ends
                    .intervals
                    .extend([square[0], square[1]].map(|part| Interval::point(part) + offsets));
            }
        }
        self.wave.clear();
    }

    /// The first wave is a few paths, so that little is spent on a system that has far fewer roots than its bound.
    fn start_wave(&mut self, homotopy: &Homotopy) {
        let (length, mut has_end) =
            (path::length(homotopy.table.variables), alloc::vec![false; homotopy.paths]);
        self.ends.labels.iter().for_each(|&number| has_end[number % homotopy.paths] = true);
        let size = match (self.round, self.started) {
            (0, 0) => homotopy.lanes.max(8),
            (0, started) => (3 * started).next_multiple_of(PATHS_PER_LANE * homotopy.lanes).min(LONGEST_WAVE),
            _ => LONGEST_WAVE,
        };
        while self.started < homotopy.paths && self.wave.len() < size * length {
            if !has_end[self.started] {
                let first = self.wave.len();
                self.wave.resize(first + length, 0.0);
                homotopy.start(&mut self.wave[first..], self.started, self.round);
            }
            self.started += 1;
        }
    }

    /// Ends that are pairwise disjoint, and so hold different roots; and for each end, whether it was seen to meet one.
    fn different(&self) -> (Vec<usize>, Vec<bool>) {
        let projections: Vec<Interval> = self.ends.iter().map(|(_, end)| projection(end)).collect();
        let mut order: Vec<usize> = (0..projections.len()).collect();
        sort(&mut order, &|a, b| projections[a].inf().total_cmp(&projections[b].inf()).then(a.cmp(&b)));
        let (mut different, mut near, mut has_met) =
            (Vec::new(), Vec::new(), alloc::vec![false; order.len()]);
        for end in order {
            // One whose projection ends before this one's begins meets neither this nor any later.
            near.retain(|&other: &usize| projections[other].sup() >= projections[end].inf());
            match near.iter().find(|&&other| meets(self.ends.get(end), self.ends.get(other))) {
                Some(&other) => (has_met[end], has_met[other]) = (true, true),
                None => {
                    different.push(end);
                    near.push(end);
                }
            }
        }
        (different, has_met)
    }

    fn verdict(&self, different: &[usize]) -> RootCount {
        debug_assert!(different.len() <= self.bound, "more roots were proved than there can be");
        let mut candidates = Boxes::new(self.ends.dimension / 2);
        for parts in different.iter().map(|&end| self.ends.get(end).as_chunks().0) {
            if parts.iter().all(|[_, imaginary]| imaginary.contains(0.0)) {
                candidates.labels.push(());
                candidates.intervals.extend(parts.iter().map(|&[real, _]| real));
            }
        }
        // A bound of zero leaves room for curves.
        RootCount { candidates, is_complete: self.bound > 0 && different.len() == self.bound }
    }
}
