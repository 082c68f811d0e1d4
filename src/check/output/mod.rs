//! The formats that findings are written in.

mod github;
mod gitlab;
mod html;
mod markdown;
mod sarif;
mod text;
mod wording;

use std::io::{self, Write};

use wording::SUMMARY;

use super::findings::Findings;
use crate::input::Signature;
use crate::report::{self, shell};

/// A way to write [`Findings`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `path:line:` text that editors can follow.
    Text,
    /// Everything, for programs.
    Json,
    /// Workflow commands that GitHub Actions shows as annotations.
    Github,
    /// SARIF 2.1.0, for code scanning.
    Sarif,
    /// GitLab's Code Quality report.
    Gitlab,
    /// A summary for a job or a pull request.
    Markdown,
    /// One page with the copies side by side.
    Html,
}

/// The outputs that quote their findings, and so would be reported as copies if they were checked.
pub(super) const QUOTING_SIGNATURES: &[Signature] =
    &[Signature::StartsWith(SUMMARY), Signature::StartsWith(shell::SIGNATURE)];

/// The other outputs of a check, and its baseline.
pub(super) const OTHER_SIGNATURES: &[Signature] = &[
    Signature::Mentions("\"shingler_baseline\""),
    Signature::Mentions("\"name\":\"shingler\""),
    Signature::Mentions(SUMMARY),
    Signature::Mentions(gitlab::SIGNATURE),
    Signature::Mentions(github::SIGNATURE),
    Signature::Is(gitlab::NO_FINDINGS),
];

impl Findings {
    /// Writes the findings. Give it a buffered writer.
    ///
    /// # Errors
    ///
    /// Any error of the writer.
    pub fn write(&self, format: Format, mut writer: impl Write) -> io::Result<()> {
        match format {
            Format::Text => text::write(self, &mut writer),
            Format::Json => report::write_json(self, &mut writer),
            Format::Github => github::write(self, &mut writer),
            Format::Sarif => report::write_json(&sarif::log(self), &mut writer),
            Format::Gitlab => report::write_json(&gitlab::issues(self), &mut writer),
            Format::Markdown => markdown::write(self, &mut writer),
            Format::Html => html::write(self, &mut writer),
        }
    }
}
