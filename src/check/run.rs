//! What a check read and how it was set up. Findings keep this to quote their text and to be compared with a baseline.

use std::path::PathBuf;

use super::policy::Policy;
use super::scope::Scope;
use crate::Settings;
use crate::collection::Collection;
use crate::matching::Depth;

pub(super) struct CheckRun {
    pub collection: Collection,
    pub settings: Settings,
    pub policy: Policy,
    pub depth: Depth,
    pub has_sources: bool,
    /// The paths that were given to be checked.
    pub roots: Vec<PathBuf>,
    pub scope: Scope,
    /// Whether the collection has the tokens of the first release, for a baseline of format 1.
    pub is_first_release: bool,
}

impl std::fmt::Debug for CheckRun {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Run").field("settings", &self.settings).finish_non_exhaustive()
    }
}
