//! Strategies as a user meets them: their counters, the splitting rules, and pruning without searching.

use std::f64::consts::SQRT_2;

use newton::{Extensions, Interval, Splitting, Stats, Status, Strategy, system};

use crate::guarantees::search::strategies;

system! {
    /// Its roots are (1, 2, 3) and (2, 1, 3).
    struct Symmetric {
        var x, y in [-3, 4];
        var z in [2.5, 7];
        x + y + z == 6;
        x * y + z * (x + y) == 11;
        x * y * z == 6;
    }
}

system! {
    struct Parabola {
        var x, y in [-10, 10];
        x^2 + y * y == 2;
        x^2 == y;
    }
}

fn stats(strategy: Strategy) -> Stats {
    let report = Parabola.solver().strategy(strategy).solve();
    assert_eq!(report.count(), Some(2), "{strategy:?}");
    for (root, x) in report.solutions().iter().zip([-1.0, 1.0]) {
        assert!(root.x.contains(x) && root.y.contains(1.0) && root.x.width() <= 1e-8, "{strategy:?}");
    }
    *report.stats()
}

#[test]
fn every_strategy_proves_the_roots_and_counts_its_own_extensions() {
    let used = |counts: Extensions| [counts.natural > 0, counts.distributed > 0, counts.taylor > 0];
    for strategy in strategies().into_iter().chain([Strategy::Auto]) {
        let narrowing = match strategy {
            Strategy::Newton | Strategy::Cuts => [true, true, true],
            Strategy::HansenSengupta => [false, false, true],
            Strategy::BoxConsistency(1..) => [true, false, true],
            Strategy::GaussSeidel { .. } => [true, false, false],
            _ => [false; 3],
        };
        let stats = stats(strategy);
        assert_eq!(used(stats.narrowings), narrowing, "{strategy:?}");
        assert_eq!(
            used(stats.evaluations),
            [strategy != Strategy::Auto, narrowing[1], narrowing[2]],
            "{strategy:?}"
        );
        assert!(stats.proofs >= 2 && stats.preconditionings >= 2 && stats.branches >= 1, "{strategy:?}");
    }
}

#[test]
fn no_strategy_is_another_under_a_new_name() {
    let counts = strategies().into_iter().map(|strategy| {
        let stats = *Symmetric.solver().strategy(strategy).threads(1).solve().stats();
        (strategy, (stats.branches, stats.narrowings, stats.evaluations))
    });
    let counts: Vec<_> = counts.collect();
    for (place, (strategy, own)) in counts.iter().enumerate() {
        let twin = counts[..place].iter().find(|other| other.1 == *own);
        assert!(twin.is_none(), "{strategy:?} counts as {twin:?} does");
    }
}

#[test]
fn each_splitting_rule_finds_the_roots_its_own_way() {
    // The widest variable is the one that matters least, so the rules cannot agree.
    let scaled = system! {
        var x, y in [-3, 4];
        var w in [250, 700];
        x^2 + y^2 + (w / 100)^2 == 14;
        x * y + w / 100 * (x + y) == 11;
        x * y * w == 600;
    };
    for strategy in [Strategy::Auto, Strategy::HansenSengupta] {
        let work = [Splitting::RoundRobin, Splitting::Widest, Splitting::Smear].map(|rule| {
            let report = scaled.solver().strategy(strategy).splitting(rule).solve();
            assert_eq!(report.count(), Some(2), "{strategy:?} {rule:?}");
            report.stats().work
        });
        assert!(work[0] != work[1] && work[1] != work[2] && work[0] != work[2], "{strategy:?} {work:?}");
    }
}

#[test]
fn a_smaller_improvement_factor_prunes_further() {
    // Each round takes a twentieth off both variables.
    let slow = system! { var x, y in [0, 1]; x <= 0.95 * y; y <= x; };
    let width = |share| {
        let solver = slow.solver().strategy(Strategy::Newton).improvement_factor(share);
        solver.contract().unwrap().intervals()[0].width()
    };
    assert!(width(0.1) > 0.8 && width(0.01) < 1e-6);
    for share in [0.0, 1.0, -0.1, f64::NAN] {
        let error = slow.solver().improvement_factor(share).try_contract().unwrap_err();
        assert!(error.to_string().contains("improvement factor"), "{error}");
    }
}

#[test]
fn contracting_keeps_every_root_or_proves_that_there_is_none() {
    let none = system! { param c = -3.0; var x, y in [-2, 2]; x^2 + y^2 == c; x == y; };
    for strategy in strategies().into_iter().chain([Strategy::Auto]) {
        let narrowed = Parabola.solver().strategy(strategy).contract().unwrap();
        let &[x, y] = narrowed.intervals() else { panic!("there are two variables") };
        assert!(Interval::new(-1.0, 1.0).is_subset(x) && y.contains(1.0), "{strategy:?}");
        if matches!(strategy, Strategy::Auto | Strategy::Newton | Strategy::BoxConsistency(1..)) {
            assert!(x.magnitude() < 1.5 && y.inf() > -0.5, "{strategy:?}");
        }
        assert!(none.solver().strategy(strategy).contract().is_none(), "{strategy:?}");
    }
}

#[test]
fn each_order_of_box_consistency_contracts_further() {
    let width = |k| {
        Parabola.solver().strategy(Strategy::BoxConsistency(k)).contract().unwrap().intervals()[1].width()
    };
    // Box(1) stops at y = √2 with x = 0, and at y² = 2 - √2 with x² = √2.
    let consistent = SQRT_2 - (2.0 - SQRT_2).sqrt();
    assert!(width(0) == 20.0 && (consistent..1.1 * consistent).contains(&width(1)) && width(2) < 0.1);
    assert_eq!(width(u32::MAX), width(2));
}

#[test]
fn a_limit_ends_even_the_deepest_pruning() {
    let report = Symmetric.solver().strategy(Strategy::BoxConsistency(3)).work_limit(10_000).solve();
    assert!(!report.is_complete() && report.pending().len() == 1);
}

#[test]
fn every_strategy_proves_a_root_that_travels_through_a_fold() {
    let folded = system! { param c: Interval = Interval::new(-1.0, 1.0); var x in [-5, 5]; x^3 - x == c; };
    for strategy in strategies() {
        let report = folded.solver().strategy(strategy).solve();
        assert_eq!(
            report.solutions().iter().map(|x| x.status()).collect::<Vec<_>>(),
            [Status::Exists],
            "{strategy:?}"
        );
    }
}
