//! Linear inequalities that each operation keeps on a box: the faces of its convex and concave envelopes.
//!
//! The coefficients are any floats. Only the constant is worked out in intervals, and rounded so that the
//! inequality holds exactly wherever the operation is defined and its slots lie in their ranges.

use alloc::vec::Vec;

use super::problem::Problem;
use crate::arithmetic::interval::round::mul_down;
use crate::arithmetic::{Function, Function2, Interval};
use crate::system::tape::{Definition, Univariate, binary, partials, taken};

/// The sum of multiples of three slots is at least a constant.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    /// The first slot is the one whose operation gives the cut.
    pub terms: [(u32, f64); 3],
    pub least: f64,
}

/// Adds the first cuts of a slot. A convex operation is touched at `focus`, its operand's value at the best point.
pub fn first_cuts(problem: &Problem<'_>, ranges: &[Interval], slot: u32, focus: &[f64], cuts: &mut Vec<Cut>) {
    let range = |slot: u32| ranges[slot as usize];
    match problem.definitions[slot as usize] {
        Definition::Product(a, b) => mccormick([slot, a, b], ranges, cuts),
        Definition::Quotient(a, b) => {
            let count = cuts.len();
            mccormick([a, slot, b], ranges, cuts);
            cuts[count..].iter_mut().for_each(|cut| cut.terms.swap(0, 1));
        }
        Definition::Unary(function, a) if !range(a).is_point() => {
            let curvature = function.curvature(range(a));
            for sign in [1.0, -1.0] {
                let side = Side { function, sign, slots: [slot, a], x: range(a) };
                side.first_cuts(curvature, focus.get(a as usize).copied(), cuts);
            }
        }
        Definition::Binary(Function2::Max, a, b) => greater([slot, a, b], 1.0, ranges, cuts),
        Definition::Binary(Function2::Min, a, b) => greater([slot, a, b], -1.0, ranges, cuts),
        Definition::Binary(function, a, b) => mean_value(function, [slot, a, b], ranges, cuts),
        Definition::Choose(operands, strict) => {
            if let Some(branch) = taken(operands, strict, range(operands[0])) {
                let equal = |sign: f64| Cut {
                    terms: [(slot, sign), (branch as u32, -sign), (slot, 0.0)],
                    least: 0.0,
                };
                cuts.extend([1.0, -1.0].map(equal));
            }
        }
        _ => {}
    }
}

/// A cut that touches a function of one operand where the operand is `at`, from the side on which `value` lies.
pub fn tangent(function: Univariate, slots: [u32; 2], x: Interval, [value, at]: [f64; 2]) -> Option<Cut> {
    let sign = if value < function.estimate(at) { 1.0 } else { -1.0 };
    let side = Side { function, sign, slots, x };
    side.touching(side.shape(function.curvature(x))?, at.clamp(x.inf(), x.sup()))
}

/// The cuts of `product = a * b`. Each factor keeps to one side of an end of its range, so the product of the two
/// distances has a known sign.
fn mccormick([product, a, b]: [u32; 3], ranges: &[Interval], cuts: &mut Vec<Cut>) {
    let ends = |x: Interval| [(x.inf(), 1.0), (x.sup(), -1.0)].into_iter().filter(|end| end.0.is_finite());
    for (alpha, first) in ends(ranges[a as usize]) {
        for (beta, second) in ends(ranges[b as usize]) {
            let sign: f64 = first * second;
            let terms = [(product, sign), (a, -sign * beta), (b, -sign * alpha)];
            cuts.push(Cut { terms, least: mul_down(-sign * alpha, beta) });
        }
    }
}

/// The cuts of `sign * y = max(sign * a, sign * b)`. It is at least either. And `sign * (y - a)` is the positive
/// part of `d = sign * (b - a)`, which is convex, so less a multiple of `d` it is greatest at an end.
fn greater([y, a, b]: [u32; 3], sign: f64, ranges: &[Interval], cuts: &mut Vec<Cut>) {
    cuts.extend([a, b].map(|operand| Cut { terms: [(y, sign), (operand, -sign), (y, 0.0)], least: 0.0 }));
    let d = (ranges[b as usize] - ranges[a as usize]) * sign;
    let slope = (d.sup() / (d.sup() - d.inf())).clamp(0.0, 1.0);
    // After this, `1 - slope` is exact.
    let slope = (slope + 1.0) - 1.0;
    if d.is_bounded() && slope.is_finite() {
        let at = |end: f64| (Interval::point(end) * slope - end.max(0.0)).inf();
        let terms = [(y, -sign), (a, sign * (1.0 - slope)), (b, sign * slope)];
        cuts.push(Cut { terms, least: at(d.inf()).min(at(d.sup())) });
    }
}

/// Two parallel planes around a continuous function, by the mean value theorem from the middle of its operands.
fn mean_value(function: Function2, [y, a, b]: [u32; 3], ranges: &[Interval], cuts: &mut Vec<Cut>) {
    let x = [ranges[a as usize], ranges[b as usize]];
    let (value, middle) = (binary(function, x[0], x[1]), x.map(|x| Interval::point(x.mid())));
    if !value.continuous {
        return;
    }
    let slopes = partials(function, x[0], x[1], value.range);
    let share = |k: usize| (slopes[k] - slopes[k].mid()) * (x[k] - middle[k]) - middle[k] * slopes[k].mid();
    let rest = binary(function, middle[0], middle[1]).range + share(0) + share(1);
    cuts.extend([1.0, -1.0].map(|sign| Cut {
        terms: [(y, sign), (a, -sign * slopes[0].mid()), (b, -sign * slopes[1].mid())],
        least: (rest * sign).inf(),
    }));
}

/// A function of one operand times a sign, to be bounded from below on `x`.
#[derive(Clone, Copy)]
struct Side {
    function: Univariate,
    sign: f64,
    /// The function's slot and the operand's.
    slots: [u32; 2],
    x: Interval,
}

/// Where a [`Side`] has tangents that lie below it.
#[derive(Clone, Copy)]
enum Shape {
    Convex,
    /// It is convex on this part, and concave from there to this end.
    Inflected(Interval, f64),
    /// It is convex once half this number times `(x - inf) (x - sup)` is added, which is not positive on the box.
    Convexified(f64),
}

impl Side {
    fn at(&self, x: f64) -> Interval {
        self.function.range(Interval::point(x)) * self.sign
    }

    fn cut(&self, slope: f64, least: f64) -> Cut {
        Cut { terms: [(self.slots[0], self.sign), (self.slots[1], -slope), (self.slots[0], 0.0)], least }
    }

    fn signed(&self, curvature: Interval) -> Interval {
        if self.sign > 0.0 { curvature } else { -curvature }
    }

    /// `None` if it is concave, or nothing is known.
    fn shape(&self, curvature: Option<Interval>) -> Option<Shape> {
        let (curvature, x) = (self.signed(curvature?), self.x);
        if curvature.inf() >= 0.0 {
            return Some(Shape::Convex);
        } else if curvature.sup() <= 0.0 || !x.is_bounded() {
            return None;
        } else if x.inf() < 0.0 && x.sup() > 0.0 {
            let (left, right) = (Interval::raw(x.inf(), 0.0), Interval::raw(0.0, x.sup()));
            let [on_left, on_right] =
                [left, right].map(|part| self.function.curvature(part).map(|k| self.signed(k)));
            match (on_left?, on_right?) {
                (a, b) if a.sup() <= 0.0 && b.inf() >= 0.0 => return Some(Shape::Inflected(right, x.inf())),
                (a, b) if a.inf() >= 0.0 && b.sup() <= 0.0 => return Some(Shape::Inflected(left, x.sup())),
                _ => {}
            }
        }
        curvature.inf().is_finite().then(|| Shape::Convexified(-curvature.inf()))
    }

    fn first_cuts(&self, curvature: Option<Interval>, focus: Option<f64>, cuts: &mut Vec<Cut>) {
        let (x, shape) = (self.x, self.shape(curvature));
        let inside = focus.filter(|&focus| x.contains(focus)).unwrap_or(match x.is_bounded() {
            true => x.mid(),
            false => 1.0_f64.max(x.inf() + 1.0).min(x.sup() - 1.0),
        });
        match shape {
            Some(Shape::Convex) if self.function == Univariate::Function(Function::Abs) => {
                cuts.extend([self.cut(1.0, 0.0), self.cut(-1.0, 0.0)]);
            }
            Some(Shape::Convex) => {
                let points = [inside, x.inf(), x.sup()].into_iter().filter(|at| at.is_finite());
                cuts.extend(points.filter_map(|at| self.touching(Shape::Convex, at)));
            }
            Some(shape @ Shape::Inflected(part, far)) => {
                let near = if far < 0.0 { part.sup() } else { part.inf() };
                match self.tangency(near, far) {
                    Some(at) => cuts.extend([at, near].into_iter().filter_map(|at| self.touching(shape, at))),
                    None => cuts.extend(self.supporting(shape, near, Some(self.chord_slope()))),
                }
            }
            Some(shape @ Shape::Convexified(_)) => {
                cuts.extend(self.touching(shape, inside));
                cuts.extend(curvature.and_then(|curvature| self.chord(self.signed(curvature).sup())));
            }
            None if curvature.is_some_and(|curvature| self.signed(curvature).sup() <= 0.0) => {
                cuts.extend(self.chord(0.0))
            }
            None => {}
        }
    }

    /// About where, between zero and `near`, the tangent passes through the graph at `far`.
    fn tangency(&self, near: f64, far: f64) -> Option<f64> {
        let (function, target) = (self.function, self.function.estimate(far));
        let passes_below = |at: f64| {
            let value = function.estimate(at);
            self.sign * (value + function.estimate_derivatives(at, value)[0] * (far - at) - target) <= 0.0
        };
        let halve = |(inner, outer): (f64, f64), _| {
            let middle = 0.5 * (inner + outer);
            if passes_below(middle) { (inner, middle) } else { (middle, outer) }
        };
        passes_below(near).then(|| (0..10).fold((0.0, near), halve).1)
    }

    fn chord_slope(&self) -> f64 {
        let (x, function) = (self.x, self.function);
        self.sign * (function.estimate(x.sup()) - function.estimate(x.inf())) / (x.sup() - x.inf())
    }

    /// A function whose curvature is at most `most` lies at most `most * width^2 / 8` below its chord.
    fn chord(&self, most: f64) -> Option<Cut> {
        let (x, mut ends) = (self.x, [self.at(self.x.inf()), self.at(self.x.sup())]);
        if self.function == Univariate::Entropy && x.inf() == 0.0 {
            // It tends to zero there.
            ends[0] = Interval::ZERO;
        }
        let slope = (ends[1].mid() - ends[0].mid()) / (x.sup() - x.inf());
        (x.is_bounded() && slope.is_finite()).then(|| {
            let lower =
                (ends[0] - Interval::point(x.inf()) * slope).hull(ends[1] - Interval::point(x.sup()) * slope);
            self.cut(slope, (lower - Interval::point(x.width()).squared() * most * 0.125).inf())
        })
    }

    fn touching(&self, shape: Shape, at: f64) -> Option<Cut> {
        self.supporting(shape, at, None)
    }

    /// A convex function lies above its tangent at a point. With a slope that is not quite the tangent's, the
    /// difference of the slopes times the distance from the point is taken off.
    fn supporting(&self, shape: Shape, at: f64, slope: Option<f64>) -> Option<Cut> {
        let (point, x) =
            (Interval::point(at), if let Shape::Inflected(part, _) = shape { part } else { self.x });
        let value = Some(self.function.range(point)).filter(|_| x.contains(at))?;
        let (mut derivative, mut value) =
            (self.signed(self.function.derivatives(point, value)?[0]), self.signed(value));
        if let Shape::Convexified(weight) = shape {
            let (left, right, half) = (point - x.inf(), point - x.sup(), Interval::point(weight) * 0.5);
            (value, derivative) = (value + half * left * right, derivative + half * (left + right));
        }
        let slope = slope.unwrap_or(match (x.inf(), x.sup()) {
            (_, f64::INFINITY) => derivative.inf(),
            (f64::NEG_INFINITY, _) => derivative.sup(),
            _ => derivative.mid(),
        });
        let mut lower = value - point * slope + (derivative - slope) * (x - point);
        if let Shape::Inflected(_, far) = shape {
            // On the concave part, the function less a line is least at an end, and one end is in the other part.
            lower = lower.hull(self.at(far) - Interval::point(far) * slope);
        }
        (slope.is_finite() && !derivative.is_empty()).then(|| self.cut(slope, lower.inf()))
    }
}
