//! Whether some transitions of a net can fire for ever: all of a game, or the system's of a strategy.

use ahash::RandomState;
use indexmap::IndexSet;
use petrisynth_net::{Meter, PlaceId, PtNet, Stopped, TransitionId};

use crate::cut::{Cut, places};

/// A firing sequence whose part from `start` on leads from a marking back to it.
pub(crate) struct Lasso {
    pub(crate) firings: Vec<TransitionId>,
    pub(crate) start: usize,
}

/// Marks those of the `chosen` transitions that may lie on a cycle of chosen ones, by the arcs alone.
///
/// A cycle gives each place back what it takes. So if the remaining transitions only fill a place,
/// or only drain it, those that do so are on no cycle.
pub(crate) fn may_repeat(net: &PtNet, chosen: impl Fn(TransitionId) -> bool) -> Vec<bool> {
    let mut remains: Vec<bool> = net.transitions().map(chosen).collect();
    // For each place, the numbers of remaining transitions that drain it and that fill it.
    let mut counts = vec![[0usize; 2]; net.place_count()];
    for t in net.transitions().filter(|t| remains[t.index()]) {
        changes(net, t).for_each(|(place, fills)| counts[place.index()][usize::from(fills)] += 1);
    }
    let is_one_way = |place: &PlaceId| counts[place.index()].contains(&0);
    let mut one_way: Vec<_> = net.places().filter(is_one_way).collect();
    while let Some(place) = one_way.pop() {
        for &t in net.consumers(place).iter().chain(net.producers(place)) {
            if remains[t.index()] && changes(net, t).any(|(changed, _)| changed == place) {
                remains[t.index()] = false;
                for (changed, fills) in changes(net, t) {
                    let count = &mut counts[changed.index()][usize::from(fills)];
                    *count -= 1;
                    one_way.extend((*count == 0).then_some(changed));
                }
            }
        }
    }
    remains
}

/// The places that a firing changes, each with whether it fills the place.
fn changes(net: &PtNet, t: TransitionId) -> impl Iterator<Item = (PlaceId, bool)> + '_ {
    let (preset, postset) = (net.preset(t), net.postset(t));
    let side = move |arcs: &'_ [(PlaceId, u32)], place: PlaceId| {
        let found = arcs.binary_search_by_key(&place, |&(place, _)| place);
        found.map_or(0, |index| arcs[index].1)
    };
    let drained = places(preset).filter(move |&p| side(preset, p) > side(postset, p));
    let filled = places(postset).filter(move |&p| side(postset, p) > side(preset, p));
    (drained.map(|place| (place, false))).chain(filled.map(|place| (place, true)))
}

/// Finds a cycle of `chosen` transitions among the markings that safe plays reach.
pub(crate) fn find_cycle(
    net: &PtNet,
    chosen: impl Fn(TransitionId) -> bool,
    meter: &Meter<'_>,
) -> Result<Option<Lasso>, Stopped> {
    meter.spend(2 * net.arc_count())?;
    let repeats = may_repeat(net, chosen);
    if !repeats.contains(&true) {
        return Ok(None);
    }
    let is_idle = |&t: &TransitionId| net.preset(t).is_empty() && repeats[t.index()];
    if let Some(idle) = net.transitions().find(is_idle) {
        let firings = vec![idle];
        return Ok(Some(Lasso { firings, start: 0 }));
    }
    let mut graph = Graph {
        net,
        repeats,
        markings: IndexSet::default(),
        nodes: Vec::new(),
    };
    graph.insert(&Cut::initial(net), None, meter);
    let mut root = 0;
    while root < graph.nodes.len() {
        if graph.nodes[root].visit == Visit::Unseen
            && let Some(lasso) = graph.descend(root, meter)?
        {
            return Ok(Some(lasso));
        }
        root += 1;
    }
    Ok(None)
}

/// The markings that have been met.
struct Graph<'a> {
    net: &'a PtNet,
    repeats: Vec<bool>,
    markings: IndexSet<Box<[PlaceId]>, RandomState>,
    nodes: Vec<Node>,
}

struct Node {
    /// The marking and the firing by which it was first met.
    parent: Option<(usize, TransitionId)>,
    visit: Visit,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Unseen,
    OnPath,
    Done,
}

/// A marking on the path of the depth-first search.
struct Frame {
    node: usize,
    cut: Cut,
    /// The enabled transitions that are not done with. The path goes on by the last.
    open: Vec<TransitionId>,
}

impl Graph<'_> {
    fn insert(
        &mut self,
        cut: &Cut,
        parent: Option<(usize, TransitionId)>,
        meter: &Meter<'_>,
    ) -> usize {
        let mut marked: Box<[_]> = cut.places().collect();
        marked.sort_unstable();
        let (node, is_new) = self.markings.insert_full(marked);
        if is_new {
            meter.allocate(100 + 4 * cut.len());
            let visit = Visit::Unseen;
            self.nodes.push(Node { parent, visit });
        }
        node
    }

    fn enter(&mut self, node: usize, cut: Cut, meter: &Meter<'_>) -> Result<Frame, Stopped> {
        meter.spend(cut.scan_cost(self.net))?;
        self.nodes[node].visit = Visit::OnPath;
        let open = cut.enabled(self.net).collect();
        Ok(Frame { node, cut, open })
    }

    /// Searches depth first along the transitions that may repeat. The others lead to later roots.
    fn descend(&mut self, root: usize, meter: &Meter<'_>) -> Result<Option<Lasso>, Stopped> {
        let cut = Cut::of(self.markings[root].iter().copied());
        let mut path = vec![self.enter(root, cut, meter)?];
        while let Some(frame) = path.last_mut() {
            let Some(&t) = frame.open.last() else {
                self.nodes[frame.node].visit = Visit::Done;
                path.pop();
                continue;
            };
            meter.spend(30 + 2 * frame.cut.len())?;
            let mut cut = frame.cut.clone();
            let is_safe = cut.fire_blank(self.net, t);
            let next = is_safe.then(|| self.insert(&cut, Some((frame.node, t)), meter));
            let next = next.filter(|_| self.repeats[t.index()]);
            match next.map(|node| (node, self.nodes[node].visit)) {
                Some((node, Visit::Unseen)) => path.push(self.enter(node, cut, meter)?),
                Some((node, Visit::OnPath)) => return Ok(Some(self.lasso(node, &path))),
                _ => _ = frame.open.pop(),
            }
        }
        Ok(None)
    }

    fn lasso(&self, node: usize, path: &[Frame]) -> Lasso {
        let parent = |node: usize| self.nodes[node].parent;
        let stem = std::iter::successors(parent(node), |&(node, _)| parent(node));
        let mut firings: Vec<_> = stem.map(|(_, t)| t).collect();
        firings.reverse();
        let start = firings.len();
        let cycle = path.iter().skip_while(|frame| frame.node != node);
        firings.extend(cycle.filter_map(|frame| frame.open.last()));
        Lasso { firings, start }
    }
}
