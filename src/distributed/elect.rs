//! Counts each subject's ballots, and tells both documents of each pair that is to be aligned.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::ballot::{self, Ballot};
use super::context::{Context, Number};
use super::edge;
use super::mail::{Channel, Inbox, Outbox};
use crate::matching::prose::{hint, rare};
use crate::matching::vote::VotingRule;
use crate::util::ranges::Ranges;

/// The reasons to align a pair, as bits.
pub(super) const SURE: u32 = 1;
const HINTED: u32 = 2;
pub(super) const PROPOSED: u32 = 4;

pub(super) fn run(context: &Context, inbox: &Inbox, outbox: &mut Outbox) {
    let common = send_common_text(inbox, outbox);
    let mut jobs = FxHashMap::<[Number; 2], u32>::default();
    let mut add = |a: Number, b: Number, reason: u32| *jobs.entry([a.min(b), a.max(b)]).or_default() |= reason;
    for (channel, reason) in [(Channel::Sure, SURE), (Channel::Proposed, PROPOSED)] {
        inbox.for_each(channel, |reader| add(reader.number(), reader.number(), reason));
    }
    for (a, ballots) in ballot::receive(inbox, Channel::EdgeBallots) {
        for b in ballot::winners(a, &ballots, VotingRule::exact_windows(context.settings.min_match), |_| 1.0) {
            add(a, b, SURE);
        }
    }
    for (a, ballots) in ballot::receive(inbox, Channel::HintBallots) {
        let is_common = |start: u32| common.get(&a).is_some_and(|tokens| tokens.intersects(&(start..start + 1)));
        let weight_of = |ballot: &Ballot| if is_common(ballot.start) { 0.0 } else { hint::vote_weight(ballot.holders) };
        for b in ballot::winners(a, &ballots, VotingRule::hints(context.documents()), weight_of) {
            add(a, b, HINTED);
        }
    }
    for (a, ballots) in ballot::receive(inbox, Channel::TermBallots) {
        let weight_of = |ballot: &Ballot| rare::vote_weight(ballot.holders, context.documents()).unwrap_or_default();
        for b in ballot::winners(a, &ballots, VotingRule::rare_terms(), weight_of) {
            add(a, b, PROPOSED);
        }
    }
    for ([a, b], reasons) in jobs {
        outbox.for_document(Channel::Jobs, a).number(b).number(reasons);
        outbox.for_document(Channel::Jobs, b).number(a).number(reasons);
        // A scan in memory counts its pairs in this way too, to know whether they are few.
        for _ in 0..(reasons & (SURE | HINTED)).count_ones() {
            outbox.to(Channel::Elected, 0);
        }
    }
}

/// Joins each document's common windows, and returns their tokens.
fn send_common_text(inbox: &Inbox, outbox: &mut Outbox) -> FxHashMap<Number, Ranges> {
    let mut all_edges = inbox.by_document(Channel::Edges, |reader| reader.span());
    let mut common = FxHashMap::default();
    for (number, mut windows) in edge::common_windows(inbox) {
        windows.sort_unstable_by_key(|window| window.tokens.start);
        let tokens = edge::tokens_of(&windows);
        let with_edges: Ranges = tokens.iter().chain(all_edges.remove(&number).unwrap_or_default()).collect();
        let mut windows = windows.iter().peekable();
        for run in with_edges.iter() {
            // Runs belong to one text if their most widely held window is the same.
            let inside = std::iter::from_fn(|| windows.next_if(|window| window.tokens.start < run.end));
            if let Some(widest) = inside.min_by_key(|window| (Reverse(window.holders), window.fingerprint)) {
                outbox.for_document(Channel::CommonRuns, number).span(&run).hash(widest.fingerprint, 8);
            }
        }
        outbox.for_document(Channel::CommonTokens, number).ranges(&tokens);
        common.insert(number, tokens);
    }
    common
}
