//! Whatever is read can be written in every format, and read again as the same game.

#![no_main]

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use libfuzzer_sys::{Corpus, fuzz_target};
use petrisynth::formats::{
    ReadOptions, read, read_strategy, write_apt, write_hlpg, write_json, write_pnml, write_pt_pnml,
};
use petrisynth::net::{Control, PlaceId, PtNet, RepresentedNet};
use petrisynth_fuzz::{expand, read_small, roomy};

fuzz_target!(|bytes: &[u8]| -> Corpus {
    let Ok(document) = read_small(bytes) else {
        return Corpus::Reject;
    };
    let net = document.net();
    let Some(represented) = expand(net) else {
        return Corpus::Reject;
    };
    let (pt, options) = (represented.pt(), ReadOptions::new().with_limits(&roomy()));

    for text in [
        written(|out| write_hlpg(net, out)),
        written(|out| write_pnml(net, out)),
    ] {
        let again = read(text.as_bytes(), &options).unwrap_or_else(|e| panic!("{e}\n{text}"));
        let again = RepresentedNet::new(again.net(), &Control::new(roomy())).expect(&text);
        assert_eq!(
            contents(again.pt(), BY_NAME),
            contents(pt, BY_NAME),
            "{text}"
        );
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

/// The owners, marks, tokens, arcs and goals of a P/T game.
fn contents(net: &PtNet, key: Key) -> impl PartialEq + std::fmt::Debug {
    let place = |p: PlaceId| key(net.place_name(p), p.index());
    let arcs = |arcs: &[(PlaceId, u32)]| -> BTreeMap<_, _> {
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
        let sides = [arcs(net.preset(t)), arcs(net.postset(t))];
        (key(net.transition_name(t), t.index()), sides)
    });
    (
        BTreeMap::from_iter(places),
        BTreeMap::from_iter(transitions),
        BTreeSet::from_iter(net.combinations().map(|c| arcs(net.combination(c)))),
    )
}
