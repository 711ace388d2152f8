//! Finds the processes of one declaration that can share a table.
//!
//! A process numbers its actions and places by how their colours relate to its own. Two processes are
//! alike if these relations are the same, and one table is the other with some state as the start.

use std::collections::BTreeMap;
use std::sync::Arc;

use petrisynth_net::{ActionId, Colour, Meter, PlaceId, RepresentedNet, Stopped};

use super::graph::Graph;
use super::table::Table;

/// A table, and how one process reads it.
pub(super) struct Share {
    pub(super) table: Arc<Table>,
    pub(super) start: usize,
    pub(super) actions: Vec<ActionId>,
    pub(super) places: Vec<PlaceId>,
}

/// How a process looks at the other colours of its parameters' classes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum View {
    /// Each is itself, as is a server that all clients call.
    Fixed,
    /// Each is so many steps ahead, as is a neighbour on a ring.
    Ring,
}

/// A colour as a process sees it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Relation {
    Own { parameter: usize, ahead: usize },
    Fixed(Colour),
}

/// The index of a high-level node, with its colours.
type Pattern = (usize, Vec<Relation>);

/// A share for each of the processes, which come with the colours of their parameters.
pub(super) fn shares(
    net: &RepresentedNet,
    processes: &[(&[Colour], &Graph)],
    meter: &Meter<'_>,
) -> Result<Vec<Share>, Stopped> {
    let (fixed, fixed_count) = shares_in(View::Fixed, net, processes, meter)?;
    if fixed_count == 1 {
        return Ok(fixed);
    }
    let (ring, ring_count) = shares_in(View::Ring, net, processes, meter)?;
    Ok(if ring_count < fixed_count {
        ring
    } else {
        fixed
    })
}

/// Also gives the number of tables.
fn shares_in(
    view: View,
    net: &RepresentedNet,
    processes: &[(&[Colour], &Graph)],
    meter: &Meter<'_>,
) -> Result<(Vec<Share>, usize), Stopped> {
    let mut known = BTreeMap::<_, Vec<Arc<Table>>>::new();
    let mut shares = Vec::new();
    for &(own, graph) in processes {
        let pattern = |origin: usize, colours: &[Colour]| -> Pattern {
            let relations = colours.iter().map(|&c| view.relation(net, own, c));
            (origin, relations.collect())
        };
        let actions = Numbering::new(graph.actions(), |action| {
            let (origin, colours) = net.action_origin(action);
            pattern(origin.index(), &colours)
        });
        let places = Numbering::new(graph.places(), |place| {
            let (origin, colours) = net.place_origin(place);
            pattern(origin.index(), colours)
        });
        let (table, _) = graph.table(|a| actions.numbers[&a], |p| places.numbers[&p]);
        meter.work(30 * table.size())?;
        let key = (actions.patterns, places.patterns, table.rows.len());
        let (table, start) = find_or_add(known.entry(key).or_default(), table, meter)?;
        shares.push(Share {
            table,
            start,
            actions: actions.ids,
            places: places.ids,
        });
    }
    Ok((shares, known.values().map(Vec::len).sum()))
}

/// A table that behaves as `table` does, and the state from which it does so.
fn find_or_add(
    known: &mut Vec<Arc<Table>>,
    table: Table,
    meter: &Meter<'_>,
) -> Result<(Arc<Table>, usize), Stopped> {
    for other in &*known {
        let starts = other.rows.iter().enumerate();
        for (start, _) in starts.filter(|(_, row)| row.place == table.rows[0].place) {
            meter.work(10 * other.size())?;
            if other.started_in(start) == table {
                return Ok((Arc::clone(other), start));
            }
        }
    }
    let table = Arc::new(table);
    known.push(Arc::clone(&table));
    Ok((table, 0))
}

impl View {
    fn relation(self, net: &RepresentedNet, own: &[Colour], colour: Colour) -> Relation {
        let signature = net.signature();
        let class = signature.class_of(colour);
        let is_in_view = |&own: &Colour| self == Self::Ring && signature.class_of(own) == class;
        let same = own.iter().position(|&own| own == colour);
        match same.or_else(|| own.iter().position(is_in_view)) {
            None => Relation::Fixed(colour),
            Some(parameter) => {
                let size = signature.class_size(class);
                let ahead = (colour.index() + size - own[parameter].index()) % size;
                Relation::Own { parameter, ahead }
            }
        }
    }
}

/// Some actions or places, in the order of their patterns.
struct Numbering<Id> {
    ids: Vec<Id>,
    patterns: Vec<Pattern>,
    numbers: BTreeMap<Id, usize>,
}

impl<Id: Copy + Ord> Numbering<Id> {
    fn new(ids: impl Iterator<Item = Id>, pattern: impl Fn(Id) -> Pattern) -> Self {
        let sorted = BTreeMap::from_iter(ids.map(|id| (pattern(id), id)));
        let (patterns, ids): (_, Vec<_>) = sorted.into_iter().unzip();
        Self {
            numbers: ids.iter().copied().zip(0..).collect(),
            ids,
            patterns,
        }
    }
}
