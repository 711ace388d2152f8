//! The states and steps of an automaton.

use petrisynth_net::{PlaceId, Token, TransitionId};

/// A state of an [`Automaton`](crate::Automaton): a place, and what the token remembers there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State {
    pub(super) token: Token,
    pub(super) is_start: bool,
    pub(super) name: String,
    pub(super) place_name: String,
    pub(super) news: Vec<TransitionId>,
    /// The news in words.
    pub(super) memory: String,
    pub(super) steps: Vec<Step>,
}

impl State {
    /// The place and the memory in the user's words: `Sys(c1) after inf(x=c2)`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The controller's token that is in this state.
    pub fn token(&self) -> Token {
        self.token
    }

    /// The place of the game.
    pub fn place(&self) -> PlaceId {
        self.token.place()
    }

    /// Whether the token starts in this state.
    pub fn is_start(&self) -> bool {
        self.is_start
    }

    /// What sets this state apart from others on its place: the transitions that a token can learn of
    /// on its way here, but not on its way to all of them. They are in ascending order, and there are
    /// none if the strategy has only one copy of the place. For a declared process, they are the modes of
    /// the actions that its [name](Self::name) gives.
    pub fn remembers(&self) -> &[TransitionId] {
        &self.news
    }

    /// What the token allows here, in the order of the game's transitions.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}

/// The modes of one high-level transition that lead from a [`State`] to the same states.
///
/// A mode is in several steps if what the token learns depends on what its partners know. A step of a
/// declared process is one action. No two steps of a state have the same name and the same partners.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub(super) name: String,
    pub(super) transitions: Vec<TransitionId>,
    pub(super) partners: Vec<String>,
    pub(super) targets: Vec<usize>,
}

impl Step {
    /// The modes in the user's words: `a(y=c1, x=c2)`, or `a(y=c1)` for all values of `x`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The modes, as transitions of the game in ascending order.
    pub fn transitions(&self) -> &[TransitionId] {
        &self.transitions
    }

    /// Whom the token meets: the places of the other tokens that the step takes. A `_` stands for
    /// several colours. A partner's memory is given where it decides the target. A declared process
    /// meets only other processes, which are given by their names.
    pub fn partners(&self) -> &[String] {
        &self.partners
    }

    /// The positions of the next states in [`Automaton::states`](crate::Automaton::states). There
    /// are none if the token ends here, and several if it splits.
    pub fn targets(&self) -> &[usize] {
        &self.targets
    }
}
