/// A blocked Bloom filter of fingerprints. It can give false positives, but no false negatives.
///
/// It is checked before a larger table. The filter is small enough to stay in cache, and it nearly always answers "no",
/// which keeps the branch predictable. A fingerprint sets two bits in one 64-bit word, so a lookup takes one memory
/// access.
pub(crate) struct BloomFilter {
    words: Vec<u64>,
}

impl BloomFilter {
    /// An empty filter of at least `bits` bits, up to 8 MiB.
    pub fn with_bits(bits: usize) -> Self {
        Self { words: vec![0; (bits / 64).clamp(1, 1 << 20).next_power_of_two()] }
    }

    /// The index of a fingerprint's word, and the mask of its two bits. Only the top 32 bits of the fingerprint are
    /// used: 20 for the word, and 6 for each bit.
    #[inline]
    fn word_and_mask(&self, fingerprint: u64) -> (usize, u64) {
        let word = (fingerprint >> 44) as usize & (self.words.len() - 1);
        let (first_bit, second_bit) = ((fingerprint >> 32) & 63, (fingerprint >> 38) & 63);
        (word, (1 << first_bit) | (1 << second_bit))
    }

    /// Adds a fingerprint, and says whether it seemed to be there already.
    #[inline]
    pub fn insert(&mut self, fingerprint: u64) -> bool {
        self.insert_if(fingerprint, true)
    }

    /// As [`Self::insert`], but adds the fingerprint only if it is `wanted`. It does not branch, so it suits an
    /// unpredictable condition.
    #[inline]
    pub fn insert_if(&mut self, fingerprint: u64, wanted: bool) -> bool {
        let (word, mask) = self.word_and_mask(fingerprint);
        let present = self.words[word] & mask == mask;
        self.words[word] |= mask * u64::from(wanted);
        present
    }

    #[inline]
    pub fn may_contain(&self, fingerprint: u64) -> bool {
        let (word, mask) = self.word_and_mask(fingerprint);
        self.words[word] & mask == mask
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn has_no_false_negatives_at_any_size() {
        let mut rng = fastrand::Rng::with_seed(1);
        for bits in [0, 64, 1000, 1 << 16] {
            let (mut filter, mut set) = (BloomFilter::with_bits(bits), HashSet::new());
            let pool: Vec<u64> = (0..500).map(|_| rng.u64(..)).collect();
            for _ in 0..1000 {
                let fingerprint = pool[rng.usize(..pool.len())];
                let seemed_present = filter.may_contain(fingerprint);
                assert_eq!(filter.insert(fingerprint), seemed_present);
                let is_new = set.insert(fingerprint);
                assert!(is_new || seemed_present);
            }
            assert!(set.iter().all(|&fingerprint| filter.may_contain(fingerprint)));
        }
    }

    #[test]
    fn has_few_false_positives_at_16_bits_per_fingerprint() {
        let mut rng = fastrand::Rng::with_seed(2);
        let mut filter = BloomFilter::with_bits(16 * 4096);
        for _ in 0..4096 {
            filter.insert(rng.u64(..));
        }
        // About 2% are expected.
        let false_positives = (0..10_000).filter(|_| filter.may_contain(rng.u64(..))).count();
        assert!(false_positives < 300, "{false_positives}");
    }

    #[test]
    fn insert_if_adds_only_what_is_wanted() {
        let (mut filter, fingerprint) = (BloomFilter::with_bits(1024), crate::hash::mix(1));
        assert!(!filter.insert_if(fingerprint, false));
        assert!(!filter.insert_if(fingerprint, true));
        assert!(filter.insert_if(fingerprint, false));
    }
}
