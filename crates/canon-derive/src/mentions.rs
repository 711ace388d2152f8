//! Whether a type is written with a certain name.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{PathSegment, Type};

pub(crate) fn mentions(written: &Type, name: &(impl ToString + ?Sized)) -> bool {
    holds(written.to_token_stream(), &name.to_string())
}

/// The last part of a type's path, if it is written as one.
pub(crate) fn last_segment(written: &Type) -> Option<&PathSegment> {
    match written {
        Type::Group(group) => last_segment(&group.elem),
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    }
}

/// Whether this is `AsArray`, with no adapter for its items.
pub(crate) fn is_bare_array(adapter: &Type) -> bool {
    last_segment(adapter).is_some_and(|last| last.ident == "AsArray" && last.arguments.is_none())
}

fn holds(tokens: TokenStream, name: &str) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => ident == name,
        TokenTree::Group(group) => holds(group.stream(), name),
        _ => false,
    })
}
