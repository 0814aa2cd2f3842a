//! Values that go by the names of a model.

use std::collections::HashMap;
use std::fmt::{self, Debug, Formatter};
use std::format;
use std::ops::{Index, IndexMut, Range};
use std::string::String;
use std::sync::Arc;
use std::vec::Vec;

use newton_compiler::diagnostic::{count, list, nearest};
use newton_compiler::model::Declaration;
use newton_core::system::evaluate::debug_fields;

/// Finds the elements that a name stands for.
#[derive(PartialEq)]
pub(super) struct Directory {
    declarations: Vec<Declaration>,
    places: HashMap<String, usize>,
}

impl Directory {
    pub fn of(declarations: &[Declaration]) -> Arc<Self> {
        let places = declarations.iter().map(|declaration| declaration.name.clone()).zip(0..).collect();
        Arc::new(Self { declarations: declarations.to_vec(), places })
    }

    fn declaration(&self, name: &str) -> Option<&Declaration> {
        let base = name.split(['[', '.']).next()?.trim();
        Some(&self.declarations[*self.places.get(base)?])
    }

    /// The elements of `x`, of the row `x[1]` or of the element `x[1][2]`.
    pub fn elements(&self, name: &str) -> Option<Range<usize>> {
        let declaration = self.declaration(name)?;
        let (mut range, (lengths, is_complex)) = (declaration.borrowed().elements(), declaration.lengths());
        let (mut lengths, (name, part)) =
            (lengths.iter(), name.split_once('.').map_or((name, None), |(name, part)| (name, Some(part))));
        for index in name.split('[').skip(1) {
            let index: usize = index.trim_end().strip_suffix(']')?.trim().parse().ok()?;
            let stride =
                range.len() / lengths.next().map(|&length| length as usize).filter(|&end| index < end)?;
            range = range.start + index * stride..range.start + (index + 1) * stride;
        }
        let Some(part) = part else { return Some(range) };
        let place = ["re", "im"]
            .iter()
            .position(|known| *known == part)
            .filter(|_| is_complex && lengths.len() == 0)?;
        Some(range.start + place..range.start + place + 1)
    }

    /// What to write in place of a name that stands for nothing.
    pub fn advice(&self, name: &str, noun: &str) -> String {
        let names = self.declarations.iter().map(|declaration| declaration.name.as_str());
        match (self.declaration(name), nearest(name, names.clone())) {
            (Some(Declaration { name, shape, .. }), _) if shape.is_empty() => {
                format!("`{name}` takes no index")
            }
            (Some(declaration @ Declaration { name, .. }), _) => {
                let lengths: String =
                    declaration.lengths().0.iter().map(|length| format!("[{length}]")).collect();
                format!("it is declared as `{name}{lengths}`, and indices start at 0")
            }
            (None, Some(meant)) => format!("did you mean `{meant}`?"),
            (None, None) if names.len() == 0 => format!("it has no {noun} at all"),
            (None, None) => format!("it has {}: {}", count(names.len(), noun), list(names)),
        }
    }
}

/// A value for each variable, parameter or `let` of a [`Model`](crate::Model). It stands where a generated type has
/// a struct with fields, so a solution has its methods.
///
/// An element is named as a report prints it: `solution["x"]`, `solution["q[2]"]`, `solution["z.re"]`. Indexing panics on any other
/// name. `as_ref()` gives all values, in the order of declaration.
#[derive(Clone, PartialEq)]
pub struct Named<T> {
    directory: Arc<Directory>,
    values: Vec<T>,
}

impl<T> Named<T> {
    pub(super) fn new(directory: &Arc<Directory>, values: Vec<T>) -> Self {
        Self { directory: directory.clone(), values }
    }

    /// The elements of an array or of one of its rows, row by row. A number is one element.
    #[must_use]
    pub fn elements(&self, name: &str) -> Option<&[T]> {
        Some(&self.values[self.directory.elements(name)?])
    }

    /// The same, to be changed.
    #[must_use]
    pub fn elements_mut(&mut self, name: &str) -> Option<&mut [T]> {
        Some(&mut self.values[self.directory.elements(name)?])
    }

    #[track_caller]
    fn place(&self, name: &str) -> usize {
        match self.directory.elements(name) {
            Some(range) if range.len() == 1 => range.start,
            Some(_) => {
                panic!("`{name}` is no single real: write `{name}[0]` or `{name}.re`, or call `elements`")
            }
            None => panic!("the model has no `{name}`; {}", self.directory.advice(name, "name")),
        }
    }
}

impl<T: Copy> Named<T> {
    /// The value of one element, if there is one of that name.
    #[must_use]
    pub fn get(&self, name: &str) -> Option<T> {
        if let &[value] = self.elements(name)? { Some(value) } else { None }
    }

    /// The two parts of a complex element, if there is one of that name.
    #[must_use]
    pub fn complex(&self, name: &str) -> Option<crate::Complex<T>> {
        Some(crate::Complex { re: self.get(&format!("{name}.re"))?, im: self.get(&format!("{name}.im"))? })
    }

    /// Each element with its name, in the order of declaration.
    pub fn iter(&self) -> impl Iterator<Item = (String, T)> {
        let name = |element| Declaration::of_element(&self.directory.declarations, element).1;
        (0..).zip(&self.values).map(move |(element, &value)| (name(element), value))
    }
}

impl<T> Index<&str> for Named<T> {
    type Output = T;

    #[track_caller]
    fn index(&self, name: &str) -> &T {
        &self.values[self.place(name)]
    }
}

impl<T> IndexMut<&str> for Named<T> {
    #[track_caller]
    fn index_mut(&mut self, name: &str) -> &mut T {
        let place = self.place(name);
        &mut self.values[place]
    }
}

impl<T> AsRef<[T]> for Named<T> {
    fn as_ref(&self) -> &[T] {
        &self.values
    }
}

impl<T: Debug> Debug for Named<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.directory.declarations.iter().map(Declaration::borrowed).collect();
        debug_fields(f, "Named", &names, &self.values)
    }
}
