//! What a picture shows, apart from where. Its texts are raw: each writer escapes them.

pub(super) const INK: &str = "#1a1a1a";
pub(super) const PAPER: &str = "#ffffff";
const SYSTEM_FILL: &str = "#d4d4d4";
const LOST_INK: &str = "#c62828";
/// For sorts, guards and declarations.
pub(super) const NOTE_INK: &str = "#5c5c5c";
/// For the texts on edges, and for the edges of a strategy.
pub(super) const ACCENT_INK: &str = "#1550a8";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Picture {
    pub(super) title: String,
    /// Lines that go below the title.
    pub(super) legend: Vec<String>,
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Shape {
    /// A circle, stretched if it holds text.
    #[default]
    Place,
    Transition,
    RoundedBox,
    SharpBox,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Node {
    pub(super) shape: Shape,
    pub(super) grey: bool,
    pub(super) double: bool,
    pub(super) lost: bool,
    /// Whether plays start here. A box shows it by an arrow, a place by its tokens.
    pub(super) initial: bool,
    /// Drawn as dots, so at most [`Node::MAX_DOTS`].
    pub(super) dots: u32,
    pub(super) inside: String,
    /// Whether `inside` only keeps room for a text that a page's script fills in.
    pub(super) is_blank: bool,
    /// Goes beside the node.
    pub(super) caption: String,
    /// Goes below the caption, in a lighter style.
    pub(super) note: String,
    /// Shown when the pointer rests on the node.
    pub(super) tooltip: String,
}

impl Node {
    pub(super) const MAX_DOTS: u32 = 4;

    pub(super) fn fill(&self) -> &'static str {
        if self.grey { SYSTEM_FILL } else { PAPER }
    }

    pub(super) fn ink(&self) -> &'static str {
        if self.lost { LOST_INK } else { INK }
    }

    pub(super) fn has_entry_arrow(&self) -> bool {
        self.initial && self.shape != Shape::Place
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) label: String,
    pub(super) two_heads: bool,
    pub(super) bold: bool,
}

impl Edge {
    pub(super) fn ink(&self) -> &'static str {
        if self.bold { ACCENT_INK } else { INK }
    }
}
