//! Printed tables, and CSV.

use newton::{Interval, Status};

use super::{Crossing, Disk, Unbounded};

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

#[test]
fn a_table_has_names_certain_digits_and_a_verdict() {
    let report = Crossing.solver().tolerance(1e-14).solve();
    let expected = "\
#  status                x               y
1  Unique  -0.786151377757  0.618033988750
2  Unique   0.786151377757  0.618033988750
Proved: there are exactly 2 solutions in the domain.";
    assert_eq!(report.to_string(), expected);
    assert_eq!(format!("{report:.3}").lines().nth(1), Some("1  Unique  -0.786  0.618"));
    assert_eq!(format!("{:.2}", report.solutions()[1]), "Unique: x = 0.79, y = 0.62");
}

#[test]
fn small_and_large_numbers_keep_their_digits_and_their_points_align() {
    let system = newton::system! {
        var é in [-2000, 2000];
        (é + 1234.5678) * (é - 1.25e-12) * (é - 3.14159) == 0;
    };
    let text = format!("{:.3}", system.solve());
    let rows = [
        "#  status             é",
        "1  Unique  -1234.568",
        "2  Unique      1.25e-12",
        "3  Unique      3.142",
    ];
    assert_eq!(text.lines().take(4).collect::<Vec<_>>(), rows);
}

#[test]
fn every_printed_number_is_true_of_its_box() {
    let mut random = fastrand::Rng::with_seed(9);
    let everything = newton::system! { var x; x^2 >= -1 - x; };
    for _ in 0..3000 {
        let scale = 10_f64.powi(random.i32(-30..30));
        let inf = if random.u8(0..5) == 0 { 0.0 } else { (random.f64() - 0.5) * scale };
        let x = Interval::new(inf, inf + scale * 10_f64.powi(random.i32(-18..2)) * random.f64());
        let report = everything.solver().within([x]).work_limit(0).solve();
        let (cell, places) = (&report.pending()[0], random.usize(0..20));
        let text = if random.bool() { format!("{cell:.places$}") } else { cell.to_string() };
        let (number, value) = (&text["x = ".len()..], |text: &str| text.parse::<f64>().unwrap());
        let (low, high) = number.trim_matches(['[', ']']).split_once(", ").map_or_else(
            || {
                let (digits, exponent) = number.split_once('e').unwrap_or((number, "0"));
                let places = digits.split_once('.').map_or(0, |(_, after)| after.len());
                let half = 0.5 * 10_f64.powf(value(exponent) - places as f64) + 4e-16 * x.magnitude();
                (value(number) - half, value(number) + half)
            },
            |(low, high)| (value(low), value(high)),
        );
        assert!(low <= x.inf() && x.sup() <= high, "{x:?} is printed as {number}");
    }
}

#[test]
fn the_verdict_says_what_is_not_proved() {
    let none = Crossing.solver().within([Interval::new(2.0, 3.0); 2]).solve();
    assert_eq!(none.to_string(), "Proved: there is no solution in the domain.");
    let stopped = Crossing.solver().work_limit(0).solve().to_string();
    assert!(
        stopped.starts_with("Not proved: what 1 pending box holds.\nThe work limit stopped"),
        "{stopped}"
    );
    let multiple =
        newton::system! { var x in [0, 4]; (cosh(x - 0.1) - 1) * (sinh(x - 1.1) - x + 1.1) * (x - 3) == 0; }
            .solve()
            .to_string();
    let verdict = "\
Proved: 1 box holds exactly one solution; 1 box holds at least one solution; no solution lies outside the boxes.
Not proved: how many the Exists box holds; whether 1 Unknown box holds a solution.";
    assert!(multiple.contains(verdict), "{multiple}");
}

#[test]
fn a_long_report_is_abridged_and_shows_what_is_proved() {
    let report = Disk.solver().tolerance(0.05).solve();
    let text = report.to_string();
    let skipped = text
        .lines()
        .filter_map(|line| line.strip_prefix("... ")?.strip_suffix(" more")?.parse::<usize>().ok());
    let rows = |status: &str| text.lines().filter(|line| words(line)[1] == status).count();
    assert_eq!(
        (rows("Inner"), rows("Unknown"), skipped.sum::<usize>()),
        (20, 0, report.solutions().len() - 20)
    );
    let volume = words(text.split_once("volume from ").unwrap().1.split_once(';').unwrap().0);
    let (least, most): (f64, f64) = (volume[0].parse().unwrap(), volume[2].parse().unwrap());
    assert!(
        2.8 < least && least < std::f64::consts::PI && std::f64::consts::PI < most && most < 3.5,
        "{text}"
    );
    assert_eq!(format!("{report:#}").lines().count(), 1 + report.solutions().len() + 2);
}

#[test]
fn many_variables_stand_in_rows() {
    let report = newton::system! {
        var x[30] in [-9, 99];
        for i in 0..30 {
            (if i < 4 { x[i]^2 - 2 } else { x[i] - i - 0.5 }) == 0;
        }
    }
    .solve();
    let text = format!("{report:40.3}");
    let lines: Vec<&str> = text.lines().collect();
    assert_eq!(
        lines[..3],
        [
            "#            1       2       3       4",
            "status  Unique  Unique  Unique  Unique",
            "x[0]    -1.414  -1.414  -1.414  -1.414"
        ]
    );
    assert_eq!((lines[12], lines[23]), ("... 10 more", "... 12 more boxes"), "{text}");
    let whole = format!("{report:#40.3}");
    assert_eq!((whole.matches("Unique").count(), whole.matches("x[15] ").count()), (16, 4));
}

#[test]
fn csv_has_exact_numbers_and_the_pending_boxes() {
    let report = Disk.solver().tolerance(0.1).box_limit(60).solve();
    let csv = report.to_csv();
    let (head, rows) = csv.split_once('\n').unwrap();
    assert_eq!(head, "status,x.mid,x.inf,x.sup,y.mid,y.inf,y.sup");
    let finished = report.solutions().iter().map(|each| (format!("{:?}", each.status()), each.intervals()));
    let boxes: Vec<_> =
        finished.chain(report.pending().iter().map(|each| ("Pending".into(), each.intervals()))).collect();
    assert!(
        rows.lines().count() == boxes.len()
            && report.volume(Status::Inner).inf() > 0.0
            && !report.is_complete()
    );
    for (row, (status, cell)) in rows.lines().zip(boxes) {
        let numbers = row
            .strip_prefix(&format!("{status},"))
            .unwrap()
            .split(',')
            .map(|text| text.parse::<f64>().unwrap());
        assert!(numbers.eq(cell.iter().flat_map(|x| [x.mid(), x.inf(), x.sup()])), "{row}");
    }
    let unbounded = Unbounded { scale: 1.0 }.solver().work_limit(0).solve().to_csv();
    assert!(unbounded.ends_with("\nPending,0.0,-inf,inf,0.0,-inf,inf\n"), "{unbounded}");
}
