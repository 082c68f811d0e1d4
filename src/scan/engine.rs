//! The second half of the pipeline: from a collection to its report.

use super::memory;
use super::spill::SpilledTexts;
use crate::collection::{Alignment, Collection};
use crate::input::Omissions;
use crate::judge::{PairList, score};
use crate::matching::prose::Weights;
use crate::matching::{Aligner, Candidates, Depth, EqualFiles, near_copies};
use crate::progress::Observer;
use crate::{Error, Report, RollingHash, Settings, judge, report};

pub(super) struct Engine<'a> {
    pub settings: Settings,
    pub hash: RollingHash,
    pub weights: Weights,
    pub observer: Observer<'a>,
}

impl Engine<'_> {
    pub fn run(&self, mut collection: Collection, omissions: &Omissions) -> Result<Report, Error> {
        let mut candidates = self.pick_pairs(&mut collection)?;
        let pair_count = candidates.listed_pairs(&collection).count();
        memory::check_candidates(&collection, pair_count)?;
        let alignments = self.align(&collection, &mut candidates, pair_count);
        memory::check_matches(&collection, &alignments)?;
        collection.documents.iter_mut().for_each(|document| document.tokens.forget_gaps());
        let mut pairs = score::rank(&collection, &candidates, alignments);
        let material = judge::judge(&collection, &candidates, &mut pairs, self.settings.min_score.is_some());
        let list = PairList::new(&collection, &candidates, pairs, self.settings.min_score);
        Ok(report::build(collection, &candidates, list, &material, &self.settings, omissions))
    }

    fn pick_pairs(&self, collection: &mut Collection) -> Result<Candidates, Error> {
        let finish = self.observer.stage("indexing", 1);
        let equal_files = EqualFiles::find(&collection.documents);
        let spilled = SpilledTexts::take(collection);
        let candidates =
            Candidates::find(collection, equal_files, self.hash, &self.settings, Depth::of(&self.settings));
        spilled.map_or(Ok(()), |spilled| spilled.restore(collection))?;
        finish();
        Ok(candidates)
    }

    fn align(&self, collection: &Collection, candidates: &mut Candidates, pair_count: usize) -> Vec<Alignment> {
        let depth = Depth::of(&self.settings);
        let aligner = Aligner::new(&collection.vocabulary, self.hash, self.settings.min_match, depth, &self.weights);
        let tick = self.observer.stage("aligning", pair_count);
        let mut found =
            aligner.align_all(&collection.documents, candidates.listed_pairs(collection), candidates, &tick);
        found.retain(|alignment| score::is_finding(alignment, candidates));

        let align = |pairs: Vec<_>| aligner.align_all(&collection.documents, pairs.into_iter(), candidates, &|| {});
        let near_copies = near_copies::find(collection, &candidates.common, &found, align);
        candidates.add_near_copies(&near_copies.members);
        found.extend(near_copies.alignments);

        let programs = candidates.list_programs_of_prose_pairs(collection, &found);
        let more = aligner.align_all(&collection.documents, programs.into_iter(), candidates, &|| {});
        found.extend(more.into_iter().filter(|alignment| score::is_finding(alignment, candidates)));
        found
    }
}
