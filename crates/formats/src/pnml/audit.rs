//! Accounts for every element, attribute and text of a net that the reader gives no meaning.
//!
//! What is known to change nothing passes, what is known to change the net's behaviour is refused,
//! and the rest is reported, once for each name. So nothing that could matter is dropped in silence.

use std::borrow::Cow;
use std::collections::HashSet;

use super::vocabulary::{Content, Effect, STATEMENTS, TOOL, TOOL_VERSIONS, extension, shape};
use super::xml::Element;
use crate::diagnostic::{Fault, Result, Shown};
use crate::reading::Reading;
use crate::source::Span;
use crate::symbols::Name;

/// An attribute or a child that its owner's shape does not have.
struct Extra<'a> {
    owner: Element<'a>,
    key: &'a str,
    /// What it says, unless that is more than a text.
    value: Option<Cow<'a, str>>,
    span: Span,
    /// The child, if it is no attribute.
    element: Option<Element<'a>>,
}

impl<'a> Extra<'a> {
    fn attribute(owner: Element<'a>, (key, value): (&'a str, Name<'a>)) -> Self {
        let (span, value) = (value.span, Some(value.text));
        Self {
            owner,
            key,
            value,
            span,
            element: None,
        }
    }

    fn child(owner: Element<'a>, child: Element<'a>) -> Self {
        let (key, value, span) = (child.tag(), plain_value(child), child.span());
        Self {
            owner,
            key,
            value,
            span,
            element: Some(child),
        }
    }

    fn shown(&self) -> String {
        match self.element {
            Some(element) => format!("element {}", element.shown()),
            None => format!("attribute {}", Shown(self.key)),
        }
    }

    /// The unsupported feature that it turns on, as an extension of an `owner`.
    fn feature(&self, owner: &str) -> Option<String> {
        let (extension, value) = (extension(owner, self.key), self.value.as_deref());
        let says_inhibitor = value.is_some_and(|value| value.to_lowercase().contains("inhibit"));
        match extension.effect {
            _ if extension.is_neutral(value) => None,
            _ if owner == "arc" && says_inhibitor => Some("inhibitor arcs".to_owned()),
            Effect::ArcType => Some(format!("arcs of the type {}", Shown(value.unwrap_or("…")))),
            Effect::Unsupported(feature) => Some(feature.to_owned()),
            Effect::None | Effect::Priority | Effect::Unknown => None,
        }
    }
}

/// The one text that an element holds, such as `1` in `<priority><value>1</value></priority>`.
fn plain_value(mut element: Element<'_>) -> Option<Cow<'_, str>> {
    const MOST_WRAPPERS: usize = 3;
    for _ in 0..=MOST_WRAPPERS {
        if let Some(value) = element.attribute("value") {
            return Some(value.text);
        }
        let mut children = element.children();
        match (children.next(), children.next()) {
            (None, _) => {
                let text = element.text().text;
                return (!text.is_empty() || element.attributes().next().is_none()).then_some(text);
            }
            (Some(only), None) if matches!(only.tag(), "text" | "value" | "expression") => {
                element = only
            }
            _ => break,
        }
    }
    None
}

/// Audits the document's `root` and, of its nets, only `net`.
pub(super) fn audit<'a>(
    root: Element<'a>,
    net: Element<'a>,
    reading: &mut Reading<'_>,
) -> Result<()> {
    let mut audit = Audit {
        reading,
        reported: HashSet::new(),
        priority: None,
    };
    let mut open = vec![root];
    while let Some(element) = open.pop() {
        if element.tag() != "net" || element == net {
            let first = open.len();
            audit.element(element, &mut open)?;
            open[first..].reverse();
        }
    }
    Ok(())
}

struct Audit<'r, 's> {
    reading: &'r mut Reading<'s>,
    reported: HashSet<String>,
    /// The priority of the first transition, which all others must share.
    priority: Option<String>,
}

impl Audit<'_, '_> {
    /// Judges all that `element` holds beyond its shape, and adds its other children to `open`.
    fn element<'a>(&mut self, element: Element<'a>, open: &mut Vec<Element<'a>>) -> Result<()> {
        let shape = shape(element.tag());
        let listed: Option<&[&str]> = match shape.content {
            Content::Labels(tags) | Content::Only(tags) => Some(tags),
            Content::Text => Some(&["text", "value"]),
            Content::Parts | Content::Annotation => None,
        };
        let is_known = |key| matches!(key, "id" | "name") || shape.attributes.contains(&key);
        let attributes = element.attributes().filter(|&(key, _)| !is_known(key));
        let mut extras =
            Vec::from_iter(attributes.map(|attribute| Extra::attribute(element, attribute)));
        for child in element.all_children() {
            match child.tag() {
                "name" | "graphics" => {}
                "toolspecific" if child.is_of_tool(TOOL) => {
                    check_goals(element, child)?;
                    self.tool_name(child);
                    open.push(child);
                }
                "toolspecific" => self.tool_specific(element, child),
                tag if listed.is_none_or(|tags| tags.contains(&tag)) => open.push(child),
                _ => extras.push(Extra::child(element, child)),
            }
        }
        if element.tag() == "transition" {
            self.priority(element, &extras)?;
        }
        for extra in &extras {
            let expected = extra.element.and(listed).unwrap_or(shape.attributes);
            self.extra(extra, expected, shape.content)?;
        }
        self.bare_text(element, shape.content)
    }

    fn extra(&mut self, extra: &Extra<'_>, expected: &[&str], content: Content) -> Result<()> {
        let Extra {
            owner, key, span, ..
        } = *extra;
        if let Some(feature) = extra.feature(owner.tag()) {
            return Err(Fault::unsupported(
                span,
                format!("{feature} are not supported"),
            ));
        }
        if let Some(element) = extra.element.filter(|&element| holds_nodes(element)) {
            let message = format!(
                "{} holds a subprocess or a module, which is not supported",
                element.shown()
            );
            return Err(Fault::unsupported(span, message).help("export the net flat, or on pages"));
        }
        let extension = extension(owner.tag(), key);
        if extension.effect == Effect::Priority || extension.is_neutral(extra.value.as_deref()) {
            return Ok(());
        }
        // Where the reader finds no value of its own, the unknown child must be what holds it.
        let replaces_value = extra.element.is_some()
            && match content {
                Content::Text => owner.value()?.text.is_empty(),
                Content::Only(_) => true,
                Content::Labels(_) | Content::Parts | Content::Annotation => false,
            };
        if replaces_value || looks_meant_for_us(key, expected) {
            let fault =
                Fault::unsupported(span, format!("the {} is not supported here", extra.shown()))
                    .suggest(key, expected.iter().copied());
            return Err(match expected {
                [] => fault,
                _ => fault.help(format!("expected one of {}", expected.join(", "))),
            });
        }
        let help = "what only another tool needs belongs in <toolspecific>";
        self.report(
            span,
            format!("the unknown {} is ignored", extra.shown()),
            help,
        );
        Ok(())
    }

    /// Refuses a transition whose priority differs from that of the first. None at all counts as 0.
    fn priority(&mut self, transition: Element<'_>, extras: &[Extra<'_>]) -> Result<()> {
        let is_priority =
            |extra: &&Extra<'_>| extension("transition", extra.key).effect == Effect::Priority;
        let stated = extras.iter().filter(is_priority);
        let mut stated = Vec::from_iter(stated.map(|extra| (extra.value.as_deref(), extra.span)));
        if stated.is_empty() {
            stated.push((Some(""), transition.span()));
        }
        for (value, span) in stated {
            let rank = value.map(|value| match value.trim() {
                "" => "0".to_owned(),
                text => text
                    .parse()
                    .map_or(text.to_owned(), |rank: f64| rank.to_string()),
            });
            if rank.is_none_or(|rank| *self.priority.get_or_insert_with(|| rank.clone()) != rank) {
                return Err(Fault::unsupported(span, "priorities are not supported")
                    .help("they are accepted only where all transitions have the same"));
            }
        }
        Ok(())
    }

    /// Judges text that stands between the children of an element that has no text of its own.
    /// Stray punctuation, which some contest models have, says nothing.
    fn bare_text(&mut self, element: Element<'_>, content: Content) -> Result<()> {
        if matches!(content, Content::Text | Content::Annotation)
            || matches!(element.tag(), "text" | "value")
        {
            return Ok(());
        }
        let has_words = |part: &Name<'_>| part.text.contains(char::is_alphanumeric);
        let Some(Name { span, .. }) = element.bare_texts().find(has_words) else {
            return Ok(());
        };
        if element.tag() == "structure" && element.children().next().is_none() {
            return Err(Fault::unsupported(
                span,
                "`<structure>` holds a text, and no elements",
            ));
        }
        let message = format!("the text in {} is ignored", element.shown());
        self.report(span, message, "a remark belongs in an XML comment");
        Ok(())
    }

    /// Says so if our `<toolspecific>` spells our name in another way.
    fn tool_name(&mut self, ours: Element<'_>) {
        if let Some(name) = ours.attribute("tool").filter(|name| name.text != TOOL) {
            let message = format!("the tool {} is read as `{TOOL}`", Shown(&name.text));
            self.report(name.span, message, "write the name in lower case");
        }
    }

    /// By the standard a `<toolspecific>` changes nothing, but some tools keep their extensions there.
    fn tool_specific(&mut self, owner: Element<'_>, tool: Element<'_>) {
        let name = tool.attribute("tool").map(|name| name.text.to_lowercase());
        let is_near = name.is_some_and(|name| {
            name.contains(TOOL) || (name.len() < 20 && strsim::osa_distance(&name, TOOL) <= 2)
        });
        let is_ours = |child: Element<'_>| {
            let has_tokens = child.descendants().any(|inner| inner.tag() == "tokens");
            STATEMENTS.contains(&child.tag()) && has_tokens
        };
        if is_near || tool.children().any(is_ours) {
            let message = "this <toolspecific> is ignored, for it is another tool's".to_owned();
            self.report(
                tool.span(),
                message,
                "goals and statements need `tool=\"petrisynth\"`",
            );
        }
        for element in tool.descendants() {
            let mut child = Extra::child(owner, element);
            // ProM and pm4py write `<property key="priority">2</property>`.
            let key = element.attributes().find(|(key, _)| *key == "key");
            child.key = key.as_ref().map_or(child.key, |(_, value)| &value.text);
            let attributes = element
                .attributes()
                .map(|attribute| Extra::attribute(owner, attribute));
            for extra in attributes.chain([child]) {
                let is_ranked = extension(owner.tag(), extra.key).effect == Effect::Priority
                    && !matches!(extra.value.as_deref(), Some("" | "0" | "1"));
                let feature = extra.feature(owner.tag());
                if let Some(feature) = feature.or(is_ranked.then(|| "priorities".to_owned())) {
                    let message = format!("{feature} in <toolspecific> are ignored");
                    self.report(
                        extra.span,
                        message,
                        "the net may behave otherwise in the tool that wrote it",
                    );
                }
            }
        }
    }

    fn report(&mut self, span: Span, message: String, help: &str) {
        if self.reported.insert(message.clone()) {
            self.reading.warnings.ignored(span, message, help);
        }
    }
}

/// Refuses a `<toolspecific>` of ours that the reader would not find or not understand.
fn check_goals(owner: Element<'_>, goals: Element<'_>) -> Result<()> {
    if !matches!(owner.tag(), "net" | "page") {
        return Err(goals.malformed("of this tool belongs in a <net> or a <page>"));
    }
    let version = goals.required("version")?;
    if !TOOL_VERSIONS.contains(&version.text.trim()) {
        let message = format!(
            "version {} of the goals is not supported",
            Shown(&version.text)
        );
        return Err(Fault::unsupported(version.span, message).help(format!(
            "this release reads versions {}",
            TOOL_VERSIONS.join(" and ")
        )));
    }
    Ok(())
}

/// Whether an unknown element declares places or transitions, or is one in the wrong spot.
fn holds_nodes(element: Element<'_>) -> bool {
    element.descendants().any(|inner| {
        matches!(inner.tag(), "place" | "transition" | "arc") && inner.attribute("id").is_some()
    })
}

/// Whether an unknown name is a slip for an `expected` one, a mark of a game, or a kind of arc.
fn looks_meant_for_us(key: &str, expected: &[&str]) -> bool {
    let key = key.to_ascii_lowercase();
    let is_near = |known: &&str| strsim::osa_distance(&key, &known.to_ascii_lowercase()) <= 1;
    expected.iter().any(is_near)
        || key.ends_with("arc")
        || matches!(
            &*key,
            "env" | "bad" | "game" | "guard" | "never" | "transient" | "whenever" | "eventually"
        )
}
