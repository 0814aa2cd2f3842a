//! Turns polynomials into the slots of a program: a network, or the factorable form of an objective.

use newton_core::arithmetic::Interval;
use newton_core::system::network::Operation;
use rustc_hash::FxHashMap;

use super::algebra::{Algebra, Atom, AtomId, Coefficient, Interned, Monomial, MonomialId, ONE, Polynomial};
use crate::graph::Id;

/// A coefficient whose bounds are relatively wider than this gets a slot of its own.
const WIDEST_COEFFICIENT: f64 = 1e-12;
/// So does one outside these sizes, whose reciprocal or product might leave the floats.
const COEFFICIENT_SIZES: (f64, f64) = (1e-290, 1e290);
/// A product looks for a pair that exists already among this many of its factors. The search is quadratic.
const PAIRED_FACTORS: usize = 6;

/// A sum of multiples of slots, plus a constant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Linear {
    /// Each coefficient is positive or negative, well within the floats, and sharply known.
    pub terms: Vec<(u32, Coefficient)>,
    pub constant: Coefficient,
}

/// What a slot is. Its operands have smaller numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    /// A variable or a parameter.
    Input(u32),
    Constant(Id),
    Sum(Linear),
    /// An operation, its operands, and the exponent if it is a power.
    Step(Operation, Vec<u32>, i32),
}

impl Slot {
    pub fn operands(&self) -> Vec<u32> {
        match self {
            Self::Input(_) | Self::Constant(_) => Vec::new(),
            Self::Sum(linear) => linear.terms.iter().map(|term| term.0).collect(),
            Self::Step(_, operands, _) => operands.clone(),
        }
    }
}

/// Other ways to compute some parts, which have the same value wherever those are defined.
pub trait Rewrites: Sized {
    /// Whether the factors that the terms of an inner sum share are taken out.
    const FACTORS_SUMS: bool = true;

    /// The slot of an atom whose parts have theirs.
    fn atom(_: &mut Lowering<Self>, _: AtomId) -> Option<u32> {
        None
    }

    /// The slot of a monomial whose atoms have theirs.
    fn monomial(_: &mut Lowering<Self>, _: &Monomial) -> Option<u32> {
        None
    }
}

impl Rewrites for () {}

/// Makes slots for polynomials. Equal subexpressions get one slot.
pub struct Lowering<R = ()> {
    pub algebra: Algebra,
    pub slots: Interned<Slot>,
    pub rewrites: R,
    of_atom: FxHashMap<AtomId, u32>,
    pub of_monomial: FxHashMap<MonomialId, u32>,
    /// The form in which each atom that is a sum is computed.
    forms: FxHashMap<AtomId, Polynomial>,
}

impl<R: Rewrites> Lowering<R> {
    pub fn new(algebra: Algebra, inputs: usize, rewrites: R) -> Self {
        let mut slots = Interned::default();
        let of_atom = (0..inputs as u32).map(|input| (input, slots.add(Slot::Input(input)))).collect();
        Self {
            algebra,
            slots,
            rewrites,
            of_atom,
            of_monomial: FxHashMap::default(),
            forms: FxHashMap::default(),
        }
    }

    /// Computes a sum as it stands, with no factor taken out.
    pub fn keep_flat(&mut self, atom: AtomId) {
        if let Atom::Sum(terms) = self.algebra.atom(atom) {
            self.forms.insert(atom, terms.clone());
        }
    }

    /// The row of a polynomial.
    pub fn row(&mut self, polynomial: &Polynomial) -> Linear {
        self.atoms(self.algebra.atoms_in(polynomial));
        self.linear(polynomial)
    }

    /// The slot of a polynomial.
    pub fn polynomial(&mut self, polynomial: &Polynomial) -> u32 {
        let linear = self.row(polynomial);
        self.sum(linear)
    }

    /// The slot of an operation, whose `exponent` counts if it is a power.
    pub fn step(&mut self, operation: Operation, operands: &[u32], exponent: i32) -> u32 {
        self.slots.add(Slot::Step(operation, operands.to_vec(), exponent))
    }

    pub fn power(&mut self, base: u32, exponent: i32) -> u32 {
        match exponent {
            1 => base,
            2 => self.step(Operation::Square, &[base], 0),
            _ => self.step(Operation::Power, &[base], exponent),
        }
    }

    /// The slot of a sum of multiples of slots.
    pub fn combination(&mut self, terms: &[(u32, Coefficient)], constant: &Coefficient) -> u32 {
        let mut linear = self.linear(&vec![(ONE, constant.clone())]);
        linear.terms.extend(terms.iter().map(|(slot, coefficient)| self.term(*slot, coefficient)));
        self.sum(linear)
    }

    fn sum(&mut self, linear: Linear) -> u32 {
        match &linear.terms[..] {
            [] => self.constant(&linear.constant),
            [(slot, coefficient)] if coefficient.is_one() && linear.constant.is_zero() => *slot,
            _ => self.slots.add(Slot::Sum(linear)),
        }
    }

    fn term(&mut self, slot: u32, coefficient: &Coefficient) -> (u32, Coefficient) {
        if coefficient.is_short() || is_sharp(coefficient.enclosure(&self.algebra.graph)) {
            return (slot, coefficient.clone());
        }
        let factors = vec![self.constant(coefficient), slot];
        (self.product(factors), 1.into())
    }

    /// The slot of an atom that some row has.
    pub fn slot_of(&self, atom: AtomId) -> u32 {
        self.of_atom[&atom]
    }

    fn constant(&mut self, value: &Coefficient) -> u32 {
        self.slots.add(Slot::Constant(value.node(&mut self.algebra.graph)))
    }

    fn linear(&mut self, polynomial: &Polynomial) -> Linear {
        let mut linear = Linear { terms: Vec::new(), constant: 0.into() };
        for (monomial, coefficient) in polynomial {
            if *monomial == ONE {
                // The search looks at the slots to see whether a constant is wide.
                let value = coefficient.enclosure(&self.algebra.graph);
                if coefficient.real.is_some()
                    && value.is_bounded()
                    && value.width() > WIDEST_COEFFICIENT * value.magnitude()
                {
                    linear.terms.push((self.constant(coefficient), 1.into()));
                } else {
                    linear.constant = coefficient.clone();
                }
                continue;
            }
            let slot = self.monomial(*monomial);
            linear.terms.push(self.term(slot, coefficient));
        }
        linear
    }

    fn monomial(&mut self, monomial: MonomialId) -> u32 {
        if let Some(&slot) = self.of_monomial.get(&monomial) {
            return slot;
        }
        let factors = self.algebra.monomial(monomial).clone();
        let slot = R::monomial(self, &factors).unwrap_or_else(|| self.fraction(factors));
        self.of_monomial.insert(monomial, slot);
        slot
    }

    fn fraction(&mut self, mut factors: Monomial) -> u32 {
        factors.sort_by_key(|factor| self.algebra.varies(factor.0));
        let (mut above, mut below) = (Vec::new(), Vec::new());
        for (atom, exponent) in factors {
            let power = self.power(self.of_atom[&atom], exponent.abs());
            if exponent > 0 { &mut above } else { &mut below }.push(power);
        }
        let above = self.product(above);
        if below.is_empty() {
            return above;
        }
        let below = self.product(below);
        self.step(Operation::Quotient, &[above, below], 0)
    }

    /// The product of slots: by pairs that exist already, and else as a balanced tree.
    pub fn product(&mut self, mut factors: Vec<u32>) -> u32 {
        let step = |a: u32, b: u32| Slot::Step(Operation::Product, vec![a.min(b), a.max(b)], 0);
        while factors.len() > 1 {
            let near = factors.len().min(PAIRED_FACTORS);
            let mut pairs = (1..near).flat_map(|second| (0..second).map(move |first| (first, second)));
            let (first, second) = pairs
                .find(|&(a, b)| self.slots.find(&step(factors[a], factors[b])).is_some())
                .unwrap_or((0, 1));
            let product = self.slots.add(step(factors.remove(second), factors.remove(first)));
            factors.push(product);
        }
        factors.pop().unwrap_or_else(|| self.constant(&1.into()))
    }

    /// Gives slots to the atoms on a stack, each after its parts. Atoms nest deeply, so it does not recurse.
    fn atoms(&mut self, mut stack: Vec<AtomId>) {
        while let Some(&atom) = stack.last() {
            if self.of_atom.contains_key(&atom) {
                stack.pop();
                continue;
            }
            let mut missing = self.parts(atom);
            missing.retain(|part| !self.of_atom.contains_key(part));
            if missing.is_empty() {
                let slot = R::atom(self, atom).unwrap_or_else(|| self.atom(atom));
                self.of_atom.insert(atom, slot);
            }
            stack.extend(missing);
        }
    }

    /// The atoms that must have slots before this one can.
    fn parts(&mut self, atom: AtomId) -> Vec<AtomId> {
        match self.algebra.atom(atom).clone() {
            Atom::Input(_) | Atom::Doubtful(_) => Vec::new(),
            Atom::Apply(_, operands, _) => operands,
            Atom::Sum(terms) => {
                let form = || if R::FACTORS_SUMS { self.algebra.factor_exactly(&terms) } else { terms };
                let form = self.forms.entry(atom).or_insert_with(form);
                self.algebra.atoms_in(form)
            }
        }
    }

    fn atom(&mut self, atom: AtomId) -> u32 {
        match self.algebra.atom(atom).clone() {
            Atom::Input(input) => input,
            Atom::Doubtful(id) => self.slots.add(Slot::Constant(id)),
            Atom::Apply(operation, operands, exponent) => {
                let operands: Vec<u32> = operands.iter().map(|operand| self.of_atom[operand]).collect();
                self.step(operation, &operands, exponent)
            }
            Atom::Sum(_) => {
                let linear = self.linear(&self.forms[&atom].clone());
                self.sum(linear)
            }
        }
    }
}

fn is_sharp(x: Interval) -> bool {
    let (least, greatest) = COEFFICIENT_SIZES;
    x.mignitude() > least && x.magnitude() < greatest && x.width() <= WIDEST_COEFFICIENT * x.mignitude()
}
