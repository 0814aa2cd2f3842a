//! The checks on single relations: one that holds nowhere, and one that stands twice.

use newton_core::arithmetic::Interval;
use rustc_hash::FxHashMap;

use super::{Checker, quoted};
use crate::model::Sense;

impl Checker<'_> {
    pub(super) fn infeasible(&mut self) {
        let model = &self.expansion.model;
        let parameters = vec![Interval::ENTIRE; model.parameters];
        let ranges = model.graph.evaluate(&model.values(), &model.domain(), &parameters);
        for ((range, relation), origin) in ranges.iter().zip(&model.relations).zip(&self.expansion.origins) {
            let may_hold = match relation.sense {
                Sense::Equal => range.contains(0.0),
                Sense::AtMost => range.inf() <= 0.0,
                Sense::Below => range.inf() < 0.0,
                Sense::AtLeast => range.sup() >= 0.0,
                Sense::Above => range.sup() > 0.0,
            };
            if may_hold {
                continue;
            }
            let reason = match range.is_empty() {
                true => "it is defined nowhere there".into(),
                false => format!("left side less right side stays within {range:?} there"),
            };
            let message = format!("this relation is false on the whole domain{}", origin.context);
            let help = format!("{reason}; check the signs and the bounds, or write `allow infeasible;`");
            self.diagnostics.report(origin.location, message, help);
        }
    }

    /// Whether there are any.
    pub(super) fn duplicates(&mut self) -> bool {
        let (mut seen, mut found) = (FxHashMap::default(), false);
        for (relation, origin) in self.expansion.model.relations.iter().zip(&self.expansion.origins) {
            let [left, right] = origin.sides;
            let key = match relation.sense {
                Sense::Equal => (left.min(right), Sense::Equal, left.max(right)),
                Sense::AtLeast => (right, Sense::AtMost, left),
                Sense::Above => (right, Sense::Below, left),
                sense => (left, sense, right),
            };
            let first = *seen.entry(key).or_insert(origin);
            if !std::ptr::eq(first, origin) {
                found = true;
                if self.diagnostics.wants(origin.location) {
                    let message = format!("this relation is a duplicate{}", origin.context);
                    let help = format!(
                        "it repeats {}; change or drop it, or write `allow duplicate;`",
                        quoted(first, self.diagnostics)
                    );
                    self.diagnostics.report(origin.location, message, help);
                }
            }
        }
        found
    }
}
