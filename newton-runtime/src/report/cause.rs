//! The likely cause of a stall, in the user's own terms, and what to change.

use alloc::format;
use alloc::string::String;

use crate::finish::cause::{Cause, Singularity};
use crate::system::{Label, Signature};

/// One or two sentences, the first without its capital.
pub(crate) fn explain(cause: Cause, signature: &Signature<'_>) -> String {
    let name = |variable: usize| Label::of(signature.names, variable);
    match cause {
        Cause::Curve(Some([a, b])) => format!(
            "the solutions seem to include a curve, along which `{0}` equals `{1}`. If those are not wanted, add `{0} < {1};`.",
            name(a),
            name(b)
        ),
        Cause::Curve(None) => "the solutions seem to include a curve. If you expected points, one equation follows from the others there: replace it, or shut the curve out by an inequality.".into(),
        Cause::Unbounded(variable, end) => format!(
            "`{}` has no {} bound, and the work is beyond {}1e{}. Give it the bound that you know.",
            name(variable),
            if end > 0.0 { "upper" } else { "lower" },
            if end > 0.0 { "" } else { "-" },
            crate::arithmetic::float::log10(end.abs()) as u32
        ),
        Cause::Singular(relation, singularity) => {
            let equation = match signature.lines.iter().rfind(|run| run[0] as usize <= relation) {
                Some([_, line]) => format!("the equation on line {line}"),
                None => format!("relation number {}", relation + 1),
            };
            let what = match singularity {
                Singularity::Pole => "has a pole in the undecided boxes. Keep away from it by a bound, or by an inequality such as `abs(divisor) >= 1e-6;`.",
                Singularity::Jump => "jumps in the undecided boxes. Solve on each side of the jump.",
                Singularity::Edge => "is undefined in part of the undecided boxes. Give the function's argument a variable of its own, with bounds.",
                Singularity::Overflow => "overflows in the undecided boxes. Tighten the bounds, or take logarithms.",
            };
            format!("{equation} {what}")
        }
        Cause::WideParameters => "roots meet or vanish for some values of the interval parameters. Solve for parts of their ranges.".into(),
        Cause::SpareEquations => "there are more equations than variables, and rounding cannot show that all hold at once. Turn the spare ones into inequalities as wide as their error.".into(),
        Cause::Unexamined => "a limit was met after the search, before all undecided boxes were merged and examined. Raise it.".into(),
        Cause::MultipleRoot => "a multiple root, where the equations touch and do not cross. Write a repeated factor as a power, or solve for a zero slope as well.".into(),
    }
}
