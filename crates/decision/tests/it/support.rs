//! A terse notation for games and plays.

use std::collections::BTreeMap;

use petrisynth_decision::{CommitmentSet, DecisionSet, Rules, StepError};
use petrisynth_net::{PlaceId, PtNet, PtNetBuilder, TransitionId};

/// A game from its marked places and lines `name: preset -> postset`. Places whose names start
/// with `E` are the environment's, those with `Bad` are bad.
pub(crate) fn game(marked: &str, transitions: &[&str]) -> PtNet {
    let mut builder = PtNetBuilder::new("test");
    let mut places = BTreeMap::new();
    let mut place = |builder: &mut PtNetBuilder, name: &str| {
        *places.entry(name.to_owned()).or_insert_with(|| {
            let place = builder.add_place(name);
            builder
                .set_env(place, name.starts_with('E'))
                .set_bad(place, name.starts_with("Bad"));
            place
        })
    };
    for name in marked.split_whitespace() {
        let tokens = marked
            .split_whitespace()
            .filter(|&other| other == name)
            .count();
        let place = place(&mut builder, name);
        builder.set_initial_tokens(place, tokens as u32);
    }
    for line in transitions {
        let (name, arcs) = line.split_once(':').unwrap();
        let (preset, postset) = arcs.split_once("->").unwrap();
        let transition = builder.add_transition(name);
        for name in preset.split_whitespace() {
            let place = place(&mut builder, name);
            builder.add_input(transition, place, 1);
        }
        for name in postset.split_whitespace() {
            let place = place(&mut builder, name);
            builder.add_output(transition, place, 1);
        }
    }
    builder.build().unwrap()
}

/// The smallest game whose conflict only another order of firing shows.
pub(crate) fn race() -> PtNet {
    game(
        "Env Server",
        &[
            "direct: Env -> EBoss",
            "call: Env -> Calling ELater",
            "stop: ELater -> EDone",
            "late: ELater -> EBoss",
            "serve: Calling Server -> Served",
            "obey: EBoss Server -> Served",
        ],
    )
}

pub(crate) fn p(net: &PtNet, name: &str) -> PlaceId {
    net.find_place(name).unwrap()
}

pub(crate) fn t(net: &PtNet, name: &str) -> TransitionId {
    net.find_transition(name).unwrap()
}

/// Resolves each ⊤ to its whole postset, but for the arcs `refused`, each `place transition`.
pub(crate) fn allow_all_but(net: &PtNet, set: &DecisionSet, refused: &[&str]) -> DecisionSet {
    set.resolved_with(|place| {
        let arc = |t| format!("{} {}", net.place_name(place), net.transition_name(t));
        let postset = net.consumers(place).iter().copied();
        postset
            .filter(|&t| !refused.contains(&arc(t).as_str()))
            .collect::<CommitmentSet>()
    })
}

/// Fires `sequence` from the start, and resolves each ⊤ by [`allow_all_but`].
pub(crate) fn play(
    net: &PtNet,
    rules: Rules,
    refused: &[&str],
    sequence: &str,
) -> Result<DecisionSet, StepError> {
    let start = allow_all_but(net, &rules.initial(net).unwrap(), refused);
    sequence.split_whitespace().try_fold(start, |set, name| {
        Ok(allow_all_but(
            net,
            &rules.fire(net, &set, t(net, name))?,
            refused,
        ))
    })
}
