//! The evidence that can be made from an answer.

use petrisynth_check::check;
use petrisynth_game::LeadStrategy;
use petrisynth_net::{
    Control, ExpandError, Phase, Progress, PtNet, RepresentedNet, StopReason, Stopped, SymmetricNet,
};
use petrisynth_strategy::{Controller, lift, lift_plan, shrink, translate};

use crate::answer::{Answer, Win};
use crate::checked::Checked;
use crate::smallest;

impl Answer {
    /// Makes a winning strategy as a labelled P/T net, if the game is realizable, and puts it to the
    /// checker. It is the smallest that a bounded effort finds, and is made anew by each call.
    ///
    /// The net has ids of its own. To run it in those of the game, ask for a
    /// [`controller`](Self::controller).
    ///
    /// # Errors
    ///
    /// If `control` is cancelled or one of its limits is reached, or if `game` is not the game that
    /// was decided. [`StopReason::Rejected`] would show a fault of ours.
    pub fn checked_strategy(
        &self,
        game: &RepresentedNet,
        control: &Control,
    ) -> Result<Option<Checked<PtNet>>, Stopped> {
        self.expect_game(game, control)?;
        let make = |win, control: &Control| match win {
            Win::Plan(plan) => {
                let translate = |control: &Control| translate(game, plan, control);
                smallest::strategy(game, translate, plan.has_system_loop(), control)
            }
            Win::Lead(strategy) => with_lead(game, strategy, control),
            Win::Net(strategy) => shrink(game, strategy.net(), control),
        };
        let judge = |strategy: &PtNet, control: &Control| check(game.pt(), strategy, control);
        let checked = |win| Checked::make(|control| make(win, control), judge, control);
        self.win().map(checked).transpose()
    }

    /// As [`checked_strategy`](Self::checked_strategy), but in the game's own places, transitions and
    /// variables.
    ///
    /// # Errors
    ///
    /// As [`checked_strategy`](Self::checked_strategy).
    pub fn checked_high_level_strategy(
        &self,
        game: &RepresentedNet,
        control: &Control,
    ) -> Result<Option<Checked<SymmetricNet>>, Stopped> {
        self.expect_game(game, control)?;
        let make = |win, control: &Control| match win {
            Win::Plan(plan) => lift_plan(game, plan, control),
            Win::Lead(strategy) => lift(game, &with_lead(game, strategy, control)?, control),
            Win::Net(strategy) => lift(game, strategy.net(), control),
        };
        let judge = |strategy: &SymmetricNet, control: &Control| {
            let expanded = RepresentedNet::new(strategy, control).map_err(|error| match error {
                ExpandError::Stopped(stopped) => stopped,
                _ => Stopped::new(StopReason::TooLarge, Progress::new(Phase::Expanding, 0, 0)),
            })?;
            check(game.pt(), expanded.pt(), control)
        };
        let checked = |win| Checked::make(|control| make(win, control), judge, control);
        self.win().map(checked).transpose()
    }

    /// The net of [`checked_strategy`](Self::checked_strategy), whether or not the checker got to the end.
    ///
    /// # Errors
    ///
    /// As [`checked_strategy`](Self::checked_strategy).
    pub fn strategy(
        &self,
        game: &RepresentedNet,
        control: &Control,
    ) -> Result<Option<PtNet>, Stopped> {
        Ok((self.checked_strategy(game, control)?).map(Checked::into_strategy))
    }

    /// The net of [`checked_high_level_strategy`](Self::checked_high_level_strategy), whether or not
    /// the checker got to the end.
    ///
    /// # Errors
    ///
    /// As [`checked_strategy`](Self::checked_strategy).
    pub fn high_level_strategy(
        &self,
        game: &RepresentedNet,
        control: &Control,
    ) -> Result<Option<SymmetricNet>, Stopped> {
        Ok((self.checked_high_level_strategy(game, control)?).map(Checked::into_strategy))
    }

    /// Makes the [strategy](Self::strategy) ready to run, token by token, if the game is realizable.
    ///
    /// # Errors
    ///
    /// As [`checked_strategy`](Self::checked_strategy).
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
}

fn with_lead(
    game: &RepresentedNet,
    win: &LeadStrategy,
    control: &Control,
) -> Result<PtNet, Stopped> {
    let translate = |control: &Control| shrink(game, &win.net(game, control)?, control);
    smallest::strategy(game, translate, win.has_system_loop(), control)
}
