//! The circular functions and their inverses.

use core::f64::consts::FRAC_PI_2;

use super::{Interval, PI, RIGHT_HALF, UPPER_HALF};
use crate::arithmetic::estimate::angle::Angle;
use crate::arithmetic::estimate::{Estimate, circular};
use crate::arithmetic::float::greater;
use crate::arithmetic::vector::Portable;

/// The part of the unit circle that an interval covers.
struct CircleArc {
    /// Each end, and its reduction.
    ends: [(f64, Angle); 2],
    /// How many quadrants it enters after the first, at most three.
    entered: u32,
}

impl CircleArc {
    /// `None` if the interval is empty, or enters every quadrant from the one before.
    #[inline(always)]
    fn new(x: Interval) -> Option<Self> {
        let width = x.sup - x.inf;
        if !(0.0..=7.0).contains(&width) {
            return None;
        }
        let start = Angle::new(x.inf);
        let end = if x.is_point() { start } else { Angle::new(x.sup) };
        let entered = end.quadrant().wrapping_sub(start.quadrant()) & 3;
        // Entering k quadrants takes between k - 1 and k + 1 right angles, so the width tells k from
        // k + 4 with a right angle to spare on either side.
        (width < f64::from(entered + 2) * FRAC_PI_2)
            .then_some(Self { ends: [(x.inf, start), (x.sup, end)], entered })
    }

    #[inline]
    fn enters(&self, quadrant: u32) -> bool {
        quadrant.wrapping_sub(self.ends[0].1.quadrant() + 1) & 3 < self.entered
    }

    /// The hull of a function's enclosures `at` the ends.
    #[inline(always)]
    fn at_ends(&self, at: impl Fn(f64, Angle) -> Interval) -> Interval {
        let [start, end] = self.ends;
        let first = at(start.0, start.1);
        if start.0 == end.0 { first } else { first.hull(at(end.0, end.1)) }
    }

    /// The range of the sine if `shift` is 0, and of the cosine if it is 1.
    #[inline(always)]
    fn sinusoid(&self, shift: u32) -> Interval {
        let ends = self.at_ends(|x, angle| match (shift, Interval::estimated(angle.sine(shift))) {
            (0, sine) => Interval::near_identity(x, |_| sine),
            (_, cosine) => {
                if x == 0.0 {
                    Interval::ONE
                } else {
                    cosine
                }
            }
        });
        let inf = if self.enters(3 - shift) { -1.0 } else { ends.inf };
        let sup = if self.enters(1 - shift) { 1.0 } else { ends.sup };
        Interval::raw(inf, sup).intersect(Interval::UNIT)
    }
}

impl Interval {
    /// `range`, unless this is empty.
    fn unless_empty(self, range: Self) -> Self {
        if self.is_empty() { self } else { range }
    }

    pub(crate) fn sin_cos(self) -> (Self, Self) {
        let all = self.unless_empty(Self::UNIT);
        CircleArc::new(self).map_or((all, all), |arc| (arc.sinusoid(0), arc.sinusoid(1)))
    }

    /// The sines if `shift` is 0, and the cosines if it is 1.
    #[inline(never)]
    fn sinusoid(self, shift: u32) -> Self {
        match CircleArc::new(self) {
            Some(arc) => arc.sinusoid(shift),
            None => self.unless_empty(Self::UNIT),
        }
    }

    /// The sines.
    #[inline]
    pub fn sin(self) -> Self {
        self.sinusoid(0)
    }

    /// The cosines.
    #[inline]
    pub fn cos(self) -> Self {
        self.sinusoid(1)
    }

    /// The tangents: the whole line if there is a pole among the members, and bounded otherwise.
    pub fn tan(self) -> Self {
        let at = |x, angle: Angle| Self::near_identity(x, |_| Self::estimated(angle.tangent()));
        let branch = CircleArc::new(self).filter(|arc| !arc.enters(1) && !arc.enters(3));
        branch.map_or(self.unless_empty(Self::ENTIRE), |arc| arc.at_ends(at))
    }

    /// The inverse sines of the members from -1 to 1.
    pub fn asin(self) -> Self {
        let at = |x| Self::near_identity(x, |x| Self::estimated(circular::asin(x)));
        self.intersect(Self::UNIT).increasing(at).intersect(RIGHT_HALF)
    }

    /// The inverse cosines of the members from -1 to 1.
    pub fn acos(self) -> Self {
        let at = |x| Self::estimated(circular::mirrored_acos(Portable(x)));
        (-self).intersect(Self::UNIT).increasing(at).intersect(UPPER_HALF)
    }

    /// The inverse tangents.
    pub fn atan(self) -> Self {
        self.increasing(|x| Self::near_identity(x, |x| Self::estimated(circular::atan(x))))
            .intersect(RIGHT_HALF)
    }

    /// The angles in `(-pi, pi]` of the points `(x, self)` other than the origin.
    pub fn atan2(self, x: Self) -> Self {
        if self.is_empty() || x.is_empty() {
            return Self::EMPTY;
        }
        let above = if self.sup > 0.0 { upper_angles(self, x) } else { Self::EMPTY };
        let below = if self.inf < 0.0 { -upper_angles(-self, x) } else { Self::EMPTY };
        let right = if self.contains(0.0) && x.sup > 0.0 { Self::ZERO } else { Self::EMPTY };
        let left = if self.contains(0.0) && x.inf < 0.0 { PI } else { Self::EMPTY };
        above.hull(below).hull(right).hull(left)
    }
}

/// The angles of the points with `y > 0`. They fall as `x` grows, and near a right angle as `y` does.
fn upper_angles(y: Interval, x: Interval) -> Interval {
    let (lowest, highest) = (greater(y.inf, 0.0), y.sup);
    // At these corners the slope is never 0 / 0 or a quotient of infinities.
    let at = |y: f64, x: f64| {
        // Rounding the slope costs u, or less than the step that `near_identity` takes.
        let slope = if y == 0.0 { 0.0 } else { greater(y / x.abs(), f64::from_bits(1)) };
        let acute = Interval::near_identity(slope, |t| {
            Interval::estimated(Estimate::within(7.5, circular::atan(t).value))
        });
        if x < 0.0 { PI - acute } else { acute }
    };
    let least = at(if x.sup > 0.0 { lowest } else { highest }, x.sup);
    let greatest = at(if x.inf < 0.0 { lowest } else { highest }, x.inf);
    Interval::raw(least.inf, greatest.sup).intersect(UPPER_HALF)
}
