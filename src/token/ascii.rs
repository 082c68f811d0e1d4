//! The fast path: plain ASCII words, found 64 bytes at a time.

use wide::i8x16;

use super::{Packed, Sink, WORD};

const BLOCK: usize = 64;
const LANES: usize = 16;
/// Masks for the first 0 to 16 bytes of a word. Shifting 128 bits takes many instructions.
const FIRST_BYTES: [Packed; LANES + 1] = {
    let (mut masks, mut length) = ([0; LANES + 1], 0);
    while length < LANES {
        masks[length + 1] = masks[length] << 8 | 0xFF;
        length += 1;
    }
    masks
};

/// Passes on the plain words from `at`, which is between words, and returns where it stopped: near
/// the end of the text, or at a word that needs the full rules.
#[inline]
pub(super) fn plain_words(text: &[u8], mut at: usize, sink: &mut impl Sink) -> usize {
    const LOWER_CASE: Packed = Packed::MAX / 255 * 0x20;
    while let Some(block) = text[at..].first_chunk::<{ BLOCK + LANES }>() {
        let (in_word, joiners, foreign) = classify(block);
        let after_word = in_word << 1;
        let limit = (foreign | joiners & after_word).trailing_zeros() as usize;
        let (mut starts, mut ends) = (in_word & !after_word, !in_word & after_word);
        loop {
            let (start, end) = (starts.trailing_zeros() as usize, ends.trailing_zeros() as usize);
            if end >= limit || end - start > LANES {
                at += start.min(limit);
                if limit < BLOCK || start == 0 {
                    return at;
                }
                break;
            }
            let bytes = block[start..].first_chunk().copied().unwrap_or_default();
            let word = (Packed::from_le_bytes(bytes) | LOWER_CASE) & FIRST_BYTES[end - start];
            sink.packed(word, WORD, at + start..at + end);
            (starts, ends) = (starts & (starts - 1), ends & (ends - 1));
        }
    }
    at
}

/// One bit for each byte of a block: letters and digits, hyphens and apostrophes, and non-ASCII.
#[inline]
fn classify(block: &[u8; BLOCK + LANES]) -> (u64, u64, u64) {
    let (mut in_word, mut joiners, mut foreign) = (0, 0, 0);
    for (lane, bytes) in block[..BLOCK].as_chunks::<LANES>().0.iter().enumerate() {
        let bytes = i8x16::from_array(bytes.map(u8::cast_signed));
        let splat = |byte: u8| i8x16::splat(byte.cast_signed());
        let between = |x: i8x16, low: u8, high: u8| x.simd_gt(splat(low - 1)) & x.simd_lt(splat(high + 1));
        let bits = |mask: i8x16| u64::from(mask.to_bitmask()) << (LANES * lane);
        in_word |= bits(between(bytes | splat(0x20), b'a', b'z') | between(bytes, b'0', b'9'));
        joiners |= bits(bytes.simd_eq(splat(b'-')) | bytes.simd_eq(splat(b'\'')));
        foreign |= bits(bytes);
    }
    (in_word, joiners, foreign)
}
