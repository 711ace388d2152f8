//! The conditions on a winning strategy, read literally and tested in each reachable marking.

use std::collections::{BTreeMap, BTreeSet, HashSet};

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
    if found.is_empty() {
        let starving = game
            .transient_places()
            .iter()
            .filter(|&&p| starves(game, strategy, &seen, p));
        found.extend(starving.map(|&p| Violation::Starvation(p)));
    }
    found
}

/// Whether the marking has a copy of the game's place.
fn marks(game: &PtNet, strategy: &PtNet, marking: &Marking, place: PlaceId) -> bool {
    (marking.marked().iter()).any(|a| strategy.place_label(a.0) == Some(game.place_name(place)))
}

/// Whether one of the firings is `t`, or takes a token from its preset.
fn touch(strategy: &PtNet, firings: &[TransitionId], t: TransitionId) -> bool {
    let shares = |u| {
        strategy
            .preset(u)
            .iter()
            .any(|a| strategy.preset(t).contains(a))
    };
    firings.iter().any(|&u| u == t || shares(u))
}

/// Whether a strongly connected set of markings keeps the place marked, and its own firings touch
/// each transition that is enabled in it. A final marking is such a set.
fn starves(game: &PtNet, strategy: &PtNet, markings: &HashSet<Marking>, place: PlaceId) -> bool {
    let keeps = |marking: &Marking| marks(game, strategy, marking, place);
    let mut edges = BTreeMap::new();
    for marking in markings.iter().filter(|marking| keeps(marking)) {
        let fire = |t| {
            let mut next = marking.clone();
            (next.fire(strategy, t).is_ok() && keeps(&next)).then_some((t, markings.get(&next)?))
        };
        edges.insert(
            marking,
            Vec::from_iter(strategy.transitions().filter_map(fire)),
        );
    }
    let mut futures = BTreeMap::new();
    for &start in edges.keys() {
        let (mut pending, mut seen) = (vec![start], BTreeSet::from([start]));
        while let Some(marking) = pending.pop() {
            pending.extend(
                edges[marking]
                    .iter()
                    .map(|e| e.1)
                    .filter(|&next| seen.insert(next)),
            );
        }
        futures.insert(start, seen);
    }
    futures.iter().any(|(&start, future)| {
        let is_inside = |marking: &Marking| futures[marking].contains(start);
        let component = || future.iter().filter(|marking| is_inside(marking));
        let own = component()
            .flat_map(|marking| &edges[marking])
            .filter(|e| is_inside(e.1));
        let own: Vec<_> = own.map(|e| e.0).collect();
        component().all(|m| {
            m.enabled_transitions(strategy)
                .all(|t| touch(strategy, &own, t))
        })
    })
}

/// Whether the firings lead from the marking back to it, keep the place marked, and are fair.
fn is_starving_loop(
    game: &PtNet,
    strategy: &PtNet,
    start: &Marking,
    cycle: &[TransitionId],
    place: PlaceId,
) -> bool {
    let is_right = |marking: &Marking| {
        marks(game, strategy, marking, place)
            && (marking.enabled_transitions(strategy)).all(|t| touch(strategy, cycle, t))
    };
    let mut marking = start.clone();
    is_right(start)
        && (cycle.iter()).all(|&t| marking.fire(strategy, t).is_ok() && is_right(&marking))
        && marking == *start
}

/// Whether the flaw's firing sequence fires, and ends where its condition is broken.
pub(super) fn shows(game: &PtNet, strategy: &PtNet, flaw: &Flaw) -> bool {
    let structural = structural_violations(game, strategy);
    if !structural.is_empty() {
        return structural.contains(&flaw.violation()) && flaw.firings().is_empty();
    }
    let mut marking = strategy.initial_marking();
    (flaw.firings().iter()).all(|&t| marking.fire(strategy, t).is_ok())
        && match flaw.violation() {
            Violation::Starvation(p) => is_starving_loop(game, strategy, &marking, flaw.cycle(), p),
            other => {
                flaw.cycle().is_empty() && violations_at(game, strategy, &marking).contains(&other)
            }
        }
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
    let image: Marking = marking
        .marked()
        .iter()
        .map(|&(p, n)| (place(p), n))
        .collect();
    let is_held = |&c: &_| {
        game.combination(c)
            .iter()
            .all(|&(p, n)| image.tokens(p) >= n)
    };
    found.extend(
        game.combinations()
            .filter(is_held)
            .map(Violation::Combination),
    );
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
