//! Sends the [votes](crate::matching::vote) of a bucket to the subjects that contain its fingerprint, and counts them
//! there.

use rustc_hash::FxHashSet;

use super::context::{DocumentNumber, is_subject};
use super::posting::Posting;
use super::shuffle::{ByDocument, Channel, Inbox, Outbox};
use super::wire::WireReader;
use crate::matching::vote::{SparseScoreboard, VotingRule};

/// One occurrence of a fingerprint in a subject, and the documents that it votes for.
pub(super) struct Vote<'a> {
    pub start: u32,
    /// How many documents contain the fingerprint.
    pub holders: usize,
    /// The partners as a sorted list, still encoded.
    partners: WireReader<'a>,
}

/// Sends a vote for each posting that is in a subject. A rare term votes for all its holders, because each subject
/// picks its own best partners. Any other fingerprint votes only for later documents, so that each pair is counted
/// once.
pub(super) fn send(bucket: &[Posting], holders: &[DocumentNumber], channel: Channel, outbox: &mut Outbox) {
    for &Posting { number, start, .. } in bucket.iter().filter(|posting| is_subject(posting.number)) {
        let first = if channel == Channel::TermBallots { 0 } else { holders.partition_point(|&other| other <= number) };
        if first < holders.len() {
            outbox
                .for_document(channel, number)
                .varint(start)
                .varint(holders.len() as u64)
                .sorted_list(&holders[first..]);
        }
    }
}

/// Each subject's votes, sorted by position.
pub(super) fn receive<'a>(inbox: &Inbox<'a>, channel: Channel) -> ByDocument<Vote<'a>> {
    let mut votes = inbox.by_document(channel, |reader| {
        let vote = Vote { start: reader.varint_u32(), holders: reader.varint() as usize, partners: *reader };
        reader.sorted_list(drop);
        vote
    });
    votes.values_mut().for_each(|votes| votes.sort_unstable_by_key(|vote| vote.start));
    votes
}

/// The documents that win the votes of one subject.
pub(super) fn winners(
    subject: DocumentNumber,
    votes: &[Vote],
    rule: VotingRule,
    weight_of: impl Fn(&Vote) -> f32,
) -> Vec<DocumentNumber> {
    let mut board = SparseScoreboard::sparse(rule);
    for vote in votes {
        let (weight, mut partners) = (weight_of(vote), vote.partners);
        partners.sorted_list(|partner| board.add(vote.start, weight, [partner]));
    }
    board.take_winners(|partner| partner != subject)
}

/// Pairs that need no vote. Each is sent once, to the shard of its first document.
#[derive(Default)]
pub(super) struct PairSet(FxHashSet<[DocumentNumber; 2]>);

impl PairSet {
    /// Adds every pair of `members`, which are sorted, except pairs of two sources.
    pub fn add_all(&mut self, members: &[DocumentNumber]) {
        for (at, &a) in members.iter().enumerate().filter(|(_, a)| is_subject(**a)) {
            self.0.extend(members[at + 1..].iter().map(|&b| [a, b]));
        }
    }

    pub fn send(self, channel: Channel, outbox: &mut Outbox) {
        self.0.into_iter().for_each(|[a, b]| _ = outbox.for_document(channel, a).varint(b));
    }
}
