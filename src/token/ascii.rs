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
