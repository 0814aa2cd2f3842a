//! Finds the roots in a box that rounding blurs, in as much precision as that takes, and gives them to many digits.

pub(crate) mod bernstein;
mod expand;
mod krawczyk;
mod series;

use std::sync::Arc;

use bernstein::Band;
use expand::Equations;
use krawczyk::{Krawczyk, Outcome, Piece};
use newton_core::arithmetic::Interval;
use newton_core::system::{Interrupted, Meter};
use num_bigint::BigInt;
use num_traits::Signed;

use crate::ball::{Ball, Magnitude};
use crate::expression::{Atom, Polynomial};
use crate::graph::Node;
use crate::system::System;

/// The bits with which a search begins, and the most that it takes.
const PRECISION: [u32; 2] = [128, 8192];
/// A box is split down to 2 to the minus this power of its size: if the equations are analytic around it, and if not.
const FINEST: [i64; 2] = [58, 160];
/// The same for a polynomial in one variable.
const FINEST_OF_POLYNOMIAL: i64 = 320;
const MOST_VARIABLES: usize = 64;
const HIGHEST_DEGREE: u32 = 4096;
/// A root is given up after so many steps that do not halve it.
const PATIENCE: usize = 8;

/// Boxes of floats that hold every root of the equations in some box, and perhaps some near it.
#[derive(Default)]
pub struct Findings {
    /// A box around each of some different roots, and a region that holds no other, and may be empty.
    pub roots: Vec<[Vec<Interval>; 2]>,
    /// The rest.
    pub cells: Vec<Vec<Interval>>,
}

/// Why a root has no further digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// The system is not square, or too large, or has a special function.
    Unsupported,
    /// A parameter is an interval.
    Parameter,
    /// The root is not simple, or an equation is not analytic at it.
    Singular,
}

/// The search of one box.
struct Search<'a> {
    test: Krawczyk<'a>,
    /// Each root, and a region in which it is the only one.
    roots: Vec<(Piece, Vec<Ball>)>,
    left: Vec<Piece>,
}

fn is_inside(inner: &[Ball], outer: &[Ball]) -> bool {
    inner.iter().zip(outer).all(|(inner, outer)| inner.is_inside(outer))
}

impl<'a> Search<'a> {
    /// Searches a bounded box until the meter reads `until`.
    fn run(
        system: &'a System,
        cell: &[Interval],
        until: u64,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, Interrupted> {
        let equations = Equations::new(system);
        let Some(mut cell) = cell.iter().map(|&x| Ball::of_interval(x)).collect::<Option<Vec<Ball>>>() else {
            return Ok(None);
        };
        if !equations.are_supported() || cell.len() > MOST_VARIABLES {
            return Ok(None);
        }
        // A variable that is thin, or is zero, takes its width from the others.
        let relative = |x: &Ball| x.radius() / x.magnitude().max(Magnitude::power_of_two(-1074));
        let blur = cell
            .iter()
            .filter(|x| !x.mignitude().is_zero())
            .map(relative)
            .fold(Magnitude::power_of_two(-50), Magnitude::max);
        let widest = cell.iter().map(Ball::radius).fold(Magnitude::power_of_two(-1000), Magnitude::max);
        for x in &mut cell {
            let least =
                if x.mignitude().is_zero() { widest.shifted(-30) } else { x.size() * blur.shifted(-10) };
            *x = x.clone().widened(least.max(x.size().shifted(-50)));
        }
        let test = Krawczyk::new(equations, cell.iter().map(Ball::radius).collect(), PRECISION[1]);
        let sizes: Vec<Magnitude> = cell.iter().map(Ball::magnitude).collect();
        let mut search = Self { test, roots: Vec::new(), left: Vec::new() };
        let (mut open, mut finest) = (vec![Piece { cell, precision: PRECISION[0], order: 0 }], FINEST[0]);
        while let Some(mut piece) = open.pop() {
            if meter.spent() > until {
                search.left.push(piece);
                continue;
            } else if search.roots.iter().any(|root| is_inside(&piece.cell, &root.1)) {
                continue;
            }
            let before = search.test.widest(&piece.cell).1;
            match search.test.step(&mut piece, meter)? {
                Outcome::Excluded => {}
                Outcome::Proved(region) => search.take_root(piece, region, meter)?,
                Outcome::Blurred => search.left.push(piece),
                Outcome::Parted(parts) if piece.cell[0].radius() > sizes[0].shifted(-finest) => {
                    open.extend(parts)
                }
                outcome => {
                    finest = if matches!(outcome, Outcome::Singular) { FINEST[1] } else { finest };
                    let (variable, width) = search.test.widest(&piece.cell);
                    if piece.cell.iter().zip(&sizes).all(|(x, size)| x.radius() < size.shifted(-finest))
                        && width > before.shifted(-8)
                    {
                        search.left.push(piece);
                    } else if width <= before.shifted(-1) && width.exponent() > -4 * finest {
                        open.push(piece);
                    } else {
                        open.extend(halves(piece, variable));
                    }
                }
            }
        }
        Ok(Some(search))
    }

    /// Keeps a root unless it is known already. One that cannot be told from another is left open.
    fn take_root(
        &mut self,
        mut root: Piece,
        region: Vec<Ball>,
        meter: &mut Meter<'_>,
    ) -> Result<(), Interrupted> {
        let target =
            |(x, region): (&Ball, &Ball)| x.mignitude().shifted(-60).max(region.radius().shifted(-70));
        let is_sharp = |cell: &[Ball]| {
            cell.iter().zip(&region).all(|pair| {
                pair.0.radius() <= target(pair) && pair.0.radius() <= pair.1.radius().shifted(-20)
            })
        };
        self.refine(&mut root, &is_sharp, meter)?;
        let is_same =
            |other: &(Piece, Vec<Ball>)| is_inside(&root.cell, &other.1) || is_inside(&other.0.cell, &region);
        let is_apart = |other: &(Piece, Vec<Ball>)| {
            root.cell.iter().zip(&other.0.cell).any(|(a, b)| !(a - b).mignitude().is_zero())
        };
        if !self.roots.iter().any(is_same) {
            if self.roots.iter().all(is_apart) {
                self.roots.push((root, region))
            } else {
                self.left.push(root)
            }
        }
        Ok(())
    }

    /// Narrows a piece that lies in the region of its one root. Tells whether it has become sharp.
    fn refine(
        &mut self,
        root: &mut Piece,
        is_sharp: &dyn Fn(&[Ball]) -> bool,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Interrupted> {
        let mut idle = 0;
        while !is_sharp(&root.cell) && idle < PATIENCE {
            // The region of a step holds the piece, so a root that it proves is this one.
            let (mut next, before) = (root.clone(), self.test.widest(&root.cell).1);
            self.test.step(&mut next, meter)?;
            let after = self.test.widest(&next.cell).1;
            idle += usize::from(after > before.shifted(-1));
            *root =
                if after <= before { next } else { Piece { cell: std::mem::take(&mut root.cell), ..next } };
        }
        Ok(is_sharp(&root.cell))
    }
}

fn halves(piece: Piece, variable: usize) -> [Piece; 2] {
    let (x, radius) = (&piece.cell[variable], piece.cell[variable].radius().shifted(-1));
    let (centre, step) = (x.mid().with_precision(2 * piece.precision), Ball::of_magnitude(radius));
    [&centre + &step, &centre - &step].map(|centre| {
        let mut half = piece.clone();
        half.cell[variable] = centre.widened(radius);
        half
    })
}

/// The one equation and its degree, if it is a polynomial in the one variable wherever it is defined.
fn polynomial(system: &mut System) -> Option<(Arc<Polynomial>, u32)> {
    let [equation] = system.equations()[..] else { return None };
    let polynomial = (system.variables == 1).then(|| system.forms.polynomial(&system.graph, equation))??;
    let is_variable = |atom: u32| system.forms.atoms[atom as usize] == Atom::Leaf(Node::Variable(0));
    let highest = polynomial.0.keys().map(|monomial| degree(monomial)).max()?;
    let is_fit = polynomial.atoms().all(is_variable) && (1..=HIGHEST_DEGREE).contains(&highest);
    is_fit.then_some((polynomial, highest))
}

/// That of a monomial in one atom.
fn degree(monomial: &[(u32, u32)]) -> u32 {
    monomial.first().map_or(0, |factor| factor.1)
}

/// The zeros of a polynomial of this degree in one atom.
fn zeros(polynomial: &Polynomial, highest: u32) -> Band {
    let mut coefficients = vec![BigInt::ZERO; highest as usize + 1];
    for (monomial, value) in polynomial.0.keys().zip(polynomial.integer_coefficients()) {
        coefficients[degree(monomial) as usize] = value;
    }
    Band { coefficients, slack: BigInt::ZERO, finest: FINEST_OF_POLYNOMIAL }
}

/// Whether the system has one equation, which is a polynomial in its one variable.
pub fn is_polynomial(system: &mut System) -> bool {
    polynomial(system).is_some()
}

/// The roots of a square system in a box, if it has a method for them. After about so much work, the rest is left as cells.
/// An equation is defined at each root, unless it is a polynomial only after some of its terms have cancelled.
///
/// # Errors
///
/// If the meter interrupts it.
pub fn roots_in(
    system: &mut System,
    cell: &[Interval],
    effort: u64,
    meter: &mut Meter<'_>,
) -> Result<Option<Findings>, Interrupted> {
    if let Some((polynomial, degree)) = polynomial(system) {
        system.pay(0, meter)?;
        return zeros(&polynomial, degree).isolate(cell[0], meter).map(Some);
    }
    let enclosure = |piece: &Piece| Vec::from_iter(piece.cell.iter().map(Ball::enclosure));
    Ok(Search::run(system, cell, meter.spent() + effort, meter)?.map(|search| Findings {
        roots: search
            .roots
            .iter()
            .map(|(root, region)| [enclosure(root), region.iter().map(Ball::interior).collect()])
            .collect(),
        cells: search.left.iter().map(enclosure).collect(),
    }))
}

/// The coordinates of the one root in a box, to so many decimal places. Each is off by less than 0.51 of the last.
///
/// # Errors
///
/// If the meter interrupts it.
pub fn digits(
    system: &System,
    cell: &[Interval],
    places: u32,
    meter: &mut Meter<'_>,
) -> Result<Result<Vec<String>, Obstacle>, Interrupted> {
    /// The work of finding the root in its box, which is small.
    const EFFORT: u64 = 2_000_000_000;
    let Some(mut search) = Search::run(system, cell, meter.spent() + EFFORT, meter)? else {
        return Ok(Err(Obstacle::Unsupported));
    };
    let obstacle = match () {
        () if search.test.equations.are_exact() => Obstacle::Singular,
        () if system.parameters.iter().all(|x| x.is_point()) => Obstacle::Unsupported,
        () => Obstacle::Parameter,
    };
    // The root lies in some finding that meets its box.
    let meets =
        |piece: &Piece| piece.cell.iter().zip(cell).all(|(a, &b)| !a.enclosure().intersect(b).is_empty());
    search.roots.retain(|root| meets(&root.0));
    let (Some((mut root, _)), true) =
        (search.roots.pop(), search.roots.is_empty() && !search.left.iter().any(meets))
    else {
        return Ok(Err(obstacle));
    };
    let (unit, bits) = (BigInt::from(10).pow(places), 4 * places + 64);
    let finest = Magnitude::power_of_two(-(unit.bits() as i64) - 40);
    search.test.most_precision = PRECISION[1] + 2 * bits;
    if !search.refine(&mut root, &|cell| cell.iter().all(|x| x.radius() <= finest), meter)?
        && root.cell.iter().any(|x| x.radius() > finest.shifted(32))
    {
        return Ok(Err(obstacle));
    }
    let decimal = |x: &Ball| {
        let rounded: BigInt = (((x.floor_of_mid(bits.into()) * &unit) >> (bits - 1)) + 1) >> 1;
        let mut text = format!("{:0>width$}", rounded.abs().to_string(), width = places as usize + 1);
        text.insert_str(text.len() - places as usize, if places > 0 { "." } else { "" });
        format!("{}{text}", if rounded.is_negative() { "-" } else { "" })
    };
    Ok(Ok(root.cell.iter().map(decimal).collect()))
}
