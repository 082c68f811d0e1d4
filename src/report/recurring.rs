//! The students who stand out together in more than one exercise.

use std::collections::{BTreeMap, BTreeSet};

use super::Recurring;
use crate::collection::Collection;
use crate::judge::score::ScoredPair;

pub(super) fn find(collection: &Collection, pairs: &[ScoredPair]) -> Vec<Recurring> {
    let mut found: BTreeMap<(&str, &str), BTreeSet<usize>> = BTreeMap::new();
    for pair in pairs.iter().filter(|pair| pair.verdict.stands_out()) {
        let [first, second] = pair.submissions.map(|number| &collection.submissions[number]);
        if let (Some(a), Some(b)) = (&first.author, &second.author)
            && a != b
            && first.exercise == second.exercise
        {
            found.entry((a.min(b), a.max(b))).or_default().insert(first.exercise);
        }
    }
    let describe = |((a, b), exercises): ((&str, &str), BTreeSet<usize>)| Recurring {
        a: a.into(),
        b: b.into(),
        exercises: exercises.into_iter().map(|exercise| collection.exercises[exercise].clone()).collect(),
    };
    let mut recurring: Vec<_> = found.into_iter().filter(|(_, exercises)| exercises.len() > 1).map(describe).collect();
    recurring.sort_by_key(|pair| std::cmp::Reverse(pair.exercises.len()));
    recurring
}
