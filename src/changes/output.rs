//! Writes the changes in each format.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::model::{Change, ChangeKind, Changes, Part};
use super::version::Place;
use crate::report::shell::{self, escape};
use crate::report::{self, Format, TextLayout, TextStyle, csv, percent, printable};

impl Changes {
    pub fn write(&self, format: Format, out: &mut impl Write) -> io::Result<()> {
        match format {
            Format::Text(style) => self.write_text(style, out),
            Format::Json => report::write_json(self, out),
            Format::Csv => self.write_csv(out),
            Format::Html => {
                let lead: String =
                    self.lead().iter().map(|line| format!("<p>{}</p>\n", escape(&printable(line)))).collect();
                let list = self.html_list(usize::MAX);
                let body = format!(
                    "<main class=\"overview\">\n<header><h1>Changes</h1>\n{lead}</header>\n<div class=\"card\">{list}</div></main>"
                );
                shell::write("Changes", &body, "", out)
            }
        }
    }

    /// Such as "1 added, 2 reworded".
    pub fn counts(&self) -> String {
        let mut counts = BTreeMap::<ChangeKind, usize>::new();
        self.changes.iter().for_each(|change| *counts.entry(change.kind).or_default() += 1);
        let describe = |(kind, count): (ChangeKind, usize)| match kind {
            ChangeKind::Punctuation => format!("{count} in case, punctuation or symbols"),
            _ => format!("{count} {}", kind.name()),
        };
        let parts: Vec<String> = counts.into_iter().map(describe).collect();
        if parts.is_empty() { "no changes in the text".into() } else { parts.join(", ") }
    }

    fn lead(&self) -> Vec<String> {
        let mut summary = format!("{}{} with {}: {}.", report::SUMMARY_START, self.old, self.new, self.counts());
        if !self.changes.is_empty() {
            let [kept, old] = [self.coverage_old, self.coverage_new].map(percent);
            summary += &format!(
                " The new version keeps {kept} of the old one's words, and they make up {old} of the new version."
            );
        }
        [summary].into_iter().chain(self.cautions.iter().cloned()).collect()
    }

    fn write_text(&self, style: TextStyle, out: &mut impl Write) -> io::Result<()> {
        let mut page = TextLayout { style, out };
        self.lead().iter().try_for_each(|line| page.paragraph(line, 0))?;
        for change in &self.changes {
            page.heading(&change.title())?;
            page.paragraph(&change.word_diff(), 2)?;
        }
        Ok(())
    }

    fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        let mut rows = String::new();
        for change in &self.changes {
            let joined = |is_wanted: fn(&&Part) -> bool| {
                csv::cell(&change.parts.iter().filter(is_wanted).map(Part::text).collect::<Vec<_>>().join(" … "))
            };
            let removed = joined(|part| matches!(part, Part::Removed(_)));
            let added = joined(|part| matches!(part, Part::Added(_)));
            let (kind, text) = (change.kind.name(), csv::cell(&change.word_diff()));
            rows += &format!("{kind},{},{},{removed},{added},{text}\r\n", change.old.line, change.new.line);
        }
        write!(out, "{}{}\r\n{rows}", csv::byte_order_mark(rows.is_ascii()), csv::CHANGES_HEADER)
    }

    /// The changes as HTML. Each added or removed text is cut at `max_part_bytes`.
    pub fn html_list(&self, max_part_bytes: usize) -> String {
        let markup = |part: &Part| {
            let shown = &part.text()[..part.text().floor_char_boundary(max_part_bytes)];
            let text = escape(&printable(shown)) + if shown.len() < part.text().len() { " …" } else { "" };
            match part {
                Part::Same(_) => text,
                Part::Removed(_) => format!("<del>{text}</del>"),
                Part::Added(_) => format!("<ins>{text}</ins>"),
            }
        };
        let entry = |change: &Change| {
            format!("<li><p class=\"where\">{}</p><p dir=\"auto\">{}</p></li>\n", change.title(), change.joined(markup))
        };
        format!("<ol class=\"changes\">\n{}</ol>", self.changes.iter().map(entry).collect::<String>())
    }
}

impl ChangeKind {
    fn name(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Removed => "removed",
            Self::Reworded => "reworded",
            Self::Moved => "moved",
            Self::Punctuation => "punctuation",
        }
    }
}

impl Change {
    fn title(&self) -> String {
        let describe = |place: &Place| place.page.map_or(format!("line {}", place.line), |page| format!("page {page}"));
        let (old, new) = (describe(&self.old), describe(&self.new));
        match self.kind {
            ChangeKind::Added => format!("Added at {new}"),
            ChangeKind::Removed => format!("Removed from {old} of the old version"),
            ChangeKind::Reworded => format!("Reworded at {new}"),
            ChangeKind::Moved => format!("Moved from {old} of the old version to {new}"),
            ChangeKind::Punctuation => format!("Case, punctuation or symbols changed at {new}"),
        }
    }

    /// The parts as `git diff --word-diff` marks them.
    fn word_diff(&self) -> String {
        let marked = |part: &Part| match part {
            Part::Same(text) => text.clone(),
            Part::Removed(text) => format!("[-{text}-]"),
            Part::Added(text) => format!("{{+{text}+}}"),
        };
        self.joined(marked)
    }
}
