//! From the names in a model to identifiers.
//!
//! A name is cut into words of ASCII letters and digits, which each target joins in its own style. A
//! letter of another script becomes a word for its code point. A [`Scope`] keeps identifiers apart.

use std::collections::{BTreeMap, BTreeSet};

/// The most characters that are kept of a name.
const LONGEST: usize = 48;

/// `not_yet_2` for `NotYet(2)`. It may begin with a digit, and is never empty.
pub(crate) fn words(name: &str) -> String {
    let (mut words, mut last) = (String::new(), ' ');
    for c in name.chars() {
        if c.is_ascii_alphanumeric() {
            let is_hump = c.is_ascii_uppercase() && !last.is_ascii_uppercase();
            words.extend((is_hump || !last.is_ascii_alphanumeric()).then_some('_'));
            words.push(c.to_ascii_lowercase());
        } else if c.is_alphanumeric() {
            words += &format!("_u{:04x}", u32::from(c));
        }
        last = c;
    }
    words.truncate(LONGEST);
    match words.trim_matches('_') {
        "" => "unnamed".to_owned(),
        words => words.to_owned(),
    }
}

/// `not_yet`. It begins with a letter.
pub(crate) fn snake(name: &str) -> String {
    let words = words(name);
    match words.starts_with(|c: char| c.is_ascii_digit()) {
        true => format!("n{words}"),
        false => words,
    }
}

/// `NotYet`. It begins with a letter.
pub(crate) fn camel(name: &str) -> String {
    let capitalized = |word: &str| word[..1].to_ascii_uppercase() + &word[1..];
    snake(name).split('_').map(capitalized).collect()
}

/// The identifiers that are taken in one name space.
pub(crate) struct Scope {
    taken: BTreeSet<String>,
    /// For each identifier that was wanted twice, the last number that was tried with it.
    numbers: BTreeMap<String, usize>,
}

impl Scope {
    /// A scope in which these identifiers, set off by white space, are not to be had.
    pub(crate) fn without(reserved: &str) -> Self {
        Self {
            taken: reserved.split_whitespace().map(str::to_owned).collect(),
            numbers: BTreeMap::new(),
        }
    }

    /// The wanted identifier, with a number after it if it is taken.
    pub(crate) fn claim(&mut self, wanted: String) -> String {
        self.claim_with(wanted, &[""])
    }

    /// As [`claim`](Self::claim), for a stem from which several identifiers are made.
    pub(crate) fn claim_with(&mut self, wanted: String, endings: &[&str]) -> String {
        let is_camel = wanted.starts_with(char::is_uppercase) && !wanted.contains('_');
        let joint = if is_camel { "" } else { "_" };
        let mut stem = wanted.clone();
        while (endings.iter()).any(|ending| self.taken.contains(&format!("{stem}{ending}"))) {
            let number = self.numbers.entry(wanted.clone()).or_insert(1);
            *number += 1;
            stem = format!("{wanted}{joint}{number}");
        }
        (self.taken).extend(endings.iter().map(|ending| format!("{stem}{ending}")));
        stem
    }
}
