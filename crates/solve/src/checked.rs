//! The last check of a strategy, before it is handed out.

use petrisynth_check::Judgement;
use petrisynth_net::{Control, Effort, Phase, Progress, StopReason, Stopped};

use crate::tuning::CHECKING_EFFORT;

/// A strategy, with what the checker has said of it. One that it rejects is never handed out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Checked<T> {
    strategy: T,
    unfinished: Option<Stopped>,
}

impl<T> Checked<T> {
    /// Makes a strategy, and has it judged.
    pub(crate) fn make(
        make: impl FnOnce(&Control) -> Result<T, Stopped>,
        judge: impl FnOnce(&T, &Control) -> Result<Judgement, Stopped>,
        control: &Control,
    ) -> Result<Self, Stopped> {
        let making = control.part(u64::MAX);
        let strategy = making.measure("making the strategy", make)?;
        let checking = control.part(CHECKING_EFFORT + making.effort().map_or(0, Effort::spent));
        let unfinished = match checking.measure("last check", |part| judge(&strategy, part)) {
            Ok(Judgement::Wins) => None,
            Ok(Judgement::Fails(_)) => {
                let progress = Progress::new(Phase::Checking, 0, 0);
                return Err(Stopped::new(StopReason::Rejected, progress));
            }
            Err(stopped) if stopped.reason() == StopReason::Cancelled => return Err(stopped),
            Err(stopped) => Some(stopped),
        };
        Ok(Self {
            strategy,
            unfinished,
        })
    }

    /// Whether the checker has accepted the strategy. If not, it has not [finished](Self::unfinished).
    pub fn is_accepted(&self) -> bool {
        self.unfinished.is_none()
    }

    /// Why the checker did not get to the end. It is given as many steps as the strategy took to make,
    /// and about a second more. [`check`](petrisynth_check::check) can be given all that it needs.
    pub fn unfinished(&self) -> Option<&Stopped> {
        self.unfinished.as_ref()
    }

    /// The strategy.
    pub fn strategy(&self) -> &T {
        &self.strategy
    }

    /// The strategy, by value.
    pub fn into_strategy(self) -> T {
        self.strategy
    }
}
