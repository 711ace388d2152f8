//! Builds the graph in iterations.
//!
//! In an iteration each shard expands some of its nodes and sends the successors to the shards that
//! own them, which answer with ids. Then the shape graph opens the shapes of the new nodes. Nothing
//! depends on the order in which threads do the shards' jobs.

use petrisynth_canon::Count;
use petrisynth_decision::Rules;
use petrisynth_net::{Control, Meter, Phase, Pool, RepresentedNet};

use super::bits::{Bits, Packed, PackedList};
use super::expand::Context;
use super::group::Group;
use super::halt::{Cause, Halt};
use super::part::{Graph, Iterations, SHARDS};
use super::reduction::Reduction;
use super::shape::{Shape, ShapeId};
use super::shape_graph::ShapeGraph;
use super::shard::Shard;
use crate::error::TwoPlayerGameError;

/// The words of the widest nodes.
const WIDEST: usize = 64;

/// A game that is built but not solved.
pub(super) struct Explored {
    pub(super) graph: Graph,
    pub(super) shapes: Vec<Shape>,
    /// The nodes of each part.
    pub(super) nodes: Vec<Box<dyn PackedList>>,
    pub(super) concrete_node_count: Count,
    /// The memory that all this holds.
    pub(super) bytes: usize,
}

/// What to build.
pub(super) struct Task<'a> {
    pub(super) net: &'a RepresentedNet,
    pub(super) rules: Rules,
    pub(super) reduction: Reduction,
    pub(super) control: &'a Control,
    /// The order of the largest stabiliser that is listed.
    pub(super) table_limit: usize,
}

impl Task<'_> {
    /// Builds the game with nodes of one word, and starts again with more if those are too narrow.
    pub(super) fn explore(&self, pool: Pool) -> Result<Explored, TwoPlayerGameError> {
        let initial = Shape::initial(self.net.pt())
            .map_err(|_| TwoPlayerGameError::outside(self.net.pt(), &[]))?;
        let mut group = Group::new(self.net, self.reduction, self.table_limit)?;
        for attempt in [
            Self::attempt::<1>,
            Self::attempt::<4>,
            Self::attempt::<WIDEST>,
        ] {
            if let Some(explored) = attempt(self, &initial, &mut group, pool)? {
                return Ok(explored);
            }
        }
        let limit = Bits::<WIDEST>::CAPACITY;
        Err(TwoPlayerGameError::PostsetsTooLarge { limit })
    }

    /// The game, unless a node needs more than `W` words.
    fn attempt<const W: usize>(
        &self,
        initial: &Shape,
        group: &mut Group,
        pool: Pool,
    ) -> Result<Option<Explored>, TwoPlayerGameError> {
        let meter = Meter::new(self.control, Phase::Exploring);
        let mut shape_graph = ShapeGraph::<W>::new(self.net, self.rules, &meter);
        let explored = self.run(&mut shape_graph, initial, group, &meter, pool);
        match explored.map_err(|halt| *halt) {
            Ok((shards, iterations)) => Ok(Some(finish(shards, iterations, shape_graph, pool))),
            Err(Cause::TooNarrow) => Ok(None),
            Err(Cause::Failed(error)) => Err(error),
            Err(Cause::Leaves(shape, transition)) => {
                let firings = shape_graph.firings_through(shape, transition, group)?;
                Err(TwoPlayerGameError::outside(self.net.pt(), &firings))
            }
        }
    }

    fn run<const W: usize>(
        &self,
        shape_graph: &mut ShapeGraph<'_, W>,
        initial: &Shape,
        group: &mut Group,
        meter: &Meter<'_>,
        pool: Pool,
    ) -> Result<(Vec<Shard<W>>, Iterations), Halt> {
        shape_graph.begin(initial.clone(), group)?;
        let mut shards: Vec<_> = (0..SHARDS).map(Shard::new).collect();
        // Its hashes are zero, so it belongs to the first shard, and becomes node 0.
        shards[0].store.intern(&Packed {
            shape: ShapeId::INITIAL,
            bits: Bits::EMPTY,
        });
        let mut iterations = vec![[0; SHARDS]];
        loop {
            let cx = Context::new(shape_graph, meter, self.reduction);
            let expanded = std::array::from_fn(|shard| shards[shard].part.kinds.len());
            let done: usize = expanded.iter().sum();
            let nodes: usize = shards.iter().map(|shard| shard.store.nodes.len()).sum();
            if done == nodes
                || done >= iterations[iterations.len() - 1].iter().sum::<usize>() + SHARDS
            {
                iterations.push(expanded);
            }
            if done == nodes {
                pool.try_for_each(&mut shards, |shard| shard.link(&cx))?;
                return Ok((shards, iterations));
            }
            // Long iterations keep threads busy, and short ones keep a small game's buffers small.
            let quota = (nodes / (4 * SHARDS)).clamp(256, 8192);
            pool.try_for_each(&mut shards, |shard| {
                shard.link(&cx)?;
                shard.expand(&cx, quota)
            })?;
            exchange(&mut shards);
            pool.try_for_each(&mut shards, |shard| shard.receive(&cx))?;
            exchange(&mut shards);
            for shape in shards.iter_mut().flat_map(|shard| shard.unopened.drain(..)) {
                shape_graph.open(shape, group)?;
            }
        }
    }
}

/// Swaps the batches that any two shards hold for each other.
fn exchange<const W: usize>(shards: &mut [Shard<W>]) {
    for later in 1..SHARDS {
        let (before, others) = shards.split_at_mut(later);
        for (shard, batch) in before
            .iter_mut()
            .zip(&mut others[0].expander.buffer.batches)
        {
            std::mem::swap(&mut shard.expander.buffer.batches[later], batch);
        }
    }
}

fn finish<const W: usize>(
    mut shards: Vec<Shard<W>>,
    iterations: Iterations,
    shape_graph: ShapeGraph<'_, W>,
    pool: Pool,
) -> Explored {
    let mut starts = [0; SHARDS];
    for shard in 1..SHARDS {
        starts[shard] = starts[shard - 1] + shards[shard - 1].store.nodes.len();
    }
    let Ok(()) = pool.try_for_each(&mut shards, |shard| {
        shard.store.drop_table();
        shard.store.nodes.shrink_to_fit();
        shard.part.renumber(&starts);
        Ok::<_, std::convert::Infallible>(())
    });

    let (shapes, mut concrete_node_count) = shape_graph.finish();
    let shape_bytes = |shape: &Shape| size_of::<Shape>() + size_of_val(shape.tokens());
    let mut bytes = shapes.iter().map(shape_bytes).sum();
    let (mut parts, mut nodes) = (Vec::new(), Vec::new());
    for shard in shards {
        bytes += shard.store.bytes() + shard.part.bytes();
        concrete_node_count += &shard.expander.large_concrete_count;
        nodes.push(Box::new(shard.store.nodes) as Box<dyn PackedList>);
        parts.push(shard.part);
    }
    Explored {
        graph: Graph {
            starts,
            parts,
            iterations,
        },
        shapes,
        nodes,
        concrete_node_count,
        bytes,
    }
}
