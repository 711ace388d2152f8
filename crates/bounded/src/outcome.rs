//! What the engine answers.

use std::fmt;

use petrisynth_check::Refutation;
use petrisynth_net::{Meter, PtNet, Stopped, TransitionId};

use crate::search::Winner;

/// The answer of [`solve`](crate::solve). Ids are those of the represented P/T net.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "lowercase")
)]
#[non_exhaustive]
#[must_use]
#[allow(clippy::large_enum_variant, reason = "there is one for each game")]
pub enum Outcome {
    /// The system wins with this strategy, which the checker has accepted.
    Realizable(Strategy),
    /// The system has no winning strategy, and the checker has accepted this proof. The proof is
    /// `None` if the loss is certain long before its plays have all been listed, if the
    /// control stops the work in between, or if the loss takes an endless play.
    Unrealizable(Option<Refutation>),
    /// The game is not safe, and there is no verdict. The last firing of this play puts a second token
    /// on a place or into a process; if the play is empty, the initial marking has one.
    Unsafe(Vec<TransitionId>),
    /// The effort of the options is spent, or only strategies were looked for and there is none.
    Unknown(Unknown),
}

/// A finite winning strategy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct Strategy {
    net: PtNet,
    has_system_loop: bool,
}

impl Strategy {
    pub(crate) fn new(winner: &Winner, game: &PtNet, meter: &Meter<'_>) -> Result<Self, Stopped> {
        Ok(Self {
            net: winner.strategy.write(game, |_| String::new(), meter)?,
            has_system_loop: winner.has_system_loop,
        })
    }

    /// The net. Each node is labelled with the name of the game's node that it copies.
    pub fn net(&self) -> &PtNet {
        &self.net
    }

    /// The net, by value.
    pub fn into_net(self) -> PtNet {
        self.net
    }

    /// Whether the system can run for ever without the environment. That avoids deadlock, but is seldom
    /// what the author of a game meant. It is given only if a further search has found no strategy
    /// that always comes to rest.
    pub fn has_system_loop(&self) -> bool {
        self.has_system_loop
    }
}

/// What is known of a game that has no verdict. It displays as one sentence.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct Unknown {
    pub(crate) too_few_copies: usize,
    pub(crate) counterexamples: usize,
    pub(crate) has_processes: bool,
}

impl Unknown {
    /// No winning strategy has at most this many copies of each place. So 1 rules out the strategies
    /// without memory, and 0 says nothing.
    pub fn too_few_copies(&self) -> usize {
        self.too_few_copies
    }

    /// The number of plays that candidates have lost.
    pub fn counterexample_count(&self) -> usize {
        self.counterexamples
    }
}

impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.too_few_copies {
            0 => f.write_str("no strategy was found, and none is ruled out"),
            1 => f.write_str("no strategy without memory wins"),
            states if self.has_processes => write!(f, "no machines of up to {states} states win"),
            copies => write!(
                f,
                "no strategy with at most {copies} copies of each place wins"
            ),
        }
    }
}
