//! The duplicates, for a person at a terminal.

use std::io::{self, Write};

use super::sets::{self, Set};
use crate::dedup::model::{Duplicates, Entry, Relation};
use crate::report::omissions::write_skipped;
use crate::report::{TextLayout, TextStyle, excerpt};

/// How many of a set's duplicates are named, unless the user asks for everything.
const MEMBERS_SHOWN: usize = 10;

pub(super) fn write(found: &Duplicates, style: TextStyle, out: &mut dyn Write) -> io::Result<()> {
    let mut page = TextLayout { style, out };
    page.paragraph(&sets::summary(found).join(" "), 0)?;
    let most = if style.rows == usize::MAX { style.rows } else { style.rows.min(MEMBERS_SHOWN) };
    for (title, sets) in sets::sections(found) {
        page.section_with_details(title, "set", sets.iter().map(|set| describe(set, most)).collect())?;
    }
    page.section(sets::PARTLY_READ, "file", sets::partly_read(found))?;
    write_skipped(&found.skipped, str::to_owned, &mut page)
}

fn describe(Set { kept, dropped }: &Set, most: usize) -> (String, Vec<String>) {
    // A row's number says nothing of its text.
    let quoted = |entry: &Entry| match entry.row {
        Some(_) if entry.relation != Some(Relation::Identical) => format!(": \"{}\"", excerpt(&entry.text)),
        _ => String::new(),
    };
    let line =
        |entry: &&Entry| format!("drop {} ({}){}", sets::label(entry), sets::describe_relation(entry), quoted(entry));
    let mut lines: Vec<String> = dropped.iter().take(most).map(line).collect();
    if dropped.len() > most {
        lines.push(format!("… and {} more; --top 0 lists all", dropped.len() - most));
    }
    (format!("{} {}{}", if kept.against { "source" } else { "keep" }, sets::label(kept), quoted(kept)), lines)
}
