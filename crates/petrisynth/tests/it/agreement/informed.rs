//! Proves losses that take an endless play, by a game in which the system knows too much.
//!
//! Each new system token chooses the transitions that it allows, knowing the whole play so far.
//! Transitions fire by a fixed schedule that makes every play a maximal run, and the environment
//! settles conflicts. A winning strategy of the Petri game would win here, since each token's past
//! is a part of the play. So a loss here is a loss there. A win proves nothing.

use std::collections::{BTreeMap, HashMap};

use petrisynth::net::{Marking, PlaceId, PtNet, TransitionId};

use super::oracle::is_bad;

const NODE_LIMIT: usize = 40_000;
/// The most transitions that one token may choose among.
const CHOICE_LIMIT: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Schedule {
    /// The environment moves when the system cannot. This is fair only inside the class.
    SystemFirst,
    /// The transitions take turns: one that can fire does, or a rival of it.
    Rotating,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    /// For each token, one bit for each transition of its place, once it has chosen.
    tokens: BTreeMap<PlaceId, Option<u64>>,
    /// The transient place that has to be seen empty next, or their number when all have been.
    awaited: usize,
    /// The transition whose turn it is.
    turn: usize,
}

/// Who picks the successor. The system loses where it has none, and wins where the environment has.
struct Node {
    is_system: bool,
    is_accepting: bool,
    successors: Vec<usize>,
}

/// Whether the system wins with that knowledge, or `None` if the game is too large or not safe.
pub(super) fn is_won(game: &PtNet, schedule: Schedule) -> Option<bool> {
    explore(game, schedule).map(|nodes| winning(&nodes)[0])
}

fn explore(game: &PtNet, schedule: Schedule) -> Option<Vec<Node>> {
    let mut start = State {
        tokens: BTreeMap::new(),
        awaited: 0,
        turn: 0,
    };
    start.put(game, game.initial_marking().marked())?;
    let (mut states, mut ids) = (vec![start.clone()], HashMap::from([(start, 0)]));
    let mut nodes = Vec::new();
    while let Some(state) = states.get(nodes.len()) {
        let is_accepting = state.awaited == game.transient_places().len();
        let (is_system, next) = state
            .moves(game, schedule)
            .filter(|_| ids.len() < NODE_LIMIT)?;
        let id = |next| {
            *ids.entry(next).or_insert_with_key(|next| {
                states.push(next.clone());
                states.len() - 1
            })
        };
        let successors = next.into_iter().map(id).collect();
        nodes.push(Node {
            is_system,
            is_accepting,
            successors,
        });
    }
    Some(nodes)
}

impl State {
    fn put(&mut self, game: &PtNet, bag: &[(PlaceId, u32)]) -> Option<()> {
        let mut put = |p| self.tokens.insert(p, game.is_env(p).then_some(0)).is_none();
        bag.iter()
            .all(|&(p, count)| count == 1 && put(p))
            .then_some(())
    }

    fn allows(&self, game: &PtNet, t: TransitionId) -> bool {
        game.preset(t).iter().all(|&(p, _)| {
            let bit = game.consumers(p).binary_search(&t).unwrap();
            game.is_env(p) || self.tokens[&p].is_some_and(|allowed| allowed >> bit & 1 == 1)
        })
    }

    /// Whether the system picks, and from which states.
    fn moves(&self, game: &PtNet, schedule: Schedule) -> Option<(bool, Vec<Self>)> {
        let marking: Marking = self.tokens.keys().map(|&p| (p, 1)).collect();
        if is_bad(game, &marking) {
            return Some((true, Vec::new()));
        } else if let Some((&place, _)) = self.tokens.iter().find(|token| token.1.is_none()) {
            let choose = |allowed| {
                let mut next = self.clone();
                next.tokens.insert(place, Some(allowed));
                next
            };
            let count = Some(game.consumers(place).len()).filter(|&n| n <= CHOICE_LIMIT)?;
            return Some((true, (0..1 << count).map(choose).collect()));
        }
        let enabled: Vec<_> = marking.enabled_transitions(game).collect();
        let allowed = Vec::from_iter(enabled.iter().copied().filter(|&t| self.allows(game, t)));
        let shared = |t, u| {
            game.preset(t)
                .iter()
                .filter(move |arc| game.preset(u).contains(arc))
        };
        let races = |t| {
            allowed
                .iter()
                .any(|&u| u != t && shared(t, u).any(|arc| !game.is_env(arc.0)))
        };
        if allowed.is_empty() {
            let is_lost = !enabled.is_empty() || self.tokens.keys().any(|&p| game.is_transient(p));
            return Some((is_lost, Vec::new()));
        } else if allowed.iter().any(|&t| races(t)) {
            return Some((true, Vec::new()));
        }
        let mut common = self.clone();
        let due = match schedule {
            Schedule::SystemFirst => allowed.iter().find(|&&t| game.is_system_only(t)),
            Schedule::Rotating => allowed.iter().find(|t| t.index() >= self.turn),
        };
        let due = *due.unwrap_or(&allowed[0]);
        if schedule == Schedule::Rotating {
            common.turn = due.index() + 1;
        }
        common.awaited = match game.transient_places().get(self.awaited) {
            Some(place) => self.awaited + usize::from(!self.tokens.contains_key(place)),
            None => 0,
        };
        let fire = |&t: &TransitionId| {
            let mut next = common.clone();
            game.preset(t)
                .iter()
                .for_each(|arc| _ = next.tokens.remove(&arc.0));
            next.put(game, game.postset(t)).map(|()| next)
        };
        let rivals = allowed
            .iter()
            .filter(|&&t| t == due || shared(t, due).next().is_some());
        Some((false, rivals.map(fire).collect::<Option<_>>()?))
    }
}

/// The nodes from which the system can end the play well, or accept again and again.
fn winning(nodes: &[Node]) -> Vec<bool> {
    let mut predecessors = vec![Vec::new(); nodes.len()];
    for (from, node) in nodes.iter().enumerate() {
        node.successors
            .iter()
            .for_each(|&to| predecessors[to].push(from));
    }
    let needed = |node: &Node| {
        if node.is_system {
            1
        } else {
            node.successors.len()
        }
    };
    let mut hopeful = vec![true; nodes.len()];
    loop {
        // The nodes from which it can force an end, or an accepting step to a hopeful node.
        let is_goal = |node: &Node| {
            let onward = node.successors.iter().filter(|&&to| hopeful[to]).count();
            needed(node) == 0 || (node.is_accepting && onward >= needed(node))
        };
        let mut reaches: Vec<_> = nodes.iter().map(is_goal).collect();
        let mut missing: Vec<_> = nodes.iter().map(needed).collect();
        let mut pending = Vec::from_iter((0..nodes.len()).filter(|&node| reaches[node]));
        while let Some(node) = pending.pop() {
            for &from in &predecessors[node] {
                missing[from] = missing[from].saturating_sub(1);
                if missing[from] == 0 && !std::mem::replace(&mut reaches[from], true) {
                    pending.push(from);
                }
            }
        }
        if reaches == hopeful {
            return hopeful;
        }
        hopeful = reaches;
    }
}
