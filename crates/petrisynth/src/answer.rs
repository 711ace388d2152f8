//! What the engines have found out about a game, and the evidence that can be made from it.

use crate::check::Refutation;
use crate::game::{Outcome, Plan};
use crate::net::{Control, PtNet, RepresentedNet, Stopped, SymmetricNet};
use crate::strategy::{Controller, lift, lift_plan, shrink};
use crate::{bounded, smallest};

/// Whether the system's players have a winning strategy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
pub enum Verdict {
    /// They have one.
    Realizable,
    /// They have none.
    Unrealizable,
    /// The engines that were tried cannot tell.
    Unknown,
}

/// The verdict on a game, with what each engine that took part has to show for it.
///
/// [`solve`](crate::solve()) makes it. Its ids are those of the game that was solved, and a method
/// that takes a game may panic if it is given another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub(crate) two_player: Option<Outcome>,
    pub(crate) bounded: Option<bounded::Outcome>,
    pub(crate) stopped: Option<Stopped>,
}

/// How a game is won.
enum Win<'a> {
    Plan(&'a Plan),
    Net(&'a bounded::Strategy),
}

impl Answer {
    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        match (&self.two_player, &self.bounded) {
            _ if self.win().is_some() => Verdict::Realizable,
            (Some(Outcome::Unrealizable(_)), _) | (_, Some(bounded::Outcome::Unrealizable(_))) => {
                Verdict::Unrealizable
            }
            _ => Verdict::Unknown,
        }
    }

    /// What the search or the full method found, if it ran to its end.
    ///
    /// Where that is a play with several environment tokens, the verdict may still be known, from
    /// [`bounded_outcome`](Self::bounded_outcome).
    pub fn two_player_outcome(&self) -> Option<&Outcome> {
        self.two_player.as_ref()
    }

    /// What the engine [`bounded`] found, if it gave the answer or ran after the search.
    pub fn bounded_outcome(&self) -> Option<&bounded::Outcome> {
        self.bounded.as_ref()
    }

    /// Why the control stopped [`bounded`], if it did. Its outcome then says what is known.
    pub fn stopped(&self) -> Option<&Stopped> {
        self.stopped.as_ref()
    }

    /// Whether the system wins by running for ever on its own, and no other win was found. That
    /// avoids deadlock, but is seldom what the author of a game meant.
    pub fn has_system_loop(&self) -> bool {
        self.win().is_some_and(|win| match win {
            Win::Plan(plan) => plan.has_system_loop(),
            Win::Net(strategy) => strategy.has_system_loop(),
        })
    }

    /// Makes a winning strategy as a labelled P/T net, if the game is realizable. It is the
    /// smallest that a bounded effort finds, and is made anew by each call.
    ///
    /// The net has ids of its own. To run it in those of the game, ask for a
    /// [`controller`](Self::controller).
    ///
    /// # Errors
    ///
    /// If `control` is cancelled or one of its limits is reached.
    pub fn strategy(
        &self,
        game: &RepresentedNet,
        control: &Control,
    ) -> Result<Option<PtNet>, Stopped> {
        let strategy = self.win().map(|win| match win {
            Win::Plan(plan) => smallest::strategy(game, plan, control),
            Win::Net(strategy) => shrink(game, strategy.net(), control),
        });
        strategy.transpose()
    }

    /// Makes that strategy ready to run, token by token, if the game is realizable.
    ///
    /// # Errors
    ///
    /// If `control` is cancelled or one of its limits is reached.
    pub fn controller(
        &self,
        game: &RepresentedNet,
        control: &Control,
    ) -> Result<Option<Controller>, Stopped> {
        let controller = |strategy| {
            Controller::new(game.pt(), &strategy).expect("a strategy copies the nodes of its game")
        };
        Ok(self.strategy(game, control)?.map(controller))
    }

    /// Makes a winning strategy in the game's own places, transitions and variables, if the game is
    /// realizable.
    ///
    /// # Errors
    ///
    /// If `control` is cancelled or one of its limits is reached.
    pub fn high_level_strategy(
        &self,
        game: &RepresentedNet,
        control: &Control,
    ) -> Result<Option<SymmetricNet>, Stopped> {
        let strategy = self.win().map(|win| match win {
            Win::Plan(plan) => lift_plan(game, plan, control),
            Win::Net(strategy) => lift(game, strategy.net(), control),
        });
        strategy.transpose()
    }

    /// Looks for a minimal refutation, if the game is unrealizable. There is none if the loss takes
    /// an endless or an unsafe play, or if finding one takes more than the effort of `options`.
    ///
    /// # Errors
    ///
    /// If `control` is cancelled or one of its limits is reached.
    pub fn refutation(
        &self,
        game: &RepresentedNet,
        options: &bounded::Options,
        control: &Control,
    ) -> Result<Option<Refutation>, Stopped> {
        match &self.bounded {
            Some(bounded::Outcome::Unrealizable(Some(found))) => Ok(Some(found.clone())),
            _ if self.verdict() == Verdict::Unrealizable => bounded::refute(game, options, control),
            _ => Ok(None),
        }
    }

    fn win(&self) -> Option<Win<'_>> {
        match (&self.two_player, &self.bounded) {
            (Some(Outcome::Realizable(plan)), _) => Some(Win::Plan(plan)),
            (_, Some(bounded::Outcome::Realizable(strategy))) => Some(Win::Net(strategy)),
            _ => None,
        }
    }
}
