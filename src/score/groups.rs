use std::cmp::Reverse;

/// The sets of two or more items that a chain of links connects, largest first.
pub(crate) fn clusters(items: usize, links: impl Iterator<Item = [usize; 2]>) -> Vec<Vec<usize>> {
    fn root(parents: &mut [usize], mut item: usize) -> usize {
        while parents[item] != item {
            parents[item] = parents[parents[item]];
            item = parents[item];
        }
        item
    }
    let mut parents: Vec<usize> = (0..items).collect();
    for link in links {
        let [a, b] = link.map(|item| root(&mut parents, item));
        parents[a.max(b)] = a.min(b);
    }
    let mut clusters = vec![Vec::new(); items];
    for item in 0..items {
        clusters[root(&mut parents, item)].push(item);
    }
    clusters.retain(|members| members.len() > 1);
    clusters.sort_by_key(|members| Reverse(members.len()));
    clusters
}
