//! Solves a whole Büchi game by the classical rounds, each of which reuses the one before.
//!
//! A round finds the trap from which System cannot force a visit to an accepting node, and removes
//! Environment's attractor of it. A node that is not lost is *attracted* if System can force such a
//! visit, or a dead end for Environment, without touching a lost node.
//!
//! Invariant: an attracted node that is not accepting depends on nodes attracted before it: a
//! System node on its choice, an Environment node on all its successors. A loss disturbs this only
//! for the nodes that depend on a lost one. Those become *undecided*, and the next round looks at
//! them alone: it attracts what it can, and the others are the trap.

use std::collections::VecDeque;

use crate::arena::Arena;
use crate::error::SolveError;
use crate::node::{NodeId, NodeMap, Player, nodes};
use crate::predecessors::Predecessors;
use crate::solution::{Rank, Solution};
use crate::stop::StopCheck;

/// Solves the Büchi game on `arena` for all its nodes.
///
/// The time is linear in the size of the arena for each round, and a round handles only the nodes
/// whose strategy the round before has broken. The memory is 4 bytes for each edge and about 30
/// for each node, of which the solution keeps 12. Nothing recurses.
///
/// `stop` is called about once for every thousand nodes and edges handled. Pass `|| false` to run
/// to the end.
///
/// # Errors
///
/// If `stop` returns `true`, if a successor is no node, or if the arena is too large.
pub fn solve(
    arena: &(impl Arena + ?Sized),
    stop: impl FnMut() -> bool,
) -> Result<Solution, SolveError> {
    let mut stop_check = StopCheck::new(stop);
    let (predecessors, counters) = Predecessors::with_degrees(arena, &mut stop_check)?;
    let count = arena.node_count();
    Solver {
        arena,
        predecessors: &predecessors,
        stop_check,
        states: NodeMap(Vec::with_capacity(count)),
        counters,
        ranks: NodeMap::filled(Rank::WON, count),
        choices: NodeMap::filled(NodeId::NONE, count),
        undecided: Vec::new(),
        queue: VecDeque::new(),
    }
    .run()
}

/// What is known of a node. Those still in play carry their owner, which saves a look-up in the
/// arena for each edge.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Accepting(Player),
    Attracted(Player),
    Undecided(Player),
    Lost,
}

struct Solver<'a, A: ?Sized, F> {
    arena: &'a A,
    predecessors: &'a Predecessors,
    stop_check: StopCheck<F>,
    states: NodeMap<State>,
    /// For a System node, its edges to nodes that are not lost. For an undecided Environment node,
    /// its edges to undecided nodes.
    counters: NodeMap<u32>,
    ranks: NodeMap<Rank>,
    choices: NodeMap<NodeId>,
    /// Every undecided node, and some that have been decided since they were listed.
    undecided: Vec<NodeId>,
    /// Nodes whose predecessors have yet to learn that they are lost, or attracted.
    queue: VecDeque<NodeId>,
}

impl<A: Arena + ?Sized, F: FnMut() -> bool> Solver<'_, A, F> {
    fn run(mut self) -> Result<Solution, SolveError> {
        self.classify()?;
        self.spread_losses()?;
        for round in 1.. {
            self.attract()?;
            if self.undecided.is_empty() {
                break;
            }
            self.lose_trap(round)?;
            self.spread_losses()?;
            self.spread_undecided()?;
        }
        self.choose_at_accepting_nodes()?;
        Ok(Solution {
            ranks: self.ranks,
            choices: self.choices,
        })
    }

    /// Gives each node its first state, and starts round 0 from where System cannot move.
    fn classify(&mut self) -> Result<(), SolveError> {
        for node in nodes(self.arena.node_count()) {
            self.stop_check.step()?;
            let owner = self.arena.owner(node);
            self.states.0.push(State::Accepting(owner));
            if owner == Player::System && self.counters[node] == 0 {
                self.lose(node, 0, 0);
            } else if !self.arena.is_accepting(node) {
                self.mark_undecided(node, owner);
            }
        }
        Ok(())
    }

    fn lose(&mut self, node: NodeId, round: u32, distance: u32) {
        self.states[node] = State::Lost;
        self.ranks[node] = Rank { round, distance };
        self.queue.push_back(node);
    }

    fn mark_undecided(&mut self, node: NodeId, owner: Player) {
        self.states[node] = State::Undecided(owner);
        self.choices[node] = NodeId::NONE;
        self.undecided.push(node);
    }

    /// Extends the queued losses to Environment's attractor of them, breadth first.
    fn spread_losses(&mut self) -> Result<(), SolveError> {
        use State::{Accepting, Attracted, Lost, Undecided};
        while let Some(node) = self.queue.pop_front() {
            self.stop_check.step()?;
            let Rank { round, distance } = self.ranks[node];
            for &source in self.predecessors.of(node) {
                self.stop_check.step()?;
                let owner = match self.states[source] {
                    Lost => continue,
                    Accepting(owner) | Attracted(owner) | Undecided(owner) => owner,
                };
                if owner == Player::Environment {
                    self.choices[source] = node;
                    self.lose(source, round, distance + 1);
                    continue;
                }
                if self.choices[source] == node {
                    self.mark_undecided(source, owner);
                }
                self.counters[source] -= 1;
                if self.counters[source] == 0 {
                    self.lose(source, round, distance + 1);
                }
            }
        }
        Ok(())
    }

    /// Makes every node undecided that depends on an undecided one.
    fn spread_undecided(&mut self) -> Result<(), SolveError> {
        let mut next = 0;
        while let Some(&node) = self.undecided.get(next) {
            next += 1;
            self.stop_check.step()?;
            if self.states[node] == State::Lost {
                continue;
            }
            for &source in self.predecessors.of(node) {
                self.stop_check.step()?;
                if let State::Attracted(owner) = self.states[source]
                    && (owner == Player::Environment || self.choices[source] == node)
                {
                    self.mark_undecided(source, owner);
                }
            }
        }
        Ok(())
    }

    /// Extends the attracted nodes to System's attractor. The undecided ones that remain are the
    /// trap.
    fn attract(&mut self) -> Result<(), SolveError> {
        for index in 0..self.undecided.len() {
            self.stop_check.step()?;
            let node = self.undecided[index];
            if let State::Undecided(owner) = self.states[node]
                && self.inspect(node, owner)?
            {
                self.queue.push_back(node);
            }
        }
        // Only now, since the counters must count every node that passes through the queue.
        for &node in &self.queue {
            if let State::Undecided(owner) = self.states[node] {
                self.states[node] = State::Attracted(owner);
            }
        }
        while let Some(node) = self.queue.pop_front() {
            self.stop_check.step()?;
            for &source in self.predecessors.of(node) {
                self.stop_check.step()?;
                let State::Undecided(owner) = self.states[source] else {
                    continue;
                };
                if owner == Player::System {
                    self.choices[source] = node;
                } else {
                    self.counters[source] -= 1;
                    if self.counters[source] > 0 {
                        continue;
                    }
                }
                self.states[source] = State::Attracted(owner);
                self.queue.push_back(source);
            }
        }
        let states = &self.states;
        self.undecided
            .retain(|&node| matches!(states[node], State::Undecided(_)));
        Ok(())
    }

    /// Sets an undecided node's choice or counter, and tells whether it can be attracted at once.
    fn inspect(&mut self, node: NodeId, owner: Player) -> Result<bool, SolveError> {
        let mut undecided_count = 0;
        for successor in self.arena.successors(node) {
            self.stop_check.step()?;
            match self.states[successor] {
                State::Undecided(_) => undecided_count += 1,
                State::Accepting(_) | State::Attracted(_) if owner == Player::System => {
                    self.choices[node] = successor;
                    return Ok(true);
                }
                _ => {}
            }
        }
        if owner == Player::System {
            return Ok(false);
        }
        self.counters[node] = undecided_count;
        Ok(undecided_count == 0)
    }

    /// Starts a round from the nodes that are still undecided. Environment chooses to stay there.
    fn lose_trap(&mut self, round: u32) -> Result<(), SolveError> {
        while let Some(node) = self.undecided.pop() {
            self.stop_check.step()?;
            if self.states[node] == State::Undecided(Player::Environment) {
                self.choose(node, |s| matches!(s, State::Undecided(_) | State::Lost))?;
            }
            self.lose(node, round, 0);
        }
        Ok(())
    }

    /// From an accepting node, any move that stays in System's region wins.
    fn choose_at_accepting_nodes(&mut self) -> Result<(), SolveError> {
        for node in nodes(self.arena.node_count()) {
            self.stop_check.step()?;
            if self.states[node] == State::Accepting(Player::System) {
                self.choose(node, |state| state != State::Lost)?;
            }
        }
        Ok(())
    }

    /// Chooses the first successor whose state is `wanted`.
    fn choose(&mut self, node: NodeId, wanted: impl Fn(State) -> bool) -> Result<(), SolveError> {
        for successor in self.arena.successors(node) {
            self.stop_check.step()?;
            if wanted(self.states[successor]) {
                self.choices[node] = successor;
                break;
            }
        }
        Ok(())
    }
}
