//! Writes what a system has as data: its signature, and its bounds.

use std::fmt::Write;

use proc_macro2::TokenStream;
use quote::quote;
use rustc_hash::FxHashMap;

use super::kernels::{self, integer, rows, tokens};
use crate::graph::Id;
use crate::model::{Declaration, FlatModel};

/// `&[Declaration { … }, …]`
pub fn declarations(all: &[Declaration]) -> TokenStream {
    let text = all.iter().map(|Declaration { name, shape, first }| {
        format!("__newton::Declaration {{ name: {name:?}, shape: &{shape:?}, first: {first} }},")
    });
    tokens(&format!("&[{}]", text.collect::<String>()))
}

/// The constant `SIGNATURE`, given the variables of each relation.
pub fn signature(model: &FlatModel, rows: &[Vec<u32>]) -> TokenStream {
    let (mut pattern, mut starts, mut entries) = (String::new(), String::from("0"), 0);
    for (relation, row) in rows.iter().enumerate() {
        row.iter().for_each(|variable| _ = write!(pattern, "({relation}, {variable}),"));
        entries += row.len();
        let _ = write!(starts, ", {entries}");
    }
    let senses: Vec<_> = model.relations.iter().map(|relation| relation.sense).collect();
    let senses = match !senses.is_empty() && senses.iter().all(|sense| *sense == senses[0]) {
        true => format!("__newton::Sense::{:?}; {}", senses[0], senses.len()),
        false => senses.iter().map(|sense| format!("__newton::Sense::{sense:?},")).collect(),
    };
    let [pattern, starts, senses] = [pattern, starts, senses].map(|text| tokens(&format!("&[{text}]")));
    let [integers, angles] = model.kinds().map(|list| tokens(&format!("&{list:?}")));
    let (variables, parameters) = (integer(model.variables.len()), integer(model.parameters));
    let (names, parameter_names) = (declarations(&model.names), declarations(&model.parameter_names));
    let lines = tokens(&format!("&{:?}", model.line_runs()));
    let total = model.is_total();
    let [fingerprint, former_fingerprint] =
        [model.fingerprint(), model.former_fingerprint()].map(|hash| tokens(&format!("{hash:#018x}")));
    let all_angles = tokens(&format!("&{:?}", model.angles));
    let exact_text = model.graph.write(&model.values());
    quote! {
        pub const EXACT_TEXT: &::core::primitive::str = #exact_text;
        pub const ANGLES: &[::core::primitive::u32] = #all_angles;
        pub const SIGNATURE: __newton::Signature<'static> = __newton::Signature {
            variables: #variables,
            names: #names,
            kinds: __newton::Kinds::new(#integers, #angles),
            parameters: #parameters,
            parameter_names: #parameter_names,
            senses: #senses,
            pattern: #pattern,
            row_starts: #starts,
            lines: #lines,
            total: #total,
            fingerprint: #fingerprint,
            former_fingerprint: #former_fingerprint,
        };
    }
}

/// The table `BOUNDS`, and the module `bounds` with the expressions to which it refers.
pub fn bounds(model: &FlatModel) -> TokenStream {
    let (mut roots, mut numbers, mut stretches) = (Vec::new(), FxHashMap::default(), Vec::new());
    let mut number = |bound: Id| {
        *numbers.entry(bound).or_insert_with(|| {
            roots.push(bound);
            roots.len() as u32
        })
    };
    let mut end = 0;
    for stretch in model.variables.chunk_by(|a, b| a == b) {
        end += stretch.len() as u32;
        stretches.push([
            end,
            stretch[0].lower.map_or(0, &mut number),
            stretch[0].upper.map_or(0, &mut number),
        ]);
    }
    let (stretches, module) =
        (rows(stretches.iter().map(|row| &row[..])), kernels::values(&model.graph, &roots, None));
    quote! {
        pub const BOUNDS: &[[u32; 3]] = #stretches;
        pub mod bounds { #module }
    }
}
