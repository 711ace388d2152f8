//! The counterexamples of one round.
//!
//! A candidate often makes one mistake in countless plays, and the shortest teaches the most. So
//! counterexamples are filed under the tokens that are at fault, and only the shortest is kept.
//! Long ones are dropped as long as there are much shorter ones, whose mending may well make them
//! unreachable.

use ahash::RandomState;
use indexmap::{IndexMap, IndexSet};
use petrisynth_net::{Play, TransitionId};

use crate::counterexample::{Counterexample, Fault};
use crate::tuning::{HORIZON_PERCENT, HORIZON_SLACK};

/// What counts against a candidate, besides losing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Demands {
    /// No play may be unsafe. Otherwise an unsafe play counts as won.
    pub(crate) safety: bool,
    /// The system may not run for ever by itself.
    pub(crate) rest: bool,
    /// A play may be reported as soon as tokens are [stuck](Fault::Stuck), before it is lost.
    pub(crate) foresight: bool,
}

/// A kind of fault, with the fingerprint of the tokens that are at fault.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Mistake {
    Marked(u128),
    Unsafe(u128),
    Race(u128, [TransitionId; 2]),
    Standstill(u128),
    Stuck(u128),
    Loop(u128),
    /// A fair loop, by its number among those of a round.
    FairLoop(usize),
}

pub(crate) struct Findings {
    pub(crate) demands: Demands,
    found: IndexMap<Mistake, Counterexample, RandomState>,
    /// The length beyond which a counterexample is of no more interest.
    horizon: usize,
    /// The first unsafe play, if such plays count as won.
    pub(crate) tolerated: Option<Vec<TransitionId>>,
}

impl Findings {
    pub(crate) fn new(demands: Demands) -> Self {
        Self {
            demands,
            found: IndexMap::default(),
            horizon: usize::MAX,
            tolerated: None,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.found.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub(crate) fn horizon(&self) -> usize {
        self.horizon
    }

    pub(crate) fn has(&self, mistake: Mistake) -> bool {
        self.found.contains_key(&mistake)
    }

    pub(crate) fn add(&mut self, mistake: Mistake, play: Play, fault: Fault) {
        let length = play.steps().len();
        if fault == Fault::Unsafe && !self.demands.safety {
            self.tolerated.get_or_insert(play.into_steps());
        } else if (self.found.get(&mistake)).is_none_or(|known| length < known.play.steps().len()) {
            self.horizon = self
                .horizon
                .min(HORIZON_SLACK + length * HORIZON_PERCENT / 100);
            self.found.insert(mistake, Counterexample { play, fault });
        }
    }

    pub(crate) fn into_counterexamples(self) -> Vec<Counterexample> {
        let horizon = self.horizon;
        let short = (self.found.into_values()).filter(|found| found.play.steps().len() <= horizon);
        // Different mistakes can end in one marking, as where many transitions race.
        Vec::from_iter(IndexSet::<_, RandomState>::from_iter(short))
    }
}
