//! A scan: [`steps`] loads the inputs into a collection, and [`engine`] makes its report.

mod engine;
mod memory;
mod spill;
mod steps;
mod text;

use std::path::PathBuf;

use engine::Engine;
#[cfg(feature = "cli")]
pub(crate) use text::read_visible;
pub use text::{read_text, text_in};

use crate::input::Role;
use crate::matching::prose::Weights;
use crate::progress::{Observer, Supervisor};
use crate::read::Inputs;
use crate::{Error, Input, Progress, Report, RollingHash, Settings};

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
    inputs: Inputs,
    /// Whether it compares two submissions, and not a class.
    is_pair: bool,
    engine: Engine<'a>,
}

impl std::fmt::Debug for Scan<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Scan").field("settings", &self.engine.settings).finish_non_exhaustive()
    }
}

impl<'a> Scan<'a> {
    /// A scan with no documents yet.
    pub fn new(settings: Settings) -> Self {
        let engine = Engine {
            settings,
            hash: RollingHash::default(),
            weights: Weights::FITTED,
            observer: Observer::default(),
            min_spill_bytes: spill::MIN_SPILL_BYTES,
        };
        Self { inputs: Inputs::default(), is_pair: false, engine }
    }

    /// A comparison of `a` with `b`. Each is one submission, even if it is a folder, and it is an
    /// error if either has nothing readable. One that is merely too short is listed as skipped.
    pub fn pair(a: Input, b: Input, settings: Settings) -> Self {
        Self { is_pair: true, ..Self::new(settings) }.input(a).against(b)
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
        self.engine.hash = hash;
        self
    }

    /// Aligns prose with these weights in place of the fitted ones.
    #[cfg(feature = "fit")]
    #[doc(hidden)]
    pub fn weights(mut self, weights: Weights) -> Self {
        self.engine.weights = weights;
        self
    }

    /// Calls `observer` as the work goes on, often and from several threads.
    pub fn on_progress(mut self, observer: impl Fn(Progress) + Sync + 'a) -> Self {
        let supervisor = std::mem::replace(&mut self.engine.observer, Observer::new(observer)).supervisor;
        self.engine.observer.supervisor = supervisor;
        self
    }

    #[doc(hidden)]
    pub fn supervisor(mut self, supervisor: &'a dyn Supervisor) -> Self {
        self.engine.observer.supervisor = Some(supervisor);
        self
    }

    /// Reads and compares the documents.
    ///
    /// # Errors
    ///
    /// A setting is invalid, a path is missing, or nothing was readable.
    pub fn run(self) -> Result<Report, Error> {
        let Self { inputs, is_pair, engine } = self;
        engine.settings.validate()?;
        let (collection, omissions) = if is_pair {
            steps::load_pair(inputs, &engine.settings, &engine.observer)?
        } else {
            steps::load_class(inputs, &engine.settings, &engine.observer)?
        };
        engine.run(collection, &omissions)
    }

    /// The inputs and settings, for a check that is built from this scan.
    pub(crate) fn into_parts(self) -> (Inputs, Settings) {
        (self.inputs, self.engine.settings)
    }
}
