//! The mixed volume of a system's supports with the origin added, which bounds its isolated complex roots whatever its
//! constant terms are (Li and Wang, *The BKK root count in Cⁿ*).
//!
//! Give each point a generic height. A *mixed cell* is an edge of each support, such that one linear function plus the
//! height is least on just those edges. The volumes of the mixed cells add up to the mixed volume. They are found as in
//! Jensen, *Tropical homotopy continuation*, in exact integers. Support `i`, of degree `d`, gets the point `d e[i]`; with
//! height 0 there and at the origin, those edges are the only cell, as its volume is Bézout's number. Then the added points
//! rise without end, and each cell is followed until it has none of them, or stays as it is for good.

use alloc::vec;
use alloc::vec::Vec;

use super::polynomial::{IntervalPolynomial, Monomial};
use crate::context::{Interrupted, Meter};

/// So many sets of heights are tried, until one is generic.
const ATTEMPTS: u64 = 4;
/// The cells may have so many gaps in all.
const MOST_GAPS: usize = 1 << 24;

/// A point of a support. Its height at the time `t` is the first number, plus `t` times the second.
struct Point {
    /// Each variable, as often as its exponent says.
    factors: Vec<usize>,
    height: [i64; 2],
}

/// A mixed cell at some time.
#[derive(Clone)]
struct Cell {
    /// For each support, the places of two points.
    edges: Vec<[usize; 2]>,
    /// The determinant of the matrix whose rows lead from the first points to the second, and the columns of its adjugate.
    determinant: i64,
    adjugate: Vec<i64>,
}

/// A mixed cell of the supports themselves.
pub(super) struct MixedCell {
    pub edges: Vec<[usize; 2]>,
    pub volume: usize,
    /// The columns of the inverse of its matrix.
    pub inverse: Vec<f64>,
    /// For each point in turn, how far it lies above the edge of its support.
    pub gaps: Vec<f32>,
}

/// The monomials of an equation, and first of all 1.
pub(super) fn support(polynomial: &IntervalPolynomial) -> Vec<Monomial> {
    let others = polynomial.0.iter().map(|term| term.0).filter(|&monomial| monomial != Monomial::ONE);
    [Monomial::ONE].into_iter().chain(others).collect()
}

/// The product of a point with a vector.
fn dot<T: Copy + Into<i128>>(point: &Point, vector: &[T]) -> i128 {
    point.factors.iter().map(|&variable| vector[variable].into()).sum()
}

impl Cell {
    /// With another edge for one support, given in multiples of the present edges times the determinant.
    fn with_edge(&self, row: usize, edge: [usize; 2], multiples: &[i128]) -> Option<Self> {
        let (order, mut cell) = (self.edges.len(), self.clone());
        (cell.edges[row], cell.determinant) = (edge, i32::try_from(multiples[row]).ok()?.into());
        for (place, entry) in cell.adjugate.iter_mut().enumerate().filter(|entry| entry.0 / order != row) {
            let own = i128::from(self.adjugate[row * order + place % order]);
            let product =
                i64::try_from(multiples[row] * i128::from(*entry) - multiples[place / order] * own).ok()?;
            // Entries of 40 bits keep every sum and product below within 128.
            *entry = Some(product / self.determinant).filter(|entry| entry.unsigned_abs() >> 40 == 0)?;
        }
        Some(cell)
    }

    /// Calls `each` with the support and the place of each point, and its height above the edge times the volume: for all
    /// points, or only for those that are coming down.
    fn for_gaps(
        &self,
        supports: &[Vec<Point>],
        are_all_wanted: bool,
        mut each: impl FnMut(usize, usize, [i128; 2]),
    ) {
        let order = self.edges.len();
        let normals = [0, 1].map(|part| {
            let mut normal = vec![0_i128; order];
            for ((points, &[a, b]), column) in
                supports.iter().zip(&self.edges).zip(self.adjugate.chunks(order))
            {
                let fall = points[a].height[part] - points[b].height[part];
                if fall != 0 {
                    normal
                        .iter_mut()
                        .zip(column)
                        .for_each(|(x, &entry)| *x += i128::from(fall) * i128::from(entry));
                }
            }
            normal
        });
        let level = |point: &Point, part: usize| {
            let level =
                dot(point, &normals[part]) + i128::from(self.determinant) * i128::from(point.height[part]);
            if self.determinant < 0 { -level } else { level }
        };
        for (row, points) in supports.iter().enumerate() {
            let least = [0, 1].map(|part| level(&points[self.edges[row][0]], part));
            for (place, point) in points.iter().enumerate() {
                let rate = level(point, 1) - least[1];
                if rate < 0 || are_all_wanted {
                    each(row, place, [level(point, 0) - least[0], rate]);
                }
            }
        }
    }

    /// The first point to come down to its edge, if any does. It is an error if two do at once.
    fn next_point(&self, supports: &[Vec<Point>]) -> Result<Option<(usize, usize)>, ()> {
        let (mut first, mut is_tied, mut fits) = (None::<(usize, usize, [i128; 2])>, false, true);
        self.for_gaps(supports, false, |row, place, [gap, rate]| {
            let other = first.map_or([1, 0], |first| first.2);
            let (own, others) = (gap.checked_mul(other[1]), other[0].checked_mul(-rate));
            fits &= own.is_some() && others.is_some();
            is_tied = own == others || (is_tied && own > others);
            first = if own < others { Some((row, place, [gap, -rate])) } else { first };
        });
        if is_tied || !fits { Err(()) } else { Ok(first.map(|first| (first.0, first.1))) }
    }

    /// Adds the cells that follow it once a point has come down. Beside the other edges, that point lies on one line with
    /// the two of its support. Between them it splits their edge. Beyond them it joins two edges, of which one goes on.
    fn follow(&self, points: &[Point], (row, point): (usize, usize), cells: &mut Vec<Self>) -> Option<()> {
        let ([a, b], whole) = (self.edges[row], i128::from(self.determinant));
        let columns = self.adjugate.chunks(self.edges.len());
        let from_a: Vec<i128> =
            columns.map(|column| dot(&points[point], column) - dot(&points[a], column)).collect();
        let to_b: Vec<i128> =
            from_a.iter().enumerate().map(|(other, &x)| if other == row { whole - x } else { -x }).collect();
        let (is_past_a, is_before_b) =
            (from_a[row].signum() * whole.signum(), to_b[row].signum() * whole.signum());
        if is_past_a > 0 && (is_before_b >= 0 || a < point) {
            cells.push(self.with_edge(row, [a, point], &from_a)?);
        }
        if is_before_b > 0 && (is_past_a >= 0 || b < point) {
            cells.push(self.with_edge(row, [point, b], &to_b)?);
        }
        Some(())
    }

    fn finished(self, supports: &[Vec<Point>]) -> MixedCell {
        let mut gaps = Vec::new();
        self.for_gaps(supports, true, |row, place, [gap, _]| {
            gaps.extend((supports[row][place].height[1] == 0).then_some(gap as f32))
        });
        let inverse = self.adjugate.iter().map(|&entry| entry as f64 / self.determinant as f64).collect();
        MixedCell { edges: self.edges, volume: self.determinant.unsigned_abs() as usize, inverse, gaps }
    }
}

/// The mixed cells for one set of heights, unless that is not generic or the integers grow too long.
fn cells_for(
    polynomials: &[IntervalPolynomial],
    mut seed: u64,
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<MixedCell>>, Interrupted> {
    let (order, mut supports) = (polynomials.len(), Vec::new());
    let determinant = polynomials.iter().map(|polynomial| polynomial.degree() as i64).product();
    let mut first = Cell { edges: Vec::new(), determinant, adjugate: vec![0; order * order] };
    for (row, polynomial) in polynomials.iter().enumerate() {
        let power = Monomial::of(vec![row; polynomial.degree()]);
        let mut point = |monomial: Monomial| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            Point {
                factors: monomial.factors().collect(),
                height: [
                    if monomial == power || monomial == Monomial::ONE { 0 } else { 1 + (seed >> 34) as i64 },
                    0,
                ],
            }
        };
        let mut points: Vec<Point> = support(polynomial).into_iter().map(&mut point).collect();
        let place = points
            .iter()
            .position(|point| point.factors.iter().copied().eq(power.factors()))
            .unwrap_or(points.len());
        points.extend(
            (place == points.len()).then_some(Point { factors: power.factors().collect(), height: [0, 1] }),
        );
        first.edges.push([0, place]);
        first.adjugate[row * order + row] = determinant / polynomial.degree() as i64;
        supports.push(points);
    }
    let (points, mut open, mut cells) =
        (supports.iter().map(Vec::len).sum::<usize>(), vec![first], Vec::new());
    while let Some(cell) = open.pop() {
        meter.spend((4 * points + 4 * order * order + 60) as u64)?;
        let goes_on = match cell.next_point(&supports) {
            Ok(Some(next)) => cell.follow(&supports[next.0], next, &mut open).is_some(),
            Ok(None) => {
                let is_own = cell
                    .edges
                    .iter()
                    .zip(&supports)
                    .all(|(edge, points)| edge.iter().all(|&end| points[end].height[1] == 0));
                cells.extend(is_own.then(|| cell.finished(&supports)));
                cells.len() * (points + 2 * order * order) < MOST_GAPS
            }
            Err(()) => false,
        };
        if !goes_on {
            return Ok(None);
        }
    }
    Ok(Some(cells))
}

/// The mixed cells of as many polynomials as variables, none of them constant, whose degrees have a product below 2³¹.
pub(super) fn mixed_cells(
    polynomials: &[IntervalPolynomial],
    meter: &mut Meter<'_>,
) -> Result<Option<Vec<MixedCell>>, Interrupted> {
    (0..ATTEMPTS).find_map(|seed| cells_for(polynomials, seed, meter).transpose()).transpose()
}
