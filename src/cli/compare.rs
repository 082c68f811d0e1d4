use std::path::PathBuf;

use crate::report::TextStyle;
use crate::{Scan, Settings};
use clap::Args;

use super::config::ConfigSource;
use super::scan::ComparisonOptions;
use super::{Outcome, options};

const EXAMPLES: &str = "\
Examples:
  shingler compare ann.txt ben.txt
  shingler compare contract-v1.docx contract-v2.pdf --changes
  shingler compare download.zip/Ann/essay.docx past.db/2025/ben.pdf -o case.html --anonymize";

/// Show what two documents share, side by side
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct CompareArguments {
    /// A file, a folder that is one submission, or - for standard input
    a: PathBuf,
    /// The file or folder to compare it with
    b: PathBuf,
    /// Show only what was added, removed, reworded and moved, where A is the old version and B is the new one
    #[arg(long, conflicts_with_all = ["anonymize", "passages", "base", "ignore", "fail_above"])]
    changes: bool,
    #[command(flatten)]
    common: ComparisonOptions,
}

impl CompareArguments {
    pub fn run(self, source: &ConfigSource) -> Outcome {
        let config = source.load("compare", &[self.a.clone(), self.b.clone()])?;
        if self.changes {
            return self.common.run_changes([&self.a, &self.b], config);
        }
        let style = TextStyle { passages: true, ..TextStyle::default() };
        self.common.run(Settings::default(), config, style, |settings| {
            Ok(Scan::pair(options::input(self.a)?, options::input(self.b)?, settings))
        })
    }
}
