//! The pipeline in one call: read, expand, solve; and translate on request.

use crate::answer::{Answer, Verdict};
use crate::bounded;
use crate::formats::{ReadError, ReadOptions, Warning, read};
use crate::game::{Outcome, SolveOptions};
use crate::net::{Control, ExpandError, PtNet, RepresentedNet, StopReason, Stopped};
use crate::solve::{hand_over, two_player};

/// A solved game: its net, its verdict and the evidence. [`synthesize`] makes it.
#[derive(Clone, Debug)]
pub struct Synthesis {
    net: RepresentedNet,
    answer: Answer,
    warnings: Vec<Warning>,
}

impl Synthesis {
    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        self.answer.verdict()
    }

    /// The verdict with all its evidence, whichever engine found it.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }

    /// What the two-player game says: a plan, a losing play, or a play that leaves its class. In the
    /// last case the [verdict](Self::verdict) may still be known, from [`bounded`].
    pub fn outcome(&self) -> &Outcome {
        let outcome = self.answer.two_player_outcome();
        outcome.expect("a synthesis solves the two-player game first")
    }

    /// The game. The evidence speaks of its places and transitions.
    pub fn net(&self) -> &RepresentedNet {
        &self.net
    }

    /// What the reader guessed, ignored or dropped. For likely slips in the model itself, see
    /// [`RepresentedNet::lints`].
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Makes a winning strategy as a labelled P/T net, if the game is realizable: see
    /// [`Answer::strategy`].
    ///
    /// # Errors
    ///
    /// If `control` is cancelled or one of its limits is reached.
    pub fn strategy(&self, control: &Control) -> Result<Option<PtNet>, Stopped> {
        self.answer.strategy(&self.net, control)
    }
}

/// Why [`synthesize`] has no answer.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SynthesisError {
    /// The text is malformed, unsupported or too large.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The P/T net that the game represents is too large.
    #[error(transparent)]
    Expand(ExpandError),
    /// The control stopped the work, in whatever phase.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

impl From<ExpandError> for SynthesisError {
    fn from(error: ExpandError) -> Self {
        match error {
            ExpandError::Stopped(stopped) => Self::Stopped(stopped),
            error => Self::Expand(error),
        }
    }
}

/// Solves a game that is given as `.hlpg`, PNML, APT or JSON, with the default options and limits.
///
/// It runs the search to its end, and turns to [`bounded`] if the answer hangs on several
/// environment tokens. [`solve`](crate::solve()) also lets the two take turns, which is much faster on
/// some protocols.
///
/// # Errors
///
/// If the text is not a game, or a limit is reached before the search has ended.
pub fn synthesize(text: impl AsRef<[u8]>) -> Result<Synthesis, SynthesisError> {
    synthesize_with(
        text,
        &ReadOptions::new(),
        &SolveOptions::default(),
        &Control::default(),
    )
}

/// As [`synthesize`], with parameters, options and limits. Those of `control` hold for the reading
/// too, in place of any in `reading`.
///
/// ```
/// use std::time::Duration;
///
/// use petrisynth::formats::ReadOptions;
/// use petrisynth::game::{Outcome, SolveOptions};
/// use petrisynth::net::{Control, Limits};
/// use petrisynth::{Example, synthesize_with};
///
/// // Three orders cannot share two working machines.
/// let synthesis = synthesize_with(
///     Example::named("concurrent-machines").unwrap().text(),
///     &ReadOptions::new().with_parameter("o", 3),
///     &SolveOptions::default().with_explanation(true),
///     &Control::new(Limits::default().with_time(Duration::from_secs(600))),
/// )?;
/// let Outcome::Unrealizable(Some(explanation)) = synthesis.outcome() else { panic!() };
/// for transition in explanation.firings() {
///     println!("{}", synthesis.net().display_transition(transition));
/// }
/// # Ok::<(), petrisynth::SynthesisError>(())
/// ```
///
/// # Errors
///
/// If the text is not a game, has no such parameter, or `control` stops the work. A limit that only
/// [`bounded`] reaches is no error: the verdict is unknown, and [`Answer::stopped`] says why.
pub fn synthesize_with(
    text: impl AsRef<[u8]>,
    reading: &ReadOptions,
    solving: &SolveOptions,
    control: &Control,
) -> Result<Synthesis, SynthesisError> {
    let document = read(
        text.as_ref(),
        &reading.clone().with_limits(control.limits()),
    )?;
    let warnings = document.warnings().to_vec();
    let net = RepresentedNet::new(&document.into_net(), control)?;
    let answer = two_player(&net, solving, control)?;
    let answer = hand_over(answer, &net, &bounded::Options::default(), control);
    if let Some(stopped) = answer.stopped()
        && stopped.reason() == StopReason::Cancelled
    {
        return Err(stopped.clone().into());
    }
    Ok(Synthesis {
        net,
        answer,
        warnings,
    })
}
