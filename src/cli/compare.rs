use std::path::PathBuf;

use crate::{Input, Scan, Settings};
use clap::Args;

use super::Outcome;
use super::config::ConfigSource;
use super::scan::ComparisonOptions;

const EXAMPLES: &str = "\
Examples:
  shingler compare ann.txt ben.txt
  shingler compare download.zip/Ann/essay.docx past.db/2025/ben.pdf -o case.html --anonymize";

/// Show what two documents share, side by side
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct CompareArguments {
    /// A file, or a folder that is one submission
    a: PathBuf,
    /// The file or folder to compare it with
    b: PathBuf,
    #[command(flatten)]
    common: ComparisonOptions,
}

impl CompareArguments {
    pub fn run(self, source: &ConfigSource) -> Outcome {
        let config = source.load("compare", &[self.a.clone(), self.b.clone()])?;
        self.common.run(Settings::default(), config, true, |settings| {
            Ok(Scan::pair(Input::path(self.a), Input::path(self.b), settings))
        })
    }
}
