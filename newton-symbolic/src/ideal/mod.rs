//! Encloses all solutions of a system that is algebraic, with no search: by exact elimination.
//!
//! The unknowns are the atoms of the equations, such as variables, reciprocals and roots. At a solution they are real, and
//! the equations hold together with those of the atoms. If these have finitely many complex roots, each variable gets a
//! few narrow intervals. It does not matter how the system behaves far out, or whether its roots are simple.

mod buchberger;
mod eliminant;
mod monomial;

use buchberger::Terms;
use eliminant::{Matrices, standard_monomials};
use monomial::{HIGHEST_DEGREE, MOST_UNKNOWNS, Monomial};
use newton_core::arithmetic::Interval;
use newton_core::system::{Interrupted, Meter};
use num_bigint::BigInt;

use crate::charts::program::Program;
use crate::expression::{Atom, Polynomial};
use crate::graph::Node;
use crate::system::System;

/// The least and the most bits in which the eliminants are sought.
const PRECISION: [u32; 2] = [256, 32_768];
/// An interval of values is narrow below this share of its size, or of 1.
const NARROW: f64 = 1e-9;
/// Boxes are divided among the values of further variables only while they are fewer than this.
const MOST_BOXES: usize = 1024;

/// The equations and those of their atoms, and the atom of each unknown, if they are as many as the unknowns.
fn polynomials(system: &mut System) -> Option<(Vec<Terms<BigInt>>, Vec<u32>)> {
    let equations = system.equations();
    let of = |equation| {
        system.forms.polynomial(&system.graph, equation).map(|polynomial| Polynomial::clone(&polynomial))
    };
    let (mut all, mut atoms) = (equations.into_iter().filter_map(of).collect::<Vec<_>>(), Vec::new());
    let next = |all: &[Polynomial], atoms: &[u32]| {
        all.iter().flat_map(Polynomial::atoms).find(|atom| !atoms.contains(atom))
    };
    while let Some(atom) = next(&all, &atoms) {
        (atoms.len() < MOST_UNKNOWNS).then(|| atoms.push(atom))?;
        all.extend(system.forms.equation_of(atom));
    }
    // The later atoms are the greater, so that they are eliminated first.
    atoms.sort_by_key(|&atom| {
        if let Atom::Leaf(Node::Variable(index)) = system.forms.atoms[atom as usize] {
            index.into()
        } else {
            -1 - i64::from(atom)
        }
    });
    let monomial = |factors: &Vec<(u32, u32)>| {
        (factors.iter().map(|factor| u64::from(factor.1)).sum::<u64>() <= HIGHEST_DEGREE.into())
            .then_some(())?;
        let power = |&(atom, exponent): &(u32, u32)| {
            Some(Monomial::power(atoms.iter().position(|&other| other == atom)?, exponent))
        };
        factors.iter().try_fold(Monomial::default(), |product, factor| Some(product.times(power(factor)?)))
    };
    let terms = |polynomial: &Polynomial| {
        let pairs = polynomial.0.keys().zip(polynomial.integer_coefficients());
        let mut terms: Terms<BigInt> =
            pairs.map(|(factors, value)| Some((monomial(factors)?, value))).collect::<Option<_>>()?;
        terms.sort_by_key(|term| std::cmp::Reverse(term.0));
        Some(terms)
    };
    let all: Vec<_> = all.iter().filter_map(terms).collect();
    (all.len() >= atoms.len()).then_some((all, atoms))
}

/// Boxes that hold every solution in a cell, and in which each variable that is an unknown is bounded. It gives `None` if
/// the method does not apply, however much work it gets.
///
/// # Errors
///
/// If the meter interrupts it.
pub fn cover(
    system: &mut System,
    cell: &[Interval],
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<Vec<Interval>>>, Interrupted> {
    let given = polynomials(system);
    system.pay(0, meter)?;
    let Some((given, atoms)) = given else { return Ok(None) };
    let are_enough = |leading: &[Monomial]| standard_monomials(leading, atoms.len()).is_some();
    let Some(basis) = buchberger::basis(given, atoms.len(), &are_enough, meter)? else { return Ok(None) };
    let Some(standard) =
        standard_monomials(&Vec::from_iter(basis.iter().map(|terms| terms[0].0)), atoms.len())
    else {
        return Ok(None);
    };
    // If 1 is not standard, a constant that is not zero is zero at each solution.
    if standard.is_empty() {
        return Ok(Some(Vec::new()));
    }
    let variable = |(unknown, &atom): (usize, &u32)| match system.forms.atoms[atom as usize] {
        Atom::Leaf(Node::Variable(variable)) => Some((unknown, variable as usize)),
        _ => None,
    };
    let (mut open, mut values): (Vec<_>, _) =
        (atoms.iter().enumerate().filter_map(variable).collect(), Vec::new());
    let mut precision = PRECISION[0];
    while !open.is_empty() {
        let matrices = if precision <= PRECISION[1] {
            Matrices::new(&basis, (&standard, atoms.len()), precision, meter)?
        } else {
            None
        };
        let Some(matrices) = matrices else { return Ok(None) };
        while let Some(&(unknown, variable)) = open.last()
            && let Some(band) = matrices.eliminant(unknown, meter)?
            && let Some(intervals) = narrow_intervals(band.isolate(cell[variable], meter)?, cell[variable])
        {
            values.push((variable, intervals));
            open.pop();
        }
        precision *= 2;
    }
    combine(system, cell, values, meter).map(Some)
}

/// The disjoint intervals that some findings cover within a range, if all are narrow.
fn narrow_intervals(findings: crate::precise::Findings, range: Interval) -> Option<Vec<Interval>> {
    let all = findings.roots.iter().map(|root| root[0][0]).chain(findings.cells.iter().map(|cell| cell[0]));
    let mut all: Vec<Interval> = all.map(|x| x.intersect(range)).filter(|x| !x.is_empty()).collect();
    all.sort_by(|a, b| a.inf().total_cmp(&b.inf()));
    all.dedup_by(|next, last| (next.inf() <= last.sup()).then(|| *last = last.hull(*next)).is_some());
    all.iter().all(|x| x.width() <= NARROW * x.mignitude().max(1.0)).then_some(all)
}

/// Boxes for the choices of an interval for each variable, without those that the equations refute.
fn combine(
    system: &System,
    cell: &[Interval],
    mut values: Vec<(usize, Vec<Interval>)>,
    meter: &mut Meter<'_>,
) -> Result<Vec<Vec<Interval>>, Interrupted> {
    let rows: Vec<_> = system.equations().into_iter().map(|equation| (equation, Interval::ZERO)).collect();
    let (program, mut hull) = (Program::new(system, cell.len(), &rows), cell.to_vec());
    values.iter().for_each(|(variable, all)| {
        hull[*variable] = all.iter().fold(Interval::EMPTY, |hull, &x| hull.hull(x))
    });
    values.sort_by_key(|(_, all)| all.len());
    let mut boxes = Vec::from_iter(Some(hull).filter(|hull| !hull.iter().any(|x| x.is_empty())));
    for (variable, all) in &values {
        let mut parts = Vec::new();
        for (whole, &x) in boxes.iter().flat_map(|whole| all.iter().map(move |x| (whole, x))) {
            if parts.len() > MOST_BOXES {
                return Ok(boxes);
            }
            let (mut part, mut passes) = (whole.clone(), 0);
            part[*variable] = part[*variable].intersect(x);
            if !part[*variable].is_empty() && program.narrow(&part, &mut passes).is_some() {
                parts.push(part);
            }
            meter.spend(passes * program.work() + 20)?;
        }
        boxes = parts;
    }
    Ok(boxes)
}
