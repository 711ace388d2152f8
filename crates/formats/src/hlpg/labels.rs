//! The labels of a strategy's nodes. Without `copies`, a node copies its namesake, colours and all.

use std::borrow::Cow;

use petrisynth_net::{ColourTerm, SymPlaceId, SymTransitionId};

use super::guards::components;
use super::scope::Scope;
use super::syntax::Expr;
use crate::assembly::at;
use crate::diagnostic::Result;
use crate::source::Span;
use crate::symbols::Name;

/// The name of a node of the game, and where the file gives it.
type Original<'a> = (Cow<'a, str>, Span);

#[derive(Default)]
pub(super) struct Labels<'a> {
    /// Each with the number of the original's colours.
    places: Vec<(SymPlaceId, Original<'a>, usize)>,
    /// For each transition in turn. Without colours, it has those of its own mode.
    transitions: Vec<(Original<'a>, Option<Vec<ColourTerm>>)>,
}

impl<'a> Labels<'a> {
    pub(super) fn add_place(&mut self, place: SymPlaceId, original: &Name<'a>, colours: usize) {
        self.places
            .push((place, (original.text.clone(), original.span), colours));
    }

    pub(super) fn add_transition(
        &mut self,
        scope: &mut Scope<'_>,
        name: &Name<'a>,
        original: Option<(Name<'a>, Option<Expr<'a>>)>,
    ) -> Result<()> {
        self.transitions.push(match original {
            None => ((name.text.clone(), name.span), None),
            Some((original, colours)) => {
                let colours = colours.iter().flat_map(components);
                let colours = colours.map(|colour| Ok(scope.colour(colour, None)?.0));
                (
                    (original.text, original.span),
                    Some(colours.collect::<Result<_>>()?),
                )
            }
        });
        Ok(())
    }

    /// Labels the net. All its arcs must be there, since they fix the order of each mode.
    pub(super) fn attach(self, scope: &mut Scope<'_>) -> Result<()> {
        let builder = &mut scope.net.builder;
        let net = builder.clone().build();
        for (place, (name, span), colours) in self.places {
            builder
                .set_place_label(place, name, colours)
                .map_err(at(span))?;
        }
        for (index, ((name, span), colours)) in self.transitions.into_iter().enumerate() {
            let transition = SymTransitionId::new(index);
            let mode = net.mode_variables(transition).iter().map(|&x| x.into());
            let colours = colours.unwrap_or_else(|| mode.collect());
            builder
                .set_transition_label(transition, name, colours)
                .map_err(at(span))?;
        }
        Ok(())
    }
}
