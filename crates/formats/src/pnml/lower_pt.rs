//! From the outline of a PNML net to a labelled P/T net.

use petrisynth_net::{GoalKind, Guard, PtNet};

use super::annotations::{Amount, INSCRIPTION, MARKING, game_marks};
use super::declarations::{EqualRanges, Scope};
use super::outline::{Link, Outline, label};
use super::statements::{Side, Statements};
use super::xml::{Element, Tree};
use crate::diagnostic::{Fault, Result};
use crate::draft::{Draft, Flow, Node, Progress, Role, Tokens};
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
            ..Node::default()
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
    scope.add_plain_statements(&outline.statements, &mut draft)?;
    scope.report_overruled(reading);
    Ok(draft.build(Role::Strategy, reading)?.0)
}

impl<'a> Scope<'a> {
    fn add_plain_statements(&mut self, all: &Statements<'a>, draft: &mut Draft<'a>) -> Result<()> {
        for goal in &all.goals {
            let tokens = self.plain_side(&goal.tokens, draft)?;
            match goal.kind {
                GoalKind::Never => draft.forbidden.push(tokens),
                GoalKind::Transient => {
                    for (link, tokens) in goal.tokens.links.iter().zip(tokens) {
                        draft.places[link.place].transient |= tokens.count > 0;
                    }
                }
                kind => {
                    let sides = goal
                        .alternatives
                        .iter()
                        .map(|side| self.plain_side(side, draft));
                    let alternatives = sides.collect::<Result<_>>()?;
                    draft.progress.push(Progress {
                        trigger: (kind != GoalKind::Eventually).then_some(tokens),
                        alternatives,
                    });
                }
            }
        }
        for process in &all.processes {
            let name = process.element.required("name")?;
            for part in &process.parts {
                let tokens = self.plain_side(part, draft)?;
                for (link, _) in part.links.iter().zip(tokens).filter(|(_, t)| t.count > 0) {
                    let earlier = draft.places[link.place].process.replace(name.clone());
                    if earlier.is_some_and(|earlier| earlier.span != name.span) {
                        return Err(link.element.malformed("names a place of another process"));
                    }
                }
            }
        }
        for &(element, transition) in &all.marks {
            let node = &mut draft.transitions[transition];
            match element.tag() {
                "fair" => node.fair = true,
                "uncontrollable" => node.uncontrollable = true,
                _ => node.action = Some(element.required("name")?),
            }
        }
        Ok(())
    }

    fn plain_side(&mut self, side: &Side<'a>, draft: &Draft<'a>) -> Result<Vec<Tokens<'a>>> {
        let [tokens, _] = self.plain_arcs(side.element, &side.links, &draft.places)?;
        Ok(tokens)
    }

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
