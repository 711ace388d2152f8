//! Writing the implementation.
//!
//! A struct is taken as an enum of one variant. A value is described by the number of its variant,
//! if there are several, and then by its fields in order. That is what `symmetric!` does, so both
//! lead to the same representatives.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, DeriveInput, Error, Fields, Generics, Ident, Member, Result, Type, parse_quote};

use crate::attributes::Named;
use crate::library::Library;
use crate::mentions::mentions;
use crate::{adapter, attributes};

struct Variant<'a> {
    path: TokenStream,
    fields: Vec<Field<'a>>,
}

struct Field<'a> {
    member: Member,
    /// Its name in a pattern.
    binding: Ident,
    written: &'a Type,
    /// The type whose methods act on the field, and the trait that they are in.
    implementor: Type,
    bound: TokenStream,
    /// What the description is told of it, if its adapter may take integers for colours.
    note: Option<TokenStream>,
}

pub(crate) fn implementation(input: &DeriveInput) -> Result<TokenStream> {
    let library = Library::find();
    let variants = variants(input, &library)?;
    let path = library.at(Span::call_site());
    let description = Ident::new("description", Span::mixed_site());
    let symmetry = Ident::new("symmetry", Span::mixed_site());

    let describe = (0u64..).zip(&variants).map(|(number, variant)| {
        let pattern = variant.pattern();
        let number = (variants.len() > 1).then(|| quote!(#description.data(#number);));
        let calls = variant.calls("describe", &description).zip(&variant.fields);
        let calls = calls.map(|(call, field)| match &field.note {
            Some(note) => quote!(#description.within(&#note, |#description| #call)),
            None => call,
        });
        quote!(#pattern => { #number #(#calls;)* })
    });
    let permuted = variants.iter().map(|variant| {
        let (pattern, path) = (variant.pattern(), &variant.path);
        let members = variant.fields.iter().map(|field| &field.member);
        let calls = variant.calls("permuted", &symmetry);
        quote!(#pattern => #path { #(#members: #calls),* },)
    });

    let (name, generics) = (&input.ident, bounded(input, &variants, &path));
    let (parameters, arguments, clause) = generics.split_for_impl();
    Ok(quote! {
        #[automatically_derived]
        impl #parameters #path::Symmetric for #name #arguments #clause {
            #[inline]
            fn describe(&self, #description: &mut #path::Description) {
                match *self { #(#describe)* }
            }

            #[inline]
            fn permuted(&self, #symmetry: &#path::Symmetry) -> Self {
                match *self { #(#permuted)* }
            }
        }
    })
}

fn variants<'a>(input: &'a DeriveInput, library: &Library) -> Result<Vec<Variant<'a>>> {
    let ids = attributes::of_type(&input.attrs)?;
    match &input.data {
        Data::Struct(data) => Ok(vec![Variant::new(
            quote!(Self),
            &input.ident.unraw().to_string(),
            &data.fields,
            &ids,
            library,
        )?]),
        Data::Enum(data) => {
            let read = |variant: &'a syn::Variant| {
                attributes::refuse_on_variant(&variant.attrs)?;
                let name = &variant.ident;
                let title = format!("{}::{}", input.ident.unraw(), name.unraw());
                Variant::new(quote!(Self::#name), &title, &variant.fields, &ids, library)
            };
            data.variants.iter().map(read).collect()
        }
        Data::Union(data) => {
            let message = "`Symmetric` can be derived for structs and enums only";
            Err(Error::new_spanned(data.union_token, message))
        }
    }
}

/// The type's generics, with a bound for each field that depends on them.
///
/// Bounding the field and not the parameter asks for just what is needed, such as `T: Ord` for a
/// `Bag<T>`. For a field that holds the type itself this would be circular, so there the
/// parameters must be symmetric.
fn bounded(input: &DeriveInput, variants: &[Variant<'_>], library: &TokenStream) -> Generics {
    let mut generics = input.generics.clone();
    let predicates = &mut generics.make_where_clause().predicates;
    for field in variants.iter().flat_map(|variant| &variant.fields) {
        let Field {
            written,
            implementor,
            bound,
            ..
        } = field;
        let mut parameters = input
            .generics
            .type_params()
            .map(|parameter| &parameter.ident)
            .filter(|name| mentions(written, name) || mentions(implementor, name));
        if mentions(written, &input.ident) || mentions(written, "Self") {
            for name in parameters {
                predicates.push(parse_quote!(#name: #library::Symmetric));
            }
        } else if parameters.next().is_some() {
            predicates.push(parse_quote!(#implementor: #bound));
        }
    }
    generics
}

fn field_name(title: &str, member: &Member) -> String {
    match member {
        Member::Named(name) => format!("{title}.{}", name.unraw()),
        Member::Unnamed(position) => format!("{title}.{}", position.index),
    }
}

impl<'a> Variant<'a> {
    fn new(
        path: TokenStream,
        title: &str,
        fields: &'a Fields,
        ids: &[Named],
        library: &Library,
    ) -> Result<Self> {
        let read = |(index, (field, member)): (usize, (&'a syn::Field, Member))| {
            let (written, span) = (&field.ty, field.ty.span());
            let attributes = attributes::of_field(&field.attrs)?;
            let choice = adapter::choose(written, &attributes, ids, library)?;
            let path = library.at(span);
            let note = (choice.adapter.is_some() && !attributes.is_plain).then(|| {
                let (name, ids) = (field_name(title, &member), &choice.classless_ids);
                quote!(#path::adapter::Field { name: #name, id_types: &[#(#ids),*] })
            });
            let (implementor, bound) = match choice.adapter {
                Some(adapter) => (
                    adapter,
                    quote_spanned!(span=> #path::adapter::Adapter<#written>),
                ),
                None => (written.clone(), quote_spanned!(span=> #path::Symmetric)),
            };
            let hygienic = Span::mixed_site().located_at(span);
            let binding = format_ident!("field_{index}", span = hygienic);
            Ok(Field {
                member,
                binding,
                written,
                implementor,
                bound,
                note,
            })
        };
        let fields = fields.iter().zip(fields.members()).enumerate();
        Ok(Self {
            path,
            fields: fields.map(read).collect::<Result<_>>()?,
        })
    }

    /// Binds each field by reference. Braces serve for tuple and unit variants too.
    fn pattern(&self) -> TokenStream {
        let path = &self.path;
        let members = self.fields.iter().map(|field| &field.member);
        let bindings = self.fields.iter().map(|field| &field.binding);
        quote!(#path { #(#members: ref #bindings),* })
    }

    /// A call of the method for each field, placed at the field's type so that errors point there.
    fn calls(&self, method: &str, argument: &Ident) -> impl Iterator<Item = TokenStream> {
        self.fields.iter().map(move |field| {
            let Field {
                binding,
                implementor,
                bound,
                ..
            } = field;
            let span = field.written.span();
            let method = Ident::new(method, span);
            quote_spanned!(span=> <#implementor as #bound>::#method(#binding, #argument))
        })
    }
}
