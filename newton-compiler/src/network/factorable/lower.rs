//! Gives polynomials slots. Equal parts get one slot, and a part that is convex stays whole.

use newton_runtime::arithmetic::Interval;
use newton_runtime::system::factorable::{Addend, Definition, Univariate};
use newton_runtime::system::network::Operation;
use num_traits::ToPrimitive;
use rustc_hash::{FxHashMap, FxHashSet};

use super::logarithms::argument;
use super::signs::{Sign, Signs};
use crate::graph::{Function, Function2, Rational};
use crate::model::FlatModel;
use crate::network::algebra::{Algebra, Atom, AtomId, Coefficient, Monomial, MonomialId, ONE, Polynomial};
use crate::network::inner_first::InnerFirst;

/// Coefficients are scaled to integers only if those have at most this many bits.
const INTEGER_BITS: u64 = 24;

/// A polynomial, scaled so that its multiples have the same terms: `scale * polynomial = terms + constant`.
///
/// The coefficients are small integers if they can be. Then a relation can hold exactly in floats, and a sum of
/// integer variables is seen to be an integer.
pub struct Primitive {
    pub terms: Polynomial,
    pub constant: Coefficient,
    pub scale: Rational,
}

impl Primitive {
    pub fn of(algebra: &mut Algebra, polynomial: &Polynomial) -> Self {
        let varying = || polynomial.iter().filter(|term| term.0 != ONE).map(|term| &term.1);
        let leading = varying().next().filter(|leading| leading.is_short());
        let unit = leading.map_or(1.into(), |leading| &Rational::from(1) / &leading.ratio);
        let integral = varying().try_fold(unit.clone(), |scale, by| {
            let denominator = (&scale * &by.ratio).parts().1.to_i64()?;
            Some(&scale * &Rational::from(denominator)).filter(|scale| (scale / &unit).bits() <= INTEGER_BITS)
        });
        let is_small = |scale: &Rational| varying().all(|by| (scale * &by.ratio).bits() <= INTEGER_BITS);
        let scale = integral.filter(is_small).unwrap_or(unit);
        let mut terms = algebra.add_multiple(&Vec::new(), &scale.clone().into(), polynomial);
        let constant = terms.extract_if(.., |term| term.0 == ONE).next().map_or(0.into(), |term| term.1);
        Self { terms, constant, scale }
    }
}

/// The slots so far.
pub struct Lowering {
    pub algebra: Algebra,
    pub definitions: Vec<Definition>,
    pub addends: Vec<Addend>,
    pub of_monomial: FxHashMap<MonomialId, u32>,
    signs: Signs,
    of_atom: FxHashMap<AtomId, u32>,
    of_polynomial: FxHashMap<Polynomial, u32>,
    /// The slots of operations that hold no constant but an exact one, by their text.
    of_operation: FxHashMap<String, u32>,
    /// The terms of the relations. A sum that is a multiple of one inherits its bounds.
    constrained: FxHashSet<Polynomial>,
}

impl Lowering {
    pub fn new(algebra: Algebra, signs: Signs, model: &FlatModel, relations: &[Primitive]) -> Self {
        let variables = model.variables.len();
        Self {
            algebra,
            definitions: vec![Definition::Variable; variables],
            addends: Vec::new(),
            of_monomial: FxHashMap::default(),
            signs,
            of_atom: (0..variables as u32).map(|variable| (variable, variable)).collect(),
            of_polynomial: FxHashMap::default(),
            of_operation: FxHashMap::default(),
            constrained: relations.iter().map(|relation| relation.terms.clone()).collect(),
        }
    }

    /// The slot of the cost: a multiple of its primitive, whose values may be integers.
    pub fn cost(&mut self, cost: &Polynomial) -> u32 {
        let primitive = Primitive::of(&mut self.algebra, cost);
        if primitive.terms.iter().all(|term| term.1.real.is_none() && term.1.ratio.is_integer()) {
            self.multiple_of(&primitive)
        } else {
            self.polynomial(cost)
        }
    }

    /// The slot of a polynomial.
    pub fn polynomial(&mut self, polynomial: &Polynomial) -> u32 {
        self.atoms(self.algebra.atoms_in(polynomial));
        if let Some(&slot) = self.of_polynomial.get(polynomial) {
            return slot;
        }
        let (mut addends, mut constant) = (Vec::new(), Interval::point(0.0));
        for (monomial, by) in polynomial {
            let by = by.enclosure(&self.algebra.graph);
            if *monomial == ONE {
                constant = by;
            } else {
                addends.push(Addend(self.monomial(*monomial), by));
            }
        }
        let slot = self.sum(&addends, constant);
        self.of_polynomial.insert(polynomial.clone(), slot);
        slot
    }

    pub fn sum(&mut self, addends: &[Addend], constant: Interval) -> u32 {
        match addends {
            [] => self.push(Definition::Constant(constant)),
            [Addend(slot, by)] if *by == Interval::point(1.0) && constant == Interval::point(0.0) => *slot,
            _ => {
                let first = self.addends.len() as u32;
                self.addends.extend(addends);
                self.push(Definition::Sum(first, self.addends.len() as u32, constant))
            }
        }
    }

    /// The slot of an operation that holds no interval, so that equal text means an equal value.
    pub fn operation(&mut self, definition: Definition) -> u32 {
        let next = self.definitions.len() as u32;
        let slot = *self.of_operation.entry(format!("{definition:?}")).or_insert(next);
        if slot == next { self.push(definition) } else { slot }
    }

    pub fn product(&mut self, a: u32, b: u32) -> u32 {
        self.operation(Definition::Product(a.min(b), a.max(b)))
    }

    fn push(&mut self, definition: Definition) -> u32 {
        self.definitions.push(definition);
        self.definitions.len() as u32 - 1
    }

    fn apply(&mut self, function: Function, operand: u32) -> u32 {
        self.operation(Definition::Unary(Univariate::Function(function), operand))
    }

    fn power(&mut self, base: u32, exponent: i32) -> u32 {
        if exponent == 1 {
            base
        } else {
            self.operation(Definition::Unary(Univariate::Power(exponent), base))
        }
    }

    /// The slot of the polynomial that a primitive was made of, by way of the slot of its terms.
    fn multiple_of(&mut self, primitive: &Primitive) -> u32 {
        let (slot, by) = (self.polynomial(&primitive.terms), &Rational::from(1) / &primitive.scale);
        let constant = primitive.constant.times(&by.clone().into(), &mut self.algebra.graph);
        self.sum(&[Addend(slot, by.enclosure())], constant.enclosure(&self.algebra.graph))
    }

    fn application(&mut self, operation: Operation, operands: &[AtomId], exponent: i32) -> u32 {
        let slots: Vec<u32> = operands.iter().map(|operand| self.of_atom[operand]).collect();
        match operation {
            Operation::Power => self.power(slots[0], exponent),
            Operation::IfBelow | Operation::IfAtMost => self.operation(Definition::Choose(
                [slots[2], slots[0], slots[1]],
                operation == Operation::IfBelow,
            )),
            Operation::Hypot => {
                let squares = [0, 1].map(|leg| Addend(self.power(slots[leg], 2), Interval::point(1.0)));
                let sum = self.sum(&squares, Interval::point(0.0));
                self.apply(Function::Sqrt, sum)
            }
            Operation::Powf
                if self.algebra.varies(operands[1])
                    && self.signs.of(&self.algebra, operands[0]) == Sign::Positive =>
            {
                let logarithm = self.apply(Function::Ln, slots[0]);
                let product = self.product(logarithm, slots[1]);
                self.apply(Function::Exp, product)
            }
            _ => {
                let unary = Function::ALL.into_iter().find(|&function| operation == function.into());
                let binary = Function2::ALL.into_iter().find(|&function| operation == function.into());
                match (unary, binary) {
                    (Some(function), _) => self.apply(function, slots[0]),
                    (_, Some(function)) => self.operation(Definition::Binary(function, slots[0], slots[1])),
                    _ => unreachable!("reading a graph makes no other operation"),
                }
            }
        }
    }

    /// The slot of a monomial whose atoms have theirs.
    fn monomial(&mut self, monomial: MonomialId) -> u32 {
        if let Some(&slot) = self.of_monomial.get(&monomial) {
            return slot;
        }
        let factors = self.algebra.monomial(monomial).clone();
        let slot = self.signomial(&factors).unwrap_or_else(|| self.fraction(factors));
        self.of_monomial.insert(monomial, slot);
        slot
    }

    /// A product of several real powers of positive bases, as the exponential of a sum of logarithms.
    fn signomial(&mut self, factors: &Monomial) -> Option<u32> {
        let (mut powers, mut real_powers) = (Vec::new(), 0);
        for &(atom, exponent) in factors {
            let (mut base, mut power) = (atom, Interval::point(f64::from(exponent)));
            if let Atom::Apply(Operation::Powf, operands, _) = self.algebra.atom(atom)
                && let Definition::Constant(real) = self.definitions[self.of_atom[&operands[1]] as usize]
            {
                (base, power, real_powers) = (operands[0], power * real, real_powers + 1);
            }
            powers.push((self.signs.of(&self.algebra, base) == Sign::Positive).then_some((base, power))?);
        }
        (real_powers > 1).then(|| {
            let term = |(base, power)| Addend(self.apply(Function::Ln, self.of_atom[&base]), power);
            let addends: Vec<Addend> = powers.into_iter().map(term).collect();
            let sum = self.sum(&addends, Interval::point(0.0));
            self.apply(Function::Exp, sum)
        })
    }

    /// A monomial as products of powers, and at most one quotient. Constant factors come last.
    fn fraction(&mut self, mut factors: Monomial) -> u32 {
        let (mut above, mut below, mut constant) = (Vec::new(), Vec::new(), Vec::new());
        let has_own_logarithm = |&(atom, exponent): &(AtomId, i32)| {
            argument(&self.algebra, atom).filter(|&inner| exponent == 1 && factors.contains(&(inner, 1)))
        };
        if let Some(inner) = factors.iter().find_map(has_own_logarithm) {
            factors.retain(|&(atom, _)| atom != inner && argument(&self.algebra, atom) != Some(inner));
            above.push(self.operation(Definition::Unary(Univariate::Entropy, self.of_atom[&inner])));
        }
        for (atom, exponent) in factors {
            let base = self.of_atom[&atom];
            match exponent {
                _ if !self.algebra.varies(atom) => constant.push(self.power(base, exponent)),
                1.. => above.push(self.power(base, exponent)),
                _ => below.push((base, exponent)),
            }
        }
        let above = above.into_iter().reduce(|a, b| self.product(a, b));
        let varying = match (above, &below[..]) {
            (_, []) => above,
            (None, &[(base, exponent)]) => Some(self.power(base, exponent)),
            _ => {
                let powers: Vec<u32> =
                    below.iter().map(|&(base, exponent)| self.power(base, -exponent)).collect();
                powers.into_iter().reduce(|a, b| self.product(a, b)).map(|divisor| match above {
                    Some(above) => self.operation(Definition::Quotient(above, divisor)),
                    None => self.power(divisor, -1),
                })
            }
        };
        let product = constant.into_iter().chain(varying).reduce(|a, b| self.product(a, b));
        product.expect("a monomial other than 1 has a factor")
    }
}

impl InnerFirst for Lowering {
    fn has_slot(&self, atom: AtomId) -> bool {
        self.of_atom.contains_key(&atom)
    }

    fn parts(&mut self, atom: AtomId) -> Vec<AtomId> {
        match self.algebra.atom(atom) {
            Atom::Input(_) | Atom::Doubtful(_) => Vec::new(),
            Atom::Apply(_, operands, _) => operands.clone(),
            Atom::Sum(terms) => self.algebra.atoms_in(terms),
        }
    }

    fn atom(&mut self, atom: AtomId) {
        if self.of_atom.contains_key(&atom) {
            return;
        }
        let slot = match self.algebra.atom(atom).clone() {
            Atom::Input(input) => {
                let variables = self.definitions.partition_point(|slot| *slot == Definition::Variable);
                self.push(Definition::Parameter(input - variables as u32))
            }
            Atom::Doubtful(id) => {
                let range = self.algebra.graph.enclosure(id).filter(|range| !range.is_empty());
                self.push(Definition::Constant(range.unwrap_or(Interval::ENTIRE)))
            }
            Atom::Sum(terms) => {
                let primitive = Primitive::of(&mut self.algebra, &terms);
                match primitive.terms.len() > 1 && self.constrained.contains(&primitive.terms) {
                    true => self.multiple_of(&primitive),
                    false => self.polynomial(&terms),
                }
            }
            Atom::Apply(operation, operands, exponent) => self.application(operation, &operands, exponent),
        };
        self.of_atom.insert(atom, slot);
    }
}
