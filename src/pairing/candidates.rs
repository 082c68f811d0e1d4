//! The pairs of documents worth aligning.

use crate::collection::{Candidate, Collection, Kind, PerKind};
use crate::exact::{self, Common, Identical};
use crate::hash::RollingHash;
use crate::program::{self, Ranking};
use crate::{Settings, prose};

pub(crate) struct Candidates {
    /// The pairs that must be reported if they have a passage, in order.
    sure: Vec<Candidate>,
    /// The other pairs that may share edited text.
    likely: Vec<Candidate>,
    pub common: Common,
    pub identical: Identical,
    /// Absent when only exact runs are wanted.
    pub programs: Option<Ranking>,
}

impl Candidates {
    pub fn find(collection: &Collection, hash: RollingHash, settings: &Settings) -> Self {
        let exact::Shared { pairs: sure, common, identical } = exact::candidates(collection, hash, settings.min_match);
        if settings.verbatim {
            return Self { sure, likely: Vec::new(), common, identical, programs: None };
        }
        let streams = PerKind::from_fn(|kind| {
            collection.streams(|document| document.kind() == kind && !identical.is_represented(document.submission))
        });
        let mut likely = prose::candidates(collection, &streams.prose, &common);
        let (programs, files) = program::candidates(collection, &streams.code, &identical, settings.min_score);
        likely.extend(files);
        likely.retain(|pair| sure.binary_search(pair).is_err());
        Self { sure, likely, common, identical, programs: Some(programs) }
    }

    /// Drops the pairs of programs that share a window but score too little to be listed.
    pub fn drop_unlisted_programs(&mut self, collection: &Collection) {
        let Some(programs) = &self.programs else { return };
        self.sure.retain(|&[a, b]| match collection.documents[a].kind() {
            Kind::Prose => true,
            Kind::Code => programs.score(collection.owners([a, b])).is_some(),
        });
    }

    /// Every pair to align.
    pub fn pairs(&self) -> impl Iterator<Item = Candidate> + '_ {
        self.sure.iter().chain(&self.likely).copied()
    }

    /// Whether a pair shares a window outside common text, or is identical.
    pub fn is_sure(&self, pair: Candidate) -> bool {
        self.sure.binary_search(&pair).is_ok()
    }
}
