//! Krawczyk's test on a Taylor form of any order, in any precision.
//!
//! On a region around `c`, an equation is its series at `c` up to some order, plus the terms of the next order with
//! coefficients that are taken somewhere in the region (Lagrange's remainder). The same holds for its derivatives, term by
//! term. Any matrix times those forms gives forms that are zero at each root.

use newton_core::arithmetic::Interval;
use newton_core::system::{Interrupted, Meter};
use rustc_hash::FxHashMap;

use super::expand::Equations;
use super::series::{Algebra, Series, Terms};
use crate::ball::{Ball, Magnitude};

/// The most terms of a form, and its highest order.
const MOST_TERMS: f64 = 150.0;
const HIGHEST_ORDER: u32 = 64;

/// A box, and how it was last looked at.
#[derive(Clone)]
pub struct Piece {
    pub cell: Vec<Ball>,
    pub precision: u32,
    pub order: u32,
}

/// What a step has shown.
pub enum Outcome {
    Excluded,
    /// This region holds the box and exactly one root, and the piece now holds that root.
    Proved(Vec<Ball>),
    /// The piece still holds its roots, and may be narrower.
    Open,
    /// The same, but an equation is not analytic on it.
    Singular,
    /// Rounding blurs it at the highest precision.
    Blurred,
}

/// The test for one system, on boxes of one shape.
pub struct Krawczyk<'a> {
    pub equations: Equations<'a>,
    /// For each variable, the radius against which it is measured.
    pub units: Vec<Magnitude>,
    pub most_precision: u32,
    terms: FxHashMap<u32, Terms>,
}

/// An approximate inverse of a matrix, by Gauss-Jordan elimination on midpoints.
fn inverse(mut rows: Vec<Vec<Ball>>) -> Option<Vec<Vec<Ball>>> {
    let order = rows.len();
    for (place, row) in rows.iter_mut().enumerate() {
        let shift =
            -row.iter().map(Ball::size).fold(Magnitude::ZERO, Magnitude::max).exponent().max(-1 << 42);
        row.extend((0..order).map(|column| Ball::integer((column == place).into())));
        row.iter_mut().for_each(|x| *x = x.shifted(shift));
    }
    for k in 0..order {
        let best = (k..order).reduce(|a, b| if rows[b][k].size() > rows[a][k].size() { b } else { a })?;
        rows.swap(k, best);
        let by = rows[k][k].recip()?;
        rows[k] = rows[k].iter().map(|x| (x * &by).mid()).collect();
        for other in (0..order).filter(|&other| other != k) {
            let multiple = rows[other][k].clone();
            if !multiple.is_zero() {
                rows[other] =
                    rows[other].iter().zip(&rows[k]).map(|(x, by)| (x - &(&multiple * by)).mid()).collect();
            }
        }
    }
    Some(rows.into_iter().map(|mut row| row.split_off(order)).collect())
}

/// The most that some terms of a form add, given the size of each monomial on the region.
fn reach(form: &[Ball], sizes: &[Magnitude], part: impl Fn(usize, &Ball) -> Magnitude) -> Magnitude {
    form.iter()
        .zip(sizes)
        .enumerate()
        .map(|(term, (coefficient, &size))| part(term, coefficient) * size)
        .sum()
}

impl<'a> Krawczyk<'a> {
    pub fn new(equations: Equations<'a>, units: Vec<Magnitude>, most_precision: u32) -> Self {
        Self { equations, units, most_precision, terms: FxHashMap::default() }
    }

    /// The variable that is widest beside its unit, and how wide that is.
    pub fn widest(&self, cell: &[Ball]) -> (usize, Magnitude) {
        let widths = cell.iter().zip(&self.units).map(|(x, &unit)| x.radius() / unit).enumerate();
        widths.reduce(|a, b| if b.1 > a.1 { b } else { a }).unwrap_or((0, Magnitude::ZERO))
    }

    /// The next order, if its forms are not too long.
    fn higher(&self, order: u32) -> Option<u32> {
        let next = (order + 1).max(order + order / 2);
        let count: f64 =
            (1..=self.units.len()).map(|k| (f64::from(next + 1) + k as f64) / k as f64).product();
        (next <= HIGHEST_ORDER && count <= MOST_TERMS).then_some(next)
    }

    /// A somewhat larger box, so that a root on a face or in a thin variable lies well inside it.
    fn region(&self, piece: &mut Piece) -> Vec<Ball> {
        let thinnest = self.widest(&piece.cell).1.shifted(-20);
        let side =
            |(x, &unit): (&Ball, &Magnitude)| x.clone().widened(x.radius().shifted(-3).max(unit * thinnest));
        let region: Vec<Ball> = piece.cell.iter().zip(&self.units).map(side).collect();
        let needed =
            region.iter().map(|x| x.magnitude().exponent() - x.radius().exponent() + 48).max().unwrap_or(0);
        while i64::from(piece.precision) < needed && piece.precision < self.most_precision {
            piece.precision *= 2;
        }
        region
    }

    /// Narrows a piece, with as high an order and as much precision as that takes. No radius becomes zero.
    pub fn step(&mut self, piece: &mut Piece, meter: &mut Meter<'_>) -> Result<Outcome, Interrupted> {
        let (region, variables) = (self.region(piece), piece.cell.len());
        let centre: Vec<Ball> = region.iter().map(Ball::mid).collect();
        loop {
            let (precision, order, higher) = (piece.precision, piece.order, self.higher(piece.order));
            let terms = &*self.terms.entry(order).or_insert_with(|| Terms::new(variables, order + 1));
            let (count, exact) = (terms.degrees.len(), terms.count(order));
            let mut algebra = Algebra {
                terms,
                count,
                precision,
                operations: (variables * variables * (count + variables)) as u64,
            };
            let outer = self.equations.expand(&region, &mut algebra);
            meter.spend(std::mem::take(&mut algebra.operations) * Ball::work(precision))?;
            if outer.iter().any(|equation| !equation.range.contains(0.0)) {
                return Ok(Outcome::Excluded);
            } else if outer.iter().any(|equation| equation.series.is_none()) {
                return Ok(Outcome::Singular);
            }
            algebra.count = exact;
            let inner = self.equations.expand(&centre, &mut algebra);
            meter.spend(algebra.operations * Ball::work(precision))?;
            let form = |(inner, outer): (Option<Series>, Option<Series>)| {
                let (mut form, outer) = (inner?, outer?);
                form.resize(exact, Ball::ZERO);
                form.extend((exact..count).map(|term| outer.get(term).cloned().unwrap_or(Ball::ZERO)));
                Some(form)
            };
            let pairs = inner.into_iter().zip(outer).map(|(inner, outer)| (inner.series, outer.series));
            let Some(forms) = pairs.map(form).collect::<Option<Vec<Series>>>() else {
                return Ok(Outcome::Singular);
            };

            let mut sizes = vec![Magnitude::ONE];
            terms.parents[1..]
                .iter()
                .for_each(|&(parent, variable)| sizes.push(sizes[parent] * region[variable].radius()));
            let linear = forms.iter().map(|form| {
                form[1..=variables].iter().map(|x| x.mid().with_precision(precision).mid()).collect()
            });
            let combine = |row: &Vec<Ball>| -> Series {
                (0..count)
                    .map(|term| {
                        Ball::dot(&Vec::from_iter(row.iter().zip(forms.iter().map(|form| &form[term]))))
                    })
                    .collect()
            };
            let solved: Option<Vec<Series>> =
                inverse(linear.collect()).map(|rows| rows.iter().map(combine).collect());
            let is_refuted = |form: &Series| {
                form[0].mignitude()
                    > reach(form, &sizes, |term, x| if term > 0 { x.magnitude() } else { Magnitude::ZERO })
            };
            if forms.iter().chain(solved.iter().flatten()).any(is_refuted) {
                return Ok(Outcome::Excluded);
            }

            // What blurs each form beside its known terms: rounding, and the remainder.
            let (mut rounding, mut remainder) = (Magnitude::ZERO, Magnitude::ZERO);
            for form in solved.as_ref().unwrap_or(&forms) {
                let part =
                    |wanted: bool| {
                        reach(form, &sizes, |term, x| {
                            if (term < exact) == wanted { x.radius() } else { Magnitude::ZERO }
                        })
                    };
                let known = reach(&form[..exact.max(variables + 1)], &sizes, |_, x| x.size())
                    .max(Magnitude::power_of_two(-1 << 44));
                (rounding, remainder) =
                    (rounding.max(part(true) / known), remainder.max(part(false) / known));
            }
            if rounding > Magnitude::power_of_two(-12)
                && precision < self.most_precision
                && self.equations.are_exact()
            {
                piece.precision *= 2;
                continue;
            } else if let Some(higher) = higher.filter(|_| remainder > Magnitude::power_of_two(2)) {
                piece.order = higher;
                continue;
            } else if remainder < Magnitude::power_of_two(-16) {
                piece.order = order * 2 / 3;
            }
            return Ok(
                match solved.map_or(Outcome::Open, |forms| narrow(piece, region, &forms, terms, &sizes)) {
                    Outcome::Open if rounding > Magnitude::power_of_two(-2) => Outcome::Blurred,
                    outcome => outcome,
                },
            );
        }
    }
}

/// Narrows a piece by forms whose linear part is about the identity.
///
/// At a root, the distance `d` from the centre is `d - form(d)`. If that map's slopes take the region strictly into
/// itself, it has exactly one fixed point there, and the matrix of the forms is regular. A term of degree `k` adds at most
/// `k` times its size to those slopes times the radii.
fn narrow(
    piece: &mut Piece,
    region: Vec<Ball>,
    forms: &[Series],
    terms: &Terms,
    sizes: &[Magnitude],
) -> Outcome {
    let (mut is_inside, mut images) = (true, Vec::new());
    for (variable, (form, x)) in forms.iter().zip(&region).enumerate() {
        let rest = |weight: &dyn Fn(u32) -> u32| {
            reach(form, sizes, |term, coefficient| match terms.degrees[term] {
                0 => Magnitude::ZERO,
                _ if term == variable + 1 => (coefficient - &Ball::integer(1)).magnitude(),
                degree => coefficient.magnitude() * Magnitude::new(weight(degree).into(), 0),
            })
        };
        is_inside &= form[0].magnitude() + rest(&|degree| degree) < x.radius();
        images
            .push((-&form[0]).widened(rest(&|_| 1).max(x.radius().shifted(-i64::from(piece.precision) / 2))));
    }
    for (x, image) in piece.cell.iter_mut().zip(images) {
        let centre = x.mid().with_precision(2 * piece.precision);
        if is_inside || image.magnitude() <= x.radius() {
            *x = &centre + &image;
            continue;
        }
        let (radius, shift) = (Ball::of_magnitude(x.radius()), -x.radius().exponent());
        let own = radius.shifted(shift).enclosure().sup();
        let common = image.shifted(shift).enclosure().intersect(Interval::raw(-own, own));
        match Ball::of_interval(common + Interval::raw(-1e-18, 1e-18)) {
            None => return Outcome::Excluded,
            Some(common) if common.radius().shifted(-shift) < x.radius() => {
                *x = &centre + &common.shifted(-shift)
            }
            Some(_) => {}
        }
    }
    if is_inside { Outcome::Proved(region) } else { Outcome::Open }
}
