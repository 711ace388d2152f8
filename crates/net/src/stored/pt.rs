//! The stored forms of P/T nets, markings and witnesses. Nodes are referred to by index.
//!
//! A goal is an entry among the transitions. It is named `never` or `transient`, has its tokens as
//! its preset, and is marked by the postset [`GOAL`].

use serde::{Deserialize, Serialize};

use super::form::{Restored, stored_as};
use crate::class::ClassViolation;
use crate::id::{PlaceId, TransitionId};
use crate::pt::builder::PtNetBuilder;
use crate::pt::marking::Marking;
use crate::pt::net::PtNet;
use crate::symmetric::parts::GoalKind;
use crate::witness::Witness;

/// A postset that no transition has, since no net has that place.
const GOAL: [(PlaceId, u32); 1] = [(PlaceId::new(u32::MAX as usize), 1)];

stored_as!(PtNet, StoredNet);
stored_as!(Marking, StoredMarking);
stored_as!(Witness, StoredWitness);

#[derive(Serialize, Deserialize)]
#[serde(rename = "PtNet", deny_unknown_fields)]
struct StoredNet {
    name: String,
    places: Vec<Place>,
    transitions: Vec<Transition>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Place {
    name: String,
    label: Option<String>,
    env: bool,
    bad: bool,
    tokens: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Transition {
    name: String,
    label: Option<String>,
    preset: Vec<(PlaceId, u32)>,
    postset: Vec<(PlaceId, u32)>,
}

impl StoredNet {
    fn of(net: &PtNet) -> Self {
        let place = |p| Place {
            name: net.place_name(p).to_owned(),
            label: net.place_label(p).map(str::to_owned),
            env: net.is_env(p),
            bad: net.is_bad(p),
            tokens: net.initial_tokens(p),
        };
        let transition = |t| Transition {
            name: net.transition_name(t).to_owned(),
            label: net.transition_label(t).map(str::to_owned),
            preset: net.preset(t).to_vec(),
            postset: net.postset(t).to_vec(),
        };
        let goal = |kind: GoalKind, preset| Transition {
            name: kind.keyword().to_owned(),
            label: None,
            preset,
            postset: GOAL.to_vec(),
        };
        let never =
            (net.combinations()).map(|c| goal(GoalKind::Never, net.combination(c).to_vec()));
        let transient =
            (net.transient_places().iter()).map(|&p| goal(GoalKind::Transient, vec![(p, 1)]));
        Self {
            name: net.name().to_owned(),
            places: net.places().map(place).collect(),
            transitions: net
                .transitions()
                .map(transition)
                .chain(never)
                .chain(transient)
                .collect(),
        }
    }

    fn restore(self) -> Restored<PtNet> {
        let mut builder = PtNetBuilder::new(self.name);
        for Place {
            name,
            label,
            env,
            bad,
            tokens,
        } in self.places
        {
            let place = builder.add_place(name);
            builder
                .set_env(place, env)
                .set_bad(place, bad)
                .set_initial_tokens(place, tokens);
            if let Some(label) = label {
                builder.set_place_label(place, label);
            }
        }
        for Transition {
            name,
            label,
            preset,
            postset,
        } in self.transitions
        {
            if postset == GOAL {
                match (&*name, &*preset) {
                    ("never", _) => _ = builder.add_combination(preset),
                    ("transient", &[(place, 1)]) => _ = builder.set_transient(place, true),
                    _ => return Err("a goal is `never`, or `transient` for one place".into()),
                }
                continue;
            }
            let transition = builder.add_transition(name);
            for (place, weight) in preset {
                builder.add_input(transition, place, weight);
            }
            for (place, weight) in postset {
                builder.add_output(transition, place, weight);
            }
            if let Some(label) = label {
                builder.set_transition_label(transition, label);
            }
        }
        Ok(builder.build()?)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(transparent)]
struct StoredMarking(Vec<(PlaceId, u32)>);

impl StoredMarking {
    fn of(marking: &Marking) -> Self {
        Self(marking.marked().to_vec())
    }

    fn restore(self) -> Restored<Marking> {
        let marking: Marking = self.0.iter().copied().collect();
        if marking.marked() != self.0 {
            return Err("a marking lists its places in order, each once and with tokens".into());
        }
        Ok(marking)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Witness", deny_unknown_fields)]
struct StoredWitness {
    violation: ClassViolation,
    prefix: Vec<TransitionId>,
    cycle: Vec<TransitionId>,
}

impl StoredWitness {
    fn of(witness: &Witness) -> Self {
        Self {
            violation: witness.violation(),
            prefix: witness.prefix().to_vec(),
            cycle: witness.cycle().to_vec(),
        }
    }

    fn restore(self) -> Restored<Witness> {
        if self.cycle.is_empty() == (self.violation == ClassViolation::SystemLoop) {
            return Err("a witness has a cycle exactly if it shows a system loop".into());
        }
        Ok(Witness::new(
            self.violation,
            self.prefix.len(),
            [self.prefix, self.cycle].concat(),
        ))
    }
}
