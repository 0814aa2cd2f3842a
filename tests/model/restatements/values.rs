//! The values of `let`s, and the truth of statements at single points.

use newton::Interval;

use super::draw::{DECLARATIONS, Draw};
use super::{assert_point, compiled};
use crate::reference::{Gap, Leeway, Reference};
use crate::rounds;

#[test]
fn a_let_encloses_its_value_wherever_it_has_one() {
    let (mut defined, mut undefined) = (0, 0);
    for seed in 0..rounds(700) {
        let mut draw = Draw::new(seed);
        let text = format!("{DECLARATIONS}\nx <= 9; let value = {};", draw.expression());
        let (Some(mut model), reference) = (compiled(&text), Reference::new(&text)) else { continue };
        for _ in 0..5 {
            let (point, p, mut cell) = (draw.point(), draw.parameter(), model.domain());
            for (name, value) in ["x", "y", "n", "z.re", "z.im"].into_iter().zip(point) {
                cell[name] = Interval::point(value);
            }
            model.set("p", p).unwrap();
            let (lets, meaning) = (model.lets(&cell), reference.at(&point, &[p], Leeway::default()));
            let (found, expected) = (lets.elements("value").unwrap(), &meaning.lets[0].1);
            let context = format!("{text}\nat {point:?}, p = {p}: {found:?}");
            assert_eq!(found.len(), expected.len(), "{context}");
            for (side, value) in
                found.iter().zip(expected).filter_map(|(side, it)| Some((side, it.as_ref().ok()?)))
            {
                let (nearest, room) = (value.nearest(), value.error() + 1e-15 * value.nearest().abs());
                assert!(
                    side.inf() - room <= nearest && nearest <= side.sup() + room,
                    "{context} lacks {nearest}"
                );
                defined += 1;
            }
            // With rounding, a point outside a domain may not be seen to be.
            if meaning.is_exact && expected.iter().any(|value| matches!(value, Err(Gap::Undefined))) {
                assert!(found.iter().any(|side| side.is_empty()), "{context} is undefined");
                undefined += 1;
            }
        }
    }
    assert!(defined > 2500 && undefined > 100, "{defined} {undefined}");
}

#[test]
fn a_point_is_kept_exactly_if_it_is_a_solution() {
    let mut counts = [0; 2];
    for seed in 0..rounds(500) {
        let mut draw = Draw::new(seed);
        let text = format!("{DECLARATIONS}\n{}", draw.relation(&mut Draw::comparison));
        let (Some(mut model), reference) = (compiled(&text), Reference::new(&text)) else { continue };
        for _ in 0..4 {
            let (point, p) = (draw.point(), draw.parameter());
            model.set("p", p).unwrap();
            if let Some(is_solution) = assert_point(&model, &reference, &point, &[p], &text) {
                counts[usize::from(is_solution)] += 1;
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 400), "{counts:?}");
}
