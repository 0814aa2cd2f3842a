//! Rewrites a model with an objective in the factorable form that the optimiser relaxes.
//!
//! The graph is read into polynomials, as for a network. Then `logarithms` collects the terms of mixtures, the
//! lowering gives each part a slot with the `rewrites`, and `identities` adds other forms of some parts, which tighten the relaxation.

mod identities;
mod logarithms;
mod rewrites;
mod signs;

use newton_core::system::factorable::{Constraint, Factorable};

use super::algebra::{Algebra, Coefficient, ONE, Polynomial};
use super::lower::Lowering;
use super::normalise::{Substitutes, normalise};
use super::program::ProgramTables;
use crate::graph::Rational;
use crate::model::{FlatModel, Relation, Role, Sense};
use rewrites::{Primitive, Relaxable};

/// Equations are searched for redundant ones only while they have at most this many terms.
const MOST_ELIMINATED_TERMS: usize = 20_000;

/// The tables of a [`Factorable`], which explains them.
#[derive(Clone, Debug, Default)]
pub struct FactorablePlan {
    program: ProgramTables,
    constraints: Vec<Constraint>,
    identities: Vec<u32>,
    cost: u32,
    maximises: bool,
    integers: Vec<u32>,
    pinned: Vec<u32>,
    restated: Option<Vec<u32>>,
}

impl FactorablePlan {
    /// The factorable form for an optimisation with slack, if that is not the usual one.
    pub fn with_slack(model: &FlatModel) -> Option<Self> {
        let is_restated = |(_, role): &(u32, &Role)| matches!(role, Role::Alternatives | Role::Implied);
        let restated = (0..).zip(&model.roles).filter(is_restated).map(|(relation, _)| relation).collect();
        let loose = model.with_slack.as_ref()?;
        let mut plan = Self { restated: Some(restated), ..Self::of(loose)? };
        for (constraint, role) in plan.constraints.iter_mut().zip(&loose.roles) {
            constraint.is_implied = *role == Role::Implied;
            if matches!(role, Role::Integer | Role::Listed) {
                constraint.scale = 0.0.into();
            }
        }
        Some(plan)
    }

    /// The factorable form of a model, if it has an objective.
    pub fn of(model: &FlatModel) -> Option<Self> {
        let objective = model.objective?;
        // The optimiser knows integers as such, and needs no equation for them.
        let (integers, model) = (model.integers.clone(), &model.without_integers());
        let mut extended = model.clone();
        extended.relations.push(Relation { value: objective.cost, sense: Sense::AtMost });
        let mut algebra = Algebra::new(model.graph.clone(), model.variables.len(), model.parameters);
        let mut rows = normalise(&extended, &mut algebra, &Substitutes::default());
        let mut signs = signs::Signs::new(model.domain());
        for row in &mut rows {
            *row = logarithms::collect(&mut algebra, &mut signs, row);
        }
        let cost = rows.pop()?;
        let redundant = redundant_equations(&mut algebra, model, &rows);
        let primitives: Vec<Primitive> = rows.iter().map(|row| Primitive::of(&mut algebra, row)).collect();
        let (variables, constrained) =
            (model.variables.len(), primitives.iter().map(|it| it.terms.clone()).collect());
        let mut lowering =
            Lowering::new(algebra, variables + model.parameters, Relaxable { signs, constrained });

        let mut constraints = Vec::new();
        for ((relation, primitive), is_redundant) in model.relations.iter().zip(&primitives).zip(redundant) {
            let (slot, graph) = (lowering.polynomial(&primitive.terms), &lowering.algebra.graph);
            constraints.push(Constraint {
                slot,
                sense: if primitive.scale.is_negative() { reversed(relation.sense) } else { relation.sense },
                bound: -primitive.constant.enclosure(graph),
                scale: primitive.scale.abs().enclosure(),
                is_redundant,
                is_implied: false,
            });
        }
        let cost_slot = lowering.cost(&cost);
        let primary = lowering.slots.values.len();
        let identities = identities::find(&mut lowering, model, &primitives, &cost);
        let is_pinned = |&variable: &u32| {
            let variable = model.variables[variable as usize];
            variable.lower.is_some() && variable.lower == variable.upper
        };
        let program = ProgramTables::new(&lowering, variables, primary, &[]);
        let number = |slot: u32| program.numbers[slot as usize];
        Some(Self {
            constraints: constraints
                .into_iter()
                .map(|it| Constraint { slot: number(it.slot), ..it })
                .collect(),
            identities: identities.into_iter().map(number).collect(),
            cost: number(cost_slot),
            program,
            maximises: objective.maximises,
            integers,
            pinned: (0..model.variables.len() as u32).filter(is_pinned).collect(),
            restated: None,
        })
    }

    /// The tables, as the runtime reads them.
    pub fn tables(&self) -> Factorable<'_> {
        Factorable {
            program: self.program.borrowed(),
            constraints: &self.constraints,
            identities: &self.identities,
            cost: self.cost,
            maximises: self.maximises,
            integers: &self.integers,
            pinned: &self.pinned,
            restated: self.restated.as_deref(),
        }
    }
}

fn reversed(sense: Sense) -> Sense {
    match sense {
        Sense::Equal => Sense::Equal,
        Sense::AtMost => Sense::AtLeast,
        Sense::Below => Sense::Above,
        Sense::AtLeast => Sense::AtMost,
        Sense::Above => Sense::Below,
    }
}

/// For each relation, whether exact elimination shows it to be a sum of multiples of earlier equations. No
/// theorem proves a root of dependent equations, so the proof of feasibility must know which to leave out.
fn redundant_equations(algebra: &mut Algebra, model: &FlatModel, rows: &[Polynomial]) -> Vec<bool> {
    // The last term of each is its pivot.
    let (mut echelon, mut size) = (rustc_hash::FxHashMap::<u32, Polynomial>::default(), 0);
    let mut is_redundant = |row: &Polynomial| {
        let mut rest = row.clone();
        while let Some((pivot, by)) = rest.last().cloned() {
            size += rest.len();
            if pivot == ONE || size > MOST_ELIMINATED_TERMS || rest.iter().any(|term| !term.1.is_short()) {
                return false;
            }
            let Some(earlier) = echelon.get(&pivot) else {
                let unit = Coefficient::from(&Rational::from(1) / &by.ratio);
                echelon.insert(pivot, algebra.add_multiple(&Vec::new(), &unit, &rest));
                return false;
            };
            rest = algebra.add_multiple(&rest, &by.negated(), earlier);
        }
        true
    };
    let relations = model.relations.iter().zip(rows);
    relations.map(|(relation, row)| relation.sense == Sense::Equal && is_redundant(row)).collect()
}
