//! Writes a system as the network that the default strategy runs: its tables, and its kernels.

use std::fmt::Write;

use newton_core::arithmetic::Interval;
use newton_core::system::network::{Lists, Network, Operation, Pairs, Program, Step, Sum};
use proc_macro2::TokenStream;
use quote::quote;

use super::kernels::tokens;
use crate::model::FlatModel;
use crate::network::{Plan, Stage};

/// The items that give the type `self_type` its network.
pub fn emit(model: &FlatModel, self_type: &TokenStream) -> TokenStream {
    let plan = Plan::of(model);
    let (tables, runs, kernels) =
        (tokens(&tables(&plan.network())), tokens(&runs(&plan)), tokens(&kernels(&plan)));
    quote! {
        const _: () = {
            __newton::module! {
                network;
                #[allow(unused_imports)]
                pub(super) use __newton::network::*;

                pub(super) const TABLES: &Network<'static> = &#tables;

                #[inline]
                #[allow(unused_variables)]
                pub(super) fn evaluate<L: KernelLanes>(pass: &mut Evaluation<'_, L>) { #runs }

                #[inline]
                pub(super) fn project<L: KernelLanes>(pass: &mut Projection<'_, L>) { #kernels }
            }

            impl network::Tabled for #self_type {
                const NETWORK: &'static network::Network<'static> = network::TABLES;
            }

            impl network::Compiled for #self_type {
                #[inline]
                fn network(&self) -> &network::Network<'_> {
                    network::TABLES
                }

                #[inline]
                fn exact_text(&self) -> &str {
                    <Self as __newton::Evaluators>::EXACT_TEXT
                }

                #[inline]
                fn evaluate<L: network::KernelLanes>(&self, __pass: &mut network::Evaluation<'_, L>) {
                    network::evaluate(__pass);
                }

                #[inline]
                fn project<L: network::KernelLanes>(&self, __pass: &mut network::Projection<'_, L>) {
                    network::project(__pass);
                }
            }
        };
    }
}

pub(super) fn list<T>(items: &[T], write: impl Fn(&T) -> String) -> String {
    format!("&[{}]", items.iter().map(write).collect::<Vec<_>>().join(","))
}

pub(super) fn numbers(items: &[u32]) -> String {
    format!("&{items:?}")
}

fn lists(lists: Lists<'_>) -> String {
    format!("Lists {{ starts: {}, items: {} }}", numbers(lists.starts), numbers(lists.items))
}

fn pairs(Pairs { supports, numbers, rows, work }: Pairs<'_>) -> String {
    format!(
        "Some(Pairs {{ supports: &{supports:?}, numbers: &{numbers:?}, rows: {}, work: {work} }})",
        lists(rows)
    )
}

fn float(value: f64) -> String {
    format!("{value:?}").replace("inf", "f64::INFINITY")
}

pub(super) fn interval(x: &Interval) -> String {
    format!("Interval::raw({}, {})", float(x.inf()), float(x.sup()))
}

pub(super) fn structure(name: &str, fields: &[(&str, String)]) -> String {
    let fields: Vec<String> = fields.iter().map(|(name, value)| format!("{name}: {value}")).collect();
    format!("{name} {{ {} }}", fields.join(", "))
}

pub(super) fn program(program: &Program<'_>) -> String {
    let fields = [
        ("variables", program.variables.to_string()),
        ("parameters", program.parameters.to_string()),
        ("constants", list(program.constants, interval)),
        (
            "steps",
            list(program.steps, |Step { operation, operands }| {
                format!("Step {{ operation: Operation::{operation:?}, operands: {operands:?} }}")
            }),
        ),
        ("fixed_steps", program.fixed_steps.to_string()),
        ("primary_steps", program.primary_steps.to_string()),
        (
            "sums",
            list(program.sums, |Sum { first, end, constant }| {
                format!("Sum {{ first: {first}, end: {end}, constant: {} }}", interval(constant))
            }),
        ),
        ("terms", format!("&{:?}", program.terms)),
        ("coefficients", format!("&{:?}", program.coefficients)),
    ];
    structure("Program", &fields)
}

fn tables(network: &Network<'_>) -> String {
    let fields = [
        ("program", program(network)),
        ("equations", network.equations.to_string()),
        ("rows", network.rows.to_string()),
        ("coefficient_error", float(network.coefficient_error)),
        ("padding", format!("{:?}", network.padding)),
        ("longest_sum", network.longest_sum.to_string()),
        ("sweep", numbers(network.sweep)),
        ("segment_work", network.segment_work.to_string()),
        ("segments", lists(network.segments)),
        ("refresh", numbers(network.refresh)),
        ("sweep_work", network.sweep_work.to_string()),
        ("evaluation_work", network.evaluation_work.to_string()),
        ("users", lists(network.users)),
        ("used", lists(network.used)),
        ("reach", lists(network.reach)),
        ("places", numbers(network.places)),
        ("columns", lists(network.columns)),
        ("longest_reach", network.longest_reach.to_string()),
        ("outline", format!("&{:?}", network.outline)),
        ("is_deep", network.is_deep.to_string()),
        ("pairs", network.pairs.map_or("None".into(), pairs)),
        ("relaxation_work", network.relaxation_work.to_string()),
        ("blocks", numbers(network.blocks)),
        ("alternatives", lists(network.alternatives)),
        ("cases_hash", network.cases_hash.to_string()),
        ("exact_inequalities", numbers(network.exact_inequalities)),
        ("edges", format!("&{:?}", network.edges)),
        ("diagonals", format!("&{:?}", network.diagonals)),
    ];
    structure("Network", &fields)
}

/// The natural evaluation and the partial derivatives: one loop for each run of like steps.
fn runs(plan: &Plan) -> String {
    let mut text = String::new();
    for (operation, steps) in &plan.runs {
        let method =
            if *operation == Operation::Sum { "sums".into() } else { format!("run::<{operation:?}>") };
        write!(text, "pass.{method}({}, {});", steps.start, steps.end).expect("a string takes any text");
    }
    text
}

/// The projections: one kernel for each shape of relation.
fn kernels(plan: &Plan) -> String {
    let call = |stage: &Stage| match *stage {
        Stage::Rows => "pass.rows();".into(),
        Stage::Forward(Operation::Sum) => "pass.sums(SumStage::Forward);".into(),
        Stage::Guarded(Operation::Sum) => "pass.sums(SumStage::Guarded);".into(),
        Stage::Backward(Operation::Sum) => "pass.sums(SumStage::Backward);".into(),
        Stage::Forward(operation) => format!("pass.forward::<{operation:?}>();"),
        Stage::Guarded(operation) => format!("pass.guarded::<{operation:?}>();"),
        Stage::Backward(operation) => format!("pass.backward::<{operation:?}>();"),
    };
    let arm = |(number, stages): (usize, &Vec<Stage>)| {
        format!("{number} => {{ {} }}", stages.iter().map(call).collect::<String>())
    };
    let arms: String = plan.kernels.iter().enumerate().map(arm).collect();
    format!("while let Some(kernel) = pass.kernel() {{ match kernel {{ {arms} _ => break }} }}")
}
