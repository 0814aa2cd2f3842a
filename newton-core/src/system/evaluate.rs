//! The parts of a generated type's methods that are the same for every system.

use core::fmt::{self, Debug, Formatter};

use super::segment::Evaluators;
use super::{Bounds, Complex, Declaration, Gradients, Signature};
use crate::arithmetic::Stepped;
use crate::arithmetic::{Decorated, Interval, Number, Slice, SliceMut, broken};

/// The range of a bound, which is empty unless it is certain to be defined.
pub fn defined_range(value: Decorated) -> Interval {
    if value.defined { value.range } else { Interval::EMPTY }
}

/// A variable's bounds. Each of `stretches` is the end of a stretch of variables, and the numbers of its
/// lower and its upper bound for `value`, where 0 is no bound and 1 the first.
#[inline]
pub fn look_up_bounds(stretches: &[[u32; 3]], variable: usize, value: impl Fn(u32) -> Decorated) -> Bounds {
    let Some(&[_, lower, upper]) =
        stretches.get(stretches.partition_point(|row| row[0] as usize <= variable))
    else {
        broken()
    };
    let end = |number: u32, none| number.checked_sub(1).map_or(none, |index| defined_range(value(index)));
    Bounds { lower: end(lower, Bounds::NONE.lower), upper: end(upper, Bounds::NONE.upper) }
}

/// Checks the length of a caller's buffer for the Jacobian.
#[inline(always)]
#[track_caller]
pub fn jacobian_entries<T, const ENTRIES: usize>(entries: &mut [T]) -> &mut [T; ENTRIES] {
    entries.first_chunk_mut().expect("`entries` is shorter than `pattern()`")
}

/// The dense rows of a sparse matrix.
#[inline]
pub fn scatter<const N: usize, const M: usize>(pattern: &[(u32, u32)], entries: &[f64]) -> [[f64; N]; M] {
    let mut rows = [[0.0; N]; M];
    for (&(row, column), &entry) in pattern.iter().zip(entries) {
        SliceMut(rows.as_flattened_mut())[row as usize * N + column as usize] = entry;
    }
    rows
}

/// Has `write` fill one relation's row at the start of `entries`, and leaves none of that empty.
#[inline(always)]
pub fn gradient(
    signature: &Signature<'_>,
    relation: usize,
    entries: &mut [Interval],
    write: impl FnOnce(&mut [Interval]),
) {
    let row = entries.get_mut(..signature.row(relation).len()).unwrap_or_else(|| broken());
    write(row);
    row.iter_mut().for_each(|entry| *entry = entry.or_entire());
}

/// The same for [`Relations::slopes`](super::Relations::slopes), which needs `write` only with a heap.
#[inline(always)]
pub fn slopes(
    signature: &Signature<'_>,
    relation: usize,
    entries: &mut [Interval],
    write: impl FnOnce(&mut [Interval]),
) {
    if cfg!(feature = "alloc") {
        gradient(signature, relation, entries, write)
    } else {
        entries.fill(Interval::ENTIRE)
    }
}

/// Has `write` fill each relation's row of the interval Jacobian, and leaves none of that empty.
#[inline(always)]
pub fn jacobian(signature: &Signature<'_>, entries: &mut [Interval], write: impl Fn(usize, &mut [Interval])) {
    for relation in 0..signature.senses.len() {
        let row = entries.get_mut(signature.row(relation)).unwrap_or_else(|| broken());
        gradient(signature, relation, row, |row| write(relation, row));
    }
}

/// The first-order Taylor extension of each relation around the midpoint of `x`.
/// `middle` and `slopes` are scratch space, each as long as `x`.
pub fn taylor(
    system: &dyn Gradients,
    x: &[Interval],
    [middle, slopes]: [&mut [Interval]; 2],
    ranges: &mut [Interval],
) {
    for (middle, x) in middle.iter_mut().zip(x) {
        *middle = Interval::point(x.mid());
    }
    let signature = system.signature();
    for (relation, range) in ranges.iter_mut().enumerate() {
        let natural = system.value(relation, x);
        // The mean value theorem holds only where the relation is continuous.
        *range = if natural.continuous {
            system.gradient(relation, x, slopes);
            let row = Slice(signature.pattern).at(signature.row(relation)).iter().zip(&*slopes);
            row.fold(system.range(relation, middle), |sum, (&(_, variable), &slope)| {
                sum + slope * (Slice(x)[variable as usize] - Slice(middle)[variable as usize])
            })
        } else {
            natural.range
        };
    }
}

/// Formats `values` as a struct with a field for each of `names`.
pub fn debug_fields<T: Debug>(
    f: &mut Formatter<'_>,
    name: &str,
    names: &[Declaration<'_>],
    values: &[T],
) -> fmt::Result {
    let mut fields = f.debug_struct(name);
    for declaration in names {
        let values = Slice(values).at(declaration.elements());
        fields.field(declaration.name, &Nested { shape: declaration.shape, values });
    }
    fields.finish()
}

struct Nested<'a, T> {
    shape: &'a [u32],
    values: &'a [T],
}

impl<T: Debug> Debug for Nested<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some((&length, shape)) = self.shape.split_first() else { return self.values[0].fmt(f) };
        if length == Declaration::PARTS {
            return Complex { re: &self.values[0], im: &self.values[1] }.fmt(f);
        }
        let stride = self.values.len() / (length as usize).max(1);
        let rows =
            (0..length as usize).map(|row| Nested { shape, values: &self.values[row * stride..][..stride] });
        f.debug_list().entries(rows).finish()
    }
}

/// An `f64` parameter as [`Relations::parameter`](super::Relations::parameter) gives it.
#[inline(always)]
pub fn unchecked_point(value: f64) -> Interval {
    Interval::raw(value, value)
}

/// The elements of `parts` in turn, of which there are `N`.
#[inline]
pub fn concatenate<T: Copy, const N: usize>(parts: &[&[T]]) -> [T; N] {
    let mut elements = parts.iter().flat_map(|part| part.iter());
    core::array::from_fn(|_| *elements.next().unwrap_or_else(|| broken()))
}

/// The real and the imaginary part of each number in turn, of which there are `N` in all.
#[inline]
pub fn parts<T: Copy, const N: usize>(numbers: &[Complex<T>]) -> [T; N] {
    core::array::from_fn(|part| {
        if part % 2 == 0 { Slice(numbers)[part / 2].re } else { Slice(numbers)[part / 2].im }
    })
}

/// `Gradients::rough_range` of a generated system.
#[inline]
pub fn rough_range<S: Evaluators>(system: &S, relation: usize, x: &[Interval]) -> Interval {
    S::value_with::<Stepped>(system, relation, x).0
}
