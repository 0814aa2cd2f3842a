//! What an expression stands for, and what a name is bound to.

use std::rc::Rc;

use newton_compiler::syntax::{Expression, Helper};

use super::complex::Complex;
use super::real::{Known, Real};

/// A real or a complex number, with what its text says of it.
#[derive(Clone, Debug)]
pub struct Number {
    pub value: Known<Complex>,
    pub is_complex: bool,
    /// A bit for each variable and parameter that is written in it.
    pub leaves: u64,
    /// Whether it is made of integers by operations that keep them.
    pub is_whole: bool,
    /// The variable or parameter that it is, or whose real part it is.
    pub leaf: Option<usize>,
}

impl Number {
    pub fn constant(value: Real) -> Self {
        Self::of(Ok(value.into()), false, &[])
    }

    /// The result of an operation. It is undefined wherever an operand is.
    pub fn of(value: Known<Complex>, is_complex: bool, operands: &[&Self]) -> Self {
        let gap = operands.iter().filter_map(|operand| operand.value.as_ref().err()).max();
        let (value, leaves) = (gap.map_or(value, |&gap| Err(gap)), leaves(operands.iter().copied()));
        let is_whole = leaves == 0 && value.as_ref().is_ok_and(|it| it.0.integer().is_some());
        Self { value, is_complex, leaves, is_whole, leaf: None }
    }

    pub fn real(&self) -> Known<Real> {
        self.value.clone().map(|value| value.0)
    }
}

pub fn leaves<'a>(numbers: impl IntoIterator<Item = &'a Number>) -> u64 {
    numbers.into_iter().fold(0, |all, number| all | number.leaves)
}

#[derive(Clone, Debug)]
pub enum Value {
    Number(Number),
    Array(Vec<Value>),
}

impl From<i64> for Value {
    fn from(value: i64) -> Self {
        Self::Number(Number::constant(value.into()))
    }
}

impl Value {
    pub fn number(&self) -> &Number {
        let Self::Number(number) = self else { panic!("an array stands for a number") };
        number
    }

    pub fn elements(&self) -> &[Self] {
        if let Self::Array(elements) = self { elements } else { std::slice::from_ref(self) }
    }

    pub fn integer(&self) -> i64 {
        self.number().real().unwrap().integer().unwrap()
    }

    /// The number of its indices.
    pub fn rank(&self) -> usize {
        if let Self::Array(elements) = self { 1 + elements.first().map_or(0, Self::rank) } else { 0 }
    }

    /// Row by row.
    pub fn numbers(&self) -> Vec<&Number> {
        match self {
            Self::Number(number) => vec![number],
            Self::Array(elements) => elements.iter().flat_map(Self::numbers).collect(),
        }
    }

    pub fn each(&self, function: &mut dyn FnMut(&Number) -> Self) -> Self {
        match self {
            Self::Number(number) => function(number),
            Self::Array(elements) => Self::Array(elements.iter().map(|it| it.each(function)).collect()),
        }
    }

    pub fn map(&self, function: impl Fn(&Number) -> Number) -> Self {
        self.each(&mut |number| Self::Number(function(number)))
    }

    /// Element by element. A lone number goes with each element of the other.
    pub fn zip(&self, other: &Self, function: &dyn Fn(&Number, &Number) -> Number) -> Self {
        match (self, other) {
            (Self::Array(a), Self::Array(b)) => {
                Self::Array(a.iter().zip(b).map(|(a, b)| a.zip(b, function)).collect())
            }
            (Self::Number(a), _) => other.map(|b| function(a, b)),
            (_, Self::Number(b)) => self.map(|a| function(a, b)),
        }
    }
}

/// A name is worked out where it is used, so that a derivative sees through it.
#[derive(Clone)]
pub enum Binding<'a> {
    /// The first leaf, and whether a second one is its imaginary part.
    Leaf(usize, bool),
    Index(i64),
    /// An expression, and the indices of the part of it that is meant.
    Expression(&'a Expression, Scope<'a>, Vec<usize>),
    Array(Vec<Binding<'a>>),
    Helper(&'a Helper, Scope<'a>),
}

/// The names that are visible, the innermost first.
#[derive(Clone, Default)]
pub struct Scope<'a>(Option<Rc<(&'a str, Binding<'a>, Scope<'a>)>>);

impl<'a> Scope<'a> {
    pub fn with(&self, name: &'a str, binding: Binding<'a>) -> Self {
        Self(Some(Rc::new((name, binding, self.clone()))))
    }

    pub fn find(&self, wanted: &str) -> Option<&Binding<'a>> {
        let (name, binding, outer) = &**self.0.as_ref()?;
        if *name == wanted { Some(binding) } else { outer.find(wanted) }
    }
}
