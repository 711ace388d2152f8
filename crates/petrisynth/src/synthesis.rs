//! The pipeline in one call: read, expand, solve; and translate on request.

use crate::formats::{ReadError, ReadOptions, Warning, read};
use crate::game::{Outcome, SolveOptions, solve};
use crate::net::{Control, ExpandError, PtNet, RepresentedNet, Stopped};
use crate::strategy::translate;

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
    /// It depends on plays that leave the class of games that the solver decides.
    Unknown,
}

/// A solved game: its net, its verdict and the evidence. [`synthesize`] makes it.
#[derive(Clone, Debug)]
pub struct Synthesis {
    net: RepresentedNet,
    outcome: Outcome,
    warnings: Vec<Warning>,
}

impl Synthesis {
    /// The answer.
    pub fn verdict(&self) -> Verdict {
        match self.outcome {
            Outcome::Realizable(_) => Verdict::Realizable,
            Outcome::Unrealizable(_) => Verdict::Unrealizable,
            Outcome::Outside(_) => Verdict::Unknown,
        }
    }

    /// The answer with its evidence: a plan, a losing play, or a play that leaves the class.
    pub fn outcome(&self) -> &Outcome {
        &self.outcome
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

    /// Makes a winning strategy as a labelled P/T net, if the game is realizable.
    ///
    /// The verdict rests on one play of each orbit, but the net spells out all of them. So it can
    /// be far larger, and is made anew by each call.
    ///
    /// # Errors
    ///
    /// If `control` is cancelled or one of its limits is reached.
    pub fn strategy(&self, control: &Control) -> Result<Option<PtNet>, Stopped> {
        match &self.outcome {
            Outcome::Realizable(plan) => translate(&self.net, plan, control).map(Some),
            Outcome::Unrealizable(_) | Outcome::Outside(_) => Ok(None),
        }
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

/// Solves a game that is given as `.hlpg`, PNML or APT, with the default options and limits.
///
/// # Errors
///
/// If the text is not a game, or a limit is reached.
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
/// If the text is not a game, has no such parameter, or `control` stops the work.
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
    let outcome = solve(&net, solving, control)?;
    Ok(Synthesis {
        net,
        outcome,
        warnings,
    })
}
