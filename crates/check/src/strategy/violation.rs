//! The conditions on a winning strategy, as the ways to break them.

use petrisynth_net::{CombinationId, PlaceId, ProcessId, ProgressId, TransitionId};

/// A condition on winning strategies that a net breaks.
///
/// Ids are those of the strategy, except where a variant says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "kebab-case", deny_unknown_fields)
)]
#[non_exhaustive]
pub enum Violation {
    /// The place has no label, or one that names no place of the game.
    PlaceLabel(PlaceId),
    /// The transition has no label, or one that names no transition of the game.
    TransitionLabel(TransitionId),
    /// This place *of the game* starts with another number of tokens than its copies do.
    InitialMarking(PlaceId),
    /// The labels do not map the transition's preset one to one onto the game's.
    Preset(TransitionId),
    /// The labels do not map the transition's postset one to one onto the game's.
    Postset(TransitionId),
    /// The place holds more than one token.
    Unsafe(PlaceId),
    /// The place is marked, and copies a bad place.
    BadPlace(PlaceId),
    /// The strategy cannot move, although this transition *of the game* is enabled.
    Deadlock(TransitionId),
    /// Two enabled transitions share a system place.
    Nondeterminism {
        /// The system place in both presets.
        place: PlaceId,
        /// The two transitions.
        transitions: [TransitionId; 2],
    },
    /// Two enabled transitions copy the same transition of the game.
    SharedLabel([TransitionId; 2]),
    /// This transition *of the game* is enabled and the strategy lacks it, although no system
    /// place in its preset refuses it always.
    UnjustifiedRefusal(TransitionId),
    /// All tokens of this forbidden combination *of the game* are there.
    Combination(CombinationId),
    /// This transient place *of the game* stays marked for ever.
    Starvation(PlaceId),
    /// An obligation of this progress goal *of the game* is never met.
    Progress(ProgressId),
    /// This process *of the game* has a second token.
    SecondToken(ProcessId),
    /// These two copies of a place outside the processes can both be marked, so its token remembers.
    MemoryOutside([PlaceId; 2]),
    /// A process learns more than its own actions and places.
    Eavesdropping {
        /// Two transitions of one action, which take the same copy from the process.
        transitions: [TransitionId; 2],
        /// The different copies of one place that they give it.
        places: [PlaceId; 2],
    },
}
