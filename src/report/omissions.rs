//! The text report's lists of the files that were not compared.

use std::io;

use super::layout::TextLayout;
use super::names::DisplayNames;
use super::skipped::{self, SkippedGroup};
use super::terminal::counted;
use super::{PassReason, Report, Skipped};
use crate::unreadable::SkipKind;

/// How many files are named for a cause that seldom hides work. Up to this many files of any cause get a line each.
const EXAMPLES: usize = 3;
const EXTENSIONS_SHOWN: usize = 3;

pub(super) fn write(report: &Report, names: &DisplayNames, page: &mut TextLayout) -> io::Result<()> {
    for (reason, title) in [
        (PassReason::Generated, "Passed over as generated or third-party"),
        (PassReason::Base, "Passed over as unchanged copies of the --base files"),
        (PassReason::NoAnswers, "Sheets passed over, as they have no answers"),
    ] {
        let paths = report.passed_over.iter().filter(|files| files.reason == reason).flat_map(|files| &files.paths);
        page.section(title, "path", names.by_file_name(paths))?;
    }
    write_skipped(&report.skipped, |path| names.file(path), page)
}

/// Lists skipped files by cause. `label` gives the name to show for a path.
pub(crate) fn write_skipped(all: &[Skipped], label: impl Fn(&str) -> String, page: &mut TextLayout) -> io::Result<()> {
    let line = |file: &Skipped| format!("{}: {}", label(&file.path), file.reason);
    let mut entries = Vec::new();
    for group in skipped::by_cause(all) {
        if group.files.len() <= EXAMPLES {
            entries.extend(group.files.iter().map(|&file| (line(&all[file]), Vec::new())));
            continue;
        }
        let rows = page.style.rows;
        let most = if group.kind == SkipKind::Document || rows == usize::MAX { rows } else { rows.min(EXAMPLES) };
        let named = group.files.iter().take(most).map(|&file| &all[file]);
        let mut details: Vec<String> =
            named.map(|file| if group.cause.is_some() { line(file) } else { label(&file.path) }).collect();
        if group.files.len() > most {
            details.push(format!("… and {}; --top 0 lists all", counted(group.files.len() - most, "more file")));
        }
        let cause = group.cause.unwrap_or(&all[group.files[0]].reason);
        entries.push((format!("{} files{}: {cause}", group.files.len(), extensions(&group)), details));
    }
    page.section_with_details("Skipped", "line", entries)
}

/// The commonest extensions, as in " (90 .png, 7 .jpg, …)".
fn extensions(group: &SkippedGroup) -> String {
    let known = group.extensions.iter().filter(|(extension, _)| !extension.is_empty());
    let shown: Vec<_> = known.take(EXTENSIONS_SHOWN).collect();
    let parts: Vec<_> = shown.iter().map(|(extension, count)| format!("{count} .{extension}")).collect();
    match (&shown[..], group.extensions.len() - shown.len()) {
        ([], _) => String::new(),
        ([(only, _)], 0) => format!(" (.{only})"),
        (_, 0) => format!(" ({})", parts.join(", ")),
        _ => format!(" ({}, …)", parts.join(", ")),
    }
}
