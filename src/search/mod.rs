//! Searches for many patterns in one pass, with the Rabin-Karp algorithm.
//!
//! Patterns are sorted into bands of similar length, so that one short pattern does not force a short window on
//! all. Each band slides the rolling hash over the text once. A hit is checked with a second hash, modulo a prime,
//! of the pattern's whole length, and only then are bytes compared.
//!
//! ```
//! let searcher = shingler::search::Searcher::new(["AABA", "CAAD"])?;
//! let found = searcher.find_all(b"AABAACAADAABAAABAA");
//! let places: Vec<_> = found.iter().map(|found| (found.pattern, found.start)).collect();
//! assert_eq!(places, [(0, 0), (1, 5), (0, 9), (0, 13)]);
//! # Ok::<(), shingler::Error>(())
//! ```

mod band;
mod bundles;
mod engine;
mod exact;
mod files;
mod needle;
mod normalized;
mod patterns;
mod shared_prefix;
mod window_hasher;

use std::io::Read;
use std::ops::{AddAssign, ControlFlow};

#[doc(hidden)]
pub use bundles::Bundles;
use engine::SearchEngine;
use exact::Goal;
pub use files::{File, files};

use crate::extract::Extractor;
use crate::{Error, RollingHash, Settings, Unreadable};

/// A set of patterns, compiled for searching. A search runs on the current rayon thread pool.
///
/// Every occurrence is reported, overlapping ones too, in the order of their starts and then their
/// ends. A pattern that is given twice is reported once, as the first.
pub struct Searcher {
    engine: SearchEngine,
    /// Present if text is read and normalised as a scan would.
    extractor: Option<Extractor>,
}

/// One occurrence of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Match {
    /// The pattern's index among those given, from 0.
    pub pattern: usize,
    /// The offset of its first byte.
    pub start: u64,
    /// The offset after its last byte.
    pub end: u64,
    /// The line of its first byte, from 1. A line ends in LF.
    pub line: u64,
    /// The position of its first byte in that line, from 1.
    pub column: u64,
}

/// How much work a search did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The windows that were hashed.
    pub windows: u64,
    /// The times that both hashes agreed with a pattern's, so that the bytes were compared.
    pub hash_hits: u64,
    /// The hash hits whose bytes differed.
    pub spurious_hits: u64,
    /// The hash hits whose bytes were equal.
    pub matches: u64,
}

impl AddAssign for Stats {
    fn add_assign(&mut self, other: Self) {
        self.windows += other.windows;
        self.hash_hits += other.hash_hits;
        self.spurious_hits += other.spurious_hits;
        self.matches += other.matches;
    }
}

impl std::fmt::Debug for Searcher {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Searcher").finish_non_exhaustive()
    }
}

impl Searcher {
    /// Searches for these exact bytes.
    ///
    /// # Errors
    ///
    /// [`Error::EmptyPattern`], or [`Error::Setting`] if the patterns exceed 4 GiB in all.
    pub fn new(patterns: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<Self, Error> {
        Self::with_hashes(patterns, RollingHash::default(), RollingHash::PRIME)
    }

    /// As [`Self::new`], with a chosen hash to slide over the text and another to check its hits.
    /// The matches are the same whatever the hashes.
    ///
    /// # Errors
    ///
    /// As [`Self::new`].
    pub fn with_hashes(
        patterns: impl IntoIterator<Item = impl AsRef<[u8]>>,
        sliding: RollingHash,
        checking: RollingHash,
    ) -> Result<Self, Error> {
        Ok(Self { engine: SearchEngine::new(patterns, sliding, checking)?, extractor: None })
    }

    /// Searches for these words, whatever their case, punctuation and spacing, in text that is read as a scan reads it.
    /// Of the settings, only `encoding` applies.
    ///
    /// Offsets count bytes of the input. If its text has to be extracted, as from a PDF, they count
    /// bytes of that text in UTF-8.
    ///
    /// # Errors
    ///
    /// As [`Self::new`], or the encoding is unknown.
    pub fn normalized(patterns: impl IntoIterator<Item = impl AsRef<str>>, settings: &Settings) -> Result<Self, Error> {
        let patterns = patterns.into_iter().map(|pattern| normalized::pattern(pattern.as_ref()));
        Ok(Self {
            extractor: Some(Extractor::new(&Settings { ocr: None, ..settings.clone() })?),
            ..Self::new(patterns)?
        })
    }

    /// Searches for up to eight patterns by skipping through the text, which is many times quicker than hashing it. The
    /// matches are the same, but `matches` is then the only one of the [`Stats`] that is counted. With more than eight
    /// patterns this has no effect.
    #[must_use]
    pub fn skipping(mut self) -> Self {
        self.engine.use_needles_if_few();
        self
    }

    /// All matches in some bytes. A normalising searcher finds none in bytes that are not text.
    pub fn find_all(&self, text: &[u8]) -> Vec<Match> {
        let mut matches = Vec::new();
        let _ = self.search("", text, |found, _| {
            matches.push(found);
            ControlFlow::Continue(())
        });
        matches
    }

    /// Calls `visit` with each match in a stream and the bytes that matched, until it breaks. Memory
    /// does not grow with the stream. `name` is its file name, if it has one.
    ///
    /// # Errors
    ///
    /// The reader fails, or a normalising searcher finds no text in it.
    pub fn search(
        &self,
        name: &str,
        reader: impl Read,
        mut visit: impl FnMut(Match, &[u8]) -> ControlFlow<()>,
    ) -> Result<Stats, Unreadable> {
        match &self.extractor {
            None => Ok(exact::search(&self.engine, reader, Goal::Visit(&mut visit))?),
            Some(extractor) => normalized::search(&self.engine, extractor, name, reader, &mut visit),
        }
    }

    /// Counts the matches in a stream, and returns the count in [`Stats::matches`]. This is quicker than visiting them.
    ///
    /// # Errors
    ///
    /// As [`Self::search`].
    pub fn count(&self, name: &str, reader: impl Read) -> Result<Stats, Unreadable> {
        match &self.extractor {
            None => Ok(exact::search(&self.engine, reader, Goal::Count)?),
            Some(_) => self.search(name, reader, |_, _| ControlFlow::Continue(())),
        }
    }

    /// Reads a stream only until it has a match. `matches` is 0 if it has none.
    ///
    /// # Errors
    ///
    /// As [`Self::search`].
    pub fn search_until_found(&self, name: &str, reader: impl Read) -> Result<Stats, Unreadable> {
        match &self.extractor {
            None => Ok(exact::search(&self.engine, reader, Goal::First)?),
            Some(_) => self.search(name, reader, |_, _| ControlFlow::Break(())),
        }
    }
}

/// Takes each match and its bytes, and says whether to go on.
type MatchVisitor<'a> = dyn FnMut(Match, &[u8]) -> ControlFlow<()> + 'a;

/// A position in a stream, with its line. It only moves forward.
#[derive(Default)]
struct Cursor {
    offset: u64,
    lines_passed: u64,
    line_start: u64,
}

impl Cursor {
    /// Moves past some text. `measure` gives the length that a part of it had in the stream, before decoding.
    #[inline]
    fn pass(&mut self, mut text: &[u8], measure: impl Fn(&[u8]) -> usize) {
        // Where matches are dense, calling `memrchr` on the few bytes between them would cost more than finding them
        // did.
        if (text.len() > 8 || text.contains(&b'\n'))
            && let Some(last) = memchr::memrchr(b'\n', text)
        {
            let lines;
            (lines, text) = text.split_at(last + 1);
            self.lines_passed += memchr::memchr_iter(b'\n', lines).count() as u64;
            self.offset += measure(lines) as u64;
            self.line_start = self.offset;
        }
        self.offset += measure(text) as u64;
    }

    #[inline]
    fn match_here(&self, pattern: u32, length: usize) -> Match {
        let Self { offset, lines_passed, line_start } = *self;
        Match {
            pattern: pattern as usize,
            start: offset,
            end: offset + length as u64,
            line: lines_passed + 1,
            column: offset - line_start + 1,
        }
    }
}
