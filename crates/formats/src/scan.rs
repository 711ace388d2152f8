//! What the lexers of APT and `.hlpg` share: white space, comments and words.

use crate::diagnostic::{Fault, Result};
use crate::source::Span;

/// Whether `c` may stand in an unquoted name. Combining accents may.
pub(crate) fn is_word_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || (!c.is_ascii() && unicode_ident::is_xid_continue(c))
}

/// Whether `word` is a run of digits.
pub(crate) fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// A place in a text, which only moves forward.
#[derive(Clone, Debug)]
pub(crate) struct Scanner<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Scanner<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }

    pub(crate) fn offset(&self) -> usize {
        self.at
    }

    pub(crate) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The span from `start` to here.
    pub(crate) fn since(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    pub(crate) fn slice(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    pub(crate) fn next_char(&mut self) -> Option<char> {
        self.rest()
            .chars()
            .next()
            .inspect(|c| self.at += c.len_utf8())
    }

    pub(crate) fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        if found {
            self.at += prefix.len();
        }
        found
    }

    pub(crate) fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// Passes white space and comments, and returns them.
    pub(crate) fn skip_blanks(&mut self) -> Result<&'a str> {
        let first = self.at;
        loop {
            // Pasted text brings zero-width spaces, and joined files bring byte-order marks.
            self.eat_while(|c| c.is_whitespace() || c == '\u{200B}' || c == '\u{FEFF}');
            let start = self.at;
            if self.eat("//") {
                self.eat_while(|c| !is_line_end(c));
            } else if self.eat("/*") {
                let Some(length) = self.rest().find("*/") else {
                    let fault = Fault::malformed(self.since(start), "this comment is never closed");
                    return Err(fault.help("end it with `*/`"));
                };
                self.at += length + 2;
            } else {
                return Ok(self.slice(self.since(first)));
            }
        }
    }

    /// The error for a character at `start` that begins no token.
    pub(crate) fn stray(&self, start: usize) -> Fault {
        let c = self.text[start..].chars().next().unwrap_or_default();
        let span = Span::new(start, start + c.len_utf8());
        let message = format!(
            "unexpected character `{}` (U+{:04X})",
            c.escape_debug(),
            c as u32
        );
        let fault = Fault::malformed(span, message);
        match c {
            '“' | '”' | '„' | '‘' | '’' | '\'' => {
                fault.help("use the plain quotation mark `\"`")
            }
            '→' | '⟶' => fault.help("write an arrow as `->`"),
            '–' | '—' | '−' => fault.help("use the plain hyphen `-`"),
            '×' => fault.help("write a product with `*`"),
            '#' | '%' => fault.help("a comment starts with `//`"),
            _ => fault,
        }
    }
}

/// Whether an editor would break the line at `c`.
pub(crate) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\u{2028}' | '\u{2029}')
}
