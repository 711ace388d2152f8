//! From the outline of a PNML net to a symmetric net, or to a labelled P/T net.

use std::borrow::Cow;
use std::collections::HashMap;

use petrisynth_net::{ClassId, GoalKind, Guard, PtNet, SymPlaceId, SymmetricNet, Term};

use super::declarations::{EqualRanges, Scope, unsupported};
use super::operators::only_operand;
use super::outline::{Link, Outline, label};
use super::xml::{Element, Tree, agreed};
use crate::assembly::{Arc, at};
use crate::diagnostic::{Fault, Result, WarningKind};
use crate::draft::{Draft, Flow, Name, Node, Role, Tokens};
use crate::names::Namer;
use crate::plain::plain_count;
use crate::reading::{Reading, Spans, parse_count};
use crate::scan::is_number;
use crate::source::Span;

/// How a place or an arc says its tokens: the tags of a term and of a number, and an attribute.
struct Amount {
    term: &'static str,
    number: &'static str,
    attribute: &'static str,
}

const MARKING: Amount = Amount {
    term: "hlinitialMarking",
    number: "initialMarking",
    attribute: "initialMarking",
};
const INSCRIPTION: Amount = Amount {
    term: "hlinscription",
    number: "inscription",
    attribute: "weight",
};

pub(crate) fn read(reading: &mut Reading<'_>) -> Result<(SymmetricNet, Spans)> {
    let tree = Tree::parse(reading.source, reading.limits)?;
    let outline = Outline::new(tree.root(), reading)?;
    // A net that is no game keeps its idle transitions, since they count among its firings.
    let is_game = !outline.goals.is_empty()
        || outline
            .places
            .iter()
            .any(|place| place.children().any(|child| child.tag() == "game"));
    let names = (
        node_names(&outline.places)?,
        node_names(&outline.transitions)?,
    );
    let lower = |equal_ranges| {
        let mut scope = Scope::new(&outline.declarations, reading.limits, equal_ranges)?;
        scope.net.builder.set_name(&*outline.name);
        scope.add_places(&outline, &names.0)?;
        scope.add_transitions(&outline, &names.1, is_game)?;
        scope.add_goals(&outline)?;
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
    fn place_sort(&mut self, place: Element<'a>) -> Result<Vec<ClassId>> {
        let Some(annotation) = place.child("type")? else {
            return Ok(Vec::new());
        };
        match structure(annotation)? {
            Some(sort) => self.sort(sort, None, self.depth()),
            None if annotation.value()?.text.is_empty() => Ok(Vec::new()),
            None => self.named_sort(&annotation.value()?, self.depth()),
        }
    }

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

    fn add_transitions(
        &mut self,
        outline: &Outline<'a>,
        names: &[Name<'_>],
        is_game: bool,
    ) -> Result<()> {
        for ((&element, links), name) in outline.transitions.iter().zip(&outline.links).zip(names) {
            let (arcs, guard, span) = self.arcs_and_guard(element, links)?;
            if !(is_game && arcs.is_empty()) {
                self.net.add_transition(name, arcs, guard, span)?;
            }
        }
        Ok(())
    }

    fn add_goals(&mut self, outline: &Outline<'a>) -> Result<()> {
        for goal in &outline.goals {
            let (arcs, guard, span) = self.arcs_and_guard(goal.element, &goal.links)?;
            let tokens = arcs
                .into_iter()
                .map(|arc| (arc.place, arc.term, arc.span))
                .collect();
            self.net
                .add_goal(goal.kind, goal.element.span(), tokens, guard, span)?;
        }
        Ok(())
    }

    /// The arcs of a transition or a goal, and its guard with the place where that stands.
    fn arcs_and_guard(
        &mut self,
        element: Element<'a>,
        links: &[Link<'a>],
    ) -> Result<(Vec<Arc>, Guard, Span)> {
        self.on_arcs.clear();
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

    fn condition(&mut self, transition: Element<'a>) -> Result<(Guard, Span)> {
        let Some(annotation) = transition.child("condition")? else {
            return Ok((Guard::TRUE, transition.span()));
        };
        match structure(annotation)? {
            Some(guard) => Ok((self.guard(guard, self.depth())?, guard.span())),
            None if matches!(&*annotation.value()?.text, "" | "true") => {
                Ok((Guard::TRUE, annotation.span()))
            }
            None => Err(text_only(annotation)),
        }
    }

    /// The tokens of a marking or an inscription, if the node has one. A term goes before a number,
    /// since some tools write the size of the bag beside it.
    fn tokens(
        &mut self,
        node: Element<'a>,
        amount: &Amount,
        sort: &[ClassId],
    ) -> Result<Option<(Term, Span)>> {
        let child = node.child(amount.number)?.map(Element::value).transpose()?;
        let mut number = agreed([child, node.attribute(amount.attribute)])?;
        if let Some(annotation) = node.child(amount.term)? {
            if let Some(element) = structure(annotation)? {
                let bag = self.bag(element, Some(sort), self.depth())?;
                self.net.expect_sort(sort, &bag.sort, element.span())?;
                if let (Some(size), Some(number)) = (plain_count(&bag.term), number)
                    && parse_tokens(&number).ok().map(u64::from) != Some(size)
                {
                    self.overruled.get_or_insert(number.span);
                }
                return Ok(Some((bag.term, element.span())));
            }
            let text = annotation.value()?;
            if !text.text.is_empty() && !is_number(&text.text) {
                return Err(text_only(annotation));
            }
            number = agreed([Some(text), number])?;
        }
        let Some(number) = number else {
            return Ok(None);
        };
        let (count, span) = (parse_tokens(&number)?, number.span);
        if count > 0 {
            self.net.expect_sort(sort, &[], span)?;
        }
        Ok(Some((count * Term::all(sort), span)))
    }

    fn report_overruled(&self, reading: &mut Reading<'_>) {
        if let Some(span) = self.overruled {
            let message =
                "this number is ignored, for the term beside it says otherwise".to_owned();
            reading
                .warnings
                .push(WarningKind::Ignored, span, message, "give the tokens once");
        }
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

/// A number of plain tokens. PIPE puts the name of its one kind of token in front.
fn parse_tokens(Name { text, span }: &Name<'_>) -> Result<u32> {
    parse_count(text.strip_prefix("Default,").unwrap_or(text), *span)
}

/// What the `<structure>` of an annotation holds, if anything.
fn structure(annotation: Element<'_>) -> Result<Option<Element<'_>>> {
    if let Some(other) = annotation
        .children()
        .find(|child| !matches!(child.tag(), "text" | "structure"))
    {
        return Err(other.unexpected("`<structure>` or `<text>`"));
    }
    let structure = annotation
        .child("structure")?
        .filter(|structure| structure.children().next().is_some());
    structure.map(only_operand).transpose()
}

fn text_only(annotation: Element<'_>) -> Fault {
    Fault::unsupported(
        annotation.span(),
        format!("{} has only a text, and no <structure>", annotation.shown()),
    )
    .help("the text is for people; export the net with its structure")
}

/// Whether a place is the environment's, and whether it is bad.
fn game_marks(place: Element<'_>) -> Result<(bool, bool)> {
    let (mut env, mut bad) = (false, false);
    for mark in place.child("game")?.iter().flat_map(|game| game.children()) {
        match mark.tag() {
            "env" => env = true,
            "bad" => bad = true,
            _ => {
                return Err(unsupported(mark, "mark of a safety game", &["env", "bad"]));
            }
        }
        let said = mark.value()?;
        if !matches!(&*said.text, "" | "true") {
            return Err(mark
                .malformed("counts by its presence, so a value is ambiguous")
                .help("leave the element out to say no"));
        }
    }
    Ok((env, bad))
}

/// Distinct names for nodes of one kind: a node's `<name>` if no other has it, or else its id.
fn node_names<'a>(nodes: &[Element<'a>]) -> Result<Vec<Name<'a>>> {
    let labels = nodes
        .iter()
        .map(|&node| label(node))
        .collect::<Result<Vec<_>>>()?;
    let mut uses: HashMap<Cow<'a, str>, usize> = HashMap::new();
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
