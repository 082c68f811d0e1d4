//! Connected components, by union-find.

/// The items `0..n`, partitioned into disjoint sets. Each item starts in a set of its own.
pub(crate) struct Clusters {
    /// Each item's parent, which is never greater than the item. A root is its own parent, and the smallest member of
    /// its set.
    parents: Vec<usize>,
}

impl Clusters {
    pub fn new(items: usize) -> Self {
        Self { parents: (0..items).collect() }
    }

    fn root(&mut self, mut item: usize) -> usize {
        while self.parents[item] != item {
            // Path halving: pointing each visited item at its grandparent shortens later lookups.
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
        // Link each set's members into a list that starts at its root. Inserting them behind the root from the largest
        // down leaves the list sorted. 0 ends a list, since item 0 is always a root.
        let (mut next, mut members) = (vec![0; self.parents.len()], Vec::new());
        for item in (0..self.parents.len()).rev() {
            let root = self.root(item);
            if root != item {
                next[item] = std::mem::replace(&mut next[root], item);
            }
        }
        for root in (0..self.parents.len()).filter(|&item| self.parents[item] == item) {
            members.clear();
            members.push(root);
            let mut member = next[root];
            while member != 0 {
                members.push(member);
                member = next[member];
            }
            visit(&members);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_equal_those_found_by_relabelling() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let items = rng.usize(0..30);
            let mut clusters = Clusters::new(items);
            // Each item is labelled with the smallest member of its set.
            let mut labels: Vec<usize> = (0..items).collect();
            for _ in 0..rng.usize(0..=2 * items) {
                let (a, b) = (rng.usize(..items), rng.usize(..items));
                clusters.join(a, b);
                let (kept, replaced) = (labels[a].min(labels[b]), labels[a].max(labels[b]));
                labels.iter_mut().filter(|label| **label == replaced).for_each(|label| *label = kept);
            }
            let members_of = |label| (0..items).filter(|&item| labels[item] == label).collect::<Vec<_>>();
            let expected: Vec<_> = (0..items).map(members_of).filter(|set| !set.is_empty()).collect();

            let mut sets = Vec::new();
            clusters.for_each(|set| sets.push(set.to_vec()));
            assert_eq!(sets, expected);
        }
    }
}
