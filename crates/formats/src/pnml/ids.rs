//! The XML ids of a symmetric net's nodes and declarations.

use std::borrow::Cow;
use std::collections::BTreeMap;

use petrisynth_net::{ClassId, SymmetricNet};

use super::markup;
use crate::names::{Namer, Spelling};

/// The ids of a document, which must all differ. Nodes get theirs first, since ADAM shows them.
pub(super) struct Ids<'a> {
    pub(super) places: Vec<Cow<'a, str>>,
    pub(super) transitions: Vec<Cow<'a, str>>,
    pub(super) colours: Vec<Cow<'a, str>>,
    pub(super) classes: Vec<Cow<'a, str>>,
    pub(super) variables: Vec<Cow<'a, str>>,
    pub(super) products: BTreeMap<&'a [ClassId], Cow<'a, str>>,
}

impl<'a> Ids<'a> {
    pub(super) fn new(net: &'a SymmetricNet, names: &'a Spelling<'a>) -> Self {
        let mut namer = Namer::default();
        namer.claim("dot");
        let mut spell = |names: &'a [Cow<'a, str>]| {
            namer.spell_all(names.iter().map(|name| &**name), markup::id)
        };
        let (places, transitions, colours) = (
            spell(&names.places),
            spell(&names.transitions),
            spell(&names.colours),
        );
        let classes = namer.spell_all(net.classes().map(|class| net.class_name(class)), markup::id);
        let variables =
            namer.spell_all(net.variables().map(|id| net.variable_name(id)), markup::id);
        let mut products = BTreeMap::new();
        for sort in net
            .places()
            .map(|place| net.place_sort(place))
            .filter(|sort| sort.len() > 1)
        {
            products.entry(sort).or_insert_with(|| {
                let parts: Vec<_> = sort.iter().map(|class| &*classes[class.index()]).collect();
                namer.fresh(parts.join("_"))
            });
        }
        Self {
            places,
            transitions,
            colours,
            classes,
            variables,
            products,
        }
    }

    pub(super) fn sort(&self, sort: &[ClassId]) -> &str {
        match sort {
            [] => "dot",
            [class] => &self.classes[class.index()],
            _ => &self.products[sort],
        }
    }
}
