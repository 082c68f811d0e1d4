//! The options that say where a report goes, which `scan`, `compare` and `dedup` share.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::config::Config;
use super::output::{self, Staged, Target};
use super::{Failure, warn};
use crate::report::{Format, Skipped, TextStyle};

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct WritingOptions {
    /// The format of the report on standard output
    #[arg(long, value_enum, default_value = "text")]
    format: ReportFormat,
    /// Also write a report to FILE, in the format that its extension names; repeatable
    #[arg(short, long, value_name = "FILE")]
    pub output: Vec<PathBuf>,
    /// Show at most N entries in each list of the text report on standard output; 0 shows all
    #[arg(long, value_name = "N", default_value_t = TextStyle::default().rows)]
    top: usize,
    /// Exit 2 if a file was skipped
    #[arg(long)]
    strict: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ReportFormat {
    #[value(alias = "txt")]
    Text,
    Json,
    Csv,
    #[value(alias = "htm")]
    Html,
}

impl ReportFormat {
    fn with(self, style: TextStyle) -> Format {
        match self {
            Self::Text => Format::Text(style),
            Self::Json => Format::Json,
            Self::Csv => Format::Csv,
            Self::Html => Format::Html,
        }
    }
}

impl WritingOptions {
    pub fn targets(&self) -> Result<Vec<Target<ReportFormat>>, Failure> {
        self.output.iter().cloned().map(Target::new).collect()
    }

    pub fn prints_text(&self) -> bool {
        self.format == ReportFormat::Text
    }

    /// Writes to standard output, with the style fitted to the terminal.
    pub fn print(
        &self,
        mut style: TextStyle,
        write: impl Fn(Format, &mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        (style.width, style.color) = (output::width(), output::has_color());
        style.rows = if self.top > 0 { self.top } else { usize::MAX };
        match self.format.with(style) {
            text @ Format::Text(_) => output::print_text(|stdout| write(text, stdout)),
            other => output::print(|stdout| write(other, stdout)),
        }
    }

    /// The text report lists the skipped files itself.
    pub fn warn_of_skipped(&self, skipped: &[Skipped]) {
        if !self.prints_text() {
            skipped.iter().for_each(|file| warn(&format!("skipped {}: {}", file.path, file.reason)));
        }
    }

    /// Whether `--strict` makes these files an error. If so, says why.
    pub fn fails_on(&self, skipped: &[Skipped], config: &Config) -> bool {
        let fails = (self.strict || config.strict == Some(true)) && !skipped.is_empty();
        if fails {
            warn(&format!("--strict is set, and files were skipped: {}", skipped.len()));
        }
        fails
    }
}

/// Writes each report under a temporary name. A file lists all rows.
pub fn stage(
    targets: &[Target<ReportFormat>],
    style: TextStyle,
    write: impl Fn(Format, &mut dyn Write) -> io::Result<()>,
) -> Result<Vec<Staged>, Failure> {
    let style = TextStyle { rows: usize::MAX, ..style };
    targets.iter().map(|target| Staged::write(&target.path, |file| write(target.format.with(style), file))).collect()
}
