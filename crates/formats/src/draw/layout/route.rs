//! Turns each chain of cells into a smooth curve from the border of one node to that of another.
//!
//! A curve only ever goes down, or only up. Inside a layer it keeps to its track or to its own node.

use super::geometry::{Point, Target, spread};
use super::grid::{ABOVE, BELOW, Grid};
use super::parts::{Body, Link, Route};
use super::place::Placement;

/// The distance between two ends on one border, if there is room: that of an arrow's head.
const PORT_GAP: f64 = 9.0;
/// How far an edge goes sideways for each step down, at most, where it meets a node.
const PORT_SLOPE: f64 = 1.5;

pub(super) fn routes(
    grid: &Grid,
    placement: &Placement,
    bodies: &[Body],
    links: &[Link],
) -> Vec<Route> {
    let ports = ports(grid, placement, bodies);
    let route = |(index, link): (usize, &Link)| {
        let chain = &grid.chains[index];
        let mut curve = smooth(&waypoints(chain, ports[index], grid, placement));
        if chain[0] != link.from {
            curve.reverse();
        }
        let label = placement.centres[placement.label_cells[index]];
        Route { curve, label }
    };
    links.iter().enumerate().map(route).collect()
}

/// For each chain, where it meets the node above it and the node below it.
fn ports(grid: &Grid, placement: &Placement, bodies: &[Body]) -> Vec<[Point; 2]> {
    let centres = &placement.centres;
    let mut ports = vec![[Point::default(); 2]; grid.chains.len()];
    for (end, downwards) in [(ABOVE, 1.0), (BELOW, -1.0)] {
        let mut arrivals = vec![Vec::new(); bodies.len()];
        for (index, chain) in grid.chains.iter().enumerate() {
            let last = chain.len() - 1;
            let (node, next) = if end == ABOVE {
                (0, 1)
            } else {
                (last, last - 1)
            };
            let (node, next) = (chain[node], chain[next]);
            arrivals[node].push((centres[next] - centres[node], index));
        }
        for (node, (body, mut arrivals)) in bodies.iter().zip(arrivals).enumerate() {
            arrivals.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
            let offsets = port_offsets(body, arrivals.iter().map(|arrival| arrival.0));
            for ((_, index), x) in arrivals.into_iter().zip(offsets) {
                ports[index][end] = centres[node].moved(x, downwards * border(body, x));
            }
        }
    }
    ports
}

/// How far to the right of a node's centre each edge on one border ends, given where it comes from.
fn port_offsets(body: &Body, origins: impl ExactSizeIterator<Item = Point>) -> Vec<f64> {
    let limit = body.size.width / 2.0 - (body.corner / 4.0).max(4.0);
    let last = origins.len().saturating_sub(1) as f64;
    let gap = PORT_GAP.min(2.0 * limit / last.max(1.0));
    let targets = origins.map(|origin| {
        // Where a line from the centre would cross the border, squeezed to within the limit.
        let aim = origin.x * body.size.height / 2.0 / origin.y.abs();
        Target {
            position: aim * limit / Point::new(aim, limit).length(),
            weight: 1.0,
            gap,
        }
    });
    let confine = |(index, x): (usize, f64)| {
        let index = index as f64;
        x.max(index * gap - limit).min(limit - (last - index) * gap)
    };
    spread(targets)
        .into_iter()
        .enumerate()
        .map(confine)
        .collect()
}

/// The distance from a node's middle to its border, straight down, at `x` from its centre.
fn border(body: &Body, x: f64) -> f64 {
    let radius = body.corner;
    let into_corner = (x.abs() - (body.size.width / 2.0 - radius)).max(0.0);
    body.size.height / 2.0 - radius + (radius * radius - into_corner * into_corner).sqrt()
}

/// The points that a chain's curve goes through, from the top.
fn waypoints(chain: &[usize], ports: [Point; 2], grid: &Grid, placement: &Placement) -> Vec<Point> {
    // A node that is much lower than its layer is left straight, so as to clear its neighbours.
    const CLEARANCE: f64 = 14.0;
    let mut points = vec![ports[ABOVE]];
    for (step, &cell) in chain.iter().enumerate() {
        let centre = placement.centres[cell];
        let half = placement.row_heights[grid.cells[cell].row] / 2.0;
        let (top, bottom) = (centre.y - half, centre.y + half);
        if step == 0 {
            let Point { x, y } = ports[ABOVE];
            points.extend((bottom - y > CLEARANCE).then_some(Point::new(x, bottom)));
        } else if step == chain.len() - 1 {
            let Point { x, y } = ports[BELOW];
            points.extend((y - top > CLEARANCE).then_some(Point::new(x, top)));
        } else if step % 2 == 1 {
            points.push(centre);
        } else {
            points.extend([-0.6, 0.6].map(|share| centre.moved(0.0, share * half)));
        }
    }
    points.push(ports[BELOW]);
    // Of a vertical run only the two ends are needed.
    let in_run = |index: usize| {
        let around = points.get(index.wrapping_sub(1)).zip(points.get(index + 1));
        let x = points[index].x;
        around.is_some_and(|(a, b)| (a.x - x).abs() < 0.05 && (b.x - x).abs() < 0.05)
    };
    let needed = (0..points.len()).filter(|&index| !in_run(index));
    needed.map(|index| points[index]).collect()
}

/// A curve through points that go strictly down. It never swings out beyond them.
fn smooth(points: &[Point]) -> Vec<Point> {
    let slope = |from: usize| {
        let step = points[from + 1] - points[from];
        step.x / step.y
    };
    let last = points.len() - 1;
    let direction = |index: usize| {
        let slope = if index == 0 || index == last {
            slope(index.min(last - 1)).clamp(-PORT_SLOPE, PORT_SLOPE)
        } else {
            // The harmonic mean, or straight down at a turning point.
            let (before, after) = (slope(index - 1), slope(index));
            let product = before * after;
            if product > 0.0 {
                2.0 * product / (before + after)
            } else {
                0.0
            }
        };
        Point::new(slope, 1.0)
    };
    let mut curve = vec![points[0]];
    for index in 0..last {
        let (from, to) = (points[index], points[index + 1]);
        let step = to - from;
        let handle = |direction: Point| {
            direction.scaled((step.length() / 3.0 / direction.length()).min(step.y / 2.0))
        };
        let (leaving, arriving) = (handle(direction(index)), handle(direction(index + 1)));
        curve.extend([from + leaving, to - arriving, to]);
    }
    curve
}
