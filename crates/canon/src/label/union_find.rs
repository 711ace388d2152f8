//! Disjoint sets of vertices. Each set is named by its least member.

#[derive(Default)]
pub(super) struct UnionFind {
    parents: Vec<u32>,
}

impl UnionFind {
    /// Puts each of `count` vertices in a set of its own.
    pub(super) fn reset(&mut self, count: usize) {
        self.parents.clear();
        self.parents.extend(0..count as u32);
    }

    pub(super) fn find(&mut self, mut vertex: u32) -> u32 {
        loop {
            let parent = self.parents[vertex as usize];
            if parent == vertex {
                return vertex;
            }
            let grandparent = self.parents[parent as usize];
            self.parents[vertex as usize] = grandparent;
            vertex = grandparent;
        }
    }

    /// Joins two sets, and tells whether they were apart.
    pub(super) fn union(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.parents[a.max(b) as usize] = a.min(b);
        a != b
    }
}
