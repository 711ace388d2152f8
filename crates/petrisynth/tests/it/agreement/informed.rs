//! Proves losses that take an endless play, by a game in which the system knows too much.
//!
//! Each new system token chooses the transitions that it allows, knowing the whole play so far.
//! Transitions fire by a fixed schedule that makes every play a maximal run, and the environment
//! settles conflicts. A winning strategy of the Petri game would win here, since each token's past
//! is a part of the play. So a loss here is a loss there. A win proves nothing.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use petrisynth::net::{Marking, PlaceId, PtNet, TransitionId};

use super::oracle::is_bad;

const NODE_LIMIT: usize = 40_000;
/// The most transitions that one token may choose among, and the most tokens to pick a loop from.
const CHOICE_LIMIT: usize = 10;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Schedule {
    /// The one player of the environment moves when the system cannot. To let it move while some
    /// tokens loop for ever, the system takes those out of the game.
    SystemFirst,
    /// The transitions take turns: one that can fire does, or a rival of it.
    Rotating,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Choices {
    /// A token chooses once.
    Binding,
    /// All tokens choose anew after each firing. That helps the system, but makes a far smaller game.
    Revocable,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct State {
    /// For each token, one bit for each transition of its place, once it has chosen.
    tokens: BTreeMap<PlaceId, Option<u64>>,
    /// The transient place that has to be seen empty next, or their number when all have been.
    awaited: usize,
    /// The transition whose turn it is.
    turn: usize,
    /// Whether some tokens have left to loop, so that there is no deadlock any more.
    loops: bool,
}

/// Who picks the successor. The system loses where it has none, and wins where the environment has.
struct Node<S> {
    is_system: bool,
    is_accepting: bool,
    successors: Vec<S>,
}

impl<S> Node<S> {
    fn of(is_system: bool, successors: Vec<S>) -> Option<Self> {
        Some(Self {
            is_system,
            is_accepting: false,
            successors,
        })
    }
}

/// Whether the system wins with that knowledge, or `None` if the game is too large or not safe.
pub(super) fn is_won(game: &PtNet, schedule: Schedule, choices: Choices) -> Option<bool> {
    let mut rules = Rules {
        game,
        schedule,
        choices,
        can_loop: HashMap::new(),
        looping: HashMap::new(),
    };
    rules.explore().map(|nodes| winning(&nodes)[0])
}

struct Rules<'a> {
    game: &'a PtNet,
    schedule: Schedule,
    choices: Choices,
    /// The results of [`can_loop`].
    can_loop: HashMap<Marking, bool>,
    /// For the system's marked places, each set of their tokens that can loop.
    looping: HashMap<Vec<PlaceId>, Vec<Marking>>,
}

impl Rules<'_> {
    fn explore(&mut self) -> Option<Vec<Node<usize>>> {
        let mut start = State::default();
        self.put(&mut start, self.game.initial_marking().marked())?;
        let (mut states, mut ids) = (vec![start.clone()], HashMap::from([(start, 0)]));
        let mut nodes = Vec::new();
        while let Some(state) = states.get(nodes.len()) {
            let node = self.node(state).filter(|_| ids.len() < NODE_LIMIT)?;
            let id = |next| {
                *ids.entry(next).or_insert_with_key(|next| {
                    states.push(next.clone());
                    states.len() - 1
                })
            };
            nodes.push(Node {
                is_system: node.is_system,
                is_accepting: node.is_accepting,
                successors: node.successors.into_iter().map(id).collect(),
            });
        }
        Some(nodes)
    }

    fn put(&self, state: &mut State, bag: &[(PlaceId, u32)]) -> Option<()> {
        let mut put = |p| state.tokens.insert(p, self.game.is_env(p).then_some(0));
        (bag.iter().all(|&(p, count)| count == 1 && put(p).is_none())).then_some(())
    }

    fn allows(&self, state: &State, t: TransitionId) -> bool {
        self.game.preset(t).iter().all(|&(p, _)| {
            let bit = self.game.consumers(p).binary_search(&t).unwrap();
            self.game.is_env(p) || state.tokens[&p].is_some_and(|allowed| allowed >> bit & 1 == 1)
        })
    }

    fn node(&mut self, state: &State) -> Option<Node<State>> {
        let game = self.game;
        let marking: Marking = state.tokens.keys().map(|&p| (p, 1)).collect();
        let enabled: Vec<_> = marking.enabled_transitions(game).collect();
        if is_bad(game, &marking) {
            return Node::of(true, Vec::new());
        } else if let Some((&place, _)) = state.tokens.iter().find(|token| token.1.is_none()) {
            return Node::of(true, self.commitments(state, place, &enabled)?);
        }
        let allowed = Vec::from_iter(enabled.iter().copied().filter(|&t| self.allows(state, t)));
        let shared = |t, u| (game.preset(t).iter()).filter(move |arc| game.preset(u).contains(arc));
        let race = |t, u| u != t && shared(t, u).any(|arc| !game.is_env(arc.0));
        if allowed.is_empty() {
            let is_starved = state.tokens.keys().any(|&p| game.is_transient(p));
            return Node::of(
                is_starved || !(enabled.is_empty() || state.loops),
                Vec::new(),
            );
        } else if allowed.iter().any(|&t| allowed.iter().any(|&u| race(t, u))) {
            return Node::of(true, Vec::new());
        }

        let due = match self.schedule {
            Schedule::SystemFirst => allowed.iter().find(|&&t| game.is_system_only(t)),
            Schedule::Rotating => allowed.iter().find(|t| t.index() >= state.turn),
        };
        let due = *due.unwrap_or(&allowed[0]);
        let is_within_round = self.schedule == Schedule::SystemFirst && game.is_system_only(due);
        let awaited = game.transient_places().get(state.awaited);
        let mut common = state.clone();
        if self.schedule == Schedule::Rotating {
            common.turn = due.index() + 1;
        }
        match awaited {
            Some(place) => common.awaited += usize::from(!state.tokens.contains_key(place)),
            None if is_within_round => {}
            None => common.awaited = 0,
        }
        let rivals = (allowed.iter()).filter(|&&t| t == due || shared(t, due).next().is_some());
        let mut successors: Vec<_> = rivals
            .map(|&t| self.fire(&common, t))
            .collect::<Option<_>>()?;
        if is_within_round {
            successors.extend(self.without_loops(state)?);
        }
        Some(Node {
            is_system: is_within_round,
            is_accepting: awaited.is_none() && !is_within_round,
            successors,
        })
    }

    /// The state with each choice of the token on the place.
    fn commitments(
        &self,
        state: &State,
        place: PlaceId,
        enabled: &[TransitionId],
    ) -> Option<Vec<State>> {
        let exits = self.game.consumers(place);
        let choices: Vec<u64> = match self.choices {
            Choices::Binding => (exits.len() <= CHOICE_LIMIT)
                .then(|| 0..1 << exits.len())?
                .collect(),
            // Without a race, at most one of its transitions can fire now.
            Choices::Revocable => {
                let bits = (0..exits.len()).filter(|&bit| enabled.contains(&exits[bit]));
                bits.map(|bit| 1 << bit).chain([0]).collect()
            }
        };
        let choose = |allowed| {
            let mut next = state.clone();
            next.tokens.insert(place, Some(allowed));
            next
        };
        Some(choices.into_iter().map(choose).collect())
    }

    fn fire(&self, state: &State, t: TransitionId) -> Option<State> {
        let mut next = state.clone();
        (self.game.preset(t).iter()).for_each(|arc| _ = next.tokens.remove(&arc.0));
        if self.choices == Choices::Revocable {
            let system = next.tokens.iter_mut().filter(|t| !self.game.is_env(*t.0));
            system.for_each(|token| *token.1 = None);
        }
        self.put(&mut next, self.game.postset(t)).map(|()| next)
    }

    /// The state without each set of tokens that could loop by itself.
    fn without_loops(&mut self, state: &State) -> Option<Vec<State>> {
        let game = self.game;
        let system = Vec::from_iter(state.tokens.keys().copied().filter(|&p| !game.is_env(p)));
        if system.len() > CHOICE_LIMIT {
            return None;
        }
        let looping = self.looping.entry(system).or_insert_with_key(|system| {
            let subset = |mask: u32| {
                let chosen = (0..system.len()).filter(|bit| mask >> bit & 1 == 1);
                Marking::from_iter(chosen.map(|bit| (system[bit], 1)))
            };
            let loops = |tokens: &Marking| {
                let known = self.can_loop.entry(tokens.clone());
                *known.or_insert_with(|| can_loop(game, tokens))
            };
            (1..1 << system.len()).map(subset).filter(loops).collect()
        });
        let without = |gone: &Marking| {
            let mut next = state.clone();
            next.tokens.retain(|&place, _| gone.tokens(place) == 0);
            next.loops = true;
            next
        };
        Some(looping.iter().map(without).collect())
    }
}

/// Whether these system tokens alone can come back to their places, take each of them on the way,
/// and have each transient place empty at some time.
fn can_loop(game: &PtNet, tokens: &Marking) -> bool {
    let places = || tokens.marked().iter().map(|arc| arc.0);
    // A marking, the tokens that have yet to be taken, and the places that have yet to be empty.
    let start = (
        tokens.clone(),
        BTreeSet::from_iter(places()),
        BTreeSet::from_iter(places().filter(|&p| game.is_transient(p))),
    );
    let (mut pending, mut seen) = (vec![start], HashSet::new());
    while let Some((marking, untouched, full)) = pending.pop() {
        for t in marking.enabled_transitions(game) {
            let (mut next, mut untouched, mut full) =
                (marking.clone(), untouched.clone(), full.clone());
            next.fire(game, t).unwrap();
            untouched.retain(|&p| game.preset(t).iter().all(|arc| arc.0 != p));
            full.retain(|&p| next.tokens(p) > 0);
            if next == *tokens && untouched.is_empty() && full.is_empty() {
                return true;
            }
            let state = (next, untouched, full);
            if state.0.is_safe() && seen.insert(state.clone()) {
                pending.push(state);
            }
        }
    }
    false
}

/// The nodes from which the system can end the play well, or accept again and again.
fn winning(nodes: &[Node<usize>]) -> Vec<bool> {
    let mut predecessors = vec![Vec::new(); nodes.len()];
    for (from, node) in nodes.iter().enumerate() {
        node.successors
            .iter()
            .for_each(|&to| predecessors[to].push(from));
    }
    let needed = |node: &Node<usize>| {
        if node.is_system {
            1
        } else {
            node.successors.len()
        }
    };
    let mut hopeful = vec![true; nodes.len()];
    loop {
        // The nodes from which it can force an end, or an accepting step to a hopeful node.
        let is_goal = |node: &Node<usize>| {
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
