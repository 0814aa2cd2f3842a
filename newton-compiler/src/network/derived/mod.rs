//! Further rows that follow from the equations, and prune where the equations as written cannot.
//!
//! Each row holds at every point where all relations are defined and the equations hold, whatever the
//! inequalities say, within the bounds and some way beyond. So no solution is lost by it, and it may narrow a proved root of the equations.

mod cancel;
mod chebyshev;
pub mod diagonal;
mod logarithm;
mod unbounded;

use newton_core::arithmetic::Interval;

use super::algebra::{Algebra, Polynomial};

/// A system with more equations gets no derived rows: looking for them takes quadratic time.
const MOST_EQUATIONS: usize = 40;

/// What follows from some equations.
#[derive(Default)]
pub struct Derived {
    /// Equations for the relaxation and for propagation.
    pub relaxed: Vec<Polynomial>,
    /// Rows for propagation alone, each with whether it is an inequality.
    pub projected: Vec<(Polynomial, bool)>,
}

/// The rows that follow from `equations`, on a box that holds the domain.
pub fn derive(algebra: &mut Algebra, equations: &[Polynomial], domain: &[Interval]) -> Derived {
    let mut derived = Derived::default();
    if equations.len() > MOST_EQUATIONS {
        return derived;
    }
    let flat: Vec<Polynomial> = equations.iter().map(|row| algebra.flatten(row)).collect();
    derived.relaxed.extend(unbounded::squared(algebra, &flat));
    derived.relaxed.extend(cancel::by_multiples(algebra, &flat));
    derived.relaxed.extend(cancel::by_linear_equations(algebra, &flat));
    derived.relaxed.extend(chebyshev::rows(algebra, &flat, domain));
    let mut rows = logarithm::of_products(algebra, equations);
    rows.extend(unbounded::cleared(algebra, equations, domain));
    derived.projected.extend(rows.into_iter().map(|row| (row, false)));
    equations.iter().for_each(|row| derived.projected.extend(logarithm::entropies(algebra, row)));
    derived
}
