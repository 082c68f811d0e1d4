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
mod changes;
mod clone_pair;
mod copies;
mod describe;
mod diff;
mod findings;
mod generated;
mod identity;
mod markers;
mod output;
mod renamed;
mod repeats;
mod repository;
mod scope;
mod standard;
mod taken;
mod testing;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use baseline::Baseline;
pub use changes::Changes;
pub use findings::{BaselineEntry, Finding, Findings};
pub use output::Format;

use copies::Copies;
use describe::Describer;
use findings::Texts;
use scope::Scope;
use standard::Standard;
use testing::TestCode;

use crate::collection::{Collection, Kind};
use crate::input::{Listed, Omissions, Role};
use crate::matching::Depth;
use crate::progress::Observer;
use crate::read::Inputs;
use crate::report::Places;
use crate::scan::{self, Plan};
use crate::token::Edition;
use crate::{Error, Scan, Settings, Unit};

/// A check, set up step by step. It honours `.gitignore` files and `shingler:ignore-start` markers,
/// which a [`Scan`] does not.
#[must_use]
pub struct Check {
    settings: Settings,
    inputs: Inputs,
    plan: Plan,
    policy: Policy,
}

/// What counts as a finding, and as a failure.
struct Policy {
    edition: Edition,
    min_match: Option<usize>,
    against_only: bool,
    renamed: bool,
    ignore_tests: bool,
    max_repeated: Option<f64>,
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
        let policy = Policy {
            edition: Edition::FIRST,
            min_match: None,
            against_only: false,
            renamed: false,
            ignore_tests: false,
            max_repeated: None,
        };
        Self { settings, inputs, plan, policy }
    }

    /// Names the baseline that the findings will be given to, or says that there is none.
    ///
    /// Later releases find more, and read some files differently. A baseline only fits the reading that it
    /// was made with, so the files are read in that way; with `None`, in the newest. A check that is not told
    /// reads them as the first release did.
    pub fn for_baseline(mut self, baseline: Option<&Baseline>) -> Self {
        self.policy.edition = baseline.map_or(Edition::CURRENT, Baseline::edition);
        self
    }

    /// Sets the shortest finding, in tokens. By default it is 40 for prose and 80 for code.
    pub fn min_match(mut self, tokens: usize) -> Self {
        self.policy.min_match = Some(tokens);
        self
    }

    /// Sets whether to report only text taken from the sources, and no repeats.
    pub fn against_only(mut self, only: bool) -> Self {
        self.policy.against_only = only;
        self
    }

    /// Sets whether repeats with other names and literals, or with a line or two more, count too.
    pub fn renamed(mut self, renamed: bool) -> Self {
        self.policy.renamed = renamed;
        self
    }

    /// Sets whether to leave out the repeats in tests and examples. What they take from sources still counts.
    pub fn ignore_tests(mut self, ignore: bool) -> Self {
        self.policy.ignore_tests = ignore;
        self
    }

    /// Lets repeats [fail](Findings::fails) the check only if they are more than this share of the files, from 0 to 1.
    pub fn max_repeated(mut self, share: f64) -> Self {
        self.policy.max_repeated = Some(share);
        self
    }

    /// Says which files belong to the repository at `root`, as `git ls-files` lists them there. In the
    /// repository's folders, this takes the place of `.gitignore` files.
    pub fn repository(mut self, root: &Path, files: impl IntoIterator<Item = PathBuf>) -> Self {
        self.inputs.listed = Some(Arc::new(Listed::new(root, files.into_iter())));
        self
    }

    /// Reads and checks the files.
    ///
    /// # Errors
    ///
    /// A setting is invalid, a path is missing, or there is nothing to check.
    pub fn run(self) -> Result<Findings, Error> {
        let Self { mut settings, inputs, plan, policy } = self;
        let standards = Kind::ALL.map(|kind| Standard::new(kind, policy.min_match));
        settings.min_match = standards.iter().map(|standard| standard.min_match).fold(usize::MAX, usize::min);
        (settings.min_score, settings.by) = (None, Some(Unit::File));
        settings.validate()?;
        let has_sources = inputs.roots.iter().any(|(role, _)| *role == Role::Source);
        policy.validate(has_sources)?;
        let scope = Scope::new(&inputs, &settings, policy.ignore_tests)?;
        let plan = repository::plan(plan, policy.edition, policy.renamed);
        let (mut collection, omissions) = scan::load(inputs, &plan, &settings, &Observer::default())?;
        collection.compares_subjects = false;

        let deepest = if policy.edition >= Edition::SECOND { Depth::Rewritten } else { Depth::Edited };
        let depth = Depth::of(&settings).min(deepest);
        let mut found = if has_sources { taken::find(&collection, &settings, depth, &standards) } else { Vec::new() };
        for standard in standards.iter().filter(|_| !policy.against_only) {
            let exact = repeats::find(&collection, standard);
            found.extend(if policy.renamed { renamed::add(exact, &collection, standard) } else { exact });
        }
        Ok(policy.findings(found, &collection, &omissions, scope))
    }
}

impl Policy {
    fn validate(&self, has_sources: bool) -> Result<(), Error> {
        if self.against_only && !has_sources {
            return Err(Error::setting("against-only", "it needs sources, from --against"));
        }
        if self.max_repeated.is_some_and(|share| !(0.0..=1.0).contains(&share)) {
            return Err(Error::setting("max-repeated", "expected a number from 0 to 1, such as 0.05"));
        }
        Ok(())
    }

    fn findings(
        &self,
        mut found: Vec<Copies>,
        collection: &Collection,
        omissions: &Omissions,
        scope: Scope,
    ) -> Findings {
        let (tests, before) = (TestCode::find(collection), found.len());
        if self.ignore_tests {
            found.retain_mut(|copies| tests.remove_from(copies));
        }
        let ignored = |document: usize| if self.ignore_tests { tests.tokens_in(document) } else { 0 };
        let counted = |document: usize| collection.documents[document].tokens.len() - ignored(document);
        let tokens: usize = copies::subjects(collection).map(counted).sum();
        found.sort_by_cached_key(|copies| {
            let (document, tokens) = &copies.places[0];
            (copies.sources.is_empty(), tests.explains(copies), Reverse(copies.saving()), *document, tokens.start)
        });

        let places = Places::new(collection);
        let describer = Describer { collection, places: &places, tests: &tests, with_shapes: self.renamed };
        let mut texts = BTreeMap::new();
        for &(document, _) in found.iter().flat_map(|copies| copies.places.iter().chain(&copies.sources)) {
            texts.entry(places.file_of[document]).or_insert_with(|| collection.documents[document].text.clone());
        }
        Findings {
            version: 1,
            generator: concat!("shingler ", env!("CARGO_PKG_VERSION"), " check").into(),
            files: collection.submissions.iter().filter(|submission| submission.role == Role::Subject).count(),
            tokens,
            repeated_share: (copies::surplus_tokens(&found) as f64 / tokens.max(1) as f64).min(1.0),
            max_repeated: self.max_repeated,
            findings: found.iter().map(|copies| describer.finding(copies)).collect(),
            accepted: 0,
            unchanged: 0,
            ignored_in_tests: before - found.len(),
            stale: Vec::new(),
            skipped: omissions.skipped(),
            passed_over: omissions.passed_over(),
            edition: self.edition,
            texts: Arc::new(Texts(texts)),
            scope,
        }
    }
}
