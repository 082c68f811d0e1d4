//! A posting is one occurrence of a fingerprint in a document.

use super::context::DocumentNumber;
use super::shuffle::{Channel, Inbox, Outbox};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Posting {
    pub fingerprint: u64,
    pub number: DocumentNumber,
    pub start: u32,
    /// Extra data, whose meaning depends on the channel. It is 0 on channels that have none.
    pub detail: u32,
}

/// How many bytes of the fingerprint a channel sends, and whether it sends the detail. The whole fingerprint selects
/// the shard, so these bytes need only tell apart the million or so fingerprints that one shard receives.
fn layout(channel: Channel) -> (usize, bool) {
    match channel {
        // A collision only causes a few windows to be fingerprinted for nothing.
        Channel::Least => (4, false),
        Channel::Hints | Channel::Terms => (6, false),
        _ => (8, true),
    }
}

impl Posting {
    pub fn send(self, channel: Channel, outbox: &mut Outbox) {
        let (bytes, has_detail) = layout(channel);
        let writer = outbox.for_fingerprint(channel, self.fingerprint);
        writer.hash(self.fingerprint, bytes).varint(self.number).varint(self.start);
        if has_detail {
            writer.varint(self.detail);
        }
    }
}

/// For each fingerprint that several documents contain, calls `visit` with its postings and with those documents. Both
/// are sorted.
pub(super) fn for_each_bucket(inbox: &Inbox, channel: Channel, mut visit: impl FnMut(&[Posting], &[DocumentNumber])) {
    let (bytes, has_detail) = layout(channel);
    let mut postings = inbox.all(channel, |reader| Posting {
        fingerprint: reader.hash(bytes),
        number: reader.varint(),
        start: reader.varint_u32(),
        detail: if has_detail { reader.varint_u32() } else { 0 },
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
