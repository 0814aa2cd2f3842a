//! Inverse kinematics: every pose in which a six-joint arm holds its tool at a given place and attitude.
//!
//! The arm has the layout of a UR5: a base that turns, three parallel joints, and two more in the wrist.

newton::system! {
    /// The joint angles `q` that put the tool at `place`, with its axes along `x`, `y` and `z`.
    struct Arm {
        param place[3], x[3], y[3], z[3];
        angle q[6];
        // Denavit and Hartenberg's table. A twist is the sine of a right angle, or 0.
        const rise = [0.089159, 0, 0, 0.10915, 0.09465, 0.0823];
        const length = [0, -0.425, -0.39225, 0, 0, 0];
        const twist = [1, 0, 0, 1, -1, 0];

        fn link(k) {
            let c = cos(q[k]);
            let s = sin(q[k]);
            let flat = 1 - abs(twist[k]);
            [[c, -s * flat, s * twist[k], length[k] * c],
             [s, c * flat, -c * twist[k], length[k] * s],
             [0, twist[k], flat, rise[k]],
             [0, 0, 0, 1]]
        }
        // Its columns are the tool's axes, and its place.
        let pose = prod(k in 0..6, link(k));
        fn column(j) = transpose(pose)[j][..3];

        column(3) == place;
        // Three right angles fix the attitude, but for half-turns, which the inequalities rule out.
        [dot(column(2), x), dot(column(2), y), dot(column(0), y)] == 0;
        [dot(column(2), z), dot(column(0), x)] >= 0.9;
    }
}

fn target() -> Arm {
    let [x, y, z] =
        [[2.0, 2.0, -1.0], [-1.0, 2.0, 2.0], [2.0, -1.0, 2.0]].map(|axis| axis.map(|part| part / 3.0));
    Arm { place: [0.4, 0.2, 0.3], x, y, z }
}

fn main() {
    println!("{:.4}", target().solve().styled());
}

/// Another library composes the same links, from rotations and shifts.
#[test]
fn each_of_the_eight_poses_reaches_the_target() {
    let links = [
        (0.089159, 0.0, 1.0),
        (0.0, -0.425, 0.0),
        (0.0, -0.39225, 0.0),
        (0.10915, 0.0, 1.0),
        (0.09465, 0.0, -1.0),
        (0.0823, 0.0, 0.0),
    ];
    let (arm, report) = (target(), target().solve());
    assert_eq!(report.count(), Some(8));
    for pose in report.solutions() {
        let mut frame = nalgebra::Isometry3::identity();
        for (angle, (rise, length, twist)) in pose.mid().q.into_iter().zip(links) {
            frame *= nalgebra::Isometry3::new([0.0, 0.0, rise].into(), [0.0, 0.0, angle].into());
            frame *= nalgebra::Isometry3::new(
                [length, 0.0, 0.0].into(),
                [twist * 90_f64.to_radians(), 0.0, 0.0].into(),
            );
        }
        let wanted = nalgebra::Matrix3x4::from([arm.x, arm.y, arm.z, arm.place]);
        assert!((frame.to_matrix().fixed_rows::<3>(0) - wanted).amax() < 1e-7);
    }
}
