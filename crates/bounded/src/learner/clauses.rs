//! Turns a counterexample into clauses.
//!
//! They say: some token along the play refuses its firing, or the last marking does not go wrong in
//! that way. Each template has its own variables for "this token allows that transition".

use petrisynth_net::{Meter, PlaceId, PtNet, Stopped, TransitionId};
use petrisynth_sat::{Lit, Sat};

use super::template::{Space, Template};
use crate::counterexample::{Counterexample, Fault};
use crate::cut::{Cut, places};
use crate::game::Game;

/// Rules out each candidate that loses this play in this way, as long as `condition` holds.
pub(crate) fn rule_out(
    counterexample: &Counterexample,
    condition: Lit,
    space: &mut Space<impl Template + ?Sized>,
    game: &Game<'_>,
    meter: &Meter<'_>,
) -> Result<(), Stopped> {
    let Counterexample { play, fault } = counterexample;
    let size = space.sat.size();
    let mut writer = Writer {
        net: game.net,
        sat: &mut space.sat,
        template: &mut *space.template,
        cut: game.initial.clone(),
        clause: vec![!condition],
    };
    writer.unless_refused(play.stem());
    if !play.cycle().is_empty() {
        writer.unless_no_cycle(play.cycle());
    }
    if matches!(fault, Fault::Standstill | Fault::Starvation) {
        meter.charge(writer.cut.scan_cost(game.net))?;
    }
    writer.finish(counterexample);
    let written = space.sat.size() - size;
    meter.charge(40 + game.initial.len() / 2 + 25 * play.steps().len() + 5 * written)
}

/// Follows a play, and collects the ways out of it.
struct Writer<'a, T: ?Sized> {
    net: &'a PtNet,
    sat: &'a mut Sat,
    template: &'a mut T,
    cut: Cut,
    clause: Vec<Lit>,
}

impl<T: Template + ?Sized> Writer<'_, T> {
    /// The literals for the permissions that a transition needs from the tokens on `chosen` places.
    fn permissions(&mut self, t: TransitionId, chosen: impl Fn(PlaceId) -> bool) -> Vec<Lit> {
        let tokens = self.cut.tokens_on(self.net.preset(t));
        let deciding =
            tokens.filter(|token| !self.net.is_env(token.place()) && chosen(token.place()));
        (deciding.map(|token| self.template.permission(self.sat, token, t))).collect()
    }

    /// For each transition, the literal for: its tokens on the `chosen` places all allow it.
    fn consents(
        &mut self,
        transitions: &[TransitionId],
        chosen: impl Fn(PlaceId) -> bool,
    ) -> Vec<Lit> {
        let consent = |&t| {
            let permissions = self.permissions(t, &chosen);
            self.sat.all(&permissions)
        };
        transitions.iter().map(consent).collect()
    }

    /// Fires the transitions. A way out is that a token refuses one.
    fn unless_refused(&mut self, firings: &[TransitionId]) {
        for &t in firings {
            let permissions = self.permissions(t, |_| true);
            self.clause.extend(permissions.into_iter().map(|lit| !lit));
            (self.cut).fire(self.net, t, |inputs| {
                self.template.name(self.sat, t, inputs)
            });
        }
    }

    /// Fires a cycle of the game. Another way out is that the memories do not come back.
    fn unless_no_cycle(&mut self, cycle: &[TransitionId]) {
        let before = self.cut.clone();
        self.unless_refused(cycle);
        for old in before.tokens() {
            let new = self.cut.token(old.place()).filter(|&new| new != old);
            (self.clause).extend(new.map(|new| self.template.difference(self.sat, [old, new])));
        }
    }

    /// Adds the ways out that the last marking has, and writes the clauses.
    fn finish(mut self, counterexample: &Counterexample) {
        let net = self.net;
        let ways_out = match &counterexample.fault {
            Fault::Bad(_) | Fault::Forbidden(_) | Fault::Unsafe | Fault::SystemLoop => Vec::new(),
            &Fault::Race(place) => {
                let consumers = net.consumers(place).iter().copied();
                let enabled = consumers.filter(|&t| self.cut.covers(net.preset(t)));
                match self.consents(&Vec::from_iter(enabled), |_| true)[..] {
                    [first, second] => vec![!first, !second],
                    ref rivals => {
                        let is_deterministic = self.sat.variable();
                        self.sat.at_most_one(is_deterministic, rivals);
                        vec![is_deterministic]
                    }
                }
            }
            Fault::Standstill => self.consents(&Vec::from_iter(self.cut.enabled(net)), |_| true),
            Fault::Stuck {
                places,
                transitions,
            } => self.consents(transitions, |place| places.contains(&place)),
            Fault::Starvation => {
                let cycle = counterexample.play.cycle();
                let mut taken = Vec::from_iter(cycle.iter().flat_map(|&t| places(net.preset(t))));
                taken.sort_unstable();
                let is_left_alone =
                    |&t: &_| places(net.preset(t)).all(|p| taken.binary_search(&p).is_err());
                let neglected = Vec::from_iter(self.cut.enabled(net).filter(is_left_alone));
                self.consents(&neglected, |_| true)
            }
        };
        self.sat.add(self.clause.into_iter().chain(ways_out));
    }
}
