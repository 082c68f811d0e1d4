//! Looks for copies in a loaded repository, and puts them in order.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use super::describe::Describer;
use super::findings::{FileTexts, Findings};
use super::run::CheckRun;
use super::test_code::TestCode;
use super::{from_sources, licence, renamed, repeats};
use crate::collection::{Copies, Place, surplus_tokens};
use crate::input::Role;
use crate::report::Locations;

/// The findings of a run. The caller fills in `skipped` and `passed_over`.
pub(super) fn findings(run: Arc<CheckRun>) -> Findings {
    let CheckRun { collection, policy, .. } = &*run;
    let is_licence =
        |copies: &Copies| licence::is_notice(&collection.documents[copies.places[0].0], &copies.places[0].1);
    let (mut licences, mut found): (Vec<_>, Vec<_>) = find_copies(&run).into_iter().partition(is_licence);
    licences.sort_by_key(|copies| (copies.places[0].0, copies.places[0].1.start));
    let (tests, found_with_tests) = (TestCode::find(collection), found.len());
    if policy.ignore_tests {
        found.retain_mut(|copies| tests.remove_from(copies));
    }
    found.sort_by_cached_key(|copies| {
        let (document, tokens) = &copies.places[0];
        (copies.sources.is_empty(), tests.is_due_to_tests(copies), Reverse(copies.saving()), *document, tokens.start)
    });

    let ignored = |document: usize| if policy.ignore_tests { tests.tokens_in(document) } else { 0 };
    let counted = |document: usize| collection.documents[document].tokens.len() - ignored(document);
    let tokens: usize =
        collection.subjects().filter(|&document| !collection.documents[document].is_also_prose).map(counted).sum();
    let places = Locations::new(collection);
    let describer = Describer { run: &run, places: &places, tests: &tests };
    let mut texts = BTreeMap::new();
    for &(document, _) in found.iter().flat_map(|copies| copies.places.iter().chain(&copies.sources)) {
        texts.entry(places.file_of[document]).or_insert_with(|| collection.documents[document].text.clone());
    }
    Findings {
        version: 1,
        generator: concat!("shingler ", env!("CARGO_PKG_VERSION"), " check").into(),
        files: collection.submissions.iter().filter(|submission| submission.role == Role::Subject).count(),
        tokens,
        repeated_share: (surplus_tokens(&found) as f64 / tokens.max(1) as f64).min(1.0),
        max_repeated: policy.max_repeated,
        ignored_in_tests: found_with_tests - found.len(),
        found: found.len(),
        findings: found.into_iter().map(|copies| describer.finding(copies)).collect(),
        licences: licences.into_iter().map(|copies| describer.finding(copies)).collect(),
        accepted: 0,
        beyond_baseline: 0,
        unchanged: 0,
        stale: Vec::new(),
        skipped: Vec::new(),
        passed_over: Vec::new(),
        texts: Arc::new(FileTexts(texts)),
        run: run.clone(),
    }
}

fn find_copies(CheckRun { collection, settings, policy, depth, has_sources, .. }: &CheckRun) -> Vec<Copies> {
    let rules = policy.finding_rules();
    let mut found = if *has_sources { from_sources::find(collection, settings, *depth, &rules) } else { Vec::new() };
    if !policy.against_only {
        for rule in &rules {
            let exact = repeats::find(collection, rule);
            found.extend(if policy.renamed { renamed::add_to(exact, collection, rule) } else { exact });
        }
    }
    let is_also_prose = |(document, _): &Place| collection.documents[*document].is_also_prose;
    found.retain(|copies| !copies.sources.is_empty() || !copies.places.iter().all(is_also_prose));
    found
}
