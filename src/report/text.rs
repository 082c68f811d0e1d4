//! The report for a person at a terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::terminal::{counted, fit_end, pad, percent, printable, wrap};
use super::{Document, Location, Pair, Report, TextStyle, side_by_side, summary};

/// The table's columns other than the two names, with the gaps between all of them.
const FIXED_COLUMNS: usize = 31;
/// How many members of a group, or holders of a common text, are named.
const NAMES_SHOWN: usize = 4;

pub(super) fn write(report: &Report, style: TextStyle, out: &mut dyn Write) -> io::Result<()> {
    let mut page = Page { style, out };
    page.paragraph(&summary::counts(report), 0)?;
    let unread = report.submissions.iter().filter(|submission| submission.files.is_empty());
    page.section(
        "NOT CHECKED: too short, or nothing in them was readable",
        "submission",
        unread.map(|submission| submission.name.clone()).collect(),
    )?;
    let shown = &report.pairs[..report.pairs.len().min(style.rows)];
    if !shown.is_empty() {
        page.table(shown)?;
        page.more(report.pairs.len(), "pair")?;
    }
    page.section("Before you judge", "note", summary::cautions(report, shown))?;
    if style.passages {
        shown.iter().try_for_each(|pair| side_by_side::write(report, pair, style, page.out))?;
    }

    page.section("Documents that match several others", "document", stitched(report))?;
    let flags = report.documents.iter().flat_map(|document| {
        document.flags.iter().map(|flag| match flag.places.first() {
            Some(Location { page: Some(page), .. }) => format!("{}, page {page}: {}", document.path, flag.message),
            Some(place) => format!("{}:{}: {}", document.path, place.line, flag.message),
            None => format!("{}: {}", document.path, flag.message),
        })
    });
    page.section("Flags", "flag", flags.collect())?;
    let groups = report.groups.iter().filter(|group| group.members.len() > 2).map(|group| {
        let kind = if group.representative.is_some() { "identical" } else { "linked" };
        format!("{} {kind}: {}", group.members.len(), some_names(group.members.iter().map(String::as_str).collect()))
    });
    page.section("Groups", "group", groups.collect())?;
    let common = report.common.iter().map(|text| {
        let mut paths: Vec<_> = text.locations.iter().map(|location| location.path.as_str()).collect();
        paths.dedup();
        format!("\"{}\" ({} tokens) in {} files: {}", text.excerpt, text.tokens, text.documents, some_names(paths))
    });
    page.section("Common text, not listed pair by pair", "text", common.collect())?;
    page.section(
        "Passed over as generated or third-party",
        "path",
        report.passed_over.iter().flat_map(|files| files.paths.clone()).collect(),
    )?;
    page.section(
        "Skipped",
        "file",
        report.skipped.iter().map(|file| format!("{}: {}", file.path, file.reason)).collect(),
    )
}

/// The documents whose coverage is well above that of their largest source, highest first.
fn stitched(report: &Report) -> Vec<String> {
    const LEAST_ADDED: f64 = 0.1;
    let is_stitched = |document: &&Document| {
        !document.against
            && document.language.is_none()
            && document.sources.first().is_some_and(|largest| document.coverage >= largest.coverage + LEAST_ADDED)
    };
    let mut documents: Vec<_> = report.documents.iter().filter(is_stitched).collect();
    documents.sort_by(|x, y| y.coverage.total_cmp(&x.coverage));
    let describe = |document: &Document| {
        let adding = document.sources.iter().filter(|source| source.added > 0.0);
        let sources: Vec<_> = adding.map(|source| format!("{} {}", percent(source.added), source.name)).collect();
        format!(
            "{}: {} in all ({})",
            document.path,
            percent(document.coverage),
            some_names(sources.iter().map(String::as_str).collect())
        )
    };
    documents.into_iter().map(describe).collect()
}

fn some_names(names: Vec<&str>) -> String {
    let shown = names[..names.len().min(NAMES_SHOWN)].join(", ");
    if names.len() > NAMES_SHOWN { format!("{shown} and {} more", names.len() - NAMES_SHOWN) } else { shown }
}

struct Page<'a> {
    style: TextStyle,
    out: &'a mut dyn Write,
}

impl Page<'_> {
    fn table(&mut self, pairs: &[Pair]) -> io::Result<()> {
        let widest =
            |name: fn(&Pair) -> &str| pairs.iter().map(|pair| printable(name(pair)).width()).max().unwrap_or(1);
        let (mut a, mut b) = (widest(|pair| &pair.a), widest(|pair| &pair.b));
        if self.style.width.is_some() {
            let room = self.style.columns() - FIXED_COLUMNS;
            a = a.min((room / 2).max(room.saturating_sub(b)));
            b = b.min(room - a);
        }
        let row = |[score, name_a, of_a, name_b, of_b, passages]: [&str; 6]| {
            let (name_a, name_b) = (pad(&fit_end(name_a, a), a), pad(&fit_end(name_b, b), b));
            format!("{score:>5}  {name_a}  {of_a:>4}  {name_b}  {of_b:>4}  {passages:>8}")
        };
        writeln!(self.out, "\n{}", self.style.bold(&row(["Score", "A", "of A", "B", "of B", "Passages"])))?;
        for pair in pairs {
            let [score, of_a, of_b] = [pair.score, pair.coverage_a, pair.coverage_b].map(percent);
            writeln!(self.out, "{}", row([&score, &pair.a, &of_a, &pair.b, &of_b, &pair.passages.len().to_string()]))?;
        }
        Ok(())
    }

    fn section(&mut self, title: &str, noun: &str, entries: Vec<String>) -> io::Result<()> {
        if entries.is_empty() {
            return Ok(());
        }
        writeln!(self.out, "\n{}", self.style.bold(title))?;
        entries.iter().take(self.style.rows).try_for_each(|entry| self.paragraph(entry, 2))?;
        self.more(entries.len(), noun)
    }

    fn more(&mut self, total: usize, noun: &str) -> io::Result<()> {
        match total.saturating_sub(self.style.rows) {
            0 => Ok(()),
            more => self.paragraph(&format!("… and {}; --top 0 lists all", counted(more, &format!("more {noun}"))), 2),
        }
    }

    /// Lines after the first of an indented paragraph hang further in.
    fn paragraph(&mut self, text: &str, indent: usize) -> io::Result<()> {
        let columns = self.style.width.map_or(usize::MAX, |_| self.style.columns() - 2 * indent);
        for (number, line) in wrap(&printable(text), columns).enumerate() {
            writeln!(self.out, "{:1$}{line}", "", if number == 0 { indent } else { 2 * indent })?;
        }
        Ok(())
    }
}
