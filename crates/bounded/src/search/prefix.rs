//! Unfolds a candidate, and files each loss in the prefix as a counterexample.
//!
//! A loss comes with its causes and nothing else, which is the strongest counterexample there is. If
//! the prefix becomes complete without one, the candidate has no bad place, forbidden combination,
//! race or unsafe marking, and all its firings have been seen.

use std::rc::Rc;

use petrisynth_check::unfolding::{ConditionId, Loss, Prefix, Scene, Subject, Tokens, Unfolder};
use petrisynth_net::{Meter, Play, PtNet, Stopped, Token, TransitionId};

use super::findings::{Findings, Mistake};
use crate::candidate::Candidate;
use crate::counterexample::Fault;
use crate::cut::{Memories, fingerprint};

/// A candidate as the unfolder sees it. Firings are named by the game's transitions.
pub(super) struct Suspect<'s, 'a> {
    pub(super) candidate: &'s mut Candidate<'a>,
    pub(super) findings: &'s mut Findings,
    pub(super) meter: &'s Meter<'s>,
}

impl<'s, 'a: 's> Suspect<'s, 'a> {
    pub(super) fn unfolder(&mut self) -> Result<Unfolder<'s>, Stopped> {
        let initial: Tokens = self.candidate.game.initial.tokens().collect();
        Unfolder::new(self.candidate.net, &initial, self, self.meter)
    }
}

impl Subject for Suspect<'_, '_> {
    type Transitions = Rc<[TransitionId]>;

    const FOLLOWS_LOSSES: bool = false;

    fn allowed(&mut self, token: Token) -> Result<Self::Transitions, Stopped> {
        self.candidate.allowed(token, self.meter)
    }

    fn allows(&self, token: Token, transition: TransitionId) -> bool {
        self.candidate.allows(token, transition)
    }

    fn fire(
        &mut self,
        transition: TransitionId,
        scene: Scene<'_>,
    ) -> Result<Option<(TransitionId, Tokens)>, Stopped> {
        self.meter.spend(20)?;
        let inputs: Memories = scene.tokens().map(Token::memory).collect();
        let outputs = self.candidate.remember(transition, &inputs);
        let postset = self.candidate.net.postset(transition);
        // Two tokens on a place stand for any greater number.
        let alike =
            |(token, arc): (_, &(_, u32))| std::iter::repeat_n(token, arc.1.min(2) as usize);
        let made = Token::on(postset, &outputs).zip(postset).flat_map(alike);
        Ok(Some((transition, made.collect())))
    }

    fn can_race(&self, name: TransitionId) -> bool {
        !self.candidate.net.is_uncontrollable(name)
    }

    fn report(&mut self, loss: Loss, scene: Scene<'_>) {
        let last = scene.then().map_or(0, TransitionId::index);
        let culprits = fingerprint(scene.tokens()).wrapping_add(last as u128);
        let (mistake, fault) = match loss {
            Loss::BadPlace(token) => (Mistake::Marked(culprits), Fault::Bad(token.place())),
            Loss::Unsafe(_) => (Mistake::Unsafe(culprits), Fault::Unsafe),
            Loss::Combination(which) => (Mistake::Marked(culprits), Fault::Forbidden(which)),
            Loss::Race(token, pair) => (Mistake::Race(culprits, pair), Fault::Race(token.place())),
        };
        if !self.findings.has(mistake) {
            (self.findings).add(mistake, Play::finite(scene.play()), fault);
        }
    }
}

/// Goes through the events that have an output which nothing takes, although it could be taken or has
/// to be. A play that goes on from there is the likeliest to come to a standstill.
#[derive(Default)]
pub(super) struct Leaves {
    next: ConditionId,
}

impl Leaves {
    /// Whether it has looked at all of the prefix.
    pub(super) fn has_seen(&self, prefix: &Prefix) -> bool {
        self.next == prefix.conditions().end
    }

    /// The next such event, after its causes.
    pub(super) fn next(&mut self, prefix: &Prefix, net: &PtNet) -> Option<Vec<TransitionId>> {
        let is_left = |&condition: &ConditionId| {
            let place = prefix.token(condition).place();
            prefix.consumers(condition).is_empty()
                && (!net.consumers(place).is_empty() || net.is_transient(place))
        };
        let end = prefix.conditions().end;
        let mut unseen = std::mem::replace(&mut self.next, end)..end;
        let leaf = unseen.find(is_left)?;
        let is_later = |&other: &_| prefix.producer(other) != prefix.producer(leaf);
        self.next = unseen.find(is_later).unwrap_or(end);
        Some(prefix.play_to(&[leaf]))
    }
}
