//! Variables that are no plain reals: integers, angles and complex numbers, as real ones with bounds and equations.

use super::{Expanded, Expander, Revision, Value};
use crate::diagnostic::Location;
use crate::graph::{Dependence, Function, Function2, Id, Node, Rational};
use crate::model::{Relation, Sense, Variable};

/// An angle's turn ends the reciprocal of this past `pi`. So a root at `pi`, and the undecided boxes around a
/// multiple one, lie well inside the domain, and the cut is at no angle that anybody would choose.
const SEAM_MARGIN: i64 = 8192;

impl Expander<'_, '_> {
    /// The bounds of both parts of a complex variable, from two opposite corners.
    pub(super) fn rectangle(&mut self, corners: [Value; 2], at: Location) -> Expanded<[Variable; 2]> {
        if let [Value::Infinity { is_negative: true }, Value::Infinity { is_negative: false }] = corners {
            return Ok([Variable { lower: None, upper: None }; 2]);
        } else if let [Value::Real(_), Value::Real(_)] = corners {
            let help = "write two opposite corners, such as `[-1 - 1i, 1 + 1i]`; a real unknown is a `var`";
            return Err(self.fail(at, "this rectangle has no height", help));
        }
        let (a, b) = (self.as_complex(&corners[0], at)?.parts, self.as_complex(&corners[1], at)?.parts);
        a.iter().chain(&b).try_for_each(|&id| self.require(id, Dependence::Parameters, at, "a bound"))?;
        let mut end = |function, part: usize| {
            Some(self.output.model.graph.add(Node::Binary(function, a[part], b[part])))
        };
        Ok([0, 1].map(|part| Variable { lower: end(Function2::Min, part), upper: end(Function2::Max, part) }))
    }

    /// Gives each integer its equation, and each angle its bounds.
    pub(super) fn complete_sets(&mut self) {
        let model = &mut self.output.model;
        for &integer in &model.integers {
            let variable = model.graph.add(Node::Variable(integer));
            let value = model.graph.add(Node::Unary(Function::OffInteger, variable));
            model.relations.push(Relation { value, sense: Sense::Equal });
        }
        if model.angles.is_empty() {
            return;
        }
        // The boxes of a region or a curve are not counted, so its turn may have the seam at both ends.
        let equations = model.relations.iter().filter(|relation| relation.sense == Sense::Equal).count();
        let (are_isolated, has_objective) = (equations >= model.variables.len(), model.objective.is_some());
        let are_shifted = are_isolated && (!has_objective || self.is_revised(Revision::Solutions));
        let model = &mut self.output.model;
        model.are_angles_shifted = are_shifted;
        let margin =
            model.graph.number(&Rational::from(i64::from(model.are_angles_shifted)) / &SEAM_MARGIN.into());
        let pi = model.graph.add(Node::Pi);
        let [lower, upper] =
            [Node::Sub(margin, pi), Node::Add(margin, pi)].map(|end| Some(model.graph.add(end)));
        model.angles.iter().for_each(|&angle| model.variables[angle as usize] = Variable { lower, upper });
    }

    /// A power whose exponent is an integer that varies. Like a constant one, it takes a negative base.
    pub(super) fn whole_power(&mut self, base: Id, exponent: Id, at: Location) -> Expanded<Id> {
        let power = self.build(at, |terms| {
            let (base, exponent) = (terms.of(base), terms.of(exponent));
            let power =
                |base: super::term::Term<'_>| terms.node(Node::Binary(Function2::Powf, base.id, exponent.id));
            // Each test lies half-way between integers, so that a proof around one is not cut by it.
            let sign = (exponent.pi() * exponent).unary(Function::Cos).unary(Function::Sign);
            let at_zero =
                (exponent.abs() - terms.number(1).half()).choose(true, terms.number(1), power(base));
            base.choose(true, sign * power(-base), base.choose(false, at_zero, power(base))).id
        })?;
        self.whole_powers.insert(power, Some([base, exponent]));
        Ok(power)
    }
}
