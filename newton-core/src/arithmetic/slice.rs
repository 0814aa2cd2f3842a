//! Slices whose indexing brings no panic code into firmware.
//!
//! Every index that the engine uses comes from a table that the compiler wrote, so none is out of
//! range. The check is still made, because only the back ends may be `unsafe`.

use core::ops::{Deref, DerefMut, Index, IndexMut};
use core::slice::SliceIndex;

/// Ends a path that only a fault in this crate can reach: with a panic where there is an allocator or
/// a debug build to report it, and by halting otherwise.
#[cold]
#[inline(never)]
pub fn broken() -> ! {
    if cfg!(any(feature = "alloc", debug_assertions)) {
        panic!("a fault in newton: an index is outside its table");
    }
    loop {
        core::hint::spin_loop();
    }
}

/// A shared slice.
#[derive(Debug)]
pub struct Slice<'a, T>(pub &'a [T]);

/// An exclusive slice.
#[derive(Debug)]
pub struct SliceMut<'a, T>(pub &'a mut [T]);

impl<'a, T> Slice<'a, T> {
    /// Indexes for as long as the slice lives, not just this copy of the reference.
    #[inline(always)]
    pub fn at<I: SliceIndex<[T]>>(self, index: I) -> &'a I::Output {
        match self.0.get(index) {
            Some(found) => found,
            None => broken(),
        }
    }
}

impl<T> SliceMut<'_, T> {
    /// [`Self::halves`], for as long as the slice lives.
    #[inline(always)]
    pub fn split(self, middle: usize) -> (Self, Self) {
        match self.0.split_at_mut_checked(middle) {
            Some((front, back)) => (SliceMut(front), SliceMut(back)),
            None => broken(),
        }
    }

    /// The cells before `middle`, and those from it on.
    #[inline(always)]
    pub fn halves(&mut self, middle: usize) -> (SliceMut<'_, T>, SliceMut<'_, T>) {
        SliceMut(self.0).split(middle)
    }
}

/// Copies as many elements as both slices hold.
#[inline(always)]
pub fn copy<T: Copy>(to: &mut [T], from: &[T]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to = *from;
    }
}

impl<T> Clone for Slice<'_, T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Slice<'_, T> {}

impl<T> Deref for Slice<'_, T> {
    type Target = [T];
    #[inline(always)]
    fn deref(&self) -> &[T] {
        self.0
    }
}

impl<T> Deref for SliceMut<'_, T> {
    type Target = [T];
    #[inline(always)]
    fn deref(&self) -> &[T] {
        self.0
    }
}

impl<T> DerefMut for SliceMut<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        self.0
    }
}

impl<T, I: SliceIndex<[T]>> Index<I> for Slice<'_, T> {
    type Output = I::Output;
    #[inline(always)]
    fn index(&self, index: I) -> &I::Output {
        self.at(index)
    }
}

impl<T, I: SliceIndex<[T]>> Index<I> for SliceMut<'_, T> {
    type Output = I::Output;
    #[inline(always)]
    fn index(&self, index: I) -> &I::Output {
        Slice(self.0).at(index)
    }
}

impl<T, I: SliceIndex<[T]>> IndexMut<I> for SliceMut<'_, T> {
    #[inline(always)]
    fn index_mut(&mut self, index: I) -> &mut I::Output {
        match self.0.get_mut(index) {
            Some(found) => found,
            None => broken(),
        }
    }
}
