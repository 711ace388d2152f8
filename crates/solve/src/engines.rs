//! The engines, and the terms on which each races. To add one, implement [`Engine`] and list it in
//! [`ENGINES`].

use std::sync::OnceLock;

use petrisynth_bounded::{self as bounded, TemplateKind, Unknown};
use petrisynth_game::{self as game, LeadOutcome, Outcome};
use petrisynth_net::{ClassViolation, Control, PtNet, RepresentedNet, Stopped};

use crate::answer::{Answer, Verdict};
use crate::hints::WhatIf;
use crate::options::{Method, Options};
use crate::tuning::{HEAD_START, LEAD_HANDICAP, LOOP_PENALTY};

/// Those that answer in a tie stand first.
pub(crate) const ENGINES: &[&dyn Engine] = &[
    &TwoPlayer::Search,
    &TwoPlayer::Full,
    &Lead,
    &Learner::Main,
    &Learner::Second,
    &Causal,
    &Informed,
    &WhatIf::CausalMemory,
    &WhatIf::Fairness,
];

/// The terms of an engine that can only show a loss, or give a hint. It starts late and gets little.
const AUXILIARY: Terms = Terms {
    name: "",
    handicap: 2 * HEAD_START,
    weight: 4,
    memory: 1,
};

/// What all engines are asked.
pub(crate) struct Question<'a> {
    pub(crate) game: &'a RepresentedNet,
    pub(crate) options: &'a Options,
    /// What the learner had found out when it was stopped.
    pub(crate) known: OnceLock<Unknown>,
}

/// An engine's place in the race. The fields are those of an [`Entrant`](petrisynth_run::Entrant).
pub(crate) struct Terms {
    pub(crate) name: &'static str,
    pub(crate) handicap: u64,
    pub(crate) weight: u64,
    pub(crate) memory: u64,
}

/// What an engine has found.
pub(crate) struct Finding {
    pub(crate) answer: Answer,
    /// `None` if it leaves the game to the others. Otherwise the steps in which they may still find a
    /// better answer.
    pub(crate) penalty: Option<u64>,
}

impl Finding {
    /// The finding of an engine that can only show a loss.
    fn of_loss(is_lost: bool) -> Self {
        let verdict = if is_lost {
            Verdict::Unrealizable
        } else {
            Verdict::Unknown
        };
        Self {
            answer: Answer::bare(verdict),
            penalty: is_lost.then_some(0),
        }
    }
}

/// A way to decide games.
pub(crate) trait Engine: Sync {
    /// Its terms, or `None` if the options leave it out or it cannot honour the game.
    fn terms(&self, question: &Question<'_>) -> Option<Terms>;

    fn run(&self, question: &Question<'_>, control: &Control) -> Result<Finding, Stopped>;
}

/// The two-player game on decision sets, for one environment player.
enum TwoPlayer {
    Search,
    Full,
}

impl Engine for TwoPlayer {
    fn terms(&self, question: &Question<'_>) -> Option<Terms> {
        let name = match (self, question.options.method) {
            (Self::Search, Method::Auto | Method::Search) => "search",
            (Self::Full, Method::Full) => "full game",
            _ => return None,
        };
        game::can_honour(question.game.pt()).then_some(Terms {
            name,
            handicap: 0,
            weight: 1,
            memory: 6,
        })
    }

    fn run(&self, question: &Question<'_>, control: &Control) -> Result<Finding, Stopped> {
        let options = question.options.two_player.clone().with_method(match self {
            Self::Search => game::Method::Search,
            Self::Full => game::Method::Full,
        });
        let outcome = game::solve(question.game, &options, control)?;
        let (verdict, is_final) = match &outcome {
            Outcome::Realizable(_) => (Verdict::Realizable, true),
            Outcome::Unrealizable(_) => (Verdict::Unrealizable, true),
            // No engine decides a game that hangs on an unsafe play.
            Outcome::Outside(play) => {
                (Verdict::Unknown, play.violation() == ClassViolation::Unsafe)
            }
        };
        let answer = Answer {
            two_player: Some(outcome),
            ..Answer::bare(verdict)
        };
        let penalty = is_final.then_some(0);
        Ok(Finding { answer, penalty })
    }
}

/// The two-player game on markings, for games of turns and those with one controller.
struct Lead;

impl Engine for Lead {
    fn terms(&self, question: &Question<'_>) -> Option<Terms> {
        let is_plain = question.game.pt().statements().next().is_none();
        (is_plain && question.options.method == Method::Auto).then(|| Terms {
            name: "game on markings",
            handicap: LEAD_HANDICAP,
            weight: match game::seems_to_take_turns(question.game.pt()) {
                true => 1,
                false => 8,
            },
            memory: 6,
        })
    }

    fn run(&self, question: &Question<'_>, control: &Control) -> Result<Finding, Stopped> {
        let (mut answer, mut penalty) = (Answer::bare(Verdict::Unknown), None);
        match game::solve_with_lead(question.game, &question.options.two_player, control)? {
            LeadOutcome::Realizable(win) => {
                penalty = Some(if win.is_ungainly() { 2 * HEAD_START } else { 0 });
                (answer.verdict, answer.lead) = (Verdict::Realizable, Some(win));
            }
            LeadOutcome::Unrealizable(play) => {
                (answer.verdict, penalty) = (Verdict::Unrealizable, Some(0));
                answer.two_player = Some(Outcome::Unrealizable(play));
            }
            _ => {}
        }
        Ok(Finding { answer, penalty })
    }
}

/// The learner of `bounded`, for any game.
enum Learner {
    Main,
    /// Where the search is out of the race, some templates race on their own, so as to use a second core.
    Second,
}

impl Learner {
    /// The templates of the second. They take about half of the work, and give no guarantee.
    fn set_apart(game: &PtNet) -> &'static [TemplateKind] {
        if game.has_processes() {
            &[TemplateKind::UniformMachines]
        } else if has_waiting_players(game) {
            &[TemplateKind::LastFiring, TemplateKind::Flags]
        } else {
            &[]
        }
    }

    fn options(&self, question: &Question<'_>) -> bounded::Options {
        let apart = Self::set_apart(question.game.pt());
        let is_foreign = |kind: &&_| apart.contains(kind) == matches!(self, Self::Main);
        let foreign = TemplateKind::ALL.iter().filter(is_foreign);
        foreign.fold(question.options.bounded.clone(), |options, &kind| {
            options.with_template(kind, false)
        })
    }
}

impl Engine for Learner {
    fn terms(&self, question: &Question<'_>) -> Option<Terms> {
        let pt = question.game.pt();
        let name = match self {
            Self::Main => "learner",
            Self::Second if Self::set_apart(pt).is_empty() => return None,
            Self::Second => "second learner",
        };
        matches!(question.options.method, Method::Auto | Method::Bounded).then_some(Terms {
            name,
            handicap: HEAD_START,
            weight: 1,
            memory: if game::can_honour(pt) { 2 } else { 8 },
        })
    }

    fn run(&self, question: &Question<'_>, control: &Control) -> Result<Finding, Stopped> {
        let is_main = matches!(self, Self::Main);
        let mut solver = bounded::Solver::new(question.game, &self.options(question), control);
        let outcome = solver.run();
        if is_main && outcome.is_err() {
            _ = question.known.set(solver.known());
        }
        let outcome = outcome?;
        let (verdict, penalty) = match &outcome {
            bounded::Outcome::Realizable(win) if win.has_system_loop() => {
                (Verdict::Realizable, Some(LOOP_PENALTY))
            }
            bounded::Outcome::Realizable(_) => (Verdict::Realizable, Some(0)),
            bounded::Outcome::Unrealizable(_) => (Verdict::Unrealizable, Some(0)),
            _ => (Verdict::Unknown, None),
        };
        let answer = Answer {
            bounded: (is_main || penalty.is_some()).then_some(outcome),
            ..Answer::bare(verdict)
        };
        Ok(Finding { answer, penalty })
    }
}

/// The search, on a game with processes as if its tokens knew their causal past. A loss carries over.
struct Causal;

impl Engine for Causal {
    fn terms(&self, question: &Question<'_>) -> Option<Terms> {
        let pt = question.game.pt();
        let suits =
            pt.has_processes() && !pt.has_uncontrollable() && pt.progress_goals().len() == 0;
        let name = "search with causal memory";
        (suits && question.options.method == Method::Auto).then_some(Terms { name, ..AUXILIARY })
    }

    fn run(&self, question: &Question<'_>, control: &Control) -> Result<Finding, Stopped> {
        let outcome = game::solve(
            &question.game.without_processes(),
            &Default::default(),
            control,
        )?;
        Ok(Finding::of_loss(matches!(
            outcome,
            Outcome::Unrealizable(_)
        )))
    }
}

/// The game of a controller that sees everything. It shows losses in endless plays where the search
/// cannot, and no token is stuck.
struct Informed;

impl Engine for Informed {
    fn terms(&self, question: &Question<'_>) -> Option<Terms> {
        let pt = question.game.pt();
        let suits = pt.statements().next().is_some() || has_waiting_players(pt);
        let name = "informed controller";
        (suits && question.options.method == Method::Auto).then_some(Terms { name, ..AUXILIARY })
    }

    fn run(&self, question: &Question<'_>, control: &Control) -> Result<Finding, Stopped> {
        let game::Informed::Loses(play) = game::solve_informed(question.game.pt(), control)? else {
            return Ok(Finding::of_loss(false));
        };
        let mut finding = Finding::of_loss(true);
        finding.answer.informed_play = play;
        Ok(finding)
    }
}

/// A variant of the game, whose win tells what this one lacks. It never gives the verdict.
impl Engine for WhatIf {
    fn terms(&self, question: &Question<'_>) -> Option<Terms> {
        let name = self.name();
        (question.options.hints && self.differs(question.game.pt()))
            .then_some(Terms { name, ..AUXILIARY })
    }

    fn run(&self, question: &Question<'_>, control: &Control) -> Result<Finding, Stopped> {
        let mut finding = Finding::of_loss(false);
        finding
            .answer
            .hints
            .extend(self.hint(question.game, u64::MAX, control)?);
        Ok(finding)
    }
}

/// Whether the game has goals against waiting for ever, and starts with several players of the environment.
fn has_waiting_players(game: &PtNet) -> bool {
    let is_player = |&place: &_| game.is_env(place) && game.initial_tokens(place) > 0;
    game.has_liveness_goals() && game.places().filter(is_player).count() > 1
}
