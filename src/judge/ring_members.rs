//! Gathers the pairs that stand out into rings, so that a report has one entry in place of a page of pairs.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::holders::Holders;
use super::score::ScoredPair;
use super::window_runs::SharedWindow;
use crate::collection::{PerKind, Place, Reason};
use crate::thresholds::WINDOW;
use crate::util::clusters::Clusters;

/// A pair is part of a ring if this many others stand out with both its members.
const COMMON_PARTNERS: usize = 2;
/// So is a pair with little of its own if this many others have its evidence. A very large ring is not listed pair by
/// pair, so its members may have no partner in common.
const MIN_OTHERS: usize = 3;
/// A quotation is better the more members have it and the longer it is, up to the length of this many windows.
const QUOTED_WINDOWS: usize = 3;
/// It is sought in the work of this many members.
const SEARCHED_MEMBERS: usize = 5;

pub(crate) struct Ring {
    /// In ascending order.
    pub members: Vec<usize>,
    /// Text that no one outside the ring has, and how many members have it.
    pub quote: Option<(Place, usize)>,
}

/// The largest ring comes first.
pub(super) fn find(holders: &PerKind<Holders>, pairs: &[ScoredPair]) -> Vec<Ring> {
    let standing_out = || pairs.iter().filter(|pair| pair.verdict.stands_out());
    let mut partners: FxHashMap<usize, FxHashSet<usize>> = FxHashMap::default();
    for &ScoredPair { submissions: [a, b], .. } in standing_out() {
        partners.entry(a).or_default().insert(b);
        partners.entry(b).or_default().insert(a);
    }
    let mut linked = Clusters::new(holders.prose.index.collection.submissions.len());
    for pair @ &ScoredPair { submissions: [a, b], .. } in standing_out() {
        if is_one_text_of_many(pair) || partners[&a].intersection(&partners[&b]).nth(COMMON_PARTNERS - 1).is_some() {
            linked.join(a, b);
        }
    }
    let mut rings = Vec::new();
    linked.for_each(|members| {
        if members.len() > 2 {
            rings.push(Ring { members: members.to_vec(), quote: quote(holders, members) });
        }
    });
    rings.sort_by_key(|ring| Reverse(ring.members.len()));
    rings
}

fn is_one_text_of_many(pair: &ScoredPair) -> bool {
    let verdict = &pair.verdict;
    verdict.evidence.iter().any(|evidence| matches!(evidence.reason, Reason::SameText | Reason::SameProgram))
        && verdict.passages.iter().any(|passage| passage.explanation.is_none() && passage.others.count >= MIN_OTHERS)
}

fn quote(holders: &PerKind<Holders>, members: &[usize]) -> Option<(Place, usize)> {
    let collection = holders.prose.index.collection;
    let (mut best, mut best_worth) = (None, 0);
    let searched = members.iter().take(SEARCHED_MEMBERS);
    for document in searched.flat_map(|&member| collection.submissions[member].documents.clone()) {
        let index = holders[collection.documents[document].kind()].verbatim_index();
        let windows: Vec<SharedWindow> = index.all_in(document).collect();
        for run in windows.chunk_by(|x, y| x.set == y.set && y.tokens.start == x.tokens.start + 1) {
            let tokens = run[0].tokens.start..run[run.len() - 1].tokens.end;
            let count = index.frequency(&run[0]).holders();
            let worth =
                count * tokens.len().min(QUOTED_WINDOWS * WINDOW[index.kind]) * WINDOW.code / WINDOW[index.kind];
            if worth > best_worth && index.sets.members(run[0].set).all(|holder| members.binary_search(&holder).is_ok())
            {
                (best, best_worth) = (Some(((document, tokens), count)), worth);
            }
        }
    }
    best
}
