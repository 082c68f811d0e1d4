//! Chooses the pairs of documents that are worth aligning.

use rustc_hash::FxHashSet;

use super::depth::Depth;
use super::equal_files::EqualFiles;
use super::workload;
use crate::Settings;
use crate::collection::{Alignment, Candidate, Collection, Kind, PerKind};
use crate::hash::RollingHash;
use crate::matching::exact::{self, Common, Identical};
use crate::matching::program::{self, Ranking};
use crate::matching::prose::{self, HintIndex, Samples};
use crate::token::Token;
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
    /// The samples by which pairs of long texts are tried before they are aligned. Empty unless there are too many pairs.
    samples: Samples,
    /// How many pairs of submissions share an exact window, but are not on the shortlist.
    pub left_out: usize,
    pub common: Common,
    pub identical: Identical,
    pub equal_files: EqualFiles,
    /// Absent when only exact runs are wanted.
    pub programs: Option<Ranking>,
}

impl Candidates {
    pub fn find(
        collection: &Collection,
        equal_files: EqualFiles,
        hash: RollingHash,
        settings: &Settings,
        depth: Depth,
    ) -> Self {
        // A minimum score asks for every pair that reaches it, whoever else has their text.
        let wants_shortlist = depth > Depth::Exact && settings.min_score.is_none();
        let exact::ExactCandidates { pairs, shortlist, common, identical } =
            exact::candidates(collection, hash, settings.min_match, wants_shortlist);
        let mut found = Self { identical, equal_files, ..Self::given(pairs, Vec::new(), Vec::new(), common) };
        if depth > Depth::Exact {
            let streams = PerKind::from_fn(|kind| {
                collection.streams(|file| file.kind() == kind && !found.identical.is_represented(file.submission))
            });
            let are_too_many = found.add_edited(collection, &streams.prose, shortlist, wants_shortlist);
            if depth == Depth::Rewritten {
                found.add_rewritten(collection, &streams.prose, are_too_many);
            }
            let (programs, files) = program::candidates(
                collection, &streams.code, &found.identical, &found.equal_files, settings.min_score,
            );
            found.programs = Some(programs);
            found.likely.extend(files);
            found.likely.retain(|pair| found.exact.binary_search(pair).is_err());
        }
        for pairs in [&mut found.exact, &mut found.likely] {
            pairs.retain(|&pair| !found.equal_files.are_both_matched(&collection.documents, pair));
        }
        found
    }

    /// Takes pairs of prose documents that the caller has chosen. Each list must be sorted.
    pub fn given(exact: Vec<Candidate>, likely: Vec<Candidate>, rewrites: Vec<Candidate>, common: Common) -> Self {
        let (samples, left_out, identical, equal_files, programs) = Default::default();
        Self { exact, likely, rewrites, samples, left_out, common, identical, equal_files, programs }
    }

    /// Adds the pairs that may share edited prose. Returns whether there were too many to align them all.
    fn add_edited(
        &mut self,
        collection: &Collection,
        streams: &[&[Token]],
        exact_shortlist: Option<FxHashSet<Candidate>>,
        wants_shortlist: bool,
    ) -> bool {
        // Hints only save the work of aligning every pair, and here there is only one.
        if let [a, b] = streams {
            self.likely.extend((!a.is_empty() && !b.is_empty() && collection.are_comparable(0, 1)).then_some([0, 1]));
            return false;
        }
        let hints = HintIndex::new(collection, streams, &self.common);
        self.likely = hints.pairs();
        let all = merged(self.likely.clone(), self.exact.clone());
        if !workload::is_too_large(collection, &all) {
            return false;
        }
        if wants_shortlist {
            let mut shortlist = hints.shortlist(&all);
            shortlist.extend(exact_shortlist.unwrap_or_else(|| self.exact.iter().copied().collect()));
            // Two submissions are kept or left out whole, so that a listed pair's figures are complete.
            let kept: FxHashSet<[usize; 2]> = shortlist.into_iter().map(|pair| collection.owners(pair)).collect();
            // A pair with a source is always kept, because only an alignment shows that a passage comes from it.
            let is_left_out = |&&[a, b]: &&Candidate| {
                collection.documents[a].kind() == Kind::Prose
                    && collection.is_subject(b)
                    && !kept.contains(&collection.owners([a, b]))
            };
            let left_out = self.exact.iter().filter(is_left_out).map(|&pair| collection.owners(pair));
            self.left_out = left_out.collect::<FxHashSet<_>>().len();
            self.exact.retain(|pair| !is_left_out(&pair));
            self.likely.retain(|pair| !is_left_out(&pair));
        }
        self.likely.retain(|pair| self.exact.binary_search(pair).is_err());
        self.samples = hints.samples(&self.likely);
        true
    }

    /// Chooses the pairs to search for rewrites. Those are all the pairs of prose if they are few, and otherwise the
    /// ones that rare terms propose.
    fn add_rewritten(&mut self, collection: &Collection, streams: &[&[Token]], are_too_many: bool) {
        let mut proposed = prose::rewrite_candidates(collection, streams);
        let is_prose = |&[a, _]: &Candidate| collection.documents[a].kind() == Kind::Prose;
        let prose_pairs: Vec<_> = self.pairs().filter(is_prose).take(FEW_PAIRS + 1).collect();
        self.likely = merged(std::mem::take(&mut self.likely), proposed.clone());
        if prose_pairs.len() > FEW_PAIRS {
            // These are listed for their exact match anyway.
            proposed.retain(|&pair| !self.is_sure(pair));
        } else if !are_too_many {
            proposed.extend(prose_pairs);
        }
        self.rewrites = merged(proposed, Vec::new());
    }

    /// The places in `text` to try before it is aligned in full with a partner that is at least as long.
    pub fn sample(&self, text: usize, partner: usize) -> Option<&Ranges> {
        self.samples.get(&[text, partner])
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
        let mut files = program::files_to_align(collection, &self.equal_files, added.clone());
        let added: FxHashSet<_> = added.into_iter().collect();
        let is_added_code = |&&[a, b]: &&Candidate| {
            added.contains(&collection.owners([a, b])) && collection.documents[a].kind() == Kind::Code
        };
        files.extend(self.exact.iter().filter(is_added_code));
        files.retain(|&pair| !self.equal_files.are_both_matched(&collection.documents, pair));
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

/// The sorted union of two lists.
fn merged(mut pairs: Vec<Candidate>, more: Vec<Candidate>) -> Vec<Candidate> {
    pairs.extend(more);
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}
