//! The CI gate: passages that a repository repeats, or takes from sources that it must not copy.
//!
//! ```
//! use shingler::check::Check;
//! use shingler::{Input, Scan, Settings};
//!
//! let block = "one two three four five six seven eight nine ten";
//! let files = Scan::new(Settings::default()).input(Input::text("a.txt", format!("{block}, and again: {block}")));
//! let findings = Check::new(files).min_match(10).run()?;
//! assert_eq!(findings.findings[0].locations.len(), 2);
//! # Ok::<(), shingler::Error>(())
//! ```

mod baseline;
mod output;
mod repeats;
mod repository;
mod sarif;
mod standard;
mod taken;

use serde::Serialize;

pub use baseline::{Baseline, BaselineEntry};
pub use output::Format;

use standard::Standard;

use crate::collection::{Collection, Kind};
use crate::input::Role;
use crate::pairing::Depth;
use crate::progress::Observer;
use crate::read::Inputs;
use crate::report::{Location, PassedOver, Places, Skipped};
use crate::scan::{self, Plan};
use crate::token::Edition;
use crate::util::ranges::{Span, index};
use crate::{Error, Scan, Settings, Unit};

/// A check, set up step by step. It honours `.gitignore` files and `shingler:ignore-start` markers,
/// which a [`Scan`] does not.
#[must_use]
pub struct Check {
    settings: Settings,
    inputs: Inputs,
    plan: Plan,
    edition: Edition,
    min_match: Option<usize>,
    against_only: bool,
}

/// What a check found. It serializes to the JSON output.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Findings {
    /// The version of the output's format.
    pub version: u32,
    /// The program that wrote it, its version and the word "check".
    pub generator: String,
    /// How many files were checked.
    pub files: usize,
    /// The findings that fail the check, in the order of their first locations.
    pub findings: Vec<Finding>,
    /// How many more a baseline accepts.
    pub accepted: usize,
    /// How many more touch no changed line.
    pub unchanged: usize,
    /// The baseline's entries that accept more than is now there.
    pub stale: Vec<BaselineEntry>,
    /// Files that were wanted but not checked.
    pub skipped: Vec<Skipped>,
    /// Files and folders that were not wanted.
    pub passed_over: Vec<PassedOver>,
    #[serde(skip)]
    edition: Edition,
}

/// One passage, and everywhere that it occurs.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    /// A hash of its tokens, which moving or re-wrapping it does not change.
    pub fingerprint: String,
    /// Its length in tokens.
    pub tokens: usize,
    /// Its first words.
    pub excerpt: String,
    /// Where the checked files have it.
    pub locations: Vec<Location>,
    /// Where the sources have it; empty if it is only repeated.
    pub sources: Vec<Location>,
    #[serde(skip)]
    sketch: Vec<u32>,
}

/// A stretch of one document's tokens.
type Place = (usize, Span);

/// A finding, before it is put into words.
#[derive(Default)]
struct Copies {
    places: Vec<Place>,
    sources: Vec<Place>,
}

impl std::fmt::Debug for Check {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Check").field("settings", &self.settings).finish_non_exhaustive()
    }
}

impl Check {
    /// A check of a scan's inputs, against its sources. Of its settings, `min_match`, `min_score` and
    /// `by` do not apply, and nor do its hash and its observer of progress.
    pub fn new(scan: Scan) -> Self {
        let (inputs, plan, settings) = scan.into_parts();
        Self { settings, inputs, plan, edition: Edition::FIRST, min_match: None, against_only: false }
    }

    /// Names the baseline that the findings will be given to, or says that there is none.
    ///
    /// Later releases find more, and read some files differently. A baseline only fits the reading that it
    /// was made with, so the files are read in that way; with `None`, in the newest. A check that is not told
    /// reads them as the first release did.
    pub fn for_baseline(mut self, baseline: Option<&Baseline>) -> Self {
        self.edition = baseline.map_or(Edition::CURRENT, Baseline::edition);
        self
    }

    /// Sets the shortest finding, in tokens. By default it is 40 for prose and 80 for code.
    pub fn min_match(mut self, tokens: usize) -> Self {
        self.min_match = Some(tokens);
        self
    }

    /// Sets whether to report only text taken from the sources, and no repeats.
    pub fn against_only(mut self, only: bool) -> Self {
        self.against_only = only;
        self
    }

    /// Reads and checks the files.
    ///
    /// # Errors
    ///
    /// A setting is invalid, a path is missing, or there is nothing to check.
    pub fn run(self) -> Result<Findings, Error> {
        let Self { mut settings, inputs, plan, edition, min_match, against_only } = self;
        let standards = Kind::ALL.map(|kind| Standard::new(kind, min_match));
        settings.min_match = standards.iter().map(|standard| standard.min_match).fold(usize::MAX, usize::min);
        (settings.min_score, settings.by) = (None, Some(Unit::File));
        settings.validate()?;
        let has_sources = inputs.roots.iter().any(|(role, _)| *role == Role::Source);
        if against_only && !has_sources {
            return Err(Error::setting("against-only", "it needs sources, from --against"));
        }
        let plan = repository::plan(plan, edition);
        let (mut collection, omissions) = scan::load(inputs, &plan, &settings, &Observer::default())?;
        collection.compares_subjects = false;

        let deepest = if edition >= Edition::SECOND { Depth::Rewritten } else { Depth::Edited };
        let depth = Depth::of(&settings).min(deepest);
        let mut found = if has_sources { taken::find(&collection, &settings, depth, &standards) } else { Vec::new() };
        if !against_only {
            found.extend(standards.iter().flat_map(|standard| repeats::find(&collection, standard)));
        }
        found.sort_by_key(|copies| {
            let (document, tokens) = &copies.places[0];
            (*document, tokens.start)
        });

        let places = Places::new(&collection);
        Ok(Findings {
            version: 1,
            generator: concat!("shingler ", env!("CARGO_PKG_VERSION"), " check").into(),
            files: collection.submissions.iter().filter(|submission| submission.role == Role::Subject).count(),
            findings: found.iter().map(|copies| copies.describe(&collection, &places)).collect(),
            accepted: 0,
            unchanged: 0,
            stale: Vec::new(),
            skipped: omissions.skipped(),
            passed_over: omissions.passed_over(),
            edition,
        })
    }
}

impl Copies {
    fn describe(&self, collection: &Collection, places: &Places) -> Finding {
        let locate = |list: &[Place]| -> Vec<Location> {
            list.iter().map(|(document, tokens)| places.of_tokens(*document, tokens)).collect()
        };
        let (document, span) = &self.places[0];
        let tokens = &collection.documents[*document].tokens.ids[index(span)];
        let (fingerprint, sketch) = baseline::identify(tokens, &collection.vocabulary, !self.sources.is_empty());
        let (locations, sources) = (locate(&self.places), locate(&self.sources));
        Finding {
            fingerprint,
            sketch,
            tokens: tokens.len(),
            excerpt: places.excerpt(&locations[0]),
            locations,
            sources,
        }
    }
}

impl Findings {
    /// Keeps the findings that touch a changed line, as `is_changed` says of each location, and puts
    /// such a location first.
    pub fn keep_changed(&mut self, is_changed: impl Fn(&Location) -> bool) {
        let before = self.findings.len();
        self.findings.retain_mut(|finding| {
            finding.locations.sort_by_key(|location| !is_changed(location));
            is_changed(&finding.locations[0])
        });
        self.unchanged += before - self.findings.len();
    }
}
