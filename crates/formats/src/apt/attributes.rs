//! The attributes of APT: `key` or `key=value`, in the options and in brackets after a name.
//!
//! Other tools add attributes of their own, which are ignored. One that is nearly ours, or is ours
//! in the wrong spot, gets a warning.

use super::keys::{OF_PLACES, OF_TRANSITIONS, SPELLING};
use super::lexer::{Kind, Token};
use super::parser::Parser;
use crate::diagnostic::{Fault, Result, Shown};
use crate::draft::Node;
use crate::symbols::Name;

pub(super) struct Attribute<'a> {
    pub(super) key: Token<'a>,
    pub(super) value: Option<Token<'a>>,
}

/// What the brackets after a name say.
#[derive(Default)]
pub(super) struct Attributes<'a> {
    pub(super) node: Node<'a>,
    pub(super) spelling: Option<&'a str>,
}

/// Whether `key` may be a slip for `ours`: misspelt, cut short, or part of a longer word.
fn resembles(key: &str, ours: &str) -> bool {
    let (key, ours) = (key.to_ascii_lowercase(), ours.to_ascii_lowercase());
    let tolerance = 1 + ours.len() / 7;
    let is_part = key.len() >= 3 && ours.starts_with(&key);
    is_part
        || key.starts_with(&ours)
        || key.ends_with(&ours)
        || (key.len().abs_diff(ours.len()) <= tolerance
            && strsim::osa_distance(&key, &ours) <= tolerance)
}

impl<'a> Parser<'a, '_> {
    /// Reads one attribute, and warns if its key is nearly one of `known`.
    pub(super) fn attribute(&mut self, known: &[&str]) -> Result<Attribute<'a>> {
        let key = self.lexer.expect(Kind::Word, "a key")?;
        if key.text.eq_ignore_ascii_case("inhibitor") {
            return Err(Fault::unsupported(
                key.span,
                "inhibitor arcs are not supported",
            ));
        }
        if !known.contains(&key.text)
            && self.strange_keys.insert((key.text, known.len()))
            && let Some(help) = advice(key.text, known)
        {
            let message = format!("the unknown key {} is ignored", Shown(key.text));
            self.reading.warnings.ignored(key.span, message, &help);
        }
        if !self.lexer.eat("=")? {
            return Ok(Attribute { key, value: None });
        }
        match self.lexer.peek().kind {
            Kind::String | Kind::Word | Kind::Decimal => Ok(Attribute {
                key,
                value: Some(self.lexer.advance()?),
            }),
            _ => Err(self.lexer.expected("a string or a number")),
        }
    }

    /// Reads `[key, key=value, …]`, if it is there. Only the `known` keys count.
    pub(super) fn attributes(&mut self, known: &[&str]) -> Result<Attributes<'a>> {
        let Attributes {
            mut node,
            mut spelling,
        } = Attributes::default();
        let is_open = self.lexer.eat("[")?;
        while is_open && !self.lexer.eat("]")? {
            let attribute = self.attribute(known)?;
            match attribute.key.text {
                key if !known.contains(&key) => {}
                "env" => node.env = self.mark(&attribute)?,
                "bad" => node.bad = self.mark(&attribute)?,
                "transient" => node.transient = self.truth(&attribute),
                "fair" => node.fair = self.truth(&attribute),
                "uncontrollable" => node.uncontrollable = self.truth(&attribute),
                "process" => group(&mut node.process, &attribute)?,
                "action" => group(&mut node.action, &attribute)?,
                SPELLING => spelling = attribute.value.map(|value| value.text),
                _ => {
                    let label = attribute.value.map(|value| value.text.into());
                    if node.label.is_some() && node.label != label {
                        return Err(attribute.key.name().duplicate("attribute"));
                    }
                    node.label = label;
                }
            }
            if !self.lexer.eat(",")? {
                self.lexer.expect_symbol("]", "`,` or `]`")?;
                break;
            }
        }
        Ok(Attributes { node, spelling })
    }

    /// The value of an attribute that ADAM does not know, and which can therefore say no.
    fn truth(&mut self, Attribute { key, value }: &Attribute<'a>) -> bool {
        let Some(value) = value else { return true };
        match &*value.text.trim().to_ascii_lowercase() {
            "true" | "yes" | "1" => true,
            "false" | "no" | "0" => false,
            _ => {
                let message = format!("{} is ignored, for its value is unknown", Shown(key.text));
                let help = "write `\"true\"` or `\"false\"`";
                self.reading.warnings.ignored(value.span, message, help);
                false
            }
        }
    }

    /// A mark counts by its presence, so a value that denies it is suspect.
    fn mark(&mut self, Attribute { key, value }: &Attribute<'a>) -> Result<bool> {
        let Some(value) = value else { return Ok(true) };
        let span = key.span.to(value.span);
        let written = Shown(&self.reading.source.text()[span.range()]);
        let is = |word: &str| value.text.trim().eq_ignore_ascii_case(word);
        let help = "leave the attribute out to say no";
        if is("false") {
            let message = format!("{written} is ambiguous: ADAM takes any value as true");
            return Err(Fault::malformed(span, message).help(help));
        }
        if is("no") || is("0") {
            let message = format!("{written} counts as true, since its value is ignored");
            self.reading.warnings.ignored(span, message, help);
        }
        Ok(true)
    }
}

/// What to tell of a key that is none of the `known`, if it looks meant for us.
fn advice(key: &str, known: &[&str]) -> Option<String> {
    let near = |keys: &[&'static str]| {
        let mut meaningful = keys.iter().filter(|&&k| k != "label" && k != SPELLING);
        meaningful.find(|ours| resembles(key, ours)).copied()
    };
    // Many tools have longer keys that start with `label`.
    let is_near = |ours: &&&str| match **ours {
        "label" | SPELLING => strsim::osa_distance(&key.to_ascii_lowercase(), ours) <= 1,
        _ => resembles(key, ours),
    };
    if let Some(meant) = known.iter().find(is_near) {
        return Some(format!("did you mean `{meant}`?"));
    }
    let of_place = near(&OF_PLACES).map(|ours| format!("`{ours}` belongs to a place"));
    of_place
        .or_else(|| near(&OF_TRANSITIONS).map(|ours| format!("`{ours}` belongs to a transition")))
}

/// Takes the name of the node's process or action.
fn group<'a>(slot: &mut Option<Name<'a>>, Attribute { key, value }: &Attribute<'a>) -> Result<()> {
    let Some(value) = value.filter(|value| !value.text.trim().is_empty()) else {
        let message = format!("{} needs a name", Shown(key.text));
        return Err(Fault::malformed(key.span, message).help(format!("write `{}=\"…\"`", key.text)));
    };
    match slot.replace(Name::new(value.text.trim(), value.span)) {
        Some(earlier) if earlier.text != value.text.trim() => {
            Err(key.name().duplicate("attribute"))
        }
        _ => Ok(()),
    }
}
