//! A losing play with its causal structure, and with what each system token does in it.

use ahash::AHashMap;
use petrisynth_check::Ending;
use petrisynth_net::arcs::places;
use petrisynth_net::{PtNet, Token, TransitionId};

use crate::counterexample::{Counterexample, Fault};
use crate::cut::{Cut, Memory, alike};
use crate::game::Game;
use crate::templates::Pasts;

/// A firing. Tokens are named by their causal pasts, alike in all traces.
pub(super) struct Event {
    pub(super) transition: TransitionId,
    pub(super) inputs: Vec<Token>,
    /// The past of the tokens that it makes, which also names the event.
    pub(super) name: Memory,
}

/// What a token has to do for a play to be lost.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Stance {
    Allows(TransitionId),
    AllowsTwoOf(Vec<TransitionId>),
    Refuses(Vec<TransitionId>),
}

pub(super) struct Trace {
    pub(super) events: Vec<Event>,
    /// These tokens, and those that the methods take, are named by what they know.
    pub(super) stances: Vec<(Token, Stance)>,
    /// For each of them, its name by its causal past.
    occurrences: AHashMap<Token, Token>,
    pub(super) ending: Ending,
    /// For each way in which the system could simply have avoided the loss at the end of the play, the
    /// tokens that it involves.
    escapes: Vec<Vec<Token>>,
    /// The tokens that move without causing any of those that are left in a deadlock.
    bystanders: Vec<Token>,
}

impl Trace {
    /// The counterexample has to end in a losing marking. The first table numbers causal pasts, and the
    /// second what tokens know.
    pub(super) fn new(
        counterexample: &Counterexample,
        game: &Game<'_>,
        [pasts, views]: &mut [Pasts; 2],
    ) -> Self {
        let (net, mut cut, mut known) = (game.net, game.initial.clone(), game.initial.clone());
        let (mut events, mut stances) = (Vec::new(), Vec::new());
        let mut knowledge = AHashMap::from_iter(cut.tokens().map(|token| (token, token)));
        for &transition in counterexample.play.steps() {
            let inputs: Vec<_> = cut.tokens_on(net.preset(transition)).collect();
            let deciders = inputs
                .iter()
                .filter(|token| net.can_refuse(token.place(), transition));
            stances.extend(deciders.map(|&token| (token, Stance::Allows(transition))));
            cut.fire(net, transition, |memories| {
                let (name, _) = pasts.after(transition, memories);
                events.push(Event {
                    transition,
                    inputs,
                    name,
                });
                alike(net, transition, name)
            });
            known.fire(net, transition, |memories| {
                views.known(net, transition, memories)
            });
            let made = net.postset(transition);
            knowledge.extend(cut.tokens_on(made).zip(known.tokens_on(made)));
        }
        let ending = last_stances(counterexample, &cut, net, &mut stances);
        Self {
            escapes: escapes(&ending, &cut, events.last(), net),
            bystanders: bystanders(&ending, &cut, &events, net),
            occurrences: stances
                .iter()
                .map(|&(token, _)| (knowledge[&token], token))
                .collect(),
            stances: stances
                .into_iter()
                .map(|(token, stance)| (knowledge[&token], stance))
                .collect(),
            events,
            ending,
        }
    }

    /// The number of reasons to blame other tokens for the loss. The fewer they are, the better the
    /// play shows what the token's own choice loses.
    pub(super) fn excuses(&self, token: Token) -> usize {
        let token = self.occurrences[&token];
        let of_others = (self.escapes.iter()).filter(|tokens| !tokens.contains(&token));
        of_others.count() + usize::from(self.bystanders.contains(&token))
    }

    /// The events that do not depend on the token.
    pub(super) fn events_apart_from(&self, token: Token) -> Vec<&Event> {
        let (token, mut dependent) = (self.occurrences[&token], Vec::new());
        let is_apart = |event: &&Event| {
            let depends = |input: &Token| *input == token || dependent.contains(&input.memory());
            let depends = event.inputs.iter().any(depends);
            dependent.extend(depends.then_some(event.name));
            !depends
        };
        self.events.iter().filter(is_apart).collect()
    }

    /// The firings that one of its tokens knows of: its causal past, or the steps of its process.
    pub(super) fn past(&self, token: Token, net: &PtNet) -> Vec<TransitionId> {
        let (causes, _) = split_causes(&self.events, vec![self.occurrences[&token].memory()]);
        let process = net.process_of(token.place());
        let is_known = |&t: &TransitionId| {
            !net.has_processes()
                || process.is_some() && places(net.postset(t)).any(|p| net.process_of(p) == process)
        };
        causes
            .iter()
            .rev()
            .map(|event| event.transition)
            .filter(is_known)
            .collect()
    }
}

/// The events that lie in one of the `wanted` pasts, and the others, each from the last to the first.
fn split_causes(events: &[Event], mut wanted: Vec<Memory>) -> (Vec<&Event>, Vec<&Event>) {
    events.iter().rev().partition(|event| {
        let is_cause = wanted.contains(&event.name);
        if is_cause {
            wanted.extend(event.inputs.iter().map(|input| input.memory()));
        }
        is_cause
    })
}

fn bystanders(ending: &Ending, cut: &Cut, events: &[Event], net: &PtNet) -> Vec<Token> {
    if !matches!(ending, Ending::Deadlock { .. }) {
        return Vec::new();
    }
    let blocked = cut.enabled(net).flat_map(|t| cut.tokens_on(net.preset(t)));
    let (_, others) = split_causes(events, blocked.map(Token::memory).collect());
    (others.iter().flat_map(|event| event.inputs.clone())).collect()
}

/// Adds what the tokens of the last marking have to do for it to lose, and tells how it loses.
fn last_stances(
    counterexample: &Counterexample,
    cut: &Cut,
    net: &PtNet,
    stances: &mut Vec<(Token, Stance)>,
) -> Ending {
    let enabled_for = |place| cut.rivals(net, place);
    match counterexample.fault {
        Fault::Bad(place) => Ending::BadPlace(place),
        Fault::Forbidden(combination) => Ending::Combination(combination),
        Fault::Race(place) => {
            let rivals = enabled_for(place);
            for token in cut.tokens() {
                let mut own = enabled_for(token.place());
                own.retain(|t| rivals.contains(t));
                match own[..] {
                    [] => {}
                    [only] => stances.push((token, Stance::Allows(only))),
                    _ => stances.push((token, Stance::AllowsTwoOf(own))),
                }
            }
            let transitions = [rivals[0], rivals[1]];
            Ending::Race { place, transitions }
        }
        _ => {
            debug_assert_eq!(counterexample.fault, Fault::Standstill);
            let refusals = cut
                .tokens()
                .map(|token| (token, enabled_for(token.place())));
            let refusals = refusals.filter(|(_, refused)| !refused.is_empty());
            stances.extend(refusals.map(|(token, refused)| (token, Stance::Refuses(refused))));
            let mut refused = Vec::from_iter(cut.enabled(net));
            refused.sort_unstable();
            if !refused.is_empty() {
                return Ending::Deadlock { refused };
            }
            let starved = cut.places().filter(|&place| net.is_transient(place)).min();
            let unmet = || {
                net.unmet_goal(counterexample.play.steps(), &[])
                    .map(Ending::Progress)
            };
            (starved.map(Ending::Starvation).or_else(unmet)).expect("a standstill loses")
        }
    }
}

/// Whether the transition marks a bad place.
pub(super) fn is_fatal(net: &PtNet, transition: TransitionId) -> bool {
    places(net.postset(transition)).any(|place| net.is_bad(place))
}

/// A token in a race could allow less, and those that step on a bad place could stay. In a deadlock
/// they could move, unless that is fatal.
fn escapes(ending: &Ending, cut: &Cut, last: Option<&Event>, net: &PtNet) -> Vec<Vec<Token>> {
    match (ending, last) {
        (&Ending::Race { place, .. }, _) => vec![Vec::from_iter(cut.token(place))],
        (Ending::BadPlace(_), Some(last)) if last.inputs.iter().any(|t| !net.is_env(t.place())) => {
            vec![last.inputs.clone()]
        }
        (Ending::Deadlock { .. }, _) => {
            let harmless = cut.enabled(net).filter(|&t| !is_fatal(net, t));
            (harmless.map(|t| cut.tokens_on(net.preset(t)).collect())).collect()
        }
        _ => Vec::new(),
    }
}
