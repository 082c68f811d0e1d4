//! The report's types, and the formats it is written in.

mod anonymize;
mod attention;
mod build;
mod csv;
mod flag;
mod html;
mod json;
mod layout;
mod locate;
mod locations;
mod mask;
mod model;
mod names;
mod reasons;
mod recurring;
mod side_by_side;
mod style;
mod summary;
mod terminal;
mod text;
mod view;

use std::io::{self, Write};

use crate::input::Signature;

pub use anonymize::Key;
pub(crate) use build::build;
pub(crate) use html::shell;
pub(crate) use json::write as write_json;
pub(crate) use locations::Locations;
pub use model::*;
pub use style::TextStyle;
pub(crate) use terminal::counted;
pub use terminal::printable;

pub use crate::collection::{Explanation, FlagKind, Reason, Table};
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
    Signature::StartsWith(anonymize::HEADER),
];
