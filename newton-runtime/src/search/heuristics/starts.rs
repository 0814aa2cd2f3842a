//! When the local solver runs, and where it starts.

use crate::arithmetic::{Interval, Slice, SliceMut};
use crate::context::random::{fraction, mix};
use crate::context::{Account, Place, SearchHints, Settings, cut_point};
use crate::search::stack::Stack;
use crate::system::Relations;

/// The local solver's work, for each unit of other work, in each generation of tasks. A search that ends in a few
/// milliseconds has no use for it. One that has run for seconds has found what it can.
const SHARES: [f64; 11] = [0.0, 0.0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.5, 0.3, 0.1, 0.01];
/// Of eight starts, so many lie beside a known root and so many near the centre of the domain. The others lie
/// anywhere in a box that waits.
const BESIDE_ROOTS: u64 = 4;
const NEAR_CENTRE: u64 = 1;
/// A start is found by so many random cuts of a box, which spreads the starts over the orders of magnitude.
const CUTS: u32 = 6;

impl SearchHints {
    /// The tasks of so many generations run before any of their descendants, so that each part of the domain gets
    /// its turn. They also take roots from anywhere, not only from their own boxes.
    pub const EARLY_GENERATIONS: u32 = SHARES.len() as u32 - 1;

    /// How often the task and its ancestors have done their quota.
    pub fn generation(self) -> u32 {
        self.get(Place::GENERATION)
    }

    /// What the children of a task inherit.
    pub fn inherited(mut self) -> Self {
        *self.at(Place::GENERATION) = self.generation().saturating_add(1);
        *self.at(Place::UNDECIDED) /= 2;
        self
    }

    /// Books the work of a step, which the local solver took or did not.
    pub(crate) fn book_step(&mut self, work: u64, is_local: bool) {
        let share = if is_local {
            -1.0
        } else {
            Slice(&SHARES)[self.generation().min(Self::EARLY_GENERATIONS) as usize]
        };
        self.book(Place::LOCAL_BALANCE, share * work as f64, Account::UNLIMITED);
    }
}

fn random_point(mut x: Interval, bits: u64) -> Interval {
    for cut in 0..CUTS {
        let point = cut_point(x);
        x = if bits >> cut & 1 == 0 { Interval::raw(x.inf(), point) } else { Interval::raw(point, x.sup()) };
    }
    let x = x.intersect(Interval::raw(-1e100, 1e100));
    Interval::point(if x.is_empty() { 0.0 } else { x.inf() + (x.sup() - x.inf()) * fraction(bits) })
}

/// Writes a start to `point`. `some_region` gives the region of a known root, chosen by any number.
pub fn choose<'a>(
    relations: &dyn Relations,
    settings: &Settings<'_>,
    (stack, some_region): (&Stack<'_>, &dyn Fn(u64) -> Option<&'a [Interval]>),
    seed: &mut u64,
    point: &mut [Interval],
) {
    // The old boxes are the large ones.
    let entry = (0..4).map(|_| mix(seed) % stack.length() as u64).min().unwrap_or(0);
    let kind = mix(seed) % 8;
    let root = some_region(mix(seed)).filter(|_| kind < BESIDE_ROOTS);
    let (variables, pull) = (point.len() as u64, 1.0 / f64::from(2 << (mix(seed) % 4)));
    let moved = [mix(seed) % variables, mix(seed) % (2 * variables), mix(seed) % (4 * variables)];
    for (variable, x) in stack.entry(entry as usize).intervals().enumerate() {
        let domain = settings.domain(relations, variable);
        SliceMut(point)[variable] = match root {
            // Roots often differ from each other in only a few variables.
            Some(root) if !moved.contains(&(variable as u64)) => Interval::point(Slice(root)[variable].mid()),
            Some(_) => random_point(domain, mix(seed)),
            // Bounds are often set around the root that is expected.
            None if kind >= 8 - NEAR_CENTRE && domain.is_bounded() => {
                Interval::point(domain.mid() + pull * (random_point(domain, mix(seed)).inf() - domain.mid()))
            }
            None => random_point(x, mix(seed)),
        };
    }
}
