//! XML as a tree of elements with spans, refused in advance if it would cost more than its size.

use std::collections::HashMap;

use petrisynth_net::{Limit, Limits};
use roxmltree::{Error, Node, ParsingOptions};

use crate::diagnostic::{Fault, Result, Shown};
use crate::reading::{past_fixed, within};
use crate::source::{Position, Source, Span};
use crate::symbols::Name;

/// How deep the parser follows entities within entities.
const ENTITY_DEPTH: u64 = 10;
/// The parser compares all pairs of attributes of an element. PNML needs three.
const MOST_ATTRIBUTES: usize = 256;

pub(super) struct Tree<'a> {
    document: roxmltree::Document<'a>,
    /// The length of the white space in front, which XML forbids and people leave.
    offset: usize,
}

impl<'a> Tree<'a> {
    pub(super) fn parse(source: &'a Source, limits: &Limits) -> Result<Self> {
        check_entities(source, limits)?;
        check_attributes(source)?;
        let text = source.text().trim_start();
        let offset = source.text().len() - text.len();
        let options = ParsingOptions {
            allow_dtd: true,
            ..ParsingOptions::default()
        };
        match roxmltree::Document::parse_with_options(text, options) {
            Ok(document) => Ok(Self { document, offset }),
            Err(error) => Err(explain(&error, source, source.position(offset))),
        }
    }

    pub(super) fn root(&self) -> Element<'_> {
        Element {
            node: self.document.root_element(),
            offset: self.offset,
        }
    }
}

fn explain(error: &Error, source: &Source, origin: Position) -> Fault {
    let (row, column) = (error.pos().row as usize, error.pos().col as usize);
    let column = if row == 1 {
        origin.column + column - 1
    } else {
        column
    };
    let span = source.span_at(Position {
        line: origin.line + row - 1,
        column,
    });
    match error {
        Error::EntityReferenceLoop(_) => {
            let message = format!(
                "XML entities nest over {ENTITY_DEPTH} deep, or one holds over 255 references"
            );
            past_fixed(Limit::Nesting(ENTITY_DEPTH), span, message)
        }
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream | Error::NoRootNode => {
            Fault::malformed(source.end(), "the XML ends too early").help("is the file complete?")
        }
        _ => {
            let cause = error
                .to_string()
                .replace(&format!(" at {}", error.pos()), "");
            Fault::malformed(span, format!("malformed XML: {cause}"))
        }
    }
}

/// The names between `&` and `;`.
fn references(text: &str) -> impl Iterator<Item = &str> {
    text.split('&')
        .skip(1)
        .filter_map(|rest| Some(rest.split_once(';')?.0))
}

/// Refuses a text that its entities would make larger than the limit on input.
fn check_entities(source: &Source, limits: &Limits) -> Result<()> {
    let text = source.text();
    let Some(first) = text.find("<!ENTITY") else {
        return Ok(());
    };
    let (mut entities, mut end) = (Vec::new(), 0);
    for (at, keyword) in text.match_indices("<!ENTITY") {
        if at < end {
            return Err(Fault::unsupported(
                source.span_of(keyword),
                "an entity within an entity",
            ));
        }
        let rest = &text[at + keyword.len()..];
        let Some(open) = rest
            .find(['"', '\'', '<'])
            .filter(|&open| !rest[open..].starts_with('<'))
        else {
            continue;
        };
        let value = rest[open + 1..]
            .split(&rest[open..=open])
            .next()
            .unwrap_or_default();
        entities.push((rest[..open].trim(), value));
        end = source.span_of(value).end;
    }
    // The parser searches the entities one by one, so a reference also costs their number.
    let expanded = |text: &str, sizes: &HashMap<&str, u64>| {
        let costs = references(text).filter_map(|name| sizes.get(name));
        costs.fold(text.len() as u64, |sum, size| {
            sum.saturating_add(*size)
                .saturating_add(entities.len() as u64)
        })
    };
    let mut sizes = HashMap::new();
    for _ in 0..=ENTITY_DEPTH {
        for &(name, value) in &entities {
            let size = expanded(value, &sizes).max(sizes.get(name).copied().unwrap_or(0));
            sizes.insert(name, size);
        }
    }
    let (size, span) = (
        expanded(text, &sizes),
        Span::new(first, first + "<!ENTITY".len()),
    );
    within(
        size,
        limits.input_bytes,
        Limit::InputBytes,
        span,
        "the expansion of XML entities",
    )
}

fn check_attributes(source: &Source) -> Result<()> {
    let long = source
        .text()
        .split('<')
        .filter(|tag| tag.len() > MOST_ATTRIBUTES);
    for tag in long.filter(|tag| !tag.starts_with(['!', '?'])) {
        let (mut quote, mut count) = (None, 0);
        for byte in tag.bytes() {
            match (quote, byte) {
                (None, b'>') => break,
                (None, b'"' | b'\'') => (quote, count) = (Some(byte), count + 1),
                _ if quote == Some(byte) => quote = None,
                _ => {}
            }
        }
        if count > MOST_ATTRIBUTES {
            let start = source.span_of(tag).start;
            let message = format!("an element has more than {MOST_ATTRIBUTES} attributes");
            return Err(Fault::unsupported(
                Span::new(start.saturating_sub(1), start),
                message,
            ));
        }
    }
    Ok(())
}

/// The one text that several spots give, apart from those that are absent or empty.
pub(super) fn agreed<'a>(
    values: impl IntoIterator<Item = Option<Name<'a>>>,
) -> Result<Option<Name<'a>>> {
    let mut values = values
        .into_iter()
        .flatten()
        .filter(|value| !value.text.is_empty());
    let Some(first) = values.next() else {
        return Ok(None);
    };
    match values.find(|other| other.text.trim() != first.text.trim()) {
        None => Ok(Some(first)),
        Some(other) => {
            let message = format!("{} contradicts {}", Shown(&other.text), Shown(&first.text));
            Err(Fault::malformed(other.span, message).help("give the value once"))
        }
    }
}

/// An element. Namespaces are ignored.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Element<'a> {
    node: Node<'a, 'a>,
    offset: usize,
}

impl<'a> Element<'a> {
    pub(super) fn tag(self) -> &'a str {
        self.node.tag_name().name()
    }

    fn shift(self, range: std::ops::Range<usize>) -> Span {
        Span::new(range.start + self.offset, range.end + self.offset)
    }

    /// The span of `<tag`.
    pub(super) fn span(self) -> Span {
        let start = self.node.range().start;
        let written = &self.node.document().input_text()[start..];
        let length = written.find([' ', '\t', '\n', '/', '>']).unwrap_or(0);
        self.shift(start..start + length)
    }

    pub(super) fn all_children(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let elements = self.node.children().filter(Node::is_element);
        elements.map(move |node| Self { node, ..self })
    }

    /// The child elements, but for `<graphics>` and `<toolspecific>`, which may stand anywhere.
    pub(super) fn children(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.all_children()
            .filter(|child| !matches!(child.tag(), "graphics" | "toolspecific"))
    }

    /// The children with this tag.
    pub(super) fn tagged(self, tag: &str) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.all_children().filter(move |child| child.tag() == tag)
    }

    /// Whether it is a `<toolspecific>` of this tool, in any letter case.
    pub(super) fn is_of_tool(self, tool: &str) -> bool {
        self.attribute("tool")
            .is_some_and(|name| name.text.trim().eq_ignore_ascii_case(tool))
    }

    /// This element and all within it, in the order of the file.
    pub(super) fn descendants(self) -> impl Iterator<Item = Self> {
        let elements = self.node.descendants().filter(Node::is_element);
        elements.map(move |node| Self { node, ..self })
    }

    /// The child with this tag, of which there must not be two.
    pub(super) fn child(self, tag: &str) -> Result<Option<Self>> {
        let mut found = self.tagged(tag);
        match (found.next(), found.next()) {
            (_, Some(second)) => {
                Err(second.malformed(&format!("is given twice in <{}>", self.tag())))
            }
            (first, None) => Ok(first),
        }
    }

    /// The only child, which is `what`.
    pub(super) fn only_child(self, what: &str) -> Result<Self> {
        let mut children = self.children();
        match (children.next(), children.next()) {
            (Some(only), None) => Ok(only),
            (_, Some(second)) => {
                Err(second.unexpected(&format!("only {what} in <{}>", self.tag())))
            }
            (None, None) => Err(self.malformed(&format!("is empty; expected {what}"))),
        }
    }

    /// The keys and values of the attributes.
    pub(super) fn attributes(self) -> impl Iterator<Item = (&'a str, Name<'a>)> {
        self.node.attributes().map(move |attribute| {
            let span = self.shift(attribute.range_value());
            (attribute.name(), Name::new(attribute.value(), span))
        })
    }

    pub(super) fn attribute(self, key: &str) -> Option<Name<'a>> {
        let attribute = self
            .node
            .attributes()
            .find(|attribute| attribute.name() == key)?;
        Some(Name::new(
            attribute.value(),
            self.shift(attribute.range_value()),
        ))
    }

    pub(super) fn required(self, key: &str) -> Result<Name<'a>> {
        self.attribute(key)
            .filter(|value| !value.text.is_empty())
            .ok_or_else(|| self.malformed(&format!("lacks the attribute `{key}`")))
    }

    /// The text inside, without the white space around it that is written as such.
    pub(super) fn text(self) -> Name<'a> {
        let mut parts = self.node.children().filter(Node::is_text);
        let Some(first) = parts.next() else {
            return Name::new("", self.span());
        };
        let mut name = Name::new(first.text().unwrap_or_default(), self.shift(first.range()));
        for part in parts {
            name.text.to_mut().push_str(part.text().unwrap_or_default());
        }
        let written = &self.node.document().input_text()[self.node.range()];
        if name.text.trim_ascii().len() < name.text.len() && !written.contains("&#") {
            name.text = name.text.trim_ascii().to_owned().into();
        }
        name
    }

    /// The texts that stand directly in the element and are more than white space.
    pub(super) fn bare_texts(self) -> impl Iterator<Item = Name<'a>> {
        let parts = self.node.children().filter(Node::is_text);
        parts.filter_map(move |part| {
            let text = part.text().filter(|text| !text.trim_ascii().is_empty())?;
            Some(Name::new(text, self.shift(part.range())))
        })
    }

    /// What an annotation says: in `<text>`, in `<value>` or the attribute `value` as older tools
    /// have it, or bare.
    pub(super) fn value(self) -> Result<Name<'a>> {
        let wrapped =
            [self.child("text")?, self.child("value")?].map(|child| child.map(Self::text));
        let bare = self.bare_texts().next().map(|_| self.text());
        let values = wrapped.into_iter().chain([self.attribute("value"), bare]);
        Ok(agreed(values)?.unwrap_or_else(|| Name::new("", self.span())))
    }

    /// An error that says `<tag> predicate`.
    pub(super) fn malformed(self, predicate: &str) -> Fault {
        Fault::malformed(self.span(), format!("{} {predicate}", self.shown()))
    }

    pub(super) fn unexpected(self, expected: &str) -> Fault {
        Fault::malformed(
            self.span(),
            format!("expected {expected}, found {}", self.shown()),
        )
    }

    /// The tag, for a message.
    pub(super) fn shown(self) -> String {
        Shown(&format!("<{}>", self.tag())).to_string()
    }
}

pub(super) fn integer(value: &Name<'_>) -> Result<i64> {
    value.text.trim().parse().map_err(|_| {
        Fault::malformed(
            value.span,
            format!("expected a whole number, found {}", Shown(&value.text)),
        )
    })
}

/// Refuses an element by its name; `known` are those that could stand in its place.
pub(super) fn unsupported(element: Element<'_>, what: &str, known: &[&str]) -> Fault {
    Fault::unsupported(
        element.span(),
        format!("{} is not supported as a {what}", element.shown()),
    )
    .suggest(element.tag(), known.iter().copied())
    .help(format!("expected one of {}", known.join(", ")))
}
