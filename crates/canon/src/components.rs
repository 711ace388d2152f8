//! Strongly connected components of a graph whose nodes are numbers, by Gabow's path-based search and
//! without recursion.

#[derive(Clone, Copy, Debug)]
enum Mark {
    New,
    /// At this position among the nodes whose component is not complete.
    Open(u32),
    /// In the component with this number.
    Done(u32),
}

/// The components of the part of a graph that has been visited, numbered as they are completed.
#[doc(hidden)]
#[derive(Debug)]
pub struct Components {
    marks: Vec<Mark>,
    count: u32,
}

impl Components {
    /// Nothing is visited yet. The nodes are the numbers below the count.
    ///
    /// # Panics
    ///
    /// If there are 2³² nodes or more.
    pub fn new(node_count: usize) -> Self {
        u32::try_from(node_count).expect("there are under 2^32 nodes");
        Self {
            marks: vec![Mark::New; node_count],
            count: 0,
        }
    }

    /// The component of a node, once it is complete.
    pub(crate) fn of(&self, node: usize) -> Option<usize> {
        match self.marks[node] {
            Mark::Done(component) => Some(component as usize),
            Mark::New | Mark::Open(_) => None,
        }
    }

    /// Completes the components that `root` leads to. `complete` gets the nodes of each that is new, from the
    /// one by which it was entered.
    ///
    /// # Errors
    ///
    /// The first of `step`, which is called for the root, for each edge, and for each node that is left.
    pub fn visit<I: Iterator<Item = usize>, E>(
        &mut self,
        root: usize,
        successors: impl Fn(usize) -> I,
        mut complete: impl FnMut(&[usize]),
        mut step: impl FnMut() -> Result<(), E>,
    ) -> Result<(), E> {
        // `open` holds the visited nodes that have no component yet. `starts` divides it into stretches that
        // are known to be strongly connected, and an edge back into `open` merges all from there on.
        let (mut open, mut starts, mut path) = (Vec::new(), Vec::new(), Vec::new());
        let mut next = Some(root);
        loop {
            step()?;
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
                        complete(&open[position as usize..]);
                        for node in open.drain(position as usize..) {
                            self.marks[node] = Mark::Done(self.count);
                        }
                        self.count += 1;
                    }
                }
            }
            let Some((_, untried)) = path.last_mut() else {
                return Ok(());
            };
            next = untried.next();
        }
    }
}
