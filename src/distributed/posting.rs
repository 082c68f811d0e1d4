//! One place of a fingerprint.

use super::context::Number;
use super::mail::{Channel, Inbox, Outbox};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Posting {
    pub fingerprint: u64,
    pub number: Number,
    pub start: u32,
    /// What its channel makes of it, if anything.
    pub detail: u32,
}

/// How many bytes of a fingerprint are sent, and whether a detail is. The rest of the fingerprint picks the shard,
/// so these need only tell apart the million or so that a shard gets.
fn layout(channel: Channel) -> (usize, bool) {
    match channel {
        // A collision only makes a suspect in vain.
        Channel::Least => (4, false),
        Channel::Hints | Channel::Terms => (6, false),
        _ => (8, true),
    }
}

impl Posting {
    pub fn send(self, channel: Channel, outbox: &mut Outbox) {
        let (bytes, has_detail) = layout(channel);
        let writer = outbox.for_shard(channel, self.fingerprint);
        writer.hash(self.fingerprint, bytes).number(self.number).number(self.start);
        if has_detail {
            writer.number(self.detail);
        }
    }
}

/// Calls `visit` with the postings of each fingerprint that several documents have, and those holders. Both are in order.
pub(super) fn for_each_bucket(inbox: &Inbox, channel: Channel, mut visit: impl FnMut(&[Posting], &[Number])) {
    let (bytes, has_detail) = layout(channel);
    let mut postings = inbox.all(channel, |reader| Posting {
        fingerprint: reader.hash(bytes),
        number: reader.number(),
        start: reader.small(),
        detail: if has_detail { reader.small() } else { 0 },
    });
    postings.sort_unstable();
    let mut holders = Vec::new();
    for bucket in postings.chunk_by(|a, b| a.fingerprint == b.fingerprint) {
        holders.clear();
        holders.extend(bucket.iter().map(|posting| posting.number));
        holders.dedup();
        if holders.len() > 1 {
            visit(bucket, &holders);
        }
    }
}
