//! What the benchmark `compare` writes for RealPaver, and reads of its results.

#[expect(dead_code, reason = "no peer is run")]
#[path = "../../benches/compare/peer.rs"]
pub mod peer;
#[path = "../../benches/compare/realpaver.rs"]
mod realpaver;

use newton_compiler::import::model_of;
use peer::Outcome;

#[test]
fn a_negative_power_is_written_as_a_quotient() {
    let text = (realpaver::PEER.restate)(&model_of("var x in [-9, 9]; 2 / x^-3 == 1;").unwrap()).unwrap();
    assert!(text.contains("2/(1/x0^3) - 1 == 0"), "{text}");
}

#[test]
fn only_validated_boxes_count() {
    let (model, folder) =
        (model_of("var x; x == 1;").unwrap(), std::path::Path::new(env!("CARGO_TARGET_TMPDIR")));
    let count = |printed: &str, marks: [&str; 2]| {
        let listed = marks.map(|mark| format!("SOLUTION 1 [1e-09] [{mark}]\nx = [1, 1]\n"));
        std::fs::write(folder.join("model.sol"), listed.concat()).unwrap();
        let Some(Outcome::Solved { solutions, .. }) = (realpaver::PEER.read)(&model, printed, folder) else {
            panic!()
        };
        solutions
    };
    let complete = "Search status....... complete\nNumber of solutions.... 2";
    assert_eq!(count(complete, ["exact", "feasible"]), Some(2));
    assert_eq!(count(complete, ["feasible", "unvalidated"]), None);
    assert_eq!(count("Status.... solved feasible", ["", ""]), None);
}
