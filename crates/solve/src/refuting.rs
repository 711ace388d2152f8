//! The search for a refutation, and why there may be none.

use petrisynth_bounded as bounded;
use petrisynth_check::Refutation;
use petrisynth_net::{Control, ExpandError, RepresentedNet, Stopped};

use crate::answer::{Answer, Verdict};
use crate::decide::decide;
use crate::options::Options;
use crate::tuning::LONG_EFFORT;

/// Why [`Answer::refute`] has no refutation. It displays as the command line words it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NoRefutation {
    /// The verdict is another.
    #[error("the game is not known to be lost")]
    NotLost,
    /// There is none: some strategy avoids every finite loss.
    #[error("the loss takes an endless play, which no refutation can hold")]
    EndlessPlay,
    /// The effort has not found one, and there may be none.
    #[error("the loss takes an endless or an unsafe play, or its refutation is out of reach")]
    OutOfReach,
    /// The control has stopped the search.
    #[error("{}", .0.describe())]
    Stopped(#[from] Stopped),
}

impl Answer {
    /// Looks for a minimal refutation that the checker accepts, within the effort of `options`.
    ///
    /// # Errors
    ///
    /// Why there is none.
    pub fn refute(
        &self,
        game: &RepresentedNet,
        options: &bounded::Options,
        control: &Control,
    ) -> Result<Refutation, NoRefutation> {
        self.expect_game(game, control)?;
        match &self.bounded {
            Some(bounded::Outcome::Unrealizable(Some(found))) => Ok(found.clone()),
            _ if self.verdict != Verdict::Unrealizable => Err(NoRefutation::NotLost),
            _ => control.measure("refuting", |control| {
                if control.attempt(LONG_EFFORT, |control| avoids_finite_losses(game, control))?
                    == Some(true)
                {
                    return Err(NoRefutation::EndlessPlay);
                }
                bounded::refute(game, options, control)?.ok_or(NoRefutation::OutOfReach)
            }),
        }
    }

    /// As [`refute`](Self::refute), without the reason why there is none.
    ///
    /// # Errors
    ///
    /// As [`checked_strategy`](Self::checked_strategy).
    pub fn refutation(
        &self,
        game: &RepresentedNet,
        options: &bounded::Options,
        control: &Control,
    ) -> Result<Option<Refutation>, Stopped> {
        match self.refute(game, options, control) {
            Err(NoRefutation::Stopped(stopped)) => Err(stopped),
            found => Ok(found.ok()),
        }
    }
}

/// Whether a strategy is known to lose no finite play of a game that is lost.
fn avoids_finite_losses(game: &RepresentedNet, control: &Control) -> Result<bool, Stopped> {
    let Some(relaxed) = game.finite_losses(control.limits()) else {
        return Ok(false);
    };
    match RepresentedNet::new(&relaxed, control) {
        Ok(relaxed) => {
            Ok(decide(&relaxed, &Options::default(), control)?.verdict == Verdict::Realizable)
        }
        Err(ExpandError::Stopped(stopped)) => Err(stopped),
        Err(_) => Ok(false),
    }
}
