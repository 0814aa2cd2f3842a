//! Systems that are read at run time.
//!
//! Frozen at release b7724cc: never edit this file.

use newton::{Error, Interval, Language, Mistake, Model, ModelError, ModelReader, Named};

#[test]
fn reading_setting_and_solving() {
    let text = "param r, a[2] = [1.0, 2.0]; var x[2] in [0, 9]; complex z; let half = x[0] / 2;
                x[0]^2 == r; x[1] == a[0] + a[1]; z == 2i;";
    let mut model: Model = text.parse().unwrap();
    assert!(matches!(model.try_solve(), Err(Error::Unset { .. })));
    model.set("r", "9").unwrap();
    model.set("a[0]", Interval::point(3.0)).unwrap();
    model.set("a", [2.0, 2.0]).unwrap();
    assert!(model.parameters()["r"].contains(9.0) && model.domain()["x[1]"] == Interval::new(0.0, 9.0));

    let report = model.solver().tolerances(|of| of["x[0]"] = 1e-12).solve();
    let solution = &report.solutions()[0];
    let (lets, middle): (Named<Interval>, Named<f64>) = (model.lets(solution), solution.mid());
    assert!(report.count() == Some(1) && lets["half"].contains(1.5) && (middle["x[1]"] - 4.0).abs() < 1e-9);
    assert!(solution.elements("x").unwrap()[0].contains(3.0) && solution.get("y").is_none());
    assert!(solution.complex("z").unwrap().im.contains(2.0) && solution["z.re"].contains(0.0));
    assert!(model.clone().certify([3.1, 4.1, 0.1, 2.1]).is_ok() && model.solve().count() == Some(1));
    assert_eq!(Model::parse(&model.to_minibex()).unwrap().solve().count(), Some(1));
}

#[test]
fn readers_and_mistakes() {
    let reader: ModelReader = Model::reader().allow("unused").size(3).language(Language::Newton);
    let family = reader.read(&b"struct S<N in [1, 2]> { param p = 0.5; var x in [0, 9]; x == N; }"[..]).unwrap();
    assert!(family.solve().solutions()[0]["x"].contains(3.0));
    let minibex = Model::reader().language(Language::Minibex).parse("Variables x in [1, 2]; Minimize x^2;");
    let realpaver = Model::reader().language(Language::RealPaver).parse("Variables n integer in [1, 4]; Objectives MAX n;");
    assert!(minibex.unwrap().optimize().value().contains(1.0) && realpaver.unwrap().optimize().value().contains(4.0));

    let error: ModelError = Model::parse("var x in [0, 1];\nx^2 == y;").unwrap_err();
    let first: &Mistake = &error.mistakes()[0];
    assert_eq!((first.line(), first.column(), first.file(), first.place().unwrap().1), (Some(2), Some(8), None, 24..25));
    assert!(first.message().contains("`y`") && !first.help().is_empty() && Model::open("no/such.system").is_err());
}
