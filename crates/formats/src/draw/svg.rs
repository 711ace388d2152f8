//! A picture as SVG: measures its parts, has them laid out, and writes them.
//!
//! Users' text appears only as escaped character data. The image has no script, style sheet, id or
//! link, so several can share a page.

use std::collections::BTreeMap;
use std::fmt::{self, Write as _};
use std::io::{self, Write};

use petrisynth_net::Control;

use super::error::DrawError;
use super::layout::{self, Body, Link, Point, Route, Size};
use super::picture::{ACCENT_INK, Edge, INK, NOTE_INK, Node, PAPER, Picture, Shape};
use super::text::{Block, FONT_SIZE, FONTS, LINE_HEIGHT};

const MARGIN: f64 = 16.0;
const PLACE_DIAMETER: f64 = 32.0;
/// From the outer line of a double border to the inner.
const BORDER_GAP: f64 = 3.5;
const CAPTION_GAP: f64 = 5.0;
const ENTRY_LENGTH: f64 = 24.0;
/// How far a loop reaches from its node.
const LOOP_REACH: f64 = 26.0;
const LABEL_PADDING: f64 = 2.0;
/// How much wider the title is for being bold.
const BOLD_WIDTH: f64 = 1.16;

/// The centres of up to [`Node::MAX_DOTS`] tokens, from that of their place.
const DOTS: [&[(f64, f64)]; Node::MAX_DOTS as usize + 1] = [
    &[],
    &[(0.0, 0.0)],
    &[(-5.0, 0.0), (5.0, 0.0)],
    &[(-5.0, 3.0), (5.0, 3.0), (0.0, -5.5)],
    &[(-4.7, -4.7), (4.7, -4.7), (-4.7, 4.7), (4.7, 4.7)],
];

/// A node with its texts wrapped and its size known.
struct Figure<'a> {
    node: &'a Node,
    inside: Block,
    caption: Block,
    note: Block,
    /// All edges from the node to itself as one, and its label.
    self_loop: Option<(Edge, Block)>,
    body: Body,
}

impl<'a> Figure<'a> {
    fn new(node: &'a Node, self_loop: Option<Edge>) -> Self {
        let inside = match node.shape {
            Shape::Place => Block::new(&node.inside, 28, 4),
            Shape::Transition => Block::new(&node.inside, 40, 4),
            Shape::RoundedBox | Shape::SharpBox => Block::new(&node.inside, 56, 60),
        };
        let caption = Block::new(&node.caption, 40, 4);
        let note = Block::new(&node.note, 36, 8);
        let self_loop = self_loop.map(|edge| {
            let label = label(&edge);
            (edge, label)
        });

        let Size { width, height } = inside.size();
        let (width, height) = match node.shape {
            Shape::Place => (width + height, height + 10.0),
            Shape::Transition => (width + 14.0, height + 9.0),
            Shape::RoundedBox | Shape::SharpBox => (width + 24.0, height + 18.0),
        };
        let least = if node.shape == Shape::Place {
            PLACE_DIAMETER
        } else {
            24.0
        };
        let height = height.max(least);
        let width = width.max(height.min(48.0));
        let corner = match node.shape {
            Shape::Place => width.min(height) / 2.0,
            Shape::RoundedBox => 10.0,
            Shape::Transition | Shape::SharpBox => 0.0,
        };

        let mut beside = caption.size().above(note.size());
        if beside.width > 0.0 {
            beside.width += CAPTION_GAP;
        }
        if let Some((_, label)) = &self_loop {
            beside = label.size();
            beside.width += LOOP_REACH + CAPTION_GAP;
        }
        let body = Body {
            size: Size { width, height },
            corner,
            left: if node.has_entry_arrow() {
                ENTRY_LENGTH
            } else {
                0.0
            },
            right: beside,
            initial: node.initial,
            joins: node.shape == Shape::Transition,
        };
        Self {
            node,
            inside,
            caption,
            note,
            self_loop,
            body,
        }
    }
}

fn label(edge: &Edge) -> Block {
    Block::new(&edge.label, 30, 8)
}

/// The loops of each node that has any, merged into one edge.
fn self_loops(picture: &Picture) -> BTreeMap<usize, Edge> {
    let mut loops = BTreeMap::<_, Edge>::new();
    for edge in picture.edges.iter().filter(|edge| edge.from == edge.to) {
        let merged = loops.entry(edge.from).or_default();
        merged.bold |= edge.bold;
        if !edge.label.is_empty() {
            merged.label.extend([&edge.label, "\n"]);
        }
    }
    loops
}

pub(super) fn write(
    picture: &Picture,
    control: &Control,
    out: &mut impl Write,
) -> Result<(), DrawError> {
    let mut loops = self_loops(picture);
    let figures: Vec<_> = (picture.nodes.iter().enumerate())
        .map(|(index, node)| Figure::new(node, loops.remove(&index)))
        .collect();
    let edges: Vec<_> = (picture.edges.iter().filter(|edge| edge.from != edge.to))
        .map(|edge| (edge, label(edge)))
        .collect();
    let bodies: Vec<_> = figures.iter().map(|figure| figure.body).collect();
    let links = edges.iter().map(|(edge, label)| Link {
        from: edge.from,
        to: edge.to,
        label: label.size(),
    });
    let layout = layout::arrange(&bodies, &links.collect::<Vec<_>>(), control)?;

    let title = Block::new(&picture.title, 80, 2);
    let legend = Block::new(&picture.legend.join("\n"), 80, 24);
    let mut heading = title.size();
    heading.width *= BOLD_WIDTH;
    heading = heading.above(legend.size());
    if heading.height > 0.0 {
        heading.height += MARGIN;
    }
    let whole = heading.above(layout.size);
    let [width, height] = [whole.width, whole.height].map(|side| (side + 2.0 * MARGIN).ceil());

    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"{FONTS}\" font-size=\"{FONT_SIZE}\">"
    )?;
    writeln!(
        out,
        "<rect width=\"{width}\" height=\"{height}\" fill=\"{PAPER}\"/>"
    )?;
    let mut canvas = Canvas(out);
    let corner = Point::new(MARGIN, MARGIN);
    canvas.text(&title, corner, INK, " font-weight=\"bold\"")?;
    canvas.text(
        &legend,
        corner.moved(0.0, title.size().height),
        NOTE_INK,
        "",
    )?;

    let origin = corner.moved((whole.width - layout.size.width) / 2.0, heading.height);
    writeln!(canvas.0, "<g transform=\"translate({origin})\">")?;
    for ((edge, _), route) in edges.iter().zip(&layout.routes) {
        canvas.arrow(edge, &route.curve)?;
    }
    for ((_, label), route) in edges.iter().zip(&layout.routes) {
        canvas.label(label, route)?;
    }
    for (figure, &centre) in figures.iter().zip(&layout.centres) {
        canvas.figure(figure, centre)?;
    }
    Ok(writeln!(out, "</g>\n</svg>")?)
}

/// Character data of XML. The text has no character that XML forbids.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            _ => f.write_char(c),
        })
    }
}

struct Canvas<'a, W>(&'a mut W);

impl<W: Write> Canvas<'_, W> {
    /// Writes a block below `top`, which is its left end unless `style` anchors it otherwise.
    fn text(&mut self, block: &Block, top: Point, ink: &str, style: &str) -> io::Result<()> {
        for (row, line) in block.lines.iter().enumerate() {
            let Point { x, y } = top.moved(0.0, row as f64 * LINE_HEIGHT + 0.95 * FONT_SIZE);
            write!(
                self.0,
                "<text x=\"{x:.1}\" y=\"{y:.1}\" fill=\"{ink}\"{style}>"
            )?;
            writeln!(self.0, "{}</text>", Escaped(line))?;
        }
        Ok(())
    }

    fn centred_text(&mut self, block: &Block, centre: Point, ink: &str) -> io::Result<()> {
        let top = centre.moved(0.0, -block.size().height / 2.0);
        self.text(block, top, ink, " text-anchor=\"middle\"")
    }

    fn rectangle(&mut self, centre: Point, size: Size, corner: f64, style: &str) -> io::Result<()> {
        let Size { width, height } = size;
        let Point { x, y } = centre.moved(-width / 2.0, -height / 2.0);
        writeln!(
            self.0,
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" \
             rx=\"{corner:.1}\" {style}/>"
        )
    }

    /// Writes an edge's label over its line.
    fn label(&mut self, label: &Block, route: &Route) -> io::Result<()> {
        if label.lines.is_empty() {
            return Ok(());
        }
        let mut size = label.size();
        size.width += 2.0 * LABEL_PADDING;
        self.rectangle(route.label, size, 4.0, &format!("fill=\"{PAPER}\""))?;
        self.centred_text(label, route.label, ACCENT_INK)
    }

    /// Draws a curve, given by the points of its cubic pieces, with the heads of `edge`.
    fn arrow(&mut self, edge: &Edge, curve: &[Point]) -> io::Result<()> {
        let (ink, thickness) = (edge.ink(), if edge.bold { 2.4 } else { 1.1 });
        let mut curve = curve.to_vec();
        let mut heads = String::new();
        for has_head in [edge.two_heads, true] {
            if has_head && let [tip, handle, ..] = &mut curve[..] {
                // The line stops short, or it would blunt the tip.
                let along = tip.towards(*handle).scaled(6.5 + 1.4 * thickness);
                let (base, across) = (*tip + along, Point::new(along.y, -along.x).scaled(0.4));
                let _ = write!(heads, "M{tip}L{}L{}Z", base + across, base - across);
                (*tip, *handle) = (*tip + along.scaled(0.9), *handle + along.scaled(0.5));
            }
            curve.reverse();
        }
        write!(self.0, "<path d=\"")?;
        for (index, point) in curve.iter().enumerate() {
            write!(self.0, "{}{point}", ["M", "C", " "][index.min(2)])?;
        }
        writeln!(
            self.0,
            "\" fill=\"none\" stroke=\"{ink}\" stroke-width=\"{thickness}\"/>"
        )?;
        writeln!(self.0, "<path d=\"{heads}\" fill=\"{ink}\"/>")
    }

    fn figure(&mut self, figure: &Figure<'_>, centre: Point) -> io::Result<()> {
        let node = figure.node;
        let Body { size, corner, .. } = figure.body;
        writeln!(self.0, "<g>")?;
        if !node.tooltip.is_empty() {
            let tooltip = Block::new(&node.tooltip, 200, 2).lines.concat();
            writeln!(self.0, "<title>{}</title>", Escaped(&tooltip))?;
        }
        let dashes = if node.lost {
            " stroke-dasharray=\"6 3\""
        } else {
            ""
        };
        let (fill, ink) = (node.fill(), node.ink());
        let style = format!("fill=\"{fill}\" stroke=\"{ink}\" stroke-width=\"1.3\"{dashes}");
        self.rectangle(centre, size, corner, &style)?;
        if node.double {
            let inner = Size {
                width: size.width - 2.0 * BORDER_GAP,
                height: size.height - 2.0 * BORDER_GAP,
            };
            self.rectangle(centre, inner, (corner - BORDER_GAP).max(0.0), &style)?;
        }
        for &(right, down) in DOTS[node.dots as usize] {
            let Point { x, y } = centre.moved(right, down);
            writeln!(
                self.0,
                "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3.8\" fill=\"{INK}\"/>"
            )?;
        }
        if node.is_blank {
            let Point { x, y } = centre;
            writeln!(self.0, "<text class=\"tokens\" x=\"{x:.1}\" y=\"{y:.1}\"/>")?;
        } else {
            self.centred_text(&figure.inside, centre, INK)?;
        }
        self.surroundings(figure, centre)?;
        writeln!(self.0, "</g>")
    }

    /// Draws what goes to the left and to the right of a node.
    fn surroundings(&mut self, figure: &Figure<'_>, centre: Point) -> io::Result<()> {
        let Body { size, right, .. } = figure.body;
        let side = centre.moved(size.width / 2.0, 0.0);
        let top = side.moved(CAPTION_GAP, -right.height / 2.0);
        self.text(&figure.caption, top, INK, "")?;
        let below = top.moved(0.0, figure.caption.size().height);
        self.text(&figure.note, below, NOTE_INK, " font-style=\"italic\"")?;
        if let Some((edge, label)) = &figure.self_loop {
            let far = LOOP_REACH * 1.25;
            let curve = [(0.0, -6.0), (far, -20.0), (far, 20.0), (0.0, 6.0)];
            self.arrow(edge, &curve.map(|(x, y)| side.moved(x, y)))?;
            self.text(label, top.moved(LOOP_REACH, 0.0), ACCENT_INK, "")?;
        }
        if figure.node.has_entry_arrow() {
            let tip = centre.moved(-size.width / 2.0, 0.0);
            let line = [3.0, 2.0, 1.0, 0.0].map(|k| tip.moved(-k * ENTRY_LENGTH / 3.0, 0.0));
            self.arrow(&Edge::default(), &line)?;
        }
        Ok(())
    }
}
