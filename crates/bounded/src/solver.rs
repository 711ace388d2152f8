//! Lets the learners take turns, and decides when to stop.

use petrisynth_net::{Control, Meter, Phase, RepresentedNet, Stopped, TransitionId, reach};

use crate::game::Game;
use crate::learner::{News, Report};
use crate::options::Options;
use crate::outcome::{Outcome, Strategy, Unknown};
use crate::refutation::{minimal_refutation, refute};
use crate::schedule::Schedule;
use crate::templates::Setting;
use crate::tuning::{LONG_REST_STEPS, REFUTATION_STEPS, REST_STEPS, SHORT_REFUTATION_STEPS};

/// Looks for a winning strategy, or for a proof that there is none.
///
/// The game may have any number of environment players, and all goals. Given time, there is a verdict
/// if the game is safe and has a finite strategy, or has a refutation. One of the two holds if all its
/// plays are finite.
///
/// # Errors
///
/// If the control stops the work. A [`Solver`] can then tell what is known.
pub fn solve(
    net: &RepresentedNet,
    options: &Options,
    control: &Control,
) -> Result<Outcome, Stopped> {
    Solver::new(net, options, control).run()
}

/// A call of [`solve`] that can be asked what it had found out when it was stopped.
#[derive(Debug)]
pub struct Solver<'a> {
    net: &'a RepresentedNet,
    options: Options,
    control: &'a Control,
    known: Unknown,
}

impl<'a> Solver<'a> {
    /// Does no work yet.
    pub fn new(net: &'a RepresentedNet, options: &Options, control: &'a Control) -> Self {
        Self {
            net,
            options: options.clone(),
            control,
            known: Unknown::default(),
        }
    }

    /// As [`solve`]. Each call starts from the beginning.
    ///
    /// # Errors
    ///
    /// If the control stops the work.
    pub fn run(&mut self) -> Result<Outcome, Stopped> {
        self.known = Unknown {
            has_processes: self.net.pt().has_processes(),
            ..Unknown::default()
        };
        let meter = &Meter::new(self.control, Phase::Solving);
        meter.check()?;
        let game = &Game::new(self.net.pt(), meter)?;
        if let Some(play) = game.unsafe_start() {
            if self.options.strategies_only() {
                return Ok(Outcome::Unsafe(play));
            }
            let refutation = refute(self.net, &self.options, self.control)?;
            return Ok(refutation.map_or(Outcome::Unsafe(play), |r| Outcome::Unrealizable(Some(r))));
        }
        let contest = Contest {
            net: self.net,
            game,
            meter,
            schedule: Schedule::new(Setting {
                meter,
                game,
                net: self.net,
                options: &self.options,
            }),
            effort: self.options.effort().unwrap_or(u64::MAX),
            strategies_only: self.options.strategies_only(),
            stage: Stage::Open,
            is_surely_lost: false,
            unsafe_play: None,
            known: &mut self.known,
        };
        contest.run()
    }

    /// What the last run has found out, short of a verdict.
    pub fn known(&self) -> Unknown {
        self.known.clone()
    }
}

/// How far the question is settled.
enum Stage {
    Open,
    /// This strategy wins but loops. One that does not is looked for until so many steps are spent.
    Won(Box<Strategy>, u64),
    /// No strategy wins and keeps all plays safe. A refutation is looked for until so many steps are
    /// spent.
    Lost(u64),
}

/// The state of one run.
struct Contest<'a> {
    net: &'a RepresentedNet,
    game: &'a Game<'a>,
    meter: &'a Meter<'a>,
    schedule: Schedule<'a>,
    effort: u64,
    strategies_only: bool,
    stage: Stage,
    /// Whether the stage is [`Stage::Lost`], and the game is known to be safe.
    is_surely_lost: bool,
    unsafe_play: Option<Vec<TransitionId>>,
    known: &'a mut Unknown,
}

impl Contest<'_> {
    fn run(mut self) -> Result<Outcome, Stopped> {
        loop {
            let end = match self.stage {
                Stage::Open => self.effort,
                Stage::Won(_, end) if self.schedule.has(|template| template.always_ends) => {
                    end.max(LONG_REST_STEPS).min(self.effort)
                }
                Stage::Won(_, end) | Stage::Lost(end) => end.min(self.effort),
            };
            let steps = end.saturating_sub(self.meter.spent());
            let outcome = match steps == 0 || self.schedule.is_empty() {
                false => self.give_turn(steps),
                true => self.conclude(),
            };
            match (outcome, &self.stage) {
                (Ok(None), _) => {}
                (Ok(Some(outcome)), _) => return Ok(outcome),
                // A verdict stands, whatever stops the search for better evidence.
                (Err(_), Stage::Won(win, _)) => return Ok(Outcome::Realizable((**win).clone())),
                (Err(_), _) if self.is_surely_lost => return Ok(Outcome::Unrealizable(None)),
                (Err(stopped), _) => return Err(stopped),
            }
        }
    }

    fn give_turn(&mut self, steps: u64) -> Result<Option<Outcome>, Stopped> {
        let (meter, rest) = (self.meter, matches!(self.stage, Stage::Won(..)));
        let Report {
            news,
            counterexamples,
            unsafe_play,
        } = self.schedule.give_turn(steps, rest, meter)?;
        meter.add_nodes(counterexamples);
        self.known.counterexamples += counterexamples;
        self.unsafe_play = self.unsafe_play.take().or(unsafe_play);

        let after = |least: u64| meter.spent().saturating_add(least.max(meter.spent()));
        let soon = meter.spent().saturating_add(SHORT_REFUTATION_STEPS);
        match news {
            Some(News::Wins(winner)) if !winner.has_system_loop => {
                let strategy = Strategy::new(&winner, self.game.net, meter)?;
                return Ok(Some(Outcome::Realizable(strategy)));
            }
            Some(News::Wins(winner)) if !rest => {
                self.schedule.favour_finite_plays();
                let strategy = Strategy::new(&winner, self.game.net, meter)?;
                self.stage = Stage::Won(Box::new(strategy), after(REST_STEPS));
            }
            Some(News::Unsafe(play)) => return Ok(Some(Outcome::Unsafe(play))),
            Some(News::TooFewCopies(copies)) => {
                self.known.too_few_copies = self.known.too_few_copies.max(copies);
            }
            Some(News::NoStrategy { by_symmetry }) if matches!(self.stage, Stage::Open) => {
                let Game {
                    net, surely_ends, ..
                } = self.game;
                let may_starve = !surely_ends && !net.transient_places().is_empty();
                self.schedule.keep_complete();
                self.settle_loss(match by_symmetry || net.has_processes() || may_starve {
                    true => soon,
                    false => after(REFUTATION_STEPS),
                })?;
            }
            Some(News::Lost) if matches!(self.stage, Stage::Open) && !self.strategies_only => {
                self.schedule.keep_complete();
                self.settle_loss(soon)?;
            }
            Some(News::Refuted(evidence)) => {
                self.schedule.drop_current();
                let Ok(refutation) = minimal_refutation(self.game, evidence, meter) else {
                    return Ok(Some(Outcome::Unrealizable(None)));
                };
                return Ok(refutation.map(|refutation| Outcome::Unrealizable(Some(refutation))));
            }
            Some(News::Exhausted | News::Lost) => self.schedule.drop_current(),
            _ => {}
        }
        Ok(None)
    }

    /// No strategy wins and keeps all plays safe, which is a loss if the game is safe. To find that out
    /// is worth as many steps as have been spent. A refutation is then looked for up to the `end`.
    fn settle_loss(&mut self, end: u64) -> Result<(), Stopped> {
        let (meter, net) = (self.meter, self.net);
        self.stage = Stage::Lost(end);
        if !self.is_surely_lost && self.unsafe_play.is_none() {
            let is_safe = || meter.delegate(|control| Ok(reach(net, control)?.is_safe()));
            self.is_surely_lost = meter.within(meter.spent(), is_safe)? == Some(true);
        }
        Ok(())
    }

    /// Gives the best answer that there is when the steps or the learners have run out, unless it is
    /// right to go on.
    fn conclude(&mut self) -> Result<Option<Outcome>, Stopped> {
        let (meter, spent) = (self.meter, self.meter.spent());
        let is_lost = match &self.stage {
            Stage::Won(win, _) => return Ok(Some(Outcome::Realizable((**win).clone()))),
            Stage::Lost(_) => true,
            Stage::Open => false,
        };
        let hangs_on_safety = is_lost && self.unsafe_play.is_some();
        let can_go_on = !self.schedule.is_empty() && !hangs_on_safety;
        let has_effort = spent < self.effort;
        // The effort does not bind a game whose plays all end.
        let may_be_sure = can_go_on && self.schedule.has(|template| template.is_complete);
        let all_plays_end = || Ok(self.game.net.endless_play(|_| true, meter)?.is_none());
        if !has_effort && may_be_sure && meter.within(u64::MAX, all_plays_end)? == Some(true) {
            self.effort = u64::MAX;
            return Ok(None);
        }
        if is_lost {
            self.settle_loss(spent.saturating_mul(4))?;
        }
        Ok(match self.unsafe_play.clone() {
            _ if self.is_surely_lost => Some(Outcome::Unrealizable(None)),
            _ if can_go_on && has_effort => None,
            Some(play) => Some(Outcome::Unsafe(play)),
            None => Some(Outcome::Unknown(self.known.clone())),
        })
    }
}
