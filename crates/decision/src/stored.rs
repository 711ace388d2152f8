//! The stored shape of a decision set. It is a promise to later releases, so it is spelt out here
//! and does not follow the private fields. Places and transitions are their indices.

use petrisynth_net::{PlaceId, TransitionId};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::commitment::Decision;
use crate::set::DecisionSet;
use crate::watch::{CombinationWatch, RaceWatch, SafetyWatch};

#[derive(Serialize, Deserialize)]
#[serde(rename = "DecisionSet", deny_unknown_fields)]
struct Stored {
    tokens: Vec<Token>,
    #[serde(default)]
    race_watches: Vec<Race>,
    #[serde(default)]
    safety_watches: Vec<Safety>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Token {
    place: PlaceId,
    decision: Choice,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Choice {
    Top,
    Committed(Vec<TransitionId>),
    /// This entry is no token, and its place means nothing. It holds what the set remembers for the
    /// goals, if anything. A field of [`Stored`] cannot do that: a format without field names,
    /// which knows no optional fields, would then fail on the sets that were stored without it.
    Goals {
        combination_watches: Vec<Combination>,
        obligations: Vec<PlaceId>,
    },
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Combination {
    lacking: Vec<PlaceId>,
    knowing: Vec<PlaceId>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Race {
    transition: TransitionId,
    gone: Vec<PlaceId>,
    knowing: Vec<PlaceId>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Safety {
    vacated: Vec<PlaceId>,
    knowing: Vec<PlaceId>,
}

impl Serialize for DecisionSet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let tokens = self.tokens().map(|(place, decision)| Token {
            place,
            decision: decision.commitment().map_or(Choice::Top, |commitment| {
                Choice::Committed(commitment.transitions().to_vec())
            }),
        });
        let race = self.race_watches().iter().map(|watch| Race {
            transition: watch.transition(),
            gone: watch.gone().to_vec(),
            knowing: watch.knowing().to_vec(),
        });
        let safety = self.safety_watches().iter().map(|watch| Safety {
            vacated: watch.vacated().to_vec(),
            knowing: watch.knowing().to_vec(),
        });
        let combination = self.combination_watches().iter().map(|watch| Combination {
            lacking: watch.lacking().to_vec(),
            knowing: watch.knowing().to_vec(),
        });
        let goals = (combination.len() + self.obligations().len() > 0).then(|| Token {
            place: PlaceId::new(0),
            decision: Choice::Goals {
                combination_watches: combination.collect(),
                obligations: self.obligations().to_vec(),
            },
        });
        let stored = Stored {
            tokens: tokens.chain(goals).collect(),
            race_watches: race.collect(),
            safety_watches: safety.collect(),
        };
        stored.serialize(serializer)
    }
}

/// Reading refuses two tokens on one place. What depends on the net is for
/// [`DecisionSet::validate`].
impl<'de> Deserialize<'de> for DecisionSet {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Stored::deserialize(deserializer)?;
        let (mut tokens, mut combination, mut obliged) = (Vec::new(), Vec::new(), Vec::new());
        for token in stored.tokens {
            match token.decision {
                Choice::Top => tokens.push((token.place, Decision::Top)),
                Choice::Committed(allowed) => {
                    let allowed = allowed.into_iter().collect();
                    tokens.push((token.place, Decision::Committed(allowed)));
                }
                Choice::Goals {
                    combination_watches,
                    obligations,
                } => {
                    let watch = |w: Combination| CombinationWatch::new(w.lacking, w.knowing);
                    combination.extend(combination_watches.into_iter().map(watch));
                    obliged.extend(obligations);
                }
            }
        }
        let race = (stored.race_watches.into_iter())
            .map(|w| RaceWatch::new(w.transition, w.gone, w.knowing));
        let safety =
            (stored.safety_watches.into_iter()).map(|w| SafetyWatch::new(w.vacated, w.knowing));
        Ok(Self::new(tokens)
            .map_err(de::Error::custom)?
            .with_watches(race, safety)
            .with_combination_watches(combination)
            .with_obligations(obliged))
    }
}
