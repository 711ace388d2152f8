//! A terse notation for games and plays.

use std::collections::BTreeMap;

use petrisynth_game::{Method, Move, Outcome, SolveOptions, solve};
use petrisynth_net::{Control, PtNet, PtNetBuilder, RepresentedNet, Stopped, TransitionId};

/// A game from statements between semicolons: `init`, `never` or `transient` with some places, or
/// `name: preset -> postset`. Places that start with `E` are the environment's; `Bad` is bad.
pub(crate) fn game(text: &str) -> PtNet {
    let mut net = PtNetBuilder::new("test");
    let mut ids = BTreeMap::new();
    let mut places = |net: &mut PtNetBuilder, names: &str| -> Vec<_> {
        let place = |name: &str| {
            *ids.entry(name.to_owned()).or_insert_with(|| {
                let place = net.add_place(name);
                net.set_env(place, name.starts_with('E'))
                    .set_bad(place, name == "Bad");
                place
            })
        };
        names.split_whitespace().map(place).collect()
    };
    for statement in text.split(';') {
        let (head, body) = statement.trim().split_once(' ').unwrap();
        let (before, after) = body.split_once("->").unwrap_or((body, ""));
        let (before, after) = (places(&mut net, before), places(&mut net, after));
        match head {
            "init" => before
                .iter()
                .for_each(|&p| _ = net.set_initial_tokens(p, 1)),
            "transient" => before.iter().for_each(|&p| _ = net.set_transient(p, true)),
            "never" => _ = net.add_combination(before.iter().map(|&p| (p, 1))),
            name => {
                let transition = net.add_transition(name.trim_end_matches(':'));
                before
                    .iter()
                    .for_each(|&p| _ = net.add_input(transition, p, 1));
                after
                    .iter()
                    .for_each(|&p| _ = net.add_output(transition, p, 1));
            }
        }
    }
    net.build().unwrap()
}

/// The firings with these names.
pub(crate) fn moves(net: &PtNet, names: &str) -> Vec<Move> {
    let fire = |name| Move::Fire(net.find_transition(name).unwrap());
    names.split_whitespace().map(fire).collect()
}

pub(crate) fn names(net: &PtNet, firings: impl IntoIterator<Item = TransitionId>) -> String {
    let names = firings.into_iter().map(|t| net.transition_name(t));
    names.collect::<Vec<_>>().join(" ")
}

pub(crate) fn solve_fully(net: &RepresentedNet, control: &Control) -> Result<Outcome, Stopped> {
    let options = SolveOptions::default().with_method(Method::Full);
    solve(net, &options.with_explanation(true), control)
}
