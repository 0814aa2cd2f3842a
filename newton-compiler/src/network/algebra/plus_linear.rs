//! Gathers a curve in one variable, and that variable's linear term, into one atom that projects tightly.

use newton_core::system::network::Operation;
use rustc_hash::FxHashMap;

use super::{Algebra, Atom, AtomId, Coefficient, ONE, Polynomial};

/// A term `weight * operation(scale * variable + shift)`.
struct CurveTerm {
    operation: Operation,
    exponent: i32,
    weight: Coefficient,
    scale: Coefficient,
    shift: Coefficient,
}

/// The terms of a row that depend on one variable alone.
#[derive(Default)]
struct Group {
    linear: Option<Coefficient>,
    square: Option<Coefficient>,
    curves: Vec<CurveTerm>,
    places: Vec<usize>,
    /// Whether the variable is a factor of some other term, which factoring serves better.
    is_shared: bool,
}

impl Algebra {
    /// An equal polynomial, with one atom for each variable that has one curve and a linear term.
    pub fn gather_curves(&mut self, row: &Polynomial) -> Polynomial {
        let mut groups = FxHashMap::<AtomId, Group>::default();
        for (place, (monomial, by)) in row.iter().enumerate() {
            let factors = &self.monomial(*monomial)[..];
            if let [(variable, exponent @ (1 | 2))] = *factors
                && self.is_variable(variable)
            {
                let group = groups.entry(variable).or_default();
                *if exponent == 1 { &mut group.linear } else { &mut group.square } = Some(by.clone());
                group.places.push(place);
            } else if let [(atom, exponent)] = *factors
                && let Some((variable, curve)) = self.as_curve(atom, exponent, by)
            {
                let group = groups.entry(variable).or_default();
                group.curves.push(curve);
                group.places.push(place);
            } else {
                factors.iter().for_each(|factor| groups.entry(factor.0).or_default().is_shared = true);
            }
        }
        let mut groups: Vec<_> = groups.into_iter().collect();
        groups.sort_by_key(|group| group.0);
        let (mut terms, mut is_taken) = (Vec::new(), vec![false; row.len()]);
        for (variable, group) in groups {
            if let Some(gathered) = self.gather(variable, &group) {
                terms.extend(gathered);
                group.places.iter().for_each(|&place| is_taken[place] = true);
            }
        }
        terms.extend(row.iter().zip(is_taken).filter(|term| !term.1).map(|term| term.0.clone()));
        self.collect(terms)
    }

    /// The variable of a term `weight * atom^exponent` that is a curve in one.
    fn as_curve(&self, atom: AtomId, exponent: i32, weight: &Coefficient) -> Option<(AtomId, CurveTerm)> {
        let (operation, operand) = match self.atom(atom) {
            _ if exponent > 2 => (Operation::Power, atom),
            Atom::Apply(operation, operands, 0) if exponent == 1 => (*operation, operands[0]),
            _ => return None,
        };
        let (monomial, scale, shift) = match self.atom(operand) {
            Atom::Input(_) => (vec![(operand, 1)], 1.into(), 0.into()),
            Atom::Sum(terms) => match &terms[..] {
                [(monomial, scale)] => (self.monomial(*monomial).clone(), scale.clone(), 0.into()),
                [(ONE, shift), (monomial, scale)] => {
                    (self.monomial(*monomial).clone(), scale.clone(), shift.clone())
                }
                _ => return None,
            },
            _ => return None,
        };
        let [(variable, 1)] = monomial[..] else { return None };
        let exponent = if operation == Operation::Power { exponent } else { 0 };
        let curve =
            CurveTerm { operation: operation.plus_linear()?, exponent, weight: weight.clone(), scale, shift };
        self.is_variable(variable).then_some((variable, curve))
    }

    /// The terms of a group as one atom and a constant.
    fn gather(&mut self, variable: AtomId, group: &Group) -> Option<Polynomial> {
        let [CurveTerm { operation, exponent, weight, scale, shift }] = &group.curves[..] else {
            return None;
        };
        if group.is_shared
            || group.places.len() < 2
            || !weight.is_moderate(&self.graph)
            || !scale.is_moderate(&self.graph)
        {
            return None;
        }
        let graph = &mut self.graph;
        let (mut linear, mut shift) = (group.linear.clone().unwrap_or_else(|| 0.into()), shift.clone());
        let mut constant = Coefficient::from(0);
        if let Some(square) = &group.square {
            if *exponent != 3 || !scale.is_one() || !shift.is_zero() {
                return None;
            }
            // w x³ + s x² = w (x + h)³ - s h x - w h³, with h = s / 3w.
            shift = square.over(&weight.times(&3.into(), graph), graph);
            linear = linear.plus(&square.times(&shift, graph).negated(), graph);
            constant = weight.times(&shift, graph).times(&shift, graph).times(&shift, graph).negated();
        }
        // With u = scale x + shift, the linear term c x is (c / scale) (u - shift).
        let slope = linear.over(scale, graph);
        let multiple = slope.over(weight, graph);
        constant = constant.plus(&slope.times(&shift, graph).negated(), graph);
        if !multiple.is_moderate(graph) || !(constant.is_zero() || constant.is_moderate(graph)) {
            return None;
        }
        let operand = vec![(ONE, shift), (self.add_monomial(vec![(variable, 1)]), scale.clone())];
        let operand = self.collect(operand);
        let operands = vec![self.wrap(&operand), self.wrap(&vec![(ONE, multiple)])];
        let atom = self.add_atom(Atom::Apply(*operation, operands, *exponent));
        Some(vec![(ONE, constant), (self.add_monomial(vec![(atom, 1)]), weight.clone())])
    }
}
