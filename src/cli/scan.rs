use std::path::{Path, PathBuf};

use crate::report::{Format, TextStyle};
use crate::{Input, Scan, Settings};
use clap::{Args, ValueEnum};

use super::config::{Config, ConfigSource, or_configured};
use super::options::{GroupingOptions, MatchingOptions, OcrOptions, ReadingOptions, share};
use super::output::{self, Target};
use super::{Failure, Outcome, Status, progress, warn};

const EXAMPLES: &str = "\
Examples:
  shingler scan essays/
  shingler scan download.zip -o report.html
  shingler scan essays/ --against sources/ -o report.json
  shingler scan essays/ --base assignment.txt --ignore quotes,references
  shingler scan download.zip --teams teams.txt
  shingler scan responses.csv --by row
  shingler scan docs/ --include '*.txt' --format csv
  shingler scan essays/ --fail-above 0.5 --strict";

/// Show the pairs of documents that stand out for the text they share
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct ScanArguments {
    /// Files and folders to compare with each other
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Possible sources, or an archive of them: compared with the PATHs, but not with each other; repeatable
    #[arg(long, value_name = "PATH")]
    against: Vec<PathBuf>,
    #[command(flatten)]
    grouping: GroupingOptions,
    /// Make each team one submission: FILE has a line for each, with its members' names separated by commas
    #[arg(long, value_name = "FILE")]
    teams: Option<PathBuf>,
    #[command(flatten)]
    common: ComparisonOptions,
}

impl ScanArguments {
    pub fn run(self, source: &ConfigSource) -> Outcome {
        let mut config = source.load("scan", &self.paths)?;
        let (mut settings, against) = (Settings::default(), or_configured(self.against, &mut config.against));
        self.grouping.apply(&mut settings, &mut config);
        let teams = self.teams.or(config.teams.take());
        if let Some(path) = &teams {
            self.common.refuse_to_overwrite(path)?;
        }
        self.common.run(settings, config, false, |mut settings| {
            if let Some(path) = teams {
                settings.teams = crate::rows_of(&crate::read_text(path, &settings)?);
            }
            let scan = self.paths.into_iter().map(Input::path).fold(Scan::new(settings), Scan::input);
            Ok(against.into_iter().map(Input::path).fold(scan, Scan::against))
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
    /// What goes to standard output
    #[arg(long, value_enum, default_value = "text")]
    format: ReportFormat,
    /// Also write a report to FILE, in the format that its extension names; repeatable
    #[arg(short, long, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Replace names and paths with aliases, and write the key to KEY [default: the report's name with
    /// .key.csv, or shingler.key.csv]
    #[arg(long, value_name = "KEY", require_equals = true)]
    anonymize: Option<Option<PathBuf>>,
    /// How many rows the text on standard output lists; 0 lists all
    #[arg(long, value_name = "N", default_value_t = TextStyle::default().rows)]
    top: usize,
    /// In the text report, list the pairs that do not stand out too
    #[arg(long)]
    explained: bool,
    /// Exit 1 if a pair scores above this, from 0 to 1
    #[arg(long, value_name = "F", value_parser = share)]
    fail_above: Option<f64>,
    /// Exit 2 if a file was skipped
    #[arg(long)]
    strict: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum ReportFormat {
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

impl ComparisonOptions {
    fn refuse_to_overwrite(&self, input: &Path) -> Result<(), Failure> {
        let key = self.reporting.anonymize.iter().flatten();
        let is_input =
            |output: &PathBuf| output.canonicalize().is_ok_and(|output| Some(output) == input.canonicalize().ok());
        match self.reporting.output.iter().chain(key).any(is_input) {
            true => Err(Failure::Usage(format!(
                "{}: this is one of the inputs; choose another name for the report",
                input.display()
            ))),
            false => Ok(()),
        }
    }

    pub fn run<'a>(
        self,
        mut settings: Settings,
        mut config: Config,
        show_passages: bool,
        inputs: impl FnOnce(Settings) -> Result<Scan<'a>, Failure>,
    ) -> Outcome {
        let Self { matching, min_score, reading, ocr, reporting } = self;
        let targets = reporting.output.into_iter().map(Target::<ReportFormat>::new).collect::<Result<Vec<_>, _>>()?;
        settings.min_score = min_score.or(config.min_score);
        let bases = matching.apply(&mut settings, &mut config);
        ocr.apply(&mut settings, &mut config);
        reading.apply(&mut settings, &mut config)?;
        let scan = bases.into_iter().map(Input::path).fold(inputs(settings)?, Scan::base);
        let mut scan = targets.iter().fold(scan, |scan, target| scan.output(&target.path));
        let beside_report =
            || targets.first().map_or("shingler".as_ref(), |target| target.path.as_path()).with_extension("key.csv");
        let has_default_key_name = targets.is_empty() && reporting.anonymize == Some(None);
        let key_path = reporting.anonymize.map(|path| path.unwrap_or_else(beside_report));
        if targets.iter().any(|target| Some(&target.path) == key_path.as_ref()) {
            return Err(Failure::Usage("the key and the report need different names".into()));
        }
        if let Some(path) = &key_path {
            scan = scan.output(path);
        }
        let mut report = scan.on_progress(progress::bar()).run()?;
        if let Some(path) = &key_path {
            let key = report.anonymize();
            let mut bytes = Vec::new();
            key.write(&mut bytes).map_err(|error| Failure::Write(path.display().to_string(), error))?;
            // With the default name, an existing key belongs to a report that this run does not replace, so it may be
            // needed.
            if has_default_key_name && std::fs::read(path).is_ok_and(|old| old != bytes) {
                return Err(Failure::Usage(format!(
                    "{} is the key to another report; name a new one with --anonymize=FILE",
                    path.display()
                )));
            }
            output::save(path, |file| std::io::Write::write_all(file, &bytes))?;
            warn(&format!(
                "the key is in {}; names inside the texts remain, unless a course site or a table gave them",
                path.display()
            ));
        }

        let mut style = TextStyle::default();
        (style.passages, style.explained, style.rows) = (show_passages, reporting.explained, usize::MAX);
        for target in &targets {
            output::save(&target.path, |file| report.write(target.format.with(style), file))?;
        }
        (style.width, style.color) = (output::width(), output::has_color());
        if reporting.top > 0 {
            style.rows = reporting.top;
        }
        output::print(|stdout| report.write(reporting.format.with(style), stdout))?;
        if reporting.format != ReportFormat::Text {
            report.unchanged.iter().for_each(|name| warn(&format!("{name} handed in the starter unchanged")));
            for submission in report.not_checked().filter(|submission| !report.unchanged.contains(&submission.name)) {
                warn(&format!("not checked: {} has nothing readable that is long enough", submission.name));
            }
            report.skipped.iter().for_each(|file| warn(&format!("skipped {}: {}", file.path, file.reason)));
        }

        let status = match reporting.fail_above.or(config.fail_above) {
            _ if (reporting.strict || config.strict == Some(true)) && !report.skipped.is_empty() => {
                warn(&format!("--strict is set, and files were skipped: {}", report.skipped.len()));
                Status::Error
            }
            Some(limit) if report.highest_score > limit => {
                warn(&format!("a pair scores {}, which is above {limit}", report.highest_score));
                Status::Negative
            }
            _ => Status::Done,
        };
        // The process is about to end, and freeing a large report piece by piece is slow.
        std::mem::forget(report);
        Ok(status)
    }
}
