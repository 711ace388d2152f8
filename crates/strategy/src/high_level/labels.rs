//! The labels of a strategy's nodes, which are the names of the P/T game's nodes.
//!
//! A high-level label such as `A(c1, c2)` stands for the name `A_c1_c2`. The game's node has that name
//! unless another node wanted it too, and then its copies need the exact name as their label.

use std::collections::BTreeSet;

use petrisynth_net::{Colour, PlaceId, RepresentedNet, SymmetricNet, TransitionId};

/// The place's name, if its high-level label might stand for another.
pub(super) fn exact_place_label(net: &RepresentedNet, place: PlaceId) -> Option<&str> {
    let ((origin, colours), symmetric) = (net.place_origin(place), net.symmetric());
    let name = net.pt().place_name(place);
    (name != spelt(symmetric, symmetric.place_name(origin), colours)).then_some(name)
}

/// The transition's name, if its high-level label might stand for another.
pub(super) fn exact_transition_label(net: &RepresentedNet, t: TransitionId) -> Option<&str> {
    let ((origin, colours), symmetric) = (net.transition_origin(t), net.symmetric());
    let name = net.pt().transition_name(t);
    (name != spelt(symmetric, symmetric.transition_name(origin), colours)).then_some(name)
}

fn spelt(net: &SymmetricNet, name: &str, colours: &[Colour]) -> String {
    let colours = colours
        .iter()
        .flat_map(|&colour| ["_", net.colour_name(colour)]);
    let letters = [name].into_iter().chain(colours).flat_map(str::chars);
    letters
        .map(|c| if c.is_alphanumeric() { c } else { '_' })
        .collect()
}

/// Whether every node's high-level label stands for its name.
pub(super) fn are_plain(net: &RepresentedNet) -> bool {
    if cannot_clash(net.symmetric()) {
        return true;
    }
    let pt = net.pt();
    pt.places()
        .all(|place| exact_place_label(net, place).is_none())
        && pt
            .transitions()
            .all(|t| exact_transition_label(net, t).is_none())
}

/// A quick test that spares a large game the making of its names: all names are words, colours have no
/// `_`, and no node's name is another's or goes on from another's with `_`.
fn cannot_clash(net: &SymmetricNet) -> bool {
    let are_distinct_words = |names: &[&str]| {
        let is_word = |name: &&str| name.chars().all(|c| c.is_alphanumeric() || c == '_');
        names.iter().all(is_word) && BTreeSet::from_iter(names).len() == names.len()
    };
    let places = net.places().map(|place| net.place_name(place));
    let nodes = Vec::from_iter(places.chain(net.transitions().map(|t| net.transition_name(t))));
    let known = BTreeSet::from_iter(nodes.iter().copied());
    let stands_alone = |name: &&str| {
        name.starts_with(char::is_alphabetic)
            && name
                .match_indices('_')
                .all(|(at, _)| !known.contains(&name[..at]))
    };
    let has_plain_colours = |class| {
        let colours = Vec::from_iter(net.colours_of(class).map(|colour| net.colour_name(colour)));
        are_distinct_words(&colours) && colours.iter().all(|name| !name.contains('_'))
    };
    are_distinct_words(&nodes)
        && nodes.iter().all(stands_alone)
        && net.classes().all(has_plain_colours)
}
