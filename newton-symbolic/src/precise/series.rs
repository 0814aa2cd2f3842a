//! Taylor series in several variables, cut off at some order, with a ball for each coefficient.
//!
//! If the constant terms of the variables hold a box, each coefficient holds its value around every point of that box.
//! The rules follow from `D f(a) = f'(a) D a`, where `D` multiplies each term by its degree.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use crate::ball::Ball;
use crate::graph::{Function, Function2};

/// The first coefficients, in the order of [`Terms`]. A constant has only one.
pub type Series = Vec<Ball>;

/// The monomials up to some order, by degree. After 1 come the variables in turn.
pub struct Terms {
    /// For each but the first, an earlier one and a variable whose product it is.
    pub parents: Vec<(usize, usize)>,
    pub degrees: Vec<u32>,
    /// For each, the pairs whose product it is.
    factors: Vec<Vec<(u32, u32)>>,
}

impl Terms {
    pub fn new(variables: usize, order: u32) -> Self {
        let (mut exponents, mut parents, mut degrees) = (vec![vec![0_u8; variables]], vec![(0, 0)], vec![0]);
        let mut parent = 0;
        while degrees.get(parent).is_some_and(|&degree| degree < order) {
            for variable in parents[parent].1..variables {
                let mut product = exponents[parent].clone();
                product[variable] += 1;
                exponents.push(product);
                parents.push((parent, variable));
                degrees.push(degrees[parent] + 1);
            }
            parent += 1;
        }
        let places: FxHashMap<&[u8], usize> = exponents.iter().map(Vec::as_slice).zip(0..).collect();
        let mut factors = vec![Vec::new(); degrees.len()];
        for (first, a) in exponents.iter().enumerate() {
            for (second, b) in
                exponents.iter().enumerate().take_while(|b| degrees[first] + degrees[b.0] <= order)
            {
                let product: Vec<u8> = a.iter().zip(b).map(|(a, b)| a + b).collect();
                factors[places[&product[..]]].push((first as u32, second as u32));
            }
        }
        Self { parents, degrees, factors }
    }

    /// How many have at most this degree.
    pub fn count(&self, order: u32) -> usize {
        self.degrees.partition_point(|&degree| degree <= order)
    }
}

/// The arithmetic of series with so many terms. An operation gives `None` unless it is analytic on its operands.
pub struct Algebra<'a> {
    pub terms: &'a Terms,
    pub count: usize,
    pub precision: u32,
    /// The operations on balls so far.
    pub operations: u64,
}

/// What an elementary function of one ball costs, in operations on balls.
const FUNCTION: u64 = 100;

pub fn negated(a: &[Ball]) -> Series {
    a.iter().map(|x| -x).collect()
}

impl Algebra<'_> {
    fn number(&self, value: i64) -> Series {
        vec![Ball::integer(value).with_precision(self.precision)]
    }

    pub fn sum(&mut self, a: &[Ball], b: &[Ball]) -> Series {
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        self.operations += long.len() as u64 / 2;
        long.iter()
            .enumerate()
            .map(|(term, x)| short.get(term).map_or_else(|| x.clone(), |y| x + y))
            .collect()
    }

    /// One coefficient of a product, from the coefficients that there are.
    fn coefficient(&mut self, term: usize, a: &[Ball], b: &[Ball]) -> Ball {
        let pairs = self.terms.factors[term]
            .iter()
            .filter_map(|&(i, j)| Some((a.get(i as usize)?, b.get(j as usize)?)));
        let pairs: Vec<_> = pairs.filter(|(a, b)| !a.is_zero() && !b.is_zero()).collect();
        self.operations += 1 + pairs.len() as u64;
        Ball::dot(&pairs)
    }

    pub fn product(&mut self, a: &[Ball], b: &[Ball]) -> Series {
        if let (&[ref by], other) | (other, &[ref by]) = (a, b) {
            self.operations += other.len() as u64;
            return other.iter().map(|x| if x.is_zero() { Ball::ZERO } else { x * by }).collect();
        }
        (0..self.count).map(|term| self.coefficient(term, a, b)).collect()
    }

    /// The terms that a function of `a` has.
    fn further(&self, a: &[Ball]) -> std::ops::Range<usize> {
        1..if a.len() > 1 { self.count } else { 1 }
    }

    pub fn quotient(&mut self, a: &[Ball], b: &[Ball]) -> Option<Series> {
        let by = b[0].recip()?;
        if b.len() == 1 {
            return Some(self.product(a, &[by]));
        }
        let mut y = vec![&a[0] * &by];
        for term in self.further(b) {
            let rest = a.get(term).unwrap_or(&Ball::ZERO) - &self.coefficient(term, b, &y);
            y.push(&rest * &by);
        }
        Some(y)
    }

    pub fn power(&mut self, a: &[Ball], exponent: i32) -> Option<Series> {
        let base = if exponent < 0 { self.quotient(&self.number(1), a)? } else { a.to_vec() };
        let (size, mut y) = (exponent.unsigned_abs(), self.number(1));
        for bit in (0..u32::BITS - size.leading_zeros()).rev() {
            y = self.product(&y, &y);
            if size >> bit & 1 == 1 {
                y = self.product(&y, &base);
            }
        }
        Some(y)
    }

    /// `D a`
    fn weighted(&mut self, a: &[Ball]) -> Series {
        self.operations += FUNCTION + 2 * a.len() as u64;
        a.iter().zip(&self.terms.degrees).map(|(x, &degree)| x * &Ball::integer(degree.into())).collect()
    }

    /// One further coefficient of a function, given `D a` and the function's derivative.
    fn next(&mut self, term: usize, weighted: &[Ball], derivative: &[Ball]) -> Ball {
        self.coefficient(term, weighted, derivative).divided(self.terms.degrees[term])
    }

    /// The function of `a` with this value and this derivative.
    fn integral(&mut self, a: &[Ball], value: Ball, derivative: &[Ball]) -> Series {
        let weighted = self.weighted(a);
        [value]
            .into_iter()
            .chain(self.further(a).map(|term| self.next(term, &weighted, derivative)))
            .collect()
    }

    fn exp(&mut self, a: &[Ball]) -> Option<Series> {
        let (weighted, mut y) = (self.weighted(a), vec![a[0].exp()?]);
        self.further(a).for_each(|term| y.push(self.next(term, &weighted, &y)));
        Some(y)
    }

    fn ln(&mut self, a: &[Ball]) -> Option<Series> {
        let derivative = self.quotient(&self.number(1), a)?;
        Some(self.integral(a, a[0].ln()?, &derivative))
    }

    fn sin_cos(&mut self, a: &[Ball]) -> Option<[Series; 2]> {
        let (weighted, [mut sin, mut cos]) = (self.weighted(a), a[0].sin_cos()?.map(|value| vec![value]));
        for term in self.further(a) {
            let (of_sin, of_cos) = (self.next(term, &weighted, &cos), self.next(term, &weighted, &sin));
            sin.push(of_sin);
            cos.push(-&of_cos);
        }
        Some([sin, cos])
    }

    fn sqrt(&mut self, a: &[Ball]) -> Option<Series> {
        let mut y = vec![a[0].sqrt()?];
        let by = y[0].shifted(1).recip()?;
        for term in self.further(a) {
            let rest = a.get(term).unwrap_or(&Ball::ZERO) - &self.coefficient(term, &y, &y);
            y.push(&rest * &by);
        }
        Some(y)
    }

    /// `constant + sign * a^2`
    fn quadratic(&mut self, constant: i64, sign: i64, a: &[Ball]) -> Series {
        let square = self.product(a, a);
        self.sum(&self.number(constant), &if sign < 0 { negated(&square) } else { square })
    }

    fn atan(&mut self, a: &[Ball]) -> Option<Series> {
        let divisor = self.quadratic(1, 1, a);
        let derivative = self.quotient(&self.number(1), &divisor)?;
        Some(self.integral(a, a[0].atan()?, &derivative))
    }

    fn erf(&mut self, a: &[Ball]) -> Option<Series> {
        let (exponent, by) =
            (self.quadratic(0, -1, a), Ball::pi(self.precision)?.sqrt()?.recip()?.shifted(1));
        let bell = self.exp(&exponent)?;
        let derivative = self.product(&bell, &[by]);
        Some(self.integral(a, a[0].erf()?, &derivative))
    }

    /// A function by its formula in those above, or `None` if it has none.
    pub fn unary(&mut self, function: Function, a: &[Ball]) -> Option<Series> {
        use Function::*;
        let (one, half) = (self.number(1), [Ball::integer(1).shifted(-1)]);
        let sign = a[0].sign().filter(|&sign| sign != Ordering::Equal);
        Some(match function {
            Sqrt => self.sqrt(a)?,
            Exp => self.exp(a)?,
            Ln => self.ln(a)?,
            Atan => self.atan(a)?,
            Erf => self.erf(a)?,
            Sin | Cos | Tan | Sinc => match (function, self.sin_cos(a)?) {
                (Sin, [y, _]) | (Cos, [_, y]) => y,
                (Tan, [sin, cos]) => self.quotient(&sin, &cos)?,
                (_, [sin, _]) => self.quotient(&sin, a)?,
            },
            Abs | Cbrt | Asinh if sign == Some(Ordering::Less) => {
                let y = self.unary(function, &negated(a))?;
                if function == Abs { y } else { negated(&y) }
            }
            Abs => sign.map(|_| a.to_vec())?,
            Sign => self.number(sign? as i64),
            Cbrt => self.binary(Function2::Powf, a, &[one[0].divided(3)])?,
            Exp2 => self.binary(Function2::Powf, &self.number(2), a)?,
            Log2 | Log10 => {
                let (y, base) = (self.ln(a)?, self.ln(&self.number(if function == Log2 { 2 } else { 10 }))?);
                self.quotient(&y, &base)?
            }
            ExpM1 => self.exp(a).map(|y| self.sum(&y, &negated(&one)))?,
            Ln1p => Some(self.sum(a, &one)).and_then(|sum| self.ln(&sum))?,
            Sinh | Cosh | Tanh => {
                let (up, down) = (self.exp(a)?, self.exp(&negated(a))?);
                let (sum, difference) = (self.sum(&up, &down), self.sum(&up, &negated(&down)));
                match function {
                    Tanh => self.quotient(&difference, &sum)?,
                    _ => self.product(if function == Sinh { &difference } else { &sum }, &half),
                }
            }
            Asin | Acos => {
                let other = Some(self.quadratic(1, -1, a)).and_then(|square| self.sqrt(&square))?;
                let [y, x] = if function == Asin { [a, &other] } else { [&other, a] };
                self.binary(Function2::Atan2, y, x)?
            }
            Asinh | Acosh => {
                let square = self.quadratic(if function == Asinh { 1 } else { -1 }, 1, a);
                self.sqrt(&square).map(|root| self.sum(a, &root)).and_then(|sum| self.ln(&sum))?
            }
            Atanh => {
                let [up, down] =
                    [a, &negated(a)].map(|x| Some(self.sum(&one, x)).and_then(|sum| self.ln(&sum)));
                Some(self.sum(&up?, &negated(&down?))).map(|difference| self.product(&difference, &half))?
            }
            Erfc => self.erf(a).map(|y| self.sum(&one, &negated(&y)))?,
            Normcdf => {
                let scaled = self.quotient(a, &[self.number(2)[0].sqrt()?])?;
                self.erf(&scaled).map(|y| self.sum(&one, &y)).map(|sum| self.product(&sum, &half))?
            }
            Floor | Ceil | Round | OffInteger => {
                // Each jumps only at whole or at half numbers, so it is constant on a ball that keeps between two.
                let shift = if matches!(function, Floor | Ceil) { Ball::ZERO } else { half[0].clone() };
                let moved = &a[0] + &shift;
                (moved.magnitude().exponent() < 60).then_some(())?;
                let below = Ball::new(moved.floor_of_mid(0), 0, Ball::ZERO.radius(), self.precision);
                let above = &below + &one[0];
                ((&moved - &below).sign()?.is_gt() && (&moved - &above).sign()?.is_lt()).then_some(())?;
                match function {
                    OffInteger => self.sum(a, &[-&below]),
                    _ => vec![if function == Ceil { above } else { below }],
                }
            }
            Gamma | LnGamma => return None,
        })
    }

    pub fn binary(&mut self, function: Function2, a: &[Ball], b: &[Ball]) -> Option<Series> {
        let sign = |x: &[Ball]| x[0].sign().filter(|&sign| sign != Ordering::Equal);
        match function {
            Function2::Powf => {
                self.ln(a).map(|y| self.product(&y, b)).and_then(|exponent| self.exp(&exponent))
            }
            Function2::Hypot => {
                let squares = [a, b].map(|leg| self.product(leg, leg));
                Some(self.sum(&squares[0], &squares[1])).and_then(|sum| self.sqrt(&sum))
            }
            Function2::Min | Function2::Max => {
                let is_first_less = sign(&[&a[0] - &b[0]])?.is_lt();
                Some(if is_first_less == (function == Function2::Min) { a } else { b }.to_vec())
            }
            // Right of the axis it is `atan(y / x)`, and above or below it a quarter turn less `atan(x / y)`.
            Function2::Atan2 if sign(b) == Some(Ordering::Greater) && b[0].size() >= a[0].size() => {
                self.quotient(a, b).and_then(|slope| self.atan(&slope))
            }
            Function2::Atan2 => {
                let quarter = &Ball::pi(self.precision)?.shifted(-1) * &Ball::integer(sign(a)? as i64);
                self.quotient(b, a)
                    .and_then(|slope| self.atan(&slope))
                    .map(|y| self.sum(&[quarter], &negated(&y)))
            }
            _ => None,
        }
    }
}
