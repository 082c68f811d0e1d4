//! What every step is told. None of it grows with the collection.

use std::num::NonZeroU64;

use crate::Settings;

/// A document's place among all, in the order of their names, above a bit that is set for a source. The sources come last.
pub(super) type Number = u64;

pub(super) fn is_subject(number: Number) -> bool {
    number & 1 == 0
}

pub struct Context {
    pub settings: Settings,
    /// The name and text of each base document.
    pub base: Vec<(String, String)>,
    /// How many shelves there are, and as many shards.
    pub shelves: NonZeroU64,
    /// How many records the earlier steps sent on the channels of these names.
    pub subjects: u64,
    pub sources: u64,
    pub represented: u64,
    pub elected: u64,
    /// The documents are dealt into so many groups, and each two groups make a cell.
    pub groups: NonZeroU64,
    /// The parcels of the terms that enough subjects use, each with that number of users.
    pub users: Vec<(u32, Vec<u8>)>,
}

impl Context {
    /// How many users a term needs to be among [`Self::users`]. So those are at most 100 times a usual text's terms.
    pub fn fewest_users(subjects: u32) -> u32 {
        crate::judge::Usage::fewest_users_that_count(subjects)
    }

    pub(super) fn documents(&self) -> usize {
        (self.subjects + self.sources) as usize
    }

    /// Whether every pair is searched for rewrites.
    pub(super) fn is_small_class(&self) -> bool {
        self.documents().saturating_sub(self.represented as usize) <= crate::matching::prose::SMALL_CLASS
    }

    pub(super) fn cell_of(&self, pair: [Number; 2]) -> u64 {
        let [a, b] = pair.map(|number| crate::hash::mix(number) % self.groups);
        a.max(b) * self.groups.get() + a.min(b)
    }
}
