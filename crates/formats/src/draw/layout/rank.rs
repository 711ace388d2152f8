//! Gives each node its layer, so that edges are short, and point up only to close a cycle.

use std::collections::VecDeque;

use petrisynth_net::{Meter, Stopped};

use super::grid::{ABOVE, BELOW};
use super::parts::{Body, Link};

/// How often each node is tried for a move down.
const PASSES: usize = 8;

/// For each node, its neighbours above and below in a graph without cycles.
type Dag = Vec<[Vec<usize>; 2]>;

/// The layer of each node. The two ends of a link get different ones.
pub(super) fn layers(
    bodies: &[Body],
    links: &[Link],
    meter: &Meter<'_>,
) -> Result<Vec<usize>, Stopped> {
    let dag = orient(&arrival_times(bodies, links), links, meter)?;
    let mut layers = highest_layers(&dag);
    for _ in 0..PASSES {
        let mut moved = false;
        for node in 0..dag.len() {
            meter.check()?;
            // Moving a node down can shorten the edges only if a long edge leaves it downwards.
            if (dag[node][BELOW].iter()).any(|&below| layers[below] > layers[node] + 1) {
                moved |= lower_around(node, &dag, &mut layers);
            }
        }
        if !moved {
            break;
        }
    }
    let mut used = layers.clone();
    used.sort_unstable();
    used.dedup();
    let dense = |layer: &usize| used.partition_point(|other| other < layer);
    Ok(layers.iter().map(dense).collect())
}

/// Numbers the nodes in the order in which a search from the initial ones reaches them.
fn arrival_times(bodies: &[Body], links: &[Link]) -> Vec<usize> {
    let count = bodies.len();
    let mut successors = vec![Vec::new(); count];
    let mut awaited = vec![0_usize; count];
    for link in links {
        successors[link.from].push(link.to);
        awaited[link.to] += 1;
    }
    let starts = |&node: &usize| bodies[node].initial || awaited[node] == 0;
    let mut queue: VecDeque<_> = (0..count).filter(starts).collect();
    // With no node ready, the search goes on at one that it has seen, or else at any.
    let (mut touched, mut any) = (VecDeque::new(), 0..count);
    let mut times = vec![usize::MAX; count];
    let mut clock = 0;
    while let Some(node) =
        (queue.pop_front().or_else(|| touched.pop_front())).or_else(|| any.next())
    {
        if times[node] != usize::MAX {
            continue;
        }
        times[node] = clock;
        clock += 1;
        for &next in &successors[node] {
            awaited[next] -= 1;
            if bodies[next].joins && awaited[next] > 0 {
                touched.push_back(next);
            } else {
                queue.push_back(next);
            }
        }
    }
    times
}

/// Points each link down, except for those that lead to an earlier node and would close a cycle.
fn orient(times: &[usize], links: &[Link], meter: &Meter<'_>) -> Result<Dag, Stopped> {
    let mut dag: Dag = vec![Default::default(); times.len()];
    let mut links: Vec<_> = links.iter().map(|link| (link.from, link.to)).collect();
    links.sort_by_key(|&(from, to)| times[from].saturating_sub(times[to]));
    for (mut from, mut to) in links {
        if times[from] > times[to] {
            meter.check()?;
            if closure(&dag, vec![to], BELOW, |_, _| true).1[from] {
                (from, to) = (to, from);
            }
        }
        dag[from][BELOW].push(to);
        dag[to][ABOVE].push(from);
    }
    Ok(dag)
}

/// The distinct `nodes`, and all that they lead to on one side by edges that `follow` accepts: as a
/// list, and as a flag for each node.
fn closure(
    dag: &Dag,
    mut nodes: Vec<usize>,
    side: usize,
    follow: impl Fn(usize, usize) -> bool,
) -> (Vec<usize>, Vec<bool>) {
    let mut inside = vec![false; dag.len()];
    for &node in &nodes {
        inside[node] = true;
    }
    let mut done = 0;
    while let Some(&node) = nodes.get(done) {
        done += 1;
        for &next in &dag[node][side] {
            if follow(node, next) && !std::mem::replace(&mut inside[next], true) {
                nodes.push(next);
            }
        }
    }
    (nodes, inside)
}

fn highest_layers(dag: &Dag) -> Vec<usize> {
    let mut layers = vec![0; dag.len()];
    let mut awaited: Vec<_> = dag.iter().map(|sides| sides[ABOVE].len()).collect();
    let mut ready: Vec<_> = (0..dag.len()).filter(|&node| awaited[node] == 0).collect();
    while let Some(node) = ready.pop() {
        for &below in &dag[node][BELOW] {
            layers[below] = layers[below].max(layers[node] + 1);
            awaited[below] -= 1;
            if awaited[below] == 0 {
                ready.push(below);
            }
        }
    }
    layers
}

/// Moves `node` down if that shortens the edges in all: with the nodes that must stay below it, and
/// if need be with those directly above it. Tells whether it did.
fn lower_around(node: usize, dag: &Dag, layers: &mut [usize]) -> bool {
    let tight = |a: usize, b: usize| layers[a].abs_diff(layers[b]) == 1;
    let with_above = closure(dag, vec![node], ABOVE, tight).0;
    let gainful = [vec![node], with_above].into_iter().find_map(|seeds| {
        let (group, inside) = closure(dag, seeds, BELOW, tight);
        let lengths = |side: usize| {
            let edges = group
                .iter()
                .flat_map(move |&a| dag[a][side].iter().map(move |&b| (a, b)));
            let leaving = edges.filter(|&(_, b)| !inside[b]);
            leaving.map(|(a, b)| layers[a].abs_diff(layers[b]))
        };
        let slack = lengths(BELOW).min()? - 1;
        (lengths(BELOW).count() > lengths(ABOVE).count()).then_some((group, slack))
    });
    let Some((group, slack)) = gainful else {
        return false;
    };
    for member in group {
        layers[member] += slack;
    }
    true
}
