//! A game, a strategy or some plays as an HTML page that needs no server and no network.
//!
//! The modes, names and goals are worked out here, and written as JSON (`data`). The script only moves
//! tokens by those tables. Users' text reaches the page as escaped character data or as JSON strings,
//! which the script inserts as text.

mod data;
mod goals;
mod subject;

use std::io::{BufWriter, Write};

use petrisynth_net::Control;

pub use subject::{Page, PageError};

use crate::draw::{DrawError, Escaped, write_blank_svg};
use data::{Data, shown};

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">"#;
const STYLE: &str = include_str!("page.css");
const TEMPLATES: &str = include_str!("templates.html");
/// The modules of the script, each after those that it imports. Without their imports they make one.
const SCRIPT: [&str; 5] = [
    include_str!("script/rules.js"),
    include_str!("script/view.js"),
    include_str!("script/interact.js"),
    include_str!("script/replay.js"),
    include_str!("script/main.js"),
];

/// Writes a page as one HTML file.
///
/// It states the goals, shows the high-level net with its tokens, and lists them beside it. A net past
/// [`Limits::picture_size`](petrisynth_net::Limits::picture_size) gets only the lists.
///
/// ```
/// use petrisynth_formats::{Page, ReadOptions, read, write_html};
/// use petrisynth_net::{Control, RepresentedNet};
///
/// let control = Control::default();
/// let document = read(b"env Idle; bad Rung; init Idle; ring: Idle -> Rung", &ReadOptions::new())?;
/// let game = RepresentedNet::new(document.net(), &control)?;
///
/// let mut html = Vec::new();
/// write_html(&Page::token_game(&game).with_title("call"), &control, &mut html)?;
/// assert!(html.starts_with(b"<!DOCTYPE html>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `control` stops the layout, in which case nothing has been written, or if `out` fails.
pub fn write_html(page: &Page<'_>, control: &Control, out: impl Write) -> Result<(), DrawError> {
    let data = Data::new(page);
    let mut picture = Vec::new();
    match write_blank_svg(page.game.symmetric(), data.rooms(), control, &mut picture) {
        Ok(()) | Err(DrawError::TooLarge { .. }) => {}
        Err(error) => return Err(error),
    }
    let text = |raw: &str| Escaped(&shown(raw)).to_string();
    let title = text(if page.title.is_empty() {
        "Petri net"
    } else {
        &page.title
    });

    let out = &mut BufWriter::new(out);
    writeln!(
        out,
        "{HEAD}\n<title>{title}</title>\n<style>\n{STYLE}</style>\n</head>"
    )?;
    writeln!(out, "<body>\n<header>\n<h1>{title}</h1>")?;
    if !page.parameters.is_empty() {
        let parameters = text(&page.parameters.join(", "));
        writeln!(out, "<span class=\"parameters\">{parameters}</span>")?;
    }
    for paragraph in page.summary.lines().filter(|line| !line.trim().is_empty()) {
        writeln!(out, "<p>{}</p>", text(paragraph))?;
    }
    let goals = data.goals.iter().map(|goal| ("goal", goal.text.clone()));
    let assumptions = goals::assumptions(page.game.symmetric());
    for (class, label, items) in [
        ("goals", "Goal", goals.collect()),
        ("assumptions", "Given", assumptions),
    ] {
        writeln!(out, "<ul class=\"{class}\">")?;
        for (class, sentence) in items {
            let (sentence, state) = (text(&sentence), "<span class=\"state\"></span>");
            writeln!(
                out,
                "<li class=\"{class}\"><strong>{label}</strong> {sentence}{state}</li>"
            )?;
        }
        writeln!(out, "</ul>")?;
    }
    writeln!(out, "</header>\n{TEMPLATES}<template id=\"picture\">")?;
    out.write_all(&picture)?;
    // In JSON a `<` can stand only in a string. Escaped, it cannot end the element.
    let json = serde_json::to_string(&data)
        .map_err(std::io::Error::from)?
        .replace('<', "\\u003c");
    writeln!(
        out,
        "</template>\n<script id=\"data\" type=\"application/json\">{json}</script>"
    )?;
    writeln!(out, "<script type=\"module\">")?;
    for line in SCRIPT.iter().flat_map(|module| module.lines()) {
        if !line.starts_with("import ") {
            writeln!(out, "{line}")?;
        }
    }
    writeln!(out, "</script>\n</body>\n</html>")?;
    Ok(out.flush()?)
}
