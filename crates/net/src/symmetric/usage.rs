//! How the terms and guards of a net use each class. The search for symmetries starts from this.

use super::condition::Condition;
use super::guard::Guard;
use super::net::SymmetricNet;
use super::term::{ColourTerm, Term};

/// What the syntax says of a class.
#[derive(Clone, Copy, Default)]
pub(crate) struct Usage {
    /// A place or a transition's mode has a colour of it.
    pub(crate) in_nodes: bool,
    /// Some term stands for all its colours.
    pub(crate) whole: bool,
    /// A variable's successor or predecessor is taken.
    pub(crate) shifted: bool,
    /// A constant or a subclass names some of its colours.
    pub(crate) named: bool,
    /// Its colours are compared by order, or computed with.
    pub(crate) ordered: bool,
}

impl Usage {
    /// Whether the net may treat two of its colours differently, other than as neighbours on a ring.
    pub(crate) fn is_told_apart(self) -> bool {
        self.named || self.ordered
    }
}

/// The usage of each class, in order.
pub(crate) fn usages(net: &SymmetricNet) -> Vec<Usage> {
    let mut usages = vec![Usage::default(); net.classes().len()];
    let class = |colour: ColourTerm| net.class_of(colour).index();
    let mut colours = Vec::new();
    for term in net.terms().flat_map(Term::subterms) {
        match *term {
            Term::Colour(colour) => colours.push(colour),
            Term::All(class) => usages[class.index()].whole = true,
            Term::Subclass(subclass) => usages[net.subclass_class(subclass).index()].named = true,
            _ => {}
        }
    }
    for guard in net.rules().flat_map(|rule| rule.guards()) {
        colours.extend(guard.colour_terms());
        for part in guard.subguards() {
            match *part {
                Guard::Compare(colour, how, _) => usages[class(colour)].ordered |= how.is_order(),
                Guard::Member(colour, _) => usages[class(colour)].named = true,
                _ => {}
            }
        }
    }
    let conditions = net.rules().flat_map(|rule| &rule.conditions);
    for part in conditions.flat_map(Condition::parts) {
        if let Condition::Compare(..) = part {
            part.variables()
                .for_each(|x| usages[class(x.into())].ordered = true);
        }
    }
    for colour in colours {
        let usage = &mut usages[class(colour)];
        match (colour.variable(), colour.shift) {
            (None, _) => usage.named = true,
            (_, 0) => {}
            _ if net.is_cyclic(net.class_of(colour)) => usage.shifted = true,
            _ => usage.ordered = true,
        }
    }
    let sorts = net.places().flat_map(|place| net.place_sort(place));
    let variables = net.transitions().flat_map(|t| net.mode_variables(t));
    for class in sorts.copied().chain(variables.map(|&x| net.class_of(x))) {
        usages[class.index()].in_nodes = true;
    }
    usages
}
