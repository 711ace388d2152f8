//! What a layout is given, and what it gives back.

use super::geometry::{Point, Size};

/// A node: a rectangle with rounded corners, and room beside it.
#[derive(Clone, Copy)]
pub(in crate::draw) struct Body {
    pub(in crate::draw) size: Size,
    /// The radius of its corners.
    pub(in crate::draw) corner: f64,
    pub(in crate::draw) left: f64,
    pub(in crate::draw) right: Size,
    /// Whether the search that orders the layers starts here.
    pub(in crate::draw) initial: bool,
    /// Whether that search passes it only after all its predecessors, as a transition fires.
    pub(in crate::draw) joins: bool,
}

/// An edge between two different nodes.
pub(in crate::draw) struct Link {
    pub(in crate::draw) from: usize,
    pub(in crate::draw) to: usize,
    pub(in crate::draw) label: Size,
}

pub(in crate::draw) struct Route {
    /// From border to border: a point, and three more for each cubic piece.
    pub(in crate::draw) curve: Vec<Point>,
    /// The centre of the label, which lies on the curve.
    pub(in crate::draw) label: Point,
}

/// Where everything is, inside a rectangle whose top left corner is the origin.
pub(in crate::draw) struct Layout {
    pub(in crate::draw) size: Size,
    pub(in crate::draw) centres: Vec<Point>,
    pub(in crate::draw) routes: Vec<Route>,
}
