//! Gives each distinct window an id, in the order in which they are first met.
//!
//! Inside copied text the next window then nearly always has the next id. So it is found without a look at the table,
//! and whatever is stored for each id is read in order.

use std::ops::Range;

use prefetch_index::prefetch_index;

/// Windows of a document that start at consecutive tokens and have consecutive ids.
#[derive(Clone)]
pub(super) struct IdRun {
    /// The token at which the first window starts.
    pub start: u32,
    pub ids: Range<u32>,
}

/// A hash table with open addressing. Every lookup misses the cache, and a standard map's cannot be prefetched.
pub(super) struct WindowIds {
    /// 0 means empty. The low bits hold the id plus one, and the high bits a tag from the fingerprint.
    slots: Vec<u32>,
    id_mask: u32,
    fingerprints: Vec<u64>,
    lengths: Vec<u8>,
}

impl WindowIds {
    /// `windows` counts repeated windows each time. Most are repeated, so the table stays well short of full.
    pub fn with_capacity(windows: usize) -> Self {
        let id_mask = u32::MAX >> (windows as u32 | 1).leading_zeros();
        // Unused capacity takes no memory, whereas a vector that grows is briefly there twice.
        let (fingerprints, lengths) = (Vec::with_capacity(windows), Vec::with_capacity(windows));
        Self { slots: vec![0; windows + windows / 8 + 1], id_mask, fingerprints, lengths }
    }

    pub fn is_empty(&self) -> bool {
        self.lengths.is_empty()
    }

    /// Adds a few consecutive windows. `length_of` gives the tokens in each, by its position among them.
    pub fn add(&mut self, fingerprints: &[u64], length_of: impl Fn(usize) -> usize) {
        self.prefetch(fingerprints);
        let mut expected = 0;
        for (position, &fingerprint) in fingerprints.iter().enumerate() {
            let id = self.id(fingerprint, expected).unwrap_or_else(|free| {
                self.fingerprints.push(fingerprint);
                self.lengths.push(length_of(position) as u8);
                self.slots[free] = fingerprint as u32 & !self.id_mask | self.lengths.len() as u32;
                self.lengths.len() as u32 - 1
            });
            expected = id + 1;
        }
    }

    /// Appends to `found` those of a few consecutive windows that have an id. The first starts at token `first`.
    pub fn find(&self, fingerprints: &[u64], first: u32, found: &mut Vec<IdRun>) {
        self.prefetch(fingerprints);
        let mut expected = found.last().map_or(0, |last| last.ids.end);
        for (start, &fingerprint) in (first..).zip(fingerprints) {
            let Ok(id) = self.id(fingerprint, expected) else { continue };
            match found.last_mut() {
                Some(last) if id == expected && start == last.start + last.ids.len() as u32 => last.ids.end += 1,
                _ => found.push(IdRun { start, ids: id..id + 1 }),
            }
            expected = id + 1;
        }
    }

    /// The tokens in each window.
    pub fn into_lengths(self) -> Vec<u8> {
        self.lengths
    }

    /// A window's id, or else the free slot where it belongs.
    #[inline(always)]
    fn id(&self, fingerprint: u64, expected: u32) -> Result<u32, usize> {
        if self.fingerprints.get(expected as usize) == Some(&fingerprint) {
            return Ok(expected);
        }
        let mut slot = self.first_slot(fingerprint);
        while self.slots[slot] != 0 {
            let id = (self.slots[slot] & self.id_mask) - 1;
            let may_be_equal = (self.slots[slot] ^ fingerprint as u32) & !self.id_mask == 0;
            if may_be_equal && self.fingerprints[id as usize] == fingerprint {
                return Ok(id);
            }
            slot = if slot + 1 == self.slots.len() { 0 } else { slot + 1 };
        }
        Err(slot)
    }

    #[inline(always)]
    fn first_slot(&self, fingerprint: u64) -> usize {
        ((u128::from(fingerprint) * self.slots.len() as u128) >> u64::BITS) as usize
    }

    fn prefetch(&self, fingerprints: &[u64]) {
        fingerprints.iter().for_each(|&fingerprint| prefetch_index(&self.slots, self.first_slot(fingerprint)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_are_those_of_a_list_of_first_occurrences() {
        let mut random = fastrand::Rng::with_seed(1);
        let pool: Vec<u64> = (0..300).map(|_| random.u64(..) & 0xFFF0_0000_0000_00FF).collect();
        let added: Vec<u64> = (0..400).map(|_| pool[random.usize(..200)]).collect();
        let mut ids = WindowIds::with_capacity(added.len());
        added.chunks(64).for_each(|batch| ids.add(batch, |_| 4));

        let mut distinct = Vec::new();
        added.iter().for_each(|&window| distinct.extend((!distinct.contains(&window)).then_some(window)));
        let position =
            |(start, window): (usize, &u64)| Some((start, distinct.iter().position(|known| known == window)?));
        let mut found = Vec::new();
        ids.find(&pool, 0, &mut found);
        let windows = found.into_iter().flat_map(|run| (run.start..).zip(run.ids));
        let found: Vec<_> = windows.map(|(start, id)| (start as usize, id as usize)).collect();
        assert_eq!(found, pool.iter().enumerate().filter_map(position).collect::<Vec<_>>());
    }
}
