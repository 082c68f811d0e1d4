//! Searches one text for many patterns.

use std::io::Read;
use std::ops::ControlFlow;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use shingler::Settings;
use shingler::search::{Match, Searcher};

use crate::work::{self, Interruption};

/// A match, as the pattern's index, the start, the end and the line.
type MatchTuple = (usize, u64, u64, u64);

/// The offsets count characters if the text `is_unicode`, and otherwise bytes.
#[pyfunction]
pub fn find(
    py: Python<'_>,
    patterns: Vec<PyBackedBytes>,
    text: PyBackedBytes,
    is_unicode: bool,
    normalize: bool,
) -> PyResult<Vec<MatchTuple>> {
    work::run(py, 0, move |interruption| {
        let searcher = match normalize {
            true => {
                Searcher::normalized(patterns.iter().map(|bytes| String::from_utf8_lossy(bytes)), &Settings::default())?
            }
            false => Searcher::new(&patterns)?,
        };
        let (searcher, mut found) = (searcher.skipping(), Vec::new());
        // The result is ignored: a normalising searcher simply finds nothing in bytes that are not text.
        let _ = searcher.search(
            "text.txt",
            InterruptibleReader(&text, interruption),
            |Match { pattern, start, end, line, .. }, _| {
                found.push((pattern, start, end, line));
                ControlFlow::Continue(())
            },
        );
        if is_unicode && !text.is_ascii() {
            convert_to_character_offsets(&text, &mut found);
        }
        Ok(found)
    })
}

struct InterruptibleReader<'a>(&'a [u8], &'a Interruption);

impl Read for InterruptibleReader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.1.check();
        self.0.read(buffer)
    }
}

fn convert_to_character_offsets(text: &[u8], found: &mut [MatchTuple]) {
    let mut offsets: Vec<&mut u64> = found.iter_mut().flat_map(|(_, start, end, _)| [start, end]).collect();
    offsets.sort_unstable();
    let (mut last, mut characters) = (0, 0);
    for offset in offsets {
        let between = text.get(last..*offset as usize).unwrap_or_default();
        // Every byte starts a character, except for the continuation bytes of UTF-8.
        characters += between.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u64;
        last = std::mem::replace(offset, characters) as usize;
    }
}
