//! Lists the files to search.

use std::path::PathBuf;

use crate::input::{FoundFile, PathFilter, Walker, display_name};
use crate::unreadable::Skipped;
use crate::{Error, Settings, Unreadable};

/// A file to search.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct File {
    /// Where it is.
    pub path: PathBuf,
    /// Its path as reports show it.
    pub name: String,
    /// Its length in bytes; `None` for a pipe or device.
    pub size: Option<u64>,
    pub(super) found: FoundFile,
}

/// The files under some paths, chosen as a scan chooses them, and those that could not be reached.
/// A pipe is listed only if it is one of the paths.
///
/// # Errors
///
/// A glob in the settings is invalid.
pub fn files(paths: &[PathBuf], settings: &Settings) -> Result<(Vec<File>, Vec<Skipped>), Error> {
    list(paths, &PathFilter::new(settings)?, false)
}

/// As [`files`]. A path may lead into a zip or another bundle, as `download.zip/Ann` does, only if
/// `allows_bundle_paths` is set. Otherwise such a path is reported as skipped.
pub(super) fn list(
    paths: &[PathBuf],
    filter: &PathFilter,
    allows_bundle_paths: bool,
) -> Result<(Vec<File>, Vec<Skipped>), Error> {
    let (mut walker, mut files) = (Walker::default(), Vec::new());
    for path in paths {
        match walker.walk(std::slice::from_ref(path), filter) {
            Err(Error::Path { path, source }) => walker.omissions.skip(path, &Unreadable::from(source)),
            Err(error) => return Err(error),
            Ok(found) if !allows_bundle_paths && found.iter().any(|found| found.inside.is_some()) => {
                walker.omissions.skip(
                    display_name(path),
                    &Unreadable::Io("a search for exact bytes does not look inside archives".into()),
                );
            }
            Ok(found) => {
                // Pipes and devices have no size, and reading one may block, so they are searched only if named.
                let searchable = found.into_iter().filter(|found| found.size.is_some() || found.is_argument());
                files.extend(searchable.filter_map(|found| {
                    Some(File {
                        path: found.path()?.clone(),
                        name: found.path_of(found.inside.as_deref().unwrap_or_default()),
                        size: found.size,
                        found,
                    })
                }));
            }
        }
    }
    Ok((files, walker.omissions.skipped()))
}
