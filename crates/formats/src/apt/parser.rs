//! The sections of an APT file, read in any order into a [`Draft`].

use std::collections::HashMap;

use super::keys::{GLOBAL_SAFETY, LOCAL_SAFETY, SPELLING};
use super::lexer::{Kind, Lexer, Token};
use crate::diagnostic::{Fault, Result, Shown, WarningKind};
use crate::draft::{Draft, Flow, Name, Node, Tokens};
use crate::reading::{Reading, parse_count};
use crate::source::Span;

const SECTIONS: [&str; 9] = [
    ".name",
    ".description",
    ".type",
    ".options",
    ".places",
    ".transitions",
    ".flows",
    ".initial_marking",
    ".final_markings",
];
const CONDITION_KEYS: [&str; 2] = ["condition", "winningCondition"];
const CONDITIONS: [&str; 3] = [LOCAL_SAFETY, "SAFETY", GLOBAL_SAFETY];

pub(crate) fn parse<'a>(reading: &mut Reading<'a>) -> Result<Draft<'a>> {
    let lexer = Lexer::new(reading.source.text())?;
    let mut parser = Parser {
        lexer,
        reading,
        draft: Draft::default(),
        is_global: None,
        final_markings: Span::default(),
        spellings: HashMap::new(),
    };
    let mut seen = Vec::new();
    while parser.lexer.peek().kind != Kind::End {
        let section = parser
            .lexer
            .expect(Kind::Section, "a section, such as `.places`")?;
        if !seen.contains(&section.text) {
            seen.push(section.text);
        } else if matches!(section.text, ".name" | ".description" | ".type") {
            return Err(Fault::duplicate(section.span, "section", section.text));
        }
        parser.section(section)?;
    }
    // A file that was cut short at a line end is well formed, so say what it lacks.
    if !parser.draft.places.is_empty() && !seen.contains(&".initial_marking") {
        let (span, message) = (
            parser.lexer.peek().span,
            "the file has no `.initial_marking`",
        );
        let help = "every place starts empty; is the file complete?";
        parser
            .reading
            .warnings
            .push(WarningKind::Incomplete, span, message.to_owned(), help);
    }
    Ok(parser.finish())
}

struct Parser<'a, 'r> {
    lexer: Lexer<'a>,
    reading: &'r mut Reading<'a>,
    draft: Draft<'a>,
    /// Whether the winning condition is [`GLOBAL_SAFETY`], once the file has named one.
    is_global: Option<bool>,
    /// The heading of the last section of final markings.
    final_markings: Span,
    /// The names that identifiers stand for.
    spellings: HashMap<&'a str, &'a str>,
}

/// `key` or `key=value`.
struct Attribute<'a> {
    key: Token<'a>,
    value: Option<Token<'a>>,
}

/// What the brackets after a name say.
#[derive(Default)]
struct Attributes<'a> {
    node: Node<'a>,
    spelling: Option<&'a str>,
}

impl<'a> Parser<'a, '_> {
    /// Settles what depends on several sections, which may have come in any order.
    fn finish(mut self) -> Draft<'a> {
        if self.is_global != Some(true) && !self.draft.forbidden.is_empty() {
            self.draft.forbidden.clear();
            self.reading.warnings.push(
                WarningKind::Ignored,
                self.final_markings,
                "the final markings are ignored".to_owned(),
                "to forbid them, set the option `condition=\"GLOBAL_SAFETY\"`",
            );
        }
        if !self.spellings.is_empty() {
            for name in self.draft.names_mut() {
                if let Some(&spelling) = self.spellings.get(&*name.text) {
                    name.text = spelling.into();
                }
            }
        }
        self.draft
    }

    fn section(&mut self, section: Token<'a>) -> Result<()> {
        match section.text {
            ".name" => self.draft.name = self.string()?.into(),
            ".description" => _ = self.string()?,
            ".type" => self.net_type()?,
            ".options" => self.items("an option", Self::option)?,
            ".places" => self.items("the name of a place", |parser| {
                parser.node().map(|node| parser.draft.places.push(node))
            })?,
            ".transitions" => self.items("the name of a transition", |parser| {
                parser
                    .node()
                    .map(|node| parser.draft.transitions.push(node))
            })?,
            ".flows" => self.items("a flow, such as `t: {a} -> {b}`", Self::flow)?,
            ".initial_marking" if self.at_section_end() => {}
            ".initial_marking" => {
                let tokens = self.multiset()?;
                self.draft.marking.extend(tokens);
            }
            ".final_markings" => {
                self.final_markings = section.span;
                while !self.at_section_end() {
                    let tokens = self.multiset()?;
                    self.draft.forbidden.push(tokens);
                    self.lexer.eat(",")?;
                }
            }
            other => {
                return Err(Fault::unknown(section.span, "section", other, SECTIONS)
                    .help(format!("the sections are {}", SECTIONS.join(", "))));
            }
        }
        Ok(())
    }

    fn at_section_end(&self) -> bool {
        matches!(self.lexer.peek().kind, Kind::Section | Kind::End)
    }

    /// Reads items, each starting with a word, up to the next section.
    fn items(&mut self, expected: &str, item: fn(&mut Self) -> Result<()>) -> Result<()> {
        while !self.at_section_end() {
            if self.lexer.peek().kind != Kind::Word {
                return Err(self.lexer.expected(&format!("{expected}, or a section")));
            }
            item(self)?;
            self.lexer.eat(",")?;
        }
        Ok(())
    }

    fn string(&mut self) -> Result<&'a str> {
        Ok(self
            .lexer
            .expect(Kind::String, "a string in quotation marks")?
            .text)
    }

    fn name(&mut self, expected: &str) -> Result<Name<'a>> {
        self.lexer
            .expect(Kind::Word, expected)
            .map(|token| Name::new(token.text, token.span))
    }

    fn net_type(&mut self) -> Result<()> {
        let Token { text, mut span, .. } = self.lexer.expect(Kind::Word, "`LPN` or `PN`")?;
        while self.lexer.peek().span.start == span.end && !self.at_section_end() {
            span = span.to(self.lexer.advance()?.span);
        }
        match &self.reading.source.text()[span.range()] {
            "LPN" | "PN" => Ok(()),
            other => {
                let message = format!("the type {} is not supported", Shown(other));
                let help = match text {
                    "HL" => "APT holds P/T games only; write a high-level game as .hlpg or PNML",
                    _ => "a net has the type `LPN` or `PN`",
                };
                Err(Fault::unsupported(span, message).help(help))
            }
        }
    }

    fn option(&mut self) -> Result<()> {
        let Attribute { key, value } = self.attribute(&CONDITION_KEYS)?;
        if !CONDITION_KEYS.contains(&key.text) {
            return Ok(());
        }
        let value = value.ok_or_else(|| self.lexer.expected("`=` and a winning condition"))?;
        if CONDITIONS.contains(&value.text) {
            let is_global = value.text == GLOBAL_SAFETY;
            if self.is_global.replace(is_global) == Some(!is_global) {
                let message = "this winning condition differs from an earlier one";
                return Err(Fault::malformed(value.span, message));
            }
            return Ok(());
        }
        let message = format!(
            "the winning condition {} is not supported",
            Shown(value.text)
        );
        Err(Fault::unsupported(value.span, message)
            .help("only safety games are: `A_SAFETY`, `SAFETY` or `GLOBAL_SAFETY`"))
    }

    /// Reads one attribute, and warns if its key is one of `known` but for its case.
    fn attribute(&mut self, known: &[&str]) -> Result<Attribute<'a>> {
        let key = self.lexer.expect(Kind::Word, "a key")?;
        if key.text.eq_ignore_ascii_case("inhibitor") {
            return Err(Fault::unsupported(
                key.span,
                "inhibitor arcs are not supported",
            ));
        }
        if let Some(meant) = known
            .iter()
            .find(|k| **k != key.text && k.eq_ignore_ascii_case(key.text))
        {
            let message = format!("the unknown key {} is ignored", Shown(key.text));
            let help = format!("did you mean `{meant}`?");
            self.reading
                .warnings
                .push(WarningKind::Ignored, key.span, message, &help);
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

    /// Reads `[key, key=value, …]`, if it is there.
    fn attributes(&mut self) -> Result<Attributes<'a>> {
        if !self.lexer.eat("[")? {
            return Ok(Attributes::default());
        }
        let (mut node, mut spelling) = (Node::default(), None);
        while !self.lexer.eat("]")? {
            let attribute = self.attribute(&["env", "bad", "transient", "label"])?;
            match attribute.key.text {
                "env" => node.env = self.mark(&attribute)?,
                "bad" => node.bad = self.mark(&attribute)?,
                "transient" => node.transient = self.truth(&attribute),
                SPELLING => spelling = attribute.value.map(|value| value.text),
                "label" => {
                    let label = attribute.value.map(|value| value.text.into());
                    if node.label.is_some() && node.label != label {
                        return Err(Fault::duplicate(attribute.key.span, "attribute", "label"));
                    }
                    node.label = label;
                }
                _ => {}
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
                self.reading
                    .warnings
                    .push(WarningKind::Ignored, value.span, message, help);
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
            self.reading
                .warnings
                .push(WarningKind::Ignored, span, message, help);
        }
        Ok(true)
    }

    fn node(&mut self) -> Result<Node<'a>> {
        let Token { text, span, .. } = self.lexer.expect(Kind::Word, "a name")?;
        let Attributes { node, spelling } = self.attributes()?;
        self.spellings
            .extend(spelling.map(|spelling| (text, spelling)));
        Ok(Node {
            name: Name::new(text, span),
            ..node
        })
    }

    fn flow(&mut self) -> Result<()> {
        let transition = self.name("the name of a transition")?;
        self.lexer
            .expect_symbol(":", "`:` after the name of the transition")?;
        let inputs = self.multiset()?;
        self.lexer.expect_symbol("->", "`->`")?;
        let outputs = self.multiset()?;
        self.attributes()?;
        self.draft.flows.push(Flow {
            transition,
            inputs,
            outputs,
        });
        Ok(())
    }

    /// Reads `{a, 2*b}`.
    fn multiset(&mut self) -> Result<Vec<Tokens<'a>>> {
        self.lexer.expect_symbol("{", "`{`")?;
        let mut tokens = Vec::new();
        while !self.lexer.eat("}")? {
            let (mut place, mut count) = (self.name("the name of a place")?, 1);
            if self.lexer.eat("*")? {
                count = parse_count(&place.text, place.span)?;
                place = self.name("the name of a place")?;
            }
            self.attributes()?;
            tokens.push(Tokens { place, count });
            if !self.lexer.eat(",")? {
                self.lexer.expect_symbol("}", "`,` or `}`")?;
                break;
            }
        }
        tokens.shrink_to_fit();
        Ok(tokens)
    }
}
