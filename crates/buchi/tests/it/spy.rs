//! A lazy view of a whole arena, which holds the solver to each of its promises.

use std::convert::Infallible;

use petrisynth_buchi::{Arena, FlatArena, LazyArena, Loss, NodeId, Player, Solution, solve};

pub(crate) struct Spy<'a> {
    arena: &'a FlatArena,
    truth: Solution,
    start: NodeId,
    /// The successors handed out so far.
    pub(crate) given: Vec<Vec<NodeId>>,
    exhausted: Vec<bool>,
    pub(crate) losses: Vec<Option<Loss>>,
    /// How often a System node was asked while it had a successor that was not lost.
    pub(crate) widenings: usize,
    /// Whether the odd nodes decline to be widened.
    pub(crate) holds_back: bool,
}

impl<'a> Spy<'a> {
    pub(crate) fn new(arena: &'a FlatArena, start: NodeId) -> Self {
        Self {
            arena,
            truth: solve(arena, || false).unwrap(),
            start,
            given: vec![Vec::new(); arena.node_count()],
            exhausted: vec![false; arena.node_count()],
            losses: vec![None; arena.node_count()],
            widenings: 0,
            holds_back: false,
        }
    }

    fn is_lost(&self, node: NodeId) -> bool {
        self.losses[node.index()].is_some()
    }

    fn live(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let given = self.given[node.index()].iter().copied();
        given.filter(|&next| !self.is_lost(next))
    }

    fn give(&mut self, node: NodeId) -> Option<NodeId> {
        let given = &mut self.given[node.index()];
        let next = self.arena.successors(node).nth(given.len());
        given.extend(next);
        next
    }

    /// Whether given edges lead from `from` to `to` by one move or more, all to `allowed` nodes.
    fn leads(&self, from: NodeId, to: NodeId, allowed: impl Fn(NodeId) -> bool) -> bool {
        let mut seen = vec![false; self.given.len()];
        let mut stack = vec![from];
        while let Some(node) = stack.pop() {
            for next in self.live(node).filter(|&next| allowed(next)) {
                if !std::mem::replace(&mut seen[next.index()], true) {
                    stack.push(next);
                }
            }
        }
        seen[to.index()]
    }

    /// Whether `node` has been explored, or may lie on the path that leads to `asked`.
    fn is_explored_or_open(&self, node: NodeId, asked: NodeId) -> bool {
        let explored = match self.owner(node) {
            Player::System => !self.given[node.index()].is_empty(),
            Player::Environment => self.exhausted[node.index()],
        };
        explored || node == asked || self.leads(node, asked, |_| true)
    }
}

impl LazyArena for Spy<'_> {
    type Error = Infallible;

    fn owner(&self, node: NodeId) -> Player {
        self.arena.owner(node)
    }

    fn is_accepting(&self, node: NodeId) -> bool {
        self.arena.is_accepting(node)
    }

    fn next_successor(&mut self, node: NodeId) -> Result<Option<NodeId>, Infallible> {
        assert!(!self.is_lost(node) && !self.is_lost(self.start));
        assert!(!self.exhausted[node.index()]);
        assert!(node == self.start || self.leads(self.start, node, |_| true));
        if self.owner(node) == Player::Environment {
            for &earlier in &self.given[node.index()] {
                assert!(!self.is_lost(earlier) && self.is_explored_or_open(earlier, node));
            }
        } else if self.live(node).next().is_some() {
            assert!(self.leads(node, node, |next| !self.is_accepting(next)));
            assert!(self.may_widen(node));
            self.widenings += 1;
        }
        let next = self.give(node);
        self.exhausted[node.index()] = next.is_none();
        Ok(next)
    }

    fn may_widen(&self, node: NodeId) -> bool {
        !self.holds_back || node.index().is_multiple_of(2)
    }

    fn exits(&mut self, trap: &[NodeId]) -> Result<Vec<(NodeId, NodeId)>, Infallible> {
        let mut exits = Vec::new();
        for &node in trap {
            assert!(!self.is_lost(node) && !self.is_accepting(node));
            let stays = |next| trap.contains(&next);
            if self.owner(node) == Player::Environment {
                assert!(self.live(node).any(stays));
            } else {
                assert!(self.live(node).all(stays));
                exits.extend(self.give(node).map(|next| (node, next)));
            }
        }
        assert!(exits.iter().all(|exit| !self.may_widen(exit.0)));
        Ok(exits)
    }

    fn on_lost(&mut self, node: NodeId, cause: Loss) {
        assert!(!self.is_lost(node));
        assert_eq!(self.truth.winner(node), Player::Environment);
        let owner = self.owner(node);
        let is_held_back = cause == Loss::Trapped && !self.may_widen(node);
        assert!(owner == Player::Environment || is_held_back || self.exhausted[node.index()]);
        match cause {
            Loss::Exhausted => assert!(owner == Player::System && self.live(node).count() == 0),
            Loss::Through(next) => {
                assert_eq!(owner, Player::Environment);
                assert!(self.is_lost(next) && self.given[node.index()].contains(&next));
            }
            Loss::Trapped => assert!(!self.is_accepting(node)),
        }
        self.losses[node.index()] = Some(cause);
    }
}
