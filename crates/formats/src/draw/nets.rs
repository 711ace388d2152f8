//! The pictures of nets. Their nodes are the places in order, then the transitions, and then a
//! box for each forbidden combination, which is drawn as a transition that must never be enabled.
//! Progress goals are lines of the legend.

use std::collections::BTreeMap;

use petrisynth_net::{GoalKind, PlaceId, PtNet, SymPlaceId, SymmetricNet, Term};

use super::notation::Notation;
use super::picture::{Edge, Node, Picture, Shape};
use super::text::stacked;
use crate::plain::plain_count;

const TRANSIENT: &str = "transient";

pub(super) fn pt(net: &PtNet) -> Picture {
    let is_game = net.is_game();
    let hidden = |name: &str, label: Option<&str>| label.map_or("", |_| name).to_owned();
    let places = net.places().map(|place| {
        let (name, label) = (net.place_name(place), net.place_label(place));
        let process = (net.process_of(place)).map(|id| format!("in {}", net.process_name(id)));
        let transient = net.is_transient(place).then(|| TRANSIENT.to_owned());
        Node {
            grey: is_game && !net.is_env(place),
            double: net.is_bad(place),
            caption: label.unwrap_or(name).to_owned(),
            note: stacked(process.into_iter().chain(transient)),
            tooltip: hidden(name, label),
            ..plain_place(net.initial_tokens(place).into())
        }
    });
    let transitions = net.transitions().map(|transition| {
        let name = net.transition_name(transition);
        let label = net.transition_label(transition);
        Node {
            shape: Shape::Transition,
            inside: label.unwrap_or(name).to_owned(),
            note: marks(
                net.given_action(transition),
                net.is_uncontrollable(transition),
                net.is_fair(transition),
            ),
            tooltip: hidden(name, label),
            ..Node::default()
        }
    });
    let arc = |&(place, count): &(PlaceId, u32)| (place.index(), weight(count.into()));
    let edges = net.transitions().flat_map(|transition| {
        arcs(
            net.place_count() + transition.index(),
            net.preset(transition).iter().map(arc),
            net.postset(transition).iter().map(arc),
        )
    });
    let first_box = net.place_count() + net.transition_count();
    let boxes = net.combinations().map(|_| never(String::new()));
    let edges_to_boxes = net.combinations().flat_map(|combination| {
        let tokens = net.combination(combination).iter().map(arc);
        arcs(first_box + combination.index(), tokens, std::iter::empty())
    });
    let shown = |place| net.place_label(place).unwrap_or(net.place_name(place));
    let progress = |goal| net.progress_goal(goal).display(shown).to_string();
    Picture {
        title: net.name().to_owned(),
        legend: net.progress_goals().map(progress).collect(),
        nodes: places.chain(transitions).chain(boxes).collect(),
        edges: edges.chain(edges_to_boxes).collect(),
    }
}

pub(super) fn symmetric(net: &SymmetricNet) -> Picture {
    let notation = Notation(net);
    let is_game = net.is_game();
    let places = net.places().map(|place| {
        let marked = match net.initial_tokens(place) {
            None => plain_place(0),
            Some(term) => plain_count(term).map_or_else(
                || Node {
                    initial: true,
                    inside: notation.tokens(term),
                    ..Node::default()
                },
                plain_place,
            ),
        };
        Node {
            grey: is_game && !net.is_env(place),
            double: net.is_bad(place),
            caption: net.place_name(place).to_owned(),
            note: notation.sort(net.place_sort(place)),
            ..marked
        }
    });
    let transitions = net.transitions().map(|t| {
        let guard = notation.bracketed(net.guard(t), net.conditions(t));
        let marks = marks(
            net.named_action(t),
            net.is_uncontrollable(t),
            net.is_fair(t),
        );
        Node {
            shape: Shape::Transition,
            inside: net.transition_name(t).to_owned(),
            note: stacked([guard, marks]),
            ..Node::default()
        }
    });
    let arc = |(place, term): &(SymPlaceId, Term)| {
        let label = plain_count(term).map_or_else(|| notation.term(term), weight);
        (place.index(), label)
    };
    let edges = net.transitions().flat_map(|transition| {
        arcs(
            net.place_count() + transition.index(),
            net.inputs(transition).iter().map(arc),
            net.outputs(transition).iter().map(arc),
        )
    });
    let mut picture = Picture {
        title: net.name().to_owned(),
        legend: notation.declarations(),
        nodes: places.chain(transitions).collect(),
        edges: edges.collect(),
    };
    picture.legend.extend(notation.statements());
    for goal in net
        .goals()
        .filter(|&goal| !net.goal_kind(goal).is_progress())
    {
        let (tokens, guard) = (
            net.goal_tokens(goal),
            notation.bracketed(net.goal_guard(goal), net.goal_conditions(goal)),
        );
        if net.goal_kind(goal) == GoalKind::Never {
            let edges = arcs(
                picture.nodes.len(),
                tokens.iter().map(arc),
                std::iter::empty(),
            );
            picture.edges.extend(edges);
            picture.nodes.push(never(guard));
            continue;
        }
        for (place, term) in tokens.iter().map(arc) {
            let words = [TRANSIENT, &term, &guard]
                .into_iter()
                .filter(|word| !word.is_empty());
            let note = &mut picture.nodes[place].note;
            note.push_str(if note.is_empty() { "" } else { "\n" });
            note.push_str(&Vec::from_iter(words).join(" "));
        }
    }
    picture
}

/// What the statements say of a transition.
fn marks(action: Option<&str>, uncontrollable: bool, fair: bool) -> String {
    let action = action.map(|name| format!("action {name}"));
    let marks = [
        action.as_deref(),
        uncontrollable.then_some("uncontrollable"),
        fair.then_some("fair"),
    ];
    stacked(marks.into_iter().flatten())
}

/// The box of a forbidden combination.
fn never(guard: String) -> Node {
    Node {
        shape: Shape::Transition,
        lost: true,
        inside: "never".to_owned(),
        note: guard,
        ..Node::default()
    }
}

/// A place with plain tokens: a few as dots, more as a number.
fn plain_place(tokens: u64) -> Node {
    let mut place = Node {
        initial: tokens > 0,
        ..Node::default()
    };
    match u32::try_from(tokens) {
        Ok(dots @ ..=Node::MAX_DOTS) => place.dots = dots,
        _ => place.inside = tokens.to_string(),
    }
    place
}

fn weight(count: u64) -> String {
    if count == 1 {
        String::new()
    } else {
        count.to_string()
    }
}

/// The edges of a transition, from the place and the inscription of each of its arcs.
fn arcs(
    transition: usize,
    inputs: impl Iterator<Item = (usize, String)>,
    outputs: impl Iterator<Item = (usize, String)>,
) -> Vec<Edge> {
    let edge = |from, to, label| Edge {
        from,
        to,
        label,
        ..Edge::default()
    };
    let inputs = inputs.map(|(place, label)| edge(place, transition, label));
    let mut edges: Vec<_> = inputs.collect();
    let input_from: BTreeMap<_, _> = edges.iter().map(|edge| edge.from).zip(0_usize..).collect();
    for (place, label) in outputs {
        match input_from.get(&place) {
            Some(&input) if edges[input].label == label => edges[input].two_heads = true,
            _ => edges.push(edge(transition, place, label)),
        }
    }
    edges
}
