//! Each step that discards part of a box, on its own: a solution in the box is still there afterwards.

use fastrand::Rng;
use newton::{Backend, Interval, Status};
use newton_core::arithmetic::{Intervals, Job, Lanes, Mask, dispatch};
use newton_runtime::context::Settings;
use newton_runtime::search::Findings;
use newton_runtime::strategy::alone::{Operator, contract};

use super::planted::{Style, plant};
use super::rounds;
use super::search::{Compiled, meets, point};

/// Counts the findings that hold a solution.
struct Witnesses {
    solution: Vec<Interval>,
    count: usize,
    /// The boxes that came out, and those that were proved.
    cells: Vec<Vec<Interval>>,
    proofs: usize,
}

impl Findings for Witnesses {
    fn has_room(&self, _: usize) -> bool {
        true
    }

    fn root(&mut self, status: Option<Status>, root: &[Interval], _: &[Interval]) {
        self.count += usize::from(status.is_some() && meets(root, &self.solution));
        self.proofs += 1;
    }

    fn cell(&mut self, _: Status, cell: &[Interval], _: bool) {
        self.count += usize::from(meets(cell, &self.solution));
        self.cells.push(cell.to_vec());
    }

    fn covers(&self, _: &[Interval]) -> bool {
        false
    }

    fn wants_more(&self) -> bool {
        true
    }
}

/// A box around a point, which is often on a face, where the least slip loses it.
pub fn box_around(random: &mut Rng, solution: &[f64], widest: i32) -> Vec<Interval> {
    let scale =
        2.0_f64.powi(if random.bool() { random.i32(-4..=0) + widest } else { random.i32(-54..=widest) });
    let mut reach = || match random.u32(..40) {
        0 if widest > 0 => [1e300, f64::INFINITY][random.usize(..2)],
        0..12 => 0.0,
        _ => scale * random.f64(),
    };
    solution.iter().map(|x| Interval::new(x - reach(), x + reach())).collect()
}

/// Contracts boxes around a solution, among others that lie beside it. Returns how many shrank or were proved.
pub fn check(
    compiled: &Compiled,
    solution: &[f64],
    operator: Operator,
    random: &mut Rng,
    text: &str,
    widest: i32,
) -> usize {
    let mut boxes: Vec<_> = (0..8).map(|_| box_around(random, solution, widest)).collect();
    let beside: Vec<f64> = solution.iter().map(|x| x + 20.0).collect();
    boxes.extend((0..3).map(|_| box_around(random, &beside, 0)));
    random.shuffle(&mut boxes);
    let mut gains = 0;
    for backend in Backend::available() {
        let mut found = Witnesses { solution: point(solution), count: 0, cells: Vec::new(), proofs: 0 };
        contract(&compiled.system(), backend, operator, &Settings::DEFAULT, &boxes.concat(), &mut found);
        assert!(
            found.count >= 8,
            "{operator:?} on {backend} loses {solution:?} from one of {boxes:?}\n{text}"
        );
        gains += found.proofs + found.cells.iter().filter(|cell| !boxes.contains(cell)).count();
    }
    gains
}

impl Compiled {
    /// Whether an operator excludes the box of some radius around a point.
    pub fn excludes(&self, operator: Operator, centre: &[f64], radius: f64) -> bool {
        let cell: Vec<_> = centre.iter().map(|x| Interval::new(x - radius, x + radius)).collect();
        let mut found = Witnesses { solution: point(centre), count: 0, cells: Vec::new(), proofs: 0 };
        contract(&self.system(), Backend::best(), operator, &Settings::DEFAULT, &cell, &mut found);
        found.cells.is_empty() && found.proofs == 0
    }
}

fn check_random(operator: Operator, first_seed: u64) {
    let mut gains = 0;
    for seed in first_seed..first_seed + rounds(100) {
        let random = &mut Rng::with_seed(seed);
        let variables = random.usize(1..=4);
        let equations =
            if operator == Operator::Newton { variables } else { random.usize(1..=variables + 1) };
        let (inequalities, depth) = (random.usize(..2), random.usize(1..=3));
        let (is_polynomial, travel) = (random.u32(..3) == 0, [0.0, 0.0, 1e-3][random.usize(..3)]);
        let style = Style { variables, equations, inequalities, depth, is_polynomial, travel };
        if let Some(planted) = plant(random, style) {
            let text = format!("seed {seed}\n{}", planted.text);
            gains += check(&planted.compiled, &planted.solutions[0], operator, random, &text, 2);
        }
    }
    assert!(gains as u64 > rounds(100), "{operator:?} hardly did anything");
}

/// An image that only touches its region's edge proves no uniqueness: `0 x = 0` has every box as its own image.
#[test]
fn an_image_must_lie_strictly_inside() {
    struct Interior;

    impl Job for Interior {
        type Output = [bool; 5];

        fn run<L: Lanes>(self) -> [bool; 5] {
            let of = |[inf, sup]: [f64; 2]| Intervals::new(L::splat(inf), L::splat(sup));
            let images = [
                [1.0_f64.next_up(), 2.0_f64.next_down()],
                [1.0, 1.5],
                [1.5, 2.0],
                [1.0, 2.0],
                [1.5, f64::NAN],
            ];
            images.map(|image| of(image).is_interior(of([1.0, 2.0])).any())
        }
    }
    for backend in Backend::available() {
        assert_eq!(dispatch(backend, Interior), Some([true, false, false, false, false]), "{backend}");
    }
}

#[test]
fn propagation() {
    check_random(Operator::Propagation, 5_000_000);
}

#[test]
fn relaxation() {
    check_random(Operator::Relaxation, 6_000_000);
}

#[test]
fn relaxation_of_second_order() {
    check_random(Operator::SecondOrder, 6_500_000);
}

#[test]
fn linear_part() {
    check_random(Operator::LinearPart, 6_700_000);
}

#[test]
fn shaving() {
    check_random(Operator::Shaving, 7_000_000);
}

#[test]
fn dense_newton() {
    check_random(Operator::Newton, 8_000_000);
}
