//! Why a game is lost, as data.

use petrisynth_check::Ending;
use petrisynth_net::{PlaceId, Play, TransitionId};

/// The plays that no strategy can all avoid, and the token whose choice they turn on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Unchecked")
)]
pub struct ExplainedRefutation {
    pub(super) plays: Vec<LosingPlay>,
    pub(super) dilemma: Option<Dilemma>,
}

impl ExplainedRefutation {
    /// Every strategy loses one of these plays. The shortest come first. Unless there are very many,
    /// none can be left out.
    pub fn plays(&self) -> &[LosingPlay] {
        &self.plays
    }

    /// The token that shows best what goes wrong. There is none if the system has no say in the loss.
    pub fn dilemma(&self) -> Option<&Dilemma> {
        self.dilemma.as_ref()
    }
}

/// A firing sequence of the game that ends in a losing marking.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct LosingPlay {
    #[cfg_attr(feature = "serde", serde(rename = "firings", with = "finite"))]
    pub(super) play: Play,
    pub(super) ending: Ending,
}

impl LosingPlay {
    /// The firings, from the initial marking.
    pub fn firings(&self) -> &[TransitionId] {
        self.play.steps()
    }

    /// How the last marking loses. If more than two transitions race there, it names the first two.
    pub fn ending(&self) -> &Ending {
        &self.ending
    }
}

/// A system token that knows the same in several plays, and so has to decide alike in them.
///
/// Whatever it decides is one of the [choices](Self::choices), and each of those leads into a losing
/// play. The other tokens may have ways out of that play, but the remaining plays close them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct Dilemma {
    pub(super) place: PlaceId,
    pub(super) past: Vec<TransitionId>,
    pub(super) choices: Vec<Choice>,
}

impl Dilemma {
    /// The token's place.
    pub fn place(&self) -> PlaceId {
        self.place
    }

    /// The firings that caused the token, which are all that it knows. In a game with processes these
    /// are the steps of its own, and it knows only their actions.
    pub fn past(&self) -> &[TransitionId] {
        &self.past
    }

    /// What it can do. Those that allow one transition come first, and those that wait last.
    pub fn choices(&self) -> &[Choice] {
        &self.choices
    }
}

/// One way in which the token of a [`Dilemma`] can decide, and the play that this loses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(deny_unknown_fields)
)]
pub struct Choice {
    pub(super) allows: Vec<TransitionId>,
    pub(super) refuses: Vec<TransitionId>,
    pub(super) play: usize,
    pub(super) unseen: Vec<TransitionId>,
}

impl Choice {
    /// The transition that it allows, if any. If there are several, it allows two of them, which race.
    pub fn allows(&self) -> &[TransitionId] {
        &self.allows
    }

    /// The transitions that it refuses, if it waits. The game enables them at the end of the play.
    pub fn refuses(&self) -> &[TransitionId] {
        &self.refuses
    }

    /// The index of the play in [`ExplainedRefutation::plays`].
    pub fn play(&self) -> usize {
        self.play
    }

    /// The moves of the environment in that play which the token does not know of, and in which it
    /// differs from the play of another choice.
    pub fn unseen(&self) -> &[TransitionId] {
        &self.unseen
    }
}

/// An explanation as it is read, before its choices are known to name its plays.
#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
#[serde(rename = "ExplainedRefutation", deny_unknown_fields)]
struct Unchecked {
    plays: Vec<LosingPlay>,
    dilemma: Option<Dilemma>,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for ExplainedRefutation {
    type Error = &'static str;

    fn try_from(Unchecked { plays, dilemma }: Unchecked) -> Result<Self, Self::Error> {
        let mut choices = dilemma.iter().flat_map(Dilemma::choices);
        if choices.any(|choice| choice.play >= plays.len()) {
            return Err("a choice names a play that is not there");
        }
        Ok(Self { plays, dilemma })
    }
}

/// A finite play is stored as its firings.
#[cfg(feature = "serde")]
mod finite {
    use petrisynth_net::Play;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub(super) fn serialize<S: Serializer>(play: &Play, out: S) -> Result<S::Ok, S::Error> {
        play.steps().serialize(out)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Play, D::Error> {
        Vec::deserialize(input).map(Play::finite)
    }
}
