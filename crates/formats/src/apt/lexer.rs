//! The tokens of APT. Line ends mean nothing, and strings have no escapes.

use crate::diagnostic::{Fault, Result};
use crate::scan::{Scanner, is_word_char};
use crate::source::Span;
use crate::symbols::Name;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A word after a full stop, such as `.places`.
    Section,
    /// An identifier or a run of digits.
    Word,
    /// A number with a sign or a fraction.
    Decimal,
    String,
    Symbol,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    /// As written, but a string without its quotation marks.
    pub(super) text: &'a str,
    pub(super) span: Span,
}

impl<'a> Token<'a> {
    pub(super) fn name(self) -> Name<'a> {
        Name::new(self.text, self.span)
    }
}

/// A stream of tokens with one of look-ahead.
pub(super) struct Lexer<'a> {
    scanner: Scanner<'a>,
    next: Token<'a>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self> {
        let mut scanner = Scanner::new(text);
        Ok(Self {
            next: token(&mut scanner)?,
            scanner,
        })
    }

    pub(super) fn peek(&self) -> Token<'a> {
        self.next
    }

    pub(super) fn advance(&mut self) -> Result<Token<'a>> {
        Ok(std::mem::replace(&mut self.next, token(&mut self.scanner)?))
    }

    /// Takes the next token if it is this symbol or keyword.
    pub(super) fn eat(&mut self, text: &str) -> Result<bool> {
        let found = self.next.kind != Kind::String && self.next.text == text;
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub(super) fn expect_symbol(&mut self, symbol: &str, expected: &str) -> Result<()> {
        if self.eat(symbol)? {
            Ok(())
        } else {
            Err(self.expected(expected))
        }
    }

    pub(super) fn expect(&mut self, kind: Kind, expected: &str) -> Result<Token<'a>> {
        if self.next.kind == kind {
            self.advance()
        } else {
            Err(self.expected(expected))
        }
    }

    pub(super) fn expected(&self, expected: &str) -> Fault {
        Fault::expected(self.next.span, expected, self.scanner.slice(self.next.span))
    }
}

fn token<'a>(scanner: &mut Scanner<'a>) -> Result<Token<'a>> {
    let previous_end = scanner.offset();
    scanner.skip_blanks()?;
    let start = scanner.offset();
    let digit_at = |text: &str, at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let kind = match scanner.next_char() {
        None => {
            let span = Span::new(previous_end, previous_end);
            return Ok(Token {
                kind: Kind::End,
                text: "",
                span,
            });
        }
        Some('"') => {
            let text = scanner.eat_while(|c| c != '"');
            if !scanner.eat("\"") {
                let span = Span::new(start, start + 1);
                return Err(Fault::malformed(span, "this string is never closed"));
            }
            return Ok(Token {
                kind: Kind::String,
                text,
                span: scanner.since(start),
            });
        }
        Some('.') if scanner.rest().starts_with(char::is_alphabetic) => {
            scanner.eat_while(is_word_char);
            Kind::Section
        }
        Some(first @ ('0'..='9' | '-' | '+'))
            if first.is_ascii_digit() || digit_at(scanner.rest(), 0) =>
        {
            let mut kind = if first.is_ascii_digit() {
                Kind::Word
            } else {
                Kind::Decimal
            };
            loop {
                let exponent = scanner.eat_while(is_word_char).ends_with(['e', 'E']);
                let goes_on = digit_at(scanner.rest(), 1)
                    && (scanner.eat(".") || exponent && (scanner.eat("-") || scanner.eat("+")));
                if !goes_on {
                    break kind;
                }
                kind = Kind::Decimal;
            }
        }
        Some(c) if is_word_char(c) => {
            scanner.eat_while(is_word_char);
            Kind::Word
        }
        Some('-') => {
            scanner.eat(">");
            Kind::Symbol
        }
        Some('{' | '}' | '[' | ']' | '(' | ')' | ',' | ':' | ';' | '=' | '*' | '.') => Kind::Symbol,
        Some(_) => return Err(scanner.stray(start)),
    };
    let span = scanner.since(start);
    Ok(Token {
        kind,
        text: scanner.slice(span),
        span,
    })
}
