//! The one place that chooses between the engines.

use crate::answer::{Answer, Verdict};
use crate::bounded;
use crate::game::{self, Outcome, SolveOptions};
use crate::net::{ClassViolation, Control, RepresentedNet, Stopped};
use crate::turns::{self, Offer};

/// The steps in which the search may still replace a win that needs a system loop by one that comes
/// to rest: about a quarter of a minute.
const LOOP_PENALTY: u64 = 1_500_000_000;

/// Which engines [`solve`] uses. They never contradict each other, but one may have a verdict where
/// another has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The search, which takes turns with a learner of small strategies if it does not end soon;
    /// and then [`bounded`], if the answer hangs on several environment tokens.
    #[default]
    Auto,
    /// The search alone: [`game::Method::Search`].
    Search,
    /// All of the exact game, as a cross-check for small games: [`game::Method::Full`].
    Full,
    /// [`bounded`] alone, which takes any number of environment players.
    Bounded,
}

/// The options of [`solve`]: the method, and those of each engine.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    method: Method,
    two_player: SolveOptions,
    bounded: bounded::Options,
}

impl Options {
    /// Sets the method.
    #[must_use]
    pub fn with_method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Sets the options of the search and the full method. Their own choice of method is not used.
    #[must_use]
    pub fn with_two_player(mut self, options: SolveOptions) -> Self {
        self.two_player = options;
        self
    }

    /// Sets the options of [`bounded`], such as the effort after which it gives up.
    #[must_use]
    pub fn with_bounded(mut self, options: bounded::Options) -> Self {
        self.bounded = options;
        self
    }
}

/// Decides whether the system's players have a winning strategy in a net that is already built.
///
/// The answer is the same with any number of threads. Here three clients come and go on their own,
/// so there are three environment players:
///
/// ```
/// use petrisynth::formats::{ReadOptions, read};
/// use petrisynth::net::{Control, RepresentedNet};
/// use petrisynth::{Example, Options, Verdict, check, solve};
///
/// let control = Control::default().with_threads(2);
/// let text = Example::named("arbiter").unwrap().text();
/// let game = RepresentedNet::new(read(text.as_bytes(), &ReadOptions::new())?.net(), &control)?;
///
/// let answer = solve(&game, &Options::default(), &control)?;
/// assert_eq!(answer.verdict(), Verdict::Realizable);
/// let strategy = answer.strategy(&game, &control)?.expect("the game is realizable");
/// assert!(check::check(game.pt(), &strategy, &control)?.wins());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `control` stops the search or the full method. If it stops [`bounded`], there is an answer
/// that says [why](Answer::stopped) and what is known.
pub fn solve(
    game: &RepresentedNet,
    options: &Options,
    control: &Control,
) -> Result<Answer, Stopped> {
    let by = |method, control: &Control| {
        two_player(
            game,
            &options.two_player.clone().with_method(method),
            control,
        )
    };
    match options.method {
        Method::Search => by(game::Method::Search, control),
        Method::Full => by(game::Method::Full, control),
        Method::Bounded => Ok(learn(game, &options.bounded, control)),
        Method::Auto => {
            let search = |control: &Control| by(game::Method::Search, control);
            let learner = |control: &Control| offer(game, &options.bounded, control);
            let answer = turns::cheaper(search, learner, control)?;
            Ok(hand_over(answer, game, &options.bounded, control))
        }
    }
}

pub(crate) fn two_player(
    game: &RepresentedNet,
    options: &SolveOptions,
    control: &Control,
) -> Result<Answer, Stopped> {
    Ok(Answer {
        two_player: Some(game::solve(game, options, control)?),
        bounded: None,
        stopped: None,
    })
}

/// Turns to `bounded` if the two-player game was left by a play that `bounded` can judge.
pub(crate) fn hand_over(
    answer: Answer,
    game: &RepresentedNet,
    options: &bounded::Options,
    control: &Control,
) -> Answer {
    match &answer.two_player {
        Some(Outcome::Outside(witness)) if witness.violation() != ClassViolation::Unsafe => {
            Answer {
                two_player: answer.two_player,
                ..learn(game, options, control)
            }
        }
        _ => answer,
    }
}

fn learn(game: &RepresentedNet, options: &bounded::Options, control: &Control) -> Answer {
    let mut solver = bounded::Solver::new(game, options, control);
    let (outcome, stopped) = match solver.run() {
        Ok(outcome) => (outcome, None),
        Err(stopped) => (bounded::Outcome::Unknown(solver.known()), Some(stopped)),
    };
    Answer {
        two_player: None,
        bounded: Some(outcome),
        stopped,
    }
}

/// A win from the learner of small strategies, if it finds one.
fn offer(
    game: &RepresentedNet,
    options: &bounded::Options,
    control: &Control,
) -> Option<Offer<Answer>> {
    let answer = learn(game, &options.clone().with_strategies_only(true), control);
    let penalty = if answer.has_system_loop() {
        LOOP_PENALTY
    } else {
        0
    };
    (answer.verdict() == Verdict::Realizable).then_some(Offer { answer, penalty })
}
