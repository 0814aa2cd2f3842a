//! The promise of docs/reference/guarantees.md.

mod api;
mod cases;
mod envelopes;
mod integers;
mod planted;
mod stored;
#[expect(dead_code, reason = "it has a `main`")]
#[path = "../../examples/welded_beam.rs"]
mod welded_beam;

use newton::Interval;
use newton_compiler::interpret::Interpreter;
use newton_runtime::drive::tasks::Limits;
use newton_runtime::optimise::{BranchAndBound, Conclusion, Monitor, Problem, Settings, Steps};

const NO_STEPS: Steps =
    Steps { propagation: false, relaxation: false, tightening: false, monotonicity: false, taylor: false };

/// `quick`, or many times that in the long mode.
fn rounds(quick: u64) -> u64 {
    if std::env::var_os("NEWTON_LONG_TESTS").is_some() { 50 * quick } else { quick }
}

/// A model that the optimiser interprets.
struct Subject(Interpreter);

impl Subject {
    fn of(text: &str) -> Self {
        let model =
            newton_compiler::import::model_of(&format!("allow unused, duplicate, infeasible; {text}"));
        let model = model.unwrap_or_else(|mistakes| panic!("{text}\n{:?}", mistakes.all()));
        Self(Interpreter::owning(model, &[]))
    }

    fn run(&self, within: &[Interval], settings: Settings, limits: Limits<'_>) -> Conclusion {
        let problem = Problem::new(&self.0, within, settings.equation_slack).unwrap();
        Monitor::default().run(&mut BranchAndBound::new(&problem, settings), &limits, 1)
    }

    fn optimum(&self) -> Conclusion {
        self.run(&[], Settings::default(), Limits::counted(50_000_000, usize::MAX))
    }

    /// The result of some steps on one box, with no split.
    fn first_box(&self, within: &[Interval], steps: Steps) -> Conclusion {
        self.run(within, Settings { steps, gap: 1e-10, ..Settings::default() }, Limits::counted(u64::MAX, 1))
    }
}
