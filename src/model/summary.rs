//! The structure of a model, in words.

use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use newton_compiler::diagnostic::{count, list};
use newton_compiler::model::{Declaration, FlatModel, Sense};
use newton_compiler::structure::dulmage_mendelsohn;

use super::Model;
use crate::Interval;

/// `3: x, q[2]`
fn declared(elements: usize, declarations: &[Declaration]) -> String {
    let with_shape = |declaration: &Declaration| {
        let lengths: String = declaration.lengths().0.iter().map(|length| format!("[{length}]")).collect();
        format!("{}{lengths}", declaration.name)
    };
    if elements == 0 {
        "0".into()
    } else {
        format!("{elements}: {}", list(declarations.iter().map(with_shape)))
    }
}

/// How the equations fall into blocks that can be solved one after another.
fn blocks(model: &FlatModel, equations: &[Vec<u32>]) -> String {
    let parts = dulmage_mendelsohn(equations, model.variables.len());
    let (over, under) = (&parts.overdetermined, &parts.underdetermined);
    let largest = parts.square.iter().map(|block| block.columns.len()).max();
    let phrases = [
        largest.map(|size| match parts.square.len() {
            1 => format!("1 square block of {}", count(size, "variable")),
            blocks => format!("{blocks} square blocks, the largest of {}", count(size, "variable")),
        }),
        (!over.rows.is_empty())
            .then(|| format!("{} too many", count(over.rows.len() - over.columns.len(), "equation"))),
        (!under.columns.is_empty())
            .then(|| format!("{} left free", count(under.columns.len() - under.rows.len(), "variable"))),
    ];
    phrases.into_iter().flatten().collect::<Vec<_>>().join("; ")
}

impl Model {
    /// Lines on its variables, its parameters and the blocks of its equations. They are for people, and may change.
    #[must_use]
    pub fn summary(&self) -> String {
        let (flat, parameters) = (self.__flat(), self.parameters());
        let unset: Vec<_> =
            parameters.iter().filter(|(_, value)| value.is_empty()).map(|(name, _)| name).collect();
        let rows = flat.rows().into_iter().zip(&flat.relations);
        let equations: Vec<_> =
            rows.filter(|(_, relation)| relation.sense == Sense::Equal).map(|(row, _)| row).collect();
        let domain = self.domain();
        let is_unbounded = |side: &Interval| !side.is_empty() && !side.is_bounded();
        let unbounded: Vec<_> =
            domain.iter().filter(|(_, side)| is_unbounded(side)).map(|(name, _)| name).collect();
        let lines = [
            ("variables", declared(flat.variables.len(), &flat.names)),
            ("integers", list(flat.integers.iter().map(|&at| Declaration::of_element(&flat.names, at).1))),
            ("unbounded", list(unbounded.iter())),
            ("parameters", declared(flat.parameters, &flat.parameter_names)),
            ("not set", list(unset.iter())),
            ("equations", (equations.len() - flat.integers.len()).to_string()),
            ("inequalities", (flat.relations.len() - equations.len()).to_string()),
            (
                "objective",
                flat.objective.map_or("", |it| if it.maximises { "maximize" } else { "minimize" }).into(),
            ),
            ("structure", blocks(flat, &equations)),
            ("continuous", if flat.is_total() { "everywhere" } else { "perhaps not everywhere" }.into()),
        ];
        lines
            .iter()
            .filter(|(_, text)| !text.is_empty())
            .map(|(label, text)| format!("{label:14}{text}\n"))
            .collect()
    }
}
