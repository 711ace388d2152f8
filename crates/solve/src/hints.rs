//! What a game that is not won may lack, and what a win may rest on that its author did not mean.
//!
//! Each hint is proved by deciding a variant of the game. That gets only a counted effort, so a hint that
//! is not given may still be true.

use std::collections::HashSet;

use petrisynth_bounded as bounded;
use petrisynth_net::arcs::places;
use petrisynth_net::{Control, CopyNet, PlaceId, PtNet, RepresentedNet, Stopped};

use crate::answer::{Answer, Verdict, Win};
use crate::decide::decide;
use crate::options::Options;
use crate::tuning::{LONE_PLAYER_EFFORT, LONG_EFFORT, SHORT_EFFORT, WIN_EFFORT};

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
            let found = environment_memory(game, win, steps, control);
            self.hints.clear();
            self.hints.extend(found?);
        } else if self.verdict == Verdict::Unrealizable && self.hints.is_empty() {
            for variant in [WhatIf::CausalMemory, WhatIf::Fairness] {
                if variant.differs(game.pt()) {
                    self.hints
                        .extend(variant.hint(game, SHORT_EFFORT, control)?);
                }
            }
        }
        Ok(())
    }
}

fn environment_memory(
    game: &RepresentedNet,
    win: Win<'_>,
    steps: u64,
    control: &Control,
) -> Result<Option<Hint>, Stopped> {
    let pt = game.pt();
    if pt.has_processes() || colours_tell_all(pt) {
        return Ok(None);
    }
    let effort = if has_lone_player(pt) {
        LONE_PLAYER_EFFORT
    } else {
        WIN_EFFORT
    };
    let is_needed = |part: &Control| bounded::needs_environment_memory(pt, part);
    if control.attempt(effort + steps / 16, is_needed)? != Some(true) {
        return Ok(None);
    }
    let places = control.attempt(SHORT_EFFORT, |part| remembering(game, win, part))?;
    Ok((places.filter(|places| !places.is_empty())).map(Hint::NeedsEnvironmentMemory))
}

/// The places of the environment that have several copies in a strategy.
fn remembering(
    game: &RepresentedNet,
    win: Win<'_>,
    control: &Control,
) -> Result<Vec<PlaceId>, Stopped> {
    let pt = game.pt();
    let strategy = CopyNet::read(pt, &win.spelled(game, control)?);
    let copies = strategy.map_or_else(|_| Vec::new(), |strategy| strategy.copies(pt.place_count()));
    let remembers = |place: &PlaceId| copies.get(place.index()).is_some_and(|all| all.len() > 1);
    Ok(pt
        .places()
        .filter(|&place| pt.is_env(place))
        .filter(remembers)
        .collect())
}

/// Whether the arcs show that the environment never has two tokens.
fn has_lone_player(game: &PtNet) -> bool {
    let players = |arcs: &[(PlaceId, u32)]| arcs.iter().filter(|arc| game.is_env(arc.0)).count();
    players(game.initial_marking().marked()) <= 1
        && (game.transitions()).all(|t| players(game.postset(t)) <= players(game.preset(t)))
}

/// Whether the arcs show that each place from which the environment moves has only one causal past.
fn colours_tell_all(game: &PtNet) -> bool {
    let moving = |&place: &PlaceId| game.is_env(place) && !game.consumers(place).is_empty();
    let mut open = Vec::from_iter(game.places().filter(moving));
    let mut seen = HashSet::<_>::from_iter(open.iter().copied());
    while let Some(place) = open.pop() {
        match (game.initial_tokens(place), game.producers(place)) {
            (_, []) => {}
            (0, &[only]) => {
                let causes = places(game.preset(only));
                open.extend(causes.filter(|&cause| seen.insert(cause)));
            }
            _ => return false,
        }
    }
    true
}
