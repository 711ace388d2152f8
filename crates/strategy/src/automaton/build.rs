//! Follows a token through a strategy, and groups its firings into steps.

use std::collections::{BTreeMap, BTreeSet};

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_net::{
    Control, CopyNet, Firing, Meter, Phase, PlaceId, RepresentedNet, Stopped, Token, TransitionId,
};

use super::continuation::Continuation;
use super::parts::{State, Step};
use super::words::{self, Detail};
use crate::news::news;

pub(super) fn states(
    net: &RepresentedNet,
    strategy: &CopyNet,
    start: PlaceId,
    control: &Control,
) -> Result<Vec<State>, Stopped> {
    let meter = Meter::new(control, Phase::Translating);
    let news = news(net.pt(), strategy, control)?;
    let continuation = Continuation::new(net, strategy, start, &meter)?;
    let (consumers, copies) = (
        strategy.consumers(),
        strategy.copies(net.pt().place_count()),
    );
    let starts = match net.pt().initial_tokens(start) {
        0 => strategy.tokens(),
        _ => strategy.initial(),
    };
    let starts = starts
        .iter()
        .copied()
        .filter(|token| token.place() == start);
    let mut tokens: IndexSet<_, RandomState> = starts.collect();
    let start_count = tokens.len();

    let mut states = Vec::new();
    while let Some(&token) = tokens.get_index(states.len()) {
        let mut own: Vec<_> = consumers[token.index()]
            .iter()
            .map(|&f| strategy.firing(f))
            .collect();
        own.sort_by_key(|(firing, _)| firing.transition);
        let mut edges = Vec::new();
        for (firing, made) in own {
            meter.work(20 * (firing.inputs.len() + made.len()))?;
            let next = continuation.of(token, firing, made).into_iter();
            edges.push((
                firing,
                next.map(|next| tokens.insert_full(next).0).collect(),
            ));
        }
        let place_name = net.display_place(token.place()).to_string();
        let memory = words::transitions(net, &news[token.index()], Detail::Brief);
        meter.add_nodes(1);
        meter.allocate(256 * (1 + edges.len()));
        states.push(State {
            token,
            is_start: states.len() < start_count,
            name: words::state(&place_name, &memory),
            place_name,
            news: news[token.index()].clone(),
            memory,
            steps: steps(net, token, &edges, &news, &copies),
        });
    }
    for at in words::ambiguous(states.iter().map(State::name)) {
        let alike = &mut states[at];
        meter.work(20 * alike.news.len())?;
        alike.memory = words::transitions(net, &alike.news, Detail::Full);
        alike.name = words::state(&alike.place_name, &alike.memory);
    }
    meter.check().map(|()| states)
}

/// A firing that takes the token, with the states that it leads to.
type Edge<'a> = (&'a Firing, Vec<usize>);

/// The edges of one high-level transition that lead to the same states.
#[derive(Default)]
struct Group<'a> {
    /// In the order of their transitions.
    firings: Vec<&'a Firing>,
    /// The places of the partners whose memory decides where the token goes.
    deciding: BTreeSet<PlaceId>,
}

/// Groups the edges, which are in the order of their transitions. No two of the steps read alike.
fn steps(
    net: &RepresentedNet,
    token: Token,
    edges: &[Edge<'_>],
    news: &[Vec<TransitionId>],
    copies: &[Vec<Token>],
) -> Vec<Step> {
    let mut groups = BTreeMap::<_, Group>::new();
    for alike in edges.chunk_by(|a, b| a.0.transition == b.0.transition) {
        let deciding = deciding_places(alike);
        for (firing, targets) in alike {
            let origin = net.transition_origin(firing.transition).0;
            let group = groups.entry((origin, targets)).or_default();
            group.firings.push(firing);
            group.deciding.extend(&deciding);
        }
    }
    let mut groups = Vec::from_iter(groups);
    groups.sort_by_key(|(_, group)| group.firings[0].transition);

    let partners = |firing: &Firing| {
        Vec::from_iter(
            firing
                .inputs
                .iter()
                .copied()
                .filter(|&other| other != token),
        )
    };
    let step = |at: usize, detail| {
        let ((_, targets), group) = &groups[at];
        let mut transitions = Vec::from_iter(group.firings.iter().map(|f| f.transition));
        transitions.dedup();
        let met = group.firings.iter().flat_map(|f| partners(f)).collect();
        Step {
            name: words::transitions(net, &transitions, detail),
            transitions,
            partners: words::partners(net, &met, &group.deciding, news, detail),
            targets: targets.to_vec(),
        }
    };
    let ambiguous = |steps: &[Step]| words::ambiguous(steps.iter().map(|s| (&s.name, &s.partners)));
    let mut steps = Vec::from_iter((0..groups.len()).map(|at| step(at, Detail::Brief)));
    for at in ambiguous(&steps) {
        steps[at] = step(at, Detail::Full);
    }
    // News does not tell all copies apart, nor which of them come together. No two steps share a firing.
    for at in ambiguous(&steps) {
        let has_modes = steps[at].transitions.len() > 1;
        let meetings = groups[at].1.firings.iter().map(|firing| {
            let meeting = words::meeting(net, &partners(firing), copies);
            match has_modes {
                true => format!("{meeting} in {}", net.display_transition(firing.transition)),
                false => meeting,
            }
        });
        steps[at].partners = vec![Vec::from_iter(meetings).join(" or ")];
    }
    steps
}

/// For the edges of one transition: if they lead to different states, the places whose copies differ.
fn deciding_places(edges: &[Edge<'_>]) -> BTreeSet<PlaceId> {
    let (first, targets) = &edges[0];
    let others = edges.iter().filter(|(_, others)| others != targets);
    let pairs = others.flat_map(|(firing, _)| firing.inputs.iter().zip(&first.inputs));
    pairs
        .filter(|(a, b)| a != b)
        .map(|(a, _)| a.place())
        .collect()
}
