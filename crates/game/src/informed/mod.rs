//! The game of a controller that sees everything.
//!
//! In each marking it offers one of the transitions that the system could refuse, or none if another
//! is enabled. The environment fires the offer, or any transition that nobody can refuse. It has to be
//! fair: what is offered or enabled again and again is touched, and if its action is fair, fired.
//!
//! Such a controller can follow any strategy. Of the transitions that the strategy enables, it offers
//! the one that it has not offered for the longest. Each of its fair plays is then a fair and maximal run
//! of the strategy. So where it loses, every strategy does, whatever its tokens remember. Where it wins,
//! nothing follows.

mod arena;
mod streett;

use fixedbitset::FixedBitSet;
use petrisynth_check::{Explanation, Move};
use petrisynth_net::{Control, Meter, Phase, PtNet, RunGraph, Stopped, TransitionId};

use self::arena::{Arena, Player};

/// How a controller fares that sees everything.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Informed {
    /// It wins, or plays that are not safe decide the matter. If the game is lost all the same, then
    /// for what its tokens cannot know.
    MayWin,
    /// It loses, and so does every strategy. In this play it holds out as long as it can.
    Loses(Option<Explanation>),
}

/// Decides whether the system would win if it saw everything. The game may have any statements and any
/// number of players. Its markings are listed one by one.
///
/// # Errors
///
/// If `control` is cancelled or one of its limits is reached.
pub fn solve_informed(game: &PtNet, control: &Control) -> Result<Informed, Stopped> {
    let meter = &Meter::new(control, Phase::Exploring);
    if game.transitions().any(|t| game.preset(t).is_empty()) {
        return Ok(Informed::MayWin);
    }
    let arena = &Arena::new(game, meter)?;
    let mut lost = Lost {
        order: Vec::new(),
        rest: arena.all(),
    };
    lost.extend(arena, &arena.forbidden(), meter)?;
    // The system has to end each wait again and again, and may leave for none what is lost for another.
    loop {
        let known = lost.order.len();
        for wait in arena.waits() {
            let mut waiting = lost.rest.clone();
            arena.remove_attractor(Player::System, &arena.free_of(wait), &mut waiting, meter)?;
            lost.extend(arena, &streett::fair_region(arena, waiting, meter)?, meter)?;
        }
        if !lost.rest.contains(0) {
            return Ok(Informed::Loses(lost.explain(arena, meter).ok().flatten()));
        } else if lost.order.len() == known {
            return meter.check().map(|()| Informed::MayWin);
        }
    }
}

/// The nodes from which the environment is known to win.
struct Lost {
    /// In the order in which that became known, so a later one takes longer to win.
    order: Vec<usize>,
    rest: FixedBitSet,
}

impl Lost {
    fn extend(
        &mut self,
        arena: &Arena<'_>,
        won: &FixedBitSet,
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let more = arena.remove_attractor(Player::Environment, won, &mut self.rest, meter)?;
        self.order.extend(more);
        Ok(())
    }

    /// A play against the controller that always makes the offer that was the last to be lost.
    fn explain(
        &self,
        arena: &Arena<'_>,
        meter: &Meter<'_>,
    ) -> Result<Option<Explanation>, Stopped> {
        let mut ranks = vec![usize::MAX; self.rest.len()];
        (self.order.iter().enumerate()).for_each(|(rank, &node)| ranks[node] = rank);
        let moves =
            |firings: &[TransitionId]| Vec::from_iter(firings.iter().copied().map(Move::Fire));
        let (net, mut graph) = (arena.net, RunGraph::new(arena.net));
        let mut states = indexmap::IndexSet::<_, ahash::RandomState>::from_iter([0]);
        while let Some(node) = graph.next_node() {
            let state = states[node];
            let offer = arena.offers(state).max_by_key(|&offer| ranks[offer]);
            let firings = offer.into_iter().flat_map(|offer| arena.firings(offer));
            let edges: Box<[_]> = firings
                .map(|(t, next)| (t, states.insert_full(next).0))
                .collect();
            meter.spend(10 + 5 * edges.len())?;
            if edges.is_empty() && ranks[state] < usize::MAX {
                return Ok(Explanation::from_moves(net, &moves(&graph.play_to(node))));
            }
            graph.expand(arena.waits_at(state), edges);
        }
        let loops = graph.fair_loops(meter)?.into_iter();
        let shortest = loops
            .map(|(_, play)| play)
            .min_by_key(|play| play.steps().len());
        Ok(shortest.and_then(|play| {
            Explanation::from_lasso(net, &moves(play.stem()), &moves(play.cycle()))
        }))
    }
}
