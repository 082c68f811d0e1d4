//! The hot loop: hashes every window of a text and tests it against a filter.

use crate::hash::{BloomFilter, RollingHash, mix};

/// Each step of a rolling hash has to wait for the previous step's multiplication, so this many parts of the text are
/// hashed in an interleaved loop. In measurements this beats AVX-512, whose gathers from the filter are slow.
const STREAMS: usize = 4;

pub(super) struct WindowHasher {
    hash: RollingHash,
    pub window: usize,
    /// `byte * base^window` for each byte value: what a window's first byte contributes to its fingerprint, and what is
    /// subtracted when it leaves the window.
    leaving: Box<[u64; 256]>,
}

impl WindowHasher {
    pub fn new(hash: RollingHash, window: usize) -> Self {
        let power = hash.power(window);
        Self { hash, window, leaving: Box::new(std::array::from_fn(|byte| (byte as u64).wrapping_mul(power))) }
    }

    /// The value that is looked up in the filter. Modulo 2^64, a window's last byte affects only the low bits of its
    /// hash, while the filter reads the high bits. So the fingerprint is the hash times the base, which takes no extra
    /// step when rolling.
    pub fn fingerprint(&self, window: &[u8]) -> u64 {
        let hash = self.hash.of(window);
        if self.hash.wraps() { self.hash.push(hash, 0) } else { mix(hash) }
    }

    /// The start and the fingerprint of each window of `text` that passes the filter, in order.
    pub fn candidates(&self, text: &[u8], filter: &BloomFilter) -> Vec<(usize, u64)> {
        if !self.hash.wraps() {
            let windows = self.hash.windows(text, self.window).map(mix).enumerate();
            return windows.filter(|&(_, fingerprint)| filter.may_contain(fingerprint)).collect();
        }
        let Some(steps) = text.len().checked_sub(self.window) else { return Vec::new() };
        // Each stream starts by hashing a whole window, which is not worth it for a short text.
        let per_stream = if steps >= 4 * STREAMS * self.window { steps / STREAMS } else { 0 };
        let mut found =
            if per_stream > 0 { self.streams::<STREAMS>(text, 0, per_stream, filter).concat() } else { Vec::new() };
        let [rest] = self.streams(text, per_stream * STREAMS, steps - per_stream * STREAMS, filter);
        found.extend(rest);
        let last = self.fingerprint(&text[steps..]);
        found.extend(filter.may_contain(last).then_some((steps, last)));
        found
    }

    /// Tests `N` consecutive runs of `per_stream` windows from offset `first`, and returns each run's candidates.
    fn streams<const N: usize>(
        &self,
        text: &[u8],
        first: usize,
        per_stream: usize,
        filter: &BloomFilter,
    ) -> [Vec<(usize, u64)>; N] {
        #[cold]
        fn push_candidate(found: &mut Vec<(usize, u64)>, start: usize, fingerprint: u64) {
            found.push((start, fingerprint));
        }
        let base = self.hash.power(1);
        let starts: [usize; N] = std::array::from_fn(|stream| first + stream * per_stream);
        let mut states = starts.map(|start| self.fingerprint(&text[start..][..self.window]));
        let leaving = starts.map(|start| &text[start..][..per_stream]);
        let entering = starts.map(|start| &text[start + self.window..][..per_stream]);
        let mut found = [const { Vec::new() }; N];
        for step in 0..per_stream {
            for stream in 0..N {
                let state = states[stream];
                if filter.may_contain(state) {
                    push_candidate(&mut found[stream], starts[stream] + step, state);
                }
                let change =
                    u64::from(entering[stream][step]).wrapping_sub(self.leaving[usize::from(leaving[stream][step])]);
                states[stream] = state.wrapping_add(change).wrapping_mul(base);
            }
        }
        found
    }
}
