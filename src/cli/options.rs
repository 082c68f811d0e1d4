//! The options that several commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use crate::input::{STANDARD_INPUT, read_limited};
use crate::report::Aside;
use crate::{Input, Settings, Unit};
use clap::Args;

use super::config::{Config, or_configured};
use super::values::{Ignorable, UnitName};
use super::{Failure, wildcards};

#[derive(Args)]
#[command(next_help_heading = "Matching")]
pub struct MatchingOptions {
    /// Always report exact matches of at least N tokens (words, or pieces of code)
    /// [default: 16; in check, 40 for prose and 80 for code]
    #[arg(long, value_name = "N")]
    pub min_match: Option<usize>,
    /// Report only word-for-word matches
    #[arg(long)]
    verbatim: bool,
    /// Read every file as this programming language, or as prose with `text` [default: by extension]
    #[arg(long, value_name = "NAME")]
    language: Option<String>,
    /// The assignment or a template, whose text does not count as a match; repeatable
    #[arg(long, value_name = "PATH")]
    base: Vec<PathBuf>,
    /// Do not count quotations or reference lists; to ignore both, separate them with a comma
    #[arg(long, value_name = "KINDS", value_enum, value_delimiter = ',')]
    ignore: Vec<Ignorable>,
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct ReadingOptions {
    /// Read only files that match, such as '*.txt'; repeatable
    #[arg(long, value_name = "GLOB")]
    include: Vec<String>,
    /// Leave out files and folders that match; repeatable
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
    /// Use Tesseract to read the text in scans, photos and pictures inside documents, in LANGUAGES such as deu+fra
    /// [default: eng]
    #[arg(long, value_name = "LANGUAGES", require_equals = true, num_args = 0..=1, default_missing_value = "eng")]
    ocr: Option<String>,
}

#[derive(Args)]
pub struct GroupingOptions {
    /// Whether each file, folder or table row is one submission
    /// [default: file, but scan groups a course site's download by student]
    #[arg(long, value_enum, value_name = "UNIT")]
    by: Option<UnitName>,
    /// With --by row, the column that names each row, given by its heading, letter or number; repeatable
    /// [default: a guess]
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
        or_configured(wildcards::expand(self.base), &mut config.base)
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
        if let Some([program, arguments @ ..]) = super::HELPER.get().map(Vec::as_slice) {
            (settings.helper, settings.helper_arguments) = (Some(program.into()), arguments.to_vec());
        }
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

/// The input for a path. `-` is standard input, unless a file has that name.
pub fn input(path: PathBuf) -> Result<Input, Failure> {
    if path.as_os_str() != "-" || path.exists() {
        return Ok(Input::path(path));
    }
    let bytes = read_limited(std::io::stdin().lock(), 0);
    let bytes = bytes.map_err(|cause| Failure::Usage(format!("{STANDARD_INPUT}: {cause}")))?;
    Ok(Input::bytes(STANDARD_INPUT, bytes))
}

pub fn inputs(paths: Vec<PathBuf>) -> Result<Vec<Input>, Failure> {
    paths.into_iter().map(input).collect()
}
