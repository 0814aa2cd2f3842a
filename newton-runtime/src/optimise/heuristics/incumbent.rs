//! Looks for better feasible points: from a guess, by rounding, a local search and a proof.

use alloc::vec::Vec;

use super::active_set::{self, Fixing};
use super::local::Local;
use crate::arithmetic::Interval;
use crate::context::Meter;
use crate::optimise::feasible::Feasible;
use crate::optimise::problem::Problem;
use crate::optimise::propagate::Propagation;
use crate::system::tape::{Definition, Derivatives};

/// A point that could not be proved is moved this far inside its inequalities, relative to their size.
const MARGINS: [f64; 2] = [2e-9, 1e-7];

/// A feasible point, and what guides the search near it.
#[derive(Clone, Debug, PartialEq)]
pub struct Incumbent {
    pub proof: Feasible,
    /// About the value of each primary slot there, and of each row's multiplier.
    pub values: Vec<f64>,
    pub multipliers: Vec<f64>,
}

/// The memory of the search for points.
#[derive(Debug, Default)]
pub struct Finder {
    local: Local,
    at: Derivatives<f64>,
    on: Derivatives<Interval>,
    propagation: Propagation,
    ranges: Vec<Interval>,
    /// Where to start. The caller sets it.
    pub guess: Vec<f64>,
}

impl Finder {
    /// Whether the guess is nearly feasible as it is, with a cost below `goal`.
    pub fn is_promising(&mut self, problem: &Problem<'_>, goal: f64, meter: &mut Meter<'_>) -> bool {
        let is_whole = |(x, &is_integer): (&f64, &bool)| !is_integer || (x - libm::round(*x)).abs() < 1e-6;
        self.guess.iter().zip(&problem.is_integer).all(is_whole) && {
            let (cost, violation) = self.local.assess(problem, &self.guess, meter);
            cost < goal && violation < 1e-7
        }
    }

    /// A point with a cost below `goal`, found from a guess in the box `ranges`.
    pub fn search(
        &mut self,
        problem: &Problem<'_>,
        ranges: &[Interval],
        goal: f64,
        meter: &mut Meter<'_>,
    ) -> Option<Incumbent> {
        self.round(problem, ranges, meter)?;
        let start = self.guess.clone();
        let found = problem.has_derivatives().then(|| self.descend(problem, goal, meter)).flatten();
        found.or_else(|| {
            // A descent may leave the domain of something that has cancelled, or go astray at a kink.
            self.guess = start;
            self.is_promising(problem, goal, meter).then_some(())?;
            self.prove(problem, &[Fixing::Bounds, Fixing::ShortFractions], goal, meter)
        })
    }

    fn descend(&mut self, problem: &Problem<'_>, goal: f64, meter: &mut Meter<'_>) -> Option<Incumbent> {
        self.local.is_held.clone_from(&problem.is_integer);
        self.local.minimise(problem, &mut self.guess, 0.0, goal, meter).then_some(())?;
        self.prove(problem, &[Fixing::Bounds, Fixing::ShortFractions], goal, meter).or_else(|| {
            self.hold_forced(problem);
            MARGINS.into_iter().find_map(|margin| {
                self.local.minimise(problem, &mut self.guess, margin, goal, meter).then_some(())?;
                self.prove(problem, &[Fixing::Bounds], goal, meter)
            })
        })
    }

    /// Holds the variables that have no room for a margin: those that the box fixes, and the factor that makes a
    /// product zero which must be.
    fn hold_forced(&mut self, problem: &Problem<'_>) {
        for (slot, &range) in self.ranges.iter().enumerate().filter(|pair| pair.1.is_point()) {
            let (variable, value) = match problem.definitions[slot] {
                Definition::Product(a, b) if range == Interval::ZERO && slot < problem.primary => {
                    let size = |factor: u32| self.local.at.values[factor as usize].abs();
                    (if size(a) < size(b) { a } else { b } as usize, 0.0)
                }
                _ => (slot, range.inf()),
            };
            if variable < problem.variables {
                (self.local.is_held[variable], self.guess[variable]) = (true, value);
            }
        }
    }

    /// Rounds the integers one at a time, each within the range that the earlier ones leave it.
    fn round(&mut self, problem: &Problem<'_>, ranges: &[Interval], meter: &mut Meter<'_>) -> Option<()> {
        self.ranges.clear();
        self.ranges.extend(ranges);
        self.propagation.begin(problem, false);
        for variable in (0..problem.variables).filter(|&variable| problem.is_integer[variable]) {
            let range = self.ranges[variable];
            let whole = libm::round(self.guess[variable]).max(range.inf()).min(range.sup());
            self.propagation.narrow(problem, &mut self.ranges, variable, whole.into()).ok()?;
            self.propagation.run(problem, &mut self.ranges, true, meter).ok()?;
        }
        self.guess
            .iter_mut()
            .zip(&self.ranges)
            .for_each(|(x, range)| *x = x.max(range.inf()).min(range.sup()));
        Some(())
    }

    fn prove(
        &mut self,
        problem: &Problem<'_>,
        fixings: &[Fixing],
        goal: f64,
        meter: &mut Meter<'_>,
    ) -> Option<Incumbent> {
        let prove = |&fixing: &Fixing| {
            let (point, is_free) = active_set::fix(problem, &self.guess, fixing);
            let proof = Feasible::prove(problem, &point, &[], &mut self.on, meter).or_else(|| {
                problem.has_derivatives().then_some(())?;
                let pivots = active_set::pivots(problem, (&point, &is_free), &mut self.at, meter)?;
                Feasible::prove(problem, &point, &pivots, &mut self.on, meter)
            });
            proof.filter(|proof| proof.cost() < goal)
        };
        let proof = fixings.iter().find_map(prove)?;
        Some(Incumbent {
            proof,
            values: self.local.at.values.clone(),
            multipliers: self.local.multipliers.clone(),
        })
    }
}
