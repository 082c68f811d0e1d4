//! The options that several commands share.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use shingler::Settings;
use shingler::report::Aside;

use super::Failure;

#[derive(Args)]
#[command(next_help_heading = "Matching")]
pub struct Matching {
    /// The shortest exact run, in tokens, that is sure to be reported [default: 16]
    #[arg(long, value_name = "N")]
    min_match: Option<usize>,
    /// Leave out pairs that score less than this, from 0 to 1
    #[arg(long, value_name = "F", value_parser = share)]
    min_score: Option<f64>,
    /// Report exact runs only
    #[arg(long)]
    verbatim: bool,
    /// Read every file as this programming language, or as prose with `text` [default: by extension]
    #[arg(long, value_name = "NAME")]
    language: Option<String>,
    /// The assignment text or a template, to set aside wherever it occurs; repeatable
    #[arg(long, value_name = "PATH")]
    pub base: Vec<PathBuf>,
    /// Do not count these; separate them with commas
    #[arg(long, value_name = "KINDS", value_enum, value_delimiter = ',')]
    ignore: Vec<Ignorable>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Ignorable {
    Quotes,
    References,
}

#[derive(Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// Read only files that match, such as '*.txt'; repeatable
    #[arg(long, value_name = "GLOB")]
    include: Vec<String>,
    /// Pass over files and folders that match; repeatable
    #[arg(long, value_name = "GLOB")]
    exclude: Vec<String>,
    #[command(flatten)]
    decoding: Decoding,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

#[derive(Args)]
pub struct Decoding {
    /// The encoding of text that is not Unicode, such as windows-1252 [default: a guess]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

impl Matching {
    pub fn apply(&self, settings: &mut Settings) {
        settings.min_match = self.min_match.unwrap_or(settings.min_match);
        settings.min_score = self.min_score.or(settings.min_score);
        settings.verbatim |= self.verbatim;
        settings.language = self.language.clone().or(settings.language.take());
        settings.ignore.extend(self.ignore.iter().map(|kind| match kind {
            Ignorable::Quotes => Aside::Quotes,
            Ignorable::References => Aside::References,
        }));
    }
}

impl Reading {
    /// Also starts the thread pool.
    pub fn apply(self, settings: &mut Settings) -> Result<(), Failure> {
        /// More threads than this gain nothing, and starting thousands takes minutes.
        const MOST_THREADS: usize = 256;
        settings.include.extend(self.include);
        settings.exclude.extend(self.exclude);
        self.decoding.apply(settings);
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, |threads| threads.get().min(MOST_THREADS)));
        pool.build_global().map_err(|error| Failure::Usage(format!("cannot start threads: {error}")))
    }
}

impl Decoding {
    pub fn apply(self, settings: &mut Settings) {
        settings.encoding = self.encoding.or(settings.encoding.take());
        settings.helper = std::env::current_exe().ok();
    }
}

pub fn share(text: &str) -> Result<f64, String> {
    text.parse()
        .ok()
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or_else(|| "expected a number from 0 to 1, such as 0.25".into())
}

#[derive(Clone, Copy, ValueEnum)]
pub enum UnitName {
    File,
    Folder,
}

impl From<UnitName> for shingler::Unit {
    fn from(name: UnitName) -> Self {
        match name {
            UnitName::File => Self::File,
            UnitName::Folder => Self::Folder,
        }
    }
}
