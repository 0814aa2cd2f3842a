//! How large the parts of a workspace are, worked out while compiling.

use crate::arithmetic::{Backend, MOST_LANES};
use crate::context::HAS_HEAP;
use crate::prove::nearby;
use crate::search::Stack;
use crate::strategy::Recipe;
use crate::system::Signature;
use crate::system::network::Network;

/// The arrays of which a system's workspace is made. Their lengths cannot be spelt in generic code, so each
/// generated type names them.
pub trait WorkspaceSizes {
    /// [`scratch_words`] words.
    type Scratch: Words;
    /// [`row_words`] words.
    type Row: Words;
    /// [`proof_words`] words.
    type Proof: Words;
}

/// An array of words.
pub trait Words: Copy + Send + Sync + 'static {
    /// All zeros.
    const ZERO: Self;
    /// The words of each array in turn.
    fn flatten(arrays: &[Self]) -> &[u64];
    /// The same, to write to.
    fn flatten_mut(arrays: &mut [Self]) -> &mut [u64];
}

impl<const N: usize> Words for [u64; N] {
    const ZERO: Self = [0; N];

    #[inline(always)]
    fn flatten(arrays: &[Self]) -> &[u64] {
        arrays.as_flattened()
    }

    #[inline(always)]
    fn flatten_mut(arrays: &mut [Self]) -> &mut [u64] {
        arrays.as_flattened_mut()
    }
}

/// The portable back end takes the compact recipe everywhere, so a desktop can repeat what firmware does.
#[inline(always)]
pub(crate) const fn recipe_for(backend: Backend) -> Recipe<'static> {
    if HAS_HEAP && MOST_LANES > 1 && !matches!(backend, Backend::Portable) {
        Recipe::AutoInPlace
    } else {
        Recipe::Compact
    }
}

/// The scratch memory that is enough for every back end.
pub const fn scratch_words(network: &Network<'_>) -> usize {
    recipe_for(Backend::Avx512).words(network, MOST_LANES)
}

/// The words of one box for each lane.
pub const fn row_words(network: &Network<'_>) -> usize {
    Stack::stride(network.program.variables) * MOST_LANES
}

/// The words on the call stack in which a root near a point is proved.
pub const fn proof_words(signature: &Signature<'_>) -> usize {
    nearby::stack_words(signature)
}
