//! The same game with its parts in another order.

use std::hash::{DefaultHasher, Hash, Hasher};

use petrisynth::formats::{ReadOptions, read, write_apt};
use petrisynth::net::{Control, PlaceId, PtNetBuilder, RepresentedNet};

use petrisynth_benches::Result;

fn shuffled<T: Hash>(items: impl Iterator<Item = T>, seed: u64) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_by_cached_key(|item| {
        let mut hasher = DefaultHasher::new();
        (seed, item).hash(&mut hasher);
        hasher.finish()
    });
    items
}

/// Reorders the classes, variables, places and transitions of a model with one statement a line.
pub(super) fn model(text: &str, seed: u64) -> String {
    let section = |line: &&str| match line.split(' ').next() {
        Some("param") => 0,
        Some("class") => 1,
        Some("var" | "const") => 2,
        Some("env" | "sys" | "bad") => 3,
        _ => 4,
    };
    // A parameter may be defined by an earlier one.
    let (mut lines, others): (Vec<_>, Vec<_>) = text.lines().partition(|line| section(line) == 0);
    lines.extend(shuffled(others.into_iter(), seed));
    lines.sort_by_key(section);
    lines.join("\n")
}

/// Reorders and renames the places and transitions of a P/T game.
pub(super) fn pt_game(text: &str, seed: u64) -> Result<String> {
    let document = read(text.as_bytes(), &ReadOptions::new())?;
    let net = RepresentedNet::new(document.net(), &Control::default())?;
    let net = net.pt();
    let mut builder = PtNetBuilder::new(net.name());
    let mut image = vec![PlaceId::new(0); net.place_count()];
    for (index, place) in shuffled(net.places(), seed).into_iter().enumerate() {
        let copy = builder.add_place(format!("p{index}"));
        builder
            .set_env(copy, net.is_env(place))
            .set_bad(copy, net.is_bad(place))
            .set_initial_tokens(copy, net.initial_tokens(place));
        image[place.index()] = copy;
    }
    for (index, transition) in shuffled(net.transitions(), seed).into_iter().enumerate() {
        let copy = builder.add_transition(format!("t{index}"));
        for &(place, weight) in net.preset(transition) {
            builder.add_input(copy, image[place.index()], weight);
        }
        for &(place, weight) in net.postset(transition) {
            builder.add_output(copy, image[place.index()], weight);
        }
    }
    let mut bytes = Vec::new();
    write_apt(&builder.build()?, &mut bytes)?;
    Ok(String::from_utf8(bytes)?)
}
