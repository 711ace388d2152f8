//! The stored shape of a flaw, which later releases must go on reading.

use petrisynth_net::{Play, TransitionId};
use serde::{Deserialize, Serialize};

use super::findings::Finding;
use super::flaw::Flaw;
use super::violation::Violation;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Flaw", deny_unknown_fields)]
pub(super) struct Stored {
    violation: Violation,
    firings: Vec<TransitionId>,
    cycle: Vec<TransitionId>,
    description: String,
}

impl From<Flaw> for Stored {
    fn from(flaw: Flaw) -> Self {
        Self {
            violation: flaw.violation(),
            firings: flaw.firings().to_vec(),
            cycle: flaw.cycle().to_vec(),
            description: flaw.description,
        }
    }
}

impl From<Stored> for Flaw {
    fn from(stored: Stored) -> Self {
        let finding = Finding {
            violation: stored.violation,
            play: Play::new(stored.firings, stored.cycle),
        };
        let description = stored.description;
        Self {
            finding,
            description,
        }
    }
}
