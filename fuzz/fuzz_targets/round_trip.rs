//! Whatever is read can be written in every format, and read again as the same game.

#![no_main]

use std::collections::BTreeMap;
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
        assert_eq!(contents(again.pt()), contents(pt), "{text}");
        let symmetries = |net: &RepresentedNet| net.signature().symmetry_count();
        assert_eq!(symmetries(&again), symmetries(&represented), "{text}");
    }
    for text in [
        written(|out| write_apt(pt, out)),
        written(|out| write_json(pt, out)),
        written(|out| write_pt_pnml(pt, out)),
    ] {
        let again = read_strategy(text.as_bytes(), &options);
        let again = again.unwrap_or_else(|e| panic!("{e}\n{text}"));
        assert_eq!(contents(&again), contents(pt), "{text}");
    }
    Corpus::Keep
});

fn written(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("memory takes all");
    String::from_utf8(bytes).expect("the writers write UTF-8")
}

/// All of a P/T game but its name and the order of its nodes.
fn contents(net: &PtNet) -> impl PartialEq + std::fmt::Debug {
    let arcs = |arcs: &[(PlaceId, u32)]| -> BTreeMap<_, _> {
        let named = |&(place, weight): &(PlaceId, u32)| (net.place_name(place), weight);
        arcs.iter().map(named).collect()
    };
    let places = net.places().map(|p| {
        let marks = (net.is_env(p), net.is_bad(p), net.initial_tokens(p));
        (net.place_name(p), marks)
    });
    let transitions = (net.transitions()).map(|t| {
        (
            net.transition_name(t),
            [arcs(net.preset(t)), arcs(net.postset(t))],
        )
    });
    (
        BTreeMap::from_iter(places),
        BTreeMap::from_iter(transitions),
    )
}
