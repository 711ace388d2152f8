//! What a game that is not won may lack, and what a win may rest on that its author did not mean.
//!
//! Each hint is proved by deciding a variant of the game. That gets only a counted effort, so a hint that
//! is not given may still be true.

use petrisynth_bounded as bounded;
use petrisynth_net::{Control, CopyNet, PlaceId, PtNet, RepresentedNet, Stopped};
use petrisynth_strategy::translate;

use crate::answer::{Answer, Verdict, Win};
use crate::decide::decide;
use crate::options::Options;

/// The most steps for a variant of a game that is slow to decide: a few seconds.
const LONG_EFFORT: u64 = 300_000_000;
/// The steps for a variant of a game that is lost: a third of a second.
const LOSS_EFFORT: u64 = 30_000_000;
/// The steps for looking into a win, beyond half of those that it took: three milliseconds.
const WIN_EFFORT: u64 = 300_000;

/// Something that the author of a game should know beside its verdict.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case")
)]
#[non_exhaustive]
pub enum Hint {
    /// The game is won if its tokens know their causal past. So its processes are told too little.
    WonWithCausalMemory,
    /// The game is won if every transition is fair.
    WonWithFairness,
    /// The game is won only because tokens of the environment remember more than their colours. In the
    /// strategy that was found, those on these places do.
    NeedsEnvironmentMemory(Vec<PlaceId>),
}

/// A variant of a game that is easier to win.
#[derive(Clone, Copy)]
pub(crate) enum WhatIf {
    CausalMemory,
    Fairness,
}

impl WhatIf {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::CausalMemory => "what if tokens knew their causal past",
            Self::Fairness => "what if all were fair",
        }
    }

    /// Whether the variant can have another verdict than the game.
    pub(crate) fn differs(self, game: &PtNet) -> bool {
        match self {
            Self::CausalMemory => game.has_processes(),
            Self::Fairness => {
                game.has_liveness_goals() && !game.transitions().all(|t| game.is_fair(t))
            }
        }
    }

    /// The hint, if the variant is won within so many steps.
    pub(crate) fn hint(
        self,
        game: &RepresentedNet,
        steps: u64,
        control: &Control,
    ) -> Result<Option<Hint>, Stopped> {
        let (variant, hint) = match self {
            Self::CausalMemory => (game.without_processes(), Hint::WonWithCausalMemory),
            Self::Fairness => (game.with_all_fair(), Hint::WonWithFairness),
        };
        let decide = |part: &Control| Ok(decide(&variant, &Options::default(), part)?.verdict());
        let verdict = control.attempt(steps.min(LONG_EFFORT), decide)?;
        Ok((verdict == Some(Verdict::Realizable)).then_some(hint))
    }
}

impl Answer {
    /// Adds the hints that the race has had no time for. The verdict has taken so many steps.
    pub(crate) fn add_hints(
        &mut self,
        game: &RepresentedNet,
        steps: u64,
        control: &Control,
    ) -> Result<(), Stopped> {
        if let Some(win) = self.win() {
            let find = |part: &Control| environment_memory(game, win, part);
            let found = control.attempt(WIN_EFFORT + steps / 2, find);
            self.hints.clear();
            self.hints.extend(found?.flatten());
        } else if self.verdict == Verdict::Unrealizable && self.hints.is_empty() {
            for variant in [WhatIf::CausalMemory, WhatIf::Fairness] {
                if variant.differs(game.pt()) {
                    self.hints.extend(variant.hint(game, LOSS_EFFORT, control)?);
                }
            }
        }
        Ok(())
    }
}

fn environment_memory(
    game: &RepresentedNet,
    win: Win<'_>,
    control: &Control,
) -> Result<Option<Hint>, Stopped> {
    let pt = game.pt();
    if pt.has_processes() {
        return Ok(None);
    }
    let strategy = match win {
        Win::Plan(plan) => CopyNet::read(pt, &translate(game, plan, control)?),
        Win::Lead(strategy) => CopyNet::read(pt, &strategy.net(game, control)?),
        Win::Net(strategy) => CopyNet::read(pt, strategy.net()),
    };
    let copies = strategy.map_or_else(|_| Vec::new(), |strategy| strategy.copies(pt.place_count()));
    let remembering = pt
        .places()
        .zip(copies)
        .filter(|(place, copies)| pt.is_env(*place) && copies.len() > 1);
    let places = Vec::from_iter(remembering.map(|(place, _)| place));
    let is_needed = !places.is_empty() && bounded::needs_environment_memory(pt, control)?;
    Ok(is_needed.then_some(Hint::NeedsEnvironmentMemory(places)))
}
