//! The path by which the user's crate reaches `petrisynth-canon`.

use proc_macro_crate::{FoundCrate, crate_name};
use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::Ident;

/// The library itself under whatever name it has, or else the facade's module.
pub(crate) struct Library {
    name: String,
    is_facade: bool,
}

impl Library {
    pub(crate) fn find() -> Self {
        let (name, is_facade) = match (crate_name("petrisynth-canon"), crate_name("petrisynth")) {
            (Ok(FoundCrate::Name(name)), _) => (name, false),
            (Err(_), Ok(FoundCrate::Name(name))) => (name, true),
            _ => ("petrisynth_canon".to_owned(), false),
        };
        Self { name, is_facade }
    }

    /// The path, placed where an error about it should be shown.
    pub(crate) fn at(&self, span: Span) -> TokenStream {
        let name = Ident::new(&self.name, span);
        if self.is_facade {
            quote_spanned!(span=> ::#name::canon)
        } else {
            quote_spanned!(span=> ::#name)
        }
    }
}
