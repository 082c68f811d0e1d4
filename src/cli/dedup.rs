use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use flate2::write::GzEncoder;

use super::config::{ConfigSource, or_configured};
use super::options::{self, GroupingOptions, OcrOptions, ReadingOptions, share};
use super::output::{self, Staged};
use super::values::KeepName;
use super::writing::{self, WritingOptions};
use super::{Failure, Outcome, Status, progress, warn, wildcards};
use crate::Settings;
use crate::dedup::{Dedup, Duplicates, Keep};
use crate::input::{display_name, extension};
use crate::report::{TextStyle, counted};

const EXAMPLES: &str = "\
Examples:
  shingler dedup policies/ -o duplicates.html
  shingler dedup rows.jsonl.gz --by row --write-kept clean.jsonl
  shingler dedup test.jsonl --against train.jsonl --by row --max-duplicates 0";

/// Say which documents are duplicates, and which to keep
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct DedupArguments {
    /// Files and folders, or - for standard input; none of them is changed
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Sources, such as a training set. They are always kept, and their duplicates among the PATHs are dropped;
    /// repeatable
    #[arg(long, value_name = "PATH")]
    against: Vec<PathBuf>,
    /// Drop a document if at least this share of it is in one kept document, from 0.5 to 1 [default: 0.8]
    #[arg(long, value_name = "F", value_parser = share)]
    threshold: Option<f64>,
    /// Which of several duplicates to keep [default: longest]
    #[arg(long, value_enum, value_name = "WHICH")]
    keep: Option<KeepName>,
    /// Drop a text of fewer than N words only if it is identical to another [default: 16]
    #[arg(long, value_name = "N")]
    min_match: Option<usize>,
    #[command(flatten)]
    grouping: GroupingOptions,
    #[command(flatten)]
    reading: ReadingOptions,
    #[command(flatten)]
    ocr: OcrOptions,
    #[command(flatten)]
    writing: WritingOptions,
    /// Write the kept rows, unchanged, or the kept paths to FILE; a name that ends in .gz is compressed
    #[arg(long, value_name = "FILE")]
    write_kept: Option<PathBuf>,
    /// Exit 1 if more than N documents are duplicates; with --against, count only duplicates of a source
    #[arg(long, value_name = "N")]
    max_duplicates: Option<usize>,
}

impl DedupArguments {
    pub fn run(mut self, source: &ConfigSource) -> Outcome {
        (self.paths, self.against) = (wildcards::expand(self.paths), wildcards::expand(self.against));
        let mut config = source.load("dedup", &self.paths)?;
        let targets = self.writing.targets()?;
        let mut settings = Settings::default();
        settings.min_match = self.min_match.or(config.min_match).unwrap_or(settings.min_match);
        settings.language = config.language.take();
        self.grouping.apply(&mut settings, &mut config);
        self.ocr.apply(&mut settings, &mut config);
        self.reading.apply(&mut settings, &mut config)?;

        let mut dedup = Dedup::new(settings).keep(self.keep.or(config.keep).map_or(Keep::Longest, Keep::from));
        if let Some(threshold) = self.threshold.or(config.threshold) {
            dedup = dedup.threshold(threshold);
        }
        let against = or_configured(self.against, &mut config.against);
        let has_sources = !against.is_empty();
        dedup = options::inputs(self.paths)?.into_iter().fold(dedup, Dedup::input);
        dedup = options::inputs(against)?.into_iter().fold(dedup, Dedup::against);
        let report_paths: Vec<&Path> = targets.iter().map(|target| target.path.as_path()).collect();
        if let Some(path) = &self.write_kept {
            if path.as_os_str() == "-" || matches!(&*extension(&display_name(path)), "xz" | "bz2" | "zst" | "parquet") {
                let advice = "--write-kept can only write a file in the input's format, either uncompressed or as .gz; \
                              choose another name";
                return Err(Failure::Usage(format!("{}: {advice}", path.display())));
            }
            output::check_beside_reports(path, "the kept documents", &report_paths)?;
        }
        dedup = report_paths.into_iter().chain(self.write_kept.as_deref()).fold(dedup, Dedup::output);
        let found = dedup.on_progress(progress::bar()).run()?;

        let write = |format, out: &mut dyn Write| found.write(format, out);
        let mut staged = writing::stage(&targets, TextStyle::default(), write)?;
        staged.extend(self.write_kept.map(|path| stage_kept(&found, &path)).transpose()?);
        staged.into_iter().try_for_each(Staged::commit)?;
        self.writing.print(TextStyle::default(), write)?;
        if !self.writing.prints_text() {
            found.cautions.iter().for_each(|caution| warn(caution));
        }
        self.writing.warn_of_skipped(&found.skipped);

        let duplicates =
            found.documents.iter().filter(|entry| if has_sources { entry.in_source } else { !entry.keep }).count();
        let status = match self.max_duplicates.or(config.max_duplicates) {
            _ if self.writing.fails_on(&found.skipped, &config) => Status::Error,
            Some(limit) if duplicates > limit => {
                let what = if has_sources { " of a source" } else { "" };
                warn(&format!("found {}{what}, and --max-duplicates is {limit}", counted(duplicates, "duplicate")));
                Status::Negative
            }
            Some(_) if !found.cautions.is_empty() => {
                warn("--max-duplicates cannot be checked, since duplicates may have been missed");
                Status::Error
            }
            _ => Status::Done,
        };
        // The process is about to end, and freeing a million entries one by one is slow.
        std::mem::forget(found);
        Ok(status)
    }
}

fn stage_kept(found: &Duplicates, path: &Path) -> Result<Staged, Failure> {
    let content = found.kept()?;
    Staged::write(path, |file| {
        if extension(&display_name(path)) != "gz" {
            return file.write_all(&content);
        }
        let mut encoder = GzEncoder::new(file, flate2::Compression::default());
        encoder.write_all(&content)?;
        encoder.finish().map(drop)
    })
}
