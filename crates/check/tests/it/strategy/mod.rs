//! The checker, against a reference that visits every reachable marking.

mod damaged;
mod large;
mod random;
mod reference;

use petrisynth_check::{Flaw, check};
use petrisynth_net::{Control, PtNet, PtNetBuilder};

/// Builds a net from its initial marking and its flows, such as `t: A B -> C; u: C ->`.
///
/// Places that start with `E` are the environment's, and those that start with `Bad` are bad.
/// A node's label is its name up to the first `.`.
fn net(initial: &str, flows: &str) -> PtNet {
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

/// The checker's flaw, once the reference has confirmed it.
fn confirmed_flaw(game: &PtNet, strategy: &PtNet) -> Option<Flaw> {
    let judgement = check(game, strategy, &Control::default()).unwrap();
    let flaw = judgement.flaw()?;
    assert!(reference::shows(game, strategy, flaw), "{flaw}");
    Some(flaw.clone())
}
