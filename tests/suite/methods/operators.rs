//! Each published operator on its own: a solution in the box is still there afterwards.

use fastrand::Rng;
use newton::{Select, Tighten};
use newton_runtime::strategy::published::combination::CombinationCuts;
use newton_runtime::strategy::published::compose::RangeTest;
use newton_runtime::strategy::published::consistency::{DistributedConsistency, NaturalConsistency};
use newton_runtime::strategy::published::cuts::{NewtonCuts, SnakeCuts};
use newton_runtime::strategy::published::gauss_seidel::{GaussSeidel, HerbortRatz};
use newton_runtime::strategy::published::projection::Projection;
use newton_runtime::strategy::published::queue::Propagate;
use newton_runtime::strategy::published::shave::Shave;
use newton_runtime::strategy::published::taylor::Taylor;
use newton_runtime::strategy::published::{Contract, Evaluator, Stop};

use super::with_evaluator;
use crate::guarantees::operators::box_around;
use crate::guarantees::planted::{Style, plant};
use crate::guarantees::rounds;
use crate::guarantees::search::{meets, point};

const BOXES: usize = 4;

fn check<C: Contract>(first_seed: u64, are_all_polynomials: bool, make: impl Fn(&mut Evaluator<'_>) -> C) {
    let mut gains = 0;
    for seed in first_seed..first_seed + rounds(40) {
        let random = &mut Rng::with_seed(seed);
        let (variables, inequalities, depth) = (random.usize(1..=3), random.usize(..2), random.usize(1..=3));
        let equations = random.usize(1 - inequalities..=variables + 1);
        let (is_polynomial, travel) =
            (are_all_polynomials || random.u32(..3) == 0, [0.0, 0.0, 1e-3][random.usize(..3)]);
        let style = Style { variables, equations, inequalities, depth, is_polynomial, travel };
        let Some(planted) = plant(random, style) else { continue };
        let solution = &planted.solutions[0];
        with_evaluator(&planted.compiled, 400_000, |evaluator, _| {
            let mut operator = make(evaluator);
            for _ in 0..BOXES {
                let before = box_around(random, solution, 2);
                let mut after = before.clone();
                let outcome = operator.contract(&mut after, evaluator);
                if outcome == Err(Stop::Interrupted) {
                    break;
                }
                let is_kept = outcome.is_ok() && meets(&after, &point(solution));
                assert!(is_kept, "seed {seed}: {solution:?} is lost from {before:?}\n{}", planted.text);
                assert!(
                    after.iter().zip(&before).all(|(after, &before)| after.is_subset(before)),
                    "seed {seed}"
                );
                gains += u64::from(after != before);
            }
        });
    }
    assert!(gains > rounds(20), "it hardly did anything");
}

#[test]
fn natural_consistency() {
    check(10_000_000, false, |on| {
        (RangeTest, Propagate::new(on.signature).by(NaturalConsistency::default()))
    });
}

#[test]
fn projection() {
    check(10_500_000, false, |on| Propagate::new(on.signature).by(Projection::new(on.system)));
}

#[test]
fn distributed_consistency() {
    check(11_000_000, true, |on| Propagate::new(on.signature).by(DistributedConsistency::new(on.system)));
}

#[test]
fn taylor_step() {
    check(12_000_000, false, |_| Taylor::default());
}

#[test]
fn newton_cuts() {
    check(13_000_000, false, |on| Propagate::new(on.signature).by(NewtonCuts::default()));
}

#[test]
fn snake_cuts() {
    check(14_000_000, true, |on| Propagate::new(on.signature).by(SnakeCuts::new(on.system)));
}

#[test]
fn combination_cuts() {
    check(15_000_000, false, |_| CombinationCuts::after(RangeTest));
}

#[test]
fn herbort_ratz_step() {
    check(16_000_000, false, |on| Propagate::new(on.signature).by(HerbortRatz::default()));
}

#[test]
fn dynamic_transversal() {
    check(17_000_000, false, |on| {
        GaussSeidel::new(Select::DynamicTransversal, Tighten::BoxConsistency, on).unwrap()
    });
}

#[test]
fn shaving() {
    check(18_000_000, false, |_| Shave::new(Box::new((RangeTest, Taylor::default()))));
}
