//! The `shingler` command: arguments, progress and exit status.
//!
//! It is public only so that the binary and the Python package can call it, and is not a stable interface. Nothing
//! else in the crate prints.

mod archive;
mod check;
mod compare;
mod completions;
mod config;
mod dedup;
mod find;
mod git;
mod helper;
mod key;
mod man;
mod options;
pub mod output;
mod pipe;
mod progress;
mod scan;
#[cfg(unix)]
mod signals;
mod temporary;
mod text;
mod values;
mod wildcards;
mod workspace;
mod writing;

use std::ffi::OsString;
use std::io::{self, Write};
use std::sync::OnceLock;

use clap::{Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  shingler scan essays/                      the pairs that need a look
  shingler scan essays/ --against sources/   the same, and text taken from sources
  shingler compare ann.txt ben.txt           one pair's passages, side by side
  shingler dedup documents/                  which are duplicates, and which to keep
  shingler find -f phrases.txt essays/       where any of many phrases occurs
  shingler check                             fail if this repository repeats itself

Exit status: 0 done, 1 a check failed or find found nothing, 2 an error.";

/// Finds copied text
#[derive(Parser)]
#[command(name = "shingler", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    config: config::ConfigSource,
}

#[derive(Subcommand)]
enum Command {
    Scan(scan::ScanArguments),
    Compare(compare::CompareArguments),
    Dedup(dedup::DedupArguments),
    Find(find::FindArguments),
    Check(check::CheckArguments),
    Archive(archive::ArchiveArguments),
    Text(text::TextArguments),
    Completions(completions::CompletionsArguments),
    /// Print the manual page, for `man -l -`
    Man,
    #[command(hide = true)]
    ExtractHelper {
        #[arg(long)]
        pictures: bool,
    },
}

/// Runs the command. `helper` is the program and arguments that start it again, to read a document in a process of its
/// own. If it is empty, documents are read in this process.
pub fn main(arguments: impl IntoIterator<Item = OsString>, helper: Vec<OsString>) -> u8 {
    HELPER.get_or_init(|| helper);
    let cli = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        // Asking for the help or the version ends up here too, with the status 0.
        Err(message) => {
            let _ = message.print();
            return message.exit_code() as u8;
        }
    };
    let status = cli.run().unwrap_or_else(|failure| {
        warn(&failure.to_string());
        Status::Error
    });
    status as u8
}

static HELPER: OnceLock<Vec<OsString>> = OnceLock::new();

impl Cli {
    fn run(self) -> Outcome {
        #[cfg(unix)]
        if !matches!(self.command, Command::ExtractHelper { .. }) {
            signals::clean_up_on_interrupt();
        }
        match self.command {
            Command::Scan(arguments) => arguments.run(&self.config),
            Command::Compare(arguments) => arguments.run(&self.config),
            Command::Dedup(arguments) => arguments.run(&self.config),
            Command::Find(arguments) => arguments.run(&self.config),
            Command::Check(arguments) => arguments.run(&self.config),
            Command::Archive(arguments) => arguments.run(&self.config),
            Command::Man => man::run(),
            Command::ExtractHelper { pictures } => helper::run(pictures),
            Command::Text(arguments) => arguments.run(&self.config),
            Command::Completions(arguments) => arguments.run(),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Status {
    Done = 0,
    /// A gate failed, or a search found nothing.
    Negative = 1,
    Error = 2,
}

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Library(#[from] crate::Error),
    #[error("cannot write {0}: {1}")]
    Write(String, io::Error),
    #[error("{0}")]
    Usage(String),
}

impl Failure {
    fn unreadable(path: &std::path::Path, error: io::Error) -> Self {
        Self::Usage(format!("{}: {}", path.display(), crate::Unreadable::from(error)))
    }
}

pub type Outcome = Result<Status, Failure>;

/// Writes a message to standard error. Line breaks are escaped, except that one followed by two spaces starts an
/// indented list item. So a file name cannot pose as another message, or as a command to a CI runner.
pub fn warn(message: &str) {
    let lines: Vec<_> = message.split("\n  ").map(crate::report::printable).collect();
    let _ = writeln!(io::stderr(), "shingler: {}", lines.join("\n  - ").replace("##[", "## ["));
}

/// Reads a file of settings, in whichever Unicode form an editor saved it.
fn read_text_file(path: &std::path::Path) -> Result<String, Failure> {
    let bytes = std::fs::read(path).map_err(|error| Failure::unreadable(path, error))?;
    Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned())
}
