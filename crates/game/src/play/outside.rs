//! Evidence that a game is not in the class that the two-player game decides.

use std::collections::HashMap;

use petrisynth_net::{ClassViolation, PtNet, TransitionId};

use super::Move;
use super::run::Run;

/// A firing sequence that takes a game outside the class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutsideClass {
    violation: ClassViolation,
    firings: Vec<TransitionId>,
    loop_start: Option<usize>,
}

impl OutsideClass {
    /// Which condition of the class is broken.
    pub fn violation(&self) -> ClassViolation {
        self.violation
    }

    /// A firing sequence from the initial marking. It ends in the unsafe marking, in the one with
    /// two environment tokens, or after one turn of the system's loop.
    pub fn firings(&self) -> &[TransitionId] {
        &self.firings
    }

    /// For a loop of the system, how many of the firings lead up to it. The rest can repeat.
    pub fn loop_start(&self) -> Option<usize> {
        self.loop_start
    }

    /// Firings that are known to end in an unsafe marking, or in two environment tokens.
    pub(crate) fn ending_in(violation: ClassViolation, firings: Vec<TransitionId>) -> Self {
        Self {
            violation,
            firings,
            loop_start: None,
        }
    }

    /// Finds how the firings leave the class, if they do in any of their causal orders.
    pub(crate) fn of(net: &PtNet, firings: &[TransitionId]) -> Option<Self> {
        Self::in_this_order(net, firings)
            .or_else(|| Self::in_this_order(net, &with_double_token(net, firings)?))
    }

    fn in_this_order(net: &PtNet, firings: &[TransitionId]) -> Option<Self> {
        let mut marking = net.initial_marking();
        let mut this_round = HashMap::new();
        for done in 0..=firings.len() {
            let found = |violation, loop_start| Self {
                violation,
                firings: firings[..done].to_vec(),
                loop_start,
            };
            let environment = marking.marked().iter().filter(|(p, _)| net.is_env(*p));
            if !marking.is_safe() {
                return Some(found(ClassViolation::Unsafe, None));
            } else if environment.count() > 1 {
                return Some(found(ClassViolation::TwoEnv, None));
            } else if let Some(start) = this_round.insert(marking.clone(), done) {
                return Some(found(ClassViolation::SystemLoop, Some(start)));
            }
            let &next = firings.get(done)?;
            marking.fire(net, next).ok()?;
            if !net.is_system_only(next) {
                this_round.clear();
            }
        }
        None
    }
}

/// The firings without the departure of a token whose successor on the place did not wait for it.
fn with_double_token(net: &PtNet, firings: &[TransitionId]) -> Option<Vec<TransitionId>> {
    let moves: Vec<Move> = firings.iter().copied().map(Move::Fire).collect();
    let run = Run::new(net, &moves)?;
    run.tokens.iter().enumerate().rev().find_map(|(id, token)| {
        let visitors = run.visitors(token.place);
        let earlier = visitors[visitors.binary_search(&id).ok()?.checked_sub(1)?];
        let mut prefix = run.whole();
        prefix.undo(run.tokens[earlier].taken_by?);
        let firings = prefix.events().map(|event| event.transition);
        prefix.has_made(id).then(|| firings.collect())
    })
}
