//! The windows that more than one document holds.

use std::sync::atomic::{AtomicU32, Ordering};

use rayon::prelude::*;

use super::partition::{self, Dealer, Entry, Partition};
use super::positions::{PositionSet, Positions};
use super::{continued, winnow};
use crate::collection::MAX_DOCUMENT_FREQUENCY;
use crate::token::{Token, Windows};
use crate::util::ranges::index;

/// Windows that share a fingerprint, and the documents that hold them.
///
/// A bucket may mix windows whose fingerprints collide, which at worst proposes a pair in vain.
pub(crate) struct Buckets {
    positions: Positions,
    /// Where the windows start.
    shared: PositionSet,
    /// The bucket of each of them.
    buckets: Vec<u32>,
    /// The documents of bucket `n` are `holders[bounds[n]..bounds[n + 1]]`, in order.
    bounds: Vec<u32>,
    holders: Vec<u32>,
}

/// The buckets of one partition.
#[derive(Clone, Default)]
struct Part {
    holders: Vec<u32>,
    positions: Vec<u32>,
    /// Where each bucket ends in `holders`.
    holder_ends: Vec<u32>,
    /// Where each ends in `positions`.
    ends: Vec<u32>,
}

impl Buckets {
    /// Windows in the middle of a run may be left out, except in documents with common text.
    /// Common text is reported without being aligned, so its buckets are verified here.
    pub(super) fn of_windows(streams: &[&[Token]], windows: &Windows) -> Self {
        let positions = Positions::new(streams);
        let sampled = winnow::first_round(streams, &positions, windows, Partition::repeats);
        let suspects = continued::skip(sampled, streams, &positions, windows);
        let add = |part: &mut Part, entries: &[Entry]| {
            if entries.len() <= MAX_DOCUMENT_FREQUENCY {
                return part.add(entries, &positions, usize::MAX);
            }
            for equal in winnow::verified(entries, streams, &positions, windows) {
                part.add(&equal, &positions, usize::MAX);
            }
        };
        let parts = winnow::second_round(suspects, streams, &positions, windows, |partition| Part::of(partition, add));
        Self::join(parts, positions)
    }

    /// Buckets of about `expected` other fingerprints, which `deal` gives for one document at a time. Those with over
    /// `most_holders` are left out.
    pub fn of_fingerprints(
        streams: &[&[Token]],
        expected: usize,
        most_holders: usize,
        deal: impl Fn(usize, &mut Dealer) + Sync,
    ) -> Self {
        let positions = Positions::new(streams);
        let add = |part: &mut Part, entries: &[Entry]| part.add(entries, &positions, most_holders);
        Self::join(partition::deal(&positions, expected, deal, |partition| Part::of(partition, add)), positions)
    }

    /// Each piece of a part is freed once it is copied, so that the whole is never in memory twice.
    fn join(mut parts: Vec<Part>, positions: Positions) -> Self {
        let sum = |length: fn(&Part) -> usize| parts.iter().map(length).sum::<usize>();
        let window_count = sum(|part| part.positions.len());
        let mut bounds = Vec::with_capacity(1 + sum(|part| part.ends.len()));
        let (mut holders, mut firsts) = (Vec::with_capacity(sum(|part| part.holders.len())), Vec::new());
        bounds.push(0);
        for part in &mut parts {
            firsts.push(bounds.len() as u32 - 1);
            bounds.extend(std::mem::take(&mut part.holder_ends).into_iter().map(|end| holders.len() as u32 + end));
            holders.extend(std::mem::take(&mut part.holders));
        }
        let shared = PositionSet::new(positions.total(), parts.iter().flat_map(|part| &part.positions).copied());
        let buckets: Vec<_> = (0..window_count).map(|_| AtomicU32::new(0)).collect();
        parts.into_par_iter().zip(firsts).for_each(|(part, first)| {
            let mut start = 0;
            for (bucket, &end) in (first..).zip(&part.ends) {
                for &position in &part.positions[index(&(start..end))] {
                    buckets[shared.rank(position)].store(bucket, Ordering::Relaxed);
                }
                start = end;
            }
        });
        Self { positions, shared, buckets: buckets.into_iter().map(AtomicU32::into_inner).collect(), bounds, holders }
    }

    /// The first token and the bucket of each window that a document shares with another.
    pub fn shared_in(&self, document: usize) -> impl Iterator<Item = (u32, usize)> + '_ {
        let span = self.positions.of(document);
        let buckets = self.buckets[self.shared.rank(span.start)..].iter().map(|&bucket| bucket as usize);
        self.shared.within(span).zip(buckets)
    }

    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn holders(&self, bucket: usize) -> &[u32] {
        &self.holders[index(&(self.bounds[bucket]..self.bounds[bucket + 1]))]
    }

    pub fn is_common(&self, bucket: usize) -> bool {
        self.holders(bucket).len() > MAX_DOCUMENT_FREQUENCY
    }

    pub fn common(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.count()).filter(|&bucket| self.is_common(bucket))
    }
}

impl Part {
    fn of(partition: Partition, add: impl Fn(&mut Self, &[Entry])) -> Self {
        let mut part = Self::default();
        partition.for_each_repeat(|entries| add(&mut part, entries));
        // A copy has no room to spare.
        part.clone()
    }

    fn add(&mut self, bucket: &[Entry], positions: &Positions, most_holders: usize) {
        let start = self.holders.len();
        for &entry in bucket {
            let document = positions.document(entry as u32);
            if self.holders[start..].last() != Some(&document) {
                self.holders.push(document);
            }
        }
        if !(2..=most_holders).contains(&(self.holders.len() - start)) {
            self.holders.truncate(start);
            return;
        }
        self.positions.extend(bucket.iter().map(|&entry| entry as u32));
        self.holder_ends.push(self.holders.len() as u32);
        self.ends.push(self.positions.len() as u32);
    }
}
