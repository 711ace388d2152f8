//! A short notation for the nets of these tests.

use petrisynth_net::{PtNet, PtNetBuilder};

/// Builds a net from its initial marking and its flows, such as `t: A B -> C; u: C ->`.
///
/// Places that start with `E` are the environment's, and those that start with `Bad` are bad.
/// A node's label is its name up to the first `.`. The flows `never: A B` and `transient: A B` are
/// goals.
pub(crate) fn net(initial: &str, flows: &str) -> PtNet {
    let label = |name: &str| name.split('.').next().unwrap().to_owned();
    let mut builder = PtNetBuilder::new("net");
    let mut places = std::collections::HashMap::new();
    let mut place = |builder: &mut PtNetBuilder, name: &str| {
        *places.entry(name.to_owned()).or_insert_with(|| {
            let p = builder.add_place(name);
            builder.set_place_label(p, label(name));
            builder.set_env(p, name.starts_with('E'));
            builder.set_bad(p, name.starts_with("Bad"));
            p
        })
    };
    for name in initial.split_whitespace() {
        let p = place(&mut builder, name);
        let tokens = initial.split_whitespace().filter(|&n| n == name).count();
        builder.set_initial_tokens(p, tokens as u32);
    }
    for flow in flows.split(';').filter(|flow| !flow.trim().is_empty()) {
        let (name, arcs) = flow.trim().split_once(':').unwrap();
        if ["never", "transient"].contains(&name) {
            let places = arcs
                .split_whitespace()
                .map(|name| place(&mut builder, name));
            let places: Vec<_> = places.collect();
            if name == "never" {
                builder.add_combination(places.into_iter().map(|p| (p, 1)));
            } else {
                places
                    .into_iter()
                    .for_each(|p| _ = builder.set_transient(p, true));
            }
            continue;
        }
        let (preset, postset) = arcs.split_once("->").unwrap();
        let t = builder.add_transition(name);
        builder.set_transition_label(t, label(name));
        for name in preset.split_whitespace() {
            let p = place(&mut builder, name);
            builder.add_input(t, p, 1);
        }
        for name in postset.split_whitespace() {
            let p = place(&mut builder, name);
            builder.add_output(t, p, 1);
        }
    }
    builder.build().unwrap()
}

/// The texts that `item` gives for the numbers below `count`, with spaces between them.
pub(crate) fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(" ")
}
