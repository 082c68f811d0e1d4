//! Tables, sections and paragraphs that fit a terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::names::DisplayNames;
use super::terminal::{counted, pad, percent, printable, truncate_start, wrap};
use super::{Pair, Reason, TextStyle};

/// The width of a table row without the two names: its other columns, and the gaps between all columns.
const FIXED_COLUMNS: usize = 31;

pub(crate) struct TextLayout<'a> {
    pub style: TextStyle,
    pub out: &'a mut dyn Write,
}

impl TextLayout<'_> {
    pub(super) fn table(&mut self, all: &[&Pair], names: &DisplayNames) -> io::Result<()> {
        let pairs = &all[..all.len().min(self.style.rows)];
        if pairs.is_empty() {
            return Ok(());
        }
        let widest = |name: fn(&Pair) -> &str| {
            pairs.iter().map(|pair| printable(names.submission(name(pair))).width()).max().unwrap_or(1)
        };
        let (mut a, mut b) = (widest(|pair| &pair.a), widest(|pair| &pair.b));
        if self.style.width.is_some() {
            // Each name gets half of the room, and more if the other needs less.
            let room = self.style.columns() - FIXED_COLUMNS;
            a = a.min((room / 2).max(room.saturating_sub(b)));
            b = b.min(room - a);
        }
        let row = |[score, name_a, of_a, name_b, of_b, passages]: [&str; 6]| {
            let (name_a, name_b) = (pad(&truncate_start(name_a, a), a), pad(&truncate_start(name_b, b), b));
            format!("{score:>5}  {name_a}  {of_a:>4}  {name_b}  {of_b:>4}  {passages:>8}")
        };
        writeln!(self.out, "\n{}", self.style.bold(&row(["Score", "A", "of A", "B", "of B", "Passages"])))?;
        for pair in pairs {
            let [score, of_a, of_b] = [pair.score, pair.coverage_a, pair.coverage_b].map(percent);
            let [a, b] = [&pair.a, &pair.b].map(|name| names.submission(name));
            writeln!(self.out, "{}", row([&score, a, &of_a, b, &of_b, &pair.passage_count().to_string()]))?;
            if let Some(summary) = &pair.summary {
                self.paragraph(summary, "Score  ".len())?;
            }
            if let Some(longest) = pair.comments.iter().rev().max_by_key(|comment| comment.excerpt.len()) {
                // Comments that are evidence are counted in the summary.
                let lead = match pair.reasons.contains(&Reason::SharedComments) {
                    true => "a comment that they share".into(),
                    false => format!("{}, such as", counted(pair.comments.len(), "shared comment")),
                };
                self.paragraph(&format!("{lead}: {}", longest.excerpt), "Score  ".len())?;
            }
            if let Some(shared) = super::file_context::text::shared_properties(pair) {
                self.paragraph(&shared, "Score  ".len())?;
            }
            if pair.handed_in_a.is_some() || pair.handed_in_b.is_some() {
                let times = [("A", &pair.handed_in_a), ("B", &pair.handed_in_b)];
                let known: Vec<_> =
                    times.iter().filter_map(|(side, time)| Some(format!("{side} {}", time.as_ref()?))).collect();
                self.paragraph(&format!("handed in: {}", known.join(", ")), "Score  ".len())?;
            }
        }
        self.more(all.len(), "pair")
    }

    pub fn heading(&mut self, title: &str) -> io::Result<()> {
        writeln!(self.out)?;
        let columns = self.style.width.map_or(usize::MAX, |_| self.style.columns());
        wrap(title, columns).try_for_each(|line| writeln!(self.out, "{}", self.style.bold(line)))
    }

    pub fn section(&mut self, title: &str, noun: &str, entries: Vec<String>) -> io::Result<()> {
        if entries.is_empty() {
            return Ok(());
        }
        self.heading(title)?;
        entries.iter().take(self.style.rows).try_for_each(|entry| self.paragraph(entry, 2))?;
        self.more(entries.len(), noun)
    }

    /// A section whose entries each have a first line, and details that are indented under it.
    pub fn section_with_details(
        &mut self,
        title: &str,
        noun: &str,
        entries: Vec<(String, Vec<String>)>,
    ) -> io::Result<()> {
        if entries.is_empty() {
            return Ok(());
        }
        self.heading(title)?;
        for (entry, details) in entries.iter().take(self.style.rows) {
            self.paragraph(entry, 2)?;
            details.iter().try_for_each(|detail| self.paragraph(detail, 4))?;
        }
        self.more(entries.len(), noun)
    }

    /// Says how many entries were left out, if any were.
    fn more(&mut self, total: usize, noun: &str) -> io::Result<()> {
        match total.saturating_sub(self.style.rows) {
            0 => Ok(()),
            more => self.paragraph(&format!("… and {}; --top 0 lists all", counted(more, &format!("more {noun}"))), 2),
        }
    }

    /// Wraps a paragraph. Its first line is indented by `indent`, and the rest by twice as much.
    pub fn paragraph(&mut self, text: &str, indent: usize) -> io::Result<()> {
        let columns = self.style.width.map_or(usize::MAX, |_| self.style.columns() - 2 * indent);
        for (number, line) in wrap(&printable(text), columns).enumerate() {
            writeln!(self.out, "{:1$}{line}", "", if number == 0 { indent } else { 2 * indent })?;
        }
        Ok(())
    }
}
