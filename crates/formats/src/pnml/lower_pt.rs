//! From the outline of a PNML net to a labelled P/T net.

use petrisynth_net::{GoalKind, Guard, PtNet};

use super::annotations::{Amount, INSCRIPTION, MARKING, game_marks};
use super::declarations::{EqualRanges, Scope};
use super::outline::{Link, Outline, label};
use super::xml::{Element, Tree};
use crate::diagnostic::{Fault, Result};
use crate::draft::{Draft, Flow, Node, Role, Tokens};
use crate::plain::plain_count;
use crate::reading::Reading;

/// Nodes are named by their ids, and labelled by their `<name>`s.
pub(crate) fn read_strategy(reading: &mut Reading<'_>) -> Result<PtNet> {
    let tree = Tree::parse(reading.source, reading.limits)?;
    let outline = Outline::new(tree.root(), reading)?;
    let mut scope = Scope::new(&outline.declarations, reading.limits, EqualRanges::Merged)?;
    let mut draft = Draft {
        name: outline.name.clone(),
        ..Draft::default()
    };
    let node = |element| -> Result<Node<'_>> {
        let (env, bad) = game_marks(element)?;
        Ok(Node {
            name: element.required("id")?,
            label: label(element)?.map(|name| name.text),
            env,
            bad,
            transient: false,
        })
    };
    for &element in &outline.places {
        if !scope.place_sort(element)?.is_empty() {
            return Err(Fault::unsupported(
                element.span(),
                "this place has colours, but a strategy is a P/T net",
            ));
        }
        let place = node(element)?;
        let count = scope.plain_tokens(element, &MARKING)?.unwrap_or(0);
        draft.marking.push(Tokens {
            place: place.name.clone(),
            count,
        });
        draft.places.push(place);
    }
    for (&element, links) in outline.transitions.iter().zip(&outline.links) {
        let [inputs, outputs] = scope.plain_arcs(element, links, &draft.places)?;
        let transition = node(element)?;
        draft.flows.push(Flow {
            transition: transition.name.clone(),
            inputs,
            outputs,
        });
        draft.transitions.push(transition);
    }
    for goal in &outline.goals {
        let [tokens, _] = scope.plain_arcs(goal.element, &goal.links, &draft.places)?;
        if goal.kind == GoalKind::Never {
            draft.forbidden.push(tokens);
            continue;
        }
        for (link, tokens) in goal.links.iter().zip(tokens) {
            draft.places[link.place].transient |= tokens.count > 0;
        }
    }
    scope.report_overruled(reading);
    Ok(draft.build(Role::Strategy, reading)?.0)
}

impl<'a> Scope<'a> {
    /// The inputs and the outputs of a strategy's transition or goal, which can have no guard.
    fn plain_arcs(
        &mut self,
        element: Element<'a>,
        links: &[Link<'a>],
        places: &[Node<'a>],
    ) -> Result<[Vec<Tokens<'a>>; 2]> {
        if self.condition(element)?.0 != Guard::TRUE {
            let message = format!(
                "this {} has a guard, but a strategy is a P/T net",
                element.shown()
            );
            return Err(Fault::unsupported(element.span(), message));
        }
        let [mut inputs, mut outputs] = [Vec::new(), Vec::new()];
        for link in links {
            let count = self.plain_tokens(link.element, &INSCRIPTION)?.unwrap_or(1);
            let side = if link.is_input {
                &mut inputs
            } else {
                &mut outputs
            };
            side.push(Tokens {
                place: places[link.place].name.clone(),
                count,
            });
        }
        Ok([inputs, outputs])
    }

    fn plain_tokens(&mut self, node: Element<'a>, amount: &Amount) -> Result<Option<u32>> {
        let Some((term, span)) = self.tokens(node, amount, &[])? else {
            return Ok(None);
        };
        let count = (plain_count(&term).and_then(|count| count.try_into().ok()))
            .ok_or_else(|| Fault::malformed(span, format!("more than {} tokens", u32::MAX)));
        count.map(Some)
    }
}
