//! The distributed extension in one variable, and the real polynomials that bound it.

use alloc::vec::Vec;
use core::ops::Range;

use super::Evaluator;
use super::curve::{Curve, End};
use super::queue::Pair;
use crate::arithmetic::Stepped;
use crate::arithmetic::interval::divide_extended;
use crate::arithmetic::{Interval, Number};
use crate::context::Interrupted;
use crate::system::distributed::{Power, decode_relation};
use crate::system::{Expanded, Sense};

/// A system's distributed form, with the parameters taken into the coefficients.
pub struct Polynomials {
    /// For each relation, its part of `monomials`.
    relations: Vec<Range<usize>>,
    /// Each one's coefficient, and its part of `powers`.
    monomials: Vec<(Interval, Range<usize>)>,
    powers: Vec<Power>,
    /// The last projection's coefficients, by degree.
    projected: Vec<Interval>,
}

impl Polynomials {
    /// Reads the form of a system.
    pub fn new(system: &dyn Expanded) -> Self {
        let (signature, mut bytes) = (system.signature(), system.monomials());
        let (mut relations, mut monomials, mut powers) = (Vec::new(), Vec::new(), Vec::new());
        for _ in signature.senses {
            let first = monomials.len();
            decode_relation(&mut bytes, |mut coefficient, symbols| {
                let first = powers.len();
                for &(symbol, exponent) in symbols {
                    match (symbol as usize).checked_sub(signature.variables) {
                        None => powers.push((symbol, exponent)),
                        Some(factor) => coefficient *= system.factor(factor).powi(exponent.into()),
                    }
                }
                // A relation that is defined nowhere is left to the range test.
                let coefficient = if coefficient.is_empty() { Interval::ENTIRE } else { coefficient };
                monomials.push((coefficient, first..powers.len()));
            });
            relations.push(first..monomials.len());
        }
        Self { relations, monomials, powers, projected: Vec::new() }
    }

    /// Whether a relation is a polynomial below the cap on size.
    pub fn is_expanded(&self, relation: usize) -> bool {
        !self.relations[relation].is_empty()
    }

    /// Evaluates the other variables of an expanded relation, which leaves `Σ C_k x^k`. Returns the `C_k`.
    pub fn project(
        &mut self,
        pair: Pair,
        cell: &[Interval],
        evaluator: &mut Evaluator<'_>,
    ) -> Result<&[Interval], Interrupted> {
        evaluator.stats.evaluations.distributed += 1;
        let monomials = &self.monomials[self.relations[pair.relation].clone()];
        let factors =
            monomials.first().zip(monomials.last()).map_or(0, |(first, last)| last.1.end - first.1.start);
        evaluator.meter.spend((2 * monomials.len() + 3 * factors) as u64)?;
        self.projected.clear();
        for (coefficient, powers) in monomials {
            let (mut term, mut degree) =
                ((*coefficient != Interval::ONE).then_some(Stepped(*coefficient)), 0);
            for &(variable, exponent) in &self.powers[powers.clone()] {
                let x = Stepped(cell[variable as usize]);
                let power = match exponent {
                    _ if variable as usize == pair.variable => {
                        degree = usize::from(exponent);
                        continue;
                    }
                    1 => x,
                    2 => x.square(),
                    _ => x.powi(exponent.into()),
                };
                term = Some(term.map_or(power, |term| term * power));
            }
            if self.projected.len() <= degree {
                self.projected.resize(degree + 1, Interval::ZERO);
            }
            let (term, sum) = (term.unwrap_or(Stepped(Interval::ONE)), &mut self.projected[degree]);
            *sum = if *sum == Interval::ZERO { term } else { Stepped(*sum) + term }.0;
        }
        Ok(&self.projected)
    }

    /// The hull of the points of `x` at which the last projection may hold, if that has a closed form: it is
    /// `C_1 x + C_0` or `C_2 x^2 + C_0`, and the power of `x` is a quotient of members of the two.
    pub(super) fn solve(&self, pair: Pair, x: Interval, evaluator: &Evaluator<'_>) -> Option<Interval> {
        let target = -evaluator.with_slack(pair.relation, *self.projected.first()?);
        let [first, second] = match self.projected[1..] {
            [linear] => divide_extended(target, linear).map(|part| part.intersect(x)),
            [linear, quadratic] if linear == Interval::ZERO => {
                divide_extended(target, quadratic).map(|square| {
                    let root = square.sqrt();
                    root.intersect(x).hull((-root).intersect(x))
                })
            }
            _ => return None,
        };
        Some(first.hull(second))
    }

    /// The snakes of an expanded relation in one variable: two for an equation, one for an inequality.
    pub fn snakes<'a>(
        &'a mut self,
        pair: Pair,
        cell: &[Interval],
        evaluator: &mut Evaluator<'_>,
    ) -> Result<impl Iterator<Item = Snake<'a>> + use<'a>, Interrupted> {
        self.project(pair, cell, evaluator)?;
        Ok(self.last_snakes(pair, evaluator))
    }

    /// The snakes of the last projection.
    pub(super) fn last_snakes<'a>(
        &'a self,
        pair: Pair,
        evaluator: &Evaluator<'_>,
    ) -> impl Iterator<Item = Snake<'a>> + use<'a> {
        let signs: &[bool] = match evaluator.signature.senses[pair.relation] {
            Sense::Equal => &[false, true],
            Sense::AtMost | Sense::Below => &[false],
            Sense::AtLeast | Sense::Above => &[true],
        };
        signs.iter().map(move |&is_negated| Snake { coefficients: &self.projected, is_negated })
    }
}

/// A lower bound on `Σ C_k x^k`, or on its negative, which cannot be positive at a solution.
///
/// It is one real polynomial for `x ≥ 0` and another for `x ≤ 0`, and they meet at zero. An infinite
/// coefficient stands for some real beyond the floats.
pub struct Snake<'a> {
    coefficients: &'a [Interval],
    is_negated: bool,
}

impl Snake<'_> {
    /// Horner's rule on each side of zero, for the snake itself or for its derivative.
    fn evaluate(
        &self,
        x: Interval,
        is_derivative: bool,
        evaluator: &mut Evaluator<'_>,
    ) -> Result<Interval, Interrupted> {
        evaluator.stats.evaluations.distributed += 1;
        evaluator.meter.spend(4 + 6 * self.coefficients.len() as u64)?;
        let on = |part: Interval, is_negative: bool| {
            let terms = self.coefficients.iter().enumerate().skip(usize::from(is_derivative)).rev();
            let terms = terms.map(|(degree, &range)| {
                let range = if self.is_negated { -range } else { range };
                let least =
                    Interval::point(if is_negative && degree % 2 == 1 { range.sup() } else { range.inf() });
                if is_derivative && degree > 1 {
                    (Stepped(least) * Stepped::exact(degree as f64)).0
                } else {
                    least
                }
            });
            terms
                .map(Stepped)
                .reduce(|sum, term| sum * Stepped(part) + term)
                .map_or(Interval::ZERO, |sum| sum.0)
        };
        Ok(if x.inf() < 0.0 && 0.0 < x.sup() {
            let [negative, positive] = End::Lower.parts(x, 0.0);
            on(negative, true).hull(on(positive, false))
        } else {
            on(x, x.inf() < 0.0)
        })
    }
}

/// The snake's own values. Its zeros are the edges of the set where the relation may hold.
impl Curve for Snake<'_> {
    fn value(&mut self, x: Interval, evaluator: &mut Evaluator<'_>) -> Result<Interval, Interrupted> {
        self.evaluate(x, false, evaluator)
    }

    fn slope(&mut self, x: Interval, evaluator: &mut Evaluator<'_>) -> Result<Option<Interval>, Interrupted> {
        self.evaluate(x, true, evaluator).map(Some)
    }
}
