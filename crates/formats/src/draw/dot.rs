//! A picture in Graphviz's DOT language. Users' text appears only inside quoted labels.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use super::picture::{ACCENT_INK, Node, Picture, Shape};
use super::text::{Block, stacked};

/// Graphviz refuses a node that is too wide or too tall, so texts are wrapped and cut short.
const COLUMNS: usize = 120;
const ROWS: usize = 1000;
/// It also refuses a quoted string of over 16,384 bytes. This many full lines stay below that.
const ROWS_PER_STRING: usize = 20;

/// DOT strings, joined by `+`, that Graphviz shows as this text.
struct Quoted<'a>(&'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for (row, line) in Block::new(self.0, COLUMNS, ROWS).lines.iter().enumerate() {
            match row {
                0 => {}
                _ if row % ROWS_PER_STRING == 0 => f.write_str("\\n\" + \"")?,
                _ => f.write_str("\\n")?,
            }
            for c in line.chars() {
                match c {
                    '"' | '\\' => write!(f, "\\{c}")?,
                    '&' => f.write_str("&amp;")?,
                    _ => f.write_char(c)?,
                }
            }
        }
        f.write_char('"')
    }
}

pub(super) fn write(picture: &Picture, out: &mut impl Write) -> io::Result<()> {
    let heading = stacked([&picture.title].into_iter().chain(&picture.legend));
    let font = "fontname=\"sans-serif\", fontsize=12";
    writeln!(out, "digraph {{")?;
    writeln!(
        out,
        "  graph [label={}, labelloc=t, {font}];",
        Quoted(&heading)
    )?;
    writeln!(out, "  node [style=filled, width=0.4, height=0.4, {font}];")?;
    writeln!(
        out,
        "  edge [arrowsize=0.7, fontcolor=\"{ACCENT_INK}\", {font}];"
    )?;
    for (index, node) in picture.nodes.iter().enumerate() {
        write_node(index, node, out)?;
    }
    for edge in &picture.edges {
        let attributes = [
            (!edge.label.is_empty()).then(|| format!("label={}", Quoted(&edge.label))),
            edge.two_heads.then(|| "dir=both".to_owned()),
            (edge.bold).then(|| format!("penwidth=2.5, color=\"{}\"", edge.ink())),
        ];
        let attributes: Vec<_> = attributes.into_iter().flatten().collect();
        write!(out, "  n{} -> n{}", edge.from, edge.to)?;
        if !attributes.is_empty() {
            write!(out, " [{}]", attributes.join(", "))?;
        }
        writeln!(out, ";")?;
    }
    writeln!(out, "}}")
}

fn write_node(index: usize, node: &Node, out: &mut impl Write) -> io::Result<()> {
    let shape = match node.shape {
        Shape::Place if node.inside.is_empty() => "circle, margin=0",
        Shape::Place => "ellipse, margin=0",
        Shape::Transition | Shape::RoundedBox | Shape::SharpBox => "box",
    };
    let label = "•".repeat(node.dots as usize) + &node.inside;
    let (label, fill) = (Quoted(&label), node.fill());
    write!(
        out,
        "  n{index} [shape={shape}, label={label}, fillcolor=\"{fill}\""
    )?;
    let beside = stacked([&node.caption, &node.note]);
    for (key, text) in [("xlabel", &beside), ("tooltip", &node.tooltip)] {
        if !text.is_empty() {
            write!(out, ", {key}={}", Quoted(text))?;
        }
    }
    if node.double {
        write!(out, ", peripheries=2")?;
    }
    let rounded = if node.shape == Shape::RoundedBox {
        ",rounded"
    } else {
        ""
    };
    if node.lost {
        write!(
            out,
            ", style=\"filled,dashed{rounded}\", color=\"{}\"",
            node.ink()
        )?;
    } else if !rounded.is_empty() {
        write!(out, ", style=\"filled{rounded}\"")?;
    }
    writeln!(out, "];")?;
    if node.has_entry_arrow() {
        writeln!(
            out,
            "  start{index} [shape=point, style=invis, width=0, height=0];"
        )?;
        writeln!(out, "  start{index} -> n{index};")?;
    }
    Ok(())
}
