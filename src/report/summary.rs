//! The first paragraph of the text report, and the cautions that it shares with the HTML report.

use rustc_hash::FxHashSet;

use super::division::describe_table;
use super::nouns::Nouns;
use super::terminal::counted;
use super::{Document, Group, Holder, Pair, PassReason, Report};
use crate::collection::FolderLayout;
use crate::token::code::Language;
use crate::unreadable::SkipKind;

/// How the first line starts.
pub(crate) const SIGNATURE: &str = "shingler compared ";
/// Among fewer programs than this, nearly nothing is common enough to be discounted.
const ENOUGH_PROGRAMS: usize = 5;

/// Widespread text that is this much of someone's work may be a ring's, however many have it.
const NEARLY_ALL: f64 = 0.9;

/// The outcome in one sentence. If nothing was compared, it says why instead.
fn headline(report: &Report) -> String {
    if let Some(notice) = report.nothing_compared() {
        return format!("{SIGNATURE}NOTHING. {}", notice.message);
    }
    let noun = if report.submissions.is_empty() { "document" } else { Nouns::of(report).submission };
    let mut text = format!("{SIGNATURE}{}", counted(compared_count(report, false), noun));
    if let sources @ 1.. = compared_count(report, true) + report.ruled_out {
        text += &format!(" against {sources}");
    }
    text + &match report.pairs.iter().filter(|pair| pair.stands_out).count() {
        0 if identical_sets(report).next().is_some() => ".".into(),
        0 if report.settings.min_score.is_some() && report.pairs_left_out > 0 => ": no listed pair stands out.".into(),
        0 if !report.common.is_empty() => ": no pair stands out, but many have the common text below.".into(),
        0 if shares_nothing(report) => ": no pair shares text.".into(),
        0 => ": no pair stands out.".into(),
        1 => ": 1 pair stands out.".into(),
        pairs => format!(": {pairs} pairs stand out."),
    }
}

pub(super) fn counts(report: &Report) -> String {
    let mut text = headline(report);
    for group in identical_sets(report) {
        text += &format!(" {} are identical.", group.members.len());
    }
    for export in &report.exports {
        text += &format!(" {} is a {} export of {}.", export.path, export.site, counted(export.students, "student"));
    }
    for note in layout_notes(report) {
        text += &format!(" {note}");
    }
    if report.pairs_left_out > 0 {
        text += &format!(
            " Pairs left out for a low score or for sharing too little that is rare: {}; --min-score 0 lists all.",
            report.pairs_left_out
        );
    }
    let set_aside: usize =
        report.documents.iter().flat_map(|document| &document.set_aside).map(|aside| aside.tokens).sum();
    if set_aside > 0 {
        let all: usize = report.documents.iter().map(|document| document.tokens).sum();
        text += &format!(" Set aside: {set_aside} of {all} tokens.");
    }
    if !report.skipped.is_empty() {
        text += &format!(" Skipped: {}", counted(report.skipped.len(), "file"));
        let documents = report.skipped.iter().filter(|file| file.kind == SkipKind::Document).count();
        if (1..report.skipped.len()).contains(&documents) {
            text += &format!(", including {} that could not be read", counted(documents, "document"));
        }
        text += ".";
    }
    if !report.passed_over.is_empty() {
        let counts: Vec<_> =
            report.passed_over.iter().map(|files| format!("{} {}", files.count, files.reason.describe())).collect();
        text += &format!(" Passed over: {}.", counts.join(", "));
    }
    text
}

/// Whether it is known that no text is shared. With a minimum score, pairs that cannot reach it may go uncounted.
fn shares_nothing(report: &Report) -> bool {
    let has_no_pairs = report.pairs.is_empty() && report.pairs_left_out == 0 && report.settings.min_score.is_none();
    has_no_pairs && report.common.is_empty() && report.widespread.is_empty() && report.supplied.is_empty()
}

/// Whether more than two submissions were compared. If not, it means nothing that no one else has a passage.
pub(super) fn has_others(report: &Report) -> bool {
    compared_count(report, false) + compared_count(report, true) + report.ruled_out > 2
}

/// The submissions that are in a listed pair that stands out.
pub(super) fn names_standing_out(report: &Report) -> FxHashSet<&str> {
    report.pairs.iter().filter(|pair| pair.stands_out).flat_map(|pair| [&*pair.a, &*pair.b]).collect()
}

/// How many were compared, among the sources or among the rest.
pub(super) fn compared_count(report: &Report, against: bool) -> usize {
    let grouped =
        report.submissions.iter().filter(|submission| submission.against == against && !submission.files.is_empty());
    let lone = report.documents.iter().filter(|document| document.against == against && document.submission.is_none());
    grouped.count() + lone.count()
}

/// Whether the documents look like a collection to tidy, for which `dedup` gives a better answer.
fn has_duplicates(report: &Report) -> bool {
    const MOSTLY: f64 = 0.8;
    let has_short_rows = report.passed_over.iter().any(|files| files.reason == PassReason::TooShort);
    let has_copies = report.pairs.iter().any(|pair| pair.coverage_a.max(pair.coverage_b) >= MOSTLY);
    !report.is_class && (has_short_rows || has_copies && has_others(report) || identical_sets(report).next().is_some())
}

/// What was made of tables and folders, which the reader should check.
pub(super) fn layout_notes(report: &Report) -> Vec<String> {
    let mut notes: Vec<String> = report.tables.iter().map(describe_table).collect();
    let generic = report.documents.iter().filter(|document| document.language.as_deref() == Some(Language::GENERIC));
    if let count @ 1.. = generic.count() {
        notes.push(format!(
            "shingler has no rules for the programming language of {}, so it used generic ones.",
            counted(count, "file")
        ));
    }
    if has_duplicates(report) {
        notes.push(
            "To see which documents are duplicates, including short ones, and which to keep, use `shingler dedup`."
                .into(),
        );
    }
    if !report.exercises.is_empty() {
        let count = report.exercises.len();
        notes.push(format!(
            "The work was treated as {count} exercises from one class. Each student has the same name in all of them."
        ));
    }
    notes
}

/// The sets of identical submissions that are too large to be listed as pairs.
pub(super) fn identical_sets(report: &Report) -> impl Iterator<Item = &Group> {
    report.groups.iter().filter(|group| group.representative.is_some())
}

/// The ways in which the pairs may look worse, or better, than they are.
pub(super) fn cautions(report: &Report) -> Vec<String> {
    let pairs = || report.pairs.iter().filter(|pair| pair.stands_out);
    let mut cautions = Vec::new();
    let is_file = |document: &Document| !document.against && document.submission.is_none();
    let files = || report.documents.iter().filter(|document| is_file(document));
    let b_is_file =
        |pair: &Pair| pair.passages.first().is_some_and(|passage| is_file(&report.documents[passage.b.document]));
    let has_folders = files().zip(files().skip(1)).any(|(a, b)| folder(&a.path) != folder(&b.path));
    if has_folders
        && report.settings.by.is_none()
        && report.exercises.is_empty()
        && report.intake.folder_layout != FolderLayout::Clear
        && let Some(pair) = pairs().find(|pair| folder(&pair.a) == folder(&pair.b) && b_is_file(pair))
    {
        cautions.push(format!(
            "{} and {} are in one folder. If each folder is one person's work, add --by folder.",
            pair.a, pair.b
        ));
    }

    let mut programs: Vec<_> =
        report.documents.iter().filter(|document| document.language.is_some()).map(Document::owner).collect();
    programs.dedup();
    let has_code =
        |pair: &Pair| pair.passages.iter().any(|passage| report.documents[passage.a.document].language.is_some());
    if programs.len() < ENOUGH_PROGRAMS && !report.settings.verbatim && pairs().any(has_code) {
        cautions.push(
            "With so few programs, shingler cannot tell which code any solution would have. That code counts as a \
             match, so scores run high."
                .into(),
        );
    }

    let named = names_standing_out(report);
    for text in &report.widespread {
        let is_all_of_it = |holder: &&Holder| holder.coverage >= NEARLY_ALL && !named.contains(&*holder.name);
        let count = text.holders.iter().filter(is_all_of_it).count();
        if 2 * count > text.holders.len() {
            cautions.push(format!(
                "{} consist almost entirely of the same text: \"{}\". Unless that text is {}, read them.",
                counted(count, Nouns::of(report).submission),
                text.excerpt,
                Nouns::of(report).base
            ));
        }
    }
    cautions
}

fn folder(path: &str) -> Option<&str> {
    Some(path.rsplit_once('/')?.0)
}
