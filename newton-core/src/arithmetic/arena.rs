//! Typed, aligned slices cut from borrowed words, so that the engine needs no allocator.

use bytemuck::{Pod, must_cast_slice_mut, try_cast_slice_mut};

/// Hands out the front of a run of words, piece by piece.
#[derive(Debug)]
pub struct Arena<'a> {
    free: &'a mut [u64],
}

impl<'a> Arena<'a> {
    /// An arena of all these words.
    #[inline]
    pub fn new(words: &'a mut [u64]) -> Self {
        Self { free: words }
    }

    /// `count` values, holding whatever the words held. If they do not fit, nothing is taken.
    #[inline]
    pub fn take<T: Pod>(&mut self, count: usize) -> Option<&'a mut [T]> {
        // Words are aligned for all but vectors, and then this much is known while compiling.
        let is_aligned = const { align_of::<T>() <= align_of::<u64>() };
        let padding = if is_aligned { 0 } else { self.free.as_ptr().addr().wrapping_neg() % align_of::<T>() };
        // No slice has half of all bytes, so nothing below overflows.
        if count > const { usize::MAX / 2 / size_of::<T>() } {
            return None;
        }
        let size = count * size_of::<T>();
        let words = (padding + size + 7) >> 3;
        if words > self.free.len() {
            return None;
        }
        let (taken, rest) = core::mem::take(&mut self.free).split_at_mut_checked(words)?;
        self.free = rest;
        let bytes = must_cast_slice_mut::<u64, u8>(taken);
        try_cast_slice_mut(bytes.get_mut(padding..)?.get_mut(..size)?).ok()
    }
}
