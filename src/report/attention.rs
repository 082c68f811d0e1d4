//! What the text and HTML reports lead with.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::{Explanation, Pair, Report};
use crate::util::clusters::Clusters;

/// A pair is part of a set of copies if so many others stand out with both its members.
const COMMON_PARTNERS: usize = 2;

/// The pairs that stand out, by their places in the list that they were taken from.
#[derive(Serialize)]
pub(super) struct Attention<'a> {
    /// Those that are listed one by one.
    pub pairs: Vec<usize>,
    /// Submissions that nearly all stand out with each other, which would be a page of pairs.
    pub sets: Vec<Linked<'a>>,
    /// Submissions that are linked by a chain of such pairs.
    pub groups: Vec<Linked<'a>>,
}

#[derive(Serialize)]
pub(super) struct Linked<'a> {
    pub members: Vec<&'a str>,
    /// Highest score first.
    pub pairs: Vec<usize>,
}

impl<'a> Attention<'a> {
    pub fn new(all: &[&'a Pair]) -> Self {
        let standing_out: Vec<usize> = (0..all.len()).filter(|&number| all[number].stands_out).collect();
        let mut partners: FxHashMap<&str, FxHashSet<&str>> = FxHashMap::default();
        for Pair { a, b, .. } in standing_out.iter().map(|&number| all[number]) {
            partners.entry(a).or_default().insert(b);
            partners.entry(b).or_default().insert(a);
        }
        let is_in_set = |number: &usize| {
            let Pair { a, b, .. } = all[*number];
            partners[&**a].intersection(&partners[&**b]).nth(COMMON_PARTNERS - 1).is_some()
        };
        let (in_sets, pairs): (Vec<_>, Vec<_>) = standing_out.iter().copied().partition(is_in_set);
        let mut attention = Self { pairs, sets: linked(all, &in_sets), groups: linked(all, &standing_out) };
        attention.move_inner_pairs_to_sets(all);
        attention
    }

    fn move_inner_pairs_to_sets(&mut self, all: &[&Pair]) {
        let members =
            self.sets.iter().enumerate().flat_map(|(set, linked)| linked.members.iter().map(move |&name| (name, set)));
        let set_of: FxHashMap<&str, usize> = members.collect();
        self.pairs.retain(|&number| match (set_of.get(&*all[number].a), set_of.get(&*all[number].b)) {
            (Some(&set), Some(&other)) if set == other => {
                self.sets[set].pairs.push(number);
                false
            }
            _ => true,
        });
        self.sets.iter_mut().for_each(|set| set.pairs.sort_unstable());
    }
}

/// The submissions that some pairs connect, the largest set first.
fn linked<'a>(all: &[&'a Pair], pairs: &[usize]) -> Vec<Linked<'a>> {
    let (mut first_pair, mut clusters) = (FxHashMap::default(), Clusters::new(pairs.len()));
    for (place, &number) in pairs.iter().enumerate() {
        for name in [&all[number].a, &all[number].b] {
            clusters.join(place, *first_pair.entry(name).or_insert(place));
        }
    }
    let mut sets = Vec::new();
    clusters.for_each(|places| {
        let pairs: Vec<usize> = places.iter().map(|&place| pairs[place]).collect();
        let mut members: Vec<&str> = pairs.iter().flat_map(|&number| [&*all[number].a, &*all[number].b]).collect();
        members.sort_unstable();
        members.dedup();
        sets.push(Linked { members, pairs });
    });
    sets.sort_by_key(|set| std::cmp::Reverse(set.members.len()));
    sets
}

/// How many pairs have each explanation.
pub(super) fn explained(report: &Report) -> BTreeMap<Explanation, usize> {
    let mut counts = BTreeMap::new();
    report.pairs.iter().filter_map(|pair| pair.explanation).for_each(|reason| *counts.entry(reason).or_default() += 1);
    counts
}

/// An explanation's name in the JSON report, and the same in words.
pub(super) fn describe(explanation: Explanation) -> (&'static str, &'static str) {
    match explanation {
        Explanation::Widespread => ("widespread", "many others have the same wording"),
        Explanation::SameSource => ("same_source", "the wording is in a source that both match"),
        Explanation::Quoted => ("quoted", "the wording is in quotations or references"),
        Explanation::SameAuthor => ("same_author", "both bear one student's name"),
        Explanation::TooShort => ("too_short", "the work is too short to judge"),
        Explanation::Supplied => ("supplied", "it is data, output, a starter or a task that both were given"),
        Explanation::Slight => ("slight", "too little is shared to mean much"),
    }
}
