//! Searches the files in their order, and writes what is found.

use std::io::{self, Read, Write};
use std::ops::ControlFlow;

use crate::Unreadable;
use crate::report::{defuse, printable};
use crate::search::{Bundles, File, Match, Searcher, Stats};
use rayon::prelude::*;
use serde::Serialize;

use super::super::pipe::{CappedBuffer, FlushOnRead};
use super::super::warn;
use super::{FindFormat, OutputOptions};

const STANDARD_INPUT: &str = "(standard input)";
/// Small files are searched in parallel, in batches of less than this size. Their output is buffered so that it can be
/// written in order. A larger file is searched alone, on all threads.
const BATCH_BYTES: u64 = 2 << 20;
/// If a file's buffered output exceeds this, it is discarded, and the file is searched again when its turn comes.
const MAX_BUFFERED_BYTES: usize = 256 << 10;
/// Counted for each file besides its size, so that a batch of tiny files is bounded too.
const FILE_OVERHEAD_BYTES: u64 = 8 << 10;

#[derive(Serialize)]
struct JsonMatch<'a> {
    path: &'a str,
    pattern: &'a str,
    start: u64,
    end: u64,
    line: u64,
    column: u64,
}

pub(super) struct FindJob<'a> {
    pub searcher: Searcher,
    /// Set if zips and other bundles are searched entry by entry.
    pub bundles: Option<Bundles>,
    pub patterns: Vec<&'a [u8]>,
    pub listing: OutputOptions,
    /// Whether `--count` prints the file's name before each count. As in grep, it does not if there is only one file.
    pub counts_have_names: bool,
}

/// How the search of one file or entry went.
type SearchResult = Result<Stats, Unreadable>;

pub(super) struct FindTotals {
    pub stats: Stats,
    pub has_failed: bool,
}

impl FindTotals {
    fn add(&mut self, name: &str, result: SearchResult) {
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

impl FindJob<'_> {
    pub fn search_all(
        &self,
        reads_input: bool,
        mut files: &[File],
        out: &mut impl Write,
        totals: &mut FindTotals,
    ) -> io::Result<()> {
        if reads_input {
            let input = FlushOnRead::new(io::stdin().lock(), &mut *out);
            totals.add(STANDARD_INPUT, self.search(STANDARD_INPUT, self.counts_have_names, &input, &mut &input)?);
        }
        while !(files.is_empty() || self.listing.quiet && totals.stats.matches > 0) {
            let mut total = 0;
            let is_small = |file: &&File| {
                total += file.size.unwrap_or(BATCH_BYTES) + FILE_OVERHEAD_BYTES;
                total < BATCH_BYTES
            };
            let batch;
            (batch, files) = files.split_at(files.iter().take_while(is_small).count().max(1));
            // Gives `None` for a file that has to be searched without a buffer.
            let search_buffered = |file: &File| {
                if batch.len() == 1 {
                    return None;
                }
                let mut buffer = CappedBuffer { bytes: Vec::new(), limit: MAX_BUFFERED_BYTES };
                let results = self.search_file(file, &mut buffer).ok()?;
                Some((results, buffer.bytes))
            };
            for (file, ready) in batch.iter().zip(batch.par_iter().map(search_buffered).collect::<Vec<_>>()) {
                let results = match ready {
                    Some((results, text)) => out.write_all(&text).map(|()| results)?,
                    None => self.search_file(file, out)?,
                };
                results.into_iter().for_each(|(name, result)| totals.add(&name, result));
            }
        }
        Ok(())
    }

    /// Searches a file, or each entry if it is a bundle, and returns the results by name. It fails only if the output
    /// cannot be written.
    fn search_file(&self, file: &File, out: &mut impl Write) -> io::Result<Vec<(String, SearchResult)>> {
        let (mut results, mut written) = (Vec::new(), Ok(()));
        let mut search_entry = |name: &str, bytes: Result<Vec<u8>, Unreadable>| {
            let result = bytes.map_or_else(|cause| Ok(Err(cause)), |bytes| self.search(name, true, &bytes[..], out));
            let can_stop = self.listing.quiet && matches!(result, Ok(Ok(Stats { matches: 1.., .. })));
            written = result.map(|result| results.push((name.to_owned(), result)));
            if can_stop || written.is_err() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        };
        let is_bundle = self.bundles.as_ref().map_or(Ok(false), |bundles| bundles.open(file, &mut search_entry));
        written?;
        let own = match is_bundle {
            Ok(true) => return Ok(results),
            Ok(false) => match std::fs::File::open(&file.path) {
                Ok(reader) => self.search(&file.name, self.counts_have_names, reader, out)?,
                Err(error) => Err(error.into()),
            },
            Err(cause) => Err(cause),
        };
        results.push((file.name.clone(), own));
        Ok(results)
    }

    fn search(
        &self,
        name: &str,
        count_has_name: bool,
        reader: impl Read,
        out: &mut impl Write,
    ) -> io::Result<SearchResult> {
        let OutputOptions { count, files_with_matches, quiet, format, .. } = self.listing;
        let shown = defuse(&printable(name), "./").into_owned();
        let mut written = Ok(());
        let result = if quiet || files_with_matches {
            self.searcher.search_until_found(name, reader)
        } else if count {
            self.searcher.count(name, reader)
        } else {
            self.searcher.search(name, reader, |found, bytes| {
                written = self.write_match(name, &shown, found, bytes, out);
                if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })
        };
        written?;
        match (result.as_ref().map(|stats| stats.matches), format) {
            _ if quiet => {}
            (Ok(1..), FindFormat::Text) if files_with_matches => writeln!(out, "{shown}")?,
            (Ok(1..), FindFormat::Json) if files_with_matches => {
                writeln!(out, "{}", serde_json::json!({ "path": name }))?
            }
            _ if files_with_matches || !count => {}
            (Ok(matches), FindFormat::Json) => {
                writeln!(out, "{}", serde_json::json!({ "path": name, "count": matches }))?
            }
            (Ok(matches), FindFormat::Text) if count_has_name => writeln!(out, "{shown}:{matches}")?,
            (Ok(matches), FindFormat::Text) => writeln!(out, "{matches}")?,
            (Err(_), _) => {}
        }
        Ok(result)
    }

    fn write_match(&self, path: &str, shown: &str, found: Match, bytes: &[u8], out: &mut impl Write) -> io::Result<()> {
        let Match { pattern, start, end, line, column, .. } = found;
        if self.listing.format == FindFormat::Text {
            let text = String::from_utf8_lossy(bytes);
            return writeln!(out, "{shown}:{line}:{column}:{}", defuse(&printable(&text), ""));
        }
        let pattern = &String::from_utf8_lossy(self.patterns[pattern]);
        serde_json::to_writer(&mut *out, &JsonMatch { path, pattern, start, end, line, column })?;
        out.write_all(b"\n")
    }
}
