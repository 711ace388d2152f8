//! Cycles and shortest paths in a graph whose nodes are numbers. Nothing recurses.

use std::collections::{BTreeMap, VecDeque};

use petrisynth_net::{Meter, Stopped};

/// The strongly connected components that have a cycle, each in ascending order. The nodes are the
/// numbers below `count`.
///
/// This is Gabow's path-based algorithm. `open` holds the visited nodes that have no component yet.
/// `starts` divides it into stretches that are known to be strongly connected, and an edge back
/// into `open` merges all stretches from there on.
pub(crate) fn cyclic_components<I: Iterator<Item = usize>>(
    count: usize,
    successors: impl Fn(usize) -> I,
    meter: &Meter<'_>,
) -> Result<Vec<Vec<usize>>, Stopped> {
    #[derive(Clone, Copy)]
    enum State {
        Unvisited,
        OpenAt(usize),
        Done,
    }
    let mut states = vec![State::Unvisited; count];
    let (mut open, mut starts, mut components) = (Vec::new(), Vec::new(), Vec::new());
    let mut path: Vec<(usize, I)> = Vec::new();
    let mut roots = 0..count;
    loop {
        meter.work(1)?;
        let next = match path.last_mut() {
            Some((_, untried)) => untried.next(),
            None => roots.next(),
        };
        if let Some(next) = next {
            match states[next] {
                State::Unvisited => {
                    states[next] = State::OpenAt(open.len());
                    starts.push(open.len());
                    path.push((open.len(), successors(next)));
                    open.push(next);
                }
                State::OpenAt(at) => starts.truncate(starts.partition_point(|&s| s <= at)),
                State::Done => {}
            }
            continue;
        }
        let Some((at, _)) = path.pop() else {
            return Ok(components);
        };
        if starts.pop_if(|start| *start == at).is_some() {
            let mut members = open.split_off(at);
            members.iter().for_each(|&node| states[node] = State::Done);
            if members.len() > 1 || successors(members[0]).any(|next| next == members[0]) {
                members.sort_unstable();
                components.push(members);
            }
        }
    }
}

/// The nodes of a shortest path from `from` to `to`, both included, if there is one.
pub(crate) fn shortest_path<N: Copy + Ord, I: Iterator<Item = N>>(
    from: N,
    to: N,
    successors: impl Fn(N) -> I,
    meter: &Meter<'_>,
) -> Result<Option<Vec<N>>, Stopped> {
    let mut parents = BTreeMap::from([(from, None)]);
    let mut queue = VecDeque::from([from]);
    while !parents.contains_key(&to) {
        let Some(node) = queue.pop_front() else {
            return Ok(None);
        };
        for next in successors(node) {
            meter.work(10)?;
            parents.entry(next).or_insert_with(|| {
                queue.push_back(next);
                Some(node)
            });
        }
    }
    let mut path: Vec<_> = std::iter::successors(Some(to), |node| parents[node]).collect();
    path.reverse();
    Ok(Some(path))
}
