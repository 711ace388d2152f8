//! The race between the engines.

use std::fmt;
use std::sync::OnceLock;

use petrisynth_bounded::{self as bounded, Unknown};
use petrisynth_net::{Control, Effort, Phase, Progress, RepresentedNet, StopReason, Stopped};
use petrisynth_run::{Entrant, race};

use crate::answer::{Answer, Verdict};
use crate::engines::{ENGINES, Engine, Finding, Question};
use crate::options::{Method, Options};

/// The control has stopped [`decide`] before any engine had a verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unfinished {
    stopped: Stopped,
    answer: Box<Answer>,
}

impl Unfinished {
    /// Why, and how far the work got.
    pub fn stopped(&self) -> &Stopped {
        &self.stopped
    }

    /// What is ruled out all the same, if the learner has had a turn.
    pub fn known(&self) -> Option<&Unknown> {
        self.answer.known()
    }

    /// All that the engines have found, as an answer whose verdict is unknown.
    pub fn into_answer(self) -> Answer {
        *self.answer
    }
}

impl fmt::Display for Unfinished {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.stopped.fmt(f)
    }
}

impl std::error::Error for Unfinished {}

impl From<Unfinished> for Stopped {
    fn from(unfinished: Unfinished) -> Self {
        unfinished.stopped
    }
}

/// Decides whether the system's players have a winning strategy in a net that is already built.
///
/// The answer is the same with any number of threads. Its verdict is unknown if all engines have
/// ended without one. [The front page](crate) has an example.
///
/// # Errors
///
/// If `control` stops the work, in whichever engine, or if the chosen method cannot honour the game.
pub fn decide(
    game: &RepresentedNet,
    options: &Options,
    control: &Control,
) -> Result<Answer, Unfinished> {
    let question = &Question {
        game,
        options,
        known: OnceLock::new(),
    };
    let entrant = |&engine: &&'static dyn Engine| {
        let terms = engine.terms(question)?;
        let entrant = Entrant::new(terms.name, move |control| {
            let counted = control.part(u64::MAX);
            let finding = engine.run(question, &counted)?;
            Ok((finding, counted.effort().map_or(0, Effort::spent)))
        });
        let entrant = entrant
            .with_handicap(terms.handicap)
            .with_weight(terms.weight);
        Some((terms.name, entrant.with_memory(terms.memory)))
    };
    let (names, entrants): (Vec<_>, Vec<_>) = ENGINES.iter().filter_map(entrant).unzip();
    let penalty = |(finding, _): &(Finding, u64)| finding.penalty;
    let finish = control.measure("deciding", |control| race(&entrants, penalty, control));

    let mut answer = Answer::bare(Verdict::Unknown).about(game);
    let (mut stop, mut steps, mut winner) = (None, 0, None);
    for (position, result) in finish.results.into_iter().enumerate() {
        match result {
            Some(Ok((finding, spent))) if finish.winner == Some(position) => {
                (steps, winner) = (spent, Some((finding.answer, names[position])));
            }
            Some(Ok((finding, _))) => answer.note(finding.answer),
            Some(Err(stopped)) if stopped.reason() == StopReason::Unsupported => {}
            Some(Err(stopped)) => stop = stop.or(Some(stopped)),
            None => {}
        }
    }
    if let Some((winner, engine)) = winner {
        answer.adopt(winner, engine);
    }
    let unsupported = Stopped::new(StopReason::Unsupported, Progress::new(Phase::Solving, 0, 0));
    let is_blank = answer.two_player.is_none() && answer.bounded.is_none();
    let stop = stop.or(is_blank.then_some(unsupported));
    let Some(stopped) = stop.filter(|_| finish.winner.is_none()) else {
        if options.hints {
            // The verdict stands, whatever stops the search for hints.
            _ = control.measure("hints", |control| answer.add_hints(game, steps, control));
        }
        return Ok(answer);
    };
    let known = question.known.get().cloned().map(bounded::Outcome::Unknown);
    answer.bounded = answer.bounded.or(known);
    answer.stopped = Some(stopped.clone());
    let answer = Box::new(answer);
    Err(Unfinished { stopped, answer })
}

/// As [`decide`], but a stop has two shapes. New code should call that.
///
/// # Errors
///
/// If `control` stops the search or the full method. If it stops only the learner, there is an answer
/// that says [why](Answer::stopped) and what is known.
pub fn solve(
    game: &RepresentedNet,
    options: &Options,
    control: &Control,
) -> Result<Answer, Stopped> {
    decide(game, options, control).or_else(
        |Unfinished {
             stopped,
             mut answer,
         }| {
            if options.method != Method::Bounded && answer.two_player.is_none() {
                return Err(stopped);
            }
            (answer.bounded).get_or_insert_with(|| bounded::Outcome::Unknown(Unknown::default()));
            Ok(*answer)
        },
    )
}
