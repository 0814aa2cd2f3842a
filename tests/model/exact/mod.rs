//! The exact methods: each on planted roots, and all together on jobs whose roots are known in closed form.

mod balls;
mod digits;
mod jobs;
mod planted;

use newton::{Interval, Model};
use newton_core::system::network::Compiled;
use newton_symbolic::system::System;

fn model(text: &str) -> Option<Model> {
    let checks = ["unused", "singular", "infeasible", "duplicate", "underdetermined"];
    checks.into_iter().fold(Model::reader(), |reader, check| reader.allow(check)).parse(text).ok()
}

fn system(model: &Model) -> System {
    System::read(model.exact_text(), model).unwrap()
}

fn holds(cell: &[Interval], point: &[f64]) -> bool {
    cell.iter().zip(point).all(|(x, &value)| x.contains(value))
}
