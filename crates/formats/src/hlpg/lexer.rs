//! The tokens of `.hlpg`. A keyword is a plain word; the parser knows it by where it stands.

use std::borrow::Cow;

use super::slips::spelling;
use crate::diagnostic::{Fault, Result};
use crate::scan::{Scanner, is_line_end, is_number, is_word_char};
use crate::source::Span;

/// Longer symbols come before their prefixes. Some occur only in mistakes, which the parser explains
/// better than the lexer could.
const SYMBOLS: &[&str] = &[
    "(", ")", ",", ":", "->", "===", "!==", "=/=", "==", "!=", "<=", ">=", "=<", "=>", "<>", "/=",
    "~=", "..", "[", "]", "{", "}", ";", "=", "<", ">", "+", "-", "*", "/", "%", "≤", "≥", "≠",
    "&&", "||", "&", "|", "!", ".", "∧", "∨", "¬", "∈", "∉",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Quoted,
    Number,
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    /// As written, so a quoted name never equals a keyword or a symbol.
    pub(super) text: &'a str,
    pub(super) span: Span,
    pub(super) starts_line: bool,
}

impl<'a> Token<'a> {
    pub(super) fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Quoted)
    }

    /// The name that the token spells.
    pub(super) fn name(&self) -> Result<Cow<'a, str>> {
        if self.kind != Kind::Quoted {
            return Ok(self.text.into());
        }
        let inner = &self.text[1..self.text.len() - 1];
        if inner.is_empty() {
            return Err(Fault::malformed(self.span, "a name cannot be empty"));
        }
        if !inner.contains('\\') {
            return Ok(inner.into());
        }
        unescape(inner).map(Cow::Owned).ok_or_else(|| {
            Fault::malformed(self.span, "this name has an unknown escape")
                .help(r#"the escapes are `\"`, `\\` and `\u{…}`"#)
        })
    }
}

fn unescape(text: &str) -> Option<String> {
    let mut scanner = Scanner::new(text);
    let mut name = String::new();
    while let Some(c) = scanner.next_char() {
        name.push(match c {
            '\\' if scanner.eat("u{") => {
                let digits = scanner.eat_while(|c| c.is_ascii_hexdigit());
                let code = u32::from_str_radix(digits, 16)
                    .ok()
                    .filter(|_| scanner.eat("}"))?;
                char::from_u32(code)?
            }
            '\\' => scanner.next_char().filter(|c| matches!(c, '"' | '\\'))?,
            _ => c,
        });
    }
    Some(name)
}

/// A stream of tokens with two of look-ahead.
pub(super) struct Lexer<'a> {
    scanner: Scanner<'a>,
    ahead: [Token<'a>; 2],
    last: Span,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        let mut scanner = Scanner::new(text);
        let ahead = [token(&mut scanner)?, token(&mut scanner)?];
        Ok(Self {
            scanner,
            ahead,
            last: Span::default(),
        })
    }

    pub(super) fn peek(&self) -> &Token<'a> {
        &self.ahead[0]
    }

    pub(super) fn second(&self) -> &Token<'a> {
        &self.ahead[1]
    }

    /// The span of the token that was taken last.
    pub(super) fn last(&self) -> Span {
        self.last
    }

    /// The `//` comment that directly follows the token that was taken last.
    pub(super) fn trailing_comment(&self) -> Option<Span> {
        let gap = Span::new(self.last.end, self.peek().span.start);
        let rest = self.scanner.slice(gap).trim_start_matches([' ', '\t']);
        let comment = rest
            .starts_with("//")
            .then(|| rest.split(is_line_end).next())??;
        let start = gap.end - rest.len();
        Some(Span::new(start, start + comment.trim_end().len()))
    }

    pub(super) fn advance(&mut self) -> Result<Token<'a>> {
        let [first, second] = self.ahead;
        self.ahead = [second, token(&mut self.scanner)?];
        self.last = first.span;
        Ok(first)
    }

    /// Takes the next token if it is this symbol or keyword.
    pub(super) fn eat(&mut self, text: &str) -> Result<bool> {
        let found = self.peek().text == text;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub(super) fn expect(&mut self, text: &str, expected: &str) -> Result<()> {
        if self.eat(text)? {
            Ok(())
        } else {
            Err(self.expected(expected))
        }
    }

    /// The error for a next token that is not what was expected. If that token is on a later line,
    /// the slip is nearly always at the end of this one, so the error points there.
    pub(super) fn expected(&self, expected: &str) -> Fault {
        let found = self.peek();
        let here = Span::new(self.last.end, self.last.end);
        let fault = match found.kind {
            Kind::End => Fault::expected(here, expected, ""),
            _ if found.starts_line && found.is_name() => Fault::malformed(
                here,
                format!("expected {expected}, found the end of the line"),
            ),
            _ => Fault::expected(found.span, expected, found.text),
        };
        // Where a word of another language passes for a name, the error comes a token later.
        let last = self.scanner.slice(self.last);
        let foreign = spelling(found.text).filter(|_| found.text != "=");
        if let Some(help) = foreign.or(spelling(last).filter(|_| last.eq_ignore_ascii_case("not")))
        {
            return fault.help(help);
        }
        match found.text {
            _ if self.trailing_comment().is_some() && expected.contains([')', ']']) => {
                fault.help("`//` starts a comment; divide with `/`")
            }
            "%" => fault.help("a comment starts with `//`"),
            "copies" => fault.help("a strategy starts with the line `strategy`"),
            "." => fault.help("put a name that has other signs than `_` in quotation marks"),
            _ => fault,
        }
    }
}

fn token<'a>(scanner: &mut Scanner<'a>) -> Result<Token<'a>> {
    let starts_line = scanner.skip_blanks()?.contains(is_line_end);
    let start = scanner.offset();
    let word = scanner.eat_while(is_word_char);
    let kind = if is_number(word) {
        Kind::Number
    } else if !word.is_empty() {
        Kind::Word
    } else if scanner.rest().is_empty() {
        Kind::End
    } else if scanner.eat("\"") {
        loop {
            match scanner.next_char() {
                Some('"') => break Kind::Quoted,
                Some('\\') => _ = scanner.eat("\\") || scanner.eat("\""),
                Some('\n') | None => {
                    let span = Span::new(start, start + 1);
                    return Err(Fault::malformed(
                        span,
                        "this quoted name is not closed on its line",
                    ));
                }
                Some(_) => {}
            }
        }
    } else if SYMBOLS.iter().any(|symbol| scanner.eat(symbol)) {
        Kind::Symbol
    } else {
        return Err(scanner.stray(start));
    };
    let span = scanner.since(start);
    Ok(Token {
        kind,
        text: scanner.slice(span),
        span,
        starts_line,
    })
}
