//! The ways to pick one item from each of some lists.

/// Each way, as the items in the order of their lists. No lists have one way, which picks nothing.
pub(super) fn product<T>(lists: &[Vec<T>]) -> impl Iterator<Item = Vec<&T>> {
    let first = (lists.iter().all(|list| !list.is_empty())).then(|| vec![0; lists.len()]);
    let positions = std::iter::successors(first, |picks: &Vec<usize>| {
        let advanced = (0..picks.len()).find(|&at| picks[at] + 1 < lists[at].len())?;
        let mut next = picks.clone();
        next[advanced] += 1;
        next[..advanced].fill(0);
        Some(next)
    });
    positions.map(|picks| {
        lists
            .iter()
            .zip(picks)
            .map(|(list, pick)| &list[pick])
            .collect()
    })
}
