//! The first paragraph of the text report, and the cautions that it shares with the HTML report.

use rustc_hash::FxHashSet;

use super::terminal::counted;
use super::{Document, Group, Holder, Pair, Report, Table};
use crate::extract::sheet::has_table_name;
use crate::token::code::Language;

/// How the first line starts.
pub(super) const SIGNATURE: &str = "shingler compared ";
/// Among fewer programs than this, nearly nothing is common enough to be discounted.
const ENOUGH_PROGRAMS: usize = 5;

/// Widespread text that is this much of someone's work may be a ring's, however many have it.
const NEARLY_ALL: f64 = 0.9;

pub(super) fn counts(report: &Report) -> String {
    let count = |against| submissions(report, against);
    let noun = if report.submissions.is_empty() { "document" } else { "submission" };
    let mut text = format!("{SIGNATURE}{}", counted(count(false), noun));
    if count(true) + report.ruled_out > 0 {
        text += &format!(" against {}", count(true) + report.ruled_out);
    }
    text += &match report.pairs.iter().filter(|pair| pair.stands_out).count() {
        0 if is_alone(report) => format!(": there was nothing to compare it with.{}", advice_for_one(report)),
        0 if identical_sets(report).next().is_some() => ".".into(),
        0 if report.settings.min_score.is_some() && report.pairs_left_out > 0 => ": no listed pair stands out.".into(),
        0 if !report.common.is_empty() => ": no pair stands out, but many have the common text below.".into(),
        0 if shares_nothing(report) => ": no pair shares text.".into(),
        0 => ": no pair stands out.".into(),
        1 => ": 1 pair stands out.".into(),
        pairs => format!(": {pairs} pairs stand out."),
    };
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
        text += &format!(" Left out for a low score: {}; --min-score 0 lists all.", report.pairs_left_out);
    }
    let set_aside: usize =
        report.documents.iter().flat_map(|document| &document.set_aside).map(|aside| aside.tokens).sum();
    if set_aside > 0 {
        let all: usize = report.documents.iter().map(|document| document.tokens).sum();
        text += &format!(" Set aside: {set_aside} of {all} tokens.");
    }
    if !report.skipped.is_empty() {
        text += &format!(" Skipped: {}.", counted(report.skipped.len(), "file"));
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
    submissions(report, false) + submissions(report, true) + report.ruled_out > 2
}

/// The submissions that are in a listed pair that stands out.
pub(super) fn names_standing_out(report: &Report) -> FxHashSet<&str> {
    report.pairs.iter().filter(|pair| pair.stands_out).flat_map(|pair| [&*pair.a, &*pair.b]).collect()
}

/// How many were compared, among the sources or among the rest.
fn submissions(report: &Report, against: bool) -> usize {
    let grouped =
        report.submissions.iter().filter(|submission| submission.against == against && !submission.files.is_empty());
    let lone = report.documents.iter().filter(|document| document.against == against && document.submission.is_none());
    grouped.count() + lone.count()
}

pub(super) fn is_alone(report: &Report) -> bool {
    submissions(report, false) == 1 && submissions(report, true) + report.ruled_out == 0
}

pub(super) fn advice_for_one(report: &Report) -> &'static str {
    let is_table = report.tables.is_empty() && report.documents.iter().any(|document| has_table_name(&document.path));
    if is_table { " If each row of it is someone's work, add --by row." } else { "" }
}

/// What was made of tables and folders, which the reader should check.
pub(super) fn layout_notes(report: &Report) -> Vec<String> {
    let quoted =
        |columns: &[String]| columns.iter().map(|column| format!("\"{column}\"")).collect::<Vec<_>>().join(", ");
    let describe = |table: &Table| {
        let names = if table.name_columns.is_empty() { "their numbers".into() } else { quoted(&table.name_columns) };
        let (rows, texts) = (counted(table.rows, "row"), quoted(&table.text_columns));
        let guess = if table.guessed { " That is a guess; --name-column and --text-column decide." } else { "" };
        format!("{} has {rows}, named by {names}, with text in {texts}.{guess}", table.path)
    };
    let mut notes: Vec<String> = report.tables.iter().map(describe).collect();
    let generic = report.documents.iter().filter(|document| document.language.as_deref() == Some(Language::GENERIC));
    if let count @ 1.. = generic.count() {
        notes.push(format!(
            "A generic lexer, which does not know the language's own rules, read {}.",
            counted(count, "file")
        ));
    }
    if !report.exercises.is_empty() {
        let count = report.exercises.len();
        notes.push(format!("The work is taken for one class's {count} exercises, with one name for each student."));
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
        cautions
            .push("With so few programs, what any solution would have counts as a match, so scores run high.".into());
    }

    let named = names_standing_out(report);
    for text in &report.widespread {
        let is_all_of_it = |holder: &&Holder| holder.coverage >= NEARLY_ALL && !named.contains(&*holder.name);
        let count = text.holders.iter().filter(is_all_of_it).count();
        if 2 * count > text.holders.len() {
            cautions.push(format!(
                "{count} submissions are little but one text: \"{}\". Unless that is the assignment, read them.",
                text.excerpt
            ));
        }
    }
    cautions
}

fn folder(path: &str) -> Option<&str> {
    Some(path.rsplit_once('/')?.0)
}
