//! The stored forms of P/T nets, markings and witnesses. Nodes are referred to by index.
//!
//! Whatever is no node is an entry among the transitions, marked by the postset [`STATEMENT`]:
//!
//! | Name | Label | Preset |
//! |---|---|---|
//! | `never`, `transient` | | its tokens |
//! | `process` | its name | its places |
//! | `fair`, `uncontrollable`, `action`: of the last transition | the action's name | |
//! | `whenever`, `eventually` | | the trigger |
//! | `or`: of the last progress goal | | an alternative |

use serde::{Deserialize, Serialize};

use super::form::{Restored, stored_as};
use crate::class::ClassViolation;
use crate::id::{PlaceId, TransitionId};
use crate::play::Play;
use crate::pt::builder::PtNetBuilder;
use crate::pt::marking::Marking;
use crate::pt::net::PtNet;
use crate::pt::progress::ProgressGoal;
use crate::witness::Witness;

/// A postset that no transition has, since no net has that place.
const STATEMENT: [(PlaceId, u32); 1] = [(PlaceId::new(u32::MAX as usize), 1)];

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

fn statement(name: &str, label: Option<&str>, tokens: &[(PlaceId, u32)]) -> Transition {
    Transition {
        name: name.to_owned(),
        label: label.map(str::to_owned),
        preset: tokens.to_vec(),
        postset: STATEMENT.to_vec(),
    }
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
        let mut entries = Vec::with_capacity(net.transition_count());
        for t in net.transitions() {
            entries.push(Transition {
                name: net.transition_name(t).to_owned(),
                label: net.transition_label(t).map(str::to_owned),
                preset: net.preset(t).to_vec(),
                postset: net.postset(t).to_vec(),
            });
            entries.extend(net.is_fair(t).then(|| statement("fair", None, &[])));
            entries
                .extend((net.is_uncontrollable(t)).then(|| statement("uncontrollable", None, &[])));
            entries.extend((net.given_action(t)).map(|name| statement("action", Some(name), &[])));
        }
        let combinations = net.combinations().map(|c| net.combination(c));
        entries.extend(combinations.map(|tokens| statement("never", None, tokens)));
        let transient = net.transient_places().iter();
        entries.extend(transient.map(|&p| statement("transient", None, &[(p, 1)])));
        for process in net.processes() {
            let places = Vec::from_iter(net.process_places(process).iter().map(|&p| (p, 1)));
            entries.push(statement(
                "process",
                Some(net.process_name(process)),
                &places,
            ));
        }
        for goal in net.progress_goals().map(|goal| net.progress_goal(goal)) {
            entries.push(match goal.trigger() {
                Some(trigger) => statement("whenever", None, trigger),
                None => statement("eventually", None, &[]),
            });
            entries.extend(
                goal.alternatives()
                    .map(|tokens| statement("or", None, tokens)),
            );
        }
        Self {
            name: net.name().to_owned(),
            places: net.places().map(place).collect(),
            transitions: entries,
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
        let (mut last, mut progress) = (None, Vec::new());
        for Transition {
            name,
            label,
            preset,
            postset,
        } in self.transitions
        {
            if postset == STATEMENT {
                match (&*name, label, &*preset, last, progress.last_mut()) {
                    ("never", ..) => _ = builder.add_combination(preset),
                    ("transient", _, &[(place, 1)], ..) => _ = builder.set_transient(place, true),
                    ("fair", _, [], Some(t), _) => _ = builder.set_fair(t, true),
                    ("uncontrollable", _, [], Some(t), _) => {
                        _ = builder.set_uncontrollable(t, true)
                    }
                    ("action", Some(name), [], Some(t), _) => _ = builder.set_action(t, name),
                    ("process", Some(name), ..) => {
                        let process = builder.add_process(name);
                        for (place, _) in preset {
                            builder.set_process(place, process);
                        }
                    }
                    ("whenever", ..) => progress.push((Some(preset), Vec::new())),
                    ("eventually", _, [], ..) => progress.push((None, Vec::new())),
                    ("or", .., Some((_, alternatives))) => alternatives.push(preset),
                    _ => {
                        return Err(format!("`{name}` is no goal or statement in this form").into());
                    }
                }
                continue;
            }
            let transition = *last.insert(builder.add_transition(name));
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
        for (trigger, alternatives) in progress {
            builder.add_progress_goal(ProgressGoal::new(trigger.as_deref(), alternatives));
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
            Play::new(self.prefix, self.cycle),
        ))
    }
}
