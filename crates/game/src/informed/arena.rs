//! The graph of the informed controller's game, and attractors in it.
//!
//! The nodes are, in this order: the *states*, which are markings with what the run waits for, and
//! where the system moves; the *firings*, each on the way to its next state; and the *offers*, where the
//! environment picks a firing. A state in which a play ends has an edge to itself.

use std::collections::BTreeSet;
use std::ops::Range;

use ahash::RandomState;
use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use petrisynth_buchi::Player;
use petrisynth_net::{Marking, Meter, PtNet, Stopped, TransitionId, Wait};
use smallvec::SmallVec;

type Nodes = SmallVec<[u32; 4]>;

pub(super) struct Arena<'a> {
    pub(super) net: &'a PtNet,
    /// An unsafe marking waits for nothing, so it counts as won.
    states: IndexSet<(Marking, Box<[Wait]>), RandomState>,
    /// The transition of each firing.
    transitions: Vec<TransitionId>,
    successors: Vec<Nodes>,
    predecessors: Vec<Nodes>,
}

impl<'a> Arena<'a> {
    pub(super) fn new(net: &'a PtNet, meter: &Meter<'_>) -> Result<Self, Stopped> {
        let state = |marking: Marking, before: Option<&[Wait]>| match marking.is_safe() {
            true => {
                let waits = net.waits(before, |bag| marking.holds(bag));
                (marking, waits)
            }
            false => (marking, Box::default()),
        };
        let mut states = IndexSet::from_iter([state(net.initial_marking(), None)]);
        // For each firing, its state, its transition and its next state.
        let (mut firings, mut done) = (Vec::new(), 0);
        while let Some((marking, waits)) = states.get_index(done).cloned() {
            meter.add_nodes(1);
            meter.allocate(200 + 2 * size_of_val(marking.marked()));
            meter.spend(20 + marking.scan_cost(net))?;
            let goes_on = marking.is_safe() && !marking.is_forbidden(net);
            for t in marking.takers(net).filter(|_| goes_on) {
                meter.allocate(250);
                meter.spend(30 + 3 * marking.marked().len() + net.wait_cost())?;
                let mut next = marking.clone();
                next.fire(net, t).map_err(|_| meter.too_large())?;
                firings.push((done, t, states.insert_full(state(next, Some(&waits))).0));
            }
            done += 1;
        }
        let mut arena = Self {
            net,
            transitions: firings.iter().map(|firing| firing.1).collect(),
            successors: vec![Nodes::new(); states.len() + firings.len()],
            predecessors: vec![Nodes::new(); states.len() + firings.len()],
            states,
        };
        arena.connect(&firings, meter)?;
        Ok(arena)
    }

    fn connect(
        &mut self,
        firings: &[(usize, TransitionId, usize)],
        meter: &Meter<'_>,
    ) -> Result<(), Stopped> {
        let (net, mut first) = (self.net, self.states.len());
        u32::try_from(first + 2 * firings.len()).map_err(|_| meter.too_large())?;
        for own in firings.chunk_by(|one, other| one.0 == other.0) {
            let is_refusable =
                |&(_, &(_, t, _)): &_| net.preset(t).iter().any(|&(p, _)| net.can_refuse(p, t));
            let (refusable, certain): (Vec<_>, Vec<_>) = (first..).zip(own).partition(is_refusable);
            let none = (!certain.is_empty()).then_some(None);
            meter.spend(5 * own.len() + (1 + refusable.len()) * certain.len())?;
            meter.allocate(16 * refusable.len() * certain.len());
            for offered in none.into_iter().chain(refusable.iter().map(Some)) {
                let offer = self.successors.len();
                self.successors.push(Nodes::new());
                self.predecessors.push(Nodes::new());
                self.add_edge(own[0].0, offer);
                (offered.into_iter().chain(&certain))
                    .for_each(|&(firing, _)| self.add_edge(offer, firing));
            }
            (first..)
                .zip(own)
                .for_each(|(firing, &(_, _, next))| self.add_edge(firing, next));
            first += own.len();
        }
        for state in 0..self.states.len() {
            if self.successors[state].is_empty() {
                self.add_edge(state, state);
            }
        }
        Ok(())
    }

    fn add_edge(&mut self, from: usize, to: usize) {
        self.successors[from].push(to as u32);
        self.predecessors[to].push(from as u32);
    }

    fn select(&self, nodes: impl Iterator<Item = usize>) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.successors.len());
        set.extend(nodes);
        set
    }

    pub(super) fn all(&self) -> FixedBitSet {
        self.select(0..self.successors.len())
    }

    pub(super) fn states(&self) -> Range<usize> {
        0..self.states.len()
    }

    pub(super) fn successors(&self, node: usize) -> impl Iterator<Item = usize> {
        self.successors[node].iter().map(|&next| next as usize)
    }

    pub(super) fn predecessors(&self, node: usize) -> impl Iterator<Item = usize> {
        self.predecessors[node]
            .iter()
            .map(|&before| before as usize)
    }

    /// The safe states that have a bad place or a forbidden combination.
    pub(super) fn forbidden(&self) -> FixedBitSet {
        let is_forbidden = |marking: &Marking| marking.is_safe() && marking.is_forbidden(self.net);
        self.select((0..self.states.len()).filter(|&state| is_forbidden(&self.states[state].0)))
    }

    /// All that some state waits for.
    pub(super) fn waits(&self) -> BTreeSet<Wait> {
        self.states
            .iter()
            .flat_map(|state| state.1.iter().copied())
            .collect()
    }

    pub(super) fn waits_at(&self, state: usize) -> &[Wait] {
        &self.states[state].1
    }

    /// The states that do not wait for this.
    pub(super) fn free_of(&self, wait: Wait) -> FixedBitSet {
        self.select((0..self.states.len()).filter(|&state| !self.waits_at(state).contains(&wait)))
    }

    pub(super) fn offers(&self, state: usize) -> impl Iterator<Item = usize> {
        self.successors(state).filter(move |&node| node != state)
    }

    /// The transition of a firing, and `None` for another node.
    pub(super) fn transition(&self, node: usize) -> Option<TransitionId> {
        self.transitions
            .get(node.checked_sub(self.states.len())?)
            .copied()
    }

    /// For an offer, what can fire after it and the states that this leads to. Other nodes have none.
    pub(super) fn firings(&self, node: usize) -> impl Iterator<Item = (TransitionId, usize)> {
        let firing = |next| Some((self.transition(next)?, self.successors[next][0] as usize));
        self.successors(node).filter_map(firing)
    }

    /// Takes from a subgame the nodes from which the player can force a visit to `target`, and gives
    /// them, the nearest first.
    pub(super) fn remove_attractor(
        &self,
        player: Player,
        target: &FixedBitSet,
        game: &mut FixedBitSet,
        meter: &Meter<'_>,
    ) -> Result<Vec<usize>, Stopped> {
        meter.work(game.len() / 32)?;
        let mut attracted = Vec::from_iter(target.intersection(game));
        game.difference_with(target);
        let mut done = 0;
        while let Some(&node) = attracted.get(done) {
            done += 1;
            for before in self.predecessors(node) {
                meter.work(1 + self.successors[before].len() / 2)?;
                let is_own = (before < self.states.len()) == (player == Player::System);
                let has_way_out = || self.successors(before).any(|next| game.contains(next));
                if game.contains(before) && (is_own || !has_way_out()) {
                    game.remove(before);
                    attracted.push(before);
                }
            }
        }
        Ok(attracted)
    }
}
