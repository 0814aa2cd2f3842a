//! The operators' access to a system: every evaluation is metered, and every gain judged alike.

use crate::arithmetic::Interval;
use crate::context::{Interrupted, Meter, Settings, Stats};
use crate::system::{Expanded, Sense, Signature};

/// Shrinking an interval that is this share of the tolerance wide counts as no gain.
const NEGLIGIBLE: f64 = 1e-3;

/// What an operator needs besides the box.
pub struct Evaluator<'a> {
    /// The system as written.
    pub system: &'a dyn Expanded,
    /// Its sizes and sparsity.
    pub signature: &'a Signature<'a>,
    /// The options.
    pub settings: &'a Settings<'a>,
    /// Counts the work.
    pub meter: Meter<'a>,
    /// The papers' counters.
    pub stats: Stats,
    /// Whether a Taylor step has mapped the box into its interior, so that a proof is due.
    pub is_promising: bool,
    /// Whether propagation is to pause once a box is so small that a Taylor step converges faster, and whether it has.
    pub(super) may_pause: bool,
    pub(super) has_paused: bool,
    relation_work: u64,
}

impl<'a> Evaluator<'a> {
    /// `relation_work` is what evaluating an average relation costs, besides reading its variables.
    pub fn new(
        system: &'a dyn Expanded,
        settings: &'a Settings<'a>,
        meter: Meter<'a>,
        relation_work: u64,
    ) -> Self {
        let (signature, stats) = (system.signature(), Stats::default());
        Self {
            system,
            signature,
            settings,
            meter,
            stats,
            is_promising: false,
            may_pause: false,
            has_paused: false,
            relation_work,
        }
    }

    pub(super) fn work_of(&self, relation: usize) -> u64 {
        8 + self.relation_work + 4 * self.signature.row(relation).len() as u64
    }

    /// The variables of a relation, in the order of its slopes.
    pub(super) fn variables_of(&self, relation: usize) -> impl Iterator<Item = usize> + Clone + use<'a> {
        self.signature.pattern[self.signature.row(relation)].iter().map(|&(_, variable)| variable as usize)
    }

    /// The natural extension of `lhs - rhs`: empty if it is defined nowhere on the box.
    pub(super) fn range(&mut self, relation: usize, cell: &[Interval]) -> Result<Interval, Interrupted> {
        self.meter.spend(self.work_of(relation))?;
        Ok(self.system.range(relation, cell))
    }

    /// The range, roughly, with its slack.
    pub(super) fn residual(&mut self, relation: usize, cell: &[Interval]) -> Result<Interval, Interrupted> {
        self.meter.spend(self.work_of(relation))?;
        Ok(self.with_slack(relation, self.system.rough_range(relation, cell)))
    }

    /// Adds the slack of an inequality, so that the sum holds zero wherever the relation may hold.
    pub(super) fn with_slack(&self, relation: usize, range: Interval) -> Interval {
        match self.signature.senses[relation] {
            Sense::Equal => range,
            Sense::AtMost | Sense::Below => range + Interval::NON_NEGATIVE,
            Sense::AtLeast | Sense::Above => range - Interval::NON_NEGATIVE,
        }
    }

    /// Writes bounds on a relation's slopes, and tells whether there are any: the mean value theorem needs
    /// the relation defined and continuous on the whole box.
    pub(super) fn slopes(
        &mut self,
        relation: usize,
        cell: &[Interval],
        slopes: &mut [Interval],
    ) -> Result<bool, Interrupted> {
        self.meter.spend(3 * self.work_of(relation))?;
        let is_continuous = self.signature.total || self.system.value(relation, cell).continuous;
        if is_continuous {
            self.system.gradient(relation, cell, slopes);
        }
        Ok(is_continuous)
    }

    /// Whether there are as many equations as variables, so that a root can be proved.
    pub(super) fn is_square(&self) -> bool {
        self.signature.senses.iter().filter(|&&sense| sense == Sense::Equal).count()
            == self.signature.variables
    }

    /// Whether a variable is as narrow as the tolerance asks.
    pub(super) fn is_narrow(&self, variable: usize, x: Interval) -> bool {
        x.width() <= self.settings.enough_for(variable, x)
    }

    /// Whether all variables are.
    pub(super) fn is_small(&self, cell: &[Interval]) -> bool {
        cell.iter().enumerate().all(|(variable, &x)| self.is_narrow(variable, x))
    }

    /// Whether propagation may pause, and these intervals are no wider than `share` of themselves, or of 1.
    pub(super) fn are_near(&self, share: f64, cell: &[Interval]) -> bool {
        self.may_pause && cell.iter().all(|x| x.sup() - x.inf() <= share * x.mignitude().max(1.0))
    }

    /// Whether a variable has shrunk by the improvement factor. Each gain takes a share off a width, or
    /// off the way to infinity, so every loop that waits for gains ends.
    pub(super) fn is_gain(&self, variable: usize, before: Interval, after: Interval) -> bool {
        let (share, width) = (self.settings.improvement, before.width());
        if width.is_finite() {
            let lost = width - after.width();
            return lost > 0.0
                && lost >= share * width
                && width > NEGLIGIBLE * self.settings.enough_for(variable, before);
        }
        let has_moved = |from: f64, to: f64| from != to && (to - from).abs() >= share * from.abs().max(1.0);
        has_moved(before.inf(), after.inf()) || has_moved(before.sup(), after.sup())
    }

    /// Whether another round is due: some variable has gained, and the box is not yet small.
    pub(super) fn is_progress(&self, before: &[Interval], after: &[Interval]) -> bool {
        (0..after.len()).any(|variable| self.is_gain(variable, before[variable], after[variable]))
            && !self.is_small(after)
    }
}
