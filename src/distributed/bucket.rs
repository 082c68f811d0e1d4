//! The `bucket` step: groups postings by fingerprint, and turns each group into common text, pairs or votes.

use super::context::Context;
use super::fingerprint::Surroundings;
use super::posting::{Posting, for_each_bucket};
use super::shuffle::{Channel, Inbox, Outbox};
use super::vote::{self, PairSet};
use crate::collection::MAX_DOCUMENT_FREQUENCY;
use crate::matching::prose::rare;
use crate::util::ranges::Span;

pub(super) fn run(context: &Context, inbox: &Inbox, outbox: &mut Outbox) {
    classify_windows(inbox, outbox);
    for_each_bucket(inbox, Channel::Hints, |bucket, holders| {
        if holders.len() <= MAX_DOCUMENT_FREQUENCY {
            vote::send(bucket, holders, Channel::HintBallots, outbox);
        }
    });
    for_each_bucket(inbox, Channel::Terms, |bucket, holders| {
        if rare::vote_weight(holders.len(), context.documents()).is_some() {
            vote::send(bucket, holders, Channel::TermBallots, outbox);
        }
    });
    let (mut members, mut pairs) = (inbox.all(Channel::Members, |reader| reader.varint()), PairSet::default());
    members.sort_unstable();
    pairs.add_all(&members);
    pairs.send(Channel::Proposed, outbox);
}

fn classify_windows(inbox: &Inbox, outbox: &mut Outbox) {
    let mut exact_pairs = PairSet::default();
    for_each_bucket(inbox, Channel::Windows, |bucket, holders| {
        let windows = || bucket.iter().filter_map(|posting| Some((posting, window_near_common(posting)?)));
        // If the same token precedes every posting, the window that starts there has the same holders or more, and
        // already pairs them.
        let is_continued = || {
            let first = Surroundings::of(&bucket[0]);
            matches!(first, Surroundings::After(_)) && bucket.iter().all(|posting| Surroundings::of(posting) == first)
        };
        if holders.len() > MAX_DOCUMENT_FREQUENCY {
            for (posting, window) in windows() {
                let record = outbox.for_document(Channel::Common, posting.number);
                record.span(&window).varint(holders.len() as u64).hash(posting.fingerprint, 8);
            }
        } else if windows().count() == bucket.len() {
            for (posting, window) in windows() {
                outbox.for_document(Channel::MaybeEdges, posting.number).span(&window).hash(posting.fingerprint, 8);
            }
        } else if !is_continued() {
            exact_pairs.add_all(holders);
        }
    });
    exact_pairs.send(Channel::Sure, outbox);
}

fn window_near_common(posting: &Posting) -> Option<Span> {
    let Surroundings::NearCommon(length) = Surroundings::of(posting) else { return None };
    Some(posting.start..posting.start + length)
}
