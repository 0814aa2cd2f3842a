//! Writes a system's objective: as written, and the tables of its factorable form.

use newton_core::system::factorable::{Constraint, Factorable};
use proc_macro2::TokenStream;
use quote::quote;

use super::kernels::{self, integer, tokens};
use super::network::{interval, list, numbers, program, structure};
use crate::model::FlatModel;
use crate::network::FactorablePlan;

/// The items that give the type `self_type` its objective, or say that it has none.
pub fn emit(model: &FlatModel, self_type: &TokenStream) -> TokenStream {
    let (Some(objective), Some(plan)) = (model.objective, FactorablePlan::of(model)) else {
        return quote!(impl __newton::factorable::Objective for #self_type {});
    };
    let with_slack = FactorablePlan::with_slack(model).map_or("TABLES".into(), |plan| tables(plan.tables()));
    let (tables, with_slack) = (tokens(&tables(plan.tables())), tokens(&with_slack));
    let variables = integer(model.variables.len());
    let cost = kernels::values(&model.graph, &[objective.cost], None);
    quote! {
        __newton::module! {
            __objective;
            #[allow(unused_imports)]
            use __newton::{Sense, factorable::*, network::*};

            pub const TABLES: Factorable<'static> = #tables;
            pub const WITH_SLACK: Factorable<'static> = #with_slack;
            pub mod cost { #cost }
        }
        __newton::objective!(#self_type, __objective, #variables);
    }
}

fn constraint(Constraint { slot, sense, bound, scale, is_redundant, is_implied }: &Constraint) -> String {
    let (bound, scale) = (interval(bound), interval(scale));
    format!(
        "Constraint {{ slot: {slot}, sense: Sense::{sense:?}, bound: {bound}, scale: {scale}, is_redundant: {is_redundant}, is_implied: {is_implied} }}"
    )
}

fn tables(form: Factorable<'_>) -> String {
    let fields = [
        ("program", program(&form.program)),
        ("constraints", list(form.constraints, constraint)),
        ("identities", numbers(form.identities)),
        ("cost", form.cost.to_string()),
        ("maximises", form.maximises.to_string()),
        ("integers", numbers(form.integers)),
        ("pinned", numbers(form.pinned)),
        (
            "restated",
            form.restated.map_or("::core::option::Option::None".into(), |relations| {
                format!("::core::option::Option::Some({})", numbers(relations))
            }),
        ),
    ];
    structure("Factorable", &fields)
}
