use std::io::Write;
use std::path::{Path, PathBuf};

use crate::changes::Changes;
use crate::report::{NoticeKind, PassageTable, TextStyle};
use crate::scan::read_visible;
use crate::{Input, Report, Scan, Settings};
use clap::{Args, ValueEnum};

use super::config::{Config, ConfigSource, or_configured};
use super::key::{self, KeyFile};
use super::options::{self, GroupingOptions, MatchingOptions, OcrOptions, ReadingOptions, share};
use super::output::{self, Staged, Target};
use super::writing::{self, WritingOptions};
use super::{Failure, Outcome, Status, progress, warn, wildcards};

const EXAMPLES: &str = "\
Examples:
  shingler scan essays/
  shingler scan download.zip -o report.html
  shingler scan essays/ --against sources/ -o report.json
  shingler scan essays/ --base assignment.txt --ignore quotes,references
  shingler scan download.zip --teams teams.txt
  shingler scan responses.csv --by row
  shingler scan docs/ --include '*.txt' --passages passages.csv
  shingler scan essays/ --fail-above 0.5 --strict";

/// Show the pairs of documents that stand out for the text they share
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct ScanArguments {
    /// Files and folders to compare with each other, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Possible sources, or an archive of them: compared with the PATHs, but not with each other; repeatable
    #[arg(long, value_name = "PATH")]
    against: Vec<PathBuf>,
    /// Compare the PATHs with the sources only, and not with each other
    #[arg(long)]
    against_only: bool,
    #[command(flatten)]
    grouping: GroupingOptions,
    /// Make each team one submission: FILE has a line of names for each team, or is a roster of names and groups
    #[arg(long, value_name = "FILE")]
    teams: Option<PathBuf>,
    /// In the text report, list each submission with its files
    #[arg(long)]
    list: bool,
    #[command(flatten)]
    common: ComparisonOptions,
}

impl ScanArguments {
    pub fn run(mut self, source: &ConfigSource) -> Outcome {
        (self.paths, self.against) = (wildcards::expand(self.paths), wildcards::expand(self.against));
        let mut config = source.load("scan", &self.paths)?;
        let (mut settings, against) = (Settings::default(), or_configured(self.against, &mut config.against));
        self.grouping.apply(&mut settings, &mut config);
        settings.against_only = self.against_only || config.against_only == Some(true);
        let teams = self.teams.or(config.teams.take());
        if let Some(path) = &teams {
            self.common.refuse_to_overwrite(path)?;
        }
        let style = TextStyle { submissions: self.list, ..TextStyle::default() };
        self.common.run(settings, config, style, |mut settings| {
            if let Some(path) = teams {
                settings.teams = crate::rows_of(&crate::read_text(path, &settings)?);
            }
            let scan = options::inputs(self.paths)?.into_iter().fold(Scan::new(settings), Scan::input);
            Ok(options::inputs(against)?.into_iter().fold(scan, Scan::against))
        })
    }
}

/// What `scan` and `compare` share.
#[derive(Args)]
pub struct ComparisonOptions {
    #[command(flatten)]
    matching: MatchingOptions,
    /// Leave out pairs that score less than this, from 0 to 1
    #[arg(long, value_name = "F", value_parser = share)]
    min_score: Option<f64>,
    #[command(flatten)]
    reading: ReadingOptions,
    #[command(flatten)]
    ocr: OcrOptions,
    #[command(flatten)]
    reporting: ReportOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
struct ReportOptions {
    #[command(flatten)]
    writing: WritingOptions,
    /// Also write a table with one row for each occurrence of each shared passage, as .csv or .jsonl
    #[arg(long, value_name = "FILE")]
    passages: Option<PathBuf>,
    /// Replace names and paths with aliases, and mask names in the texts. The file KEY records who is who, and is added
    /// to if it exists [default: the report's name with .key.csv, or shingler.key.csv]
    #[arg(long, value_name = "KEY", require_equals = true)]
    anonymize: Option<Option<PathBuf>>,
    /// In the text report, list the pairs that do not stand out too
    #[arg(long)]
    explained: bool,
    /// Exit 1 if a pair scores above this, from 0 to 1
    #[arg(long, value_name = "F", value_parser = share)]
    fail_above: Option<f64>,
}

#[derive(Clone, Copy, ValueEnum)]
enum TableFormat {
    Csv,
    #[value(alias = "ndjson")]
    Jsonl,
}

impl ComparisonOptions {
    fn refuse_to_overwrite(&self, input: &Path) -> Result<(), Failure> {
        let ReportOptions { writing, passages, anonymize, .. } = &self.reporting;
        let is_input = |output: &PathBuf| output.exists() && output::resolve(output) == output::resolve(input);
        match writing.output.iter().chain(passages).chain(anonymize.iter().flatten()).any(is_input) {
            true => Err(Failure::Usage(format!(
                "{}: this is one of the inputs; choose another name for the report",
                input.display()
            ))),
            false => Ok(()),
        }
    }

    /// Shows what differs between two versions of a document.
    pub fn run_changes(self, paths: [&Path; 2], mut config: Config) -> Outcome {
        paths.iter().try_for_each(|path| self.refuse_to_overwrite(path))?;
        let Self { reading, ocr, reporting: ReportOptions { writing, .. }, .. } = self;
        let (targets, mut settings) = (writing.targets()?, Settings::default());
        ocr.apply(&mut settings, &mut config);
        reading.apply(&mut settings, &mut config)?;
        let read = |path: &Path| -> Result<_, Failure> {
            let input = options::input(path.into())?;
            Ok((input.name(), read_visible(input, &settings)?))
        };
        let ((old_name, old), (new_name, new)) = (read(paths[0])?, read(paths[1])?);
        let changes = Changes::between([(&old_name, &old), (&new_name, &new)]);
        let write = |format, mut out: &mut dyn Write| changes.write(format, &mut out);
        writing::stage(&targets, TextStyle::default(), write)?.into_iter().try_for_each(Staged::commit)?;
        writing.print(TextStyle::default(), write)?;
        if !writing.prints_text() {
            changes.cautions.iter().for_each(|caution| warn(caution));
        }
        Ok(Status::Done)
    }

    pub fn run<'a>(
        self,
        mut settings: Settings,
        mut config: Config,
        style: TextStyle,
        inputs: impl FnOnce(Settings) -> Result<Scan<'a>, Failure>,
    ) -> Outcome {
        let Self { matching, min_score, reading, ocr, reporting } = self;
        let ReportOptions { writing, passages, anonymize, explained, fail_above } = reporting;
        let (targets, table) = (writing.targets()?, passages.map(Target::<TableFormat>::new).transpose()?);
        settings.min_score = min_score.or(config.min_score);
        let bases = matching.apply(&mut settings, &mut config);
        ocr.apply(&mut settings, &mut config);
        reading.apply(&mut settings, &mut config)?;

        let mut report_paths: Vec<&Path> = targets.iter().map(|target| target.path.as_path()).collect();
        if let Some(Target { path, .. }) = &table {
            output::check_beside_reports(path, "the table of passages", &report_paths)?;
            report_paths.push(path);
        }
        let mut scan = bases.into_iter().map(Input::path).fold(inputs(settings)?, Scan::base);
        scan = report_paths.iter().fold(scan, Scan::output);
        let chosen_key = anonymize.as_ref().map(Option::as_deref);
        if let Some(chosen) = chosen_key {
            scan = scan.output(key::path(chosen, &report_paths)?);
        }
        let mut report = scan.on_progress(progress::bar()).run()?;
        let key_file = chosen_key.map(|chosen| KeyFile::open(chosen, &report_paths)).transpose()?;
        let staged_key = key_file.as_ref().map(|key_file| key_file.anonymize(&mut report)).transpose()?;

        let style = TextStyle { explained, ..style };
        let write = |format, out: &mut dyn Write| report.write(format, out);
        let mut staged = writing::stage(&targets, style, write)?;
        staged.extend(table.as_ref().map(|table| stage_passages(&report, table)).transpose()?);
        // Nothing is replaced until everything is written. The key comes last, because its new rows may be wrong for
        // the reports that are being replaced.
        staged.into_iter().chain(staged_key).try_for_each(Staged::commit)?;
        if let Some(KeyFile { path, .. }) = &key_file {
            warn(&format!(
                "the key is in {}; the texts may still contain names, because shingler masks only those that it \
                 learned from the files, folders or course site",
                path.display()
            ));
        }
        writing.print(style, write)?;
        let is_cut = report.pairs_left_out > 0 || report.pairs.iter().any(|pair| pair.passages_left_out > 0);
        if table.is_some() && is_cut {
            warn("the table lacks the passages that the report leaves out; --min-score 0 adds them");
        }
        if !writing.prints_text() {
            for notice in &report.notices {
                let lead = if notice.kind == NoticeKind::NothingCompared { "nothing was compared. " } else { "" };
                warn(&format!("{lead}{}", notice.text()));
            }
            report.unchanged.iter().for_each(|name| warn(&format!("{name} handed in the starter unchanged")));
            for submission in report.not_checked().filter(|submission| !report.unchanged.contains(&submission.name)) {
                warn(&format!("not checked: {} has too little readable text to compare", submission.name));
            }
        }
        writing.warn_of_skipped(&report.skipped);

        let status = match fail_above.or(config.fail_above) {
            _ if writing.fails_on(&report.skipped, &config) => Status::Error,
            Some(limit) if report.highest_score > limit => {
                warn(&format!(
                    "a pair scores {}, which is above the --fail-above limit of {limit}",
                    report.highest_score
                ));
                Status::Negative
            }
            _ => Status::Done,
        };
        // The process is about to end, and freeing a large report piece by piece is slow.
        std::mem::forget(report);
        Ok(status)
    }
}

fn stage_passages(report: &Report, target: &Target<TableFormat>) -> Result<Staged, Failure> {
    let table = PassageTable::new(report);
    Staged::write(&target.path, |file| match target.format {
        TableFormat::Csv => table.write_csv(file),
        TableFormat::Jsonl => table.write_json_lines(file),
    })
}
