//! The functions of reals, by the manual's table of domains.

use super::real::{Big, Gap, Known, Real, require};

fn n(value: i64) -> Real {
    value.into()
}

pub fn exp(x: &Real) -> Known<Real> {
    function("exp", x)
}

pub fn ln(x: &Real) -> Known<Real> {
    function("ln", x)
}

/// A function of one argument.
pub fn function(name: &str, x: &Real) -> Known<Real> {
    let (x, size) = (x.clone(), x.nearest().abs());
    let grows =
        ["exp", "exp2", "exp_m1", "sinh", "cosh", "tanh", "erf", "erfc", "normcdf", "gamma", "ln_gamma"];
    if size > if grows.contains(&name) { 12.0 } else { 1e9 } {
        return Err(Gap::Unsure);
    }
    // Where a function has a rational value at 0, that is exact.
    let series = |at_zero: i64, of: fn(Big) -> Big| if x.is_zero() { n(at_zero) } else { x.map(of) };
    let (of, inside) = (function, || (n(1) - x.abs()).sign());
    let cosine = || (n(1) - x.clone() * x.clone()).sqrt();
    Ok(match name {
        "abs" => x.abs(),
        "sign" => n(x.sign()?),
        "floor" => x.floor()?,
        "ceil" => -(-x).floor()?,
        "round" => (x.abs() + n(1).by(2)).floor()? * n(x.nearest().signum() as i64),
        "sqrt" => require(x.sign()? >= 0).map(|()| x.sqrt())?,
        "cbrt" if x.sign()? == 0 => n(0),
        "cbrt" => exp(&ln(&x.abs())?.by(3))? * n(x.sign()?),
        "exp" => series(1, |x| x.exp()),
        "exp2" => exp(&(x * ln(&n(2))?))?,
        "exp_m1" => exp(&x)? - n(1),
        "ln" if x.integer() == Some(1) => n(0),
        "ln" => require(x.sign()? > 0).map(|()| x.map(|x| x.ln()))?,
        "log2" => ln(&x)?.over(&ln(&n(2))?)?,
        "log10" => ln(&x)?.over(&ln(&n(10))?)?,
        "ln_1p" => ln(&(x + n(1)))?,
        "sin" => series(0, |x| x.sin()),
        "cos" => series(1, |x| x.cos()),
        "tan" => of("sin", &x)?.over(&of("cos", &x)?)?,
        "atan" => series(0, |x| x.atan()),
        "asin" => require(inside()? >= 0).and_then(|()| atan2(&x, &cosine()))?,
        "acos" => require(inside()? >= 0).and_then(|()| atan2(&cosine(), &x))?,
        "sinh" => (exp(&x)? - exp(&-x)?).by(2),
        "cosh" => (exp(&x)? + exp(&-x)?).by(2),
        "tanh" => of("sinh", &x)?.over(&of("cosh", &x)?)?,
        "asinh" => ln(&(x.clone() + (x.clone() * x + n(1)).sqrt()))?,
        "acosh" => {
            require((x.clone() - n(1)).sign()? >= 0)?;
            ln(&(x.clone() + (x.clone() * x - n(1)).sqrt()))?
        }
        "atanh" => (ln(&(n(1) + x.clone()))? - ln(&(n(1) - x))?).by(2),
        "sinc" if x.is_zero() => n(1),
        "sinc" => of("sin", &x)?.over(&x)?,
        "erf" => erf(&x)?,
        "erfc" => n(1) - erf(&x)?,
        "normcdf" => (n(1) + erf(&x.over(&n(2).sqrt())?)?).by(2),
        "gamma" => gamma(&x)?,
        "ln_gamma" => ln(&gamma(&x)?.abs())?,
        _ => panic!("the reference has no function `{name}`"),
    })
}

/// Whether a function may have a kink, a jump or an infinite slope at a point.
pub fn is_special(name: &str, x: &Real) -> bool {
    let is_at = |value: Real| (x.clone() - value).sign().ok().is_none_or(|sign| sign == 0);
    match name {
        "abs" | "sign" | "sqrt" | "cbrt" => is_at(n(0)),
        "floor" | "ceil" => is_at(Real::float(x.nearest().round())),
        "round" => is_at(Real::float(x.nearest().floor() + 0.5)),
        "asin" | "acos" | "acosh" => is_at(n(1)) || is_at(n(-1)),
        _ => false,
    }
}

pub fn atan2(y: &Real, x: &Real) -> Known<Real> {
    let is_flat = y.nearest().abs() < x.nearest().abs();
    if is_flat && x.sign()? == 1 {
        return function("atan", &y.over(x)?);
    }
    match y.sign()? {
        0 => require(x.sign()? < 0).map(|()| Real::pi()),
        side if is_flat => Ok(Real::pi() * n(side) + function("atan", &y.over(x)?)?),
        side => Ok(Real::pi().by(2 * side) - function("atan", &x.over(y)?)?),
    }
}

/// `x^n` for an integer.
pub fn whole_power(x: &Real, exponent: i64) -> Known<Real> {
    let power = (0..exponent.abs()).fold(n(1), |power, _| power * x.clone());
    if exponent < 0 { n(1).over(&power) } else { Ok(power) }
}

/// Any other `x^y`.
pub fn power(x: &Real, y: &Real) -> Known<Real> {
    match (x.sign()?, y.integer()) {
        (0, _) => require(y.sign()? > 0).map(|()| n(0)),
        (1, Some(exponent @ -64..=64)) => whole_power(x, exponent),
        (1, _) => {
            let logarithm = y.clone() * ln(x)?;
            if logarithm.nearest() > 20.0 { Err(Gap::Unsure) } else { Ok(logarithm.map(|it| it.exp())) }
        }
        _ => Err(Gap::Undefined),
    }
}

/// The sum of `first` and the terms that follow it, each the last times `ratio(k)`, until they are negligible.
fn series(first: Real, ratio: impl Fn(i64) -> Known<Real>) -> Known<Real> {
    let (mut term, mut sum) = (first.map(|it| it), first);
    let size = sum.nearest().abs();
    for k in 1.. {
        term = term * ratio(k)?;
        sum = sum + term.clone();
        if k > 4 && term.nearest().abs() <= 1e-120 * size {
            break;
        }
    }
    Ok(sum)
}

fn erf(x: &Real) -> Known<Real> {
    let square = x.clone() * x.clone();
    let sum = series(x.clone(), |k| Ok((square.clone() * n(2)).by(2 * k + 1)))?;
    (sum * n(2) * (-square).map(|it| it.exp())).over(&Real::pi().sqrt())
}

/// Stirling's series at `x + 60`, and the recurrence back.
fn gamma(x: &Real) -> Known<Real> {
    let product = (0..60).fold(n(1), |product, k| product * (x.clone() + n(k)).map(|it| it));
    let nearest = x.nearest().round();
    require(nearest > 0.0 || (x.clone() - Real::float(nearest)).sign()? != 0)?;
    let z = x.clone() + n(60);
    let mut logarithm = (z.clone() - n(1).by(2)) * ln(&z)? - z.clone() + ln(&(Real::pi() * n(2)))?.by(2);
    for (place, (factor, divisor)) in
        (0..).zip([(1, 12), (-1, 360), (1, 1260), (-1, 1680), (1, 1188), (-691, 360_360), (1, 156)])
    {
        logarithm = logarithm + whole_power(&z, -1 - 2 * place)?.by(divisor) * n(factor);
    }
    Ok(logarithm.map(|it| it.exp() / product.big()).blurred())
}

/// A Bessel function of an integer order. `Y` and `K` are limits of those of other orders.
pub fn bessel(name: &str, order: i64, x: &Real) -> Known<Real> {
    let is_modified = matches!(name, "bessel_i" | "bessel_k");
    let (size, half) = (order.abs(), x.by(2));
    let reflection = n(if order < 0 && size % 2 == 1 && !is_modified { -1 } else { 1 });
    let step = half.clone() * half.clone() * n(if is_modified { 1 } else { -1 });
    let from = |first: Real, order: Real| series(first, |k| step.by(k).over(&(order.clone() + n(k))));
    if x.nearest().abs() > 12.0 {
        return Err(Gap::Unsure);
    } else if matches!(name, "bessel_j" | "bessel_i") {
        return Ok(reflection * from(whole_power(&half, size)?.by((1..=size).product()), n(size))?);
    }
    require(x.sign()? > 0)?;
    let near = n(size) + Real::float(1e-12);
    // The gamma function is smooth enough for the two sides to cancel.
    let side = |order: Real| {
        let first = power(&half, &order)?.big() / gamma(&(order.clone() + n(1)))?.big();
        from(Real::Sharp(first), order)
    };
    let (plus, minus, angle) = (side(near.clone())?, side(-near.clone())?, near * Real::pi());
    let above =
        if is_modified { (minus - plus) * Real::pi().by(2) } else { plus * function("cos", &angle)? - minus };
    Ok((reflection * above.over(&function("sin", &angle)?)?).blurred())
}
