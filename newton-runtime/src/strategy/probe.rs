//! Sets the engine on one box, apart from any search.

use alloc::vec::Vec;

use super::engine::Engine;
use crate::arithmetic::Interval;
use crate::context::{Counters, Meter, SearchHints};
use crate::search::{Call, Findings, Found, Goal, Header, Pause, Stack, Work};

/// A probe gives up after pruning this many boxes.
const MOST_BOXES: u64 = 2048;

/// An engine with scratch memory of its own.
pub struct Probe<'a> {
    engine: Engine<'a>,
    scratch: Vec<u64>,
}

impl<'a> Probe<'a> {
    pub fn new(engine: Engine<'a>) -> Self {
        Self { engine, scratch: Vec::new() }
    }

    /// The roots in a box, if the goal leaves nothing else of it.
    pub fn roots_in(&mut self, x: &[Interval], goal: Goal) -> Option<Found> {
        let (mut found, mut counters) = (Found::new(x.len()), Counters::new(SearchHints::NONE));
        let (mut words, mut length) = (alloc::vec![0; Stack::stride(x.len())], 1);
        Stack::new(&mut words, x.len(), 0).push(Header::default(), |variable| x[variable]);
        self.scratch.resize(self.scratch.len().max(self.engine.scratch_words), 0);
        loop {
            words.resize(words.len().max(2 * (length + 2 * self.engine.lanes) * Stack::stride(x.len())), 0);
            let (stack, meter) = (Stack::new(&mut words, x.len(), length), Meter::new(u64::MAX, None));
            let work = Work { stack, counters, meter, findings: &mut found, goal, quota: (0, MOST_BOXES) };
            let mut call = Call { scratch: &mut self.scratch, work };
            let pause = (self.engine.work)(&mut call);
            (length, counters) = (call.work.stack.length(), call.work.counters);
            match pause {
                Pause::Done if found.wants_more() => return Some(found),
                Pause::Full => {}
                Pause::NoScratch => self.scratch.resize(2 * self.scratch.len() + 64, 0),
                _ => return None,
            }
        }
    }
}
