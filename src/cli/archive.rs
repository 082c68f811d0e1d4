use std::io::Write;
use std::path::PathBuf;

use crate::Settings;
use crate::archive::{Archive, Entry};
use crate::report::printable;
use clap::{Args, Subcommand, ValueEnum};

use super::config::ConfigSource;
use super::options::{GroupingOptions, OcrOptions, ReadingOptions};
use super::{Failure, Outcome, Status, output, progress, warn, wildcards};

const EXAMPLES: &str = "\
Examples:
  shingler archive add past.db download.zip --label 2025
  shingler scan new/ --against past.db
  shingler archive remove past.db 'Ann Lee'";

/// Keep earlier work in one file, to compare against
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct ArchiveArguments {
    #[command(subcommand)]
    action: Action,
}

#[derive(Subcommand)]
enum Action {
    /// Store documents, creating the archive if need be
    Add(AddArguments),
    /// List the stored documents
    List {
        /// The archive's file
        archive: PathBuf,
        /// Print a line of text for each document, or JSON
        #[arg(long, value_enum, default_value = "text")]
        format: ListFormat,
    },
    /// Erase documents, so that nothing of them is left in the file
    Remove {
        /// The archive's file
        archive: PathBuf,
        /// A student's name, or a submission, path or folder as `list` shows them
        #[arg(value_name = "NAME", required_unless_present = "label")]
        names: Vec<String>,
        /// Erase only what has this label
        #[arg(long)]
        label: Option<String>,
    },
    /// Check that no stored text or index entry is damaged
    Verify {
        /// The archive's file
        archive: PathBuf,
    },
}

#[derive(Args)]
struct AddArguments {
    /// The archive's file
    archive: PathBuf,
    /// Files and folders to store
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// A name for these documents, such as the year
    #[arg(long)]
    label: Option<String>,
    /// Read every file as this programming language, or as prose with `text`
    #[arg(long, value_name = "NAME")]
    language: Option<String>,
    #[command(flatten)]
    grouping: GroupingOptions,
    #[command(flatten)]
    reading: ReadingOptions,
    #[command(flatten)]
    ocr: OcrOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum ListFormat {
    Text,
    Json,
}

impl ArchiveArguments {
    pub fn run(self, source: &ConfigSource) -> Outcome {
        let lines = match self.action {
            Action::Add(arguments) => vec![arguments.run(source)?],
            Action::List { archive, format: ListFormat::Json } => {
                let entries = Archive::open(archive)?.list()?;
                output::print(|out| writeln!(out, "{:#}", serde_json::json!({ "documents": entries })))?;
                return Ok(Status::Done);
            }
            Action::List { archive, format: ListFormat::Text } => {
                Archive::open(archive)?.list()?.iter().map(describe).collect()
            }
            Action::Remove { archive, names, label } => remove(Archive::open(archive)?, &names, label)?,
            Action::Verify { archive } => {
                vec![format!("The archive is sound. Documents: {}.", Archive::open(archive)?.verify()?)]
            }
        };
        output::print_text(|out| lines.iter().try_for_each(|line| writeln!(out, "{}", printable(line))))?;
        Ok(Status::Done)
    }
}

impl AddArguments {
    fn run(mut self, source: &ConfigSource) -> Result<String, Failure> {
        self.paths = wildcards::expand(self.paths);
        let (mut config, mut settings) = (source.load("archive", &self.paths)?, Settings::default());
        settings.language = self.language.or(config.language.take());
        self.grouping.apply(&mut settings, &mut config);
        self.ocr.apply(&mut settings, &mut config);
        self.reading.apply(&mut settings, &mut config)?;
        // A mistyped path should not leave an empty archive behind. A path below a file may lead into a zip.
        if let Some(missing) =
            self.paths.iter().find(|path| !path.ancestors().any(|file| file.is_file()) && !path.exists())
        {
            return Err(Failure::Usage(format!("{}: No such file or directory", missing.display())));
        }
        let added = Archive::open_or_create(&self.archive)?.add(
            &self.paths,
            &self.label.unwrap_or_default(),
            &settings,
            progress::bar(),
        )?;
        added.skipped.iter().for_each(|file| warn(&format!("skipped {}: {}", file.path, file.reason)));
        Ok(format!(
            "Documents: {} added, {} unchanged, {} skipped.",
            added.stored,
            added.unchanged,
            added.skipped.len()
        ))
    }
}

fn describe(entry: &Entry) -> String {
    let submission = entry.submission.as_ref().map_or(String::new(), |name| format!(", in {name}"));
    format!("{}  ({} tokens{submission})", entry.path, entry.tokens)
}

fn remove(mut archive: Archive, names: &[String], label: Option<String>) -> Result<Vec<String>, Failure> {
    let paths = archive.paths_named(names, label.as_deref())?;
    let removed = archive.remove(|entry| match names {
        [] => label.as_ref() == Some(&entry.label),
        _ => paths.contains(&entry.path),
    })?;
    if removed.is_empty() {
        return Err(Failure::Usage("nothing in the archive has that label".into()));
    }
    Ok(removed.iter().map(|path| format!("Removed {path}")).collect())
}
