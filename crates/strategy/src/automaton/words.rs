//! News, transitions and partners in the user's words, kept to a length that can be read.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_net::{PlaceId, RepresentedNet, Token, TransitionId};

use crate::modes::Modes;

/// The longest list that is spelt out.
const MOST_LISTED: usize = 4;

/// How much a description says. More is said only where two would read alike.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    /// Long lists are cut short.
    Brief,
    /// Every mode and every place is named.
    Full,
}

/// `inf(x=c1), ask`, for transitions in ascending order.
pub(super) fn transitions(
    net: &RepresentedNet,
    transitions: &[TransitionId],
    detail: Detail,
) -> String {
    if detail == Detail::Full {
        let each = (transitions.iter()).map(|&t| net.display_transition(t).to_string());
        return Vec::from_iter(each).join(", ");
    }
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

/// The positions of the items that read like another.
pub(super) fn ambiguous<T: Ord>(readings: impl Iterator<Item = T>) -> Vec<usize> {
    let mut positions = BTreeMap::<_, Vec<_>>::new();
    for (at, reading) in readings.enumerate() {
        positions.entry(reading).or_default().push(at);
    }
    let alike = positions.into_values().filter(|alike| alike.len() > 1);
    alike.flatten().collect()
}

/// `A in copy 1 with B in copy 2`: the other tokens of a firing, by their numbers on their places.
pub(super) fn meeting(net: &RepresentedNet, partners: &[Token], copies: &[Vec<Token>]) -> String {
    let partner = |token: &Token| {
        let (place, copies) = (
            net.display_place(token.place()),
            &copies[token.place().index()],
        );
        match copies.binary_search(token) {
            Ok(at) if copies.len() > 1 => format!("{place} in copy {}", at + 1),
            _ => place.to_string(),
        }
    };
    Vec::from_iter(partners.iter().map(partner)).join(" with ")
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
    detail: Detail,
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
        state(&place, &transitions(net, &Vec::from_iter(known), detail))
    };
    let mut words = Vec::new();
    for alike in partners.chunk_by(|a, b| origin(a) == origin(b)) {
        let places: Vec<_> = alike.chunk_by(|a, b| a.place() == b.place()).collect();
        if detail == Detail::Brief && places.len() > MOST_LISTED {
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
