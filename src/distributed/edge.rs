//! Common text, and the windows that only reach a word or two beyond it, as in [`crate::matching::exact::Common`].

use super::ballot::{self, Pairs};
use super::mail::{ByDocument, Channel, Inbox, Outbox};
use super::posting::{Posting, for_each_bucket};
use crate::util::ranges::{Ranges, Span};

pub(super) struct CommonWindow {
    pub tokens: Span,
    pub holders: u64,
    pub fingerprint: u64,
}

pub(super) fn common_windows(inbox: &Inbox) -> ByDocument<CommonWindow> {
    inbox.by_document(Channel::Common, |reader| CommonWindow {
        tokens: reader.span(),
        holders: reader.number(),
        fingerprint: reader.hash(8),
    })
}

pub(super) fn tokens_of(windows: &[CommonWindow]) -> Ranges {
    windows.iter().map(|window| window.tokens.clone()).collect()
}

/// Says of each window its length if it touches common text, and otherwise 0.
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

/// A window is an edge if it touches common text wherever it is.
pub(super) fn decide(inbox: &Inbox, outbox: &mut Outbox) {
    let mut sure = Pairs::default();
    for_each_bucket(inbox, Channel::Touches, |bucket, holders| {
        if bucket.iter().any(|posting| posting.detail == 0) {
            return sure.add_all(holders);
        }
        ballot::send(bucket, holders, Channel::EdgeBallots, outbox);
        for &Posting { number, start, detail: length, .. } in bucket {
            outbox.for_document(Channel::Edges, number).span(&(start..start + length));
        }
    });
    sure.send(Channel::Sure, outbox);
}
