//! The options of a check.

use super::standard::Standard;
use crate::Error;
use crate::collection::Kind;

/// What counts as a finding, and as a failure.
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

    pub fn standards(&self) -> [Standard; 2] {
        Kind::ALL.map(|kind| Standard::new(kind, self.min_match))
    }
}
