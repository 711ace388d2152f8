//! Gives each cell its coordinates. Even rows hold nodes and tracks, odd rows labels and bends.
//!
//! Edges pull on their cells like springs, and each row in turn settles where the pull and the gaps
//! between its cells allow. Springs that are nearly vertical are made ever stiffer, so that edges
//! end up either straight or clearly slanted.

use petrisynth_net::Stopped;

use super::geometry::{Wish, spread};
use super::{BELOW, Body, Check, Grid, Link, Point, Size};

/// The sweeps are so many that together they handle about this many cells and steps.
const EFFORT: usize = 6_000_000;
const SWEEPS: std::ops::RangeInclusive<usize> = 24..=600;
/// The clear space that a node, a label and a bare track each want on either side.
const NODE_PADDING: f64 = 11.0;
const LABEL_PADDING: f64 = 7.0;
const TRACK_PADDING: f64 = 5.0;
/// The clear space between two rows. It grows with how far edges go sideways there.
const ROW_GAP: std::ops::RangeInclusive<f64> = 15.0..=120.0;

pub(super) struct Placement {
    pub(super) centres: Vec<Point>,
    pub(super) row_heights: Vec<f64>,
    /// For each link, the cell that holds its label.
    pub(super) label_cells: Vec<usize>,
    pub(super) size: Size,
}

/// The room that a cell takes around its centre, padding included.
#[derive(Clone, Copy)]
struct Room {
    left: f64,
    right: f64,
    height: f64,
}

pub(super) fn place(
    grid: &mut Grid,
    bodies: &[Body],
    links: &[Link],
    check: Check<'_>,
) -> Result<Placement, Stopped> {
    // The odd steps of a chain lie in the rows for labels. This is the middle one.
    let middle = |chain: &Vec<usize>| chain[((chain.len() - 2) / 2) | 1];
    let label_cells: Vec<_> = grid.chains.iter().map(middle).collect();
    let centred = |size: Size, padding: f64| Room {
        left: size.width / 2.0 + padding,
        right: size.width / 2.0 + padding,
        height: size.height,
    };
    let mut rooms = vec![centred(Size::default(), TRACK_PADDING); grid.cells.len()];
    for (room, body) in rooms.iter_mut().zip(bodies) {
        *room = centred(body.size, NODE_PADDING);
        room.left += body.left;
        room.right += body.right.width;
        room.height = room.height.max(body.right.height);
    }
    for (link, &cell) in links.iter().zip(&label_cells) {
        if link.label.height > 0.0 {
            rooms[cell] = centred(link.label, LABEL_PADDING);
        }
    }

    let xs = settle(grid, &rooms, bodies.len(), check)?;
    let extents = xs.iter().zip(&rooms);
    let left = extents
        .clone()
        .map(|(x, room)| x - room.left)
        .reduce(f64::min);
    let right = extents.map(|(x, room)| x + room.right).reduce(f64::max);
    let (left, right) = left.zip(right).unwrap_or_default();

    let mut centres = vec![Point::default(); grid.cells.len()];
    let mut row_heights = Vec::new();
    let (mut top, mut bottom) = (0.0, 0.0);
    for row in &grid.rows {
        let height = row.iter().map(|&c| rooms[c].height).fold(0.0, f64::max);
        let mut sideways = 0.0_f64;
        for &cell in row {
            centres[cell] = Point::new(xs[cell] - left, top + height / 2.0);
            for &below in &grid.cells[cell].sides[BELOW] {
                sideways = sideways.max((xs[below] - xs[cell]).abs());
            }
        }
        row_heights.push(height);
        bottom = top + height;
        top = bottom + (8.0 + sideways / 5.0).clamp(*ROW_GAP.start(), *ROW_GAP.end());
    }
    Ok(Placement {
        centres,
        row_heights,
        label_cells,
        size: Size {
            width: right - left,
            height: bottom,
        },
    })
}

/// The x of each cell. The rows for labels are put in order on the way.
fn settle(
    grid: &mut Grid,
    rooms: &[Room],
    node_count: usize,
    check: Check<'_>,
) -> Result<Vec<f64>, Stopped> {
    let sweeps = (EFFORT / grid.size().max(1)).clamp(*SWEEPS.start(), *SWEEPS.end());
    let Grid { rows, cells, .. } = grid;
    let neighbours = |cell: usize| cells[cell].sides.iter().flatten().copied();
    let mut xs = vec![0.0_f64; cells.len()];
    for sweep in 0..sweeps {
        check()?;
        // A spring that goes further sideways than this pulls no harder for it.
        let remaining = 1.0 - sweep as f64 / sweeps as f64;
        let reach = 6.0 + 200.0 * remaining * remaining * remaining;
        // The first sweep packs the rows of nodes around the middle, whatever pulls on them.
        let pull = if sweep == 0 { 0.0 } else { 1.0 };
        for step in 0..rows.len() {
            let index = if sweep % 2 == 0 {
                step
            } else {
                rows.len() - 1 - step
            };
            let row = &mut rows[index];
            if index % 2 == 1 {
                let middle = |&cell: &usize| neighbours(cell).map(|other| xs[other]).sum::<f64>();
                row.sort_by(|a, b| middle(a).total_cmp(&middle(b)));
            }
            let mut before = 0.0;
            let wishes = row.iter().map(|&cell| {
                // A slight inertia holds a cell without edges in place.
                let mut weight = 1e-6;
                let mut moment = weight * xs[cell];
                for other in neighbours(cell) {
                    // Long edges bend at their ends rather than on the way.
                    let stiffness = if cell.min(other) < node_count {
                        1.0
                    } else {
                        2.0
                    };
                    let spring = pull * stiffness / (reach + (xs[other] - xs[cell]).abs());
                    weight += spring;
                    moment += spring * xs[other];
                }
                let gap = std::mem::replace(&mut before, rooms[cell].right) + rooms[cell].left;
                let position = moment / weight;
                Wish {
                    position,
                    weight,
                    gap,
                }
            });
            for (x, &cell) in spread(wishes).into_iter().zip(&*row) {
                xs[cell] = x;
            }
        }
    }
    Ok(xs)
}
