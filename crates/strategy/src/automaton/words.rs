//! News, transitions and partners in the user's words, kept to a length that can be read.

use std::collections::BTreeSet;

use petrisynth_net::{PlaceId, RepresentedNet, Token, TransitionId};

use crate::modes::Modes;

/// The longest list that is spelt out.
const MOST_LISTED: usize = 4;

/// `inf(x=c1), ask`, for transitions in ascending order.
pub(super) fn transitions(net: &RepresentedNet, transitions: &[TransitionId]) -> String {
    let mut groups = Modes::group(net, transitions);
    let listed: Vec<_> = groups
        .by_ref()
        .take(MOST_LISTED)
        .map(|modes| modes.describe())
        .collect();
    match groups.count() {
        0 => listed.join(", "),
        more => format!("{} and {more} more", listed.join(", ")),
    }
}

/// `Sys(c1) after inf(x=c2)`, or just the place if there is no memory.
pub(super) fn state(place: &str, memory: &str) -> String {
    match memory {
        "" => place.to_owned(),
        _ => format!("{place} after {memory}"),
    }
}

/// The partners' places, and the memory of those that are `deciding`. Many places of one high-level
/// place become one entry, such as `Move(t1, _)`.
pub(super) fn partners(
    net: &RepresentedNet,
    partners: &BTreeSet<Token>,
    deciding: &BTreeSet<PlaceId>,
    news: &[Vec<TransitionId>],
) -> Vec<String> {
    let partners: Vec<_> = partners.iter().copied().collect();
    let origin = |token: &Token| net.place_origin(token.place()).0;
    let describe = |place: String, tokens: &[Token]| {
        let tokens = tokens
            .iter()
            .filter(|token| deciding.contains(&token.place()));
        let known: BTreeSet<_> = tokens
            .flat_map(|token| &news[token.index()])
            .copied()
            .collect();
        state(&place, &transitions(net, &Vec::from_iter(known)))
    };
    let mut words = Vec::new();
    for alike in partners.chunk_by(|a, b| origin(a) == origin(b)) {
        let places: Vec<_> = alike.chunk_by(|a, b| a.place() == b.place()).collect();
        if places.len() > MOST_LISTED {
            words.push(describe(pattern(net, alike), alike));
        } else {
            let name = |tokens: &[Token]| net.display_place(tokens[0].place()).to_string();
            words.extend(places.iter().map(|tokens| describe(name(tokens), tokens)));
        }
    }
    words
}

/// `Move(t1, _)`: the tokens' high-level place, with the colours that they all have.
fn pattern(net: &RepresentedNet, tokens: &[Token]) -> String {
    let (origin, first) = net.place_origin(tokens[0].place());
    let colours = first.iter().enumerate().map(|(at, &colour)| {
        match (tokens.iter()).all(|token| net.place_origin(token.place()).1[at] == colour) {
            true => net.symmetric().colour_name(colour),
            false => "_",
        }
    });
    let colours: Vec<_> = colours.collect();
    format!(
        "{}({})",
        net.symmetric().place_name(origin),
        colours.join(", ")
    )
}
