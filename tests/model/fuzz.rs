//! A seeded mutation fuzzer for each reader. With `NEWTON_LONG_TESTS`, each runs for `NEWTON_FUZZ_SECONDS`, or
//! for a minute, from the seed `NEWTON_FUZZ_SEED`.

use std::time::{Duration, Instant};

use fastrand::Rng;
use newton::{Language, Model};

const OURS: [&str; 10] = [
    "int n in [-1, 3]; var x in [-2, 2]; diff(diff(x^n, x), x) == bessel_j(1, x) || gamma(x) == ln_1p(floor(n / 2));",
    "var x, y in [0.1, 3]; minimize x * ln(x) + erfc(y) - sinc(x * y); x^2 + y^2 <= 4;",
    "var q[3] in [-3, 3]; fn f(t) { let c = cos(t); [[c, -t], [t, c]] } let m = prod(k in 0..2, f(q[k]))^2;
     m * q[1..] == concat(det(m), [norm(q)]); dot(cross(q, [1, 2, 3]), q) != trace(transpose(m)) + len(q);",
    "complex z in [-1 - 1i, 2 + 3i]; var p[2]; diff(sqrt(z) / z^3, z) == conj(z)^0.5; jacobian(gradient(abs(p[0]) * sum(p), p), p) >= arg(z);",
    "int m, n in [0, 9]; angle t; m / n + 0.1 == 2 || ln(m) < 1 && (-2)^n == 4; sin(n * t) == if m == 1 { 0 } else { cos(t) } || 1 / m == tan(t / 2);",
    "param r = 1.0, q: Interval = Interval::new(1.0, 2.0); var x, y in [-10, r]; x^2 + y^2 == r^2; y = x.powi(2) * q;",
    "/// Docs.\npub struct B<N in [3]> { param a[N] = [1.5; 3]; var x[i in 0..N] in [-i, a];
     for i in 0..N { x[i] / 3 == sum(j in max(i - 8, 0)..=i if j != i, x[j] * (1 + x[j])); } }",
    "const g = [[1, 2], [3, 4]]; var x[2][1] in [[0, 1], [2, 3]]; fn f(t, k) = t^g[k][0];
     let s[i in 0..2] = f(x[i][0], i); if g[0][0] < 2 { 0 <= s[0] < 9; } else { s[1] == 1; }",
    "var x in [-inf, pi]; let s = if x < 0 && !(x == -1) { ln(-x) } else { 5 % 3 }; s == prod(k in 1..3, x - k);",
    "var x, y; atan2(x, y) + 1e-300 * x² == sqrt(y) / 0.1; abs(x) * exp(x * y) + x == 0x10; tan(x) ≤ min(y, 2)^0.5;",
];

const MINIBEX: [&str; 4] = [
    "Constants n = 2^2 - 1; h = 1./(n + 1); *c = .5e1; Variables x[n] in [-oo, c], y; z in [1.E-3, +oo];
     Constraints for i = 1:n; x(i)^2 - h*i >= y end x[0] < z; (y <= #3fe0000000000000); end",
    "constants A[2][3] = ((1, 2, 3); (4, 5, 6)); b[2] = (7; 8); variables x[3];
     constraints A*x = b; x'*x <= 1; (A'*b)(3) = x(1); A(:, 1:2)'(1, 2) = sum(k = 1:3, k*x(k)); end",
    "constants c in [0.5, 1]; function turn(a, p[2]) s = sin(a); return ((c, -s); (s, c))*p; end
     variables a, p[2] in ([0, 1]; [2, oo]); constraints turn(c*a, turn(1, p)) = (1; 0); a in [1, 2]; end",
    "variables x, y; constraints t = sqr(x) + pow(y, 3); t = max(x, y, 0.5); ln(x) = chi(x - y, ceil(2.5), y); integer(y); diff(t, x) >= 1; end",
];

const REALPAVER: [&str; 4] = [
    "Variables x in [-2, 2], y in [0, 9]; Constraints piecewise(x, {[-1, 0]: y == x^2, [0, +inf]: y in [1, 2]}), y >= 1;",
    "Variables b binary, n integer in [0, 9], x in {1, 2}; Constraints table({n, x}, {1, 2, [3, 4], 1}), b == 1 -> n in [1, 2];",
    "# A comment.\nConstants r = 2, d = 2*r; Functions f(a, r) = a*r + d; Variables x in [-inf, +inf] tol(0., 1e-3),
     y real in [-PI, r] tol 1.0e-2A; Aliases s = x + y; Constraints f(s, 3) == |x - |y||, s in [0, d];",
    "Variables x in [0, 1], y in [1, 2]; Constraints -x^2^3 == 2^-x*3 + 1/-y*[5, 6], log(x) <= sgn(y) + MAX(x, y);",
];

const EXTREMES: [&str; 18] = [
    "0",
    "1",
    "-1",
    "2",
    "0.5",
    "1e308",
    "1e-320",
    "1e400",
    "99",
    "1000001",
    "65537",
    "9223372036854775807",
    "(1/0)",
    "inf",
    "[]",
    "²",
    "−",
    "\u{feff}",
];

/// Words, numbers and marks. Joined, they are the text.
fn pieces(text: &str) -> Vec<&str> {
    let is_word = |next: char| next.is_alphanumeric() || next == '_';
    let mut starts: Vec<usize> = (text.char_indices())
        .filter(|&(at, next)| !is_word(next) || !text[..at].ends_with(is_word))
        .map(|(at, _)| at)
        .collect();
    starts.push(text.len());
    starts.windows(2).map(|ends| &text[ends[0]..ends[1]]).collect()
}

fn mutated(text: &str, others: &[String], random: &mut Rng) -> Vec<u8> {
    let (mut all, donor) = (pieces(text), pieces(&others[random.usize(..others.len())]));
    for _ in 0..random.usize(1..4) {
        let (at, from) = (random.usize(..all.len()), random.usize(..donor.len()));
        let stretch = &donor[from..donor.len().min(from + random.usize(1..16))];
        // Like for like keeps most texts readable, and so reaches the later stages.
        let kind = |piece: &str| {
            piece.chars().next().map(|it| (it.is_numeric(), it.is_alphabetic(), "+-*/^".contains(it)))
        };
        let alike: Vec<&str> = donor.iter().copied().filter(|piece| kind(piece) == kind(all[at])).collect();
        match random.u8(..12) {
            0 if all.len() > 1 => _ = all.remove(at),
            1 => _ = all.splice(at..at, stretch.iter().copied()),
            2 => _ = all.splice(at..at, stretch.repeat(random.usize(2..300))),
            3 => all.insert(at, donor[from]),
            4..=6 if all[at].starts_with(char::is_alphanumeric) => all[at] = random.choice(EXTREMES).unwrap(),
            _ if kind(all[at]) != Some((false, false, false)) => {
                all[at] = random.choice(alike).unwrap_or("x")
            }
            _ => {}
        }
    }
    let mut bytes = all.concat().into_bytes();
    if random.u8(..20) == 0 {
        let at = random.usize(..bytes.len());
        bytes[at] = random.u8(..);
    }
    bytes
}

fn fuzz(language: Language, samples: &[&str]) {
    const CHECKS: [&str; 6] =
        ["underdetermined", "overdetermined", "singular", "infeasible", "duplicate", "unused"];
    let setting = |name, usual| std::env::var(name).map_or(usual, |text: String| text.parse().unwrap());
    let strict = Model::reader().language(language);
    let lenient = CHECKS.iter().fold(strict.clone(), |reader, check| reader.allow(check));
    samples.iter().for_each(|sample| drop(lenient.parse(sample).unwrap()));

    let (mut random, mut pool) = (Rng::with_seed(setting("NEWTON_FUZZ_SEED", 16)), Vec::new());
    pool.extend(samples.iter().map(|&sample| sample.to_owned()));
    let (start, time) = (Instant::now(), Duration::from_secs(setting("NEWTON_FUZZ_SECONDS", 60)));
    let (mut rounds, mut read, mut slowest) = (0, 0, (Duration::ZERO, String::new()));
    while if crate::is_long() { start.elapsed() < time } else { rounds < 400 } {
        let bytes = mutated(&pool[random.usize(..pool.len())], &pool, &mut random);
        let (text, began) = (String::from_utf8_lossy(&bytes).into_owned(), Instant::now());
        let reader = if random.u8(..4) == 0 { &strict } else { &lenient };
        let attempt = || match reader.read(&bytes[..]) {
            Ok(model) => {
                let report = model.solver().threads(1).work_limit(5000).try_solve();
                !(report.map(|report| report.to_string()).unwrap_or_default() + &model.to_minibex())
                    .is_empty()
            }
            Err(error) => error.to_string().is_empty(),
        };
        if std::panic::catch_unwind(attempt).unwrap_or_else(|_| panic!("a panic on:\n{text}")) {
            read += 1;
            // What was read is mutated further, and in time replaced, but for the samples.
            if text.len() < 1000 && pool.len() < 40 {
                pool.push(text.clone());
            } else if text.len() < 1000 {
                pool[random.usize(samples.len()..40)] = text.clone();
            }
        }
        (rounds, slowest) = (rounds + 1, slowest.max((began.elapsed(), text)));
    }
    println!("{language:?}: {rounds} texts, {read} read, in {:?}; the slowest: {slowest:?}", start.elapsed());
    assert!(read > rounds / 20 && read < rounds);
}

#[test]
fn our_language() {
    fuzz(Language::Newton, &OURS);
}

#[test]
fn minibex() {
    fuzz(Language::Minibex, &MINIBEX);
}

#[test]
fn realpaver() {
    fuzz(Language::RealPaver, &REALPAVER);
}
