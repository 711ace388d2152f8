//! Builds the graph in rounds.
//!
//! In a round each shard expands some of its nodes and mails the successors to the shards that own
//! them, which answer with ids. Then the catalogue opens the shapes of the new nodes. Nothing
//! depends on the order in which threads do the shards' jobs.

use petrisynth_canon::Count;
use petrisynth_decision::Rules;
use petrisynth_net::{Control, RepresentedNet, TransitionId, Witness};

use super::bits::{Bits, Packed, PackedList};
use super::catalogue::Catalogue;
use super::crew::Crew;
use super::error::{Cause, Halt};
use super::expand::Context;
use super::group::Group;
use super::meter::Meter;
use super::part::{Graph, Rounds, SHARDS};
use super::shape::{Shape, ShapeId};
use super::shard::Shard;
use super::{Reduction, TwoPlayerGameError};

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
    /// Builds the game with nodes of one word, and starts again with more if they do not do.
    pub(super) fn explore(&self, crew: Crew) -> Result<Explored, TwoPlayerGameError> {
        let initial = Shape::initial(self.net.pt()).map_err(|_| self.outside(&[]))?;
        let mut group = Group::new(self.net, self.reduction, self.table_limit)?;
        for attempt in [
            Self::attempt::<1>,
            Self::attempt::<4>,
            Self::attempt::<WIDEST>,
        ] {
            if let Some(explored) = attempt(self, &initial, &mut group, crew)? {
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
        crew: Crew,
    ) -> Result<Option<Explored>, TwoPlayerGameError> {
        let meter = Meter::new(self.control);
        let mut catalogue = Catalogue::<W>::new(self.net, self.rules, &meter);
        let explored = self.run(&mut catalogue, initial, group, &meter, crew);
        match explored.map_err(|halt| *halt) {
            Ok((shards, rounds)) => Ok(Some(finish(shards, rounds, catalogue, crew))),
            Err(Cause::TooNarrow) => Ok(None),
            Err(Cause::Failed(error)) => Err(error),
            Err(Cause::Leaves(shape, transition)) => {
                let firings = catalogue.firings_through(shape, transition, group)?;
                Err(self.outside(&firings))
            }
        }
    }

    fn run<const W: usize>(
        &self,
        catalogue: &mut Catalogue<'_, W>,
        initial: &Shape,
        group: &mut Group,
        meter: &Meter<'_>,
        crew: Crew,
    ) -> Result<(Vec<Shard<W>>, Rounds), Halt> {
        catalogue.begin(initial.clone(), group)?;
        let mut shards: Vec<_> = (0..SHARDS).map(Shard::new).collect();
        // Its hashes are zero, so it belongs to the first shard, and becomes node 0.
        shards[0].store.intern(&Packed {
            shape: ShapeId::INITIAL,
            bits: Bits::EMPTY,
        });
        let mut rounds = vec![[0; SHARDS]];
        loop {
            let cx = Context::new(catalogue, meter, self.reduction);
            let expanded = std::array::from_fn(|shard| shards[shard].part.kinds.len());
            let done: usize = expanded.iter().sum();
            let nodes: usize = shards.iter().map(|shard| shard.store.nodes.len()).sum();
            if done == nodes || done >= rounds[rounds.len() - 1].iter().sum::<usize>() + SHARDS {
                rounds.push(expanded);
            }
            if done == nodes {
                crew.each(&mut shards, |shard| shard.link(&cx))?;
                return Ok((shards, rounds));
            }
            // Long rounds keep threads busy, and short ones keep a small game's mail small.
            let quota = (nodes / (4 * SHARDS)).clamp(256, 8192);
            crew.each(&mut shards, |shard| {
                shard.link(&cx)?;
                shard.expand(&cx, quota)
            })?;
            exchange(&mut shards);
            crew.each(&mut shards, |shard| shard.receive(&cx))?;
            exchange(&mut shards);
            for shape in shards.iter_mut().flat_map(|shard| shard.unopened.drain(..)) {
                catalogue.open(shape, group)?;
            }
        }
    }

    fn outside(&self, firings: &[TransitionId]) -> TwoPlayerGameError {
        let witness = Witness::from_firings(self.net.pt(), firings);
        TwoPlayerGameError::Outside(witness.expect("the last firing leaves the class"))
    }
}

/// Swaps the mail that any two shards hold for each other.
fn exchange<const W: usize>(shards: &mut [Shard<W>]) {
    for later in 1..SHARDS {
        let (before, rest) = shards.split_at_mut(later);
        for (shard, mail) in before.iter_mut().zip(&mut rest[0].expander.outbox.mail) {
            std::mem::swap(&mut shard.expander.outbox.mail[later], mail);
        }
    }
}

fn finish<const W: usize>(
    mut shards: Vec<Shard<W>>,
    rounds: Rounds,
    catalogue: Catalogue<'_, W>,
    crew: Crew,
) -> Explored {
    let mut starts = [0; SHARDS];
    for shard in 1..SHARDS {
        starts[shard] = starts[shard - 1] + shards[shard - 1].store.nodes.len();
    }
    let Ok(()) = crew.each(&mut shards, |shard| {
        shard.store.drop_table();
        shard.store.nodes.shrink_to_fit();
        shard.part.renumber(&starts);
        Ok::<_, std::convert::Infallible>(())
    });

    let (shapes, mut concrete_node_count) = catalogue.finish();
    let shape_bytes = |shape: &Shape| size_of::<Shape>() + size_of_val(shape.tokens());
    let mut bytes = shapes.iter().map(shape_bytes).sum();
    let (mut parts, mut nodes) = (Vec::new(), Vec::new());
    for shard in shards {
        bytes += shard.store.bytes() + shard.part.bytes();
        concrete_node_count += &shard.expander.large_population;
        nodes.push(Box::new(shard.store.nodes) as Box<dyn PackedList>);
        parts.push(shard.part);
    }
    Explored {
        graph: Graph {
            starts,
            parts,
            rounds,
        },
        shapes,
        nodes,
        concrete_node_count,
        bytes,
    }
}
