//! The three clauses of the optimiser's promise, with slack and without.

use newton::Model;

use super::draw::Draw;
use super::searches::{comparison_in_x, grid, in_one_variable};
use super::{compiled, is_near_solution};
use crate::reference::{Leeway, Reference};
use crate::{model, rounds};

/// Checks an optimisation against some points. Tells whether it has closed its gap at a point.
fn assert_promise(model: &Model, text: &str, slack: f64, points: &[Vec<f64>]) -> bool {
    let optimum = model.solver().threads(1).equation_slack(slack).work_limit(150_000).optimize();
    let (reference, context) = (Reference::new(text), format!("{text}\nwith the slack {slack}:\n{optimum}"));
    for point in points {
        let meaning = reference.at(point, &[], Leeway { slack, rounding: 0.0 });
        if let (Some(true), Some(Ok(cost))) = (meaning.is_solution, meaning.objective) {
            assert!(
                optimum.value().inf() <= cost.nearest() + cost.error() + 1e-12,
                "{point:?} is better:\n{context}"
            );
        }
    }
    if let Some(best) = optimum.best() {
        let leeway = Leeway { slack, rounding: 1e-7 };
        assert!(
            is_near_solution(&reference, best.intervals(), &[], leeway),
            "the point is not feasible:\n{context}"
        );
        if let Some(Ok(cost)) = reference.at(best.mid().as_ref(), &[], leeway).objective {
            assert!(
                cost.nearest() <= optimum.value().sup() + cost.error() + 1e-6,
                "the point is worse:\n{context}"
            );
        }
    }
    optimum.is_complete() && optimum.best().is_some()
}

#[test]
fn an_optimum_is_that_of_the_equations_as_written() {
    let mut closed = 0;
    for seed in 0..rounds(150) {
        let mut draw = Draw::new(seed);
        let forms =
            ["x == E", "x == E", "x / 8 == E / 8", "4 * x == E", "R == 1", "R == R", "R <= 0", "x > E"];
        let names = in_one_variable(&mut draw);
        // An alternative that folds to a constant takes no slack, and the reference does not fold.
        let varies = |text: &String| {
            compiled(&format!("{names} {text};")).is_some_and(|it| !it.__flat().rows()[0].is_empty())
        };
        let relation = draw.relation(&mut |draw| {
            std::iter::repeat_with(|| comparison_in_x(draw, &forms)).find(varies).unwrap()
        });
        let objective = draw.random.choice(["x", "-x", "(x - 0.75)^2"]).unwrap();
        let slack = draw.random.choice([0.0, 1.0 / 1024.0, 0.125, 0.125, 3.0]).unwrap();
        let text = format!("{names} minimize {objective}; {relation}");
        let Some(model) = compiled(&text) else { continue };
        let points: Vec<_> = grid().flat_map(|x| [-slack, 0.0, slack].map(|shift| vec![x + shift])).collect();
        closed += usize::from(assert_promise(&model, &text, slack, &points));
    }
    assert!(closed > 70, "{closed}");
}

#[test]
fn slack_reaches_across_no_cut_and_is_not_lost_beside_one() {
    let mut closed = 0;
    for seed in 0..rounds(16) {
        let random = &mut Draw::new(seed).random;
        let side = random.choice(["arg(z)", "im(ln(z))", "2 * arg(sqrt(z))"]).unwrap();
        let (angle, sign) = (random.choice([3.1, 3.125, -3.1]).unwrap(), random.choice(["", "-"]).unwrap());
        let text =
            format!("complex z in [-2 - 2i, 2 + 2i]; minimize {sign}im(z); {side} == {angle}; abs(z) >= 1;");
        let near = |turn: f64| {
            [1.001, 1.99].map(|size| vec![size * (angle + turn).cos(), size * (angle + turn).sin()])
        };
        let points: Vec<_> = [-0.0156, 0.0, 0.0156].into_iter().flat_map(near).collect();
        closed += usize::from(assert_promise(&model(&text), &text, 1.0 / 64.0, &points));
    }
    assert!(closed > 10, "{closed}");
}
