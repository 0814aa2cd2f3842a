//! A search that is stopped has roots to show, and a curve starves nothing.

use newton::{Backend, Status};
use newton_runtime::context::Settings;

use super::search::{Compiled, Engine, meets, point};

/// The search goes up from the lowest corner, and is far from the top when it stops.
#[test]
fn the_local_solver_proves_a_planted_root_long_before_the_search_reaches_it() {
    let text = "const N = 14; var x[N] in [-3, 3];
        fn f(x, i) = 3 * x[i] + sum(j in 0..N, sin(1 + i * i + 7 * j * i + j) * sin(x[j] * x[(j + i + 1) % N]));
        const root = [0.25, 0.5, 0.25, 0.5, 0.25, 0.5, 0.25, 0.5, 0.25, 0.5, 0.25, 0.5, 0.25, 0.5];
        for i in 0..N { f(x, i) == f(root, i); }";
    let answer = Compiled::new(text, &[]).unwrap().search(
        Engine::Default(Backend::best()),
        &Settings::DEFAULT,
        24_000_000,
    );
    let root = point(&[0.25, 0.5].repeat(7));
    assert_eq!(answer.around(&root), [Status::Unique]);
    assert!(answer.pending.iter().any(|cell| meets(cell, &root) && cell.iter().any(|x| x.width() > 1.0)));
}

#[test]
fn a_root_beside_a_curve_is_proved_and_the_curve_stays_coarse() {
    // The circle is multiplied out, so that the compiler sees no factor.
    let text = "var x, y in [-30, 30];
        x^3 + x * y^2 - x - 2.5 * x^2 - 2.5 * y^2 + 2.5 == 0;
        x^2 * y + y^3 - y - 2 * x^2 - 2 * y^2 + 2 == 0;";
    let answer = Compiled::new(text, &[]).unwrap().search(
        Engine::Default(Backend::best()),
        &Settings::DEFAULT,
        20_000_000,
    );
    assert_eq!(answer.around(&point(&[2.5, 2.0])), [Status::Unique]);
    assert!(answer.covers(&point(&[1.0, 0.0])) && answer.covers(&point(&[0.0, -1.0])));
    assert!(
        answer.pending.iter().flatten().all(|x| x.width() <= 1.0),
        "some part of the domain was not reached"
    );
}
