//! The `suspect` step: finds the identical texts and the repeated minimizers, and adds up the counts of each term.

use rustc_hash::FxHashMap;
use serde_json::json;

use super::context::{DocumentNumber, is_subject};
use super::posting::for_each_bucket;
use super::shuffle::{Channel, Inbox, Outbox};
use super::vote::PairSet;
use crate::collection::MAX_DOCUMENT_FREQUENCY;

pub(super) fn run(inbox: &Inbox, outbox: &mut Outbox) {
    find_identical(inbox, outbox);
    for_each_bucket(inbox, Channel::Least, |bucket, holders| {
        let may_be_common = holders.len() > MAX_DOCUMENT_FREQUENCY;
        if may_be_common {
            outbox.to(Channel::MaybeCommon, 0);
        }
        for posting in bucket {
            outbox.for_document(Channel::Suspects, posting.number).varint(posting.start).varint(may_be_common);
        }
    });
    let mut users = FxHashMap::<u64, u64>::default();
    inbox.for_each(Channel::TermCounts, |reader| {
        let (term, count) = (reader.hash(4), reader.varint());
        *users.entry(term).or_default() += count;
    });
    // A term that one subject uses need not be sent, since a pair that shares it already implies that one use.
    for (term, count) in users.into_iter().filter(|&(_, count)| count > 1) {
        outbox.to(Channel::Users, count).hash(term, 4);
    }
}

fn find_identical(inbox: &Inbox, outbox: &mut Outbox) {
    let mut texts =
        inbox.all(Channel::Digests, |reader| ([reader.hash(8), reader.hash(8)], reader.varint(), reader.text()));
    texts.sort_unstable();
    let mut pairs = PairSet::default();
    for set in texts.chunk_by(|a, b| a.0 == b.0) {
        let mut members: Vec<DocumentNumber> = set.iter().map(|&(_, number, _)| number).collect();
        for &member in &members {
            outbox.to(if is_subject(member) { Channel::Subjects } else { Channel::Sources }, 0);
        }
        if members.len() > MAX_DOCUMENT_FREQUENCY {
            let (first, first_source) = (members[0], members.iter().copied().find(|&member| !is_subject(member)));
            for represented in members.extract_if(.., |member| *member != first && Some(*member) != first_source) {
                outbox.for_document(Channel::Represented, represented);
            }
            for (_, _, name) in set {
                outbox.result(Channel::Identical, &json!({ "representative": set[0].2, "member": name }));
            }
        }
        pairs.add_all(&members);
    }
    pairs.send(Channel::Sure, outbox);
}
