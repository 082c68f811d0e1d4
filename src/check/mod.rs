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

mod accept;
#[cfg(feature = "cli")]
mod added;
mod changes;
mod clone_pair;
mod describe;
mod diff;
mod filler;
mod finding_rule;
mod findings;
mod from_sources;
mod generated;
mod licence;
#[cfg(feature = "cli")]
mod lineage;
mod listings;
mod markers;
mod output;
mod policy;
mod renamed;
mod repeats;
mod repository;
mod run;
mod scope;
mod search;
mod test_code;

use std::path::{Path, PathBuf};
use std::sync::Arc;

#[cfg(feature = "cli")]
pub(crate) use added::ChangedFiles;
pub use changes::Changes;
pub use findings::{Finding, Findings};
pub use output::Format;

use policy::Policy;
use run::CheckRun;
use scope::Scope;

pub use crate::baseline::{Baseline, BaselineEntry};
use crate::input::{Origin, Role, TrackedFiles};
use crate::matching::Depth;
use crate::read::Inputs;
use crate::{Error, Input, Scan, Settings, Unit};

/// A check, set up step by step. It honours `.gitignore` files and `shingler:ignore-start` markers,
/// which a [`Scan`] does not.
#[must_use]
pub struct Check {
    settings: Settings,
    inputs: Inputs,
    policy: Policy,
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
        let (inputs, settings) = scan.into_parts();
        Self { settings, inputs, policy: Policy::default() }
    }

    /// Has no effect, since [`Findings::accept`] applies the rules of whichever baseline it is given. It is kept for
    /// compatibility.
    pub fn for_baseline(self, _baseline: Option<&Baseline>) -> Self {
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
    /// repository's folders, this takes the place of `.gitignore` files. A hidden folder, or one called `build`, is read
    /// if it has some of these files.
    pub fn repository(self, root: &Path, files: impl IntoIterator<Item = PathBuf>) -> Self {
        self.tracking(TrackedFiles::new(root, files.into_iter()))
    }

    pub(crate) fn tracking(mut self, files: TrackedFiles) -> Self {
        self.inputs.tracked_files = Some(Arc::new(files));
        self
    }

    /// Reads and checks the files.
    ///
    /// # Errors
    ///
    /// A setting is invalid, a path is missing, or there is nothing to check.
    pub fn run(self) -> Result<Findings, Error> {
        let Self { mut settings, inputs, policy } = self;
        settings.min_match = policy.finding_rules().iter().map(|rule| rule.min_match).fold(usize::MAX, usize::min);
        (settings.min_score, settings.by) = (None, Some(Unit::File));
        settings.validate()?;
        let has_sources = inputs.roots.iter().any(|(role, _)| *role == Role::Source);
        policy.validate(has_sources)?;
        let roots = subject_paths(&inputs);
        let scope = Scope::new(&inputs, &roots, &settings, policy.ignore_tests)?;

        let (collection, omissions) = repository::load(inputs, &settings, policy.renamed)?;
        let depth = Depth::of(&settings);
        let run = Arc::new(CheckRun {
            collection,
            settings,
            policy,
            depth,
            has_sources,
            roots,
            scope,
            is_first_release: false,
        });
        Ok(Findings { skipped: omissions.skipped(), passed_over: omissions.passed_over(), ..search::findings(run) })
    }
}

fn subject_paths(inputs: &Inputs) -> Vec<PathBuf> {
    let path_of = |root: &(Role, Input)| match root {
        (Role::Subject, Input(Origin::Path(path))) => Some(path.clone()),
        _ => None,
    };
    inputs.roots.iter().filter_map(path_of).collect()
}
