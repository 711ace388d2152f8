//! What a description knows of the fields of derived types, so that messages can name them.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;

use crate::Colour;

/// A field that has an adapter, as the derive macro writes it down.
#[derive(Debug, PartialEq, Eq)]
pub struct Field {
    /// `Type.field` or `Type::Variant.field`.
    pub name: &'static str,
    /// The types in it that are declared as ids without a class, as they are written.
    pub id_types: &'static [&'static str],
}

/// The end of a message, which names the field if there is one.
pub(super) struct Place(pub(super) Option<&'static Field>);

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .map_or(Ok(()), |field| write!(f, " (in `{}`)", field.name))
    }
}

/// The ids of one type in one field, or the indices of its arrays, all counted from colour 0.
pub(crate) struct IdUse {
    pub(crate) field: Option<&'static Field>,
    /// The type's name at run time, which sees through aliases. Indices have none.
    pub(crate) id_type: Option<&'static str>,
    pub(crate) colours: BTreeSet<Colour>,
}

impl IdUse {
    pub(super) fn note(
        uses: &mut Vec<Self>,
        field: Option<&'static Field>,
        id_type: Option<&'static str>,
        ids: Range<usize>,
    ) {
        let is_it = |known: &&mut Self| (known.field, known.id_type) == (field, id_type);
        if let Some(known) = uses.iter_mut().find(is_it) {
            known.colours.extend(ids.map(Colour::new));
        } else {
            uses.push(Self {
                field,
                id_type,
                colours: ids.map(Colour::new).collect(),
            });
        }
    }

    /// The field, or else what is known of the ids.
    pub(crate) fn name(&self) -> &'static str {
        let field = self.field.map(|field| field.name);
        field.or(self.id_type).unwrap_or("AsArray")
    }
}
