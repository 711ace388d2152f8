//! Gives each cell its coordinates. Even rows hold nodes and tracks, odd rows labels and bends.
//!
//! Edges pull on their cells like springs, and each row in turn moves to where the pull and the gaps
//! between its cells allow. Springs that are nearly vertical are made ever stiffer, so that edges
//! end up either straight or clearly slanted.

use petrisynth_net::{Meter, Stopped};

use super::geometry::{Point, Size, Target, spread};
use super::grid::{BELOW, Grid};
use super::parts::{Body, Link};

/// The work of all sweeps together, in cells and steps. A larger grid gets fewer sweeps.
const EFFORT: usize = 6_000_000;
const SWEEPS: std::ops::RangeInclusive<usize> = 24..=600;
/// The clear space that a node, a label and a bare track each need on either side.
const NODE_PADDING: f64 = 11.0;
const LABEL_PADDING: f64 = 7.0;
const TRACK_PADDING: f64 = 5.0;
/// The clear space between two tracks that cross.
const CROSSING_WIDTH: f64 = 30.0;
/// How much clear space a track may give up in order to stay straight.
const SLACK: f64 = 2.0;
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
    meter: &Meter<'_>,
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
    part_crossing_tracks(grid, &mut rooms, bodies.len());

    let xs = balance(grid, &rooms, bodies.len(), meter)?;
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

/// Makes room around two tracks that cross, or they would seem only to touch.
fn part_crossing_tracks(grid: &Grid, rooms: &mut [Room], node_count: usize) {
    let mut positions = vec![0; grid.cells.len()];
    for (position, &cell) in grid.rows.iter().flat_map(|row| row.iter().enumerate()) {
        positions[cell] = position;
    }
    let below = |track: usize| grid.cells[track].sides[BELOW][0];
    let next_track = |cell: usize| {
        let next = (cell >= node_count).then(|| below(below(cell)))?;
        (next >= node_count).then_some(next)
    };
    for pair in grid.rows.iter().step_by(2).flat_map(|row| row.windows(2)) {
        if let (Some(left), Some(right)) = (next_track(pair[0]), next_track(pair[1]))
            && positions[left] > positions[right]
        {
            rooms[pair[0]].right = CROSSING_WIDTH;
            rooms[right].right = CROSSING_WIDTH;
        }
    }
}

/// The x of each cell. The rows for labels are put in order on the way.
fn balance(
    grid: &mut Grid,
    rooms: &[Room],
    node_count: usize,
    meter: &Meter<'_>,
) -> Result<Vec<f64>, Stopped> {
    let sweeps = (EFFORT / grid.size().max(1)).clamp(*SWEEPS.start(), *SWEEPS.end());
    let count = grid.rows.len();
    let mut xs = vec![0.0; grid.cells.len()];
    // Without springs, each row is packed around the middle.
    for row in 0..count {
        balance_row(grid, row, rooms, &mut xs, |_, _| 0.0);
    }
    for sweep in 0..sweeps {
        meter.check()?;
        // A spring that goes further sideways than this pulls no harder for it.
        let remaining = 1.0 - sweep as f64 / sweeps as f64;
        let reach = 3.0 + 200.0 * remaining * remaining * remaining;
        // Long edges bend at their ends rather than on the way.
        let spring = |ends: [usize; 2], sideways: f64| {
            let between_tracks = ends.iter().all(|&end| end >= node_count);
            (if between_tracks { 4.0 } else { 1.0 }) / (reach + sideways)
        };
        for step in 0..count {
            let row = [step, count - 1 - step][sweep % 2];
            balance_row(grid, row, rooms, &mut xs, spring);
        }
    }
    straighten(grid, rooms, &mut xs);
    // An edge between a track and a node makes most of its way sideways near the node.
    let spring = |ends: [usize; 2], _| if ends[1] >= node_count { 2.0 } else { 1.0 };
    for row in (1..count).step_by(2) {
        balance_row(grid, row, rooms, &mut xs, spring);
    }
    Ok(xs)
}

/// Moves one row to where its springs balance. `spring` gives the stiffness of the one from a cell
/// of the row to a neighbour, which also depends on how far sideways that is.
fn balance_row(
    grid: &mut Grid,
    index: usize,
    rooms: &[Room],
    xs: &mut [f64],
    spring: impl Fn([usize; 2], f64) -> f64,
) {
    let (row, cells) = (&mut grid.rows[index], &grid.cells);
    let neighbours = |cell: usize| cells[cell].sides.iter().flatten().copied();
    if index % 2 == 1 {
        let middle = |&cell: &usize| neighbours(cell).map(|other| xs[other]).sum::<f64>();
        row.sort_by(|a, b| middle(a).total_cmp(&middle(b)));
    }
    let mut before = 0.0;
    let targets = row.iter().map(|&cell| {
        // A small weight on its present position keeps a cell without edges where it is.
        let mut weight = 1e-6;
        let mut moment = weight * xs[cell];
        for other in neighbours(cell) {
            let stiffness = spring([cell, other], (xs[other] - xs[cell]).abs());
            weight += stiffness;
            moment += stiffness * xs[other];
        }
        Target {
            position: moment / weight,
            weight,
            gap: std::mem::replace(&mut before, rooms[cell].right) + rooms[cell].left,
        }
    });
    for (x, &cell) in spread(targets).into_iter().zip(&*row) {
        xs[cell] = x;
    }
}

/// Moves the tracks of each long edge into as few vertical runs as their neighbours allow.
fn straighten(grid: &Grid, rooms: &[Room], xs: &mut [f64]) {
    let mut beside = vec![(None, None); grid.cells.len()];
    for pair in grid.rows.iter().flat_map(|row| row.windows(2)) {
        (beside[pair[0]].1, beside[pair[1]].0) = (Some(pair[1]), Some(pair[0]));
    }
    // A second round uses the room that the first has made.
    for chain in grid.chains.iter().chain(&grid.chains) {
        let mut tracks = chain.get(2..chain.len() - 2).unwrap_or_default();
        while !tracks.is_empty() {
            let (mut least, mut most, mut length) = (f64::MIN, f64::MAX, 0);
            for &cell in tracks {
                let (left, right) = beside[cell];
                let from = left.map_or(least, |c| xs[c] + rooms[c].right + rooms[cell].left);
                let to = right.map_or(most, |c| xs[c] - rooms[c].left - rooms[cell].right);
                if length > 0 && from.max(least) > to.min(most) + SLACK {
                    break;
                }
                (least, most, length) = (from.max(least), to.min(most), length + 1);
            }
            let (run, rest) = tracks.split_at(length);
            let x = xs[run[length / 2]].max(least).min(most);
            for &cell in run {
                xs[cell] = x;
            }
            tracks = rest;
        }
    }
}
