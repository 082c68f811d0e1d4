//! The byte range of each token in its text, delta-encoded in about 1.25 bytes per token.

use std::ops::Range;

use crate::util::ranges::Span;

const LENGTH_BITS: u32 = 5;
const MAX_LENGTH: u32 = (1 << LENGTH_BITS) - 1;
const MAX_GAP: u32 = (1 << (u8::BITS - LENGTH_BITS)) - 1;
/// The code of a token whose range is stored in full, because it is empty, too long, too far from the previous token or
/// overlaps it.
const ESCAPE: u8 = 0;
/// The number of tokens between checkpoints, which bounds how many codes a lookup has to decode.
const STRIDE: usize = 32;

/// The byte ranges of tokens, which must be pushed in the order of their starts.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Extents {
    /// One byte for each token: `gap << LENGTH_BITS | length`, where the gap is measured from the end of the previous
    /// token. If that does not fit, the code is [`ESCAPE`].
    codes: Vec<u8>,
    /// The ranges of the tokens whose code is [`ESCAPE`], in order.
    escaped: Vec<Span>,
    checkpoints: Vec<Checkpoint>,
    last_end: u32,
}

/// The state of the decoder before some token, so that decoding can start there.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Checkpoint {
    last_end: u32,
    escaped_before: u32,
}

impl Extents {
    pub fn len(&self) -> usize {
        self.codes.len()
    }

    #[inline]
    pub fn push(&mut self, bytes: Range<usize>) {
        let (start, end) = (bytes.start as u32, bytes.end as u32);
        if self.codes.len().is_multiple_of(STRIDE) {
            self.checkpoints.push(Checkpoint { last_end: self.last_end, escaped_before: self.escaped.len() as u32 });
        }
        let (gap, length) = (start.wrapping_sub(self.last_end), end - start);
        if gap <= MAX_GAP && (1..=MAX_LENGTH).contains(&length) {
            self.codes.push((gap << LENGTH_BITS | length) as u8);
        } else {
            self.codes.push(ESCAPE);
            self.escaped.push(start..end);
        }
        self.last_end = end;
    }

    #[inline]
    fn decode(&self, cursor: &mut Checkpoint, code: u8) -> Span {
        let bytes = if code == ESCAPE {
            cursor.escaped_before += 1;
            self.escaped[cursor.escaped_before as usize - 1].clone()
        } else {
            let start = cursor.last_end + u32::from(code >> LENGTH_BITS);
            start..start + (u32::from(code) & MAX_LENGTH)
        };
        cursor.last_end = bytes.end;
        bytes
    }

    /// The byte ranges of a token and of all the tokens after it.
    #[inline]
    pub fn starting_at(&self, token: u32) -> impl Iterator<Item = Span> + '_ {
        let (checkpoint, token) = (token as usize / STRIDE, token as usize);
        let mut cursor = self.checkpoints.get(checkpoint).copied().unwrap_or_default();
        self.codes[checkpoint * STRIDE..token].iter().for_each(|&code| _ = self.decode(&mut cursor, code));
        self.codes[token..].iter().map(move |&code| self.decode(&mut cursor, code))
    }

    /// The byte range from the start of the first of these tokens to the end of the last.
    pub fn of(&self, tokens: &Span) -> Span {
        let mut ahead = self.starting_at(tokens.start);
        let first = ahead.next().expect("the token exists");
        match tokens.len() {
            length @ 1..=STRIDE => first.start..ahead.take(length - 1).fold(first.end, |_, later| later.end),
            _ => first.start..self.get(tokens.end - 1).end,
        }
    }

    #[inline]
    fn get(&self, token: u32) -> Span {
        self.starting_at(token).next().expect("the token exists")
    }

    /// How many tokens start before a byte.
    pub fn before(&self, byte: u32) -> u32 {
        let (mut low, mut high) = (0, self.checkpoints.len());
        while high - low > 1 {
            let middle = low.midpoint(high);
            if self.get((middle * STRIDE) as u32).start < byte { low = middle } else { high = middle }
        }
        let first = (low * STRIDE) as u32;
        first + self.starting_at(first).take_while(|bytes| bytes.start < byte).count() as u32
    }

    /// Returns the extents, and leaves `self` empty for reuse.
    pub fn take(&mut self) -> Self {
        Self {
            codes: super::take_fitted(&mut self.codes),
            escaped: super::take_fitted(&mut self.escaped),
            checkpoints: super::take_fitted(&mut self.checkpoints),
            last_end: std::mem::take(&mut self.last_end),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::util::ranges::index;

    /// Ranges in the order of their starts. Some are empty, too long or too far apart to encode, and some overlap.
    fn random_ranges(rng: &mut fastrand::Rng, count: usize) -> Vec<Span> {
        let mut previous = 0..0;
        let next = |_| {
            let start = if rng.u32(..10) == 0 { previous.start } else { previous.end + rng.u32(..=MAX_GAP + 1) };
            previous = start..start + rng.u32(..=MAX_LENGTH + 2);
            previous.clone()
        };
        (0..count).map(next).collect()
    }

    #[test]
    fn agrees_with_a_list_of_ranges() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut buffer = Extents::default();
        for count in 0..=3 * STRIDE + 1 {
            let naive = random_ranges(&mut rng, count);
            naive.iter().for_each(|bytes| buffer.push(index(bytes)));
            let extents = buffer.take();
            assert_eq!(extents.len(), count);
            for first in 0..=count {
                assert_eq!(extents.starting_at(first as u32).collect::<Vec<_>>(), naive[first..]);
                for last in first..count {
                    assert_eq!(extents.of(&(first as u32..last as u32 + 1)), naive[first].start..naive[last].end);
                }
            }
            for byte in 0..naive.last().map_or(0, |last| last.end) + 2 {
                assert_eq!(extents.before(byte) as usize, naive.iter().filter(|bytes| bytes.start < byte).count());
            }
        }
    }
}
