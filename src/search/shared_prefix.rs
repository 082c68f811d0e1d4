//! A fallback for patterns of many lengths that share a prefix, such as `aaaab`, `aaaaab` and `aaaaaab`.
//!
//! Wherever such a prefix occurs, Rabin-Karp has to check one hash for each of the lengths. If a text is full of these
//! prefixes, an Aho-Corasick automaton searches for their patterns instead, at one step per byte.

use std::sync::OnceLock;

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use rustc_hash::FxHashMap;

use super::patterns::{Hit, Patterns};

/// A prefix whose patterns have at most this many distinct lengths is always left to Rabin-Karp.
const MAX_HASHED_LENGTHS: usize = 8;
/// The automaton takes over if Rabin-Karp would check more hashes than this per byte of text.
const MAX_CHECKS_PER_BYTE: usize = 2;

#[derive(Default)]
pub(super) struct SharedPrefixes {
    /// Maps the fingerprint of each prefix to the number of distinct lengths among its patterns.
    lengths: FxHashMap<u64, usize>,
    /// The ids of the patterns with these prefixes, in the order in which the automaton numbers them.
    members: Vec<u32>,
    /// Built on first use, since ordinary text never needs it. Holds `None` if the patterns are too large for an
    /// automaton.
    automaton: OnceLock<Option<AhoCorasick>>,
}

impl SharedPrefixes {
    /// Registers the patterns whose prefix has this fingerprint, if they have enough distinct `lengths`.
    pub fn add(&mut self, fingerprint: u64, lengths: usize, members: impl Iterator<Item = u32>) {
        if lengths > MAX_HASHED_LENGTHS {
            self.lengths.insert(fingerprint, lengths);
            self.members.extend(members);
        }
    }

    /// Searches with the automaton if the `candidates` that have these prefixes would take too many hash checks. It
    /// then removes those candidates, and returns the matches of the registered patterns that start in
    /// `text[..starts]`. Otherwise it changes nothing and returns `None`.
    pub fn take_over(
        &self,
        candidates: &mut Vec<(usize, u64)>,
        patterns: &Patterns,
        text: &[u8],
        starts: usize,
    ) -> Option<Vec<Hit>> {
        let checks: usize = candidates.iter().filter_map(|(_, fingerprint)| self.lengths.get(fingerprint)).sum();
        if checks <= MAX_CHECKS_PER_BYTE * starts {
            return None;
        }
        let build = || {
            let members = self.members.iter().map(|&member| patterns.get(member));
            AhoCorasick::builder().kind(Some(AhoCorasickKind::ContiguousNFA)).prefilter(false).build(members).ok()
        };
        let automaton = self.automaton.get_or_init(build).as_ref()?;
        candidates.retain(|(_, fingerprint)| !self.lengths.contains_key(fingerprint));
        let text = &text[..text.len().min(starts + automaton.max_pattern_len() - 1)];
        let matches = automaton.find_overlapping_iter(text).filter(|found| found.start() < starts);
        let hit = |found: aho_corasick::Match| Hit {
            start: found.start(),
            length: found.len() as u32,
            pattern: self.members[found.pattern().as_usize()],
        };
        Some(matches.map(hit).collect())
    }
}
