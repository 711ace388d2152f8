//! A P/T net as a symmetric net without classes.

use std::sync::Arc;

use super::net::SymmetricNet;
use super::parts::{Goal, GoalKind, Parts, Place, Process, Rule, Transition};
use super::term::Term;
use crate::id::{PlaceId, SymPlaceId};
use crate::pt::net::PtNet;

/// The net with no classes. Nodes keep their names and indices; labels are left out.
///
/// Each forbidden combination becomes a goal, the transient places together one more, and then
/// each progress goal one.
impl From<&PtNet> for SymmetricNet {
    fn from(net: &PtNet) -> Self {
        let place = |place| Place {
            name: net.place_name(place).to_owned(),
            env: net.is_env(place),
            bad: net.is_bad(place),
            initial: Some(net.initial_tokens(place))
                .filter(|&count| count > 0)
                .map(|count| count * Term::DOT),
            ..Place::default()
        };
        let transition = |t| Transition {
            name: net.transition_name(t).to_owned(),
            rule: rule(net.preset(t), net.postset(t)),
            label: None,
            action: net.given_action(t).map(str::to_owned),
            fair: net.is_fair(t),
            uncontrollable: net.is_uncontrollable(t),
        };
        let process = |process| Process {
            name: net.process_name(process).to_owned(),
            parameters: Vec::new(),
            parts: (net.process_places(process).iter())
                .map(|&place| rule(&[(place, 1)], &[]))
                .collect(),
        };
        let goal = |kind, tokens: &[_]| Goal::new(kind, rule(tokens, &[]));
        let progress = net.progress_goals().map(|id| {
            let progress = net.progress_goal(id);
            let mut goal = goal(progress.kind(), progress.trigger().unwrap_or_default());
            goal.rule.alternatives = progress.alternatives().map(terms).collect();
            goal
        });
        let never = net
            .combinations()
            .map(|combination| goal(GoalKind::Never, net.combination(combination)));
        let transient = Vec::from_iter(net.transient_places().iter().map(|&place| (place, 1)));
        let transient = (!transient.is_empty()).then(|| goal(GoalKind::Transient, &transient));
        Self(Arc::new(Parts {
            name: net.name().to_owned(),
            places: net.places().map(place).collect(),
            transitions: net.transitions().map(transition).collect(),
            goals: never.chain(transient).chain(progress).collect(),
            processes: net.processes().map(process).collect(),
            ..Parts::default()
        }))
    }
}

fn terms(tokens: &[(PlaceId, u32)]) -> Vec<(SymPlaceId, Term)> {
    let arc =
        |&(place, weight): &(PlaceId, u32)| (SymPlaceId::new(place.index()), weight * Term::DOT);
    tokens.iter().map(arc).collect()
}

fn rule(inputs: &[(PlaceId, u32)], outputs: &[(PlaceId, u32)]) -> Rule {
    Rule {
        inputs: terms(inputs),
        outputs: terms(outputs),
        ..Rule::default()
    }
}
