//! Names for the parts of a represented net: in the user's words, and as identifiers that are
//! distinct and legal in every format.
//!
//! A name that several nodes want goes to the first that has it as the user wrote it, or else to the
//! first. The others get the least suffix that makes a name which no node wants.

use ahash::RandomState;
use hashbrown::HashMap;
use petrisynth_canon::Colour;

use super::binding::Binding;
use super::nodes::Nodes;
use super::processes::shown;
use crate::flat::Strings;
use crate::id::{
    PlaceId, ProcessId, SymPlaceId, SymProcessId, SymTransitionId, TransitionId, VariableId,
};
use crate::pt::names::{NameTable, Names};
use crate::pt::net::Labels;
use crate::symmetric::net::SymmetricNet;

/// `A(c1, c2)`, or `A` if there are no arguments.
pub(super) fn applied(name: &str, arguments: impl Iterator<Item = String>) -> String {
    match Vec::from_iter(arguments) {
        arguments if arguments.is_empty() => name.to_owned(),
        arguments => format!("{name}({})", arguments.join(", ")),
    }
}

fn with_colours(net: &SymmetricNet, name: &str, colours: &[Colour]) -> String {
    applied(name, colours.iter().map(|&c| net.colour_name(c).to_owned()))
}

/// `x=c1`
pub(super) fn binding(net: &SymmetricNet, variable: VariableId, colour: Colour) -> String {
    format!(
        "{}={}",
        net.variable_name(variable),
        net.colour_name(colour)
    )
}

pub(super) fn place_in_words(net: &SymmetricNet, places: &Nodes, place: PlaceId) -> String {
    let (origin, tuple) = places.origin(place.index());
    with_colours(net, net.place_name(SymPlaceId::new(origin)), tuple)
}

pub(super) fn process_in_words(net: &SymmetricNet, nodes: &Nodes, process: ProcessId) -> String {
    let (origin, colours) = nodes.origin(process.index());
    with_colours(net, net.process_name(SymProcessId::new(origin)), colours)
}

pub(super) fn transition_in_words(net: &SymmetricNet, nodes: &Nodes, t: TransitionId) -> String {
    let (origin, mode) = nodes.origin(t.index());
    let origin = SymTransitionId::new(origin);
    let bindings = net.mode_variables(origin).iter().zip(mode);
    let arguments = bindings.map(|(&x, &colour)| binding(net, x, colour));
    applied(net.transition_name(origin), arguments)
}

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
    let wish = |(name, colours): (_, &[_])| (name, spell(net, name, colours.iter().copied()));
    distinct(named_places.chain(named_transitions).map(wish))
}

pub(super) fn process_names(net: &SymmetricNet, processes: &Nodes) -> NameTable {
    let wish = |(origin, colours): (_, &[_])| {
        let name = net.process_name(SymProcessId::new(origin));
        (name, spell(net, name, colours.iter().copied()))
    };
    distinct((0..processes.len()).map(|p| wish(processes.origin(p))))
}

/// The names of the actions that start with these transitions. One that hides nothing is named as
/// its transition is among the `nodes`, which start with so many places.
pub(super) fn action_names(
    net: &SymmetricNet,
    transitions: &Nodes,
    nodes: &Names,
    place_count: usize,
    firsts: &[TransitionId],
) -> NameTable {
    let wish = |&first: &TransitionId| {
        let (origin, mode) = transitions.origin(first.index());
        let origin = SymTransitionId::new(origin);
        if !net.hides(origin) {
            let name = nodes.name(place_count + first.index());
            return (name, name.to_owned());
        }
        let name = (net.named_action(origin)).unwrap_or(net.transition_name(origin));
        (name, spell(net, name, shown(net, origin, mode)))
    };
    distinct(firsts.iter().map(wish))
}

/// Settles the names that are wanted. Each comes after the name that the user wrote.
fn distinct<'a>(wanted: impl Iterator<Item = (&'a str, String)>) -> NameTable {
    let (mut wishes, mut verbatim) = (Strings::default(), Vec::new());
    for (name, wish) in wanted {
        verbatim.push(wish == name);
        wishes.push(&wish);
    }

    let nodes = 0..wishes.len();
    let mut table = NameTable::with_capacity(wishes.len());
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
    table = NameTable::with_capacity(wishes.len());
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
