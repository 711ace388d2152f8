//! Shortest firing sequences from a marking into a set, for witnesses.

use petrisynth_net::{Stopped, TransitionId};

use super::forest::{Forest, Node, Value};
use super::moves::{Direction, Moves};

/// A firing sequence, and the marking after it.
pub(super) struct Path {
    pub(super) firings: Vec<TransitionId>,
    pub(super) end: Vec<Value>,
}

impl Path {
    /// The empty path at a marking.
    pub(super) fn at(marking: &[Value]) -> Self {
        Self {
            firings: Vec::new(),
            end: marking.to_vec(),
        }
    }

    /// Adds a path that starts at its end.
    pub(super) fn extend(&mut self, rest: Self) {
        self.firings.extend(rest.firings);
        self.end = rest.end;
    }
}

/// A shortest path from `start` into `target` that stays in `bound`, if there is any.
pub(super) fn shortest(
    forest: &mut Forest<'_>,
    moves: &Moves<'_>,
    start: &[Value],
    target: Node,
    bound: Node,
) -> Result<Option<Path>, Stopped> {
    debug_assert!(moves.direction == Direction::Forward);
    // `nearer[n]` holds the markings that at most `n` firings lead to.
    let (mut nearer, mut reached) = (Vec::new(), forest.singleton(start)?);
    let end = loop {
        let arrived = forest.intersection(reached, target)?;
        if arrived != Node::EMPTY {
            break forest.first(arrived);
        }
        let next = moves.successors(forest, reached)?;
        let next = forest.intersection(next, bound)?;
        nearer.push(reached);
        reached = forest.union(reached, next)?;
        if nearer.last() == Some(&reached) {
            return Ok(None);
        }
    };
    let (mut firings, mut marking) = (Vec::new(), end.clone());
    for &set in nearer.iter().rev() {
        forest.meter.work(moves.transitions.len())?;
        let undo = |&t: &TransitionId| {
            let before = Direction::Backward.fire_all(forest, moves.layout.parts(t), &marking)?;
            forest.contains(set, &before).then_some((t, before))
        };
        let (t, before) = (moves.transitions.iter().find_map(undo))
            .expect("a marking that takes n firings follows one that takes n - 1");
        firings.push(t);
        marking = before;
    }
    firings.reverse();
    Ok(Some(Path { firings, end }))
}
