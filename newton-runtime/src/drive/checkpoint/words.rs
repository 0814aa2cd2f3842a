//! The parts of a search as little-endian 64-bit words, in files and between ranks.
//!
//! A float is its bits, a box the two ends of each variable, and a list its length and then its items.

use alloc::vec::Vec;

use super::Identity;
use crate::arithmetic::Interval;
use crate::context::{Boxes, SearchHints, Stats, Status};
use crate::drive::tasks::{Continuation, Task};
use crate::homotopy::Census;
use crate::search::{Found, Goal, Header, Stack};

/// A status is its place here. `None` is a root of the equations that is no solution.
const STATUSES: [Option<Status>; 6] = [
    None,
    Some(Status::Unique),
    Some(Status::Exists),
    Some(Status::Inner),
    Some(Status::Borderline),
    Some(Status::Unknown),
];

/// The counters in the order in which they are written. New ones go at the end.
fn counters(stats: &mut Stats) -> impl ExactSizeIterator<Item = &mut u64> {
    let Stats { branches, boxes, work, preconditionings, proofs, narrowings: n, evaluations: e } = stats;
    let (n, e) = (
        [&mut n.natural, &mut n.distributed, &mut n.taylor],
        [&mut e.natural, &mut e.distributed, &mut e.taylor],
    );
    let general = [branches, boxes, work, preconditionings, proofs];
    general.into_iter().chain(n).chain(e).collect::<Vec<_>>().into_iter()
}

/// Marks a task's steering as this release's. Any other release skips it, since it only decides how the
/// boxes are searched.
fn steering_mark() -> u64 {
    u64::from(crc32fast::hash(env!("CARGO_PKG_VERSION").as_bytes())) << 32 | SearchHints::LENGTH as u64
}

/// Is added to the mark of the task whose steering also holds the search's [`Continuation`].
const WITH_CONTINUATION: u64 = 1 << 31;

/// Appends words to bytes.
#[derive(Default)]
pub(crate) struct Writer(pub Vec<u8>);

impl Writer {
    pub fn word(&mut self, word: u64) {
        self.0.extend_from_slice(&word.to_le_bytes());
    }

    pub fn count(&mut self, count: usize) {
        self.word(count as u64);
    }

    pub fn float(&mut self, value: f64) {
        self.word(value.to_bits());
    }

    fn intervals(&mut self, intervals: impl IntoIterator<Item = Interval>) {
        intervals.into_iter().flat_map(|x| [x.inf(), x.sup()]).for_each(|end| self.float(end));
    }

    fn status(&mut self, status: Option<Status>) {
        self.count(STATUSES.iter().take_while(|&&other| other != status).count());
    }

    pub fn identity(&mut self, identity: &Identity) {
        self.count(identity.variables);
        let Identity { equations, parameters, domain, tolerances, .. } = *identity;
        [equations, parameters, domain, tolerances].into_iter().for_each(|hash| self.word(hash));
        [identity.finest, identity.coarsest, identity.relative_tolerance]
            .into_iter()
            .for_each(|x| self.float(x));
    }

    pub fn stats(&mut self, mut stats: Stats) {
        let counters = counters(&mut stats);
        self.count(counters.len());
        counters.for_each(|counter| self.word(*counter));
    }

    pub fn found(&mut self, found: &Found) {
        self.count(found.roots.count());
        for ((status, root), ((), region)) in found.roots.iter().zip(found.regions.iter()) {
            self.status(status);
            self.intervals(root.iter().chain(region).copied());
        }
        self.count(found.cells.count());
        for ((status, blurred), cell) in found.cells.iter() {
            self.status(Some(status));
            self.word(blurred.into());
            self.intervals(cell.iter().copied());
        }
    }

    #[cfg(feature = "mpi")]
    pub fn tasks<'a>(&mut self, tasks: impl Iterator<Item = &'a Task> + Clone) {
        self.tasks_with(tasks, Writer::default());
    }

    /// The tasks of a whole search. The first one's steering holds the continuation, which a reader may so drop.
    pub fn search<'a>(&mut self, tasks: impl Iterator<Item = &'a Task> + Clone, continuation: &Continuation) {
        let mut words = Writer::default();
        match continuation {
            Continuation::Over => words.word(0),
            Continuation::Before(generation) => {
                [1, u64::from(*generation)].into_iter().for_each(|word| words.word(word))
            }
            Continuation::After(generation) => {
                [3, (*generation).into()].into_iter().for_each(|word| words.word(word))
            }
            Continuation::Tracking(census) => {
                words.word(2);
                words.census(census);
            }
        }
        self.tasks_with(tasks, words);
    }

    fn census(&mut self, Census { hash, bound, round, started, wave, ends }: &Census) {
        self.word(*hash);
        [*bound, *round, *started, wave.len()].into_iter().for_each(|count| self.count(count));
        wave.iter().for_each(|&value| self.float(value));
        self.count(ends.count());
        for (path, end) in ends.iter() {
            self.count(path);
            self.intervals(end.iter().copied());
        }
    }

    fn tasks_with<'a>(&mut self, tasks: impl Iterator<Item = &'a Task> + Clone, mut continuation: Writer) {
        self.count(tasks.clone().count());
        let mark = steering_mark();
        for task in tasks {
            self.count(task.boxes);
            for entry in task.entries() {
                // Spelt out, because the format must not follow a change in `Header::to_word`.
                let Header { depth, fine_depth, turn } = entry.header();
                self.word(u64::from(depth) | u64::from(fine_depth) << 16 | u64::from(turn) << 32);
                self.intervals(entry.intervals());
            }
            self.count(3 + continuation.0.len() / 8 + SearchHints::LENGTH + 2 * task.recent.len());
            self.word(if continuation.0.is_empty() { mark } else { mark + WITH_CONTINUATION });
            self.0.append(&mut continuation.0);
            [task.due.0, task.due.1].into_iter().for_each(|word| self.word(word));
            task.hints.0.into_iter().for_each(|number| self.word(number.into()));
            self.intervals(task.recent.iter().copied());
        }
    }
}

/// Takes words from bytes. Each method returns `None` at anything that a [`Writer`] cannot have written, and
/// none allocates by a length that it has only been told.
pub(crate) struct Reader<'a>(pub &'a [u8]);

impl Reader<'_> {
    pub fn word(&mut self) -> Option<u64> {
        let (word, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(u64::from_le_bytes(*word))
    }

    pub fn count(&mut self) -> Option<usize> {
        self.word()?.try_into().ok()
    }

    pub fn float(&mut self) -> Option<f64> {
        self.word().map(f64::from_bits)
    }

    pub fn flag(&mut self) -> Option<bool> {
        [false, true].get(self.count()?).copied()
    }

    fn interval(&mut self) -> Option<Interval> {
        let (inf, sup) = (self.float()?, self.float()?);
        Interval::try_new(inf, sup).ok()
    }

    fn intervals(&mut self, count: usize, into: &mut Vec<Interval>) -> Option<()> {
        (0..count).try_for_each(|_| self.interval().map(|x| into.push(x)))
    }

    fn status(&mut self) -> Option<Option<Status>> {
        STATUSES.get(self.count()?).copied()
    }

    pub fn identity(&mut self) -> Option<Identity> {
        let (variables, equations) = (self.count().filter(|&count| count < 1 << 28)?, self.word()?);
        Some(Identity {
            variables,
            equations,
            former_equations: equations,
            parameters: self.word()?,
            domain: self.word()?,
            tolerances: self.word()?,
            finest: self.float()?,
            coarsest: self.float()?,
            relative_tolerance: self.float()?,
        })
    }

    pub fn stats(&mut self) -> Option<Stats> {
        // No search counts that far, and adding to such a counter cannot overflow.
        let mut counter = || self.word().filter(|&count| count < 1 << 63);
        let (written, mut stats) =
            ((0..counter()?).map(|_| counter()).collect::<Option<Vec<_>>>()?, Stats::default());
        counters(&mut stats).zip(written).for_each(|(counter, value)| *counter = value);
        Some(stats)
    }

    pub fn found(&mut self, variables: usize) -> Option<Found> {
        let mut found = Found::new(variables);
        for _ in 0..self.count()? {
            found.roots.labels.push(self.status()?);
            found.regions.labels.push(());
            self.intervals(variables, &mut found.roots.intervals)?;
            self.intervals(variables, &mut found.regions.intervals)?;
        }
        for _ in 0..self.count()? {
            found.cells.labels.push((self.status()??, self.flag()?));
            self.intervals(variables, &mut found.cells.intervals)?;
        }
        Some(found)
    }

    #[cfg(feature = "mpi")]
    pub fn tasks(&mut self, variables: usize, goal: Goal) -> Option<Vec<Task>> {
        Some(self.search(variables, goal)?.0)
    }

    pub fn search(&mut self, variables: usize, goal: Goal) -> Option<(Vec<Task>, Continuation)> {
        let mut continuation = Continuation::first(goal);
        let tasks = (0..self.count()?).map(|_| self.task(variables, goal, &mut continuation));
        Some((tasks.collect::<Option<_>>()?, continuation))
    }

    fn continuation(&mut self, variables: usize) -> Option<Continuation> {
        match self.word()? {
            0 => Some(Continuation::Over),
            1 => Some(Continuation::Before(self.word()?.try_into().ok()?)),
            3 => Some(Continuation::After(self.word()?.try_into().ok()?)),
            2 => Some(Continuation::Tracking(self.census(variables)?.into())),
            _ => None,
        }
    }

    fn census(&mut self, variables: usize) -> Option<Census> {
        let (hash, bound, round, started) = (self.word()?, self.count()?, self.count()?, self.count()?);
        let wave = (0..self.count()?).map(|_| self.float()).collect::<Option<_>>()?;
        let mut ends = Boxes::new(2 * variables);
        for _ in 0..self.count()? {
            ends.labels.push(self.count()?);
            self.intervals(2 * variables, &mut ends.intervals)?;
        }
        Some(Census { hash, bound, round, started, wave, ends })
    }

    fn task(&mut self, variables: usize, goal: Goal, continuation: &mut Continuation) -> Option<Task> {
        let (boxes, stride) = (self.count().filter(|&count| count > 0)?, Stack::stride(variables));
        let mut words = Vec::with_capacity(boxes.checked_mul(stride)?.min(self.0.len() / 8));
        for _ in 0..boxes {
            let word = self.word()?;
            let header =
                Header { depth: word as u16, fine_depth: (word >> 16) as u16, turn: (word >> 32) as u32 };
            words.push(header.to_word());
            for _ in 0..variables {
                let x = self.interval()?;
                words.extend([x.inf().to_bits(), x.sup().to_bits()]);
            }
        }
        let length = self.count()?.checked_mul(8)?;
        let (steering, rest) = self.0.split_at_checked(length)?;
        self.0 = rest;
        let mut steering = Reader(steering);
        match steering.word().map(|mark| mark.wrapping_sub(steering_mark())) {
            Some(0) => {}
            Some(WITH_CONTINUATION) => *continuation = steering.continuation(variables)?,
            _ => return Some(Task::new(words, variables, SearchHints::NONE, goal)),
        }
        let (due, mut hints) = ((steering.word()?, steering.word()?), SearchHints::NONE);
        for number in &mut hints.0 {
            *number = steering.word()?.try_into().ok()?;
        }
        let mut task = Task { due, ..Task::new(words, variables, hints, goal) };
        while !steering.0.is_empty() {
            steering.intervals(variables.max(1), &mut task.recent)?;
        }
        Some(task)
    }
}
