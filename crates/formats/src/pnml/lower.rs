//! From the outline of a PNML net to a symmetric net.

use std::collections::HashMap;

use petrisynth_net::{Guard, SymPlaceId, SymTransitionId, SymmetricNet, Term};

use super::annotations::{INSCRIPTION, MARKING, game_marks};
use super::declarations::{EqualRanges, Scope};
use super::outline::{Link, Outline, label};
use super::xml::{Element, Tree};
use crate::assembly::{Arc, at};
use crate::diagnostic::{Fault, Result};
use crate::names::Namer;
use crate::reading::{Reading, Spans};
use crate::source::Span;
use crate::symbols::{Name, Table};

pub(crate) fn read(reading: &mut Reading<'_>) -> Result<(SymmetricNet, Spans)> {
    let tree = Tree::parse(reading.source, reading.limits)?;
    let outline = Outline::new(tree.root(), reading)?;
    // A net that is no game keeps its idle transitions, since they count among its firings.
    let is_game = outline.statements.make_game()
        || outline
            .places
            .iter()
            .any(|place| place.tagged("game").next().is_some());
    let names = (
        node_names(&outline.places)?,
        node_names(&outline.transitions)?,
    );
    let lower = |equal_ranges| {
        let mut scope = Scope::new(&outline.declarations, reading.limits, equal_ranges)?;
        scope.net.builder.set_name(&*outline.name);
        scope.add_places(&outline, &names.0)?;
        scope.hide_variables(&outline.statements)?;
        let transitions = scope.add_transitions(&outline, &names.1, is_game)?;
        scope.add_statements(&outline.statements, &transitions)?;
        Ok(scope)
    };
    let scope = lower(EqualRanges::Apart).or_else(|_: Fault| lower(EqualRanges::Merged))?;
    scope.report_overruled(reading);
    for (name, _) in names
        .1
        .iter()
        .zip(&outline.links)
        .filter(|(_, links)| is_game && links.is_empty())
    {
        reading.dropped_transition(&name.text, name.span);
    }
    Ok(scope.net.finish())
}

impl<'a> Scope<'a> {
    fn add_places(&mut self, outline: &Outline<'a>, names: &[Name<'_>]) -> Result<()> {
        for (&element, name) in outline.places.iter().zip(names) {
            let (sort, (env, bad)) = (self.place_sort(element)?, game_marks(element)?);
            self.net.add_place(name, &sort, env, bad)?;
        }
        // A marking may use the constants of any place's type, so all types come first.
        for (index, &element) in outline.places.iter().enumerate() {
            let place = SymPlaceId::new(index);
            let sort = self.net.place_sort(place).to_vec();
            let Some((term, span)) = self.tokens(element, &MARKING, &sort)? else {
                continue;
            };
            if !self.definitions.is_empty() {
                return Err(Fault::unsupported(
                    span,
                    "a computed colour is not supported in the initial marking",
                ));
            }
            if !matches!(term, Term::Scaled(0, _)) {
                self.net
                    .builder
                    .add_initial_tokens(place, term)
                    .map_err(at(span))?;
            }
        }
        Ok(())
    }

    /// Gives the id of each transition that is kept.
    fn add_transitions(
        &mut self,
        outline: &Outline<'a>,
        names: &[Name<'_>],
        is_game: bool,
    ) -> Result<Vec<Option<SymTransitionId>>> {
        let mut ids = Vec::with_capacity(names.len());
        for ((&element, links), name) in outline.transitions.iter().zip(&outline.links).zip(names) {
            let (arcs, guard, span) = self.arcs_and_guard(element, links)?;
            let is_kept = !(is_game && arcs.is_empty());
            let id = is_kept.then(|| self.net.add_transition(name, arcs, guard, span));
            ids.push(id.transpose()?);
        }
        Ok(ids)
    }

    /// The arcs of a transition or a goal, and its guard with the place where that stands.
    pub(super) fn arcs_and_guard(
        &mut self,
        element: Element<'a>,
        links: &[Link<'a>],
    ) -> Result<(Vec<Arc>, Guard, Span)> {
        self.on_arcs.clear();
        self.net.start_rule();
        let mut arcs = Vec::with_capacity(links.len());
        for link in links {
            let place = SymPlaceId::new(link.place);
            let sort = self.net.place_sort(place).to_vec();
            let (term, span) = match self.tokens(link.element, &INSCRIPTION, &sort)? {
                Some(tokens) => tokens,
                None if sort.is_empty() => (Term::DOT, link.element.span()),
                None => {
                    return Err(link
                        .element
                        .malformed("joins a coloured place, but has no <hlinscription>"));
                }
            };
            arcs.push(Arc {
                place,
                is_input: link.is_input,
                term,
                span,
            });
        }
        let (guard, span) = self.condition(element)?;
        let guard = self
            .definitions
            .drain(..)
            .fold(guard, |all, definition| all & definition);
        Ok((arcs, guard, span))
    }
}

/// Distinct names for nodes of one kind: a node's `<name>` if no other has it, or else its id.
fn node_names<'a>(nodes: &[Element<'a>]) -> Result<Vec<Name<'a>>> {
    let labels = nodes
        .iter()
        .map(|&node| label(node))
        .collect::<Result<Vec<_>>>()?;
    let mut uses: Table<'a, usize> = HashMap::new();
    for label in labels.iter().flatten() {
        *uses.entry(label.text.clone()).or_default() += 1;
    }
    let mut namer = Namer::default();
    let mut own = |label: &Name<'a>| uses[&label.text] == 1 && namer.claim(label.text.clone());
    let labels: Vec<_> = labels
        .into_iter()
        .map(|label| label.filter(&mut own))
        .collect();
    let name = |(node, label): (&Element<'a>, Option<Name<'a>>)| {
        let id = node.required("id")?;
        Ok(Name::new(
            label.map_or_else(|| namer.fresh(id.text), |label| label.text),
            id.span,
        ))
    };
    nodes.iter().zip(labels).map(name).collect()
}
