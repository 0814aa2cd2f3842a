//! A piece of a search that can be handed on, and how it divides.

use alloc::vec::Vec;

use super::Limit;
use crate::arithmetic::Interval;
use crate::context::SearchHints;
use crate::search::{Continuum, Entry, Goal, Header, Stack};
use crate::strategy::Engine;

/// A task ends after this much work, a few milliseconds, once it has also pruned this many boxes.
pub const QUOTA: (u64, u64) = (1_000_000, 64);
/// By depth, a task with fewer boxes could not keep the lanes of two children busy.
const FEWEST_TO_DIVIDE: usize = 8;
/// By breadth, a task with more boxes is divided.
const MOST_BY_BREADTH: usize = 512;
/// By breadth, boxes that are so many times smaller than a task's largest wait in a task of their own.
const MOST_DISPARITY: f64 = 16.0;

/// Why a time slice ended. After a pause or a stop, going on gives what an unbroken run gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// No box is left.
    Done,
    /// The task has done its share, and is to be divided.
    Quota,
    /// There is something to hand in.
    Paused,
    /// A limit interrupted a step.
    Stopped(Limit),
}

/// Boxes to search, with what was learnt on the way to them.
#[derive(Clone, Debug)]
pub struct Task {
    /// The entries of a [`Stack`], and perhaps spare room.
    pub(crate) words: Vec<u64>,
    pub(crate) variables: usize,
    pub(crate) boxes: usize,
    pub(crate) hints: SearchHints,
    /// What is left of its quota: work, and boxes.
    pub(crate) due: (u64, u64),
    /// The regions of its and its ancestors' last roots, end to end. Their roots are among the findings.
    pub(crate) recent: Vec<Interval>,
    /// By breadth the greatest width of its boxes, and else zero. The task with the greatest goes first.
    pub(crate) priority: f64,
    /// Its share of the whole search, if each cut halves a share.
    pub(crate) share: f64,
}

/// How the boxes of a task are searched, in a search whose goal is this.
pub(super) fn goal_with(hints: SearchHints, goal: Goal) -> Goal {
    if goal == Goal::Depth && hints.continuum() == Continuum::Deferred { Goal::Breadth } else { goal }
}

fn greatest_width(entry: Entry<'_>) -> f64 {
    entry.intervals().map(|x| x.sup() - x.inf()).fold(0.0, f64::max)
}

impl Task {
    /// A task of the boxes in `words`, which has not begun.
    pub(crate) fn new(words: Vec<u64>, variables: usize, hints: SearchHints, goal: Goal) -> Self {
        let (boxes, goal) = (words.len() / Stack::stride(variables), goal_with(hints, goal));
        // By breadth it goes through its boxes once, so that it does not run ahead of the other tasks.
        let due = if goal == Goal::Breadth { (0, QUOTA.1.max(boxes as u64)) } else { QUOTA };
        Self { words, variables, boxes, hints, due, recent: Vec::new(), priority: 0.0, share: 1.0 }
            .measured(goal)
    }

    /// The task of searching one box, unless that is empty.
    #[inline]
    pub fn of_box(intervals: impl ExactSizeIterator<Item = Interval>) -> Option<Self> {
        let variables = intervals.len();
        let mut words = Vec::with_capacity(Stack::stride(variables) * if variables < 16 { 24 } else { 1 });
        words.push(Header::default().to_word());
        for x in intervals {
            if x.is_empty() {
                return None;
            }
            words.extend([x.inf().to_bits(), x.sup().to_bits()]);
        }
        Some(Self::new(words, variables, SearchHints::NONE, Goal::Depth))
    }

    /// Lets a contractor narrow or empty each box, the newest first.
    #[cfg(feature = "std")]
    pub(crate) fn narrow(&mut self, contractor: &mut dyn FnMut(&mut [Interval])) {
        let mut kept = Vec::new();
        for entry in Vec::from_iter(self.entries()).into_iter().rev() {
            let mut cell: Vec<Interval> = entry.intervals().collect();
            contractor(&mut cell);
            kept.extend(cell.iter().all(|x| !x.is_empty()).then(|| (entry.header(), cell)));
        }
        let mut stack = Stack::new(&mut self.words, self.variables, 0);
        kept.iter().rev().for_each(|(header, cell)| stack.push(*header, |variable| cell[variable]));
        self.boxes = kept.len();
    }

    /// Of two tasks, the one of the greater rank goes first: the early generations in turn, then the others by depth,
    /// and last those that go by breadth, the widest first.
    pub(super) fn rank(&self) -> (u32, f64) {
        match self.priority {
            0.0 => (1 + SearchHints::EARLY_GENERATIONS.saturating_sub(self.hints.generation()), 0.0),
            width => (0, width),
        }
    }

    /// The boxes, oldest first.
    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.words.chunks_exact(Stack::stride(self.variables)).take(self.boxes).map(Entry)
    }

    fn measured(mut self, goal: Goal) -> Self {
        let share =
            |entry: Entry<'_>| f64::from_bits(1023_u64.saturating_sub(entry.header().depth.into()) << 52);
        self.share = self.entries().map(share).sum();
        if goal == Goal::Breadth {
            self.priority = self.entries().map(greatest_width).fold(0.0, f64::max);
        }
        self
    }

    /// The tasks that go on from this one, after work on it has ended.
    #[inline]
    pub(super) fn successors(mut self, ending: Ending, goal: Goal, engine: Engine<'_>) -> [Option<Self>; 2] {
        let goal = goal_with(self.hints, goal);
        match ending {
            Ending::Done => [None, None],
            Ending::Quota => self.divide(goal, engine),
            Ending::Paused | Ending::Stopped(_) => {
                self.words.truncate(self.boxes * Stack::stride(self.variables));
                [None, Some(self.measured(goal))]
            }
        }
    }

    fn divide(&self, goal: Goal, engine: Engine<'_>) -> [Option<Self>; 2] {
        let stride = Stack::stride(self.variables);
        let child = |members: &[usize], step: usize, hints: SearchHints| {
            let mut words = Vec::with_capacity(members.len().div_ceil(step) * stride);
            for &member in members.iter().step_by(step) {
                words.extend_from_slice(&self.words[member * stride..][..stride]);
            }
            let new = || Self {
                recent: self.recent.clone(),
                ..Self::new(words, self.variables, hints.inherited(), goal)
            };
            (!members.is_empty()).then(new)
        };
        let mut order: Vec<usize> = (0..self.boxes).collect();
        if goal == Goal::Breadth {
            let widths: Vec<f64> = self.entries().map(greatest_width).collect();
            crate::context::sort::sort(&mut order, &|a, b| widths[b].total_cmp(&widths[a]).then(a.cmp(&b)));
            let least = order.first().map_or(0.0, |&widest| widths[widest] / MOST_DISPARITY);
            let large = order.partition_point(|&member| widths[member] >= least);
            let (larger, smaller) = order.split_at(if large > MOST_BY_BREADTH { large / 2 } else { large });
            [smaller, larger].map(|members| child(members, 1, self.hints.divided()))
        } else if self.hints.follows_curve() {
            let (domain, entries) = (
                |variable| engine.settings.domain(engine.relations, variable),
                self.entries().collect::<Vec<_>>(),
            );
            let (fine, coarse): (Vec<usize>, Vec<usize>) = order
                .into_iter()
                .partition(|&member| Continuum::is_fine(entries[member].intervals(), domain));
            [(fine, Continuum::Deferred), (coarse, Continuum::Suspected)]
                .map(|(members, knows)| child(&members, 1, self.hints.with_continuum(knows)))
        } else if self.boxes < FEWEST_TO_DIVIDE {
            [None, child(&order, 1, self.hints)]
        } else {
            // Old boxes are large and new ones small, so taking them by turns shares the work evenly.
            let hints = self.hints.divided();
            [child(&order, 2, hints), child(&order[1..], 2, hints)]
        }
    }
}
