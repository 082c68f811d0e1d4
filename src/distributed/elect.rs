//! The `elect` step: counts each subject's votes, and sends each pair that is to be aligned to both of its documents.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::context::{Context, DocumentNumber};
use super::edge;
use super::shuffle::{Channel, Inbox, Outbox};
use super::vote::{self, Vote};
use crate::matching::prose::{hint, rare};
use crate::matching::vote::VotingRule;
use crate::util::ranges::Ranges;

/// Bit flags for the reasons to align a pair.
pub(super) const EXACT_MATCH: u32 = 1;
const SHARES_HINTS: u32 = 2;
pub(super) const POSSIBLE_REWRITE: u32 = 4;

pub(super) fn run(context: &Context, inbox: &Inbox, outbox: &mut Outbox) {
    let common = send_common_text(inbox, outbox);
    let mut jobs = FxHashMap::<[DocumentNumber; 2], u32>::default();
    let mut add =
        |a: DocumentNumber, b: DocumentNumber, reason: u32| *jobs.entry([a.min(b), a.max(b)]).or_default() |= reason;
    for (channel, reason) in [(Channel::Sure, EXACT_MATCH), (Channel::Proposed, POSSIBLE_REWRITE)] {
        inbox.for_each(channel, |reader| add(reader.varint(), reader.varint(), reason));
    }
    for (a, votes) in vote::receive(inbox, Channel::EdgeBallots) {
        for b in vote::winners(a, &votes, VotingRule::exact_windows(context.settings.min_match), |_| 1.0) {
            add(a, b, EXACT_MATCH);
        }
    }
    for (a, votes) in vote::receive(inbox, Channel::HintBallots) {
        let is_common = |start: u32| common.get(&a).is_some_and(|tokens| tokens.intersects(&(start..start + 1)));
        let weight_of = |vote: &Vote| if is_common(vote.start) { 0.0 } else { hint::vote_weight(vote.holders) };
        for b in vote::winners(a, &votes, VotingRule::hints(context.documents()), weight_of) {
            add(a, b, SHARES_HINTS);
        }
    }
    for (a, votes) in vote::receive(inbox, Channel::TermBallots) {
        let weight_of = |vote: &Vote| rare::vote_weight(vote.holders, context.documents()).unwrap_or_default();
        for b in vote::winners(a, &votes, VotingRule::rare_terms(context.documents()), weight_of) {
            add(a, b, POSSIBLE_REWRITE);
        }
    }
    for ([a, b], reasons) in jobs {
        outbox.for_document(Channel::Jobs, a).varint(b).varint(reasons);
        outbox.for_document(Channel::Jobs, b).varint(a).varint(reasons);
        // A pair with both reasons counts twice, as it does when a scan in memory compares its count with `FEW_PAIRS`.
        for _ in 0..(reasons & (EXACT_MATCH | SHARES_HINTS)).count_ones() {
            outbox.to(Channel::Elected, 0);
        }
    }
}

/// Merges each document's common windows into runs and sends those on. Returns the common tokens of each document.
fn send_common_text(inbox: &Inbox, outbox: &mut Outbox) -> FxHashMap<DocumentNumber, Ranges> {
    let mut all_edges = inbox.by_document(Channel::Edges, |reader| reader.span());
    let mut common = FxHashMap::default();
    for (number, mut windows) in edge::common_windows(inbox) {
        windows.sort_unstable_by_key(|window| window.tokens.start);
        let tokens = edge::tokens_of(&windows);
        let with_edges: Ranges = tokens.iter().chain(all_edges.remove(&number).unwrap_or_default()).collect();
        let mut windows = windows.iter().peekable();
        for run in with_edges.iter() {
            // Two runs are the same text if the window with the most holders is the same in both.
            let inside = std::iter::from_fn(|| windows.next_if(|window| window.tokens.start < run.end));
            if let Some(most_shared) = inside.min_by_key(|window| (Reverse(window.holders), window.fingerprint)) {
                outbox.for_document(Channel::CommonRuns, number).span(&run).hash(most_shared.fingerprint, 8);
            }
        }
        outbox.for_document(Channel::CommonTokens, number).ranges(&tokens);
        common.insert(number, tokens);
    }
    common
}
