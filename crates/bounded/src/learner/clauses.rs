//! Turns a counterexample into clauses.
//!
//! They say: some token along the play refuses its firing, or the last marking does not go wrong in
//! that way. Each learner has its own variables for "this token allows that transition".

use petrisynth_net::{Meter, PlaceId, PtNet, Stopped, TransitionId};

use crate::counterexample::{Counterexample, Fault};
use crate::cut::{Cut, Memories, Memory, Token, places};
use crate::game::Game;
use petrisynth_sat::{Lit, Sat};

/// A learner's names for the tokens of a play, and its literals for what they do.
pub(crate) trait Vocabulary {
    fn sat(&mut self) -> &mut Sat;

    /// Names the tokens that a firing makes, given the names of those that it takes.
    fn name(&mut self, transition: TransitionId, inputs: &[Memory]) -> Memories;

    /// The literal for: this system token allows the transition.
    fn permission(&mut self, token: Token, transition: TransitionId) -> Lit;

    /// A literal that holds only if two tokens of a place, with different names, have different
    /// memories.
    fn difference(&mut self, _: [Token; 2]) -> Lit {
        self.sat().truth()
    }
}

/// Rules out each candidate that loses this play in this way, as long as `condition` holds.
pub(crate) fn rule_out(
    counterexample: &Counterexample,
    condition: Lit,
    vocabulary: &mut impl Vocabulary,
    game: &Game<'_>,
    meter: &Meter<'_>,
) -> Result<(), Stopped> {
    let Counterexample { play, fault } = counterexample;
    let size = vocabulary.sat().size();
    let mut writer = Writer {
        net: game.net,
        vocabulary,
        cut: game.initial.clone(),
        clause: vec![!condition],
    };
    match *fault {
        Fault::Starvation { start } | Fault::SystemLoop { start } => {
            writer.unless_refused(&play[..start]);
            writer.unless_no_cycle(&play[start..]);
        }
        _ => writer.unless_refused(play),
    }
    if matches!(fault, Fault::Standstill | Fault::Starvation { .. }) {
        meter.charge(writer.cut.scan_cost(game.net))?;
    }
    writer.finish(counterexample);
    let written = vocabulary.sat().size() - size;
    meter.charge(40 + game.initial.len() / 2 + 25 * play.len() + 5 * written)
}

/// Follows a play, and collects the ways out of it.
struct Writer<'a, V> {
    net: &'a PtNet,
    vocabulary: &'a mut V,
    cut: Cut,
    clause: Vec<Lit>,
}

impl<V: Vocabulary> Writer<'_, V> {
    /// The literals for the permissions that a transition needs from the tokens on `chosen` places.
    fn permissions(&mut self, t: TransitionId, chosen: impl Fn(PlaceId) -> bool) -> Vec<Lit> {
        let tokens = self.cut.tokens_on(self.net.preset(t));
        let deciding = tokens.filter(|token| !self.net.is_env(token.place) && chosen(token.place));
        (deciding.map(|token| self.vocabulary.permission(token, t))).collect()
    }

    /// For each transition, the literal for: its tokens on the `chosen` places all allow it.
    fn consents(
        &mut self,
        transitions: &[TransitionId],
        chosen: impl Fn(PlaceId) -> bool,
    ) -> Vec<Lit> {
        let consent = |&t| {
            let permissions = self.permissions(t, &chosen);
            self.vocabulary.sat().all(&permissions)
        };
        transitions.iter().map(consent).collect()
    }

    /// Fires the transitions. A way out is that a token refuses one.
    fn unless_refused(&mut self, firings: &[TransitionId]) {
        for &t in firings {
            let permissions = self.permissions(t, |_| true);
            self.clause.extend(permissions.into_iter().map(|lit| !lit));
            (self.cut).fire(self.net, t, |inputs| self.vocabulary.name(t, inputs));
        }
    }

    /// Fires a cycle of the game. Another way out is that the memories do not come back.
    fn unless_no_cycle(&mut self, cycle: &[TransitionId]) {
        let before = self.cut.clone();
        self.unless_refused(cycle);
        for old in before.tokens() {
            let new = self.cut.token(old.place).filter(|&new| new != old);
            (self.clause).extend(new.map(|new| self.vocabulary.difference([old, new])));
        }
    }

    /// Adds the ways out that the last marking has, and writes the clauses.
    fn finish(mut self, counterexample: &Counterexample) {
        let net = self.net;
        let ways_out = match &counterexample.fault {
            Fault::Bad(_) | Fault::Forbidden(_) | Fault::Unsafe | Fault::SystemLoop { .. } => {
                Vec::new()
            }
            &Fault::Race(place) => {
                let consumers = net.consumers(place).iter().copied();
                let enabled = consumers.filter(|&t| self.cut.covers(net.preset(t)));
                match self.consents(&Vec::from_iter(enabled), |_| true)[..] {
                    [first, second] => vec![!first, !second],
                    ref rivals => {
                        let sat = self.vocabulary.sat();
                        let is_deterministic = sat.variable();
                        sat.at_most_one(is_deterministic, rivals);
                        vec![is_deterministic]
                    }
                }
            }
            Fault::Standstill => self.consents(&Vec::from_iter(self.cut.enabled(net)), |_| true),
            Fault::Stuck {
                places,
                transitions,
            } => self.consents(transitions, |place| places.contains(&place)),
            &Fault::Starvation { start } => {
                let cycle = &counterexample.play[start..];
                let mut taken = Vec::from_iter(cycle.iter().flat_map(|&t| places(net.preset(t))));
                taken.sort_unstable();
                let is_left_alone =
                    |&t: &_| places(net.preset(t)).all(|p| taken.binary_search(&p).is_err());
                let neglected = Vec::from_iter(self.cut.enabled(net).filter(is_left_alone));
                self.consents(&neglected, |_| true)
            }
        };
        (self.vocabulary.sat()).add(self.clause.into_iter().chain(ways_out));
    }
}
