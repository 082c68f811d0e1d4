//! The pairs of documents worth aligning.

use rustc_hash::FxHashSet;

use super::depth::Depth;
use crate::Settings;
use crate::collection::{Alignment, Candidate, Collection, Kind, PerKind};
use crate::hash::RollingHash;
use crate::matching::exact::{self, Common, Identical};
use crate::matching::program::{self, Ranking};
use crate::matching::prose;

/// More pairs of texts than this make a large collection.
pub(crate) const FEW_PAIRS: usize = 10_000;

pub(crate) struct Candidates {
    /// The pairs that must be reported if they have a passage, in order.
    sure: Vec<Candidate>,
    /// The other pairs that may share edited text.
    likely: Vec<Candidate>,
    /// Those of either kind that are also searched for rewritten text, which costs more than the rest. In order.
    rewrites: Vec<Candidate>,
    pub common: Common,
    pub identical: Identical,
    /// Absent when only exact runs are wanted.
    pub programs: Option<Ranking>,
}

impl Candidates {
    pub fn find(collection: &Collection, hash: RollingHash, settings: &Settings, depth: Depth) -> Self {
        let exact::Shared { pairs: sure, common, identical } = exact::candidates(collection, hash, settings.min_match);
        if depth == Depth::Exact {
            return Self { sure, likely: Vec::new(), rewrites: Vec::new(), common, identical, programs: None };
        }
        let streams = PerKind::from_fn(|kind| {
            collection.streams(|document| document.kind() == kind && !identical.is_represented(document.submission))
        });
        let mut likely = prose::candidates(collection, &streams.prose, &common);
        let mut rewrites = Vec::new();
        if depth == Depth::Rewritten {
            let proposed = prose::rewrite_candidates(collection, &streams.prose);
            rewrites = searched_for_rewrites(collection, &sure, &likely, proposed.clone());
            likely = merged(likely, proposed);
        }
        let (programs, files) = program::candidates(collection, &streams.code, &identical, settings.min_score);
        likely.extend(files);
        likely.retain(|pair| sure.binary_search(pair).is_err());
        Self { sure, likely, rewrites, common, identical, programs: Some(programs) }
    }

    /// Pairs of texts that were picked elsewhere. Each list is in order.
    pub fn given(sure: Vec<Candidate>, likely: Vec<Candidate>, rewrites: Vec<Candidate>, common: Common) -> Self {
        Self { sure, likely, rewrites, common, identical: Identical::default(), programs: None }
    }

    /// As [`Self::pairs`], without the programs that share a window but score too little to be listed.
    pub fn listed_pairs<'a>(&'a self, collection: &'a Collection) -> impl Iterator<Item = Candidate> + 'a {
        self.pairs().filter(|&[a, b]| match (&self.programs, collection.documents[a].kind()) {
            (Some(programs), Kind::Code) => programs.get(collection.owners([a, b])).is_some(),
            _ => true,
        })
    }

    /// Lists the programs of the submissions that share prose, however little they score, and returns the
    /// files that are then to be aligned too. So a pair's figures never depend on where the list was cut.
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
        files.extend(self.sure.iter().filter(is_added_code));
        files.sort_unstable();
        files.dedup();
        files
    }

    /// Every pair to align.
    pub fn pairs(&self) -> impl Iterator<Item = Candidate> + '_ {
        self.sure.iter().chain(&self.likely).copied()
    }

    pub fn may_be_rewrite(&self, pair: Candidate) -> bool {
        self.rewrites.binary_search(&pair).is_ok()
    }

    /// Whether a pair shares a window outside common text, or is identical.
    pub fn is_sure(&self, pair: Candidate) -> bool {
        self.sure.binary_search(&pair).is_ok()
    }
}

/// In a class, every pair of texts that is aligned at all. In a large collection, those that rare terms `proposed`,
/// unless they are `sure` to be listed anyway.
fn searched_for_rewrites(
    collection: &Collection,
    sure: &[Candidate],
    likely: &[Candidate],
    mut proposed: Vec<Candidate>,
) -> Vec<Candidate> {
    let is_prose = |&[a, _]: &Candidate| collection.documents[a].kind() == Kind::Prose;
    let mut others: Vec<_> = sure.iter().chain(likely).copied().filter(is_prose).take(FEW_PAIRS + 1).collect();
    if others.len() > FEW_PAIRS {
        others.clear();
        proposed.retain(|pair| sure.binary_search(pair).is_err());
    }
    merged(proposed, others)
}

/// The pairs of both lists, each once and in order.
fn merged(mut pairs: Vec<Candidate>, more: Vec<Candidate>) -> Vec<Candidate> {
    pairs.extend(more);
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}
