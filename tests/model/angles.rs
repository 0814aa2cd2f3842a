//! Angles.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use newton::{Interval, Status};

use crate::{assert_roots, mistake, model, rounds};

/// The roots are planted on the seam, on either side of it, and at every distance from it.
#[test]
fn each_angle_is_reported_once() {
    let mut random = Rng::with_seed(174);
    for _ in 0..rounds(40) {
        let (multiple, offset) =
            (random.i32(1..4), f64::from(random.i8(-9..10)) * 10_f64.powi(-random.i32(1..7)));
        let wrapped = |angle: f64| PI - (PI - angle + 1e-12).rem_euclid(TAU) + 1e-12;
        let roots: Vec<_> =
            (0..2 * multiple).map(|k| [wrapped(offset + PI * f64::from(k) / f64::from(multiple))]).collect();
        assert_roots(&format!("angle t; sin({multiple} * (t - {offset:e})) == 0;"), &roots);
    }
    assert_roots("angle s, t; sin(s) == 0; sin(s + t) == 0;", &[[0.0, 0.0], [0.0, PI], [PI, 0.0], [PI, PI]]);
}

#[test]
fn a_double_root_on_the_seam_is_one_box() {
    let report = model("angle t; cos(t) == -1;").solve();
    assert!(matches!(report.solutions(), [only] if only["t"].contains(PI)), "{report}");
}

#[test]
fn a_region_has_its_volume() {
    let report = model("angle t; cos(t) <= 0;").solver().tolerance(1e-6).solve();
    assert!(
        (report.volume(Status::Inner).mid() - PI).abs() < 1e-5
            && report.iter().all(|it| it["t"].magnitude() <= PI.next_up())
    );
}

#[test]
fn a_part_of_a_turn_keeps_the_angles_beside_the_seam() {
    let model = model("angle t; sin(t - 1e-6) == 0;");
    for (ends, count) in
        [([-PI, -1.0], 1), ([-PI, PI], 2), ([-4.0, 4.0], 2), ([-3.0, 3.0], 1), ([1.0, PI], 0)]
    {
        let report = model.solver().within([Interval::new(ends[0], ends[1])]).solve();
        assert_eq!(report.count(), Some(count), "{ends:?}");
    }
}

#[test]
fn a_relation_must_repeat() {
    for side in [
        "sin(t / 2)^2",
        "tan(t / 2)",
        "abs(cos(t / 2))",
        "cos(3 * t - x) * x",
        "cos(n * t)",
        "sin(t / 2) * cos(t / 2)",
        "re(exp(1i * t))",
        "sin(t + sin(t))",
        "diff(sqrt(cos(t)), t)",
    ] {
        model(&format!("allow unused; angle t; var x; int n; {side} <= 0.5;"));
    }
    model("angle t; sin(t / 2) == 0;");
    for side in [
        "t",
        "sin(t / 2)",
        "sin(1.5 * t)",
        "cos(x * t)",
        "tan(t / 4)",
        "sin(t^2)",
        "cos(n * t / 2)",
        "sin(t / 2) + cos(t)",
        "x * sin(t / 2)",
    ] {
        assert!(
            mistake(&format!("allow unused; angle t; var x; int n; {side} <= 0.5;"))
                .contains("does not repeat with the angle `t`"),
            "{side}"
        );
    }
    assert!(mistake("angle t; minimize t;").contains("the objective does not repeat"));
    assert!(mistake("angle t in [0, 1]; sin(t) == 0;").contains("one whole turn"));
}

#[test]
fn a_point_of_any_turn_is_certified() {
    for (offset, start, due) in
        [(0.0, -PI, PI), (0.0, 7.0, 0.0), (1e-5, -PI, 1e-5 - PI), (-0.5, -10.0, PI - 0.5)]
    {
        let root = model(&format!("angle t; sin(t - {offset:e}) == 0;")).certify([start]).unwrap();
        assert!(root.status() == Status::Unique && (root["t"] - due).magnitude() < 1e-12, "{start}: {root}");
    }
}
