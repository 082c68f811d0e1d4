//! The fast path: a plain ASCII word, found and lower-cased sixteen bytes at a time.

use super::vocabulary::Packed;

const fn each_byte(byte: u8) -> u128 {
    u128::MAX / 255 * byte as u128
}

/// The lower-cased word at the start of `text` and its length, if no rule beyond ASCII's applies.
#[inline]
pub(super) fn plain_word(text: &[u8]) -> Option<(Packed, usize)> {
    let bytes = u128::from_le_bytes(*text.first_chunk()?);
    let seven_bits = bytes & each_byte(0x7F);
    let lower = seven_bits | each_byte(0x20);
    // Adding `0x80 - n` to a seven-bit byte sets its top bit if the byte is at least n.
    let between = |x: u128, low: u8, high: u8| (x + each_byte(0x80 - low)) & !(x + each_byte(0x7F - high));
    let in_word = (between(lower, b'a', b'z') | between(seven_bits, b'0', b'9')) & !bytes;
    let length = (!in_word & each_byte(0x80)).trailing_zeros() as usize / 8;
    if length == 0 || length == 16 || matches!(text[length], b'-' | b'\'' | 0x80..) {
        return None;
    }
    Some((lower & ((1 << (8 * length)) - 1), length))
}
