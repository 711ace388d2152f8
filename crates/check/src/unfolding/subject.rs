//! What the unfolder asks of a strategy, and what it tells it.

use std::ops::Deref;

use petrisynth_net::{CombinationId, Stopped, Token, TransitionId};
use smallvec::SmallVec;

use super::prefix::{ConditionId, Prefix};

/// The tokens that a firing makes, in ascending order.
pub type Tokens = SmallVec<[Token; 4]>;

/// A strategy that is being unfolded. It may work out its tokens only as they come up.
pub trait Subject {
    /// Some transitions of the game.
    type Transitions: Deref<Target = [TransitionId]>;

    /// Whether the prefix goes on after a firing that loses.
    const FOLLOWS_LOSSES: bool;

    /// The game's transitions that the token allows.
    ///
    /// # Errors
    ///
    /// If a meter stops the work.
    fn allowed(&mut self, token: Token) -> Result<Self::Transitions, Stopped>;

    /// Whether the token allows a transition of its place's postset.
    fn allows(&self, token: Token, transition: TransitionId) -> bool;

    /// The firing of the game's transition with the scene's tokens, which all allow it, if there is one:
    /// the name that it has in plays, and the tokens that it makes. Firings that can be enabled together
    /// need different names.
    ///
    /// # Errors
    ///
    /// If a meter stops the work.
    fn fire(
        &mut self,
        transition: TransitionId,
        scene: Scene<'_>,
    ) -> Result<Option<(TransitionId, Tokens)>, Stopped>;

    /// Whether the firing with this name can be in a race, as all can but the uncontrollable ones.
    fn can_race(&self, name: TransitionId) -> bool;

    /// Hears of a loss, which shows at the end of the scene's play.
    fn report(&mut self, loss: Loss, scene: Scene<'_>);

    /// Whether it has heard enough.
    fn is_done(&self) -> bool {
        false
    }
}

/// What a set of concurrent tokens can have wrong with it.
#[derive(Clone, Copy, Debug)]
pub enum Loss {
    /// The token lies on a bad place.
    BadPlace(Token),
    /// The two tokens lie on one place of the game.
    Unsafe([Token; 2]),
    /// The tokens are this forbidden combination.
    Combination(CombinationId),
    /// The firings with these names, in ascending order, are both enabled, and take this system token.
    Race(Token, [TransitionId; 2]),
}

/// Some concurrent conditions of a prefix, and perhaps a firing that follows.
#[derive(Clone, Copy, Debug)]
pub struct Scene<'a> {
    pub(crate) prefix: &'a Prefix,
    pub(crate) conditions: &'a [ConditionId],
    pub(super) then: Option<TransitionId>,
}

impl Scene<'_> {
    /// The tokens of the conditions. For a firing they are in the order of its preset.
    pub fn tokens(&self) -> impl Iterator<Item = Token> {
        (self.conditions.iter()).map(|&c| self.prefix.token(c))
    }

    /// The firing that follows.
    pub fn then(&self) -> Option<TransitionId> {
        self.then
    }

    /// The shortest play that marks the conditions, and then that firing.
    pub fn play(&self) -> Vec<TransitionId> {
        let mut play = self.prefix.play_to(self.conditions);
        play.extend(self.then);
        play
    }
}
