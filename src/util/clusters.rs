//! Connected sets, by union-find.

/// Items that are joined into sets one link at a time.
pub(crate) struct Clusters {
    parents: Vec<usize>,
}

impl Clusters {
    pub fn new(items: usize) -> Self {
        Self { parents: (0..items).collect() }
    }

    fn root(&mut self, mut item: usize) -> usize {
        while self.parents[item] != item {
            self.parents[item] = self.parents[self.parents[item]];
            item = self.parents[item];
        }
        item
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.parents[a.max(b)] = a.min(b);
    }

    /// Calls `visit` with each set's members in order, and the sets in the order of their first members.
    pub fn for_each(mut self, mut visit: impl FnMut(&[usize])) {
        // A parent comes before its children, so going backwards chains each set from its root.
        let (mut next, mut members) = (vec![0; self.parents.len()], Vec::new());
        for item in (0..self.parents.len()).rev() {
            let root = self.root(item);
            if root != item {
                next[item] = std::mem::replace(&mut next[root], item);
            }
        }
        for root in (0..self.parents.len()).filter(|&item| self.parents[item] == item) {
            members.clear();
            members.extend(std::iter::successors(Some(root), |&member| Some(next[member]).filter(|&next| next != 0)));
            visit(&members);
        }
    }
}
