//! What people write in place of the names of the language.

/// What to write for a constant that other languages have.
pub fn constant_habit(name: &str) -> Option<&'static str> {
    Some(match name {
        "PI" | "Pi" | "π" | "M_PI" => "write `pi`",
        "TAU" | "τ" => "write `2 * pi`",
        "e" | "E" => "for Euler's number, write `exp(1)`, and `exp(x)` for its power",
        "INFINITY" | "infinity" | "Inf" | "INF" | "oo" => "write `inf`",
        _ if name.contains('·') => "write `*` for `·`",
        _ => return None,
    })
}

/// What to write for a function that other languages have, on the arguments `a` and `b`.
pub fn function_habit(name: &str, a: &str, b: Option<&str>) -> Option<String> {
    let is_simple = |text: &str| text.chars().all(|next| next.is_alphanumeric() || "_.[]".contains(next));
    let bracketed = |text: &str| if is_simple(text) { text.into() } else { format!("({text})") };
    let spelling = match (name, b) {
        ("log", None) => return Some(format!("which base? Write `ln({a})` or `log10({a})`")),
        ("log", Some(base)) => format!("ln({a}) / ln({base})"),
        ("real", _) => format!("re({a})"),
        ("imag", _) => format!("im({a})"),
        ("grad", _) => format!("gradient({a}, p)"),
        ("hessian", _) => format!("jacobian(gradient({a}, p), p)"),
        ("sqr" | "square", _) => format!("{}^2", bracketed(a)),
        ("pow" | "powi" | "powf" | "power", _) => format!("{}^{}", bracketed(a), bracketed(b.unwrap_or("n"))),
        ("inv" | "inverse", _) => {
            let a = bracketed(a);
            return Some(format!(
                "for a number, write `1 / {a}`; for a matrix, declare `var y[N];` and write `{a} * y == b;`, so that `y` is the inverse times `b`"
            ));
        }
        ("recip", _) => format!("1 / {}", bracketed(a)),
        ("signum" | "sgn", _) => format!("sign({a})"),
        ("fabs", _) => format!("abs({a})"),
        ("expm1", _) => format!("exp_m1({a})"),
        ("log1p", _) => format!("ln_1p({a})"),
        ("tgamma", _) => format!("gamma({a})"),
        ("lgamma" | "gammaln", _) => format!("ln_gamma({a})"),
        ("cot", _) => format!("cos({a}) / sin({a})"),
        ("sec", _) => format!("1 / cos({a})"),
        ("csc", _) => format!("1 / sin({a})"),
        ("to_radians", _) => format!("{} * pi / 180", bracketed(a)),
        ("arcsin" | "arccos" | "arctan" | "arcsinh" | "arccosh" | "arctanh", _) => {
            format!("a{}({a})", &name[3..])
        }
        _ => return None,
    };
    Some(format!("write `{spelling}`"))
}
