//! Source text, line by line.

/// Adds a formatted line to a `String`, or an empty one.
macro_rules! put {
    ($out:expr) => {
        $out.push('\n')
    };
    ($out:expr, $($format:tt)+) => {{
        $out.push_str(&format!($($format)+));
        $out.push('\n');
    }};
}
pub(crate) use put;

/// The items with a separator between them.
pub(crate) fn join(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    Vec::from_iter(items).join(separator)
}

/// As [`join`], with a text for no items.
pub(crate) fn join_or(
    items: impl IntoIterator<Item = String>,
    separator: &str,
    none: &str,
) -> String {
    match join(items, separator) {
        joined if joined.is_empty() => none.to_owned(),
        joined => joined,
    }
}

/// A user's words, fit to stand in a comment of any target, also between backticks.
///
/// What could end or open a comment, join two lines, form a trigraph or turn the direction of the text
/// is written as its code point.
pub(crate) fn comment(words: impl ToString) -> String {
    let (mut text, mut last) = (String::new(), ' ');
    for c in words.to_string().chars() {
        let is_pair = matches!((last, c), ('*', '/') | ('/', '*') | ('?', '?'));
        let is_plain = c == ' ' || c.is_ascii_graphic() || c.is_alphanumeric();
        match is_plain && !is_pair && !"\\`".contains(c) {
            true => text.push(c),
            false => text += &format!("<U+{:04X}>", u32::from(c)),
        }
        last = c;
    }
    text
}
