//! Chooses the pairs of documents that are worth aligning.

use rustc_hash::FxHashSet;

use super::depth::Depth;
use crate::Settings;
use crate::collection::{Alignment, Candidate, Collection, Kind, PerKind};
use crate::hash::RollingHash;
use crate::matching::exact::{self, Common, Identical};
use crate::matching::program::{self, Ranking};
use crate::matching::prose;
use crate::util::ranges::Ranges;

/// With up to this many candidate pairs of prose, all of them are searched for rewrites.
pub(crate) const FEW_PAIRS: usize = 10_000;

pub(crate) struct Candidates {
    /// The pairs that are identical or share an exact window, sorted. They must be reported if they have a passage.
    exact: Vec<Candidate>,
    /// The other pairs that may share edited text.
    likely: Vec<Candidate>,
    /// The pairs from either list that are also searched for rewritten text, which is the most expensive search.
    /// Sorted.
    rewrites: Vec<Candidate>,
    pub common: Common,
    pub identical: Identical,
    /// Absent when only exact runs are wanted.
    pub programs: Option<Ranking>,
}

impl Candidates {
    pub fn find(collection: &Collection, hash: RollingHash, settings: &Settings, depth: Depth) -> Self {
        let exact::ExactCandidates { pairs: exact, common, identical } =
            exact::candidates(collection, hash, settings.min_match);
        if depth == Depth::Exact {
            return Self { exact, likely: Vec::new(), rewrites: Vec::new(), common, identical, programs: None };
        }
        let streams = PerKind::from_fn(|kind| {
            collection.streams(|document| document.kind() == kind && !identical.is_represented(document.submission))
        });
        let mut likely = prose::candidates(collection, &streams.prose, &common);
        let mut rewrites = Vec::new();
        if depth == Depth::Rewritten {
            let proposed = prose::rewrite_candidates(collection, &streams.prose);
            rewrites = pairs_to_search_for_rewrites(collection, &exact, &likely, proposed.clone());
            likely = merged(likely, proposed);
        }
        let (programs, files) = program::candidates(collection, &streams.code, &identical, settings.min_score);
        likely.extend(files);
        likely.retain(|pair| exact.binary_search(pair).is_err());
        Self { exact, likely, rewrites, common, identical, programs: Some(programs) }
    }

    /// Takes pairs of prose documents that the caller has chosen. Each list must be sorted.
    pub fn given(exact: Vec<Candidate>, likely: Vec<Candidate>, rewrites: Vec<Candidate>, common: Common) -> Self {
        Self { exact, likely, rewrites, common, identical: Identical::default(), programs: None }
    }

    /// As [`Self::pairs`], without the programs that share a window but score too little to be listed.
    pub fn listed_pairs<'a>(&'a self, collection: &'a Collection) -> impl Iterator<Item = Candidate> + 'a {
        self.pairs().filter(|&[a, b]| match (&self.programs, collection.documents[a].kind()) {
            (Some(programs), Kind::Code) => programs.get(collection.owners([a, b])).is_some(),
            _ => true,
        })
    }

    /// Lists the programs of each pair of submissions that shares prose, however low they score, and returns the
    /// additional pairs of files to align. This keeps a pair's figures independent of where the ranking of programs was
    /// cut off.
    pub fn list_programs_of_prose_pairs(&mut self, collection: &Collection, found: &[Alignment]) -> Vec<Candidate> {
        let Some(programs) = &mut self.programs else { return Vec::new() };
        let added = programs.list_additional(
            collection,
            &found.iter().map(|alignment| collection.owners(alignment.documents)).collect(),
        );
        let mut files = program::files_to_align(collection, &added);
        let added: FxHashSet<_> = added.into_iter().collect();
        let is_added_code = |&&[a, b]: &&Candidate| {
            added.contains(&collection.owners([a, b])) && collection.documents[a].kind() == Kind::Code
        };
        files.extend(self.exact.iter().filter(is_added_code));
        files.sort_unstable();
        files.dedup();
        files
    }

    /// Notes that the common text in these documents is the text itself, which must count towards their scores.
    pub fn add_near_copies(&mut self, documents: &[usize]) {
        documents.iter().for_each(|&document| self.common.tokens[document] = Ranges::default());
    }

    /// Every pair to align.
    pub fn pairs(&self) -> impl Iterator<Item = Candidate> + '_ {
        self.exact.iter().chain(&self.likely).copied()
    }

    pub fn may_be_rewrite(&self, pair: Candidate) -> bool {
        self.rewrites.binary_search(&pair).is_ok()
    }

    /// Whether a pair shares a window outside common text, or is identical.
    pub fn is_sure(&self, pair: Candidate) -> bool {
        self.exact.binary_search(&pair).is_ok()
    }
}

/// With at most [`FEW_PAIRS`] candidate pairs of prose, returns all of them and those that rare terms `proposed`. With
/// more, returns only the `proposed` pairs that are not already listed for an `exact` match.
fn pairs_to_search_for_rewrites(
    collection: &Collection,
    exact: &[Candidate],
    likely: &[Candidate],
    mut proposed: Vec<Candidate>,
) -> Vec<Candidate> {
    let is_prose = |&[a, _]: &Candidate| collection.documents[a].kind() == Kind::Prose;
    let mut prose_pairs: Vec<_> = exact.iter().chain(likely).copied().filter(is_prose).take(FEW_PAIRS + 1).collect();
    if prose_pairs.len() > FEW_PAIRS {
        prose_pairs.clear();
        proposed.retain(|pair| exact.binary_search(pair).is_err());
    }
    merged(proposed, prose_pairs)
}

/// The sorted union of two lists.
fn merged(mut pairs: Vec<Candidate>, more: Vec<Candidate>) -> Vec<Candidate> {
    pairs.extend(more);
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}
