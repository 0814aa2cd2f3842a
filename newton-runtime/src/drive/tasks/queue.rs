//! The tasks that wait, in the order in which they are due.

use alloc::collections::VecDeque;
use core::ops::Add;

use super::Task;

/// How much some tasks have still to search.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Load {
    /// Their boxes.
    pub boxes: usize,
    /// Their share of the whole search.
    pub share: f64,
}

impl Load {
    pub(crate) fn of<'a>(tasks: impl Iterator<Item = &'a Task>) -> Self {
        tasks.map(|task| Self { boxes: task.boxes, share: task.share }).fold(Self::default(), Add::add)
    }
}

impl Add for Load {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { boxes: self.boxes + other.boxes, share: self.share + other.share }
    }
}

/// Tasks. Among those of the greatest rank the newest is the next, which keeps them few.
#[derive(Clone, Debug, Default)]
pub struct Queue {
    /// The task of a queue that has never had two: a small search then allocates no queue.
    only: Option<Task>,
    /// The last is the next.
    all: VecDeque<Task>,
    boxes: usize,
}

impl Queue {
    /// How many tasks there are.
    pub fn count(&self) -> usize {
        usize::from(self.only.is_some()) + self.all.len()
    }

    /// Whether there is no task.
    pub fn is_empty(&self) -> bool {
        self.count() == 0
    }

    /// How many boxes the tasks have.
    pub fn boxes(&self) -> usize {
        self.boxes
    }

    /// The order in which the tasks are searched.
    pub(crate) fn goal(&self) -> crate::search::Goal {
        use crate::search::{Continuum, Goal};
        let is_region = |task: &Task| task.priority > 0.0 && task.hints.continuum() != Continuum::Deferred;
        if self.iter().any(is_region) { Goal::Breadth } else { Goal::Depth }
    }

    /// The tasks; the last is the next.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &Task> + Clone {
        self.only.iter().chain(&self.all)
    }

    /// The task that [`Self::pop`] would take.
    #[inline]
    pub(super) fn next(&self) -> Option<&Task> {
        self.only.as_ref().or(self.all.back())
    }

    /// Adds a task.
    #[inline]
    pub fn push(&mut self, task: Task) {
        self.boxes += task.boxes;
        if self.is_empty() {
            self.only = Some(task);
        } else {
            self.insert(task);
        }
    }

    fn insert(&mut self, task: Task) {
        self.all.extend(self.only.take());
        let is_later = |other: &Task| {
            other.rank() < task.rank() || (other.rank() == task.rank() && task.priority == 0.0)
        };
        self.all.insert(self.all.partition_point(is_later), task);
    }

    /// Takes the next task.
    #[inline]
    pub fn pop(&mut self) -> Option<Task> {
        self.only.take().or_else(|| self.all.pop_back()).inspect(|task| self.boxes -= task.boxes)
    }

    /// Takes the task that is most worth sending away. By depth that is the oldest, which has most work.
    #[cfg(feature = "mpi")]
    pub(crate) fn pop_for_export(&mut self) -> Option<Task> {
        if self.all.back().is_none_or(|task| task.priority > 0.0) {
            return self.pop();
        }
        self.all.pop_front().inspect(|task| self.boxes -= task.boxes)
    }

    /// Adds a task that is to be sent on, where [`Self::pop_for_export`] looks first.
    #[cfg(feature = "mpi")]
    pub(crate) fn push_for_export(&mut self, task: Task) {
        if task.rank().0 != 1 || self.iter().any(|other| other.priority > 0.0) {
            return self.push(task);
        }
        self.boxes += task.boxes;
        self.all.extend(self.only.take());
        self.all.push_front(task);
    }
}

impl Extend<Task> for Queue {
    #[inline]
    fn extend<I: IntoIterator<Item = Task>>(&mut self, tasks: I) {
        tasks.into_iter().for_each(|task| self.push(task));
    }
}
