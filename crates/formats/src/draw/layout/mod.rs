//! A layered layout, from top to bottom, after Sugiyama.
//!
//! Each node gets a layer ([`rank`]), and each edge a track in every layer that it passes. The
//! layers are ordered so that few edges cross ([`order`]). Then a row for labels goes between each
//! two layers, everything gets its coordinates ([`place`]), and the edges become curves ([`route`]).
//!
//! Nodes, their captions and the labels of edges all take up room in their rows, so none of them
//! overlap, and edges move sideways only between layers. The effort spent on looks shrinks as the
//! graph grows.

mod geometry;
mod order;
mod place;
mod rank;
mod route;

use petrisynth_net::{Control, Phase, Progress, Stopped};

pub(super) use geometry::{Point, Size};

use super::{DrawError, admit};

/// So many tracks count as one node or edge against the limit on a picture's size.
const TRACKS_PER_UNIT: usize = 16;

/// A node: a rectangle with rounded corners, and room beside it.
#[derive(Clone, Copy)]
pub(super) struct Body {
    pub(super) size: Size,
    /// The radius of its corners.
    pub(super) corner: f64,
    pub(super) left: f64,
    pub(super) right: Size,
    /// Whether the flow starts here.
    pub(super) initial: bool,
    /// Whether the flow goes on from here only when it has arrived by every edge.
    pub(super) joins: bool,
}

/// An edge between two different nodes.
pub(super) struct Link {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) label: Size,
}

pub(super) struct Route {
    /// From border to border: a point, and three more for each cubic piece.
    pub(super) curve: Vec<Point>,
    /// The centre of the label, which lies on the curve.
    pub(super) label: Point,
}

/// Where everything is, inside a rectangle whose top left corner is the origin.
pub(super) struct Layout {
    pub(super) size: Size,
    pub(super) centres: Vec<Point>,
    pub(super) routes: Vec<Route>,
}

/// Rows of cells, in which each edge is a chain that goes down one row at a time. The first cells
/// are the nodes.
struct Grid {
    rows: Vec<Vec<usize>>,
    cells: Vec<Cell>,
    chains: Vec<Vec<usize>>,
}

#[derive(Clone, Default)]
struct Cell {
    row: usize,
    /// Its neighbours in the row above, and in the row below.
    sides: [Vec<usize>; 2],
}

const ABOVE: usize = 0;
const BELOW: usize = 1;

impl Grid {
    /// A grid with the nodes in the given rows, and a cell for each link in each row that it passes.
    fn new(node_rows: &[usize], links: &[Link]) -> Self {
        let row_count = node_rows.iter().max().map_or(0, |last| last + 1);
        let mut grid = Self {
            rows: vec![Vec::new(); row_count],
            cells: Vec::new(),
            chains: Vec::new(),
        };
        for &row in node_rows {
            grid.add_cell(row);
        }
        for link in links {
            let mut ends = [link.from, link.to];
            ends.sort_by_key(|&end| node_rows[end]);
            let [top, bottom] = ends;
            let mut chain = vec![top];
            chain.extend((node_rows[top] + 1..node_rows[bottom]).map(|row| grid.add_cell(row)));
            chain.push(bottom);
            for pair in chain.windows(2) {
                grid.cells[pair[0]].sides[BELOW].push(pair[1]);
                grid.cells[pair[1]].sides[ABOVE].push(pair[0]);
            }
            grid.chains.push(chain);
        }
        grid
    }

    fn add_cell(&mut self, row: usize) -> usize {
        let sides = Default::default();
        self.rows[row].push(self.cells.len());
        self.cells.push(Cell { row, sides });
        self.cells.len() - 1
    }

    /// The same grid, in the same order, with a row for labels between each two rows.
    fn with_label_rows(&self, node_count: usize, links: &[Link]) -> Self {
        let rows: Vec<_> = self.cells[..node_count].iter().map(|c| 2 * c.row).collect();
        let mut doubled = Self::new(&rows, links);
        let mut twins: Vec<_> = (0..self.cells.len()).collect();
        for (chain, longer) in self.chains.iter().zip(&doubled.chains) {
            for (&cell, &twin) in chain.iter().zip(longer.iter().step_by(2)) {
                twins[cell] = twin;
            }
        }
        for (index, row) in self.rows.iter().enumerate() {
            doubled.rows[2 * index] = row.iter().map(|&cell| twins[cell]).collect();
        }
        doubled
    }

    /// The number of cells, and of steps between two.
    fn size(&self) -> usize {
        self.cells.len() + self.chains.iter().map(Vec::len).sum::<usize>()
    }
}

pub(super) fn arrange(
    bodies: &[Body],
    links: &[Link],
    control: &Control,
) -> Result<Layout, DrawError> {
    let check = || control.check(Progress::new(Phase::Drawing, bodies.len() as u64, 0));
    let layers = rank::layers(bodies, links, &check)?;
    let span = |link: &Link| layers[link.from].abs_diff(layers[link.to]);
    admit(
        links.iter().map(span).sum::<usize>() / TRACKS_PER_UNIT,
        control,
    )?;

    let mut grid = Grid::new(&layers, links);
    order::untangle(&mut grid, &check)?;
    let mut grid = grid.with_label_rows(bodies.len(), links);
    let placement = place::place(&mut grid, bodies, links, &check)?;
    Ok(Layout {
        routes: route::routes(&grid, &placement, bodies, links),
        centres: placement.centres[..bodies.len()].to_vec(),
        size: placement.size,
    })
}

/// Asks whether to go on.
type Check<'a> = &'a dyn Fn() -> Result<(), Stopped>;
