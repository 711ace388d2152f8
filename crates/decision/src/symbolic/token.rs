//! The dynamic decision set of a representation, as data and as text.

use std::fmt;

use petrisynth_canon::DynamicSubclassId;
use petrisynth_net::{RepresentedNet, SymPlaceId, SymTransitionId};

use super::representation::Representation;
use crate::facts::tokens_of;

/// An element of a dynamic decision set: one token for each tuple of colours of its subclasses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DynamicToken {
    /// Where the tokens lie.
    pub place: SymPlaceId,
    /// A subclass for each class of the place's sort.
    pub tuple: Vec<DynamicSubclassId>,
    /// What each of the tokens allows, or `None` for ⊤.
    pub commitment: Option<Vec<DynamicTransition>>,
}

/// An element of a dynamic commitment set: a transition in all modes over some subclasses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DynamicTransition {
    /// The high-level transition.
    pub transition: SymTransitionId,
    /// A subclass for each of its variables.
    pub mode: Vec<DynamicSubclassId>,
}

impl Representation {
    /// The dynamic decision set, sorted by place and tuple.
    pub fn tokens(&self, net: &RepresentedNet) -> Vec<DynamicToken> {
        let transition = |(transition, mode): (_, &[_])| DynamicTransition {
            transition,
            mode: mode.to_vec(),
        };
        let tokens = tokens_of(net, self.0.facts()).into_iter();
        let tokens = tokens.map(|((place, tuple), allowed)| DynamicToken {
            place,
            tuple: tuple.to_vec(),
            commitment: allowed.map(|allowed| allowed.into_iter().map(transition).collect()),
        });
        tokens.collect()
    }

    /// The representation in the user's names, such as
    /// `{(R(Z2), {h(Z2)}), (Sys(Z1), ⊤), (Sys(Z2), ⊤)} with |Z1| = 2, |Z2| = 1`.
    ///
    /// The subclasses of all classes are numbered through, from 1.
    pub fn display(&self, net: &RepresentedNet) -> impl fmt::Display + use<> {
        let name = |id: DynamicSubclassId| format!("Z{}", id.index() + 1);
        let apply = |head: &str, tuple: &[DynamicSubclassId]| match tuple {
            [] => head.to_owned(),
            _ => format!("{head}({})", list(tuple.iter().copied().map(name))),
        };
        let symmetric = net.symmetric();
        let tokens = self.tokens(net).into_iter().map(|token| {
            let decision = token.commitment.map_or("⊤".to_owned(), |allowed| {
                let allowed = allowed.iter();
                let allowed =
                    allowed.map(|t| apply(symmetric.transition_name(t.transition), &t.mode));
                format!("{{{}}}", list(allowed))
            });
            format!(
                "({}, {decision})",
                apply(symmetric.place_name(token.place), &token.tuple)
            )
        });
        let size = |id| format!("|{}| = {}", name(id), self.0.subclass(id).cardinality());
        let sizes = list(self.0.subclasses().map(size));
        let with = if sizes.is_empty() { "" } else { " with " };
        format!("{{{}}}{with}{sizes}", list(tokens))
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}
