//! Polynomials over atoms: a normal form in which like terms collect and common factors show.
//!
//! Every rewrite here keeps the value wherever the original is defined. The result may be defined in more
//! places: `x / x` is 1.

mod coefficient;
mod forms;
mod plus_linear;
mod squares;

use std::hash::Hash;

use newton_core::system::network::Operation;
use rustc_hash::{FxHashMap, FxHashSet};

pub use self::coefficient::Coefficient;
use crate::graph::{Graph, Id};

/// The number of an atom. The variables come first, then the parameters; an atom's parts precede it.
pub type AtomId = u32;
/// The number of a monomial.
pub type MonomialId = u32;
/// The monomial 1.
pub const ONE: MonomialId = 0;

/// Atoms and their exponents, which are not zero, by ascending atom.
pub type Monomial = Vec<(AtomId, i32)>;
/// Monomials and their coefficients, which are not known to be zero, by ascending monomial.
pub type Polynomial = Vec<(MonomialId, Coefficient)>;

/// A product of more atoms, or with a greater exponent, becomes an atom itself.
const MOST_FACTORS: usize = 64;
const MOST_EXPONENT: i32 = 1 << 12;
/// Occurrences are counted up to here. Shared sums can double them at each level.
const MOST_OCCURRENCES: u64 = 1000;

/// What a polynomial does not look into.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    /// A variable or a parameter; its number is its slot.
    Input(u32),
    /// A constant that may be undefined.
    Doubtful(Id),
    /// A sum that is a factor of something.
    Sum(Polynomial),
    /// An operation on atoms, and the exponent if it is a power.
    Apply(Operation, Vec<AtomId>, i32),
}

/// Gives equal values one number.
#[derive(Debug)]
pub struct Interned<T> {
    pub values: Vec<T>,
    numbers: FxHashMap<T, u32>,
}

impl<T> Default for Interned<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Interned<T> {
    pub fn find(&self, value: &T) -> Option<u32> {
        self.numbers.get(value).copied()
    }

    pub fn add(&mut self, value: T) -> u32 {
        self.find(&value).unwrap_or_else(|| {
            self.numbers.insert(value.clone(), self.values.len() as u32);
            self.values.push(value);
            self.values.len() as u32 - 1
        })
    }
}

/// The atoms and monomials of one system.
pub struct Algebra {
    /// Holds the constants that are no rationals.
    pub graph: Graph,
    atoms: Interned<Atom>,
    monomials: Interned<Monomial>,
    /// For each atom, how often variables occur in it, up to a cap.
    occurrences: Vec<u32>,
}

impl Algebra {
    pub fn new(graph: Graph, variables: usize, parameters: usize) -> Self {
        let mut algebra = Self {
            graph,
            atoms: Interned::default(),
            monomials: Interned::default(),
            occurrences: Vec::new(),
        };
        algebra.monomials.add(Vec::new());
        for input in 0..variables + parameters {
            algebra.atoms.add(Atom::Input(input as u32));
            algebra.occurrences.push(u32::from(input < variables));
            algebra.monomials.add(vec![(input as u32, 1)]);
        }
        algebra
    }

    pub fn atom(&self, atom: AtomId) -> &Atom {
        &self.atoms.values[atom as usize]
    }

    /// The atoms of a polynomial's terms, the last first.
    pub fn atoms_in(&self, polynomial: &Polynomial) -> Vec<AtomId> {
        polynomial.iter().flat_map(|term| self.monomial(term.0)).map(|factor| factor.0).rev().collect()
    }

    pub fn monomial(&self, monomial: MonomialId) -> &Monomial {
        &self.monomials.values[monomial as usize]
    }

    /// Whether an atom depends on a variable.
    pub fn varies(&self, atom: AtomId) -> bool {
        self.occurrences[atom as usize] > 0
    }

    /// Whether an atom is a variable.
    pub fn is_variable(&self, atom: AtomId) -> bool {
        matches!(self.atom(atom), Atom::Input(_)) && self.varies(atom)
    }

    /// Whether an atom, or one inside it, passes a test.
    pub fn has_part(&self, atom: AtomId, test: impl Fn(AtomId) -> bool) -> bool {
        let (mut stack, mut seen) = (vec![atom], FxHashSet::default());
        while let Some(atom) = stack.pop() {
            match self.atom(atom) {
                _ if test(atom) => return true,
                _ if !seen.insert(atom) => {}
                Atom::Sum(terms) => {
                    stack.extend(terms.iter().flat_map(|term| self.monomial(term.0)).map(|factor| factor.0))
                }
                Atom::Apply(_, operands, _) => stack.extend(operands),
                _ => {}
            }
        }
        false
    }

    /// How often variables occur in a monomial.
    pub fn occurrences(&self, monomial: MonomialId) -> u32 {
        self.monomial(monomial).iter().map(|&(atom, _)| self.occurrences[atom as usize]).sum()
    }

    /// Whether a monomial is 1, or a lone variable or parameter.
    pub fn is_linear(&self, monomial: MonomialId) -> bool {
        match self.monomial(monomial)[..] {
            [] => true,
            [(atom, 1)] => matches!(self.atom(atom), Atom::Input(_)),
            _ => false,
        }
    }

    pub fn add_atom(&mut self, atom: Atom) -> AtomId {
        let occurrences: u64 = match &atom {
            Atom::Input(_) | Atom::Doubtful(_) => 0,
            Atom::Sum(terms) => terms.iter().map(|term| u64::from(self.occurrences(term.0))).sum(),
            Atom::Apply(_, operands, _) => {
                operands.iter().map(|&x| u64::from(self.occurrences[x as usize])).sum()
            }
        };
        let id = self.atoms.add(atom);
        if id as usize == self.occurrences.len() {
            self.occurrences.push(occurrences.min(MOST_OCCURRENCES) as u32);
        }
        id
    }

    pub fn find_monomial(&self, monomial: &Monomial) -> Option<MonomialId> {
        self.monomials.find(monomial)
    }

    pub fn add_monomial(&mut self, monomial: Monomial) -> MonomialId {
        self.monomials.add(monomial)
    }

    /// The polynomial that is one atom.
    pub fn lone(&mut self, atom: AtomId) -> Polynomial {
        vec![(self.add_monomial(vec![(atom, 1)]), 1.into())]
    }

    /// An atom that equals a polynomial.
    pub fn wrap(&mut self, polynomial: &Polynomial) -> AtomId {
        if let [(monomial, coefficient)] = &polynomial[..]
            && let [(atom, 1)] = self.monomial(*monomial)[..]
            && coefficient.is_one()
        {
            return atom;
        }
        self.add_atom(Atom::Sum(polynomial.clone()))
    }

    /// Sorts terms, and collects like ones.
    pub fn collect(&mut self, mut terms: Polynomial) -> Polynomial {
        terms.sort_by_key(|term| term.0);
        let mut collected = Polynomial::with_capacity(terms.len());
        for (monomial, coefficient) in terms {
            match collected.last_mut() {
                Some(last) if last.0 == monomial => last.1 = last.1.plus(&coefficient, &mut self.graph),
                _ => collected.push((monomial, coefficient)),
            }
        }
        collected.retain(|term| !term.1.is_zero());
        collected
    }

    /// `first + factor * second`
    pub fn add_multiple(
        &mut self,
        first: &Polynomial,
        factor: &Coefficient,
        second: &Polynomial,
    ) -> Polynomial {
        let mut terms = first.clone();
        terms.extend(second.iter().map(|(monomial, by)| (*monomial, factor.times(by, &mut self.graph))));
        self.collect(terms)
    }

    /// A polynomial as a coefficient times a monomial. A sum is scaled so that its multiples share an atom.
    pub fn as_term(&mut self, polynomial: &Polynomial) -> (Coefficient, Monomial) {
        match &polynomial[..] {
            [(monomial, coefficient)]
                if coefficient.is_moderate(&self.graph) && self.monomial(*monomial).len() <= MOST_FACTORS =>
            {
                (coefficient.clone(), self.monomial(*monomial).clone())
            }
            [first, second, ..] => {
                let leading = if first.0 == ONE { second } else { first };
                let scale = Coefficient::from(leading.1.ratio.clone());
                let scale = if scale.is_moderate(&self.graph) { scale } else { 1.into() };
                let scaled =
                    polynomial.iter().map(|(monomial, by)| (*monomial, by.over(&scale, &mut self.graph)));
                let scaled = Atom::Sum(scaled.collect());
                (scale, vec![(self.add_atom(scaled), 1)])
            }
            _ => (1.into(), vec![(self.add_atom(Atom::Sum(polynomial.clone())), 1)]),
        }
    }

    /// The product of two monomials.
    pub fn multiply_monomials(&mut self, first: &Monomial, second: &Monomial) -> MonomialId {
        let mut product = first.clone();
        for &(atom, exponent) in second {
            match product.binary_search_by_key(&atom, |factor| factor.0) {
                Ok(place) => product[place].1 += exponent,
                Err(place) => product.insert(place, (atom, exponent)),
            }
        }
        product.retain(|factor| factor.1 != 0);
        if product.iter().any(|factor| factor.1.abs() > MOST_EXPONENT) {
            let whole = vec![(self.add_monomial(product), 1.into())];
            product = vec![(self.add_atom(Atom::Sum(whole)), 1)];
        }
        self.add_monomial(product)
    }

    /// The product, with sums kept as factors.
    pub fn multiply(&mut self, first: &Polynomial, second: &Polynomial) -> Polynomial {
        if first.is_empty() || second.is_empty() {
            return Vec::new();
        }
        for (constant, other) in [(first, second), (second, first)] {
            if let [(ONE, by)] = &constant[..]
                && by.is_moderate(&self.graph)
            {
                return self.add_multiple(&Vec::new(), by, other);
            }
        }
        let ((a, first), (b, second)) = (self.as_term(first), self.as_term(second));
        vec![(self.multiply_monomials(&first, &second), a.times(&b, &mut self.graph))]
    }

    /// A power, with a sum kept as its base.
    pub fn power(&mut self, base: &Polynomial, exponent: i32) -> Polynomial {
        if exponent == 0 {
            return vec![(ONE, 1.into())];
        }
        let (scale, mut monomial) = self.as_term(base);
        let size = exponent.unsigned_abs();
        let is_small = |(_, own): &(AtomId, i32)| {
            u64::from(size) * u64::from(own.unsigned_abs()) <= MOST_EXPONENT as u64
        };
        if !monomial.iter().all(is_small) {
            let base = self.wrap(base);
            let power = self.add_atom(Atom::Apply(Operation::Power, vec![base], exponent));
            return self.lone(power);
        }
        let mut factor = Coefficient::from(1);
        for _ in 0..if scale.is_one() { 0 } else { size } {
            factor = factor.times(&scale, &mut self.graph);
            if !factor.is_moderate(&self.graph) {
                (factor, monomial) = (1.into(), vec![(self.wrap(base), 1)]);
                break;
            }
        }
        if exponent < 0 {
            factor = Coefficient::from(1).over(&factor, &mut self.graph);
        }
        monomial.iter_mut().for_each(|own| own.1 *= exponent);
        vec![(self.add_monomial(monomial), factor)]
    }
}
