//! Gives a model's parameters their values.

use std::format;
use std::string::String;
use std::vec::Vec;

use newton_compiler::diagnostic::count;
use newton_compiler::import::exact_values;
use newton_core::system::Relations;

use super::{Model, ModelError, Named};
use crate::Interval;

/// What [`Model::set`] takes: an `f64`, an `i32`, an [`Interval`], a text, or an array, a slice or a `Vec` of those.
///
/// A text holds exact decimals, fractions or intervals, with commas between them: `"0.1"`, `"1/3, [0.9, 1.1]"`.
/// Each is enclosed, so `"0.1"` stands for one tenth, and `0.1` for the float next to it.
pub trait ParameterValue: sealed::Elements {}

impl<T: sealed::Elements + ?Sized> ParameterValue for T {}

mod sealed {
    use super::{Interval, String, Vec, exact_values, format};

    pub trait Elements {
        /// Appends the elements, or gives the first that is no value.
        fn append_to(&self, all: &mut Vec<Interval>) -> Result<(), String>;
    }

    impl Elements for Interval {
        fn append_to(&self, all: &mut Vec<Interval>) -> Result<(), String> {
            all.push(*self);
            if self.is_empty() { Err("an empty interval".into()) } else { Ok(()) }
        }
    }

    impl Elements for f64 {
        fn append_to(&self, all: &mut Vec<Interval>) -> Result<(), String> {
            Interval::try_new(*self, *self).map_err(|_| format!("{self}"))?.append_to(all)
        }
    }

    impl Elements for i32 {
        fn append_to(&self, all: &mut Vec<Interval>) -> Result<(), String> {
            f64::from(*self).append_to(all)
        }
    }

    impl Elements for str {
        fn append_to(&self, all: &mut Vec<Interval>) -> Result<(), String> {
            exact_values(self).ok_or_else(|| format!("`{self}`"))?.append_to(all)
        }
    }

    impl Elements for String {
        fn append_to(&self, all: &mut Vec<Interval>) -> Result<(), String> {
            self.as_str().append_to(all)
        }
    }

    impl<T: Elements> Elements for [T] {
        fn append_to(&self, all: &mut Vec<Interval>) -> Result<(), String> {
            self.iter().try_for_each(|element| element.append_to(all))
        }
    }

    impl<T: Elements, const N: usize> Elements for [T; N] {
        fn append_to(&self, all: &mut Vec<Interval>) -> Result<(), String> {
            self.as_slice().append_to(all)
        }
    }

    impl<T: Elements> Elements for Vec<T> {
        fn append_to(&self, all: &mut Vec<Interval>) -> Result<(), String> {
            self.as_slice().append_to(all)
        }
    }

    impl<T: Elements + ?Sized> Elements for &T {
        fn append_to(&self, all: &mut Vec<Interval>) -> Result<(), String> {
            (**self).append_to(all)
        }
    }
}

impl Model {
    /// Gives a value to a parameter, or to a row or an element of one: `"r"`, `"a[2]"`. An array takes its
    /// elements row by row. Any parameter may be an interval. Nothing is compiled again.
    ///
    /// # Errors
    ///
    /// If there is no such parameter, or the value is not finite or has another number of elements. The model is
    /// then as it was.
    pub fn set(&mut self, name: &str, value: impl ParameterValue) -> Result<(), ModelError> {
        let Some(elements) = self.shared.parameters.elements(name) else {
            let help = match self.shared.variables.elements(name) {
                Some(_) => format!("`{name}` is a variable; only a `param` can be set"),
                None => self.shared.parameters.advice(name, "parameter"),
            };
            return Err(ModelError::new(format!("the model has no parameter `{name}`"), help));
        };
        let mut values = Vec::new();
        value.append_to(&mut values).map_err(|wrong| {
            let help = "give a finite number such as `1.5` or `-2/3`, or an interval `[a, b]` with a <= b";
            ModelError::new(format!("{wrong} is no value for `{name}`"), help)
        })?;
        if values.len() != elements.len() {
            let message = format!("`{name}` takes {}, not {}", count(elements.len(), "value"), values.len());
            let help = match elements.len() {
                1 => "the decimal mark is `.`, and an interval is `[a, b]`".into(),
                _ => format!("list them all, as in `1, 2, 3`, or set one element: `{name}[0]`"),
            };
            return Err(ModelError::new(message, help));
        }
        self.system.parameters_mut()[elements].copy_from_slice(&values);
        Ok(())
    }

    /// The value of each parameter. One that is not set is empty.
    #[must_use]
    pub fn parameters(&self) -> Named<Interval> {
        let values = (0..self.signature().parameters).map(|index| self.parameter(index));
        Named::new(&self.shared.parameters, values.collect())
    }
}
