//! What kind of game a net is, found by visiting its reachable markings.

use std::collections::BTreeSet;

use ahash::HashMap;

use crate::{ClassViolation, Marking, PtNet};

const MARKING_LIMIT: usize = 1500;

#[derive(Clone)]
pub(super) struct Survey {
    /// The ways in which plays leave the class. Empty for a game inside it.
    pub(super) violations: BTreeSet<ClassViolation>,
    /// Whether a play is infinite, or puts more than two tokens on a place.
    pub(super) is_endless: bool,
    pub(super) marking_count: usize,
    /// For each transition, whether it can ever fire.
    pub(super) is_used: Vec<bool>,
}

impl Survey {
    /// `None` if there are too many markings, or one that breaks the class in a way not `allowed`.
    pub(super) fn of(game: &PtNet, allowed: &[ClassViolation]) -> Option<Self> {
        let mut markings = vec![game.initial_marking()];
        let mut ids = HashMap::from_iter([(game.initial_marking(), 0)]);
        let (mut edges, mut system_edges) = (Vec::new(), Vec::new());
        let mut violations = BTreeSet::new();
        let mut is_used = vec![false; game.transition_count()];
        let mut overflows = false;
        for from in 0..=MARKING_LIMIT {
            let Some(marking) = markings.get(from).cloned() else {
                if has_cycle(from, &system_edges) {
                    violations.insert(ClassViolation::SystemLoop);
                }
                return Some(Self {
                    violations,
                    is_endless: overflows || has_cycle(from, &edges),
                    marking_count: from,
                    is_used,
                });
            };
            violations.extend((!marking.is_safe()).then_some(ClassViolation::Unsafe));
            violations.extend((env_tokens(game, &marking) > 1).then_some(ClassViolation::TwoEnv));
            if violations
                .iter()
                .any(|violation| !allowed.contains(violation))
            {
                return None;
            }
            if marking.marked().iter().any(|&(_, tokens)| tokens > 2) {
                overflows = true;
                continue;
            }
            for t in marking.enabled_transitions(game) {
                let mut next = marking.clone();
                next.fire(game, t).ok()?;
                let to = *ids.entry(next).or_insert_with_key(|next| {
                    markings.push(next.clone());
                    markings.len() - 1
                });
                is_used[t.index()] = true;
                edges.push((from, to));
                system_edges.extend(game.is_system_only(t).then_some((from, to)));
            }
        }
        None
    }
}

fn env_tokens(game: &PtNet, marking: &Marking) -> u64 {
    let marked = marking.marked().iter();
    marked
        .filter(|m| game.is_env(m.0))
        .map(|m| u64::from(m.1))
        .sum()
}

/// The edges must be sorted by their sources.
fn has_cycle(node_count: usize, edges: &[(usize, usize)]) -> bool {
    let mut incoming = vec![0; node_count];
    edges.iter().for_each(|&(_, to)| incoming[to] += 1);
    let mut sources: Vec<_> = (0..node_count).filter(|&n| incoming[n] == 0).collect();
    while let Some(node) = sources.pop() {
        let first = edges.partition_point(|edge| edge.0 < node);
        for &(_, to) in edges[first..].iter().take_while(|edge| edge.0 == node) {
            incoming[to] -= 1;
            sources.extend((incoming[to] == 0).then_some(to));
        }
    }
    incoming.iter().any(|&count| count > 0)
}
