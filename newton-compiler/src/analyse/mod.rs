//! From the syntax tree to checked models: `resolve` ties names to their declarations, `expand` unrolls, and
//! `check` looks at the mathematics.

mod check;
mod expand;
mod resolve;

use check::check;
use expand::{Expansion, Reading, Revision, expand};
use resolve::resolve;
pub use resolve::{Bindings, Role};

use crate::diagnostic::{Diagnostics, Location};
use crate::model::{FlatModel, Former};
use crate::syntax::System;

/// What the checks have made of a system.
#[derive(Debug, Default)]
pub struct Analysis {
    /// The declarations and uses of its names.
    pub bindings: Bindings,
    /// Its model, or one for each size of a family. They mean nothing after a mistake.
    pub models: Vec<FlatModel>,
}

impl Analysis {
    /// Gives each relation the line of its location.
    pub fn number_lines(&mut self, line_of: impl Fn(Location) -> u32) {
        for model in &mut self.models {
            model.lines = model.locations.iter().map(|&location| line_of(location)).collect();
        }
    }
}

/// Resolves, expands and checks a system. `diagnostics` holds the mistakes of its reader, and gets the rest.
pub fn analyse(system: &mut System, diagnostics: &mut Diagnostics) -> Analysis {
    let bindings = resolve(system, diagnostics);
    let sizes = match &system.family {
        Some((_, sizes)) => sizes.iter().copied().map(Some).collect(),
        None => vec![None],
    };
    let models = sizes.into_iter().map(|size| model_of(system, &bindings, size, diagnostics)).collect();
    Analysis { bindings, models }
}

fn model_of(
    system: &System,
    bindings: &Bindings,
    size: Option<u32>,
    diagnostics: &mut Diagnostics,
) -> FlatModel {
    let mut reading = Reading::default();
    let mut expansion = expand(system, bindings, size, reading.clone(), diagnostics);
    if !expansion.found_integers.is_empty() {
        // An element is an integer in the statements before the one that says so, too.
        reading.integers = std::mem::take(&mut expansion.found_integers);
        reading.integers.sort_unstable();
        expansion = expand(system, bindings, size, reading.clone(), diagnostics);
    }
    let solutions = check(system, &expansion, diagnostics);
    let Expansion { mut model, origins, restates_equations, revision, .. } = expansion;
    if restates_equations && model.objective.is_some() && diagnostics.is_empty() {
        let reading = Reading { slack: Some(model.parameters as u32), ..reading };
        let loose = expand(system, bindings, size, reading, diagnostics).model;
        model.with_slack = Some(Box::new(FlatModel { parameters: model.parameters + 1, ..loose }));
    }
    if let Some(revision) = revision.filter(|_| diagnostics.is_empty()) {
        let (reading, mut mistakes) =
            (Reading { is_former: true, ..Reading::default() }, Diagnostics::default());
        let former = expand(system, bindings, size, reading, &mut mistakes).model;
        // No file was stored of a text that had a mistake.
        model.former = mistakes
            .is_empty()
            .then(|| Former { fingerprint: former.fingerprint(), is_equivalent: revision == Revision::Form });
    }
    FlatModel { locations: origins.iter().map(|origin| origin.location).collect(), solutions, ..model }
}
