//! The `align` step: aligns and scores the pairs of one cell.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde_json::json;

use super::context::Context;
use super::elect::{EXACT_MATCH, POSSIBLE_REWRITE};
use super::shard::{DocumentShard, Row};
use super::shuffle::{Channel, Inbox, Outbox};
use super::wire::WireReader;
use crate::RollingHash;
use crate::collection::Candidate;
use crate::judge::score;
use crate::judge::{self, Citations, PairList, SharedMaterial, Usage};
use crate::matching::exact::Common;
use crate::matching::prose::Weights;
use crate::matching::{Aligner, Candidates, Depth, FEW_PAIRS};
use crate::report::{self, Pair, Passage};
use crate::token::Term;

pub(super) fn run(context: &Context, inbox: &Inbox, outbox: &mut Outbox) {
    let mut common = FxHashMap::default();
    let mut texts = inbox.texts();
    let rows = inbox.all(Channel::Documents, |reader| {
        let (number, name) = (reader.varint(), reader.text().into());
        common.insert(number, reader.ranges());
        Row { number, name, text: texts.remove(&number).unwrap_or_default() }
    });
    let DocumentShard { collection, numbers, omissions } = DocumentShard::load(context, rows);
    let tokens = numbers.iter().map(|number| common.remove(number).unwrap_or_default()).collect();
    let mut jobs = BTreeMap::<Candidate, u32>::new();
    for (pair, reasons) in inbox.all(Channel::Jobs, |reader| ([reader.varint(), reader.varint()], reader.varint_u32()))
    {
        if let [Ok(a), Ok(b)] = pair.map(|number| numbers.binary_search(&number)) {
            *jobs.entry([a, b]).or_default() |= reasons;
        }
    }
    let candidates = candidates(context, &jobs, Common { tokens, texts: Vec::new() });

    let (settings, hash) = (&context.settings, RollingHash::default());
    let aligner = Aligner::new(&collection.vocabulary, hash, settings.min_match, Depth::of(settings), &Weights::FITTED);
    let mut found = aligner.align_all(&collection.documents, candidates.pairs(), &candidates, &|| {});
    drop(aligner);
    found.retain(|alignment| score::is_finding(alignment, &candidates));
    let mut pairs = score::rank(&collection, &candidates, found);
    let (usage, citations) = (usage(context), Citations::new(&collection));
    for pair in &mut pairs {
        pair.is_faint = judge::is_faint(pair, &usage, &citations, &candidates.common);
    }

    let list = PairList::new(&collection, &candidates, pairs, settings.min_score);
    for pair in report::build(collection, &candidates, list, &SharedMaterial::default(), settings, &omissions).pairs {
        let Pair { a, b, score, coverage_a, coverage_b, matched_tokens, passages, .. } = pair;
        let figures = json!({ "a": a, "b": b, "score": score, "coverage_a": coverage_a, "coverage_b": coverage_b, "matched_tokens": matched_tokens });
        outbox.result(Channel::Pairs, &figures);
        // A shard cannot know who else has a passage, so the fields that say whether it is evidence are left out.
        for Passage { kind, matched_tokens, excerpt, a, b, .. } in passages {
            let passage = json!({ "kind": kind, "matched_tokens": matched_tokens, "excerpt": excerpt, "a": a, "b": b });
            outbox.result(Channel::Passages, &passage);
        }
    }
}

fn candidates(context: &Context, jobs: &BTreeMap<Candidate, u32>, common: Common) -> Candidates {
    let pairs = |is_wanted: &dyn Fn(u32) -> bool| {
        jobs.iter().filter(|(_, reasons)| is_wanted(**reasons)).map(|(pair, _)| *pair).collect()
    };
    let are_few = context.elected <= FEW_PAIRS as u64;
    let rewrites = pairs(&|reasons| are_few || reasons & (POSSIBLE_REWRITE | EXACT_MATCH) == POSSIBLE_REWRITE);
    Candidates::given(
        pairs(&|reasons| reasons & EXACT_MATCH != 0),
        pairs(&|reasons| reasons & EXACT_MATCH == 0),
        rewrites,
        common,
    )
}

fn usage(context: &Context) -> Usage {
    let mut usage = Usage { students: context.subjects as u32, ..Usage::default() };
    for (users, terms) in &context.users {
        usage.users.extend(terms.chunks(4).map(|term| (Term(WireReader(term).hash(4) as u32), *users)));
    }
    usage
}
