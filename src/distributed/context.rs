//! The information that every step receives. Its size does not depend on the size of the collection.

use std::num::NonZeroU64;

use crate::Settings;

/// `rank * 2 + is_source`. Subjects rank before sources, and each in the order of their names. There may be gaps
/// between ranks.
pub(super) type DocumentNumber = u64;

pub(super) fn is_subject(number: DocumentNumber) -> bool {
    number & 1 == 0
}

pub struct Context {
    pub settings: Settings,
    /// The name and text of each base document.
    pub base: Vec<(String, String)>,
    /// The number of document shards, which is also the number of fingerprint shards.
    pub shelves: NonZeroU64,
    /// The number of records on [`Channel::Subjects`](super::Channel::Subjects), once they have been sent. The next
    /// three fields count the channels of their names in the same way.
    pub subjects: u64,
    pub sources: u64,
    pub represented: u64,
    pub elected: u64,
    /// The documents are hashed into this many groups. The pairs between two groups, or within one, make a cell.
    pub groups: NonZeroU64,
    /// The frequent terms. Each entry is a number of subjects, and a parcel of the terms that this many subjects use.
    pub users: Vec<(u32, Vec<u8>)>,
}

impl Context {
    /// How many subjects must use a term for it to be in [`Self::users`]. This limits that list to about 100 times the
    /// terms of a typical text.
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

    pub(super) fn cell_of(&self, pair: [DocumentNumber; 2]) -> u64 {
        let [a, b] = pair.map(|number| crate::hash::mix(number) % self.groups);
        a.max(b) * self.groups.get() + a.min(b)
    }
}
