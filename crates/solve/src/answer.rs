//! What the engines have found out about a game.

use petrisynth_bounded as bounded;
use petrisynth_check::{check, check_refutation};
use petrisynth_game::{Explanation, LeadStrategy, Outcome, Plan};
use petrisynth_net::{Control, Phase, Progress, RepresentedNet, StopReason, Stopped};

use crate::hints::Hint;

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
    /// The engines that were tried cannot tell.
    Unknown,
}

/// The verdict on a game, with what each engine that took part has to show for it.
///
/// [`decide`](crate::decide()) makes it. Its ids are those of the game that was decided, and a method
/// that takes a game refuses any other with [`StopReason::WrongInput`]. So it does if the answer was
/// stored, and its evidence does not hold of the game.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct Answer {
    pub(crate) verdict: Verdict,
    /// The fingerprint of the game.
    pub(crate) game: u64,
    pub(crate) engine: Option<String>,
    pub(crate) two_player: Option<Outcome>,
    pub(crate) lead: Option<LeadStrategy>,
    pub(crate) bounded: Option<bounded::Outcome>,
    pub(crate) informed_play: Option<Explanation>,
    pub(crate) hints: Vec<Hint>,
    pub(crate) stopped: Option<Stopped>,
    #[cfg_attr(feature = "serde", serde(skip))]
    pub(crate) provenance: Provenance,
}

/// Where an answer comes from. That is no part of its value.
#[derive(Clone, Copy, Debug, Default, Eq)]
pub(crate) enum Provenance {
    Engine,
    #[default]
    Storage,
}

impl PartialEq for Provenance {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// How a game is won.
#[derive(Clone, Copy)]
pub(crate) enum Win<'a> {
    Plan(&'a Plan),
    Lead(&'a LeadStrategy),
    Net(&'a bounded::Strategy),
}

impl Answer {
    /// A verdict without evidence, about no game yet.
    pub(crate) fn bare(verdict: Verdict) -> Self {
        Self {
            verdict,
            game: 0,
            engine: None,
            two_player: None,
            lead: None,
            bounded: None,
            informed_play: None,
            hints: Vec::new(),
            stopped: None,
            provenance: Provenance::Engine,
        }
    }

    pub(crate) fn about(self, game: &RepresentedNet) -> Self {
        let game = game.fingerprint();
        Self { game, ..self }
    }

    /// Takes the verdict and the evidence of the engine that has won the race.
    pub(crate) fn adopt(&mut self, mut winner: Self, engine: &str) {
        self.verdict = winner.verdict;
        self.engine = (winner.verdict != Verdict::Unknown).then(|| engine.to_owned());
        self.lead = winner.lead.take();
        self.note(winner);
    }

    /// Keeps what an engine has found.
    pub(crate) fn note(&mut self, other: Self) {
        self.two_player = other.two_player.or(self.two_player.take());
        self.bounded = other.bounded.or(self.bounded.take());
        self.informed_play = other.informed_play.or(self.informed_play.take());
        self.hints.extend(other.hints);
    }

    /// Fails unless this is the game that was decided.
    pub(crate) fn expect_game(
        &self,
        game: &RepresentedNet,
        control: &Control,
    ) -> Result<(), Stopped> {
        let is_trusted = matches!(self.provenance, Provenance::Engine);
        match game.fingerprint() == self.game && (is_trusted || self.holds_of(game, control)?) {
            true => Ok(()),
            false => Err(Stopped::new(
                StopReason::WrongInput,
                Progress::new(Phase::Checking, 0, 0),
            )),
        }
    }

    /// Whether all the evidence that it has is evidence about this game.
    fn holds_of(&self, game: &RepresentedNet, control: &Control) -> Result<bool, Stopped> {
        let pt = game.pt();
        let holds = match (self.win(), &self.bounded) {
            (Some(Win::Plan(plan)), _) => plan.validate(game).is_ok(),
            (Some(Win::Net(strategy)), _) => check(pt, strategy.net(), control)?.wins(),
            (_, Some(bounded::Outcome::Unrealizable(Some(plays)))) => {
                check_refutation(pt, plays, control)?.refutes()
            }
            _ => true,
        };
        let is_won = self.verdict == Verdict::Realizable;
        Ok(holds
            && is_won == self.win().is_some()
            && self.losing_play().is_none_or(|play| play.replays_on(pt)))
    }

    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The engine that gave the verdict, such as `search` or `learner`. Releases may add others.
    pub fn engine(&self) -> Option<&str> {
        self.engine.as_deref()
    }

    /// What the game may lack, or what its win rests on, if the [options](crate::Options::with_hints)
    /// asked for that.
    pub fn hints(&self) -> &[Hint] {
        &self.hints
    }

    /// A play in which the system holds out and loses, if the engine that gave the verdict has one.
    pub fn losing_play(&self) -> Option<&Explanation> {
        match &self.two_player {
            Some(Outcome::Unrealizable(play)) => play.as_ref(),
            _ => self.informed_play.as_ref(),
        }
    }

    /// What the search or the full method found, if it ran to its end, or a loss of the game on markings.
    ///
    /// Where that is a play with several environment tokens, the verdict may still be known, from
    /// [`bounded_outcome`](Self::bounded_outcome).
    pub fn two_player_outcome(&self) -> Option<&Outcome> {
        self.two_player.as_ref()
    }

    /// The strategy with a lead, if that gave the verdict.
    pub fn lead_strategy(&self) -> Option<&LeadStrategy> {
        self.lead.as_ref()
    }

    /// What the engine [`bounded`] found, if it ran to its end or was stopped.
    pub fn bounded_outcome(&self) -> Option<&bounded::Outcome> {
        self.bounded.as_ref()
    }

    /// Why the control stopped the engines, if this answer comes from an
    /// [`Unfinished`](crate::Unfinished) race.
    pub fn stopped(&self) -> Option<&Stopped> {
        self.stopped.as_ref()
    }

    /// Whether the system wins by running for ever on its own, and no other win was found. That
    /// avoids deadlock, but is seldom what the author of a game meant.
    pub fn has_system_loop(&self) -> bool {
        self.win().is_some_and(|win| match win {
            Win::Plan(plan) => plan.has_system_loop(),
            Win::Lead(strategy) => strategy.has_system_loop(),
            Win::Net(strategy) => strategy.has_system_loop(),
        })
    }

    pub(crate) fn win(&self) -> Option<Win<'_>> {
        if let Some(strategy) = &self.lead {
            return Some(Win::Lead(strategy));
        }
        match (&self.two_player, &self.bounded) {
            (Some(Outcome::Realizable(plan)), _) => Some(Win::Plan(plan)),
            (_, Some(bounded::Outcome::Realizable(strategy))) => Some(Win::Net(strategy)),
            _ => None,
        }
    }
}
