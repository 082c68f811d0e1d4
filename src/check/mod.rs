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
mod licence;
mod output;
mod repeats;
mod sarif;
mod taken;

use serde::Serialize;

pub use baseline::{Baseline, BaselineEntry};
pub use output::Format;

use crate::input::Role;
use crate::progress::Observer;
use crate::read::Inputs;
use crate::report::{Location, PassedOver, Places, Skipped};
use crate::util::ranges::{Span, index};
use crate::{Error, Scan, Settings, Unit, load};

/// The shortest finding, in words of prose and in tokens of code. Less is idiom, which no maintainer
/// would want a build to fail on.
const MIN_MATCHES: [usize; 2] = [40, 80];

/// A check, set up step by step. It honours `.gitignore` files and `shingler:ignore-start` markers,
/// which a [`Scan`] does not.
#[must_use]
pub struct Check {
    settings: Settings,
    inputs: Inputs,
    min_matches: [usize; 2],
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

impl std::fmt::Debug for Check {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Check").field("settings", &self.settings).finish_non_exhaustive()
    }
}

impl Check {
    /// A check of a scan's inputs, against its sources. Of its settings, `min_match`, `min_score` and
    /// `by` do not apply, and nor do its hash and its observer of progress.
    pub fn new(scan: Scan) -> Self {
        let Scan { settings, inputs, .. } = scan;
        Self {
            settings,
            inputs: Inputs { is_repository: true, is_earlier_output: Some(output::is_output), ..inputs },
            min_matches: MIN_MATCHES,
            against_only: false,
        }
    }

    /// Sets the shortest finding, in tokens. By default it is 40 for prose and 80 for code.
    pub fn min_match(mut self, tokens: usize) -> Self {
        self.min_matches = [tokens; 2];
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
        let Self { mut settings, inputs, min_matches, against_only } = self;
        (settings.min_match, settings.min_score, settings.by) = (min_matches[0], None, Some(Unit::File));
        settings.validate()?;
        let has_sources = inputs.roots.iter().any(|root| root.0 == Role::Source);
        if against_only && !has_sources {
            return Err(Error::setting("against-only", "it needs sources, from --against"));
        }
        let (mut collection, omissions) = load::collection(inputs, &settings, &Observer::default())?;
        collection.subjects_are_rivals = false;

        let mut found: Vec<(Vec<Place>, Vec<Place>)> =
            if has_sources { taken::find(&collection, &settings, min_matches) } else { Vec::new() };
        if !against_only {
            found.extend(repeats::find(&collection, min_matches).into_iter().map(|places| (places, Vec::new())));
        }
        found.retain(|(places, _)| !licence::is_notice(&collection.documents[places[0].0], &places[0].1));
        found.sort_by_key(|(places, _)| (places[0].0, places[0].1.start));

        let finder = Places::new(&collection);
        let locate = |places: &[Place]| -> Vec<Location> {
            places.iter().map(|(document, tokens)| finder.of_tokens(*document, tokens)).collect()
        };
        let describe = |(places, sources): &(Vec<Place>, Vec<Place>)| {
            let tokens = &collection.documents[places[0].0].tokens.ids[index(&places[0].1)];
            let (fingerprint, sketch) = baseline::identify(tokens, &collection.vocabulary, !sources.is_empty());
            let locations = locate(places);
            Finding {
                fingerprint,
                sketch,
                tokens: tokens.len(),
                excerpt: finder.excerpt(&locations[0]),
                locations,
                sources: locate(sources),
            }
        };
        Ok(Findings {
            version: 1,
            generator: concat!("shingler ", env!("CARGO_PKG_VERSION"), " check").into(),
            files: collection.submissions.iter().filter(|submission| submission.role == Role::Subject).count(),
            findings: found.iter().map(describe).collect(),
            accepted: 0,
            unchanged: 0,
            stale: Vec::new(),
            skipped: omissions.skipped(),
            passed_over: omissions.passed_over(),
        })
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
