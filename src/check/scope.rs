//! Decides from a path alone whether a check would read the file. A renamed file's old path is no longer on disk.

use std::path::{Path, PathBuf};

use super::test_code::is_test_path;
use crate::input::{PathFilter, Role, Tracked, is_data_or_licence};
use crate::read::Inputs;
use crate::{Error, Settings};

#[derive(Clone, Debug)]
pub(super) struct Scope {
    filter: PathFilter,
    roots: Vec<PathBuf>,
    sources: Vec<String>,
    ignores_tests: bool,
}

impl Scope {
    pub fn new(inputs: &Inputs, roots: &[PathBuf], settings: &Settings, ignores_tests: bool) -> Result<Self, Error> {
        let sources = inputs.roots.iter().filter(|(role, _)| *role == Role::Source);
        let sources = sources.map(|(_, input)| input.name()).collect();
        let mut filter = PathFilter::new(settings)?;
        filter.tracked = Tracked::Everything;
        Ok(Self { filter, roots: roots.into(), sources, ignores_tests })
    }

    /// Whether a file that git tracks under this path would be checked.
    pub fn contains(&self, path: &str) -> bool {
        let is_source = self.sources.iter().any(|source| Path::new(path).starts_with(source));
        let is_read_from = |root: &PathBuf| {
            let Ok(below) = Path::new(path).strip_prefix(root.strip_prefix(".").unwrap_or(root)) else { return false };
            let start = path.len() - below.as_os_str().len();
            start == path.len() || self.filter.reject_below(path, start).is_none() && !is_data_or_licence(path)
        };
        let is_read = match &self.roots[..] {
            roots if roots.iter().any(|root| root.is_relative()) => roots.iter().any(is_read_from),
            _ => is_read_from(&PathBuf::new()),
        };
        is_read && !is_source && !(self.ignores_tests && is_test_path(path))
    }
}
