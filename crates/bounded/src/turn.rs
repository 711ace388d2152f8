//! One turn of a learner: propose a candidate, search for its losses, and learn from them.

use petrisynth_net::{Meter, Stopped, TransitionId};

use crate::candidate::Candidate;
use crate::counterexample::Fault;
use crate::game::Game;
use crate::learner::{Learner, Proposal};
use crate::search::{Approach, Demands, Findings, Success, search};

/// The steps of a learner's first turn.
const FIRST_ALLOWANCE: u64 = 400_000;

/// What a turn has shown.
#[derive(Default)]
pub(crate) struct Report {
    pub(crate) news: Option<News>,
    pub(crate) counterexamples: usize,
    /// One of the counterexamples that are unsafe plays.
    pub(crate) unsafe_play: Option<Vec<TransitionId>>,
}

pub(crate) enum News {
    /// The learner had no candidate.
    Proposal(Proposal),
    /// The candidate did not lose.
    Success(Success),
}

/// A learner between its turns. A turn that uses up its steps triples those of the next.
pub(crate) struct Participant<'a> {
    learner: Box<dyn Learner + 'a>,
    allowance: u64,
    turns: u64,
    /// Whether its last turn got nowhere, or it has had none.
    was_cut_short: bool,
    /// If it has a candidate that is not yet known to lose, the steps that it took to find.
    price: Option<u64>,
}

impl<'a> Participant<'a> {
    pub(crate) fn new(learner: impl Learner + 'a) -> Self {
        Self {
            learner: Box::new(learner),
            allowance: FIRST_ALLOWANCE,
            turns: 0,
            was_cut_short: true,
            price: None,
        }
    }

    /// The steps that its next turn is likely to take, if they are many.
    pub(crate) fn forecast(&self) -> u64 {
        if self.was_cut_short {
            self.allowance
        } else {
            0
        }
    }

    /// Whether it has a small candidate that has withstood a whole turn, and so is likely to win.
    pub(crate) fn is_promising(&self) -> bool {
        self.was_cut_short && self.price.is_some() && self.learner.is_small()
    }

    pub(crate) fn bytes(&self) -> usize {
        self.learner.bytes()
    }

    /// Takes a turn of about `steps` at most. With `rest`, a loop of the system counts as a loss.
    pub(crate) fn take_turn(
        &mut self,
        steps: u64,
        rest: bool,
        game: &Game<'_>,
        meter: &Meter<'_>,
    ) -> Result<Report, Stopped> {
        let begin = meter.spent();
        self.turns += 1;
        let demands = Demands {
            rest,
            ..self.learner.demands()
        };
        let mut findings = Findings::new(demands);
        let news = meter.within(steps.min(self.allowance), || {
            let price = match self.price {
                Some(price) => price,
                None => match self.learner.propose(meter)? {
                    Proposal::Candidate => *self.price.insert(meter.spent() - begin),
                    proposal => return Ok(Some(News::Proposal(proposal))),
                },
            };
            let is_small = self.learner.is_small();
            // A large candidate can have thousands of mistakes that a short search would find a few at
            // a time. So now and then a search is long, but so seldom that the short ones dominate.
            let patience = if is_small {
                0
            } else {
                self.turns.trailing_zeros() * 3 / 4
            };
            let approach = Approach {
                price,
                patience,
                is_small,
            };
            let candidate = &mut Candidate::new(game, &mut *self.learner);
            let success = search(candidate, approach, &mut findings, meter)?;
            Ok(success.map(News::Success))
        })?;

        let is_used_up = meter.spent() - begin >= self.allowance;
        let mut report = Report {
            news: news.flatten(),
            ..Report::default()
        };
        for counterexample in findings.into_counterexamples() {
            if counterexample.fault == Fault::Unsafe && report.unsafe_play.is_none() {
                report.unsafe_play = Some(counterexample.play.clone());
            }
            self.learner.learn(counterexample, meter)?;
            (report.counterexamples, self.price) = (report.counterexamples + 1, None);
        }
        self.was_cut_short = report.news.is_none() && report.counterexamples == 0;
        if is_used_up || self.was_cut_short {
            self.allowance = self.allowance.saturating_mul(3);
        }
        Ok(report)
    }
}
