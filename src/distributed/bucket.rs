//! Finds who holds each fingerprint.

use super::ballot::{self, Pairs};
use super::context::Context;
use super::fingerprint::Surroundings;
use super::mail::{Channel, Inbox, Outbox};
use super::posting::{Posting, for_each_bucket};
use crate::collection::MAX_DOCUMENT_FREQUENCY;
use crate::matching::prose::rare;
use crate::util::ranges::Span;

pub(super) fn run(context: &Context, inbox: &Inbox, outbox: &mut Outbox) {
    sort_windows(inbox, outbox);
    for_each_bucket(inbox, Channel::Hints, |bucket, holders| {
        if holders.len() <= MAX_DOCUMENT_FREQUENCY {
            ballot::send(bucket, holders, Channel::HintBallots, outbox);
        }
    });
    for_each_bucket(inbox, Channel::Terms, |bucket, holders| {
        if rare::vote_weight(holders.len(), context.documents()).is_some() {
            ballot::send(bucket, holders, Channel::TermBallots, outbox);
        }
    });
    let (mut members, mut pairs) = (inbox.all(Channel::Members, |reader| reader.number()), Pairs::default());
    members.sort_unstable();
    pairs.add_all(&members);
    pairs.send(Channel::Proposed, outbox);
}

fn sort_windows(inbox: &Inbox, outbox: &mut Outbox) {
    let mut sure = Pairs::default();
    for_each_bucket(inbox, Channel::Windows, |bucket, holders| {
        let windows = || bucket.iter().filter_map(|posting| Some((posting, window_near_common(posting)?)));
        // The window before these has the same holders or more, and pairs them.
        let is_continued = || {
            let first = Surroundings::of(&bucket[0]);
            matches!(first, Surroundings::After(_)) && bucket.iter().all(|posting| Surroundings::of(posting) == first)
        };
        if holders.len() > MAX_DOCUMENT_FREQUENCY {
            for (posting, window) in windows() {
                let record = outbox.for_document(Channel::Common, posting.number);
                record.span(&window).number(holders.len() as u64).hash(posting.fingerprint, 8);
            }
        } else if windows().count() == bucket.len() {
            for (posting, window) in windows() {
                outbox.for_document(Channel::MaybeEdges, posting.number).span(&window).hash(posting.fingerprint, 8);
            }
        } else if !is_continued() {
            sure.add_all(holders);
        }
    });
    sure.send(Channel::Sure, outbox);
}

fn window_near_common(posting: &Posting) -> Option<Span> {
    let Surroundings::NearCommon(length) = Surroundings::of(posting) else { return None };
    Some(posting.start..posting.start + length)
}
