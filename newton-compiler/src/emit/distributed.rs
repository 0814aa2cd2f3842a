//! Writes the distributed form, which only the papers' strategies read.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::kernels;
use crate::distributed::Distributed;
use crate::model::FlatModel;

/// The items that give the type `self_type` its monomials. Nothing is generated from them until it is used.
pub fn emit(model: &FlatModel, rows: &[Vec<u32>], self_type: &TokenStream) -> TokenStream {
    let form = Distributed::of(model, rows);
    let monomials = Literal::byte_string(&form.monomials);
    let (module, factor) = match form.factors(model) {
        None => (None, quote!(__newton::Interval::ENTIRE)),
        Some((graph, roots)) => {
            let factors = kernels::values(&graph, &roots, None);
            let module = quote!(__newton::module! { __distributed; pub mod factors { #factors } });
            let inputs = quote!(__newton::kernel::Inputs::new(self, &[], 0));
            (Some(module), quote!(__distributed::factors::value(#inputs, __index as ::core::primitive::u32)))
        }
    };
    quote! {
        #module

        impl __newton::Expanded for #self_type {
            #[inline]
            fn monomials(&self) -> &[::core::primitive::u8] {
                #monomials
            }

            #[inline]
            fn factor(&self, __index: ::core::primitive::usize) -> __newton::Interval {
                #factor
            }

            #[inline]
            fn record<'a>(&self, __index: ::core::primitive::usize, __x: &[__newton::Recorded<'a>]) -> __newton::Recorded<'a> {
                <Self as __newton::Evaluators>::value_with(self, __index, __x)
            }
        }
    }
}
