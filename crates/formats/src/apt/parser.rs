//! The sections of an APT file, read in any order into a [`Draft`].

use std::collections::{BTreeMap, HashMap, HashSet};

use super::attributes::{Attribute, Attributes};
use super::keys::{
    BAD_AS_FINAL, EXTENDED, GLOBAL_SAFETY, LOCAL_SAFETY, NEVER, OF_PLACES, OF_TRANSITIONS,
};
use super::lexer::{Kind, Lexer, Token};
use crate::diagnostic::{Fault, Result, Shown, WarningKind};
use crate::draft::{Draft, Flow, Node, Progress, Tokens};
use crate::reading::{Reading, parse_count};
use crate::source::Span;
use crate::symbols::Name;

const SECTIONS: [&str; 10] = [
    ".name",
    ".description",
    ".type",
    ".options",
    ".places",
    ".transitions",
    ".flows",
    ".initial_marking",
    ".final_markings",
    ".progress",
];
const CONDITION_KEYS: [&str; 2] = ["condition", "winningCondition"];
const OPTIONS: [&str; 3] = [CONDITION_KEYS[0], CONDITION_KEYS[1], BAD_AS_FINAL];
const CONDITIONS: [&str; 4] = [LOCAL_SAFETY, "SAFETY", GLOBAL_SAFETY, EXTENDED];

pub(crate) fn parse<'a>(reading: &mut Reading<'a>) -> Result<Draft<'a>> {
    let lexer = Lexer::new(reading.source.text())?;
    let mut parser = Parser {
        lexer,
        reading,
        draft: Draft::default(),
        is_global: None,
        final_markings: Span::default(),
        has_bad_as_final: false,
        repeating: BTreeMap::new(),
        spellings: HashMap::new(),
        strange_keys: HashSet::new(),
    };
    let mut seen = Vec::new();
    while parser.lexer.peek().kind != Kind::End {
        let section = parser
            .lexer
            .expect(Kind::Section, "a section, such as `.places`")?;
        if !seen.contains(&section.text) {
            seen.push(section.text);
        } else if matches!(section.text, ".name" | ".description" | ".type") {
            return Err(section.name().duplicate("section"));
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

pub(super) struct Parser<'a, 'r> {
    pub(super) lexer: Lexer<'a>,
    pub(super) reading: &'r mut Reading<'a>,
    draft: Draft<'a>,
    /// Whether the final markings are forbidden, once the file has named a winning condition.
    is_global: Option<bool>,
    /// The heading of the last section of final markings.
    final_markings: Span,
    has_bad_as_final: bool,
    /// The forbidden combinations that stand in options, by their positions among all.
    repeating: BTreeMap<usize, Vec<Tokens<'a>>>,
    /// The names that identifiers stand for.
    spellings: HashMap<&'a str, &'a str>,
    /// The unknown keys that have been judged, each with the number of known keys where it stood.
    pub(super) strange_keys: HashSet<(&'a str, usize)>,
}

impl<'a> Parser<'a, '_> {
    /// Settles what depends on several sections, which may have come in any order.
    fn finish(mut self) -> Draft<'a> {
        if self.is_global != Some(true) && !self.draft.forbidden.is_empty() {
            self.draft.forbidden.clear();
            self.reading.warnings.ignored(
                self.final_markings,
                "the final markings are ignored",
                "to forbid them, set the option `condition=\"GLOBAL_SAFETY\"`",
            );
        }
        self.restore_combinations();
        if !self.spellings.is_empty() {
            for name in self.draft.names_mut() {
                if let Some(&spelling) = self.spellings.get(&*name.text) {
                    name.text = spelling.into();
                }
            }
        }
        self.draft
    }

    /// Undoes what the writer does to the forbidden combinations for ADAM's sake.
    fn restore_combinations(&mut self) {
        let mut listed = std::mem::take(&mut self.draft.forbidden);
        if self.has_bad_as_final {
            let bad = self.draft.places.iter().filter(|place| place.bad);
            let mut bad: HashSet<_> = bad.map(|place| &place.name.text).collect();
            listed.reverse();
            listed.retain(|tokens| {
                !matches!(&tokens[..], [Tokens { place, count: 1 }] if bad.remove(&place.text))
            });
            listed.reverse();
        }
        let (mut listed, all) = (listed.into_iter(), &mut self.draft.forbidden);
        for (position, tokens) in std::mem::take(&mut self.repeating) {
            all.extend(listed.by_ref().take(position.saturating_sub(all.len())));
            all.push(tokens);
        }
        all.extend(listed);
    }

    fn section(&mut self, section: Token<'a>) -> Result<()> {
        match section.text {
            ".name" => self.draft.name = self.string()?.into(),
            ".description" => _ = self.string()?,
            ".type" => self.net_type()?,
            ".options" => self.items("an option", Self::option)?,
            ".places" => self.items("the name of a place", |parser| {
                parser
                    .node(&OF_PLACES)
                    .map(|node| parser.draft.places.push(node))
            })?,
            ".transitions" => self.items("the name of a transition", |parser| {
                parser
                    .node(&OF_TRANSITIONS)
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
            ".progress" => self.items("`whenever` or `eventually`", Self::progress)?,
            _ => {
                return Err((section.name().unknown("section", SECTIONS))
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
        self.lexer.expect(Kind::Word, expected).map(Token::name)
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
        let Attribute { key, value } = self.attribute(&OPTIONS)?;
        self.has_bad_as_final |= key.text == BAD_AS_FINAL;
        let position = key.text.strip_prefix(NEVER).and_then(|n| n.parse().ok());
        if let Some((position, value)) = position.zip(value)
            && self
                .repeating
                .insert(position, combination(value)?)
                .is_some()
        {
            return Err(key.name().duplicate("option"));
        }
        if !CONDITION_KEYS.contains(&key.text) {
            return Ok(());
        }
        let value = value.ok_or_else(|| self.lexer.expected("`=` and a winning condition"))?;
        if CONDITIONS.contains(&value.text) {
            let is_global = matches!(value.text, GLOBAL_SAFETY | EXTENDED);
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

    fn node(&mut self, keys: &[&str]) -> Result<Node<'a>> {
        let word = self.lexer.expect(Kind::Word, "a name")?;
        let Attributes { mut node, spelling } = self.attributes(keys)?;
        (self.spellings).extend(spelling.map(|spelling| (word.text, spelling)));
        node.name = word.name();
        Ok(node)
    }

    fn flow(&mut self) -> Result<()> {
        let transition = self.name("the name of a transition")?;
        self.lexer
            .expect_symbol(":", "`:` after the name of the transition")?;
        let inputs = self.multiset()?;
        self.lexer.expect_symbol("->", "`->`")?;
        let outputs = self.multiset()?;
        self.attributes(&[])?;
        self.draft.flows.push(Flow {
            transition,
            inputs,
            outputs,
        });
        Ok(())
    }

    /// Reads `whenever {a} eventually {b} or {c}`, or `eventually {b}`.
    fn progress(&mut self) -> Result<()> {
        let mut trigger = None;
        if self.lexer.eat("always")? {
            trigger = Some(Vec::new());
        } else if self.lexer.eat("whenever")? {
            trigger = Some(self.multiset()?);
        }
        if !self.lexer.eat("eventually")? {
            return Err(self.lexer.expected(match trigger {
                Some(_) => "`eventually`",
                None => "`whenever`, `always`, `eventually` or a section",
            }));
        }
        let mut alternatives = Vec::new();
        if !self.lexer.eat("false")? {
            alternatives.push(self.multiset()?);
            while self.lexer.eat("or")? {
                alternatives.push(self.multiset()?);
            }
        }
        self.draft.progress.push(Progress {
            trigger,
            alternatives,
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
            self.attributes(&[])?;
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

/// The tokens in a string such as `"a, 2*b"`.
fn combination(Token { text, span, .. }: Token<'_>) -> Result<Vec<Tokens<'_>>> {
    let items = text.split(',').map(|item| {
        let (count, place) = item.split_once('*').unwrap_or(("1", item));
        Ok(Tokens {
            place: Name::new(place.trim(), span),
            count: parse_count(count, span)?,
        })
    });
    items.collect()
}
