//! The fast path: plain ASCII words, found 64 bytes at a time.

use wide::i8x16;

use super::{Packed, Sink, WORD};

const BLOCK: usize = 64;
const LANES: usize = 16;
/// Masks that keep the first 0 to 16 bytes of a word. A lookup is faster than a 128-bit shift.
const FIRST_BYTES: [Packed; LANES + 1] = {
    let (mut masks, mut length) = ([0; LANES + 1], 0);
    while length < LANES {
        masks[length + 1] = masks[length] << 8 | 0xFF;
        length += 1;
    }
    masks
};

/// Sends the plain ASCII words from `at` onwards to the sink. `at` must be between words.
///
/// Returns the offset where it stopped: near the end of the text, or at a word that needs the full rules. Such a word
/// is longer than 16 bytes, or is followed by a hyphen, an apostrophe or a character outside ASCII.
#[inline]
pub(super) fn plain_words(text: &[u8], mut at: usize, sink: &mut impl Sink) -> usize {
    /// Bit 5 of every byte. Setting it puts a letter in lower case, and digits have it already.
    const LOWER_CASE: Packed = Packed::MAX / 255 * 0x20;
    // The extra `LANES` bytes allow a 16-byte load at any word in the block.
    while let Some(block) = text[at..].first_chunk::<{ BLOCK + LANES }>() {
        let (in_word, joiners, non_ascii) = classify(block);
        let after_word = in_word << 1;
        // The first byte in the block that needs the full rules, or 64 if there is none.
        let limit = (non_ascii | joiners & after_word).trailing_zeros() as usize;
        let (mut starts, mut ends) = (in_word & !after_word, !in_word & after_word);
        loop {
            let (start, end) = (starts.trailing_zeros() as usize, ends.trailing_zeros() as usize);
            if end >= limit || end - start > LANES {
                at += start.min(limit);
                // Otherwise the next block starts at this word, which may only have been cut off by this one's end.
                if limit < BLOCK || start == 0 {
                    return at;
                }
                break;
            }
            let bytes = block[start..].first_chunk().copied().unwrap_or_default();
            let word = (Packed::from_le_bytes(bytes) | LOWER_CASE) & FIRST_BYTES[end - start];
            sink.packed(word, WORD, at + start..at + end);
            // Clear the lowest set bit of each mask, to move to the next word.
            (starts, ends) = (starts & (starts - 1), ends & (ends - 1));
        }
    }
    at
}

/// Returns three masks with one bit for each byte of a block: letters and digits, hyphens and apostrophes, and bytes
/// outside ASCII.
#[inline]
fn classify(block: &[u8; BLOCK + LANES]) -> (u64, u64, u64) {
    let (mut in_word, mut joiners, mut non_ascii) = (0, 0, 0);
    for (lane, bytes) in block[..BLOCK].as_chunks::<LANES>().0.iter().enumerate() {
        let bytes = i8x16::from_array(bytes.map(u8::cast_signed));
        let splat = |byte: u8| i8x16::splat(byte.cast_signed());
        let between = |x: i8x16, low: u8, high: u8| x.simd_gt(splat(low - 1)) & x.simd_lt(splat(high + 1));
        let bits = |mask: i8x16| u64::from(mask.to_bitmask()) << (LANES * lane);
        in_word |= bits(between(bytes | splat(0x20), b'a', b'z') | between(bytes, b'0', b'9'));
        joiners |= bits(bytes.simd_eq(splat(b'-')) | bytes.simd_eq(splat(b'\'')));
        non_ascii |= bits(bytes);
    }
    (in_word, joiners, non_ascii)
}

#[cfg(test)]
mod tests {
    use std::ops::Range;

    use super::*;
    use crate::token::packed_length;

    #[derive(Default)]
    struct Collected(Vec<(Vec<u8>, Range<usize>)>);

    impl Sink for Collected {
        fn packed(&mut self, word: Packed, width: u32, bytes: Range<usize>) {
            assert_eq!(width, WORD);
            self.0.push((word.to_le_bytes()[..packed_length(word)].to_vec(), bytes));
        }

        fn word(&mut self, _: &str, _: u32, _: Range<usize>) {
            unreachable!("the fast path packs every word");
        }
    }

    /// Reads one byte at a time, up to the end or the first word that needs the full rules.
    fn naive_words(text: &[u8], mut at: usize) -> (Collected, usize) {
        let mut words = Collected::default();
        while text.get(at).is_some_and(u8::is_ascii) {
            let end = at + text[at..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
            if end == at {
                at += 1;
            } else if end - at > LANES || matches!(text.get(end), Some(b'-' | b'\'' | 0x80..)) {
                break;
            } else {
                words.0.push((text[at..end].to_ascii_lowercase(), at..end));
                at = end;
            }
        }
        (words, at)
    }

    #[test]
    fn agrees_with_reading_byte_by_byte() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let mut text = Vec::new();
            for _ in 0..rng.usize(..60) {
                let max_length = if rng.u32(..50) == 0 { 2 * BLOCK } else { LANES };
                text.extend((0..rng.usize(..=max_length)).map(|_| rng.alphanumeric() as u8));
                text.push(match rng.u32(..40) {
                    0 => rng.u8(..),
                    1..10 => rng.u8(..0x80),
                    _ => b' ',
                });
            }
            let start = text.iter().position(|&byte| byte == b' ').unwrap_or(0);
            let mut found = Collected::default();
            let stop = plain_words(&text, start, &mut found);

            let (Collected(mut expected), naive_stop) = naive_words(&text, start);
            let is_near_end = text.len() - stop < BLOCK + LANES;
            assert!(stop == naive_stop || stop < naive_stop && is_near_end);
            expected.retain(|(_, bytes)| bytes.start < stop);
            assert_eq!(found.0, expected);
            assert!(found.0.iter().all(|(_, bytes)| bytes.end <= stop));
        }
    }
}
