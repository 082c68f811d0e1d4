//! The signs that a search for duplicates did not compare what the user meant it to.

use rustc_hash::FxHashSet;

use super::model::{Duplicates, Entry};
use crate::extract::sheet::has_table_name;
use crate::input::STANDARD_INPUT;
use crate::report::counted;
use crate::unreadable::SkipKind;
use crate::{Settings, Unit};

/// With more tables than this, the user more likely means to compare them as files.
const MAX_TABLES_OF_A_DATA_SET: usize = 3;

pub(super) fn find(found: &Duplicates, settings: &Settings) -> Vec<String> {
    let is_table = |entry: &Entry| has_table_name(&entry.name) || entry.name == STANDARD_INPUT;
    let has_only_tables = found.subjects().all(is_table) && found.subjects().count() <= MAX_TABLES_OF_A_DATA_SET;
    let cautions = [
        (settings.by.is_none() && has_only_tables)
            .then(|| "Each table was compared as a whole. To compare its rows, add --by row.".into()),
        (settings.by == Some(Unit::Row) && found.tables.is_empty()).then(|| {
            "No input is a table, so each file was compared as a whole. Rows are read from CSV, JSON Lines and \
             spreadsheets."
                .into()
        }),
        unequal_columns(found),
        unread_sources(found),
    ];
    cautions.into_iter().flatten().collect()
}

/// A question with its answer is no duplicate of the question alone.
fn unequal_columns(found: &Duplicates) -> Option<String> {
    let first = found.tables.first()?;
    let other = found.tables.iter().find(|table| table.text_columns.len() != first.text_columns.len())?;
    Some(format!(
        "The text of {} and of {} was taken from different columns, so equal texts may have been missed. Name the \
         column that both have with --text-column.",
        first.path, other.path
    ))
}

fn unread_sources(found: &Duplicates) -> Option<String> {
    let unread = found.skipped.iter().filter(|file| file.kind == SkipKind::Document);
    let unread: FxHashSet<&str> = unread.map(|file| &*file.path).collect();
    let count = found.documents.iter().filter(|entry| entry.against && unread.contains(&*entry.name)).count();
    (count > 0)
        .then(|| format!("{} could not be read, so copies of that text were not found.", counted(count, "source")))
}
