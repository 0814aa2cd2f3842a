//! `assert solutions`: compares each claim with what the [`census`](crate::census) proves.

use newton_core::arithmetic::Interval;

use super::Checker;
use crate::census::Census;
use crate::diagnostic::count;
use crate::model::{Constant, Declaration, FlatModel};
use crate::syntax::Comparison;

impl Checker<'_> {
    /// Returns the solutions, if their exact number is asserted and proved.
    pub(super) fn assertions(&mut self) -> Option<Vec<Constant>> {
        let (model, context) = (&self.expansion.model, &self.expansion.context);
        let assertions = &self.expansion.assertions;
        if let Some(parameter) = self.system.parameters().next() {
            for (assertion, _) in assertions {
                let name = &parameter.declared.name;
                let help = format!(
                    "`{name}` is not known while compiling; make it a `const`, or test `report.count()`"
                );
                self.diagnostics.report(
                    assertion.location,
                    "`assert solutions` needs a system with no `param`",
                    help,
                );
            }
        }
        if assertions.is_empty() || !self.diagnostics.is_empty() {
            return None;
        }
        let census = Census::of(model);
        for &(assertion, number) in assertions {
            let (needs_least, needs_most) = match assertion.comparison {
                Comparison::AtLeast => (true, false),
                Comparison::AtMost => (false, true),
                _ => (true, true),
            };
            let most = census.as_ref().and_then(|census| census.most);
            let least = census.as_ref().map_or(0, |census| census.least);
            if (!needs_least || least >= number) && (!needs_most || most.is_some_and(|most| most <= number)) {
                continue;
            }
            let is_false =
                (needs_most && least > number) || (needs_least && most.is_some_and(|most| most < number));
            let (message, help) = match &census {
                Some(census) if is_false => {
                    (format!("this assertion is false{context}: {}", census.tally()), census.listing(model))
                }
                _ => (
                    format!("this assertion could not be decided{context}"),
                    census.as_ref().map_or(UNDECIDED_BOUNDS.into(), |census| census.obstacle(model)),
                ),
            };
            self.diagnostics.report(assertion.location, message, help);
        }
        let is_exact = assertions.iter().any(|(assertion, _)| assertion.comparison == Comparison::Equal);
        census.filter(|_| is_exact && self.diagnostics.is_empty()).map(|census| census.constants(model))
    }
}

const UNDECIDED_BOUNDS: &str = "a bound may be undefined; write it more simply";

impl Census {
    fn tally(&self) -> String {
        match (self.least, self.most) {
            (usize::MAX, _) => "there are infinitely many solutions".into(),
            (least, Some(most)) if least == most => {
                format!("the system has exactly {}", count(most, "solution"))
            }
            (least, Some(most)) => format!("the system has from {least} to {most} solutions"),
            (least, None) => format!("the system has at least {}", count(least, "solution")),
        }
    }

    fn listing(&self, model: &FlatModel) -> String {
        const SHOWN: usize = 8;
        if self.boxes.is_empty() {
            return "the search found nothing".into();
        }
        let lines = self
            .boxes
            .iter()
            .take(SHOWN)
            .map(|(status, cell)| format!("\n  {status:?}: {}", place(model, cell)));
        let rest = self.boxes.len().checked_sub(SHOWN + 1).map(|rest| format!("\n  and {} more", rest + 1));
        format!("the search found{}", lines.chain(rest).collect::<String>())
    }

    fn obstacle(&self, model: &FlatModel) -> String {
        const LATER: &str = "or test `report.count()` at run time";
        if !self.is_complete {
            return format!("the search used up its budget; narrow the domain, {LATER}");
        }
        let reason = if self.most.is_some() {
            "a root lies so close to a bound or an inequality that it may or may not count; move that"
        } else if self.boxes.iter().flat_map(|(_, cell)| cell).any(|side| !side.is_bounded()) {
            "a solution may lie beyond the floats; give each variable finite bounds"
        } else {
            "a box may hold any number of solutions, as at a multiple root or on a curve; exclude it"
        };
        format!("{reason}, {LATER}\nnote: {}", self.listing(model))
    }
}

/// "x ≈ 0.5, y in [0, 1]"
fn place(model: &FlatModel, cell: &[Interval]) -> String {
    const SHOWN: usize = 6;
    let rounded = |value: f64| {
        let value: f64 = format!("{value:.5e}").parse().unwrap_or(value);
        format!("{value:?}").trim_end_matches(".0").to_owned()
    };
    let sides = (0..).zip(cell).take(SHOWN).map(|(variable, side)| {
        let (_, name) = Declaration::of_element(&model.names, variable);
        if side.is_bounded() && side.width() <= 1e-5 * side.magnitude().max(1.0) {
            format!("{name} ≈ {}", rounded(if side.contains(0.0) { 0.0 } else { side.mid() }))
        } else {
            format!("{name} in [{}, {}]", rounded(side.inf()), rounded(side.sup()))
        }
    });
    sides.chain((cell.len() > SHOWN).then(|| "…".into())).collect::<Vec<_>>().join(", ")
}
