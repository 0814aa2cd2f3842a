//! Derivatives, as difference quotients. They know no rule of differentiation.
//!
//! A derivative is undefined where the quotients have no limit. Where they have one but an operation is at a kink,
//! a jump or an infinite slope, the manual allows it to be undefined, and the verdict here is `Unsure`.

use super::Point;
use super::complex::Complex;
use super::real::{Gap, Known, Real};
use super::value::{Number, Value};

/// The binary exponent of the step for the outermost derivative, and for one inside it.
const STEPS: [i32; 2] = [-80, -200];

/// The one value of some quotients.
fn limit(quotients: Vec<Known<Complex>>) -> Known<Complex> {
    if quotients.iter().any(|quotient| matches!(quotient, Err(Gap::Unsure))) {
        return Err(Gap::Unsure);
    }
    // At the end of a domain, one side is enough.
    let quotients: Vec<Complex> = quotients.into_iter().flatten().collect();
    let first = quotients.first().ok_or(Gap::Unsure)?;
    let distance = |other: &Complex| (other.clone() - first.clone()).size().nearest();
    match quotients.iter().map(distance).fold(0.0, f64::max) / first.size().nearest().max(1.0) {
        ..1e-7 => Ok(Complex(first.0.blurred(), first.1.blurred())),
        1e-2.. => Err(Gap::Undefined),
        _ => Err(Gap::Unsure),
    }
}

impl Point {
    /// Whether a number with these leaves depends on a variable by which a derivative is being taken.
    pub(super) fn moves(&self, leaves: u64) -> bool {
        self.moving.borrow().iter().any(|moving| leaves & moving != 0)
    }

    pub(super) fn note_special(&self, is_special: bool) {
        self.is_special.set(self.is_special.get() || is_special);
    }

    /// Notes whether a power at a base of 0 lacks the partial derivatives that are being taken.
    pub(super) fn note_zero_base(&self, base: &Number, exponent: &Number, value: &Complex) {
        let moving = self.moving.borrow();
        let order = moving.iter().filter(|&moving| base.leaves & moving != 0).count();
        let is_polynomial = value.1.is_zero()
            && value.0.integer().is_some()
            && (moving.len() == 1 || !self.moves(exponent.leaves));
        self.note_special(order > 0 && value.0.nearest() < order as f64 + 0.2 && !is_polynomial);
    }

    /// The derivative of each number that `of` gives by each of `by`.
    pub(super) fn derivatives(&self, of: &dyn Fn() -> Value, by: &Value) -> Value {
        let columns: Vec<Vec<Number>> = by.numbers().into_iter().map(|by| self.column(of, by)).collect();
        let mut row = 0;
        of().each(&mut |_| {
            let mut columns = columns.iter();
            row += 1;
            by.each(&mut |_| Value::Number(columns.next().unwrap()[row - 1].clone()))
        })
    }

    fn column(&self, of: &dyn Fn() -> Value, by: &Number) -> Vec<Number> {
        let (leaf, step) = (by.leaf.unwrap(), Real::float(2_f64.powi(STEPS[self.moving.borrow().len()])));
        let (outer_special, outer_cuts) = (self.is_special.replace(false), self.cuts.take());
        self.moving.borrow_mut().push((if by.is_complex { 3 } else { 1 }) << leaf);
        let (centre, cuts) = (of(), self.cuts.take());
        let (mut is_special, mut quotients) =
            (self.is_special.get(), vec![Vec::new(); centre.numbers().len()]);
        let mut shifts = vec![(0, step.clone()), (0, -step.clone()), (0, step.by(64)), (0, step.by(-64))];
        if by.is_complex {
            shifts.splice(2..3, [(1, step.clone()), (1, -step.clone())]);
        }
        for (part, shift) in shifts {
            let kept = self.leaves.borrow()[leaf + part].clone();
            self.leaves.borrow_mut()[leaf + part] = kept.clone() + shift.clone();
            let moved = of();
            self.leaves.borrow_mut()[leaf + part] = kept;
            // An operand has crossed a cut. At the origin there is none.
            let sides = self.cuts.take();
            is_special |= sides.len() == cuts.len() && sides != cuts;
            let shift = if part == 0 { shift.into() } else { Complex(0.into(), shift) };
            for ((centre, moved), all) in
                centre.numbers().into_iter().zip(moved.numbers()).zip(&mut quotients)
            {
                all.push(moved.value.clone().and_then(|moved| (moved - centre.value.clone()?).over(&shift)));
            }
        }
        self.moving.borrow_mut().pop();
        self.is_special.set(outer_special || is_special);
        self.cuts.replace([outer_cuts, cuts].concat());
        self.is_exact.set(false);
        let derivative = |(centre, quotients): (&Number, _)| {
            let value =
                limit(quotients).and_then(|value| if is_special { Err(Gap::Unsure) } else { Ok(value) });
            let value = value.map(|value| if centre.is_complex { value } else { value.0.into() });
            self.checked(Number::of(value, centre.is_complex, &[centre]))
        };
        centre.numbers().into_iter().zip(quotients).map(derivative).collect()
    }
}
