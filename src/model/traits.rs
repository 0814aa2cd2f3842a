//! A model behind the traits that generated code implements.

use std::sync::Arc;
use std::vec;
use std::vec::Vec;

use newton_core::arithmetic::{Decorated, Interval};
use newton_core::system::factorable::{Factorable, Objective};
use newton_core::system::network::{Compiled, Evaluation, KernelLanes, Network, Projection};
use newton_core::system::{Bounds, Element, Expanded, Gradients, Naming, Recorded, Relations, Signature};

use super::{Model, Named, Shared};

#[doc(hidden)]
impl Relations for Model {
    fn signature(&self) -> &Signature<'_> {
        self.system.signature()
    }

    fn parameter(&self, index: usize) -> Interval {
        self.system.parameter(index)
    }

    fn bounds(&self, variable: usize) -> Bounds {
        self.system.bounds(variable)
    }

    fn value(&self, relation: usize, x: &[Interval]) -> Decorated {
        self.system.value(relation, x)
    }

    fn slopes(&self, relation: usize, x: &[Interval], entries: &mut [Interval]) {
        self.system.slopes(relation, x, entries);
    }
}

#[doc(hidden)]
impl Gradients for Model {
    fn range(&self, relation: usize, x: &[Interval]) -> Interval {
        self.system.written.range(relation, x)
    }

    fn rough_range(&self, relation: usize, x: &[Interval]) -> Interval {
        self.system.written.rough_range(relation, x)
    }

    fn gradient(&self, relation: usize, x: &[Interval], entries: &mut [Interval]) {
        self.system.written.gradient(relation, x, entries);
    }
}

#[doc(hidden)]
impl Expanded for Model {
    fn monomials(&self) -> &[u8] {
        self.system.written.monomials()
    }

    fn factor(&self, index: usize) -> Interval {
        self.system.written.factor(index)
    }

    fn record<'a>(&self, relation: usize, x: &[Recorded<'a>]) -> Recorded<'a> {
        self.system.written.record(relation, x)
    }
}

#[doc(hidden)]
impl Objective for Model {
    fn factorable(&self) -> Option<Factorable<'_>> {
        self.system.written.factorable()
    }

    fn factorable_with_slack(&self) -> Option<Factorable<'_>> {
        self.system.written.factorable_with_slack()
    }

    fn cost(&self, x: &[Interval]) -> Decorated {
        self.system.written.cost(x)
    }
}

#[doc(hidden)]
impl Compiled for Model {
    fn network(&self) -> &Network<'_> {
        self.system.network()
    }

    fn evaluate<L: KernelLanes>(&self, pass: &mut Evaluation<'_, L>) {
        self.system.evaluate(pass);
    }

    fn project<L: KernelLanes>(&self, pass: &mut Projection<'_, L>) {
        self.system.project(pass);
    }
}

#[doc(hidden)]
impl newton_runtime::solver::Certifiable for Model {}

impl Naming for Model {
    const LASTING: Option<&'static Signature<'static>> = None;

    type Handle = Arc<Shared>;
    type Fields<T: Element> = Named<T>;
    type Values<T: Element> = Vec<T>;

    fn handle(&self) -> &Arc<Shared> {
        &self.shared
    }

    fn signature_of(shared: &Arc<Shared>) -> &Signature<'_> {
        shared.written.signature()
    }

    fn filled<T: Element>(shared: &Arc<Shared>, fill: T) -> Vec<T> {
        vec![fill; shared.written.signature().variables]
    }

    fn fields<T: Element>(shared: &Arc<Shared>, values: &[T]) -> Named<T> {
        Named::new(&shared.variables, values.to_vec())
    }

    fn values<T: Element>(fields: &Named<T>) -> Vec<T> {
        fields.as_ref().to_vec()
    }

    fn value_for(
        shared: &Arc<Shared>,
        parameters: &[Interval],
        relation: usize,
        x: &[Interval],
    ) -> Decorated {
        shared.written.value_for(parameters, relation, x)
    }
}
