//! Evidence that a game is not in the class.

use std::collections::BTreeMap;

use crate::class::ClassViolation;
use crate::id::TransitionId;
use crate::play::Play;
use crate::pt::net::PtNet;

/// A firing sequence that takes a game outside the class. It replays on the represented P/T net.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Witness {
    violation: ClassViolation,
    play: Play,
}

impl Witness {
    pub(crate) fn new(violation: ClassViolation, play: Play) -> Self {
        Self { violation, play }
    }

    /// Replays the firings up to the first marking that is unsafe or has two environment tokens.
    /// If there is none, it looks for one that recurs while the environment does not move.
    ///
    /// # Panics
    ///
    /// If it comes to a transition that the net does not have.
    pub fn from_firings(net: &PtNet, firings: &[TransitionId]) -> Option<Self> {
        let mut marking = net.initial_marking();
        let mut this_round = BTreeMap::new();
        let mut first_loop = None;
        for done in 0..=firings.len() {
            let found = |violation, start| {
                Self::new(
                    violation,
                    Play::repeating_from(firings[..done].to_vec(), start),
                )
            };
            if let Some(violation) = ClassViolation::of(net, marking.marked()) {
                return Some(found(violation, done));
            } else if let Some(start) = this_round.insert(marking.clone(), done) {
                first_loop.get_or_insert_with(|| found(ClassViolation::SystemLoop, start));
            }
            if let Some(&next) = firings.get(done) {
                marking.fire(net, next).ok()?;
                if !net.is_system_only(next) {
                    this_round.clear();
                }
            }
        }
        first_loop
    }

    /// What it shows.
    pub fn violation(&self) -> ClassViolation {
        self.violation
    }

    /// All its firings, from the initial marking: the [prefix](Self::prefix), then the
    /// [cycle](Self::cycle).
    pub fn firings(&self) -> &[TransitionId] {
        self.play.steps()
    }

    /// The firings up to the start of the loop, or to the offending marking.
    pub fn prefix(&self) -> &[TransitionId] {
        self.play.stem()
    }

    /// For a system loop, system-only firings that lead from the marking after the prefix back to
    /// that very marking. Otherwise it is empty.
    pub fn cycle(&self) -> &[TransitionId] {
        self.play.cycle()
    }

    /// The prefix and the cycle.
    #[doc(hidden)]
    pub fn play(&self) -> &Play {
        &self.play
    }
}
