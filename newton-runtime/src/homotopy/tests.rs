use alloc::vec;
use alloc::vec::Vec;

use super::heuristics::path::{self, HEAD, PER_VARIABLE, STAGE, Stage};
use super::mixed::mixed_cells;
use super::polynomial::{IntervalPolynomial, Monomial};
use super::{Census, Homotopy};
use crate::arithmetic::{Backend, Interval};
use crate::context::Meter;

fn polynomial(terms: impl IntoIterator<Item = (f64, Vec<usize>)>) -> IntervalPolynomial {
    let mut sum = IntervalPolynomial::default();
    terms.into_iter().for_each(|(by, factors)| sum.add(Monomial::of(factors), Interval::point(by)));
    sum
}

/// The homotopy to a polynomial in one variable, whose coefficients begin with the constant.
fn homotopy(coefficients: &[f64], backend: Backend) -> Homotopy {
    let terms = coefficients.iter().enumerate().map(|(power, &by)| (by, vec![0; power]));
    Homotopy::of(&[polynomial(terms)], backend, 1, &|_| Meter::unlimited()).unwrap().unwrap()
}

fn mixed_volume(polynomials: &[IntervalPolynomial]) -> usize {
    mixed_cells(polynomials, &mut Meter::unlimited()).unwrap().unwrap().iter().map(|cell| cell.volume).sum()
}

fn cyclic(n: usize) -> Vec<IntervalPolynomial> {
    let sum = |length: usize| polynomial((0..n).map(|i| (1.0, (i..i + length).map(|j| j % n).collect())));
    (1..n).map(sum).chain([polynomial([(1.0, (0..n).collect()), (-1.0, vec![])])]).collect()
}

/// Twice the area of the convex hull of some points: the sum over the edges that have none on their right.
fn twice_area(points: &[[i64; 2]]) -> i64 {
    let mut points = points.to_vec();
    points.sort_unstable();
    points.dedup();
    let is_edge = |a: [i64; 2], b: [i64; 2]| {
        points.iter().all(|c| match (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]) {
            0 => a.min(b) <= *c && *c <= a.max(b),
            side => side > 0,
        })
    };
    let pairs = points.iter().flat_map(|&a| points.iter().map(move |&b| (a, b)));
    pairs.filter(|&(a, b)| is_edge(a, b)).map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum()
}

#[test]
fn the_mixed_volume_in_the_plane_is_what_the_areas_give() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..600 {
        let [p, q] = [0; 2].map(|_| {
            let others = (0..random.usize(1..6)).map(|_| [random.i64(0..6), random.i64(0..6)]);
            Vec::from_iter([[0, 0]].into_iter().chain(others))
        });
        let sums = Vec::from_iter(p.iter().flat_map(|a| q.iter().map(|b| [a[0] + b[0], a[1] + b[1]])));
        let factors = |[a, b]: [i64; 2]| [vec![0; a as usize], vec![1; b as usize]].concat();
        let system =
            [&p, &q].map(|points| polynomial(points[1..].iter().map(|&point| (1.0, factors(point)))));
        if system.iter().all(|polynomial| polynomial.degree() > 0) {
            let expected = (twice_area(&sums) - twice_area(&p) - twice_area(&q)) / 2;
            assert_eq!(mixed_volume(&system) as i64, expected, "{p:?} {q:?}");
        }
    }
}

#[test]
fn the_polyhedral_paths_reach_all_cyclic_roots() {
    // There are 70 cyclic 5-roots, of which 10 are real, and 156 cyclic 6-roots, of which 24 are.
    for (n, all) in [(3, 6), (5, 70), (6, 156)] {
        assert_eq!(mixed_volume(&cyclic(n)), all);
    }
    #[cfg(feature = "std")]
    for (n, real) in [(5, 10), (6, 24)] {
        let meter = &mut Meter::unlimited();
        let homotopy =
            Homotopy::of(&cyclic(n), Backend::Portable, 1, &|_| Meter::unlimited()).unwrap().unwrap();
        assert!(homotopy.polyhedral.is_some() || n == 5);
        assert_eq!(homotopy.cover(meter).unwrap().unwrap().len(), real);
    }
}

/// Paths that claim to have arrived at some real points, after the test.
fn tested(homotopy: &Homotopy, points: &[f64]) -> Vec<f64> {
    let mut paths = vec![0.0; points.len() * path::length(1)];
    for (path, &point) in paths.chunks_mut(HEAD + PER_VARIABLE).zip(points) {
        (path[STAGE], path[HEAD]) = (Stage::Arrived.to_float(), point);
    }
    homotopy.advance(&mut paths, &mut Meter::unlimited()).unwrap();
    paths
}

#[test]
fn a_monomial_keeps_its_factors() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let mut factors: Vec<usize> = (0..random.usize(1..=16)).map(|_| random.usize(..64)).collect();
        let (monomial, place) = (Monomial::of(factors.iter().copied()), random.usize(..factors.len()));
        factors.sort_unstable_by(|a, b| b.cmp(a));
        assert!(monomial.factors().eq(factors.iter().copied()));
        factors.remove(place);
        assert_eq!(monomial.without(place), Monomial::of(factors));
    }
}

#[test]
fn the_bound_is_the_known_count_of_roots() {
    for n in 2..=6 {
        // Noonburg's network has 3^n - 2n roots.
        let noon = |i: usize| {
            let cubics = (0..n).filter(|&j| j != i).map(|j| (1.0, vec![i, j, j]));
            polynomial(cubics.chain([(-1.1, vec![i]), (1.0, vec![])]))
        };
        assert_eq!(mixed_volume(&(0..n).map(noon).collect::<Vec<_>>()), 3_usize.pow(n as u32) - 2 * n);
        // A matrix has n eigenvalues. The eigenvalue is the last variable, and the eigenvector has a given sum.
        let linear = || (0..n).map(|j| (1.0, vec![j]));
        let rows = (0..n).map(|i| polynomial(linear().chain([(-1.0, vec![i, n])])));
        let system: Vec<_> = rows.chain([polynomial(linear().chain([(-1.0, vec![])]))]).collect();
        assert_eq!(mixed_volume(&system), n);
        let quadric = polynomial((0..n).flat_map(|i| (0..=i).map(move |j| (1.0, vec![i, j]))));
        assert_eq!(mixed_volume(&vec![quadric; n]), 1 << n);
    }
}

#[test]
fn a_proved_square_holds_a_simple_root_wherever_the_test_starts() {
    let mut random = fastrand::Rng::with_seed(2);
    for backend in Backend::available() {
        // (x - 1)^2 (x + 2) (x^2 + 1)
        let homotopy = homotopy(&[2.0, -3.0, 2.0, -2.0, 0.0, 1.0], backend);
        let near_one = (0..60).map(|power| 1.0 + libm::exp2(-f64::from(power)));
        let points = (0..300).map(|_| 8.0 * random.f64() - 4.0).chain(near_one);
        let paths = tested(&homotopy, &points.chain([f64::NAN, f64::INFINITY, 1e300]).collect::<Vec<_>>());
        let proved: Vec<_> = paths.chunks(path::length(1)).filter(|path| Stage::Proved.is_of(path)).collect();
        assert!(proved.len() > 20);
        for path in proved {
            assert!((path[HEAD] + 2.0).abs().max(path[HEAD + 1].abs()) <= path[HEAD + 2], "{path:?}");
        }
    }
}

#[test]
fn a_root_that_two_paths_reach_counts_once() {
    let homotopy = homotopy(&[-2.0, 0.0, 1.0], Backend::Portable);
    for (points, is_complete) in [([1.4, 1.42], false), ([1.4, -1.4], true)] {
        let mut census =
            Census { round: 2, started: 2, wave: tested(&homotopy, &points), ..Census::new(&homotopy) };
        let verdict = census.turn(&homotopy).unwrap();
        assert_eq!(
            (verdict.is_complete, verdict.candidates.count()),
            (is_complete, 1 + usize::from(is_complete))
        );
    }
}

#[test]
fn paths_that_have_met_are_followed_again() {
    let homotopy = homotopy(&[-2.0, 0.0, 1.0], Backend::Portable);
    let mut census = Census { started: 2, wave: tested(&homotopy, &[1.4, 1.42]), ..Census::new(&homotopy) };
    assert!(census.turn(&homotopy).is_none());
    census.chunks(&homotopy).for_each(|chunk| homotopy.advance(chunk, &mut Meter::unlimited()).unwrap());
    assert!(census.turn(&homotopy).unwrap().is_complete);
}

#[test]
fn a_census_of_other_polynomials_is_not_trusted() {
    let [own, other] = [-2.0, -3.0].map(|constant| homotopy(&[constant, 0.0, 1.0], Backend::Portable));
    assert!(Census::new(&own).is_of(&own) && !Census::new(&own).is_of(&other));
}
