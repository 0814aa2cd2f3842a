//! Vectors and matrices: products, and the functions of linear algebra.

use std::collections::BTreeMap;

use super::{Array, Expanded, Expander, Revision, Value};
use crate::diagnostic::{Location, Reported};
use crate::graph::{Function, Node};
use crate::limits::VARIABLES;
use crate::syntax::Operator::{Add, Multiply, Subtract};
use crate::syntax::{Expression, Notation};

/// A determinant is expanded in minors while there are at most so many of one order. That form has the tightest
/// ranges. A dense matrix of order 10 has 252.
const MOST_MINORS: usize = 256;

type Rows = Vec<Vec<Value>>;

fn vector(value: &Value) -> Option<&[Value]> {
    if let Value::Array(Array { depth: 1, .. }) = value { elements(value) } else { None }
}

fn elements(value: &Value) -> Option<&[Value]> {
    if let Value::Array(elements) = value { Some(elements) } else { None }
}

fn array(elements: impl IntoIterator<Item = Value>) -> Value {
    Value::Array(elements.into_iter().collect())
}

fn transposed(rows: &Rows) -> Rows {
    (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect()
}

impl Expander<'_, '_> {
    fn whole(&mut self, value: i64) -> Value {
        Value::Real(self.output.model.graph.number(value))
    }

    /// The rows of a matrix, of which there is at least one.
    fn rows(&mut self, value: &Value) -> Expanded<Option<Rows>> {
        let [count, length] = value.shape()[..] else { return Ok(None) };
        self.spend(count as u64 * length as u64)?;
        let row = |row| vector(row).filter(|row| row.len() == length).map(<[Value]>::to_vec);
        Ok(elements(value).into_iter().flatten().map(row).collect())
    }

    fn square_rows(&mut self, name: &str, value: &Value, at: Location) -> Expanded<Rows> {
        let rows = self.rows(value)?.filter(|rows| rows.len() == rows[0].len());
        rows.ok_or_else(|| self.misfit(name, "a square matrix", value, at))
    }

    fn misfit(&mut self, name: &str, wanted: &str, value: &Value, at: Location) -> Reported {
        let help = "a vector is `[a, b]`, and a matrix is an array of rows of one length: `[[a, b], [c, d]]`";
        self.fail(at, format!("`{name}` takes {wanted}, not {}", value.described()), help)
    }

    fn times(&mut self, a: &Value, b: &Value, at: Location) -> Expanded<Value> {
        match (a, b) {
            (&Value::Real(a), &Value::Real(b)) => {
                self.build(at, |terms| Value::Real((terms.of(a) * terms.of(b)).id))
            }
            _ => self.join(Multiply, [a, b], at),
        }
    }

    fn dot(&mut self, first: &[Value], second: &[Value], at: Location) -> Expanded<Value> {
        first.iter().zip(second).try_fold(self.whole(0), |sum, (a, b)| {
            let product = self.times(a, b, at)?;
            self.join(Add, [&sum, &product], at)
        })
    }

    fn product(&mut self, rows: &Rows, columns: &Rows, at: Location) -> Expanded<Rows> {
        self.spend(rows.len() as u64 * columns.len() as u64)?;
        rows.iter().map(|row| columns.iter().map(|column| self.dot(row, column, at)).collect()).collect()
    }

    /// `*` between two arrays. A vector is a row on the left, and a column on the right.
    pub(super) fn matrix_product(&mut self, [a, b]: [&Value; 2], at: Location) -> Expanded<Value> {
        let (row, column) =
            (vector(a).map(|row| vec![row.to_vec()]), vector(b).map(|column| vec![column.to_vec()]));
        if row.is_some() && column.is_some() {
            let help =
                "write `dot(a, b)` or `cross(a, b)`; element by element, `let c[i in 0..N] = a[i] * b[i];`";
            return Err(self.mismatch("*", [a, b], at, help));
        }
        let is_matrix = row.is_none() && column.is_none();
        let (rows, columns) = (self.rows(a)?.or(row), self.rows(b)?.map(|rows| transposed(&rows)).or(column));
        let fits = |(rows, _): &(Rows, Rows)| rows[0].len() == b.shape()[0];
        let Some((rows, columns)) = rows.zip(columns).filter(fits) else {
            let help = "in a product of matrices, the left has as many columns as the right has rows; see `transpose`";
            return Err(self.mismatch("*", [a, b], at, help));
        };
        let product = self.product(&rows, &columns, at)?.into_iter();
        Ok(if is_matrix { array(product.map(array)) } else { array(product.flatten()) })
    }

    pub(super) fn matrix_power(
        &mut self,
        base: &Value,
        power: &Value,
        exponent: &Expression,
        at: Location,
    ) -> Expanded<Value> {
        let (rows, id) = (self.square_rows("^", base, at)?, self.real_for("^", power, at)?);
        let Some(count @ 0..) = self.integer_exponent(id, exponent)? else {
            let help = "it is a repeated product; for an inverse, write `A * x == b`";
            return Err(self.fail(
                exponent.location,
                "a power of a matrix needs a constant integer from 0 up",
                help,
            ));
        };
        let (order, mut zero, mut one) = (rows.len(), self.whole(0), self.whole(1));
        if count == 0 && self.has_partial_entry(&rows, at)? {
            zero = self.only_with_entries(zero, &rows, at)?;
            one = self.join(Add, [&one, &zero], at)?;
        }
        let unit =
            |row| array((0..order).map(|column| if row == column { one.clone() } else { zero.clone() }));
        let mut result = array((0..order).map(unit));
        for bit in (0..i32::BITS - count.leading_zeros()).rev() {
            result = self.matrix_product([&result, &result], at)?;
            if count >> bit & 1 == 1 {
                result = self.matrix_product([&result, base], at)?;
            }
        }
        Ok(result)
    }

    pub(super) fn linear_algebra(
        &mut self,
        notation: Notation,
        values: &[Value],
        at: Location,
    ) -> Expanded<Value> {
        let (name, first) = (notation.name(), &values[0]);
        match notation {
            Notation::Dot | Notation::Cross => {
                let is_dot = notation == Notation::Dot;
                let fits = |(a, b): &(&[Value], &[Value])| {
                    a.len() == b.len() && (is_dot || matches!(a.len(), 2 | 3))
                };
                let Some((a, b)) = vector(first).zip(vector(&values[1])).filter(fits) else {
                    let help = if is_dot {
                        "it takes two vectors of one length"
                    } else {
                        "it takes two vectors of 3, or of 2"
                    };
                    return Err(self.mismatch(name, [first, &values[1]], at, help));
                };
                if is_dot { self.dot(a, b, at) } else { self.cross(a, b, at) }
            }
            Notation::Norm => self.norm(first, at),
            Notation::Transpose => match self.rows(first)? {
                Some(rows) => Ok(array(transposed(&rows).into_iter().map(array))),
                // A vector is a row or a column as a product needs it.
                None => Err(self.misfit(name, "a matrix", first, at)),
            },
            Notation::Det => self.square_rows(name, first, at).and_then(|rows| self.determinant(&rows, at)),
            Notation::Trace => self.square_rows(name, first, at).and_then(|rows| self.trace(rows, at)),
            Notation::Concat => self.concatenate(values, at),
            _ if elements(first).is_none() => Err(self.misfit(name, "an array", first, at)),
            Notation::Len => Ok(self.whole(first.shape()[0] as i64)),
            _ => {
                let (operator, neutral) = if notation == Notation::Sum { (Add, 0) } else { (Multiply, 1) };
                let numbers = self.numbers(first)?;
                numbers
                    .iter()
                    .try_fold(self.whole(neutral), |total, number| self.join(operator, [&total, number], at))
            }
        }
    }

    /// In the plane, it is the one component that is not zero.
    fn cross(&mut self, a: &[Value], b: &[Value], at: Location) -> Expanded<Value> {
        let mut minor = |i: usize, j: usize| {
            let (first, second) = (self.times(&a[i], &b[j], at)?, self.times(&a[j], &b[i], at)?);
            self.join(Subtract, [&first, &second], at)
        };
        if a.len() == 2 { minor(0, 1) } else { Ok(array([minor(1, 2)?, minor(2, 0)?, minor(0, 1)?])) }
    }

    fn norm(&mut self, value: &Value, at: Location) -> Expanded<Value> {
        let reals = self.reals(value, at)?;
        let (norm, square) = self.build(at, |terms| {
            let square = reals.iter().fold(terms.number(0), |sum, &id| sum + terms.of(id).powi(2));
            (
                if let [only] = reals[..] { terms.of(only).abs() } else { square.unary(Function::Sqrt) }.id,
                square.id,
            )
        })?;
        Ok(Value::Real(self.as_norm(norm, square)))
    }

    fn concatenate(&mut self, values: &[Value], at: Location) -> Expanded<Value> {
        let mut all: Vec<Value> = Vec::new();
        for value in values {
            let part = elements(value).unwrap_or(std::slice::from_ref(value));
            if all.first().zip(part.first()).is_some_and(|(a, b)| a.shape() != b.shape()) {
                let help = "it joins vectors and numbers, or matrices whose rows have one length";
                return Err(self.mismatch("concat", [&array(all), value], at, help));
            } else if all.len() + part.len() > VARIABLES {
                return Err(self.fail(
                    at,
                    format!("this array passes the limit of {VARIABLES} elements"),
                    "join less",
                ));
            }
            self.spend(part.len() as u64)?;
            all.extend_from_slice(part);
        }
        Ok(array(all))
    }

    fn is_zero(&self, value: &Value) -> bool {
        matches!(*value, Value::Real(id) if matches!(self.output.model.graph.node(id), Node::Number(it) if it.is_zero()))
    }

    /// The same value, but only where all entries are defined. One that is in no term still counts as used.
    fn only_with_entries(&mut self, mut value: Value, rows: &Rows, at: Location) -> Expanded<Value> {
        for id in self.reals(&array(rows.iter().flatten().cloned()), at)? {
            let guard = self.build(at, |terms| Value::Real((terms.number(0) * terms.of(id)).id))?;
            value = self.join(Add, [&value, &guard], at)?;
        }
        Ok(value)
    }

    /// Whether some entry may be undefined, so that a result which leaves it out needs a guard.
    fn has_partial_entry(&mut self, rows: &Rows, at: Location) -> Expanded<bool> {
        let entries =
            array(rows.iter().flatten().filter(|it| !matches!(it, Value::Infinity { .. })).cloned());
        let is_total = self.reals(&entries, at)?.into_iter().all(|id| self.output.model.graph.is_total(id));
        Ok(!is_total && self.is_revised(Revision::Solutions))
    }

    fn trace(&mut self, mut rows: Rows, at: Location) -> Expanded<Value> {
        let diagonal: Vec<Value> =
            rows.iter_mut().enumerate().map(|(place, row)| row.remove(place)).collect();
        let sum = diagonal.iter().try_fold(self.whole(0), |sum, entry| self.join(Add, [&sum, entry], at))?;
        if self.has_partial_entry(&rows, at)? { self.only_with_entries(sum, &rows, at) } else { Ok(sum) }
    }

    fn determinant(&mut self, rows: &Rows, at: Location) -> Expanded<Value> {
        let value = match self.by_minors(rows, at)? {
            Some(value) => value,
            None => self.by_products(rows, at)?,
        };
        self.only_with_entries(value, rows, at)
    }

    /// Laplace's expansion, in which each minor of the first rows is worked out once, and none that no nonzero
    /// entries complete. A band matrix takes linear time.
    fn by_minors(&mut self, rows: &Rows, at: Location) -> Expanded<Option<Value>> {
        let last_row = |column: usize| rows.iter().rposition(|row| !self.is_zero(&row[column])).unwrap_or(0);
        let last_rows: Vec<usize> = (0..rows.len()).map(last_row).collect();
        // By the columns that they take.
        let mut minors = BTreeMap::from([(Vec::<usize>::new(), self.whole(1))]);
        for (place, row) in rows.iter().enumerate() {
            let entries: Vec<usize> = (0..row.len()).filter(|&column| !self.is_zero(&row[column])).collect();
            let due: Vec<usize> = (0..row.len()).filter(|&column| last_rows[column] == place).collect();
            let mut larger = BTreeMap::new();
            for (taken, minor) in &minors {
                self.spend(entries.len() as u64 * (1 + place as u64 / 64))?;
                for &column in &entries {
                    let Err(rank) = taken.binary_search(&column) else { continue };
                    let columns = [&taken[..rank], &[column], &taken[rank..]].concat();
                    if due.iter().all(|column| columns.binary_search(column).is_ok()) {
                        let (term, zero) = (self.times(&row[column], minor, at)?, self.whole(0));
                        let sum = larger.entry(columns).or_insert(zero);
                        *sum = self.join(
                            if (place - rank) % 2 == 0 { Add } else { Subtract },
                            [sum, &term],
                            at,
                        )?;
                    }
                }
            }
            if larger.len() > MOST_MINORS {
                return Ok(None);
            }
            minors = larger;
        }
        Ok(Some(minors.into_values().next().unwrap_or_else(|| self.whole(0))))
    }

    /// Bird, "A simple division-free algorithm for computing determinants": a matrix product for each row.
    fn by_products(&mut self, rows: &Rows, at: Location) -> Expanded<Value> {
        let (columns, mut current) = (transposed(rows), rows.clone());
        for _ in 1..rows.len() {
            let mut below = self.whole(0);
            for (place, row) in current.iter_mut().enumerate().rev() {
                let diagonal = std::mem::replace(&mut row[place], below.clone());
                below = self.join(Subtract, [&below, &diagonal], at)?;
                // Only the upper triangle is used again.
                let entries =
                    columns[place..].iter().map(|column| self.dot(&row[place..], &column[place..], at));
                let entries = entries.collect::<Expanded<Vec<_>>>()?;
                row[place..].clone_from_slice(&entries);
            }
        }
        if rows.len() % 2 == 1 { Ok(current[0][0].clone()) } else { self.negated(&current[0][0]) }
    }
}
