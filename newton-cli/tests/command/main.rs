//! Runs the real program.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

const CIRCLE: &str = "var x, y in [-10, 10]; x^2 + y^2 == 1; y == x^2;";
const ROOT: &str = "param r; var x in [0, 9]; x^2 == r;";
/// Its search does not end for hours.
const ENDLESS: &str =
    "var x, y, z in [-1e4, 1e4]; sin(x * y) == z / 1e4; sin(y * z) == x / 1e4; sin(z * x) == y / 1e4;";

/// A new, empty folder.
fn folder(name: &str) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("command").join(name);
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

fn start(folder: &std::path::Path, flags: &str, input: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_newton"));
    command.current_dir(folder).args(flags.split(' ')).env_remove("CLICOLOR_FORCE");
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // After a mistake in the flags, nobody reads this.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child
}

/// The exit code, the standard output and the standard error.
fn finish(child: Child) -> (i32, String, String) {
    let done = child.wait_with_output().unwrap();
    let [out, error] = [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(!out.contains('\u{1b}') && !error.contains('\u{1b}'), "{out}{error}");
    (done.status.code().unwrap(), out, error)
}

fn run(flags: &str, input: &str) -> (i32, String, String) {
    finish(start(env!("CARGO_TARGET_TMPDIR").as_ref(), flags, input))
}

#[test]
fn it_prints_the_table_of_the_readme() {
    let table = "#  status          x         y\n1  Unique  -0.786151  0.618034\n2  Unique   0.786151  0.618034\n\
                 Proved: there are exactly 2 solutions in the domain.\n";
    assert_eq!(run("solve - --digits 6", CIRCLE), (0, table.into(), String::new()));
}

#[test]
fn csv_and_json_stand_alone() {
    let (code, csv, _) = run("solve - --set r=0.01 --format csv", ROOT);
    let row: Vec<f64> =
        csv.lines().nth(1).unwrap().split(',').skip(1).map(|it| it.parse().unwrap()).collect();
    assert!(
        code == 0 && csv.starts_with("status,x.mid,x.inf,x.sup\nUnique,") && row[1] < 0.1 && 0.1 <= row[2]
    );
    let (code, json, note) = run("solve - --work-limit 1000 --format json", ENDLESS);
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert!(code == 3 && json["stopped_by"] == "Work" && note.contains("`--work-limit`"));
}

#[test]
fn it_optimises() {
    const FENCE: &str = "param p; var a, b in [0, 99]; maximize a * b; 2 * (a + b) == p;";
    let (code, table, _) = run("optimize - --set p=12 --gap 1e-9 --digits 2", FENCE);
    assert!(code == 0 && table.starts_with("maximum  [") && table.contains("\na        3"), "{table}");
    let (code, json, _) = run("optimize - --set p=12 --equation-slack 1e-8 --format json", FENCE);
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert!(code == 0 && json["equation_slack"] == "1e-8" && json["shortfall"].is_null());
    let (code, csv, note) = run("optimize - --set p=12 --work-limit 0 --format csv", FENCE);
    assert!(code == 3 && csv.starts_with("complete,inf,sup,") && note.contains("`--work-limit`"));
    for (flags, input, code, words) in [
        ("optimize -", CIRCLE, 1, "no objective"),
        ("optimize - --set p=12 --gap -1", FENCE, 2, "at least 0"),
        ("optimize - --set p=[1,2]", FENCE, 2, "wide interval"),
    ] {
        let (found, out, error) = run(flags, input);
        assert!(found == code && out.is_empty() && error.contains(words), "{flags}: {error}");
    }
}

#[test]
fn each_mistake_has_its_code_and_its_advice() {
    for (flags, input, code, words) in [
        ("solve -", "var x;\nx == y;", 1, "<stdin>:2:6"),
        ("solve -", "var x; x == \"\u{1b}[2J\u{9b}\";", 1, "expected an expression"),
        ("solve -", "", 1, "has no variable"),
        ("solve -", "Variables x, y; Constraints x = y; end", 1, "`--allow underdetermined`"),
        ("solve missing.system", "", 1, "cannot read `missing.system`"),
        ("solve .", "", 1, "not a folder"),
        ("solve - --plot no/such/folder.svg", CIRCLE, 1, "cannot write"),
        ("solve -", ROOT, 2, "`--set r=VALUE`"),
        ("solve - --set R=1", ROOT, 2, "did you mean `r`?"),
        ("solve - --set r=abc", ROOT, 2, "`abc` is no value"),
        ("solve - --set r", ROOT, 2, "`reach=1.2`"),
        ("solve - --tolerance -1", CIRCLE, 2, "a positive number"),
        ("solve - --time-limit soon", CIRCLE, 2, "`10s`"),
        ("solve - --plot a.svg --axes x,q", CIRCLE, 2, "no variable `q`"),
        ("solve a.svg --plot a.svg", "", 2, "the model's own file"),
        ("check -", "struct S<N in [1, 2]> { var x; x == N; }", 1, "`--size`"),
    ] {
        let found = run(flags, input);
        assert!(found.0 == code && found.1.is_empty() && found.2.contains(words), "{flags}: {found:?}");
    }
}

#[test]
fn a_file_is_read_whatever_its_name_and_encoding() {
    let (folder, text) = (folder("files"), "\u{feff}Variables x in [−9, 9];\r\nConstraints x² = 4;\r\nend");
    for name in ["A.BCH", "plain", "saved.txt"] {
        std::fs::write(folder.join(name), text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>())
            .unwrap();
        let (code, table, _) = finish(start(&folder, &format!("solve {name} --plot graph.svg"), ""));
        assert!(code == 0 && table.contains("exactly 2 solutions"));
    }
    assert!(std::fs::read_to_string(folder.join("graph.svg")).unwrap().contains("<path"));
}

#[test]
fn a_closed_pipe_is_no_mistake() {
    let mut child =
        start(&folder("pipe"), "solve - --tolerance 0.01 --format csv", "var x, y; x^2 + y^2 <= 1;");
    drop(child.stdout.take());
    assert_eq!(finish(child), (0, String::new(), String::new()));
}

#[cfg(unix)]
#[test]
fn ctrl_c_prints_and_saves() {
    let folder = folder("interrupt");
    let child = start(&folder, "solve - --checkpoint saved --threads 1", ENDLESS);
    while !folder.join("saved").exists() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert!(
        Command::new("sh").arg("-c").arg(format!("kill -INT {}", child.id())).status().unwrap().success()
    );
    let (code, table, _) = finish(child);
    assert!(
        code == 3 && table.contains("Ctrl-C stopped the search. With the same `--checkpoint`"),
        "{table}"
    );
    assert_eq!(finish(start(&folder, "solve - --checkpoint saved --work-limit 1", ENDLESS)).0, 3);
    let (code, _, error) = finish(start(&folder, "solve - --checkpoint saved", CIRCLE));
    assert!(code == 1 && error.contains("other equations"));
}

#[test]
fn check_summarises() {
    let (code, summary, _) =
        run("check -", "param r; var x[2] in [0, 1], z; x[0] == x[1]^2; x[0] + x[1] == r; z == x[0]; z > 0;");
    for line in [
        "3: `x[2]` and `z`",
        "not set       `r`",
        "unbounded     `z`",
        "2 square blocks, the largest of 2 variables",
    ] {
        assert!(code == 0 && summary.contains(line), "{summary}");
    }
}

#[test]
fn converting_keeps_the_solutions() {
    let minibex =
        "Constants c in [3.9, 4.1]; A[2][2] = ((1, 2); (0, 1)); function f(t) s = t^2; return s - c; end
                   Variables x[2] in [-9, 9]; Constraints A*x = (f(x(2)); 1); end";
    let (ours, solved) = (run("convert -", minibex).1, run("solve -", minibex));
    assert!(ours.contains("var x[2] in [-9, 9];") && solved.1.contains("exactly 1"));
    assert_eq!(run("solve -", &ours), solved);
    assert_eq!(
        run("solve -", &run("convert - --to minibex --set r=4", ROOT).1),
        run("solve - --set r=4", ROOT)
    );
    assert_eq!(run("convert -", "Variables let; Constraints let = 1; end").0, 1);
}

#[test]
fn there_is_help_and_completion() {
    assert!(run("--help", "").1.contains("Examples:") && run("solve --help", "").1.contains("--time-limit"));
    assert!(run("completions bash", "").1.contains("--checkpoint"));
}

#[test]
fn a_count_may_have_an_exponent() {
    let stopped =
        run("solve - --work-limit 1e6 --box-limit 1_000_000 --solution-limit 2.5e3 --threads 1", ENDLESS);
    assert_eq!(stopped, run("solve - --work-limit 1000000 --threads 1", ENDLESS));
    assert!(stopped.0 == 3 && run("solve - --work-limit 1.5", ENDLESS).2.contains("a whole number"));
}

#[test]
fn the_time_limit_stops_the_reading() {
    let slow = "const H[i in 0..36][j in 0..36] = 1 / (i + j + 1); const I = H^0;
                var l in [0, 3]; minimize l; det(H - l * I) == 0;";
    for command in ["solve", "optimize"] {
        let (code, out, error) = run(&format!("{command} - --time-limit 1ms"), slow);
        assert!(code == 3 && out.is_empty() && error.contains("while the model was being read"), "{error}");
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_the_reading() {
    let (folder, shell) =
        (folder("reading"), |line: String| Command::new("sh").arg("-c").arg(line).status().unwrap());
    assert!(shell(format!("mkfifo '{}'", folder.join("pipe").display())).success());
    let child = start(&folder, "optimize pipe", "");
    // This returns once the program has opened the other end.
    let _pipe = std::fs::File::create(folder.join("pipe")).unwrap();
    assert!(shell(format!("kill -INT {}", child.id())).success());
    let (code, _, error) = finish(child);
    assert!(code == 3 && error.contains("Ctrl-C stopped the reading"), "{error}");
}

#[test]
fn a_checkpoint_leaves_the_files_beside_it_alone() {
    let folder = folder("beside");
    for name in ["k.lock", "k.partial"] {
        std::fs::write(folder.join(name), CIRCLE).unwrap();
        assert_eq!(finish(start(&folder, &format!("solve {name} --checkpoint k"), "")).0, 0);
        assert_eq!(std::fs::read_to_string(folder.join(name)).unwrap(), CIRCLE);
    }
    assert_eq!(std::fs::read_dir(folder).unwrap().count(), 3);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_leaves_the_earlier_file() {
    let folder = folder("full");
    std::fs::write(folder.join("model"), "var x[200] in [0, 1]; x == 0.5;").unwrap();
    for flags in ["solve model --plot out", "convert model --to minibex --output out"] {
        std::fs::write(folder.join("out"), "earlier").unwrap();
        // No file may grow past one block.
        let line = format!("trap '' XFSZ; ulimit -f 1; exec \"$0\" {flags}");
        let mut shell = Command::new("sh");
        let done =
            shell.current_dir(&folder).args(["-c", &line, env!("CARGO_BIN_EXE_newton")]).output().unwrap();
        assert!(
            done.status.code() == Some(1)
                && String::from_utf8_lossy(&done.stderr).contains("cannot write `out`")
        );
        assert_eq!(std::fs::read_to_string(folder.join("out")).unwrap(), "earlier");
        assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 2);
    }
}

#[test]
fn converting_keeps_an_optimum_or_says_how_it_changes() {
    let guarded = "Variables x in [-4, -1], n integer in {[0, 5]}; Objectives MAX n - x/8;
                   Constraints log(x) >= 0 -> table({n}, {0, 1});";
    assert!(run("optimize - --digits 1", &run("convert -", guarded).1).1.starts_with("maximum  [5.5, 5."));
    let (code, minibex, note) = run("convert - --to minibex", guarded);
    assert!(
        code == 0 && note.contains("the negative") && run("optimize -", &minibex).1.contains("-5.5000"),
        "{minibex}"
    );
}

#[test]
fn it_gives_more_places_than_a_float_has() {
    let (code, out, _) = run("solve - --digits 50 --set r=2", ROOT);
    assert!(code == 0 && out.contains("x = 1.41421356237309504880168872420969807856967187537695\n"), "{out}");
    let (code, out, _) = run("solve - --digits 300 --set r=[2,3]", ROOT);
    assert!(code == 0 && out.contains("not known to 300 places: a parameter"), "{out}");
}
