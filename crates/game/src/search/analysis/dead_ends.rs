//! Finds dead ends: the transitions that put a token on a *losing* place.
//!
//! A place is losing
//! - if the environment alone takes its token into a dead end;
//! - if it is transient, and no live transition empties it; or
//! - if all plays end, and its token would have no live exit but keep a transition enabled, alone
//!   or with tokens that cannot move. For a play must end with nothing enabled.

use petrisynth_net::arcs::places;
use petrisynth_net::{PlaceId, TransitionId};

use super::facts::{Facts, Losing, Status};
use crate::sets::empties;

/// Turns the producers of losing places into dead ends, and says whether there were any.
pub(super) fn mark(facts: &mut Facts<'_>) -> Result<bool, Losing> {
    let pt = facts.index.pt;
    facts.queue.clear();
    for at in 0..facts.possible.len() {
        let t = facts.possible[at];
        facts.transitions[t.index()].pending = pt.preset(t).len() as u32;
        if let &[(place, 1)] = pt.preset(t) {
            if !facts.is_live(t) && pt.is_env(place) {
                mark_losing(facts, place)?;
            }
            require_exit(facts, place)?;
        }
    }
    for &place in pt.transient_places() {
        let can_empty = |&t: &_| facts.is_live(t) && empties(pt, t, place);
        if !pt.consumers(place).iter().any(can_empty) {
            mark_losing(facts, place)?;
        }
    }

    let cannot_move = |&place: &PlaceId| facts.exits(place) == 0;
    let mut stuck: Vec<_> = facts.marking.iter().copied().filter(cannot_move).collect();
    let mut found = false;
    loop {
        if let Some(place) = facts.queue.pop() {
            for &t in pt.producers(place) {
                if facts.is_live(t) {
                    found = true;
                    mark_dead_end(facts, t, &mut stuck)?;
                }
            }
        } else if let Some(place) = stuck.pop().filter(|_| facts.plays_end) {
            propagate_stuck(facts, place)?;
        } else {
            return Ok(found);
        }
    }
}

fn mark_losing(facts: &mut Facts<'_>, place: PlaceId) -> Result<(), Losing> {
    let own = &mut facts.places[place.index()];
    if !std::mem::replace(&mut own.losing, true) {
        facts.queue.push(place);
    }
    if own.marked { Err(Losing) } else { Ok(()) }
}

/// Takes note that a token on the place keeps some transition enabled for as long as it stays.
fn require_exit(facts: &mut Facts<'_>, place: PlaceId) -> Result<(), Losing> {
    let own = &mut facts.places[place.index()];
    own.must_leave = facts.plays_end;
    if own.must_leave && own.exits == 0 {
        mark_losing(facts, place)?;
    }
    Ok(())
}

/// Makes a live transition a dead end, and notes the tokens that thereby lose their last exit.
fn mark_dead_end(
    facts: &mut Facts<'_>,
    t: TransitionId,
    stuck: &mut Vec<PlaceId>,
) -> Result<(), Losing> {
    let pt = facts.index.pt;
    facts.transitions[t.index()].status = Status::DeadEnd;
    for place in places(pt.preset(t)) {
        let own = &mut facts.places[place.index()];
        own.exits -= 1;
        let cannot_be_refused = pt.preset(t) == [(place, 1)] && pt.is_env(place);
        if cannot_be_refused || (own.exits == 0 && own.must_leave) {
            mark_losing(facts, place)?;
        } else if own.exits == 0 && own.marked {
            stuck.push(place);
        }
    }
    Ok(())
}

/// The token on the place stays for ever, so another token has to disable each of its consumers.
fn propagate_stuck(facts: &mut Facts<'_>, place: PlaceId) -> Result<(), Losing> {
    let (index, pt) = (facts.index, facts.index.pt);
    for &t in pt.consumers(place) {
        let own = &mut facts.transitions[t.index()];
        if own.status == Status::Impossible || index.needs_two_tokens(t) {
            continue;
        }
        own.pending -= 1;
        if own.pending <= 1 {
            let last = places(pt.preset(t)).find(|&p| !facts.is_marked(p) || facts.exits(p) > 0);
            require_exit(facts, last.ok_or(Losing)?)?;
        }
    }
    Ok(())
}
