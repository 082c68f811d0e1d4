//! What a bucket tells the subjects that hold it.

use rustc_hash::FxHashSet;

use super::context::{Number, is_subject};
use super::mail::{ByDocument, Channel, Inbox, Outbox};
use super::posting::Posting;
use super::wire::Reader;
use crate::matching::vote::{SparseScoreboard, VotingRule};

/// One place in a subject, and the documents that it votes for.
pub(super) struct Ballot<'a> {
    pub start: u32,
    /// How many documents hold its bucket.
    pub holders: usize,
    partners: Reader<'a>,
}

/// Sends a ballot for each place in a subject. It votes for all holders, or else for the later ones.
pub(super) fn send(bucket: &[Posting], holders: &[Number], channel: Channel, outbox: &mut Outbox) {
    for &Posting { number, start, .. } in bucket.iter().filter(|posting| is_subject(posting.number)) {
        let first = if channel == Channel::TermBallots { 0 } else { holders.partition_point(|&other| other <= number) };
        if first < holders.len() {
            outbox.for_document(channel, number).number(start).number(holders.len() as u64).rising(&holders[first..]);
        }
    }
}

/// Each subject's ballots, from left to right.
pub(super) fn receive<'a>(inbox: &Inbox<'a>, channel: Channel) -> ByDocument<Ballot<'a>> {
    let mut ballots = inbox.by_document(channel, |reader| {
        let ballot = Ballot { start: reader.small(), holders: reader.number() as usize, partners: *reader };
        reader.rising(drop);
        ballot
    });
    ballots.values_mut().for_each(|ballots| ballots.sort_unstable_by_key(|ballot| ballot.start));
    ballots
}

/// The documents that win the votes of one subject.
pub(super) fn winners(
    subject: Number,
    ballots: &[Ballot],
    rule: VotingRule,
    weight_of: impl Fn(&Ballot) -> f32,
) -> Vec<Number> {
    let mut board = SparseScoreboard::sparse(rule);
    for ballot in ballots {
        let (weight, mut partners) = (weight_of(ballot), ballot.partners);
        partners.rising(|partner| board.add(ballot.start, weight, [partner]));
    }
    board.take_winners(|partner| partner != subject)
}

/// Pairs that need no vote. Each is sent once, to its earlier document.
#[derive(Default)]
pub(super) struct Pairs(FxHashSet<[Number; 2]>);

impl Pairs {
    /// Adds each two of some documents, which are in order, unless both are sources.
    pub fn add_all(&mut self, members: &[Number]) {
        for (at, &a) in members.iter().enumerate().filter(|(_, a)| is_subject(**a)) {
            self.0.extend(members[at + 1..].iter().map(|&b| [a, b]));
        }
    }

    pub fn send(self, channel: Channel, outbox: &mut Outbox) {
        self.0.into_iter().for_each(|[a, b]| _ = outbox.for_document(channel, a).number(b));
    }
}
