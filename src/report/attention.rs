//! What the text and HTML reports lead with.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{Explanation, Pair, Report, Ring};
use crate::util::clusters::Clusters;

/// How many of a ring's pairs are named.
const CLOSEST_PAIRS: usize = 3;

/// The pairs that stand out, by their places in the list that they were taken from.
#[derive(Serialize)]
pub(super) struct Attention<'a> {
    /// Those that are listed one by one.
    pub pairs: Vec<usize>,
    /// The report's rings that have a pair in the list. Each takes the place of a page of pairs.
    pub rings: Vec<RingEntry<'a>>,
    /// Submissions that are linked by a chain of such pairs.
    pub groups: Vec<Linked<'a>>,
}

#[derive(Serialize)]
pub(super) struct Linked<'a> {
    pub members: Vec<&'a str>,
    /// Highest score first.
    pub pairs: Vec<usize>,
}

#[derive(Serialize)]
pub(super) struct RingEntry<'a> {
    /// In alphabetical order.
    pub members: Vec<&'a str>,
    /// The pairs of members that stand out, highest score first.
    pub pairs: Vec<usize>,
    /// The first few of those.
    pub closest: Vec<usize>,
    /// A sentence that quotes text which only members have, and says how many do.
    pub quote: Option<String>,
}

impl<'a> Attention<'a> {
    /// `all` holds the report's pairs, or some of them. Those that stand out are in the order of their scores.
    pub fn new(report: &'a Report, all: &[&'a Pair]) -> Self {
        let standing_out: Vec<usize> = (0..all.len()).filter(|&number| all[number].stands_out).collect();
        let mut ring_of: FxHashMap<&str, usize> = FxHashMap::default();
        for (number, ring) in report.rings.iter().enumerate() {
            ring_of.extend(ring.members.iter().map(|name| (name.as_str(), number)));
        }
        let (mut pairs, mut ring_pairs) = (Vec::new(), vec![Vec::new(); report.rings.len()]);
        for &number in &standing_out {
            match (ring_of.get(&*all[number].a), ring_of.get(&*all[number].b)) {
                (Some(&ring), Some(&other)) if ring == other => ring_pairs[ring].push(number),
                _ => pairs.push(number),
            }
        }
        let listed = report.rings.iter().zip(ring_pairs).filter(|(_, pairs)| !pairs.is_empty());
        let rings = listed.map(|(ring, pairs)| RingEntry::new(report, ring, pairs)).collect();
        Self { pairs, rings, groups: linked(all, &standing_out) }
    }
}

impl<'a> RingEntry<'a> {
    fn new(report: &Report, ring: &'a Ring, pairs: Vec<usize>) -> Self {
        let mut members: Vec<&str> = ring.members.iter().map(String::as_str).collect();
        members.sort_unstable();
        let quote = ring.quote.as_ref().map(|quote| {
            let who = match quote.submissions {
                count if count == members.len() => format!("all {count}"),
                count => format!("{count} of them"),
            };
            let is_code = report.documents[quote.location.document].language.is_some();
            let what = if is_code { "this code, though its names and values may differ: " } else { "" };
            format!("{who}, and no one else, have {what}\"{}\"", quote.excerpt)
        });
        Self { members, closest: pairs.iter().copied().take(CLOSEST_PAIRS).collect(), pairs, quote }
    }

    pub fn includes_all(&self, names: &[&str]) -> bool {
        names.iter().all(|name| self.members.binary_search(name).is_ok())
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
        Explanation::SameAuthor => ("same_author", "the names suggest that both are by the same author"),
        Explanation::TooShort => ("too_short", "the work is too short to judge"),
        Explanation::Supplied => ("supplied", "it is data, output, starter code or task wording that both were given"),
        Explanation::Slight => ("slight", "too little is shared to mean much"),
    }
}
