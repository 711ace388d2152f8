//! The evidence that can be made from an answer.

use petrisynth_check::check;
use petrisynth_net::{
    Control, ExpandError, Phase, Progress, PtNet, RepresentedNet, StopReason, Stopped, SymmetricNet,
};
use petrisynth_strategy::{
    Controller, Machines, MachinesError, Options, Source, make_high_level, make_net,
    spelled_or_learned, translate,
};

use crate::answer::{Answer, Win};
use crate::checked::Checked;

impl Answer {
    /// Makes a winning strategy as a labelled P/T net, if the game is realizable, and puts it to the
    /// checker. It is the smallest that the effort of `options` finds, and is made anew by each call.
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
        options: &Options<'_>,
        control: &Control,
    ) -> Result<Option<Checked<PtNet>>, Stopped> {
        self.expect_game(game, control)?;
        let make = |win, control: &Control| {
            with_source(game, win, options, control, |source| {
                make_net(game, source, options, control)
            })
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
        options: &Options<'_>,
        control: &Control,
    ) -> Result<Option<Checked<SymmetricNet>>, Stopped> {
        self.expect_game(game, control)?;
        let make = |win, control: &Control| {
            with_source(game, win, options, control, |source| {
                make_high_level(game, source, options, control)
            })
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
        Ok(
            (self.checked_strategy(game, &Options::default(), control)?)
                .map(Checked::into_strategy),
        )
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
        Ok(
            (self.checked_high_level_strategy(game, &Options::default(), control)?)
                .map(Checked::into_strategy),
        )
    }

    /// A strategy that is only to be looked at. It is neither shrunk nor checked.
    ///
    /// # Errors
    ///
    /// If `control` stops the work.
    #[doc(hidden)]
    pub fn rough_strategy(
        &self,
        game: &RepresentedNet,
        control: &Control,
    ) -> Result<Option<PtNet>, Stopped> {
        self.win().map(|win| win.spelled(game, control)).transpose()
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

    /// Makes the [strategy](Self::strategy) into one machine for each process, if the game is realizable.
    ///
    /// # Errors
    ///
    /// If the game has no process, and as [`checked_strategy`](Self::checked_strategy).
    pub fn machines(
        &self,
        game: &RepresentedNet,
        control: &Control,
    ) -> Result<Option<Machines>, MachinesError> {
        if !game.pt().has_processes() {
            return Err(MachinesError::NoProcess);
        }
        let machines = |strategy| Machines::new(game, &strategy, control);
        self.strategy(game, control)?.map(machines).transpose()
    }
}

impl Win<'_> {
    /// The strategy as its engine has it, with no work spent on making it small.
    pub(crate) fn spelled(
        self,
        game: &RepresentedNet,
        control: &Control,
    ) -> Result<PtNet, Stopped> {
        match self {
            Self::Plan(plan) => translate(game, plan, control),
            Self::Lead(strategy) => strategy.net(game, control),
            Self::Net(strategy) => Ok(strategy.net().clone()),
        }
    }
}

fn with_source<T>(
    game: &RepresentedNet,
    win: Win<'_>,
    options: &Options<'_>,
    control: &Control,
    make: impl FnOnce(Source<'_>) -> Result<T, Stopped>,
) -> Result<T, Stopped> {
    match win {
        Win::Plan(plan) => make(Source::Plan(plan)),
        Win::Net(strategy) => make(Source::Net(strategy.net())),
        Win::Lead(lead) => {
            let spell = |control: &Control| lead.net(game, control);
            let net = spelled_or_learned(game, spell, lead.has_system_loop(), options, control)?;
            make(Source::Net(&net))
        }
    }
}
