//! The boxes that are still to search, flat in borrowed memory.

use crate::arithmetic::{Interval, Slice, SliceMut};

/// What is kept with a box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Header {
    /// How often it and its ancestors were cut in two; it is `2^-depth` of the whole search.
    pub depth: u16,
    /// How many of those cuts were below the tolerance.
    pub fine_depth: u16,
    /// The decisions of its case; or, in a search without cases, the variable after the one that was cut last.
    pub turn: u32,
}

impl Header {
    /// The header as the first word of an entry.
    pub fn to_word(self) -> u64 {
        u64::from(self.depth) | u64::from(self.fine_depth) << 16 | u64::from(self.turn) << 32
    }

    /// The inverse of [`Self::to_word`].
    pub fn from_word(word: u64) -> Self {
        Self { depth: word as u16, fine_depth: (word >> 16) as u16, turn: (word >> 32) as u32 }
    }
}

/// Entries of one header and, for each variable, the bits of its two ends.
pub struct Stack<'a> {
    words: SliceMut<'a, u64>,
    variables: usize,
    /// The entries before this one are taken: a search by breadth takes the oldest first.
    bottom: usize,
    top: usize,
}

impl<'a> Stack<'a> {
    /// The words that one box takes.
    pub const fn stride(variables: usize) -> usize {
        1 + 2 * variables
    }

    /// A stack whose first `length` entries are in `words` already.
    pub fn new(words: &'a mut [u64], variables: usize, length: usize) -> Self {
        Self { words: SliceMut(words), variables, bottom: 0, top: length }
    }

    /// How many boxes it holds.
    pub fn length(&self) -> usize {
        self.top - self.bottom
    }

    /// Whether so many more boxes fit.
    pub fn has_room(&mut self, boxes: usize) -> bool {
        let stride = Self::stride(self.variables);
        if (self.top + boxes) * stride > self.words.len() {
            self.compact();
        }
        (self.top + boxes) * stride <= self.words.len()
    }

    /// Moves the entries to the start of the memory, where [`Self::new`] expects them.
    pub fn compact(&mut self) {
        let stride = Self::stride(self.variables);
        if self.bottom > 0 {
            for word in 0..self.length() * stride {
                self.words[word] = self.words[word + self.bottom * stride];
            }
            (self.bottom, self.top) = (0, self.length());
        }
    }

    #[inline(always)]
    fn span(&self, entry: usize) -> core::ops::Range<usize> {
        let stride = Self::stride(self.variables);
        (self.bottom + entry) * stride..(self.bottom + entry + 1) * stride
    }

    /// An entry, counted from the oldest.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn entry(&self, entry: usize) -> Entry<'_> {
        Entry(&self.words[self.span(entry)])
    }

    /// Replaces an entry's header.
    pub fn set_header(&mut self, entry: usize, header: Header) {
        let first = self.span(entry).start;
        self.words[first] = header.to_word();
    }

    /// Forgets the oldest boxes, or the newest.
    #[inline(always)]
    pub fn discard(&mut self, count: usize, oldest: bool) {
        if oldest {
            self.bottom += count;
        } else {
            self.top -= count;
        }
    }

    /// Adds a box, for which there must be room.
    #[inline(always)]
    pub fn push(&mut self, header: Header, interval: impl Fn(usize) -> Interval) {
        let span = self.span(self.length());
        self.top += 1;
        if let [first, ends @ ..] = &mut self.words[span] {
            *first = header.to_word();
            for (variable, ends) in ends.as_chunks_mut().0.iter_mut().enumerate() {
                let x = interval(variable);
                *ends = [x.inf().to_bits(), x.sup().to_bits()];
            }
        }
    }

    /// Cuts an entry in two at `point`: it keeps the upper part, and the lower goes on top. Both hold the
    /// plane between them, so nothing is lost, whatever the point: one outside the entry, or a NaN, goes to an end.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn cut(&mut self, entry: usize, variable: usize, point: f64, header: Header) {
        let x = self.entry(entry).interval(variable);
        let point = if point > x.inf() { crate::arithmetic::float::lesser(point, x.sup()) } else { x.inf() };
        let (from, to) = (self.span(entry), self.span(self.length()));
        self.top += 1;
        self.words[from.start] = header.to_word();
        let (mut lower, mut upper) = self.words.halves(to.start);
        crate::arithmetic::copy(&mut upper, &lower[from.clone()]);
        lower[from.start + 1 + 2 * variable] = point.to_bits();
        upper[2 + 2 * variable] = point.to_bits();
    }
}

/// The words of one box.
#[derive(Clone, Copy)]
pub struct Entry<'a>(pub &'a [u64]);

impl<'a> Entry<'a> {
    /// What is kept with the box.
    #[inline(always)]
    pub fn header(self) -> Header {
        Header::from_word(Slice(self.0)[0])
    }

    /// One variable's interval.
    #[inline(always)]
    pub fn interval(self, variable: usize) -> Interval {
        let words = Slice(self.0);
        Interval::raw(f64::from_bits(words[1 + 2 * variable]), f64::from_bits(words[2 + 2 * variable]))
    }

    /// All intervals.
    #[inline(always)]
    pub fn intervals(self) -> impl Iterator<Item = Interval> + 'a {
        let ends = Slice(self.0).at(1..).as_chunks().0;
        ends.iter().map(|&[inf, sup]| Interval::raw(f64::from_bits(inf), f64::from_bits(sup)))
    }
}
