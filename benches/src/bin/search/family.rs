//! The families of games that are measured, as `games/families.tsv` lists them.

use std::path::Path;

use petrisynth_benches::{Result, rows};

/// The file of a model of the benchmarks, or else of a bundled one.
pub(crate) fn model(name: &str) -> String {
    let own = format!("games/{name}.hlpg");
    if Path::new(&own).exists() {
        own
    } else {
        format!("../crates/petrisynth/games/{name}.hlpg")
    }
}

pub(crate) struct Family {
    pub(crate) name: String,
    /// Settings in which `#` stands for the size, and `#-1` for one less.
    pattern: String,
    pub(crate) first_size: u32,
    pub(crate) verdict: String,
}

impl Family {
    /// Those whose group or name is one of the words, or all if there is no word.
    pub(crate) fn chosen(words: &[&str]) -> Result<Vec<Self>> {
        let mut families = Vec::new();
        for [group, name, pattern, first_size, verdict] in rows("games/families.tsv")? {
            if words.is_empty() || words.contains(&&*group) || words.contains(&&*name) {
                families.push(Self {
                    name,
                    pattern,
                    first_size: first_size.parse()?,
                    verdict,
                });
            }
        }
        Ok(families)
    }

    pub(crate) fn settings(&self, size: u32) -> String {
        let smaller = self.pattern.replace("#-1", &(size - 1).to_string());
        smaller.replace('#', &size.to_string())
    }
}
