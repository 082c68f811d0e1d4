//! Says how the files were divided into submissions.

use std::collections::BTreeSet;

use super::nouns::Nouns;
use super::terminal::counted;
use super::{Report, Table};

/// The name of each submission that is not a source, with the paths of its files, whether or not they were read.
pub(super) fn submissions(report: &Report) -> Vec<(&str, Vec<&str>)> {
    let grouped = report.submissions.iter().filter(|submission| !submission.against).map(|submission| {
        (submission.name.as_str(), submission.files.iter().chain(&submission.skipped).map(String::as_str).collect())
    });
    let mut all: Vec<_> = grouped.chain(lone_files(report).map(|path| (path, Vec::new()))).collect();
    all.sort();
    all
}

fn lone_files(report: &Report) -> impl Iterator<Item = &str> {
    let read = report.documents.iter().filter(|document| !document.against && document.submission.is_none());
    let unread = report.skipped.iter().filter(|file| file.is_submission);
    read.map(|document| &*document.path).chain(unread.map(|file| &*file.path))
}

/// A sentence such as "The work was divided into 13 submissions: 12 by the names that Moodle gave, 1 by file."
pub(super) fn describe(report: &Report) -> String {
    let grouped = || report.submissions.iter().filter(|submission| !submission.against);
    let files = lone_files(report).count();
    if grouped().next().is_none() {
        let unit = if report.is_class { "one student's work" } else { "one document" };
        return format!("Each file was treated as {unit}.");
    }
    let sites: BTreeSet<&str> = report.exports.iter().map(|export| &*export.site).collect();
    let named = grouped().filter(|submission| submission.is_named).count();
    let others = grouped().count() - named;
    let (rows, named, folders) = if report.tables.is_empty() { (0, named, others) } else { (named + others, 0, 0) };
    let by_site = format!("by the names that {} gave", Vec::from_iter(sites).join(" and "));
    let parts = [(named, &*by_site), (rows, "by row"), (folders, "by folder"), (files, "by file")];
    let parts: Vec<(usize, &str)> = parts.into_iter().filter(|(count, _)| *count > 0).collect();
    let total = counted(grouped().count() + files, Nouns::of(report).submission);
    let how = match parts[..] {
        [(_, how)] => format!(" {how}"),
        _ => format!(": {}", parts.iter().map(|(count, how)| format!("{count} {how}")).collect::<Vec<_>>().join(", ")),
    };
    let teams = match report.intake.teams.with_work {
        0 => String::new(),
        count => format!(" That includes {} from the list.", counted(count, "team")),
    };
    format!("The work was divided into {total}{how}.{teams}")
}

/// Which columns of a table were read.
pub(crate) fn describe_table(table: &Table) -> String {
    let quoted =
        |columns: &[String]| columns.iter().map(|column| format!("\"{column}\"")).collect::<Vec<_>>().join(", ");
    let names = if table.name_columns.is_empty() { "row number".into() } else { quoted(&table.name_columns) };
    let (rows, texts) = (counted(table.rows, "row"), quoted(&table.text_columns));
    let guess = if table.guessed {
        " Any column that you did not name is a guess; to choose the columns, use --name-column and --text-column."
    } else {
        ""
    };
    format!("{} has {rows}, named by {names}, with text in {texts}.{guess}", table.path)
}
