//! The text between a pair's passages, so that a comparison of two versions does not hide what only one has.

use std::io;

use super::layout::TextLayout;
use super::locate::Locator;
use super::locations::excerpt;
use super::terminal::counted;
use super::{Location, Pair, Passage, Report};
use crate::token::{Interner, tokenize};
use crate::util::ranges::{Ranges, index};

type SideOf = fn(&Passage) -> &Location;

/// A shorter gap is an edit, or the rest of a line.
const MIN_GAP_WORDS: usize = 8;

/// Writes nothing for a pair of folders, whose files mostly have no counterpart.
pub(super) fn write(report: &Report, pair: &Pair, page: &mut TextLayout) -> io::Result<()> {
    if pair
        .passages
        .iter()
        .flat_map(|passage| [&passage.a, &passage.b])
        .any(|place| report.documents[place.document].submission.is_some())
    {
        return Ok(());
    }
    let sides: [(&str, SideOf); 2] = [("A", |passage| &passage.a), ("B", |passage| &passage.b)];
    let (mut lines, interner) = (Vec::new(), Interner::new());
    for (name, side) in sides {
        let Some(first) = pair.passages.first().map(side) else { continue };
        let text = &report.documents[first.document].text;
        let (shared, locator): (Ranges, _) =
            (pair.passages.iter().map(|passage| side(passage).bytes.clone()).collect(), Locator::new(text));
        for gap in shared.gaps(&(0..text.len() as u32)) {
            let words = tokenize(&text[index(&gap)], &interner);
            if words.words() as usize >= MIN_GAP_WORDS {
                let start = gap.start + words.bytes(&(0..1)).start;
                let (line, length) = (locator.line(start), counted(words.words() as usize, "word"));
                lines.push(format!("{name}, line {line}, {length}: \"{}\"", excerpt(&text[index(&(start..gap.end))])));
            }
        }
    }
    page.section(
        "Outside these passages (to see what differs between two versions of a document, add --changes)",
        "gap",
        lines,
    )
}
