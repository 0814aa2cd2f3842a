//! Operators and functions, on numbers and on arrays.

use newton_compiler::syntax::Operator::{self, Add, Divide, Multiply, Remainder, Subtract};

use super::Point;
use super::complex::Complex;
use super::functions::{bessel, function, is_special, power, whole_power};
use super::real::{Gap, Known, Real};
use super::value::{Number, Value};

fn real(value: Known<Real>, operands: &[&Number]) -> Number {
    Number::of(value.map(Complex::from), false, operands)
}

fn rows(matrix: &Value) -> Vec<&[Value]> {
    matrix.elements().iter().map(Value::elements).collect()
}

fn transposed(matrix: &Value) -> Value {
    let rows = rows(matrix);
    let column = |place: usize| Value::Array(rows.iter().map(|row| row[place].clone()).collect());
    Value::Array((0..rows[0].len()).map(column).collect())
}

/// The same value, but only where all of `operand` is defined.
fn only_with(value: &Value, operand: &Value) -> Value {
    value.map(|number| Number::of(number.value.clone(), number.is_complex, &operand.numbers()))
}

impl Point {
    fn scalar(&self, operator: Operator, a: &Number, b: &Number) -> Number {
        let value = a.value.clone().and_then(|a| {
            let b = b.value.clone()?;
            match operator {
                Add => Ok(a + b),
                Subtract => Ok(a - b),
                Multiply => Ok(a * b),
                Divide => a.over(&b),
                Remainder => Ok((a.0.clone() - a.0.over(&b.0.abs())?.floor()? * b.0.abs()).into()),
            }
        });
        let result = Number::of(value, a.is_complex || b.is_complex, &[a, b]);
        let is_whole = result.is_whole || (operator != Divide && a.is_whole && b.is_whole);
        self.checked(Number { is_whole, ..result })
    }

    pub(super) fn operate(&self, operator: Operator, a: &Value, b: &Value) -> Value {
        let each_row = |of: &Value, product: &dyn Fn(&Value) -> Value| {
            Value::Array(of.elements().iter().map(product).collect())
        };
        match (operator, a.rank(), b.rank()) {
            (Multiply, 2, 1) => each_row(a, &|row| self.dot(row, b)),
            (Multiply, 1, 2) => self.operate(Multiply, &transposed(b), a),
            (Multiply, 2, 2) => each_row(a, &|row| self.operate(Multiply, row, b)),
            _ => a.zip(b, &|a, b| self.scalar(operator, a, b)),
        }
    }

    fn total(&self, operator: Operator, values: &Value) -> Value {
        let neutral = i64::from(operator == Multiply).into();
        values
            .numbers()
            .into_iter()
            .fold(neutral, |total, it| self.operate(operator, &total, &Value::Number(it.clone())))
    }

    fn dot(&self, a: &Value, b: &Value) -> Value {
        self.total(Add, &a.zip(b, &|a, b| self.scalar(Multiply, a, b)))
    }

    /// By the first row.
    fn determinant(&self, rows: &[Vec<Value>]) -> Value {
        let Some((first, rest)) = rows.split_first() else { return 1.into() };
        first.iter().enumerate().fold(0.into(), |sum, (place, entry)| {
            let minor: Vec<_> = rest.iter().map(|row| [&row[..place], &row[place + 1..]].concat()).collect();
            let term = self.operate(Multiply, entry, &self.determinant(&minor));
            self.operate(if place % 2 == 0 { Add } else { Subtract }, &sum, &term)
        })
    }

    pub(super) fn raise(&self, base: &Value, exponent: &Value) -> Value {
        if base.rank() < 2 {
            return base.zip(exponent, &|base, exponent| self.checked(self.power(base, exponent)));
        }
        let order = base.elements().len();
        let unit = |row| Value::Array((0..order).map(|column| i64::from(row == column).into()).collect());
        let identity = Value::Array((0..order).map(unit).collect());
        match exponent.integer() {
            0 => only_with(&identity, base),
            count => (0..count).fold(identity, |power, _| self.operate(Multiply, &power, base)),
        }
    }

    fn power(&self, base: &Number, exponent: &Number) -> Number {
        let is_complex = base.is_complex || exponent.is_complex;
        let is_constant = exponent.leaves == 0 && exponent.is_whole && !exponent.is_complex;
        let takes_any_base =
            is_constant || (!is_complex && exponent.is_whole && exponent.leaves & self.integers.get() != 0);
        let value = base.value.clone().and_then(|a| {
            let b = exponent.value.clone()?;
            if takes_any_base {
                let count = b.0.integer().filter(|count| count.abs() <= 64).ok_or(Gap::Unsure)?;
                return if is_complex {
                    a.whole_power(count)
                } else {
                    whole_power(&a.0, count).map(Complex::from)
                };
            } else if a.is_zero()? {
                self.note_zero_base(base, exponent, &b);
            }
            if is_complex { self.complex_power(&a, &b) } else { power(&a.0, &b.0).map(Complex::from) }
        });
        let result = Number::of(value, is_complex, &[base, exponent]);
        let keeps_integers =
            is_constant && base.is_whole && exponent.real().is_ok_and(|it| it.nearest() >= 0.0);
        Number { is_whole: result.is_whole || keeps_integers, ..result }
    }

    fn unary(&self, name: &str, x: &Number) -> Number {
        let (moves, z) = (self.moves(x.leaves), x.value.clone());
        let result = match name {
            "re" => Number { leaf: x.leaf, ..real(x.real(), &[x]) },
            "im" => Number { leaf: x.leaf.map(|leaf| leaf + 1), ..real(z.map(|z| z.1), &[x]) },
            "conj" => Number::of(z.map(|z| z.conjugate()), x.is_complex, &[x]),
            "arg" => real(z.and_then(|z| self.angle(&z)), &[x]),
            "abs" if x.is_complex => self.norm(&Value::Number(x.clone())),
            _ if x.is_complex => {
                Number::of(z.and_then(|z| self.complex_function(name, &z, moves)), true, &[x])
            }
            _ => {
                self.note_special(moves && x.real().is_ok_and(|x| is_special(name, &x)));
                real(x.real().and_then(|x| function(name, &x)), &[x])
            }
        };
        self.checked(Number { is_whole: result.is_whole || (name == "abs" && x.is_whole), ..result })
    }

    fn norm(&self, value: &Value) -> Number {
        let add = |sum: Real, it: &&Number| it.value.clone().map(|z| sum + (z.clone() * z.conjugate()).0);
        let result =
            real(value.numbers().iter().try_fold(0.into(), add).map(|sum| sum.sqrt()), &value.numbers());
        self.note_special(self.moves(result.leaves) && result.real().is_ok_and(|it| it.sign() != Ok(1)));
        result
    }

    fn binary(&self, name: &str, a: &Number, b: &Number) -> Number {
        let both = a.real().and_then(|a| Ok((a, b.real()?)));
        let value = both.and_then(|(x, y)| match name {
            "atan2" => self.angle(&Complex(y, x)),
            "hypot" => self.norm(&Value::Array([a, b].map(|it| Value::Number(it.clone())).into())).real(),
            "min" | "max" => {
                let difference = x.clone() - y.clone();
                self.note_special(self.moves(a.leaves | b.leaves) && is_special("abs", &difference));
                Ok(if (difference.nearest() < 0.0) == (name == "min") { x } else { y })
            }
            _ => bessel(name, x.integer().unwrap(), &y),
        });
        let result = real(value, &[a, b]);
        let keeps_integers = matches!(name, "min" | "max") && a.is_whole && b.is_whole;
        self.checked(Number { is_whole: result.is_whole || keeps_integers, ..result })
    }

    /// A function of the language, but for the derivatives.
    pub(super) fn call(&self, name: &str, arguments: &[Value]) -> Value {
        let minor = |a: &[Value], b: &[Value], [i, j]: [usize; 2]| {
            self.determinant(&[vec![a[i].clone(), a[j].clone()], vec![b[i].clone(), b[j].clone()]])
        };
        match (name, arguments) {
            ("concat", _) => Value::Array(arguments.iter().flat_map(Value::elements).cloned().collect()),
            ("dot", [a, b]) => self.dot(a, b),
            ("cross", [a, b]) if a.elements().len() == 2 => minor(a.elements(), b.elements(), [0, 1]),
            ("cross", [a, b]) => {
                Value::Array([[1, 2], [2, 0], [0, 1]].map(|at| minor(a.elements(), b.elements(), at)).into())
            }
            ("norm", [a]) => Value::Number(self.checked(self.norm(a))),
            ("transpose", [a]) => transposed(a),
            ("det", [a]) => self.determinant(&rows(a).into_iter().map(<[Value]>::to_vec).collect::<Vec<_>>()),
            ("trace", [a]) => {
                let diagonal =
                    rows(a).into_iter().enumerate().map(|(place, row)| row[place].clone()).collect();
                only_with(&self.total(Add, &Value::Array(diagonal)), a)
            }
            ("len", [a]) => (a.elements().len() as i64).into(),
            ("sum", [a]) => self.total(Add, a),
            ("prod", [a]) => self.total(Multiply, a),
            ("recip", [a]) => self.operate(Divide, &1.into(), a),
            ("powi" | "powf", [a, b]) => self.raise(a, b),
            (_, [a]) => a.map(|x| self.unary(name, x)),
            (_, [a, b]) => a.zip(b, &|a, b| self.binary(name, a, b)),
            _ => panic!("the reference has no function `{name}`"),
        }
    }
}
