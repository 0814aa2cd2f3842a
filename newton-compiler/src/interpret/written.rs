//! Evaluates the relations as written.

use std::sync::{Arc, OnceLock};

use newton_core::arithmetic::Stepped;
use newton_core::arithmetic::{Decorated, Interval, Number};
use newton_core::system::factorable::{Factorable, Objective};
use newton_core::system::kernel::Scalar;
use newton_core::system::network::Network;
use newton_core::system::{
    self, Bounds, Expanded, Generalised, Gradients, Recorded, Relations, Sense, Signature,
};

use crate::distributed::Distributed;
use crate::graph::{Id, Tape};
use crate::model::{Declaration, FlatModel};
use crate::network::{FactorablePlan, Plan};

/// What a [`Signature`] borrows.
struct SignatureData<'a> {
    names: Vec<system::Declaration<'a>>,
    parameter_names: Vec<system::Declaration<'a>>,
    senses: Vec<Sense>,
    pattern: Vec<(u32, u32)>,
    row_starts: Vec<u32>,
    lines: Vec<[u32; 2]>,
}

self_cell::self_cell!(
    struct Described<'a> {
        owner: SignatureData<'a>,
        #[covariant]
        dependent: Signature,
    }
);

self_cell::self_cell!(
    struct Owned {
        owner: FlatModel,
        #[covariant]
        dependent: Described,
    }
);

self_cell::self_cell!(
    pub(super) struct Planned {
        owner: Plan,
        #[covariant]
        dependent: Network,
    }
);

fn describe(model: &FlatModel) -> Described<'_> {
    let (pattern, row_starts) = model.pattern();
    let data = SignatureData {
        names: model.names.iter().map(Declaration::borrowed).collect(),
        parameter_names: model.parameter_names.iter().map(Declaration::borrowed).collect(),
        senses: model.relations.iter().map(|relation| relation.sense).collect(),
        pattern,
        row_starts,
        lines: model.line_runs(),
    };
    Described::new(data, |data| Signature {
        variables: model.variables.len(),
        names: &data.names,
        kinds: system::Kinds::new(model.kinds()[0], model.kinds()[1]),
        parameters: model.parameters,
        parameter_names: &data.parameter_names,
        senses: &data.senses,
        pattern: &data.pattern,
        row_starts: &data.row_starts,
        lines: &data.lines,
        total: model.is_total(),
        fingerprint: model.fingerprint(),
        former_fingerprint: model.former_fingerprint(),
    })
}

/// What does not depend on the values of the parameters.
struct Tapes {
    model: Owned,
    values: Vec<Tape>,
    bounds: Tape,
    parts: Parts,
}

/// What is worked out when it is first needed.
#[derive(Default)]
struct Parts {
    plan: OnceLock<Planned>,
    text: OnceLock<String>,
    gradients: OnceLock<Vec<Tape>>,
    lets: OnceLock<Tape>,
    cost: OnceLock<Tape>,
    factorable: OnceLock<Option<FactorablePlan>>,
    with_slack: OnceLock<Option<FactorablePlan>>,
    /// The monomials, and their factors.
    distributed: OnceLock<(Vec<u8>, Option<Tape>)>,
}

/// A model with values for its parameters, behind the traits that generated code implements. Its copies
/// share all but those values.
#[derive(Clone)]
pub struct Interpreter {
    tapes: Arc<Tapes>,
    parameters: Vec<Interval>,
    bounds: OnceLock<Vec<Bounds>>,
    factors: OnceLock<Vec<Interval>>,
}

impl Interpreter {
    /// Takes one interval for each element of the parameters.
    pub fn new(model: &FlatModel, parameters: &[Interval]) -> Self {
        Self::owning(model.clone(), parameters)
    }

    /// The same, without a copy of the model.
    pub fn owning(model: FlatModel, parameters: &[Interval]) -> Self {
        assert_eq!(parameters.len(), model.parameters, "one value is needed for each parameter");
        let tapes = Tapes {
            values: model
                .relations
                .iter()
                .map(|relation| Tape::new(&model.graph, &[relation.value]))
                .collect(),
            bounds: Tape::new(&model.graph, &model.bounds()),
            model: Owned::new(model, describe),
            parts: Parts::default(),
        };
        Self {
            tapes: tapes.into(),
            parameters: parameters.to_vec(),
            bounds: OnceLock::new(),
            factors: OnceLock::new(),
        }
    }

    /// The same, with a plan of the model that is made already.
    #[must_use]
    pub fn with_plan(self, plan: Plan) -> Self {
        self.tapes.parts.plan.get_or_init(|| Planned::new(plan, Plan::network));
        self
    }

    pub(super) fn planned(&self) -> &Planned {
        self.tapes.parts.plan.get_or_init(|| Planned::new(Plan::of(self.model()), Plan::network))
    }

    pub(super) fn text(&self) -> &str {
        self.tapes.parts.text.get_or_init(|| self.model().graph.write(&self.model().values()))
    }

    /// What it interprets.
    pub fn model(&self) -> &FlatModel {
        self.tapes.model.borrow_owner()
    }

    /// The values of the parameters, to be changed.
    pub fn parameters_mut(&mut self) -> &mut [Interval] {
        (self.bounds, self.factors) = (OnceLock::new(), OnceLock::new());
        &mut self.parameters
    }

    fn run<T: Number>(&self, tape: &Tape, x: &[Interval]) -> Vec<T> {
        tape.run_with(|variable| T::enclosed(x[variable]), |index| T::enclosed(self.parameters[index]))
    }

    /// The value of one relation, for other values of the parameters.
    pub fn value_for<T: Number>(&self, parameters: &[Interval], relation: usize, x: &[Interval]) -> T {
        let (tape, mut result) = (&self.tapes.values[relation], T::exact(0.0));
        tape.visit(|at| T::enclosed(x[at]), |at| T::enclosed(parameters[at]), |_, value| result = value);
        result
    }

    /// What the generated method `lets` gives, element by element.
    pub fn lets(&self, x: &[Interval]) -> Vec<Interval> {
        self.run(self.tapes.parts.lets.get_or_init(|| Tape::new(&self.model().graph, &self.model().lets)), x)
    }

    /// One relation's row of what the generated method `jacobian` gives.
    pub fn derivatives(&self, relation: usize, x: &[Interval], entries: &mut [Interval]) {
        self.gradient_in::<Generalised>(relation, x, entries);
    }

    fn gradient_in<T>(&self, relation: usize, x: &[Interval], entries: &mut [Interval])
    where
        T: Scalar<Input = Interval>,
    {
        let gradients = self.tapes.parts.gradients.get_or_init(|| {
            let mut graph = self.model().graph.clone();
            let tape = |value| {
                let roots: Vec<Id> = graph.gradient(value).into_iter().map(|(_, root)| root).collect();
                Tape::new(&graph, &roots)
            };
            self.model().values().into_iter().map(tape).collect()
        });
        gradients[relation].visit(
            |variable| T::input(x[variable]),
            |index| T::enclosed(self.parameters[index]),
            |place, slope| entries[place] = slope.output().or_entire(),
        );
    }

    fn distributed(&self) -> &(Vec<u8>, Option<Tape>) {
        self.tapes.parts.distributed.get_or_init(|| {
            let form = Distributed::of(self.model(), &self.model().rows());
            let factors = form.factors(self.model()).map(|(graph, roots)| Tape::new(&graph, &roots));
            (form.monomials, factors)
        })
    }

    fn all_bounds(&self) -> Vec<Bounds> {
        let mut ranges = self.run(&self.tapes.bounds, &[]).into_iter().map(system::evaluate::defined_range);
        let mut next = |bound: Option<Id>, none| bound.and_then(|_| ranges.next()).unwrap_or(none);
        let variables = self.model().variables.iter();
        variables
            .map(|at| Bounds {
                lower: next(at.lower, Bounds::NONE.lower),
                upper: next(at.upper, Bounds::NONE.upper),
            })
            .collect()
    }
}

impl Relations for Interpreter {
    fn signature(&self) -> &Signature<'_> {
        self.tapes.model.borrow_dependent().borrow_dependent()
    }

    fn parameter(&self, index: usize) -> Interval {
        self.parameters[index]
    }

    fn bounds(&self, variable: usize) -> Bounds {
        self.bounds.get_or_init(|| self.all_bounds())[variable]
    }

    fn value(&self, relation: usize, x: &[Interval]) -> Decorated {
        self.value_for(&self.parameters, relation, x)
    }

    fn slopes(&self, relation: usize, x: &[Interval], entries: &mut [Interval]) {
        self.gradient(relation, x, entries);
    }
}

impl Gradients for Interpreter {
    fn range(&self, relation: usize, x: &[Interval]) -> Interval {
        self.value_for(&self.parameters, relation, x)
    }

    fn rough_range(&self, relation: usize, x: &[Interval]) -> Interval {
        self.value_for::<Stepped>(&self.parameters, relation, x).0
    }

    fn gradient(&self, relation: usize, x: &[Interval], entries: &mut [Interval]) {
        self.gradient_in::<Interval>(relation, x, entries);
    }
}

impl Expanded for Interpreter {
    fn monomials(&self) -> &[u8] {
        &self.distributed().0
    }

    fn factor(&self, index: usize) -> Interval {
        let all = || self.distributed().1.as_ref().map(|tape| self.run(tape, &[])).unwrap_or_default();
        self.factors.get_or_init(all)[index]
    }

    fn record<'a>(&self, relation: usize, x: &[Recorded<'a>]) -> Recorded<'a> {
        self.tapes.values[relation].run_with(|at| x[at], |at| Recorded::enclosed(self.parameters[at]))[0]
    }
}

impl Objective for Interpreter {
    fn factorable(&self) -> Option<Factorable<'_>> {
        self.tapes
            .parts
            .factorable
            .get_or_init(|| FactorablePlan::of(self.model()))
            .as_ref()
            .map(FactorablePlan::tables)
    }

    fn factorable_with_slack(&self) -> Option<Factorable<'_>> {
        let plan = self.tapes.parts.with_slack.get_or_init(|| FactorablePlan::with_slack(self.model()));
        plan.as_ref().map(FactorablePlan::tables).or_else(|| self.factorable())
    }

    fn cost(&self, x: &[Interval]) -> Decorated {
        let tape = self
            .tapes
            .parts
            .cost
            .get_or_init(|| Tape::new(&self.model().graph, self.model().cost().as_slice()));
        self.run(tape, x).pop().unwrap_or(Decorated::new(Interval::EMPTY))
    }
}
