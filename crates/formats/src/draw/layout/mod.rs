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
mod grid;
mod order;
mod parts;
mod place;
mod rank;
mod route;

use petrisynth_net::{Control, Meter, Phase};

pub(super) use geometry::{Point, Size};

pub(super) use parts::{Body, Layout, Link, Route};

use super::error::{DrawError, admit};
use grid::Grid;

/// So many tracks count as one node or edge against the limit on a picture's size.
const TRACKS_PER_UNIT: usize = 16;

pub(super) fn arrange(
    bodies: &[Body],
    links: &[Link],
    control: &Control,
) -> Result<Layout, DrawError> {
    let meter = Meter::new(control, Phase::Drawing);
    meter.add_nodes(bodies.len());
    let layers = rank::layers(bodies, links, &meter)?;
    let span = |link: &Link| layers[link.from].abs_diff(layers[link.to]);
    admit(
        links.iter().map(span).sum::<usize>() / TRACKS_PER_UNIT,
        control,
    )?;

    let mut grid = Grid::new(&layers, links);
    order::reduce_crossings(&mut grid, &meter)?;
    let mut grid = grid.with_label_rows(bodies.len(), links);
    let placement = place::place(&mut grid, bodies, links, &meter)?;
    Ok(Layout {
        routes: route::routes(&grid, &placement, bodies, links),
        centres: placement.centres[..bodies.len()].to_vec(),
        size: placement.size,
    })
}
