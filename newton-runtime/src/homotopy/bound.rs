//! The linear-product bound: how many regular roots a system can have, whatever its constant terms are.
//!
//! Give an equation of degree `d` a list of `d` sets of variables, so that each of its monomials takes its factors
//! from different sets. The equation is then a sum of products of `d` affine forms, one in the variables of each set.
//! No such system has more isolated roots than one in which each equation is a single product of generic forms. That
//! has a root for each choice of one set from each equation in which the sets can be given different variables.
//!
//! If every set holds every variable this is Bézout's bound, and it is never more.

use alloc::vec::Vec;

use super::polynomial::IntervalPolynomial;

/// Sets of variables for an equation. Any that cover its monomials are right, and smaller ones are better.
/// So a variable joins the set with the fewest of its `partners`: those that multiply it anywhere.
fn sets_of(polynomial: &IntervalPolynomial, partners: &[u64]) -> Vec<u64> {
    let mut sets = alloc::vec![0_u64; polynomial.degree()];
    for (monomial, _) in polynomial.0.iter().rev() {
        let (mut free, mut unplaced): (Vec<usize>, _) = ((0..sets.len()).collect(), Vec::new());
        for variable in monomial.factors() {
            match free.iter().position(|&set| sets[set] >> variable & 1 == 1) {
                Some(place) => drop(free.remove(place)),
                None => unplaced.push(variable),
            }
        }
        for variable in unplaced {
            let place =
                (0..free.len()).min_by_key(|&place| (sets[free[place]] & partners[variable]).count_ones());
            sets[free.remove(place.expect("no monomial has more factors than there are sets"))] |=
                1 << variable;
        }
    }
    sets
}

/// A choice of sets, each with a variable of its own.
#[derive(Clone, Copy)]
struct Matching {
    /// The variables that are given.
    taken: u64,
    /// For each of those, the equation that has it.
    owners: [u8; 64],
}

impl Matching {
    /// Gives an equation a variable of its chosen set, along an augmenting path through those not yet `seen`.
    fn augment(&mut self, chosen: &[u64], equation: usize, seen: &mut u64) -> bool {
        loop {
            let open = chosen[equation] & !*seen;
            if open == 0 {
                return false;
            }
            let variable = if open & !self.taken == 0 { open } else { open & !self.taken }.trailing_zeros();
            *seen |= 1 << variable;
            let owner = usize::from(self.owners[variable as usize]);
            if self.taken >> variable & 1 == 0 || self.augment(chosen, owner, seen) {
                (self.taken, self.owners[variable as usize]) = (self.taken | 1 << variable, equation as u8);
                return true;
            }
        }
    }
}

/// In how many ways the equations after those of `chosen` can choose.
fn count_choices(sets: &[Vec<u64>], chosen: &mut Vec<u64>, matching: Matching) -> usize {
    let Some(own) = sets.get(chosen.len()) else { return 1 };
    let mut count = 0;
    for equal in own.chunk_by(|a, b| a == b) {
        let (mut matching, equation) = (matching, chosen.len());
        chosen.push(equal[0]);
        if matching.augment(chosen, equation, &mut 0) {
            count += equal.len() * count_choices(sets, chosen, matching);
        }
        chosen.pop();
    }
    count
}

/// The bound, for as many polynomials as variables.
pub(super) fn linear_product_bound(polynomials: &[IntervalPolynomial]) -> usize {
    let mut partners = alloc::vec![0; polynomials.len()];
    for (monomial, _) in polynomials.iter().flat_map(|polynomial| &polynomial.0) {
        let all = monomial.factors().fold(0, |all, variable| all | 1 << variable);
        monomial.factors().for_each(|variable| partners[variable] |= all);
    }
    let sets: Vec<Vec<u64>> = polynomials.iter().map(|polynomial| sets_of(polynomial, &partners)).collect();
    count_choices(&sets, &mut Vec::new(), Matching { taken: 0, owners: [0; 64] })
}
