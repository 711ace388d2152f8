//! The conditions on a winning strategy, read literally and tested in each reachable marking.

use std::collections::{BTreeSet, HashSet};

use petrisynth_check::{Flaw, Violation};
use petrisynth_net::{Marking, PlaceId, PtNet, TransitionId};

/// Everything that is wrong with the labels or, if they are right, with any reachable marking.
pub(super) fn violations(game: &PtNet, strategy: &PtNet) -> HashSet<Violation> {
    let mut found = structural_violations(game, strategy);
    if !found.is_empty() {
        return found;
    }
    let mut pending = vec![strategy.initial_marking()];
    let mut seen = HashSet::from([strategy.initial_marking()]);
    while let Some(marking) = pending.pop() {
        found.extend(violations_at(game, strategy, &marking));
        for t in strategy.transitions().filter(|_| marking.is_safe()) {
            let mut next = marking.clone();
            if next.fire(strategy, t).is_ok() && seen.insert(next.clone()) {
                pending.push(next);
            }
        }
    }
    found
}

/// Whether the flaw's firing sequence fires, and ends where its condition is broken.
pub(super) fn shows(game: &PtNet, strategy: &PtNet, flaw: &Flaw) -> bool {
    let structural = structural_violations(game, strategy);
    if !structural.is_empty() {
        return structural.contains(&flaw.violation()) && flaw.firings().is_empty();
    }
    let mut marking = strategy.initial_marking();
    (flaw.firings().iter()).all(|&t| marking.fire(strategy, t).is_ok())
        && violations_at(game, strategy, &marking).contains(&flaw.violation())
}

fn structural_violations(game: &PtNet, strategy: &PtNet) -> HashSet<Violation> {
    let mut found = HashSet::new();
    for p in strategy.places() {
        if (strategy.place_label(p).and_then(|l| game.find_place(l))).is_none() {
            found.insert(Violation::PlaceLabel(p));
        }
        if strategy.initial_tokens(p) > 1 {
            found.insert(Violation::Unsafe(p));
        }
    }
    let agree_on = |p: PlaceId, copy: &[(PlaceId, u32)], original: &[(PlaceId, u32)]| {
        let copies =
            (copy.iter()).filter(|a| strategy.place_label(a.0) == Some(game.place_name(p)));
        let wanted = original.iter().find(|a| a.0 == p).map_or(0, |a| a.1);
        copies.clone().all(|a| a.1 == 1) && copies.count() == wanted as usize
    };
    let (initial, original) = (strategy.initial_marking(), game.initial_marking());
    let differing = (game.places()).filter(|&p| !agree_on(p, initial.marked(), original.marked()));
    found.extend(differing.map(Violation::InitialMarking));
    for t in strategy.transitions() {
        let Some(u) = (strategy.transition_label(t)).and_then(|l| game.find_transition(l)) else {
            found.insert(Violation::TransitionLabel(t));
            continue;
        };
        if !(game.places()).all(|p| agree_on(p, strategy.preset(t), game.preset(u))) {
            found.insert(Violation::Preset(t));
        }
        if !(game.places()).all(|p| agree_on(p, strategy.postset(t), game.postset(u))) {
            found.insert(Violation::Postset(t));
        }
    }
    found
}

fn violations_at(game: &PtNet, strategy: &PtNet, marking: &Marking) -> Vec<Violation> {
    let place = |p| game.find_place(strategy.place_label(p).unwrap()).unwrap();
    let label = |t| (game.find_transition(strategy.transition_label(t).unwrap())).unwrap();
    let preset = |t| -> BTreeSet<_> { strategy.preset(t).iter().map(|a| a.0).collect() };
    let mut found = Vec::new();
    for &(p, tokens) in marking.marked() {
        found.extend((tokens > 1).then_some(Violation::Unsafe(p)));
        found.extend(game.is_bad(place(p)).then_some(Violation::BadPlace(p)));
    }
    let enabled: Vec<_> = (strategy.transitions())
        .filter(|&t| marking.enables(strategy, t))
        .collect();
    for &t in &enabled {
        for &u in enabled.iter().filter(|&&u| u != t) {
            let transitions = [t, u];
            found.extend((label(t) == label(u)).then_some(Violation::SharedLabel(transitions)));
            for &p in preset(t).intersection(&preset(u)) {
                if !game.is_env(place(p)) {
                    found.push(Violation::Nondeterminism {
                        place: p,
                        transitions,
                    });
                }
            }
        }
    }
    let refuses = |p: PlaceId, t: TransitionId| {
        !game.is_env(place(p)) && strategy.consumers(p).iter().all(|&u| label(u) != t)
    };
    for t in game.transitions() {
        // Every way to take the preset of `t` from the marking.
        let mut choices = BTreeSet::from([BTreeSet::new()]);
        for &(original, weight) in game.preset(t) {
            for _ in 0..weight {
                let copies = marking.marked().iter().filter(|a| place(a.0) == original);
                choices = copies
                    .flat_map(|a| choices.iter().map(|choice| (a.0, choice.clone())))
                    .filter_map(|(p, mut choice)| choice.insert(p).then_some(choice))
                    .collect();
            }
        }
        for choice in choices {
            found.extend(enabled.is_empty().then_some(Violation::Deadlock(t)));
            let is_copied = enabled
                .iter()
                .any(|&u| label(u) == t && preset(u) == choice);
            if !is_copied && !choice.iter().any(|&p| refuses(p, t)) {
                found.push(Violation::UnjustifiedRefusal(t));
            }
        }
    }
    found
}
