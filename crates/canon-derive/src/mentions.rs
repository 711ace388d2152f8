//! Whether a type is written with a certain name.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::Type;

pub(crate) fn mentions(written: &Type, name: &(impl ToString + ?Sized)) -> bool {
    holds(written.to_token_stream(), &name.to_string())
}

fn holds(tokens: TokenStream, name: &str) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == name,
        TokenTree::Group(group) => holds(group.stream(), name),
        _ => false,
    })
}
