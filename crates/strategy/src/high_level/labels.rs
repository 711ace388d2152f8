//! The labels of a strategy's nodes, which are the names of the P/T game's nodes.
//!
//! A high-level label such as `A(c1, c2)` stands for the name `A_c1_c2`. The game's node has that name
//! unless another node wanted it too, and then its copies need the exact name as their label.

use petrisynth_net::{Colour, PlaceId, PtNet, RepresentedNet, SymmetricNet, TransitionId};

/// For each node of a P/T strategy, the node of the game that it copies.
pub(super) struct Originals {
    pub(super) places: Vec<PlaceId>,
    pub(super) transitions: Vec<TransitionId>,
}

impl Originals {
    pub(super) fn of(game: &PtNet, strategy: &PtNet) -> Option<Self> {
        let place = |p| game.find_place(strategy.place_label(p)?);
        let transition = |t| game.find_transition(strategy.transition_label(t)?);
        Some(Self {
            places: strategy.places().map(place).collect::<Option<_>>()?,
            transitions: strategy
                .transitions()
                .map(transition)
                .collect::<Option<_>>()?,
        })
    }
}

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
    let pt = net.pt();
    pt.places()
        .all(|place| exact_place_label(net, place).is_none())
        && pt
            .transitions()
            .all(|t| exact_transition_label(net, t).is_none())
}
