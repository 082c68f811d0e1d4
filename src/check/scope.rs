//! Decides from a path alone whether a check would read the file. A renamed file's old path is no longer on disk.

use std::path::Path;

use super::test_code::is_test_path;
use crate::input::{PathFilter, Role};
use crate::read::Inputs;
use crate::{Error, Settings};

#[derive(Clone, Debug)]
pub(super) struct Scope {
    filter: PathFilter,
    sources: Vec<String>,
    ignores_tests: bool,
}

impl Scope {
    pub fn new(inputs: &Inputs, settings: &Settings, ignores_tests: bool) -> Result<Self, Error> {
        let sources = inputs.roots.iter().filter(|(role, _)| *role == Role::Source);
        let sources = sources.map(|(_, input)| input.name()).collect();
        Ok(Self { filter: PathFilter::new(settings)?, sources, ignores_tests })
    }

    /// Whether a file with this path would be checked.
    pub fn contains(&self, path: &str) -> bool {
        let is_source = self.sources.iter().any(|source| Path::new(path).starts_with(source));
        let is_passed_over = self.filter.reject_below(path, 0).is_some();
        !(is_source || is_passed_over || self.ignores_tests && is_test_path(path))
    }
}
