//! What the text and HTML reports say: a summary, and each kept document with those that it stands for.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::dedup::model::{Duplicates, Entry, Relation};
use crate::report::{SUMMARY_START, counted, describe_table, percent};

pub(super) struct Set<'a> {
    pub kept: &'a Entry,
    /// The closest first.
    pub dropped: Vec<&'a Entry>,
}

/// The sets under their headings. Those of sources come first, and under each heading the largest.
pub(super) fn sections(found: &Duplicates) -> [(&'static str, Vec<Set<'_>>); 2] {
    let mut members = BTreeMap::<usize, Vec<&Entry>>::new();
    for entry in &found.documents {
        entry.of_number.into_iter().for_each(|kept| members.entry(kept).or_default().push(entry));
    }
    let mut sets: Vec<Set> =
        members.into_iter().map(|(kept, dropped)| Set { kept: &found.documents[kept], dropped }).collect();
    for set in &mut sets {
        set.dropped.sort_by(|x, y| x.relation.cmp(&y.relation).then(coverage(y).total_cmp(&coverage(x))));
    }
    sets.sort_by_key(|set| Reverse(set.dropped.len()));
    let (of_sources, others) = sets.into_iter().partition(|set| set.kept.against);
    [("In a source", of_sources), ("Duplicates", others)]
}

fn coverage(entry: &Entry) -> f64 {
    entry.coverage.unwrap_or_default()
}

pub(super) fn relation_name(relation: Relation) -> &'static str {
    match relation {
        Relation::Identical => "identical",
        Relation::Near => "near",
        Relation::Contained => "contained",
    }
}

/// A document's name, and a row's id.
pub(super) fn label(entry: &Entry) -> String {
    entry.id.as_ref().map_or_else(|| entry.name.clone(), |id| format!("{} ({id})", entry.name))
}

/// Such as "near copy, 93%".
pub(super) fn describe_relation(entry: &Entry) -> String {
    match entry.relation {
        Some(Relation::Near) => format!("near copy, {}", percent(coverage(entry))),
        Some(Relation::Contained) => format!("contained, {}", percent(coverage(entry))),
        _ => "identical".into(),
    }
}

const DIFFERENCES: &str = "A percentage says how much of a duplicate is in the one that is kept. The rest may matter, so \
    read the differences in the HTML report first. --keep chooses whether the longest, newest or first is kept.";

/// The first sentence of a report, and then the others.
pub(super) fn summary(found: &Duplicates) -> Vec<String> {
    let subjects = found.subjects().count();
    let sources = found.documents.len() - subjects;
    let is_all_rows = found.subjects().all(|entry| entry.row.is_some());
    let mut first = format!("{SUMMARY_START}{}", counted(subjects, if is_all_rows { "row" } else { "document" }));
    if sources > 0 {
        first += &format!(" against {sources}");
    }
    let count = |is_wanted: &dyn Fn(&Entry) -> bool| found.subjects().filter(|entry| is_wanted(entry)).count();
    let dropped = count(&|entry| !entry.keep);
    first += &match dropped {
        0 if found.documents.len() == 1 => ": there was nothing to compare it with.".into(),
        0 if !found.cautions.is_empty() => ", but the check is INCOMPLETE.".into(),
        0 => ": no duplicates.".into(),
        _ => format!(": {dropped} can be dropped, which leaves {}.", subjects - dropped),
    };

    let mut sentences = vec![first];
    sentences.extend(found.cautions.iter().cloned());
    if dropped > 0 {
        let [identical, near, contained] = [Relation::Identical, Relation::Near, Relation::Contained]
            .map(|relation| count(&|entry| entry.relation == Some(relation)));
        sentences.push(format!("Identical: {identical}. Near copies: {near}. Contained in another: {contained}."));
        if near + contained > 0 {
            sentences.push(DIFFERENCES.into());
        }
    }
    if sources > 0 {
        sentences.push(format!("In a source, whether identical or not: {}.", count(&|entry| entry.in_source)));
    }
    if !found.skipped.is_empty() {
        sentences.push(format!("Not compared, and so kept: {}.", found.skipped.len()));
    }
    sentences.extend(found.tables.iter().map(describe_table));
    let passed_over: Vec<_> =
        found.passed_over.iter().map(|files| format!("{} {}", files.count, files.reason.describe())).collect();
    if !passed_over.is_empty() {
        sentences.push(format!("Passed over: {}.", passed_over.join(", ")));
    }
    sentences
}

pub(super) const PARTLY_READ: &str = "Only partly read, so kept unless another file is identical byte for byte";

pub(super) fn partly_read(found: &Duplicates) -> Vec<String> {
    let describe = |entry: &Entry| Some(format!("{}: {}", entry.name, entry.partly_read.as_ref()?));
    found.documents.iter().filter_map(describe).collect()
}
