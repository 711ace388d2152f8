//! The play in which the informed controller does its best, and still loses.
//!
//! If the environment can force the play to a losing end, the controller holds out for as long as it
//! can, and runs its risks as late as it can. Otherwise it stays safe and attends to one wait after the
//! other, by the way that would be shortest if the environment helped. The environment then takes the
//! shortest loss on which it never gives the controller a chance to win.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use petrisynth_buchi::Player;
use petrisynth_check::{Explanation, Move};
use petrisynth_net::{Meter, RunGraph, Stopped, TransitionId, Wait};

use super::arena::Arena;

/// The environment is known to win from each node that is not in `rest`, and so from the first.
pub(super) fn best(
    arena: &Arena<'_>,
    rest: &FixedBitSet,
    meter: &Meter<'_>,
) -> Result<Option<Explanation>, Stopped> {
    let moves = |firings: &[TransitionId]| Vec::from_iter(firings.iter().copied().map(Move::Fire));
    let (net, mut graph) = (arena.net, RunGraph::new(arena.net));
    let mut controller = Controller::new(arena, meter)?;
    let mut nodes = IndexSet::<_, ahash::RandomState>::from_iter([(0, attend(arena, 0, None))]);
    while let Some(node) = graph.next_node() {
        let (state, wait) = nodes[node];
        if rest.contains(state) && controller.doom[state].is_none() {
            graph.expand(&[], Box::default());
            continue;
        }
        let offer = controller.offer(state, wait, meter)?;
        if offer.is_none() && controller.doom[state].is_some() {
            return Ok(Explanation::from_moves(net, &moves(&graph.play_to(node))));
        }
        let firings = offer.into_iter().flat_map(|offer| arena.firings(offer));
        let edge = |(t, next)| (t, nodes.insert_full((next, attend(arena, next, wait))).0);
        let edges: Box<[_]> = firings.map(edge).collect();
        meter.spend(10 + 5 * edges.len())?;
        graph.expand(arena.waits_at(state), edges);
    }
    let loops = graph.fair_loops(meter)?.into_iter().map(|(_, play)| play);
    let shortest = loops.min_by_key(|play| play.steps().len());
    Ok(shortest
        .and_then(|play| Explanation::from_lasso(net, &moves(play.stem()), &moves(play.cycle()))))
}

/// The wait to attend to in a state: the one from before while it lasts, and then the next in turn.
fn attend(arena: &Arena<'_>, state: usize, before: Option<Wait>) -> Option<Wait> {
    let waits = arena.waits_at(state).iter().copied();
    waits.min_by_key(|&wait| (Some(wait) < before, wait))
}

/// How long the controller can hold out, and how few steps to a losing end it has to pass on the way.
type Doom = (usize, Reverse<usize>);

struct Controller<'a> {
    arena: &'a Arena<'a>,
    /// For the nodes from which the environment can force a losing end.
    doom: Vec<Option<Doom>>,
    /// For each wait so far, the distance of each node from its end.
    hopes: BTreeMap<Wait, Vec<u32>>,
}

impl<'a> Controller<'a> {
    fn new(arena: &'a Arena<'a>, meter: &Meter<'_>) -> Result<Self, Stopped> {
        let (mut ends, mut safe) = (arena.forbidden(), arena.all());
        let starves = |&state: &usize| {
            arena.offers(state).next().is_none() && !arena.waits_at(state).is_empty()
        };
        ends.extend(arena.states().filter(starves));
        let mut doom = vec![None; safe.len()];
        meter.allocate(size_of_val(&doom[..]));
        for node in arena.remove_attractor(Player::Environment, &ends, &mut safe, meter)? {
            let next = arena.successors(node).filter_map(|next| doom[next]);
            let best = if arena.states().contains(&node) {
                next.max()
            } else {
                next.min()
            };
            let possible = arena
                .successors(node)
                .flat_map(|offer| arena.firings(offer));
            let risks = possible.filter(|&(_, next)| ends.contains(next)).count();
            doom[node] = Some(best.map_or((0, Reverse(0)), |(length, Reverse(later))| {
                (length + 1, Reverse(later + risks))
            }));
        }
        let hopes = BTreeMap::new();
        Ok(Self { arena, doom, hopes })
    }

    fn offer(
        &mut self,
        state: usize,
        wait: Option<Wait>,
        meter: &Meter<'_>,
    ) -> Result<Option<usize>, Stopped> {
        let offers = self.arena.offers(state);
        if self.doom[state].is_some() {
            return Ok(offers.min_by_key(|&offer| Reverse(self.doom[offer])));
        }
        if let Some(wait) = wait.filter(|wait| !self.hopes.contains_key(wait)) {
            self.hopes.insert(wait, self.distances(wait, meter)?);
        }
        // Of offers that are as good, one that allows a move is better than one that only waits.
        let merit = |&offer: &usize| {
            let hope = wait.map(|wait| self.hopes[&wait][offer]);
            (hope, Reverse(self.arena.firings(offer).count()))
        };
        Ok(offers
            .filter(|&offer| self.doom[offer].is_none())
            .min_by_key(merit))
    }

    /// The length of the shortest safe way from each node to the end of a wait, whoever moves.
    fn distances(&self, wait: Wait, meter: &Meter<'_>) -> Result<Vec<u32>, Stopped> {
        let mut distances = vec![u32::MAX; self.doom.len()];
        meter.allocate(size_of_val(&distances[..]));
        meter.spend(distances.len())?;
        let is_safe = |&node: &usize| self.doom[node].is_none();
        let mut reached = Vec::from_iter(self.arena.free_of(wait).ones().filter(is_safe));
        reached.iter().for_each(|&node| distances[node] = 0);
        let mut done = 0;
        while let Some(&node) = reached.get(done) {
            for before in self.arena.predecessors(node).filter(is_safe) {
                if distances[before] == u32::MAX {
                    distances[before] = distances[node] + 1;
                    reached.push(before);
                }
            }
            done += 1;
        }
        Ok(distances)
    }
}
