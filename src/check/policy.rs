//! The options of a check.

use super::finding_rule::FindingRule;
use crate::Error;
use crate::collection::Kind;

/// The options that decide what is a finding and when the check fails. Each field is explained by its setter on
/// [`Check`](super::Check).
#[derive(Clone, Copy, Default)]
pub(super) struct Policy {
    pub min_match: Option<usize>,
    pub against_only: bool,
    pub renamed: bool,
    pub ignore_tests: bool,
    pub max_repeated: Option<f64>,
}

impl Policy {
    pub fn validate(&self, has_sources: bool) -> Result<(), Error> {
        if self.against_only && !has_sources {
            return Err(Error::setting("against-only", "it needs sources, from --against"));
        }
        if self.max_repeated.is_some_and(|share| !(0.0..=1.0).contains(&share)) {
            return Err(Error::setting("max-repeated", "expected a number from 0 to 1, such as 0.05"));
        }
        Ok(())
    }

    /// The rule for each kind of text: prose and code.
    pub fn finding_rules(&self) -> [FindingRule; 2] {
        Kind::ALL.map(|kind| FindingRule::new(kind, self.min_match))
    }
}
