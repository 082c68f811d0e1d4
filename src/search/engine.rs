//! Searches bytes in memory for all patterns, on all threads.

use rayon::prelude::*;

use super::Stats;
use super::band::LengthBand;
use super::needle::Needle;
use super::patterns::{Hit, Patterns};
use crate::{Error, RollingHash};

/// How much text one task searches: enough to outweigh the cost of scheduling it, and little enough to stay in cache.
const CHUNK_BYTES: usize = 128 << 10;

pub(super) struct SearchEngine {
    patterns: Patterns,
    /// The patterns are searched either as `bands` or as `needles`. The other list is empty.
    bands: Vec<LengthBand>,
    needles: Vec<Needle>,
    /// The length of the longest pattern, in bytes.
    pub longest: usize,
}

impl SearchEngine {
    pub fn new(
        given: impl IntoIterator<Item = impl AsRef<[u8]>>,
        sliding: RollingHash,
        checking: RollingHash,
    ) -> Result<Self, Error> {
        let patterns = Patterns::new(given)?;
        let length = |&pattern: &u32| patterns.get(pattern).len();
        let mut rest: Vec<u32> = (0..patterns.count()).collect();
        let longest = rest.iter().map(length).max().unwrap_or(1);
        let mut bands = Vec::new();
        while let Some(window) = rest.iter().map(length).min() {
            // A short window matches the text often, so it must not be the filter for much longer patterns.
            let limit = window * if window < 16 { 2 } else { 4 };
            let members: Vec<u32> = rest.extract_if(.., |pattern| length(pattern) < limit).collect();
            bands.push(LengthBand::new(&patterns, &members, window, sliding, checking));
        }
        Ok(Self { patterns, bands, needles: Vec::new(), longest })
    }

    /// Switches from the rolling hash to one substring search per pattern, if the patterns are few enough.
    pub fn use_needles_if_few(&mut self) {
        if let Some(needles) = Needle::for_few(&self.patterns) {
            (self.bands, self.needles) = (Vec::new(), needles);
        }
    }

    /// How much new text to gather for one call of [`Self::search`].
    pub fn batch_bytes(&self) -> usize {
        // Searching for one needle is quicker than reading the text, so it is best done on the thread that read it.
        let chunks = if self.needles.len() == 1 { 1 } else { 4 * rayon::current_num_threads() };
        (CHUNK_BYTES * chunks).max(2 * self.longest)
    }

    /// The matches that start in the first `starts` bytes of `text`, in order.
    pub fn search(&self, text: &[u8], starts: usize, stats: &mut Stats) -> impl Iterator<Item = Hit> + use<> {
        let size = CHUNK_BYTES.max(4 * self.longest);
        let search_chunk = |chunk: usize| {
            let (offset, mut hits, mut stats) = (chunk * size, Vec::new(), Stats::default());
            let (text, starts) = (&text[offset..], size.min(starts - offset));
            self.bands.iter().for_each(|band| band.search(&self.patterns, text, starts, &mut hits, &mut stats));
            self.needles.iter().for_each(|needle| needle.search(text, starts, &mut hits));
            stats.matches = hits.len() as u64;
            hits.sort_by_key(|hit| (hit.start, hit.length));
            hits.iter_mut().for_each(|hit| hit.start += offset);
            (hits, stats)
        };
        let chunks: Vec<_> = (0..starts.div_ceil(size)).into_par_iter().map(search_chunk).collect();
        chunks.iter().for_each(|(_, chunk_stats)| *stats += *chunk_stats);
        chunks.into_iter().flat_map(|(hits, _)| hits)
    }
}
