//! The second half of the pipeline: from a collection to its report.

use rustc_hash::FxHashSet;

use super::memory;
use super::spill::SpilledTexts;
use crate::collection::{Alignment, Collection, Document};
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
    /// With this much prose, the texts are kept on disk until the report is built.
    pub min_spill_bytes: usize,
}

impl Engine<'_> {
    pub fn run(&self, mut collection: Collection, omissions: &Omissions) -> Result<Report, Error> {
        let finish = self.observer.stage("indexing", 1);
        let equal_files = EqualFiles::find(&collection.documents);
        let spilled = SpilledTexts::take(&mut collection.documents, self.min_spill_bytes);
        let depth = Depth::of(&self.settings);
        let mut candidates = Candidates::find(&collection, equal_files, self.hash, &self.settings, depth);
        finish();

        let pair_count = candidates.listed_pairs(&collection).count();
        memory::check_candidates(&collection, pair_count)?;
        if let Some(spilled) = spilled.as_ref().filter(|_| depth > Depth::Exact) {
            read_ahead_for_aligning(spilled, &mut collection.documents, &candidates)?;
        }
        let alignments = self.align(&collection, &mut candidates, pair_count);
        memory::check_matches(&collection, &alignments)?;
        collection.documents.iter_mut().for_each(|document| document.tokens.forget_gaps());

        if let Some(spilled) = &spilled {
            read_ahead_for_judging(spilled, &mut collection.documents, &alignments)?;
        }
        let mut pairs = score::rank(&collection, &candidates, alignments);
        let material = judge::judge(&collection, &candidates, &mut pairs, self.settings.min_score.is_some());
        let list = PairList::new(&collection, &candidates, pairs, self.settings.min_score);

        collection.keep_extents_only();
        if let Some(spilled) = spilled {
            spilled.restore(&mut collection.documents)?;
        }
        Ok(report::build(collection, &candidates, list, &material, &self.settings, omissions))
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

fn read_ahead_for_aligning(
    spilled: &SpilledTexts,
    documents: &mut [Document],
    found: &Candidates,
) -> Result<(), Error> {
    // The holders of common text are tried as near copies.
    let holders = found.common.texts.iter().flatten().map(|&(document, _)| document);
    let aligned = found.pairs().flatten().chain(holders);
    // A file is aligned through the first one that equals it.
    let firsts: FxHashSet<usize> = aligned.map(|document| found.equal_files.first(document)).collect();
    spilled.lend(
        documents,
        |number| firsts.contains(&number),
        |_, document| _ = document.tokens.all_gaps(&document.text),
    )
}

fn read_ahead_for_judging(
    spilled: &SpilledTexts,
    documents: &mut [Document],
    found: &[Alignment],
) -> Result<(), Error> {
    let in_pairs: FxHashSet<usize> = found.iter().flat_map(|alignment| alignment.documents).collect();
    spilled.lend(documents, |_| true, |number, document| judge::read_ahead(document, in_pairs.contains(&number)))
}
