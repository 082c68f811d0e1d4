//! The windows that more than one document holds.

use std::sync::atomic::{AtomicU32, Ordering};

use rayon::prelude::*;

use super::partition::{self, Dealer, Entry, Partition};
use super::positions::{PositionSet, Positions};
use super::{continued, winnow};
use crate::collection::MOST_HOLDERS;
use crate::token::{Token, Windows};
use crate::util::ranges::{Span, index};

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
#[derive(Default)]
struct Part {
    holders: Vec<u32>,
    positions: Vec<u32>,
    /// Where each bucket ends in `holders` and in `positions`.
    ends: Vec<(u32, u32)>,
}

impl Buckets {
    /// Windows in the middle of a run may be left out, except in documents with common text.
    /// Common text is reported without being aligned, so its buckets are verified here.
    pub(super) fn of_windows(streams: &[&[Token]], windows: &Windows) -> Self {
        let positions = Positions::new(streams);
        let sampled = winnow::first_round(streams, &positions, windows);
        let suspects = continued::skip(sampled, streams, &positions, windows);
        let partitions = winnow::second_round(suspects, streams, &positions, windows);
        let parts = gather(partitions, |part, entries| {
            if entries.len() <= MOST_HOLDERS {
                return part.add(entries, &positions);
            }
            for equal in winnow::verified(entries, streams, &positions, windows) {
                part.add(&equal, &positions);
            }
        });
        Self::join(parts, positions)
    }

    /// Buckets of about `expected` other fingerprints, which `deal` gives for one document at a time.
    pub fn of_fingerprints(streams: &[&[Token]], expected: usize, deal: impl Fn(usize, &mut Dealer) + Sync) -> Self {
        let positions = Positions::new(streams);
        let partitions = partition::deal(&positions, expected, deal);
        Self::join(gather(partitions, |part, entries| part.add(entries, &positions)), positions)
    }

    fn join(parts: Vec<Part>, positions: Positions) -> Self {
        let sum = |length: fn(&Part) -> usize| parts.iter().map(length).sum::<usize>();
        let mut bounds = Vec::with_capacity(1 + sum(|part| part.ends.len()));
        let (mut holders, mut firsts) = (Vec::with_capacity(sum(|part| part.holders.len())), Vec::new());
        bounds.push(0);
        for part in &parts {
            firsts.push(bounds.len() as u32 - 1);
            bounds.extend(part.ends.iter().map(|&(end, _)| holders.len() as u32 + end));
            holders.extend_from_slice(&part.holders);
        }
        let shared = PositionSet::new(positions.total(), parts.iter().flat_map(|part| &part.positions).copied());
        let buckets: Vec<_> = (0..sum(|part| part.positions.len())).map(|_| AtomicU32::new(0)).collect();
        parts.into_par_iter().zip(firsts).for_each(|(part, first)| {
            let mut start = 0;
            for (bucket, &(_, end)) in (first..).zip(&part.ends) {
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
        self.shared_within(document, &(0..u32::MAX))
    }

    /// As [`Self::shared_in`], for the windows that start in some of its tokens.
    pub fn shared_within(&self, document: usize, tokens: &Span) -> impl Iterator<Item = (u32, usize)> + use<'_> {
        let (span, offset) = (self.position(document, tokens.start)..self.position(document, tokens.end), tokens.start);
        let buckets = self.buckets[self.shared.rank(span.start)..].iter().map(|&bucket| bucket as usize);
        self.shared.within(span).map(move |start| offset + start).zip(buckets)
    }

    /// The bucket of every shared window, in the order of documents and tokens.
    pub fn of_each_window(&self) -> &[u32] {
        &self.buckets
    }

    /// How many shared windows come before a token of a document.
    pub fn windows_before(&self, document: usize, token: u32) -> usize {
        self.shared.rank(self.position(document, token))
    }

    /// Past the end of a document's stream, which may have been left empty, it is that end.
    fn position(&self, document: usize, token: u32) -> u32 {
        let stream = self.positions.of(document);
        stream.start + token.min(stream.len() as u32)
    }

    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn holders(&self, bucket: usize) -> &[u32] {
        &self.holders[index(&(self.bounds[bucket]..self.bounds[bucket + 1]))]
    }

    pub fn is_common(&self, bucket: usize) -> bool {
        self.holders(bucket).len() > MOST_HOLDERS
    }

    pub fn common(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.count()).filter(|&bucket| self.is_common(bucket))
    }
}

fn gather(partitions: Vec<Partition>, add: impl Fn(&mut Part, &[Entry]) + Sync) -> Vec<Part> {
    let part_of = |buffer: &mut Part, partition: Partition| {
        partition.for_each_repeat(|entries| add(buffer, entries));
        // Copies have no room to spare, and the buffer is kept for the next partition.
        Part {
            holders: buffer.holders.drain(..).collect(),
            positions: buffer.positions.drain(..).collect(),
            ends: buffer.ends.drain(..).collect(),
        }
    };
    partitions.into_par_iter().map_init(Part::default, part_of).collect()
}

impl Part {
    fn add(&mut self, bucket: &[Entry], positions: &Positions) {
        let start = self.holders.len();
        for &entry in bucket {
            let document = positions.document(entry as u32);
            if self.holders[start..].last() != Some(&document) {
                self.holders.push(document);
            }
        }
        if self.holders.len() - start < 2 {
            self.holders.truncate(start);
            return;
        }
        self.positions.extend(bucket.iter().map(|&entry| entry as u32));
        self.ends.push((self.holders.len() as u32, self.positions.len() as u32));
    }
}
