//! Names for the nodes of a represented net: distinct, and legal in every format.
//!
//! A name that several nodes want goes to the first that has it as the user wrote it, or else to the
//! first. The others get the least suffix that makes a name which no node wants.

use ahash::RandomState;
use hashbrown::HashMap;
use petrisynth_canon::Colour;

use super::binding::Binding;
use super::nodes::Nodes;
use crate::flat::Strings;
use crate::id::{PlaceId, SymPlaceId, SymTransitionId, TransitionId};
use crate::pt::names::NameTable;
use crate::pt::net::Labels;
use crate::symmetric::net::SymmetricNet;

/// The name as an identifier or a run of digits.
fn legal(name: &str) -> String {
    let mut legal: String = name
        .chars()
        .map(|c| if c.is_alphanumeric() { c } else { '_' })
        .collect();
    let is_number = !legal.is_empty() && legal.bytes().all(|byte| byte.is_ascii_digit());
    if !is_number && !legal.starts_with(|c: char| c == '_' || c.is_alphabetic()) {
        legal.insert(0, '_');
    }
    legal
}

/// `A_c1_c2` for `A(c1, c2)`.
fn spell(net: &SymmetricNet, name: &str, colours: impl Iterator<Item = Colour>) -> String {
    let mut spelt = name.to_owned();
    spelt.extend(colours.flat_map(|colour| ["_", net.colour_name(colour)]));
    legal(&spelt)
}

/// The labels of the nodes whose origins have one, spelt as names are but with no suffix.
pub(super) fn labels(
    net: &SymmetricNet,
    places: &Nodes,
    transitions: &Nodes,
) -> (Labels<PlaceId>, Labels<TransitionId>) {
    let (mut of_places, mut of_transitions) = (Labels::new(), Labels::new());
    for origin in net.places() {
        let Some((name, length)) = net.place_label(origin) else {
            continue;
        };
        for node in places.members(origin.index()) {
            let colours = places.origin(node).1[..length].iter().copied();
            of_places.insert(PlaceId::new(node), spell(net, name, colours).into());
        }
    }
    let mut binding = Binding::new(net);
    for origin in net.transitions() {
        let Some((name, terms)) = net.transition_label(origin) else {
            continue;
        };
        for node in transitions.members(origin.index()) {
            binding.bind(net.mode_variables(origin), transitions.origin(node).1);
            let colours = terms.iter().filter_map(|&term| binding.colour(term));
            of_transitions.insert(TransitionId::new(node), spell(net, name, colours).into());
        }
    }
    (of_places, of_transitions)
}

pub(super) fn name_table(net: &SymmetricNet, places: &Nodes, transitions: &Nodes) -> NameTable {
    let named_places = (0..places.len())
        .map(|node| places.origin(node))
        .map(|(origin, tuple)| (net.place_name(SymPlaceId::new(origin)), tuple));
    let named_transitions = (0..transitions.len())
        .map(|node| transitions.origin(node))
        .map(|(origin, mode)| (net.transition_name(SymTransitionId::new(origin)), mode));

    let (mut wishes, mut verbatim) = (Strings::default(), Vec::new());
    for (name, colours) in named_places.chain(named_transitions) {
        let wish = spell(net, name, colours.iter().copied());
        verbatim.push(wish == name);
        wishes.push(&wish);
    }

    let nodes = 0..wishes.len();
    let empty_table = || NameTable::new(places.len(), transitions.len());
    let mut table = empty_table();
    if nodes.clone().all(|node| table.try_push(&wishes[node])) {
        return table;
    }

    let mut claims = HashMap::with_hasher(RandomState::with_seeds(1, 2, 3, 4));
    for node in nodes
        .clone()
        .filter(|&node| verbatim[node])
        .chain(nodes.clone())
    {
        claims.entry(&wishes[node]).or_insert(Claim {
            owner: node,
            last_suffix: 1,
        });
    }
    table = empty_table();
    for node in nodes {
        let wish = &wishes[node];
        let mut named = claims[wish].owner == node && table.try_push(wish);
        while !named {
            claims
                .entry(wish)
                .and_modify(|claim| claim.last_suffix += 1);
            let name = legal(&format!("{wish}_{}", claims[wish].last_suffix));
            named = !claims.contains_key(&*name) && table.try_push(&name);
        }
    }
    table
}

struct Claim {
    owner: usize,
    last_suffix: u64,
}
