//! The order of magnitude of a sum, which is that of its largest term.

use super::{MODERATE, Scaled, Scaling};
use crate::charts::monomial::Monomial;
use crate::graph::{Function, Function2, Id, Node};

/// The highest power of its argument against which an exponential is measured.
const HIGHEST_POWER: i64 = 64;

impl Scaling<'_> {
    /// An operation from which a positive multiple of both operands can be taken out.
    pub(super) fn homogeneous(&mut self, node: &Node, a: &Scaled, b: &Scaled) -> Scaled {
        let (order, factors) = self.align(a, b);
        let mut factors = factors.into_iter();
        let factor = self.graph().add(node.map(|_| factors.next().unwrap_or(Id::BLANK)));
        self.cancel(Scaled { factor, ..order })
    }

    /// One order of magnitude for two values, and their factors beside it.
    pub(super) fn align(&mut self, a: &Scaled, b: &Scaled) -> (Scaled, [Id; 2]) {
        if a.factor == self.zero || b.factor == self.zero {
            return (if a.factor == self.zero { b.clone() } else { a.clone() }, [a.factor, b.factor]);
        }
        let [a, b] = self.share_exponent(a, b);
        let monomial = a.monomial.common(&b.monomial);
        let weak = a.troubles[1].or(self.incomparable(&a.monomial.over(&b.monomial)));
        let factors = [&a, &b].map(|side| {
            let ratio = self.bounded(side.monomial.over(&monomial));
            self.graph().product(ratio, side.factor)
        });
        (Scaled { monomial, troubles: [None, weak], ..a }, factors)
    }

    /// A monomial that is bounded near zero, in a form whose natural extension is too.
    ///
    /// For `0 < d <= 1` and `y >= 0`, `1 + y <= exp(d y) / d`. So `(1 - ln s)^b` is at most `s^(-d b) / d^b`.
    fn bounded(&mut self, mut ratio: Monomial) -> Id {
        let mut product = self.graph().number(1);
        for scale in self.small.clone() {
            let [a, b] = ratio.exponents(scale);
            if a.sign() > 0 && b.sign() > 0 {
                let d = (&a / &(&b + &b)).min(1.into());
                ratio.0.insert(scale, [&a - &(&d * &b), 0.into()]);
                let (d, share) = (self.graph().number(d), self.unknown());
                let most = self.graph().power(d, &-&b);
                let bound = self.graph().product(most, share);
                product = self.graph().product(product, bound);
            }
        }
        let rest = ratio.expression(self.graph());
        self.graph().product(product, rest)
    }

    /// The same two values with one exponent, which is the greater where that is known.
    fn share_exponent(&mut self, a: &Scaled, b: &Scaled) -> [Scaled; 2] {
        if a.exponent == b.exponent {
            return [a.clone(), b.clone()];
        }
        let gap = self.graph().collect(&[(a.exponent, 1.into()), (b.exponent, (-1).into())]);
        let scaled = self.of(gap);
        let value = self.value(&scaled);
        let range = self.range(value);
        if range.sup() <= MODERATE {
            return [self.beside(a, &scaled, b), b.clone()];
        } else if range.inf() >= -MODERATE {
            let opposite = Scaled { factor: self.graph().add(Node::Neg(scaled.factor)), ..scaled };
            return [a.clone(), self.beside(b, &opposite, a)];
        }
        let trouble = self.vanishing(gap, None).or(self.incomparable(&scaled.monomial));
        let mut both = if a.exponent == self.zero || b.exponent == self.zero {
            [a, b].map(|side| self.without_exponent(side))
        } else {
            // Less the greater exponent, the first is `min(gap, 0)` and the second `min(-gap, 0)`.
            let exponent = self.graph().add(Node::Binary(Function2::Max, a.exponent, b.exponent));
            [(a, value), (b, self.graph().add(Node::Neg(value)))].map(|(side, gap)| {
                let below = self.system.graph.add(Node::Binary(Function2::Min, gap, self.zero));
                let share = self.graph().call(Function::Exp, below);
                Scaled { exponent, factor: self.graph().product(side.factor, share), ..side.clone() }
            })
        };
        both[0].troubles[1] = trouble;
        both
    }

    /// A value with the exponent of another, given by how much its own exceeds that.
    ///
    /// For `y > 0`, `exp(-y)` is at most `(k / y)^k`. So an exponential that falls outweighs a monomial that grows.
    fn beside(&mut self, small: &Scaled, gap: &Scaled, large: &Scaled) -> Scaled {
        let ratio = small.monomial.over(&large.monomial);
        let needed = |&scale: &usize| {
            let [own, of_gap] =
                [&ratio, &gap.monomial].map(|monomial| monomial.exponents(scale)[0].nearest());
            (own < 0.0 && of_gap < 0.0).then(|| ((own / of_gap) as i64).saturating_add(2).min(HIGHEST_POWER))
        };
        let power = self.small.iter().filter_map(needed).max();
        let (monomial, share) = match power
            .filter(|_| gap.exponent == self.zero && self.range(gap.factor).sup() < 0.0)
        {
            Some(power) => {
                let (size, unknown) = (self.graph().number(-power), self.unknown());
                let quotient = self.graph().quotient(size, gap.factor);
                let most = self.graph().power(quotient, &power.into());
                (small.monomial.times(&gap.monomial, &(-power).into()), self.graph().product(unknown, most))
            }
            None => {
                let gap = self.value(gap);
                (small.monomial.clone(), self.graph().call(Function::Exp, gap))
            }
        };
        Scaled {
            monomial,
            exponent: large.exponent,
            factor: self.graph().product(small.factor, share),
            ..small.clone()
        }
    }
}
