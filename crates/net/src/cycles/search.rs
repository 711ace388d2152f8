//! The depth-first search for a cycle, in a graph that may grow while it is searched.

use petrisynth_run::Stopped;

/// A graph whose nodes are numbered from 0.
pub(crate) trait Graph {
    type Edge: Copy;

    /// The number of nodes so far. The search starts from each of them in turn.
    fn node_count(&self) -> usize;

    /// Appends the edges that leave the node. The last is tried first.
    fn edges(&mut self, node: usize, edges: &mut Vec<Self::Edge>) -> Result<(), Stopped>;

    /// The node that the edge leads to, unless no cycle may use the edge.
    fn follow(&mut self, node: usize, edge: Self::Edge) -> Result<Option<usize>, Stopped>;
}

/// The nodes of a cycle, each with the edge by which it goes on.
pub(crate) type Cycle<Edge> = Vec<(usize, Edge)>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    Never,
    OnPath,
    Finished,
}

pub(crate) fn find_cycle<G: Graph>(graph: &mut G) -> Result<Option<Cycle<G::Edge>>, Stopped> {
    let mut visits = vec![Visit::Never; graph.node_count()];
    // The edges that are not done with, and each node of the path with where its own begin. The path
    // leaves a node by the last of them.
    let (mut open, mut path) = (Vec::new(), Vec::<(usize, usize)>::new());
    let mut root = 0;
    while root < graph.node_count() {
        let next = match path.last() {
            None => Some(root),
            Some(&(node, begin)) if open.len() > begin => {
                graph.follow(node, open[open.len() - 1])?
            }
            Some(&(node, _)) => {
                visits[node] = Visit::Finished;
                path.pop();
                None
            }
        };
        visits.resize(graph.node_count(), Visit::Never);
        match next.map(|node| (node, visits[node])) {
            Some((node, Visit::Never)) => {
                visits[node] = Visit::OnPath;
                path.push((node, open.len()));
                graph.edges(node, &mut open)?;
            }
            Some((start, Visit::OnPath)) => {
                let ends = path[1..]
                    .iter()
                    .map(|&(_, begin)| begin)
                    .chain([open.len()]);
                let steps = (path.iter().zip(ends)).map(|(&(node, _), end)| (node, open[end - 1]));
                return Ok(Some(steps.skip_while(|&(node, _)| node != start).collect()));
            }
            _ if path.is_empty() => root += 1,
            _ => _ = open.pop(),
        }
    }
    Ok(None)
}
