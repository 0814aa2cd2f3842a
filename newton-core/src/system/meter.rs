//! Counted work, and the limits that every loop heeds.

/// A limit was met in the middle of a step, which is then undone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupted;

/// Counts work. A unit is about one interval operation on a set of lanes; the clock never enters a count,
/// so runs repeat exactly.
#[derive(Clone, Copy)]
pub struct Meter<'a> {
    spent: u64,
    /// When to look at `limit` and `must_stop` next.
    next_look: u64,
    limit: u64,
    must_stop: Option<&'a dyn Fn() -> bool>,
}

impl<'a> Meter<'a> {
    /// The work between two questions to `must_stop`: some tens of microseconds.
    const PERIOD: u64 = 20_000;

    /// A meter that refuses to go past `limit`, or on after `must_stop` says so.
    #[inline]
    pub fn new(limit: u64, must_stop: Option<&'a dyn Fn() -> bool>) -> Self {
        Self { spent: 0, next_look: limit.min(Self::PERIOD), limit, must_stop }
    }

    /// A meter that never interrupts.
    #[inline]
    pub fn unlimited() -> Self {
        Self::new(u64::MAX, None)
    }

    /// The work done so far.
    #[inline]
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Takes over the count of a copy of this meter.
    #[inline]
    pub fn follow(&mut self, copy: &Meter<'_>) {
        (self.spent, self.next_look) = (copy.spent, copy.next_look);
    }

    /// Asks for leave to do some work.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn spend(&mut self, work: u64) -> Result<(), Interrupted> {
        self.spent += work;
        if self.spent > self.next_look { self.look(work) } else { Ok(()) }
    }

    /// Counts work that is done whatever the limits say. Such a step asks [`is_spent`](Self::is_spent) where it can end.
    #[inline]
    pub fn charge(&mut self, operations: usize) {
        self.spent += operations as u64;
    }

    /// Counts and clears a number of float operations, which are several times cheaper.
    #[inline]
    pub fn charge_floats(&mut self, operations: &mut usize) {
        self.charge(core::mem::take(operations) / 4);
    }

    /// Whether a limit is met.
    pub fn is_spent(&self) -> bool {
        self.spent >= self.limit || self.is_interrupted()
    }

    /// Whether the time is up, or the search is cancelled.
    #[inline]
    pub fn is_interrupted(&self) -> bool {
        self.must_stop.is_some_and(|must_stop| must_stop())
    }

    #[cold]
    fn look(&mut self, work: u64) -> Result<(), Interrupted> {
        if self.spent > self.limit || self.is_interrupted() {
            self.spent -= work;
            return Err(Interrupted);
        }
        self.next_look = self.limit.min(self.spent + Self::PERIOD);
        Ok(())
    }
}
