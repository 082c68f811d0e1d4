//! What the reader must know about how the work was taken in, before trusting the pairs.

use std::collections::BTreeSet;

use super::nouns::Nouns;
use super::summary::compared_count;
use super::terminal::counted;
use super::{Document, FlagKind, Notice, NoticeKind, PassReason, Report, Submission};
use crate::collection::FolderLayout;
use crate::extract::sheet::has_table_name;
use crate::unreadable::SkipKind;

/// With more documents than this, a table is more likely one student's spreadsheet than a whole class's answers.
const MAX_DOCUMENTS_WITH_QUIZ: usize = 4;
/// A submission may be a whole class if it has this many essays, and more than twice as many as there are submissions.
const MIN_CLASS_ESSAYS: usize = 5;
/// If this share of a folder is in other submissions too, it is more likely one student's copy of a starter than a class.
const STARTER_COVERAGE: f64 = 0.9;

/// The most serious notices come first.
pub(super) fn find(report: &Report) -> Vec<Notice> {
    let mut notices = Vec::new();
    match why_nothing_was_compared(report) {
        Some(message) => notices.push(Notice::new(NoticeKind::NothingCompared, message)),
        None => notices.extend(doubtful_division(report)),
    }
    let unread = [
        (
            report.intake.has_unread_sources,
            "None of the sources could be read, so the work was not compared with them.",
        ),
        (report.intake.has_unread_base, "The assignment could not be read, so its text still counts."),
    ];
    for (_, message) in unread.into_iter().filter(|(is_unread, _)| *is_unread) {
        notices.push(Notice::new(NoticeKind::Unread, format!("{message} The list of skipped files says why.")));
    }
    notices.extend(unmatched_members(report));
    notices
}

fn subjects(report: &Report) -> impl Iterator<Item = &Document> {
    report.documents.iter().filter(|document| !document.against)
}

fn has_unsplit_table(report: &Report) -> bool {
    let is_table = |document: &Document| document.submission.is_none() && has_table_name(&document.path);
    report.tables.is_empty() && subjects(report).count() <= MAX_DOCUMENTS_WITH_QUIZ && subjects(report).any(is_table)
}

const TABLE_ADVICE: &str = "A table was read as one document. To compare its rows with each other, add --by row.";

fn why_nothing_was_compared(report: &Report) -> Option<String> {
    let noun = Nouns::of(report).submission;
    let (subject_count, source_count) =
        (compared_count(report, false), compared_count(report, true) + report.ruled_out);
    let is_too_short = |document: &Document| document.flags.iter().any(|flag| flag.kind == FlagKind::TooShortToJudge);
    match (subject_count, source_count) {
        (0, _) => Some(format!("No {noun} has enough text to compare. {}", advice_for_missing(report))),
        (_, 0) if report.settings.against_only => Some("No source has enough text to compare.".into()),
        (1, 0) => Some(format!("There is only one {noun}, and nothing to compare it with. {}", advice_for_one(report))),
        _ if subjects(report).all(is_too_short) && !report.pairs.iter().any(|pair| pair.stands_out) => Some(
            "Every program is too short to judge, since honest programs of that length are often alike. To see which \
             ones match, look at the explained pairs."
                .into(),
        ),
        _ => None,
    }
}

/// What to do about work that was found but not compared.
fn advice_for_missing(report: &Report) -> String {
    let has_unread = report.skipped.iter().any(|file| file.kind != SkipKind::TooLittleText);
    match () {
        _ if has_unread => "The list of skipped files says what could not be read, and what to ask for.".into(),
        _ if !report.unchanged.is_empty() => "The starter was handed in unchanged.".into(),
        _ if !report.tables.is_empty() => format!(
            "An answer needs {} words, as shorter ones are often alike by chance. \
             If the answers are in another column, name it with --text-column.",
            report.settings.min_match
        ),
        _ => format!("A text needs {} words, as shorter ones are often alike by chance.", report.settings.min_match),
    }
}

fn advice_for_one(report: &Report) -> String {
    let has_short_answers = report.passed_over.iter().any(|files| files.reason == PassReason::TooShort);
    let has_unchecked = report.not_checked().next().is_some() || report.skipped.iter().any(|file| file.is_submission);
    match subjects(report).count() {
        _ if has_unsplit_table(report) => TABLE_ADVICE.into(),
        _ if has_short_answers || has_unchecked => {
            format!("The others were not checked. {}", advice_for_missing(report))
        }
        1 => "Add more documents, or some possible sources. To find repeats within one document, use `shingler check`."
            .into(),
        files => {
            format!("Its {files} files are not compared with each other. If they are by several people, add --by file.")
        }
    }
}

fn doubtful_division(report: &Report) -> Option<Notice> {
    if has_unsplit_table(report) {
        return Some(Notice::new(NoticeKind::Division, TABLE_ADVICE));
    }
    if report.intake.folder_layout == FolderLayout::Clear {
        let message = "Each folder looks like one person's work, but its files were compared with each other, so two \
                       files by the same person may stand out as a pair. To keep them together, add --by folder.";
        return Some(Notice::new(NoticeKind::Division, message));
    }
    let essays: BTreeSet<&str> =
        subjects(report).filter(|document| document.language.is_none()).map(|document| &*document.path).collect();
    let may_be_class = |submission: &&Submission| {
        let count = submission.files.iter().filter(|path| essays.contains(path.as_str())).count();
        let is_many = count >= MIN_CLASS_ESSAYS && count > 2 * compared_count(report, false);
        let is_starter = submission.coverage.is_some_and(|share| share >= STARTER_COVERAGE);
        is_many && !is_starter && 2 * count > submission.files.len() && submission.student.is_none()
    };
    let few_submissions =
        report.submissions.iter().filter(|_| report.settings.by.is_some() && report.submissions.len() < essays.len());
    let names: Vec<String> = few_submissions.filter(may_be_class).map(|folder| folder.name.clone()).collect();
    let message = format!(
        "In {}, many documents were treated as one person's work, so they were not compared with each other. If they \
         are by several people, add --by file.",
        counted(names.len(), "folder")
    );
    (!names.is_empty()).then(|| Notice { names, ..Notice::new(NoticeKind::Division, message) })
}

fn unmatched_members(report: &Report) -> Vec<Notice> {
    let teams = &report.intake.teams;
    let misspelt = teams
        .unmatched
        .iter()
        .filter_map(|member| Some(format!("{} may be {}", member.name, member.similar.as_ref()?)));
    let absent = teams.unmatched.iter().filter(|member| member.similar.is_none()).map(|member| member.name.clone());
    let (misspelt, absent): (Vec<String>, Vec<String>) = (misspelt.collect(), absent.collect());
    let mut notices = Vec::new();
    if !misspelt.is_empty() {
        let message = format!(
            "The list of teams seems to have {}. Until it is corrected, teammates may stand out together.",
            counted(misspelt.len(), "misspelt name")
        );
        notices.push(Notice { names: misspelt, ..Notice::new(NoticeKind::MisspeltMember, message) });
    }
    if teams.with_work == 0 && !report.settings.teams.is_empty() {
        let message = "No name in the list of teams matches a submission, so the list had no effect. Write the names \
                       as this report shows them.";
        notices.push(Notice { names: absent, ..Notice::new(NoticeKind::MisspeltMember, message) });
    } else if !absent.is_empty() {
        let message = format!("Nothing was handed in under the name of {}.", counted(absent.len(), "team member"));
        notices.push(Notice { names: absent, ..Notice::new(NoticeKind::AbsentMember, message) });
    }
    notices
}
