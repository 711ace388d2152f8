//! Whatever is read can be written in every format, and read again as the same game.

#![no_main]

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use libfuzzer_sys::{Corpus, fuzz_target};
use petrisynth::formats::{
    ReadOptions, Warning, WarningKind, read, read_strategy, write_apt, write_hlpg, write_json,
    write_pnml, write_pt_pnml,
};
use petrisynth::net::{Control, PlaceId, PtNet, RepresentedNet, TransitionId};
use petrisynth_fuzz::{expand, read_small, roomy};

fuzz_target!(|bytes: &[u8]| -> Corpus {
    let Ok(document) = read_small(bytes) else {
        return Corpus::Reject;
    };
    let net = document.net();
    if expand(net).is_none() {
        return Corpus::Reject;
    }
    // Dead modes are left out past the limits, so both sides expand under the same ones.
    let control = Control::new(roomy());
    let represented = RepresentedNet::new(net, &control).expect("it fits in smaller limits");
    let (pt, options) = (represented.pt(), ReadOptions::new().with_limits(&roomy()));

    for text in [
        written(|out| write_hlpg(net, out)),
        written(|out| write_pnml(net, out)),
    ] {
        let again = read(text.as_bytes(), &options).unwrap_or_else(|e| panic!("{e}\n{text}"));
        let mut kinds = again.warnings().iter().map(Warning::kind);
        let has_dropped = kinds.any(|kind| kind == WarningKind::IsolatedTransition);
        let again = RepresentedNet::new(again.net(), &control).expect(&text);
        // A net that is no game may come back as one, which has no transitions without arcs.
        let kept = |pt| match has_dropped {
            true => contents(pt, BY_NAME).without_isolated_transitions(),
            false => contents(pt, BY_NAME),
        };
        assert_eq!(kept(again.pt()), kept(pt), "{text}");
        let symmetries = |net: &RepresentedNet| net.signature().symmetry_count();
        assert_eq!(symmetries(&again), symmetries(&represented), "{text}");
    }
    // A name that is no XML id changes in the PNML of a strategy, but the nodes keep their order.
    for (text, key) in [
        (written(|out| write_apt(pt, out)), BY_NAME),
        (written(|out| write_json(pt, out)), BY_NAME),
        (written(|out| write_pt_pnml(pt, out)), BY_POSITION),
    ] {
        let again = read_strategy(text.as_bytes(), &options);
        let again = again.unwrap_or_else(|e| panic!("{e}\n{text}"));
        assert_eq!(contents(&again, key), contents(pt, key), "{text}");
    }
    Corpus::Keep
});

fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("memory takes all");
    String::from_utf8(bytes).expect("the writers write UTF-8")
}

/// What tells a node from the others, given its name and its position.
type Key = fn(&str, usize) -> String;
const BY_NAME: Key = |name, _| name.to_owned();
const BY_POSITION: Key = |_, position| position.to_string();

/// The weight of each place.
type Arcs = BTreeMap<String, u32>;

/// The owners, marks, tokens, arcs, goals and statements of a P/T game.
#[derive(Debug, PartialEq)]
struct Contents {
    places: BTreeMap<String, (bool, bool, bool, u32)>,
    transitions: BTreeMap<String, Transition>,
    combinations: BTreeSet<Arcs>,
    processes: BTreeSet<BTreeSet<String>>,
    progress: BTreeSet<(Option<Arcs>, BTreeSet<Arcs>)>,
}

#[derive(Debug, PartialEq)]
struct Transition {
    sides: [Arcs; 2],
    fair: bool,
    uncontrollable: bool,
    /// The first transition of its action that has arcs.
    first_of_action: Option<String>,
}

impl Contents {
    fn without_isolated_transitions(mut self) -> Self {
        self.transitions
            .retain(|_, t| !t.sides.iter().all(Arcs::is_empty));
        self
    }
}

fn contents(net: &PtNet, key: Key) -> Contents {
    let place = |p: PlaceId| key(net.place_name(p), p.index());
    let arcs = |arcs: &[(PlaceId, u32)]| -> Arcs {
        arcs.iter().map(|&(p, weight)| (place(p), weight)).collect()
    };
    let places = net.places().map(|p| {
        let marks = (
            net.is_env(p),
            net.is_bad(p),
            net.is_transient(p),
            net.initial_tokens(p),
        );
        (place(p), marks)
    });
    let transitions = net.transitions().map(|t| {
        let name = |t: TransitionId| key(net.transition_name(t), t.index());
        let has_arcs = |&t: &_| net.preset(t).len() + net.postset(t).len() > 0;
        let transition = Transition {
            sides: [arcs(net.preset(t)), arcs(net.postset(t))],
            fair: net.is_fair(t),
            uncontrollable: net.is_uncontrollable(t),
            first_of_action: net
                .action_transitions(net.action_of(t))
                .find(has_arcs)
                .map(name),
        };
        (name(t), transition)
    });
    let process = |process| {
        net.process_places(process)
            .iter()
            .copied()
            .map(place)
            .collect()
    };
    let progress = |goal| {
        let goal = net.progress_goal(goal);
        (
            goal.trigger().map(arcs),
            goal.alternatives().map(arcs).collect(),
        )
    };
    Contents {
        places: places.collect(),
        transitions: transitions.collect(),
        combinations: BTreeSet::from_iter(net.combinations().map(|c| arcs(net.combination(c)))),
        processes: net.processes().map(process).collect(),
        progress: net.progress_goals().map(progress).collect(),
    }
}
