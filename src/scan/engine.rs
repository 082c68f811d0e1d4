//! The second half of the pipeline: from a collection to its report. Nothing here touches a disk.

use crate::collection::{Alignment, Collection};
use crate::input::Omissions;
use crate::pairing::{Aligner, Candidates};
use crate::progress::Observer;
use crate::prose::Weights;
use crate::{Report, RollingHash, Settings, report, score};

pub(super) struct Engine<'a> {
    pub settings: Settings,
    pub hash: RollingHash,
    pub weights: Weights,
    pub observer: Observer<'a>,
}

impl Engine<'_> {
    pub fn run(&self, collection: Collection, omissions: &Omissions) -> Report {
        let candidates = self.pick_pairs(&collection);
        let alignments = self.align(&collection, &candidates);
        let pairs = score::rank(&collection, &candidates, alignments);
        report::build(collection, &candidates, pairs, &self.settings, omissions)
    }

    fn pick_pairs(&self, collection: &Collection) -> Candidates {
        let finish = self.observer.stage("indexing", 1);
        let mut candidates = Candidates::find(collection, self.hash, &self.settings);
        candidates.drop_unlisted_programs(collection);
        finish();
        candidates
    }

    fn align(&self, collection: &Collection, candidates: &Candidates) -> Vec<Alignment> {
        let weights = (!self.settings.verbatim).then_some(&self.weights);
        let aligner = Aligner::new(&collection.vocabulary, self.hash, self.settings.min_match, weights);
        let tick = self.observer.stage("aligning", candidates.pairs().count());
        let mut alignments = aligner.align_all(&collection.documents, candidates.pairs(), &tick);
        alignments.retain(|alignment| score::is_finding(alignment, candidates));
        alignments
    }
}
