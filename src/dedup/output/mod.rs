//! Writes the duplicates in each format.

mod html;
mod kept;
mod sets;
mod text;

use std::io::{self, Write};

use super::model::{Duplicates, Entry};
use crate::report::{self, Format, csv};

impl Duplicates {
    /// Writes the result. Give it a buffered writer.
    ///
    /// # Errors
    ///
    /// Any error of the writer.
    pub fn write(&self, format: Format, mut writer: impl Write) -> io::Result<()> {
        match format {
            Format::Text(style) => text::write(self, style, &mut writer),
            Format::Json => report::write_json(self, &mut writer),
            Format::Csv => self.write_csv(&mut writer),
            Format::Html => html::write(self, &mut writer),
        }
    }

    /// One row for each document that is not a source.
    fn write_csv(&self, out: &mut impl Write) -> io::Result<()> {
        let is_ascii =
            self.documents.iter().all(|entry| entry.name.is_ascii() && entry.id.iter().all(|id| id.is_ascii()));
        write!(out, "{}{}\r\n", csv::byte_order_mark(is_ascii), csv::DUPLICATES_HEADER)?;
        for Entry { name, keep, relation, of, coverage, in_source, id, .. } in self.subjects() {
            let [of, id] = [of, id].map(|text| csv::cell(text.as_deref().unwrap_or_default()));
            let relation = relation.map(sets::relation_name).unwrap_or_default();
            let coverage = coverage.map(|coverage| coverage.to_string()).unwrap_or_default();
            write!(out, "{},{keep},{relation},{of},{coverage},{in_source},{id}\r\n", csv::cell(name))?;
        }
        Ok(())
    }
}
