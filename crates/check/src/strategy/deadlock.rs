//! Searches a complete prefix for a marking in which the game can move and the strategy cannot.
//!
//! The strategy's dead markings are the cuts, free of cut-offs, that enable no event. The search
//! takes the events in causal order, and either fires each or skips it. An event is *open* until
//! it is decided, a rival has fired, or one of its causes is ruled out; so the first open event is
//! always enabled. A skipped event must lose a token to a rival later, and so needs an open one.
//! In a deterministic strategy only the environment's events have such rivals: the search
//! branches on its choices, and never on the order of the system's moves.

use fixedbitset::FixedBitSet;
use petrisynth_net::{Marking, Meter, PtNet, Stopped, TransitionId};

use super::findings::Findings;
use super::violation::Violation;
use crate::unfolding::{EventId, Prefix};

struct Decision {
    event: EventId,
    is_fired: bool,
    /// The length of [`DeadlockSearch::closed`] before the decision.
    closed_count: usize,
}

pub(super) struct DeadlockSearch<'a> {
    prefix: &'a Prefix,
    decisions: Vec<Decision>,
    open: FixedBitSet,
    /// The events that are not open, in the order in which they were closed.
    closed: Vec<EventId>,
    consumed: FixedBitSet,
}

impl<'a> DeadlockSearch<'a> {
    pub(super) fn new(prefix: &'a Prefix) -> Self {
        let mut open = FixedBitSet::with_capacity(prefix.event_count());
        open.insert_range(..);
        Self {
            prefix,
            decisions: Vec::new(),
            open,
            closed: Vec::new(),
            consumed: FixedBitSet::with_capacity(prefix.conditions().len()),
        }
    }

    /// Follows one branch of the search. Says whether there are more.
    pub(super) fn step(
        &mut self,
        game: &PtNet,
        findings: &mut Findings,
        meter: &Meter<'_>,
    ) -> Result<bool, Stopped> {
        if self.descend(meter)?
            && let Some(t) = self.game_move(game, meter)?
        {
            let firings = self.fired().map(|e| self.prefix.event(e).transition);
            findings.record(Violation::Deadlock(t), || firings.collect());
        }
        self.backtrack(meter)
    }

    /// Decides the open events, firing all it may. Says whether that ends in a dead marking.
    fn descend(&mut self, meter: &Meter<'_>) -> Result<bool, Stopped> {
        while let Some(e) = self.first_open() {
            if !self.prefix.event(e).is_cut_off {
                self.decide(e, true, meter)?;
            } else if self.has_open_rival(e) {
                self.decide(e, false, meter)?;
            } else {
                return Ok(false);
            }
        }
        meter.work(self.decisions.len() + self.open.len() / 64)?;
        Ok(self.decisions.iter().all(|decision| {
            let preset = &self.prefix.event(decision.event).preset;
            preset.iter().any(|&c| self.consumed[c as usize])
        }))
    }

    /// Skips the latest fired event that can be skipped. Says whether there was one.
    fn backtrack(&mut self, meter: &Meter<'_>) -> Result<bool, Stopped> {
        while let Some(decision) = self.decisions.pop() {
            for e in self.closed.drain(decision.closed_count..) {
                self.open.insert(e as usize);
            }
            if decision.is_fired {
                for &c in &self.prefix.event(decision.event).preset {
                    self.consumed.remove(c as usize);
                }
                if self.has_open_rival(decision.event) {
                    self.decide(decision.event, false, meter)?;
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    fn first_open(&self) -> Option<EventId> {
        const BITS: usize = fixedbitset::Block::BITS as usize;
        let start = self.decisions.last().map_or(0, |d| d.event as usize / BITS);
        let mut blocks = self.open.as_slice().iter().enumerate().skip(start);
        let (index, block) = blocks.find(|&(_, &block)| block != 0)?;
        Some((index * BITS) as EventId + block.trailing_zeros())
    }

    /// The other events that take a token of `e`.
    fn rivals(&self, e: EventId) -> impl Iterator<Item = EventId> + use<'a> {
        let prefix = self.prefix;
        (prefix.event(e).preset.iter())
            .flat_map(move |&c| prefix.consumers(c).iter().copied())
            .filter(move |&rival| rival != e)
    }

    fn has_open_rival(&self, e: EventId) -> bool {
        self.rivals(e)
            .any(|rival| self.open[rival as usize] && !self.prefix.event(rival).is_cut_off)
    }

    fn decide(&mut self, e: EventId, is_fired: bool, meter: &Meter<'_>) -> Result<(), Stopped> {
        let prefix = self.prefix;
        self.decisions.push(Decision {
            event: e,
            is_fired,
            closed_count: self.closed.len(),
        });
        // Events closed from here on will never fire, and neither will their successors.
        let mut next = self.closed.len() + usize::from(is_fired);
        self.close(e);
        if is_fired {
            for &c in &prefix.event(e).preset {
                self.consumed.insert(c as usize);
                meter.work(prefix.consumers(c).len())?;
            }
            self.rivals(e).for_each(|rival| self.close(rival));
        }
        while let Some(&ruled_out) = self.closed.get(next) {
            next += 1;
            for c in prefix.event(ruled_out).postset.clone() {
                let successors = prefix.consumers(c);
                meter.work(1 + successors.len())?;
                successors.iter().for_each(|&e| self.close(e));
            }
        }
        Ok(())
    }

    fn close(&mut self, e: EventId) {
        if self.open[e as usize] {
            self.open.remove(e as usize);
            self.closed.push(e);
        }
    }

    fn fired(&self) -> impl Iterator<Item = EventId> {
        self.decisions
            .iter()
            .filter(|d| d.is_fired)
            .map(|d| d.event)
    }

    /// A transition that the game enables in the current cut.
    fn game_move(&self, game: &PtNet, meter: &Meter<'_>) -> Result<Option<TransitionId>, Stopped> {
        let prefix = self.prefix;
        let produced = self.fired().flat_map(|e| prefix.event(e).postset.clone());
        let made = prefix.initial_conditions().chain(produced);
        let cut = made.filter(|&c| !self.consumed[c as usize]);
        let marking = Marking::from_iter(cut.map(|c| (prefix.token(c).place(), 1)));
        for &(p, _) in marking.marked() {
            meter.work(1 + game.consumers(p).len())?;
            // Each transition is tested once, at the first place of its preset.
            let is_enabled = |&t: &_| game.preset(t)[0].0 == p && marking.enables(game, t);
            if let Some(t) = game.consumers(p).iter().copied().find(is_enabled) {
                return Ok(Some(t));
            }
        }
        Ok(None)
    }
}
