//! The systems of "Solving Polynomial Systems Using a Branch and Prune Approach", that of "A Constraint
//! Satisfaction Approach to a Circuit Design Problem", and dense quadrics.

// No benchmark uses all of this.
#![allow(dead_code)]

/// Calls a macro with the name, the file and the number of solutions of each system.
macro_rules! for_each_system {
    ($each:ident) => {
        $each!(circle, "circle.system", 2);
        $each!(broyden_20, "broyden_20.system", 1);
        $each!(broyden_320, "broyden_320.system", 1);
        $each!(more_cosnard_40, "more_cosnard_40.system", 1);
        $each!(i4, "i4.system", 1024);
        $each!(kin1, "kin1.system", 16);
        $each!(kin2, "kin2.system", 10);
        $each!(chemistry, "chemistry.system", 1);
        $each!(eco_7, "eco_7.system", 8);
        $each!(neuro_wide, "neuro_wide.system", 8);
        $each!(transistor, "transistor.system", 1);
        $each!(quadrics_8, "quadrics_8.system", 14);
    };
}
pub(crate) use for_each_system;

macro_rules! define {
    ($name:ident, $file:literal, $solutions:literal) => {
        pub mod $name {
            pub const TEXT: &str = include_str!($file);

            pub fn system() -> impl newton::System {
                newton::include_system!($file)
            }
        }
    };
}
for_each_system!(define);

/// Whether `cargo bench` started this program. `cargo test --benches` starts it too, unoptimised.
pub fn is_benchmarking() -> bool {
    std::env::args().any(|argument| argument == "--bench")
}
