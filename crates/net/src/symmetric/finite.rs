//! The game in which every endless play that stays safe is won.

use super::builder::SymmetricNetBuilder;
use super::net::SymmetricNet;
use super::parts::GoalKind;
use super::sorts::SymmetricNetError;
use super::term::Term;
use crate::id::SymPlaceId;
use crate::{Limits, RepresentedNet};

impl RepresentedNet {
    /// A game that is won only if the system can avoid every *finite* loss of this one, or `None` if
    /// this one has no goal that an endless play can miss. Without progress goals, the converse holds too.
    ///
    /// A new token can step on a bad place together with any transient token. It has to refuse that,
    /// so a play that ends with a transient place marked is a deadlock. With progress goals it can
    /// take that step alone, so that no play may end.
    #[doc(hidden)]
    pub fn finite_losses(&self, limits: &Limits) -> Option<SymmetricNet> {
        let mut builder = SymmetricNetBuilder::from_net(self.symmetric()).with_limits(limits);
        let goals = &mut builder.parts.goals;
        goals.retain(|goal| goal.kind == GoalKind::Never);
        if goals.len() == self.symmetric().goals().len() {
            return None;
        }
        self.add_warden(&mut builder).ok()?;
        Some(builder.build())
    }

    fn add_warden(&self, builder: &mut SymmetricNetBuilder) -> Result<(), SymmetricNetError> {
        let (net, pt) = (self.symmetric(), self.pt());
        let mut alarms: Vec<Option<(SymPlaceId, Vec<Term>)>> = Vec::new();
        alarms.extend((pt.progress_goals().len() > 0).then_some(None));
        for origin in net.places() {
            let transient = Vec::from_iter(self.places_of(origin).filter(|&p| pt.is_transient(p)));
            // One transition for all colours keeps the symmetries, which constants would break.
            if transient.len() == self.places_of(origin).len() {
                let variable = |&class| builder.add_variable("_", class).map(Term::from);
                let tuple = net.place_sort(origin).iter().map(variable);
                alarms.push(Some((origin, tuple.collect::<Result<_, _>>()?)));
                continue;
            }
            let tuple = |place| self.place_origin(place).1.iter().map(|&c| Term::from(c));
            alarms.extend(
                transient
                    .into_iter()
                    .map(|p| Some((origin, tuple(p).collect()))),
            );
        }

        let (warden, rung) = (
            builder.add_place("Warden", &[])?,
            builder.add_place("Rung", &[])?,
        );
        builder
            .add_initial_tokens(warden, Term::DOT)?
            .set_bad(rung, true)?;
        for token in alarms {
            let alarm = builder.add_transition("alarm");
            builder
                .add_input(alarm, warden, Term::DOT)?
                .add_output(alarm, rung, Term::DOT)?;
            if let Some((place, tuple)) = token {
                builder.add_input(alarm, place, Term::Tuple(tuple))?;
            }
        }
        Ok(())
    }
}
