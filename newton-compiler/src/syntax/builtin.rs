//! The names of the language.

use crate::graph::{Function, Function2};

/// A name that needs no declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    /// `pi`
    Pi,
    /// `inf`
    Infinity,
    /// `x.recip()`
    Recip,
    /// `x.powi(n)`
    Powi,
    /// A function of one argument.
    Unary(Function),
    /// A function of two arguments.
    Binary(Function2),
    /// A function of arrays, of complex numbers or of expressions.
    Notation(Notation),
}

/// The functions that are worked out while compiling, into those on reals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "`ALL` has their names")]
pub enum Notation {
    Dot,
    Cross,
    Norm,
    Transpose,
    Det,
    Trace,
    Len,
    Concat,
    Sum,
    Prod,
    Diff,
    Gradient,
    Jacobian,
    Re,
    Im,
    Conj,
    Arg,
}

impl Notation {
    /// Each with its name and the number of its arguments. `concat` takes any number.
    pub const ALL: [(Self, &'static str, usize); 17] = [
        (Self::Dot, "dot", 2),
        (Self::Cross, "cross", 2),
        (Self::Norm, "norm", 1),
        (Self::Transpose, "transpose", 1),
        (Self::Det, "det", 1),
        (Self::Trace, "trace", 1),
        (Self::Len, "len", 1),
        (Self::Concat, "concat", 2),
        (Self::Sum, "sum", 1),
        (Self::Prod, "prod", 1),
        (Self::Diff, "diff", 2),
        (Self::Gradient, "gradient", 2),
        (Self::Jacobian, "jacobian", 2),
        (Self::Re, "re", 1),
        (Self::Im, "im", 1),
        (Self::Conj, "conj", 1),
        (Self::Arg, "arg", 1),
    ];

    /// Its name.
    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}

/// Every name that needs no declaration. `x.recip()`, `x.powi(n)` and `x.powf(y)` are methods only.
pub fn builtins(is_method: bool) -> impl Iterator<Item = (&'static str, Builtin)> {
    let plain = [("pi", Builtin::Pi), ("inf", Builtin::Infinity)];
    let methods = [("recip", Builtin::Recip), ("powi", Builtin::Powi)];
    let binary = Function2::ALL.into_iter().filter(move |function| is_method || *function != Function2::Powf);
    let binary = binary.filter(|function| !function.is_derivative());
    // Like every name that starts with `__`, these are for the readers of other languages.
    let derivatives =
        [("__polygamma", Function2::Polygamma), ("__sinc_derivative", Function2::SincDerivative)];
    (Function::ALL.into_iter().map(|function| (function.name(), Builtin::Unary(function))))
        .chain(binary.map(|function| (function.name(), Builtin::Binary(function))))
        .chain(derivatives.map(|(name, function)| (name, Builtin::Binary(function))))
        .chain(Notation::ALL.map(|(notation, name, _)| (name, Builtin::Notation(notation))))
        .chain(if is_method { methods } else { plain })
}

/// How many arguments a name of the language takes, if it is a function.
pub fn arity(builtin: Builtin) -> Option<usize> {
    match builtin {
        Builtin::Pi | Builtin::Infinity => None,
        Builtin::Notation(notation) => Some(Notation::ALL[notation as usize].2),
        Builtin::Recip | Builtin::Unary(_) => Some(1),
        Builtin::Powi | Builtin::Binary(_) => Some(2),
    }
}
