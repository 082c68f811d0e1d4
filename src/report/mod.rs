//! The report's types, and the formats it is written in.

mod anonymize;
mod attention;
mod build;
pub(crate) mod csv;
mod division;
mod file_context;
mod file_model;
mod flag;
mod gaps;
mod html;
mod json;
mod layout;
mod locate;
mod locations;
mod model;
mod names;
mod notice_model;
mod notices;
mod nouns;
pub(crate) mod omissions;
// Only the command writes it, but every scan knows its files for reports.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
mod passage_table;
mod reasons;
mod recurring;
mod side_by_side;
mod skipped;
mod style;
mod summary;
mod terminal;
mod text;
mod view;

use std::io::{self, Write};

use crate::input::Signature;

pub(crate) use anonymize::key;
pub use anonymize::key::Key;
pub(crate) use build::{GENERATOR, build};
pub(crate) use division::describe_table;
pub use file_model::{SameFile, SharedProperty, SharedPropertyKind};
pub(crate) use html::shell;
pub(crate) use json::write as write_json;
pub(crate) use layout::TextLayout;
pub(crate) use locate::Locator;
pub(crate) use locations::{Locations, excerpt};
pub use model::*;
pub use notice_model::{Notice, NoticeKind};
#[cfg(feature = "cli")]
pub(crate) use passage_table::PassageTable;
pub use style::TextStyle;
pub(crate) use summary::SIGNATURE as SUMMARY_START;
pub use terminal::printable;
pub(crate) use terminal::{counted, defuse, percent};

pub use crate::collection::{Explanation, FlagKind, Reason, Table};
pub use crate::extract::Properties;
pub use crate::input::export::Export;
pub use crate::input::{PassReason, PassedOver};
pub use crate::settings::Aside;
pub use crate::unreadable::Skipped;

/// A way to write a [`Report`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For people: the pairs that stand out, and a summary of the rest.
    Text(TextStyle),
    /// Everything, for programs.
    Json,
    /// One row for each pair, safe to open in a spreadsheet.
    Csv,
    /// One page with the texts side by side, which needs no network and no other file.
    Html,
}

impl Report {
    /// Writes the report. Give it a buffered writer.
    ///
    /// # Errors
    ///
    /// Any error of the writer.
    pub fn write(&self, format: Format, mut writer: impl Write) -> io::Result<()> {
        match format {
            Format::Text(style) => text::write(self, style, &mut writer),
            Format::Html => html::write(self, &mut writer),
            Format::Json => json::write_report(self, &mut writer),
            Format::Csv => csv::write(self, &mut writer),
        }
    }
}

/// The first bytes of each kind of report, by which an earlier report among the inputs is recognised.
pub(crate) const SIGNATURES: &[Signature] = &[
    Signature::StartsWith(json::SIGNATURE),
    Signature::StartsWith(csv::SIGNATURE),
    Signature::StartsWith(summary::SIGNATURE),
    Signature::StartsWith(shell::SIGNATURE),
    Signature::StartsWith(key::HEADER),
    Signature::StartsWith(csv::DUPLICATES_HEADER),
    Signature::StartsWith(csv::CHANGES_HEADER),
    Signature::StartsWith(passage_table::CSV_HEADER),
    Signature::StartsWith(passage_table::JSON_START),
];
