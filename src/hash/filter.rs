/// A set of fingerprints in a few bits each, which may answer "yes" wrongly but never "no".
///
/// It stands in front of a table: being small it stays in cache, and being nearly always "no" it
/// keeps the branch predictable. A fingerprint sets two bits of one word, chosen by its top 32 bits.
pub(crate) struct BloomFilter {
    words: Vec<u64>,
}

impl BloomFilter {
    /// An empty filter of at least `bits` bits, up to 8 MiB.
    pub fn with_bits(bits: usize) -> Self {
        Self { words: vec![0; (bits / 64).clamp(1, 1 << 20).next_power_of_two()] }
    }

    #[inline]
    fn place(&self, fingerprint: u64) -> (usize, u64) {
        (
            (fingerprint >> 44) as usize & (self.words.len() - 1),
            1 << (fingerprint >> 32 & 63) | 1 << (fingerprint >> 38 & 63),
        )
    }

    /// Adds a fingerprint, and says whether it seemed to be there already.
    #[inline]
    pub fn insert(&mut self, fingerprint: u64) -> bool {
        self.insert_if(fingerprint, true)
    }

    /// [`Self::insert`] without a branch, for when `wanted` is unpredictable.
    #[inline]
    pub fn insert_if(&mut self, fingerprint: u64, wanted: bool) -> bool {
        let (word, bits) = self.place(fingerprint);
        let present = self.words[word] & bits == bits;
        self.words[word] |= bits * u64::from(wanted);
        present
    }

    #[inline]
    pub fn may_contain(&self, fingerprint: u64) -> bool {
        let (word, bits) = self.place(fingerprint);
        self.words[word] & bits == bits
    }
}
