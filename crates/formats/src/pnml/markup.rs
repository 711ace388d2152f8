//! What the two PNML writers share: ids, escaped text, and the frame of a document.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::io::{self, Write};

use petrisynth_net::GoalKind;

use super::vocabulary::{GOALS, TOOL, TOOL_VERSIONS};
use crate::decode::is_composed;
use crate::names::sanitise;

/// A name as an `xsd:ID`.
pub(super) fn id(name: &str) -> Cow<'_, str> {
    sanitise(
        name,
        |c| starts_id(c) || c.is_ascii_digit(),
        |id| id.starts_with(starts_id),
    )
}

/// Validators of XML Schema take their letters from Unicode 2. These are the common ones of them:
/// Latin, Greek, Cyrillic, kana, Chinese characters and Hangul.
fn starts_id(c: char) -> bool {
    matches!(c, '_' | 'a'..='z' | 'A'..='Z' | 'À'..='Ö' | 'Ø'..='ö' | 'ø'..='ı' | 'Ł'..='ň' | 'Ŋ'..='ž')
        || matches!(c, '\u{391}'..='\u{3A1}' | '\u{3A3}'..='\u{3CE}' | '\u{410}'..='\u{44F}')
        || matches!(c, 'ぁ'..='ゔ' | 'ァ'..='ヺ' | '\u{4E00}'..='\u{9FA5}' | '\u{AC00}'..='\u{D7A3}')
}

/// Text for an element or an attribute. What XML cannot hold at all becomes U+FFFD.
pub(super) struct Escaped<'a>(pub(super) &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (text, mut written) = (self.0, 0);
        let composed = is_composed(text);
        for (at, c) in text.char_indices() {
            let escape = match c {
                '<' => Some("&lt;"),
                '>' => Some("&gt;"),
                '&' => Some("&amp;"),
                '"' => Some("&quot;"),
                '\t' | '\n' | '\r' => None,
                ' ' if at == 0 || at + 1 == text.len() => None,
                '\0'..='\x1F' | '\u{FFFE}' | '\u{FFFF}' => Some("\u{FFFD}"),
                _ if composed || c.is_ascii() => continue,
                _ => None,
            };
            f.write_str(&text[written..at])?;
            match escape {
                Some(escape) => f.write_str(escape)?,
                None => write!(f, "&#{};", u32::from(c))?,
            }
            written = at + c.len_utf8();
        }
        f.write_str(&text[written..])
    }
}

/// Ids for the elements that nothing refers to. They hold a `-`, which no other id does.
#[derive(Default)]
pub(super) struct Arcs {
    count: usize,
}

impl Arcs {
    /// Writes the start tag of the next arc, up to its `>`.
    pub(super) fn open(
        &mut self,
        out: &mut impl Write,
        source: &str,
        target: &str,
    ) -> io::Result<()> {
        self.count += 1;
        write!(
            out,
            r#"      <arc id="arc-{}" source="{source}" target="{target}""#,
            self.count
        )
    }
}

pub(super) const OPEN_PAGE: &[u8] = b"    <page id=\"page-1\">\n";

/// Writes all that comes after the arcs: the goals and statements if there are any, and the end tags.
pub(super) fn close<W: Write>(
    out: &mut W,
    has_goals: bool,
    has_statements: bool,
    goals: impl FnOnce(&mut W) -> io::Result<()>,
) -> io::Result<()> {
    writeln!(out, "    </page>")?;
    if has_goals || has_statements {
        let version = TOOL_VERSIONS[usize::from(has_statements)];
        writeln!(
            out,
            r#"    <toolspecific tool="{TOOL}" version="{version}">"#
        )?;
        goals(out)?;
        writeln!(out, "    </toolspecific>")?;
    }
    writeln!(out, "  </net>\n</pnml>")?;
    out.flush()
}

pub(super) fn goal_tag(kind: GoalKind) -> &'static str {
    let listed = GOALS.iter().find(|&&(_, other)| other == kind);
    listed.map_or(kind.keyword(), |&(tag, _)| tag)
}

/// Writes what our `<toolspecific>` says of the transition with this id.
pub(super) fn marks(
    out: &mut impl Write,
    id: &str,
    action: Option<&str>,
    fair: bool,
    uncontrollable: bool,
) -> io::Result<()> {
    if let Some(name) = action.map(Escaped) {
        writeln!(out, r#"      <action transition="{id}" name="{name}"/>"#)?;
    }
    for (tag, is_said) in [("uncontrollable", uncontrollable), ("fair", fair)] {
        if is_said {
            writeln!(out, r#"      <{tag} transition="{id}"/>"#)?;
        }
    }
    Ok(())
}

/// Writes all that comes before the declarations, for a net of this `grammar`.
pub(super) fn open(out: &mut impl Write, grammar: &str, name: &str) -> io::Result<()> {
    const BASE: &str = "http://www.pnml.org/version-2009/grammar";
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<pnml xmlns="{BASE}/pnml">"#)?;
    writeln!(out, r#"  <net id="net-1" type="{BASE}/{grammar}">"#)?;
    if name.is_empty() {
        return Ok(());
    }
    writeln!(out, "    <name><text>{}</text></name>", Escaped(name))
}

/// Writes a node's `<name>`, unless it is empty: ADAM refuses an empty `<text>`.
pub(super) fn name(out: &mut impl Write, name: &str) -> io::Result<()> {
    if name.is_empty() {
        return Ok(());
    }
    write!(out, "<name><text>{}</text></name>", Escaped(name))
}

/// ADAM's marks of a place of a game.
pub(super) fn game_marks(env: bool, bad: bool) -> &'static [u8] {
    match (env, bad) {
        (false, false) => b"<game/>",
        (true, false) => b"<game><env/></game>",
        (false, true) => b"<game><bad/></game>",
        (true, true) => b"<game><env/><bad/></game>",
    }
}
