//! The templates that [`solve`](crate::solve) tries.

mod beliefs;
mod choices;
mod copies;
mod flags;
mod machines;
mod observer;
mod pasts;
mod rounds;
mod shaped;
mod unbounded;
mod uniformity;

use petrisynth_net::{Meter, RepresentedNet};

use self::beliefs::Beliefs;
use self::copies::Copies;
use self::flags::Flags;
use self::machines::Machines;
pub(crate) use self::pasts::Pasts;
use self::rounds::Rounds;
use self::shaped::{Shape, Shaped};
pub(crate) use self::unbounded::Unbounded;
pub use self::uniformity::Uniformity;
use crate::game::Game;
use crate::learner::Template;
use crate::options::Options;

/// What templates are made for.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    pub(crate) game: &'a Game<'a>,
    pub(crate) net: &'a RepresentedNet,
    pub(crate) options: &'a Options,
    /// For work on a memory, which is counted but cannot be stopped.
    pub(crate) meter: &'a Meter<'a>,
}

/// The templates of one kind that suit a game, from the one with the fewest variables on.
pub(crate) type Templates<'a> = Vec<Box<dyn Template + 'a>>;

/// How much of the work the templates of a kind get.
pub(crate) struct Share {
    /// They start behind by so many [head starts](crate::tuning::HEAD_START).
    pub(crate) rank: u64,
    /// What their steps weigh if the game's plays surely end; otherwise; and otherwise with processes.
    pub(crate) weights: [u64; 3],
}

macro_rules! kinds {
    ($($(#[$doc:meta])* $kind:ident: rank $rank:literal, weights $weights:expr, $make:expr;)*) => {
        /// What a token may remember in the strategies that a learner tries. All kinds take part by
        /// default; they can be turned off to test or measure them.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum TemplateKind {
            $($(#[$doc])* $kind,)*
        }

        impl TemplateKind {
            /// Every kind, from the least memory to the most.
            pub const ALL: &'static [Self] = &[$(Self::$kind),*];

            pub(crate) fn share(self) -> Share {
                match self {
                    $(Self::$kind => Share { rank: $rank, weights: $weights },)*
                }
            }

            pub(crate) fn templates<'a>(self, setting: Setting<'a>) -> Templates<'a> {
                let make: fn(Setting<'a>) -> Templates<'a> = match self {
                    $(Self::$kind => $make,)*
                };
                make(setting)
            }
        }
    };
}

// Where plays are finite `Unbounded` is sure to end, and elsewhere `Copies` is the likelier to.
kinds! {
    /// Nothing.
    Memoryless: rank 0, weights [1, 1, 4], |s| Shaped::all(s, Shape::Memoryless);
    /// The transition that made it.
    LastFiring: rank 1, weights [4, 1, 4], |s| Shaped::all(s, Shape::LastFiring);
    /// The move of the environment that it stems from.
    Origin: rank 2, weights [4, 2, 2], |s| Shaped::all(s, Shape::Origin);
    /// Its last firing when it meets others, and its whole past when it acts alone.
    FixedSchedule: rank 3, weights [1, 1, 1], |s| Shaped::all(s, Shape::FixedSchedule);
    /// The transition that made it, and one bit, by rules that are the same for all players.
    Flags: rank 2, weights [1, 2, 2], Flags::all;
    /// How often the environment has started over, modulo the number of players.
    Rounds: rank 2, weights [1, 1, 1], Rounds::all;
    /// One of a growing number of copies of its place. This finds every finite strategy in the end.
    Copies: rank 2, weights [6, 2, 2], Copies::all;
    /// With processes: the markings that its process thinks possible.
    Beliefs: rank 1, weights [4, 4, 6], Beliefs::all;
    /// With processes: one of a growing number of states, in a machine that alike processes share.
    UniformMachines: rank 1, weights [2, 1, 1], Machines::uniform;
    /// With processes: one of a growing number of states. This finds all finite machines in the end.
    Machines: rank 1, weights [2, 1, 1], Machines::all;
    /// Its whole causal past, or all that its process has seen. Only this shows that a game is lost.
    Unbounded: rank 1, weights [1, 3, 6], Unbounded::all;
}
