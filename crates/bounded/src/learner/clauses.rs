//! Turns a counterexample into clauses.
//!
//! They say: some token along the play refuses its firing, or the last marking does not go wrong in
//! that way. Each template has its own variables for "this token allows that transition".

use petrisynth_net::arcs::places;
use petrisynth_net::{Meter, PlaceId, PtNet, Stopped, Token, TransitionId};
use petrisynth_sat::{Lit, Sat};
use smallvec::SmallVec;

use super::template::{Space, Template};
use crate::counterexample::{Counterexample, Fault};
use crate::cut::Cut;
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
        writer.unless_no_cycle(play.cycle(), *fault == Fault::Starvation);
    }
    if matches!(fault, Fault::Standstill | Fault::Starvation) {
        let scans = 1 + usize::from(game.net.has_fairness()) * play.cycle().len();
        meter.charge(scans * writer.cut.scan_cost(game.net))?;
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
    /// The tokens on the `chosen` places that have a say in the transition.
    fn deciders(&self, t: TransitionId, chosen: impl Fn(PlaceId) -> bool) -> SmallVec<[Token; 4]> {
        let decides =
            |token: &Token| self.net.can_refuse(token.place(), t) && chosen(token.place());
        self.cut
            .tokens_on(self.net.preset(t))
            .filter(decides)
            .collect()
    }

    /// The literals for the permissions that a transition needs.
    fn permissions(&mut self, t: TransitionId) -> Vec<Lit> {
        let (deciders, question) = (self.deciders(t, |_| true), self.net.decided_as(t));
        let permission = |token| self.template.permission(self.sat, token, question);
        deciders.into_iter().map(permission).collect()
    }

    /// A way out is that none of its tokens on the `chosen` places refuses one of the transitions.
    fn unless_allowed(&mut self, transitions: &[TransitionId], chosen: impl Fn(PlaceId) -> bool) {
        for &t in transitions {
            let (deciders, question) = (self.deciders(t, &chosen), self.net.decided_as(t));
            let consent = |token| !self.template.refusal(self.sat, token, question);
            let consents = Vec::from_iter(deciders.into_iter().map(consent));
            self.clause.push(self.sat.all(&consents));
        }
    }

    /// Fires the transitions. A way out is that a token refuses one.
    fn unless_refused(&mut self, firings: &[TransitionId]) {
        for &t in firings {
            let permissions = self.permissions(t);
            self.clause.extend(permissions.into_iter().map(|lit| !lit));
            (self.cut).fire(self.net, t, |inputs| {
                self.template.name(self.sat, t, inputs)
            });
        }
    }

    /// Fires a cycle of the game. Another way out is that the memories do not come back. If the cycle
    /// has to be `fair`, so is that a fair action which it omits is allowed on the way.
    fn unless_no_cycle(&mut self, cycle: &[TransitionId], fair: bool) {
        let (net, before) = (self.net, self.cut.clone());
        let is_omitted =
            |&t: &_| net.is_fair(t) && cycle.iter().all(|&u| net.action_of(u) != net.action_of(t));
        for &t in cycle {
            if fair && net.has_fairness() {
                self.unless_allowed(
                    &Vec::from_iter(self.cut.enabled(net).filter(is_omitted)),
                    |_| true,
                );
            }
            self.unless_refused(&[t]);
        }
        for old in before.tokens() {
            let new = self.cut.token(old.place()).filter(|&new| new != old);
            (self.clause).extend(new.map(|new| self.template.difference(self.sat, [old, new])));
        }
    }

    /// A way out is that at most one of the transitions is allowed that compete for the place.
    fn unless_no_race(&mut self, place: PlaceId) {
        let rivals = self.cut.rivals(self.net, place);
        self.template.note_race(self.sat, place, &rivals);
        let allowed = |&t| {
            let permissions = self.permissions(t);
            self.sat.all(&permissions)
        };
        match Vec::from_iter(rivals.iter().map(allowed))[..] {
            [first, second] => self.clause.extend([!first, !second]),
            ref allowed => {
                let is_deterministic = self.sat.variable();
                self.sat.at_most_one(is_deterministic, allowed);
                self.clause.push(is_deterministic);
            }
        }
    }

    /// Adds the ways out that the last marking has, and writes the clause.
    fn finish(mut self, counterexample: &Counterexample) {
        let net = self.net;
        match &counterexample.fault {
            Fault::Bad(_) | Fault::Forbidden(_) | Fault::Unsafe | Fault::SystemLoop => {}
            &Fault::Race(place) => self.unless_no_race(place),
            Fault::Standstill => {
                self.unless_allowed(&Vec::from_iter(self.cut.enabled(net)), |_| true)
            }
            Fault::Stuck {
                places,
                transitions,
            } => self.unless_allowed(transitions, |place| places.contains(&place)),
            Fault::Starvation => {
                self.template
                    .note_starvation(self.sat, &counterexample.play);
                let cycle = counterexample.play.cycle();
                let mut taken = Vec::from_iter(cycle.iter().flat_map(|&t| places(net.preset(t))));
                taken.sort_unstable();
                let is_left_alone =
                    |&t: &_| places(net.preset(t)).all(|p| taken.binary_search(&p).is_err());
                self.unless_allowed(
                    &Vec::from_iter(self.cut.enabled(net).filter(is_left_alone)),
                    |_| true,
                );
            }
        }
        self.sat.add(self.clause);
    }
}
