//! One process of a strategy, as an automaton in the user's words.

mod build;
mod continuation;
mod declared;
mod parts;
mod words;

use std::fmt;

use petrisynth_net::{Control, PlaceId, ProcessId, RepresentedNet, Stopped};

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
/// Outside the declared processes, a net does not say which output of a transition is "the same" token
/// as which input. The automaton then follows the output that is most like the token, by its place and
/// its colours. Where several are equally like it the token splits, and where none is the token ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    states: Vec<State>,
}

impl Automaton {
    /// The automaton of the token that starts on `start`, a place of [`net.pt()`](RepresentedNet::pt).
    ///
    /// If the place is empty at first, each token that the strategy puts there is a start. If it puts
    /// none, the automaton has no states. If the place belongs to a declared process, the automaton is
    /// [that process's](Self::of_process).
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
        if let Some(process) = net.pt().process_of(start) {
            return Self::of_process(net, controller, process, control);
        }
        let states = build::states(net, controller.strategy(), start, control)?;
        Ok(Self { states })
    }

    /// The automaton of a declared process, whose steps are its actions.
    ///
    /// Its starts are its initial token, and those that the strategy gives it when it has none. With
    /// neither, it has no states. To run a process, take its [`Machine`](crate::Machine).
    ///
    /// # Errors
    ///
    /// [`Stopped`] if `control` is cancelled or one of its limits is reached.
    ///
    /// # Panics
    ///
    /// It may, if the controller was made for another game.
    pub fn of_process(
        net: &RepresentedNet,
        controller: &Controller,
        process: ProcessId,
        control: &Control,
    ) -> Result<Self, Stopped> {
        let states = declared::states(net, controller.strategy(), process, control)?;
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
