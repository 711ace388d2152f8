//! Shortest paths in a graph.

use std::collections::{BTreeMap, VecDeque};

use petrisynth_net::{Meter, Stopped};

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
