//! Strongly connected components, by path-based search and without recursion.

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    New,
    /// At this position among the nodes whose component is not complete.
    Open(u32),
    /// In the component with this number.
    Done(u32),
}

/// The components of the part of a graph that has been visited, numbered as they are completed.
pub(super) struct Components {
    marks: Vec<Mark>,
    count: u32,
}

impl Components {
    pub(super) fn new(node_count: usize) -> Self {
        u32::try_from(node_count).expect("there are under 2^32 pairs of an orbit and a colour");
        Self {
            marks: vec![Mark::New; node_count],
            count: 0,
        }
    }

    /// The component of a node, once it is complete.
    pub(super) fn of(&self, node: usize) -> Option<usize> {
        match self.marks[node] {
            Mark::Done(component) => Some(component as usize),
            Mark::New | Mark::Open(_) => None,
        }
    }

    /// Completes the components that `root` leads to, and returns a node of each that is new.
    pub(super) fn visit<I: Iterator<Item = usize>>(
        &mut self,
        root: usize,
        successors: impl Fn(usize) -> I,
    ) -> Vec<usize> {
        // `starts` holds the positions in `open` at which a component may yet begin.
        let (mut open, mut starts, mut path) = (Vec::new(), Vec::new(), Vec::new());
        let (mut completed, mut next) = (Vec::new(), Some(root));
        loop {
            match next.map(|node| (node, self.marks[node])) {
                Some((node, Mark::New)) => {
                    let position = open.len() as u32;
                    self.marks[node] = Mark::Open(position);
                    open.push(node);
                    starts.push(position);
                    path.push((position, successors(node)));
                }
                Some((_, Mark::Open(position))) => {
                    while starts.pop_if(|start| *start > position).is_some() {}
                }
                Some((_, Mark::Done(_))) => {}
                None => {
                    let (position, _) = path.pop().expect("a node has run out of successors");
                    if starts.pop_if(|start| *start == position).is_some() {
                        completed.push(open[position as usize]);
                        for node in open.drain(position as usize..) {
                            self.marks[node] = Mark::Done(self.count);
                        }
                        self.count += 1;
                    }
                }
            }
            let Some((_, untried)) = path.last_mut() else {
                return completed;
            };
            next = untried.next();
        }
    }
}
