//! Where each token is in its text, in four bytes a token.

use std::ops::Range;

use crate::util::ranges::Span;

const LENGTH_BITS: u32 = 8;
/// Stands for this length or more.
const LONG: u32 = (1 << LENGTH_BITS) - 1;
const START_BITS: u32 = u32::BITS - LENGTH_BITS;

/// The bytes of each token. Tokens come in the order of their starts.
#[derive(Clone, Default)]
pub(super) struct Extents {
    /// The low bits of each start, above the length.
    packed: Vec<u32>,
    /// The first token after each multiple of 16 MiB, from which the high bits of a start follow.
    laps: Vec<u32>,
    /// Each token that is [`LONG`], and its length.
    long: Vec<(u32, u32)>,
}

impl Extents {
    #[inline]
    pub fn push(&mut self, bytes: Range<usize>) {
        let (start, length) = (bytes.start as u32, (bytes.end - bytes.start) as u32);
        if length >= LONG || (start >> START_BITS) as usize > self.laps.len() {
            self.note_overflow(start, length);
        }
        self.packed.push(start << LENGTH_BITS | length.min(LONG));
    }

    #[cold]
    fn note_overflow(&mut self, start: u32, length: u32) {
        let token = self.packed.len() as u32;
        self.laps.resize((start >> START_BITS) as usize, token);
        self.long.extend((length >= LONG).then_some((token, length)));
    }

    #[inline]
    pub fn get(&self, token: u32) -> Span {
        let packed = self.packed[token as usize];
        let start = (self.laps.partition_point(|&first| first <= token) as u32) << START_BITS | packed >> LENGTH_BITS;
        match packed & LONG {
            LONG => start..start + self.long[self.long.partition_point(|&(other, _)| other < token)].1,
            length => start..start + length,
        }
    }

    /// How many tokens start before a byte.
    pub fn before(&self, byte: u32) -> u32 {
        let first_of = |lap: usize| match lap {
            0 => 0,
            _ => self.laps.get(lap - 1).map_or(self.packed.len(), |&first| first as usize),
        };
        let lap = (byte >> START_BITS) as usize;
        let in_lap = &self.packed[first_of(lap)..first_of(lap + 1)];
        (first_of(lap) + in_lap.partition_point(|&packed| packed < byte << LENGTH_BITS)) as u32
    }

    /// Hands over the extents, and leaves this empty.
    pub fn take(&mut self) -> Self {
        let (laps, long) = (std::mem::take(&mut self.laps), std::mem::take(&mut self.long));
        Self { packed: super::take_fitted(&mut self.packed), laps, long }
    }
}
