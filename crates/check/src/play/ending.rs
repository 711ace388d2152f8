//! The ways in which the system loses a play, and how each is found in a run.

use petrisynth_net::{CombinationId, PlaceId, ProgressId, TransitionId};

use super::run::{Prefix, Run};

/// How the system loses a play.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case", deny_unknown_fields)
)]
#[non_exhaustive]
pub enum Ending {
    /// A token lies on this bad place.
    BadPlace(PlaceId),
    /// The game could move, but the system refuses every way on.
    Deadlock {
        /// The transitions that the marking enables.
        refused: Vec<TransitionId>,
    },
    /// Two transitions are enabled and allowed, and need the same system token.
    Race {
        /// Where the contested token lies.
        place: PlaceId,
        /// The two transitions.
        transitions: [TransitionId; 2],
    },
    /// The marking holds all the tokens of this forbidden combination.
    Combination(CombinationId),
    /// This transient place stays marked for ever: in a marking that enables nothing, or all along
    /// the [`cycle`](crate::Explanation::cycle) of an endless play.
    Starvation(PlaceId),
    /// An obligation of this progress goal stays open for ever, in the same two ways.
    Progress(ProgressId),
}

impl Ending {
    /// Whether it is true of the run's final marking.
    pub(super) fn holds_after(&self, run: &Run<'_>) -> bool {
        let net = run.net;
        let is_marked = |place| run.remaining_on(place).next().is_some();
        match *self {
            Self::BadPlace(place) => is_marked(place) && net.is_bad(place),
            Self::Deadlock { .. } | Self::Starvation(_) | Self::Progress(_) => {
                standstill(run).as_ref() == Some(self)
            }
            Self::Race { place, transitions } => {
                let claims = |t| {
                    run.enabled().any(|enabled| enabled == (t, true))
                        && net.preset(t).iter().any(|&(p, _)| p == place)
                        && !net.is_uncontrollable(t)
                };
                transitions[0] != transitions[1]
                    && transitions.into_iter().all(claims)
                    && !net.is_env(place)
            }
            Self::Combination(combination) => {
                let is_held = |&(p, count): &_| run.remaining_on(p).count() >= count as usize;
                combination.index() < net.combinations().len()
                    && net.combination(combination).iter().all(is_held)
            }
        }
    }
}

/// How a finite run is lost, and the prefix at whose end that shows.
pub(super) fn loss<'a>(run: &'a Run<'a>) -> Option<(Prefix<'a>, Ending)> {
    let at_the_end = |ending| (run.whole(), ending);
    (bad_place(run).map(at_the_end))
        .or_else(|| combination(run))
        .or_else(|| race(run))
        .or_else(|| standstill(run).map(at_the_end))
}

fn marked_at_the_end(run: &Run<'_>, wanted: impl Fn(PlaceId) -> bool) -> Option<PlaceId> {
    let remaining = run.tokens.iter().filter(|token| token.taken_by.is_none());
    remaining.map(|token| token.place).find(|&p| wanted(p))
}

fn bad_place(run: &Run<'_>) -> Option<Ending> {
    marked_at_the_end(run, |place| run.net.is_bad(place)).map(Ending::BadPlace)
}

/// The first forbidden combination that some order of the firings reaches.
fn combination<'a>(run: &'a Run<'a>) -> Option<(Prefix<'a>, Ending)> {
    run.net.combinations().find_map(|combination| {
        let places = run.net.combination(combination);
        if places.iter().any(|&(p, _)| run.history(p).is_empty()) {
            return None;
        }
        let prefix = run.whole().undo_until_marked(places, |_| true)?;
        Some((prefix, Ending::Combination(combination)))
    })
}

/// The longest prefix at whose end two transitions compete for a system token.
fn race<'a>(run: &'a Run<'a>) -> Option<(Prefix<'a>, Ending)> {
    let net = run.net;
    let ending = |place, transitions| Ending::Race { place, transitions };
    let mut claims = vec![None; net.place_count()];
    for (second, _) in run.enabled().filter(|&(_, allowed)| allowed) {
        for &(place, _) in net
            .preset(second)
            .iter()
            .filter(|(p, _)| net.can_refuse(*p, second))
        {
            if let Some(first) = claims[place.index()].replace(second) {
                return Some((run.whole(), ending(place, [first, second])));
            }
        }
    }
    for (index, event) in run.events.iter().enumerate().rev() {
        for token in event.takes.iter().map(|&token| &run.tokens[token]) {
            let rivals = token.allowed.iter().filter(|&&u| u != event.transition);
            for &rival in rivals.filter(|&&u| {
                net.can_refuse(token.place, u) && !net.is_uncontrollable(event.transition)
            }) {
                if let Some(prefix) = enabling_both(run, index, rival) {
                    return Some((prefix, ending(token.place, [event.transition, rival])));
                }
            }
        }
    }
    None
}

/// Undoes the event, and then as little more as it takes to enable `rival` beside it.
fn enabling_both<'a>(run: &'a Run<'a>, event: usize, rival: TransitionId) -> Option<Prefix<'a>> {
    let mut prefix = run.whole();
    prefix.undo(event);
    let prefix = prefix.undo_until_marked(run.net.preset(rival), |t| run.allows(t, rival))?;
    let takes = &run.events[event].takes;
    takes.iter().all(|&t| prefix.has_made(t)).then_some(prefix)
}

/// The loss in a final marking in which nothing is allowed: a deadlock if the game could move, and
/// else a transient place that is marked or an obligation that is open.
fn standstill(run: &Run<'_>) -> Option<Ending> {
    let refusal = |(transition, allowed): (_, bool)| (!allowed).then_some(transition);
    let refused: Vec<_> = run.enabled().map(refusal).collect::<Option<_>>()?;
    if refused.is_empty() {
        marked_at_the_end(run, |place| run.net.is_transient(place))
            .map(Ending::Starvation)
            .or_else(|| {
                run.net
                    .unmet_goal(&run.firings(), &[])
                    .map(Ending::Progress)
            })
    } else {
        Some(Ending::Deadlock { refused })
    }
}

/// The loss of a run whose events from `start` on return to their marking and repeat for ever: a
/// transient place that none of them empties, or an obligation that they leave open. It counts only if
/// the endless run is maximal and fair. So the cycle must take a token of each transition that is
/// enabled and allowed, and fire each fair action that is so anywhere on it.
pub(super) fn starvation(run: &Run<'_>, start: usize) -> Option<Ending> {
    let net = run.net;
    let cycle = || run.events[start..].iter().map(|event| event.transition);
    let has = |arcs: &[(PlaceId, u32)], place| arcs.iter().any(|&(p, _)| p == place);
    let touches = |fired, waiting| {
        fired == waiting || (net.preset(waiting).iter()).any(|&(p, _)| has(net.preset(fired), p))
    };
    let mut allowed = run.enabled().filter(|&(_, allowed)| allowed);
    if !allowed.all(|(waiting, _)| cycle().any(|fired| touches(fired, waiting))) {
        return None;
    }
    let is_neglected = |t| {
        net.is_fair(t)
            && cycle().all(|fired| net.action_of(fired) != net.action_of(t))
            && (start..run.events.len()).any(|event| run.offers(event, t))
    };
    if net.transitions().any(is_neglected) {
        return None;
    }
    let empties = |t, place| has(net.preset(t), place) && !has(net.postset(t), place);
    let starves = |place| net.is_transient(place) && !cycle().any(|t| empties(t, place));
    let firings = run.firings();
    let unmet = || net.unmet_goal(&firings[..start], &firings[start..]);
    (marked_at_the_end(run, starves).map(Ending::Starvation))
        .or_else(|| unmet().map(Ending::Progress))
}
