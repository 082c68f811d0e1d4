//! The `touch` and `edge` steps: find the *edges* of common text, the windows that reach only a word or two beyond it.
//! See [`crate::matching::exact::Common`].

use super::posting::{Posting, for_each_bucket};
use super::shuffle::{ByDocument, Channel, Inbox, Outbox};
use super::vote::{self, PairSet};
use crate::util::ranges::{Ranges, Span};

pub(super) struct CommonWindow {
    pub tokens: Span,
    pub holders: u64,
    pub fingerprint: u64,
}

pub(super) fn common_windows(inbox: &Inbox) -> ByDocument<CommonWindow> {
    inbox.by_document(Channel::Common, |reader| CommonWindow {
        tokens: reader.span(),
        holders: reader.varint(),
        fingerprint: reader.hash(8),
    })
}

pub(super) fn tokens_of(windows: &[CommonWindow]) -> Ranges {
    windows.iter().map(|window| window.tokens.clone()).collect()
}

/// Sends a posting for each possible edge. Its detail is the length of the window if that overlaps common text, and
/// otherwise 0.
pub(super) fn touch(inbox: &Inbox, outbox: &mut Outbox) {
    let all_common = common_windows(inbox);
    for (number, windows) in inbox.by_document(Channel::MaybeEdges, |reader| (reader.span(), reader.hash(8))) {
        let common = all_common.get(&number).map(|windows| tokens_of(windows)).unwrap_or_default();
        for (window, fingerprint) in windows {
            let detail = if common.intersects(&window) { window.len() as u32 } else { 0 };
            Posting { fingerprint, number, start: window.start, detail }.send(Channel::Touches, outbox);
        }
    }
}

/// A window is an edge if it overlaps common text wherever it occurs. Any other window is an exact match between its
/// holders.
pub(super) fn decide(inbox: &Inbox, outbox: &mut Outbox) {
    let mut exact_pairs = PairSet::default();
    for_each_bucket(inbox, Channel::Touches, |bucket, holders| {
        if bucket.iter().any(|posting| posting.detail == 0) {
            return exact_pairs.add_all(holders);
        }
        vote::send(bucket, holders, Channel::EdgeBallots, outbox);
        for &Posting { number, start, detail: length, .. } in bucket {
            outbox.for_document(Channel::Edges, number).span(&(start..start + length));
        }
    });
    exact_pairs.send(Channel::Sure, outbox);
}
