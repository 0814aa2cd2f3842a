//! The part of a system that is data: sizes, names and sparsity.

use core::ops::Range;

use crate::arithmetic::{Interval, Slice};

/// How a relation compares `lhs - rhs` with zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sense {
    /// `==`
    Equal,
    /// `<=`
    AtMost,
    /// `<`
    Below,
    /// `>=`
    AtLeast,
    /// `>`
    Above,
}

impl Sense {
    /// The operator, as the language spells it.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "==",
            Self::AtMost => "<=",
            Self::Below => "<",
            Self::AtLeast => ">=",
            Self::Above => ">",
        }
    }
}

/// One declared name: `x`, `x[N]` or `x[N][M]`, whose elements are numbered row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Declaration<'a> {
    /// The name, without `r#`.
    pub name: &'a str,
    /// The length along each index; empty for a scalar. A complex name has [`Declaration::PARTS`] after those.
    pub shape: &'a [u32],
    /// The number of the first element.
    pub first: u32,
}

impl Declaration<'_> {
    /// In a shape, this stands for the real and the imaginary part.
    pub const PARTS: u32 = u32::MAX;

    /// How many elements or parts an entry of a shape stands for.
    pub const fn length(entry: u32) -> usize {
        if entry == Self::PARTS { 2 } else { entry as usize }
    }

    /// The numbers of the elements.
    pub fn elements(&self) -> Range<usize> {
        let count: usize = self.shape.iter().map(|&entry| Self::length(entry)).product();
        self.first as usize..self.first as usize + count
    }
}

/// The variables that are no plain reals, each list in ascending order. Their relations and bounds already say
/// so; the lists only tidy the results, and a build without a heap has no room for them.
#[derive(Clone, Copy, Debug)]
pub struct Kinds<'a> {
    #[cfg(feature = "alloc")]
    lists: [&'a [u32]; 2],
    #[cfg(not(feature = "alloc"))]
    lists: core::marker::PhantomData<&'a ()>,
}

impl<'a> Kinds<'a> {
    /// Takes the integers, and the angles whose domain reaches past `pi`.
    #[cfg_attr(not(feature = "alloc"), expect(unused_variables))]
    pub const fn new(integers: &'a [u32], angles: &'a [u32]) -> Self {
        #[cfg(feature = "alloc")]
        return Self { lists: [integers, angles] };
        #[cfg(not(feature = "alloc"))]
        Self { lists: core::marker::PhantomData }
    }

    #[inline(always)]
    const fn lists(&self) -> [&'a [u32]; 2] {
        #[cfg(feature = "alloc")]
        return self.lists;
        #[cfg(not(feature = "alloc"))]
        [&[]; 2]
    }

    /// The integers.
    #[inline(always)]
    pub const fn integers(&self) -> &'a [u32] {
        self.lists()[0]
    }

    /// The angles whose domain is one turn that ends a little past `pi`.
    #[inline(always)]
    pub const fn angles(&self) -> &'a [u32] {
        self.lists()[1]
    }
}

/// The sizes, names and sparsity of a system.
#[derive(Clone, Copy, Debug)]
pub struct Signature<'a> {
    /// The number of variables, element by element.
    pub variables: usize,
    /// The variables' declarations, in order.
    pub names: &'a [Declaration<'a>],
    /// Which of them are integers or angles.
    pub kinds: Kinds<'a>,
    /// The number of parameters, element by element.
    pub parameters: usize,
    /// The parameters' declarations, in order.
    pub parameter_names: &'a [Declaration<'a>],
    /// One for each relation.
    pub senses: &'a [Sense],
    /// Each `(relation, variable)` in which the variable occurs, sorted.
    pub pattern: &'a [(u32, u32)],
    /// Where each relation's row of `pattern` starts, and at last the length of `pattern`.
    pub row_starts: &'a [u32],
    /// The first of each run of relations that are written on one line, and that line. It may be empty.
    pub lines: &'a [[u32; 2]],
    /// Whether every relation is defined and continuous for all real variables and parameters.
    pub total: bool,
    /// A hash of the relations and bounds, which does not depend on the code generated for them.
    pub fingerprint: u64,
    /// The hash in the files of releases that gave this text other solutions, or else the same.
    pub former_fingerprint: u64,
}

impl Signature<'_> {
    /// One relation's part of `pattern`.
    #[inline]
    pub fn row(&self, relation: usize) -> Range<usize> {
        let starts = Slice(self.row_starts);
        starts[relation] as usize..starts[relation + 1] as usize
    }
}

/// Enclosures of a variable's declared bounds, which need not be floats.
///
/// An infinite bound is `raw(-inf, -inf)` or `raw(inf, inf)`; one that is undefined is empty.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    /// Encloses the lower bound.
    pub lower: Interval,
    /// Encloses the upper bound.
    pub upper: Interval,
}

impl Bounds {
    /// The whole real line.
    pub const NONE: Self = Self {
        lower: Interval::raw(f64::NEG_INFINITY, f64::NEG_INFINITY),
        upper: Interval::raw(f64::INFINITY, f64::INFINITY),
    };
}
