//! Runs a model without generating code, behind the traits that generated code implements. `Model` solves
//! with it, the census counts with it, and the tests hold generated code against it.

mod network;
mod written;

use std::sync::Arc;

use network::Interpreted;
use newton_core::arithmetic::{Decorated, Interval};
use newton_core::system::network::{Compiled, Evaluation, KernelLanes, Network, Projection};
use newton_core::system::{self, Bounds, Relations};
pub use written::Interpreter;

use crate::model::FlatModel;
use crate::network::Plan;

/// A model as written and as a network, both interpreted: all that the engine needs to search it.
#[derive(Clone)]
pub struct Searchable {
    /// The relations as written.
    pub written: Interpreter,
    network: Arc<Interpreted>,
}

impl Searchable {
    /// Takes the model's plan, and one interval for each element of the parameters.
    pub fn new(model: &FlatModel, plan: &Plan, parameters: &[Interval]) -> Self {
        Self { written: Interpreter::new(model, parameters), network: Interpreted::of(plan.clone()).into() }
    }

    /// The same, with the plan that the model has.
    pub fn of(model: FlatModel, parameters: &[Interval]) -> Self {
        let network = Interpreted::of(Plan::of(&model)).into();
        Self { written: Interpreter::owning(model, parameters), network }
    }
}

impl Relations for Searchable {
    fn signature(&self) -> &system::Signature<'_> {
        self.written.signature()
    }

    fn parameter(&self, index: usize) -> Interval {
        self.written.parameter(index)
    }

    fn bounds(&self, variable: usize) -> Bounds {
        self.written.bounds(variable)
    }

    fn value(&self, relation: usize, x: &[Interval]) -> Decorated {
        self.written.value(relation, x)
    }

    fn slopes(&self, relation: usize, x: &[Interval], entries: &mut [Interval]) {
        self.written.slopes(relation, x, entries);
    }
}

impl Compiled for Searchable {
    fn network(&self) -> &Network<'_> {
        self.network.network()
    }

    fn evaluate<L: KernelLanes>(&self, pass: &mut Evaluation<'_, L>) {
        self.network.evaluate(pass);
    }

    fn project<L: KernelLanes>(&self, pass: &mut Projection<'_, L>) {
        self.network.project(pass);
    }
}
