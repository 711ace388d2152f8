//! A plain solver for games of turns: all markings in a hash map, and a textbook fixed point.
//!
//! It is right only where the game is safe and one causal chain, and where the environment's choices
//! take no system token. A system that runs for ever by itself wins.

use std::collections::{BTreeMap, HashMap};

use petrisynth::net::{PlaceId, PtNet, TransitionId};

#[derive(Default)]
struct Node {
    marking: Vec<PlaceId>,
    is_environment: bool,
    is_lost: bool,
    successors: Vec<usize>,
    predecessors: Vec<usize>,
}

/// Whether the system wins, and the number of markings. `None` if there are more than `most`.
pub(crate) fn solve(net: &PtNet, most: usize) -> Option<(bool, usize)> {
    let mut nodes = explore(net, most)?;
    let mut holders = BTreeMap::<_, Vec<_>>::new();
    for (id, node) in nodes.iter().enumerate() {
        for &place in node
            .marking
            .iter()
            .filter(|&&place| net.is_transient(place))
        {
            holders.entry(place).or_default().push(id);
        }
    }
    let mut losses = Vec::from_iter((0..nodes.len()).filter(|&id| nodes[id].is_lost));
    let mut ways = Vec::from_iter(nodes.iter().map(|node| node.successors.len()));
    let mut missing = vec![0; nodes.len()];
    loop {
        while let Some(lost) = losses.pop() {
            for at in 0..nodes[lost].predecessors.len() {
                let id = nodes[lost].predecessors[at];
                ways[id] -= 1;
                if !nodes[id].is_lost && (nodes[id].is_environment || ways[id] == 0) {
                    nodes[id].is_lost = true;
                    losses.push(id);
                }
            }
        }
        losses.extend(
            holders
                .values()
                .flat_map(|ids| starving(&nodes, ids, &mut missing)),
        );
        losses.sort_unstable();
        losses.dedup();
        if losses.is_empty() {
            return Some((!nodes[0].is_lost, nodes.len()));
        }
        losses.iter().for_each(|&id| nodes[id].is_lost = true);
    }
}

/// Of the markings that hold a place, those from which the system cannot force it to be emptied.
/// `missing` is zero before and after.
fn starving(nodes: &[Node], holders: &[usize], missing: &mut [usize]) -> Vec<usize> {
    let open = Vec::from_iter(holders.iter().copied().filter(|&id| !nodes[id].is_lost));
    open.iter().for_each(|&id| missing[id] = 1);
    let count = |&id: &usize| {
        let waits = |&&next: &&usize| missing[next] > 0 || nodes[next].is_lost;
        let (all, waiting) = (
            &nodes[id].successors,
            nodes[id].successors.iter().filter(waits).count(),
        );
        match nodes[id].is_environment {
            true => waiting,
            false => usize::from(waiting == all.len()),
        }
    };
    let counts = Vec::from_iter(open.iter().map(count));
    open.iter()
        .zip(counts)
        .for_each(|(&id, count)| missing[id] = count);
    let mut attracted = Vec::from_iter(open.iter().copied().filter(|&id| missing[id] == 0));
    while let Some(next) = attracted.pop() {
        for &id in &nodes[next].predecessors {
            attracted.extend((missing[id] == 1).then_some(id));
            missing[id] = missing[id].saturating_sub(1);
        }
    }
    open.into_iter()
        .filter(|&id| std::mem::take(&mut missing[id]) > 0)
        .collect()
}

fn explore(net: &PtNet, most: usize) -> Option<Vec<Node>> {
    let places = |arcs: &[(PlaceId, u32)]| Vec::from_iter(arcs.iter().map(|arc| arc.0));
    let mut listed = vec![Vec::<TransitionId>::new(); net.place_count()];
    for t in net.transitions() {
        let rarest = net
            .preset(t)
            .iter()
            .min_by_key(|arc| net.consumers(arc.0).len());
        listed[rarest?.0.index()].push(t);
    }
    let node = |marking| Node {
        marking,
        ..Node::default()
    };
    let initial = places(net.initial_marking().marked());
    let (mut ids, mut nodes) = (HashMap::from([(initial.clone(), 0)]), vec![node(initial)]);
    for id in 0..=most {
        let Some(marking) = nodes.get(id).map(|node| node.marking.clone()) else {
            return Some(nodes);
        };
        let holds = |arcs: &[(PlaceId, u32)]| arcs.iter().all(|arc| marking.contains(&arc.0));
        let mut combinations = marking
            .iter()
            .flat_map(|&place| net.combinations_with(place));
        if marking.iter().any(|&place| net.is_bad(place))
            || combinations.any(|&c| holds(net.combination(c)))
        {
            nodes[id].is_lost = true;
            continue;
        }
        let candidates = marking.iter().flat_map(|place| &listed[place.index()]);
        for &t in candidates.filter(|&&t| holds(net.preset(t))) {
            nodes[id].is_environment |= net.preset(t).iter().all(|arc| net.is_env(arc.0));
            let mut next = places(net.postset(t));
            next.extend(
                marking
                    .iter()
                    .filter(|&&place| net.preset(t).iter().all(|arc| arc.0 != place)),
            );
            next.sort_unstable();
            let target = *ids.entry(next).or_insert_with_key(|next| {
                nodes.push(node(next.clone()));
                nodes.len() - 1
            });
            nodes[id].successors.push(target);
            nodes[target].predecessors.push(id);
        }
    }
    None
}
