//! One process of a strategy, as an automaton in the user's words.

mod build;
mod continuation;
mod parts;
mod words;

use std::fmt;

use petrisynth_net::{Control, PlaceId, RepresentedNet, Stopped};

pub use self::parts::{State, Step};
use crate::controller::Controller;

/// The life of one token under a strategy: its states, and the steps between them.
///
/// Its [`Display`](fmt::Display) form has a paragraph for each state:
///
/// ```text
/// state 1: Sys(c1), at the start
///   allows inf(x=c1), meets I(c1), Sys(c2) -> state 2
///   allows inf(x=c2), meets I(c2), Sys(c2) -> state 3
/// state 2: Sys(c1), remembers inf(x=c1)
///   allows a(y=c1, x=c1) -> state 4
/// ```
///
/// A net does not say which output of a transition is "the same" token as which input. The automaton
/// follows the output that is most like the token, by its place and its colours. Where several are
/// equally like it the token splits, and where none is the token ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    states: Vec<State>,
}

impl Automaton {
    /// The automaton of the token that starts on `start`, a place of [`net.pt()`](RepresentedNet::pt).
    ///
    /// If the place is empty at first, each token that the strategy puts there is a start. If it puts
    /// none, the automaton has no states.
    ///
    /// # Errors
    ///
    /// [`Stopped`] if `control` is cancelled or one of its limits is reached.
    ///
    /// # Panics
    ///
    /// If the net has no such place. It may, if the controller was made for another game.
    pub fn new(
        net: &RepresentedNet,
        controller: &Controller,
        start: PlaceId,
        control: &Control,
    ) -> Result<Self, Stopped> {
        let states = build::states(net, controller.strategy(), start, control)?;
        Ok(Self { states })
    }

    /// The states in breadth-first order, so that the starts come first.
    pub fn states(&self) -> &[State] {
        &self.states
    }
}

impl fmt::Display for Automaton {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, state) in (1..).zip(&self.states) {
            write!(f, "state {number}: {}", state.place_name)?;
            if state.is_start {
                write!(f, ", at the start")?;
            }
            if !state.memory.is_empty() {
                write!(f, ", remembers {}", state.memory)?;
            }
            writeln!(f)?;
            if state.steps.is_empty() {
                writeln!(f, "  allows nothing")?;
            }
            for step in &state.steps {
                write!(f, "  allows {}", step.name)?;
                if !step.partners.is_empty() {
                    write!(f, ", meets {}", step.partners.join(", "))?;
                }
                let targets: Vec<_> = step.targets.iter().map(|at| (at + 1).to_string()).collect();
                match &targets[..] {
                    [] => writeln!(f, " -> ends")?,
                    [target] => writeln!(f, " -> state {target}")?,
                    _ => writeln!(f, " -> states {}", targets.join(" and "))?,
                }
            }
        }
        Ok(())
    }
}
