/// A set of fingerprints in a few bits each, which may answer "yes" wrongly but never "no".
///
/// It stands in front of a table: being small it stays in cache, and being nearly always "no" it
/// keeps the branch predictable. It is indexed by a fingerprint's top bits.
pub(crate) struct Filter {
    words: Vec<u64>,
    shift: u32,
}

impl Filter {
    /// An empty filter of at least `bits` bits.
    pub fn with_bits(bits: usize) -> Self {
        let bits = bits.max(128).next_power_of_two();
        Self { words: vec![0; bits / 64], shift: 64 - bits.ilog2() }
    }

    /// Adds a fingerprint, and says whether it seemed to be there already.
    #[inline]
    pub fn insert(&mut self, fingerprint: u64) -> bool {
        self.insert_if(fingerprint, true)
    }

    /// [`Self::insert`] without a branch, for when `wanted` is unpredictable.
    #[inline]
    pub fn insert_if(&mut self, fingerprint: u64, wanted: bool) -> bool {
        let bit = fingerprint >> self.shift;
        let word = &mut self.words[(bit / 64) as usize];
        let present = *word >> (bit % 64) & 1 == 1;
        *word |= u64::from(wanted) << (bit % 64);
        present
    }

    #[inline]
    pub fn may_contain(&self, fingerprint: u64) -> bool {
        let bit = fingerprint >> self.shift;
        self.words[(bit / 64) as usize] >> (bit % 64) & 1 == 1
    }
}
