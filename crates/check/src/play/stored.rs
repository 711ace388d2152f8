//! The stored shape of an explanation, which later releases must go on reading.

use petrisynth_net::Play;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::ending::Ending;
use super::explanation::Explanation;
use super::moves::Move;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Explanation", deny_unknown_fields)]
struct Stored {
    stem: Vec<Move>,
    cycle: Vec<Move>,
    ending: Ending,
}

impl Serialize for Explanation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = Stored {
            stem: self.stem().to_vec(),
            cycle: self.cycle().to_vec(),
            ending: self.ending.clone(),
        };
        stored.serialize(serializer)
    }
}

/// Reading refuses what is no explanation on any net. What depends on the net is for
/// [`Explanation::replays_on`].
impl<'de> Deserialize<'de> for Explanation {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Stored {
            stem,
            cycle,
            ending,
        } = Stored::deserialize(deserializer)?;
        let is_unsorted = |step: &Move| match step {
            Move::Commit { allowed, .. } => !allowed.is_sorted_by(|a, b| a < b),
            Move::Fire(_) => false,
        };
        let fault = if stem.iter().chain(&cycle).any(is_unsorted) {
            "a commitment set is not in ascending order"
        } else if !cycle.is_empty()
            && !matches!(ending, Ending::Starvation(_) | Ending::Progress(_))
        {
            "only a play that starves a place or makes no progress has a cycle"
        } else if cycle.first().is_some_and(|step| step.firing().is_none()) {
            "a cycle begins with a firing"
        } else {
            let play = Play::new(stem, cycle);
            return Ok(Self { play, ending });
        };
        Err(de::Error::custom(fault))
    }
}
