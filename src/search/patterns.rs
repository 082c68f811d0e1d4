//! The patterns to search for, and an occurrence of one.

use crate::Error;

/// All patterns in one allocation. A million separate allocations would take twice the memory.
pub(super) struct Patterns {
    bytes: Vec<u8>,
    /// Pattern `i` is `bytes[bounds[i]..bounds[i + 1]]`.
    bounds: Vec<u32>,
}

impl Patterns {
    pub fn new(given: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Result<Self, Error> {
        let mut patterns = Self { bytes: Vec::new(), bounds: vec![0] };
        for (index, pattern) in given.into_iter().enumerate() {
            if pattern.as_ref().is_empty() {
                return Err(Error::EmptyPattern { index });
            }
            patterns.bytes.extend_from_slice(pattern.as_ref());
            patterns.bounds.push(
                u32::try_from(patterns.bytes.len())
                    .map_err(|_| Error::setting("patterns", "the limit is 4 GiB in all"))?,
            );
        }
        Ok(patterns)
    }

    pub fn count(&self) -> u32 {
        self.bounds.len() as u32 - 1
    }

    #[inline]
    pub fn get(&self, pattern: u32) -> &[u8] {
        &self.bytes[self.bounds[pattern as usize] as usize..self.bounds[pattern as usize + 1] as usize]
    }
}

#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub start: usize,
    pub length: u32,
    pub pattern: u32,
}
