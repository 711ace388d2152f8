//! Finding dead ends, by propagation from the bad places and from tokens that cannot stay.

use petrisynth_net::{PlaceId, TransitionId};

use super::{Analyst, Doomed, Status};

impl Analyst<'_> {
    /// Turns the producers of doomed places into dead ends, and says whether there were any.
    ///
    /// A place is doomed if the environment alone takes its token into a dead end. Where all plays
    /// end, they must end with nothing enabled, so a place is doomed too if its token would have no
    /// live exit and would keep a transition enabled, alone or with tokens that cannot move.
    pub(super) fn mark_dead_ends(&mut self) -> Result<bool, Doomed> {
        let net = self.net;
        let mut stuck = Vec::new();
        self.queue.clear();
        for at in 0..self.possible.len() {
            let t = self.possible[at];
            self.transitions[t.index()].pending = net.preset(t).len() as u32;
            if let &[(place, 1)] = net.preset(t) {
                if !self.is_live(t) && net.is_env(place) {
                    self.doom(place)?;
                }
                self.make_restless(place)?;
            }
        }
        let cannot_move = |p: &&PlaceId| self.exits(**p) == 0;
        stuck.extend(self.marking.iter().filter(cannot_move));

        let mut found = false;
        loop {
            if let Some(place) = self.queue.pop() {
                for &t in net.producers(place) {
                    if self.is_live(t) {
                        found = true;
                        self.give_up(t, &mut stuck)?;
                    }
                }
            } else if let Some(place) = stuck.pop().filter(|_| self.plays_end) {
                self.pin_down(place)?;
            } else {
                return Ok(found);
            }
        }
    }

    fn doom(&mut self, place: PlaceId) -> Result<(), Doomed> {
        let facts = &mut self.places[place.index()];
        if !std::mem::replace(&mut facts.doomed, true) {
            self.queue.push(place);
        }
        if facts.marked { Err(Doomed) } else { Ok(()) }
    }

    fn make_restless(&mut self, place: PlaceId) -> Result<(), Doomed> {
        let facts = &mut self.places[place.index()];
        facts.restless = self.plays_end;
        if facts.restless && facts.exits == 0 {
            self.doom(place)?;
        }
        Ok(())
    }

    /// Makes a live transition a dead end, and notes the tokens that thereby lose their last exit.
    fn give_up(&mut self, t: TransitionId, stuck: &mut Vec<PlaceId>) -> Result<(), Doomed> {
        self.transitions[t.index()].status = Status::DeadEnd;
        let preset = self.net.preset(t);
        for &(place, _) in preset {
            let facts = &mut self.places[place.index()];
            facts.exits -= 1;
            let unstoppable = preset == [(place, 1)] && self.net.is_env(place);
            if unstoppable || (facts.exits == 0 && facts.restless) {
                self.doom(place)?;
            } else if facts.exits == 0 && facts.marked {
                stuck.push(place);
            }
        }
        Ok(())
    }

    /// Draws the consequences of a token that stays on its place for ever.
    fn pin_down(&mut self, place: PlaceId) -> Result<(), Doomed> {
        let net = self.net;
        for &t in net.consumers(place) {
            let facts = &mut self.transitions[t.index()];
            if facts.status == Status::Impossible || facts.heavy {
                continue;
            }
            facts.pending -= 1;
            if facts.pending <= 1 {
                let mut preset = net.preset(t).iter().map(|arc| arc.0);
                let last = preset.find(|&p| !self.is_marked(p) || self.exits(p) > 0);
                self.make_restless(last.ok_or(Doomed)?)?;
            }
        }
        Ok(())
    }
}
