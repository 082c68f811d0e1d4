//! Searches bytes in memory for all patterns, on all threads.

use rayon::prelude::*;

use super::Stats;
use super::band::Band;
use crate::{Error, RollingHash};

/// The text that one thread takes at a time: enough to repay the handover, and within its cache.
const PIECE_BYTES: usize = 128 << 10;

/// All patterns in one allocation, since a million of their own would cost as much again.
pub(super) struct Patterns {
    bytes: Vec<u8>,
    bounds: Vec<u32>,
}

impl Patterns {
    #[inline]
    pub fn get(&self, pattern: u32) -> &[u8] {
        &self.bytes[self.bounds[pattern as usize] as usize..self.bounds[pattern as usize + 1] as usize]
    }
}

#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub start: usize,
    pub length: u32,
    pub pattern: u32,
}

pub(super) struct Engine {
    patterns: Patterns,
    bands: Vec<Band>,
    pub longest: usize,
}

impl Engine {
    pub fn new(
        given: impl IntoIterator<Item = impl AsRef<[u8]>>,
        sliding: RollingHash,
        checking: RollingHash,
    ) -> Result<Self, Error> {
        let mut patterns = Patterns { bytes: Vec::new(), bounds: vec![0] };
        for (index, pattern) in given.into_iter().enumerate() {
            if pattern.as_ref().is_empty() {
                return Err(Error::EmptyPattern { index });
            }
            patterns.bytes.extend_from_slice(pattern.as_ref());
            patterns.bounds.push(
                u32::try_from(patterns.bytes.len())
                    .map_err(|_| Error::setting("patterns", "the limit is 4 GiB in all"))?,
            );
        }
        let length = |&pattern: &u32| patterns.get(pattern).len();
        let mut rest: Vec<u32> = (0..patterns.bounds.len() as u32 - 1).collect();
        let longest = rest.iter().map(length).max().unwrap_or(1);
        let mut bands = Vec::new();
        while let Some(window) = rest.iter().map(length).min() {
            // A short window agrees with the text often, so it must not stand for much longer patterns.
            let limit = window * if window < 16 { 2 } else { 4 };
            let members: Vec<u32> = rest.extract_if(.., |pattern| length(pattern) < limit).collect();
            bands.push(Band::new(&patterns, &members, window, sliding, checking));
        }
        Ok(Self { patterns, bands, longest })
    }

    /// How much new text to gather for one call of [`Self::search`].
    pub fn batch_bytes(&self) -> usize {
        (PIECE_BYTES * 4 * rayon::current_num_threads()).max(2 * self.longest)
    }

    /// The matches that start in the first `starts` bytes of `text`, in order.
    pub fn search(&self, text: &[u8], starts: usize, stats: &mut Stats) -> impl Iterator<Item = Hit> + use<> {
        let size = PIECE_BYTES.max(4 * self.longest);
        let search_piece = |piece: usize| {
            let (offset, mut hits, mut stats) = (piece * size, Vec::new(), Stats::default());
            for band in &self.bands {
                band.search(&self.patterns, &text[offset..], size.min(starts - offset), &mut hits, &mut stats);
            }
            hits.sort_by_key(|hit| hit.start);
            hits.iter_mut().for_each(|hit| hit.start += offset);
            (hits, stats)
        };
        let pieces: Vec<_> = (0..starts.div_ceil(size)).into_par_iter().map(search_piece).collect();
        pieces.iter().for_each(|piece| *stats += piece.1);
        pieces.into_iter().flat_map(|piece| piece.0)
    }
}
