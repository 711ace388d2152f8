//! Choosing the adapter of a field.
//!
//! Adapters nest as types do. So if `Id` is a colour, the adapter of `Vec<(Id, u8)>` is that type
//! with its leaves replaced: `Vec<(AsColour, AsItself)>`.

use quote::ToTokens;
use syn::spanned::Spanned;
use syn::{GenericArgument, PathArguments, Type, parse_quote_spanned};

use crate::attributes::Treatment;
use crate::library::Library;

/// The adapter for a field of this type, unless its own `Symmetric` is to be used.
pub(crate) fn choose(field: &Type, treatment: Treatment, library: &Library) -> Option<Type> {
    match treatment {
        Treatment::Plain => {
            let library = library.at(field.span());
            Some(parse_quote_spanned!(field.span()=> #library::adapter::AsPlain))
        }
        Treatment::Via(adapter) => Some(*adapter),
        Treatment::Colours(ids) => with_colours(field, &ids, library),
    }
}

/// The adapter that takes the ids within a type for colours, if there are any.
fn with_colours(written: &Type, ids: &[Type], library: &Library) -> Option<Type> {
    let (span, path) = (written.span(), library.at(written.span()));
    let text = |written: &Type| written.to_token_stream().to_string();
    if ids.iter().any(|id| text(id) == text(written)) {
        return Some(parse_quote_spanned!(span=> #path::adapter::AsColour));
    }
    let (mut adapter, mut has_id) = (written.clone(), false);
    for part in parts(&mut adapter) {
        let own = with_colours(part, ids, library);
        has_id |= own.is_some();
        *part = own.unwrap_or_else(|| parse_quote_spanned!(span=> #path::adapter::AsItself));
    }
    has_id.then_some(adapter)
}

/// The types from which this one is put together.
fn parts(written: &mut Type) -> Vec<&mut Type> {
    match written {
        Type::Array(array) => vec![&mut array.elem],
        Type::Group(group) => vec![&mut group.elem],
        Type::Paren(paren) => vec![&mut paren.elem],
        Type::Tuple(tuple) => tuple.elems.iter_mut().collect(),
        Type::Path(path) => match path
            .path
            .segments
            .last_mut()
            .map(|last| &mut last.arguments)
        {
            Some(PathArguments::AngleBracketed(arguments)) => {
                arguments.args.iter_mut().filter_map(as_type).collect()
            }
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

fn as_type(argument: &mut GenericArgument) -> Option<&mut Type> {
    match argument {
        GenericArgument::Type(written) => Some(written),
        _ => None,
    }
}
