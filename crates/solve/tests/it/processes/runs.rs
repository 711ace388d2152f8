//! The fair and maximal runs of a strategy, in the explicit graph of its markings.

use super::game::{Game, Places, Transitions, holds, members};

/// A marking of a strategy, in the terms of the game. The first of a graph is the initial one.
pub(super) struct Node {
    pub(super) marking: Places,
    /// What the strategy enables. A graph of one play has an edge for just one of these.
    pub(super) enabled: Transitions,
    /// Each is a transition and the node that it leads to.
    pub(super) edges: Vec<(usize, usize)>,
}

/// Something that must not last for ever.
#[derive(Clone, Copy)]
pub(super) enum Wait {
    /// This transient place is marked.
    Transient(usize),
    /// This progress goal has an open obligation.
    Obligation(usize),
}

impl Wait {
    pub(super) fn all(game: &Game) -> impl Iterator<Item = Self> {
        let obligations = (0..game.goals.len()).map(Self::Obligation);
        members(game.transient)
            .map(Self::Transient)
            .chain(obligations)
    }

    fn starts(self, game: &Game, node: usize, marking: Places) -> bool {
        match self {
            Self::Transient(_) => true,
            Self::Obligation(goal) => {
                (game.goals[goal].trigger).map_or(node == 0, |trigger| holds(marking, trigger))
            }
        }
    }

    fn ends(self, game: &Game, marking: Places) -> bool {
        match self {
            Self::Transient(place) => !holds(marking, 1 << place),
            Self::Obligation(goal) => {
                (game.goals[goal].alternatives.iter()).any(|&tokens| holds(marking, tokens))
            }
        }
    }
}

/// What a run owes if it passes a node again and again: to touch each transition that is enabled
/// there (the low half), and to fire each fair action that is (the high half).
type Debts = u128;

fn debts(game: &Game, enabled: Transitions) -> Debts {
    let fair = members(enabled).filter(|&t| game.transitions[t].is_fair);
    fair.fold(enabled.into(), |debts, t| {
        debts | 1 << (64 + game.transitions[t].action)
    })
}

fn payment(game: &Game, t: usize) -> Debts {
    let fired = &game.transitions[t];
    let touched = game.transitions_where(|other| other.preset & fired.preset != 0);
    Debts::from(touched) | 1 << (64 + fired.action)
}

/// If a fair and maximal run waits for ever, some nodes that hold such a run from the start of the wait.
///
/// Among the waiting nodes, it drops each that cannot pay its debts on the way through those that are
/// left. If any remain, so does a part that they cannot leave and in which each reaches each. That is a
/// final marking, or else a run through all its edges pays all its debts.
pub(super) fn endless_wait(game: &Game, graph: &[Node], wait: Wait) -> Option<Vec<usize>> {
    let lasts = |n: usize| !wait.ends(game, graph[n].marking);
    let starts = (0..graph.len()).filter(|&n| lasts(n) && wait.starts(game, n, graph[n].marking));
    let parents = reach(graph, starts, lasts);
    let mut is_left: Vec<_> = parents.iter().map(Option::is_some).collect();
    let payments: Vec<_> = (0..game.transitions.len())
        .map(|t| payment(game, t))
        .collect();
    loop {
        let (mut payable, mut grows) = (vec![0; graph.len()], true);
        while std::mem::take(&mut grows) {
            for n in (0..graph.len()).rev().filter(|&n| is_left[n]) {
                for &(t, next) in graph[n].edges.iter().filter(|edge| is_left[edge.1]) {
                    let more = payments[t] | payable[next];
                    grows |= more & !payable[n] != 0;
                    payable[n] |= more;
                }
            }
        }
        let stays = |n: usize| is_left[n] && debts(game, graph[n].enabled) & !payable[n] == 0;
        let fewer: Vec<_> = (0..graph.len()).map(stays).collect();
        if fewer == is_left {
            break;
        }
        is_left = fewer;
    }
    let mut node = is_left.iter().rposition(|&is_left| is_left)?;
    let ahead = reach(graph, [node], |n| is_left[n]);
    let mut nodes: Vec<_> = (0..graph.len()).filter(|&n| ahead[n].is_some()).collect();
    while let Some(parent) = parents[node].filter(|&parent| parent != node) {
        nodes.push(parent);
        node = parent;
    }
    Some(nodes)
}

/// For each node that the roots reach through admitted ones, the one before it. A root has itself.
fn reach(
    graph: &[Node],
    roots: impl IntoIterator<Item = usize>,
    admits: impl Fn(usize) -> bool,
) -> Vec<Option<usize>> {
    let mut parents = vec![None; graph.len()];
    let mut open: Vec<_> = roots.into_iter().collect();
    open.iter().for_each(|&root| parents[root] = Some(root));
    while let Some(node) = open.pop() {
        for &(_, next) in &graph[node].edges {
            if parents[next].is_none() && admits(next) {
                parents[next] = Some(node);
                open.push(next);
            }
        }
    }
    parents
}

/// Whether one play is a fair and maximal run that waits for ever.
///
/// `stops` are its markings, with what each enables, before and after each of the `firings`. The
/// firings after the first `stem` repeat for ever.
pub(super) fn waits_for_ever(
    game: &Game,
    stops: &[(Places, Transitions)],
    firings: &[usize],
    stem: usize,
    wait: Wait,
) -> bool {
    let mut graph: Vec<_> = (stops.iter().enumerate())
        .map(|(n, &(marking, enabled))| Node {
            marking,
            enabled,
            edges: firings.get(n).map(|&t| (t, n + 1)).into_iter().collect(),
        })
        .collect();
    if stem < firings.len() {
        if graph.pop().unwrap().marking != graph[stem].marking {
            return false;
        }
        graph.last_mut().unwrap().edges[0].1 = stem;
    }
    endless_wait(game, &graph, wait).is_some()
}
