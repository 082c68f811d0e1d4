//! Recognises files that are the same byte for byte.

use std::io::{self, Read};

use serde::{Deserialize, Serialize};
use twox_hash::XxHash3_128;

/// A file that is not compared as text, such as a video, is read for its digest only up to this size.
pub(crate) const MAX_DIGESTED_BYTES: u64 = 32 << 20;

/// The size and the 128-bit XXH3 hash of some bytes. A cryptographic hash would slow the reading of every file, and
/// no verdict on a student rests on a digest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Digest {
    pub size: u64,
    hash: [u8; 16],
}

impl Digest {
    pub fn of(bytes: &[u8]) -> Self {
        Self { size: bytes.len() as u64, hash: XxHash3_128::oneshot(bytes).to_le_bytes() }
    }

    pub fn first_bits(&self) -> u64 {
        u128::from_le_bytes(self.hash) as u64
    }

    /// Returns `None` if the stream fails or is longer than [`MAX_DIGESTED_BYTES`].
    pub fn of_stream(stream: impl Read) -> Option<Self> {
        let mut hasher = HashWriter(XxHash3_128::new());
        let size = io::copy(&mut stream.take(MAX_DIGESTED_BYTES + 1), &mut hasher).ok()?;
        (size <= MAX_DIGESTED_BYTES).then(|| Self { size, hash: hasher.0.finish_128().to_le_bytes() })
    }
}

struct HashWriter(XxHash3_128);

impl io::Write for HashWriter {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
