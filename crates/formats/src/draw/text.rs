//! Users' text made fit to show: cleaned, wrapped, and measured without a font at hand.

use super::layout::Size;

pub(super) const FONT_SIZE: f64 = 12.0;
pub(super) const LINE_HEIGHT: f64 = 15.0;
/// Both have the widths that [`advance`] estimates. Most other fonts are narrower.
pub(super) const FONTS: &str = "DejaVu Sans, Verdana, sans-serif";

/// `c`, or a stand-in if XML cannot hold it or if it would reorder the text around it.
pub(crate) fn visible(c: char) -> char {
    match c {
        '\t' => ' ',
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FFFE}' | '\u{FFFF}' => '\u{FFFD}',
        _ if c.is_control() => '\u{FFFD}',
        _ => c,
    }
}

/// The texts that are not empty, one below the other.
pub(super) fn stacked(texts: impl IntoIterator<Item = impl Into<String>>) -> String {
    let texts = texts.into_iter().map(Into::into);
    Vec::from_iter(texts.filter(|text| !text.is_empty())).join("\n")
}

/// The width of a character, as a share of the font size.
fn advance(c: char) -> f64 {
    match c {
        'i' | 'j' | 'l' | 'I' | 'J' | '\'' => 0.29,
        ' ' | ',' | '.' | ':' | ';' | '|' | '/' | '·' | 'f' | '-' => 0.34,
        'r' | 't' | '(' | ')' | '[' | ']' | '!' => 0.41,
        'c' | 's' | 'z' | '_' => 0.53,
        'm' | 'M' | 'W' | '@' | '%' | '…' => 0.98,
        'w' | '+' | '=' | '<' | '>' | '#' | '^' | '~' | '×' | '¬' => 0.84,
        'A'..='Z' | '&' => 0.71,
        '\u{300}'..='\u{36F}' => 0.0,
        ..'\u{250}' => 0.63,
        '\u{250}'..'\u{2200}' => 0.72,
        '\u{2200}'..'\u{2E80}' => 0.86,
        _ => 1.1,
    }
}

/// Lines of text that go one below the other.
#[derive(Default)]
pub(super) struct Block {
    pub(super) lines: Vec<String>,
}

impl Block {
    /// Breaks `text` into at most `rows` lines of at most `columns` characters, at spaces where it
    /// can. An ellipsis stands for what does not fit.
    pub(super) fn new(text: &str, columns: usize, rows: usize) -> Self {
        let mut lines = Vec::new();
        for mut rest in text.lines() {
            loop {
                if lines.len() == rows {
                    lines[rows - 1] = "…".to_owned();
                    return Self { lines };
                }
                let (line, next) = break_line(rest, columns);
                lines.push(line.chars().map(visible).collect());
                rest = next;
                if rest.is_empty() {
                    break;
                }
            }
        }
        Self { lines }
    }

    pub(super) fn size(&self) -> Size {
        let widths = self
            .lines
            .iter()
            .map(|line| line.chars().map(advance).sum());
        Size {
            width: FONT_SIZE * widths.fold(0.0, f64::max),
            height: LINE_HEIGHT * self.lines.len() as f64,
        }
    }
}

/// The first line of `text`, and the rest. A space after a comma is the best place to break.
fn break_line(text: &str, columns: usize) -> (&str, &str) {
    let Some((end, _)) = text.char_indices().nth(columns) else {
        return (text, "");
    };
    let head = &text[..end];
    let after_comma = head.rfind(", ").map(|comma| comma + 1);
    let space = after_comma.filter(|&at| at > end / 2).or(head.rfind(' '));
    match space {
        Some(at) if at > 0 => (&text[..at], &text[at + 1..]),
        _ => text.split_at(end),
    }
}
