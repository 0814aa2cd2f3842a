//! Following a root: no step is proved across a planted fold, crossing, bound or jump, and every other one ends on
//! the branch that it began on.

use fastrand::Rng;
use newton::{Branch, Error, Interval, Unfollowed};

use super::rounds;

newton::system! {
    /// With `u = x + shear y`, the roots are `u = drift t ± sqrt(gap + (t - at)^2)` and `y = sin(u) + t`. They fold at
    /// `t = at ± sqrt(-gap)`, or cross at `t = at` if `gap` is 0, or pass close by each other.
    struct Pair {
        param t, at, gap, drift, shear;
        var x, y in [-50, 50];
        let u = x + shear * y;
        (u - drift * t)^2 + y - sin(u) - t == gap + (t - at)^2;
        y == sin(u) + t;
    }
}

impl Pair {
    fn root(&self, side: f64) -> [f64; 2] {
        let u = self.drift * self.t + side * (self.gap + (self.t - self.at).powi(2)).sqrt();
        let y = u.sin() + self.t;
        [u - self.shear * y, y]
    }
}

#[test]
fn no_step_crosses_a_planted_fold_or_crossing() {
    let (mut random, mut seen) = (Rng::with_seed(15), [0; 5]);
    for round in 0..rounds(240) {
        let mut draw = |size: f64| size * (2.0 * random.f64() - 1.0);
        let width = 10f64.powf(draw(3.0) - 3.5);
        let gap = [-width * width, 0.0, width.sqrt()][round as usize % 3];
        let (at, side, edge) = (draw(1.0), draw(1.0).signum(), (-gap).max(0.0).sqrt());
        let from =
            Pair { t: at - edge - 0.02 - draw(0.5).abs(), at, gap, drift: draw(1.0), shear: draw(0.3) };
        let to = Pair { t: from.t + 0.4 + draw(0.6), ..from };
        let mut branch = Branch::new(from, from.root(side)).unwrap();
        let before = branch.solution().clone();
        let is_blocked = gap <= 0.0 && to.t >= at - edge;
        match branch.follow(to) {
            Ok(root) => {
                assert!(!is_blocked, "{from:?} to {to:?}");
                let is_near = |(x, value): (&Interval, f64)| (*x - value).magnitude() < 1e-9;
                assert!(root.intervals().iter().zip(to.root(side)).all(is_near), "{from:?} to {to:?}");
                seen[usize::from(gap > 0.0 && to.t > at)] += 1;
            }
            Err(error @ (Unfollowed::Fold { reached, .. } | Unfollowed::TooLong { reached, .. })) => {
                assert!(gap > 0.0 || from.t + reached * (to.t - from.t) < at - edge, "{from:?} to {to:?}");
                assert!(*branch.solution() == before && *branch.system() == from);
                seen[if !is_blocked {
                    4
                } else {
                    2 + usize::from(matches!(error, Unfollowed::TooLong { .. }))
                }] += 1;
            }
            Err(other) => panic!("{other} from {from:?} to {to:?}"),
        }
    }
    let [clear, past_a_near_miss, folds, misnamed, refused] = seen;
    assert!(clear > 40 && past_a_near_miss > 10 && folds > 40, "{seen:?}");
    assert!(4 * misnamed < folds && 2 * refused < clear, "{seen:?}");
}

newton::system! {
    /// A curve in the shape of an S, which folds at `p = ±2`.
    struct Hysteresis { param p; var x in [-3, 2.5]; x^3 - 3 * x == p; }
}

#[test]
fn a_root_that_jumps_to_another_sheet_is_noticed() {
    let mut branch = Branch::new(Hysteresis { p: 0.0 }, [-1.7]).unwrap();
    // Newton's method alone ends on the upper sheet.
    assert!(Hysteresis { p: 4.0 }.certify([1.9]).is_ok());
    let Err(Unfollowed::Fold { reached, .. }) = branch.follow(Hysteresis { p: 4.0 }) else { panic!() };
    assert!((0.49..0.5).contains(&reached));
    assert!(branch.follow(Hysteresis { p: -2.0 }).unwrap().x.contains(-2.0));
}

#[test]
fn bounds_and_inequalities_hold_all_the_way() {
    // The root reaches 2.5 at p = 8.125.
    let mut branch = Branch::new(Hysteresis { p: 0.0 }, [1.7]).unwrap();
    let Err(Unfollowed::Bound { reached, .. }) = branch.follow(Hysteresis { p: 10.0 }) else { panic!() };
    assert!((0.81..=0.8125).contains(&reached));

    newton::system! { struct Obstacle { param p; var x in [-9, 9]; abs(x - 1) > 0.001; x == p; } }
    let mut branch = Branch::new(Obstacle { p: 0.0 }, [0.0]).unwrap();
    assert!(matches!(branch.follow(Obstacle { p: 2.0 }), Err(Unfollowed::Bound { .. })));

    newton::system! { struct Dip { param p; var x in [-1, p^2 - 0.01]; x == 0; } }
    let mut branch = Branch::new(Dip { p: -1.0 }, [0.0]).unwrap();
    assert!(matches!(branch.follow(Dip { p: 1.0 }), Err(Unfollowed::Bound { .. })));
}

#[test]
fn a_kink_is_passed_but_no_jump_or_gap() {
    newton::system! {
        struct Pieces {
            param p;
            var x in [-9, 9];
            2 * x + abs(x) == p + (if p > 1 { 1e-9 } else { 0 }) + 1e-9 * sqrt((p + 2)^2 - 1e-6);
        }
    }
    let mut branch = Branch::new(Pieces { p: -1.0 }, [-1.0]).unwrap();
    assert!((branch.follow(Pieces { p: 0.75 }).unwrap().mid().x - 0.25).abs() < 1e-8);
    for p in [2.0, -3.0] {
        assert!(matches!(branch.follow(Pieces { p }), Err(Unfollowed::Discontinuity { .. })));
    }
}

#[test]
fn a_long_step_is_refused_and_its_parts_are_proved() {
    newton::system! { struct Orbit { param mean; var anomaly; anomaly - 0.3 * sin(anomaly) == mean; } }
    let mut branch = Branch::new(Orbit { mean: 0.0 }, [0.0]).unwrap();
    assert!(branch.follow(Orbit { mean: 300.0 }).is_ok());

    newton::system! { struct Wheel { param turn; var x, y; x * cos(turn) + y * sin(turn) == 1; y * cos(turn) == x * sin(turn); } }
    let mut branch = Branch::new(Wheel { turn: 0.0 }, [1.0, 0.0]).unwrap();
    let error = branch.follow(Wheel { turn: 300.0 }).unwrap_err();
    assert!(matches!(error, Unfollowed::TooLong { .. }) && error.to_string().contains("shorter"));
    for turn in (1..=10).map(f64::from) {
        assert!((branch.follow(Wheel { turn }).unwrap().mid().y - turn.sin()).abs() < 1e-14);
    }
    let error = branch.follow(Wheel { turn: f64::NAN }).unwrap_err();
    assert!(matches!(error, Unfollowed::Input(Error::Parameter { .. })));
}

#[test]
fn an_interval_parameter_is_followed_for_all_its_values() {
    newton::system! { struct Root { param p: Interval; var x in [0, 9]; x^2 == p; } }
    let mut branch = Branch::new(Root { p: Interval::new(3.9, 4.1) }, [2.0]).unwrap();
    let x = branch.follow(Root { p: Interval::new(8.9, 9.1) }).unwrap().x;
    assert!(x.contains(8.9f64.sqrt()) && x.contains(9.1f64.sqrt()) && x.width() < 0.04);
}

newton::system! {
    /// The roots are `t = phase` and half a turn on.
    struct Crank { param phase; angle t; var x in [-2, 2]; sin(t - phase) == 0; x == cos(t); }
}

#[test]
fn an_angle_is_followed_across_the_seam() {
    use std::f64::consts::{PI, TAU};
    let (mut random, mut phase, mut crossings) = (Rng::with_seed(17), 0.0, 0);
    let is_due = |t: Interval, phase: f64| {
        let turns = ((t - phase) / TAU).mid();
        // The phase grows, and with it the rounding of `t - phase`.
        let error = 1e-14 * (100.0 + phase.abs());
        (turns - turns.round()).abs() < error && t.width() < error && -PI <= t.inf() && t.inf() <= PI
    };
    let mut branch = Branch::new(Crank { phase }, [20.0 * PI, 1.0]).unwrap();
    for _ in 0..rounds(200) {
        let before = branch.solution().t;
        phase += 3.0 * random.f64() - 1.0;
        let t = branch.follow(Crank { phase }).unwrap().t;
        crossings += usize::from((t - before).mignitude() > PI);
        assert!(
            is_due(t, phase) && is_due(Crank { phase }.certify([phase, 0.0]).unwrap().t, phase),
            "{phase}: {t}"
        );
    }
    assert!(crossings > 10);
    for start in [-PI, PI, 3.0 * PI] {
        assert!(Crank { phase: 0.0 }.certify([start, -1.0]).unwrap().t.contains(PI));
    }
}
