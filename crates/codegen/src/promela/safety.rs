//! The markings that a strategy must not reach, as conditions.

use std::collections::BTreeSet;

use petrisynth_net::{Meter, Stopped, Token, TransitionId};

use super::marking::Marking;
use crate::text::join_or;

/// A condition that must never hold, and the words for it.
pub(super) type Flaw = (String, String);

/// The flaws of any marking.
pub(super) fn flaws(marking: &Marking<'_>, meter: &Meter<'_>) -> Result<Vec<Flaw>, Stopped> {
    let (game, pt, mut flaws) = (marking.game, marking.game.pt(), Vec::new());
    for place in pt.places().filter(|&place| pt.is_bad(place)) {
        let words = format!("bad place {}", game.display_place(place));
        flaws.extend(marking.holds(&[(place, 1)]).map(|test| (test, words)));
    }
    for combination in pt.combinations() {
        meter.work(20)?;
        let words = format!("never {}", game.display_combination(combination));
        flaws.extend((marking.holds(pt.combination(combination))).map(|test| (test, words)));
    }
    for (&token, mut rivals) in (marking.strategy.tokens().iter()).zip(marking.strategy.consumers())
    {
        meter.work(20 * rivals.len())?;
        rivals.retain(|&firing| !pt.is_uncontrollable(marking.transition(firing)));
        if rivals.len() > 1 && !pt.is_env(token.place()) {
            let words = format!("a race for {}", game.display_place(token.place()));
            flaws.push((format!("{} > 1", marking.enabled(&rivals)), words));
        }
    }
    for t in pt.transitions() {
        let (firings, name) = (&marking.firings[t.index()], game.display_transition(t));
        meter.work(20 * (1 + firings.len()))?;
        if firings.len() > 1 {
            let words = format!("a race between copies of {name}");
            flaws.push((format!("{} > 1", marking.enabled(firings)), words));
        }
        let words = format!("no token refuses {name}, and yet it is missing");
        flaws.extend(missing(marking, t).map(|test| (test, words)));
    }
    for process in BTreeSet::from_iter(pt.transitions().flat_map(|t| pt.started_by(t))) {
        let places = pt.process_places(process).iter();
        let tokens = Vec::from_iter(places.flat_map(|p| &marking.copies[p.index()]).copied());
        let words = format!("two tokens of {}", game.display_process(process));
        flaws.push((format!("{} > 1", marking.count(&tokens)), words));
    }
    Ok(flaws)
}

/// The flaws of a marking in which the strategy cannot move.
pub(super) fn deadlocks(marking: &Marking<'_>) -> impl Iterator<Item = Flaw> {
    let game = marking.game;
    game.pt().transitions().filter_map(move |t| {
        let words = format!("a deadlock: the game has {}", game.display_transition(t));
        Some((marking.holds(game.pt().preset(t))?, words))
    })
}

/// Whether there are more ways to pick tokens that allow the transition than enabled firings of it.
/// There is no condition if the strategy has a firing for every pick.
fn missing(marking: &Marking<'_>, t: TransitionId) -> Option<String> {
    let (mut factors, mut picks) = (Vec::new(), 1_usize);
    for &(place, weight) in marking.game.pt().preset(t) {
        let copies = marking.copies[place.index()].iter().copied();
        let willing: Vec<Token> = copies
            .filter(|&token| marking.controller.allows(token, t))
            .collect();
        if willing.len() < weight as usize {
            return None;
        }
        // A binomial coefficient, in which each division is exact. `picks` need only be an upper bound.
        let count = marking.count(&willing);
        let further = (1..weight).map(|i| format!(" * ({count} - {i}) / {}", i + 1));
        factors.push(format!("{count}{}", String::from_iter(further)));
        picks = picks.saturating_mul(willing.len().saturating_pow(weight));
    }
    let firings = &marking.firings[t.index()];
    let distinct = BTreeSet::from_iter(
        firings
            .iter()
            .map(|&f| &marking.strategy.firing(f).0.inputs),
    );
    let (ways, enabled) = (join_or(factors, " * ", "1"), marking.enabled(firings));
    (distinct.len() < picks).then(|| format!("{ways} > {enabled}"))
}
