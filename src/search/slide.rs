//! The hot loop: hashes every window of a text and tests it against a filter.

use crate::hash::{BloomFilter, RollingHash, mix};

/// Each step waits for the multiplication of the step before, so several stretches of the text are
/// hashed in turn. Measured, this beats AVX-512 lanes, whose gathers from the filter are slow.
const STREAMS: usize = 4;

pub(super) struct Slider {
    hash: RollingHash,
    pub window: usize,
    /// What each byte adds to a window's state by standing first in it.
    leaving: Box<[u64; 256]>,
}

impl Slider {
    pub fn new(hash: RollingHash, window: usize) -> Self {
        let power = hash.power(window);
        Self { hash, window, leaving: Box::new(std::array::from_fn(|byte| (byte as u64).wrapping_mul(power))) }
    }

    /// Modulo 2^64 a window's last byte reaches only the low bits of its hash, and the filter reads
    /// the high ones. So the fingerprint is the hash times the base, which costs no extra step.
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
        // Each stream starts by hashing a whole window, which a short stretch does not repay.
        let each = if steps >= 4 * STREAMS * self.window { steps / STREAMS } else { 0 };
        let mut found = if each > 0 { self.streams::<STREAMS>(text, 0, each, filter).concat() } else { Vec::new() };
        let [rest] = self.streams(text, each * STREAMS, steps - each * STREAMS, filter);
        found.extend(rest);
        let last = self.fingerprint(&text[steps..]);
        found.extend(filter.may_contain(last).then_some((steps, last)));
        found
    }

    /// Tests `N` stretches of `each` windows, the first of which starts at `first`.
    fn streams<const N: usize>(
        &self,
        text: &[u8],
        first: usize,
        each: usize,
        filter: &BloomFilter,
    ) -> [Vec<(usize, u64)>; N] {
        #[cold]
        fn note(found: &mut Vec<(usize, u64)>, start: usize, fingerprint: u64) {
            found.push((start, fingerprint));
        }
        let base = self.hash.power(1);
        let starts: [usize; N] = std::array::from_fn(|stream| first + stream * each);
        let mut states = starts.map(|start| self.fingerprint(&text[start..][..self.window]));
        let leaving = starts.map(|start| &text[start..][..each]);
        let entering = starts.map(|start| &text[start + self.window..][..each]);
        let mut found = [const { Vec::new() }; N];
        for step in 0..each {
            for stream in 0..N {
                let state = states[stream];
                if filter.may_contain(state) {
                    note(&mut found[stream], starts[stream] + step, state);
                }
                let change =
                    u64::from(entering[stream][step]).wrapping_sub(self.leaving[usize::from(leaving[stream][step])]);
                states[stream] = state.wrapping_add(change).wrapping_mul(base);
            }
        }
        found
    }
}
