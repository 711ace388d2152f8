//! Why a game is unrealizable: a losing play and how it ends.

use petrisynth_net::{PlaceId, PtNet, TransitionId};

use super::Move;
use super::run::{Prefix, Run};

/// A play of an unrealizable game in which the system holds out, and how it loses in the end.
///
/// The firings replay on the represented net from its initial marking, and the [`Ending`] speaks of
/// the marking that they reach. The system loses against the same environment whatever else it
/// chooses.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    moves: Vec<Move>,
    ending: Ending,
}

/// How the system loses a play.
#[derive(Clone, Debug, PartialEq, Eq)]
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
}

impl Explanation {
    /// The play. Each system token that has a way out commits right after it is made.
    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// The play's firing sequence.
    pub fn firings(&self) -> impl Iterator<Item = TransitionId> {
        self.moves.iter().filter_map(|step| match step {
            Move::Fire(transition) => Some(*transition),
            Move::Commit { .. } => None,
        })
    }

    /// How the play is lost.
    pub fn ending(&self) -> &Ending {
        &self.ending
    }

    /// Finds how the moves lose, if they do. A token that has not committed allows only the
    /// transition that it leaves by, and nothing if it stays.
    pub(crate) fn of(net: &PtNet, moves: &[Move]) -> Option<Self> {
        let run = Run::new(net, moves)?;
        let (prefix, ending) = bad_place(net, &run)
            .map(|ending| (run.whole(), ending))
            .or_else(|| race(net, &run))
            .or_else(|| Some((run.whole(), deadlock(net, &run)?)))?;

        let commit = |token: usize| {
            let token = &run.tokens[token];
            let chooses = !net.is_env(token.place) && !net.consumers(token.place).is_empty();
            chooses.then(|| Move::Commit {
                place: token.place,
                allowed: token.allowed.clone(),
            })
        };
        let initial = run.tokens.iter().take_while(|t| t.made_by.is_none());
        let mut moves: Vec<Move> = (0..initial.count()).filter_map(commit).collect();
        for event in prefix.events() {
            moves.push(Move::Fire(event.transition));
            moves.extend(event.makes.clone().filter_map(commit));
        }
        // Choices made on the step onto a bad place no longer matter.
        while matches!(ending, Ending::BadPlace(_))
            && matches!(moves.last(), Some(Move::Commit { .. }))
        {
            moves.pop();
        }
        Some(Self { moves, ending })
    }
}

fn bad_place(net: &PtNet, run: &Run<'_>) -> Option<Ending> {
    let mut lying = run.tokens.iter().filter(|token| token.taken_by.is_none());
    let token = lying.find(|token| net.is_bad(token.place))?;
    Some(Ending::BadPlace(token.place))
}

/// The transitions that the final marking enables, and whether their tokens allow them.
fn enabled(net: &PtNet, run: &Run<'_>) -> impl Iterator<Item = (TransitionId, bool)> {
    net.transitions().filter_map(move |transition| {
        let mut allowed = true;
        for &(place, weight) in net.preset(transition) {
            let visitors = run.visitors(place).iter();
            let lying = visitors.filter(|&&token| run.tokens[token].taken_by.is_none());
            if lying.clone().count() < weight as usize {
                return None;
            }
            allowed &= lying.clone().any(|&token| run.allows(token, transition));
        }
        Some((transition, allowed))
    })
}

fn deadlock(net: &PtNet, run: &Run<'_>) -> Option<Ending> {
    let refused: Option<Vec<_>> = enabled(net, run)
        .map(|(transition, allowed)| (!allowed).then_some(transition))
        .collect();
    let refused = refused.filter(|refused| !refused.is_empty())?;
    Some(Ending::Deadlock { refused })
}

/// The longest prefix at whose end two transitions compete for a system token.
fn race<'a>(net: &PtNet, run: &'a Run<'a>) -> Option<(Prefix<'a>, Ending)> {
    let ending = |place, transitions| Ending::Race { place, transitions };
    let mut claims = vec![None; net.place_count()];
    for (second, _) in enabled(net, run).filter(|&(_, allowed)| allowed) {
        for &(place, _) in net.preset(second).iter().filter(|(p, _)| !net.is_env(*p)) {
            if let Some(first) = claims[place.index()].replace(second) {
                return Some((run.whole(), ending(place, [first, second])));
            }
        }
    }
    for (index, event) in run.events.iter().enumerate().rev() {
        for token in event.takes.iter().map(|&token| &run.tokens[token]) {
            let rivals = token.allowed.iter().filter(|&&u| u != event.transition);
            for &rival in rivals.filter(|_| !net.is_env(token.place)) {
                if let Some(prefix) = enabling_both(net, run, index, rival) {
                    return Some((prefix, ending(token.place, [event.transition, rival])));
                }
            }
        }
    }
    None
}

/// Undoes the event, and then as little more as it takes to enable `rival` beside it.
fn enabling_both<'a>(
    net: &PtNet,
    run: &'a Run<'a>,
    event: usize,
    rival: TransitionId,
) -> Option<Prefix<'a>> {
    let mut prefix = run.whole();
    let mut in_the_way = Some(event);
    while let Some(next) = in_the_way.take() {
        prefix.undo(next);
        for &(place, weight) in net.preset(rival) {
            let mut newest_first = run.visitors(place).iter().rev().copied();
            let token = newest_first.find(|&t| prefix.has_made(t) && run.allows(t, rival));
            in_the_way = in_the_way.or(prefix.taker(token.filter(|_| weight == 1)?));
        }
    }
    let takes = &run.events[event].takes;
    takes.iter().all(|&t| prefix.has_made(t)).then_some(prefix)
}
