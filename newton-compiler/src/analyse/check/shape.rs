//! The checks on which variables occur where: unused names, and too few or too many equations.

use super::{Checker, quoted};
use crate::diagnostic::{count, list};
use crate::graph::Node;
use crate::model::{Declaration, Sense};
use crate::structure::{Block, dulmage_mendelsohn};
use crate::syntax::Check;

impl Checker<'_> {
    /// Whether any variable is unused. An unused parameter is reported too, but upsets no other check.
    pub(super) fn unused(&mut self) -> bool {
        let (model, context) = (&self.expansion.model, &self.expansion.context);
        let bounds = model.variables.iter().flat_map(|variable| [variable.lower, variable.upper]).flatten();
        let roots: Vec<_> = bounds
            .chain(model.written().iter().map(|relation| relation.value))
            .chain(model.cost())
            .chain(self.expansion.vanished.iter().copied())
            .collect();
        let (mut variables, mut parameters) =
            (vec![false; model.variables.len()], vec![false; model.parameters]);
        // A parameter that only a `let` uses still shows in that `let`'s value.
        let mut is_used = vec![(false, false); model.graph.len()];
        roots.iter().for_each(|root| is_used[root.index()] = (true, true));
        model.lets.iter().for_each(|root| is_used[root.index()].1 = true);
        for id in model.graph.ids().rev() {
            let (by_relation, by_anything) = is_used[id.index()];
            match *model.graph.node(id) {
                Node::Variable(index) => variables[index as usize] = by_relation,
                Node::Parameter(index) => parameters[index as usize] = by_anything,
                ref node if by_anything => node.operands().for_each(|operand| {
                    is_used[operand.index()] = (is_used[operand.index()].0 || by_relation, true);
                }),
                _ => {}
            }
        }
        for (declaration, parameter) in model.parameter_names.iter().zip(self.system.parameters()) {
            let elements = &parameters[declaration.borrowed().elements()];
            if !elements.is_empty() && !elements.contains(&true) {
                let name = &parameter.declared.name;
                let message = format!("the parameter `{name}` is never used{context}");
                self.diagnostics.report(name.location, message, "use it, drop it, or write `allow unused;`");
            }
        }
        for (declaration, declared) in model.names.iter().zip(self.system.variables()) {
            let elements = declaration.borrowed().elements();
            let unused: Vec<u32> =
                elements.clone().filter(|&at| !variables[at]).map(|at| at as u32).collect();
            let subject = match unused.len() {
                0 => continue,
                all if all == elements.len() => format!("the variable `{}` occurs", declared.name),
                1 => format!("{} occurs", self.variables(&unused)),
                _ => format!("{} occur", self.variables(&unused)),
            };
            let help = "any value would solve the system; use it, drop it, or write `allow unused;`";
            self.diagnostics.report(
                declared.name.location,
                format!("{subject} in no relation{context}"),
                help,
            );
        }
        variables.contains(&false)
    }

    fn variables(&self, elements: &[u32]) -> String {
        list(elements.iter().map(|&element| Declaration::of_element(&self.expansion.model.names, element).1))
    }

    /// Compares the equations with the variables: in number, and then in structure.
    pub(super) fn squareness(&mut self, rows: &[Vec<u32>]) {
        let model = &self.expansion.model;
        // An integer needs no equation, and an equation in integers alone settles no real.
        let is_real = |variable: &u32| model.integers.binary_search(variable).is_err();
        let counts = |row: &[u32]| row.is_empty() || row.iter().any(is_real);
        let equations: Vec<usize> = (0..rows.len())
            .filter(|&at| model.relations[at].sense == Sense::Equal && counts(&rows[at]))
            .collect();
        if equations.is_empty() {
            return;
        }
        let mut rows: Vec<Vec<u32>> =
            equations.iter().map(|&at| rows[at].iter().copied().filter(is_real).collect()).collect();
        rows.extend(model.integers.iter().map(|&integer| vec![integer]));
        let (have, need) = (equations.len(), model.variables.len() - model.integers.len());
        let parts = dulmage_mendelsohn(&rows, model.variables.len());
        let (over, under) = (&parts.overdetermined, &parts.underdetermined);
        let last_equation =
            over.rows.last().map(|&row| self.expansion.origins[equations[row as usize]].location);
        let last_variable = under.columns.last().and_then(|&column| {
            Some(self.system.variables().nth(Declaration::of_element(&model.names, column).0)?.name.location)
        });
        let context = &self.expansion.context;
        let counts = format!(
            "{} for {}{context}",
            count(have, "equation"),
            count(need, if model.integers.is_empty() { "variable" } else { "real variable" })
        );
        let (location, message, help) = match (last_equation, last_variable) {
            (_, Some(location)) if have < need && !self.system.allows(Check::Underdetermined) => (
                location,
                format!("this system is underdetermined: it has {counts}"),
                format!(
                    "the equations cannot settle {}; add {}, or write `allow underdetermined;` to cover a curve \
                     or a surface with boxes",
                    self.variables(&under.columns),
                    if need - have == 1 { "one".into() } else { (need - have).to_string() },
                ),
            ),
            (Some(location), _)
                if have > model.variables.len() && !self.system.allows(Check::Overdetermined) =>
            {
                (
                    location,
                    format!("this system is overdetermined: it has {counts}"),
                    format!(
                        "{}; drop the surplus, or write `allow overdetermined;`",
                        self.competition(over, &equations)
                    ),
                )
            }
            (Some(location), Some(_)) if !self.system.allows(Check::Singular) => (
                location,
                format!(
                    "this system is structurally singular{context}: {}",
                    self.competition(over, &equations)
                ),
                format!(
                    "that leaves too few equations for {}; look for a wrong name or index, or write `allow singular;`",
                    self.variables(&under.columns),
                ),
            ),
            _ => return,
        };
        self.diagnostics.report(location, message, help);
    }

    /// Names the equations that compete for too few variables.
    fn competition(&self, block: &Block, equations: &[usize]) -> String {
        const SHOWN: usize = 4;
        let origins = block.rows.iter().map(|&row| &self.expansion.origins[equations[row as usize]]);
        let mut names =
            origins.take(SHOWN).map(|origin| quoted(origin, self.diagnostics)).collect::<Vec<_>>().join(", ");
        if block.rows.len() > SHOWN {
            names += &format!(" and {} more", block.rows.len() - SHOWN);
        }
        match (block.rows.len(), block.columns.len()) {
            (1, _) => format!("{names} has no variable"),
            (_, 0) => format!("{names} have no variable"),
            (rows, _) => format!("the {rows} equations {names} have only {}", self.variables(&block.columns)),
        }
    }
}
