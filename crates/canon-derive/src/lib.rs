//! The derive macro of `petrisynth-canon`. Use it through that crate's feature `derive`.

mod adapter;
mod attributes;
mod expand;
mod library;
mod mentions;

use proc_macro::TokenStream;
use syn::{DeriveInput, Error, parse_macro_input};

/// A value is described by its variant and then by its fields, in order.
#[proc_macro_derive(Symmetric, attributes(symmetric))]
pub fn derive_symmetric(input: TokenStream) -> TokenStream {
    expand::implementation(&parse_macro_input!(input as DeriveInput))
        .unwrap_or_else(Error::into_compile_error)
        .into()
}
