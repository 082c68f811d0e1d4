//! Groups equal windows into buckets, and keeps those that occur in more than one document.

use std::sync::atomic::{AtomicU32, Ordering};

use rayon::prelude::*;

use super::partition::{self, Partition, Partitioner, WindowEntry};
use super::positions::{PositionSet, Positions};
use super::{redundant, winnow};
use crate::collection::MAX_DOCUMENT_FREQUENCY;
use crate::token::{Token, Windows};
use crate::util::ranges::index;

/// A bucket is a set of windows that share a fingerprint. Its *holders* are the documents that contain them.
///
/// A bucket may mix different windows whose fingerprints collide. At worst, a pair is then aligned for nothing.
pub(crate) struct Buckets {
    positions: Positions,
    /// The first position of each window that is in a bucket.
    shared: PositionSet,
    /// The bucket of each of those windows, indexed by its rank in `shared`.
    buckets: Vec<u32>,
    /// The documents of bucket `n` are `holders[bounds[n]..bounds[n + 1]]`, in order.
    bounds: Vec<u32>,
    holders: Vec<u32>,
}

/// The buckets of one partition.
#[derive(Clone, Default)]
struct PartitionBuckets {
    holders: Vec<u32>,
    positions: Vec<u32>,
    /// Where each bucket ends in `holders`.
    holder_ends: Vec<u32>,
    /// Where each bucket ends in `positions`.
    position_ends: Vec<u32>,
}

impl Buckets {
    /// Buckets of the exact windows of `streams`. Windows in the middle of a shared run may be left out, except in
    /// documents that have common text.
    ///
    /// Common text is reported without being aligned, so its buckets are verified on the tokens here.
    pub(super) fn of_windows(streams: &[&[Token]], windows: &Windows) -> Self {
        let positions = Positions::new(streams);
        let minimizers = winnow::first_round(streams, &positions, windows, Partition::sorted_repeats);
        let repeated = redundant::remove(minimizers, streams, &positions, windows);
        let add = |part: &mut PartitionBuckets, entries: &[WindowEntry]| {
            if entries.len() <= MAX_DOCUMENT_FREQUENCY {
                return part.add(entries, &positions, usize::MAX);
            }
            for equal in winnow::verified(entries, streams, &positions, windows) {
                part.add(&equal, &positions, usize::MAX);
            }
        };
        let parts = winnow::second_round(repeated, streams, &positions, windows, |partition| {
            PartitionBuckets::of(partition, add)
        });
        Self::join(parts, positions)
    }

    /// Buckets of any other kind of fingerprint. `of_document` supplies the fingerprints of one document, and
    /// `expected` estimates their total number. Buckets with more than `max_holders` holders are left out.
    pub fn of_fingerprints(
        streams: &[&[Token]],
        expected: usize,
        max_holders: usize,
        of_document: impl Fn(usize, &mut Partitioner) + Sync,
    ) -> Self {
        let positions = Positions::new(streams);
        let add = |part: &mut PartitionBuckets, entries: &[WindowEntry]| part.add(entries, &positions, max_holders);
        Self::join(
            partition::partition_fingerprints(&positions, expected, of_document, |partition| {
                PartitionBuckets::of(partition, add)
            }),
            positions,
        )
    }

    /// Concatenates the buckets of all partitions. Each vector is freed as soon as it has been copied, so that the data
    /// is never in memory twice.
    fn join(mut parts: Vec<PartitionBuckets>, positions: Positions) -> Self {
        let sum = |length: fn(&PartitionBuckets) -> usize| parts.iter().map(length).sum::<usize>();
        let window_count = sum(|part| part.positions.len());
        let mut bounds = Vec::with_capacity(1 + sum(|part| part.position_ends.len()));
        let (mut holders, mut first_buckets) = (Vec::with_capacity(sum(|part| part.holders.len())), Vec::new());
        bounds.push(0);
        for part in &mut parts {
            first_buckets.push(bounds.len() as u32 - 1);
            bounds.extend(std::mem::take(&mut part.holder_ends).into_iter().map(|end| holders.len() as u32 + end));
            holders.extend(std::mem::take(&mut part.holders));
        }
        let shared = PositionSet::new(positions.total(), parts.iter().flat_map(|part| &part.positions).copied());
        let buckets: Vec<_> = (0..window_count).map(|_| AtomicU32::new(0)).collect();
        parts.into_par_iter().zip(first_buckets).for_each(|(part, first)| {
            let mut start = 0;
            for (bucket, &end) in (first..).zip(&part.position_ends) {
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

impl PartitionBuckets {
    fn of(partition: Partition, add: impl Fn(&mut Self, &[WindowEntry])) -> Self {
        let mut part = Self::default();
        partition.for_each_repeat(|entries| add(&mut part, entries));
        // Clone to drop the excess capacity.
        part.clone()
    }

    /// Adds a bucket, unless it has only one holder or more than `max_holders`.
    fn add(&mut self, bucket: &[WindowEntry], positions: &Positions, max_holders: usize) {
        let start = self.holders.len();
        for &entry in bucket {
            let document = positions.document(entry as u32);
            if self.holders[start..].last() != Some(&document) {
                self.holders.push(document);
            }
        }
        if !(2..=max_holders).contains(&(self.holders.len() - start)) {
            self.holders.truncate(start);
            return;
        }
        self.positions.extend(bucket.iter().map(|&entry| entry as u32));
        self.holder_ends.push(self.holders.len() as u32);
        self.position_ends.push(self.positions.len() as u32);
    }
}
