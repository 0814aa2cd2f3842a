//! Cuts boxes so that none overlaps an `Inner` one.
//!
//! The cases of a product are searched on the same box, so where two factors are both zero on a whole region, each
//! case covers that. A part of an `Inner` box is `Inner`, and what is cut off a box lies in one that is kept.

use alloc::vec;
use alloc::vec::Vec;

use super::tree::Tree;
use super::{Unproved, order};
use crate::arithmetic::Interval;
use crate::context::sort::sort;
use crate::context::{Boxes, Status};

/// The same solutions, in boxes of which none shares more than a face with an `Inner` one; or `None` if there is no
/// such box. The result does not depend on the order of the cells.
pub(super) fn apart_from_inner(cells: &Unproved) -> Option<Unproved> {
    let (mut order, others): (Vec<usize>, Vec<usize>) = cells
        .labels
        .iter()
        .any(|label| label.0 == Status::Inner)
        .then(|| (0..cells.count()).partition(|&cell| cells.labels[cell].0 == Status::Inner))?;
    // A flat box is cut by those that have more dimensions, and cuts none of them.
    let flatness = |cell: usize| cells.get(cell).iter().filter(|x| x.is_point()).count();
    sort(&mut order, &|a, b| flatness(a).cmp(&flatness(b)).then(order::by_ends(cells.get(a), cells.get(b))));
    let mut inner = Boxes::new(cells.dimension);
    order.iter().for_each(|&cell| inner.push((), cells.get(cell)));
    let (tree, mut apart) = (Tree::new(&inner), Boxes::new(cells.dimension));
    for (place, &cell) in order.iter().chain(&others).enumerate() {
        let mut earlier = tree.meeting(cells.get(cell));
        earlier.retain(|&other| other < place);
        sort(&mut earlier, &|a, b| a.cmp(&b));
        let pieces = without(cells.get(cell), earlier.into_iter().map(|other| inner.get(other)));
        match cells.labels[cell] {
            // The point that made a cell `Exists` need not be in a piece.
            label @ (Status::Exists, _) if !pieces.is_empty() => apart.push(label, cells.get(cell)),
            label => pieces.iter().for_each(|piece| apart.push(label, piece)),
        }
    }
    Some(apart)
}

/// Parts of `x` that cover all of it outside the `others`, and share at most a face with those and with each other.
pub(crate) fn without<'a>(
    x: &[Interval],
    others: impl Iterator<Item = &'a [Interval]>,
) -> Vec<Vec<Interval>> {
    let overlaps = |(x, other): (&Interval, &Interval)| {
        let common = x.intersect(*other);
        !common.is_empty() && (x.is_point() || !common.is_point())
    };
    others.fold(vec![x.to_vec()], |pieces, other| {
        let cut =
            |x: Vec<Interval>| if x.iter().zip(other).all(overlaps) { around(x, other) } else { vec![x] };
        pieces.into_iter().flat_map(cut).collect()
    })
}

/// Closed boxes that cover the points of `x` outside `other`, which meets it.
pub(super) fn around(mut x: Vec<Interval>, other: &[Interval]) -> Vec<Vec<Interval>> {
    let mut pieces = Vec::new();
    for (variable, &other) in other.iter().enumerate() {
        let side = x[variable];
        for (inf, sup) in [(side.inf(), other.inf()), (other.sup(), side.sup())] {
            if inf < sup {
                x[variable] = Interval::raw(inf, sup);
                pieces.push(x.clone());
            }
        }
        x[variable] = side.intersect(other);
    }
    pieces
}

#[test]
fn each_point_stays_covered_and_no_inner_point_twice() {
    let (mut random, mut cuts) = (fastrand::Rng::with_seed(23), 0);
    for _ in 0..1000 {
        let mut cells = Boxes::new(2);
        for _ in 0..random.usize(1..7) {
            let cell = [(); 2].map(|()| {
                let inf = random.u8(0..5);
                Interval::new(inf.into(), (inf + random.u8(0..4)).into())
            });
            cells.push((if random.u8(0..4) == 0 { Status::Unknown } else { Status::Inner }, false), &cell);
        }
        let Some(apart) = apart_from_inner(&cells) else { continue };
        cuts += usize::from(apart.count() != cells.count());
        for point in (0..15 * 15).map(|place: u8| [place / 15, place % 15].map(|half| f64::from(half) / 2.0))
        {
            let count = |boxes: &Unproved, status| {
                let holds = |cell: &[Interval]| cell[0].contains(point[0]) && cell[1].contains(point[1]);
                boxes.iter().filter(|(label, cell)| label.0 == status && holds(cell)).count()
            };
            let [was_inner, inner] = [&cells, &apart].map(|boxes| count(boxes, Status::Inner));
            let [was_open, open] = [&cells, &apart].map(|boxes| count(boxes, Status::Unknown));
            assert_eq!((was_inner > 0, was_inner + was_open > 0), (inner > 0, inner + open > 0));
            assert!(point.iter().any(|x| x % 1.0 == 0.0) || inner == 0 || inner + open == 1);
        }
    }
    assert!(cuts > 100);
}
