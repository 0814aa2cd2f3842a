//! The checks on a system's mathematics.
//!
//! `docs/reference/language.md` defines each of them. One that grew stricter would break users' builds.

mod angles;
mod assertion;
mod relations;
mod shape;

use crate::analyse::expand::{Expansion, Origin};
use crate::diagnostic::Diagnostics;
use crate::limits::UNROLLED_SIZE;
use crate::model::Constant;
use crate::syntax::{Check, System};

/// Reports what is wrong with an expanded system, but for what `allow` lifts. Returns the solutions, if an
/// assertion has found them all.
///
/// The checks on the system as a whole run only if nothing before them has failed. A relation
/// that is missing or mistyped would else come back as an unused variable or a missing equation.
pub fn check(
    system: &System,
    expansion: &Expansion<'_>,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Constant>> {
    let is_sound = diagnostics.is_empty();
    let mut checker = Checker { system, expansion, diagnostics };
    let rows = checker.rows()?;
    if !system.allows(Check::Infeasible) {
        checker.infeasible();
    }
    checker.angles();
    let has_duplicates = !system.allows(Check::Duplicate) && checker.duplicates();
    if is_sound && expansion.is_whole && !checker.is_blank() {
        let has_unused = !system.allows(Check::Unused) && checker.unused();
        // An objective chooses among the solutions, so there need not be few.
        if !has_duplicates && !has_unused && expansion.model.objective.is_none() {
            checker.squareness(&rows);
        }
    }
    checker.assertions()
}

struct Checker<'a> {
    system: &'a System,
    expansion: &'a Expansion<'a>,
    diagnostics: &'a mut Diagnostics,
}

impl Checker<'_> {
    /// Each relation's variables, unless the relations together are too large.
    fn rows(&mut self) -> Option<Vec<Vec<u32>>> {
        let model = &self.expansion.model;
        let (mut rows, mut size) = (Vec::new(), 0);
        // The last relation to have visited each node.
        let mut visitor = vec![usize::MAX; model.graph.len()];
        for (index, (relation, origin)) in model.relations.iter().zip(&self.expansion.origins).enumerate() {
            let (mut row, mut stack) = (Vec::new(), vec![relation.value]);
            while let Some(id) = stack.pop() {
                if std::mem::replace(&mut visitor[id.index()], index) != index && !model.graph.is_literal(id)
                {
                    size += 1;
                    match model.graph.node(id) {
                        crate::graph::Node::Variable(variable) => row.push(*variable),
                        node => node.operands().for_each(|operand| stack.push(operand)),
                    }
                }
            }
            if size > UNROLLED_SIZE {
                let message =
                    format!("the relations up to this one pass the limit of {UNROLLED_SIZE} operations");
                let help = "each relation counts all of a `let` that it uses; make a large one a variable";
                self.diagnostics.report(origin.location, message, help);
                return None;
            }
            rows.push(row);
        }
        Some(rows)
    }

    fn is_blank(&mut self) -> bool {
        let model = &self.expansion.model;
        let (lack, help) =
            match (model.variables.is_empty(), model.relations.is_empty() && model.objective.is_none()) {
                (true, _) => ("variable", "declare one: `var x in [a, b];`"),
                (_, true) => ("relation", "write one: `x^2 == 2;`"),
                _ => return false,
            };
        let message = format!("this system has no {lack}{}", self.expansion.context);
        self.diagnostics.report(self.system.location, message, help);
        true
    }
}

/// A relation, as a message names it.
fn quoted(origin: &Origin<'_>, diagnostics: &Diagnostics) -> String {
    let context = origin.context.to_string();
    match context.strip_prefix(", where ") {
        Some(values) => format!("`{}` ({values})", origin.statement.as_written(diagnostics)),
        None => format!("`{}`", origin.statement.as_written(diagnostics)),
    }
}
