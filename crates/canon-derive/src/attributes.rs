//! Reading `#[symmetric(...)]`.
//!
//! A `class` belongs to the `colour` or the `via` right before it in the same attribute.

use syn::meta::ParseNestedMeta;
use syn::{Attribute, Error, Expr, Result, Type};

use crate::mentions::is_bare_array;

/// A type that is named after `colour` or `via`, and the class that follows it.
#[derive(Clone)]
pub(crate) struct Named {
    pub(crate) written: Type,
    pub(crate) class: Option<Expr>,
}

/// What the attributes of a field, or of a type, say.
#[derive(Default)]
pub(crate) struct Attributes {
    /// `plain`: no symmetry touches it.
    pub(crate) is_plain: bool,
    /// `via = Adapter`.
    pub(crate) via: Option<Named>,
    /// `colour = Id`, any number of times: these types are colours wherever they occur in it.
    pub(crate) ids: Vec<Named>,
    /// A `class` that follows nothing: that of the ids which the type declares.
    pub(crate) class: Option<Expr>,
}

const MISPLACED_CLASS: &str =
    "`class` goes once, right after its `colour = Type` or `via = Adapter`";

/// The types that a struct or an enum declares to be colours in all its fields.
pub(crate) fn of_type(attributes: &[Attribute]) -> Result<Vec<Named>> {
    let mut ids = Vec::new();
    for attribute in own(attributes) {
        let known = ids.len();
        attribute.parse_nested_meta(|meta| {
            if meta.path.is_ident("colour") {
                ids.push(named(&meta)?);
                Ok(())
            } else if meta.path.is_ident("class") {
                let last = ids[known..].last_mut();
                set_class(
                    &mut last.ok_or_else(|| meta.error(MISPLACED_CLASS))?.class,
                    &meta,
                )
            } else {
                Err(meta.error("expected `colour = Type`; `plain` and `via` go on a field"))
            }
        })?;
    }
    Ok(ids)
}

pub(crate) fn refuse_on_variant(attributes: &[Attribute]) -> Result<()> {
    own(attributes).next().map_or(Ok(()), |attribute| {
        let message = "this attribute goes on a field or on the enum, not on a variant";
        Err(Error::new_spanned(attribute, message))
    })
}

pub(crate) fn of_field(attributes: &[Attribute]) -> Result<Attributes> {
    let mut read = Attributes::default();
    for attribute in own(attributes) {
        let mut before = String::new();
        attribute.parse_nested_meta(|meta| {
            let word = meta.path.get_ident().map(ToString::to_string);
            let word = word.unwrap_or_default();
            read.add(&word, &std::mem::replace(&mut before, word.clone()), &meta)
        })?;
    }
    Ok(read)
}

impl Attributes {
    /// Reads the item that starts with `word`, and follows one that starts with `before`.
    fn add(&mut self, word: &str, before: &str, meta: &ParseNestedMeta<'_>) -> Result<()> {
        let only_one = meta.error("a field takes only one of `plain`, `colour` and `via`");
        match word {
            "plain" if !self.is_plain => self.is_plain = true,
            "via" if self.via.is_none() => self.via = Some(named(meta)?),
            "plain" | "via" => return Err(only_one),
            "colour" => self.ids.push(named(meta)?),
            "class" => match (before, &mut self.via, self.ids.last_mut()) {
                ("via", Some(owner), _) | ("colour", _, Some(owner)) => {
                    set_class(&mut owner.class, meta)?
                }
                ("", ..) => set_class(&mut self.class, meta)?,
                _ => return Err(meta.error(MISPLACED_CLASS)),
            },
            _ => {
                let expected = "expected `plain`, `colour = Type`, `via = Adapter` or `class = K`";
                return Err(meta.error(expected));
            }
        }
        let (has_via, has_ids) = (self.via.is_some(), !self.ids.is_empty());
        let leaves_items = self.via.iter().all(|via| is_bare_array(&via.written));
        if self.is_plain && (has_via || has_ids) || has_ids && !leaves_items {
            return Err(only_one);
        }
        if self.class.is_some() && (self.is_plain || has_via || has_ids) {
            return Err(meta.error(MISPLACED_CLASS));
        }
        Ok(())
    }
}

fn named(meta: &ParseNestedMeta<'_>) -> Result<Named> {
    Ok(Named {
        written: meta.value()?.parse()?,
        class: None,
    })
}

fn set_class(class: &mut Option<Expr>, meta: &ParseNestedMeta<'_>) -> Result<()> {
    match class.replace(meta.value()?.parse()?) {
        None => Ok(()),
        Some(_) => Err(meta.error(MISPLACED_CLASS)),
    }
}

fn own(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    let is_own = |attribute: &&Attribute| attribute.path().is_ident("symmetric");
    attributes.iter().filter(is_own)
}
