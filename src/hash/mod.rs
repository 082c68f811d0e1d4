//! The rolling hash and the fingerprint filter. Nothing here knows of documents.

mod filter;
mod rolling;

pub(crate) use filter::BloomFilter;
pub use rolling::RollingHash;

/// An odd constant with well-spread bits: 2^64 divided by the golden ratio.
pub(crate) const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;

/// Scrambles a value so that any slice of its bits can index a table.
#[inline]
pub(crate) fn mix(value: u64) -> u64 {
    let product = u128::from(value ^ GOLDEN_RATIO.rotate_left(23)) * u128::from(GOLDEN_RATIO);
    (product >> 64) as u64 ^ product as u64
}

/// A hash of some bytes that is the same on every platform and in every run.
pub(crate) fn stable_hash(bytes: &[u8]) -> u64 {
    bytes.chunks(8).fold(bytes.len() as u64, |hash, chunk| {
        let mut word = [0; 8];
        word[..chunk.len()].copy_from_slice(chunk);
        mix(mix(hash) ^ u64::from_le_bytes(word))
    })
}
