//! The loop that drives the engine in a workspace.
//!
//! When the search has emptied the stack, each group is put on it for a proof, and then once more to be
//! handed over.

use super::Outcome;
use super::kept::Kind;
use super::state::{Phase, State, parts};
use crate::arithmetic::{Interval, Slice};
use crate::context::{Counters, Meter, SearchHints, Status};
use crate::search::{Call, Goal, Header, Pause, Stack, Work};
use crate::strategy::Engine;

/// Tells whether a limit other than the budget is met.
pub(crate) type MustStop<'a> = Option<&'a dyn Fn() -> bool>;

/// A workspace of any system and size.
pub(crate) struct Run<'a> {
    pub state: &'a mut State,
    pub scratch: &'a mut [u64],
    pub pool: &'a mut [u64],
}

/// A hash of the parameters and the domain. Each round is a bijection, so a change of any one number shows.
#[inline(never)]
fn problem_hash(engine: &Engine<'_>) -> u64 {
    let (relations, within, mut hash) = (engine.relations, engine.settings.within, 1u64);
    let parameters = relations.signature().parameters;
    for end in 0..2 * (parameters + within.len()) {
        let x = within
            .get((end / 2).wrapping_sub(parameters))
            .copied()
            .unwrap_or_else(|| relations.parameter(end / 2));
        let bits = if end & 1 == 0 { x.inf() } else { x.sup() }.to_bits();
        hash = (hash ^ bits).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
    }
    hash
}

impl Run<'_> {
    /// Forgets the search that it holds.
    pub fn clear(&mut self) {
        *self.state = State::NONE;
    }

    /// Begins a search of the whole domain, with room for `boxes` boxes for each lane.
    #[inline(never)]
    pub fn start(&mut self, engine: &Engine<'_>, boxes: usize) {
        let (counters, variables) = (Some(Counters::new(SearchHints::NONE)), engine.network.variables);
        *self.state = State {
            counters,
            problem_hash: problem_hash(engine),
            capacity: boxes * engine.lanes,
            ..State::NONE
        };
        let domain = |variable: usize| engine.settings.domain(engine.relations, variable);
        if !(0..variables).any(|variable| domain(variable).is_empty()) {
            Stack::new(self.pool, variables, 0).push(Header::default(), domain);
            self.state.waiting = 1;
        }
    }

    /// Whether it holds a search with this engine's parameters and domain.
    pub fn is_of(&self, engine: &Engine<'_>) -> bool {
        self.state.counters.is_some() && self.state.problem_hash == problem_hash(engine)
    }

    /// Goes on with the search, for at most `budget` units of work. `take` gets each finished box, and tells
    /// whether to stop.
    pub fn advance(
        &mut self,
        engine: &Engine<'_>,
        budget: u64,
        must_stop: MustStop<'_>,
        take: &mut dyn FnMut(Status, &[Interval]) -> bool,
    ) -> Outcome {
        let began = self.state.work();
        loop {
            if let Some(outcome) = self.tidy(engine, take) {
                return outcome;
            }
            let is_late = || must_stop.is_some_and(|must_stop| must_stop());
            if is_late() {
                return Outcome::Paused;
            }
            let before = self.state.work();
            let left = budget - (before - began);
            let pause = match self.state.phase {
                Phase::HandOver => self.examine(engine, left),
                _ => self.search(engine, left, must_stop),
            };
            match pause {
                Pause::Interrupted if self.state.work() == began && !is_late() => return Outcome::Starved,
                Pause::Interrupted => return Outcome::Paused,
                Pause::Full | Pause::NoScratch if self.state.work() == before => return Outcome::Full,
                _ => {}
            }
        }
    }

    /// Hands over what is due, and readies the stack for a step; or tells why none follows.
    #[inline(never)]
    fn tidy(
        &mut self,
        engine: &Engine<'_>,
        take: &mut dyn FnMut(Status, &[Interval]) -> bool,
    ) -> Option<Outcome> {
        loop {
            let is_cramped = self.state.free() < self.needed(engine);
            let (state, mut stack, mut kept) = parts(self.state, self.pool, engine, 0);
            let first = |wanted: fn(Kind) -> bool| kept.find(&|kind, _, _| wanted(kind));
            let mut due = first(Kind::is_due);
            if due.is_none() && state.waiting == 0 {
                let group = first(|kind| kind == Kind::Group);
                if let Some(record) = group.or_else(|| first(Kind::is_undecided)) {
                    state.phase = if group.is_some() { Phase::Prove } else { Phase::HandOver };
                    if !stack.has_room(1) {
                        return Some(Outcome::Full);
                    }
                    stack.push(Header::default(), |variable| Slice(kept.get(record).1)[variable]);
                    kept.remove(record);
                    (state.waiting, state.kept) = (1, kept.length);
                    continue;
                }
                due = first(|kind| kind == Kind::Borderline);
            } else if due.is_none() && is_cramped {
                // An undecided box claims nothing, so it may leave early to make room.
                due = first(Kind::is_undecided);
            }
            let Some(record) = due else {
                if state.waiting > 0 {
                    return is_cramped.then_some(Outcome::Full);
                }
                state.phase = Phase::Complete;
                return Some(Outcome::Complete);
            };
            let (kind, cell, _) = kept.get(record);
            let stops = take(kind.status(), cell);
            state.handed = state.handed.saturating_add(1);
            state.is_inexact |= kind != Kind::Unique;
            if kind.is_root() {
                kept.set(record, Kind::Spent);
            } else {
                kept.remove(record);
            }
            state.kept = kept.length;
            if stops {
                return Some(Outcome::Stopped);
            }
        }
    }

    /// The free boxes that a step needs: it may add one to the stack and one record for each lane.
    fn needed(&self, engine: &Engine<'_>) -> usize {
        engine.lanes + 2 * self.state.waiting.min(engine.lanes)
    }

    /// Lets the engine take steps, until something is due or its share of the pool is used up.
    #[inline(never)]
    fn search(&mut self, engine: &Engine<'_>, allowed: u64, must_stop: MustStop<'_>) -> Pause {
        let records = self.state.waiting.min(engine.lanes) + (self.state.free() - self.needed(engine)) / 8;
        let (state, stack, mut kept) = parts(self.state, self.pool, engine, records);
        let (network, Some(counters)) = (engine.network, &mut state.counters) else {
            return Pause::NoScratch;
        };
        kept.undecided = match state.phase {
            _ if network.equations < network.variables => Kind::Unknown,
            Phase::Search => Kind::Group,
            _ => Kind::Tried,
        };
        let work = Work {
            stack,
            counters: *counters,
            meter: Meter::new(allowed, must_stop),
            findings: &mut kept,
            goal: if state.phase == Phase::Search { Goal::Depth } else { Goal::Prove },
            quota: (u64::MAX, u64::MAX),
        };
        let mut call = Call { scratch: self.scratch, work };
        let pause = (engine.work)(&mut call);
        (state.waiting, *counters) = (call.work.stack.length(), call.work.counters);
        state.kept = kept.length;
        pause
    }
}
