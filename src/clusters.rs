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
        let mut items: Vec<usize> = (0..self.parents.len()).collect();
        for &item in &items {
            self.parents[item] = self.root(item);
        }
        items.sort_by_key(|&item| self.parents[item]);
        items.chunk_by(|&a, &b| self.parents[a] == self.parents[b]).for_each(&mut visit);
    }
}
