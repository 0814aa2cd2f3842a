//! The generated kernels of the papers' systems, on each back end beside the portable one.
//!
//! `evaluate` gives every operation its range and its partial derivatives, and `project` is one sweep of
//! propagation. Every run handles the same `BOXES` boxes, so the times of one kernel compare directly.

mod systems;

use divan::Bencher;
use newton::{Backend, Interval, Solver, System};
use newton_core::system::network::Trial;
use newton_runtime::strategy::{EntryPoints, Job, dispatch};

/// A multiple of every number of lanes.
const BOXES: usize = 8;

fn main() {
    if systems::is_benchmarking() {
        divan::main();
    }
}

#[derive(Clone, Copy)]
enum Kernel {
    Evaluate,
    Project,
}

struct Run<'a, 'b, S>(Bencher<'a, 'b>, S, Kernel);

impl<S: System> Job for Run<'_, '_, S> {
    type Output = ();

    fn run<L: EntryPoints>(self) {
        let Self(bencher, system, kernel) = self;
        let boxes = boxes(&system);
        let mut trials: Vec<_> =
            boxes.chunks(L::WIDTH).map(|lanes| Trial::<S, L>::new(&system, lanes)).collect();
        bencher.counter(BOXES).bench_local(|| match kernel {
            Kernel::Evaluate => trials.iter_mut().for_each(Trial::evaluate),
            Kernel::Project => trials.iter_mut().for_each(|trial| assert!(trial.project())),
        });
    }
}

/// Seeded boxes around a solution, so that no sweep ends early.
fn boxes(system: &impl System) -> Vec<Vec<Interval>> {
    let (report, mut random) = (Solver::new(system).solve(), fastrand::Rng::with_seed(1));
    let mut widened =
        |side: &Interval| *side + *side * Interval::new(-0.2 * random.f64(), 0.2 * random.f64());
    (0..BOXES).map(|_| report.solutions()[0].intervals().iter().map(&mut widened).collect()).collect()
}

macro_rules! benchmark {
    ($name:ident, $file:literal, $solutions:literal) => {
        mod $name {
            use super::*;

            #[divan::bench(args = Backend::available())]
            fn evaluate(bencher: Bencher, backend: Backend) {
                dispatch(backend, Run(bencher, systems::$name::system(), Kernel::Evaluate));
            }

            #[divan::bench(args = Backend::available())]
            fn project(bencher: Bencher, backend: Backend) {
                dispatch(backend, Run(bencher, systems::$name::system(), Kernel::Project));
            }
        }
    };
}
systems::for_each_system!(benchmark);
