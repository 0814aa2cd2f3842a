//! `ibexsolve`, of Ibex, with its default strategy.

use std::path::Path;

use newton_compiler::export::minibex;
use newton_compiler::model::FlatModel;

use crate::peer::{Outcome, Peer, seconds, values};

pub const PEER: Peer = Peer {
    program: "ibexsolve",
    input: "model.bch",
    extensions: &["bch", "mbx"],
    arguments: &["--eps-min=1e-8", "--sols", "model.bch"],
    restate: |model| Some(minibex(model).ok()?.body),
    read,
};

fn read(_: &FlatModel, printed: &str, _: &Path) -> Option<Outcome> {
    let boxes = |kind: &str| match values(printed, &format!("number of {kind} boxes")).next()? {
        "--" => Some(0),
        count => count.parse::<usize>().ok(),
    };
    if boxes("pending")? > 0 {
        return Some(Outcome::Unfinished);
    }
    let proved: Vec<Vec<[f64; 2]>> = printed
        .lines()
        .filter(|line| line.trim_start().starts_with("solution n"))
        .map(sides)
        .collect::<Option<_>>()?;
    // It may prove a root in several boxes, which then all meet.
    let is_new =
        |&(place, own): &(usize, &Vec<[f64; 2]>)| !proved[..place].iter().any(|other| meet(own, other));
    let is_decided = boxes("boundary")? + boxes("unknown")? == 0 && proved.len() == boxes("solution")?;
    let solutions = is_decided.then(|| proved.iter().enumerate().filter(is_new).count());
    Some(Outcome::Solved { solutions, time: seconds(values(printed, "cpu time used").next()?)? })
}

/// The box of a line such as `solution n°1 = ([0.5, 0.6] ; <2, 2>)`.
fn sides(line: &str) -> Option<Vec<[f64; 2]>> {
    let side = |text: &str| {
        let (inf, sup) = text.trim_matches([' ', '(', ')', '[', ']', '<', '>']).split_once(',')?;
        Some([inf.trim().parse().ok()?, sup.trim().parse().ok()?])
    };
    line.split_once('=')?.1.split(';').map(side).collect()
}

/// Whether two boxes meet, allowing for the digits that were not printed.
fn meet(a: &[[f64; 2]], b: &[[f64; 2]]) -> bool {
    let reaches = |sup: f64, inf: f64| inf - sup <= 1e-10 * sup.abs();
    a.iter().zip(b).all(|(a, b)| reaches(a[1], b[0]) && reaches(b[1], a[0]))
}
