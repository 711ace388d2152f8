//! Nodes as bytes. Each list is in the decision set's own order, so equal nodes have equal bytes.

use petrisynth_decision::{CombinationWatch, Decision, DecisionSet, RaceWatch, SafetyWatch};
use petrisynth_net::TransitionId;

use super::node::Node;
use crate::packing::{Reader, Writer};

pub(super) fn encode(node: &Node) -> Vec<u8> {
    let (set, mut bytes, mut last) = (&node.set, Vec::new(), 0);
    let writer = &mut Writer(&mut bytes);
    writer.list(set.tokens(), |writer, (place, decision)| {
        writer.place(place, &mut last);
        writer.number(usize::from(*decision == Decision::Top));
        if let Some(allowed) = decision.commitment() {
            writer.list(allowed.transitions(), |writer, t| writer.number(t.index()));
        }
    });
    writer.list(set.race_watches(), |writer, watch| {
        writer.number(watch.transition().index());
        writer.places(watch.gone());
        writer.places(watch.knowing());
    });
    writer.list(set.safety_watches(), |writer, watch| {
        writer.places(watch.vacated());
        writer.places(watch.knowing());
    });
    writer.list(set.combination_watches(), |writer, watch| {
        writer.places(watch.lacking());
        writer.places(watch.knowing());
    });
    writer.places(set.obligations());
    writer.number(usize::from(node.beside_loop));
    bytes
}

pub(super) fn decode(bytes: &[u8]) -> Node {
    let (mut reader, mut last) = (Reader(bytes.iter()), 0);
    let transition = |reader: &mut Reader<'_>| TransitionId::new(reader.number());
    let decision = |reader: &mut Reader<'_>| match reader.number() {
        0 => Decision::Committed(reader.list(transition).into_iter().collect()),
        _ => Decision::Top,
    };
    let tokens = reader.list(|r| (r.place(&mut last), decision(r)));
    let race = reader.list(|r| RaceWatch::new(transition(r), r.places(), r.places()));
    let safety = reader.list(|r| SafetyWatch::new(r.places(), r.places()));
    let combination = reader.list(|r| CombinationWatch::new(r.places(), r.places()));
    Node {
        set: DecisionSet::new(tokens)
            .expect("these tokens were a decision set")
            .with_watches(race, safety)
            .with_combination_watches(combination)
            .with_obligations(reader.places()),
        beside_loop: reader.number() == 1,
    }
}
