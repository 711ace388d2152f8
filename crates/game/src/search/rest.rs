//! The end of a round: which commitments of the fresh tokens let the system come to rest.
//!
//! At rest no system-only transition is allowed, the environment can move unless the play is over,
//! no two of its moves share a system token, and no watch is set off.

use std::collections::BTreeMap;

use petrisynth_net::{PtNet, Stopped, TransitionId};

use super::budget::Budget;
use super::chooser::Chooser;
use super::outlook::{Analyst, Outlook};
use super::position::Position;
use super::reason::{Reason, Veto};
use super::watch::Watches;
use crate::Move;

/// A position at which the fresh tokens commit.
pub(super) struct Resting {
    chooser: Chooser,
    /// What the marking enables.
    enabled: Vec<TransitionId>,
    lasting_watches: Watches,
}

pub(super) enum Proposal {
    /// The system rests in this position, and the environment has these moves.
    Rest(Position, Vec<TransitionId>),
    NoneLeft(Reason),
}

impl Resting {
    /// The analyst has just analysed the position.
    pub(super) fn new(net: &PtNet, position: &Position, analyst: &mut Analyst<'_>) -> Self {
        let mut open = Vec::new();
        for &place in &position.fresh {
            // A token that allowed a transition of its own would not be waiting.
            let shared = |&&t: &&TransitionId| {
                analyst.is_live(t) && !analyst.is_heavy(t) && net.preset(t).len() > 1
            };
            let exits = net.consumers(place).iter().filter(shared);
            open.extend(exits.map(|&t| (place, t)));
        }
        let possible = analyst.possible().iter().copied();
        Self {
            chooser: Chooser::new(open),
            enabled: possible.filter(|&t| analyst.is_enabled(t)).collect(),
            lasting_watches: position.watches.outlasting_round(net, position, analyst),
        }
    }

    /// Takes note that the last proposal is lost. Without a reason, it alone is ruled out.
    pub(super) fn reject(&mut self, net: &PtNet, position: &Position, reason: Option<Reason>) {
        let everything = || Reason::everything(net, &position.committed(self.chooser.proposal()));
        let reason = reason.unwrap_or_else(everything);
        self.chooser.reject(net, position, reason);
    }

    pub(super) fn propose(
        &mut self,
        net: &PtNet,
        position: &Position,
        outlook: &Outlook,
        budget: &Budget<'_>,
    ) -> Result<Proposal, Stopped> {
        loop {
            budget.check()?;
            if let Some(reason) = self.chooser.advance(budget)? {
                return Ok(Proposal::NoneLeft(reason));
            }
            let mut rest = position.committed(self.chooser.proposal());
            let enabled = self.enabled.iter().copied();
            let moves: Vec<_> = enabled.filter(|&t| !rest.forbids(net, t)).collect();
            let faults = self.faults(net, &rest, outlook, &moves);
            if faults.is_empty() {
                rest.watches = self.lasting_watches.clone();
                return Ok(Proposal::Rest(rest, moves));
            }
            for fault in faults {
                self.chooser.reject(net, position, fault);
            }
        }
    }

    /// What is wrong with resting in a position that allows these moves.
    fn faults(
        &self,
        net: &PtNet,
        rest: &Position,
        outlook: &Outlook,
        moves: &[TransitionId],
    ) -> Vec<Reason> {
        let races = rest.watches.set_off(net, rest);
        let mut faults: Vec<_> = races.map(|r| Reason::race(net, r.transition)).collect();
        let mut claims = BTreeMap::new();
        for &t in moves {
            if net.is_system_only(t) {
                faults.push(Reason::firing(net, t));
                continue;
            }
            for &(place, _) in net.preset(t).iter().filter(|(p, _)| !net.is_env(*p)) {
                if let Some(rival) = claims.insert(place, t) {
                    let mut fault = Reason::firing(net, t);
                    fault.absorb(Reason::firing(net, rival));
                    faults.push(fault);
                }
            }
        }
        if !self.enabled.is_empty() && moves.iter().all(|&t| net.is_system_only(t)) {
            let wanted = |t: &&TransitionId| !net.is_system_only(**t) && outlook.is_live(**t);
            let refused = self.enabled.iter().filter(wanted);
            faults.push(Reason {
                vetoes: refused.map(|&t| Veto::against(net, rest, t)).collect(),
                ..Reason::default()
            });
        }
        faults
    }

    /// The last proposal, as moves of a play.
    pub(super) fn commitments(&self, position: &Position) -> Vec<Move> {
        let rest = position.committed(self.chooser.proposal());
        let commit = |&place| Move::Commit {
            place,
            allowed: rest.commitment(place).collect(),
        };
        position.fresh.iter().map(commit).collect()
    }

    pub(super) fn bytes(&self) -> usize {
        self.chooser.bytes() + size_of_val(&*self.enabled) + self.lasting_watches.bytes()
    }
}
