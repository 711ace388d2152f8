//! Keeps the analysis in step with the search, and renews it only where that has been paying.

use std::rc::Rc;

use petrisynth_net::{PlaceId, TransitionId};

use super::facts::{Facts, Losing, Status};
use super::{dead_ends, termination};
use crate::search::index::Index;
use crate::tuning::search::FRUITLESS_RENEWALS;

/// An analysis as it is kept with a node. Nodes share it for as long as it does not change.
#[derive(Debug)]
pub(in crate::search) struct Snapshot {
    live: Vec<TransitionId>,
    dead_ends: Vec<TransitionId>,
    plays_end: bool,
    rounds_end: bool,
}

impl Snapshot {
    pub(in crate::search) fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.live) + size_of_val(&*self.dead_ends)
    }
}

/// Exponential back-off for one occasion on which to analyse.
///
/// In a protocol that runs for ever, everything stays possible, and a renewal would cost the whole
/// net for nothing.
#[derive(Clone, Copy, Debug, Default)]
struct Backoff {
    fruitless: u32,
    to_skip: u32,
}

impl Backoff {
    /// Whether to let this occasion pass.
    fn skips(&mut self) -> bool {
        let skips = self.to_skip > 0;
        self.to_skip -= u32::from(skips);
        skips
    }

    fn record(&mut self, was_fruitful: bool) {
        self.fruitless = if was_fruitful { 0 } else { self.fruitless + 1 };
        self.to_skip = 2_u32.saturating_pow(self.fruitless.saturating_sub(FRUITLESS_RENEWALS)) - 1;
    }
}

#[derive(Debug)]
pub(in crate::search) struct Analyser<'a> {
    facts: Facts<'a>,
    finds_dead_ends: bool,
    /// The snapshot that says what `facts` do, if one has been taken.
    current: Option<Rc<Snapshot>>,
    /// Whether the facts about places are those of the current statuses.
    is_counted: bool,
    /// For each high-level transition, and for each high-level place.
    after_firing: Vec<Backoff>,
    when_stuck: Vec<Backoff>,
    /// The steps of work that have not been reported yet.
    steps: usize,
}

impl<'a> Analyser<'a> {
    pub(in crate::search) fn new(index: &'a Index<'a>, finds_dead_ends: bool) -> Self {
        Self {
            facts: Facts::new(index),
            finds_dead_ends,
            current: None,
            is_counted: false,
            after_firing: vec![Backoff::default(); index.net.symmetric().transition_count()],
            when_stuck: vec![Backoff::default(); index.net.symmetric().place_count()],
            steps: 0,
        }
    }

    /// What holds of the marking that was last given.
    pub(in crate::search) fn facts(&self) -> &Facts<'a> {
        &self.facts
    }

    /// The analysis that holds of every marking.
    pub(in crate::search) fn initial(&self) -> Rc<Snapshot> {
        let index = self.facts.index;
        let is_dead_end = |&t: &_| self.finds_dead_ends && index.marks_bad(t);
        let (dead_ends, live) = index.pt.transitions().partition(is_dead_end);
        Rc::new(Snapshot {
            live,
            dead_ends,
            plays_end: false,
            rounds_end: false,
        })
    }

    /// Takes up the statuses of a snapshot. A marking has to follow before places are asked about.
    pub(in crate::search) fn load(&mut self, snapshot: &Rc<Snapshot>) {
        if (self.current.as_ref()).is_some_and(|current| Rc::ptr_eq(current, snapshot)) {
            return;
        }
        let facts = &mut self.facts;
        for t in facts.possible.drain(..) {
            facts.transitions[t.index()].status = Status::Impossible;
        }
        let parts = [
            (&snapshot.live, Status::Live),
            (&snapshot.dead_ends, Status::DeadEnd),
        ];
        for (transitions, status) in parts {
            for &t in transitions {
                facts.transitions[t.index()].status = status;
            }
            facts.possible.extend(transitions);
        }
        (facts.plays_end, facts.rounds_end) = (snapshot.plays_end, snapshot.rounds_end);
        self.steps += facts.possible.len() / 4;
        (self.current, self.is_counted) = (Some(Rc::clone(snapshot)), false);
    }

    /// Moves to a marking that live transitions have led to, and keeps the analysis as it is.
    pub(in crate::search) fn keep(&mut self, marking: impl Iterator<Item = PlaceId>) {
        self.facts.set_marking(marking);
        self.steps += self.facts.marking.len();
        if !std::mem::replace(&mut self.is_counted, true) {
            self.facts.recount();
            self.steps += self.pass_cost();
        }
    }

    /// Moves to the marking after a live firing, and says whether the analysis has changed.
    pub(in crate::search) fn follow(
        &mut self,
        fired: TransitionId,
        marking: impl Iterator<Item = PlaceId>,
        system_loops: bool,
    ) -> Result<bool, Losing> {
        let origin = self.facts.index.origin(fired).index();
        // Where plays end, each firing uses something up.
        if !self.facts.plays_end && self.after_firing[origin].skips() {
            self.keep(marking);
            return Ok(false);
        }
        let result = self.renew(marking, system_loops);
        self.after_firing[origin].record(!matches!(result, Ok(false)));
        result
    }

    /// Whether the marking is losing if the tokens on these places never move. The analysis stays
    /// as it is. Where such tests have not been paying for a place like `newest`, it may say no.
    pub(in crate::search) fn is_losing_if_stuck(
        &mut self,
        newest: PlaceId,
        stuck: &[PlaceId],
        system_loops: bool,
    ) -> bool {
        let index = self.facts.index;
        let origin = index.net.place_origin(newest).0.index();
        if !self.finds_dead_ends || self.when_stuck[origin].skips() {
            return false;
        }
        let ((snapshot, _), marking) = (self.snapshot(), self.facts.marking.clone());
        self.current = None;
        for &t in stuck.iter().flat_map(|&place| index.pt.consumers(place)) {
            if self.facts.is_live(t) {
                self.facts.transitions[t.index()].status = Status::DeadEnd;
            }
        }
        // A second token on one of the places could use its exits.
        self.facts.drop_impossible();
        self.steps += self.pass_cost();
        let is_losing = stuck.iter().all(|&place| self.facts.feeds(place) == 0)
            && self.renew(marking.iter().copied(), system_loops).is_err();
        self.when_stuck[origin].record(is_losing);
        self.load(&snapshot);
        self.keep(marking.into_iter());
        is_losing
    }

    /// Narrows the analysis to what holds from this marking, and says whether it has changed.
    ///
    /// While `system_loops`, a cycle of the system runs beside the marking, so no play ends.
    pub(in crate::search) fn renew(
        &mut self,
        marking: impl Iterator<Item = PlaceId>,
        system_loops: bool,
    ) -> Result<bool, Losing> {
        self.facts.set_marking(marking);
        let summary = |facts: &Facts<'_>| (facts.possible.len(), facts.plays_end, facts.rounds_end);
        let (before, snapshot) = (summary(&self.facts), self.current.take());
        let mut found_dead_ends = false;
        self.is_counted = false;
        loop {
            self.steps += 3 * self.pass_cost();
            let facts = &mut self.facts;
            facts.drop_impossible();
            facts.plays_end =
                !system_loops && (facts.plays_end || termination::all_end(facts, |_| true));
            if !self.finds_dead_ends || !dead_ends::mark(facts)? {
                break;
            }
            found_dead_ends = true;
        }
        let (index, facts) = (self.facts.index, &mut self.facts);
        facts.rounds_end = facts.rounds_end
            || facts.plays_end
            || termination::all_end(facts, |t| index.is_system_only(t));
        self.is_counted = true;
        let changed = found_dead_ends || summary(&self.facts) != before;
        self.current = snapshot.filter(|_| !changed);
        Ok(changed)
    }

    /// The current analysis, and the memory that it newly takes.
    pub(in crate::search) fn snapshot(&mut self) -> (Rc<Snapshot>, usize) {
        if let Some(current) = &self.current {
            return (Rc::clone(current), 0);
        }
        let facts = &self.facts;
        let (live, dead_ends) = facts.possible.iter().partition(|&&t| facts.is_live(t));
        let snapshot = self.current.insert(Rc::new(Snapshot {
            live,
            dead_ends,
            plays_end: facts.plays_end,
            rounds_end: facts.rounds_end,
        }));
        (Rc::clone(snapshot), snapshot.bytes())
    }

    /// Whether nodes are all that holds the snapshot, and only one of them does.
    pub(in crate::search) fn is_last_use(&self, snapshot: &Rc<Snapshot>) -> bool {
        let is_current = (self.current.as_ref()).is_some_and(|own| Rc::ptr_eq(own, snapshot));
        Rc::strong_count(snapshot) == 1 + usize::from(is_current)
    }

    /// The live system-only transitions that might fire for ever, in ascending order.
    pub(in crate::search) fn repeatable(&mut self) -> Vec<TransitionId> {
        let index = self.facts.index;
        self.steps += self.pass_cost();
        termination::repeatable(&mut self.facts, |t| index.is_system_only(t))
    }

    /// The steps of work since the last call.
    pub(in crate::search) fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.steps)
    }

    fn pass_cost(&self) -> usize {
        self.facts.possible.len() + self.facts.places.len() / 8
    }
}
