//! The methods of `Lanes`, the sets on them, the choice of a back end, and the arena.

use fastrand::Rng;
use newton_core::arithmetic::interval::round;
use newton_core::arithmetic::{Arena, Backend, Interval, Intervals, Job, Lanes, Mask, dispatch};

use super::samples::{any_interval, corner_intervals, float};
use super::{INF, rounds, steps};

/// Runs a generic function on every back end that the machine has.
macro_rules! on_each_back_end {
    ($($test:ident $body:ident;)*) => {$(
        #[test]
        fn $test() {
            struct Test;
            impl Job for Test {
                type Output = ();
                fn run<L: Lanes>(self) {
                    L::enter(#[inline(always)] || $body::<L>());
                }
            }
            Backend::available().for_each(|backend| dispatch(backend, Test).unwrap());
        }
    )*};
}

on_each_back_end! {
    upward_rounding_is_never_low_and_barely_high rounding;
    comparisons_masks_and_reductions_follow_the_lanes comparisons;
    sets_on_lanes_agree_with_the_scalar sets;
    the_arena_aligns_its_pieces_and_keeps_them_apart arena;
}

fn vector<L: Lanes>(mut lane: impl FnMut() -> f64) -> L {
    let mut all = L::splat(0.0);
    all.lanes_mut().fill_with(&mut lane);
    all
}

/// The scalar rounding is exact, as its own tests show.
fn rounding<L: Lanes>() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..rounds(5000) {
        let (a, b) = (vector::<L>(|| float(&mut rng)), vector::<L>(|| float(&mut rng)));
        let (sum, product, quotient) = (a.add_up(b), a.mul_up(b), a.div_up(b));
        for (lane, (&a, &b)) in a.lanes().iter().zip(b.lanes()).enumerate() {
            let check = |computed: L, exact: f64, floor: f64| {
                let computed = computed.lanes()[lane];
                let near = steps(computed, exact) <= 2 || computed - exact <= floor;
                assert!(computed >= exact && near, "{} {a:e} {b:e}: {computed:e} for {exact:e}", L::BACKEND);
            };
            check(sum, round::add_up(a, b), 0.0);
            check(product, round::mul_up(a, b), 0.0);
            if b != 0.0 {
                check(quotient, round::div_up(a, b), 4.0 * f64::MIN_POSITIVE);
                assert!(a != 0.0 || (product.lanes()[lane] == 0.0 && quotient.lanes()[lane] == 0.0));
            }
        }
    }
}

fn comparisons<L: Lanes>() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..rounds(300) {
        let mut any = || vector::<L>(|| [f64::NAN, -INF, -1.0, 0.0, 2.0, INF][rng.usize(..6)]);
        let (a, b, bits) = (any(), any(), rng.u32(..));
        let mask = L::Mask::from_bits(bits);
        let full = (1 << L::WIDTH) - 1;
        assert_eq!((mask.bits(), (!mask).bits()), (bits & full, !bits & full));
        assert_eq!((mask.any(), mask.all()), (bits & full != 0, bits & full == full));
        assert_eq!(((mask & !mask).bits(), (mask | !mask).bits()), (0, full));
        for (lane, (&x, &y)) in a.lanes().iter().zip(b.lanes()).enumerate() {
            let same =
                |vector: L, expected: f64| assert_eq!(vector.lanes()[lane].to_bits(), expected.to_bits());
            same(a.min(b), if x < y { x } else { y });
            same(a.max(b), if x > y { x } else { y });
            same(L::select(mask, a, b), if bits >> lane & 1 == 1 { x } else { y });
            let found = [a.less(b), a.less_equal(b), a.equal(b)].map(|mask| mask.bits() >> lane & 1 == 1);
            assert_eq!(found, [x < y, x <= y, x == y]);
        }
        let whole = vector::<L>(|| f64::from(rng.i16(..)));
        assert_eq!(whole.total(), whole.lanes().iter().sum());
        assert_eq!(whole.greatest(), whole.lanes().iter().copied().fold(-INF, f64::max));
        let sizes = vector::<L>(|| float(&mut rng).abs().max(f64::MIN_POSITIVE));
        assert!(
            sizes.rough_log2().lanes().iter().zip(sizes.lanes()).all(|(y, x)| (y - x.log2()).abs() < 0.0435)
        );
    }
}

fn sets<L: Lanes>() {
    let mut rng = Rng::with_seed(7);
    for a in (0..rounds(500))
        .map(|_| any_interval(&mut rng))
        .collect::<Vec<_>>()
        .into_iter()
        .chain(corner_intervals())
    {
        let b = any_interval(&mut rng);
        let (x, y) = (Intervals::<L>::splat(a), Intervals::<L>::splat(b));
        assert!(a.contains(x.mid().greatest()) && x.width().greatest() >= a.width(), "{a:?}");
        assert_eq!((x.magnitude().greatest(), x.mignitude().greatest()), (a.magnitude(), a.mignitude()));
        assert_eq!(x.hull(y).lane(0), a.hull(b));
        assert_eq!(x.intersect(y).is_empty().all(), a.intersect(b).is_empty());
        assert!(a.intersect(b).is_empty() || x.intersect(y).lane(0) == a.intersect(b));
        for failed in [f64::NAN, INF, -INF] {
            assert_eq!(Intervals::point(L::splat(failed)).lane(0), Interval::point(failed));
            assert_eq!(x.scale(L::splat(failed)).lane(0), Interval::ENTIRE);
        }
        let failed = Intervals::<L>::splat(Interval::raw(f64::NAN, f64::NAN));
        assert!(x.intersect(failed).lane(0) == a && !failed.is_empty().any());
    }
}

fn arena<L: Lanes>() {
    // One word of bytes, the boxes with what may align them, and three words of numbers.
    let needed = 1 + (4 * L::WIDTH + L::WIDTH - 1) + 3;
    let mut memory = vec![0; needed + 8];
    for offset in 0..8 {
        let mut arena = Arena::new(&mut memory[offset..offset + needed]);
        assert!(arena.take::<u64>(needed + 1).is_none() && arena.take::<L>(usize::MAX).is_none());
        let bytes = arena.take::<u8>(3).unwrap();
        let boxes = arena.take::<Intervals<L>>(2).unwrap();
        let numbers = arena.take::<u32>(5).unwrap();
        assert!(boxes.as_ptr().is_aligned());
        bytes.fill(1);
        boxes.fill(Intervals::entire());
        numbers.fill(2);
        assert!(bytes == [1; 3] && numbers == [2; 5]);
        assert!(boxes.iter().all(|x| (0..L::WIDTH).all(|lane| x.lane(lane) == Interval::ENTIRE)));
    }
}

#[test]
fn dispatch_runs_just_the_available_back_ends() {
    struct Name;
    impl Job for Name {
        type Output = Backend;
        fn run<L: Lanes>(self) -> Backend {
            L::BACKEND
        }
    }
    for backend in [Backend::Portable, Backend::Avx2, Backend::Avx512, Backend::Neon] {
        assert_eq!(dispatch(backend, Name), backend.is_available().then_some(backend));
    }
    assert!(Backend::best().is_available());
    assert_eq!(Backend::Neon.is_available(), cfg!(target_arch = "aarch64"));
    #[cfg(target_arch = "x86_64")]
    assert_eq!(
        Backend::Avx2.is_available(),
        is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")
    );
}
