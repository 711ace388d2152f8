//! A P/T net as a symmetric net without classes.

use std::sync::Arc;

use super::net::SymmetricNet;
use super::parts::{Goal, GoalKind, Parts, Place, Rule, Transition};
use super::term::Term;
use crate::id::{PlaceId, SymPlaceId};
use crate::pt::net::PtNet;

/// The net with no classes. Nodes keep their names and indices; labels are left out.
///
/// Each forbidden combination becomes a goal, and the transient places together one more.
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
        let transition = |transition| Transition {
            name: net.transition_name(transition).to_owned(),
            rule: rule(net.preset(transition), net.postset(transition)),
            label: None,
        };
        let goal = |kind, tokens: &[_]| Goal {
            kind,
            rule: rule(tokens, &[]),
        };
        let never = net
            .combinations()
            .map(|combination| goal(GoalKind::Never, net.combination(combination)));
        let transient = Vec::from_iter(net.transient_places().iter().map(|&place| (place, 1)));
        let transient = (!transient.is_empty()).then(|| goal(GoalKind::Transient, &transient));
        Self(Arc::new(Parts {
            name: net.name().to_owned(),
            places: net.places().map(place).collect(),
            transitions: net.transitions().map(transition).collect(),
            goals: never.chain(transient).collect(),
            ..Parts::default()
        }))
    }
}

fn rule(inputs: &[(PlaceId, u32)], outputs: &[(PlaceId, u32)]) -> Rule {
    let arc =
        |&(place, weight): &(PlaceId, u32)| (SymPlaceId::new(place.index()), weight * Term::DOT);
    Rule {
        inputs: inputs.iter().map(arc).collect(),
        outputs: outputs.iter().map(arc).collect(),
        ..Rule::default()
    }
}
