//! The options that several commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use crate::report::Aside;
use crate::{Settings, Unit};
use clap::Args;

use super::Failure;
use super::config::{Config, or_configured};
use super::values::{Ignorable, UnitName};

#[derive(Args)]
#[command(next_help_heading = "Matching")]
pub struct MatchingOptions {
    /// The shortest exact run, in tokens, that is sure to be reported [default: 16; in check, 40 for
    /// prose and 80 for code]
    #[arg(long, value_name = "N")]
    pub min_match: Option<usize>,
    /// Report exact runs only
    #[arg(long)]
    verbatim: bool,
    /// Read every file as this programming language, or as prose with `text` [default: by extension]
    #[arg(long, value_name = "NAME")]
    language: Option<String>,
    /// The assignment text or a template, to set aside wherever it occurs; repeatable
    #[arg(long, value_name = "PATH")]
    base: Vec<PathBuf>,
    /// Do not count these; separate them with commas
    #[arg(long, value_name = "KINDS", value_enum, value_delimiter = ',')]
    ignore: Vec<Ignorable>,
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct ReadingOptions {
    /// Read only files that match, such as '*.txt'; repeatable
    #[arg(long, value_name = "GLOB")]
    include: Vec<String>,
    /// Pass over files and folders that match; repeatable
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
    #[command(flatten)]
    decoding: DecodingOptions,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

#[derive(Args)]
pub struct DecodingOptions {
    /// The encoding of text that is not Unicode, such as windows-1252 [default: a guess]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

#[derive(Args)]
pub struct OcrOptions {
    /// Read the text in scans, photos and documents' pictures with Tesseract, in LANGUAGES such as deu+fra
    /// [default: eng]
    #[arg(long, value_name = "LANGUAGES", require_equals = true, num_args = 0..=1, default_missing_value = "eng")]
    ocr: Option<String>,
}

#[derive(Args)]
pub struct GroupingOptions {
    /// What one submission is [default: file, unless a course site's export is recognised]
    #[arg(long, value_enum, value_name = "UNIT")]
    by: Option<UnitName>,
    /// With --by row, a column of the row's name, as its heading, letter or number; repeatable [default: a guess]
    #[arg(long, value_name = "COLUMN")]
    name_column: Vec<String>,
    /// With --by row, a column to compare; repeatable [default: a guess]
    #[arg(long, value_name = "COLUMN")]
    text_column: Vec<String>,
}

impl MatchingOptions {
    /// Returns the paths of the base text.
    pub fn apply(self, settings: &mut Settings, config: &mut Config) -> Vec<PathBuf> {
        settings.min_match = self.min_match.or(config.min_match).unwrap_or(settings.min_match);
        settings.verbatim = self.verbatim || config.verbatim == Some(true);
        settings.language = self.language.or(config.language.take());
        settings.ignore.extend(or_configured(self.ignore, &mut config.ignore).iter().map(|kind| match kind {
            Ignorable::Quotes => Aside::Quotes,
            Ignorable::References => Aside::References,
        }));
        or_configured(self.base, &mut config.base)
    }
}

impl ReadingOptions {
    /// Also starts the thread pool.
    pub fn apply(self, settings: &mut Settings, config: &mut Config) -> Result<(), Failure> {
        /// More threads than this gain nothing, and starting thousands takes minutes.
        const MAX_THREADS: usize = 256;
        settings.include = or_configured(self.include, &mut config.include);
        settings.exclude = or_configured(self.exclude, &mut config.exclude);
        self.decoding.apply(settings, config);
        let threads = self.threads.or(config.threads).map_or(0, |threads| threads.get().min(MAX_THREADS));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        pool.build_global().map_err(|error| Failure::Usage(format!("cannot start threads: {error}")))
    }
}

impl DecodingOptions {
    pub fn apply(self, settings: &mut Settings, config: &mut Config) {
        settings.encoding = self.encoding.or(config.encoding.take());
        settings.helper = super::PROGRAM.get().cloned().flatten();
    }
}

impl OcrOptions {
    pub fn apply(self, settings: &mut Settings, config: &mut Config) {
        settings.ocr = self.ocr.or(config.ocr.take());
    }
}

impl GroupingOptions {
    pub fn apply(self, settings: &mut Settings, config: &mut Config) {
        settings.by = self.by.or(config.by).map(|name| match name {
            UnitName::File => Unit::File,
            UnitName::Folder => Unit::Folder,
            UnitName::Row => Unit::Row,
        });
        settings.name_columns = or_configured(self.name_column, &mut config.name_column);
        settings.text_columns = or_configured(self.text_column, &mut config.text_column);
    }
}

pub fn share(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or_else(|| "expected a number from 0 to 1, such as 0.25".into())
}
