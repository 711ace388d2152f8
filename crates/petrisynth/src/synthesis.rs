//! The pipeline in one call: read, expand, solve; and translate on request.

use std::sync::OnceLock;

use crate::formats::{ReadError, ReadOptions, Warning, read};
use crate::game::{self, Outcome, SolveOptions};
use crate::net::{
    ClassViolation, Control, ExpandError, PtNet, RepresentedNet, StopReason, Stopped,
};
use crate::{Answer, Method, Options, Verdict, decide, solve};

/// A solved game: its net, its verdict and the evidence. [`synthesize`] makes it.
#[derive(Clone, Debug)]
pub struct Synthesis {
    net: RepresentedNet,
    answer: Answer,
    warnings: Vec<Warning>,
    /// The outcome of the two-player game, where another engine gave the answer.
    outcome: OnceLock<Outcome>,
}

impl Synthesis {
    /// As [`synthesize`], with parameters, options and limits. Those of `control` hold for the reading
    /// too, in place of any in `reading`.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// use petrisynth::formats::ReadOptions;
    /// use petrisynth::net::{Control, Limits};
    /// use petrisynth::{Example, Options, Synthesis, Verdict};
    ///
    /// // Three orders cannot share two working machines.
    /// let synthesis = Synthesis::new(
    ///     Example::named("concurrent-machines").unwrap().text(),
    ///     &ReadOptions::new().with_parameter("o", 3),
    ///     &Options::default(),
    ///     &Control::new(Limits::default().with_time(Duration::from_secs(600))),
    /// )?;
    /// assert_eq!(synthesis.verdict(), Verdict::Unrealizable);
    /// # Ok::<(), petrisynth::SynthesisError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is not a game, has no such parameter, or `control` stops the work.
    pub fn new(
        text: impl AsRef<[u8]>,
        reading: &ReadOptions,
        options: &Options,
        control: &Control,
    ) -> Result<Self, SynthesisError> {
        Self::by(text.as_ref(), reading, control, |net| {
            Ok((decide(net, options, control)?, None))
        })
    }

    fn by(
        text: &[u8],
        reading: &ReadOptions,
        control: &Control,
        solve: impl FnOnce(&RepresentedNet) -> Result<(Answer, Option<Outcome>), Stopped>,
    ) -> Result<Self, SynthesisError> {
        let document = read(text, &reading.clone().with_limits(control.limits()))?;
        let warnings = document.warnings().to_vec();
        let net = RepresentedNet::new(&document.into_net(), control)?;
        let (answer, outcome) = solve(&net)?;
        Ok(Self {
            net,
            answer,
            warnings,
            outcome: outcome.map_or_else(OnceLock::new, OnceLock::from),
        })
    }

    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        self.answer.verdict()
    }

    /// The verdict with all its evidence, whichever engine found it.
    pub fn answer(&self) -> &Answer {
        &self.answer
    }

    /// What the two-player game says: a plan, a losing play, or a play that leaves its class. In the
    /// last case the [verdict](Self::verdict) may still be known, from another engine.
    ///
    /// If another engine was quicker, the first call runs the search to its end, which may take long.
    /// [`Answer::two_player_outcome`] never does.
    ///
    /// # Panics
    ///
    /// If the search outgrows the default limits, or cannot honour the game, as one with processes.
    pub fn outcome(&self) -> &Outcome {
        let search = || {
            let outcome = game::solve(&self.net, &SolveOptions::default(), &Control::default());
            outcome.expect("the game must have a two-player game that can be solved")
        };
        (self.answer.two_player_outcome()).unwrap_or_else(|| self.outcome.get_or_init(search))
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
/// All engines take part, as in the command line. [`Synthesis::new`] takes options and limits.
///
/// # Errors
///
/// If the text is not a game, or a limit is reached.
pub fn synthesize(text: impl AsRef<[u8]>) -> Result<Synthesis, SynthesisError> {
    Synthesis::new(
        text,
        &ReadOptions::new(),
        &Options::default(),
        &Control::default(),
    )
}

/// As [`Synthesis::new`], which new code should call. This runs the two-player game to its end first,
/// and turns to the other engines only for a game that is not of its kind.
///
/// # Errors
///
/// If the text is not a game, has no such parameter, or `control` stops the work. A limit that only
/// the learner reaches is no error: the verdict is unknown, and [`Answer::stopped`] says why.
pub fn synthesize_with(
    text: impl AsRef<[u8]>,
    reading: &ReadOptions,
    solving: &SolveOptions,
    control: &Control,
) -> Result<Synthesis, SynthesisError> {
    let by = |method| {
        Options::default()
            .with_method(method)
            .with_two_player(solving.clone())
    };
    Synthesis::by(text.as_ref(), reading, control, |net| {
        let method = match solving.method() {
            game::Method::Full => Method::Full,
            _ => Method::Search,
        };
        let outcome = match solve(net, &by(method), control) {
            Ok(answer) => match answer.two_player_outcome() {
                Some(Outcome::Outside(play)) if play.violation() != ClassViolation::Unsafe => {
                    answer.two_player_outcome().cloned()
                }
                _ => return Ok((answer, None)),
            },
            Err(stopped) if stopped.reason() == StopReason::Unsupported => None,
            Err(stopped) => return Err(stopped),
        };
        match decide(net, &by(Method::Auto), control) {
            Err(stop) if stop.stopped().reason() == StopReason::Cancelled => Err(stop.into()),
            result => Ok((result.unwrap_or_else(|stop| stop.into_answer()), outcome)),
        }
    })
}
