//! The automaton of a declared process, which needs no guess: its token is the one on its places.

use std::collections::{BTreeMap, BTreeSet};

use petrisynth_net::{
    ActionId, Control, CopyNet, Meter, Phase, PlaceId, ProcessId, RepresentedNet, Stopped, Token,
    TransitionId,
};

use super::parts::{State, Step};
use super::words;
use crate::machine::{graphs, memories};

pub(super) fn states(
    net: &RepresentedNet,
    strategy: &CopyNet,
    process: ProcessId,
    control: &Control,
) -> Result<Vec<State>, Stopped> {
    let (game, meter) = (net.pt(), Meter::new(control, Phase::Translating));
    let owner = |place| game.process_of(place).filter(|&owner| owner == process);
    let graph = graphs(game, strategy, owner, &meter)?.remove(&process);
    let (table, tokens) = (graph.unwrap_or_default()).table(ActionId::index, PlaceId::index);
    meter.reserve(256 * table.size() as u64)?;
    let memories = memories(&table, 0, |a| {
        net.display_action(ActionId::new(a)).to_string()
    });

    // Having no token is no state of an automaton, so what follows on that is a start.
    let absent = table.rows.iter().filter(|row| row.place.is_none());
    let starts = absent.flat_map(|row| &row.steps).map(|step| step.1);
    let starts = BTreeSet::from_iter(starts.chain([0]));
    let mut order = Vec::from_iter((0..tokens.len()).filter_map(|at| Some((at, tokens[at]?))));
    order.sort_by_key(|(at, _)| !starts.contains(at));
    let positions = BTreeMap::from_iter(order.iter().map(|state| state.1).zip(0..));

    let consumers = strategy.consumers();
    let state = |(at, token): (usize, Token)| {
        let mut groups = BTreeMap::<_, BTreeSet<_>>::new();
        for (firing, made) in consumers[token.index()].iter().map(|&f| strategy.firing(f)) {
            let next = made.iter().find(|made| owner(made.place()).is_some());
            let key = (game.action_of(firing.transition), next.copied());
            groups.entry(key).or_default().insert(firing.transition);
        }
        let actions = memories[at].actions.iter().map(|&a| ActionId::new(a));
        let news = BTreeSet::from_iter(actions.flat_map(|a| game.action_transitions(a)));
        let (place_name, memory) = (net.display_place(token.place()), &memories[at].text);
        State {
            token,
            is_start: starts.contains(&at),
            name: words::state(&place_name.to_string(), memory),
            place_name: place_name.to_string(),
            news: news.into_iter().collect(),
            memory: memory.clone(),
            steps: steps(net, process, groups, &positions),
        }
    };
    Ok(order.into_iter().map(state).collect())
}

/// A step for each action and each token that it can make. If there are several, the name tells which.
fn steps(
    net: &RepresentedNet,
    process: ProcessId,
    groups: BTreeMap<(ActionId, Option<Token>), BTreeSet<TransitionId>>,
    positions: &BTreeMap<Token, usize>,
) -> Vec<Step> {
    let (game, groups) = (net.pt(), Vec::from_iter(groups));
    let place = |next: &Option<Token>| next.map(Token::place);
    let mut steps = Vec::new();
    for of_action in groups.chunk_by(|a, b| a.0.0 == b.0.0) {
        for of_place in of_action.chunk_by(|a, b| place(&a.0.1) == place(&b.0.1)) {
            for (case, ((action, next), transitions)) in (1..).zip(of_place) {
                let mut name = net.display_action(*action).to_string();
                if let Some(place) = place(next).filter(|_| of_action.len() > 1) {
                    name += &format!(" onto {}", net.display_place(place));
                }
                // Only a strategy that lets the process know too much has cases.
                if of_place.len() > 1 {
                    name += &format!(", case {case}");
                }
                let inputs = transitions.iter().flat_map(|&t| game.preset(t));
                let mut met = BTreeSet::from_iter(inputs.filter_map(|arc| game.process_of(arc.0)));
                met.remove(&process);
                let partners = met.into_iter().map(|p| net.display_process(p).to_string());
                steps.push(Step {
                    name,
                    transitions: transitions.iter().copied().collect(),
                    partners: partners.collect(),
                    targets: next.iter().map(|next| positions[next]).collect(),
                });
            }
        }
    }
    steps
}
