//! A system as it was written, with its exact constants.

use newton_core::arithmetic::Interval;
use newton_core::system::{Interrupted, Meter, Relations, Sense};

use crate::expression::{NormalForms, Values};
use crate::graph::{Graph, Id, Rational};

/// The relations of a system, and the expressions that the methods have derived from them.
pub struct System {
    pub(crate) graph: Graph,
    pub(crate) forms: NormalForms,
    pub(crate) variables: usize,
    /// Each `lhs - rhs`.
    pub(crate) relations: Vec<(Id, Sense)>,
    /// Only those that are no points occur in the graph.
    pub(crate) parameters: Vec<Interval>,
}

impl System {
    /// Reads what [`Graph::write`] has made of the relations, if it has made anything.
    pub fn read(text: &str, relations: &dyn Relations) -> Option<Self> {
        let (signature, mut graph) = (relations.signature(), Graph::default());
        let parameters: Vec<Interval> =
            (0..signature.parameters).map(|index| relations.parameter(index)).collect();
        let value = |index: u32| {
            Rational::from_float(parameters.get(index as usize).filter(|value| value.is_point())?.inf())
        };
        let roots = graph.read(text, &value).filter(|roots| roots.len() == signature.senses.len())?;
        let relations = roots.into_iter().zip(signature.senses.iter().copied()).collect();
        Some(Self {
            graph,
            forms: NormalForms::default(),
            variables: signature.variables,
            relations,
            parameters,
        })
    }

    pub(crate) fn equations(&self) -> Vec<Id> {
        self.relations
            .iter()
            .filter(|relation| relation.1 == Sense::Equal)
            .map(|relation| relation.0)
            .collect()
    }

    /// A variable past those of the box lies between 0 and 1.
    pub(crate) fn values_on(&self, cell: &[Interval]) -> Values {
        Values::new(cell, &self.parameters, Interval::raw(0.0, 1.0))
    }

    /// Whether an expression is proved to be zero wherever it is defined.
    pub(crate) fn is_zero(&mut self, id: Id) -> bool {
        self.forms.is_zero(&self.graph, id)
    }

    /// Pays for some work, and for that on rewrites and normal forms.
    pub(crate) fn pay(&mut self, work: u64, meter: &mut Meter<'_>) -> Result<(), Interrupted> {
        meter.spend(
            work + 80 * std::mem::take(&mut self.graph.rewritten) + std::mem::take(&mut self.forms.owed),
        )
    }
}
