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
    /// Its roots lie in these parts of it.
    Parted(Vec<Piece>),
    /// It still holds its roots, but an equation is not analytic on it.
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

/// Multipliers of rows: for each variable the combination that leaves it alone, as far as there is one.
type Isolation = Vec<Option<Vec<Ball>>>;

/// Gauss-Jordan elimination on midpoints, in which the variable that moves a row most goes first. Gives an approximate
/// inverse if there is one, and the same before the last variable, which serves where the matrix is nearly singular.
fn isolations(mut rows: Vec<Vec<Ball>>, radii: &[Magnitude]) -> [Isolation; 2] {
    let order = rows.len();
    for (place, row) in rows.iter_mut().enumerate() {
        let largest =
            row.iter().zip(radii).map(|(x, &radius)| x.size() * radius).fold(Magnitude::ZERO, Magnitude::max);
        row.extend((0..order).map(|column| Ball::integer((column == place).into())));
        row.iter_mut().for_each(|x| *x = x.shifted(-largest.exponent().max(-1 << 42)));
    }
    let (mut pivots, mut partial) = (vec![None; order], None);
    let current = |rows: &[Vec<Ball>], pivots: &[Option<usize>]| {
        pivots.iter().map(|row| Some(rows[(*row)?][order..].to_vec())).collect()
    };
    for k in 0..order {
        partial = (k + 1 == order).then(|| current(&rows, &pivots));
        let free = (k..order).flat_map(|row| {
            (0..order).filter(|&column| pivots[column].is_none()).map(move |column| (row, column))
        });
        let size = |(row, column): (usize, usize)| rows[row][column].size() * radii[column];
        let best = free.reduce(|a, b| if size(b) > size(a) { b } else { a });
        let Some((row, column, by)) =
            best.and_then(|(row, column)| Some((row, column, rows[row][column].recip()?)))
        else {
            break;
        };
        rows.swap(k, row);
        (rows[k], pivots[column]) = (rows[k].iter().map(|x| (x * &by).mid()).collect(), Some(k));
        for other in (0..order).filter(|&other| other != k) {
            let multiple = rows[other][column].clone();
            if !multiple.is_zero() {
                rows[other] =
                    rows[other].iter().zip(&rows[k]).map(|(x, by)| (x - &(&multiple * by)).mid()).collect();
            }
        }
    }
    [current(&rows, &pivots), partial.unwrap_or_default()]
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
        // The order that has left the least remainder, and that. A higher one is no use beyond the series' reach.
        let mut lower: Option<(u32, Magnitude)> = None;
        loop {
            let (precision, order, higher) = (piece.precision, piece.order, self.higher(piece.order));
            let terms = &*self.terms.entry(order).or_insert_with(|| Terms::new(variables, order + 1));
            let (count, exact) = (terms.degrees.len(), terms.count(order));
            let mut algebra = Algebra {
                terms,
                count,
                precision,
                operations: (2 * variables * variables * (count + variables)) as u64,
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
            let [solved, partial] = isolations(linear.collect(), &sizes[1..])
                .map(|rows| Vec::from_iter(rows.iter().map(|row| row.as_ref().map(combine))));
            let is_regular = solved.iter().all(Option::is_some);
            let is_refuted = |form: &Series| {
                form[0].mignitude()
                    > reach(form, &sizes, |term, x| if term > 0 { x.magnitude() } else { Magnitude::ZERO })
            };
            if forms.iter().chain(solved.iter().chain(&partial).flatten()).any(is_refuted) {
                return Ok(Outcome::Excluded);
            }

            // What blurs each form beside its known terms: rounding, and the remainder.
            let (mut rounding, mut remainder) = (Magnitude::ZERO, Magnitude::ZERO);
            for form in forms.iter().filter(|_| !is_regular).chain(solved.iter().flatten()) {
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
            } else if let Some((lower, _)) = lower.filter(|lower| remainder > lower.1.shifted(6)) {
                piece.order = lower;
            } else if let Some(higher) =
                higher.filter(|_| remainder > Magnitude::power_of_two(if variables == 1 { -8 } else { 2 }))
            {
                (piece.order, lower) =
                    (higher, Some(lower.filter(|lower| lower.1 < remainder).unwrap_or((order, remainder))));
                continue;
            } else if remainder < Magnitude::power_of_two(-40) {
                piece.order = order * 2 / 3;
            }
            let outcome = match narrow(piece, &region, &solved, terms, &sizes) {
                Outcome::Open => narrow(piece, &region, &partial, terms, &sizes),
                outcome => outcome,
            };
            return Ok(match outcome {
                Outcome::Open if rounding > Magnitude::power_of_two(-2) => Outcome::Blurred,
                Outcome::Open if variables == 1 && order > 1 => sliced(piece, &centre[0], &forms[0], &sizes),
                outcome => outcome,
            });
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
    region: &[Ball],
    forms: &[Option<Series>],
    terms: &Terms,
    sizes: &[Magnitude],
) -> Outcome {
    let (mut is_inside, mut images) =
        (forms.len() == region.len() && forms.iter().all(Option::is_some), Vec::new());
    for (variable, (form, x)) in
        forms.iter().zip(region).enumerate().filter_map(|(at, (form, x))| Some((at, (form.as_ref()?, x))))
    {
        let rest = |weight: &dyn Fn(u32) -> u32| {
            reach(form, sizes, |term, coefficient| match terms.degrees[term] {
                0 => Magnitude::ZERO,
                _ if term == variable + 1 => (coefficient - &Ball::integer(1)).magnitude(),
                degree => coefficient.magnitude() * Magnitude::new(weight(degree).into(), 0),
            })
        };
        is_inside &= form[0].magnitude() + rest(&|degree| degree) < x.radius();
        let distance =
            (-&form[0]).widened(rest(&|_| 1).max(x.radius().shifted(-i64::from(piece.precision) / 2)));
        images.push((variable, &x.mid().with_precision(2 * piece.precision) + &distance));
    }
    for (variable, image) in images {
        let x = &mut piece.cell[variable];
        if is_inside || image.is_inside(x) {
            *x = image;
            continue;
        }
        let centre = x.mid().with_precision(2 * piece.precision);
        let image = &image - &centre;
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
    if is_inside { Outcome::Proved(region.to_vec()) } else { Outcome::Open }
}

/// The runs of slices of a piece in one variable on which a form may be zero. A form of high order is costly, and this
/// makes the most of it, in doubles.
fn sliced(piece: &Piece, centre: &Ball, form: &[Ball], sizes: &[Magnitude]) -> Outcome {
    const SLICES: usize = 64;
    let terms = Vec::from_iter(form.iter().zip(sizes).map(|(x, &size)| x * &Ball::of_magnitude(size)));
    let shift =
        -terms.iter().map(Ball::magnitude).fold(Magnitude::power_of_two(-1 << 44), Magnitude::max).exponent();
    // The size of a power differs from that power of the first size by a few floats for each factor.
    let scaled = |(k, x): (usize, &Ball)| {
        x.shifted(shift).enclosure() * (Interval::raw(-1.0, 1.0) * (8.0 * k as f64 * f64::EPSILON) + 1.0)
    };
    let terms = Vec::from_iter(terms.iter().enumerate().map(scaled));
    let edge = |place: usize| 2.0 * place as f64 / SLICES as f64 - 1.0;
    let may_vanish = |place: usize| {
        let (slice, middle) =
            (Interval::raw(edge(place), edge(place + 1)), edge(place) + 1.0 / SLICES as f64);
        let value = terms.iter().rev().fold(Interval::ZERO, |sum, &term| sum * middle + term);
        let slope = terms
            .iter()
            .enumerate()
            .skip(1)
            .rev()
            .fold(Interval::ZERO, |sum, (k, &term)| sum * slice + term * k as f64);
        (value + slope * (slice - middle)).contains(0.0)
    };
    let places = Vec::from_iter((0..SLICES).filter(|&place| may_vanish(place)));
    if 2 * places.len() > SLICES {
        return Outcome::Open;
    }
    let part = |run: &[usize]| {
        let share = Ball::of_interval(Interval::raw(edge(run[0]), edge(run[run.len() - 1] + 1)))?;
        let x = &centre.with_precision(2 * piece.precision) + &(&share * &Ball::of_magnitude(sizes[1]));
        Some(Piece { cell: vec![x], order: piece.order * 2 / 3, ..*piece })
    };
    places
        .chunk_by(|a, b| a + 1 == *b)
        .map(part)
        .collect::<Option<_>>()
        .map_or(Outcome::Open, Outcome::Parted)
}
