//! The games that come with the library, as `.hlpg` text.
//!
//! Each text opens with a comment of one line, `// ABBREVIATION: summary`.

/// A bundled family of games, scalable through its parameters.
///
/// ```
/// use petrisynth::Example;
///
/// let example = Example::named("client-server").unwrap();
/// assert!(example.text().contains("param n = 3"));
/// assert!(Example::all().contains(&example));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Example {
    name: &'static str,
    text: &'static str,
}

macro_rules! bundle {
    ($($name:literal),* $(,)?) => {
        &[$(Example { name: $name, text: include_str!(concat!("../games/", $name, ".hlpg")) }),*]
    };
}

const EXAMPLES: &[Example] = bundle![
    "alarm-system",
    "alternating-bit",
    "arbiter",
    "atomic-commit",
    "client-server",
    "concurrent-machines",
    "document-workflow",
    "document-workflow-simple",
    "gossip",
    "mutex",
    "package-delivery",
    "philosophers",
    "transfer-line",
    "whac-a-mole",
];

impl Example {
    /// Every bundled family, in the order of their names.
    pub fn all() -> &'static [Example] {
        EXAMPLES
    }

    /// The family of that name, if there is one.
    pub fn named(name: &str) -> Option<Example> {
        EXAMPLES
            .iter()
            .copied()
            .find(|example| example.name == name)
    }

    /// The family's name, such as `client-server`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What the game is about, in one line.
    pub fn summary(&self) -> &'static str {
        let comment = self.text.lines().next().unwrap_or_default();
        comment.split_once(": ").map_or("", |(_, summary)| summary)
    }

    /// The game in the `.hlpg` language.
    pub fn text(&self) -> &'static str {
        self.text
    }
}
