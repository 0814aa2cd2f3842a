//! The calls that optimise.

use super::options::Options;
use super::solve::or_panic;
use super::{Solvable, Solver};
use crate::arithmetic::Interval;
use crate::drive::Error;
use crate::drive::tasks::Limits;
use crate::optimise::{Bracket, BranchAndBound, Conclusion, Monitor, Problem, Settings};
use crate::report::Optimum;
use crate::system::factorable::Objective;
use crate::system::{Name, Signature};

/// An interval parameter counts as one number, known but for rounding, if its relative width is at most this.
const WIDEST_PARAMETER: f64 = 1e-12;

impl<S: Solvable> Solver<'_, S> {
    /// An optimisation ends when the width of its value is at most `gap * max(1, |value|)`; `1e-6` by default.
    pub fn gap(mut self, gap: f64) -> Self {
        self.options.optimisation.gap = gap;
        self
    }

    /// In an optimisation, a point counts as feasible if the two sides of each equation differ by at most this; 0 by
    /// default. That is the looser problem which most other solvers answer. Inequalities and bounds stay exact.
    pub fn equation_slack(mut self, slack: f64) -> Self {
        self.options.optimisation.equation_slack = slack;
        self
    }

    /// Encloses the optimum of the system's objective, and finds a feasible point that reaches it within the
    /// [gap](Self::gap).
    ///
    /// # Panics
    ///
    /// With the words of [`try_optimize`](Self::try_optimize)'s error.
    #[track_caller]
    pub fn optimize(&self) -> Optimum<S> {
        or_panic(self.try_optimize())
    }

    /// As [`optimize`](Self::optimize), but it returns the error.
    ///
    /// # Errors
    ///
    /// If the system has no objective, a parameter is not one finite number, a variable's bounds are reversed, or
    /// an option is out of range or is one that an optimisation cannot follow.
    pub fn try_optimize(&self) -> Result<Optimum<S>, Error> {
        self.run_optimiser(None)
    }

    /// As [`optimize`](Self::optimize), and tells `callback` how far it is: after each better point, ten times a
    /// second, and once at the end. It is called on the caller's thread only.
    ///
    /// # Panics
    ///
    /// As [`optimize`](Self::optimize) does.
    #[track_caller]
    pub fn optimize_with(&self, callback: impl FnMut(Bracket)) -> Optimum<S> {
        or_panic(self.try_optimize_with(callback))
    }

    /// As [`optimize_with`](Self::optimize_with), but it returns the error.
    ///
    /// # Errors
    ///
    /// Those of [`try_optimize`](Self::try_optimize).
    pub fn try_optimize_with(&self, mut callback: impl FnMut(Bracket)) -> Result<Optimum<S>, Error> {
        self.run_optimiser(Some(&mut callback))
    }

    fn run_optimiser(&self, listener: Option<&mut dyn FnMut(Bracket)>) -> Result<Optimum<S>, Error> {
        let conclusion =
            optimise(self.system, S::STATIC_SIGNATURE, &self.checked()?.0, &self.options, listener)?;
        Ok(Optimum::new(self.system.handle(), conclusion))
    }
}

/// Carries out one call, on a system whose parameters and bounds are checked. It is compiled once.
fn optimise(
    system: &dyn Objective,
    of_type: Option<&'static Signature<'static>>,
    general: &crate::context::Settings<'_>,
    options: &Options<'_>,
    listener: Option<&mut dyn FnMut(Bracket)>,
) -> Result<Conclusion, Error> {
    check(options)?;
    let is_wide = |x: Interval| x.width() > WIDEST_PARAMETER * x.magnitude().min(f64::MAX);
    if let Some(index) = (0..system.signature().parameters).find(|&index| is_wide(system.parameter(index))) {
        return Err(Error::WideParameter {
            name: Name::of(of_type.map(|it| it.parameter_names), system.signature().parameter_names, index),
        });
    }
    let (clock, settings) = (options.clock(), options.optimisation);
    let problem = Problem::new(system, general.within, settings.equation_slack).ok_or(Error::NoObjective)?;
    let mut search = BranchAndBound::new(&problem, settings);
    let limits = Limits {
        boxes: search.capacity(options.boxes, options.memory),
        time: options.time,
        clock,
        cancel: options.cancel,
        ..Limits::counted(options.work.unwrap_or(u64::MAX), 0)
    };
    let mut monitor = Monitor::default();
    monitor.listener = listener;
    #[cfg(feature = "progress-bar")]
    {
        monitor.wants_bar = options.bar;
    }
    #[cfg(feature = "std")]
    if let Some(path) = &options.checkpoint {
        let interval = options.checkpoint_interval.unwrap_or(super::run::CHECKPOINT_INTERVAL);
        let identity = crate::drive::checkpoint::Identity::of(system, general);
        monitor
            .keep(&mut search, (path, interval), identity)
            .map_err(|cause| options.checkpoint_error(cause))?;
        // A search that goes on may do as much work again.
        let limits = Limits { work: limits.work.saturating_add(search.work()), ..limits };
        let conclusion = monitor.run(&mut search, &limits, options.threads);
        let unsaved = monitor.save(&search).err().map(|cause| options.checkpoint_error(cause));
        return Ok(Conclusion { unsaved, ..conclusion });
    }
    Ok(monitor.run(&mut search, &limits, options.threads))
}

fn check(options: &Options<'_>) -> Result<(), Error> {
    let Settings { gap, equation_slack, .. } = options.optimisation;
    if !(0.0..=f64::INFINITY).contains(&gap) {
        return Err(Error::Gap { value: gap });
    } else if !(0.0..f64::INFINITY).contains(&equation_slack) {
        return Err(Error::EquationSlack { value: equation_slack });
    }
    let unfollowed = [
        ("resume", options.earlier.is_some()),
        #[cfg(feature = "mpi")]
        ("cluster", options.cluster.is_some()),
    ];
    match unfollowed.into_iter().find(|option| option.1) {
        Some((option, _)) => Err(Error::NotForOptimize { option }),
        None => options.check_clock(),
    }
}
