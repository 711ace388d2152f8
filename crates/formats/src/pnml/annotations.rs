//! What the annotations of a node or an arc say: its sort, tokens, guard and marks.

use petrisynth_net::{ClassId, Guard, Term};

use super::declarations::Scope;
use super::operators::only_operand;
use super::xml::{Element, agreed, unsupported};
use crate::diagnostic::{Fault, Result};
use crate::plain::plain_count;
use crate::reading::{Reading, parse_count};
use crate::scan::is_number;
use crate::source::Span;
use crate::symbols::Name;

/// How a place or an arc says its tokens: the tags of a term and of a number, and an attribute.
pub(super) struct Amount {
    term: &'static str,
    number: &'static str,
    attribute: &'static str,
}

pub(super) const MARKING: Amount = Amount {
    term: "hlinitialMarking",
    number: "initialMarking",
    attribute: "initialMarking",
};
pub(super) const INSCRIPTION: Amount = Amount {
    term: "hlinscription",
    number: "inscription",
    attribute: "weight",
};

impl<'a> Scope<'a> {
    pub(super) fn place_sort(&mut self, place: Element<'a>) -> Result<Vec<ClassId>> {
        let Some(annotation) = place.child("type")? else {
            return Ok(Vec::new());
        };
        match structure(annotation)? {
            Some(sort) => self.sort(sort, None, self.depth()),
            None if annotation.value()?.text.is_empty() => Ok(Vec::new()),
            None => self.named_sort(&annotation.value()?, self.depth()),
        }
    }

    pub(super) fn condition(&mut self, transition: Element<'a>) -> Result<(Guard, Span)> {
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
    pub(super) fn tokens(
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

    pub(super) fn report_overruled(&self, reading: &mut Reading<'_>) {
        if let Some(span) = self.overruled {
            let message = "this number is ignored, for the term beside it says otherwise";
            (reading.warnings).ignored(span, message, "give the tokens once");
        }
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
pub(super) fn game_marks(place: Element<'_>) -> Result<(bool, bool)> {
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
