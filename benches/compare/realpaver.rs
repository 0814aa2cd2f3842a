//! `rp_solver`, of RealPaver, with its default strategy and its default tolerance of 1e-8.

use std::path::Path;

use newton_compiler::export::{Dialect, Infix, in_functions_of, lacked_function};
use newton_compiler::graph::{Id, Node};
use newton_compiler::model::{FlatModel, Sense};
use newton_core::arithmetic::Peer as Format;

use super::peer::{Outcome, Peer, seconds, values};

pub const PEER: Peer = Peer {
    program: "rp_solver",
    input: "model.rp",
    extensions: &["rp"],
    arguments: &["model.rp"],
    restate,
    read,
};

fn restate(model: &FlatModel) -> Option<String> {
    let (peer, model) = (Format::RealPaver, &*in_functions_of(model, Format::RealPaver));
    let is_branch = |id: Id| matches!(model.graph.node(id), Node::Choose { .. });
    if lacked_function(model, peer).is_some() || model.nodes().into_iter().any(is_branch) {
        return None;
    }
    let variables: Vec<String> = (0..model.variables.len()).map(|index| format!("x{index}")).collect();
    let dialect = Dialect { peer, variables: &variables, parameters: &[], shared: None };
    let formula = |id: Id| Infix::of(&model.graph, &[id], &dialect).roots.remove(0);
    let bound = |bound: Option<Id>, infinity: &str| bound.map_or(infinity.into(), formula);
    let domains: Vec<String> = (variables.iter().zip(&model.variables))
        .map(|(name, at)| format!("{name} in [{}, {}]", bound(at.lower, "-inf"), bound(at.upper, "+inf")))
        .collect();
    let symbol = |sense| match sense {
        Sense::Equal => "==",
        Sense::AtMost | Sense::Below => "<=",
        Sense::AtLeast | Sense::Above => ">=",
    };
    let constraints: Vec<String> =
        model.relations.iter().map(|at| format!("{} {} 0", formula(at.value), symbol(at.sense))).collect();
    Some(format!("Variables\n  {};\nConstraints\n  {};\n", domains.join(",\n  "), constraints.join(",\n  ")))
}

fn read(_: &FlatModel, printed: &str, folder: &Path) -> Option<Outcome> {
    // One time is that of preprocessing, which may settle the problem, and one that of the search.
    let time = values(printed, "Time").filter_map(seconds).sum();
    let solutions = match values(printed, "Search status").next() {
        Some("complete") => {
            let boxes: usize = values(printed, "Number of solutions").next()?.parse().ok()?;
            // Its file marks each box `[exact]` or `[feasible]` if it is proved, and else `[unvalidated]`.
            let listed = std::fs::read_to_string(folder.join("model.sol")).ok()?;
            let is_proved = |line: &&str| line.contains("[exact]") || line.contains("[feasible]");
            Some(boxes).filter(|&boxes| listed.lines().filter(is_proved).count() == boxes)
        }
        Some(_) => return Some(Outcome::Unfinished),
        None if printed.contains("solved unfeasible") => Some(0),
        // Preprocessing narrows each variable to the tolerance, and proves nothing.
        None => printed.contains("solved feasible").then_some(None)?,
    };
    Some(Outcome::Solved { solutions, time })
}
