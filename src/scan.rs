//! The pipeline, from inputs to report.

use std::path::PathBuf;

use crate::input::Role;
use crate::pairing::{Aligner, Candidates};
use crate::progress::Observer;
use crate::prose::Weights;
use crate::read::Inputs;
use crate::{Error, Input, Progress, Report, RollingHash, Settings, load, report, score};

/// A comparison of documents, set up step by step. It runs on the current rayon thread pool.
///
/// ```
/// use shingler::{Input, Scan, Settings};
///
/// let mut settings = Settings::default();
/// settings.min_match = 6;
/// let report = Scan::new(settings)
///     .input(Input::text("essay", "I think the tide is only the moon pulling at the sea."))
///     .against(Input::text("book", "The tide is only the moon pulling at the sea, he said."))
///     .run()?;
/// let passage = &report.pairs[0].passages[0];
/// assert_eq!(report.text_at(&passage.a), "the tide is only the moon pulling at the sea");
/// # Ok::<(), shingler::Error>(())
/// ```
#[must_use]
pub struct Scan<'a> {
    pub(crate) settings: Settings,
    pub(crate) inputs: Inputs,
    hash: RollingHash,
    observer: Observer<'a>,
}

impl std::fmt::Debug for Scan<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Scan").field("settings", &self.settings).finish_non_exhaustive()
    }
}

impl<'a> Scan<'a> {
    /// A scan with no documents yet.
    pub fn new(settings: Settings) -> Self {
        let inputs = Inputs { is_earlier_output: Some(report::is_report), ..Inputs::default() };
        Self { settings, inputs, hash: RollingHash::default(), observer: Observer::default() }
    }

    /// A comparison of `a` with `b`. Each is one submission, even if it is a folder, and it is an
    /// error if either has nothing readable. One that is merely too short is listed as skipped.
    pub fn pair(a: Input, b: Input, settings: Settings) -> Self {
        let mut scan = Self::new(settings).input(a).against(b);
        scan.inputs.is_pair = true;
        scan
    }

    /// Adds documents to compare with each other.
    pub fn input(mut self, input: Input) -> Self {
        self.inputs.roots.push((Role::Subject, input));
        self
    }

    /// Adds possible sources, which are compared with the inputs but not with each other. The path
    /// may be that of an [`Archive`](crate::archive::Archive).
    pub fn against(mut self, input: Input) -> Self {
        self.inputs.roots.push((Role::Source, input));
        self
    }

    /// Adds the assignment text or a template. Wherever it occurs it is set aside, and counts
    /// neither as a match nor towards a document's length.
    pub fn base(mut self, input: Input) -> Self {
        self.inputs.roots.push((Role::Base, input));
        self
    }

    /// Names a file that the caller will write the report to. An earlier report there is not read
    /// as a document; any other input there makes the scan fail with [`Error::OutputIsInput`].
    pub fn output(mut self, path: impl Into<PathBuf>) -> Self {
        self.inputs.outputs.push(path.into());
        self
    }

    /// Fingerprints windows with this hash in place of the default.
    pub fn hash(mut self, hash: RollingHash) -> Self {
        self.hash = hash;
        self
    }

    /// Calls `observer` as the work goes on, often and from several threads.
    pub fn on_progress(mut self, observer: impl Fn(Progress) + Sync + 'a) -> Self {
        self.observer = Observer::new(observer);
        self
    }

    /// Reads and compares the documents.
    ///
    /// # Errors
    ///
    /// A setting is invalid, a path is missing, or nothing was readable.
    pub fn run(self) -> Result<Report, Error> {
        let Self { settings, inputs, hash, observer } = self;
        settings.validate()?;
        let (collection, omissions) = load::collection(inputs, &settings, &observer)?;

        let indexed = observer.stage("indexing", 1);
        let mut candidates = Candidates::find(&collection, hash, &settings);
        candidates.drop_unlisted_programs(&collection);
        indexed();

        let aligner = Aligner::new(
            &collection.vocabulary,
            hash,
            settings.min_match,
            (!settings.verbatim).then_some(&Weights::FITTED),
        );
        let aligned = observer.stage("aligning", candidates.pairs().count());
        let mut alignments = aligner.align_all(&collection.documents, candidates.pairs(), &aligned);
        alignments.retain(|alignment| score::is_finding(alignment, &candidates));
        let pairs = score::rank(&collection, &candidates, alignments);
        Ok(report::build(collection, &candidates, pairs, &settings, &omissions))
    }
}
