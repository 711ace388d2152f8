//! Reading `#[symmetric(...)]`.

use syn::{Attribute, Error, Result, Type};

/// How a field is to be treated.
pub(crate) enum Treatment {
    /// `plain`: no symmetry touches it.
    Plain,
    /// `via = Adapter`.
    Via(Box<Type>),
    /// `colour = Id`, any number of times: these types are colours wherever they occur in it.
    Colours(Vec<Type>),
}

/// The types that a struct or an enum declares to be colours in all its fields.
pub(crate) fn of_type(attributes: &[Attribute]) -> Result<Vec<Type>> {
    let mut ids = Vec::new();
    for attribute in own(attributes) {
        attribute.parse_nested_meta(|meta| {
            if !meta.path.is_ident("colour") {
                return Err(meta.error("expected `colour = Type`; `plain` and `via` go on a field"));
            }
            ids.push(meta.value()?.parse()?);
            Ok(())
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

/// The treatment of a field, in a type that declares `ids` to be colours.
pub(crate) fn of_field(attributes: &[Attribute], ids: &[Type]) -> Result<Treatment> {
    let mut chosen = None;
    for attribute in own(attributes) {
        attribute.parse_nested_meta(|meta| {
            let is = |word| meta.path.is_ident(word);
            match &mut chosen {
                None if is("plain") => chosen = Some(Treatment::Plain),
                None if is("via") => chosen = Some(Treatment::Via(meta.value()?.parse()?)),
                None if is("colour") => {
                    let all = [ids, &[meta.value()?.parse()?]].concat();
                    chosen = Some(Treatment::Colours(all));
                }
                Some(Treatment::Colours(all)) if is("colour") => all.push(meta.value()?.parse()?),
                Some(_) if is("plain") || is("via") || is("colour") => {
                    return Err(meta.error("a field takes only one of `plain`, `colour` and `via`"));
                }
                _ => return Err(meta.error("expected `plain`, `colour = Type` or `via = Adapter`")),
            }
            Ok(())
        })?;
    }
    Ok(chosen.unwrap_or_else(|| Treatment::Colours(ids.to_vec())))
}

fn own(attributes: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    let is_own = |attribute: &&Attribute| attribute.path().is_ident("symmetric");
    attributes.iter().filter(is_own)
}
