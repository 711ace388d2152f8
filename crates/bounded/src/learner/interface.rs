//! What all learners have in common.

use petrisynth_net::{Meter, Stopped};

use crate::candidate::Behaviour;
use crate::counterexample::Counterexample;
use crate::search::Demands;

/// A space of strategies that shrinks with each counterexample. As a [`Behaviour`], it is the
/// candidate that it proposed last.
pub(crate) trait Learner: Behaviour {
    /// Looks for a candidate that none of its counterexamples rules out.
    fn propose(&mut self, meter: &Meter<'_>) -> Result<Proposal, Stopped>;

    /// Rules out the last candidate, and all others that fail in the same way.
    fn learn(&mut self, counterexample: Counterexample, meter: &Meter<'_>) -> Result<(), Stopped>;

    /// What counts against its candidates.
    fn demands(&self) -> Demands {
        Demands {
            safety: true,
            rest: false,
            foresight: true,
        }
    }

    /// Whether its candidates have only a few copies of each place.
    fn is_small(&self) -> bool;

    fn bytes(&self) -> usize;
}

/// A learner's answer when it is asked for a candidate.
pub(crate) enum Proposal {
    /// It has one.
    Candidate,
    /// No strategy has at most this many copies of each place. It can be asked again.
    TooFewCopies(usize),
    /// No strategy wins and keeps all plays safe. It can be asked again, for the evidence.
    NoStrategy,
    /// No strategy wins, and these counterexamples, which all end in a losing marking, show it.
    Refuted(Vec<Counterexample>),
    /// It has none, and will never have one.
    Exhausted,
}
