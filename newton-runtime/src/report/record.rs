//! All that a report knows, apart from the system's type, so that what works on it is compiled once.

use alloc::boxed::Box;

use crate::arithmetic::Interval;
use crate::context::{Boxes, Stats, Status};
use crate::drive::Error;
use crate::drive::checkpoint::Identity;
use crate::drive::tasks::{Limit, State};
use crate::finish::finish_quickly;
use crate::search::Entry;

/// A value that is made when it is first asked for.
#[cfg(feature = "std")]
pub(super) type Lazy<T> = std::sync::OnceLock<T>;
#[cfg(not(feature = "std"))]
pub(super) type Lazy<T> = core::cell::OnceCell<T>;

/// How a search ended.
#[derive(Clone)]
pub(crate) struct Record {
    pub identity: Identity,
    pub stats: Stats,
    /// The boxes to report. Only a search that was stopped in haste has none.
    pub finished: Option<Boxes<Status>>,
    pub stop: Option<Box<Stop>>,
    /// The likely cause of a stop or of undecided boxes. A stored report does not keep it.
    pub cause: Option<alloc::string::String>,
    /// Why the checkpoint is not up to date.
    pub unsaved: Option<Box<Error>>,
    /// Only a system in one or two variables has this, and not once its report has been stored.
    #[cfg(feature = "plot")]
    pub scene: Option<Scene>,
}

/// What a picture needs to draw a system's curves.
#[cfg(feature = "plot")]
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scene {
    pub parameters: alloc::vec::Vec<Interval>,
    /// That of a lone variable stands twice.
    pub domain: [Interval; 2],
}

#[cfg(feature = "plot")]
impl Scene {
    pub fn of(engine: crate::strategy::Engine<'_>) -> Option<Self> {
        let signature = engine.relations.signature();
        (signature.variables <= 2).then(|| Self {
            parameters: (0..signature.parameters).map(|index| engine.relations.parameter(index)).collect(),
            domain: [0, signature.variables - 1]
                .map(|variable| engine.settings.domain(engine.relations, variable)),
        })
    }
}

/// A search that is not complete.
#[derive(Clone)]
pub(crate) struct Stop {
    pub limit: Limit,
    pub state: State,
    quick: Lazy<Boxes<Status>>,
}

impl Stop {
    pub fn new(limit: Limit, state: State) -> Box<Self> {
        Box::new(Self { limit, state, quick: Lazy::new() })
    }
}

impl Record {
    /// Every box that was not excluded, in order.
    pub fn boxes(&self) -> &Boxes<Status> {
        match (&self.finished, &self.stop) {
            (Some(finished), _) => finished,
            (None, Some(stop)) => {
                stop.quick.get_or_init(|| finish_quickly(&stop.state.found, stop.state.tasks.goal()))
            }
            (None, None) => unreachable!("a complete search is always finished"),
        }
    }

    /// The boxes that are still to search.
    pub fn pending(&self) -> impl Iterator<Item = Entry<'_>> {
        self.stop.iter().flat_map(|stop| stop.state.tasks.iter()).flat_map(|task| task.entries())
    }

    pub fn pending_count(&self) -> usize {
        self.stop.as_ref().map_or(0, |stop| stop.state.tasks.boxes())
    }

    pub fn limit(&self) -> Option<Limit> {
        self.stop.as_ref().map(|stop| stop.limit)
    }

    /// The exact number of solutions, if that is proved.
    pub fn count(&self) -> Option<usize> {
        let labels = &self.stop.is_none().then(|| self.boxes())?.labels;
        labels.iter().all(|&status| status == Status::Unique).then_some(labels.len())
    }

    /// Encloses the total volume of the boxes that have this status.
    pub fn volume(&self, status: Status) -> Interval {
        let side = |x: &Interval| Interval::point(x.sup()) - Interval::point(x.inf());
        let volume = |cell: &[Interval]| cell.iter().fold(Interval::ONE, |so_far, x| so_far * side(x));
        let boxes = self.boxes().iter().filter(|&(other, _)| other == status);
        boxes.fold(Interval::ZERO, |total, (_, cell)| total + volume(cell))
    }
}

impl PartialEq for Record {
    fn eq(&self, other: &Self) -> bool {
        (self.stats, self.limit(), self.boxes()) == (other.stats, other.limit(), other.boxes())
            && self.pending().flat_map(Entry::intervals).eq(other.pending().flat_map(Entry::intervals))
    }
}
