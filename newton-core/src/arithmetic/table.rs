//! The functions of the language. Every list of them, here and in the compiler, is made from this table.
//!
//! An entry has the variant of `Function` or `Function2`, the name, the docs, and five groups. In their
//! formulas `x` is the operand, or `a` and `b` are, and `y` is the function's value.
//!
//! - `definition`, on intervals. `domain` is `all`, or tests that the function is defined on the whole operand,
//!   and gives the help for a constant outside it. `jumps` is `never`, or tests that it may have a jump there.
//! - `symbolic`, as exact formulas, in which `n(2)` is the number 2. A factor of the `derivative` that is
//!   infinite somewhere in the domain is wrapped in `or_entire`. `exact` lists arguments and values that the
//!   compiler folds; that list is part of a system's fingerprint, so it never changes once it is released.
//!   `formula` is `none`, or `is` the function in others, for a format that lacks it.
//! - `spelled`: its name in each other solver's format, if it has one there with this meaning.
//! - `arithmetic`: its value on a `float`, its enclosure on `lanes`, and its `inverse`. The last two are `inline`,
//!   and written out in `lanes::arithmetic` and `lanes::inverse`, or a `call` that is compiled once for each
//!   back end. The body of a call on lanes, and the enclosure on one `Interval`, have the function's name.
//! - `network`: the first and the second derivative in any number, in which `n(c)` is the float `c` and `r(c)` the
//!   positive real that it is nearest to; and on lanes, where the function is continuous and twice differentiable
//!   inside the operand. `work` is the cost of one evaluation and of one projection.

/// Calls a macro with the table, after one more argument if there is any.
#[doc(hidden)]
#[macro_export]
macro_rules! with_functions { ($($then:ident)::+ $(, $argument:tt)?) => { $($then)::+! { $($argument)?

unary {
    Sqrt sqrt "The square root, defined from zero on." {
        definition { domain: |x, _| x.inf() >= 0.0 => "`sqrt` needs an argument of at least 0", jumps: never }
        symbolic { |x, y, n| derivative: (n(1) / n(2) / y).or_entire(), exact: [], formula: none }
        spelled { ibex: Some("sqrt"), realpaver: Some("sqrt") }
        arithmetic { float: float::sqrt, lanes: inline, inverse: inline }
        network {
            |x, y, n, r|
            slope: n(0.5) / y,
            curvature: n(-0.25) / y.powi(3),
            smooth: within(x, 0.0, f64::INFINITY),
            work: [3, 6]
        }
    }

    Cbrt cbrt "The cube root." {
        definition { domain: all, jumps: never }
        symbolic {
            |x, y, n|
            derivative: (n(1) / n(3) / y.powi(2)).or_entire(),
            exact: [(0, 0)],
            formula: is x.sign() * x.abs().powf(n(1) / n(3))
        }
        spelled { ibex: None, realpaver: None }
        arithmetic { float: float::cbrt, lanes: call forward_cbrt, inverse: inline }
        network {
            |x, y, n, r|
            slope: (n(3.0) * y.square()).recip(),
            curvature: (n(-4.5) * y.powi(5)).recip(),
            smooth: signed(x),
            work: [12, 20]
        }
    }

    Exp exp "The exponential." {
        definition { domain: all, jumps: never }
        symbolic { |x, y, n| derivative: y, exact: [(0, 1)], formula: none }
        spelled { ibex: Some("exp"), realpaver: Some("exp") }
        arithmetic { float: float::exp, lanes: call forward_exp, inverse: call inverse_exp = monotone::exp }
        network { |x, y, n, r| slope: y, curvature: y, smooth: always(x), work: [12, 20] }
    }

    Exp2 exp2 "The power of two." {
        definition { domain: all, jumps: never }
        symbolic { |x, y, n| derivative: n(2).ln() * y, exact: [(0, 1)], formula: is n(2).powf(x) }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: float::exp2,
            lanes: call forward_exp2,
            inverse: call inverse_exp2 = monotone::exp2
        }
        network {
            |x, y, n, r|
            slope: r(LN_2) * y,
            curvature: r(LN_2).square() * y,
            smooth: always(x),
            work: [12, 20]
        }
    }

    Ln ln "The natural logarithm, defined above zero." {
        definition { domain: |x, _| x.inf() > 0.0 => "a logarithm needs an argument above 0", jumps: never }
        symbolic { |x, y, n| derivative: n(1) / x, exact: [(1, 0)], formula: none }
        spelled { ibex: Some("ln"), realpaver: Some("log") }
        arithmetic { float: float::ln, lanes: call forward_ln, inverse: call inverse_ln = monotone::ln }
        network {
            |x, y, n, r|
            slope: x.recip(),
            curvature: -x.square().recip(),
            smooth: positive(x),
            work: [12, 20]
        }
    }

    Log2 log2 "The logarithm to base 2." {
        definition { domain: |x, _| x.inf() > 0.0 => "a logarithm needs an argument above 0", jumps: never }
        symbolic {
            |x, y, n|
            derivative: n(1) / n(2).ln() / x,
            exact: [(1, 0)],
            formula: is x.ln() / n(2).ln()
        }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: float::log2,
            lanes: call forward_log2,
            inverse: call inverse_log2 = monotone::log2
        }
        network {
            |x, y, n, r|
            slope: r(LOG2_E) / x,
            curvature: -r(LOG2_E) / x.square(),
            smooth: positive(x),
            work: [12, 20]
        }
    }

    Log10 log10 "The logarithm to base 10." {
        definition { domain: |x, _| x.inf() > 0.0 => "a logarithm needs an argument above 0", jumps: never }
        symbolic {
            |x, y, n|
            derivative: n(1) / n(10).ln() / x,
            exact: [(1, 0)],
            formula: is x.ln() / n(10).ln()
        }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: float::log10,
            lanes: call forward_log10,
            inverse: call inverse_log10 = monotone::log10
        }
        network {
            |x, y, n, r|
            slope: r(LOG10_E) / x,
            curvature: -r(LOG10_E) / x.square(),
            smooth: positive(x),
            work: [12, 20]
        }
    }

    Sin sin "The sine." {
        definition { domain: all, jumps: never }
        symbolic { |x, y, n| derivative: x.cos(), exact: [(0, 0)], formula: none }
        spelled { ibex: Some("sin"), realpaver: Some("sin") }
        arithmetic { float: float::sin, lanes: call forward_sin, inverse: call inverse_sin = periodic::sin }
        network { |x, y, n, r| slope: x.cos(), curvature: -y, smooth: always(x), work: [12, 20] }
    }

    Cos cos "The cosine." {
        definition { domain: all, jumps: never }
        symbolic { |x, y, n| derivative: -x.sin(), exact: [(0, 1)], formula: none }
        spelled { ibex: Some("cos"), realpaver: Some("cos") }
        arithmetic { float: float::cos, lanes: call forward_cos, inverse: call inverse_cos = periodic::cos }
        network { |x, y, n, r| slope: -x.sin(), curvature: -y, smooth: always(x), work: [12, 20] }
    }

    Tan tan "The tangent." {
        definition { domain: |_, y| y.is_bounded() => "it divides by zero", jumps: never }
        symbolic { |x, y, n| derivative: n(1) + y.powi(2), exact: [(0, 0)], formula: none }
        spelled { ibex: Some("tan"), realpaver: Some("tan") }
        arithmetic { float: float::tan, lanes: call forward_tan, inverse: call inverse_tan = periodic::tan }
        network {
            |x, y, n, r|
            slope: n(1.0) + y.square(),
            curvature: (y + y) * (n(1.0) + y.square()),
            smooth: bounded(y),
            work: [12, 20]
        }
    }

    Asin asin "The inverse sine, defined from -1 to 1." {
        definition { domain: |x, _| x.magnitude() <= 1.0 => "the argument must lie in [-1, 1]", jumps: never }
        symbolic {
            |x, y, n|
            derivative: (n(1) / (n(1) - x.powi(2)).sqrt()).or_entire(),
            exact: [(0, 0)],
            formula: none
        }
        spelled { ibex: Some("asin"), realpaver: None }
        arithmetic {
            float: float::asin,
            lanes: call forward_asin,
            inverse: call inverse_asin = monotone::asin
        }
        network {
            |x, y, n, r|
            slope: (n(1.0) - x.square()).sqrt().recip(),
            curvature: x / (n(1.0) - x.square()).sqrt().powi(3),
            smooth: within(x, -1.0, 1.0),
            work: [12, 20]
        }
    }

    Acos acos "The inverse cosine, defined from -1 to 1." {
        definition { domain: |x, _| x.magnitude() <= 1.0 => "the argument must lie in [-1, 1]", jumps: never }
        symbolic {
            |x, y, n|
            derivative: (n(-1) / (n(1) - x.powi(2)).sqrt()).or_entire(),
            exact: [(1, 0)],
            formula: none
        }
        spelled { ibex: Some("acos"), realpaver: None }
        arithmetic {
            float: float::acos,
            lanes: call forward_acos,
            inverse: call inverse_acos = monotone::acos
        }
        network {
            |x, y, n, r|
            slope: -Asin::slope(x, y),
            curvature: -Asin::curvature(x, y),
            smooth: within(x, -1.0, 1.0),
            work: [12, 20]
        }
    }

    Atan atan "The inverse tangent." {
        definition { domain: all, jumps: never }
        symbolic { |x, y, n| derivative: n(1) / (n(1) + x.powi(2)), exact: [(0, 0)], formula: none }
        spelled { ibex: Some("atan"), realpaver: None }
        arithmetic {
            float: float::atan,
            lanes: call forward_atan,
            inverse: call inverse_atan = monotone::atan
        }
        network {
            |x, y, n, r|
            slope: (n(1.0) + x.square()).recip(),
            curvature: -(x + x) / (n(1.0) + x.square()).square(),
            smooth: always(x),
            work: [12, 20]
        }
    }

    Sinh sinh "The hyperbolic sine." {
        definition { domain: all, jumps: never }
        symbolic { |x, y, n| derivative: x.cosh(), exact: [(0, 0)], formula: none }
        spelled { ibex: Some("sinh"), realpaver: Some("sinh") }
        arithmetic {
            float: float::sinh,
            lanes: call forward_sinh,
            inverse: call inverse_sinh = monotone::sinh
        }
        network { |x, y, n, r| slope: x.cosh(), curvature: y, smooth: always(x), work: [12, 20] }
    }

    Cosh cosh "The hyperbolic cosine." {
        definition { domain: all, jumps: never }
        symbolic { |x, y, n| derivative: x.sinh(), exact: [(0, 1)], formula: none }
        spelled { ibex: Some("cosh"), realpaver: Some("cosh") }
        arithmetic {
            float: float::cosh,
            lanes: call forward_cosh,
            inverse: call inverse_cosh = monotone::cosh
        }
        network { |x, y, n, r| slope: x.sinh(), curvature: y, smooth: always(x), work: [12, 20] }
    }

    Tanh tanh "The hyperbolic tangent." {
        definition { domain: all, jumps: never }
        symbolic { |x, y, n| derivative: x.cosh().powi(-2), exact: [(0, 0)], formula: none }
        spelled { ibex: Some("tanh"), realpaver: Some("tanh") }
        arithmetic {
            float: float::tanh,
            lanes: call forward_tanh,
            inverse: call inverse_tanh = monotone::tanh
        }
        network {
            |x, y, n, r|
            slope: n(1.0) - y.square(),
            curvature: (y + y) * (y.square() - n(1.0)),
            smooth: always(x),
            work: [12, 20]
        }
    }

    Asinh asinh "The inverse hyperbolic sine." {
        definition { domain: all, jumps: never }
        symbolic { |x, y, n| derivative: n(1) / x.hypot(n(1)), exact: [(0, 0)], formula: none }
        spelled { ibex: Some("asinh"), realpaver: None }
        arithmetic {
            float: float::asinh,
            lanes: call forward_asinh,
            inverse: call inverse_asinh = monotone::asinh
        }
        network {
            |x, y, n, r|
            slope: (n(1.0) + x.square()).sqrt().recip(),
            curvature: -x / (n(1.0) + x.square()).sqrt().powi(3),
            smooth: always(x),
            work: [12, 20]
        }
    }

    Acosh acosh "The inverse hyperbolic cosine, defined from 1 on." {
        definition {
            domain: |x, _| x.inf() >= 1.0 => "`acosh` needs an argument of at least 1",
            jumps: never
        }
        symbolic {
            |x, y, n|
            derivative: (n(1) / (x.powi(2) - n(1)).sqrt()).or_entire(),
            exact: [(1, 0)],
            formula: none
        }
        spelled { ibex: Some("acosh"), realpaver: None }
        arithmetic {
            float: float::acosh,
            lanes: call forward_acosh,
            inverse: call inverse_acosh = monotone::acosh
        }
        network {
            |x, y, n, r|
            slope: (x.square() - n(1.0)).sqrt().recip(),
            curvature: -x / (x.square() - n(1.0)).sqrt().powi(3),
            smooth: within(x, 1.0, f64::INFINITY),
            work: [12, 20]
        }
    }

    Atanh atanh "The inverse hyperbolic tangent, defined strictly between -1 and 1." {
        definition {
            domain: |x, _| x.magnitude() < 1.0 => "`atanh` needs an argument strictly between -1 and 1",
            jumps: never
        }
        symbolic { |x, y, n| derivative: n(1) / (n(1) - x.powi(2)), exact: [(0, 0)], formula: none }
        spelled { ibex: Some("atanh"), realpaver: None }
        arithmetic {
            float: float::atanh,
            lanes: call forward_atanh,
            inverse: call inverse_atanh = monotone::atanh
        }
        network {
            |x, y, n, r|
            slope: (n(1.0) - x.square()).recip(),
            curvature: (x + x) / (n(1.0) - x.square()).square(),
            smooth: x.magnitude().less(L::splat(1.0)),
            work: [12, 20]
        }
    }

    Abs abs "The absolute value." {
        definition { domain: all, jumps: never }
        symbolic { |x, y, n| derivative: x.abs_slope(), exact: [], formula: none }
        spelled { ibex: Some("abs"), realpaver: Some("abs") }
        arithmetic { float: f64::abs, lanes: inline, inverse: inline }
        network {
            |x, y, n, r|
            slope: x.abs_slope(),
            curvature: n(0.0),
            smooth: within(x, 0.0, f64::INFINITY) | within(x, f64::NEG_INFINITY, 0.0),
            work: [1, 2]
        }
    }

    // Ibex has a `sign`, but its value at zero is all of [-1, 1].
    Sign sign "The sign: -1, 0 or 1." {
        definition { domain: all, jumps: |_, y| !y.is_point() }
        symbolic { |x, y, n| derivative: n(0), exact: [], formula: is x.chi((-x).chi(n(0), n(-1)), n(1)) }
        spelled { ibex: None, realpaver: Some("sgn") }
        arithmetic { float: float::sign, lanes: inline, inverse: inline }
        network { |x, y, n, r| slope: n(0.0), curvature: n(0.0), smooth: signed(x), work: [1, 2] }
    }

    // An integer variable is a real one with the equation that this is zero. It is no part of the language.
    OffInteger __off_integer "`x` less the nearest integer, from -1/2 to below 1/2." {
        definition { domain: all, jumps: |_, y| y.sup() >= 0.5 }
        symbolic { |x, y, n| derivative: n(1), exact: [], formula: is (x.pi() * x).tan().atan() / x.pi() }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: float::off_integer,
            lanes: call forward_off_integer,
            inverse: call inverse_off_integer = super::inverse::integer::off_integer
        }
        network {
            |x, y, n, r|
            slope: n(1.0),
            curvature: n(0.0),
            smooth: Number::__off_integer(x).sup.less(L::splat(0.5)),
            work: [3, 6]
        }
    }

    Erf erf "The error function." {
        definition { domain: all, jumps: never }
        symbolic {
            |x, y, n|
            derivative: n(2) / x.pi().sqrt() * (-x.powi(2)).exp(),
            exact: [(0, 0)],
            formula: none
        }
        spelled { ibex: None, realpaver: None }
        arithmetic { float: libm::erf, lanes: call forward_erf, inverse: call inverse_erf = monotone::erf }
        network {
            |x, y, n, r|
            slope: r(FRAC_2_SQRT_PI) * (-x.square()).exp(),
            curvature: -(x + x) * Erf::slope(x, y),
            smooth: always(x),
            work: [12, 20]
        }
    }

    // The special functions come last.
    Floor floor "The greatest integer that is at most `x`." {
        definition { domain: all, jumps: |_, y| !y.is_point() }
        symbolic { |x, y, n| derivative: n(0), exact: [], formula: none }
        spelled { ibex: Some("floor"), realpaver: None }
        arithmetic {
            float: libm::floor,
            lanes: call forward_floor,
            inverse: call inverse_floor = by_scalar::floor
        }
        network {
            |x, y, n, r|
            slope: n(0.0),
            curvature: n(0.0),
            smooth: constant(y),
            work: [6, 8]
        }
    }

    Ceil ceil "The least integer that is at least `x`." {
        definition { domain: all, jumps: |_, y| !y.is_point() }
        symbolic { |x, y, n| derivative: n(0), exact: [], formula: none }
        spelled { ibex: Some("ceil"), realpaver: None }
        arithmetic {
            float: libm::ceil,
            lanes: call forward_ceil,
            inverse: call inverse_ceil = by_scalar::ceil
        }
        network {
            |x, y, n, r|
            slope: n(0.0),
            curvature: n(0.0),
            smooth: constant(y),
            work: [6, 8]
        }
    }

    Round round "The nearest integer. A half goes away from zero." {
        definition { domain: all, jumps: |_, y| !y.is_point() }
        symbolic {
            |x, y, n|
            derivative: n(0),
            exact: [],
            formula: is x.chi((x - n(1) / n(2)).ceil(), (x + n(1) / n(2)).floor())
        }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: libm::round,
            lanes: call forward_round,
            inverse: call inverse_round = by_scalar::round
        }
        network {
            |x, y, n, r|
            slope: n(0.0),
            curvature: n(0.0),
            smooth: constant(y),
            work: [6, 8]
        }
    }

    ExpM1 exp_m1 "`exp(x) - 1`." {
        definition { domain: all, jumps: never }
        symbolic { |x, y, n| derivative: x.exp(), exact: [(0, 0)], formula: is x.exp() - n(1) }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: libm::expm1,
            lanes: call forward_exp_m1,
            inverse: call inverse_exp_m1 = by_scalar::exp_m1
        }
        network {
            |x, y, n, r|
            slope: x.exp(),
            curvature: x.exp(),
            smooth: always(x),
            work: [30, 30]
        }
    }

    Ln1p ln_1p "`ln(1 + x)`, defined above -1." {
        definition {
            domain: |x, _| x.inf() > -1.0 => "`ln_1p` needs an argument above -1",
            jumps: never
        }
        symbolic { |x, y, n| derivative: n(1) / (n(1) + x), exact: [(0, 0)], formula: is (n(1) + x).ln() }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: libm::log1p,
            lanes: call forward_ln_1p,
            inverse: call inverse_ln_1p = by_scalar::ln_1p
        }
        network {
            |x, y, n, r|
            slope: (n(1.0) + x).recip(),
            curvature: -(n(1.0) + x).square().recip(),
            smooth: x.neg_inf.less(L::splat(1.0)),
            work: [30, 30]
        }
    }

    Sinc sinc "`sin(x) / x`, and 1 at zero." {
        definition { domain: all, jumps: never }
        symbolic { |x, y, n| derivative: n(1).sinc_derivative(x), exact: [(0, 1)], formula: none }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: special::float::sinc,
            lanes: call forward_sinc,
            inverse: call inverse_sinc = by_scalar::sinc
        }
        network {
            |x, y, n, r|
            slope: n(1.0).sinc_derivative(x),
            curvature: n(2.0).sinc_derivative(x),
            smooth: always(x),
            work: [100, 500]
        }
    }

    Erfc erfc "`1 - erf(x)`." {
        definition { domain: all, jumps: never }
        symbolic {
            |x, y, n|
            derivative: n(-2) / x.pi().sqrt() * (-x.powi(2)).exp(),
            exact: [(0, 1)],
            formula: none
        }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: libm::erfc,
            lanes: call forward_erfc,
            inverse: call inverse_erfc = by_scalar::erfc
        }
        network {
            |x, y, n, r|
            slope: -Erf::slope(x, y),
            curvature: -Erf::curvature(x, y),
            smooth: always(x),
            work: [400, 1500]
        }
    }

    Normcdf normcdf "The distribution function of the standard normal distribution." {
        definition { domain: all, jumps: never }
        symbolic {
            |x, y, n|
            derivative: (-x.powi(2) / n(2)).exp() / (n(2) * x.pi()).sqrt(),
            exact: [],
            formula: none
        }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: special::float::normcdf,
            lanes: call forward_normcdf,
            inverse: call inverse_normcdf = by_scalar::normcdf
        }
        network {
            |x, y, n, r|
            slope: (n(-0.5) * x.square()).exp() / r(TAU).sqrt(),
            curvature: -x * Normcdf::slope(x, y),
            smooth: always(x),
            work: [400, 1500]
        }
    }

    Gamma gamma "The gamma function." {
        definition {
            domain: |x, _| !special::gamma::has_pole(x) => "the gamma function has a pole at 0, -1, -2 and so on",
            jumps: never
        }
        symbolic { |x, y, n| derivative: y * n(0).polygamma(x), exact: [(1, 1), (2, 1)], formula: none }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: libm::tgamma,
            lanes: call forward_gamma,
            inverse: call inverse_gamma = by_scalar::gamma
        }
        network {
            |x, y, n, r|
            slope: y * LnGamma::slope(x, y),
            curvature: y * (LnGamma::slope(x, y).square() + LnGamma::curvature(x, y)),
            smooth: bounded(y),
            work: [600, 2500]
        }
    }

    LnGamma ln_gamma "`ln |gamma(x)|`." {
        definition {
            domain: |x, _| !special::gamma::has_pole(x) => "the gamma function has a pole at 0, -1, -2 and so on",
            jumps: never
        }
        symbolic { |x, y, n| derivative: n(0).polygamma(x), exact: [(1, 0), (2, 0)], formula: none }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: libm::lgamma,
            lanes: call forward_ln_gamma,
            inverse: call inverse_ln_gamma = by_scalar::ln_gamma
        }
        network {
            |x, y, n, r|
            slope: n(0.0).polygamma(x),
            curvature: n(1.0).polygamma(x),
            smooth: bounded(y),
            work: [600, 2500]
        }
    }
}

binary {
    Powf powf "`x^y`, defined for `x > 0`, or `x = 0` and `y > 0`." {
        definition {
            domain: |a, b| a.inf() > 0.0 || (a.inf() == 0.0 && b.inf() > 0.0)
                => "a negative base needs an integer exponent, and 0 a positive one; see also `cbrt`",
            jumps: never
        }
        symbolic {
            |a, b, y, n|
            derivatives: [b * a.powf(b - n(1)).or_entire(), y * a.ln().or_entire()],
            formula: none
        }
        spelled { ibex: Some("pow"), realpaver: Some("pow") }
        arithmetic { float: float::powf, lanes: call forward_powf, inverse: call inverse_powf = power::powf }
        network {
            |a, b, y|
            partials: [b * a.powf(b - Intervals::exact(1.0)), y * a.ln()],
            continuous: a.neg_inf.less(L::splat(0.0)),
            work: [30, 60]
        }
    }

    // The cut belongs to the upper half plane, so only a box that reaches it from below jumps.
    Atan2 atan2 "The angle of `(x, y)` in `(-pi, pi]`, undefined at the origin. `y` comes first." {
        definition {
            domain: |a, b| !(a.contains(0.0) && b.contains(0.0)) => "the origin has no angle",
            jumps: |a, b| b.inf() < 0.0 && a.inf() < 0.0 && a.sup() >= 0.0
        }
        symbolic { |a, b, y, n| derivatives: [b, -a].map(|leg| leg / (a.powi(2) + b.powi(2))), formula: none }
        spelled { ibex: Some("atan2"), realpaver: None }
        arithmetic {
            float: float::atan2,
            lanes: call forward_atan2,
            inverse: call inverse_atan2 = periodic::atan2
        }
        network {
            |a, b, y|
            partials: { let scale = (a.square() + b.square()).recip(); [b * scale, -a * scale] },
            continuous: a.neg_inf.min(a.sup).min(b.neg_inf).less(L::splat(0.0)),
            work: [30, 60]
        }
    }

    // Each derivative is a cosine, which stays within [-1, 1] at the origin too.
    Hypot hypot "The distance from the origin." {
        definition { domain: all, jumps: never }
        symbolic {
            |a, b, y, n|
            derivatives: [a, b].map(|leg| (leg / y).or_entire().min(n(1)).max(n(-1))),
            formula: is (a.powi(2) + b.powi(2)).sqrt()
        }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: float::hypot,
            lanes: call forward_hypot,
            inverse: call inverse_hypot = power::hypot
        }
        network {
            |a, b, y|
            partials: [cosine(a, y), cosine(b, y)],
            continuous: everywhere::<L>(),
            work: [4, 16]
        }
    }

    // The derivatives are those of (a + b - |a - b|) / 2.
    Min min "The lesser." {
        definition { domain: all, jumps: never }
        symbolic {
            |a, b, y, n|
            derivatives: [n(1) - (a - b).abs_slope(), n(1) + (a - b).abs_slope()].map(|d| n(1) / n(2) * d),
            formula: none
        }
        spelled { ibex: Some("min"), realpaver: Some("min") }
        arithmetic { float: f64::min, lanes: inline, inverse: inline }
        network { |a, b, y| partials: shares(a - b, false), continuous: everywhere::<L>(), work: [1, 2] }
    }

    Max max "The greater." {
        definition { domain: all, jumps: never }
        symbolic {
            |a, b, y, n|
            derivatives: [n(1) + (a - b).abs_slope(), n(1) - (a - b).abs_slope()].map(|d| n(1) / n(2) * d),
            formula: none
        }
        spelled { ibex: Some("max"), realpaver: Some("max") }
        arithmetic { float: f64::max, lanes: inline, inverse: inline }
        network { |a, b, y| partials: shares(b - a, false), continuous: everywhere::<L>(), work: [1, 2] }
    }

    // The functions of an order come last, and last of them those that arise only as derivatives.
    BesselJ bessel_j "The Bessel function of the first kind. The order comes first." {
        definition {
            domain: |a, _| special::is_order(a) => "an order must be an integer",
            jumps: never
        }
        symbolic {
            |a, b, y, n|
            derivatives: [n(0), ((a - n(1)).bessel_j(b) - (a + n(1)).bessel_j(b)) / n(2)],
            formula: none
        }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: special::float::bessel_j,
            lanes: call forward_bessel_j,
            inverse: call inverse_bessel_j = by_scalar::bessel_j
        }
        network {
            |a, b, y|
            partials: [Intervals::exact(0.0), a.zip(b, special::bessel::j_slope)],
            continuous: of_order(a),
            work: [2000, 2]
        }
    }

    BesselY bessel_y "The Bessel function of the second kind, defined above zero." {
        definition {
            domain: |a, b| special::is_order(a) && b.inf() > 0.0 => "this Bessel function needs an argument above 0",
            jumps: never
        }
        symbolic {
            |a, b, y, n|
            derivatives: [n(0), ((a - n(1)).bessel_y(b) - (a + n(1)).bessel_y(b)) / n(2)],
            formula: none
        }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: special::float::bessel_y,
            lanes: call forward_bessel_y,
            inverse: call inverse_bessel_y = by_scalar::bessel_y
        }
        network {
            |a, b, y|
            partials: [Intervals::exact(0.0), a.zip(b, special::bessel::y_slope)],
            continuous: of_order(a) & b.neg_inf.less(L::splat(0.0)),
            work: [2000, 2]
        }
    }

    BesselI bessel_i "The modified Bessel function of the first kind." {
        definition {
            domain: |a, _| special::is_order(a) => "an order must be an integer",
            jumps: never
        }
        symbolic {
            |a, b, y, n|
            derivatives: [n(0), ((a - n(1)).bessel_i(b) + (a + n(1)).bessel_i(b)) / n(2)],
            formula: none
        }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: special::float::bessel_i,
            lanes: call forward_bessel_i,
            inverse: call inverse_bessel_i = by_scalar::bessel_i
        }
        network {
            |a, b, y|
            partials: [Intervals::exact(0.0), a.zip(b, special::bessel::i_slope)],
            continuous: of_order(a),
            work: [600, 4000]
        }
    }

    BesselK bessel_k "The modified Bessel function of the second kind, defined above zero." {
        definition {
            domain: |a, b| special::is_order(a) && b.inf() > 0.0 => "this Bessel function needs an argument above 0",
            jumps: never
        }
        symbolic {
            |a, b, y, n|
            derivatives: [n(0), -((a - n(1)).bessel_k(b) + (a + n(1)).bessel_k(b)) / n(2)],
            formula: none
        }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: special::float::bessel_k,
            lanes: call forward_bessel_k,
            inverse: call inverse_bessel_k = by_scalar::bessel_k
        }
        network {
            |a, b, y|
            partials: [Intervals::exact(0.0), a.zip(b, special::bessel::k_slope)],
            continuous: of_order(a) & b.neg_inf.less(L::splat(0.0)),
            work: [1500, 10000]
        }
    }

    Polygamma polygamma "The derivative of `ln_gamma` whose order is one more than the first operand." {
        definition {
            domain: |a, b| special::is_order(a) && a.inf() >= 0.0 && !special::gamma::has_pole(b)
                => "the gamma function has a pole at 0, -1, -2 and so on",
            jumps: never
        }
        symbolic {
            |a, b, y, n|
            derivatives: [n(0), (a + n(1)).polygamma(b)],
            formula: none
        }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: special::float::polygamma,
            lanes: call forward_polygamma,
            inverse: call inverse_polygamma = by_scalar::polygamma
        }
        network {
            |a, b, y|
            partials: [Intervals::exact(0.0), a.zip(b, |a, b| (a + 1.0).polygamma(b))],
            continuous: of_order(a) & a.polygamma(b).magnitude().less(L::splat(f64::MAX)),
            work: [600, 2]
        }
    }

    SincDerivative sinc_derivative "The derivative of `sinc` whose order is the first operand." {
        definition {
            domain: |a, _| special::is_order(a) && a.inf() >= 0.0 => "an order must be an integer",
            jumps: never
        }
        symbolic {
            |a, b, y, n|
            derivatives: [n(0), (a + n(1)).sinc_derivative(b)],
            formula: none
        }
        spelled { ibex: None, realpaver: None }
        arithmetic {
            float: special::float::sinc_derivative,
            lanes: call forward_sinc_derivative,
            inverse: call inverse_sinc_derivative = by_scalar::sinc_derivative
        }
        network {
            |a, b, y|
            partials: [Intervals::exact(0.0), a.zip(b, |a, b| (a + 1.0).sinc_derivative(b))],
            continuous: of_order(a),
            work: [300, 2]
        }
    }
}

} }; }
