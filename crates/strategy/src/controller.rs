//! Running a strategy: what a token allows, and which tokens a firing makes.

use petrisynth_net::{CopyNet, Firing, PtNet, Token, TransitionId};

use crate::labels::{self, LabelError};

/// A strategy that is ready to run. Every id that it takes or gives is one of the game.
///
/// A controller is a table and has no state: the state is in the [`Token`]s. No call needs more than
/// the tokens at hand, so each process can have the controller and only its own tokens.
///
/// ```
/// use petrisynth_net::PtNetBuilder;
/// use petrisynth_strategy::Controller;
///
/// // A player who can go left or right, and the strategy that goes left.
/// let mut game = PtNetBuilder::new("fork");
/// let [start, goal] = ["Start", "Goal"].map(|name| game.add_place(name));
/// let [left, right] = ["left", "right"].map(|name| game.add_transition(name));
/// game.set_initial_tokens(start, 1).add_output(left, goal, 1);
/// game.add_input(left, start, 1).add_input(right, start, 1);
///
/// let mut strategy = PtNetBuilder::new("go left");
/// let (to, from) = (strategy.add_place("to"), strategy.add_place("from"));
/// let go = strategy.add_transition("go");
/// strategy.set_place_label(from, "Start").set_place_label(to, "Goal");
/// strategy.set_transition_label(go, "left").set_initial_tokens(from, 1);
/// strategy.add_input(go, from, 1).add_output(go, to, 1);
///
/// let controller = Controller::new(&game.build()?, &strategy.build()?)?;
/// let player = controller.initial_tokens()[0];
/// assert_eq!(player.place(), start);
/// assert_eq!(controller.allowed(player), [left]);
/// assert_eq!(controller.fire(left, &[player])?[0].place(), goal);
/// assert!(controller.fire(right, &[player]).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// A strategy net numbers its nodes in its own way, with the same types as the game. A controller
/// hides those numbers: a copy of a place is a `Token`, which cannot pass for a place.
///
/// ```compile_fail,E0308
/// # use {petrisynth_net::PtNet, petrisynth_strategy::Controller};
/// fn first_name<'a>(game: &'a PtNet, controller: &Controller) -> &'a str {
///     game.place_name(controller.initial_tokens()[0])
/// }
/// ```
#[derive(Clone, Debug)]
pub struct Controller {
    strategy: CopyNet,
    /// For each token what it allows, in ascending order.
    allowed: Vec<Vec<TransitionId>>,
}

/// Why a [`Controller`] does not fire a transition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ControllerError {
    /// This token comes from a controller for another game or strategy.
    #[error("a token is not one of this strategy")]
    ForeignToken(Token),
    /// This token does not allow the transition, or lies on no place of its preset.
    #[error("a token does not allow the transition")]
    Refused(Token),
    /// The tokens do not fill the preset exactly, or never meet in a play of the strategy.
    #[error("the strategy does not fire the transition with these tokens")]
    WrongTokens,
}

impl Controller {
    /// The controller for a net whose labels name the nodes of `game`.
    ///
    /// The net may come from any solver or file. Whether it wins is for [`check`](crate::check) to say.
    ///
    /// # Errors
    ///
    /// If the labels do not map the net onto the game, as when the two are given the wrong way round.
    pub fn new(game: &PtNet, strategy: &PtNet) -> Result<Self, LabelError> {
        let strategy = labels::read(game, strategy)?;
        let mut allowed = strategy.permissions(game);
        for token in strategy.tokens().iter().filter(|t| game.is_env(t.place())) {
            allowed[token.index()] = game.consumers(token.place()).to_vec();
        }
        Ok(Self { strategy, allowed })
    }

    /// The tokens of the initial marking, in the order of their places.
    pub fn initial_tokens(&self) -> &[Token] {
        self.strategy.initial()
    }

    /// Whether the token is one of this strategy. Ask this of a token that was stored or received.
    ///
    /// A token of another strategy passes if its copy happens to have the same place and number.
    pub fn has_token(&self, token: Token) -> bool {
        self.strategy.tokens().get(token.index()) == Some(&token)
    }

    /// The transitions that the token allows, in ascending order. A transition can fire once each
    /// place of its preset has a token that allows it. The environment's tokens refuse nothing,
    /// and no token refuses what is uncontrollable. In a game with processes, a token allows all the
    /// modes of an action or none.
    ///
    /// # Panics
    ///
    /// If the controller does not [have the token](Self::has_token).
    pub fn allowed(&self, token: Token) -> &[TransitionId] {
        assert!(
            self.has_token(token),
            "the token must be one of this strategy"
        );
        &self.allowed[token.index()]
    }

    /// Whether the transition is among those [`allowed`](Self::allowed) by the token.
    ///
    /// # Panics
    ///
    /// If the controller does not [have the token](Self::has_token).
    pub fn allows(&self, token: Token, transition: TransitionId) -> bool {
        self.allowed(token).binary_search(&transition).is_ok()
    }

    /// The tokens that the transition makes when it takes these, which may come in any order. The
    /// new tokens are in the order of their places.
    ///
    /// # Errors
    ///
    /// Unless the tokens are just those of the transition's preset, and all allow it.
    pub fn fire(
        &self,
        transition: TransitionId,
        tokens: &[Token],
    ) -> Result<&[Token], ControllerError> {
        for &token in tokens {
            if !self.has_token(token) {
                return Err(ControllerError::ForeignToken(token));
            } else if !self.allows(token, transition) {
                return Err(ControllerError::Refused(token));
            }
        }
        let firing = Firing::new(transition, tokens.iter().copied());
        self.strategy
            .outputs(&firing)
            .ok_or(ControllerError::WrongTokens)
    }

    /// The tokens and the firings.
    #[doc(hidden)]
    pub fn strategy(&self) -> &CopyNet {
        &self.strategy
    }
}
