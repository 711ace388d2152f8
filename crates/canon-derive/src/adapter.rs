//! Choosing the adapter of a field.
//!
//! Adapters nest as types do. So if `Id` is a colour, the adapter of `Vec<(Id, u8)>` is that type
//! with its leaves replaced: `Vec<(AsColour, AsItself)>`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{Error, Expr, GenericArgument, PathArguments, Result, Type};
use syn::{parse_quote, parse_quote_spanned};

use crate::attributes::{Attributes, Named};
use crate::library::Library;
use crate::mentions::{is_bare_array, last_segment};

const PRIMITIVES: [&str; 12] = [
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize",
];

/// How symmetries act on a field.
pub(crate) struct Choice {
    /// Its adapter, unless its own `Symmetric` is to be used.
    pub(crate) adapter: Option<Type>,
    /// The ids in it that have no class, as they are written.
    pub(crate) classless_ids: Vec<String>,
}

/// Chooses for a field with these attributes, in a type that declares some ids.
pub(crate) fn choose(
    field: &Type,
    attributes: &Attributes,
    declared: &[Named],
    library: &Library,
) -> Result<Choice> {
    // A primitive may be a counter as well as an id, so a field with `via` must ask for it.
    let applies = |id: &&Named| {
        attributes.via.is_none() || id.class.is_some() || !PRIMITIVES.contains(&&*text(&id.written))
    };
    let inherited = declared.iter().filter(applies).map(|id| Named {
        written: id.written.clone(),
        class: attributes.class.clone().or_else(|| id.class.clone()),
    });
    let mut search = Search {
        ids: attributes.ids.iter().cloned().chain(inherited).collect(),
        found: Vec::new(),
        library,
    };
    let adapter = if attributes.is_plain {
        let library = library.at(field.span());
        Some(parse_quote_spanned!(field.span()=> #library::adapter::AsPlain))
    } else if let Some(via) = &attributes.via {
        Some(search.via(field, via)?)
    } else {
        search.adapter(field)
    };

    let mut own = attributes.ids.iter().enumerate();
    let unused = own.find(|(index, id)| id.class.is_some() && !search.found.contains(index));
    let idle = attributes.class.as_ref().filter(|_| adapter.is_none());
    if let Some(class) = unused.and_then(|(_, id)| id.class.as_ref()).or(idle) {
        return Err(Error::new_spanned(
            class,
            "the field's type has no id for this class",
        ));
    }
    let found = search.found.iter().map(|&index| &search.ids[index]);
    let classless = found.filter(|id| id.class.is_none());
    Ok(Choice {
        adapter,
        classless_ids: classless.map(|id| text(&id.written)).collect(),
    })
}

/// Looks for ids within the type of a field.
struct Search<'a> {
    /// The field's own come first.
    ids: Vec<Named>,
    /// The indices of those that have been met.
    found: Vec<usize>,
    library: &'a Library,
}

impl Search<'_> {
    /// The adapter that takes the ids within a type for colours, if there are any.
    fn adapter(&mut self, written: &Type) -> Option<Type> {
        let (span, path) = (written.span(), self.library.at(written.span()));
        let is_it = |id: &Named| text(&id.written) == text(written);
        if let Some(index) = self.ids.iter().position(is_it) {
            self.found.push(index);
            return Some(match &self.ids[index].class {
                None => parse_quote_spanned!(span=> #path::adapter::AsColour),
                Some(class) => {
                    let class = argument(class);
                    parse_quote_spanned!(span=> #path::adapter::AsColourOf<#class>)
                }
            });
        }
        let (mut adapter, mut has_id) = (written.clone(), false);
        for part in parts(&mut adapter) {
            let own = self.adapter(part);
            has_id |= own.is_some();
            *part = own.unwrap_or_else(|| parse_quote_spanned!(span=> #path::adapter::AsItself));
        }
        has_id.then_some(adapter)
    }

    /// The adapter that `via` names, in its class, and with one for the items of a bare array.
    fn via(&mut self, field: &Type, via: &Named) -> Result<Type> {
        let mut adapter = via.written.clone();
        if is_bare_array(&adapter)
            && let Some(items) = item_type(field).and_then(|item| self.adapter(&item))
        {
            adapter = parse_quote!(#adapter<#items>);
            return Ok(match &via.class {
                Some(class) => self.in_class(&adapter, class),
                None => adapter,
            });
        }
        if let Some(class) = &via.class
            && !self.move_to_class(&mut adapter, class)
        {
            let message = "`class` needs an `AsColour` or an `AsArray` that is written in `via`";
            return Err(Error::new_spanned(class, message));
        }
        Ok(adapter)
    }

    /// Gives each `AsColour` and `AsArray` in an adapter the class, and tells whether there is one.
    fn move_to_class(&self, adapter: &mut Type, class: &Expr) -> bool {
        let mut has_moved = false;
        for part in parts(adapter) {
            has_moved |= self.move_to_class(part, class);
        }
        let counts = matches!(adapter, Type::Path(_))
            && last_segment(adapter)
                .is_some_and(|last| last.ident == "AsColour" || last.ident == "AsArray");
        if counts {
            *adapter = self.in_class(adapter, class);
        }
        has_moved || counts
    }

    /// It goes through the written name, so that the user's import of that is used.
    fn in_class(&self, adapter: &Type, class: &Expr) -> Type {
        let (path, class) = (self.library.at(adapter.span()), argument(class));
        parse_quote_spanned!(adapter.span()=> <#adapter as #path::adapter::InClass<#class>>::Adapter)
    }
}

/// A class as a const argument. The braces are the macro's own, so no lint minds them.
fn argument(class: &Expr) -> TokenStream {
    quote!({ #class })
}

fn text(written: &Type) -> String {
    written.to_token_stream().to_string()
}

/// The type of the items of a `Vec`, an array or a boxed slice.
fn item_type(array: &Type) -> Option<Type> {
    let inner = parts(&mut array.clone())
        .first()
        .map(|part| (**part).clone())?;
    match (array, inner) {
        (Type::Group(_) | Type::Paren(_), inner) => item_type(&inner),
        (Type::Array(_), item) => Some(item),
        (_, Type::Slice(slice)) => Some(*slice.elem),
        (_, item) => last_segment(array)?.ident.eq("Vec").then_some(item),
    }
}

/// The types from which this one is put together.
fn parts(written: &mut Type) -> Vec<&mut Type> {
    match written {
        Type::Array(array) => vec![&mut array.elem],
        Type::Group(group) => vec![&mut group.elem],
        Type::Paren(paren) => vec![&mut paren.elem],
        Type::Slice(slice) => vec![&mut slice.elem],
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
