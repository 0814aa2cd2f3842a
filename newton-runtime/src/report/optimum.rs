//! The result of an optimisation.

use alloc::string::{String, ToString};
use core::fmt::{self, Debug, Display, Formatter};

use super::Solution;
use super::digits::Digits;
use crate::arithmetic::Interval;
use crate::context::{Stats, Status};
use crate::drive::Error;
use crate::drive::tasks::Limit;
use crate::optimise::{Conclusion, Shortfall};
use crate::system::{Label, Naming, Sense, Signature};

/// Without `{:#}`, a table shows at most this many variables.
const MOST_SHOWN: usize = 40;

/// The result of an optimisation. What it says is proved, wherever a limit has stopped the search.
///
/// ```
/// let optimum = newton::system! { var x in [0, 4]; maximize x * (4 - x); }.optimize();
/// assert!(optimum.is_complete() && optimum.value().contains(4.0));
/// ```
#[must_use]
pub struct Optimum<S: Naming> {
    pub(super) conclusion: Conclusion,
    pub(super) handle: S::Handle,
    best: Option<Solution<S>>,
}

impl<S: Naming> Optimum<S> {
    pub(crate) fn new(handle: &S::Handle, conclusion: Conclusion) -> Self {
        Self {
            best: conclusion.best.as_ref().map(|cell| Solution::of(handle, Status::Exists, cell)),
            handle: handle.clone(),
            conclusion,
        }
    }

    /// Encloses the optimum. For `minimize`, no feasible point has an objective below its lower end; and if its
    /// upper end is finite, [`best`](Self::best) holds a feasible point whose objective is at most that. For
    /// `maximize` the ends change roles. It is empty when it is proved that no point is feasible.
    pub fn value(&self) -> Interval {
        self.conclusion.value
    }

    /// A box that is proved to hold a feasible point whose objective lies in [`value`](Self::value). It is a few
    /// floats wide. Other feasible points, far from it, may be as good.
    #[must_use]
    pub fn best(&self) -> Option<&Solution<S>> {
        self.best.as_ref()
    }

    /// Whether the gap is closed, or the value is empty.
    #[must_use]
    pub fn is_complete(&self) -> bool {
        self.conclusion.shortfall.is_none()
    }

    /// Why the gap is not closed, if it is not.
    #[must_use]
    pub fn shortfall(&self) -> Option<Shortfall> {
        self.conclusion.shortfall
    }

    /// The limit that stopped the search before the gap was closed, if one did.
    #[must_use]
    pub fn stopped_by(&self) -> Option<Limit> {
        if let Some(Shortfall::Stopped(limit)) = self.shortfall() { Some(limit) } else { None }
    }

    /// By how much a feasible point may miss an equation: 0, unless the solver was given an `equation_slack`.
    #[must_use]
    pub fn equation_slack(&self) -> f64 {
        self.conclusion.equation_slack
    }

    /// Why the [checkpoint](crate::solver::Solver::checkpoint) could not be brought up to date at the end, if it
    /// could not. The result is true all the same.
    #[must_use]
    pub fn checkpoint_error(&self) -> Option<&Error> {
        self.conclusion.unsaved.as_ref()
    }

    /// A line of comma-separated values under its header. The columns are `complete`, the ends `inf` and `sup` of
    /// the value, `equation_slack`, and `x.mid`, `x.inf` and `x.sup` for each variable `x`, which are blank if there
    /// is no best point. Each number reads back as the same float.
    #[must_use]
    pub fn to_csv(&self) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = super::csv::write_optimum(&mut text, &self.conclusion, S::signature_of(&self.handle));
        text
    }

    /// What the search did.
    #[must_use]
    pub fn stats(&self) -> &Stats {
        &self.conclusion.stats
    }
}

impl Conclusion {
    /// Writes the value, the best point with a line for each variable, and then in words what is proved.
    fn write(&self, f: &mut Formatter<'_>, signature: &Signature<'_>) -> fmt::Result {
        let word = if self.maximises { "maximum" } else { "minimum" };
        let cell = self.best.as_deref().unwrap_or_default();
        let shown = if f.alternate() { cell.len() } else { cell.len().min(MOST_SHOWN) };
        let name = |variable| Label::of(signature.names, variable).to_string();
        let width = (0..shown).map(|variable| name(variable).chars().count()).fold(word.len(), usize::max);
        if !self.value.is_empty() {
            let (size, places) = (self.value.mignitude(), f.precision().unwrap_or(8).min(400));
            match (1e-3..1e9).contains(&size) || (size < 1.0 && self.value.width() > 1e-8) {
                true => writeln!(f, "{word:width$}  {:.places$}", self.value)?,
                false => writeln!(f, "{word:width$}  {:.places$e}", self.value)?,
            }
        }
        for (variable, &x) in cell[..shown].iter().enumerate() {
            writeln!(f, "{:width$}  {}", name(variable), Digits(x, f.precision()))?;
        }
        if shown < cell.len() {
            writeln!(f, "and {} more variables, which `{{:#}}` shows", cell.len() - shown)?;
        }
        if let Some(shortfall) = self.shortfall {
            write!(f, "The gap is not closed. {shortfall}")?;
            if self.may_gain_by_slack(shortfall, signature) {
                f.write_str(
                    " If the equations are singular, or force a variable onto a bound, set `equation_slack`.",
                )?;
            }
            f.write_str("\n")?;
        }
        match &self.best {
            _ if self.value.is_empty() => f.write_str("Proved: no point is feasible.")?,
            Some(_) => {
                write!(f, "Proved: the {word} lies in this range, and so does the value at this point.")?
            }
            None => f.write_str("Proved: no feasible point has a value outside this range.")?,
        }
        if self.equation_slack > 0.0 {
            write!(
                f,
                "\nA point counts as feasible if it misses no equation by more than {:e}.",
                self.equation_slack
            )?;
        }
        Ok(())
    }

    /// Whether the gap may be open because an exact equation admits no proof.
    fn may_gain_by_slack(&self, shortfall: Shortfall, signature: &Signature<'_>) -> bool {
        // Each integer has an equation, which takes no slack.
        let equations = signature.senses.iter().filter(|&&sense| sense == Sense::Equal).count();
        let lacks_proof = match shortfall {
            Shortfall::Stopped(_) => self.best.is_none() && self.stats.boxes > 0,
            Shortfall::Unbounded => false,
            Shortfall::NoFeasiblePoint | Shortfall::Undecided => true,
        };
        lacks_proof && self.equation_slack == 0.0 && equations > signature.kinds.integers().len()
    }
}

/// The value, the best point, and then in words what is proved. `{:.3}` shows three places, and `{:#}` leaves out
/// no variable.
impl<S: Naming> Display for Optimum<S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.conclusion.write(f, S::signature_of(&self.handle))
    }
}

impl<S: Naming> Clone for Optimum<S> {
    fn clone(&self) -> Self {
        Self::new(&self.handle, self.conclusion.clone())
    }
}

impl<S: Naming> PartialEq for Optimum<S> {
    fn eq(&self, other: &Self) -> bool {
        self.conclusion == other.conclusion
    }
}

impl<S: Naming> Debug for Optimum<S> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Optimum")
            .field("value", &self.value())
            .field("best", &self.best)
            .field("shortfall", &self.shortfall())
            .field("equation_slack", &self.equation_slack())
            .field("stats", self.stats())
            .finish()
    }
}
