mod job;
mod patterns;

use std::io::{self, Write};
use std::path::PathBuf;

use crate::search::{self, Bundles, File, Searcher, Stats};
use crate::{Error, Settings};
use clap::{Args, ValueEnum};
use job::{FindJob, FindTotals};
use patterns::PatternSources;

use super::config::ConfigSource;
use super::options::ReadingOptions;
use super::{Failure, Outcome, Status, output, warn, wildcards};

const EXAMPLES: &str = "\
Examples:
  shingler find -e GATTACA -e TATAAT genome.txt
  shingler find -f phrases.txt essays/ -l
  shingler find --normalize --passage paragraph.txt essays/
  cat server.log | shingler find -f signatures.txt --format json

Exit status: 0 found, 1 not found, 2 an error.";

/// Formats whose text cannot be found by searching their bytes.
const BINARY_EXTENSIONS: &[&str] =
    &["pdf", "docx", "doc", "odt", "pptx", "xlsx", "ods", "epub", "zip", "7z", "gz", "tgz", "xz", "bz2"];

/// Find every occurrence of many patterns in one pass
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct FindArguments {
    /// Files and folders to search; give none, or -, to search standard input
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    sources: PatternSources,
    /// Ignore case, punctuation and spacing, and read documents and zips as scan does
    #[arg(long)]
    normalize: bool,
    #[command(flatten)]
    reading: ReadingOptions,
    #[command(flatten)]
    listing: OutputOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
struct OutputOptions {
    /// Print only the number of occurrences in each file
    #[arg(short, long)]
    count: bool,
    /// Print only the names of the files that have a match
    #[arg(short = 'l', long)]
    files_with_matches: bool,
    /// Print nothing, and stop at the first match
    #[arg(short, long)]
    quiet: bool,
    /// Print lines of text, or one JSON object on each line
    #[arg(long, value_enum, default_value = "text")]
    format: FindFormat,
    /// Print the numbers of windows, hash hits, spurious hits and matches to standard error
    #[arg(long)]
    stats: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum FindFormat {
    Text,
    Json,
}

impl FindArguments {
    pub fn run(self, source: &ConfigSource) -> Outcome {
        let Self { paths, sources, normalize, reading, listing } = self;
        let paths = wildcards::expand(paths);
        let mut settings = Settings::default();
        reading.apply(&mut settings, &mut source.load("find", &[])?)?;
        let loaded = sources.load(normalize.then_some(&settings))?;
        let patterns = loaded.patterns();
        if patterns.is_empty() {
            return Err(Failure::Usage("the pattern file has no patterns".into()));
        }
        let searcher = match normalize {
            true => Searcher::normalized(patterns.iter().map(|pattern| String::from_utf8_lossy(pattern)), &settings),
            false => Searcher::new(&patterns),
        };
        let searcher = searcher.map_err(|error| match error {
            Error::EmptyPattern { index, .. } if patterns[index].is_empty() => {
                Failure::Usage("a pattern is empty".into())
            }
            Error::EmptyPattern { index, .. } => {
                Failure::Usage(format!("the pattern \"{}\" has no words", String::from_utf8_lossy(patterns[index])))
            }
            error => error.into(),
        })?;
        let searcher = if listing.stats { searcher } else { searcher.skipping() };
        let bundles = normalize.then(|| Bundles::new(&settings)).transpose()?;
        let counts_have_names = paths.len() > 1 || paths.iter().any(|path| path.is_dir());
        let reads_input = paths.is_empty() || paths.iter().any(|path| path.as_os_str() == "-");
        let paths: Vec<_> = paths.into_iter().filter(|path| path.as_os_str() != "-").collect();
        let (files, unreachable) = match &bundles {
            Some(bundles) => bundles.files(&paths)?,
            None => search::files(&paths, &settings)?,
        };
        unreachable.iter().for_each(|file| warn(&format!("{}: {}", file.path, file.reason)));

        let job = FindJob { searcher, bundles, patterns, listing, counts_have_names };
        let mut totals = FindTotals { stats: Stats::default(), has_failed: !unreachable.is_empty() };
        let mut finished = false;
        output::print(|out| job.search_all(reads_input, &files, out, &mut totals).map(|()| finished = true))?;
        if !normalize && !job.listing.quiet && finished && totals.stats.matches == 0 {
            warn_of_binary_documents(&files);
        }
        if job.listing.stats {
            let Stats { windows, hash_hits, spurious_hits, matches, .. } = totals.stats;
            let _ = writeln!(
                io::stderr(),
                "windows: {windows}\nhash hits: {hash_hits}\nspurious hits: {spurious_hits}\nmatches: {matches}"
            );
        }
        // The search stops early only if the output pipe was closed. Something was being printed then, so it counts as
        // found.
        let has_found = totals.stats.matches > 0 || !finished;
        Ok(if has_found && (job.listing.quiet || !totals.has_failed) {
            Status::Done
        } else if totals.has_failed {
            Status::Error
        } else {
            Status::Negative
        })
    }
}

/// Without this warning, finding nothing in a folder of PDFs would look like a real answer.
fn warn_of_binary_documents(files: &[File]) {
    let is_binary = |file: &&File| {
        file.path
            .extension()
            .is_some_and(|extension| BINARY_EXTENSIONS.iter().any(|binary| extension.eq_ignore_ascii_case(binary)))
    };
    if let Some(File { name, .. }) = files.iter().find(is_binary) {
        warn(&format!("{name}: searched as bytes; add --normalize to search the text of documents and zips"));
    }
}
