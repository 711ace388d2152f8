//! The learner: it proposes a candidate, searches for its losses, and learns from them.
//!
//! A `template` says which strategies there are, `lessons` keeps those that are left, and `clauses`
//! turns a counterexample into a clause. `images` gives more counterexamples by symmetry, and `revision`
//! lets a caller change the template.

mod clauses;
mod images;
mod lessons;
mod revision;
mod template;

use petrisynth_net::{Meter, Stopped, TransitionId};
use petrisynth_sat::Sat;

pub(crate) use self::clauses::rule_out;
use self::images::with_images;
use self::lessons::Lessons;
pub use self::revision::{Reasons, Trial};
pub(crate) use self::template::Space;
pub use self::template::{Properties, Template};
use crate::candidate::Candidate;
use crate::counterexample::{Counterexample, Fault};
use crate::game::Game;
use crate::hash::hash;
use crate::search::{Approach, Findings, Listing, Winner, search};
use crate::tuning::{ALLOWANCE_GROWTH, FIRST_ALLOWANCE, PATIENCE_PERCENT};

/// What a turn has shown.
pub(crate) struct Report {
    pub(crate) news: Option<News>,
    pub(crate) counterexamples: usize,
    /// One of the counterexamples that are unsafe plays.
    pub(crate) unsafe_play: Option<Vec<TransitionId>>,
}

/// Why a turn did not just end in counterexamples, or run out of steps.
pub(crate) enum News {
    /// The candidate wins. If it loops, it has been ruled out all the same.
    Wins(Box<Winner>),
    /// Unsafe plays count as won, the candidate has this one, and no loss was found.
    Unsafe(Vec<TransitionId>),
    /// No strategy has at most this many copies of each place. The template has widened.
    TooFewCopies(usize),
    /// No strategy wins and keeps all plays safe. Further turns gather the evidence.
    NoStrategy {
        /// Whether the proof has broken symmetries, which a refutation cannot.
        by_symmetry: bool,
    },
    /// No strategy wins, and these counterexamples, which all end in a losing marking, show it.
    Refuted(Vec<Counterexample>),
    /// No strategy wins and keeps all plays safe, but this learner has no evidence to gather.
    Lost,
    /// The template has no candidate left.
    Exhausted,
}

/// Looks for a winning strategy among those of a [`Template`], in turns of growing length.
#[allow(missing_debug_implementations, reason = "a template need not have one")]
pub struct Learner<'a, T: ?Sized = dyn Template + 'a> {
    game: &'a Game<'a>,
    lessons: Lessons<'a, T>,
    allowance: u64,
    turns: u64,
    /// Whether its last turn got nowhere, or it has had none.
    was_cut_short: bool,
    /// If it has a candidate that is not yet known to lose, the steps that it took to find.
    price: Option<u64>,
    listing: Listing,
}

impl<'a, T: Template + ?Sized> Learner<'a, T> {
    /// Does no work yet.
    pub fn new(game: &'a Game<'a>, template: Box<T>) -> Self {
        Self {
            game,
            lessons: Lessons::new(game, template),
            allowance: FIRST_ALLOWANCE,
            turns: 0,
            was_cut_short: true,
            price: None,
            listing: Listing::default(),
        }
    }

    /// Takes turns until the checker accepts a candidate, or none is left. With `rest`, a loop of the
    /// system counts as a loss.
    ///
    /// # Errors
    ///
    /// If the meter stops the work, or its turn is over. The next call goes on with all that has been
    /// learned.
    pub fn find(&mut self, rest: bool, meter: &Meter<'_>) -> Result<Option<Winner>, Stopped> {
        if self.game.unsafe_start().is_some() {
            return Ok(None);
        }
        loop {
            meter.set_bytes(self.bytes() as u64);
            meter.spend(0)?;
            match self.take_turn(u64::MAX, rest, meter)?.news {
                Some(News::Wins(winner)) if rest && winner.has_system_loop => {}
                Some(News::Wins(winner)) => return Ok(Some(*winner)),
                Some(News::TooFewCopies(_)) | None => {}
                Some(_) => return Ok(None),
            }
        }
    }

    /// Its template.
    pub fn template(&self) -> &T {
        &self.lessons.space.template
    }

    /// The solver, whose model is the last candidate. After [`find`](Self::find), that is the winner.
    pub fn model(&self) -> &Sat {
        &self.lessons.space.sat
    }

    /// One that learns only from plays that can stand in a refutation, and starts with these.
    pub(crate) fn for_refutation(
        game: &'a Game<'a>,
        template: Box<T>,
        known: Vec<Counterexample>,
        meter: &Meter<'_>,
    ) -> Result<Self, Stopped> {
        let mut learner = Self::new(game, template);
        learner.lessons.assume_nothing();
        for counterexample in known {
            learner.lessons.learn(counterexample, meter)?;
        }
        Ok(learner)
    }

    pub(crate) fn game(&self) -> &'a Game<'a> {
        self.game
    }

    pub(crate) fn properties(&self) -> Properties {
        self.lessons.properties
    }

    /// The steps that its next turn is likely to take, if they are many.
    pub(crate) fn forecast(&self) -> u64 {
        u64::from(self.was_cut_short) * self.allowance
    }

    /// Whether it has a small candidate that has withstood a whole turn, and so is likely to win.
    pub(crate) fn is_promising(&self) -> bool {
        self.was_cut_short && self.price.is_some() && self.properties().is_small
    }

    pub(crate) fn bytes(&self) -> usize {
        self.lessons.bytes()
    }

    /// Looks for a candidate, unless it has one. Gives news only if there is none.
    pub(crate) fn propose(&mut self, meter: &Meter<'_>) -> Result<Option<News>, Stopped> {
        if self.price.is_some() {
            return Ok(None);
        }
        let begin = meter.spent();
        let news = self.lessons.propose(meter)?;
        self.price = news.is_none().then(|| meter.spent() - begin);
        Ok(news)
    }

    /// Takes a turn of about `steps` at most. With `rest`, a loop of the system counts as a loss.
    pub(crate) fn take_turn(
        &mut self,
        steps: u64,
        rest: bool,
        meter: &Meter<'_>,
    ) -> Result<Report, Stopped> {
        let begin = meter.spent();
        self.turns += 1;
        let mut findings = Findings::new(self.lessons.demands(rest));
        let news = meter.within(steps.min(self.allowance), || match self.propose(meter)? {
            None => self.search(&mut findings, meter),
            news => Ok(news),
        })?;

        let (found, spent) = (findings.into_counterexamples(), meter.spent() - begin);
        let unsafe_play = found.iter().find(|lost| lost.fault == Fault::Unsafe);
        let report = Report {
            news: news.flatten(),
            counterexamples: found.len(),
            unsafe_play: unsafe_play.map(|lost| lost.play.steps().to_vec()),
        };
        self.was_cut_short = report.news.is_none() && found.is_empty();
        if spent >= self.allowance || self.was_cut_short {
            self.allowance = self.allowance.saturating_mul(ALLOWANCE_GROWTH);
        }
        if !found.is_empty() {
            self.learn(found, spent, meter)?;
        }
        Ok(report)
    }

    /// Learns from counterexamples that took so many steps to find. Their images are worth as many.
    fn learn(
        &mut self,
        mut found: Vec<Counterexample>,
        steps: u64,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        self.price = None;
        if let Some(net) = self.template().symmetries() {
            found = with_images(found, net, steps, self.turns as usize, meter)?;
        }
        (found.into_iter()).try_for_each(|lost| self.lessons.learn(lost, meter))
    }

    fn search(&mut self, found: &mut Findings, meter: &Meter<'_>) -> Result<Option<News>, Stopped> {
        let properties = self.properties();
        let approach = Approach {
            price: self.price.expect("it has a candidate"),
            seed: 2 * (hash([self.turns as usize]) % (1 << 29)) as usize,
            patience: match properties.is_small {
                true => 0,
                false => self.turns.trailing_zeros() * PATIENCE_PERCENT / 100,
            },
        };
        let candidate = &mut Candidate::new(self.game, &mut self.lessons.space, properties);
        search(candidate, approach, &mut self.listing, found, meter)
    }
}
