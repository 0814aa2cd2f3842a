//! Which atoms the bounds of the variables keep from being negative, or zero.

use newton_core::arithmetic::Interval;
use newton_core::system::network::Operation;

use crate::network::algebra::{Algebra, Atom, AtomId};

/// What is known of an atom, wherever in the domain it is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    Unknown,
    NotNegative,
    Positive,
}

/// The signs of the atoms, worked out as far as they have been asked for.
pub struct Signs {
    domain: Vec<Interval>,
    known: Vec<Sign>,
}

impl Signs {
    pub fn new(domain: Vec<Interval>) -> Self {
        Self { domain, known: Vec::new() }
    }

    pub fn of(&mut self, algebra: &Algebra, atom: AtomId) -> Sign {
        while self.known.len() <= atom as usize {
            self.known.push(self.next(algebra));
        }
        self.known[atom as usize]
    }

    /// The sign of the first atom that has none yet. Its parts come before it.
    fn next(&self, algebra: &Algebra) -> Sign {
        let of_range = |range: Interval| match range.inf() {
            least if least > 0.0 => Sign::Positive,
            0.0 => Sign::NotNegative,
            _ => Sign::Unknown,
        };
        match algebra.atom(self.known.len() as AtomId) {
            Atom::Input(input) => self.domain.get(*input as usize).map_or(Sign::Unknown, |&x| of_range(x)),
            Atom::Apply(Operation::Exp, ..) => Sign::Positive,
            Atom::Apply(Operation::Sqrt | Operation::Abs | Operation::Powf, operands, _) => {
                self.known[operands[0] as usize].max(Sign::NotNegative)
            }
            Atom::Sum(terms) => {
                let signs = terms.iter().map(|(monomial, by)| {
                    let factors = algebra.monomial(*monomial).iter().map(|&(atom, exponent)| {
                        let least = if exponent % 2 == 0 { Sign::NotNegative } else { Sign::Unknown };
                        self.known[atom as usize].max(least)
                    });
                    factors.fold(of_range(by.enclosure(&algebra.graph)), Sign::min)
                });
                match signs.clone().any(|sign| sign == Sign::Unknown) {
                    true => Sign::Unknown,
                    false => signs.max().unwrap_or(Sign::NotNegative),
                }
            }
            _ => Sign::Unknown,
        }
    }
}
