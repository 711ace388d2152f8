//! Pictures of nets and of plain graphs, as SVG and as DOT.
//!
//! Each subject is first turned into a [`Picture`], which says what is shown but not where. DOT is
//! written straight from it, and SVG after our own layout.

mod dot;
mod error;
mod graph;
mod layout;
mod nets;
mod notation;
mod picture;
mod svg;
mod text;

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use petrisynth_net::{Control, PtNet, SymmetricNet};

pub use error::DrawError;
use error::admit;
pub use graph::{Graph, GraphEdge, GraphNode, GraphNodeId};
pub(crate) use notation::Notation;
use picture::Picture;
pub(crate) use svg::Escaped;
pub(crate) use text::visible;

/// What can be drawn. A reference to any of the three converts into it.
///
/// In a net, system places are grey, environment places white, and bad places have a double
/// border. Two opposite arcs with the same inscription are drawn as one with two heads. A
/// forbidden combination is a dashed red box, and a transient place has that word below its name.
/// So does a fair or an uncontrollable transition. Progress goals stand below the title.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Drawable<'a> {
    /// A high-level net or game, with its sorts, arc expressions, guards and declarations.
    Symmetric(&'a SymmetricNet),
    /// A P/T net, game or strategy. A node that has a label shows that in place of its name.
    Pt(&'a PtNet),
    /// A two-player game, or any other labelled graph.
    Graph(&'a Graph),
}

impl<'a> From<&'a SymmetricNet> for Drawable<'a> {
    fn from(net: &'a SymmetricNet) -> Self {
        Self::Symmetric(net)
    }
}

impl<'a> From<&'a PtNet> for Drawable<'a> {
    fn from(net: &'a PtNet) -> Self {
        Self::Pt(net)
    }
}

impl<'a> From<&'a Graph> for Drawable<'a> {
    fn from(graph: &'a Graph) -> Self {
        Self::Graph(graph)
    }
}

impl<'a> Drawable<'a> {
    /// The number of nodes and edges.
    fn size(self) -> usize {
        match self {
            Self::Symmetric(net) => {
                let arcs = |t| net.inputs(t).len() + net.outputs(t).len();
                let goals = net.goals().map(|goal| 1 + net.goal_tokens(goal).len());
                net.place_count()
                    + net
                        .transitions()
                        .map(|t| 1 + arcs(t))
                        .chain(goals)
                        .sum::<usize>()
            }
            Self::Pt(net) => {
                let boxes = net.combinations().map(|c| 1 + net.combination(c).len());
                let nodes = net.place_count() + net.transition_count();
                nodes + net.arc_count() + boxes.sum::<usize>() + net.progress_goals().len()
            }
            Self::Graph(graph) => graph.node_count() + graph.edge_count(),
        }
    }

    fn picture(self) -> Cow<'a, Picture> {
        match self {
            Self::Symmetric(net) => Cow::Owned(nets::symmetric(net)),
            Self::Pt(net) => Cow::Owned(nets::pt(net)),
            Self::Graph(graph) => Cow::Borrowed(&graph.0),
        }
    }
}

/// Lays out a net or graph from top to bottom, and writes it as a self-contained SVG image.
///
/// Long texts are wrapped, and very long ones cut short.
///
/// ```
/// use petrisynth_formats::{Graph, GraphEdge, GraphNode, write_svg};
/// use petrisynth_net::Control;
///
/// let mut graph = Graph::new("ping pong");
/// let ping = graph.add_node(GraphNode::new("ping").with_initial(true));
/// let pong = graph.add_node(GraphNode::new("pong").with_env(true).with_accepting(true));
/// graph.add_edge(GraphEdge::new(ping, pong).with_chosen(true));
/// graph.add_edge(GraphEdge::new(pong, ping).with_label("again"));
///
/// let mut svg = Vec::new();
/// write_svg(&graph, &Control::default(), &mut svg)?;
/// assert!(svg.starts_with(b"<svg"));
/// # Ok::<(), petrisynth_formats::DrawError>(())
/// ```
///
/// # Errors
///
/// If the subject is past [`Limits::picture_size`](petrisynth_net::Limits::picture_size), if
/// `control` stops the layout, or if `out` fails.
pub fn write_svg<'a>(
    subject: impl Into<Drawable<'a>>,
    control: &Control,
    out: impl Write,
) -> Result<(), DrawError> {
    let subject = subject.into();
    admit(subject.size(), control)?;
    let mut out = BufWriter::new(out);
    svg::write(&subject.picture(), control, &mut out)?;
    Ok(out.flush()?)
}

/// Writes a net or graph of any size in Graphviz's DOT language, in the notation of [`write_svg`].
///
/// # Errors
///
/// If `out` fails.
pub fn write_dot<'a>(subject: impl Into<Drawable<'a>>, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    dot::write(&subject.into().picture(), &mut out)?;
    out.flush()
}

/// Writes the SVG of a net without its title and tokens, for a page to put tokens in.
///
/// Each place is large enough for its text in `rooms`. The groups within the image's one group are the
/// places in order, then the transitions, and that of a place has an empty text of the class `tokens`.
pub(crate) fn write_blank_svg(
    net: &SymmetricNet,
    rooms: impl Iterator<Item = String>,
    control: &Control,
    out: &mut impl Write,
) -> Result<(), DrawError> {
    admit(Drawable::from(net).size(), control)?;
    let mut picture = nets::symmetric(net);
    picture.title.clear();
    for (place, room) in picture.nodes.iter_mut().zip(rooms) {
        (place.inside, place.dots, place.is_blank) = (room, 0, true);
    }
    svg::write(&picture, control, out)
}
