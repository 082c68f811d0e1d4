use std::io::{self, Read, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use rayon::prelude::*;
use serde::Serialize;
use shingler::report::printable;
use shingler::search::{self, File, Match, Searcher, Stats};
use shingler::{Error, Settings, Unreadable};

use super::config::Source;
use super::options::Reading;
use super::patterns::Sources;
use super::pipe::{Capped, Flushing};
use super::{Failure, Outcome, Status, output, warn};

const EXAMPLES: &str = "\
Examples:
  shingler find -e GATTACA -e TATAAT genome.txt
  shingler find -f phrases.txt essays/ -l
  shingler find --normalize --passage paragraph.txt essays/
  cat server.log | shingler find -f signatures.txt --format json

Exit status: 0 found, 1 not found, 2 an error.";

const STANDARD_INPUT: &str = "(standard input)";
/// Files are searched several at a time while they come to less than this, and their output waits
/// in memory for its turn. A larger file is searched alone, on all threads.
const BATCH_BYTES: u64 = 2 << 20;
/// A file whose output outgrows this is searched again when its turn comes.
const WAITING_OUTPUT_BYTES: usize = 256 << 10;
/// Counted for each file besides its size, so that a batch of tiny files is bounded too.
const FILE_OVERHEAD_BYTES: u64 = 8 << 10;

/// Find every occurrence of many patterns in one pass
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// Files and folders to search; standard input if there are none, or for -
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    sources: Sources,
    /// Ignore case, punctuation and spacing, and read documents as scan does
    #[arg(long)]
    normalize: bool,
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    listing: Listing,
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
struct Listing {
    /// Print only the number of occurrences in each file
    #[arg(short, long)]
    count: bool,
    /// Print only the names of the files that have a match
    #[arg(short = 'l', long)]
    files_with_matches: bool,
    /// Print nothing, and stop at the first match
    #[arg(short, long)]
    quiet: bool,
    /// Lines of text, or one JSON object on each line
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Print the numbers of windows, hash hits, spurious hits and matches to standard error
    #[arg(long)]
    stats: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(Serialize)]
struct Occurrence<'a> {
    path: &'a str,
    pattern: &'a str,
    start: u64,
    end: u64,
    line: u64,
    column: u64,
}

struct Job<'a> {
    searcher: Searcher,
    patterns: Vec<&'a [u8]>,
    listing: Listing,
    /// Whether a count needs its file's name, which as in grep it does not if there is one file.
    names_counts: bool,
}

/// How the search of one file went, unless its output could not be written.
type Searched = io::Result<Result<Stats, Unreadable>>;

impl Arguments {
    pub fn run(self, source: &Source) -> Outcome {
        let Self { paths, sources, normalize, reading, listing } = self;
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
        let names_counts = paths.len() > 1 || paths.iter().any(|path| path.is_dir());
        let reads_input = paths.is_empty() || paths.iter().any(|path| path.as_os_str() == "-");
        let paths: Vec<_> = paths.into_iter().filter(|path| path.as_os_str() != "-").collect();
        let (files, unreachable) = search::files(&paths, &settings)?;
        unreachable.iter().for_each(|file| warn(&format!("{}: {}", file.path, file.reason)));

        let job = Job { searcher, patterns, listing, names_counts };
        let mut tally = Tally { stats: Stats::default(), has_failed: !unreachable.is_empty() };
        let mut finished = false;
        output::print(|out| job.search_all(reads_input, &files, out, &mut tally).map(|()| finished = true))?;
        if job.listing.stats {
            let Stats { windows, hash_hits, spurious_hits, matches, .. } = tally.stats;
            let _ = writeln!(
                io::stderr(),
                "windows: {windows}\nhash hits: {hash_hits}\nspurious hits: {spurious_hits}\nmatches: {matches}"
            );
        }
        // If the reader of the output went away, there was output.
        Ok(match (tally.stats.matches > 0 || !finished, tally.has_failed) {
            (true, has_failed) if job.listing.quiet || !has_failed => Status::Done,
            (_, true) => Status::Error,
            _ => Status::Negative,
        })
    }
}

struct Tally {
    stats: Stats,
    has_failed: bool,
}

impl Tally {
    fn add(&mut self, name: &str, result: Result<Stats, Unreadable>) {
        match result {
            Ok(stats) => self.stats += stats,
            Err(Unreadable::Empty | Unreadable::OnlyPictures) => {}
            Err(cause) => {
                // A picture in a folder of documents is no failure of the search.
                self.has_failed |= cause != Unreadable::Binary;
                warn(&format!("{name}: {cause}"));
            }
        }
    }
}

impl Job<'_> {
    fn search_all(
        &self,
        reads_input: bool,
        mut files: &[File],
        out: &mut impl Write,
        tally: &mut Tally,
    ) -> io::Result<()> {
        if reads_input {
            let input = Flushing::new(io::stdin().lock(), &mut *out);
            tally.add(STANDARD_INPUT, self.search(STANDARD_INPUT, &input, &mut &input)?);
        }
        while !(files.is_empty() || self.listing.quiet && tally.stats.matches > 0) {
            let mut total = 0;
            let is_small = |file: &&File| {
                total += file.size.unwrap_or(BATCH_BYTES) + FILE_OVERHEAD_BYTES;
                total < BATCH_BYTES
            };
            let batch;
            (batch, files) = files.split_at(files.iter().take_while(is_small).count().max(1));
            let ahead = |file: &File| {
                let mut waiting = Capped { bytes: Vec::new(), limit: WAITING_OUTPUT_BYTES };
                (batch.len() > 1)
                    .then(|| self.search_file(file, &mut waiting).ok())
                    .flatten()
                    .map(|result| (result, waiting.bytes))
            };
            for (file, ready) in batch.iter().zip(batch.par_iter().map(ahead).collect::<Vec<_>>()) {
                let result = match ready {
                    Some((result, text)) => out.write_all(&text).map(|()| result)?,
                    None => self.search_file(file, out)?,
                };
                tally.add(&file.name, result);
            }
        }
        Ok(())
    }

    fn search_file(&self, file: &File, out: &mut impl Write) -> Searched {
        match std::fs::File::open(&file.path) {
            Ok(reader) => self.search(&file.name, reader, out),
            Err(error) => Ok(Err(error.into())),
        }
    }

    fn search(&self, name: &str, reader: impl Read, out: &mut impl Write) -> Searched {
        let Listing { count, files_with_matches, quiet, format, .. } = self.listing;
        let shown = printable(name);
        let mut written = Ok(());
        let result = if quiet || files_with_matches {
            self.searcher.search_until_found(name, reader)
        } else {
            self.searcher.search(name, reader, |found, bytes| {
                if !count {
                    written = self.write_match(name, &shown, found, bytes, out);
                }
                if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })
        };
        written?;
        match (result.as_ref().map(|stats| stats.matches), format) {
            _ if quiet => {}
            (Ok(1..), Format::Text) if files_with_matches => writeln!(out, "{shown}")?,
            (Ok(1..), Format::Json) if files_with_matches => writeln!(out, "{}", serde_json::json!({ "path": name }))?,
            _ if files_with_matches || !count => {}
            (Ok(matches), Format::Json) => writeln!(out, "{}", serde_json::json!({ "path": name, "count": matches }))?,
            (Ok(matches), Format::Text) if self.names_counts => writeln!(out, "{shown}:{matches}")?,
            (Ok(matches), Format::Text) => writeln!(out, "{matches}")?,
            (Err(_), _) => {}
        }
        Ok(result)
    }

    fn write_match(&self, path: &str, shown: &str, found: Match, bytes: &[u8], out: &mut impl Write) -> io::Result<()> {
        let Match { pattern, start, end, line, column, .. } = found;
        if self.listing.format == Format::Text {
            return writeln!(out, "{shown}:{line}:{column}:{}", printable(&String::from_utf8_lossy(bytes)));
        }
        let pattern = &String::from_utf8_lossy(self.patterns[pattern]);
        serde_json::to_writer(&mut *out, &Occurrence { path, pattern, start, end, line, column })?;
        out.write_all(b"\n")
    }
}
