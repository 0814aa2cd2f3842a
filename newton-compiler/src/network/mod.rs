//! Rewrites a model as the network that the default strategy prunes.
//!
//! The stages: `normalise` reads the graph into the polynomials of `algebra`; `reformulate` chooses rows and their
//! forms, by `eliminate`, `pinned`, `products`, `combine` and `derived`; `lower` gives their parts slots; `layout`
//! numbers those; and `schedule`, `sparsity` and `pairs` add what the contractors need to the `plan`.

mod algebra;
mod combine;
mod derived;
mod eliminate;
mod factorable;
mod layout;
mod lower;
mod normalise;
mod pairs;
mod pinned;
mod plan;
mod products;
mod program;
mod reformulate;
mod schedule;
mod sparsity;

pub use factorable::FactorablePlan;
pub use plan::{Plan, Stage};

use crate::model::FlatModel;

impl Plan {
    /// The network of a model.
    pub fn of(model: &FlatModel) -> Self {
        let (variables, parameters) = (model.variables.len(), model.parameters);
        let mut algebra = algebra::Algebra::new(model.graph.clone(), variables, parameters);
        let rows = reformulate::reformulate(model, &mut algebra);
        let mut plan = Self { derived_rows: rows.derived, ..Self::default() };
        let projected = layout::lay_out(
            &mut plan,
            lower::Lowering::new(algebra, variables + parameters, ()),
            &rows,
            variables,
        );
        schedule::schedule(&mut plan, &projected);
        sparsity::find_pattern(&mut plan);
        plan.cases_hash = if rows.alternatives.is_empty() { 0 } else { plan.hash() };
        plan
    }
}
