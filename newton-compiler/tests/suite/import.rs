//! Foreign models, against the same systems written in our language.

use fastrand::Rng;
use newton_compiler::import::{import, with_excerpt};
use newton_compiler::model::FlatModel;
use newton_compiler::read::Format::{Minibex, Newton, RealPaver};
use newton_compiler::read::{Format, decode};
use newton_compiler::syntax::Check;
use newton_core::arithmetic::Interval;

use crate::{model, rounds};

#[track_caller]
pub fn imported(text: &str, format: Format) -> FlatModel {
    let mut imported = import(text, format, &Check::ALL.map(|(_, check)| check));
    assert!(imported.diagnostics.is_empty(), "{text}\n{}", imported.diagnostics);
    imported.analysis.models.remove(0)
}

/// Compares bounds, senses, and values at random points. Each parameter is 0.75.
#[track_caller]
pub fn assert_same(found: &FlatModel, expected: &FlatModel) {
    let outline = |model: &FlatModel| {
        let finite: Vec<_> =
            model.variables.iter().map(|at| [at.lower.is_some(), at.upper.is_some()]).collect();
        (finite, model.relations.iter().map(|relation| relation.sense).collect::<Vec<_>>())
    };
    assert_eq!(outline(found), outline(expected));
    let mut random = Rng::with_seed(31);
    for low in [0.0, 0.0, -1.0, -1.0, -1.0] {
        let point: Vec<f64> = found.variables.iter().map(|_| low + (1.0 - low) * random.f64()).collect();
        let [found, expected] = [found, expected].map(|model| {
            let bounds = model.variables.iter().flat_map(|at| [at.lower, at.upper]).flatten();
            let roots: Vec<_> = model.values().into_iter().chain(bounds).collect();
            model.graph.evaluate(&roots, &point, &vec![0.75; model.parameters])
        });
        let agree =
            |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-12 * b.abs().max(1.0) || (a.is_nan() && b.is_nan());
        assert!(found.iter().zip(&expected).all(agree), "{found:?} is not {expected:?}");
    }
}

const MINIBEX: [(&str, &str); 12] = [
    (
        "Constants n = 2^2 - 1; h = 1./(n + 1); *c = .5e1; Variables x[n] in [-oo, c], y; z in [1.E-3, +oo];
         Constraints for i = 1:n; x(i)^2 - h*i >= y end x[0] < z; (y <= #3fe0000000000000); end",
        "var x[3] in [-inf, 5]; var y; var z in [0.001, inf];
         for i in 0..3 { x[i]^2 - (i + 1) / 4 >= y; } x[0] < z; y <= 0.5;",
    ),
    (
        "variables x, y; constraints -x^2*y = 2^-x + x/-y - x*-y/3; (x - y - 1)/2/y = x^(-2)*y + (x^2)^3; end",
        "var x, y; -(x^2) * y == 2^(-x) - x / y + x * y / 3; (x - y - 1) / (2 * y) == y / x^2 + x^6;",
    ),
    (
        "variables x, y; constraints sqr(x) + pow(y, 3) = max(x, y, 0.5) - min(x, y); ln(x) = chi(x - y, 1, y);
         atan2(x, y) = ceil(2.5) * floor(2.5) * sign(x) * pi; sum(k = 2:4, k*x) = 0 end",
        "var x, y; x^2 + y^3 == max(max(x, y), 0.5) - min(x, y); ln(x) == if x <= y { 1 } else { y };
         atan2(x, y) == 6 * sign(x) * pi; 9 * x == 0;",
    ),
    (
        "variables x; constraints s = x + 1; for i = 1:2; t = i*s; t = 3; end; s = 2; end",
        "var x; x + 1 == 3; 2 * (x + 1) == 3; x + 1 == 2;",
    ),
    (
        "constants A[2][3] = ((1, 2, 3); (4, 5, 6)); b[2] = (7; 8); variables x[3];
         constraints A*x = b; x'*x <= 1; (A'*b)(3) = x(1); -x/2 + 3*x >= 0; end",
        "var x[3]; x[0] + 2 * x[1] + 3 * x[2] == 7; 4 * x[0] + 5 * x[1] + 6 * x[2] == 8;
         sum(i in 0..3, x[i]^2) <= 1; 69 == x[0]; for i in 0..3 { 2.5 * x[i] >= 0; }",
    ),
    (
        "variables m[2][3]; constraints for i = 1:2; m(i)*(1; 2; 3) = m(i, 3); end
         for j = 1:3; (5, 7)*m(:, j) = 0; end m(2, 2:3) = (1, 2); m(:, 1:2)'(1, 2) = 0; end",
        "var m[2][3]; for i in 0..2 { m[i][0] + 2 * m[i][1] + 3 * m[i][2] == m[i][2]; }
         for j in 0..3 { 5 * m[0][j] + 7 * m[1][j] == 0; } m[1][1] == 1; m[1][2] == 2; m[1][0] == 0;",
    ),
    (
        "variables u[2], v[2], w[1]; constraints (u, v) = u*v'; (u; v(1))(3) = 0; for i = 1:1; w(i) = u(i, i); end end",
        "var u[2], v[2], w; for i in 0..2 { u[i] == u[i] * v[0]; v[i] == u[i] * v[1]; } v[0] == 0; w == u[0];",
    ),
    (
        "constants c = 9; function turn(a, p[2]) c = cos(a); s = sin(a); return ((c, -s); (s, c))*p; end
         variables a, p[2]; constraints turn(c*a, turn(1, p)) = (1; 0); end",
        "var a, p[2]; let b = 9 * a + 1; cos(b) * p[0] - sin(b) * p[1] == 1; sin(b) * p[0] + cos(b) * p[1] == 0;",
    ),
    (
        "constants D = [-1, 2]; two in [2, 2]; variables x[two] in ([0, 1]; D), m[2][2] in ((D, 3); ([4, oo], [5, 6]));
         constraints x(1) in D; x(2) = [3, 4]; x in ([-oo, 1]; [2, oo]); m(1, 1) in [7, 7]; end",
        "var x[2] in [[0, 1], [-1, 2]], m[2][2] in [[[-1, 2], [3, 3]], [[4, inf], [5, 6]]];
         -1 <= x[0] <= 2; 3 <= x[1] <= 4; x[0] <= 1; x[1] >= 2; m[0][0] == 7;",
    ),
    (
        "constants e in [0.5, 1]; f = 2*e; g[2] in [0, 1]; variables x; constraints f*x + [0, 1] = e + g(2); end",
        "param p; var x; 2 * p * x + p == 2 * p;",
    ),
    ("VaRiAbLeS x IN [-OO, PI]; CONSTRAINTS FOR i = 1:1; SIN(x) = Sum(j = 1:2, x) END End", "var x in [-inf, pi]; sin(x) == 2 * x;"),
    ("variables self, fn, PI, Sin; constraints self + fn + PI*pi = sin(Sin); end", "var a, b, c, d; a + b + c * pi == sin(d);"),
];

const REALPAVER: [(&str, &str); 3] = [
    (
        "# A comment.\nConstants r = 2, d = 2*r; Functions f(a, r) = a*r + d; Variables x in [-inf, +inf] tol(0., 1e-3),
         y real in [-PI, r] tol 1.0e-2A; Aliases s = x + y; Constraints f(s, 3) == |x - |y||, s in [0, d];
         Constraints log(x) <= sgn(y) + MAX(x, y);",
        "var x; var y in [-pi, 2]; 3 * (x + y) + 4 == abs(x - abs(y)); 0 <= x + y <= 4; ln(x) <= sign(y) + max(x, y);",
    ),
    (
        "Variables x in [0, 1]; Constraints -x^2^3 == 2^-x*3 + 1/-x*5;",
        "var x in [0, 1]; -(x^8) == 3 / 2^x - 5 / x;",
    ),
    (
        "constants pi = 3, ln = 4; VARIABLES x In [0, 1]; constraints PI*x >= pi + ln*log(x);",
        "var x in [0, 1]; pi * x >= 3 + 4 * ln(x);",
    ),
];

#[test]
fn each_construct_means_what_its_language_says() {
    for (format, cases) in [(Minibex, &MINIBEX[..]), (RealPaver, &REALPAVER[..])] {
        for (foreign, ours) in cases {
            println!("{foreign}");
            assert_same(&imported(foreign, format), &model(ours));
        }
    }
}

#[test]
fn an_interval_constant_is_one_parameter_that_encloses_it() {
    let found = import("constants e in [0.1, 2]; variables x; constraints e*x = e; end", Minibex, &[]);
    assert_eq!(found.intervals.len(), 1);
    // The float nearest to a tenth lies above it.
    assert_eq!(found.intervals[0].elements, [Interval::new(0.1_f64.next_down(), 2.0)]);
}

#[test]
fn a_file_in_our_language_reads_as_the_macro_reads_it() {
    let text = "/// Docs.\nparam p = f::<A, B>(\"; ]\\\"\"); /* a /* nested */ comment */ var θ[2], r#in in [-1., 1_0e-1f64];
        for i in 0..=1 { θ[i]^2 == 2.sqrt() * 0x1e-3 * p; } // The end.\nr#in >= 1.5E+1.ln();";
    assert_eq!(imported(text, Newton).fingerprint(), model(text).fingerprint());
    assert_same(&imported("VAR x IN [0, 1]; Let y = x; y == 1;", Newton), &model("var x in [0, 1]; x == 1;"));
    assert_eq!(imported("var In, Let; In == Let;", Newton).names[1].name, "Let");
}

#[test]
fn every_encoding_gives_the_same_system() {
    let text = "// Débit\nVariables\n  x in [0, 1];\nConstraints\n  x^2 = 0.5; // µ\nend\n";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let utf32 = |text: &str, bytes: fn(u32) -> [u8; 4]| text.chars().map(u32::from).flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    let mut variants: Vec<Vec<u8>> =
        vec![marked.clone().into(), text.chars().map(|letter| letter as u8).collect()];
    for text in [text, &marked] {
        variants.extend([utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)]);
        variants.extend([utf32(text, u32::to_le_bytes), utf32(text, u32::to_be_bytes)]);
    }
    let changes = [
        ("\n", "\r\n"),
        ("\n", "\r"),
        (" ", "\t"),
        (" ", "\u{a0}"),
        ("end\n", "end"),
        ("end\n", "end\u{1a}"),
    ];
    variants.extend(changes.map(|(old, new)| text.replace(old, new).into()));
    for bytes in variants {
        assert_eq!(
            imported(&decode(&bytes), Minibex).fingerprint(),
            model("var x in [0, 1]; x^2 == 0.5;").fingerprint()
        );
    }
}

/// Each case is a text, and words of its only message.
#[test]
fn what_is_wrong_or_beyond_us_is_refused_by_name() {
    let minibex = [
        ("variables x; minimize x; minimize -x; constraints x = 1; end", "only one objective"),
        ("variables x; parameters p; constraints x = 1; end", "`parameters`"),
        ("variables x[2][2][2]; constraints end", "arrays of matrices"),
        ("variables x[0]; constraints end", "a length is"),
        ("variables x[1e3][1e3]; constraints end", "limit of 65536"),
        ("variables x, x; constraints x = 1; end", "declared twice"),
        ("variables x in 2*[0, 1]; constraints x = 1; end", "computed from intervals"),
        ("variables x[2] in ([0, 1]; 2; 3); constraints x = 1; end", "a column of 3, where a column of 2"),
        ("variables x; constraints x = 1;", "expected `end`"),
        ("variables x; constraints x = 1; end x = 2;", "nothing after"),
        ("variables x; /* constraints", "never ends"),
        ("function f(x) return x; end", "`Constraints`"),
    ];
    let constraints = [
        ("y = <1, 2>", "centre, radius"),
        ("log(y) = 1", "`log`"),
        ("y^2^3 = 1", "groups powers"),
        ("y^-2*y = 1", "this sign"),
        ("1/-y/2 = 1", "this sign"),
        ("y^[2, 3] = 1", "exponents that depend"),
        ("y*[0, oo] = 1", "finite and rational"),
        ("y*[2, 1] = 1", "is empty"),
        ("for i = 1:2; y = i*[0, 1]; end", "inside a loop"),
        ("for i = 1:2; x(i:2) = 0; end", "not constant"),
        ("for i = 1:3; x(i) = 0; end", "out of range"),
        ("for i = 1:2; y(i) = 0; end", "out of range"),
        ("x(0) = 1", "index 0 is out of range"),
        ("x(1, 1, 1) = 1", "too many indices"),
        ("2(y) = 1", "takes no index"),
        ("2y = 1", "an operator or a comparison"),
        ("x*x = 1", "cannot join a column of 2 and a column of 2"),
        ("(x, y) = 1", "do not fit"),
        ("sin(x) = 1", "a scalar is needed"),
        ("sin(y, y) = 1", "takes 1 argument"),
        ("y = 1:2", "expected `;`"),
        ("y = sin(1:2)", "a range is no number"),
        ("y = 0,5", "expected `;`"),
        ("y = z + z", "`z` is not declared"),
        ("y = √2", "U+221A"),
        ("y = \u{fffd}", "no Unicode encoding"),
        ("y = #", "is no number"),
        ("y = 1e9999", "limit of 4096 bits"),
        ("y = (1]", "closes a `(`"),
    ];
    let realpaver = [
        ("Variables x in [0, 1]; Objectives MIN x, MAX x;", "only one objective"),
        ("Variables x in [0, 1]; Constraints piecewise(x, {[0, 1] x == 1});", "`:`"),
        ("Variables x in [0, 1]; Constraints x == 1", "expected `;`"),
        ("Variables x in [0, 1]; Constraints y == x;", "`y` is not declared"),
        ("", "no variable"),
    ];
    let cases = (minibex.map(|(text, words)| (text.into(), Minibex, words)).into_iter())
        .chain(
            constraints
                .map(|(text, words)| (format!("variables x[2], y; constraints {text}; end"), Minibex, words)),
        )
        .chain(realpaver.map(|(text, words)| (text.into(), RealPaver, words)))
        .chain([("Variables x; Constraints x = 1; end".into(), Newton, "not the language")]);
    for (text, format, words) in cases {
        let found = import(&text, format, &Check::ALL.map(|(_, check)| check)).diagnostics;
        assert!(matches!(found.all(), [only] if only.message.contains(words)), "{text}\n{found}");
    }
}

#[test]
fn a_mistake_shows_its_line_and_column() {
    let text = decode("// é\r\nvariables speed;\r\nconstraints /* é */\tsped^2 = 1; end".as_bytes());
    let found = import(&text, Minibex, &[]).diagnostics;
    let expected = "`sped` is not declared\n --> a.bch:3:21\n3 | constraints /* é */ sped^2 = 1; end\n  \
        |                     ^^^^\nhelp: did you mean `speed`?";
    assert_eq!(with_excerpt(&found.all()[0], "a.bch", &text), expected);
}

#[test]
fn depth_meets_the_limit_and_length_does_not() {
    let run = || {
        let mistakes = |side: String| {
            import(&format!("variables x, v[2]; constraints {side} <= 0; end"), Minibex, &[Check::Unused])
                .diagnostics
        };
        for (open, core, close) in [
            ("(", "x", ")"),
            ("-", "x", ""),
            ("sin(", "x", ")"),
            ("", "x", "'"),
            ("v + ", "v", ""),
            ("(1 + x*", "x", ")"),
        ] {
            let nested = |depth| mistakes(format!("{}{core}{}", open.repeat(depth), close.repeat(depth)));
            assert!(nested(100).is_empty(), "{open}");
            assert!(nested(20_000).to_string().contains("limit of 256 levels"), "{open}");
        }
        assert!(mistakes("x + ".repeat(20_000) + "x").is_empty());
    };
    std::thread::Builder::new().stack_size(4 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn damaged_files_give_errors_and_no_panic() {
    let mut random = Rng::with_seed(32);
    let samples =
        MINIBEX.iter().map(|case| (case.0, Minibex)).chain(REALPAVER.map(|case| (case.0, RealPaver)));
    for (sample, format) in samples.chain(MINIBEX.map(|case| (case.1, Newton))) {
        for _ in 0..rounds(60) {
            let mut bytes = sample.as_bytes().to_vec();
            for _ in 0..random.usize(1..3) {
                let at = random.usize(..bytes.len());
                match random.u8(..8) {
                    0 => bytes[at] = random.u8(..),
                    1 | 2 => _ = bytes.remove(at),
                    _ => bytes.insert(at, *random.choice(b"019.,;:'-*/^= xin\"#").unwrap()),
                }
            }
            let text = decode(&bytes);
            let found = std::panic::catch_unwind(|| import(&text, format, &[]).diagnostics);
            for mistake in found.unwrap_or_else(|_| panic!("{text}")).all() {
                assert!(with_excerpt(mistake, "file", &text).contains("--> file:"));
            }
        }
    }
}
